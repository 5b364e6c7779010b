#include <gtest/gtest.h>

#include <copocert/copocert.hpp>

#include "bound/tree/dual_case.hpp"
#include "bound/tree/optimal_point.hpp"
#include "bound/tree/precise_solver.hpp"
#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "model/program.hpp"
#include "support/small_problems.hpp"

namespace copocert::bounding {
namespace {

struct PlantedPolytope {
    QuadraticProgram qp;
    Vector z;
    Rational optimum;
};

// The objective is a sum of terms that are nonnegative on the polytope and vanish at one point:
// active rows, their products with other rows, and squares. So that point is the optimum.
PlantedPolytope planted_polytope(int n, Random& random) {
    QuadraticProgram qp{Sense::minimize, RationalMatrix(n, n), Vector(n)};
    qp.lower.assign(n, Rational(0));
    qp.upper.assign(n, Rational(1));
    Vector z{1};
    std::vector<SparseVector> rows;
    for (int i = 1; i <= n; ++i) {
        z.push_back(i % 3 == 0 ? Rational(0) : Rational(random.integer(1, 7), 8));
        rows.push_back({{i, 1}});
        rows.push_back({{0, 1}, {i, -1}});
    }
    for (int k = 0; k < 2 * n / 3; ++k) {
        Vector a(n + 1);
        for (int i = 1; i <= n; ++i) a[i] = Rational(random.integer(-999, 999), 512);
        a[0] = -dot(a, z) + (k % 3 == 2 ? 1 : 0);
        qp.constraints.push_back({to_sparse(Vector(a.begin() + 1, a.end())),
                                  k % 3 == 0 ? Relation::equal : Relation::at_least, -a[0]});
        if (k % 3 != 0) rows.push_back(to_sparse(a));
    }
    RationalMatrix C(n + 1, n + 1);
    for (const SparseVector& row : rows) {
        if (!dot(row, z).is_zero()) continue;
        add_symmetric_product(C, Rational(1, 16), row, {{0, 1}});
        for (const SparseVector& other : rows)
            if (random.chance(0.1)) add_symmetric_product(C, random.integer(1, 4), row, other);
    }
    for (int i = 1; i <= n; ++i) {
        const SparseVector distance = normalised({{0, -z[i]}, {i, 1}});
        add_symmetric_product(C, Rational(1, 4), distance, distance);
    }
    for (int i = 0; i < n; ++i) {
        qp.linear[i] = 2 * C(i + 1, 0);
        for (int j = 0; j < n; ++j) qp.quadratic(i, j) = C(i + 1, j + 1);
    }
    return {std::move(qp), std::move(z), -C(0, 0)};
}

TEST(PreciseSolver, ReachesAPlantedOptimumAndItsMultipliersProveItExactly) {
    Random random(12);
    for (int trial = 0; trial < 4; ++trial) {
        const auto [qp, z, optimum] = planted_polytope(9 + trial, random);
        const Program program = translate(qp);
        const copocert::Run run({.threads = 1});
        Proof proof;
        const NodeScaling scaling(program, Chart(Face(program.cone)), true);
        ASSERT_TRUE(PreciseSolver::applies(scaling));
        DnnSolver rough(scaling, nullptr);
        rough.advance(run);
        PreciseSolver precise(scaling, rough);
        while (precise.advance(run) && precise.error() > 1e-8) continue;
        const double shortfall = scaling.to_local(optimum) - precise.bound();
        ASSERT_GT(shortfall, 0);
        ASSERT_LT(shortfall, 1e-7);

        Incumbent incumbent(program, 0, run);
        incumbent.offer(z);
        ProgramEvidence evidence = incumbent.evidence();
        evidence.root =
            central_point_case(scaling, precise.dual(), shortfall, incumbent, proof, run);
        const Result result = conclude_program(qp, program, evidence, proof, run);
        EXPECT_EQ(result.verdict, Verdict::optimal);
        EXPECT_EQ(result.lower, optimum);
    }
}

TEST(Polytopes, WithDenseRowsAreSolvedExactlyAtTheRoot) {
    Random random(13);
    for (const int threads : {1, 2}) {
        const auto [qp, z, optimum] = planted_polytope(27, random);
        BoundOptions options;
        options.threads = threads;
        options.solve = true;
        const Result result = bound(qp, options);
        EXPECT_EQ(result.verdict, Verdict::optimal) << result.reason;
        EXPECT_EQ(result.lower, optimum);
        EXPECT_LE(result.nodes, 1);
    }
}

TEST(Penalties, PutTheAxesAtTheLowerBoundsAndOtherObjectivesDoNot) {
    Random random(14);
    const auto lower_end = [](const BoxQp& box) {
        const Program program = translate(box);
        return NodeScaling(program, Chart(Face(program.cone)), true).axis(1).end(0);
    };
    BoxQp box{support::random_symmetric(12, 50, random), Vector(12, 10)};
    EXPECT_EQ(lower_end(box), -0.5);
    for (Rational& entry : box.quadratic) entry = -abs(entry);
    EXPECT_EQ(lower_end(box), 0);
}

}  // namespace
}  // namespace copocert::bounding
