#include <algorithm>
#include <cerrno>
#include <copocert/verify.hpp>
#include <cstdio>
#include <cstring>
#include <fstream>

#include "handles.hpp"

namespace copocert::c {
namespace {

// Fixed storage, so that reporting a lack of memory needs none.
thread_local char last_error[2048];

template <class Search>
copocert_status search(copocert_result** result, Search run) {
    const copocert_status status = create(result, run);
    return status == COPOCERT_OK && (*result)->value.verdict == Verdict::unknown ? COPOCERT_UNKNOWN
                                                                                 : status;
}

IntervalMatrix symmetric_part(const IntervalMatrix& M) {
    const auto mean = [](RationalMatrix A) {
        if (A.rows() != A.cols()) throw InputError("the matrix is not square");
        for (int i = 0; i < A.rows(); ++i)
            for (int j = 0; j < i; ++j) A(i, j) = A(j, i) = (A(i, j) + A(j, i)) / 2;
        return A;
    };
    if (M.is_exact()) return mean(M.lower());
    return {mean(M.lower()), mean(M.upper())};
}

template <class Settings>
copocert_result about_matrix(Result (*call)(const IntervalMatrix&, const Settings&),
                             Settings settings, const copocert_matrix* matrix,
                             const copocert_options& options) {
    const IntervalMatrix& M = required(matrix, "the matrix")->value;
    const int n = M.lower().rows();
    static_cast<Options&>(settings) = options.common;
    const auto* name = std::get_if<std::string>(&options.cone);
    settings.cone =
        name != nullptr ? read_cone(*name, n, options.reading) : std::get<Cone>(options.cone);
    if (options.reading.symmetrize) return {call(symmetric_part(M), settings), n};
    return {call(M, settings), n};
}

Result enclose(Problem problem, const copocert_options& options) {
    if (auto* tripartition = std::get_if<Tripartition>(&problem)) {
        if (options.sizes.size() != 3)
            throw InputError("a tripartition needs the option sizes, such as \"4,4,2\"");
        std::ranges::copy(options.sizes, tripartition->sizes.begin());
    }
    BoundOptions settings = options.bound;
    static_cast<Options&>(settings) = options.common;
    return bound(problem, settings);
}

Result enclose(const Sdp& problem, const copocert_options& options) {
    SdpOptions settings{options.common};
    if (!options.solution.empty())
        settings.solution = read_sdp_solution(options.solution, problem, options.reading);
    return sdp(problem, settings);
}

}  // namespace

copocert_status fail(copocert_status status, const char* message) noexcept {
    std::snprintf(last_error, sizeof last_error, "%s", message);
    return status;
}

}  // namespace copocert::c

using namespace copocert;
using namespace copocert::c;

const char* copocert_version() { return COPOCERT_VERSION; }

const char* copocert_last_error() { return last_error; }

copocert_status copocert_copositive(const copocert_matrix* matrix, const copocert_options* options,
                                    copocert_result** result) {
    const copocert_options& given = or_defaults(options);
    return search(result,
                  [&] { return about_matrix(copositive, given.copositive, matrix, given); });
}

copocert_status copocert_separate(const copocert_matrix* matrix, const copocert_options* options,
                                  copocert_result** result) {
    const copocert_options& given = or_defaults(options);
    return search(result, [&] { return about_matrix(separate, given.separate, matrix, given); });
}

copocert_status copocert_factor(const copocert_matrix* matrix, const copocert_options* options,
                                copocert_result** result) {
    const copocert_options& given = or_defaults(options);
    return search(result, [&] { return about_matrix(factor, given.factor, matrix, given); });
}

copocert_status copocert_bound(const copocert_problem* problem, const copocert_options* options,
                               copocert_result** result) {
    return search(result, [&] {
        return std::visit([&](const auto& stated) { return enclose(stated, or_defaults(options)); },
                          required(problem, "the problem")->value);
    });
}

copocert_status copocert_verify(const char* path, const copocert_options* options,
                                const char** statement) {
    thread_local verify::Report report;
    if (statement != nullptr) *statement = nullptr;
    const copocert_status status = guarded([&] {
        std::ifstream file(required(path, "the path"), std::ios::binary);
        if (!file) throw InputError(std::string(path) + ": cannot read: " + std::strerror(errno));
        report = verify::check(file, {.raise_limits = or_defaults(options).common.raise_limits});
    });
    if (status != COPOCERT_OK) return status;
    if (report.status != verify::Status::accepted)
        return fail(
            report.status == verify::Status::rejected ? COPOCERT_REJECTED : COPOCERT_BAD_INPUT,
            report.message.c_str());
    if (statement != nullptr) *statement = report.message.c_str();
    return COPOCERT_OK;
}
