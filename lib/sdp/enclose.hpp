#pragma once
#include <copocert/options.hpp>
#include <copocert/result.hpp>

#include "runtime/run.hpp"

/// Encloses the optimum of an SDP between an exactly feasible point and an exactly feasible dual,
/// by rounding a solver's answer (Peyrl and Parrilo, 2008). In order:
///  1. solve in doubles, and stop on the central path, where the least eigenvalues are largest;
///  2. round each side, make the dual's equations hold (correction), and prove the blocks PSD;
///  3. if a side is not proved PSD, solve for its most interior feasible value. If that is
///     definite, mix a little of it in. If it is singular, every feasible value shares its kernel,
///     so recognise that as rational, and solve again on the smaller cone (Borwein and Wolkowicz,
///     1981);
///  4. if a side has no feasible value, seek a ray of the other in the same way;
///  5. if the enclosure holds a very simple fraction, recognise the two optimal faces, so that the
///     sides meet;
///  6. while the enclosure is wide, find x by solving on the least face that holds all feasible Y,
///     then equilibrate the data, and repeat in MPFR, as far as budgets.hpp allows.
namespace copocert::semidefinite {

/// Encloses the optimum of a valid SDP, from the user's solution if there is one. That solution
/// has the problem's shapes, or empty parts, and finite entries.
Result enclose(const Sdp& problem, const std::optional<SdpGuess>& solution, const Run& run);

}  // namespace copocert::semidefinite
