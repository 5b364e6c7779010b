#include "runtime/run.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <limits>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#ifdef __linux__
#include <sched.h>
#endif

#include "runtime/memory.hpp"
#include "runtime/number_memory.hpp"

// Declared here because FLINT's header defines macros that clash with the standard library's.
extern "C" void flint_cleanup();

namespace copocert {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();
constexpr int most_threads = 1024;
/// Seconds by which a piece of work may pass the time limit. Without it a limit that is nearly
/// spent would forbid even the cheap steps that turn a solution into a proof.
constexpr double tolerated_overrun = 0.5;

// A scheduler often grants a job fewer cores than the machine has.
int count_cores() {
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
    return static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
}

/// FLINT keeps a pool of numbers for each thread, and would lose it when the thread ends.
void free_pool_at_thread_exit() {
    struct Cleanup {
        ~Cleanup() { flint_cleanup(); }
    };
    thread_local const Cleanup cleanup;
}

}  // namespace

struct Run::Shared {
    Options options;
    std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
    std::atomic<bool> interrupted = false;
    /// The limit for which work was last declined.
    std::atomic<Cause> declined = Cause::inconclusive;
    MemoryWatch memory;
    std::mutex reporting;
};

struct Run::Budget {
    std::atomic<double> left;  // In microseconds.
    std::shared_ptr<Budget> outer;
};

Run::Run(const Options& options)
    : shared_(std::make_shared<Shared>()),
      deadline_(options.time_limit.value_or(never)),
      threads_(std::min(options.threads, most_threads)) {
    if (!(deadline_ >= 0)) throw InputError("the time limit must be a number that is at least 0");
    if (threads_ < 0) throw InputError("the number of threads must not be negative");
    if (options.raise_limits < 1)
        throw InputError("limits can only be raised by a factor of 1 or more");
    static const int cores = count_cores();
    if (threads_ == 0) threads_ = cores;
    if (options.memory_limit == 0U) throw InputError("the memory limit must be more than 0");
    shared_->options = options;
    shared_->memory.set_limit(options.memory_limit);
    free_pool_at_thread_exit();
}

bool Run::stopped() const {
    if (shared_->interrupted) return true;
    if (shared_->options.interrupted && shared_->options.interrupted()) {
        shared_->interrupted = true;
        return true;
    }
    for (const Budget* budget = budget_.get(); budget != nullptr; budget = budget->outer.get())
        if (budget->left <= 0) return true;
    const double now = seconds_used();
    return now >= deadline_ || shared_->memory.is_short(now);
}

Cause Run::stop_cause() const {
    if (shared_->interrupted) return Cause::interrupted;
    if (shared_->memory.was_short()) return Cause::memory_limit;
    if (seconds_used() >= deadline_) return Cause::time_limit;
    return shared_->declined;
}

std::string Run::stop_reason() const {
    switch (stop_cause()) {
        case Cause::interrupted:
            return "the run was interrupted";
        case Cause::memory_limit:
            return "the memory limit was reached";
        case Cause::time_limit:
            return "the time limit was reached";
        default:
            return "the search's budget of work was spent";
    }
}

bool Run::has_time_for(Work work) const {
    if (work.in_seconds() <= seconds_left() + tolerated_overrun) return true;
    shared_->declined = Cause::time_limit;
    return false;
}

bool Run::has_memory_for(double bytes) const {
    if (shared_->memory.has_room_for(bytes)) return true;
    shared_->declined = Cause::memory_limit;
    return false;
}

double Run::seconds_used() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - shared_->start).count();
}

double Run::seconds_left() const { return std::max(0.0, deadline_ - seconds_used()); }
bool Run::has_time_limit() const { return std::isfinite(deadline_); }
std::uint64_t Run::seed() const { return shared_->options.seed; }
int Run::raise_limits() const { return shared_->options.raise_limits; }
std::string Run::checkpoint_path() const { return budget_ ? "" : shared_->options.checkpoint; }

Run Run::with_share_of_time(double share) const {
    Run shorter = *this;
    if (has_time_limit()) shorter.deadline_ -= (1 - share) * seconds_left();
    return shorter;
}

Run Run::on_one_thread() const {
    Run serial = *this;
    serial.threads_ = 1;
    return serial;
}

Run Run::with_budget(Work work) const {
    Run limited = on_one_thread();
    limited.budget_ = std::make_shared<Budget>();
    limited.budget_->left = work.in_microseconds();
    limited.budget_->outer = budget_;
    return limited;
}

void Run::spend(Work work) const {
    for (Budget* budget = budget_.get(); budget != nullptr; budget = budget->outer.get())
        budget->left -= work.in_microseconds();
}

Work Run::work_left() const { return Work::microseconds(budget_ ? budget_->left.load() : never); }

void Run::report(Progress progress) const {
    if (!shared_->options.progress || budget_) return;
    const std::lock_guard lock(shared_->reporting);
    progress.seconds = seconds_used();
    shared_->options.progress(progress);
}

void run_workers(int threads, const std::function<void(int)>& work) {
    if (threads <= 1) return work(0);
    std::vector<std::exception_ptr> failures(threads);
    const auto guarded = [&](int worker) {
        try {
            work(worker);
        } catch (...) {
            failures[worker] = std::current_exception();
        }
    };
    std::vector<std::thread> workers;
    workers.reserve(threads);
    int started = 1;
    try {
        for (; started < threads; ++started)
            workers.emplace_back([&guarded, started] {
                free_pool_at_thread_exit();
                const OurThread ours;
                guarded(started);
            });
    } catch (const std::system_error&) {
        // The system has no more threads; this one does the remaining shares.
    }
    guarded(0);
    for (; started < threads; ++started) guarded(started);
    for (std::thread& worker : workers) worker.join();
    for (const std::exception_ptr& failure : failures)
        if (failure) std::rethrow_exception(failure);
}

void parallel_for(const Run& run, int count, const std::function<void(int)>& work) {
    std::atomic<int> next = 0;
    run_workers(std::min(run.threads(), count), [&](int) {
        for (int i = next++; i < count; i = next++) work(i);
    });
}

}  // namespace copocert
