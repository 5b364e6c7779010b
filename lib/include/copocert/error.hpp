#pragma once
#include <stdexcept>

namespace copocert {

/// Bad input or usage, a file that cannot be read or written, or a limit passed.
/// The message names the place and the cause.
class InputError : public std::invalid_argument {
public:
    using std::invalid_argument::invalid_argument;
};

}  // namespace copocert
