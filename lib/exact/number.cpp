#include "exact/number.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <vector>

#include "exact/dyadic.hpp"

namespace copocert {
namespace {

using Access = FlintAccess;

int bits_of(const fmpz* x) {
    return static_cast<int>(COEFF_IS_MPZ(*x) ? fmpz_bits(x)
                                             : std::bit_width(static_cast<ulong>(std::labs(*x))));
}

Rational to_integer(const Rational& x, Rounding rounding) {
    if (rounding == Rounding::up) return ceil(x);
    return floor(rounding == Rounding::down ? x : x + Rational(1, 2));
}

Rational floor_sqrt(const Rational& integer) {
    Rational root;
    fmpz_sqrt(Access::numerator(root), Access::numerator(integer));
    return root;
}

}  // namespace

Rational abs(const Rational& x) { return x.sign() < 0 ? -x : x; }

Rational floor(const Rational& x) {
    Rational result;
    fmpz_fdiv_q(Access::numerator(result), Access::numerator(x), Access::denominator(x));
    return result;
}

Rational ceil(const Rational& x) {
    Rational result;
    fmpz_cdiv_q(Access::numerator(result), Access::numerator(x), Access::denominator(x));
    return result;
}

Rational gcd(const Rational& a, const Rational& b) {
    fmpq result{0, 1};
    fmpz_gcd(&result.num, Access::numerator(a), Access::numerator(b));
    fmpz_lcm(&result.den, Access::denominator(a), Access::denominator(b));
    return Access::adopt(result);
}

Rational ldexp(const Rational& x, int exponent) {
    Rational result = x;
    if (x.is_zero() || exponent == 0) return result;
    if (const auto y = as_short_dyadic(x); y && std::abs(long{exponent}) <= 62) {
        const int twos = y->twos - exponent;
        if (long p = 0; !__builtin_mul_overflow(y->p, 1L << std::max(-twos, 0), &p) &&
                        assign_if_short(result, p, std::max(twos, 0)))
            return result;
    }
    fmpq view = Access::view(result);
    fmpz* growing = exponent >= 0 ? &view.num : &view.den;
    fmpz* shrinking = exponent >= 0 ? &view.den : &view.num;
    const auto shift = static_cast<flint_bitcnt_t>(std::labs(exponent));
    const flint_bitcnt_t cancelled = std::min(shift, fmpz_val2(shrinking));
    fmpz_tdiv_q_2exp(shrinking, shrinking, cancelled);
    fmpz_mul_2exp(growing, growing, shift - cancelled);
    Access::write_back(result, view);
    return result;
}

double scaled_to_double(const Rational& x, int exponent) {
    if (x.is_zero()) return 0;
    const double plain = x.to_double();
    return std::isnormal(plain) ? std::ldexp(plain, exponent) : ldexp(x, exponent).to_double();
}

int binary_magnitude(const Rational& x) {
    return bits_of(Access::numerator(x)) - bits_of(Access::denominator(x));
}

int bit_length(const Rational& x) {
    return bits_of(Access::numerator(x)) + bits_of(Access::denominator(x));
}

std::optional<std::int64_t> to_int64(const Rational& x) {
    if (!x.is_integer() || fmpz_fits_si(Access::numerator(x)) == 0) return std::nullopt;
    return fmpz_get_si(Access::numerator(x));
}

int whole_bits(double estimate) {
    return std::isnan(estimate) ? 0 : static_cast<int>(std::clamp(estimate, -1100.0, 1100.0));
}

Rational round_to_grid(double x, int bits, Rounding rounding) {
    if (!std::isfinite(x)) return {};
    const double scaled = std::ldexp(x, bits);
    if (!std::isnormal(scaled) || std::abs(scaled) >= 0x1p62)
        return round_to_grid(Rational::from_double(x), bits, rounding);
    double whole = std::round(scaled);
    if (rounding == Rounding::down) whole = std::floor(scaled);
    if (rounding == Rounding::up) whole = std::ceil(scaled);
    return ldexp(Rational(static_cast<std::int64_t>(whole)), -bits);
}

Rational round_to_grid(const Rational& x, int bits, Rounding rounding) {
    return ldexp(to_integer(ldexp(x, bits), rounding), -bits);
}

Rational round_to_bits(const Rational& x, int bits, Rounding rounding) {
    if (x.is_zero()) return x;
    int leading = binary_magnitude(x);
    if (ldexp(abs(x), -leading) >= 1) ++leading;
    return round_to_grid(x, bits - leading, rounding);
}

bool fits_double(const Rational& x) {
    if (const auto y = as_short_dyadic(x); y && std::labs(y->p) <= 1L << 53) return true;
    const double nearest = x.to_double();
    return std::isfinite(nearest) && Rational::from_double(nearest) == x;
}

Rational sqrt_to_bits(const Rational& x, int bits, Rounding rounding) {
    if (x.sign() < 0) throw std::domain_error("square root of a negative number");
    if (x.is_zero()) return x;
    // Bracket the root on a finer grid than asked for; the midpoint then rounds as the root does.
    const int grid = bits + 3 - binary_magnitude(x) / 2;
    const Rational scaled = ldexp(x, 2 * grid);
    Rational root = floor_sqrt(floor(scaled));
    if (root * root != scaled) root += Rational(1, 2);
    return round_to_bits(ldexp(root, -grid), bits, rounding);
}

Rational simplest_between(const Rational& low, const Rational& high) {
    if (low.sign() * high.sign() <= 0) return {};
    if (low.sign() < 0) return -simplest_between(-high, -low);
    const fmpq from = Access::view(low);
    const fmpq to = Access::view(high);
    fmpq result{0, 1};
    fmpq_simplest_between(&result, &from, &to);
    return Access::adopt(result);
}

}  // namespace copocert
