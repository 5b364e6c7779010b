#pragma once
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "bound/linear/linear_relaxation.hpp"
#include "bound/outcome.hpp"
#include "bound/points/incumbent.hpp"
#include "bound/points/point_search.hpp"
#include "bound/tree/branching_rule.hpp"
#include "bound/tree/dnn_solver.hpp"
#include "bound/tree/node_cuts.hpp"

namespace copocert::bounding {

/// What all nodes of one search share.
struct SearchContext {
    const Program& program;
    const SearchRequest& request;
    bool may_branch;
    Incumbent& incumbent;
    const PointSearch* points;       ///< Null only if no node is left to solve.
    const LinearRelaxation* linear;  ///< If there is one, nodes use it for as long as it serves.
    const HypermetricCuts& hypermetric;
    Proof& proof;
    const Run& run;
    int most_rows;  ///< A face with more is not divided.
};

/// What a node inherits from its parent, or from its own earlier work. One of the two at most.
struct NodeStart {
    std::shared_ptr<const WarmStart> semidefinite{};
    std::shared_ptr<const LinearStart> linear{};
};

struct NodeTask {
    const Face& face;
    NodeStart start;
    bool is_root;  ///< No face above it was solved.
    std::uint64_t seed;
    bool is_finishing;  ///< Its bound is within the gap already.
    /// Called between batches, so that a checkpoint need not wait for the end of a long node.
    std::function<void(WarmStart)> on_batch;
};

struct NodeOutcome {
    std::optional<Case> bound{};
    std::optional<Branching> branching{};  ///< Unless it is closed, or nothing more can be done.
    std::optional<int> promising_child{};  ///< To be searched next.
    NodeStart start{};
    std::vector<Round> rounds{};
    bool is_forced = false;     ///< Settled or divided at sight, which does not count as a node.
    bool is_cut_short = false;  ///< By a limit. The node can go on from `start`.
};

/// Bounds a face that is neither evidently empty nor open to a forced branching. In order:
///  1. the rows alone, which may contradict each other;
///  2. the exact minimum, if the objective is convex on the face;
///  3. the doubly nonnegative relaxation with rounds of cuts, and points rounded from it;
///  4. the same by an interior-point method, if the first is too rough (tree/precise_solver);
///  5. if that is within the gap, the exact finish at the best point (tree/optimal_point);
///  6. where doubles prove too little, a convex Lagrangian or the complete search;
///  7. a branching (tree/choose_branching).
NodeOutcome solve_node(const SearchContext& context, const NodeTask& task, Chart chart);

/// Bounds a face by context.linear, and chooses a branching by trying several. It gives none, and
/// leaves the face open, where it can do no more.
NodeOutcome solve_linear_node(const SearchContext& context, const NodeTask& task);

/// Replaces `best` if the candidate proves more.
void keep_stronger(std::optional<Case>& best, std::optional<Case> candidate);

/// A value of Program::objective as the user counts it, for display.
double displayed(const Program& program, const Rational& value);
void report_progress(const SearchContext& context, const std::optional<Rational>& bound,
                     std::int64_t nodes);

}  // namespace copocert::bounding
