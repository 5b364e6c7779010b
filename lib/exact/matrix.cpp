#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <copocert/matrix.hpp>

namespace copocert {

RationalMatrix to_exact(const Guess& guess) {
    RationalMatrix result(guess.rows(), guess.cols());
    for (int i = 0; i < guess.rows(); ++i)
        for (int j = 0; j < guess.cols(); ++j) {
            if (!std::isfinite(guess(i, j)))
                throw InputError(
                    fmt::format("entry ({}, {}) is {}, not finite", i + 1, j + 1, guess(i, j)));
            result(i, j) = Rational::from_double(guess(i, j));
        }
    return result;
}

Guess to_guess(const RationalMatrix& matrix) {
    Guess result(matrix.rows(), matrix.cols());
    std::transform(matrix.begin(), matrix.end(), result.begin(),
                   [](const Rational& entry) { return entry.to_double(); });
    return result;
}

IntervalMatrix::IntervalMatrix(RationalMatrix lower, RationalMatrix upper)
    : lower_(std::move(lower)), upper_(std::move(upper)) {
    if (lower_.rows() != upper_.rows() || lower_.cols() != upper_.cols())
        throw InputError("the lower and upper bounds differ in shape");
    for (int i = 0; i < lower_.rows(); ++i)
        for (int j = 0; j < lower_.cols(); ++j)
            if (lower_(i, j) > upper_(i, j))
                throw InputError(fmt::format(
                    "entry ({}, {}) has its lower bound above its upper bound", i + 1, j + 1));
    if (lower_ == upper_) upper_ = {};
}

}  // namespace copocert
