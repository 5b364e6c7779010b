#include "factor/membership.hpp"

#include "exact/vectors.hpp"
#include "factor/between.hpp"
#include "factor/budgets.hpp"
#include "factor/components.hpp"
#include "factor/rows_of_cone.hpp"
#include "factor/search/box.hpp"
#include "factor/search/interior.hpp"
#include "rounding/psd.hpp"

namespace copocert::factoring {
namespace {

/// The lower bounds, with each diagonal entry lowered by the widths of the others in its row. Every
/// matrix within the bounds exceeds it by one that is nonnegative and diagonally dominant, and so
/// completely positive. Its factors therefore serve them all.
RationalMatrix below_all_members(const IntervalMatrix& X) {
    RationalMatrix base = X.lower();
    for (int i = 0; i < base.rows(); ++i)
        for (int j = 0; j < base.rows(); ++j)
            if (i != j) base(i, i) -= X.upper()(i, j) - X.lower()(i, j);
    return base;
}

std::optional<Factorization> factor_all_members(const IntervalMatrix& X, const Cone& cone,
                                                Work work, const Run& run) {
    if (cone.kind() != Cone::Kind::orthant) return std::nullopt;
    auto factorization =
        settle_on_orthant(below_all_members(X), FactorEffort{work, nullptr, run}).factorization;
    // For bounds the format takes only explicit factors, not a rest that is known by its graph.
    if (!factorization || factorization->rest == Factorization::Rest::theorem) return std::nullopt;
    factorization->rest = Factorization::Rest::dominant;
    return factorization;
}

/// What a finding about BXB' says about X.
std::optional<Factorization> factorization_in_cone(const RationalMatrix& X, const Cone& cone,
                                                   Factorization found, Proof& proof,
                                                   const Run& run) {
    if (cone.kind() == Cone::Kind::orthant) {
        if (found.rest != Factorization::Rest::theorem) return found;
        const Form rest = proof.form(minus_squares(X, found.squares));
        const auto terms =
            rounding::decide_psd(rest.matrix(), all_indices(X.rows()), proof, run).terms;
        if (!terms) return std::nullopt;
        found.rest_is_psd = proof.sum(rest, rounding::whole_space(X.rows()), *terms);
        return found;
    }
    if (found.rest == Factorization::Rest::theorem) return std::nullopt;
    if (found.rest == Factorization::Rest::dominant)
        found.squares = explicit_squares(in_rows(X, cone), found);
    auto squares = exact_preimages(X, cone, std::move(found.squares));
    if (!squares) return std::nullopt;
    return Factorization{.squares = std::move(*squares)};
}

Membership settle_exact(const RationalMatrix& X, const Cone& cone, Proof& proof,
                        const FactorEffort& effort) {
    if (!meets_equations(X, cone)) return {};
    if (cone.kind() == Cone::Kind::box && X.rows() > largest_small_box)
        if (auto inside = factor_inside_box(X, effort.run)) return {std::move(inside)};
    const bool is_orthant = cone.kind() == Cone::Kind::orthant;
    Finding finding =
        is_orthant ? settle_on_orthant(X, effort) : settle_on_orthant(in_rows(X, cone), effort);
    if (finding.factorization)
        return {
            factorization_in_cone(X, cone, std::move(*finding.factorization), proof, effort.run)};
    if (finding.cut) return {.cut = embedded_in_cone(*finding.cut, cone)};
    if (finding.nearby.empty() || effort.proof == nullptr) return {};
    if (!is_orthant) finding.nearby = nearby_preimages(cone, std::move(finding.nearby));
    return {.nearby = Factorization{.squares = std::move(finding.nearby)}};
}

}  // namespace

std::optional<Factorization> find_factorization(const IntervalMatrix& X, const Cone& cone,
                                                Proof& proof, const Run& run) {
    if (!X.is_exact()) return factor_all_members(X, cone, brief_work, run);
    return settle_exact(X.lower(), cone, proof, {brief_work, nullptr, run}).factorization;
}

Membership settle_membership(const IntervalMatrix& X, const Cone& cone, Proof& proof,
                             const Run& run) {
    if (X.is_exact())
        return settle_exact(X.lower(), cone, proof, {thorough_work(run), &proof, run});
    if (auto cut = find_common_cut(X, cone, proof, run)) return {.cut = std::move(cut)};
    return {factor_all_members(X, cone, thorough_work(run), run)};
}

std::optional<Embedding> find_common_cut(const IntervalMatrix& X, const Cone& cone, Proof& proof,
                                         const Run& run) {
    const auto cut = cut_between(bounds_in_rows(X, cone), common_cut_work, proof, run);
    if (!cut) return std::nullopt;
    return embedded_in_cone(*cut, cone);
}

}  // namespace copocert::factoring
