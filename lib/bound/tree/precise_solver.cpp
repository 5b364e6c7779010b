#include "bound/tree/precise_solver.hpp"

#include <algorithm>
#include <cmath>

#include "bound/tree/budgets.hpp"

namespace copocert::bounding {

using numeric::Dense;
using numeric::ProductConditions;
using numeric::Reals;

namespace {

int most_precise_cuts(const NodeScaling& scaling) {
    const int order = scaling.chart().dimension();
    return static_cast<int>(precise_cuts_per_entry * order * order);
}

}  // namespace

bool PreciseSolver::applies(const NodeScaling& scaling) {
    for (int a = 1; a < scaling.variables_end(); ++a)
        if (scaling.axis(a).binary) return false;
    return !scaling.is_box() && scaling.is_bounded() && scaling.pairs().empty() &&
           scaling.chart().dimension() <= largest_precise_order;
}

Work PreciseSolver::step_work(const NodeScaling& scaling) {
    return ProductConditions::newton_work(scaling.chart().dimension(),
                                          scaling.size() + scaling.variables_end(),
                                          most_precise_cuts(scaling));
}

PreciseSolver::PreciseSolver(const NodeScaling& scaling, const DnnSolver& rough)
    : scaling_(scaling), rough_(rough), path_(start()) {}

// The constant 1 and each bound of an axis, as linear forms in the rough solver's basis.
Dense PreciseSolver::rows_on_span() {
    bound_ids_ = {0};
    for (int a = 1; a < scaling_.size(); ++a)
        for (const int side : {0, 1})
            if (scaling_.axis(a).sides[side]) bound_ids_.push_back(bound_id_of(scaling_, a, side));
    Dense rows(static_cast<int>(bound_ids_.size()), scaling_.size());
    for (int p = 0; p < rows.rows(); ++p) {
        const AffineFactor factor = affine_factor(bound_ids_[p], scaling_);
        rows(p, 0) = factor.constant;
        rows(p, factor.axis) += factor.slope;
    }
    const Dense& basis = rough_.basis();
    if (basis.rows() == 0) return rows;
    return numeric::multiply(rows, basis, numeric::Transpose::no, numeric::Transpose::yes);
}

// The cuts with the largest multipliers, as packed matrices in that basis.
Dense PreciseSolver::cuts_on_span() {
    cuts_ = rough_.current().constraints;
    std::erase_if(cuts_, [](const MomentConstraint& constraint) { return !constraint.lemma; });
    std::ranges::stable_sort(cuts_, std::greater{}, &MomentConstraint::multiplier);
    cuts_.resize(std::min<std::size_t>(cuts_.size(), most_precise_cuts(scaling_)));
    Dense triangles(static_cast<int>(cuts_.size()),
                    numeric::packed_position(scaling_.chart().dimension(), 0));
    for (int c = 0; c < triangles.rows(); ++c) {
        const numeric::LinearCondition linear = linearised(cuts_[c], scaling_);
        Dense V(scaling_.size(), scaling_.size());
        V(0, 0) = linear.constant;
        for (const auto& [row, col, weight] : linear.entries)
            V(row, col) = V(col, row) = row == col ? weight : weight / 2;
        std::ranges::copy(numeric::packed(rough_.restricted(V)), triangles.row(c));
    }
    return triangles;
}

numeric::CentralPath PreciseSolver::start() {
    ProductConditions conditions(rows_on_span(), cuts_on_span());
    const auto row_of_bound = [&](int id) {
        return static_cast<int>(std::ranges::lower_bound(bound_ids_, id) - bound_ids_.begin());
    };
    Reals multipliers(conditions.first_cut());
    for (const MomentConstraint& constraint : rough_.current().constraints) {
        const std::vector<int>& ids = constraint.bound_ids;
        if (constraint.lemma || ids[0] == ids[1]) continue;
        multipliers[ProductConditions::position(row_of_bound(std::max(ids[0], ids[1])),
                                                row_of_bound(std::min(ids[0], ids[1])))] =
            constraint.multiplier;
    }
    for (const MomentConstraint& cut : cuts_) multipliers.push_back(cut.multiplier);
    Dense W = rough_.restricted(rough_.moment_matrix());
    const double mass = W(0, 0);
    for (double& entry : W) entry /= mass;
    return {rough_.restricted(scaling_.objective()), std::move(conditions), std::move(W),
            std::move(multipliers), std::max(first_precise_gap, rough_.error())};
}

bool PreciseSolver::advance(const Run& run) {
    const Work work = step_work(scaling_);
    const double size = numeric::packed_position(scaling_.chart().dimension(), 0);
    if (steps_ == most_precise_steps || run.stopped() ||
        !run.has_time_for(work + leaf_work(scaling_.size())) ||
        (steps_ == 0 && !run.has_memory_for(2 * sizeof(double) * size * size)))
        return false;
    ++steps_;
    run.spend(work);
    if (!path_.step()) return false;
    bound_ = rough_.bound_from(path_.lagrangian());
    return true;
}

double PreciseSolver::error() const {
    const Dense& basis = rough_.basis();
    // The path has W(0, 0) = 1 in the basis, which makes U(0, 0) this number instead of 1.
    const double mass = basis.rows() > 0 ? basis(0, 0) * basis(0, 0) : 1;
    return std::max(path_.gap(), std::abs(path_.primal_value() - mass * bound())) / mass;
}

DualGuess PreciseSolver::dual() const {
    DualGuess dual = bound_;
    auto multiplier = path_.multipliers().begin();
    for (std::size_t p = 1; p < bound_ids_.size(); ++p)
        for (std::size_t q = 0; q < p; ++q)
            dual.constraints.push_back(
                {.bound_ids = {bound_ids_[q], bound_ids_[p]}, .multiplier = *multiplier++});
    for (const MomentConstraint& cut : cuts_) {
        dual.constraints.push_back(cut);
        dual.constraints.back().multiplier = *multiplier++;
    }
    return dual;
}

Dense PreciseSolver::factor() const {
    Dense G = numeric::psd_factor(path_.moments());
    const Dense& basis = rough_.basis();
    if (basis.rows() == 0) return G;
    for (double& entry : G) entry /= basis(0, 0);
    return numeric::multiply(G, basis);
}

}  // namespace copocert::bounding
