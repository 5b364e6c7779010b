#pragma once
#include <copocert/rational.hpp>
#include <optional>
#include <string_view>

namespace copocert {

/// Reads a decimal of at most 19 digits and a small exponent in machine words, with no greatest
/// common divisor to take. Nearly all of a large file is such. Empty for any other text.
std::optional<Rational> parse_short_decimal(std::string_view text);

}  // namespace copocert
