#include "limits.hpp"

namespace copocert::verify {

void past_limit(const char* kind, const char* what, std::int64_t most) {
    const char* option = std::string_view(kind) == "work" ? "--work-limit" : "--raise-limits";
    throw Failure{Status::malformed,
                  join(what, " is past the limit of ", most, "; ", option, " FACTOR multiplies it"),
                  kind};
}

void renew_work_allowance() {
    const Wide earned = std::max(Wide{base_work}, Wide{work_per_byte} * budget.bytes_read);
    budget.work_allowed = raised(raised(earned), budget.work_limit);
    if (budget.work > budget.work_allowed) past_limit("work", "the work", budget.work_allowed);
}

}  // namespace copocert::verify
