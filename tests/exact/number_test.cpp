#include "exact/number.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <copocert/matrix.hpp>
#include <limits>
#include <type_traits>

#include "runtime/random.hpp"

namespace copocert {
namespace {

static_assert(!std::is_constructible_v<Rational, double>, "a guess must not convert silently");
static_assert(!std::is_convertible_v<Guess, IntervalMatrix>);

static_assert(std::constructible_from<Rational, int, long>);
static_assert(!std::constructible_from<Rational, double>);
static_assert(!std::constructible_from<Rational, double, int>);
static_assert(!std::constructible_from<Rational, int, float>);

TEST(Rational, ReadsDecimalsAndFractionsExactly) {
    EXPECT_EQ(Rational::parse("0.1"), Rational(1, 10));
    EXPECT_EQ(Rational::parse("-.5E+2"), -50);
    EXPECT_EQ(Rational::parse("010/04"), Rational(5, 2));
    EXPECT_EQ(Rational::parse("1/-2"), Rational(-1, 2));
    EXPECT_EQ(Rational::parse("1e-30").to_string(), "1/1" + std::string(30, '0'));
    EXPECT_EQ(Rational::parse("18446744073709551616"), ldexp(Rational(1), 64));
    for (const char* bad :
         {"", "-", ".", "1/0", "1 2", "0x10", "1e", "nan", "1/2/3", "1e999999999999999999999"})
        EXPECT_THROW(Rational::parse(bad), InputError) << bad;
}

TEST(Rational, HoldsTheEdgesOfMachineTypes) {
    EXPECT_EQ(Rational(std::numeric_limits<std::int64_t>::min()).to_string(),
              "-9223372036854775808");
    EXPECT_EQ(Rational(std::numeric_limits<std::uint64_t>::max()).to_string(),
              "18446744073709551615");
    for (const double x : {0.1, -1e300, 5e-324, 0.0, std::numeric_limits<double>::max()})
        EXPECT_EQ(Rational::from_double(x).to_double(), x);
    EXPECT_EQ(Rational::parse("1e400").to_double(), std::numeric_limits<double>::infinity());
    EXPECT_FALSE(fits_double(Rational(1, 10)));
    EXPECT_THROW(Rational::from_double(std::nan("")), InputError);
    EXPECT_THROW(Rational(1, 0), std::domain_error);
}

TEST(Rounding, GoesTheWayThatIsAsked) {
    Random random(1);
    for (int trial = 0; trial < 500; ++trial) {
        const Rational x = ldexp(Rational(random.integer(1, 1 << 30), random.integer(1, 999)),
                                 random.integer(-1200, 1200));
        const int bits = random.integer(1, 80);
        for (const Rational& y : {x, -x}) {
            EXPECT_LE(round_to_bits(y, bits, Rounding::down), y);
            EXPECT_GE(round_to_bits(y, bits, Rounding::up), y);
            EXPECT_LE(abs(round_to_bits(y, bits) - y), ldexp(x, -bits));
            EXPECT_LE(Rational::parse(to_decimal(y, 7, Rounding::down)), y);
            EXPECT_GE(Rational::parse(to_decimal(y, 7, Rounding::up)), y);
            EXPECT_LE(abs(Rational::parse(to_decimal(y, 7, Rounding::up)) - y), x / 1000000);
        }
        const Rational below = sqrt_to_bits(x, bits, Rounding::down);
        const Rational above = sqrt_to_bits(x, bits, Rounding::up);
        EXPECT_TRUE(below * below <= x && x <= above * above &&
                    above - below <= ldexp(below, 1 - bits));
    }
    EXPECT_EQ(to_decimal(Rational(2, 3), 3, Rounding::down), "0.666");
    EXPECT_EQ(to_decimal(Rational(-9999, 10), 3, Rounding::down), "-1000");
    EXPECT_EQ(round_to_grid(-0.3, 2, Rounding::up), Rational(-1, 4));
    EXPECT_EQ(round_to_grid(std::nan(""), 2), 0);
}

TEST(Rounding, TakesANumberOfBitsFromAnyEstimate) {
    const double infinity = std::numeric_limits<double>::infinity();
    EXPECT_EQ(whole_bits(52.9), 52);
    EXPECT_EQ(whole_bits(std::nan("")), 0);
    EXPECT_EQ(whole_bits(infinity), 1100);
    EXPECT_EQ(whole_bits(-infinity), -1100);
}

TEST(SimplestFraction, PrefersZeroAndSmallDenominators) {
    EXPECT_EQ(simplest_between(Rational(-5, 2), Rational(7, 2)), 0);
    EXPECT_EQ(simplest_between(Rational(-7, 2), Rational(-3, 2)), -2);
    EXPECT_EQ(simplest_between(Rational::parse("8.666"), Rational::parse("8.667")),
              Rational(26, 3));
}

}  // namespace
}  // namespace copocert
