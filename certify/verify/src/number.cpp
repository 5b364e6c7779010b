// Arithmetic that leaves machine words. It copies its operands to a few long integers of the
// thread's own, and its result to a block of just the right size, so the memory budget is exact.
#include "number.hpp"

#include <array>
#include <new>
#include <numeric>

#include "long_integer.hpp"

namespace copocert::verify {

namespace li = long_integer;

struct LongFraction {
    using Big = Number::Big;
    static constexpr std::size_t header_words = sizeof(Big) / sizeof(li::Word);

    li::Integer p;
    li::Integer q;

    static li::Word* words_after(Big* big) { return reinterpret_cast<li::Word*>(big + 1); }
    static std::size_t size_of(const Number& a) {
        return a.is_big() ? a.big()->p_words + a.big()->q_words : 2;
    }

    /// Takes the value of a, in lowest terms.
    void load(const Number& a) {
        if (!a.is_big()) {
            const auto size = static_cast<li::Word>(a.p_ < 0 ? -Wide{a.p_} : a.p_);
            const auto divisor = static_cast<li::Word>(a.q_);
            const li::Word g = word_gcd(size, divisor);
            li::assign(p, std::array{size / g}, a.sign());
            return li::assign(q, std::array{divisor / g}, 1);
        }
        const li::Word* const words = words_after(a.big());
        const li::Word* const middle = words + a.big()->p_words;
        li::assign(p, {words, middle}, a.big()->sign);
        li::assign(q, {middle, middle + a.big()->q_words}, 1);
    }

    /// The fraction must be in lowest terms.
    Number store() const {
        const std::size_t bits = std::max(li::bits_of(p), li::bits_of(q));
        if (p.is_zero()) return 0;
        if (bits <= 63)
            return Number::fraction(Wide{li::words_of(p)[0]} * p.sign(), li::words_of(q)[0]);
        limit("the number of digits", static_cast<std::int64_t>(bits * 3 / 10), max_digits);
        li::Word* const block =
            Metered<li::Word>().allocate(header_words + li::size_of(p) + li::size_of(q));
        Big* const big = new (block) Big{1, std::ssize(li::words_of(p)),
                                         static_cast<std::int32_t>(li::size_of(q)), p.sign()};
        std::ranges::copy(li::words_of(q),
                          std::ranges::copy(li::words_of(p), words_after(big)).out);
        Number result;
        result.p_ = std::bit_cast<std::intptr_t>(big);
        result.q_ = 0;
        return result;
    }

    /// q must be positive.
    static li::Word word_gcd(li::Word p, li::Word q) {
        if (std::has_single_bit(q)) return li::Word{1} << std::countr_zero(p | q);
        spend(6 * std::bit_width(p | q));
        return std::gcd(p, q);
    }
};

namespace {

struct Workspace {
    LongFraction x;
    LongFraction y;
    li::Integer g;
    li::Integer spare;
    std::size_t room = 0;
};

/// The thread's long integers, with room for results of so many words.
///
/// GMP aborts the process if it finds no memory, and its allocator is the host's to choose. So
/// whenever GMP may allocate, we first ask for more than it can need, which throws instead.
Workspace& workspace(std::size_t words, bool allocates = false) {
    constexpr std::size_t words_on_stack = 256;  // Up to here GMP's temporaries need no heap.
    thread_local Workspace w;
    words += 4;
    spend(170 + 4 * words);
    if (allocates || words > std::min(w.room, words_on_stack)) {
        spend(500);
        void* volatile const headroom = ::operator new(256 * words + 4096);
        ::operator delete(headroom);
    }
    if (words > w.room) {
        for (li::Integer* x : {&w.x.p, &w.x.q, &w.y.p, &w.y.q, &w.g, &w.spare})
            li::reserve(*x, 2 * words);
        w.room = 2 * words;
    }
    return w;
}

/// The workspace with x = a and y = b.
Workspace& workspace(const Number& a, const Number& b, std::size_t further_words = 0) {
    Workspace& w = workspace(LongFraction::size_of(a) + LongFraction::size_of(b) + further_words);
    w.x.load(a);
    w.y.load(b);
    return w;
}

void assign_wide(li::Integer& x, Wide value) {
    const Wide size = value < 0 ? -value : value;
    const std::array words{static_cast<li::Word>(size), static_cast<li::Word>(size >> 64)};
    li::assign(x, std::span(words).first(words[1] == 0 ? 1 : 2), value < 0 ? -1 : 1);
}

/// The length of |x| in bits.
std::size_t width(Wide x) {
    const Wide size = x < 0 ? -x : x;
    const auto high = static_cast<li::Word>(size >> 64);
    return high != 0 ? 64 + std::bit_width(high) : std::bit_width(static_cast<li::Word>(size));
}

/// What brings each of two denominators to their least common multiple.
std::pair<std::int64_t, std::int64_t> factors_to_common(std::int64_t old, std::int64_t next) {
    if (old % next == 0) return {1, old / next};
    const auto shared = static_cast<std::int64_t>(LongFraction::word_gcd(old % next, next));
    return {next / shared, old / shared};
}

}  // namespace

void Number::release() {
    if (--big()->owners > 0) return;
    Metered<li::Word>().deallocate(reinterpret_cast<li::Word*>(big()),
                                   LongFraction::header_words + LongFraction::size_of(*this));
}

Number Number::big_fraction(Wide p, Wide q) {
    Workspace& w = workspace(4);
    assign_wide(w.x.p, p);
    assign_wide(w.x.q, q);
    li::cancel(w.x.p, w.x.q, w.g);
    return w.x.store();
}

Number Number::from_digits(const std::string& digits) {
    // Boost would read a leading 0 as octal.
    const std::size_t first = digits.find_first_not_of('0');
    if (first == std::string::npos) return 0;
    const std::size_t words = digits.size() / 16;
    Workspace& w = workspace(words);
    spend(3 * li::product_work(words, words));
    w.x.p.backend() = digits.c_str() + first;
    w.x.q = 1U;
    return w.x.store();
}

// Henrici's method (Knuth, The Art of Computer Programming, 4.5.1) cancels before it multiplies.
Number Number::big_sum(const Number& c, const Number& a, const Number& b) {
    spend(16);
    if (c.is_zero() && b.p_ == 1 && b.q_ == 1) return a;
    if (c.is_zero() && a.p_ == 1 && a.q_ == 1) return b;
    auto& [x, y, g, spare, room] = workspace(a, b, LongFraction::size_of(c));
    li::cancel(x.p, y.q, g);
    li::cancel(y.p, x.q, g);
    li::multiply(x.p, y.p);
    li::multiply(x.q, y.q);
    if (c.is_zero()) return x.store();

    y.load(c);
    li::cancel(x.q, y.q, g);
    li::multiply(x.p, y.q);
    li::multiply(y.p, x.q);
    x.p += y.p;
    li::cancel(x.p, g, spare);
    li::multiply(x.q, y.q);
    li::multiply(x.q, g);
    return x.store();
}

Number operator+(const Number& a, const Number& b) {
    spend(16);
    if (a.is_zero()) return b;
    if (b.is_zero()) return a;
    if (a.is_big() || b.is_big()) return Number::big_sum(a, b, 1);
    if (a.q_ == b.q_) return Number::fraction(Wide{a.p_} + b.p_, a.q_);
    const auto [low, high] = std::minmax(a.q_, b.q_);
    const auto g =
        high % low == 0 ? low : static_cast<std::int64_t>(LongFraction::word_gcd(high, low));
    return Number::fraction(Wide{a.p_} * (b.q_ / g) + Wide{b.p_} * (a.q_ / g),
                            Wide{a.q_ / g} * b.q_);
}

[[gnu::noinline]] void Number::add_slowly(const Number& a, const Number& b) {
    const bool short_product =
        !a.is_big() && !b.is_big() && fits(Wide{a.p_} * b.p_) && fits(Wide{a.q_} * b.q_);
    *this = short_product ? *this + a * b : big_sum(*this, a, b);
}

void ProductSum::add(const Number& a, const Number& b) {
    spend(40);
    if (a.is_big() || b.is_big()) return rest_.add(a, b);
    const auto [old_left, new_left] = factors_to_common(left_, a.q_);
    const auto [old_right, new_right] = factors_to_common(right_, b.q_);
    const Wide left = Wide{left_} * old_left;
    const Wide right = Wide{right_} * old_right;
    const Wide old_factor = Wide{old_left} * old_right;
    const Wide new_factor = Wide{new_left} * new_right;
    const Wide product = Wide{a.p_} * b.p_;
    if (!Number::fits(left) || !Number::fits(right) || width(p_) + width(old_factor) > 125 ||
        width(product) + width(new_factor) > 125)
        return rest_.add(a, b);
    p_ = p_ * old_factor + product * new_factor;
    left_ = static_cast<std::int64_t>(left);
    right_ = static_cast<std::int64_t>(right);
}

Number Number::reciprocal() const {
    if (!is_big()) return fraction(Wide{q_} * sign(), Wide{p_} * sign());
    LongFraction& x = workspace(*this, 0).x;
    x.p.swap(x.q);
    x.p *= sign();
    x.q *= sign();
    return x.store();
}

int Number::big_comparison(const Number& b) const {
    if (sign() != b.sign()) return sign() - b.sign();
    if (q_ == b.q_ && p_ == b.p_) return 0;
    Workspace& w = workspace(*this, b);
    if (w.x.q != w.y.q) {
        li::multiply(w.x.p, w.y.q);
        li::multiply(w.y.p, w.x.q);
    }
    return w.x.p.compare(w.y.p);
}

Number ceil(const Number& a) {
    LongFraction& x = workspace(a, 0).x;
    spend(3 * li::product_work(li::size_of(x.p), li::size_of(x.q)));
    x.p /= x.q;
    x.q = 1U;
    const Number toward_zero = x.store();
    return toward_zero < a ? toward_zero + 1 : toward_zero;
}

// The greatest common divisor of the numerators, over the least common multiple of the
// denominators.
Number gcd(const Number& a, const Number& b) {
    if (b.is_zero()) return abs(a);
    auto& [x, y, g, spare, room] = workspace(a, abs(b));
    li::cancel(x.p, y.p, g);
    x.p = g;
    li::cancel(x.q, y.q, g);
    li::multiply(x.q, y.q);
    li::multiply(x.q, g);
    return x.store();
}

std::string text_of(const Number& a) {
    if (a.q_ == 1) return std::to_string(a.p_);
    const std::size_t words = LongFraction::size_of(a);
    LongFraction& x = workspace(words, true).x;
    spend(8 * li::product_work(words, words));
    x.load(a);
    return li::is_one(x.q) ? x.p.str() : x.p.str() + "/" + x.q.str();
}

}  // namespace copocert::verify
