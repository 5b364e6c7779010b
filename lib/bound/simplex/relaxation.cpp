#include "bound/simplex/relaxation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "bound/simplex/budgets.hpp"
#include "numeric/algebra_threads.hpp"

namespace copocert::bounding {

bool simplex_relaxation_fits(int order, const Run& run) {
    using namespace simplex_budgets;
    return run.has_time_for(fewest_useful_steps * relaxation_step(order)) &&
           run.has_memory_for(relaxation_bytes(order));
}

double settle_relaxation(numeric::PsdPlusNonnegative& solver, const SimplexGoal& goal,
                         const std::function<void(double)>& report, std::vector<std::string>& notes,
                         const Run& run) {
    using namespace simplex_budgets;
    const int n = solver.order();
    const numeric::SplittingGoal aim{
        .enough = goal.enough,
        .attained = goal.attained,
        // Half of what was asked is left for the rounding and for errors of the estimate.
        .accuracy = goal.accuracy ? *goal.accuracy / 2 : usual_accuracy(n),
        .offset = goal.offset,
        .accuracy_if_short = goal.before_search ? accuracy_before_search : 0,
        .most_iterations = goal.before_search ? most_steps_before_search
                           : goal.accuracy    ? most_steps_when_asked
                                              : most_steps(n),
        .report = report};
    const numeric::AlgebraThreads sharing(run.threads());
    solver.set_balance(1);
    if (!solver.settle(aim, run) && goal.accuracy && solver.iterations() >= most_steps_when_asked)
        notes.push_back(
            fmt::format("the accuracy was not reached in {} iterations", solver.iterations()));
    const double bound = solver.lower() - aim.tolerance(solver.lower()) / 4;
    return std::isfinite(bound) ? bound : 0;
}

}  // namespace copocert::bounding
