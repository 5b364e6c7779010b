#pragma once
#include <iosfwd>
#include <optional>
#include <string>

/// The verifier. It shares no code with the prover and uses no floating point.
namespace copocert::verify {

struct Options {
    int raise_limits = 1;                 ///< Multiplies the limits on sizes.
    bool statement = false;               ///< Fill Report::statement.
    std::optional<std::string> matrix{};  ///< Plain text of a matrix that the claim must be about.
};

/// The values are the exit statuses of copocert-verify. A rejection refutes nothing.
enum class Status { accepted = 0, rejected = 1, malformed = 2 };

struct Report {
    Status status = Status::malformed;
    std::string message{};  ///< What was proved, or else the line and the condition that failed.
    std::string claim{};    ///< The claim's name in the certificate.
    std::string subject{};  ///< The subject's name there, such as "matrix" or "clique".
    std::string cone{};   ///< "orthant", "simplex", "box" or "general", if the subject has a cone.
    std::string lower{};  ///< The claim's bounds as "p/q"; empty where it has none.
    std::string upper{};
    std::string relaxation{};  ///< The dual bound of a problem, before any rounding to an integer.
    std::string trusts{};      ///< A theorem that the proof relies on, if any.
    std::string statement{};   ///< The claim's data in full.
};

/// Reads a certificate once, front to back. No input makes it throw.
[[nodiscard]] Report check(std::istream& certificate, const Options& options = {});

}  // namespace copocert::verify
