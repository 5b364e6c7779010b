#pragma once
#include <copocert/matrix.hpp>
#include <optional>
#include <vector>

/// Dense floating-point algebra, single-threaded and thread-safe. It suggests and never decides.
/// Input that is not finite gives garbage or an empty answer, but never a hang or an exception.
namespace copocert::numeric {

using Dense = Matrix<double>;
using Reals = std::vector<double>;

enum class Transpose { no, yes };
Dense multiply(const Dense& A, const Dense& B, Transpose a = Transpose::no,
               Transpose b = Transpose::no);
Reals multiply(const Dense& A, const Reals& x, Transpose a = Transpose::no);
/// G'G.
Dense gram(const Dense& G);

/// Values increase, and row k of `vectors` belongs to value k.
struct Spectrum {
    Reals values;
    Dense vectors;
};
Spectrum eigendecompose(const Dense& symmetric);
/// G such that G'G is the nearest PSD matrix, with one row for each positive eigenvalue.
Dense psd_factor(const Dense& symmetric);
/// The lower triangular L with LL' = A, if A is positive definite.
std::optional<Dense> cholesky(const Dense& A);
/// Solves LL'x = b.
Reals cholesky_solve(const Dense& L, Reals b);
/// Solves Ax = b for a square A, unless it is singular.
std::optional<Reals> solve(const Dense& A, Reals b);

/// A = left * Diag(values) * right, thin, with decreasing values.
struct Svd {
    Dense left;
    Reals values;
    Dense right;
};
Svd svd(const Dense& A);

}  // namespace copocert::numeric
