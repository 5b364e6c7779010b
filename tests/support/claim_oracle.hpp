#pragma once
#include <string>

namespace copocert::support {

/// Confirms the claim of a small, well-formed certificate by brute force. It ignores every proof
/// step, and takes from the evidence only candidates: points, factors, cuts and multipliers.
bool claim_holds(const std::string& certificate);

}  // namespace copocert::support
