#pragma once
#include <copocert/problem.hpp>
#include <optional>
#include <string_view>

/// Checks of what a caller passes in. Each throws InputError with the place and the cause.
namespace copocert {

/// Square, not empty, symmetric and within the limit on dimensions.
void validate_symmetric(const RationalMatrix& M, std::string_view name, int raise_limits);
void validate(const Graph& graph, int raise_limits);
void validate(const CpProgram& problem, int raise_limits);
void validate(const Sdp& problem, int raise_limits);
/// Validates the matrix and returns its cone: the given one, or else the orthant.
Cone validated_cone(const IntervalMatrix& M, const std::optional<Cone>& cone, int raise_limits);

}  // namespace copocert
