#pragma once
#include "request.hpp"

namespace copocert::command {

/// Several files make a batch, and so does one file if -o names a folder.
bool is_batch(const Request& request);

/// Prints a line of JSON for each file, in the order given. Returns the gravest status.
ExitStatus run_batch(const Request& request);

}  // namespace copocert::command
