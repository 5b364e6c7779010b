#pragma once
#include <copocert/options.hpp>
#include <copocert/result.hpp>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "runtime/work.hpp"

namespace copocert {

/// The time, threads and seed that one call may use. Copies share their clock. Thread-safe.
class Run {
public:
    /// Throws InputError on a negative time limit or thread count.
    explicit Run(const Options& options = {});

    /// True once time is up, memory is short, the user has interrupted, or a budget is spent.
    bool stopped() const;
    /// Which limit ended the run, or `inconclusive` if none has.
    Cause stop_cause() const;
    /// The same in words, such as "the time limit was reached".
    std::string stop_reason() const;
    double seconds_used() const;
    /// Infinite without a time limit. Steering by it would make runs differ, so budget by work.
    double seconds_left() const;
    bool has_time_limit() const;
    int threads() const { return threads_; }
    std::uint64_t seed() const;
    int raise_limits() const;
    /// Empty if the caller asked for no checkpoint, and in a search that nobody asked for.
    std::string checkpoint_path() const;

    /// Whether to begin work that cannot be interrupted: false if it would pass the time limit.
    /// A refusal is remembered, as the cause should the call end without an answer.
    bool has_time_for(Work work) const;
    /// The same for allocating this many bytes more, and the memory limit.
    bool has_memory_for(double bytes) const;

    /// The same run, with this share of the time that a limit leaves. Without one, just the same.
    Run with_share_of_time(double share) const;
    Run on_one_thread() const;
    /// The run of a search that nobody asked for: it also stops once it has spent this much, and
    /// reports no progress. It has one thread, so that it always stops at the same point.
    Run with_budget(Work work) const;
    /// Counts work against the budgets, if any.
    void spend(Work work) const;
    /// What is left of the last budget that was set. Infinite without one.
    Work work_left() const;
    /// Passes progress on to the user, with the time filled in.
    void report(Progress progress) const;

private:
    struct Shared;
    struct Budget;
    std::shared_ptr<Shared> shared_;
    std::shared_ptr<Budget> budget_;
    double deadline_;
    int threads_;
};

/// Calls work(0) to work(threads - 1) side by side, and rethrows the first exception.
void run_workers(int threads, const std::function<void(int)>& work);
/// Calls work(0) to work(count - 1) on the run's threads; in order if there is one.
void parallel_for(const Run& run, int count, const std::function<void(int)>& work);

}  // namespace copocert
