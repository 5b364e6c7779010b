#pragma once
#include <chrono>
#include <copocert/options.hpp>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>

namespace copocert {

/// The time, threads and seed that one call may use. Copies share their clock. Thread-safe.
class Run {
public:
    /// Throws InputError on a negative time limit or thread count.
    explicit Run(const Options& options = {});

    /// True once time is up or the user has interrupted.
    bool stopped() const;
    /// "the time limit was reached" or "the run was interrupted".
    std::string stop_reason() const;
    double seconds_used() const;
    /// Infinite without a time limit. Steering by it would make runs differ, so budget by work.
    double seconds_left() const;
    bool has_time_limit() const;
    int threads() const { return threads_; }
    std::uint64_t seed() const;
    int raise_limits() const;

    /// The same run, but stopping within this many seconds from now.
    Run within(double seconds) const;
    Run with_threads(int threads) const;
    /// Passes progress on to the user, with the time filled in.
    void report(Progress progress) const;

private:
    struct Shared;
    std::shared_ptr<Shared> shared_;
    double deadline_;
    int threads_;
};

/// Calls work(0) to work(threads - 1) side by side, and rethrows the first exception.
void run_workers(int threads, const std::function<void(int)>& work);
/// Calls work(0) to work(count - 1) on the run's threads; in order if there is one.
void parallel_for(const Run& run, int count, const std::function<void(int)>& work);

}  // namespace copocert
