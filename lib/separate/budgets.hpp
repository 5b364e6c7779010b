#pragma once
#include <algorithm>
#include <array>

#include "runtime/work.hpp"

/// What the separators may spend, and the thresholds at which they change their course.
namespace copocert::separation {

// Scans.

/// The scan for Horn cuts when no time limit is set. More completes it on larger matrices.
inline constexpr Work scan_work = Work::seconds(25);
/// The same within one of our own cut loops, which scans in every round.
inline constexpr Work scan_work_in_loops = Work::seconds(1);
/// The share of the remaining time that a scan may take. The rest turns its finds into cuts.
inline constexpr double scan_share_of_time = 0.6;
/// What testing one cycle in the vector screen costs, and what finding its weights does.
inline constexpr Work screened_cycle_work = Work::operations(0.5);
inline constexpr Work weighed_cycle_work = Work::microseconds(0.5);
/// Cycles with a Horn value below this go on to an SDP. Matrices that only Hildebrand's extreme
/// forms separate stay below it; more solves more SDPs in vain.
inline constexpr double near_miss = 0.12;
/// How many of a box's variables the screens take. Their work is cubic and quartic in these.
inline constexpr int most_variables_in_triples = 600;
inline constexpr int most_variables_in_quadruples = 200;
inline constexpr int most_variables_in_quadruples_in_loops = 50;

/// How many candidates a screen keeps for a round, given that some fail and some are alike. More
/// fills rounds more surely, and slows the screen.
inline int candidates_for(int max_cuts) {
    const int cuts = std::min(max_cuts, 10'000'000);
    return 64 + cuts + std::min(2 * cuts, 2000 + cuts / 2);
}

// SDPs.

/// A list of SDPs is given up after this many in a row without a cut.
inline constexpr int most_failures = 256;
inline constexpr int most_failures_in_loops = 40;
/// Once cheaper cuts fill the round, SDPs add at most this many deeper ones. Each costs as much as
/// some thirty Horn cuts.
inline constexpr int most_improving_cuts = 256;
/// What one SDP and its rounding are counted as.
inline constexpr Work sdp_job_work = Work::microseconds(500);
/// How many SDPs are solved again in MPFR, and to how many bits. More cuts nearer the boundary.
inline constexpr int most_refined_jobs = 6;
inline constexpr int most_refined_bits = 2048;
/// Correlations below these count as zeros, one after the other.
inline constexpr std::array zero_tolerances{0.0, 1e-4, 0.05};
/// How many cycles, and how many single rows, sparse structures are grown from.
inline constexpr int most_seeds = 150;
/// The largest cones that Algorithm 1 takes whole. Its SDP grows with the cube of the order.
inline constexpr int most_orthant_rows_at_once = 12;
inline constexpr int most_box_variables_at_once = 7;
inline constexpr int most_general_rows_at_once = 16;
inline constexpr int most_general_dimension_at_once = 12;
/// The largest SDP of a sparse structure: its blocks, entries of V, and nonnegative unknowns.
inline constexpr int most_supports = 400;
inline constexpr int most_entries = 700;
inline constexpr int most_nonnegative_parts = 2300;

// Rounds.

/// Of two cuts with a greater cosine, only the deeper is kept. Less gives more varied rounds.
inline constexpr double parallel_cosine = 0.995;
/// Up to this size of a round all pairs of cuts are compared, which takes quadratic time.
inline constexpr int largest_fully_compared_round = 256;
/// In a larger round a cut is compared with at most this many, which lie mainly on the same rows.
inline constexpr int most_compared_cuts = 32;
/// What the exact check of one small cut is counted as.
inline constexpr Work cut_check_work = Work::microseconds(5);
/// The exact elimination that finds an eigenvalue too near 0 for doubles.
inline constexpr Work exact_square_work = Work::seconds(3);

// Noise.

/// A matrix that misses a simple constraint by less than this share of its largest diagonal entry
/// is taken for a solver's answer, with errors of about that size. More covers rougher solves.
inline constexpr double largest_noise = 1e-3;
/// The errors that show are multiplied by this. More takes more real cuts for noise.
inline constexpr double noise_margin = 4;
/// No solver in doubles resolves a cut that is shallower than this, even if no error shows.
inline constexpr double least_real_depth = 1e-7;
/// In our own loops, an elementary cut shallower than this is taken for the solver's error.
inline constexpr double least_elementary_depth_in_loops = 1e-2;
/// In our own loops, rows this far below the largest hold little but the solver's errors.
inline constexpr double negligible_share_in_loops = 1e-6;

// Large matrices.

/// Up to this many rows and coordinates, setting up is too quick to need limits or shortcuts.
inline constexpr int largest_small_order = 200;
/// A larger matrix on the orthant is searched by its components. A smaller one is searched whole,
/// which is cheaper if there are many of them.
inline constexpr int largest_unsplit_order = 500;
/// The order of the blocks in which a matrix is searched if the limits forbid more.
inline constexpr int block_order = 48;
/// How many rows projecting a general cone may add. More gives the true projection more often.
inline constexpr int most_added_rows = 200;

}  // namespace copocert::separation
