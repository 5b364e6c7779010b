#include "bound/choose_engine.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <new>

#include "bound/budgets.hpp"
#include "bound/hierarchy/program_root.hpp"
#include "bound/linear/active_set.hpp"
#include "bound/linear/convex_program.hpp"
#include "bound/near_feasibility.hpp"
#include "bound/points/point_search.hpp"
#include "bound/points/unbounded.hpp"
#include "bound/quick_sides.hpp"
#include "bound/simplex/simplex_bounds.hpp"
#include "bound/tree/branch_and_bound.hpp"
#include "bound/tree/solve_node.hpp"
#include "proof/subjects.hpp"

namespace copocert::bounding {
namespace {

constexpr const char* weaker_bound = "the bound may be weaker than asked for: ";

class ProgramEncloser {
public:
    ProgramEncloser(const Problem& problem, const BoundOptions& options, const Run& run,
                    PhaseTimes& times)
        : problem_(problem),
          options_(options),
          run_(run),
          times_(times),
          program_(translate(problem, run.raise_limits())),
          is_graph_(std::holds_alternative<StableSet>(problem) ||
                    std::holds_alternative<Clique>(problem)),
          is_on_simplex_(is_graph_ || std::holds_alternative<StandardQp>(problem)),
          checkpoint_(run, proof_, [this] { return question(); }) {}

    Result finish(const RootEngine& given_root) {
        try {
            prove_sides(given_root);
        } catch (const std::bad_alloc&) {
            // What was proved before still stands. The refusal makes memory the cause of the stop.
            run_.has_memory_for(HUGE_VAL);
            if (options_.solve) shortfall_ = run_.stop_reason();
        }
        if (checkpoint_.is_piece()) return unknown("this is one piece of a shared search");
        if (met_a_limit() && !is_settled()) add_quick_sides();
        return conclude();
    }

private:
    ProgramEvidence& evidence() { return root_.evidence; }

    void prove_sides(const RootEngine& given_root) {
        // The tree saves all that was proved before its first node.
        const bool resumes = options_.solve && checkpoint_.resumed() && !is_on_simplex_;
        if (!resumes) prove_root(given_root);
        if (!resumes && !evidence().root && !is_settled()) seek_ray(options_.solve);
        if (is_settled()) return;
        if (options_.solve) {
            search(true);
            if (checkpoint_.is_piece() || is_settled()) return;
            if (!evidence().root && has_skipped_rays_) seek_ray(false);
            if (!given_root && options_.relaxation.kind == Relaxation::Kind::dnn)
                match_the_plain_bound();
        } else if (!evidence().point) {
            settle_feasibility();
        }
    }

    void prove_root(const RootEngine& given_root) {
        if (given_root) {
            root_ = given_root(program_, proof_);
            return;
        }
        const bool is_dnn = options_.relaxation.kind == Relaxation::Kind::dnn;
        if (is_dnn && !is_on_simplex_)
            if (std::optional<SearchOutcome> convex = solve_if_convex(program_, proof_, run_))
                root_ = std::move(*convex);
        if (!is_settled() && is_dnn && suits_a_first_try_by_the_tree()) {
            search(false);
            if (!is_settled()) root_.rounds.clear();
        }
        if (is_settled()) return;
        if (suits_interior_point(options_.solve)) {
            relax(options_);
            if (is_dnn && !options_.solve && !is_on_simplex_) finish_exactly();
        } else if (!options_.solve) {
            search(false);
        }
    }

    void relax(const BoundOptions& options) {
        auto root =
            (is_graph_ ? relax_stable_set : relax_program)(program_, options, proof_, run_, times_);
        if (root_.rounds.empty()) root_.rounds = std::move(root.rounds);
        if (!options_.solve || nodes_ == 0) root_.notes = std::move(root.notes);
        keep_stronger(evidence().root, std::move(root.evidence.root));
        keep_better(evidence().point, std::move(root.evidence.point), program_);
    }

    /// The tree's exact finish, for a bound that another engine has brought within the gap.
    void finish_exactly() {
        Incumbent incumbent(program_, options_.gap, run_);
        incumbent.offer(evidence().point);
        if (!incumbent.is_within_gap(evidence().root) || incumbent.closes(evidence().root)) return;
        const SearchRequest request{
            .rounds = options_.rounds, .gap = options_.gap, .known = evidence()};
        evidence() = bound_at_root(program_, request, proof_, run_).evidence;
    }

    /// Asking to solve must never prove less. The interior-point method has exact steps of its own,
    /// so it gets its turn wherever a call without `solve` would have given it one.
    void match_the_plain_bound() {
        if (is_settled() || met_a_limit() || is_on_simplex_ || !suits_interior_point(false)) return;
        BoundOptions plain = options_;
        plain.solve = false;
        relax(plain);
        if (is_settled()) shortfall_.reset();
    }

    /// A subtree that was closed for one gap cannot be opened again for a smaller one.
    std::string question() const {
        return fmt::format("bound to the gap {} on {}", options_.gap.value_or(-1),
                           subject_text(problem_, run_.raise_limits()).text());
    }

    bool suits_interior_point(bool before_branching) const {
        if (options_.relaxation.kind != Relaxation::Kind::dnn) return true;
        if (before_branching && is_on_simplex_) return false;
        const double n =
            program_.dimension() - static_cast<double>(program_.cone.equations().size());
        const auto rows = static_cast<double>(program_.cone.inequalities().size());
        const double equations =
            n * (n + 1) / 2 - (is_graph_ ? static_cast<double>(program_.pairs.size()) : 0);
        if (is_graph_ ? n > few_vertices : rows > few_rows) return false;
        if (before_branching) return equations <= few_equations_before_branching;
        const bool cuts_asked = is_on_simplex_ && options_.rounds.value_or(0) > 0;
        return equations <= (cuts_asked ? few_equations_for_asked_cuts : few_equations);
    }

    /// A small box QP nearly always has a tight relaxation. The tree's root then proves the optimum
    /// in a fraction of the interior-point method's time.
    bool suits_a_first_try_by_the_tree() const {
        return std::holds_alternative<BoxQp>(problem_) && !options_.solve && !options_.rounds &&
               suits_interior_point(false) && !suits_interior_point(true);
    }

    bool met_a_limit() const { return run_.stop_cause() != Cause::inconclusive; }

    bool is_settled() {
        const auto& [root, point, ray] = evidence();
        if (ray || (root && !root->bound)) return true;
        return root && point &&
               program_.round_inward(*root->bound) == value_at(program_.objective, *point);
    }

    void search(bool solve) {
        const SearchRequest request{
            .rounds = options_.rounds,
            .gap = options_.gap,
            .known = evidence(),
            .accuracy = options_.accuracy,
            .checkpoint = solve && checkpoint_.is_kept() ? &checkpoint_ : nullptr};
        SearchOutcome outcome;
        if (is_on_simplex_ && (solve || options_.rounds.value_or(0) == 0)) {
            outcome = (is_graph_ ? bound_stable_set : bound_standard_qp)(program_, solve, request,
                                                                         proof_, run_);
        } else {
            outcome = (solve ? branch_and_bound : bound_at_root)(program_, request, proof_, run_);
        }
        evidence() = std::move(outcome.evidence);
        if (root_.rounds.empty()) root_.rounds = std::move(outcome.rounds);
        nodes_ = outcome.nodes;
        root_.notes = std::move(outcome.notes);
        if (solve && !outcome.gap_reached) shortfall_ = std::move(outcome.shortfall);
    }

    /// Before branching, which finds rays too, it is enough that doubles see no room for one.
    void seek_ray(bool before_branching) {
        const auto* qp = std::get_if<QuadraticProgram>(&problem_);
        if (qp == nullptr || program_.has_all_bounds() || met_a_limit()) return;
        has_skipped_rays_ = before_branching && seems_bounded(program_, run_);
        if (has_skipped_rays_) return;
        if (auto found = find_unbounded_ray(*qp, program_, run_)) {
            root_ = {std::move(*found)};
            shortfall_.reset();
        }
    }

    /// Without an objective, branching ends at the first feasible point, or with a proof that there
    /// is none, which holds for any objective.
    void settle_feasibility() {
        const auto choices = std::ranges::count(program_.binary, true) +
                             std::ranges::count(program_.integer, true) +
                             std::ssize(program_.pairs);
        if (choices > most_choices_unasked || met_a_limit()) return;
        Program constraints = program_;
        constraints.objective = RationalMatrix(program_.dimension(), program_.dimension());
        constraints.granularity = 0;
        const Run brief = run_.with_budget(work_unasked_branching);
        ProgramEvidence found = branch_and_bound(constraints, {}, proof_, brief).evidence;
        if (found.root && !found.root->bound) {
            root_ = {std::move(found)};
        } else {
            evidence().point = std::move(found.point);
        }
    }

    void add_quick_sides() {
        try {
            if (!is_graph_ || !evidence().point)
                keep_better(evidence().point, quick_point(program_), program_);
            if (!evidence().root) evidence().root = quick_bound(program_, proof_, run_);
        } catch (const std::bad_alloc&) {
            run_.has_memory_for(HUGE_VAL);
        }
        const auto is_warning = [](const std::string& note) {
            return note.starts_with(weaker_bound);
        };
        if (!options_.solve && evidence().root && !is_settled() &&
            std::ranges::none_of(root_.notes, is_warning))
            root_.notes.push_back(weaker_bound + run_.stop_reason());
    }

    Result conclude() {
        const PhaseTimer timer(times_.concluding, run_);
        Result result = conclude_program(problem_, program_, evidence(), proof_, run_);
        result.rounds = std::move(root_.rounds);
        result.notes.insert(result.notes.end(), root_.notes.begin(), root_.notes.end());
        result.nodes = nodes_;
        if (!shortfall_ && !evidence().root && met_a_limit()) shortfall_ = run_.stop_reason();
        if (shortfall_ &&
            (result.verdict == Verdict::bounded || !(evidence().root || evidence().point))) {
            result.verdict = Verdict::unknown;
            result.reason = std::move(*shortfall_);
        }
        if (const auto* qp = std::get_if<QuadraticProgram>(&problem_);
            qp != nullptr && result.verdict == Verdict::infeasible)
            if (auto note = near_feasibility_note(*qp, run_))
                result.notes.push_back(std::move(*note));
        return result;
    }

    const Problem& problem_;
    const BoundOptions& options_;
    const Run& run_;
    PhaseTimes& times_;
    Program program_;
    bool is_graph_;
    bool is_on_simplex_;
    Proof proof_;
    Checkpoint checkpoint_;
    SearchOutcome root_;
    bool has_skipped_rays_ = false;
    std::int64_t nodes_ = 0;
    std::optional<std::string> shortfall_;
};

}  // namespace

Result enclose_program(const Problem& problem, const BoundOptions& options, const Run& run,
                       PhaseTimes& times, const RootEngine& given_root) {
    return ProgramEncloser(problem, options, run, times).finish(given_root);
}

}  // namespace copocert::bounding
