#pragma once
#include <optional>

#include "proof/conclude.hpp"

/// Decides whether X is completely positive: a sum of squares of points of a cone. Other cones are
/// first carried to the orthant (rows_of_cone.hpp). There each connected component of the graph of
/// X meets these methods in turn (components.cpp), until one gives factors or a cut:
///  1. for a large sparse matrix, a fit on the cliques of its graph (search/cliques);
///  2. the comparison matrix, which settles every triangle-free graph (Drew, Johnson and Loewy,
///     1994);
///  3. for a definite matrix, a rotation of its Cholesky factor into the orthant (after Groetzner
///     and Duer, 2020), rounded so that a diagonally dominant rest takes up the errors;
///  4. exact constructions: nonnegative pivots, lattice reduction (Lenstra, Lenstra and Lovasz,
///     1982), small integer vectors, blocks that hang on one vertex, and graphs without a long odd
///     cycle (Kogan and Berman, 1993);
///  5. for a positive singular matrix, a rotation within its range (search/deflation);
///  6. an augmented Lagrangian, whose factors or whose multiplier, a cut, are made exact.
/// budgets.hpp says what each may spend.
namespace copocert::factoring {

/// Tries the constructions and searches that take little work. Failure proves nothing. If X has
/// bounds, the cone must be the orthant, and the factors leave each member a diagonally dominant
/// rest.
std::optional<Factorization> find_factorization(const IntervalMatrix& X, const Cone& cone,
                                                Proof& proof, const Run& run);

/// At most one of `factorization` and `cut` is set.
struct Membership {
    std::optional<Factorization> factorization{};
    std::optional<Embedding> cut{};
    std::optional<Factorization> nearby{};  ///< The nearest sum found, if X was not factored.
};

/// Alternates between adding factors and seeking a cut, with the copositivity search as oracle.
/// It ends by itself, unsettled if need be, even without a time limit. It leaves to find_cuts the
/// matrices that are not doubly nonnegative.
Membership settle_membership(const IntervalMatrix& X, const Cone& cone, Proof& proof,
                             const Run& run);

/// One cut for every matrix between the bounds, by the same search.
std::optional<Embedding> find_common_cut(const IntervalMatrix& X, const Cone& cone, Proof& proof,
                                         const Run& run);

}  // namespace copocert::factoring
