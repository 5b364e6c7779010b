#include "bound/tree/relaxation_rounds.hpp"

#include <algorithm>
#include <climits>
#include <cmath>

#include "bound/tree/dual_case.hpp"
#include "bound/tree/optimal_point.hpp"
#include "bound/tree/precise_solver.hpp"
#include "exact/number.hpp"
#include "numeric/algebra_threads.hpp"

namespace copocert::bounding {
namespace {

/// Multipliers that give the objective 0 a lower bound above this are worth rounding into a proof
/// that the node is infeasible.
constexpr double clear_emptiness = 1e-6;

}  // namespace

double resolution(const DnnSolver& solver) {
    return solver_resolution * (1 + std::abs(solver.best().value));
}

RelaxationRounds::RelaxationRounds(const SearchContext& context, const NodeTask& task,
                                   const NodeScaling& scaling, NodeOutcome& outcome)
    : context_(context),
      task_(task),
      incumbent_(context.incumbent),
      scaling_(scaling),
      outcome_(outcome),
      random_(task.seed),
      is_finishing_(task.is_finishing) {
    if (task.start.semidefinite) bounds_ = task.start.semidefinite->own_rounds;
}

WarmStart RelaxationRounds::progress(const DnnSolver& solver) const {
    WarmStart start = solver.warm_start();
    start.own_rounds = bounds_;
    return start;
}

const Run& RelaxationRounds::current_run() const {
    return is_finishing_ ? incumbent_.finishing_run() : context_.run;
}

bool RelaxationRounds::targets_incumbent_value() const {
    return is_finishing_ || incumbent_.needs_exact_bound();
}

// On a box every start gives a point, and the relaxation's own will be better ones.
void RelaxationRounds::search_first_points() {
    search_points({}, scaling_.is_box() ? round_search_effort : first_search_effort);
}

void RelaxationRounds::search_points(const Moments& moments, double effort) {
    const double iteration = 10 * std::pow(scaling_.chart().dimension(), 3) + 1e4;
    const Work work = std::min(Work::operations(effort * iteration), most_search_work);
    const int parts = numeric::worthwhile_parts(work / 4);
    if (parts == 1)
        return incumbent_.offer(context_.points->find(moments, incumbent_.value(), work, random_));
    const int seed = random_.integer(0, INT_MAX - parts);
    numeric::for_each_part(parts, parts, [&](int part, int, int) {
        Random own(seed + part);
        incumbent_.offer(context_.points->find(moments, incumbent_.value(), work / parts, own));
    });
}

double RelaxationRounds::gap(double bound) const {
    // A user who asks for a relaxation wants its value, even where less would close the gap.
    const SearchRequest& request = context_.request;
    const bool in_full = !context_.may_branch && (request.rounds || request.accuracy);
    const std::optional<Rational> goal = in_full         ? incumbent_.value()
                                         : is_finishing_ ? incumbent_.exact_threshold()
                                                         : incumbent_.threshold();
    if (!goal) return 1 + std::abs(bound);
    return scaling_.to_local(*goal) - bound;
}

bool RelaxationRounds::nearly_reaches_incumbent_value(const DnnSolver& solver) const {
    const std::optional<Rational> best = incumbent_.value();
    if (!best || !incumbent_.wants_exact_bound()) return false;
    const double shortfall = scaling_.to_local(*best) - solver.best().value;
    return shortfall > -resolution(solver) &&
           (gap(solver) < 0 || shortfall < 4 * resolution(solver) ||
            (targets_incumbent_value() &&
             shortfall < default_gap * (1 + std::abs(solver.best().value))));
}

bool RelaxationRounds::is_settled(const DnnSolver& solver) const {
    if (!has_time_to_iterate(scaling_.size(), current_run()) || incumbent_.closes(outcome_.bound) ||
        incumbent_.is_unbounded() || solver.iterations() >= iteration_limit())
        return true;
    if (!std::isfinite(solver.best().value)) return solver.iterations() >= iterations_without_bound;
    const std::optional<Rational> best = incumbent_.value();
    return gap(solver) < -resolution(solver) ||
           (best && scaling_.to_local(*best) - solver.best().value < 4 * resolution(solver)) ||
           (targets_incumbent_value() && !has_tried_exact_finish_ &&
            nearly_reaches_incumbent_value(solver));
}

int RelaxationRounds::iteration_limit() const {
    const double limit =
        std::clamp(node_operations / std::pow(scaling_.size(), 3), fewest_iterations,
                   task_.is_root ? most_root_iterations : most_node_iterations);
    const bool is_asked = context_.request.accuracy && !context_.may_branch;
    return static_cast<int>(limit) * (is_asked ? patience_for_accuracy : 1);
}

// The error that the caller's accuracy allows, or 0 if none was given.
double RelaxationRounds::asked_error(const DnnSolver& solver) const {
    if (!context_.request.accuracy || context_.may_branch) return 0;
    // The solver's error is only an estimate, so half of it is kept in reserve.
    return *context_.request.accuracy / 2 * std::abs(solver.best().value - scaling_.to_local(0));
}

void RelaxationRounds::converge(DnnSolver& solver, Convergence until, bool is_last) {
    const int end = solver.iterations() + until.most_iterations;
    int accurate = 0;
    double milestone = solver.best().value;
    int milestone_time = solver.iterations();
    do {
        solver.advance(current_run());
        if (!incumbent_.value())
            if (const DualGuess dual = solver.emptiness(); dual.value > clear_emptiness)
                keep_stronger(outcome_.bound,
                              dual_case(scaling_, dual, dual.value / 4, context_.proof));
        if (task_.on_batch && std::isfinite(solver.error())) task_.on_batch(progress(solver));
        const double asked = asked_error(solver);
        const double allowed = std::max(
            {is_last && asked > 0 ? 0 : until.share * gap(solver), asked, resolution(solver)});
        accurate = std::isfinite(allowed) && solver.error() <= allowed ? accurate + 1 : 0;
        // On degenerate problems the bound settles long before the primal matrix converges.
        if (!(solver.best().value <= milestone + allowed)) {
            milestone = solver.best().value;
            milestone_time = solver.iterations();
        } else if (solver.iterations() > standstill_iterations + milestone_time * 3 / 2) {
            return;
        }
    } while (accurate < (until.twice_in_a_row ? 2 : 1) && solver.iterations() < end &&
             !is_settled(solver));
}

bool RelaxationRounds::has_fixed_round_count() const {
    const std::optional<int> asked = context_.request.rounds;
    return asked && (task_.is_root || asked == 0);
}

void RelaxationRounds::run(DnnSolver& solver) {
    cut_rounds(solver);
    if (is_settled(solver) || (context_.may_branch && !has_fixed_round_count())) return;
    const double share = context_.may_branch       ? share_before_branching
                         : context_.request.rounds ? share_for_counted_rounds
                                                   : share_for_a_bound;
    converge(solver, {share, iteration_limit(), true}, true);
    search_points(solver.moments(), last_search_effort);
    if (!outcome_.rounds.empty()) outcome_.rounds.pop_back();
    record_round(solver);
}

void RelaxationRounds::resume(DnnSolver& solver) {
    has_tried_exact_finish_ = true;
    bounds_.clear();
    if (is_settled(solver) || !context_.may_branch) return;
    if (has_fixed_round_count())
        return converge(solver, {share_before_branching, iteration_limit(), true});
    cut_rounds(solver);
}

void RelaxationRounds::cut_rounds(DnnSolver& solver) {
    const bool counted = has_fixed_round_count();
    for (auto round = static_cast<int>(bounds_.size());; ++round) {
        converge(solver, counted && task_.is_root ? before_counted_cuts : before_cuts);
        if (!is_settled(solver) || round == 0) search_points(solver.moments(), round_search_effort);
        if (!current_run().stopped()) bounds_.push_back(solver.best().value);
        record_round(solver);
        if (is_settled(solver)) return;
        if (!counted && needs_precision(solver)) {
            solve_precisely(solver);
            if (context_.may_branch || is_settled(solver)) return;
        }
        if (counted ? round >= context_.request.rounds : has_stalled(solver)) return;
        const bool may_add_copositive_cuts =
            task_.is_root && context_.request.copositive_cuts &&
            (!context_.may_branch ||
             (!scaling_.is_box() && copositive_rounds_ < general_rounds_in_a_tree));
        last_cuts_ = add_cuts(solver, round, may_add_copositive_cuts);
        if (counted && last_cuts_ == 0) return;
    }
}

// Changes solver once the iterations have been costly, the gap is small and hardly larger than
// their error, and the last round closed less than half of it.
bool RelaxationRounds::needs_precision(const DnnSolver& solver) const {
    const double left = gap(solver);
    return !is_precise_ && incumbent_.value() && PreciseSolver::applies(scaling_) &&
           solver.iterations() * numeric::splitting_work(scaling_.size()) >=
               steps_before_precision * PreciseSolver::step_work(scaling_) &&
           left < std::min(gap_for_precision, errors_for_precision * solver.error()) &&
           bounds_.size() > 1 && bounds_.back() - bounds_.rbegin()[1] < left;
}

// Steps until the bound passes the best value, or clearly cannot reach its goal. If it converges to
// the best value itself, the multipliers are tried as an exact proof, more and more accurately.
void RelaxationRounds::solve_precisely(DnnSolver& solver) {
    is_precise_ = true;
    PreciseSolver precise(scaling_, solver);
    double next_attempt = first_central_attempt;
    const auto shortfall = [&] {
        return scaling_.to_local(incumbent_.value().value_or(0)) - precise.bound();
    };
    while (!incumbent_.closes(outcome_.bound) && precise.advance(current_run())) {
        if (shortfall() > 2 * precise.error())
            search_points({scaling_.placements(), precise.factor()}, round_search_effort);
        const double left = shortfall();
        if (left < -resolution(solver) || gap(precise.bound()) > 2 * precise.error()) break;
        const bool is_last = precise.error() < resolution(solver);
        if (left > 0 && left < next_attempt && incumbent_.wants_exact_bound()) {
            next_attempt = left / central_attempt_fall;
            keep_stronger(outcome_.bound,
                          central_point_case(scaling_, precise.dual(), left, incumbent_,
                                             context_.proof, current_run()));
        } else if (gap(precise.bound()) < -resolution(solver) && !incumbent_.wants_exact_bound()) {
            break;
        }
        if (is_last) break;
    }
    solver.adopt(precise.dual(), precise.factor(), precise.error());
    record_round(solver);
}

bool RelaxationRounds::has_stalled(const DnnSolver& solver) const {
    const double worthwhile =
        (context_.may_branch ? worthwhile_before_branching : worthwhile_for_a_bound) * gap(solver);
    const auto is_flat_for = [&](std::size_t rounds) {
        return bounds_.size() > rounds && bounds_.back() - bounds_.rbegin()[rounds] < worthwhile;
    };
    return is_flat_for(flat_rounds) ||
           (is_flat_for(flat_accurate_rounds) && solver.error() < gap(solver) / 2);
}

int RelaxationRounds::add_hypermetric_cuts(DnnSolver& solver) {
    return context_.request.rounds == 0 ? 0 : add_cuts(solver, 0, false);
}

int RelaxationRounds::add_cuts(DnnSolver& solver, int round, bool with_copositive_cuts) {
    const numeric::Dense U = solver.moment_matrix();
    const int variables = scaling_.variables_end();
    const Run run = task_.is_root ? current_run() : current_run().on_one_thread();
    const int triangles = solver.add(
        context_.hypermetric.triangles(scaling_, U, triangles_per_variable * variables, run));
    const bool are_scarce = triangles < variables;
    int added = triangles;
    if (context_.request.hypermetric_cuts && (are_scarce || round >= first_hypermetric_round))
        added += solver.add(context_.hypermetric.larger(
            scaling_, U, hypermetrics_per_variable * variables, random_, run));
    if (with_copositive_cuts && (are_scarce || round >= first_general_round)) {
        ++copositive_rounds_;
        added += solver.add(copositive_cuts(scaling_, U, general_cuts, context_.proof, run));
    }
    return added;
}

void RelaxationRounds::record_round(const DnnSolver& solver) {
    if (!std::isfinite(solver.best().value)) return;
    const Rational bound = scaling_.to_global(Rational::from_double(solver.best().value));
    outcome_.rounds.push_back({displayed(context_.program, bound), last_cuts_});
    if (task_.is_root) report_progress(context_, bound, 0);
}

}  // namespace copocert::bounding
