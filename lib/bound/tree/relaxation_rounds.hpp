#pragma once
#include <vector>

#include "bound/tree/budgets.hpp"
#include "bound/tree/solve_node.hpp"

namespace copocert::bounding {

/// The least difference in a node's scale that its solver can resolve.
double resolution(const DnnSolver& solver);

/// Drives a node's solver: it iterates, looks for points, and adds cuts, until the bound reaches
/// its goal or stalls. Only an empty face, or the precise solver's exact finish, gives a case.
class RelaxationRounds {
public:
    RelaxationRounds(const SearchContext& context, const NodeTask& task, const NodeScaling& scaling,
                     NodeOutcome& outcome);

    void search_first_points();
    void run(DnnSolver& solver);
    /// Goes on for the exact finish, where the caller has asked for no number of rounds.
    void resume(DnnSolver& solver);
    /// The start from which the same face can go on later.
    WarmStart progress(const DnnSolver& solver) const;
    /// Adds triangle and hypermetric cuts, and returns their number.
    int add_hypermetric_cuts(DnnSolver& solver);

    /// How far the bound is from the goal, in the node's scale.
    double gap(double bound) const;
    double gap(const DnnSolver& solver) const { return gap(solver.best().value); }
    /// True if the bound is within the gap, and only the best point's own value is still wanted.
    bool nearly_reaches_incumbent_value(const DnnSolver& solver) const;
    /// Makes that value the goal, and lets the exact finish pay for all further work.
    void start_finishing() { is_finishing_ = true; }
    bool targets_incumbent_value() const;
    const Run& current_run() const;

private:
    bool has_fixed_round_count() const;
    bool is_settled(const DnnSolver& solver) const;
    int iteration_limit() const;
    double asked_error(const DnnSolver& solver) const;
    void converge(DnnSolver& solver, Convergence until, bool is_last = false);
    void cut_rounds(DnnSolver& solver);
    bool has_stalled(const DnnSolver& solver) const;
    int add_cuts(DnnSolver& solver, int round, bool with_copositive_cuts);
    bool needs_precision(const DnnSolver& solver) const;
    void solve_precisely(DnnSolver& solver);
    void search_points(const Moments& moments, double effort);
    void record_round(const DnnSolver& solver);

    const SearchContext& context_;
    const NodeTask& task_;
    Incumbent& incumbent_;
    const NodeScaling& scaling_;
    NodeOutcome& outcome_;
    Random random_;
    std::vector<double> bounds_;  // After each round.
    bool is_finishing_;
    bool has_tried_exact_finish_ = false;
    bool is_precise_ = false;
    int last_cuts_ = 0;
    int copositive_rounds_ = 0;
};

}  // namespace copocert::bounding
