#pragma once
#include <functional>

namespace copocert::support {

/// Wall seconds of one call.
double seconds(const std::function<void()>& work);
/// The most memory that this process has held, in megabytes.
double peak_megabytes();

}  // namespace copocert::support
