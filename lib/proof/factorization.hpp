#pragma once
#include "proof/conclude.hpp"

namespace copocert {

/// The sum of the squares and Gram terms, without the rest.
RationalMatrix sum_of(const Factorization& factorization, int order);
/// The squares and the Gram rows, without the rest.
std::vector<Factor> factors_of(const Factorization& factorization);
/// A nonnegative, diagonally dominant matrix as a sum of terms (e_i + e_j)^2 and e_i^2.
std::vector<Square> dominant_squares(const RationalMatrix& rest);
/// The same sum with the rest of X, which must be dominant or zero, written out as squares.
Factorization with_explicit_rest(Factorization factorization, const RationalMatrix& X);

}  // namespace copocert
