#pragma once
#include "request.hpp"

namespace copocert::command {

/// Prints a line of JSON for each file, in the order given. Returns the gravest status.
ExitStatus run_batch(const Request& request);

}  // namespace copocert::command
