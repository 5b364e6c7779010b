#pragma once
#include <string>
#include <string_view>

#include "job.hpp"

/// A result as text. Nothing here computes or decides anything.
namespace copocert::command {

/// A few lines for people, with bounds rounded outward.
std::string to_summary(const Request& request, const Job& job, const Result& result);
/// A paragraph that needs only amsmath.
std::string to_latex(const Request& request, const Job& job, const Result& result);
/// The bound by round, as an SVG file.
std::string to_plot(const Job& job, const Result& result);

/// One line of JSON. `certificate` is where it was saved. In a batch the line names the file.
std::string to_json(const Request& request, const Job& job, const Result& result,
                    const std::string& certificate);
std::string error_to_json(const std::string& message, const std::string& file = {});
/// A batch's line for a file that an earlier run settled, from that run's line.
std::string skipped_to_json(const std::string& line, const std::string& certificate,
                            const std::string& file);

/// Digits of a printed bound.
inline constexpr int bound_digits = 10;
/// The exact value: a decimal if a short one exists, else "p/q".
std::string exact_text(const Rational& x);
/// The text with control characters replaced, so that it cannot steer a terminal.
std::string printable(std::string_view text);

}  // namespace copocert::command
