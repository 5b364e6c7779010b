#pragma once
#include <copocert/problem.hpp>
#include <optional>

#include "runtime/random.hpp"

/// Seeded small problems of every kind, and their optima by enumeration of the problem as stated.
namespace copocert::support {

inline constexpr int small_problem_kinds = 11;

/// A bounded problem of about this size, which may be infeasible. Kinds count from 0.
Problem small_problem(int kind, int size, Random& random);
RationalMatrix random_symmetric(int order, int largest, Random& random);
/// Few variables, not all of them bounded.
QuadraticProgram open_program(Random& random);

/// In the user's sense, and none if nothing is feasible. The problem must attain its optimum, and a
/// CpProgram must be on an orthant, with the one constraint that its entries sum to 1.
std::optional<Rational> enumerated_optimum(const Problem& problem);

}  // namespace copocert::support
