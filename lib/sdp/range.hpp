#pragma once
#include <copocert/matrix.hpp>
#include <optional>
#include <vector>

#include "exact/linear_algebra.hpp"
#include "runtime/run.hpp"

namespace copocert::semidefinite {

/// The matrices T'WT, where T is the identity on the pivots, so that W is their submatrix there.
struct Range {
    std::vector<int> pivots;
    std::vector<SparseVector> columns;  ///< Of T.

    bool is_full() const { return pivots.size() == columns.size(); }
    RationalMatrix expand(const RationalMatrix& W) const;
};

/// The range of a nearly PSD matrix, if pivots below 2^-bits count as zero, and T then consists of
/// evidently simple fractions. A pivot is measured against its diagonal entry, or 1 if that is
/// more.
std::optional<Range> recognise_range(const RationalMatrix& M, int bits, const Run& run);

/// Squares whose sum is M up to a relative 2^-bits. Empty unless M is definite at that precision.
std::optional<std::vector<Square>> approximate_squares(const RationalMatrix& M, int bits,
                                                       const Run& run);

}  // namespace copocert::semidefinite
