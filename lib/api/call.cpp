#include "api/call.hpp"

#include <cfenv>
#include <mutex>
#include <new>

#include "numeric/lapack.hpp"
#include "proof/conclude.hpp"
#include "runtime/number_memory.hpp"

namespace copocert {
namespace {

/// Settings of the whole process are borrowed by the first call to begin, and returned by the last
/// to end. The floating-point mode is the thread's own, and the threads that we start inherit it.
class Visit {
public:
    Visit() {
        // A host built with -Ofast has the processor take tiny numbers for 0.
        std::fegetenv(&mode_of_host_);
        std::fesetenv(FE_DFL_ENV);
        const std::lock_guard lock(mutex_);
        if (calls_++ == 0) watch_number_memory();
    }
    Visit(const Visit&) = delete;
    Visit& operator=(const Visit&) = delete;
    ~Visit() {
        std::fesetenv(&mode_of_host_);
        const std::lock_guard lock(mutex_);
        if (--calls_ > 0) return;
        unwatch_number_memory();
        numeric::lapack::restore_threads();
    }

private:
    static inline std::mutex mutex_;
    static inline int calls_ = 0;
    std::fenv_t mode_of_host_{};
    OurThread thread_;
};

/// "Bounded" suggests more than one side proves.
void note_missing_side(Result& result) {
    if (result.verdict != Verdict::bounded || (result.lower && result.upper)) return;
    std::string note =
        result.lower ? "only a lower bound is proved" : "only an upper bound is proved";
    const bool is_attained = !result.point.empty() || !result.factors.empty();
    result.notes.push_back(note + (is_attained
                                       ? ", by a feasible point: the problem may be unbounded"
                                       : ", and no feasible point: the problem may be infeasible"));
}

}  // namespace

Result public_call(const Options& options, const std::function<Result(const Run&)>& search) {
    const Visit visit;
    const Run run(options);
    try {
        Result result = search(run);
        if (result.verdict == Verdict::unknown && result.cause == Cause::none)
            result.cause = run.stop_cause();
        note_missing_side(result);
        return result;
    } catch (const std::bad_alloc&) {
        return unknown("memory ran out before anything was proved", Cause::memory_limit);
    }
}

Result call_without_checkpoint(const Options& options,
                               const std::function<Result(const Run&)>& search) {
    Result result = public_call(options, search);
    if (!options.checkpoint.empty())
        result.notes.emplace_back(
            "the checkpoint was neither read nor written: only the branching searches of "
            "`bound --solve` and `copositive` keep one");
    return result;
}

}  // namespace copocert
