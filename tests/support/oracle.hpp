#pragma once
#include <copocert/cone.hpp>
#include <copocert/matrix.hpp>
#include <optional>

/// Exact brute force. It takes nothing from the library but its fractions, and exponential time.
namespace copocert::support {

/// The least x'Mx over x >= 0 with sum 1, from the stationary point of each support.
Rational simplex_minimum(const RationalMatrix& M);

/// The least x'Mx over the points of a pointed cone whose rows sum to 1. None for the cone {0}.
std::optional<Rational> slice_minimum(const RationalMatrix& M, const Cone& cone);

/// For any cone: -1 if M is not copositive, 1 if it is strictly copositive, and else 0.
int copositivity_sign(const RationalMatrix& M, const Cone& cone);

}  // namespace copocert::support
