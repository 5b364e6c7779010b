#include "numeric/products/central_path.hpp"

#include <gtest/gtest.h>

#include "exact/vectors.hpp"
#include "numeric/algebra_threads.hpp"
#include "runtime/random.hpp"
#include "support/random_matrices.hpp"
#include "support/small_problems.hpp"

namespace copocert::numeric {
namespace {

using support::gaussian;

// The constant 1, and both bounds of each variable of the unit box.
Dense box_rows(int variables) {
    Dense rows(2 * variables + 1, variables + 1);
    rows(0, 0) = 1;
    for (int i = 1; i <= variables; ++i) {
        rows(2 * i - 1, i) = rows(2 * i, 0) = 1;
        rows(2 * i, i) = -1;
    }
    return rows;
}

double least_on_path(const Dense& C, ProductConditions conditions) {
    const Reals multipliers(conditions.count());
    CentralPath path(C, std::move(conditions), identity<double>(C.rows()), multipliers, 1);
    for (int step = 0; step < 40 && path.gap() > 1e-9 && path.step();) ++step;
    EXPECT_LT(path.gap(), 1e-7);
    return path.primal_value();
}

TEST(ProductConditions, TheNewtonMatrixIsTheMapThatItStandsFor) {
    Random random(5);
    for (const int threads : {1, 3}) {
        const AlgebraThreads sharing(threads);
        const int order = threads == 1 ? 4 : 24;
        const ProductConditions conditions(gaussian(3 * order, order, random),
                                           gaussian(3, packed_position(order, 0), random));
        Reals weights(conditions.count());
        for (double& weight : weights) weight = random.uniform();
        const auto symmetric = [&] { return gram(gaussian(order, order, random)); };
        const Dense P = symmetric();
        const Dense Q = symmetric();
        const Dense H = symmetric();
        Dense M;
        conditions.newton_matrix(weights, P, Q, M);
        for (int i = 0; i < M.rows(); ++i)
            for (int j = 0; j < i; ++j) M(j, i) = M(i, j);

        Reals values = conditions.values(H);
        for (std::size_t k = 0; k < values.size(); ++k) values[k] *= weights[k];
        Dense image = conditions.combination(values);
        const Dense product = multiply(multiply(P, H), Q);
        for (int i = 0; i < order; ++i)
            for (int j = 0; j < order; ++j) image(i, j) += (product(i, j) + product(j, i)) / 2;
        EXPECT_LT(euclidean_distance(multiply(M, packed(H)), packed(image)),
                  1e-12 * euclidean_norm(image));
    }
}

// Anstreicher and Burer (2010) show that the relaxation is exact for two variables.
TEST(CentralPath, FindsTheOptimumOfABoxProgramInTwoVariables) {
    Random random(6);
    for (int trial = 0; trial < 30; ++trial) {
        const BoxQp box{support::random_symmetric(2, 9, random),
                        {random.integer(-9, 9), random.integer(-9, 9)}};
        Dense C(3, 3);
        for (int i = 0; i < 2; ++i) {
            C(i + 1, 0) = C(0, i + 1) = -box.linear[i].to_double() / 2;
            for (int j = 0; j < 2; ++j) C(i + 1, j + 1) = -box.quadratic(i, j).to_double() / 2;
        }
        EXPECT_NEAR(-least_on_path(C, {box_rows(2), {}}),
                    support::enumerated_optimum(box).value_or(999).to_double(), 1e-6);
    }
}

// xy + xz + yz - x - y - z is at least -1 on the box, and -9/8 on its relaxation.
TEST(CentralPath, TakesACutIntoAccount) {
    Dense C{{0, -0.5, -0.5, -0.5}, {-0.5, 0, 0.5, 0.5}, {-0.5, 0.5, 0, 0.5}, {-0.5, 0.5, 0.5, 0}};
    EXPECT_NEAR(least_on_path(C, {box_rows(3), {}}), -1.125, 1e-6);
    Dense triangle = C;
    triangle(0, 0) = 1;
    Dense cuts(1, packed_position(4, 0));
    std::ranges::copy(packed(triangle), cuts.begin());
    EXPECT_NEAR(least_on_path(C, {box_rows(3), cuts}), -1, 1e-6);
}

TEST(AlgebraThreads, LeaveAProductAsItIs) {
    Random random(7);
    const Dense A = gaussian(301, 301, random);
    const Dense B = gaussian(301, 301, random);
    for (const Transpose a : {Transpose::no, Transpose::yes})
        for (const Transpose b : {Transpose::no, Transpose::yes}) {
            const Dense alone = multiply(A, B, a, b);
            const AlgebraThreads sharing(3);
            ASSERT_EQ(worthwhile_parts(product_work(301, 301, 301) / 2), 3);
            EXPECT_LT(euclidean_distance(multiply(A, B, a, b), alone), 1e-9);
        }
    EXPECT_EQ(worthwhile_parts(Work::seconds(1)), 1);
}

}  // namespace
}  // namespace copocert::numeric
