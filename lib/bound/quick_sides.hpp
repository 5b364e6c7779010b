#pragma once
#include <optional>

#include "proof/conclude.hpp"

/// A point and a bound that cost about one pass over the data, for when a limit leaves no more.
namespace copocert::bounding {

/// Starts with each variable nearest 0, and raises binaries greedily while that helps the
/// equations or the objective. Nothing unless it ends feasible.
std::optional<Vector> quick_point(const Program& program);

/// Bounds each term of the objective by products of its variables' bounds (McCormick, 1976). Of the
/// constraints it uses only single rows, for missing upper bounds. Nothing if a needed bound is
/// missing, or the proof would be too long.
std::optional<Case> quick_bound(const Program& program, Proof& proof, const Run& run);

}  // namespace copocert::bounding
