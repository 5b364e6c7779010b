#include "sdp/block_problem.hpp"

#include <algorithm>
#include <climits>
#include <cmath>
#include <utility>

#include "exact/linear_algebra.hpp"
#include "exact/number.hpp"
#include "numeric/conic/presolve.hpp"
#include "numeric/conic/quality.hpp"

namespace copocert::semidefinite {
namespace {

Rational exactly(double x) { return Rational::from_double(x); }
Rational exactly(const Rational& x) { return x; }

/// Keeps this many bits of the geometric mean of the two diagonal entries.
template <class Real>
Approximation shortened(const BlockProblem& problem, const numeric::ConicSolution<Real>& solution,
                        int bits) {
    Approximation result{solution.status, {}, Vector(problem.size())};
    for (const Real& y : solution.y) result.x.push_back(round_to_bits(exactly(y), bits));
    std::vector<int> magnitudes;
    for (int b = 0; b < problem.block_count(); ++b) {
        const Matrix<Real>& X = solution.X[b];
        magnitudes.clear();
        for (int i = 0; i < X.rows(); ++i) {
            magnitudes.push_back(X(i, i) == Real(0) ? 0 : binary_magnitude(exactly(X(i, i))));
            for (int j = 0; j <= i; ++j)
                result.Y[problem.place(b, i, j)] = result.Y[problem.place(b, j, i)] =
                    round_to_grid(X(i, j), bits - (magnitudes[i] + magnitudes[j]) / 2);
        }
    }
    return result;
}

/// An ill-posed problem, rounded to a file's digits, can have its optimum at entries of 10^20 and
/// more. From the usual start the solver stalls where floating-point solvers end.
Approximation approximate_precisely(const BlockProblem& problem, int accuracy, const Run& run) {
    const auto usual = numeric::solve_conic_precisely(problem.data(), accuracy, run);
    if (!numeric::is_conclusive(usual.status) && !run.stopped()) {
        const auto distant = numeric::solve_conic_precisely(problem.data(), accuracy, run,
                                                            numeric::ConicStart::distant);
        if (distant.status == numeric::ConicStatus::solved) {
            // Its huge entries cancel, so they need all their bits.
            Approximation found = shortened(problem, distant, 4 * accuracy);
            found.is_distant = true;
            return found;
        }
    }
    return shortened(problem, usual, 2 * accuracy);
}

}  // namespace

BlockProblem::BlockProblem(Data data) : data_(std::move(data)), offsets_{0} {
    data_.entries = numeric::canonical_entries(data_);
    for (const std::int64_t order : data_.blocks) {
        if (offsets_.back() + order * order > INT_MAX)
            throw InputError("the blocks of the SDP have more than 2^31 entries in all");
        offsets_.push_back(static_cast<int>(offsets_.back() + order * order));
    }
}

Sdp with_diagonals_split(const Sdp& problem) {
    Sdp split{problem.objective, {}, problem.entries};
    std::vector<int> first_block;
    for (const int order : problem.blocks) {
        first_block.push_back(static_cast<int>(split.blocks.size()));
        split.blocks.insert(split.blocks.end(), order < 0 ? -order : 1, order < 0 ? 1 : order);
    }
    for (Sdp::Entry& entry : split.entries) {
        const int skipped = problem.blocks[entry.block] < 0 ? entry.row : 0;
        entry.block = first_block[entry.block] + skipped;
        entry.row -= skipped;
        entry.col -= skipped;
    }
    return split;
}

BlockProblem BlockProblem::from(const Sdp& problem) {
    Data data{problem.objective, problem.blocks, {}};
    data.entries.reserve(problem.entries.size());
    for (const auto& [matrix, block, row, col, value] : problem.entries)
        data.entries.push_back({matrix, block, row, col, value});
    return BlockProblem(std::move(data));
}

RationalMatrix BlockProblem::block_of(const Vector& flat, int block) const {
    RationalMatrix M(order(block), order(block));
    std::copy(flat.begin() + offsets_[block], flat.begin() + offsets_[block + 1], M.begin());
    return M;
}

Vector BlockProblem::slack(const Vector& x) const {
    Vector S(size());
    const Rational minus_one = -1;
    for (const auto& [matrix, block, row, col, value] : data_.entries)
        add_product(S[place(block, row, col)], value, matrix == 0 ? minus_one : x[matrix - 1]);
    for (int b = 0; b < block_count(); ++b)
        for (int i = 0; i < order(b); ++i)
            for (int j = 0; j < i; ++j) S[place(b, i, j)] = S[place(b, j, i)];
    return S;
}

Rational BlockProblem::dual_value(const Vector& Y) const {
    Rational on_diagonal;
    Rational off_diagonal;
    for (const auto& [matrix, block, row, col, value] : data_.entries)
        if (matrix == 0)
            add_product(row == col ? on_diagonal : off_diagonal, value, Y[place(block, row, col)]);
    return on_diagonal + 2 * off_diagonal;
}

Work BlockProblem::block_work() const {
    std::vector<double> terms(block_count());
    for (const auto& entry : data_.entries) terms[entry.block] += entry.matrix > 0 ? 1 : 0;
    double operations = 0;
    for (int b = 0; b < block_count(); ++b) {
        const double cube = std::pow(order(b), 3);
        operations +=
            12 * cube + std::min(3 * terms[b] * terms[b], variables() * (cube + terms[b]));
    }
    return Work::operations(operations);
}

Work BlockProblem::iteration_work() const {
    return block_work() + Work::operations(std::pow(variables(), 3) / 6);
}

Work BlockProblem::rounding_work() const {
    Work work = Work::operations(200 * static_cast<double>(data_.entries.size()));
    for (const int order : data_.blocks) work += 2 * gram_work(order);
    return work;
}

Approximation approximate(const BlockProblem& problem, int accuracy, const Run& run) {
    const BlockProblem::Data& data = problem.data();
    const Work reserve = 2 * problem.rounding_work();
    if (!run.has_time_for(numeric::conic_block_work(data.blocks) + reserve) ||
        !run.has_memory_for(exact_bytes_per_entry * problem.size()))
        return {};
    if (accuracy > double_accuracy) return approximate_precisely(problem, accuracy, run);
    const numeric::ConicSettings settings{
        .tolerance = std::ldexp(1, -accuracy), .centred = true, .reserve = reserve};
    return shortened(problem, numeric::solve_conic(numeric::in_doubles(data), run, settings), 52);
}

}  // namespace copocert::semidefinite
