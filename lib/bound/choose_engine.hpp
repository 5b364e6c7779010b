#pragma once
#include <copocert/options.hpp>
#include <copocert/problem.hpp>
#include <copocert/result.hpp>
#include <functional>

#include "bound/hierarchy/cut_loop.hpp"
#include "bound/outcome.hpp"

/// bound() encloses an optimum between a feasible point and a proved bound. Each problem but a
/// CpProgram or a CopositiveProgram becomes a Program, and meets these engines in order:
///  1. a relaxation from the caller's own solve, if there is one (hints/);
///  2. the exact solver for linear and convex programs (linear/);
///  3. for a small problem or a named hierarchy, the interior-point method (hierarchy/), which a
///  box
///     QP gets only if the root of tree/ has not settled it;
///  4. the engines for graphs and standard QPs (simplex/), or else branch and bound (tree/), which
///     without `solve` stops at its root. Points come from points/.
/// A bound that ends within the gap gets the exact finish, which tries for the point's own value.
/// If a limit left a side missing, quick_sides gives one. The thresholds are in budgets.hpp.
namespace copocert::bounding {

/// bound(), which chooses among the solvers of this layer, and the time that its parts took.
Result enclose_optimum(const Problem& problem, const BoundOptions& options, const Run& run,
                       PhaseTimes& times);

/// Bounds the translated problem without branching.
using RootEngine = std::function<SearchOutcome(const Program&, Proof&)>;

/// The same for a problem that translates to a Program. A given engine replaces the choice of a
/// first relaxation; any branching then goes on from what it proved.
Result enclose_program(const Problem& problem, const BoundOptions& options, const Run& run,
                       PhaseTimes& times, const RootEngine& given_root = {});

}  // namespace copocert::bounding
