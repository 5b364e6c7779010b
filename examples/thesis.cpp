// Reruns the experiments of the thesis, and prints its values beside proved ones.
// Usage: example_thesis [SAMPLES], with 1000 samples for each random experiment in the thesis.
#include <fmt/core.h>

#include <algorithm>
#include <copocert/tensor.hpp>
#include <cstdlib>
#include <exception>
#include <numeric>

#include "thesis_distances.hpp"
#include "thesis_problems.hpp"

namespace thesis {
namespace {

/// Short fractions as they are, and other numbers rounded the safe way.
std::string outward(const std::optional<Rational>& x, bool is_upper) {
    if (!x) return "none";
    if (x->to_string().size() <= 5) return x->to_string();
    return is_upper ? decimal_above(*x, 9) : decimal_below(*x, 7);
}

void print_bounds() {
    fmt::print(
        "| Where | Experiment | Printed | Proved bound | Cuts | Optimum "
        "|\n|---|---|---|---|---|---|\n");
    for (const Experiment& experiment : experiments()) {
        const Result result = bound(experiment.problem, experiment.options);
        if (result.verdict == Verdict::unknown) throw std::runtime_error(result.reason);
        int cuts = 0;
        for (const Round& round : result.rounds) cuts += round.cuts;
        fmt::print(
            "| {} | {} | {} | {} | {} | {} |\n", experiment.place, experiment.name,
            experiment.printed,
            outward(result.relaxation, std::holds_alternative<StableSet>(experiment.problem)), cuts,
            result.verdict == Verdict::optimal
                ? outward(result.lower, false)
                : fmt::format("{} to {}", outward(result.lower, false),
                              outward(result.upper, true)));
    }
}

void print_tensors() {
    const Vector in_set = bound(StableSet{hard_graph(8)}).point;
    std::vector<int> stable_set;
    for (int i = 0; i < 8; ++i)
        if (in_set[i] == 1) stable_set.push_back(i);
    fmt::print(
        "\n| G8, level | Theorem 2.4.1 | Sum of the optimal tensor's collapse | Slices "
        "|\n|---|---|---|---|\n");
    for (int level = 2; level <= 5; ++level) {
        const SymmetricTensor tensor = optimal_tensor(8, stable_set, level);
        const RationalMatrix X = collapse(tensor);
        fmt::print("| {} | {} | {} | {} |\n", level,
                   outward(tensor_bound(static_cast<int>(stable_set.size()), level), true),
                   std::accumulate(X.begin(), X.end(), Rational()).to_string(),
                   slices(tensor).size());
    }
}

void print_statistics(const char* what, const char* printed, const std::vector<double>& values) {
    const auto count = static_cast<double>(values.size());
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
    double squares = 0;
    for (const double value : values) squares += (value - mean) * (value - mean);
    fmt::print("| {} | {} | {:.5g} | {:.2g} | {:.5g} | {:.5g} |\n", what, printed, mean,
               std::sqrt(squares / count), std::ranges::min(values), std::ranges::max(values));
}

void print_distances(int samples) {
    std::mt19937 random(1);
    std::vector<double> shares;
    std::vector<double> distances;
    for (int k = 0; k < samples; ++k) {
        const RationalMatrix Z = extremely_bad_sample(random);
        const double to_step_cone = distance_to_step_cone(Z);
        shares.push_back(100 * to_step_cone / std::max(to_step_cone, distance_by_cuts(Z)));
        distances.push_back(relative_distance_to_box(outside_box_sample(random)));
    }
    fmt::print(
        "\n| {} samples | Printed | Mean | Deviation | Least | Largest "
        "|\n|---|---|---|---|---|---|\n",
        samples);
    print_statistics("Ex. 4.4.3, share of the distance, %", "mean 99.935, least 97.958", shares);
    print_statistics("Ex. 4.5.3, normalised distance", "mean 0.0022, largest 0.0135", distances);
}

}  // namespace
}  // namespace thesis

int main(int argc, char** argv) {
    const int samples = argc > 1 ? std::atoi(argv[1]) : 10;
    if (argc > 2 || samples < 1) {
        std::fputs("usage: example_thesis [SAMPLES]\n", stderr);
        return 2;
    }
    try {
        thesis::print_bounds();
        thesis::print_tensors();
        thesis::print_distances(samples);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "example_thesis: %s\n", error.what());
        return 1;
    }
}
