#pragma once
#include <copocert/options.hpp>
#include <copocert/result.hpp>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "proof/proof.hpp"
#include "runtime/run.hpp"

/// Separation from the completely positive cone C(P): finds matrices V that are copositive on P,
/// with <V, X> < 0. Floating point proposes each cut, it is rounded to short numbers with a proof,
/// and the pool (cut_pool.hpp) checks its violation exactly and picks the round.
///
/// whole_matrix.cpp tries the separators in this order, the cheap ones first:
/// 1. On a box (box/): triangle inequalities (Padberg, 1989), then Algorithm 1 on triples and
///    quadruples of variables.
/// 2. Cuts from the doubly nonnegative cone (elementary.hpp): products of rows (Sherali and Adams,
///    1990), equations, and eigenvectors.
/// 3. On Y = BXB' for the cone's rows B (orthant/): transformed Horn matrices (Burer, Anstreicher
///    and Duer, 2009) from a scan of all 5-cycles, Algorithm 1 on the near misses, and SDPs on
///    sparse structures (Dong and Anstreicher, 2013).
/// 4. With no cut so far, Algorithm 1 on the whole cone, if that is small.
/// 5. With none still, exact arithmetic and MPFR, for a matrix very near the boundary.
///
/// Algorithm 1 (facets/boundary.hpp) is the method of Burer and Dong (2013). It and the theorems
/// are numbered as in Dong's thesis. Horn cuts are rounded in orthant/horn.cpp, and those of SDPs
/// in facets/support_program.cpp and facets/face_program.cpp.
///
/// find_cuts.cpp decides what those steps are run on: the whole matrix, the caller's subsets, the
/// components of a large matrix, or small blocks if the limits allow no more (subsets.hpp). If X
/// shows a solver's errors (noise.hpp), it first seeks cuts that those cannot explain.
namespace copocert::separation {

struct CutRequest {
    Method method = Method::automatic;
    int max_cuts = 20;
    /// For our own cut loops: skip cuts that are no deeper than this after scaling, never refine in
    /// MPFR, and ignore that X is slightly outside the doubly nonnegative cone. 0 asks for any cut.
    double min_depth = 0;
    /// Asked before refining in MPFR, which is slow. Returning true ends the search.
    std::function<bool()> settled_otherwise{};
    /// Only cuts that every matrix this near X, entry by entry, violates.
    Rational tolerance{};
    /// If any, each cut lies within one of these sets of different indices.
    std::span<const std::vector<int>> subsets{};
    /// Cuts that only shave off a solver's errors are returned only if there are no others.
    bool sets_noise_aside = false;
    /// Skips the scan for Horn cuts, and all that follows it, if there is a cut by then.
    bool brief = false;

    /// A loop wants cuts that lose next to nothing to rounding; otherwise short entries matter
    /// more.
    bool in_loop() const { return min_depth > 0; }
};

struct CutRound {
    /// Each is a proved fact and a map that makes it a cut for the whole cone. The deepest is
    /// first.
    std::vector<Embedding> cuts;
    std::vector<Cut> matrices;  ///< What cut_of() gives for each.
    std::vector<std::string> notes;
    bool partial = false;  ///< Some subsets were not screened.
};

/// One round of different cuts that X violates, at its worst bounds. Finding none proves nothing.
CutRound find_cuts(const IntervalMatrix& X, const Cone& cone, const CutRequest& request,
                   Proof& proof, const Run& run);

/// A cut from another search as a round, scaled as ours are. It is empty unless the cut meets the
/// request.
CutRound round_of(Embedding cut, const IntervalMatrix& X, const Cone& cone,
                  const CutRequest& request);

}  // namespace copocert::separation
