#pragma once
#include <algorithm>
#include <array>
#include <cstddef>

#include "exact/linear_algebra.hpp"
#include "numeric/splitting/douglas_rachford.hpp"
#include "runtime/work.hpp"

/// The budgets and thresholds of branch and bound. They decide speed, and never soundness. Values
/// of the objective and of the variables are in a node's own scale, where the data are about 1.
namespace copocert::bounding {

// The search as a whole.

/// The relative gap for an objective that is not granular. A smaller one is beyond most relaxations
/// in doubles.
constexpr double default_gap = 1e-6;
/// What all faces within the gap may spend together on reaching the best value exactly.
inline Work exact_finish_work(int order) {
    return Work::seconds(0.5) + 1000 * numeric::splitting_work(order);
}
/// The trial of the linear relaxation: about one semidefinite root, which is the most it can waste.
inline Work linear_trial_work(int order) {
    return std::clamp(3000 * numeric::splitting_work(order), Work::seconds(1), Work::seconds(3));
}
/// A trial that was killed at its very end must still get to prove what it had reached.
constexpr Work least_trial_work = Work::seconds(0.1);
/// A trial that closes this share of its root's gap needs no comparison with that root.
constexpr double convincing_share = 0.8;
/// An integer without a finite range can be branched on for ever. So that search gets this much
/// unless the caller sets a time limit, and this many rows added to any face.
constexpr Work endless_search_work = Work::seconds(5);
constexpr int endless_search_depth = 400;
/// Past these, open nodes are taken depth first: more nodes, but no more memory.
constexpr std::size_t open_node_limit = 1000;
constexpr double open_node_bytes = 5e7;
/// Under a time limit, implied bounds leave the rest of it for a point and a bound.
constexpr double implied_bounds_share = 0.4;
/// Scaling the objective exactly, for each of its entries.
constexpr Work scaling_work_per_entry = Work::microseconds(0.1);
constexpr double scaling_bytes_per_entry = 50;
/// The exact set-up of a node with this many free coordinates and rows.
constexpr Work node_setup_work(double dimension, double rows) {
    return Work::microseconds(100 + dimension * rows);
}

// Linear nodes.

/// Branchings whose children are solved before one is chosen. More make the tree smaller, and each
/// node slower. Among secants, the one furthest below its curve did better than any such trial.
constexpr std::size_t strong_branching_candidates = 6;
/// A child that gains nothing counts as gaining this share of the gap, so that the other decides.
constexpr double least_gain_share = 1e-4;
/// The search for points at the root. The solutions of the nodes give more.
constexpr Work linear_root_search_work = Work::seconds(0.03);
/// One node in this many rounds its solution and descends from there.
constexpr unsigned nodes_per_descent = 8;
/// Differences that the simplex method in doubles resolves, in a value and in an integer.
constexpr double linear_resolution = 1e-9;
constexpr double integrality_tolerance = 1e-6;
/// A range is cut this far from the solution towards its middle, on a grid of this many bits.
constexpr double pull_to_middle = 0.25;
constexpr int cut_point_bits = 5;
/// The proof around a local minimum is tried once the gap is this share of the root's.
constexpr double local_case_share = 0.03;
/// Writing and checking a linear leaf.
constexpr Work linear_leaf_work(double dimension) {
    return Work::microseconds(50 + 3 * dimension + 0.03 * dimension * dimension);
}

// The semidefinite solver.

/// Axes start at the lower bounds, and not in the middle, once the objective's slopes in the middle
/// reach this share of what they would be if every product were a penalty.
constexpr double penalty_share = 0.6;
/// Iterations between two updates of the bound and the products, which cost a few iterations.
constexpr int first_batch_length = 10;
constexpr int batch_length = 25;
/// The splitting method's step. It adapts, so these matter for the first batches only.
constexpr double first_step = 4;
constexpr double largest_inherited_step = 64;
/// Powers of 2 by which a parent's multipliers may be rescaled.
constexpr int largest_rescaling = 20;
/// The ball's multiplier is sought between these powers of 2, with one factorisation for each step.
constexpr std::array<double, 2> shift_exponents{-45, 15};
constexpr int shift_bisections = 10;
/// Nothing can mend a dual matrix along an unbounded variable, so the solver is given this share
/// less of the curvature there. More would weaken the bound.
constexpr double unbounded_margin = 1e-7;
/// Batches without a multiplier before a constraint is dropped. Products are cheap, and come back.
constexpr int cut_patience = 2;
constexpr int product_patience = 8;
constexpr double least_product_violation = 1e-11;
constexpr double negligible_weight = 1e-14;
/// Costs, for the budgets and the limits.
constexpr Work constraint_sweep_work = Work::microseconds(0.05);
constexpr Work constraint_setup_work = Work::microseconds(2);
constexpr double bytes_per_constraint = 500;
constexpr double bytes_per_moment = 400;
inline Work leaf_work(int order) {
    return 2 * gram_work(order) + Work::microseconds(1.0 * order * order);
}

// The interior-point method.

/// A step costs the sixth power of the order, and its matrix the fourth.
constexpr int largest_precise_order = 72;
constexpr int most_precise_steps = 50;
/// It takes over once the splitting method has spent as much as these steps would, and is within
/// this distance of the goal, and within this multiple of its own error.
constexpr double steps_before_precision = 2;
constexpr double gap_for_precision = 0.1;
constexpr double errors_for_precision = 4;
/// Its starting point is pushed at least this far inside, in value. Nearer ones take short steps.
constexpr double first_precise_gap = 0.1;
/// Cuts for each entry of the matrix. These add a quarter to a step.
constexpr double precise_cuts_per_entry = 0.25;
/// The exact finish is first tried this near the best point's value, and again after each such
/// fall.
constexpr double first_central_attempt = 1e-5;
constexpr double central_attempt_fall = 20;

// Semidefinite nodes.

/// Relative differences in value that the solver resolves.
constexpr double solver_resolution = 1e-9;
/// Free coordinates up to which exact methods come first, or are tried at all.
constexpr int convex_first_dimension = 40;
constexpr int convexified_dimension = 80;
constexpr int complete_search_dimension = 7;
/// A node may spend this much on cubes of its order, within these numbers of iterations.
constexpr double node_operations = 2e10;
constexpr double fewest_iterations = 1000;
constexpr double most_root_iterations = 20000;
constexpr double most_node_iterations = 3000;
/// An accuracy that the caller asks for multiplies that limit.
constexpr int patience_for_accuracy = 20;
/// Iterations without any finite bound before the exact methods take over.
constexpr int iterations_without_bound = 500;
/// A bound that has stood still this long, plus half the time before, has converged.
constexpr int standstill_iterations = 300;

/// How far the solver goes before the next step: until its error is this share of the gap.
struct Convergence {
    double share;
    int most_iterations;
    bool twice_in_a_row;
};
constexpr Convergence before_cuts{0.3, 50, false};
constexpr Convergence before_counted_cuts{0.01, 1000, true};
/// The last stage has no limit of its own: before branching, for a bound, and for asked rounds.
constexpr double share_before_branching = 0.2;
constexpr double share_for_a_bound = 0.01;
constexpr double share_for_counted_rounds = 1e-5;

/// Rounds of cuts end when so many have closed less than this share of the gap: sooner if the
/// solver is accurate, and sooner if branching can take over.
constexpr std::size_t flat_rounds = 8;
constexpr std::size_t flat_accurate_rounds = 3;
constexpr double worthwhile_before_branching = 0.2;
constexpr double worthwhile_for_a_bound = 0.05;
/// Cuts in a round. More need fewer rounds, but slow each iteration.
constexpr int triangles_per_variable = 10;
constexpr int hypermetrics_per_variable = 5;
constexpr int general_cuts = 20;
/// The costlier cuts wait until triangles are scarce, or until these rounds.
constexpr int first_hypermetric_round = 3;
constexpr int first_general_round = 6;
/// The general separation costs as much as a small node, so a tree uses it this often only,
/// and not at all on a box, where it adds next to nothing to the triangles.
constexpr int general_rounds_in_a_tree = 4;

/// Searches for points, in iterations of the solver: first, after each round, and last.
constexpr double first_search_effort = 15;
constexpr double round_search_effort = 3;
constexpr double last_search_effort = 20;
constexpr Work most_search_work = Work::seconds(3);

/// Rounding gives up more of the bound after each failure, and tries thinner margins within each.
constexpr int rounding_attempts = 4;
constexpr double slack_growth = 30;
inline constexpr std::array margin_shares{1.0, 1.0 / 256};

/// The exact finish lowers the objective around the best point by each of these in turn. A wide
/// margin needs few iterations, but fails if another point is nearly as good.
inline constexpr std::array finishing_margins{0x1p-8, 0x1p-13, 0x1p-18};

// Branching in semidefinite nodes.

/// Moments nearer than this to those of one whole value are not branched on for that reason.
constexpr double least_fractionality = 1e-3;
constexpr double least_pair_violation = 1e-4;
/// Floors that let the objective, or the fractionality, decide where the other says nothing.
constexpr double least_spread = 1e-5;
constexpr double least_influence = 1e-3;
/// A covariance above this comes from a solver that has not converged.
constexpr double wild_spread = 4;
/// Each child gets at least this share of a range, so that ranges shrink.
constexpr double least_child_share = 0.125;
/// Splits for each free coordinate before finite rules take over: if only those can close the
/// face, and otherwise.
constexpr int splits_before_needed_rules = 4;
constexpr int splits_before_finite_rules = 20;

}  // namespace copocert::bounding
