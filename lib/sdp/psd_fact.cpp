#include "sdp/psd_fact.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "numeric/dense.hpp"
#include "sdp/range.hpp"

namespace copocert::semidefinite {
namespace {

/// One gram has a single unit, so a diagonal that spans more bits than this is scaled first.
constexpr int widest_diagonal = 40;
/// Exact elimination gives numbers this many times longer than the entries.
constexpr int largest_exact_order = 12;

Face whole_space(int order) { return Face(Cone::general(order, {}, {})); }

std::optional<Fact> checked_sum(RationalMatrix& M, const SumTerms& terms, Proof& proof) {
    const Chart chart(whole_space(M.rows()));
    if (!chart.is_harmless(remainder(M, chart, terms))) return std::nullopt;
    return proof.sum(proof.form(std::move(M)), chart.face(), terms);
}

/// M = T'WT, for the T with these columns.
std::optional<Fact> prove_by_congruence(RationalMatrix& M, RationalMatrix W,
                                        const std::vector<SparseVector>& columns, Proof& proof,
                                        const Run& run) {
    std::vector<SparseVector> images(W.rows());
    for (int j = 0; j < M.rows(); ++j)
        for (const auto& [a, value] : columns[j]) images[a].emplace_back(j, value);
    const std::optional<Fact> inner = prove_psd(std::move(W), proof, run);
    if (!inner) return std::nullopt;
    return checked_sum(M, {.lemmas = {{1, {*inner, std::move(images)}}}}, proof);
}

/// Drops the rows with a zero on the diagonal, and brings the rest of the diagonal near 1.
std::optional<Fact> prove_rescaled(RationalMatrix& M, Proof& proof, const Run& run) {
    std::vector<int> kept;
    std::vector<int> exponents;
    std::vector<SparseVector> columns(M.rows());
    for (int i = 0; i < M.rows(); ++i) {
        if (M(i, i).is_zero()) continue;
        exponents.push_back(binary_magnitude(M(i, i)) / 2);
        columns[i] = {{static_cast<int>(kept.size()), ldexp(1, exponents.back())}};
        kept.push_back(i);
    }
    if (kept.empty()) return std::nullopt;
    RationalMatrix W = principal_submatrix(M, kept);
    for (int i = 0; i < W.rows(); ++i)
        for (int j = 0; j < W.rows(); ++j) W(i, j) = ldexp(W(i, j), -exponents[i] - exponents[j]);
    return prove_by_congruence(M, std::move(W), columns, proof, run);
}

/// The Cholesky factor of A on a grid of about 2^-bits of its largest entry. The diagonal is first
/// lowered by what the errors of rounding will add up to, so that the remainder is dominant.
std::optional<Gram> rounded_factor(numeric::Dense A, int bits) {
    const int n = A.rows();
    std::vector<double> roots(n);
    for (int i = 0; i < n; ++i) roots[i] = std::sqrt(A(i, i));
    const int exponent = bits - std::ilogb(*std::max_element(roots.begin(), roots.end()));
    const double total = std::accumulate(roots.begin(), roots.end(), 0.0);
    for (int i = 0; i < n; ++i)
        A(i, i) -= std::ldexp((n + 4) * roots[i] + total, -exponent - 1) + 5e-16 * roots[i] * total;
    const std::optional<numeric::Dense> L = numeric::cholesky(A);
    if (!L) return std::nullopt;
    Gram gram{ldexp(1, -2 * exponent), Matrix<std::int64_t>(n, n)};
    const double unit = std::ldexp(1, exponent);
    for (int i = 0; i < n; ++i)
        for (int k = 0; k <= i; ++k) gram.rows(k, i) = std::llround((*L)(i, k) * unit);
    return gram;
}

bool is_clearly_indefinite(numeric::Dense A) {
    for (int i = 0; i < A.rows(); ++i) A(i, i) *= 1 + 1e-14 * A.rows();
    return !numeric::cholesky(A);
}

/// For a matrix whose least eigenvalue doubles cannot tell from 0. Its diagonal is near 1.
std::optional<Fact> prove_near_boundary(RationalMatrix& M, Proof& proof, const Run& run) {
    const int n = M.rows();
    if (n <= largest_exact_order) {
        PsdTest test = test_psd(M);
        if (test.negative_direction) return std::nullopt;
        return checked_sum(M, {.squares = std::move(test.squares)}, proof);
    }
    for (const int bits : {100, 400}) {
        RationalMatrix lowered = M;
        for (int i = 0; i < n; ++i) lowered(i, i) -= ldexp(n * n, 6 - bits);
        if (auto squares = approximate_squares(lowered, bits, run))
            return checked_sum(M, {.squares = std::move(*squares)}, proof);
        const std::optional<Range> range = recognise_range(M, bits, run);
        if (!range || range->is_full()) continue;
        RationalMatrix W = principal_submatrix(M, range->pivots);
        if (range->expand(W) == M)
            return prove_by_congruence(M, std::move(W), range->columns, proof, run);
    }
    return std::nullopt;
}

bool is_diagonal(const RationalMatrix& M) {
    for (int i = 0; i < M.rows(); ++i)
        for (int j = 0; j < i; ++j)
            if (!M(i, j).is_zero()) return false;
    return true;
}

}  // namespace

std::optional<Fact> prove_psd(RationalMatrix M, Proof& proof, const Run& run) {
    const int n = M.rows();
    std::vector<int> magnitudes;
    for (int i = 0; i < n; ++i) {
        if (M(i, i).sign() < 0) return std::nullopt;
        if (!M(i, i).is_zero()) magnitudes.push_back(binary_magnitude(M(i, i)));
    }
    if (is_diagonal(M)) return proof.sum(proof.form(std::move(M)), whole_space(n), {});
    if (std::ssize(magnitudes) < n) return prove_rescaled(M, proof, run);
    const auto [low, high] = std::ranges::minmax(magnitudes);
    if (high - low > widest_diagonal || std::abs(high) > 400) return prove_rescaled(M, proof, run);

    const numeric::Dense A = to_guess(M);
    for (const int bits : {20, 32, 44, 57}) {
        std::optional<Gram> gram = rounded_factor(A, bits);
        if (!gram) continue;
        if (auto fact = checked_sum(M, {.grams = {std::move(*gram)}}, proof)) return fact;
    }
    if (is_clearly_indefinite(A)) return std::nullopt;
    if (high > 4 || low < -4) return prove_rescaled(M, proof, run);
    return prove_near_boundary(M, proof, run);
}

}  // namespace copocert::semidefinite
