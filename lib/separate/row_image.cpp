#include "separate/row_image.hpp"

#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "runtime/invariant.hpp"

namespace copocert::separation {

RowImage::RowImage(const ScaledMatrix& X, const Cone& cone, double negligible_share,
                   const Rational& tolerance, const Run& run)
    : X_(X), cone_(cone) {
    if (cone.kind() == Cone::Kind::orthant) return;
    std::vector<SparseVector> rows;
    Vector tolerances;
    for (const SparseVector& row : cone.inequalities()) {
        factors_.push_back(integer_factor({row}));
        rows.push_back(scaled(row, factors_.back()));
        // u'Xv moves by at most the tolerance times the 1-norms of u and v.
        Rational norm;
        for (const auto& [i, value] : rows.back()) norm += abs(value);
        tolerances.push_back(tolerance * norm * norm);
    }
    scaled_.emplace(exact_.emplace(congruence(X.exact(), rows)), negligible_share, tolerances, run);
}

Embedding RowImage::embed(OrthantFact cut) const {
    COPOCERT_ASSERT(cut.fact.form.matrix().rows() == std::ssize(cut.coordinates));
    if (!is_identity())
        for (auto& entry : cut.coordinates) entry.second *= factors_[entry.first];
    return embedded_by_rows(cut, cone_);
}

}  // namespace copocert::separation
