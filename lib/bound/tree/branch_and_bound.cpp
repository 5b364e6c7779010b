#include "bound/tree/branch_and_bound.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <climits>

#include "bound/tree/budgets.hpp"
#include "bound/tree/search_tree.hpp"

namespace copocert::bounding {
namespace {

class ProgramSearch {
public:
    ProgramSearch(const Program& program, const SearchRequest& request, bool may_branch,
                  Proof& proof, const Run& run)
        : program_(program),
          request_(request),
          may_branch_(may_branch),
          proof_(proof),
          run_(run),
          incumbent_(program, request.gap, run),
          hypermetric_(proof),
          root_(request.known.root) {
        incumbent_.offer(request.known.point);
        if (!may_branch || request.checkpoint == nullptr) return;
        saved_.emplace(*request.checkpoint, program, incumbent_, hypermetric_);
        outcome_.nodes = saved_->resumed_nodes();
        if (const std::optional<Case> result = saved_->resumed_result()) {
            keep_stronger(root_, result);
            is_over_ = incumbent_.is_within_gap(root_);
        }
    }

    SearchOutcome finish() && {
        if (!is_over_ && !incumbent_.closes(root_)) search();
        outcome_.evidence = incumbent_.evidence();
        if (!incumbent_.is_unbounded()) outcome_.evidence.root = root_;
        outcome_.gap_reached = incumbent_.is_within_gap(root_) || incumbent_.is_unbounded();
        if (!outcome_.gap_reached) outcome_.shortfall = shortfall();
        return std::move(outcome_);
    }

private:
    void search() {
        std::optional<SearchPlan> plan = saved_ ? saved_->resumed_plan() : std::nullopt;
        const ImpliedBounds implied =
            plan ? ImpliedBounds(program_, plan->implied_bounds)
                 : ImpliedBounds(program_, proof_, run_.with_share_of_time(implied_bounds_share));
        if (!prepare(implied.face()) || run_.stopped()) {
            // No node can be solved, but a saved tree still has its bound.
            if (plan) recall_bound(implied, *plan);
            return;
        }
        if (!plan) plan = first_plan(implied);
        while (plan->trial && !is_over_) go_on_with_trial(implied, *plan);
        if (!plan->is_linear) linear_.reset();
        const bool is_limited = open_integer_ && may_branch_ && !run_.has_time_limit();
        const Run run = is_limited ? run_.with_budget(endless_search_work) : run_;
        // The tolerance around a value of 0 is absolute, and a better point may then need more.
        while (!is_over_) {
            const bool improved = grow(implied, *plan, run);
            is_over_ = is_over_ || !improved || !may_branch_ || was_cut_short_ || is_piece();
        }
        if (saved_ && root_ && !is_piece() && incumbent_.is_within_gap(root_))
            saved_->save_result(*root_, outcome_.nodes);
    }

    bool is_piece() const { return saved_ && saved_->is_piece(); }

    bool prepare(const Face& face) {
        const double entries = static_cast<double>(program_.dimension()) * program_.dimension();
        if (run_.stopped() || !run_.has_time_for(entries * scaling_work_per_entry) ||
            !run_.has_memory_for(entries * scaling_bytes_per_entry))
            return false;
        std::optional<Chart> chart = propagated(program_, face, run_);
        if (!chart) return !run_.stopped();
        const NodeScaling& scaling = points_.emplace(program_, std::move(*chart), run_).scaling();
        for (int a = scaling.variables_end() - 1; a > 0; --a)
            if (scaling.axis(a).integer && !scaling.axis(a).is_bounded())
                open_integer_ = scaling.axis(a).quantity;
        if (open_integer_) most_rows_ = scaling.face().row_count() + endless_search_depth;
        if (may_branch_ && request_.rounds.value_or(0) == 0)
            linear_ = LinearRelaxation::of(scaling, proof_, run_);
        return true;
    }

    /// Searches one tree, and returns true if that raised the bound.
    bool grow(const ImpliedBounds& implied, const SearchPlan& plan, const Run& run) {
        if (saved_) saved_->set_plan(plan, run);
        const bool may_branch = may_branch_ && (plan.is_linear || !plan.trial);
        const LinearRelaxation* linear = plan.is_linear ? linear_.get() : nullptr;
        const SearchContext context{
            program_, request_,     may_branch, incumbent_, points_ ? &*points_ : nullptr,
            linear,   hypermetric_, proof_,     run,        most_rows_};
        SearchTree tree(context, implied.face(), root_, saved_ ? &*saved_ : nullptr);
        const std::optional<Case> found = tree.search(outcome_);
        was_cut_short_ = tree.was_cut_short();
        const bool improved = found && (!root_ || is_stronger(*found, *root_));
        if (improved) root_ = implied.widen(*found, proof_);
        is_over_ = incumbent_.is_within_gap(root_) || incumbent_.is_unbounded();
        return improved;
    }

    void recall_bound(const ImpliedBounds& implied, const SearchPlan& plan) {
        if (plan.trial) {
            keep_stronger(root_, plan.trial->to_beat);
        } else {
            grow(implied, plan, run_.with_budget(Work()));
        }
    }

    SearchPlan first_plan(const ImpliedBounds& implied) const {
        if (!linear_) return {implied.steps()};
        return {implied.steps(), true, RelaxationTrial{trial_work(), root_}};
    }

    Work trial_work() const { return linear_trial_work(linear_->scaling().size()); }

    /// Ends the plan's trial, and plans what follows. A stop decides nothing, so that a resumed
    /// search makes the same choice as any other.
    void go_on_with_trial(const ImpliedBounds& implied, SearchPlan& plan) {
        const RelaxationTrial trial = plan.trial.value_or(RelaxationTrial{});
        keep_stronger(root_, trial.to_beat);
        const bool improved =
            grow(implied, plan, run_.with_budget(std::max(trial.work_left, least_trial_work)));
        is_over_ = is_over_ || run_.stopped();
        plan.trial.reset();
        if (!plan.is_linear) {
            plan.is_linear = !improved;
        } else if (linear_ && !open_integer_ && !is_convincing()) {
            plan.is_linear = false;
            plan.trial = {2 * trial_work(), root_};
        }
        if (saved_ && plan.is_linear) saved_->take_up_trial_tree();
    }

    bool is_convincing() const {
        const std::optional<Rational> best = incumbent_.value();
        if (!best || !root_ || !root_->bound) return false;
        const NodeScaling& scaling = linear_->scaling();
        const double first = linear_->root_value();
        return scaling.to_local(*root_->bound) - first >=
               convincing_share * (scaling.to_local(*best) - first);
    }

    std::string shortfall() const {
        if (open_integer_ && may_branch_) {
            const int i = *open_integer_;
            return fmt::format(
                "{} is an integer without a finite range, so branching need not end; state bounds "
                "for it",
                program_.variable_name(i));
        }
        if (run_.stopped() || run_.stop_cause() != Cause::inconclusive) return run_.stop_reason();
        if (may_branch_) return "some faces could be neither closed nor divided";
        return root_ ? "the relaxation leaves a gap, which branching can close"
                     : "the relaxation gives no finite bound; branching may find one";
    }

    const Program& program_;
    const SearchRequest& request_;
    bool may_branch_;
    Proof& proof_;
    const Run& run_;
    Incumbent incumbent_;
    HypermetricCuts hypermetric_;
    std::optional<Case> root_;
    std::optional<SavedSearch> saved_;
    std::optional<PointSearch> points_;
    std::unique_ptr<LinearRelaxation> linear_;
    std::optional<int> open_integer_;  // The first without a finite range.
    int most_rows_ = INT_MAX;
    bool is_over_ = false;
    bool was_cut_short_ = false;
    SearchOutcome outcome_;
};

}  // namespace

SearchOutcome bound_at_root(const Program& program, const SearchRequest& request, Proof& proof,
                            const Run& run) {
    return ProgramSearch(program, request, false, proof, run).finish();
}

SearchOutcome branch_and_bound(const Program& program, const SearchRequest& request, Proof& proof,
                               const Run& run) {
    return ProgramSearch(program, request, true, proof, run).finish();
}

}  // namespace copocert::bounding
