#include "copositive/faces/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "exact/vectors.hpp"
#include "proof/saved.hpp"

namespace copocert::copositivity {
namespace {

/// In the unit in which a node costs 10 more than its order.
std::int64_t iteration_cost(int order) {
    return static_cast<std::int64_t>(numeric::splitting_work(order) / Work::microseconds(3));
}

}  // namespace

Relaxed::Relaxed(const numeric::PsdPlusNonnegative& solver, std::vector<int> loose_rows,
                 int row_count)
    : rows(std::move(loose_rows)), state(solver.state()), weights(row_count) {
    const numeric::Dense X = solver.primal();
    for (int a = 0; a < X.rows(); ++a)
        weights[rows[a]] = std::accumulate(X.row(a), X.row(a) + X.cols(), 1e-9);
}

Relaxed::Relaxed(std::string_view saved, int row_count) {
    SavedReader in(saved);
    rows = in.integers();
    weights = in.reals();
    state.penalty = in.real();
    const std::vector<double> point = in.reals();
    const auto is_nan = [](double x) { return std::isnan(x); };
    require_undamaged(std::ssize(weights) == row_count &&
                      point.size() == rows.size() * rows.size());
    // A solver may have diverged, so such numbers are no sign of damage.
    std::ranges::replace_if(weights, is_nan, 0);
    state.point = numeric::Dense(static_cast<int>(rows.size()), static_cast<int>(rows.size()));
    std::ranges::copy(point, state.point.begin());
}

std::string Relaxed::bytes() const {
    Saved out;
    out.integers(rows).reals(weights).real(state.penalty);
    return std::move(out.reals({state.point.begin(), state.point.end()}).bytes);
}

numeric::PsdPlusNonnegative::State Relaxed::start_for(const std::vector<int>& subset) const {
    std::vector<int> positions;
    positions.reserve(subset.size());
    for (const int row : subset)
        positions.push_back(static_cast<int>(std::ranges::lower_bound(rows, row) - rows.begin()));
    return {principal_submatrix(state.point, positions), state.penalty};
}

RelaxationBudget::RelaxationBudget(int root_order)
    : root_order_(root_order),
      credit_(std::min(40 * root_order, 4000) * iteration_cost(root_order)) {}

void RelaxationBudget::count_node(int order) { credit_ += 10 + order; }

bool RelaxationBudget::attempt(numeric::PsdPlusNonnegative& solver, const Run& run, bool brief) {
    const int order = solver.order();
    const int limit = brief ? order / 3 : (order == root_order_ ? 10 : 4) * order;
    const bool closed = solver.settle({.enough = 0,
                                       .least_tolerance = 1e-10,
                                       .all_or_nothing = true,
                                       .most_iterations = 20 + limit},
                                      run);
    credit_ += iteration_cost(order) * (closed ? 3 * order : -solver.iterations());
    return closed;
}

}  // namespace copocert::copositivity
