#include "factor/balanced.hpp"

#include <algorithm>
#include <cmath>

#include "exact/number.hpp"
#include "exact/vectors.hpp"

namespace copocert::factoring {

Balanced::Balanced(const RationalMatrix& X) : exact_(X), exponents_(X.rows()) {
    std::vector<int> magnitudes(order());
    for (int i = 0; i < order(); ++i) magnitudes[i] = binary_magnitude(X(i, i));
    const auto [least, most] = std::ranges::minmax(magnitudes);
    // Scaling lengthens the numbers of a factorization, so a mild imbalance stays.
    is_scaled_ = most - least > 4 || std::abs(most) > 500;
    unit_exponent_ = is_scaled_ ? 2 : most + 1;
    unit_ = ldexp(Rational(1), unit_exponent_);
    if (is_scaled_) {
        for (int i = 0; i < order(); ++i) exponents_[i] = magnitudes[i] >> 1;
        for (int i = 0; i < order(); ++i)
            for (int j = 0; j < order(); ++j)
                exact_(i, j) = ldexp(X(i, j), -exponents_[i] - exponents_[j]);
    }
    approximate_ = approximate(X);
}

Rational Balanced::scale(int i) const { return ldexp(Rational(1), exponents_[i]); }

Dense Balanced::approximate(const RationalMatrix& other) const {
    constexpr double largest = 1e6;
    const double per_unit = std::ldexp(1.0, -unit_exponent_);
    Dense result(order(), order());
    for (int i = 0; i < order(); ++i) {
        for (int j = 0; j <= i; ++j) {
            const double entry =
                is_scaled_ ? ldexp(other(i, j), -exponents_[i] - exponents_[j]).to_double()
                           : other(i, j).to_double();
            result(i, j) = result(j, i) = std::clamp(entry * per_unit, -largest, largest);
        }
    }
    return result;
}

Squares Balanced::restored(Squares squares) const {
    if (!is_scaled_) return squares;
    for (Square& square : squares) {
        for (auto& [i, value] : square.vector) value = ldexp(value, exponents_[i]);
        square = with_integer_vector(std::move(square));
    }
    return squares;
}

Squares rounded_rows(const Balanced& X, const Dense& rows, int bits) {
    Squares squares;
    for (int k = 0; k < rows.rows(); ++k) {
        Vector row(rows.cols());
        for (int i = 0; i < rows.cols(); ++i) row[i] = round_to_grid(rows(k, i), bits);
        Square square = with_integer_vector({X.unit(), to_sparse(row)});
        if (!square.vector.empty()) squares.push_back(std::move(square));
    }
    return squares;
}

RationalMatrix rounded_symmetric(const Dense& M) {
    RationalMatrix exact(M.rows(), M.rows());
    for (int i = 0; i < M.rows(); ++i)
        for (int j = 0; j <= i; ++j) exact(i, j) = exact(j, i) = round_to_grid(M(i, j), 56);
    return exact;
}

}  // namespace copocert::factoring
