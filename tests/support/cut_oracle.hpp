#pragma once
#include <copocert/cone.hpp>
#include <copocert/result.hpp>

namespace copocert::support {

/// Confirms by brute force that the cut holds on the cone, and that its violation is the stated
/// one at X's worst bounds, and negative.
bool is_violated_cut(const Cut& cut, const IntervalMatrix& X, const Cone& cone);

bool fits_doubles(const Cut& cut);

}  // namespace copocert::support
