#pragma once
#include <functional>
#include <span>

/// For tests that make the floating-point code lie. See also set_solution_saboteur.
namespace copocert::numeric {

/// Alters what each decomposition and linear solve of dense.hpp finds, until reset with an empty
/// function. No other thread may be using that algebra during this call.
void set_dense_saboteur(std::function<void(std::span<double>)> saboteur);

}  // namespace copocert::numeric
