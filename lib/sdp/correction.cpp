#include "sdp/correction.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "exact/linear_algebra.hpp"
#include "exact/number.hpp"
#include "exact/sparse_echelon.hpp"
#include "exact/vectors.hpp"
#include "numeric/big_float.hpp"
#include "numeric/dense.hpp"
#include "sdp/budgets.hpp"

namespace copocert::semidefinite {
namespace {

/// The equations <F_k, Y> = c_k, in the entries of the upper triangles.
class DualCorrection {
public:
    DualCorrection(const BlockProblem& problem, Vector& Y)
        : problem_(problem), Y_(Y), equations_(problem.variables()), users_(problem.size()) {
        room_.resize(problem.size());
        for (const auto& [matrix, block, row, col, value] : problem.data().entries) {
            if (matrix == 0) continue;
            const int place = problem.place(block, row, col);
            equations_[matrix - 1].emplace_back(place, row == col ? value : ldexp(value, 1));
            if (users_[place]++ > 0) continue;
            const auto root_of = [&, b = block](int i) {
                return std::sqrt(std::abs(Y[problem.place(b, i, i)].to_double()));
            };
            room_[place] = std::clamp(root_of(row) * root_of(col), 1e-100, 1e100);
        }
    }

    bool apply(const Run& run) {
        const std::vector<int> core = peel();
        if (!solve_core(core, run)) return false;
        for (auto step = peeled_.rbegin(); step != peeled_.rend(); ++step) {
            const auto& [place, coefficient] = equations_[step->first][step->second];
            Y_[place] += shortfall(step->first) / coefficient;
        }
        return std::all_of(core.begin(), core.end(), [&](int k) { return shortfall(k).is_zero(); });
    }

private:
    Rational shortfall(int k) const {
        return problem_.data().objective[k] - dot(equations_[k], Y_);
    }

    /// Sizes of the coefficients, relative to the largest.
    std::vector<double> relative_coefficients(int k) const {
        std::vector<double> values;
        for (const auto& term : equations_[k]) values.push_back(term.second.to_double());
        const double largest = std::max(numeric::max_norm(values), 1e-300);
        for (double& value : values) value /= largest;
        return values;
    }

    /// Sets aside each equation with an entry that no other one left has. Returns those left.
    std::vector<int> peel() {
        std::vector<int> left = all_indices(problem_.variables());
        while (std::erase_if(left, [&](int k) { return peel_one(k); }) > 0) continue;
        return left;
    }

    bool peel_one(int k) {
        const SparseVector& equation = equations_[k];
        const auto is_private = [&](const auto& term) { return users_[term.first] == 1; };
        if (std::none_of(equation.begin(), equation.end(), is_private)) return false;
        const std::vector<double> sizes = relative_coefficients(k);
        int best = -1;
        double best_room = 0;
        for (int t = 0; t < std::ssize(equation); ++t) {
            const double size = std::abs(sizes[t]);
            if (!is_private(equation[t]) || size < least_relative_pivot) continue;
            const double room = size * room_[equation[t].first];
            if (room > best_room) best = t, best_room = room;
        }
        if (best < 0) return false;
        peeled_.emplace_back(k, best);
        for (const auto& term : equation) --users_[term.first];
        return true;
    }

    /// Pairs of an equation and an entry, by floating-point elimination. Dependent ones get none.
    std::vector<std::pair<int, int>> choose_pivots(const std::vector<int>& core, const Run& run) {
        std::vector<int> places;
        for (int place = 0; place < problem_.size(); ++place)
            if (users_[place] > 0) places.push_back(place);
        std::stable_sort(places.begin(), places.end(),
                         [&](int p, int q) { return room_[p] > room_[q]; });
        const int rows = static_cast<int>(core.size());
        const int cols = static_cast<int>(std::min(1.0 * places.size(), largest_core / rows));
        std::vector<int> column(problem_.size(), -1);
        for (int j = 0; j < cols; ++j) column[places[j]] = j;
        if (!run.has_memory_for(8.0 * rows * cols)) return {};
        numeric::Dense A(rows, cols);
        for (int i = 0; i < rows; ++i) {
            const std::vector<double> values = relative_coefficients(core[i]);
            for (std::size_t t = 0; t < values.size(); ++t)
                if (const int j = column[equations_[core[i]][t].first]; j >= 0) A(i, j) = values[t];
        }
        std::vector<std::pair<int, int>> pivots;
        for (int i = 0; i < rows && !run.stopped(); ++i) {
            const int pivot = roomiest_pivot(A, i, places);
            if (pivot < 0) continue;
            pivots.emplace_back(core[i], places[pivot]);
            for (int below = i + 1; below < rows; ++below) {
                if (A(below, pivot) == 0) continue;
                numeric::subtract_multiple(A.row(below), A(below, pivot) / A(i, pivot), A.row(i),
                                           cols);
                A(below, pivot) = 0;
            }
        }
        return pivots;
    }

    int roomiest_pivot(const numeric::Dense& A, int i, const std::vector<int>& places) const {
        const double largest = numeric::max_norm(numeric::row_span(A, i));
        const double least = std::max(1e-11, least_relative_pivot * largest);
        int best = -1;
        double best_room = 0;
        for (int j = 0; j < A.cols(); ++j) {
            const double size = std::abs(A(i, j));
            if (size >= least && size * room_[places[j]] > best_room)
                best = j, best_room = size * room_[places[j]];
        }
        return best;
    }

    bool solve_core(const std::vector<int>& core, const Run& run) {
        if (core.empty()) return true;
        const auto pivots = choose_pivots(core, run);
        if (run.stopped()) return false;
        const int count = static_cast<int>(pivots.size());
        if (count == 0) return true;
        std::vector<int> column(problem_.size(), -1);
        for (int j = 0; j < count; ++j) column[pivots[j].second] = j;
        std::vector<SparseVector> system;
        for (const auto& pivot : pivots) {
            SparseVector row{{count, shortfall(pivot.first)}};
            for (const auto& [place, value] : equations_[pivot.first])
                if (column[place] >= 0) row.emplace_back(column[place], value);
            system.push_back(normalised(std::move(row)));
        }
        const auto solved = echelon_form(system, count + 1, HUGE_VAL, run);
        if (!solved) return false;
        for (const SparseVector& row : *solved) {
            if (row.front().first == count) return false;
            if (row.back().first == count)
                Y_[pivots[row.front().first].second] += row.back().second;
        }
        return true;
    }

    const BlockProblem& problem_;
    Vector& Y_;
    std::vector<SparseVector> equations_;
    std::vector<int> users_;  // How many of the equations left have each entry.
    // For entry (i, j), the root of Y_ii Y_jj. The larger that is, the further the entry can move
    // with Y still PSD, so corrections go to the entries with the most room.
    std::vector<double> room_;
    std::vector<std::pair<int, int>> peeled_;  // An equation, and which of its terms to solve for.
};

}  // namespace

std::optional<std::vector<SparseVector>> echelon_form(const std::vector<SparseVector>& equations,
                                                      int columns, double most_entries,
                                                      const Run& run) {
    const double entries = static_cast<double>(equations.size()) * columns;
    double nonzeros = 0;
    for (const SparseVector& equation : equations) nonzeros += static_cast<double>(equation.size());
    if (columns > least_sparse_variables && nonzeros <= most_sparse_density * entries)
        if (auto rows = sparse_echelon_form(equations, sparse_elimination_work, run)) return rows;
    if (entries > most_entries || !run.has_memory_for(64 * entries)) return std::nullopt;
    RationalMatrix A(static_cast<int>(equations.size()), columns);
    for (int i = 0; i < A.rows(); ++i)
        for (const auto& [k, value] : equations[i]) A(i, k) = value;
    if (!has_time_to_eliminate(A, run)) return std::nullopt;
    std::vector<SparseVector> rows(row_reduce(A).size());
    for (int i = 0; i < std::ssize(rows); ++i) rows[i] = sparse_row(A, i);
    return rows;
}

std::optional<Vector> meet_constraints(const BlockProblem& problem, Vector Y, const Run& run) {
    if (!DualCorrection(problem, Y).apply(run)) return std::nullopt;
    for (int b = 0; b < problem.block_count(); ++b)
        for (int i = 0; i < problem.order(b); ++i)
            for (int j = 0; j < i; ++j) Y[problem.place(b, i, j)] = Y[problem.place(b, j, i)];
    return Y;
}

}  // namespace copocert::semidefinite
