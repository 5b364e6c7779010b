#include <gtest/gtest.h>

#include <vector>

#include "exact/number.hpp"
#include "runtime/random.hpp"

namespace copocert {
namespace {

TEST(AddProduct, AgreesWithTheOperatorsAroundTheSizeOfAWord) {
    Random random(1);
    const std::vector<int> lengths{0, 1, 2, 30, 31, 32, 60, 61, 62, 63, 64, 130};
    const auto power = [&] { return ldexp(Rational(1), lengths[random.integer(0, 11)]); };
    const auto draw = [&] {
        const Rational numerator = (power() + random.integer(-1, 1)) * random.integer(-1, 2);
        return numerator / (random.chance(0.1) ? power() * 3 : power());
    };
    for (int trial = 0; trial < 50000; ++trial) {
        const Rational a = draw();
        const Rational b = draw();
        Rational sum = trial % 20 == 0 ? -(a * b) : draw();
        const Rational expected = sum + a * b;
        add_product(sum, a, b);
        ASSERT_EQ(sum, expected);
        add_product(sum, sum, b);
        ASSERT_EQ(sum, expected + expected * b);
    }
}

}  // namespace
}  // namespace copocert
