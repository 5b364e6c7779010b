#pragma once
#include <optional>

#include "proof/conclude.hpp"

namespace copocert {

/// Tries the constructions and searches that take bounded work. Failure proves nothing.
std::optional<Factorization> find_factorization(const RationalMatrix& X, const Cone& cone,
                                                Proof& proof, const Run& run);

/// At most one of `factorization` and `cut` is set.
struct Membership {
    std::optional<Factorization> factorization;
    std::optional<Embedding> cut;
    std::optional<Factorization> nearby;  ///< The nearest sum found, if X was not factored.
};

/// Alternates between adding factors and seeking a cut, with the copositivity search as oracle.
/// It ends by itself, unsettled if need be, even without a time limit.
Membership settle_membership(const RationalMatrix& X, const Cone& cone, Proof& proof,
                             const Run& run);

}  // namespace copocert
