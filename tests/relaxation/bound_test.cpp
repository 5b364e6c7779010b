#include <gtest/gtest.h>

#include "../examples/thesis_problems.hpp"
#include "exact/linear_algebra.hpp"
#include "exact/vectors.hpp"
#include "numeric/conic/conic.hpp"
#include "support/oracle.hpp"
#include "support/small_problems.hpp"

namespace copocert {
namespace {

using thesis::with;

std::string refusal(const Problem& problem, const BoundOptions& options) {
    try {
        return std::string(to_string(bound(problem, options).verdict));
    } catch (const InputError& error) {
        return error.what();
    }
}

TEST(Bound, SaysWhenAStopHasWeakenedAFirstOrderBound) {
    BoundOptions options;
    options.interrupted = [] { return true; };
    const Result result = bound(StableSet{thesis::hard_graph(110)}, options);
    ASSERT_EQ(result.verdict, Verdict::bounded) << result.reason;
    ASSERT_EQ(result.notes.size(), 1);
    EXPECT_EQ(result.notes[0], "the bound may be weaker than asked for: the run was interrupted");
}

TEST(Bound, PassesOverALevelThatWouldNotFitItsMemoryAndStillHasBothSides) {
    const StableSet problem{thesis::hard_graph(38)};
    BoundOptions options = with("tensor-dnn:1");  // Its Schur matrix alone takes 780 MB.
    options.memory_limit = 700 << 20;
    const Result result = bound(problem, options);
    EXPECT_TRUE(result.lower && result.upper) << result.reason;
    ASSERT_FALSE(result.notes.empty());
    EXPECT_EQ(result.notes.back(),
              "the bound may be weaker than asked for: the memory limit was reached");
}

TEST(Bound, RefusesALevelThatIsTooLargeWithItsSize) {
    const StableSet problem{thesis::hard_graph(50)};
    EXPECT_NE(refusal(problem, with("tensor-dnn:2")).find("292825 equations"), std::string::npos);
    for (const char* relaxation : {"tensor:20", "sos:3", "step:3", "triangulated"})
        EXPECT_NE(refusal(problem, with(relaxation)).find("too large"), std::string::npos)
            << relaxation;
}

TEST(Bound, RefusesBadOptions) {
    const QuadraticProgram box = thesis::box_problem();
    EXPECT_THROW((void)bound(box, with("dnn", -1)), InputError);
    EXPECT_THROW((void)bound(box, with("dnn", 0, {1, 0, 0, 0})), InputError);
    EXPECT_THROW((void)bound(box, with("step:1", 0, {1, 0})), InputError);
    EXPECT_THROW((void)bound(box, with("step:1", 0, {1, 2, 0, 0})), InputError);
    EXPECT_THROW((void)bound(box, with("step:1", 0, {0, 0, 0, 0})), InputError);
    BoundOptions options;
    options.gap = -1;
    EXPECT_THROW((void)bound(box, options), InputError);
}

TEST(Bound, ADirectionMayLeaveOutItsFirstEntry) {
    const Rational half(1, 2);
    EXPECT_EQ(bound(thesis::box_problem(), with("step:1", 0, {half, half, half})).lower,
              Rational(-1));
    const StandardQp horn{thesis::horn()};
    EXPECT_EQ(bound(horn, with("step:1", 0, {1, 1, 0, 0, 0})).lower, Rational(0));
    EXPECT_LT(bound(horn, with("step:1", 0, {1, 0, 1, 0, 0})).lower, Rational(-1, 100));
}

TEST(Bound, DoesNotDependOnUnits) {
    for (const char* text : {"1e-400", "1e-9", "1e12", "1e400"})
        for (int seed = 0; seed < 6; ++seed) {
            const Rational unit = Rational::parse(text);
            Random random(seed);
            auto qp = std::get<QuadraticProgram>(support::small_problem(2, 3, random));
            // Scales the objective, shifts it far away, and measures variable 0 in the unit.
            for (Rational& entry : qp.quadratic) entry *= unit;
            for (Rational& entry : qp.linear) entry *= unit;
            qp.constant = unit * 1000000000;
            for (int i = 0; i < 3; ++i) {
                qp.quadratic(0, i) /= unit;
                qp.quadratic(i, 0) /= unit;
            }
            qp.linear[0] /= unit;
            *qp.lower[0] *= unit;
            *qp.upper[0] *= unit;
            for (auto& constraint : qp.constraints)
                for (auto& [i, value] : constraint.coefficients) value /= i == 0 ? unit : 1;
            const Result result = bound(qp);
            EXPECT_EQ(result.lower, support::enumerated_optimum(qp)) << text << " " << seed;
            EXPECT_EQ(result.upper, result.lower) << text << " " << seed;
        }
}

TEST(Bound, RecoversATightOptimumBeyondTheReachOfSearch) {
    Random random(3);
    const int n = 28;
    const RationalMatrix G = support::random_symmetric(n, 3, random);
    QuadraticProgram convex{.quadratic = multiply(G, G)};
    for (int i = 0; i < n; ++i) {
        convex.linear.emplace_back(random.integer(-50, 50));
        convex.lower.emplace_back(0);
    }
    EXPECT_EQ(bound(convex).verdict, Verdict::optimal);
    EXPECT_EQ(bound(StandardQp{convex.quadratic}).verdict, Verdict::optimal);
}

TEST(Bound, ParityMakesAFeasibleRelaxationInfeasible) {
    QuadraticProgram qp{.quadratic = identity<Rational>(7), .binaries = {0, 1, 2, 3, 4, 5, 6}};
    qp.constraints.push_back({to_sparse(Vector(7, 2)), Relation::equal, 7});
    EXPECT_EQ(bound(qp).verdict, Verdict::infeasible);
}

TEST(Bound, ReportsEachRoundInTheUsersSense) {
    BoundOptions options = with("dnn", 2);
    std::vector<Progress> reports;
    options.progress = [&](const Progress& progress) { reports.push_back(progress); };
    const Result result = bound(StableSet{thesis::hard_graph(11)}, options);
    ASSERT_EQ(result.rounds.size(), 3U);
    EXPECT_EQ(result.rounds[0].cuts, 0);
    EXPECT_GT(result.rounds[0].bound, result.rounds[1].bound);
    EXPECT_NEAR(result.rounds[2].bound, result.relaxation.value().to_double(), 1e-6);
    ASSERT_FALSE(reports.empty());
    EXPECT_EQ(reports.back().lower, 4);
    EXPECT_EQ(reports.back().upper, result.rounds[2].bound);
}

TEST(Bound, AnInterruptionKeepsWhatWasProved) {
    BoundOptions options = with("dnn", 9);
    int rounds = 0;
    options.threads = 1;
    options.progress = [&](const Progress&) { ++rounds; };
    options.interrupted = [&] { return rounds > 1; };
    const Result result = bound(StableSet{thesis::hard_graph(11)}, options);
    EXPECT_LT(result.relaxation.value(), Rational(9, 2));
    EXPECT_FALSE(result.notes.empty());
    options.interrupted = [] { return true; };
    // Even with no time at all, the box gives a rough bound on each side of the optimum, -1.
    const Result rough = bound(thesis::box_problem(), options);
    EXPECT_LE(rough.lower.value(), -1);
    EXPECT_GE(rough.upper.value(), -1);
    EXPECT_FALSE(rough.notes.empty());
    EXPECT_EQ(bound(thesis::over_unit_trace(thesis::horn()), options).verdict, Verdict::unknown);
}

TEST(Bound, ALyingSolverCostsStrengthButNotTruth) {
    for (const double error : {1e-7, 1e-2, 1e30}) {
        Random random(7);
        numeric::set_solution_saboteur([&](numeric::ConicSolution<double>& solution) {
            for (Guess& block : solution.X)
                for (double& entry : block) entry += error * random.normal();
        });
        for (const char* relaxation : {"dnn", "step:1", "sos:1", "triangulated"}) {
            BoundOptions options = with(relaxation, 1);
            options.threads = 1;
            const Result result = bound(thesis::box_problem(), options);
            EXPECT_TRUE(result.certificate) << result.reason;
            EXPECT_TRUE(result.lower || error > 1e-6) << relaxation;
            EXPECT_LE(result.lower.value_or(-1), -1);
        }
    }
    numeric::set_solution_saboteur({});
}

TEST(Bound, TheSameSeedGivesTheSameCertificate) {
    BoundOptions options = with("dnn", 2);
    options.threads = 1;
    const StableSet problem{thesis::hard_graph(8)};
    EXPECT_EQ(bound(problem, options).certificate.value().text(),
              bound(problem, options).certificate.value().text());
}

}  // namespace
}  // namespace copocert
