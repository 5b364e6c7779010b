#pragma once
#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include "failure.hpp"
#include "number.hpp"

namespace copocert::verify {

inline constexpr std::int64_t max_dimension = 5001;  // With a homogenising coordinate.
inline constexpr std::int64_t max_digits = 300'000;  // Of any number, read or computed.
inline constexpr std::int64_t max_degree = 32;
inline constexpr std::int64_t max_monomials = 200'000;
// Memory in use may reach base_memory, plus so much for each byte that has been read.
inline constexpr std::int64_t base_memory = 72'000'000;
inline constexpr std::int64_t memory_per_byte = 200;

/// The accounts of the check that runs on this thread.
struct Budget {
    std::int64_t raise_limits = 1;
    std::int64_t bytes_read = 0;
    std::int64_t memory = 0;
};
inline thread_local Budget budget;

inline void limit(const char* what, std::int64_t value, std::int64_t most) {
    if (value <= most) return;  // Only a shortcut.
    const auto raised =
        static_cast<std::int64_t>(std::min(Wide{most} * budget.raise_limits, Wide{INT64_MAX}));
    expect(value <= raised, what, " is past the limit of ", raised,
           "; --raise-limits FACTOR multiplies it");
}

inline void charge(std::int64_t bytes) {
    limit("the memory needed, in bytes,", budget.memory + bytes,
          base_memory + memory_per_byte * budget.bytes_read);
    budget.memory += bytes;
}

/// Every container draws on the budget, so a short certificate cannot take much memory.
template <class T>
struct Metered {
    using value_type = T;
    Metered() = default;
    template <class Other>
    Metered(const Metered<Other>&) {}
    T* allocate(std::size_t count) {
        charge(cost(count));
        return std::allocator<T>().allocate(count);
    }
    void deallocate(T* memory, std::size_t count) {
        budget.memory -= cost(count);
        std::allocator<T>().deallocate(memory, count);
    }
    bool operator==(const Metered&) const = default;

private:
    // The heap keeps about 16 bytes of its own for each block.
    static std::int64_t cost(std::size_t count) {
        return static_cast<std::int64_t>(count * sizeof(T)) + 16;  // NOLINT(*-sizeof-expression)
    }
};

template <class T>
using List = std::vector<T, Metered<T>>;

}  // namespace copocert::verify
