// Where the time of the thesis's experiments goes, and what the two steering heuristics gain.
#include <fmt/core.h>

#include <cstdio>

#include "../examples/thesis_problems.hpp"
#include "bound/enclose.hpp"
#include "runtime/random.hpp"

namespace {

using namespace copocert;

void print_times(const std::string& name, const PhaseTimes& times) {
    fmt::print("| {} | {:.1f} | {:.1f} | {:.1f} | {:.3f} | {:.1f} |\n", name, 1e3 * times.solving,
               1e3 * times.rounding, 1e3 * times.concluding,
               (times.rounding + times.concluding) / times.solving, 1e3 * times.separating);
    std::fflush(stdout);
}

void measure_phases() {
    fmt::print(
        "| Experiment | Solver, ms | Rounding, ms | Writing and verifying, ms | Their share | Separation, ms |\n"
        "|---|---|---|---|---|---|\n");
    PhaseTimes total;
    for (thesis::Experiment& experiment : thesis::experiments()) {
        experiment.options.threads = 1;
        PhaseTimes times;
        const Result result = enclose_optimum(experiment.problem, experiment.options, times);
        print_times(fmt::format("{} = {:.9f} {}{} {}", experiment.name, result.relaxation.value_or(0).to_double(), to_string(result.verdict), result.reason, result.rounds.size()), times);
        total.solving += times.solving;
        total.rounding += times.rounding;
        total.concluding += times.concluding;
        total.separating += times.separating;
    }
    print_times("all", total);
}

}  // namespace

int main() { measure_phases(); }
