#include "bound/tree/dnn_solver.hpp"

#include <algorithm>
#include <cmath>

#include "bound/tree/budgets.hpp"

namespace copocert::bounding {
namespace {

using numeric::Dense;
using numeric::Reals;

Dense objective_with_margin(Dense C, const NodeScaling& scaling) {
    for (int a = 1; a < scaling.variables_end(); ++a)
        if (!scaling.axis(a).is_bounded() && C(a, a) > 0) C(a, a) *= 1 - unbounded_margin;
    return C;
}

Dense ball_matrix(const NodeScaling& scaling) {
    Dense P(scaling.size(), scaling.size());
    for (int a = 1; a < scaling.variables_end(); ++a) {
        const auto& [lower, upper] = scaling.axis(a).sides;
        if (!lower || !upper) continue;
        P(0, 0) -= lower->constant * upper->constant;
        P(a, 0) = P(0, a) = -(lower->constant * upper->slope + upper->constant * lower->slope) / 2;
        P(a, a) = -lower->slope * upper->slope;
    }
    return P;
}

struct ShiftedMinimum {
    double value;
    bool wants_more;  // A larger shift would raise the value.
};

// The least value of w'(S + shift * P)w over all w with w_0 = 1.
ShiftedMinimum shifted_minimum(const Dense& S, const Dense& P, double shift) {
    const int n = S.rows() - 1;
    Dense H(n, n);
    Reals g(n);
    for (int i = 0; i < n; ++i) {
        g[i] = S(i + 1, 0) + shift * P(i + 1, 0);
        for (int j = 0; j <= i; ++j) H(i, j) = S(i + 1, j + 1) + shift * P(i + 1, j + 1);
    }
    const std::optional<Dense> L = numeric::cholesky(H);
    if (!L) return {-std::numeric_limits<double>::infinity(), true};
    Reals w = numeric::cholesky_solve(*L, g);
    const double value = S(0, 0) + shift * P(0, 0) - numeric::dot(g, w);
    w.insert(w.begin(), -1);
    const Reals image = numeric::multiply(P, w);
    return {value, numeric::dot(w, image) > 0};
}

// The minimum of S over the ball P <= 0, from below: bisects the logarithm of its multiplier.
DualGuess best_shift(const Dense& S, const Dense& P) {
    DualGuess best;
    auto [low, high] = shift_exponents;
    for (int k = 0; k < shift_bisections; ++k) {
        const double middle = (low + high) / 2;
        const auto [value, wants_more] = shifted_minimum(S, P, std::exp2(middle));
        if (value > best.value && std::isfinite(value)) best = {value, std::exp2(middle)};
        (wants_more ? low : high) = middle;
    }
    return best;
}

Dense cold_factor(const NodeScaling& scaling) {
    Dense G(1, scaling.size());
    G(0, 0) = 1;
    return G;
}

}  // namespace

DnnSolver::DnnSolver(const NodeScaling& scaling, const WarmStart* warm_start, Dense objective)
    : scaling_(scaling),
      objective_(std::move(objective)),
      basis_(scaling.is_box() ? Dense() : scaling.orthonormal_span(scaling.size())),
      admm_(objective_with_margin(objective_, scaling), basis_),
      ball_(admm_.restricted(ball_matrix(scaling))) {
    if (warm_start == nullptr) {
        add(initial_constraints(scaling));
        admm_.start(cold_factor(scaling), first_step);
        return;
    }
    const int rescaling = std::clamp(warm_start->exponent - scaling.exponent(), -largest_rescaling,
                                     largest_rescaling);
    std::vector<MomentConstraint> constraints;
    for (const MomentConstraint& old : warm_start->constraints)
        if (std::optional<MomentConstraint> constraint = inherited(old, scaling)) {
            constraint->multiplier = std::ldexp(constraint->multiplier, rescaling);
            constraints.push_back(std::move(*constraint));
        }
    add(std::move(constraints));
    add(initial_constraints(scaling));
    admm_.start(scaling.adopt(warm_start->moments),
                std::min(std::ldexp(warm_start->step, -rescaling), largest_inherited_step));
}

int DnnSolver::add(std::vector<MomentConstraint> constraints) {
    int added = 0;
    present_.reserve(present_.size() + constraints.size());
    for (MomentConstraint& constraint : constraints) {
        const std::uint64_t hash = constraint.hash();
        if (present_.contains(hash)) continue;
        const numeric::LinearCondition linear = linearised(constraint, scaling_);
        // An idle variable can be independent of the others, so tying it to them gains nothing.
        const auto ties_idle = [&](const numeric::LinearCondition::Entry& entry) {
            return entry.col > 0 && entry.row != entry.col &&
                   (scaling_.axis(entry.row).is_idle || scaling_.axis(entry.col).is_idle);
        };
        if (linear.entries.empty() || std::ranges::any_of(linear.entries, ties_idle)) continue;
        present_.insert(hash);
        admm_.add(linear, constraint.multiplier);
        constraints_.push_back(std::move(constraint));
        idle_batches_.push_back(0);
        ++added;
    }
    return added;
}

void DnnSolver::advance(const Run& run) {
    // Early iterates violate much that the solution does not, so the first batches are short.
    const int length = iterations_ < 2 * first_batch_length ? first_batch_length : batch_length;
    for (int k = 0; k < length && (k == 0 || has_time_to_iterate(scaling_.size(), run));
         ++k, ++iterations_)
        admm_.iterate(k + 1 == length);
    run.spend(length * (numeric::splitting_work(scaling_.size()) +
                        static_cast<double>(constraints_.size()) * constraint_sweep_work));

    Dense lagrangian = admm_.lagrangian();
    for (int a = 1; a < scaling_.variables_end(); ++a)
        if (!scaling_.axis(a).is_bounded())
            lagrangian(a, a) += unbounded_margin * std::max(objective_(a, a), 0.0);
    if (DualGuess dual = bound_from(restricted(lagrangian)); dual.value > best_.value) {
        dual.constraints = current().constraints;
        best_ = std::move(dual);
    }
    const auto [cone_value, polyhedron_value, distance] = admm_.state();

    error_ = std::max(std::abs(cone_value - best_.value), std::abs(polyhedron_value - best_.value));
    error_ = std::max(error_, 0.1 * distance * (1 + std::abs(cone_value)));

    drop_idle_constraints();
    if (!run.stopped()) add_violated_products(run);
    admm_.adapt_step();
}

void DnnSolver::adopt(DualGuess dual, const Dense& factor, double error) {
    if (!(dual.value > best_.value)) return;
    best_ = std::move(dual);
    error_ = error;
    admm_.start(factor, admm_.step());
}

DualGuess DnnSolver::bound_from(const Dense& lagrangian) const {
    DualGuess dual = best_shift(lagrangian, ball_);
    if (basis_.rows() > 0) dual.value /= basis_(0, 0) * basis_(0, 0);
    return dual;
}

DualGuess DnnSolver::current() const {
    DualGuess dual;
    dual.constraints.reserve(constraints_.size());
    for (std::size_t c = 0; c < constraints_.size(); ++c) {
        const double multiplier = admm_.multiplier(static_cast<int>(c));
        if (multiplier == 0 || !std::isfinite(multiplier)) continue;
        dual.constraints.push_back(constraints_[c]);
        dual.constraints.back().multiplier = multiplier;
    }
    return dual;
}

DualGuess DnnSolver::emptiness() const {
    Dense S = admm_.lagrangian();
    const Dense C = objective_with_margin(objective_, scaling_);
    std::transform(S.begin(), S.end(), C.begin(), S.begin(), std::minus{});
    DualGuess dual = bound_from(restricted(S));
    dual.has_objective = false;
    if (dual.value > 0) dual.constraints = current().constraints;
    return dual;
}

WarmStart DnnSolver::warm_start() const {
    return {moments(), current().constraints, scaling_.exponent(), admm_.step()};
}

void DnnSolver::drop_idle_constraints() {
    std::vector<bool> keep(constraints_.size());
    std::size_t kept = 0;
    for (std::size_t c = 0; c < keep.size(); ++c) {
        const bool active = admm_.multiplier(static_cast<int>(c)) != 0;
        const int idle = active || constraints_[c].is_equation() ? 0 : idle_batches_[c] + 1;
        keep[c] = idle < (constraints_[c].lemma ? cut_patience : product_patience);
        if (!keep[c]) {
            present_.erase(constraints_[c].hash());
            continue;
        }
        if (kept < c) constraints_[kept] = std::move(constraints_[c]);
        idle_batches_[kept++] = idle;
    }
    constraints_.resize(kept);
    idle_batches_.resize(kept);
    admm_.retain(keep);
}

void DnnSolver::add_violated_products(const Run& run) {
    struct Linear : AffineFactor {
        int bound_id;
    };
    std::vector<Linear> factors{{{0, 1, 0}, 0}};
    for (int a = 1; a < scaling_.size(); ++a)
        for (int s = 0; s < (scaling_.axis(a).upper_is_implied ? 1 : 2); ++s)
            if (const auto& side = scaling_.axis(a).sides[s])
                factors.push_back({{a, side->constant, side->slope}, bound_id_of(scaling_, a, s)});
    // An equation already says as much as the product.
    const auto is_covered = [&](const Linear& f, const Linear& g) {
        if (f.axis == g.axis) return f.bound_id == g.bound_id || scaling_.axis(f.axis).binary;
        const auto is_variable = [&](const Linear& h) {
            return h.bound_id % 2 == 0 &&
                   scaling_.axis(h.axis).end(0) == scaling_.axis(h.axis).zero;
        };
        return scaling_.program().is_pair(f.bound_id / 2, g.bound_id / 2) && is_variable(f) &&
               is_variable(g);
    };
    const Dense U = moment_matrix();
    std::vector<std::pair<int, int>> violated;
    // In this order neighbours seldom share a variable, so the processor can overlap their steps.
    for (std::size_t distance = 1; distance < factors.size(); ++distance)
        for (std::size_t q = 0; q + distance < factors.size(); ++q) {
            const Linear& f = factors[q + distance];
            const Linear& g = factors[q];
            const double value =
                f.constant * (g.constant * U(0, 0) + g.slope * U(0, g.axis)) +
                f.slope * (g.constant * U(f.axis, 0) + g.slope * U(f.axis, g.axis));
            if (value < -least_product_violation && !is_covered(f, g))
                violated.emplace_back(g.bound_id, f.bound_id);
        }
    // Short of memory or time, an even sample must do.
    std::size_t stride = 1;
    for (auto count = static_cast<double>(violated.size());
         count > scaling_.size() && !(run.has_memory_for(count * bytes_per_constraint) &&
                                      run.has_time_for(count * constraint_setup_work));
         count /= 2)
        stride *= 2;
    std::vector<MomentConstraint> products;
    for (std::size_t k = 0; k < violated.size(); k += stride)
        products.push_back(
            {MomentConstraint::Kind::product, {violated[k].first, violated[k].second}});
    add(std::move(products));
}

bool has_time_to_iterate(int order, const Run& run) {
    return !run.stopped() && run.has_time_for(numeric::splitting_work(order) + leaf_work(order));
}

bool relaxation_fits(int order, const Run& run) {
    return !run.stopped() &&
           run.has_time_for(first_batch_length * numeric::splitting_work(order) +
                            leaf_work(order)) &&
           run.has_memory_for(bytes_per_moment * order * order);
}

}  // namespace copocert::bounding
