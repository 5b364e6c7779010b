#include "bound/simplex/counting_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bound/simplex/budgets.hpp"
#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "graph/budgets.hpp"
#include "graph/vertex_order.hpp"

namespace copocert::bounding {
namespace {

int whole_part(const Rational& x, int most) {
    return static_cast<int>(to_int64(floor(std::clamp<Rational>(x, 0, most))).value_or(most));
}

}  // namespace

CountingSearch::CountingSearch(SetEnclosure& enclosure, const std::vector<Indices>& cliques,
                               Face whole, Proof& proof, const Run& run)
    : enclosure_(enclosure),
      whole_(std::move(whole)),
      proof_(proof),
      run_(run),
      ordered_(enclosure.kept().graph,
               order_by_cliques(cliques, degeneracy_order(enclosure.kept().graph))),
      tree_(ordered_, static_cast<int>(cliques.size())) {
    enclosure_.offer_bound(tree_.prove(whole_, proof_));
}

int CountingSearch::target() const {
    return whole_part(enclosure_.target(), ordered_.graph.order());
}

Work CountingSearch::plan() {
    const BitGraph& graph = enclosure_.kept().graph;
    OrderedGraph other(graph, degeneracy_order(graph));
    estimate_ = estimate_search(other, target(), graph_budgets::endless, run_);
    const Work to_beat = estimate_ / simplex_budgets::clear_advantage;
    if (const Work by_cliques = estimate_search(ordered_, target(), to_beat, run_);
        by_cliques < to_beat) {
        estimate_ = by_cliques;
    } else {
        ordered_ = std::move(other);
    }
    tree_.restart(target());
    return estimate_;
}

void CountingSearch::resume(SearchState& state, SavedReader in) {
    const int n = ordered_.graph.order();
    const int size = in.index(n + 1);
    spent_ = Work::microseconds(in.real());
    estimate_ = Work::microseconds(in.real());
    relaxation_due_ = Work::microseconds(in.real());
    Indices order = in.integers();
    Indices sorted = order;
    std::ranges::sort(sorted);
    require_undamaged(sorted == all_indices(n) && size >= 1 && spent_ >= Work() &&
                      estimate_ >= Work());
    ordered_ = OrderedGraph(enclosure_.kept().graph, std::move(order));
    tree_.resume(size, state);
}

void CountingSearch::save(Checkpoint& checkpoint) {
    SearchState state = enclosure_.saved();
    Saved& data = state.nodes[{}].data;
    data.integer(tree_.size()).real(spent_.in_microseconds()).real(estimate_.in_microseconds());
    data.real(relaxation_due_.in_microseconds()).integers(ordered_.order);
    if (enclosure_.is_closed() && !checkpoint.is_piece()) return checkpoint.save(std::move(state));
    tree_.save(std::move(state), checkpoint);
}

/// The file keeps the finished tree and not its proof, which would say all that again.
bool CountingSearch::prove_if_searched(Checkpoint* checkpoint) {
    if (enclosure_.is_closed() || tree_.has_open_pieces() || !tree_.larger_set().empty())
        return false;
    if (checkpoint != nullptr) save(*checkpoint);
    enclosure_.offer_bound(tree_.prove(whole_, proof_));
    return true;
}

void CountingSearch::search(Work most, Checkpoint* checkpoint) {
    using namespace simplex_budgets;
    if (checkpoint != nullptr && checkpoint->is_piece()) return search_piece(*checkpoint);
    const Work relaxing = usual_steps * relaxation_step(ordered_.graph.order());
    while (!enclosure_.is_closed()) {
        if (!run_.stopped()) follow_best_set();
        if (prove_if_searched(checkpoint)) return;
        if (run_.stopped() || spent_ >= most) break;
        const Work rest = std::max(estimate_ - spent_, spent_);
        if (!enclosure_.was_relaxed() && rest > relaxing &&
            spent_ >= std::max(relaxation_due_, search_before_relaxing * relaxing)) {
            // The relaxation cannot be resumed. Should it be cut short, the tree has the next turn.
            relaxation_due_ = 2 * spent_ + relaxing;
            if (checkpoint != nullptr) save(*checkpoint);
            enclosure_.relax(true);
            if (checkpoint != nullptr) save(*checkpoint);
        } else {
            // Slices end at powers of two, so that a resumed search does not begin a longer one.
            const double doublings = std::floor(std::log2(std::max(0.5, spent_ / first_slice)));
            search_slice(std::exp2(doublings + 1) * first_slice - spent_, checkpoint);
        }
    }
    if (checkpoint != nullptr) save(*checkpoint);
}

/// A larger set voids all pieces. They stay open, and the next search of the whole starts again.
void CountingSearch::search_piece(Checkpoint& checkpoint) {
    if (target() <= tree_.size()) {
        tree_.search(graph_budgets::endless, run_, [&] { return checkpoint.is_slice_over(); });
        enclosure_.offer_set(tree_.larger_set());
        enclosure_.count_nodes(tree_.take_node_count());
    }
    save(checkpoint);
}

void CountingSearch::search_slice(Work slice, Checkpoint* checkpoint) {
    using namespace simplex_budgets;
    const auto is_due = [&] { return checkpoint != nullptr && checkpoint->is_due(); };
    const Work side =
        std::clamp(side_share_of_estimate * estimate_, side_share_of_slice * slice, slice);
    const Run alone = run_.on_one_thread();
    bool improved = false;
    bool is_over = false;
    const Work end = spent_ + slice;
    // Threads would cost the first slice more than they save.
    const Run& crew = spent_ < first_slice ? alone : run_;
    while (spent_ < end && !is_over && !run_.stopped()) {
        spent_ += tree_.search(std::min(end - spent_, longest_silence), crew, is_due);
        enclosure_.count_nodes(tree_.take_node_count());
        enclosure_.offer_set(tree_.larger_set());
        improved = !tree_.larger_set().empty();
        is_over = improved || !tree_.has_open_pieces();
        run_.report(enclosure_.progress());
        if (checkpoint != nullptr && is_due()) save(*checkpoint);
    }
    // Only a damaged checkpoint leads to a set that is no larger.
    require_undamaged(!improved || target() > tree_.size());
    if (is_over || run_.stopped()) return;
    enclosure_.search_locally(side, run_);
    if (spent_ > worth_weaker_bounds && std::max(estimate_, spent_) > 10 * worth_weaker_bounds)
        prove_weaker_bound(side);
}

void CountingSearch::follow_best_set() {
    if (target() <= tree_.size()) return;
    tree_.restart(target());
    estimate_ = spent_ + estimate_search(ordered_, target(), graph_budgets::endless, run_);
}

/// Bisects on estimates, since the trees grow about geometrically as the bound falls.
void CountingSearch::prove_weaker_bound(Work work) {
    const int n = ordered_.graph.order();
    const int proved = whole_part(enclosure_.proved().value_or(n), n);
    int too_hard = target();
    int size = proved;
    while (size - too_hard > 1) {
        const int middle = size == proved ? size - 1 : (size + too_hard) / 2;
        (estimate_search(ordered_, middle, work, run_) < work ? size : too_hard) = middle;
    }
    if (size == proved) return;
    CoverTree weaker(ordered_, size);
    weaker.search(2 * work, run_);
    enclosure_.offer_set(weaker.larger_set());
    if (weaker.larger_set().empty() && !weaker.has_open_pieces())
        enclosure_.offer_bound(weaker.prove(whole_, proof_));
}

}  // namespace copocert::bounding
