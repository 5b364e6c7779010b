#include <algorithm>

#include "exact/number.hpp"
#include "exact/product_sum.hpp"
#include "exact/vectors.hpp"
#include "proof/conclude.hpp"
#include "proof/cone_map.hpp"
#include "proof/factorization.hpp"
#include "proof/subjects.hpp"
#include "runtime/invariant.hpp"

namespace copocert {
namespace {

RecordText matrix_statement(MatrixSubject subject, std::string_view claim) {
    RecordText text = subject_text(subject.matrix, subject.cone);
    text.new_line().word("claim").word(claim);
    return text;
}

Result certify_verdict(MatrixSubject subject, Result result, const RecordText& evidence,
                       const Proof& proof, const Run& run) {
    const RecordText statement = matrix_statement(subject, to_string(result.verdict));
    return proof.certify(std::move(result), statement, evidence, run.raise_limits());
}

bool lies_in_orthant(const Cone& cone) {
    if (cone.kind() != Cone::Kind::general) return true;
    std::vector<bool> is_row(cone.dimension());
    for (const SparseVector& row : cone.inequalities())
        if (row.size() == 1 && row[0].second.sign() > 0) is_row[row[0].first] = true;
    return std::ranges::count(is_row, true) == cone.dimension();
}

}  // namespace

RationalMatrix form_below(const IntervalMatrix& M, const Cone& cone) {
    RationalMatrix below = M.lower();
    if (M.is_exact() || lies_in_orthant(cone)) return below;
    for (int i = 0; i < below.rows(); ++i)
        for (int j = 0; j < below.rows(); ++j) {
            if (i == j) continue;
            const Rational radius = ldexp(M.upper()(i, j) - M.lower()(i, j), -1);
            below(i, j) += radius;
            below(i, i) -= radius;
        }
    return below;
}

Result conclude_copositive(MatrixSubject subject, const Fact& fact, const Proof& proof,
                           const Run& run) {
    return certify_verdict(subject, {Verdict::copositive}, RecordText().id(fact.id), proof, run);
}

Result conclude_strictly_copositive(MatrixSubject subject, const Rational& epsilon,
                                    const Fact& fact, const Proof& proof, const Run& run) {
    return certify_verdict(subject, {Verdict::strictly_copositive},
                           RecordText().number(epsilon).id(fact.id), proof, run);
}

Result conclude_at_least(MatrixSubject subject, const Rational& lower, const Fact& fact,
                         std::string reason, const Proof& proof, const Run& run) {
    return proof.certify({.reason = std::move(reason), .lower = lower},
                         matrix_statement(subject, "at-least").number(lower),
                         RecordText().id(fact.id), run.raise_limits());
}

Result conclude_witness(MatrixSubject subject, Verdict verdict, const Vector& x, const Run& run) {
    return certify_verdict(subject, {.verdict = verdict, .witness = x},
                           RecordText().vector(to_sparse(x)), Proof(), run);
}

Cut cut_of(const Embedding& embedding, const IntervalMatrix& X) {
    Cut cut;
    cut.indices = support_of(embedding.images);
    cut.matrix = pulled_back_form(embedding.fact.form.matrix(), embedding.images, cut.indices);
    const int size = cut.matrix.rows();
    ProductSum violation;
    for (int k = 0; k < size; ++k)
        for (int l = 0; l <= k; ++l) {
            const Rational& entry = cut.matrix(k, l);
            const RationalMatrix& worst = entry.sign() > 0 ? X.upper() : X.lower();
            violation.add(l == k ? entry : entry + entry, worst(cut.indices[k], cut.indices[l]));
        }
    cut.violation = violation.total();
    return cut;
}

Result conclude_completely_positive(MatrixSubject subject, const Factorization& factorization,
                                    const Proof& proof, const Run& run) {
    RecordText evidence;
    evidence.open().squares(factorization.squares, factorization.grams).close();
    Result result{Verdict::completely_positive};
    // Result::factors add up to X exactly, or else there are none.
    if (factorization.rest == Factorization::Rest::theorem) {
        evidence.word("theorem").id(factorization.rest_is_psd.value_or(Fact{}).id);
    } else {
        evidence.word(factorization.rest == Factorization::Rest::exact ? "exact" : "dominant");
        result.factors = factors_of(with_explicit_rest(factorization, subject.matrix.lower()));
        if (!subject.matrix.is_exact())
            result.notes.emplace_back("The factors are those of the enclosure's lower bounds.");
    }
    return certify_verdict(subject, std::move(result), evidence, proof, run);
}

Result conclude_cuts(MatrixSubject subject, const std::vector<Embedding>& cuts, const Proof& proof,
                     const Run& run) {
    std::vector<Cut> found;
    found.reserve(cuts.size());
    for (const Embedding& embedding : cuts) found.push_back(cut_of(embedding, subject.matrix));
    return conclude_cuts(subject, cuts, std::move(found), proof, run);
}

Result conclude_cuts(MatrixSubject subject, const std::vector<Embedding>& cuts,
                     std::vector<Cut> found, const Proof& proof, const Run& run) {
    COPOCERT_ASSERT(found.size() == cuts.size());
    // Rounding to doubles keeps the order, so only ties need the slow exact comparison.
    std::vector<double> rounded;
    rounded.reserve(found.size());
    for (const Cut& cut : found) rounded.push_back(cut.violation.to_double());
    std::vector<int> order = all_indices(static_cast<int>(cuts.size()));
    std::ranges::stable_sort(order, [&](int a, int b) {
        return rounded[a] != rounded[b] ? rounded[a] < rounded[b]
                                        : found[a].violation < found[b].violation;
    });

    Result result{Verdict::not_completely_positive};
    result.cuts.reserve(cuts.size());
    RecordText evidence;
    evidence.open();
    for (const int k : order) {
        COPOCERT_ASSERT(found[k].matrix == cut_of(cuts[k], subject.matrix).matrix);
        evidence.new_line().map(cuts[k]);
        result.cuts.push_back(std::move(found[k]));
    }
    return certify_verdict(subject, std::move(result), evidence.close(), proof, run);
}

Result conclude_distance(MatrixSubject subject, const std::optional<Embedding>& cut,
                         const std::optional<Factorization>& nearby, std::string unknown_reason,
                         const Proof& proof, const Run& run) {
    const RationalMatrix& X = subject.matrix.lower();
    Result result{unknown_reason.empty() ? Verdict::bounded : Verdict::unknown,
                  std::move(unknown_reason)};
    Rational lower;
    RecordText evidence;
    if (cut) {
        const Cut& found = result.cuts.emplace_back(cut_of(*cut, X));
        Rational norm;
        for (const Rational& entry : found.matrix) norm += abs(entry);
        if (!norm.is_zero()) lower = round_to_bits(-found.violation / norm, 53, Rounding::down);
        evidence.map(*cut);
    } else {
        evidence.word("none");
    }
    if (nearby) {
        RationalMatrix difference = sum_of(*nearby, X.rows());
        add_scaled(difference, -1, X);
        result.upper = max_norm(difference);
        result.factors = factors_of(*nearby);
        evidence.open().squares(nearby->squares, nearby->grams).close();
    } else {
        evidence.word("none");
    }
    result.lower = lower;
    RecordText statement = matrix_statement(subject, "distance");
    statement.number(lower).bound(result.upper);
    return proof.certify(std::move(result), statement, evidence, run.raise_limits());
}

}  // namespace copocert
