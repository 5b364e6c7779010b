#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "hints/users_solve.hpp"
#include "support/small_problems.hpp"

namespace copocert {
namespace {

/// The least y_1 + y_2 with y_1 (I + A) - ee' copositive for the 5-cycle, and y_2 >= 3.
CopositiveProgram pentagon_program() {
    CopositiveProgram program{{1, 1}, {5, -1}, {{2, 1, 0, 0, 1}, {0, 1, 0, 0, 3}}};
    for (int i = 0; i < 5; ++i)
        for (int j = i; j < 5; ++j) {
            program.entries.push_back({0, 0, i, j, 1});
            if (j - i <= 1 || j - i == 4) program.entries.push_back({1, 0, i, j, 1});
        }
    return program;
}

/// The dual matrix of Lovasz's bound for an odd cycle, in a matrix of this order, and the bound.
std::pair<Guess, double> lovasz_dual(int n, int order) {
    const double cosine = std::cos(std::numbers::pi / n);
    const double theta = n * cosine / (1 + cosine);
    Guess S(order, order);
    for (int i = 0; i < n; ++i)
        for (int j = 0; j < n; ++j)
            S(i, j) = (i == j ? theta : (i - j + n + 1) % n <= 2 ? theta / cosine / 2 : 0) - 1;
    return {S, theta};
}

TEST(OwnSolve, ACopositiveProgramTakesAPsdPartOrALemma) {
    BoundOptions options;
    options.psd_part = lovasz_dual(5, 6).first;
    Result result = bound(pentagon_program(), options);
    EXPECT_NEAR(result.upper.value_or(0).to_double(), std::sqrt(5) + 3, 1e-6) << result.reason;
    EXPECT_FALSE(users::has_note(result, "set aside"));

    options.lemmas = {embed(users::horn_lemma(), Cone::orthant(6), {0, 1, 2, 3, 4})};
    options.weights = {0.9999997};
    options.psd_part = Guess(6, 6);
    result = bound(pentagon_program(), options);
    EXPECT_NEAR(result.upper.value_or(0).to_double(), 5, 1e-6) << result.reason;
    EXPECT_FALSE(users::has_note(result, "set aside"));

    options.weights.clear();
    options.psd_part.reset();
    options.rounds = 0;
    EXPECT_NEAR(bound(pentagon_program(), options).upper.value_or(0).to_double(), 5, 1e-6);
    options.psd_part = Guess(5, 5);
    EXPECT_THROW(bound(pentagon_program(), options), InputError);
}

TEST(OwnSolve, ALargeNoisyDualLosesAboutItsNoise) {
    constexpr int n = 151;
    auto [S, theta] = lovasz_dual(n, n);
    Random random(5);
    for (double& entry : S) entry += 1e-7 * random.normal();
    BoundOptions options;
    options.psd_part = S;
    const Result result = bound(StableSet{users::cycle(n)}, options);
    EXPECT_NEAR(result.relaxation.value_or(0).to_double(), theta, 1e-5);
    EXPECT_TRUE(users::has_note(result, "the given solve seems to allow"));
}

TEST(OwnSolve, TheFirstOrderEngineReturnsItsCutsToo) {
    Random random(6);
    MaxCut cut{{36}};
    for (int i = 0; i < cut.graph.order; ++i)
        for (int j = 0; j < i; ++j) cut.graph.edges.push_back({i, j, random.integer(-9, 9)});
    BoundOptions options;
    options.threads = 1;
    options.rounds = 0;
    const Result plain = bound(cut, options);
    options.rounds = 2;
    const Result first = bound(cut, options);
    ASSERT_LT(first.relaxation, plain.relaxation);
    ASSERT_FALSE(first.cuts.empty());
    options.rounds = 0;
    options.lemmas = lemmas(first);
    EXPECT_EQ(options.lemmas.size(), first.cuts.size());
    EXPECT_LT(bound(cut, options).relaxation.value_or(1'000'000).to_double(),
              1.001 * first.relaxation.value_or(0).to_double());
}

}  // namespace
}  // namespace copocert
