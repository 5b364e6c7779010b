#include <fmt/core.h>

#include <algorithm>
#include <copocert/copocert.hpp>

#include "api/call.hpp"
#include "factor/distance.hpp"
#include "factor/membership.hpp"
#include "model/validate.hpp"
#include "proof/conclude.hpp"
#include "proof/cone_map.hpp"
#include "separate/find_cuts.hpp"

namespace copocert {
namespace {

void validate_separate_options(const SeparateOptions& options, int order) {
    if (options.max_cuts < 1) throw InputError("the number of cuts must be at least 1");
    if (options.tolerance && options.tolerance->sign() < 0)
        throw InputError("the tolerance must not be negative");
    for (std::size_t k = 0; k < options.subsets.size(); ++k) {
        std::vector<int> subset = options.subsets[k];
        std::ranges::sort(subset);
        if (subset.empty()) throw InputError(fmt::format("subset {} is empty", k + 1));
        if (subset.front() < 0 || subset.back() >= order)
            throw InputError(fmt::format(
                "subset {} has an index outside the matrix, whose order is {}", k + 1, order));
        if (std::ranges::adjacent_find(subset) != subset.end())
            throw InputError(fmt::format("subset {} has an index twice", k + 1));
    }
}

// Seeks cuts with the separators; failing that, a factorization or one within the tolerance; and
// failing that, a cut by the general search of factor/.
class SeparateCall {
public:
    SeparateCall(const IntervalMatrix& X, const SeparateOptions& options, const Run& run)
        : X_(X),
          cone_(validated_cone(X, options.cone, options.raise_limits)),
          run_(run),
          request_{.method = options.method,
                   .max_cuts = options.max_cuts,
                   .settled_otherwise = [this] { return find_inside(); },
                   .tolerance = options.tolerance.value_or(0),
                   .subsets = options.subsets,
                   .sets_noise_aside = !options.tolerance} {
        validate_separate_options(options, cone_.dimension());
    }

    Result answer() {
        separation::CutRound round = separation::find_cuts(X_, cone_, request_, proof_, run_);
        const bool cut_short = run_.stop_cause() != Cause::inconclusive;
        if (round.cuts.empty() && !find_inside() && may_factor())
            if (auto cut = search_generally())
                round = separation::round_of(std::move(*cut), X_, cone_, request_);
        if (factorization_)
            return conclude_completely_positive({X_, cone_}, *factorization_, proof_, run_);
        if (nearby_) return within_tolerance();

        Result result = round.cuts.empty() ? no_cut(cut_short, round.partial)
                                           : conclude_cuts({X_, cone_}, round.cuts,
                                                           std::move(round.matrices), proof_, run_);
        if (!result.cuts.empty() && has_tolerance())
            result.notes.emplace_back("every matrix within the tolerance violates these cuts");
        result.notes.insert(result.notes.end(), round.notes.begin(), round.notes.end());
        if (lacks_first_index())
            result.notes.emplace_back(
                "a subset without the homogenising coordinate, which has the first index, can only "
                "have the cuts of an orthant");
        return result;
    }

private:
    bool has_tolerance() const { return !request_.tolerance.is_zero(); }

    // Other cones and tolerances begin with dense exact matrices.
    bool may_factor() const {
        if (run_.stopped()) return false;
        if (cone_.kind() == Cone::Kind::orthant && !has_tolerance()) return true;
        const std::vector<SparseVector>& rows = cone_.inequalities();
        return run_.has_time_for(2 * congruence_work(rows, cone_.dimension())) &&
               run_.has_memory_for(2 * congruence_bytes(rows));
    }

    // True if X is in the cone or within the tolerance of it. It searches only once.
    bool find_inside() {
        if (!std::exchange(sought_inside_, true) && may_factor()) {
            factorization_ = factoring::find_factorization(X_, cone_, proof_, run_);
            if (!factorization_ && has_tolerance() && X_.is_exact() && may_factor())
                nearby_ =
                    factoring::find_within_tolerance(X_.lower(), cone_, request_.tolerance, run_);
        }
        return factorization_ || nearby_;
    }

    // Its cuts are of no named method, and on no given subset.
    std::optional<Embedding> search_generally() {
        const bool takes_any_cut = request_.method == Method::automatic && request_.subsets.empty();
        if (has_tolerance()) {
            if (!takes_any_cut) return std::nullopt;
            const IntervalMatrix neighbourhood(
                factoring::within_distance(X_.lower(), request_.tolerance).lower(),
                factoring::within_distance(X_.upper(), request_.tolerance).upper());
            return factoring::find_common_cut(neighbourhood, cone_, proof_, run_);
        }
        // Whoever names subsets wants a quick answer about those.
        if (!request_.subsets.empty()) return std::nullopt;
        factoring::Membership membership = factoring::settle_membership(X_, cone_, proof_, run_);
        factorization_ = std::move(membership.factorization);
        return takes_any_cut ? std::move(membership.cut) : std::nullopt;
    }

    Result within_tolerance() const {
        Result result = conclude_distance({X_, cone_}, std::nullopt, nearby_, "", proof_, run_);
        if (result.certificate)
            result.notes.emplace_back(
                "nothing is left to cut: the factors are those of a completely positive matrix "
                "within the tolerance, entry by entry");
        return result;
    }

    Result no_cut(bool cut_short, bool partial) const {
        const bool by_method = request_.method != Method::automatic;
        const bool on_subsets = !request_.subsets.empty();
        if (has_tolerance() && !cut_short)
            return unknown(fmt::format(
                "nothing is left to cut{}{}{}: no cut was found that every matrix within the "
                "tolerance violates, though the matrix was not proved to be that near the cone",
                by_method ? " by this method" : "", on_subsets ? " on these subsets" : "",
                partial ? " in the part that was scanned" : ""));
        if (run_.stopped() || cut_short)
            return unknown(run_.stop_reason() + " before a cut or a factorization was found");
        if (on_subsets)
            return unknown("no cut was found on these subsets, and no factorization was found");
        if (by_method)
            return unknown(
                "this method found no cut, and no factorization was found; the method auto tries "
                "more");
        if (!X_.is_exact())
            return unknown(
                "no one cut separates all matrices within the bounds, and no factorization covers "
                "them all; the bounds may hold matrices of both kinds",
                Cause::wide_enclosure);
        return unknown(
            "no cut and no factorization was found; the matrix may lie on or near the boundary of "
            "the cone, and a tolerance bounds its distance");
    }

    bool lacks_first_index() const {
        return (cone_.kind() == Cone::Kind::box || cone_.kind() == Cone::Kind::simplex) &&
               std::ranges::any_of(request_.subsets, [](const std::vector<int>& subset) {
                   return std::ranges::min(subset) > 0;
               });
    }

    const IntervalMatrix& X_;
    Cone cone_;
    const Run& run_;
    separation::CutRequest request_;
    Proof proof_;
    bool sought_inside_ = false;
    std::optional<Factorization> factorization_;
    std::optional<Factorization> nearby_;
};

}  // namespace

Result separate(const IntervalMatrix& matrix, const SeparateOptions& options) {
    return call_without_checkpoint(
        options, [&](const Run& run) { return SeparateCall(matrix, options, run).answer(); });
}

}  // namespace copocert
