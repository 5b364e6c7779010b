#pragma once
#include <optional>
#include <vector>

#include "copositive/decide.hpp"

namespace copocert {

/// Proves M = P + N on the orthant although M has these zeros, which leave no margin to round in.
/// P must vanish on them, and N wherever z_i > 0 and (Mz)_j = 0. Within that face of the two cones
/// there is a margin again, if the zeros span all others. The diagonal of M should be balanced.
std::optional<Fact> prove_on_face_of_zeros(const Form& M, const Face& orthant,
                                           const std::vector<SparseVector>& zeros, Proof& proof,
                                           const Run& run);

}  // namespace copocert
