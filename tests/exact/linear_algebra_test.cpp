#include "exact/linear_algebra.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <limits>

#include "exact/lattice.hpp"
#include "exact/number.hpp"
#include "exact/recognise.hpp"
#include "exact/sparse_echelon.hpp"
#include "exact/vectors.hpp"
#include "runtime/random.hpp"

namespace copocert {
namespace {

RationalMatrix sparse_fractions(int rows, int cols, Random& random) {
    RationalMatrix A(rows, cols);
    for (Rational& entry : A)
        if (random.chance(0.6)) entry = Rational(random.integer(-9, 9), random.integer(1, 6));
    return A;
}

RationalMatrix schoolbook_product(const RationalMatrix& A, const RationalMatrix& B) {
    RationalMatrix C(A.rows(), B.cols());
    for (int i = 0; i < A.rows(); ++i)
        for (int j = 0; j < B.cols(); ++j)
            for (int k = 0; k < A.cols(); ++k) C(i, j) += A(i, k) * B(k, j);
    return C;
}

TEST(LinearAlgebra, RowsExistInAMatrixWithoutColumns) {
    const RationalMatrix A{{1, 2}, {3, 4}};
    EXPECT_EQ(Vector(A.row(1), A.row(1) + A.cols()), (Vector{3, 4}));
    const RationalMatrix empty(2, 0);
    EXPECT_EQ(empty.row(1), empty.data());
}

TEST(LinearAlgebra, ProductsSolutionsAndKernelsAgreeOnAllShapes) {
    Random random(1);
    for (int trial = 0; trial < 300; ++trial) {
        const int inner = random.integer(0, 5);
        const RationalMatrix left = sparse_fractions(random.integer(0, 6), inner, random);
        const RationalMatrix right = sparse_fractions(inner, random.integer(0, 6), random);
        const RationalMatrix A = multiply(left, right);
        ASSERT_EQ(A, schoolbook_product(left, right));

        const RationalMatrix B = multiply(A, sparse_fractions(A.cols(), trial % 3, random));
        const auto X = solve(A, B);
        ASSERT_TRUE(X);
        EXPECT_EQ(multiply(A, X.value_or(RationalMatrix())), B);

        const std::vector<Vector> kernel = nullspace(A);
        RationalMatrix echelon = A;
        const auto rank = std::ssize(row_reduce(echelon));
        EXPECT_LE(rank, inner);
        EXPECT_EQ(rank + std::ssize(kernel), A.cols());
        for (const Vector& x : kernel) {
            EXPECT_EQ(multiply(A, x), Vector(A.rows()));
            EXPECT_EQ(x, primitive(x));
        }
    }
}

TEST(LinearAlgebra, InconsistentSystemsHaveNoSolution) {
    EXPECT_FALSE(solve(RationalMatrix{{1, 2}, {2, 4}}, Vector{1, 3}));
    EXPECT_FALSE(solve(RationalMatrix(1, 0), Vector{1}));
}

TEST(LinearAlgebra, RowReductionGivesTheEchelonForm) {
    RationalMatrix A{{0, 2, 1, 0}, {0, 4, 2, 3}, {0, 6, 3, 3}};
    EXPECT_EQ(row_reduce(A), (std::vector{1, 3}));
    EXPECT_EQ(A, (RationalMatrix{{0, 1, Rational(1, 2), 0}, {0, 0, 0, 1}, {0, 0, 0, 0}}));
}

TEST(LinearAlgebra, GramMatricesAreExactForEntriesOfAnyLength) {
    Random random(2);
    for (const int shift : {60, 30, 3, 2, 1, 0}) {
        Matrix<std::int64_t> G(9, 40);
        for (std::int64_t& entry : G)
            if (random.chance(0.6)) entry = static_cast<std::int64_t>(random.bits()) >> shift;
        G(0, 0) = std::numeric_limits<std::int64_t>::min() >> shift;
        RationalMatrix exact(G.rows(), G.cols());
        std::ranges::copy(G, exact.begin());
        EXPECT_EQ(gram_matrix(G), schoolbook_product(transposed(exact), exact));
    }
    EXPECT_EQ(gram_matrix(Matrix<std::int64_t>(0, 2)), RationalMatrix(2, 2));
}

TEST(LinearAlgebra, PsdTestProvesEitherAnswer) {
    Random random(3);
    int refuted = 0;
    for (int trial = 0; trial < 400; ++trial) {
        const int order = random.integer(1, 7);
        const RationalMatrix G = sparse_fractions(random.integer(0, 7), order, random);
        RationalMatrix M = multiply(transposed(G), G);
        if (trial % 2 == 1)
            add_symmetric_product(M, Rational(-1, 7), {{random.integer(0, order - 1), 1}},
                                  {{random.integer(0, order - 1), 1}});
        const PsdTest test = test_psd(M);
        if (test.negative_direction) {
            EXPECT_LT(quadratic_value(M, *test.negative_direction), 0);
            ++refuted;
            continue;
        }
        for (const auto& [weight, v] : test.squares) {
            EXPECT_GT(weight, 0);
            add_symmetric_product(M, -weight, v, v);
        }
        EXPECT_EQ(M, RationalMatrix(order, order));
    }
    EXPECT_GT(refuted, 50);
}

TEST(LinearAlgebra, PsdTestLooksPastZeroPivotsAndBelowDoubles) {
    EXPECT_TRUE(test_psd({{0, 0, 0}, {0, 1, 2}, {0, 2, 1}}).negative_direction);
    EXPECT_TRUE(test_psd({{0, 1}, {1, 0}}).negative_direction);
    EXPECT_FALSE(test_psd({{1, -1}, {-1, 1}}).negative_direction);
    EXPECT_TRUE(test_psd({{1, -1}, {-1, 1 - Rational::parse("1e-20")}}).negative_direction);
    EXPECT_FALSE(test_psd(RationalMatrix()).negative_direction);
}

TEST(Lattice, ReductionFindsTheShortVectors) {
    for (const Vector& x : lll_reduced({{1000, 999}, {1001, 1000}})) EXPECT_EQ(dot(x, x), 1);

    const RationalMatrix metric{{2, 0}, {0, 3}};
    const RationalMatrix basis =
        reduced_lattice_basis({{6, 4}, {9, 7}, {4, 3}}, metric, copocert::Run()).value_or(metric);
    EXPECT_EQ(multiply(basis, multiply(metric, transposed(basis))), metric);

    // Half the sum of the rows is an integer vector too.
    const RationalMatrix integers =
        integer_basis({{1, 1, 0}, {1, -1, 0}}, copocert::Run()).value_or(metric);
    EXPECT_EQ(multiply(integers, transposed(integers)), identity<Rational>(2));
}

TEST(SparseEchelon, AgreesWithDenseElimination) {
    Random random(11);
    for (int trial = 0; trial < 60; ++trial) {
        RationalMatrix A(random.integer(1, 12), random.integer(1, 12));
        for (Rational& entry : A) entry = random.chance(0.25) ? random.integer(-3, 3) : 0;
        std::vector<SparseVector> rows(A.rows());
        for (int i = 0; i < A.rows(); ++i) rows[i] = sparse_row(A, i);
        std::vector<SparseVector> expected(row_reduce(A).size());
        for (int i = 0; i < std::ssize(expected); ++i) expected[i] = sparse_row(A, i);
        EXPECT_EQ(sparse_echelon_form(rows, Work::seconds(1), copocert::Run()), expected);
    }
    EXPECT_FALSE(sparse_echelon_form({{{0, 1}}, {{0, 2}}}, Work(), copocert::Run()));
}

TEST(RecogniseFraction, TellsASimpleFractionFromChance) {
    const Rational radius = ldexp(1, -40);
    EXPECT_EQ(recognise_fraction(Rational(22, 7) + radius / 2, radius, 20), Rational(22, 7));
    EXPECT_FALSE(recognise_fraction(sqrt_to_bits(2, 80, Rounding::nearest), radius, 8));
    EXPECT_TRUE(has_short_multiple({Rational(1, 6), Rational(-5, 4)}, 4));
    EXPECT_FALSE(has_short_multiple({Rational(1, 13), Rational(1, 11), 1}, 7));
}

TEST(LongEliminations, AreNotBegunOrAreStoppedUnderALimit) {
    Random random(12);
    RationalMatrix B(30, 30);
    for (Rational& entry : B) entry = ldexp(random.integer(1, 99), 20000) + random.integer(1, 99);
    const copocert::Run late({.time_limit = 0});
    EXPECT_FALSE(reduced_lattice_basis(B, identity<Rational>(30), late));
    EXPECT_FALSE(test_psd(multiply(transposed(B), B), late));
    EXPECT_TRUE(test_psd(identity<Rational>(3), late));
}

// These systems are solved by lifting, unless they are singular.
TEST(LinearAlgebra, SolvesLargeSystemsWithLongEntries) {
    Random random(9);
    constexpr int n = 14;
    const auto draw = [&] {
        return ldexp(Rational(random.integer(-99, 99), random.integer(1, 9)), 200) +
               random.integer(0, 9);
    };
    for (const bool singular : {false, true}) {
        RationalMatrix A(n, n);
        for (Rational& entry : A) entry = draw();
        for (int j = 0; j < n && singular; ++j) A(0, j) = A(1, j) / 3;
        Vector short_solution;
        Vector any;
        for (int i = 0; i < n; ++i) {
            short_solution.emplace_back(random.integer(-9, 9), 11);
            any.push_back(draw() / 13);
        }
        const Vector b = multiply(A, short_solution);
        EXPECT_EQ(multiply(A, solve(A, b).value()), b);
        const std::optional<Vector> x = solve(A, any);
        EXPECT_TRUE(singular ? !x : multiply(A, x.value()) == any);
    }
}

}  // namespace
}  // namespace copocert
