#include "numeric/dense.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "exact/vectors.hpp"
#include "numeric/algebra_threads.hpp"
#include "numeric/lapack.hpp"
#include "numeric/sabotage.hpp"
#include "runtime/invariant.hpp"

namespace copocert::numeric {
namespace {

/// Up to this order a call to OpenBLAS, which takes a lock for its buffer, costs more than it
/// saves.
constexpr int hand_loop_order = 16;

template <class Range>
bool all_finite(const Range& values) {
    return std::all_of(values.begin(), values.end(), [](double x) { return std::isfinite(x); });
}

std::function<void(std::span<double>)> dense_saboteur;

/// Whether these results are fit to pass on, after any saboteur has had its turn.
template <class... Ranges>
bool are_sound(Ranges&... results) {
    if (dense_saboteur) (dense_saboteur(results), ...);
    return (all_finite(results) && ...);
}

bool cholesky_by_hand(Dense& L) {
    for (int i = 0; i < L.rows(); ++i)
        for (int j = 0; j <= i; ++j) {
            double rest = L(i, j);
            for (int k = 0; k < j; ++k) rest -= L(i, k) * L(j, k);
            if (j == i && !(rest > 0)) return false;
            L(i, j) = j == i ? std::sqrt(rest) : rest / L(j, j);
        }
    return true;
}

bool solve_by_hand(Dense& A, Reals& b) {
    const int n = A.rows();
    for (int k = 0; k < n; ++k) {
        int pivot = k;
        for (int i = k + 1; i < n; ++i)
            if (std::abs(A(i, k)) > std::abs(A(pivot, k))) pivot = i;
        if (A(pivot, k) == 0) return false;
        for (int j = k; j < n; ++j) std::swap(A(k, j), A(pivot, j));
        std::swap(b[k], b[pivot]);
        for (int i = k + 1; i < n; ++i) {
            const double factor = A(i, k) / A(k, k);
            for (int j = k + 1; j < n; ++j) A(i, j) -= factor * A(k, j);
            b[i] -= factor * b[k];
        }
    }
    for (int i = n - 1; i >= 0; --i) {
        for (int j = i + 1; j < n; ++j) b[i] -= A(i, j) * b[j];
        b[i] /= A(i, i);
    }
    return true;
}

}  // namespace

void set_dense_saboteur(std::function<void(std::span<double>)> saboteur) {
    dense_saboteur = std::move(saboteur);
}

double dot(Entries x, Entries y) {
    COPOCERT_ASSERT(x.size() == y.size());
    return std::transform_reduce(x.begin(), x.end(), y.begin(), 0.0);
}

double euclidean_norm(Entries x) { return std::sqrt(dot(x, x)); }

double euclidean_distance(Entries x, Entries y) {
    const auto squared_difference = [](double a, double b) { return (a - b) * (a - b); };
    return std::sqrt(
        std::transform_reduce(x.begin(), x.end(), y.begin(), 0.0, std::plus{}, squared_difference));
}

double max_norm(Entries x) {
    double largest = 0;
    for (const double entry : x) largest = std::max(largest, std::abs(entry));
    return largest;
}

bool extend_orthonormal(std::vector<Reals>& basis, Reals x, double least_distance) {
    // The second pass removes what cancellation in the first has left.
    for (int pass = 0; pass < 2; ++pass)
        for (const Reals& b : basis) {
            const double along = dot(b, x);
            for (std::size_t i = 0; i < x.size(); ++i) x[i] -= along * b[i];
        }
    const double length = euclidean_norm(x);
    if (!(length > least_distance)) return false;
    for (double& entry : x) entry /= length;
    basis.push_back(std::move(x));
    return true;
}

Reals packed(const Dense& symmetric) {
    Reals triangle(packed_position(symmetric.rows(), 0));
    double* out = triangle.data();
    for (int i = 0; i < symmetric.rows(); ++i) {
        for (int j = 0; j < i; ++j) *out++ = std::numbers::sqrt2 * symmetric(i, j);
        *out++ = symmetric(i, i);
    }
    return triangle;
}

Dense unpacked(const Reals& triangle, int order) {
    Dense M(order, order);
    const double* in = triangle.data();
    for (int i = 0; i < order; ++i) {
        for (int j = 0; j < i; ++j) M(i, j) = M(j, i) = *in++ * (std::numbers::sqrt2 / 2);
        M(i, i) = *in++;
    }
    return M;
}

Dense multiply(const Dense& A, const Dense& B, Transpose a, Transpose b) {
    const bool flip_a = a == Transpose::yes;
    const bool flip_b = b == Transpose::yes;
    Dense C(flip_a ? A.cols() : A.rows(), flip_b ? B.rows() : B.cols());
    const int inner = flip_a ? A.rows() : A.cols();
    if (C.rows() == 0 || C.cols() == 0 || inner == 0) return C;
    const int parts = worthwhile_parts(product_work(C.rows(), C.cols(), inner) / 2);
    if (parts == 1) {
        lapack::gemm(flip_a, flip_b, C.rows(), C.cols(), inner, 1, A.data(), B.data(), 0, C.data());
        return C;
    }
    if (flip_a) return multiply(transposed(A), B, Transpose::no, b);
    for_each_part(parts, C.rows(), [&](int, int begin, int end) {
        lapack::gemm(false, flip_b, end - begin, C.cols(), inner, 1, A.row(begin), B.data(), 0,
                     C.row(begin));
    });
    return C;
}

Reals multiply(const Dense& A, const Reals& x, Transpose a) {
    Reals y(a == Transpose::yes ? A.cols() : A.rows());
    if (A.rows() > hand_loop_order && A.cols() > hand_loop_order) {
        lapack::gemv(a == Transpose::yes, A.rows(), A.cols(), A.data(), x.data(), y.data());
        return y;
    }
    for (int i = 0; i < A.rows(); ++i)
        for (int j = 0; j < A.cols(); ++j) {
            if (a == Transpose::yes) {
                y[j] += A(i, j) * x[i];
            } else {
                y[i] += A(i, j) * x[j];
            }
        }
    return y;
}

Dense gram(const Dense& G) {
    Dense C(G.cols(), G.cols());
    if (G.rows() == 0 || G.cols() == 0) return C;
    lapack::gram_lower(G.rows(), G.cols(), G.data(), C.data());
    for (int i = 0; i < C.rows(); ++i)
        for (int j = 0; j < i; ++j) C(j, i) = C(i, j);
    return C;
}

Spectrum eigendecompose(const Dense& symmetric) {
    const int n = symmetric.rows();
    Spectrum spectrum{Reals(n), symmetric};
    if (n > 0 && all_finite(symmetric) &&
        lapack::eigendecompose(n, spectrum.vectors.data(), spectrum.values.data()) &&
        are_sound(spectrum.values, spectrum.vectors))
        return spectrum;
    return {Reals(n), identity<double>(n)};
}

Dense psd_factor(const Dense& symmetric) {
    const int n = symmetric.rows();
    const auto [values, vectors] = eigendecompose(symmetric);
    int positive = 0;
    while (positive < n && values[n - 1 - positive] > 0) ++positive;
    Dense G(positive, n);
    for (int k = 0; k < positive; ++k) {
        const double length = std::sqrt(values[n - 1 - k]);
        for (int j = 0; j < n; ++j) G(k, j) = length * vectors(n - 1 - k, j);
    }
    return G;
}

std::optional<Dense> cholesky(const Dense& A) {
    const int n = A.rows();
    Dense L(n, n);
    for (int i = 0; i < n; ++i) std::copy_n(A.row(i), i + 1, L.row(i));
    const bool definite =
        n <= hand_loop_order ? cholesky_by_hand(L) : lapack::cholesky(n, L.data());
    if (!definite || !are_sound(L)) return std::nullopt;
    return L;
}

bool seems_definite(Dense A, double shift) {
    const int n = A.rows();
    for (int i = 0; i < n; ++i) A(i, i) += shift;
    if (!(n <= hand_loop_order ? cholesky_by_hand(A) : lapack::cholesky(n, A.data()))) return false;
    // An entry that is not finite spoils a later diagonal one.
    for (int i = 0; i < n; ++i)
        if (!std::isfinite(A(i, i))) return false;
    return true;
}

Reals cholesky_solve(const Dense& L, Reals b) {
    const int n = L.rows();
    if (n > hand_loop_order) {
        lapack::cholesky_solve(n, L.data(), b.data());
        return b;
    }
    for (int i = 0; i < n; ++i) {
        for (int j = 0; j < i; ++j) b[i] -= L(i, j) * b[j];
        b[i] /= L(i, i);
    }
    for (int i = n - 1; i >= 0; --i) {
        b[i] /= L(i, i);
        for (int j = 0; j < i; ++j) b[j] -= L(i, j) * b[i];
    }
    return b;
}

std::optional<Reals> solve(const Dense& A, Reals b) {
    if (!all_finite(A)) return std::nullopt;
    Dense work = A;
    const bool regular = A.rows() <= hand_loop_order
                             ? solve_by_hand(work, b)
                             : lapack::solve(A.rows(), work.data(), b.data());
    if (!regular || !are_sound(b)) return std::nullopt;
    return b;
}

Svd svd(const Dense& A) {
    const int thin = std::min(A.rows(), A.cols());
    const auto zero = [&] {
        return Svd{Dense(A.rows(), thin), Reals(thin), Dense(thin, A.cols())};
    };
    Svd result = zero();
    if (thin == 0 || !all_finite(A)) return result;
    Dense work = A;
    if (!lapack::svd(A.rows(), A.cols(), work.data(), result.left.data(), result.values.data(),
                     result.right.data()) ||
        !are_sound(result.left, result.values, result.right))
        return zero();
    return result;
}

// BLAS does about ten multiplications in the time that a plain loop takes for one.
Work product_work(double rows, double cols, double inner) {
    return Work::operations(rows * cols * (inner / 10 + 2));
}

Work cholesky_work(double order) { return Work::operations(order * order * (order / 50 + 5)); }

Work eigendecomposition_work(double order) {
    return Work::operations(order * order * (order / 5 + 90));
}

Work svd_work(double rows, double cols) {
    const double thin = std::min(rows, cols);
    return 2 * eigendecomposition_work(thin) + 4 * product_work(rows, cols, thin);
}

}  // namespace copocert::numeric
