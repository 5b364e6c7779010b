#include "numeric/algebra_threads.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "runtime/run.hpp"

namespace copocert::numeric {
namespace {

/// Several times what it takes to start a thread.
constexpr Work least_part = Work::microseconds(150);

thread_local int algebra_thread_count = 1;

}  // namespace

AlgebraThreads::AlgebraThreads(int count)
    : outer_count_(std::exchange(algebra_thread_count, std::max(count, 1))) {}

AlgebraThreads::~AlgebraThreads() { algebra_thread_count = outer_count_; }

int worthwhile_parts(Work work) {
    return static_cast<int>(std::clamp<double>(work / least_part, 1, algebra_thread_count));
}

void for_each_part(int parts, int count, const std::function<void(int, int, int)>& work) {
    const AlgebraThreads not_nested(1);
    run_workers(parts, [&](int part) {
        const auto begin = static_cast<int>(std::int64_t{count} * part / parts);
        const auto end = static_cast<int>(std::int64_t{count} * (part + 1) / parts);
        if (begin < end) work(part, begin, end);
    });
}

}  // namespace copocert::numeric
