#pragma once
#include <copocert/options.hpp>
#include <copocert/result.hpp>

#include "runtime/run.hpp"

namespace copocert::semidefinite {

/// Encloses the optimum of a valid SDP, from the user's solution if there is one. That solution
/// has the problem's shapes, or empty parts, and finite entries.
Result enclose(const Sdp& problem, const std::optional<SdpGuess>& solution, const Run& run);

}  // namespace copocert::semidefinite
