#include <copocert/copocert.hpp>

#include "api/call.hpp"
#include "bound/choose_engine.hpp"

namespace copocert {

Result bound(const Problem& problem, const BoundOptions& options) {
    bounding::PhaseTimes times;
    const auto call = options.solve ? public_call : call_without_checkpoint;
    return call(options, [&](const Run& run) {
        return bounding::enclose_optimum(problem, options, run, times);
    });
}

}  // namespace copocert
