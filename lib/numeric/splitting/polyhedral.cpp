#include "numeric/splitting/polyhedral.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <span>

#include "numeric/lapack.hpp"

namespace copocert::numeric {
namespace {

using std::numbers::sqrt2;

constexpr double over_relaxation = 1.6;
constexpr int hildreth_sweeps = 2;
constexpr int remembered_steps = 8;

}  // namespace

Admm::Admm(const Dense& objective, Dense basis)
    : splitting_(objective.rows(), std::move(basis), over_relaxation, remembered_steps),
      objective_(packed(objective)) {
    least_dual_norm_ = 0.5 * euclidean_norm(restricted(objective));
}

void Admm::add(const LinearCondition& condition, double multiplier) {
    const int begin = static_cast<int>(terms_.size());
    double norm = 0;
    for (const auto& [row, col, weight] : condition.entries) {
        terms_.push_back({packed_position(row, col), row == col ? weight : weight / sqrt2});
        norm += terms_.back().weight * terms_.back().weight;
    }
    rows_.push_back({begin, static_cast<int>(terms_.size()), condition.constant, 1 / norm,
                     multiplier * step_,
                     condition.is_equation ? -std::numeric_limits<double>::infinity() : 0});
    splitting_.forget();
    correction_.clear();
}

void Admm::retain(const std::vector<bool>& keep) {
    int rows = 0;
    int terms = 0;
    for (std::size_t c = 0; c < keep.size(); ++c) {
        if (!keep[c]) continue;
        ConditionRow row = rows_[c];
        const int begin = terms;
        for (int k = row.begin; k < row.end; ++k) terms_[terms++] = terms_[k];
        row.begin = begin;
        row.end = terms;
        rows_[rows++] = row;
    }
    rows_.resize(rows);
    terms_.resize(terms);
    correction_.clear();
}

void Admm::start(const Dense& G, double step) {
    for (ConditionRow& row : rows_) row.multiplier *= step / step_;
    step_ = step;
    correction_.clear();
    Reals dual = packed(lagrangian());
    // The multiplier of U(0, 0) = 1 follows from complementary slackness.
    dual[0] -= dot(dual, packed(gram(G)));
    for (double& entry : dual) entry *= step_;
    splitting_.restart(G, dual);
}

void Admm::iterate(bool needs_factor) {
    splitting_.project_onto_cone(needs_factor);
    splitting_.advance([this](Reals& y) { project_onto_polyhedron(y); });
}

// Moves y and the multiplier as far as the row's condition asks, or its multiplier allows.
[[gnu::always_inline]] inline void Admm::enforce(ConditionRow& row, double* y) const {
    const PackedTerm* terms = terms_.data() + row.begin;
    const auto change_for = [&](double value) {
        const double next = std::max(row.multiplier - (row.constant + value) * row.inverse_norm,
                                     row.least_multiplier);
        return next - std::exchange(row.multiplier, next);
    };
    // Products and triangles, which are most of the rows, have three terms.
    if (row.end - row.begin == 3) {
        const auto [i, a] = terms[0];
        const auto [j, b] = terms[1];
        const auto [k, c] = terms[2];
        const std::array old{y[i], y[j], y[k]};
        const double change = change_for(a * old[0] + b * old[1] + c * old[2]);
        y[i] = old[0] + change * a;
        y[j] = old[1] + change * b;
        y[k] = old[2] + change * c;
        return;
    }
    const std::span all(terms, row.end - row.begin);
    double value = 0;
    for (const auto& [position, weight] : all) value += weight * y[position];
    if (const double change = change_for(value); change != 0)
        for (const auto& [position, weight] : all) y[position] += change * weight;
}

void Admm::project_onto_polyhedron(Reals& y) {
    const int size = static_cast<int>(y.size());
    lapack::add_multiple(size, -step_, objective_.data(), y.data());
    y[0] = 1;
    if (correction_.empty()) {
        correction_.resize(size);
        add_multiples(correction_, 1);
    }
    lapack::add_multiple(size, 1, correction_.data(), y.data());
    lapack::add_multiple(size, -1, y.data(), correction_.data());
    // A row that the first sweep finds slack is left out of the others.
    active_.resize(rows_.size());
    std::size_t count = 0;
    for (ConditionRow& row : rows_) {
        enforce(row, y.data());
        active_[count] = &row;
        count += row.multiplier != 0 ? 1 : 0;
    }
    for (int sweep = 1; sweep < hildreth_sweeps; ++sweep)
        for (std::size_t k = 0; k < count; ++k) enforce(*active_[k], y.data());
    lapack::add_multiple(size, 1, y.data(), correction_.data());
}

void Admm::add_multiples(Reals& triangle, double factor) const {
    for (const ConditionRow& row : rows_) {
        const double weight = factor * row.multiplier;
        if (weight == 0) continue;
        for (int k = row.begin; k < row.end; ++k)
            triangle[terms_[k].position] += weight * terms_[k].weight;
    }
}

void Admm::adapt_step() {
    const Reals& primal = splitting_.in_cone();
    Reals dual = objective_;
    add_multiples(dual, -1 / step_);
    // The step should be about the ratio of the primal's distance from its limit to the dual's.
    // Their sizes give a steady guess of it, and their recent moves one that notices a slow drift.
    double wanted = 4 * euclidean_norm(primal) /
                    std::max(splitting_.projection().negative_norm(), step_ * least_dual_norm_);
    if (!last_dual_.empty())
        wanted = std::sqrt(wanted * euclidean_distance(primal, last_primal_) /
                           (step_ * euclidean_distance(dual, last_dual_)));
    last_primal_ = primal;
    last_dual_ = std::move(dual);
    if (!(std::abs(std::log(wanted)) > 0.3)) return;
    const double next = std::clamp(step_ * std::clamp(wanted, 0.5, 2.0), 1e-6, 1e8);
    const double ratio = next / std::exchange(step_, next);
    splitting_.project_onto_cone(true);
    splitting_.scale_step(ratio);
    for (ConditionRow& row : rows_) row.multiplier *= ratio;
    correction_.clear();
}

Dense Admm::lagrangian() const {
    Reals S = objective_;
    add_multiples(S, -1 / step_);
    for (const ConditionRow& row : rows_) S[0] -= row.constant * row.multiplier / step_;
    return unpacked(S, splitting_.order());
}

Admm::SideValues Admm::state() const {
    const Reals& x = splitting_.in_cone();
    const Reals& y = splitting_.in_set();
    return {dot(objective_, x), dot(objective_, y), euclidean_distance(x, y) / euclidean_norm(y)};
}

}  // namespace copocert::numeric
