#include "bound/tree/optimal_point.hpp"

#include <cmath>

#include "bound/linear/convex_case.hpp"
#include "bound/tree/budgets.hpp"
#include "bound/tree/dual_case.hpp"
#include "exact/vectors.hpp"

namespace copocert::bounding {
namespace {

using numeric::Dense;
using numeric::Reals;

constexpr double vanishing = 1e-11;
/// Bits of a multiplier beyond those of the margin.
constexpr int spare_bits = 14;
/// The same beyond the shortfall, for an interior-point method's multipliers.
constexpr int central_spare_bits = 4;
/// After a failed attempt, the solver's gap has to fall by this factor before the next.
constexpr double gap_fall = 4;
constexpr int most_iterations_per_margin = 600;
constexpr int most_idle_batches = 2;

Dense lowered_objective(const NodeScaling& scaling, const Reals& u, double margin) {
    Dense C = scaling.objective();
    for (int a = 1; a < scaling.size(); ++a) {
        if (scaling.axis(a).is_idle) continue;
        if (a < scaling.variables_end()) {
            C(a, a) -= margin;
            C(a, 0) += margin * u[a];
            C(0, 0) -= margin * u[a] * u[a];
        }
        for (const auto& side : scaling.axis(a).sides) {
            if (!side || side->constant + side->slope * u[a] > vanishing) continue;
            C(a, 0) -= margin * side->slope / 2;
            C(0, 0) -= margin * side->constant;
        }
        C(0, a) = C(a, 0);
    }
    return C;
}

// Linear constraints are left out, since the exact minimum finds their multipliers anew.
DualGuess vanishing_at(const Reals& u, DualGuess dual, const NodeScaling& scaling) {
    std::erase_if(dual.constraints, [&](const MomentConstraint& constraint) {
        const numeric::LinearCondition linear = linearised(constraint, scaling);
        double value = linear.constant;
        bool is_curved = false;
        for (const auto& [row, col, weight] : linear.entries) {
            value += weight * u[row] * u[col];
            is_curved = is_curved || (col > 0 && !scaling.axis(col).is_idle);
        }
        return !is_curved || std::abs(value) > vanishing;
    });
    return dual;
}

/// The best point on the scaling's axes, and its value, if it lies on this face.
std::optional<MinimumHints> best_point_on(const NodeScaling& scaling, const Incumbent& incumbent) {
    const std::optional<Vector> z = incumbent.evidence().point;
    if (!z || !scaling.face().contains(primitive(*z))) return std::nullopt;
    return MinimumHints{scaling.on_axes(*z), value_at(scaling.program().objective, *z)};
}

/// Rounds the multipliers that vanish at the point to this many bits, and minimises exactly.
std::optional<Case> leaf_at(const MinimumHints& point, DualGuess dual, int bits,
                            const NodeScaling& scaling, Incumbent& incumbent, Proof& proof,
                            const Run& run) {
    run.spend(leaf_work(scaling.size()));
    return convex_case(
        scaling,
        exact_lagrangian(scaling, vanishing_at(point.start, std::move(dual), scaling), bits),
        incumbent, proof, run, point);
}

}  // namespace

std::optional<Case> optimal_point_case(const NodeScaling& scaling, const WarmStart& solved,
                                       const std::function<int(DnnSolver&)>& add_cuts,
                                       Incumbent& incumbent, Proof& proof, const Run& run) {
    const std::optional<MinimumHints> point = best_point_on(scaling, incumbent);
    if (!point) return std::nullopt;
    const Reals& u = point->start;
    const double value = numeric::dot(numeric::multiply(scaling.objective(), u), u);
    for (const double margin : finishing_margins) {
        DnnSolver solver(scaling, &solved, lowered_objective(scaling, u, margin));
        double gap_for_attempt = margin;
        double last_gap = HUGE_VAL;
        int idle_batches = 0;
        while (solver.iterations() < most_iterations_per_margin) {
            if (!has_time_to_iterate(scaling.size(), run)) return std::nullopt;
            solver.advance(run);
            // Without a ball there may be no finite bound, and only the moments' value to go by.
            const double gap =
                value - (scaling.is_bounded() ? solver.best().value : solver.estimate());
            if (std::abs(gap) < gap_for_attempt) {
                gap_for_attempt = std::abs(gap) / gap_fall;
                std::optional<Case> leaf =
                    leaf_at(*point, solver.current(), spare_bits - std::ilogb(margin), scaling,
                            incumbent, proof, run);
                if (leaf && incumbent.closes(leaf)) return leaf;
                if (std::abs(gap) < solver_resolution * margin) break;
            }
            // If the gap stays above the margin, another point is probably nearly as good.
            idle_batches = gap > margin && gap >= last_gap ? idle_batches + 1 : 0;
            last_gap = gap;
            if (idle_batches == most_idle_batches && margin != finishing_margins.back()) break;
            const bool has_converged = solver.error() < gap / gap_fall;
            if ((has_converged || solver.iterations() > 2 * batch_length) &&
                add_cuts(solver) == 0 && has_converged)
                break;
        }
    }
    return std::nullopt;
}

std::optional<Case> central_point_case(const NodeScaling& scaling, DualGuess dual, double shortfall,
                                       Incumbent& incumbent, Proof& proof, const Run& run) {
    const std::optional<MinimumHints> point = best_point_on(scaling, incumbent);
    if (!point) return std::nullopt;
    return leaf_at(*point, std::move(dual), central_spare_bits - std::ilogb(shortfall), scaling,
                   incumbent, proof, run);
}

}  // namespace copocert::bounding
