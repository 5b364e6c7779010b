#pragma once
#include <cstdint>
#include <string>
#include <vector>

namespace copocert::support {

struct MutantCounts {
    std::int64_t tried = 0;
    std::int64_t malformed = 0;
    std::int64_t rejected = 0;
    std::int64_t accepted = 0;
    std::vector<std::string> wrongly_accepted;
};

/// Checks seeded mutants of the certificates in a folder, and gives each accepted one to brute
/// force.
MutantCounts try_certificate_mutants(const std::string& folder, std::int64_t count,
                                     std::uint64_t seed);

}  // namespace copocert::support
