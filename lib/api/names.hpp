#pragma once
#include <copocert/options.hpp>
#include <string_view>

namespace copocert {

/// Reads a name that --method takes, such as "horn". Throws InputError on any other.
Method parse_method(std::string_view name);

}  // namespace copocert
