#pragma once
#include <copocert/problem.hpp>

namespace copocert {

/// The quadratic program that docs/certificate-format.md gives for a problem, checked, and with
/// `linear`, `lower` and `upper` at full length. Throws InputError for a CpProgram.
QuadraticProgram formulate(const Problem& problem, int raise_limits);

/// Each vertex's weight, with 1 where the graph gives none.
Vector vertex_weights(const Graph& graph);

}  // namespace copocert
