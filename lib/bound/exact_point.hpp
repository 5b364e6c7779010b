#pragma once
#include <optional>

#include "bound/frame.hpp"
#include "runtime/run.hpp"

namespace copocert {

/// A feasible z, checked exactly, from a floating-point local minimum on a frame that is not
/// centred. If u shows which rows are tight, this is the rational KKT point itself.
std::optional<Vector> exact_point(const Frame& frame, const numeric::Reals& u, const Run& run);

}  // namespace copocert
