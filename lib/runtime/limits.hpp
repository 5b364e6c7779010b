#pragma once
#include <cstdint>
#include <string_view>

/// Limits on users' input, each multiplied by the option raise_limits. See docs/limits.md.
namespace copocert::limits {

inline constexpr std::int64_t dimension = 5000;
inline constexpr std::int64_t digits = 100000;
inline constexpr std::int64_t exponent = 10000;
inline constexpr std::int64_t degree = 32;
inline constexpr std::int64_t nesting = 64;

/// Throws InputError, naming `what` and the option that helps, if value > limit * raise_limits.
void enforce(std::string_view what, std::int64_t value, std::int64_t limit, int raise_limits);

}  // namespace copocert::limits
