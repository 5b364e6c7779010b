#pragma once
#include <functional>
#include <optional>

#include "bound/points/incumbent.hpp"
#include "bound/tree/dnn_solver.hpp"

namespace copocert::bounding {

/// The exact finish of a semidefinite node: a leaf whose bound is the best point's value itself.
///
/// A rounded dual always loses a little. So the relaxation is solved again with the objective
/// lowered by a margin that vanishes only at the point: the squared distance from it, plus its
/// active rows. If the point is still optimal, the multipliers of the constraints that vanish there
/// leave a Lagrangian that is convex and least at the point, with room for their rounding errors.
/// Its exact minimum is the leaf. It fails if the face has a second optimal point, idle variables
/// apart.
std::optional<Case> optimal_point_case(const NodeScaling& scaling, const WarmStart& solved,
                                       const std::function<int(DnnSolver&)>& add_cuts,
                                       Incumbent& incumbent, Proof& proof, const Run& run);

/// The same leaf straight from multipliers that lie well inside the optimal ones, as an
/// interior-point method's do. Their bound falls `shortfall` short of the point's value.
std::optional<Case> central_point_case(const NodeScaling& scaling, DualGuess dual, double shortfall,
                                       Incumbent& incumbent, Proof& proof, const Run& run);

}  // namespace copocert::bounding
