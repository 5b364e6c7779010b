#include "copositive/orthant.hpp"

#include "copositive/orthant_search.hpp"

namespace copocert {

CopositiveDecision decide_on_orthant(const Form& M, const Face& orthant, Proof& proof,
                                     const Run& run) {
    if (auto x = evident_witness(M.matrix())) return {std::nullopt, std::move(x)};
    return search_orthant(M, UnitDiagonal(M.matrix()), orthant, proof, run);
}

}  // namespace copocert
