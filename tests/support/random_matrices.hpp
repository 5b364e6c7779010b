#pragma once
#include "numeric/dense.hpp"
#include "runtime/random.hpp"

namespace copocert::support {

/// A matrix of independent standard normal entries.
inline numeric::Dense gaussian(int rows, int cols, Random& random) {
    numeric::Dense A(rows, cols);
    for (double& x : A) x = random.normal();
    return A;
}

}  // namespace copocert::support
