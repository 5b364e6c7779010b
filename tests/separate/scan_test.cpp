#include <hwy/targets.h>

#include <algorithm>
#include <cmath>

#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "separate/checks.hpp"
#include "separate/orthant/cycle_scan.hpp"

namespace copocert {
namespace {

const std::vector<int> planted_rows{3, 17, 42, 58, 99};

// Many overlapping bad blocks, as in the solution of a relaxation.
RationalMatrix many_bad_blocks(int order, int blocks, Random& random) {
    RationalMatrix X(order, order);
    for (int k = 0; k < blocks; ++k) {
        const RationalMatrix Z = support::extremely_bad(random);
        const std::vector<int> rows = random.permutation(order);
        const Rational weight = ldexp(Rational(1), random.integer(0, 24));
        for (int a = 0; a < 5; ++a)
            for (int b = 0; b < 5; ++b) X(rows[a], rows[b]) += weight * Z(a, b);
    }
    return X;
}

std::vector<separation::Cycle> deep_cycles(
    const std::vector<separation::Candidate<separation::Cycle>>& candidates) {
    std::vector<separation::Cycle> cycles;
    for (const auto& [value, cycle] : candidates)
        if (value < -1e-3) cycles.push_back(cycle);
    std::ranges::sort(cycles);
    return cycles;
}

TEST(Scan, EveryInstructionSetFindsWhatEigenvaluesFind) {
    Random random(1);
    RationalMatrix copies(18, 18);
    const RationalMatrix base = many_bad_blocks(7, 2, random);
    for (int i = 0; i < 18; ++i)
        for (int j = 0; j < 18; ++j) copies(i, j) = base(i % 7, j % 7);
    for (int i = 0; i < 18; ++i) copies(i, i) *= 1 + Rational(random.integer(0, 20), 1000);
    const IntervalMatrix X(copies);
    const separation::ScaledMatrix Y(X, 0);

    std::vector<separation::Candidate<separation::Cycle>> expected;
    for (const std::vector<int>& subset : separation::few_subsets(18, 5, 10'000)) {
        for (const separation::Cycle& cycle : separation::cycles_through(subset)) {
            numeric::Dense M = principal_submatrix(Y.correlation(), {cycle.begin(), cycle.end()});
            for (int a = 0; a < 5; ++a) M(a, (a + 1) % 5) = M((a + 1) % 5, a) *= -1;
            if (numeric::seems_definite(M, 1e-3)) continue;
            const auto [values, vectors] = numeric::eigendecompose(M);
            const auto [low, high] = std::minmax_element(vectors.begin(), vectors.begin() + 5);
            if (*low * *high > 0) expected.push_back({values[0], cycle});
        }
    }
    ASSERT_GT(deep_cycles(expected).size(), 20U);
    for (const auto target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        const separation::CycleScan scan =
            separation::scan_cycles(Y, {.keep = 100'000}, copocert::Run());
        EXPECT_TRUE(scan.complete);
        EXPECT_EQ(deep_cycles(scan.cycles), deep_cycles(expected)) << hwy::TargetName(target);
    }
    hwy::SetSupportedTargetsForTest(0);
}

// The shortlist knows a cycle that it has seen by its value, so that must not depend on the batch.
TEST(Scan, WeighsACycleAlikeInAnyBatchAndAsAnEigenvalue) {
    Random random(7);
    int weighed = 0;
    for (int trial = 0; trial < 60; ++trial) {
        const IntervalMatrix X = support::any_bad(trial, random);
        const separation::ScaledMatrix Y(X, 0);
        const std::vector<separation::Cycle> cycles = separation::cycles_through({0, 1, 2, 3, 4});
        for (std::size_t k = 0; k < cycles.size(); ++k) {
            const std::size_t place = k % separation::cycles_in_batch;
            const auto batch = std::span(cycles).subspan(k - place, separation::cycles_in_batch);
            const std::optional<double> value = separation::horn_values(Y, batch, 1e-12)[place];
            ASSERT_EQ(value, separation::horn_values(Y, batch.subspan(place, 1), 1e-12)[0]);
            ASSERT_EQ(value.has_value(), separation::horn_weights(Y, cycles[k], 1e-12).has_value());
            if (!value || *value > 0) continue;
            numeric::Dense M =
                principal_submatrix(Y.correlation(), {cycles[k].begin(), cycles[k].end()});
            for (int a = 0; a < 5; ++a) M(a, (a + 1) % 5) = M((a + 1) % 5, a) *= -1;
            EXPECT_NEAR(*value, numeric::eigendecompose(M).values[0], 1e-10);
            ++weighed;
        }
    }
    EXPECT_GT(weighed, 20);
}

TEST(Scan, FindsABlockPlantedInADenseMatrix) {
    Random random(2);
    const RationalMatrix hildebrand = support::hildebrand_bad(random);
    for (const RationalMatrix& block : {support::example_4_4_1(), hildebrand}) {
        for (const int support : {8, 100}) {
            const RationalMatrix X =
                support::with_planted_block(100, block, planted_rows, support, random);
            const Result result = separate(X);
            ASSERT_TRUE(is_cut(result, X));
            EXPECT_EQ(result.cuts[0].indices, planted_rows);
            EXPECT_TRUE(result.notes.empty());
        }
    }
}

TEST(Scan, NoiseDoesNotCrowdOutStrongCuts) {
    Random random(3);
    RationalMatrix X = many_bad_blocks(40, 6, random);
    RationalMatrix noisy = X;
    for (int i = 0; i < 40; ++i) {
        for (int j = 0; j <= i; ++j) {
            const double size = std::sqrt((X(i, i) * X(j, j)).to_double()) * 1e-4 + 1e-3;
            noisy(i, j) = noisy(j, i) += Rational::from_double(size * random.normal());
        }
    }
    const Result result = separate_by(Method::automatic, noisy, {}, 10);
    ASSERT_FALSE(result.cuts.empty());
    EXPECT_TRUE(std::ranges::all_of(result.cuts, [&](const Cut& cut) {
        return inner_product(cut.matrix, principal_submatrix(X, cut.indices)).sign() < 0;
    }));
    EXPECT_TRUE(std::ranges::is_sorted(result.cuts, {}, &Cut::violation));
}

TEST(Scan, ARoundHoldsDifferentCutsAndRepeatsExactly) {
    Random random(4);
    const RationalMatrix X = many_bad_blocks(40, 10, random);
    const Result result = separate_by(Method::horn, X, {}, 4);
    ASSERT_TRUE(is_cut(result, X));
    ASSERT_EQ(result.cuts.size(), 4U);
    for (int k = 1; k < 4; ++k) EXPECT_NE(result.cuts[k].indices, result.cuts[k - 1].indices);
    EXPECT_EQ(separate_by(Method::automatic, X).certificate.value().text(),
              separate_by(Method::automatic, X).certificate.value().text());
}

TEST(Scan, SaysWhenItWasPartial) {
    Random random(5);
    const IntervalMatrix X =
        support::with_planted_block(100, support::example_4_4_1(), planted_rows, 100, random);
    const separation::CycleScan local = separation::scan_cycles(
        separation::ScaledMatrix(X, 0), {.work = Work::microseconds(500)}, copocert::Run());
    EXPECT_FALSE(local.complete);

    const Result result = separate(X, {{.time_limit = 0}});
    EXPECT_EQ(result.verdict, Verdict::unknown);
    EXPECT_TRUE(has_note(result, "partial"));
}

}  // namespace
}  // namespace copocert
