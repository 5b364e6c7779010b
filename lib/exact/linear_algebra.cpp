#include "exact/linear_algebra.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <memory>
#include <stdexcept>

#include "exact/integer_matrix.hpp"
#include "exact/number.hpp"
#include "exact/product_sum.hpp"
#include "exact/vectors.hpp"
// clang-format off
#include <flint/fmpq_mat.h>
#include <flint/fmpz_lll.h>
#include <flint/nmod_mat.h>
#include <flint/ulong_extras.h>
// clang-format on

namespace copocert {
namespace {

/// Writes diag(m) A to `out` for the least integers m that clear the denominators. Returns m.
Vector clear_row_denominators(IntegerMatrix& out, const RationalMatrix& A) {
    Vector multiples(A.rows(), 1);
    for (int i = 0; i < A.rows(); ++i) {
        for (int j = 0; j < A.cols(); ++j) include_denominator(multiples[i], A(i, j));
        for (int j = 0; j < A.cols(); ++j) clear_denominator(out(i, j), A(i, j), multiples[i]);
    }
    return multiples;
}

bool has_no_entries(const RationalMatrix& A) { return A.rows() == 0 || A.cols() == 0; }

bool products_fit_128_bits(const Matrix<std::int64_t>& G) {
    std::uint64_t magnitudes = 0;
    for (const std::int64_t entry : G) {
        const auto bits = static_cast<std::uint64_t>(entry);
        magnitudes |= entry < 0 ? 0 - bits : bits;
    }
    return 2 * std::bit_width(magnitudes) + std::bit_width(static_cast<unsigned>(G.rows())) <= 127;
}

/// The positions [begin, end) outside which a row is zero: half of it, in a Cholesky factor.
std::pair<int, int> nonzero_span(const Matrix<std::int64_t>& M, int row) {
    int begin = 0;
    int end = M.cols();
    while (begin < end && M(row, begin) == 0) ++begin;
    while (begin < end && M(row, end - 1) == 0) --end;
    return {begin, end};
}

RationalMatrix gram_matrix_in_128_bits(const Matrix<std::int64_t>& G) {
    const int order = G.cols();
    const auto columns = transposed(G);
    std::vector<std::pair<int, int>> spans(order);
    for (int i = 0; i < order; ++i) spans[i] = nonzero_span(columns, i);
    RationalMatrix gram(order, order);
    constexpr int cached_columns = 32;
    for (int first = 0; first < order; first += cached_columns) {
        for (int i = first; i < order; ++i) {
            for (int j = first; j <= std::min(i, first + cached_columns - 1); ++j) {
                const int end = std::min(spans[i].second, spans[j].second);
                Int128 sum = 0;
                for (int k = std::max(spans[i].first, spans[j].first); k < end; ++k)
                    sum += static_cast<Int128>(columns(i, k)) * columns(j, k);
                gram(i, j) = to_rational(sum);
                if (i != j) gram(j, i) = gram(i, j);
            }
        }
    }
    return gram;
}

/// At most the rank, and nearly always equal to it.
int modular_rank(const RationalMatrix& A) {
    constexpr ulong prime = 1073741827;
    nmod_mat_t residues;
    nmod_mat_init(residues, A.rows(), A.cols(), prime);
    for (int i = 0; i < A.rows(); ++i)
        for (int j = 0; j < A.cols(); ++j) {
            if (A(i, j).is_zero()) continue;
            const ulong p = fmpz_fdiv_ui(FlintAccess::numerator(A(i, j)), prime);
            const ulong q = fmpz_fdiv_ui(FlintAccess::denominator(A(i, j)), prime);
            nmod_mat_entry(residues, i, j) = q <= 1 ? p : p * n_invmod(q, prime) % prime;
        }
    const auto rank = static_cast<int>(nmod_mat_rank(residues));
    nmod_mat_clear(residues);
    return rank;
}

// Elimination makes numbers as long as the determinant, even if the solution is short. Lifting
// (Dixon, 1982) stops once it has the solution. For a long one it is at most about twice as slow
// from this order on.
bool is_better_lifted(const RationalMatrix& A) {
    constexpr int least_order = 12;
    constexpr int least_bits = 128;
    return A.rows() == A.cols() && A.rows() >= least_order &&
           std::ranges::any_of(A, [](const Rational& x) { return bit_length(x) > least_bits; }) &&
           modular_rank(A) == A.rows();
}

/// A must be nonsingular.
Vector solve_by_lifting(const RationalMatrix& A, const Vector& b) {
    const int n = A.rows();
    IntegerMatrix left(n, n);
    const Vector multiples = clear_row_denominators(left, A);
    Vector x(n);
    Rational common = 1;
    for (int i = 0; i < n; ++i) include_denominator(common, x[i] = b[i] * multiples[i]);
    IntegerMatrix right(n, 1);
    for (int i = 0; i < n; ++i) clear_denominator(right(i, 0), x[i], common);
    fmpq_mat_t solution;
    fmpq_mat_init(solution, n, 1);
    const std::unique_ptr<fmpq_mat_struct, void (*)(fmpq_mat_struct*)> owner(solution,
                                                                             fmpq_mat_clear);
    fmpq_mat_solve_fmpz_mat_dixon(solution, left.get(), right.get());
    for (int i = 0; i < n; ++i)
        x[i] = FlintAccess::adopt(std::exchange(*fmpq_mat_entry(solution, i, 0), {0, 1})) / common;
    return x;
}

}  // namespace

RationalMatrix multiply(const RationalMatrix& A, const RationalMatrix& B) {
    if (A.cols() != B.rows()) throw std::logic_error("multiply: the shapes do not agree");
    RationalMatrix C(A.rows(), B.cols());
    if (has_no_entries(A) || has_no_entries(B)) return C;
    IntegerMatrix left(A.rows(), A.cols());
    IntegerMatrix right_transposed(B.cols(), B.rows());
    const Vector row_multiples = clear_row_denominators(left, A);
    const Vector column_multiples = clear_row_denominators(right_transposed, transposed(B));
    IntegerMatrix right(B.rows(), B.cols());
    fmpz_mat_transpose(right.get(), right_transposed.get());
    IntegerMatrix product(A.rows(), B.cols());
    fmpz_mat_mul(product.get(), left.get(), right.get());
    for (int i = 0; i < C.rows(); ++i) {
        for (int j = 0; j < C.cols(); ++j) {
            const Rational denominator = row_multiples[i] * column_multiples[j];
            C(i, j) = to_rational(product(i, j), FlintAccess::numerator(denominator));
        }
    }
    return C;
}

RationalMatrix gram_matrix(const Matrix<std::int64_t>& G) {
    if (products_fit_128_bits(G)) return gram_matrix_in_128_bits(G);
    RationalMatrix exact(G.rows(), G.cols());
    std::copy(G.begin(), G.end(), exact.begin());
    return multiply(transposed(exact), exact);
}

std::vector<int> row_reduce(RationalMatrix& A) {
    if (has_no_entries(A)) return {};
    IntegerMatrix integers(A.rows(), A.cols());
    clear_row_denominators(integers, A);
    IntegerMatrix reduced(A.rows(), A.cols());
    Rational denominator;
    std::vector<int> pivots(
        fmpz_mat_rref(reduced.get(), FlintAccess::numerator(denominator), integers.get()));
    A = RationalMatrix(A.rows(), A.cols());
    for (int i = 0; i < std::ssize(pivots); ++i) {
        while (fmpz_is_zero(reduced(i, pivots[i])) != 0) ++pivots[i];
        for (int j = pivots[i]; j < A.cols(); ++j)
            A(i, j) = to_rational(reduced(i, j), FlintAccess::numerator(denominator));
    }
    return pivots;
}

Work elimination_work(const RationalMatrix& A) {
    if (has_no_entries(A)) return {};
    // Clearing a row's denominators lengthens its numbers by those of the different denominators.
    double bits = 0;
    for (int i = 0; i < A.rows(); ++i) {
        Rational multiple = 1;
        int longest = 0;
        for (int j = 0; j < A.cols(); ++j) {
            if (A(i, j).is_zero()) continue;
            include_denominator(multiple, A(i, j));
            longest = std::max(longest, binary_magnitude(A(i, j)));
        }
        bits += longest + bit_length(multiple);
    }
    const double rows = A.rows();
    const double entry_words = 1 + bits / rows / 64;
    const double side = std::min(A.rows(), A.cols());
    const Work modular = Work::operations((side / 2 + 30 * entry_words) * rows * A.cols());
    // Each column without a pivot takes a product for each word of its answer, and a gcd for each
    // entry. Where it is cheap to find, the rank modulo a prime tells how many there are.
    const double rank = modular < Work::seconds(0.25) ? modular_rank(A) : side;
    const double answer_words = 1 + rank * bits / rows / 64;
    return modular + Work::operations((A.cols() - rank) * rank * answer_words *
                                      (2 * rank * entry_words + 200 * std::sqrt(answer_words)));
}

bool has_time_to_eliminate(const RationalMatrix& A, const Run& run) {
    return !run.has_time_limit() || run.has_time_for(elimination_work(A));
}

Work gram_work(int order) { return Work::operations((order / 4.0 + 300) * order * order); }

std::optional<RationalMatrix> solve(const RationalMatrix& A, const RationalMatrix& B) {
    if (A.rows() != B.rows()) throw std::logic_error("solve: the shapes do not agree");
    RationalMatrix augmented(A.rows(), A.cols() + B.cols());
    for (int i = 0; i < A.rows(); ++i) {
        for (int j = 0; j < A.cols(); ++j) augmented(i, j) = A(i, j);
        for (int j = 0; j < B.cols(); ++j) augmented(i, A.cols() + j) = B(i, j);
    }
    const std::vector<int> pivots = row_reduce(augmented);
    if (!pivots.empty() && pivots.back() >= A.cols()) return std::nullopt;
    RationalMatrix X(A.cols(), B.cols());
    for (int i = 0; i < std::ssize(pivots); ++i)
        for (int j = 0; j < B.cols(); ++j) X(pivots[i], j) = std::move(augmented(i, A.cols() + j));
    return X;
}

std::optional<Vector> solve(const RationalMatrix& A, const Vector& b) {
    if (A.rows() == std::ssize(b) && is_better_lifted(A)) return solve_by_lifting(A, b);
    RationalMatrix column(static_cast<int>(b.size()), 1);
    std::copy(b.begin(), b.end(), column.begin());
    const auto X = solve(A, column);
    if (!X) return std::nullopt;
    return Vector(X->begin(), X->end());
}

std::vector<Vector> nullspace(const RationalMatrix& A) {
    RationalMatrix reduced = A;
    const std::vector<int> pivots = row_reduce(reduced);
    std::vector<Vector> basis;
    for (int column = 0; column < A.cols(); ++column) {
        if (std::binary_search(pivots.begin(), pivots.end(), column)) continue;
        Vector x(A.cols());
        x[column] = 1;
        for (int i = 0; i < std::ssize(pivots); ++i) x[pivots[i]] = -reduced(i, column);
        basis.push_back(primitive(std::move(x)));
    }
    return basis;
}

std::vector<Vector> lll_reduced(const std::vector<Vector>& basis) {
    if (basis.size() < 2) return basis;
    const int count = static_cast<int>(basis.size());
    const int dimension = static_cast<int>(basis.front().size());
    IntegerMatrix lattice(count, dimension);
    for (int i = 0; i < count; ++i)
        for (int j = 0; j < dimension; ++j)
            fmpz_set(lattice(i, j), FlintAccess::numerator(basis[i][j]));
    fmpz_lll_t settings;
    fmpz_lll_context_init_default(settings);
    fmpz_lll(lattice.get(), nullptr, settings);
    std::vector<Vector> reduced(count, Vector(dimension));
    for (int i = 0; i < count; ++i)
        for (int j = 0; j < dimension; ++j) reduced[i][j] = to_rational(lattice(i, j));
    return reduced;
}

}  // namespace copocert
