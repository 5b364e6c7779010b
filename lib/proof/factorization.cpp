#include "proof/factorization.hpp"

#include "exact/number.hpp"
#include "exact/vectors.hpp"

namespace copocert {

RationalMatrix sum_of(const Factorization& factorization, int order) {
    RationalMatrix sum(order, order);
    for (const auto& [weight, rows] : factorization.grams)
        if (rows.rows() > 0) add_scaled(sum, weight, gram_matrix(rows));
    for (const auto& [weight, v] : factorization.squares)
        for (const auto& [i, left] : v) {
            const Rational row_weight = weight * left;
            for (const auto& [j, right] : v)
                if (j <= i) add_product(sum(i, j), row_weight, right);
        }
    for (int i = 0; i < order; ++i)
        for (int j = 0; j < i; ++j) sum(j, i) = sum(i, j);
    return sum;
}

std::vector<Factor> factors_of(const Factorization& factorization) {
    std::vector<Factor> factors;
    const auto keep = [&](Factor factor) {
        if (!factor.weight.is_zero() && !factor.indices.empty())
            factors.push_back(std::move(factor));
    };
    const auto append = [](Factor& factor, int index, Rational value) {
        if (value.is_zero()) return;
        factor.indices.push_back(index);
        factor.vector.push_back(std::move(value));
    };
    for (const auto& [weight, rows] : factorization.grams)
        for (int k = 0; k < rows.rows(); ++k) {
            Factor factor{weight, {}, {}};
            for (int i = 0; i < rows.cols(); ++i) append(factor, i, rows(k, i));
            keep(std::move(factor));
        }
    for (const auto& [weight, v] : factorization.squares) {
        Factor factor{weight, {}, {}};
        for (const auto& [i, value] : v) append(factor, i, value);
        keep(std::move(factor));
    }
    return factors;
}

std::vector<Square> dominant_squares(const RationalMatrix& rest) {
    std::vector<Square> squares;
    for (int i = 0; i < rest.rows(); ++i) {
        Rational surplus = rest(i, i);
        for (int j = 0; j < rest.rows(); ++j) {
            if (j == i || rest(i, j).is_zero()) continue;
            surplus -= rest(i, j);
            if (j > i) squares.push_back({rest(i, j), {{i, 1}, {j, 1}}});
        }
        if (!surplus.is_zero()) squares.push_back({std::move(surplus), {{i, 1}}});
    }
    return squares;
}

Factorization with_explicit_rest(Factorization factorization, const RationalMatrix& X) {
    if (factorization.rest != Factorization::Rest::dominant) return factorization;
    RationalMatrix rest = X;
    add_scaled(rest, -1, sum_of(factorization, X.rows()));
    for (Square& square : dominant_squares(rest))
        factorization.squares.push_back(std::move(square));
    factorization.rest = Factorization::Rest::exact;
    return factorization;
}

}  // namespace copocert
