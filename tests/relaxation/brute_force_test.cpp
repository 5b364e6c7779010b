#include <gtest/gtest.h>

#include <copocert/copocert.hpp>

#include "support/small_problems.hpp"

namespace copocert {
namespace {

BoundOptions on_one_thread(const char* relaxation) {
    BoundOptions options;
    options.threads = 1;
    options.relaxation = parse_relaxation(relaxation);
    return options;
}

void expect_enclosure(const Problem& problem, const Result& result, bool needs_both_sides) {
    const std::optional<Rational> optimum = support::enumerated_optimum(problem);
    ASSERT_TRUE(result.certificate) << result.reason;
    ASSERT_EQ(result.verdict == Verdict::infeasible, !optimum);
    if (!optimum) return;
    EXPECT_TRUE(result.verdict == Verdict::bounded || result.verdict == Verdict::optimal);
    EXPECT_TRUE(!needs_both_sides || (result.lower && result.upper));
    EXPECT_LE(result.lower.value_or(*optimum), *optimum);
    EXPECT_GE(result.upper.value_or(*optimum), *optimum);
}

class EveryKind : public testing::TestWithParam<int> {};

TEST_P(EveryKind, TheDefaultBoundIsTheEnumeratedOptimum) {
    for (int seed = 0; seed < 16; ++seed) {
        SCOPED_TRACE(seed);
        Random random(100 * GetParam() + seed);
        const Problem problem = support::small_problem(GetParam(), 1 + seed % 8, random);
        const Result result = bound(problem, on_one_thread("dnn"));
        expect_enclosure(problem, result, true);
        // With pairs of variables that may be negative, the relaxation need not be tight.
        if (GetParam() != 3) {
            EXPECT_NE(result.verdict, Verdict::bounded);
        }
    }
}

TEST_P(EveryKind, EveryRelaxationEnclosesTheEnumeratedOptimum) {
    int seed = 0;
    for (const std::string name :
         {"tensor:0", "tensor:2", "tensor-dnn:1", "sos:2", "step:1", "step:2", "triangulated"})
        for (const int size : {1, 3, 5}) {
            SCOPED_TRACE(name + " at size " + std::to_string(size));
            Random random(100 * GetParam() + ++seed);
            const bool is_large = name == "step:2" || (GetParam() >= 8 && name.ends_with('2'));
            if ((is_large || GetParam() == 9) && size > 3) continue;
            const Problem problem = support::small_problem(GetParam(), size, random);
            expect_enclosure(problem, bound(problem, on_one_thread(name.c_str())),
                             !name.starts_with("tensor:"));
        }
}

TEST_P(EveryKind, SolvingClosesTheGap) {
    BoundOptions options = on_one_thread("dnn");
    options.solve = true;
    options.rounds = 0;
    for (int seed = 0; seed < 4; ++seed) {
        SCOPED_TRACE(seed);
        Random random(100 * GetParam() + 50 + seed);
        const Problem problem = support::small_problem(GetParam(), 5 + seed, random);
        const Result result = bound(problem, options);
        expect_enclosure(problem, result, true);
        if (result.lower && result.upper) {
            EXPECT_NEAR(result.lower->to_double(), result.upper->to_double(), 1e-4);
        }
    }
}

INSTANTIATE_TEST_SUITE_P(Relaxation, EveryKind, testing::Range(0, support::small_problem_kinds));

std::optional<Rational> optimum_within(QuadraticProgram qp, int radius) {
    for (auto& lower : qp.lower) lower = lower.value_or(-radius);
    for (auto& upper : qp.upper) upper = upper.value_or(radius);
    return support::enumerated_optimum(qp);
}

TEST(OpenPrograms, AreProvedUnboundedIfTheirOptimumGrowsWithABox) {
    int unbounded = 0;
    int optimal = 0;
    for (int seed = 0; seed < 150; ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        const QuadraticProgram qp = support::open_program(random);
        const Result result = bound(qp, on_one_thread("dnn"));
        const std::optional<Rational> optimum = optimum_within(qp, 10000);
        if (optimum != optimum_within(qp, 100000)) {
            EXPECT_EQ(result.verdict, Verdict::unbounded) << result.reason;
            ++unbounded;
        } else if (optimum) {
            EXPECT_LE(result.lower.value_or(*optimum), *optimum);
            EXPECT_GE(result.upper.value_or(*optimum), *optimum);
            EXPECT_TRUE(result.lower && result.upper) << result.reason;
            EXPECT_TRUE(result.verdict == Verdict::optimal || !qp.complementary.empty());
            optimal += result.verdict == Verdict::optimal ? 1 : 0;
        } else {
            EXPECT_EQ(result.verdict, Verdict::infeasible) << result.reason;
        }
    }
    EXPECT_GE(unbounded, 30);
    EXPECT_GE(optimal, 30);
}

}  // namespace
}  // namespace copocert
