#include "number.hpp"

#ifdef COPOCERT_VERIFY_GMP
#include <boost/multiprecision/gmp.hpp>
#else
#include <boost/multiprecision/cpp_int.hpp>
#endif
#include <bit>
#include <numeric>

#include "limits.hpp"

namespace copocert::verify {
namespace {

namespace mp = boost::multiprecision;
#ifdef COPOCERT_VERIFY_GMP
using Integer = mp::number<mp::gmp_int, mp::et_off>;
#else
using Integer = mp::number<mp::cpp_int_backend<>, mp::et_off>;
#endif

Integer to_integer(Wide value) {
    constexpr std::int64_t base = std::int64_t{1} << 62;
    if (-base < value && value < base) return static_cast<std::int64_t>(value);
    return to_integer(value / base) * base + static_cast<std::int64_t>(value % base);
}

// Most denominators are powers of two, which need no division. In both functions b > 0.
std::int64_t word_gcd(Wide a, std::int64_t b) {
    if ((b & (b - 1)) != 0) return std::gcd(static_cast<std::int64_t>(a % b), b);
    return std::int64_t{1} << std::countr_zero(static_cast<std::uint64_t>(a | b));
}

template <class Word>
Word exact_quotient(Word a, std::int64_t b) {
    return (b & (b - 1)) != 0 ? a / b : a >> std::countr_zero(static_cast<std::uint64_t>(b));
}

}  // namespace

struct Number::Big {
    Integer numerator;
    Integer denominator;
    std::int64_t charged = 0;

    static std::shared_ptr<const Big> of(const Number& a) {
        return a.big_ ? a.big_ : std::make_shared<const Big>(a.numerator_, a.denominator_, 0);
    }

    /// The arguments must be coprime, with a positive denominator.
    static Number make(Integer p, Integer q) {
        if (fits_word(p) && fits_word(q))
            return fraction(p.convert_to<std::int64_t>(), q.convert_to<std::int64_t>());
        const std::int64_t bits = mp::msb(mp::abs(p)) + mp::msb(q);
        limit("the number of digits", bits * 3 / 10, max_digits);
        Number result(p.sign());
        result.denominator_ = 0;
        result.big_ = std::make_shared<const Big>(std::move(p), std::move(q), 128 + bits / 4);
        return result;
    }

    Big(Integer p, Integer q, std::int64_t bytes)
        : numerator(std::move(p)), denominator(std::move(q)), charged(bytes) {
        charge(bytes);
    }
    Big(const Big&) = delete;
    Big& operator=(const Big&) = delete;
    ~Big() { budget.memory -= charged; }
};

Number Number::big_fraction(Wide numerator, Wide denominator) {
    return Big::make(to_integer(numerator), to_integer(denominator));
}

Number Number::from_digits(const std::string& digits) {
    // Boost would read a leading 0 as octal.
    const std::size_t first = digits.find_first_not_of('0');
    return first == std::string::npos ? Number() : Big::make(Integer(digits.substr(first)), 1);
}

// With g = gcd(q, s), p/q + r/s = t / (q s/g) for t = p s/g + r q/g, and only gcd(t, g) can cancel.
Number Number::sum(const Number& a, const Number& b) {
    if (a.sign() == 0) return b;
    if (b.sign() == 0) return a;
    if (!a.big_ && !b.big_) {
        const std::int64_t g = word_gcd(a.denominator_, b.denominator_);
        const std::int64_t q_over_g = exact_quotient(a.denominator_, g);
        const Wide t =
            Wide{a.numerator_} * exact_quotient(b.denominator_, g) + Wide{b.numerator_} * q_over_g;
        const std::int64_t h = word_gcd(t, g);
        return fraction(exact_quotient(t, h), Wide{q_over_g} * exact_quotient(b.denominator_, h));
    }
    const auto x = Big::of(a);
    const auto y = Big::of(b);
    const Integer g = mp::gcd(x->denominator, y->denominator);
    const Integer q_over_g = x->denominator / g;
    const Integer t = x->numerator * (y->denominator / g) + y->numerator * q_over_g;
    const Integer h = mp::gcd(t, g);
    return Big::make(t / h, q_over_g * (y->denominator / h));
}

Number Number::product(const Number& a, const Number& b) {
    if (!a.big_ && !b.big_) {
        const std::int64_t g = word_gcd(a.numerator_, b.denominator_);
        const std::int64_t h = word_gcd(b.numerator_, a.denominator_);
        return fraction(
            Wide{exact_quotient(a.numerator_, g)} * exact_quotient(b.numerator_, h),
            Wide{exact_quotient(a.denominator_, h)} * exact_quotient(b.denominator_, g));
    }
    const auto x = Big::of(a);
    const auto y = Big::of(b);
    const Integer g = mp::gcd(x->numerator, y->denominator);
    const Integer h = mp::gcd(y->numerator, x->denominator);
    return Big::make(x->numerator / g * (y->numerator / h),
                     x->denominator / h * (y->denominator / g));
}

Number operator/(const Number& a, const Number& b) {
    if (!b.big_)
        return a * Number::fraction(Wide{b.denominator_} * b.sign(), Wide{b.numerator_} * b.sign());
    return a * Number::Big::make(b.big_->denominator * b.sign(), mp::abs(b.big_->numerator));
}

bool Number::same_big(const Number& b) const {
    return big_->numerator == b.big_->numerator && big_->denominator == b.big_->denominator;
}

Number ceil(const Number& a) {
    const auto x = Number::Big::of(a);
    const Number toward_zero = Number::Big::make(x->numerator / x->denominator, 1);
    return toward_zero < a ? toward_zero + 1 : toward_zero;
}

Number gcd(const Number& a, const Number& b) {
    const auto x = Number::Big::of(a);
    const auto y = Number::Big::of(b);
    return Number::Big::make(mp::gcd(x->numerator, y->numerator),
                             mp::lcm(x->denominator, y->denominator));
}

std::string text_of(const Number& a) {
    const auto x = Number::Big::of(a);
    return x->numerator.str() + (x->denominator == 1 ? "" : "/" + x->denominator.str());
}

}  // namespace copocert::verify
