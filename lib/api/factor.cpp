#include <copocert/copocert.hpp>

#include "factor/membership.hpp"
#include "model/validate.hpp"
#include "separate/find_cuts.hpp"

namespace copocert {

Result factor(const IntervalMatrix& matrix, const FactorOptions& options) {
    const Run run(options);
    const Cone cone = validated_cone(matrix, options.cone, options.raise_limits);
    const MatrixSubject subject{matrix, cone};
    Proof proof;
    if (const auto factorization = find_factorization(matrix, cone, proof, run))
        return conclude_completely_positive(subject, *factorization, proof, run);
    const CutRound round = find_cuts(matrix.lower(), cone, {.max_cuts = 1}, proof, run);
    if (!round.cuts.empty()) return conclude_cuts(subject, round.cuts, proof, run);
    const Membership membership = settle_membership(matrix, cone, proof, run);
    if (membership.factorization)
        return conclude_completely_positive(subject, *membership.factorization, proof, run);
    if (membership.cut) return conclude_cuts(subject, {*membership.cut}, proof, run);
    return unknown("neither a factorization nor a cut was found");
}

}  // namespace copocert
