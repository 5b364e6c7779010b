#pragma once
#include <algorithm>

#include "runtime/work.hpp"

/// The budgets of the engines for stable sets, cliques and standard QPs.
namespace copocert::bounding::simplex_budgets {

/// An iteration of the doubly nonnegative relaxation, which is mostly an eigendecomposition.
constexpr Work relaxation_step(double n) { return Work::operations(0.2 * n * n * (n + 300)); }
/// The matrices of doubles and of fractions that the relaxation and its proof hold at once.
constexpr double relaxation_bytes(double n) { return 300 * n * n; }
/// With fewer iterations than these, the relaxation gives less than a cover by cliques.
inline constexpr double fewest_useful_steps = 10;
/// The relative accuracy that nobody asked for. The last digits cost the most iterations.
constexpr double usual_accuracy(int n) { return n <= 300 ? 3e-6 : n <= 600 ? 5e-5 : 5e-4; }
/// The most iterations without an accuracy that was asked for, and with one.
constexpr int most_steps(double n) {
    return static_cast<int>(std::clamp(2e9 / n / n / n, 600.0, 2000.0));
}
inline constexpr int most_steps_before_search = 600;
inline constexpr int most_steps_when_asked = 50000;
/// A bound that cannot close the gap before a search need only be this accurate.
inline constexpr double accuracy_before_search = 1e-2;
/// Before a search, the relaxation mostly closes the gap or gives up within these.
inline constexpr double usual_steps = 100;

/// The first local search for a stable set. A poor set makes the first tree far too large.
constexpr Work first_tabu(double n) {
    return std::min(Work::operations(60 * n * n), Work::seconds(0.2));
}
/// The local search when there is no branching, or when nodes are as dear as those with weights.
constexpr Work longer_tabu(double n) { return std::min(20 * relaxation_step(n), Work::seconds(3)); }
/// It goes on for this multiple if a short search with weights has failed.
inline constexpr double tabu_before_long_search = 3;
/// At the root, under a time limit, it leaves the rest to the relaxation.
inline constexpr double tabu_share_of_time = 0.25;

/// Estimates are rough, so the order by cliques must promise to be this many times faster.
inline constexpr double clear_advantage = 2;
/// The colouring search runs in slices that double from this, with other attempts in between.
inline constexpr Work first_slice = Work::microseconds(2000);
/// It reports its progress at least this often. Each report pauses all threads.
inline constexpr Work longest_silence = Work::seconds(0.5);
/// After each slice, the local search and the proofs of weaker bounds each get this share of it,
/// or of the whole search's estimate if that is more. They pay only if the search is stopped, or
/// if the best set is not optimal.
inline constexpr double side_share_of_slice = 1.0 / 32;
inline constexpr double side_share_of_estimate = 1.0 / 256;
/// Weaker bounds are proved only once the search has taken this long, and may take ten times it.
inline constexpr Work worth_weaker_bounds = Work::seconds(0.1);
/// The relaxation waits until the search has had this share of its cost, since estimates err.
inline constexpr double search_before_relaxing = 0.125;

/// Components that need branching are searched apart if the search of the whole takes more.
inline constexpr Work whole_before_components = Work::seconds(0.02);
/// Nodes of the search with weights before the relaxation: they settle most small graphs.
constexpr int nodes_before_relaxing(int n) { return 1000 + 20 * n; }

/// The local search on a standard QP's simplex: about a hundred iterations of the relaxation.
constexpr Work simplex_search(double n) {
    return std::min(Work::operations(20 * (n + 20) * (n + 20) * (n + 20)), Work::seconds(3));
}
/// The value at a point has the common denominator of all entries on its support. With more bits
/// than this, finding and checking it takes many seconds, so a limited run keeps a smaller support.
inline constexpr int longest_denominator = 1 << 18;
/// The least entry of a standard QP is rounded down if it has more bits than this.
inline constexpr int longest_floor = 1000;

}  // namespace copocert::bounding::simplex_budgets
