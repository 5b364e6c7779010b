#include "bound/tree/solve_node.hpp"

#include <algorithm>
#include <cmath>

#include "bound/linear/convex_case.hpp"
#include "bound/tree/budgets.hpp"
#include "bound/tree/choose_branching.hpp"
#include "bound/tree/complete_case.hpp"
#include "bound/tree/dual_case.hpp"
#include "bound/tree/optimal_point.hpp"
#include "bound/tree/relaxation_rounds.hpp"
#include "exact/number.hpp"
#include "numeric/algebra_threads.hpp"

namespace copocert::bounding {
namespace {

/// Gaps, in multiples of the solver's resolution, that are too small for rounding and for
/// splitting.
constexpr double unresolved_gap = 100;
constexpr double unsplittable_gap = 1000;

class NodeSolver {
public:
    NodeSolver(const SearchContext& context, const NodeTask& task, Chart chart)
        : context_(context),
          task_(task),
          incumbent_(context.incumbent),
          scaling_(context.program, std::move(chart), true),
          dimension_(scaling_.chart().dimension()),
          discrete_(discrete_branching(context.program, scaling_.chart())),
          rounds_(context, task, scaling_, outcome_) {}

    NodeOutcome solve() {
        check_rows(false);
        if (discrete_) bound_if_constant();
        if (!is_done() && task_.is_root && !incumbent_.value()) rounds_.search_first_points();
        if (!is_done() && (!discrete_ || !scaling_.is_bounded()) &&
            dimension_ <= convex_first_dimension)
            minimise_if_convex();
        if (is_done() || (outcome_.bound && !discrete_)) return std::move(outcome_);
        if (!relaxation_fits(scaling_.size(), run())) {
            outcome_.start = task_.start;
            return cut_short();
        }

        DnnSolver solver(scaling_, task_.start.semidefinite.get());
        rounds_.run(solver);
        if (!is_done()) finish_exactly(solver);
        if (!is_done()) prove_bound(solver);
        if (!is_done() && !incumbent_.value() && !run().stopped()) check_rows(true);
        if (!is_done()) fall_back(solver);
        if (is_done()) return std::move(outcome_);
        const bool is_over = !has_time_to_iterate(scaling_.size(), context_.run);
        if (std::isfinite(solver.error()))
            outcome_.start.semidefinite = std::make_shared<const WarmStart>(
                is_over ? rounds_.progress(solver) : solver.warm_start());
        if (is_over) return cut_short();
        if (context_.may_branch) branch(solver);
        if (!is_done() && !outcome_.branching && context_.run.stopped()) return cut_short();
        return std::move(outcome_);
    }

private:
    const Run& run() const { return rounds_.current_run(); }
    bool is_done() const { return incumbent_.closes(outcome_.bound) || incumbent_.is_unbounded(); }
    void keep(std::optional<Case> bound) { keep_stronger(outcome_.bound, std::move(bound)); }

    NodeOutcome cut_short() {
        outcome_.is_cut_short = true;
        return std::move(outcome_);
    }

    void check_rows(bool thorough) {
        // With many pairs, as in an assignment, the check is slow, and the forced branchings have
        // already found what it would.
        if (scaling_.is_box() || (!thorough && scaling_.pairs().size() > 10U * scaling_.size()))
            return;
        if (const auto weights = find_contradiction(scaling_, thorough, run()))
            keep(empty_case(scaling_.face(), *weights, context_.proof));
    }

    void bound_if_constant() {
        if (!scaling_.is_constant()) return;
        Lagrangian lagrangian{context_.program.objective};
        lagrangian.form(0, 0) -= scaling_.to_global(0);
        keep(leaf_case(context_.program, scaling_.face(), std::move(lagrangian),
                       scaling_.to_global(0), context_.proof));
    }

    void minimise_if_convex() {
        if (seems_convex(scaling_.objective(), scaling_, run()))
            keep(convex_case(scaling_, {context_.program.objective}, incumbent_, context_.proof,
                             run()));
    }

    void finish_exactly(DnnSolver& solver) {
        if (!rounds_.nearly_reaches_incumbent_value(solver)) return;
        rounds_.start_finishing();
        const auto add_cuts = [&](DnnSolver& lowered) {
            return rounds_.add_hypermetric_cuts(lowered);
        };
        keep(optimal_point_case(scaling_, solver.warm_start(), add_cuts, incumbent_, context_.proof,
                                run()));
        if (!is_done()) rounds_.resume(solver);
    }

    // If the bound is higher than the node needs, half of the excess pays for coarser rounding.
    void prove_bound(const DnnSolver& solver) {
        if (!std::isfinite(solver.best().value)) return;
        const double least = resolution(solver) / 4;
        double gap = rounds_.gap(solver);
        if (const auto exact = incumbent_.exact_threshold(); gap < 0 && exact) {
            const double spare = solver.best().value - scaling_.to_local(*exact);
            if (spare > 0) gap = -spare;
        }
        const double slack = gap < 0 ? -gap / 2 : context_.may_branch ? gap / 1000 : least;
        keep(dual_case(scaling_, solver.best(), std::clamp(slack, least, 1e5 * least),
                       context_.proof));
    }

    // Where floating point proves no bound, or none that is sharp enough.
    void fall_back(const DnnSolver& solver) {
        if (incumbent_.is_within_gap(outcome_.bound)) rounds_.start_finishing();
        const bool unresolved = !(rounds_.gap(solver) > unresolved_gap * resolution(solver));
        const bool lost = !outcome_.bound;
        if (run().stopped() || !(lost || unresolved || !scaling_.is_bounded())) return;
        if (dimension_ > convex_first_dimension) minimise_if_convex();
        if (!is_done() && !scaling_.is_bounded()) convexify(solver);
        if (is_done() || discrete_ || dimension_ > complete_search_dimension) return;
        if (lost || context_.may_branch) search_completely();
    }

    // Keeps the multipliers of the bounded variables only, and raises the shift, which multiplies
    // each one's product of its two bounds, until the Lagrangian is convex.
    void convexify(const DnnSolver& solver) {
        if (dimension_ > convexified_dimension) return;
        DualGuess dual = solver.current();
        std::erase_if(dual.constraints, [&](const MomentConstraint& constraint) {
            return !has_bounded_axes(constraint, scaling_);
        });
        for (int exponent = -28; exponent <= 12 && !run().stopped(); exponent += 4) {
            dual.shift = std::exp2(exponent);
            if (auto bound = convex_case(scaling_, exact_lagrangian(scaling_, dual, 8 - exponent),
                                         incumbent_, context_.proof, run()))
                return keep(std::move(bound));
        }
    }

    void search_completely() {
        if (incumbent_.is_within_gap(outcome_.bound)) rounds_.start_finishing();
        keep(complete_case(scaling_, incumbent_, context_.proof, run()));
    }

    void branch(const DnnSolver& solver) {
        const numeric::Dense U = solver.moment_matrix();
        std::optional<Branching>& choice = outcome_.branching;
        choice = most_violated_discrete(scaling_, U);
        if (!choice && splitting_may_help(solver)) choice = spatial_branching(scaling_, U);
        if (!choice) choice = discrete_;
        if (!choice && dimension_ > complete_search_dimension) choice = finite_branching(scaling_);
        if (!choice) search_completely();
    }

    // Splitting ranges may never close the gap, so at some depth branchings that end take over.
    bool splitting_may_help(const DnnSolver& solver) const {
        if (!outcome_.bound || !context_.program.granularity.is_zero()) return false;
        const int splits = scaling_.face().row_count() -
                           static_cast<int>(context_.program.cone.inequalities().size());
        const bool needs_rules = rounds_.targets_incumbent_value() || discrete_;
        const int most = needs_rules || !scaling_.is_bounded() ? splits_before_needed_rules
                                                               : splits_before_finite_rules;
        if (splits > most * dimension_) return false;
        return !needs_rules || rounds_.gap(solver) > unsplittable_gap * resolution(solver);
    }

    const SearchContext& context_;
    const NodeTask& task_;
    Incumbent& incumbent_;
    NodeScaling scaling_;
    int dimension_;
    std::optional<Branching> discrete_;  // Some binary, integer or pair that the face leaves open.
    NodeOutcome outcome_;
    RelaxationRounds rounds_;
};

}  // namespace

NodeOutcome solve_node(const SearchContext& context, const NodeTask& task, Chart chart) {
    const numeric::AlgebraThreads sharing(task.is_root ? context.run.threads() : 1);
    return NodeSolver(context, task, std::move(chart)).solve();
}

void keep_stronger(std::optional<Case>& best, std::optional<Case> candidate) {
    if (candidate && (!best || is_stronger(*candidate, *best))) best = std::move(candidate);
}

double displayed(const Program& program, const Rational& value) {
    return program.sense == Sense::minimize ? value.to_double() : -value.to_double();
}

void report_progress(const SearchContext& context, const std::optional<Rational>& bound,
                     std::int64_t nodes) {
    Progress progress{.nodes = nodes};
    if (bound) progress.lower = displayed(context.program, *bound);
    if (const auto best = context.incumbent.value())
        progress.upper = displayed(context.program, *best);
    if (context.program.sense == Sense::maximize) std::swap(progress.lower, progress.upper);
    context.run.report(progress);
}

}  // namespace copocert::bounding
