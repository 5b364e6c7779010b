#include "numeric/splitting/psd_projection.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace copocert::numeric {
namespace {

constexpr int most_uses = 12;
/// An eigenvalue hardly moves by more than this share of the matrix's move, in Frobenius's norm.
constexpr double eigenvalue_reach = 0.25;
/// Past this order the remembered matrices take too much memory.
constexpr int largest_linearised_order = 1500;

Dense row_range(const Dense& A, int first, int end) {
    Dense rows(end - first, A.cols());
    std::copy_n(A.begin() + static_cast<std::ptrdiff_t>(first) * A.cols(),
                rows.end() - rows.begin(), rows.begin());
    return rows;
}

double frobenius_distance(const Dense& A, const Dense& B) {
    double sum = 0;
    for (int i = 0; i < A.rows(); ++i)
        for (int j = 0; j <= i; ++j) sum += (A(i, j) - B(i, j)) * (A(i, j) - B(i, j));
    return std::sqrt(2 * sum);
}

/// Rotates these eigenvectors among themselves, so that A is diagonal on them.
void rediagonalise(Spectrum& spectrum, int first, int end, const Dense& A) {
    if (first == end) return;
    const Dense Z = row_range(spectrum.vectors, first, end);
    const Spectrum inner =
        eigendecompose(multiply(multiply(Z, A), Z, Transpose::no, Transpose::yes));
    std::ranges::copy(inner.values, spectrum.values.begin() + first);
    std::ranges::copy(multiply(inner.vectors, Z), spectrum.vectors.row(first));
}

/// The part of A that belongs to these eigenvalues of a nearby matrix, to first order. In the
/// eigenvectors' basis it keeps their block, drops that of the others, and scales an entry between
/// one of each, k and j, by l_k / (l_k - l_j).
Dense linearised_part(const Dense& A, const Spectrum& near, int first, int end) {
    const Dense kept = row_range(near.vectors, first, end);
    Dense W = multiply(multiply(kept, A), near.vectors, Transpose::no, Transpose::yes);
    for (int k = 0; k < W.rows(); ++k) {
        const double value = near.values[first + k];
        for (int j = 0; j < W.cols(); ++j)
            W(k, j) *= j >= first && j < end ? 0.5 : value / (value - near.values[j]);
    }
    Dense X = multiply(kept, multiply(W, near.vectors), Transpose::yes);
    for (int i = 0; i < X.rows(); ++i)
        for (int j = 0; j <= i; ++j) X(i, j) = X(j, i) = X(i, j) + X(j, i);
    return X;
}

int count_up_to(const Reals& increasing, double bound) {
    return static_cast<int>(std::ranges::upper_bound(increasing, bound) - increasing.begin());
}

}  // namespace

Dense Projection::factor(const Dense& symmetric) {
    Spectrum spectrum = eigendecompose(restricted(symmetric));
    if (basis_.rows() > 0) spectrum.vectors = multiply(spectrum.vectors, basis_);
    const int order = spectrum.vectors.rows();
    Dense G(order - count_up_to(spectrum.values, 0), spectrum.vectors.cols());
    for (int k = 0; k < G.rows(); ++k) {
        const double length = std::sqrt(spectrum.values[order - 1 - k]);
        for (int j = 0; j < G.cols(); ++j) G(k, j) = length * spectrum.vectors(order - 1 - k, j);
    }
    spectrum_.values = std::move(spectrum.values);
    if (symmetric.rows() <= largest_linearised_order) {
        spectrum_.vectors = std::move(spectrum.vectors);
        reference_ = symmetric;
    }
    uses_ = 0;
    return G;
}

// Eigenvalues near enough to 0 to change their sign are computed afresh.
std::optional<Dense> Projection::linearised(const Dense& symmetric) {
    if (reference_.rows() == 0 || uses_++ >= most_uses) return std::nullopt;
    const double reach = eigenvalue_reach * frobenius_distance(symmetric, reference_);
    const int order = spectrum_.vectors.rows();
    const int first_near = count_up_to(spectrum_.values, -reach);
    const int end_near = count_up_to(spectrum_.values, reach);
    if (!std::isfinite(reach) || 2 * (end_near - first_near) > order) return std::nullopt;
    Spectrum now = spectrum_;
    rediagonalise(now, first_near, end_near, symmetric);
    int negatives = first_near;
    while (negatives < end_near && now.values[negatives] <= 0) ++negatives;

    // The two parts add up to the matrix, so the one of lower rank will do.
    if (basis_.rows() > 0 || 2 * negatives >= order)
        return linearised_part(symmetric, now, negatives, order);
    Dense X = linearised_part(symmetric, now, 0, negatives);
    std::transform(symmetric.begin(), symmetric.end(), X.begin(), X.begin(), std::minus{});
    return X;
}

Dense Projection::restricted(const Dense& symmetric) const {
    if (basis_.rows() == 0) return symmetric;
    return multiply(multiply(basis_, symmetric), basis_, Transpose::no, Transpose::yes);
}

double Projection::negative_norm() const {
    double sum = 0;
    for (const double value : spectrum_.values) sum += value < 0 ? value * value : 0;
    return std::sqrt(sum);
}

}  // namespace copocert::numeric
