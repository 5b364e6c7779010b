#pragma once
#include <copocert/matrix.hpp>

namespace copocert {

/// A basis, in the rows, of the lattice that the rows of `generators` span over the integers. It is
/// LLL-reduced for the inner product x'My. The generators must span the whole space, and the metric
/// M must be positive definite.
RationalMatrix reduced_lattice_basis(const RationalMatrix& generators,
                                     const RationalMatrix& metric);

/// An LLL-reduced basis of the integer vectors in the span of these independent rows.
RationalMatrix integer_basis(const RationalMatrix& rows);

}  // namespace copocert
