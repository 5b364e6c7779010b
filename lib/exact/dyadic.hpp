#pragma once
#include <algorithm>
#include <bit>
#include <optional>

#include "exact/flint.hpp"

/// Doubles and rounded numbers have denominators 2^k. While they fit machine words, arithmetic on
/// them needs neither FLINT nor a gcd.
namespace copocert {

/// p / 2^twos, with |p| < 2^62 and twos <= 61.
struct ShortDyadic {
    long p;
    int twos;
};

[[gnu::always_inline]] inline std::optional<ShortDyadic> as_short_dyadic(const Rational& x) {
    const auto [p, q] = FlintAccess::view(x);
    if (COEFF_IS_MPZ(p) || COEFF_IS_MPZ(q) || (q & (q - 1)) != 0) return std::nullopt;
    return ShortDyadic{p, std::countr_zero(static_cast<unsigned long>(q))};
}

/// Makes the short x equal to p / 2^twos, for twos >= 0. False, with x unchanged, if that is long.
[[gnu::always_inline]] inline bool assign_if_short(Rational& x, long p, int twos) {
    const int shared =
        p == 0 ? twos : std::min(twos, std::countr_zero(static_cast<unsigned long>(p)));
    if (p != 0) p >>= shared;
    if (twos - shared > 61 || p < COEFF_MIN || p > COEFF_MAX) return false;
    FlintAccess::write_back(x, {p, 1L << (twos - shared)});
    return true;
}

/// sum += ab. False, with the sum unchanged, unless all of these are short dyadic numbers.
[[gnu::always_inline]] inline bool add_if_short(Rational& sum, const Rational& a,
                                                const Rational& b) {
    const auto s = as_short_dyadic(sum);
    const auto x = as_short_dyadic(a);
    const auto y = as_short_dyadic(b);
    if (!s || !x || !y) return false;
    const int twos = x->twos + y->twos;
    const int common = std::max(s->twos, twos);
    long left = 0;
    long right = 0;
    return common <= 62 && !__builtin_mul_overflow(s->p, 1L << (common - s->twos), &left) &&
           !__builtin_mul_overflow(x->p, y->p, &right) &&
           !__builtin_mul_overflow(right, 1L << (common - twos), &right) &&
           !__builtin_add_overflow(left, right, &left) && assign_if_short(sum, left, common);
}

}  // namespace copocert
