#include "job.hpp"

#include <algorithm>
#include <new>

namespace copocert::command {
namespace {

template <class Settings>
Settings with_common(Settings settings, const Options& common) {
    static_cast<Options&>(settings) = common;
    return settings;
}

template <class Settings>
Settings on_cone(Settings settings, const Job& job, const Options& common) {
    settings.cone = job.cone;
    return with_common(std::move(settings), common);
}

}  // namespace

Job read_job(const Request& request, const std::string& file) {
    Job job{file};
    // --format and --variable describe the main file only.
    const ReadOptions plain{.raise_limits = request.reading.raise_limits};
    if (request.action == Action::bound) {
        job.problem = read_problem(file, request.problem, request.reading);
        if (auto* tripartition = std::get_if<Tripartition>(&*job.problem))
            std::ranges::copy(request.sizes, tripartition->sizes.begin());
    } else if (request.action == Action::sdp) {
        job.sdp = read_sdp(file, request.reading);
        if (!request.solution.empty())
            job.solution = read_sdp_solution(request.solution, *job.sdp, plain);
    } else {
        job.matrix = read_matrix(file, request.reading);
        job.cone = read_cone(request.cone, job.matrix->lower().rows(), plain);
    }
    return job;
}

Result run_job(const Request& request, const Job& job, const Options& common) {
    if (job.problem) return bound(*job.problem, with_common(request.bound, common));
    if (job.sdp) return sdp(*job.sdp, SdpOptions{common, job.solution});
    if (request.action == Action::copositive)
        return copositive(*job.matrix, on_cone(request.copositive, job, common));
    if (request.action == Action::separate)
        return separate(*job.matrix, on_cone(request.separate, job, common));
    return factor(*job.matrix, on_cone(request.factor, job, common));
}

ExitStatus status_of(const Result& result) {
    return result.verdict == Verdict::unknown ? ExitStatus::unknown : ExitStatus::answered;
}

Failure failure_of(const std::exception& error) {
    if (dynamic_cast<const InputError*>(&error)) return {ExitStatus::bad_input, error.what()};
    if (dynamic_cast<const std::bad_alloc*>(&error)) return {ExitStatus::fault, "out of memory"};
    return {ExitStatus::fault, std::string("internal fault: ") + error.what()};
}

}  // namespace copocert::command
