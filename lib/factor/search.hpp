#pragma once
#include <optional>

#include "factor/cut.hpp"
#include "factor/range.hpp"

namespace copocert::factoring {

/// What a search may spend, and where it proves cuts.
struct Effort {
    double work;   ///< Arithmetic operations of the descent.
    Proof* proof;  ///< Null if only a factorization is wanted.
    const Run& run;
};

/// What is known about a matrix on the orthant.
struct Finding {
    std::optional<Factorization> factorization{};
    std::optional<ScaledFact> cut{};
    Squares nearby{};  ///< The best attempt, if there is no factorization.
};

/// Follows a Descent for a doubly nonnegative matrix, and makes exact whichever answer it nears.
/// The range is that of X.exact(), as are the squares found.
Finding search_membership(const Balanced& X, const Range& range, const Effort& effort);

/// Seeks squares whose sum lies between the bounds, or one cut for all matrices between them.
/// The upper bounds must be nonnegative, and the gaps positive if squares are to be found.
Finding search_between(const RationalMatrix& lower, const RationalMatrix& upper,
                       const Effort& effort);

/// Rows for X.approximate(), rounded to this many bits, as squares for X.exact().
Squares rounded_rows(const Balanced& X, const Dense& rows, int bits);

}  // namespace copocert::factoring
