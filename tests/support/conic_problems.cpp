#include "support/conic_problems.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "numeric/dense.hpp"

namespace copocert::support {

using numeric::ConicProblem;

ConicProblem<double> random_conic_problem(int variables, const std::vector<int>& blocks,
                                          double reach, double density, Random& random) {
    // X = I is feasible, and so is a random y, with S = I.
    ConicProblem<double> problem{std::vector<double>(variables), blocks, {}};
    const int block_count = static_cast<int>(blocks.size());
    for (int b = 0; b < block_count; ++b)
        for (int i = 0; i < std::abs(blocks[b]); ++i) problem.entries.push_back({0, b, i, i, -1});
    for (int k = 1; k <= variables; ++k) {
        const int y = random.integer(-2, 2);
        const auto add = [&](int b, int i, int j, double value) {
            problem.entries.push_back({k, b, i, j, value});
            problem.entries.push_back({0, b, i, j, y * value});
            if (i == j) problem.objective[k - 1] += value;
        };
        for (int b = 0; b < block_count; ++b) {
            if (b != k % block_count && !random.chance(reach)) continue;
            for (int i = 0; i < std::abs(blocks[b]); ++i)
                for (int j = blocks[b] < 0 ? i : 0; j <= i; ++j)
                    if (random.chance(density)) add(b, i, j, random.integer(-3, 3));
        }
    }
    return problem;
}

ConicProblem<double> block_arrow_problem(int n, int order, Random& random) {
    numeric::Dense G(n, n);
    for (double& x : G) x = random.uniform(-0.3, 1);
    const numeric::Dense X = numeric::gram(G);
    // Block 0 is diagonal: the normalisation, then the sign of each nonnegative entry.
    ConicProblem<double> problem{{}, {-1}, {{0, 0, 0, 0, -1.0 * n}}};
    const auto new_variable = [&](double cost) {
        problem.objective.push_back(cost);
        return static_cast<int>(problem.objective.size());
    };
    Matrix<int> Q(n, n);
    for (int i = 0; i < n; ++i) {
        for (int j = 0; j <= i; ++j) Q(i, j) = new_variable((i == j ? 1 : 2) * X(i, j));
        problem.entries.push_back({Q(i, i), 0, 0, 0, -1});
    }
    std::vector<int> chosen(n);
    std::fill_n(chosen.begin(), order, 1);
    do {
        std::vector<int> subset;
        for (int i = 0; i < n; ++i)
            if (chosen[i] != 0) subset.push_back(i);
        const int block = static_cast<int>(problem.blocks.size());
        problem.blocks.push_back(order);
        for (int i = 0; i < order; ++i)
            for (int j = 0; j <= i; ++j) {
                problem.entries.push_back({Q(subset[i], subset[j]), block, i, j, 1});
                if (i == j) continue;
                const int entry = new_variable(0);
                const int row = -problem.blocks[0]--;
                problem.entries.push_back({entry, block, i, j, -1});
                problem.entries.push_back({entry, 0, row, row, 1});
            }
    } while (std::prev_permutation(chosen.begin(), chosen.end()));
    for (int i = 0; i < n; ++i)
        for (int j = 0; j < i; ++j) problem.entries.push_back({Q(i, j), 0, 0, 0, -0.25});
    return problem;
}

double objective_value(const ConicProblem<double>& problem,
                       const numeric::ConicSolution<double>& solution) {
    return std::inner_product(solution.y.begin(), solution.y.end(), problem.objective.begin(), 0.0);
}

}  // namespace copocert::support
