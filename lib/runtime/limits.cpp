#include "runtime/limits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <copocert/error.hpp>

namespace copocert::limits {

void enforce(std::string_view what, std::int64_t value, std::int64_t limit, int raise_limits) {
    const std::int64_t factor = std::max(raise_limits, 1);
    if (value <= 0 || (value - 1) / factor < limit) return;
    throw InputError(
        fmt::format("{} is {}, past the limit of {}; --raise-limits FACTOR multiplies it", what,
                    value, limit * factor));
}

}  // namespace copocert::limits
