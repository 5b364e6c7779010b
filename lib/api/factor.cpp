#include <algorithm>
#include <copocert/copocert.hpp>

#include "api/call.hpp"
#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "factor/distance.hpp"
#include "factor/membership.hpp"
#include "model/validate.hpp"
#include "separate/find_cuts.hpp"

namespace copocert {
namespace {

class Factoring {
public:
    Factoring(const IntervalMatrix& X, const Cone& cone, const Run& run)
        : X_(X), cone_(cone), run_(run) {}

    Result answer(const Rational& tolerance) {
        if (const auto factorization = factoring::find_factorization(X_, cone_, proof_, run_))
            return conclude_completely_positive({X_, cone_}, *factorization, proof_, run_);
        if (!tolerance.is_zero())
            if (auto result = answer_within(tolerance)) return std::move(*result);
        factoring::Membership membership = settled(X_);
        if (membership.factorization)
            return conclude_completely_positive({X_, cone_}, *membership.factorization, proof_,
                                                run_);
        if (membership.cut && tolerance.is_zero()) return separated(*membership.cut);
        if (!X_.is_exact())
            return unknown(reason_for_enclosure(),
                           was_cut_short() ? run_.stop_cause() : Cause::wide_enclosure);
        return conclude_distance(
            {X_, cone_}, membership.cut,
            factoring::nearest_at_hand(X_.lower(), cone_, std::move(membership.nearby), run_),
            reason_for_distance(membership.cut.has_value()), proof_, run_);
    }

private:
    /// Also if a step was not begun because it would have passed a limit.
    bool was_cut_short() const {
        return run_.stopped() || run_.stop_cause() != Cause::inconclusive;
    }

    std::optional<Embedding> quick_cut(const IntervalMatrix& X) {
        separation::CutRound round = separation::find_cuts(X, cone_, {.max_cuts = 1}, proof_, run_);
        if (round.cuts.empty()) return std::nullopt;
        cut_notes_ = std::move(round.notes);
        return std::move(round.cuts.front());
    }

    factoring::Membership settled(const IntervalMatrix& X) {
        if (auto cut = quick_cut(X)) return {.cut = std::move(cut)};
        return factoring::settle_membership(X, cone_, proof_, run_);
    }

    Result separated(const Embedding& cut) const {
        Result result = conclude_cuts({X_, cone_}, {cut}, proof_, run_);
        if (!result.certificate) return result;
        result.notes.insert(result.notes.end(), cut_notes_.begin(), cut_notes_.end());
        if (cut_notes_.empty() && !std::ranges::all_of(result.cuts.front().matrix, fits_double))
            result.notes.emplace_back("Doubles do not hold this cut exactly.");
        return result;
    }

    /// Empty unless the distance to the cone is shown to be on one side of the tolerance.
    std::optional<Result> answer_within(const Rational& tolerance) {
        if (const auto nearby =
                factoring::find_within_tolerance(X_.lower(), cone_, tolerance, run_)) {
            Result result = conclude_distance({X_, cone_}, std::nullopt, nearby, "", proof_, run_);
            if (result.certificate)
                result.notes.emplace_back(
                    "The factors are those of a completely positive matrix within the tolerance, "
                    "entry by entry. The matrix itself need not be completely positive.");
            return result;
        }
        const IntervalMatrix neighbourhood = factoring::within_distance(X_.lower(), tolerance);
        auto cut = quick_cut(neighbourhood);
        if (!cut) cut = factoring::find_common_cut(neighbourhood, cone_, proof_, run_);
        if (!cut) return std::nullopt;
        Result result = separated(*cut);
        if (result.certificate)
            result.notes.emplace_back("The cut also separates every matrix within the tolerance.");
        return result;
    }

    std::string reason_for_distance(bool has_cut) const {
        const std::string bounds =
            "; lower and upper bound its distance to the cone, entry by entry";
        if (has_cut)
            return "the matrix is not completely positive, but " +
                   (was_cut_short() ? run_.stop_reason() + " before it was" : "it was not") +
                   " settled whether one within the tolerance is" + bounds;
        if (was_cut_short()) return run_.stop_reason() + " before the matrix was settled" + bounds;
        return "no factorization and no cut was found, so the matrix may be on or very near the "
               "boundary of the cone" +
               bounds + ". A tolerance, another seed or a long time limit may help";
    }

    /// Looks at the corners of the enclosure: a larger diagonal only helps to be in the cone.
    std::string reason_for_enclosure() {
        if (was_cut_short()) return run_.stop_reason() + " before the enclosure was settled";
        const auto corner = [](RationalMatrix entries, const RationalMatrix& diagonal) {
            for (int i = 0; i < entries.rows(); ++i) entries(i, i) = diagonal(i, i);
            return entries;
        };
        RationalMatrix middle(X_.lower().rows(), X_.lower().rows());
        add_scaled(middle, Rational(1, 2), X_.lower());
        add_scaled(middle, Rational(1, 2), X_.upper());
        bool has_inside = false;
        bool has_outside = false;
        for (const RationalMatrix& entries : {middle, X_.lower(), X_.upper()}) {
            has_inside = has_inside || factoring::find_factorization(corner(entries, X_.upper()),
                                                                     cone_, proof_, run_);
            has_outside = has_outside || quick_cut(corner(entries, X_.lower()));
        }
        if (has_inside && has_outside)
            return "the enclosure holds both kinds of matrix, completely positive and not; "
                   "narrower intervals may help";
        return std::string("no one cut separates all matrices of the enclosure, and ") +
               (cone_.kind() == Cone::Kind::orthant
                    ? "no factorization with a dominant rest covers them all; it may hold both "
                      "kinds"
                    : "a factorization of an enclosure is possible only on the orthant");
    }

    const IntervalMatrix& X_;
    const Cone& cone_;
    const Run& run_;
    Proof proof_;
    std::vector<std::string> cut_notes_;
};

}  // namespace

Result factor(const IntervalMatrix& matrix, const FactorOptions& options) {
    const Cone cone = validated_cone(matrix, options.cone, options.raise_limits);
    const Rational tolerance = options.tolerance.value_or(0);
    if (tolerance.sign() < 0) throw InputError("the tolerance must not be negative");
    if (!tolerance.is_zero() && !matrix.is_exact())
        throw InputError("a tolerance needs exact entries, but the matrix has intervals");
    return call_without_checkpoint(
        options, [&](const Run& run) { return Factoring(matrix, cone, run).answer(tolerance); });
}

}  // namespace copocert
