#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "exact/flint.hpp"
#include "exact/number.hpp"
#include "exact/product_sum.hpp"
#include "runtime/random.hpp"

namespace copocert {
namespace {

/// Mostly dyadic, with numerators and denominators around the size of a word.
Rational draw_near_a_word(Random& random) {
    const std::vector<int> lengths{0, 1, 2, 30, 31, 32, 53, 60, 61, 62, 63, 64, 130};
    const auto power = [&] { return ldexp(Rational(1), lengths[random.integer(0, 12)]); };
    const Rational numerator = (power() + random.integer(-1, 1)) * random.integer(-1, 2);
    return numerator / (random.chance(0.2) ? power() * random.integer(3, 25) : power());
}

/// One of FLINT's operations, which take none of our shortcuts.
Rational by_flint(void (*operation)(fmpq*, const fmpq*, const fmpq*), const Rational& a,
                  const Rational& b) {
    const fmpq x = FlintAccess::view(a);
    const fmpq y = FlintAccess::view(b);
    fmpq result{0, 1};
    operation(&result, &x, &y);
    return FlintAccess::adopt(result);
}

TEST(AddProduct, AgreesWithFlintAroundTheSizeOfAWord) {
    Random random(1);
    for (int trial = 0; trial < 50000; ++trial) {
        const Rational a = draw_near_a_word(random);
        const Rational b = draw_near_a_word(random);
        const Rational product = by_flint(fmpq_mul, a, b);
        ASSERT_EQ(a * b, product);
        ASSERT_EQ(a + b, by_flint(fmpq_add, a, b));
        ASSERT_EQ(a - b, by_flint(fmpq_sub, a, b));
        Rational sum = trial % 20 == 0 ? -product : draw_near_a_word(random);
        const Rational expected = by_flint(fmpq_add, sum, product);
        add_product(sum, a, b);
        ASSERT_EQ(sum, expected);
        add_product(sum, sum, b);
        ASSERT_EQ(sum, by_flint(fmpq_add, expected, by_flint(fmpq_mul, expected, b)));
    }
}

TEST(ShortDyadic, ScalesAndRoundsAsFlintDoes) {
    Random random(2);
    for (int trial = 0; trial < 20000; ++trial) {
        const Rational a = draw_near_a_word(random);
        const int exponent = random.integer(-70, 70);
        const Rational power =
            Rational::parse(fmt::format("{:.0f}", std::ldexp(1.0, std::abs(exponent))));
        ASSERT_EQ(ldexp(a, exponent), by_flint(exponent < 0 ? fmpq_div : fmpq_mul, a, power));
        const fmpq view = FlintAccess::view(a);
        MPFR_DECL_INIT(nearest, 53);
        const int error = fmpq_get_mpfr(nearest, &view, MPFR_RNDN);
        ASSERT_EQ(a.to_double(), mpfr_get_d(nearest, MPFR_RNDN));
        ASSERT_EQ(fits_double(a), error == 0);
    }
}

TEST(ProductSum, AgreesWithFlintAlsoWhereItsWordsFillUp) {
    Random random(3);
    for (int trial = 0; trial < 5000; ++trial) {
        ProductSum sum;
        Rational expected;
        Rational a;
        Rational b;
        for (int term = 0; term < 12; ++term) {
            if (term == 0 || trial % 4 != 0) {
                a = draw_near_a_word(random);
                b = draw_near_a_word(random);
            }
            sum.add(a, b);
            expected = by_flint(fmpq_add, expected, by_flint(fmpq_mul, a, b));
        }
        ASSERT_EQ(sum.total(), expected);
    }
}

}  // namespace
}  // namespace copocert
