#pragma once
#include <optional>

#include "proof/proof.hpp"
#include "runtime/run.hpp"

namespace copocert::semidefinite {

/// A fact that M is PSD, on the whole space. It is checked exactly. Failure refutes nothing.
std::optional<Fact> prove_psd(RationalMatrix M, Proof& proof, const Run& run);

}  // namespace copocert::semidefinite
