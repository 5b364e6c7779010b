#pragma once
#include <optional>

#include "sdp/block_problem.hpp"

namespace copocert::semidefinite {

/// Y with at most m entries changed, such that each <F_k, Y> = c_k holds exactly. The entries are
/// chosen where a small change does least harm to definiteness. Empty if no such Y was found.
std::optional<Vector> meet_constraints(const BlockProblem& problem, Vector Y, const Run& run);

}  // namespace copocert::semidefinite
