// The limits on sizes, and the budgets of memory and work. They can stop a check, but never pass
// one.
#pragma once
#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include "failure.hpp"

namespace copocert::verify {

__extension__ using Wide = __int128;

inline constexpr std::int64_t max_dimension = 5001;  // With a homogenising coordinate.
inline constexpr std::int64_t max_digits = 300'000;  // Of any number, read or computed.
inline constexpr std::int64_t max_degree = 32;
inline constexpr std::int64_t max_monomials = 200'000;
// Memory in use may reach base_memory, plus so much for each byte that has been read.
inline constexpr std::int64_t base_memory = 72'000'000;
inline constexpr std::int64_t memory_per_byte = 200;
// Work may reach so much for each byte that has been read, and base_work in any case.
inline constexpr std::int64_t base_work = 5'000'000'000;
inline constexpr std::int64_t work_per_byte = 50'000;

/// The accounts of the check that runs on this thread.
struct Budget {
    std::int64_t raise_limits = 1;
    std::int64_t work_limit = 1;
    std::int64_t bytes_read = 0;
    std::int64_t memory = 0;
    std::int64_t peak_memory = 0;
    std::int64_t freed = 0;  ///< Since free pages were last handed back.
    std::int64_t work = 0;
    std::int64_t work_allowed = base_work;  ///< As last worked out. It only grows.
};
inline thread_local Budget budget;

/// A limit times a factor, kept far enough from overflow to add to it.
inline std::int64_t raised(Wide most, std::int64_t factor = budget.raise_limits) {
    return static_cast<std::int64_t>(std::min(most * factor, Wide{1} << 62));
}

[[noreturn]] void past_limit(const char* kind, const char* what, std::int64_t most);
void renew_work_allowance();

/// Returns the heap's free pages to the system. Only a program that owns its heap sets this.
inline void (*hand_back_free_pages)() = nullptr;

inline void limit(const char* what, std::int64_t value, std::int64_t most) {
    if (value > raised(most)) past_limit("size", what, raised(most));
}

/// Counts work, in units of about a nanosecond at the worst. Allocation and all but the inline
/// arithmetic of Number count themselves. Any other loop that can outlast its own text calls this.
inline void spend(std::size_t units) {
    budget.work += static_cast<std::int64_t>(units);
    if (budget.work > budget.work_allowed) renew_work_allowance();
}

/// Counts memory, and the work of filling it.
inline void charge(std::size_t bytes) {
    spend(24 + bytes + bytes / 4);
    const std::int64_t total = budget.memory + static_cast<std::int64_t>(bytes);
    if (total > budget.peak_memory) {
        const std::int64_t most = raised(base_memory + Wide{memory_per_byte} * budget.bytes_read);
        if (total > most) past_limit("memory", "the memory needed, in bytes,", most);
        budget.peak_memory = total;
    }
    budget.memory = total;
}

/// Freed blocks can lie as holes that later ones do not fit, so their total is bounded too.
inline void refund(std::size_t bytes) {
    budget.memory -= static_cast<std::int64_t>(bytes);
    budget.freed += static_cast<std::int64_t>(bytes);
    if (4 * budget.freed <= base_memory + memory_per_byte * budget.bytes_read) return;
    budget.freed = 0;
    if (hand_back_free_pages != nullptr) hand_back_free_pages();
}

/// Every container and long number draws on the budget, so a short certificate cannot take much
/// memory.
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
        std::allocator<T>().deallocate(memory, count);
        refund(cost(count));
    }
    bool operator==(const Metered&) const = default;

private:
    // The heap keeps about 16 bytes of its own for each block.
    static std::size_t cost(std::size_t count) {
        return count * sizeof(T) + 16;  // NOLINT(*-sizeof-expression)
    }
};

template <class T>
using List = std::vector<T, Metered<T>>;

}  // namespace copocert::verify
