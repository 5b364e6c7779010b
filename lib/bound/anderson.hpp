#pragma once
#include "numeric/dense.hpp"

namespace copocert {

/// Anderson's acceleration of an iteration x -> x + g(x), which falls back on the plain step
/// whenever an extrapolation makes |g| grow.
class Anderson {
public:
    explicit Anderson(int dimension);

    /// Replaces x by the next point, given g(x).
    void advance(numeric::Reals& x, const numeric::Reals& g);
    /// To be called when g changes.
    void forget();

private:
    int remembered_ = -1;  // Differences stored; -1 before the first point.
    int next_slot_ = 0;
    numeric::Dense residual_differences_;
    numeric::Dense image_differences_;
    numeric::Dense products_;  // Of the residual differences.
    numeric::Reals last_residual_;
    numeric::Reals last_image_;
    double last_norm_ = 0;
};

}  // namespace copocert
