#include <copocert/copocert.hpp>

#include "bound/enclose.hpp"

namespace copocert {

Result bound(const Problem& problem, const BoundOptions& options) {
    PhaseTimes times;
    return enclose_optimum(problem, options, times);
}

}  // namespace copocert
