#include "numeric/conic/conic.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <utility>

#include "numeric/big_float.hpp"
#include "numeric/conic/csdp.hpp"
#include "numeric/conic/interior_point.hpp"
#include "numeric/conic/presolve.hpp"
#include "numeric/conic/quality.hpp"
#include "numeric/dense.hpp"

namespace copocert::numeric {
namespace {

using Saboteur = std::function<void(ConicSolution<double>&)>;

std::mutex saboteur_mutex;
Saboteur current_saboteur;

void let_saboteur_act(ConicSolution<double>& solution) {
    const std::lock_guard lock(saboteur_mutex);
    if (current_saboteur) current_saboteur(solution);
}

void remove_non_numbers(ConicSolution<double>& solution) {
    const auto clean = [&](auto& values) {
        for (double& x : values) {
            if (std::isfinite(x)) continue;
            x = 0;
            solution.status = ConicStatus::failed;
        }
    };
    clean(solution.y);
    for (Matrix<double>& block : solution.slack) clean(block);
    for (Matrix<double>& block : solution.X) clean(block);
}

/// CSDP rarely does better than a solver that came this near. With many variables it takes so much
/// longer that it is only worth asking after a real failure.
bool is_good_enough(const ConicProblem<double>& reduced, const ConicSolution<double>& solution,
                    const ConicSettings& settings) {
    const double acceptable = reduced.objective.size() <= 300 ? 1e-6 : 1e-4;
    return is_conclusive(solution.status) ||
           solution_error(reduced, solution) < std::max(acceptable, 30 * settings.tolerance);
}

/// CSDP's Schur matrix is dense, and it looks at the clock only between iterations.
bool has_room_for_csdp(const ConicProblem<double>& reduced, const ConicSettings& settings,
                       const Run& run) {
    const auto m = static_cast<double>(reduced.objective.size());
    const Work forming = Work::operations(10 * m * static_cast<double>(reduced.entries.size()));
    return run.has_time_for(2 * conic_block_work(reduced.blocks) + forming + cholesky_work(m) +
                            settings.reserve) &&
           run.has_memory_for(sizeof(double) * (m * m + conic_block_numbers(reduced.blocks)));
}

ConicSolution<double> solve_reduced(const ConicProblem<double>& reduced, const Run& run,
                                    const ConicSettings& settings) {
    using Solver = ConicSettings::Solver;
    if (settings.solver == Solver::csdp) return solve_with_csdp(reduced, settings.tolerance, run);
    ConicSolution<double> solution = solve_with_interior_point(
        reduced, {-std::log2(settings.tolerance), settings.centred, settings.reserve}, run);
    if (settings.solver == Solver::interior_point || is_good_enough(reduced, solution, settings) ||
        run.stopped() || !has_room_for_csdp(reduced, settings, run))
        return solution;
    return better_solution(reduced, std::move(solution),
                           solve_with_csdp(reduced, settings.tolerance, run));
}

template <class To, class From, class Convert>
ConicSolution<To> converted(const ConicSolution<From>& solution, ConicSolution<To> shape,
                            const Convert& convert) {
    shape.status = solution.status;
    std::transform(solution.y.begin(), solution.y.end(), shape.y.begin(), convert);
    for (std::size_t b = 0; b < solution.X.size(); ++b) {
        std::transform(solution.slack[b].begin(), solution.slack[b].end(), shape.slack[b].begin(),
                       convert);
        std::transform(solution.X[b].begin(), solution.X[b].end(), shape.X[b].begin(), convert);
    }
    return shape;
}

template <class Real, class Convert>
ConicProblem<Real> with_numbers(const ConicProblem<Rational>& problem, const Convert& convert) {
    ConicProblem<Real> result{.blocks = problem.blocks};
    for (const Rational& cost : problem.objective) result.objective.push_back(convert(cost));
    result.entries.reserve(problem.entries.size());
    for (const auto& [matrix, block, row, col, value] : problem.entries)
        result.entries.push_back({matrix, block, row, col, convert(value)});
    return result;
}

}  // namespace

ConicProblem<double> in_doubles(const ConicProblem<Rational>& problem) {
    return with_numbers<double>(problem, [](const Rational& x) { return x.to_double(); });
}

ConicSolution<double> solve_conic(const ConicProblem<double>& problem, const Run& run,
                                  const ConicSettings& settings) {
    const Presolve<double> presolve(problem);
    ConicSolution<double> solution =
        presolve.answer() ? *presolve.answer()
                          : presolve.restore(solve_reduced(presolve.reduced(), run, settings));
    let_saboteur_act(solution);
    remove_non_numbers(solution);
    return solution;
}

ConicSolution<Rational> solve_conic_precisely(const ConicProblem<Rational>& problem,
                                              int accuracy_bits, const Run& run, ConicStart start) {
    const Presolve<Rational> presolve(problem);
    if (presolve.answer()) return *presolve.answer();
    const ConicProblem<Rational>& reduced = presolve.reduced();
    // The Schur matrix's condition grows as the square of the accuracy, on degenerate problems.
    const int bits = (2 * std::max(accuracy_bits, 30) + 48) / 64 * 64 + 63;
    const BigFloat::Precision precision(bits);
    const auto wide =
        with_numbers<BigFloat>(reduced, [](const Rational& x) { return BigFloat(x); });
    const InteriorPointRequest request{
        static_cast<double>(accuracy_bits),
        true,
        {},
        start == ConicStart::distant ? std::min(accuracy_bits + 24, 900) : 0};
    return presolve.restore(converted(solve_with_interior_point(wide, request, run),
                                      zero_solution(reduced),
                                      [](const BigFloat& x) { return x.to_rational(); }));
}

Work conic_block_work(const std::vector<int>& blocks) {
    Work work;
    for (const double order : blocks)
        work += order < 0 ? Work::operations(-30 * order) : 10 * product_work(order, order, order);
    return work;
}

double conic_block_numbers(const std::vector<int>& blocks) {
    double numbers = 0;
    for (const double order : blocks) numbers += 20 * (order < 0 ? -order : order * order);
    return numbers;
}

void set_solution_saboteur(Saboteur saboteur) {
    const std::lock_guard lock(saboteur_mutex);
    current_saboteur = std::move(saboteur);
}

}  // namespace copocert::numeric
