#include "number.hpp"

#ifdef COPOCERT_VERIFY_GMP
#include <boost/multiprecision/gmp.hpp>
#else
#include <boost/multiprecision/cpp_int.hpp>
#endif
#include <numeric>

#include "limits.hpp"

namespace copocert::verify {
namespace {

namespace mp = boost::multiprecision;

// bits_of is the length of the numerator or the denominator, whichever is longer.
#ifdef COPOCERT_VERIFY_GMP
using Integer = mp::number<mp::gmp_int, mp::et_off>;
using Fraction = mp::number<mp::gmp_rational, mp::et_off>;
std::size_t bits_of(const Fraction& x) {
    return std::max(mpz_sizeinbase(mpq_numref(x.backend().data()), 2),
                    mpz_sizeinbase(mpq_denref(x.backend().data()), 2));
}
#else
using Integer = mp::number<mp::cpp_int_backend<>, mp::et_off>;
using Fraction = mp::number<mp::cpp_rational_backend, mp::et_off>;
std::size_t bits_of(const Fraction& x) { return mp::msb(abs(numerator(x)) | denominator(x)) + 1; }
#endif

Integer to_integer(Wide value) {
    if (value == static_cast<std::int64_t>(value)) return static_cast<std::int64_t>(value);
    Integer result = static_cast<std::int64_t>(value >> 64);
    result <<= 64;
    result += static_cast<std::uint64_t>(value);
    return result;
}

}  // namespace

/// A fraction that draws on the memory budget. Numbers share it, and it never changes.
struct Number::Big {
    Fraction value;
    std::int64_t bytes;
    std::int64_t owners = 0;

    static Number make(Fraction x) {
        const auto bits = static_cast<std::int64_t>(bits_of(x));
        if (bits <= 63)
            return fraction(numerator(x).convert_to<std::int64_t>(),
                            denominator(x).convert_to<std::int64_t>());
        limit("the number of digits", bits * 3 / 10, max_digits);
        const std::int64_t bytes = 128 + bits / 3;
        charge(bytes);
        Number result(x.sign());
        result.q_ = 0;
        result.big_ = new Big{std::move(x), bytes};
        return result;
    }

    /// The value of a, which is put in `room` unless it is big already.
    static const Fraction& of(const Number& a, Fraction&& room = Fraction()) {
        return a.is_big() ? a.big_->value : room = Fraction(a.p_, a.q_);
    }
};

void intrusive_ptr_add_ref(Number::Big* big) { ++big->owners; }

void intrusive_ptr_release(Number::Big* big) {
    if (--big->owners > 0) return;
    budget.memory -= big->bytes;
    delete big;
}

Number Number::big_fraction(Wide p, Wide q) {
    return Big::make(Fraction(to_integer(p), to_integer(q)));
}

Number Number::from_digits(const std::string& digits) {
    // Boost would read a leading 0 as octal.
    const std::size_t first = digits.find_first_not_of('0');
    return first == std::string::npos ? Number() : Big::make(Integer(digits.substr(first)));
}

Number operator+(const Number& a, const Number& b) {
    if (a.sign() == 0) return b;
    if (b.sign() == 0) return a;
    if (a.is_big() || b.is_big()) return Number::Big::make(Number::Big::of(a) + Number::Big::of(b));
    if (a.q_ % b.q_ == 0) return Number::fraction(a.p_ + Wide{b.p_} * (a.q_ / b.q_), a.q_);
    if (b.q_ % a.q_ == 0) return b + a;
    const std::int64_t g = std::gcd(a.q_, b.q_);
    return Number::fraction(Wide{a.p_} * (b.q_ / g) + Wide{b.p_} * (a.q_ / g),
                            Wide{a.q_ / g} * b.q_);
}

[[gnu::noinline]] void Number::add_slowly(const Number& a, const Number& b) { *this += a * b; }

Number Number::big_product(const Number& b) const { return Big::make(Big::of(*this) * Big::of(b)); }

Number operator/(const Number& a, const Number& b) {
    if (b.is_big()) return Number::Big::make(Number::Big::of(a) / Number::Big::of(b));
    return a * Number::fraction(Wide{b.q_} * b.sign(), Wide{b.p_} * b.sign());
}

int Number::big_comparison(const Number& b) const { return Big::of(*this).compare(Big::of(b)); }

Number ceil(const Number& a) {
    const Fraction x = Number::Big::of(a);
    const Number toward_zero = Number::Big::make(numerator(x) / denominator(x));
    return toward_zero < a ? toward_zero + 1 : toward_zero;
}

Number gcd(const Number& a, const Number& b) {
    const Fraction x = Number::Big::of(a);
    const Fraction y = Number::Big::of(b);
    return Number::Big::make(
        Fraction(mp::gcd(numerator(x), numerator(y)), mp::lcm(denominator(x), denominator(y))));
}

std::string text_of(const Number& a) { return Number::Big::of(a).str(); }

}  // namespace copocert::verify
