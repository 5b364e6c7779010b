#pragma once
#include <algorithm>

#include "factor/squares.hpp"

namespace copocert::factoring {

/// The range of a symmetric matrix, in which every factor lies.
struct Range {
    Indices pivots;        ///< Coordinates that determine a vector of the range.
    RationalMatrix basis;  ///< Row k is 1 at pivot k, and 0 at the other pivots.

    explicit Range(RationalMatrix X)
        : pivots(row_reduce(X)), basis(static_cast<int>(pivots.size()), X.cols()) {
        std::move(X.begin(), X.begin() + rank() * X.cols(), basis.begin());
    }
    int rank() const { return basis.rows(); }
    bool is_whole_space() const { return basis.rows() == basis.cols(); }
};

}  // namespace copocert::factoring
