#pragma once
#include <functional>

#include "runtime/work.hpp"

namespace copocert::numeric {

/// While it lives, large dense products of the calling thread are shared among this many threads.
/// It is for work that the other threads would only wait for, such as the root of a search.
/// OpenBLAS's own threads would not do, since their number is one setting for the whole process.
class AlgebraThreads {
public:
    explicit AlgebraThreads(int count);
    ~AlgebraThreads();
    AlgebraThreads(const AlgebraThreads&) = delete;
    AlgebraThreads& operator=(const AlgebraThreads&) = delete;

private:
    int outer_count_;
};

/// Into how many parts work of this size is worth dividing on the calling thread; at least 1.
int worthwhile_parts(Work work);
/// Divides 0 to `count` into that many ranges, and calls work(part, begin, end) side by side.
void for_each_part(int parts, int count, const std::function<void(int, int, int)>& work);

}  // namespace copocert::numeric
