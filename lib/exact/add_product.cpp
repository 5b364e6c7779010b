// The innermost operation of exact algebra. Rounded numbers are dyadic, and need no gcd.
#include <algorithm>
#include <bit>

#include "exact/dyadic.hpp"
#include "exact/number.hpp"

namespace copocert {
namespace {

/// The k for which the denominator is 2^k, or -1.
long dyadic_exponent(const Rational& x) {
    const fmpq view = FlintAccess::view(x);
    const fmpz* q = &view.den;
    if (COEFF_IS_MPZ(*q)) {
        const auto twos = fmpz_val2(q);
        return twos + 1 == fmpz_bits(q) ? static_cast<long>(twos) : -1;
    }
    const auto word = static_cast<unsigned long>(*q);
    return (word & (word - 1)) == 0 ? std::countr_zero(word) : -1;
}

/// p / 2^k += a b / 2^l.
void add_dyadic(fmpz* p, fmpz* q, long k, const fmpz* a, const fmpz* b, long l) {
    const long common = std::max(k, l);
    Rational room;
    fmpz* product = FlintAccess::numerator(room);
    fmpz_mul(product, a, b);
    if (l < common) fmpz_mul_2exp(product, product, common - l);
    if (k < common) fmpz_mul_2exp(p, p, common - k);
    fmpz_add(p, p, product);
    const long twos = *p == 0 ? common : std::min(static_cast<long>(fmpz_val2(p)), common);
    if (twos > 0) fmpz_tdiv_q_2exp(p, p, twos);
    if (common - twos == k) return;
    fmpz_one(q);
    fmpz_mul_2exp(q, q, common - twos);
}

[[gnu::noinline]] void add_long_product(Rational& sum, const Rational& a, const Rational& b) {
    const fmpz* left = FlintAccess::numerator(a);
    const fmpz* right = FlintAccess::numerator(b);
    if (sum.is_integer() && a.is_integer() && b.is_integer())
        return fmpz_addmul(FlintAccess::numerator(sum), left, right);
    const long k = dyadic_exponent(sum);
    const long i = dyadic_exponent(a);
    const long j = dyadic_exponent(b);
    auto [p, q] = FlintAccess::view(sum);
    if (std::min({k, i, j}) < 0) {
        _fmpq_addmul(&p, &q, left, FlintAccess::denominator(a), right, FlintAccess::denominator(b));
    } else {
        add_dyadic(&p, &q, k, left, right, i + j);
    }
    FlintAccess::write_back(sum, {p, q});
}

}  // namespace

void add_product(Rational& sum, const Rational& a, const Rational& b) {
    if (!a.is_zero() && !b.is_zero() && !add_if_short(sum, a, b)) add_long_product(sum, a, b);
}

}  // namespace copocert
