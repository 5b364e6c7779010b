// The full sweep of certificate mutants. Run it from the repository's root.
#include "support/certificate_mutants.hpp"

#include <fmt/core.h>

int main() {
    const auto counts =
        copocert::support::try_certificate_mutants("tests/verify/format1", 1'000'000, 2);
    fmt::print(
        "| Distinct mutants | Malformed | Rejected | Accepted | Wrongly accepted "
        "|\n|---|---|---|---|---|\n");
    fmt::print("| {} | {} | {} | {} | {} |\n", counts.tried, counts.malformed, counts.rejected,
               counts.accepted, counts.wrongly_accepted.size());
    for (const std::string& certificate : counts.wrongly_accepted) fmt::print("{}\n", certificate);
    return counts.wrongly_accepted.empty() ? 0 : 1;
}
