#pragma once
#include <optional>

#include "model/program.hpp"
#include "numeric/dense.hpp"
#include "runtime/run.hpp"

/// Feasible points of a Program. Each is a z with z_0 = 1 that was checked exactly.
namespace copocert {

/// The best point that rounding and local search find. `moments` is a relaxation's guess of zz',
/// at any positive scale, or empty to search from random starts alone.
std::optional<Vector> find_feasible_point(const Program& program, const numeric::Dense& moments,
                                          const Run& run);

/// Replaces `best` if the candidate has a lower objective.
void keep_better(std::optional<Vector>& best, std::optional<Vector> candidate,
                 const Program& program);

}  // namespace copocert
