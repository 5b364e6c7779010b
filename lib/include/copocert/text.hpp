#pragma once
#include <copocert/options.hpp>
#include <copocert/rational.hpp>
#include <string>
#include <string_view>

/// Settings from text, and proved numbers as text.
namespace copocert {

/// Reads a name that --method takes, such as "horn". Throws InputError on any other.
Method parse_method(std::string_view name);
/// Reads a name that --relaxation takes, such as "dnn" or "sos:1". Throws InputError on any other.
Relaxation parse_relaxation(std::string_view name);

/// The greatest decimal with this many significant digits that is at most x.
std::string decimal_below(const Rational& x, int digits);
/// The least decimal with this many significant digits that is at least x.
std::string decimal_above(const Rational& x, int digits);

/// Replaces the file atomically. On failure it throws InputError and leaves the file as it was.
void write_text(const std::string& path, std::string_view text);

}  // namespace copocert
