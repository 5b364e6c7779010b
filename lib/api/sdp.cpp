#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <copocert/copocert.hpp>
#include <cstdlib>

#include "api/call.hpp"
#include "model/validate.hpp"
#include "sdp/enclose.hpp"

namespace copocert {
namespace {

void validate_solution(const SdpGuess& solution, const Sdp& problem) {
    const auto is_finite = [](double x) { return std::isfinite(x); };
    if (!solution.point.empty() && solution.point.size() != problem.objective.size())
        throw InputError(fmt::format("the solution has {} variables, but the SDP has {}",
                                     solution.point.size(), problem.objective.size()));
    if (!std::ranges::all_of(solution.point, is_finite))
        throw InputError("the solution's point has an entry that is not finite");
    if (!solution.dual.empty() && solution.dual.size() != problem.blocks.size())
        throw InputError(fmt::format("the solution has {} blocks, but the SDP has {}",
                                     solution.dual.size(), problem.blocks.size()));
    for (std::size_t b = 0; b < solution.dual.size(); ++b) {
        const Guess& Y = solution.dual[b];
        const int rows = std::abs(problem.blocks[b]);
        const int cols = problem.blocks[b] < 0 ? 1 : rows;
        if (Y.rows() != rows || Y.cols() != cols)
            throw InputError(fmt::format("block {} of the solution is {} x {}, but must be {} x {}",
                                         b + 1, Y.rows(), Y.cols(), rows, cols));
        if (!std::ranges::all_of(Y, is_finite))
            throw InputError(
                fmt::format("block {} of the solution has an entry that is not finite", b + 1));
    }
}

}  // namespace

Result sdp(const Sdp& problem, const SdpOptions& options) {
    return call_without_checkpoint(options, [&](const Run& run) {
        validate(problem, run.raise_limits());
        if (options.solution) validate_solution(*options.solution, problem);
        return semidefinite::enclose(problem, options.solution, run);
    });
}

}  // namespace copocert
