#pragma once
#include <functional>

#include "runtime/run.hpp"

namespace copocert {

/// What every public call does around its search. It makes the Run, works in the default
/// floating-point mode, turns a failed allocation into an unknown verdict, and gives each unknown
/// verdict its cause. The host gets back its own modes, allocators and BLAS threads.
Result public_call(const Options& options, const std::function<Result(const Run&)>& search);
/// The same for a call that has no branching search, and so says that it kept no checkpoint.
Result call_without_checkpoint(const Options& options,
                               const std::function<Result(const Run&)>& search);

}  // namespace copocert
