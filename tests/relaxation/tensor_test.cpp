#include <gtest/gtest.h>

#include <copocert/tensor.hpp>
#include <numeric>

#include "exact/vectors.hpp"

namespace copocert {
namespace {

TEST(Tensor, APowerOfAPointOfTheSimplexCollapsesToItsSquare) {
    const Vector x{Rational(1, 2), Rational(1, 3), Rational(1, 6)};
    SymmetricTensor Z(3, 4);
    for (int code = 0; code < 81; ++code) {
        const std::vector<int> i{code % 3, code / 3 % 3, code / 9 % 3, code / 27};
        Z.set(i, x[i[0]] * x[i[1]] * x[i[2]] * x[i[3]]);
    }
    RationalMatrix square(3, 3);
    add_symmetric_product(square, 1, to_sparse(x), to_sparse(x));
    EXPECT_EQ(collapse(Z), square);
    EXPECT_EQ(Z.at({2, 0, 1, 0}), Rational(1, 72));
    ASSERT_EQ(slices(Z).size(), 6U);
    for (auto [fixed, slice] : slices(Z)) {
        add_scaled(slice, -x[fixed[0]] * x[fixed[1]], square);
        EXPECT_EQ(slice, RationalMatrix(3, 3));
    }
}

TEST(Tensor, TheClosedFormHasThePublishedValues) {
    EXPECT_FALSE(tensor_bound(2, 0));
    EXPECT_EQ(tensor_bound(2, 1), Rational(3));
    EXPECT_EQ(tensor_bound(2, 4), Rational(5, 2));
    EXPECT_EQ(tensor_bound(2, 5), Rational(7, 3));
    EXPECT_FALSE(tensor_bound(3, 1));
    EXPECT_EQ(tensor_bound(3, 2), Rational(6));
    EXPECT_EQ(tensor_bound(3, 5), Rational(21, 5));
}

TEST(Tensor, TheOptimalTensorAttainsTheClosedForm) {
    for (const std::vector<int>& set : {std::vector{2}, {4, 1}, {0, 2, 5}, {0, 1, 3, 5}})
        for (int level = static_cast<int>(set.size()) - 1; level < 9; ++level) {
            const RationalMatrix X = collapse(optimal_tensor(6, set, level));
            const RationalMatrix on_set = principal_submatrix(X, set);
            const Rational sum = std::accumulate(X.begin(), X.end(), Rational());
            EXPECT_EQ(inner_product(X, identity<Rational>(6)), 1);
            EXPECT_EQ(sum, tensor_bound(on_set.rows(), level));
            EXPECT_EQ(sum, std::accumulate(on_set.begin(), on_set.end(), Rational()));
        }
}

TEST(Tensor, BadArgumentsAreRefused) {
    EXPECT_THROW(SymmetricTensor(3, 1), InputError);
    EXPECT_THROW(SymmetricTensor(3, 2).set({0, 3}, 1), InputError);
    EXPECT_THROW(SymmetricTensor(3, 2).at({0}), InputError);
    EXPECT_THROW(tensor_bound(0, 1), InputError);
    EXPECT_THROW(optimal_tensor(5, {0, 1, 2}, 1), InputError);
    EXPECT_THROW(optimal_tensor(5, {1, 1}, 3), InputError);
}

}  // namespace
}  // namespace copocert
