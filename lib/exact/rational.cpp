#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <copocert/error.hpp>
#include <copocert/rational.hpp>
#include <ostream>
#include <stdexcept>
#include <type_traits>

#include "exact/dyadic.hpp"
#include "exact/number.hpp"

namespace copocert {

static_assert(std::is_same_v<fmpz, long> && FLINT_BITS == 64, "Rational mirrors a 64-bit fmpq");

namespace {

// Doubles below 2^-1022 are read and written by their bits. Arithmetic would take them for 0 in a
// host that flushes them, as any program linked with -Ofast does.
constexpr int fraction_bits = 52;
constexpr int least_exponent = -1074;
constexpr std::uint64_t sign_bit = std::uint64_t{1} << 63;

/// The nearest double, ties to even, for |x| < 2^-1021, where doubles are evenly spaced.
double tiny_to_double(const Rational& x) {
    const Rational steps = ldexp(abs(x), -least_exponent);
    const Rational whole = floor(steps);
    auto bits = static_cast<std::uint64_t>(to_int64(whole).value_or(0));
    const int to_half = (steps - whole - Rational(1, 2)).sign();
    if (to_half > 0 || (to_half == 0 && bits % 2 == 1)) ++bits;
    return std::bit_cast<double>(x.sign() < 0 ? bits | sign_bit : bits);
}

/// x = operation(x, y), for one of FLINT's operations on fractions. y may be x.
template <class Operation>
void apply_in_place(Operation operation, Rational& x, const Rational& y) {
    fmpq left = FlintAccess::view(x);
    const fmpq other = FlintAccess::view(y);
    const fmpq& right = &x == &y ? left : other;
    operation(&left.num, &left.den, &left.num, &left.den, &right.num, &right.den);
    FlintAccess::write_back(x, left);
}

}  // namespace

Rational::Rational(std::int64_t numerator, std::int64_t denominator) : Rational(numerator) {
    *this /= Rational(denominator);
}

void Rational::set_large_integer(std::uint64_t magnitude, bool negative) {
    fmpz_set_ui(&numerator_, magnitude);
    if (negative) fmpz_neg(&numerator_, &numerator_);
}

void Rational::detach() {
    const fmpq shared = FlintAccess::view(*this);
    fmpq own{0, 1};
    fmpz_init_set(&own.num, &shared.num);
    fmpz_init_set(&own.den, &shared.den);
    FlintAccess::write_back(*this, own);
}

void Rational::release() noexcept {
    fmpq own = FlintAccess::view(*this);
    fmpq_clear(&own);
}

Rational Rational::from_double(double value) {
    if (!std::isfinite(value)) throw InputError(fmt::format("{} is not a finite number", value));
    const auto bits = std::bit_cast<std::uint64_t>(value);
    const auto biased_exponent = static_cast<int>((bits & ~sign_bit) >> fraction_bits);
    constexpr std::uint64_t leading_one = std::uint64_t{1} << fraction_bits;
    Rational mantissa;
    mantissa.set_integer(bits % leading_one + (biased_exponent > 0 ? leading_one : 0),
                         (bits & sign_bit) != 0);
    return ldexp(mantissa, least_exponent + std::max(biased_exponent - 1, 0));
}

Rational Rational::parse(std::string_view text) {
    if (std::optional<Rational> value = parse_number(text)) return std::move(*value);
    throw InputError(
        fmt::format("'{}' is not an integer, a decimal or a fraction", text.substr(0, 40)));
}

Rational& Rational::operator+=(const Rational& other) {
    if (other.is_zero() || add_if_short(*this, other, 1)) return *this;
    if (is_integer() && other.is_integer()) {
        fmpz_add(&numerator_, &numerator_, &other.numerator_);
    } else {
        apply_in_place(_fmpq_add, *this, other);
    }
    return *this;
}

Rational& Rational::operator-=(const Rational& other) {
    if (other.is_zero() || add_if_short(*this, other, -1)) return *this;
    if (is_integer() && other.is_integer()) {
        fmpz_sub(&numerator_, &numerator_, &other.numerator_);
    } else {
        apply_in_place(_fmpq_sub, *this, other);
    }
    return *this;
}

Rational& Rational::operator*=(const Rational& other) {
    if (is_zero() || other.is_zero()) return *this = Rational();
    const auto x = as_short_dyadic(*this);
    const auto y = as_short_dyadic(other);
    if (long p = 0; x && y && !__builtin_mul_overflow(x->p, y->p, &p) &&
                    assign_if_short(*this, p, x->twos + y->twos))
        return *this;
    if (is_integer() && other.is_integer()) {
        fmpz_mul(&numerator_, &numerator_, &other.numerator_);
    } else {
        apply_in_place(_fmpq_mul, *this, other);
    }
    return *this;
}

Rational& Rational::operator/=(const Rational& other) {
    if (other.is_zero()) throw std::domain_error("division by zero");
    Rational inverse = other;
    auto [numerator, denominator] = FlintAccess::view(inverse);
    if (fmpz_sgn(&numerator) < 0) {
        fmpz_neg(&numerator, &numerator);
        fmpz_neg(&denominator, &denominator);
    }
    FlintAccess::write_back(inverse, {denominator, numerator});
    return *this *= inverse;
}

Rational Rational::operator-() const {
    Rational result = *this;
    fmpz_neg(&result.numerator_, &result.numerator_);
    return result;
}

bool Rational::operator==(const Rational& other) const {
    const fmpq a = FlintAccess::view(*this);
    const fmpq b = FlintAccess::view(other);
    return on_heap() ? fmpq_equal(&a, &b) != 0 : a.num == b.num && a.den == b.den;
}

std::strong_ordering Rational::operator<=>(const Rational& other) const {
    const fmpq a = FlintAccess::view(*this);
    const fmpq b = FlintAccess::view(other);
    if (on_heap() || other.on_heap()) return fmpq_cmp(&a, &b) <=> 0;
    __extension__ using TwoWords = __int128;
    return TwoWords{a.num} * b.den <=> TwoWords{b.num} * a.den;
}

int Rational::sign() const {
    if (on_heap()) return fmpz_sgn(&numerator_);
    return static_cast<int>(numerator_ > 0) - static_cast<int>(numerator_ < 0);
}

Rational Rational::numerator() const {
    Rational result;
    fmpz_set(&result.numerator_, &numerator_);
    return result;
}

Rational Rational::denominator() const {
    Rational result;
    fmpz_set(&result.numerator_, FlintAccess::denominator(*this));
    return result;
}

double Rational::to_double() const {
    constexpr long exact_in_double = 1L << 53;
    const fmpq value = FlintAccess::view(*this);
    if (!on_heap() && ((value.den & (value.den - 1)) == 0 ||
                       (std::labs(value.num) <= exact_in_double && value.den <= exact_in_double)))
        return static_cast<double>(value.num) / static_cast<double>(value.den);
    if (binary_magnitude(*this) <= least_exponent + fraction_bits) return tiny_to_double(*this);
    MPFR_DECL_INIT(nearest, 53);
    if (const auto twos = fmpz_val2(&value.den); twos + 1 == fmpz_bits(&value.den)) {
        fmpz_get_mpfr(nearest, &value.num, MPFR_RNDN);
        mpfr_div_2ui(nearest, nearest, twos, MPFR_RNDN);
    } else {
        fmpq_get_mpfr(nearest, &value, MPFR_RNDN);
    }
    return mpfr_get_d(nearest, MPFR_RNDN);
}

std::string Rational::to_string() const {
    std::string text;
    append_text(text, *this);
    return text;
}

std::ostream& operator<<(std::ostream& out, const Rational& value) {
    return out << value.to_string();
}

}  // namespace copocert
