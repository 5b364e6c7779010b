#include "numeric/conic.hpp"

#include <cmath>
#include <memory>
#include <mutex>
#include <utility>

#include "numeric/csdp.hpp"
#include "numeric/presolve.hpp"
#include "numeric/quality.hpp"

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

ConicSolution<double> solve_reduced(const ConicProblem<double>& reduced, const Run& run,
                                    const ConicSettings& settings) {
    return solve_with_csdp(reduced, settings.tolerance, run);
}

}  // namespace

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

void set_solution_saboteur(Saboteur saboteur) {
    const std::lock_guard lock(saboteur_mutex);
    current_saboteur = std::move(saboteur);
}

}  // namespace copocert::numeric
