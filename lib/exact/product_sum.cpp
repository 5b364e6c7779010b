#include "exact/product_sum.hpp"

#include <bit>
#include <numeric>
#include <utility>

#include "exact/flint.hpp"
#include "exact/number.hpp"

namespace copocert {
namespace {

int bits_in_magnitude(Int128 x) {
    const Int128 size = x < 0 ? -x : x;
    const auto high = static_cast<ulong>(size >> 64);
    return static_cast<int>(high != 0 ? 64 + std::bit_width(high)
                                      : std::bit_width(static_cast<ulong>(size)));
}

/// What brings each of two denominators to their least common multiple.
std::pair<long, long> factors_to_common(long old, long next) {
    if (old % next == 0) return {1, old / next};
    const long shared = std::gcd(next, old % next);
    return {next / shared, old / shared};
}

}  // namespace

Rational to_rational(Int128 value) {
    Rational x;
    fmpz_set_signed_uiui(FlintAccess::numerator(x), static_cast<ulong>(value >> 64),
                         static_cast<ulong>(value));
    return x;
}

void ProductSum::add(const Rational& a, const Rational& b) {
    const fmpq x = FlintAccess::view(a);
    const fmpq y = FlintAccess::view(b);
    if (COEFF_IS_MPZ(x.num) || COEFF_IS_MPZ(x.den) || COEFF_IS_MPZ(y.num) || COEFF_IS_MPZ(y.den))
        return add_product(rest_, a, b);
    const auto [old_left, new_left] = factors_to_common(left_, x.den);
    const auto [old_right, new_right] = factors_to_common(right_, y.den);
    const Int128 old_factor = Int128{old_left} * old_right;
    const Int128 new_factor = Int128{new_left} * new_right;
    const Int128 product = Int128{x.num} * y.num;
    long left = 0;
    long right = 0;
    if (__builtin_mul_overflow(left_, old_left, &left) ||
        __builtin_mul_overflow(right_, old_right, &right) ||
        bits_in_magnitude(p_) + bits_in_magnitude(old_factor) > 125 ||
        bits_in_magnitude(product) + bits_in_magnitude(new_factor) > 125)
        return add_product(rest_, a, b);
    p_ = p_ * old_factor + product * new_factor;
    left_ = left;
    right_ = right;
}

Rational ProductSum::total() const {
    const int left_twos = std::countr_zero(static_cast<ulong>(left_));
    const int right_twos = std::countr_zero(static_cast<ulong>(right_));
    const Rational odd = to_rational(Int128{left_ >> left_twos} * (right_ >> right_twos));
    return ldexp(to_rational(p_) / odd, -left_twos - right_twos) + rest_;
}

}  // namespace copocert
