#include "numeric/dense.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "numeric/diagonal_scaling.hpp"
#include "numeric/pivoted_cholesky.hpp"
#include "runtime/random.hpp"
#include "support/random_matrices.hpp"

namespace copocert::numeric {
namespace {

using support::gaussian;

template <class Range>
void expect_close(const Range& a, const Range& b) {
    ASSERT_EQ(a.end() - a.begin(), b.end() - b.begin());
    for (auto x = a.begin(), y = b.begin(); x != a.end(); ++x, ++y) ASSERT_NEAR(*x, *y, 1e-8);
}

Dense rows_times(Dense A, const Reals& factors) {
    for (int i = 0; i < A.rows(); ++i)
        for (int j = 0; j < A.cols(); ++j) A(i, j) *= factors[i];
    return A;
}

TEST(Dense, ProductsInEveryOrientation) {
    const Dense A{{1, 2, 3}, {4, 5, 6}};
    const Dense B{{1, 0}, {0, 1}, {2, -1}};
    const Dense product{{7, -1}, {16, -1}};
    EXPECT_EQ(multiply(A, B), product);
    EXPECT_EQ(multiply(transposed(A), B, Transpose::yes), product);
    EXPECT_EQ(multiply(A, transposed(B), Transpose::no, Transpose::yes), product);
    EXPECT_EQ(multiply(B, A, Transpose::yes, Transpose::yes), transposed(product));
    EXPECT_EQ(gram(B), (Dense{{5, -2}, {-2, 2}}));
    EXPECT_EQ(multiply(A, Reals{1, -1}, Transpose::yes), (Reals{-3, -3, -3}));
}

TEST(Dense, DecompositionsReproduceTheirMatrix) {
    Random random(1);
    for (const int n : {0, 1, 5, 17, 40}) {
        const Dense G = gaussian(n + 3, n, random);
        const Dense A = gram(G);
        const auto [values, vectors] = eigendecompose(A);
        expect_close(multiply(vectors, rows_times(vectors, values), Transpose::yes), A);
        expect_close(gram(psd_factor(A)), A);
        expect_close(gram(transposed(cholesky(A).value())), A);
        for (const Dense& M : {G, transposed(G)}) {
            const Svd parts = svd(M);
            expect_close(multiply(parts.left, rows_times(parts.right, parts.values)), M);
        }
        Reals x(n);
        for (double& entry : x) entry = random.normal();
        const Dense square = gaussian(n, n, random);
        expect_close(solve(square, multiply(square, x)).value(), x);
        expect_close(cholesky_solve(cholesky(A).value(), multiply(A, x)), x);
    }
}

TEST(Dense, SingularAndNonFiniteInput) {
    const Dense ones{{1, 1}, {1, 1}};
    EXPECT_FALSE(cholesky(ones));
    EXPECT_FALSE(solve(ones, {1, 2}));
    expect_close(gram(psd_factor(Dense{{0, 2}, {2, 0}})), ones);
    for (const int n : {2, 30}) {
        Dense bad = identity<double>(n);
        bad(1, 0) = bad(0, 1) = std::nan("");
        EXPECT_FALSE(cholesky(bad));
        EXPECT_FALSE(solve(bad, Reals(n, 1)));
        EXPECT_EQ(eigendecompose(bad).values.size(), n);
        EXPECT_EQ(svd(bad).values.size(), n);
    }
}

TEST(DenseHelpers, PackingKeepsProductsAndGramSchmidtSpans) {
    Random random(21);
    const Dense G = gaussian(3, 6, random);
    const Dense A = gram(G);
    const Dense B = gram(gaussian(6, 6, random));
    EXPECT_NEAR(dot(packed(A), packed(B)), dot(A, B), 1e-11);
    EXPECT_LT(euclidean_distance(unpacked(packed(A), 6), A), 1e-14);
    EXPECT_TRUE(seems_definite(A, 1e-9));
    EXPECT_FALSE(seems_definite(A, -1e-9));

    std::vector<Reals> basis;
    for (int i = 0; i < 6; ++i) EXPECT_EQ(extend_orthonormal(basis, row_of(A, i), 1e-9), i < 3);
    EXPECT_NEAR(dot(basis[0], basis[2]), 0, 1e-15);
    EXPECT_NEAR(euclidean_norm(basis[2]), 1, 1e-15);
}

TEST(PivotedCholesky, FindsTheRankAndWritesOtherColumnsInThePivots) {
    Random random(22);
    const Dense A = gram(gaussian(4, 9, random));
    PivotedCholesky<double> factor(9, [&](int i, int j) { return A(i, j); });
    ASSERT_TRUE(factor.eliminate_largest(Reals(9, 1e-9), copocert::Run()));
    ASSERT_EQ(factor.steps().size(), 4U);
    for (const int j : factor.remaining()) {
        Reals x(9);
        x[j] = 1;
        for (int k = 0; k < 4; ++k) x[factor.steps()[k].pivot] = -factor.combination(j)[k];
        EXPECT_LT(max_norm(multiply(A, x)), 1e-12);
    }
}

TEST(DiagonalScaling, BringsAnyMagnitudesIntoDoubles) {
    const Rational huge = ldexp(3, 3000);
    const RationalMatrix M{{huge * huge, -1, 0}, {-1, 4 / huge / huge, 0}, {0, 0, 0}};
    const DiagonalScaling scaling(M);
    const Dense correlation = scaling.correlation(M, 1e6);
    EXPECT_LT(euclidean_distance(correlation, Dense{{1, -0.5, 0}, {-0.5, 1, 0}, {0, 0, 0}}), 1e-15);
    const Vector y{2, 5, 1};
    EXPECT_EQ(quadratic_value(M, scaling.original_point(y)), quadratic_value(scaling.scaled(M), y));
}

}  // namespace
}  // namespace copocert::numeric
