#include "numeric/products/central_path.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "numeric/lapack.hpp"

namespace copocert::numeric {
namespace {

/// A step goes this share of the way to the boundary.
constexpr double step_share = 0.92;
/// Steps shorter than this mean that the Newton matrix has lost all accuracy.
constexpr double least_step = 1e-3;
/// Below this product of the two affine step lengths, Mehrotra's corrector is scaled down.
constexpr double trusted_lengths = 0.02;
constexpr int length_bisections = 7;
/// Gondzio's correctors: how many, how much further each tries to go, and the factor around the
/// target within which it wants each product.
constexpr int most_correctors = 2;
constexpr double corrector_reach = 0.3;
constexpr double centrality_factor = 10;
/// The share of the duality gap that falls to W and Z. Weighted like one of the many products,
/// their eigenvalues would come so near 0 that every step is cut short.
constexpr double matrix_share = 0.1;
/// At the start, primal values are pushed off the boundary this many times as far as dual ones.
constexpr double primal_push = 0.3;
/// Added to the Newton matrix's diagonal, relatively, in turn until it has a factor.
constexpr std::array regularisations{1e-15, 1e-12};

template <class Array>
Array moved(Array from, double length, const Array& along) {
    std::transform(from.begin(), from.end(), along.begin(), from.begin(),
                   [length](double x, double y) { return x + length * y; });
    return from;
}

Dense symmetric_product(const Dense& A, const Dense& B, const Dense& C) {
    Dense product = multiply(multiply(A, B), C);
    for (int i = 0; i < product.rows(); ++i)
        for (int j = 0; j < i; ++j)
            product(i, j) = product(j, i) = (product(i, j) + product(j, i)) / 2;
    return product;
}

std::optional<Dense> definite_inverse(Dense A) {
    if (!lapack::cholesky(A.rows(), A.data()) || !lapack::invert_from_cholesky(A.rows(), A.data()))
        return std::nullopt;
    for (int i = 0; i < A.rows(); ++i)
        for (int j = 0; j < i; ++j) A(j, i) = A(i, j);
    return A;
}

// How far a vector and a matrix may move together, and stay well inside their cones.
double step_length(const Reals& x, const Reals& dx, const Dense& X, const Dense& dX) {
    double length = 1 / step_share;
    for (std::size_t k = 0; k < x.size(); ++k)
        if (x[k] + length * dx[k] < 0) length = -x[k] / dx[k];
    if (seems_definite(moved(X, length, dX))) return step_share * length;
    double safe = 0;
    for (int k = 0; k < length_bisections; ++k) {
        const double middle = (safe + length) / 2;
        (seems_definite(moved(X, middle, dX)) ? safe : length) = middle;
    }
    return step_share * safe;
}

}  // namespace

CentralPath::CentralPath(Dense objective, ProductConditions conditions, Dense W, Reals multipliers,
                         double first_gap)
    : objective_(std::move(objective)),
      conditions_(std::move(conditions)),
      multipliers_(std::move(multipliers)),
      matrix_weight_(std::max(1.0, matrix_share * conditions_.count() / conditions_.order())) {
    // Centres the start: slack - primal_push * multiplier stays, and slack * multiplier becomes mu.
    // The eigenvalues of W and Z are treated alike.
    const double mu = first_gap / (conditions_.count() + matrix_weight_ * conditions_.order());
    const auto primal_part = [](double difference, double product) {
        const double root = std::sqrt(difference * difference + 4 * primal_push * product);
        return difference > 0 ? (difference + root) / 2
                              : 2 * primal_push * product / (root - difference);
    };
    slacks_ = conditions_.values(W);
    Dense S = lagrangian();
    S(0, 0) -= dot(S, W);
    for (std::size_t k = 0; k < slacks_.size(); ++k) {
        slacks_[k] = primal_part(slacks_[k] - primal_push * multipliers_[k], mu);
        multipliers_[k] = mu / slacks_[k];
    }
    auto [values, vectors] = eigendecompose(moved(std::move(W), -primal_push, S));
    Dense primal = vectors;
    for (int k = 0; k < vectors.rows(); ++k) {
        const double value = primal_part(values[k], matrix_weight_ * mu);
        for (int j = 0; j < vectors.cols(); ++j) {
            primal(k, j) *= std::sqrt(value);
            vectors(k, j) *= std::sqrt(matrix_weight_ * mu / value);
        }
    }
    W_ = gram(primal);
    Z_ = gram(vectors);
    const double mass = W_(0, 0);
    for (double& entry : W_) entry /= mass;
}

Dense CentralPath::lagrangian() const {
    return moved(objective_, -1, conditions_.combination(multipliers_));
}

bool CentralPath::factor_newton_matrix(const Dense& inverse) {
    Reals weights(slacks_.size());
    std::ranges::transform(multipliers_, slacks_, weights.begin(), std::divides{});
    for (const double regularisation : regularisations) {
        conditions_.newton_matrix(weights, Z_, inverse, newton_);
        for (int e = 1; e < newton_.rows(); ++e) {
            newton_(e, 0) = 0;  // W(0, 0) stays as it is.
            newton_(e, e) *= 1 + regularisation;
        }
        if (lapack::cholesky(newton_.rows(), newton_.data())) return true;
    }
    return false;
}

// The Newton step after which, to first order, both sides are feasible, each slack times its
// multiplier is its target, and ZW is the matrix target times W.
CentralPath::Direction CentralPath::direction(const Dense& inverse, const Dense& matrix_target,
                                              const Reals& targets) const {
    const std::size_t count = slacks_.size();
    Reals pull(count);
    for (std::size_t k = 0; k < count; ++k)
        pull[k] = (targets[k] - multipliers_[k] * slack_residual_[k]) / slacks_[k];
    Reals right_side =
        packed(moved(moved(matrix_target, -1, objective_), 1, conditions_.combination(pull)));
    right_side[0] = 0;
    Direction move{unpacked(cholesky_solve(newton_, std::move(right_side)), W_.rows())};
    move.slacks = moved(conditions_.values(move.W), 1, slack_residual_);
    move.multipliers.resize(count);
    for (std::size_t k = 0; k < count; ++k)
        move.multipliers[k] =
            (targets[k] - multipliers_[k] * move.slacks[k]) / slacks_[k] - multipliers_[k];
    // Z's step comes from the dual equations, so that an ill-conditioned solve cannot break them.
    // They leave Z(0, 0) free, and there complementarity decides.
    move.Z = moved(moved(objective_, -1, Z_), -1,
                   conditions_.combination(moved(multipliers_, 1, move.multipliers)));
    move.Z(0, 0) =
        matrix_target(0, 0) - Z_(0, 0) -
        dot(row_span(Z_, 0), multiply(move.W, Reals(inverse.row(0), inverse.row(0) + W_.rows())));
    move.primal_length = step_length(slacks_, move.slacks, W_, move.W);
    move.dual_length = step_length(multipliers_, move.multipliers, Z_, move.Z);
    return move;
}

double CentralPath::complementarity(const Direction& move) const {
    return dot(moved(slacks_, move.primal_length, move.slacks),
               moved(multipliers_, move.dual_length, move.multipliers)) +
           dot(moved(W_, move.primal_length, move.W), moved(Z_, move.dual_length, move.Z));
}

bool CentralPath::step() {
    const std::optional<Dense> inverse = definite_inverse(W_);
    if (!inverse || !factor_newton_matrix(*inverse)) return false;
    slack_residual_ = moved(conditions_.values(W_), -1, slacks_);
    const std::size_t count = slacks_.size();
    Reals targets(count);
    const Direction affine = direction(*inverse, Dense(W_.rows(), W_.rows()), targets);

    const double mu = std::pow(std::min(complementarity(affine) / gap(), 1.0), 3) * gap() /
                      (conditions_.count() + matrix_weight_ * conditions_.order());
    // After a very short affine step, its second-order term would swamp the direction.
    const double trust = std::min(affine.primal_length * affine.dual_length / trusted_lengths, 1.0);
    Dense matrix_target = symmetric_product(affine.Z, affine.W, *inverse);
    std::transform(
        inverse->begin(), inverse->end(), matrix_target.begin(), matrix_target.begin(),
        [&](double first, double second) { return matrix_weight_ * mu * first - trust * second; });
    for (std::size_t k = 0; k < count; ++k)
        targets[k] = mu - trust * affine.slacks[k] * affine.multipliers[k];
    Direction move = direction(*inverse, matrix_target, targets);

    for (int corrector = 0; corrector < most_correctors; ++corrector) {
        const double primal = std::min(move.primal_length + corrector_reach, 1.0);
        const double dual = std::min(move.dual_length + corrector_reach, 1.0);
        for (std::size_t k = 0; k < count; ++k) {
            const double product = (slacks_[k] + primal * move.slacks[k]) *
                                   (multipliers_[k] + dual * move.multipliers[k]);
            const double wanted =
                std::clamp(product, mu / centrality_factor, mu * centrality_factor);
            targets[k] += std::max(wanted - product, -mu * centrality_factor);
        }
        Direction corrected = direction(*inverse, matrix_target, targets);
        if (!(corrected.primal_length + corrected.dual_length >
              move.primal_length + move.dual_length))
            break;
        move = std::move(corrected);
    }
    if (!(std::max(move.primal_length, move.dual_length) > least_step)) return false;

    W_ = moved(std::move(W_), move.primal_length, move.W);
    slacks_ = moved(std::move(slacks_), move.primal_length, move.slacks);
    Z_ = moved(std::move(Z_), move.dual_length, move.Z);
    multipliers_ = moved(std::move(multipliers_), move.dual_length, move.multipliers);
    return true;
}

}  // namespace copocert::numeric
