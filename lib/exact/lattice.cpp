#include "exact/lattice.hpp"

#include "exact/integer_matrix.hpp"
#include "exact/linear_algebra.hpp"
#include "exact/vectors.hpp"
// clang-format off
#include <flint/fmpz_lll.h>
// clang-format on

namespace copocert {
namespace {

/// Writes m * A to `out` for the least integer m that clears the denominators. Returns m.
Rational clear_all_denominators(IntegerMatrix& out, const RationalMatrix& A) {
    Rational multiple = 1;
    for (const Rational& entry : A) include_denominator(multiple, entry);
    for (int i = 0; i < A.rows(); ++i)
        for (int j = 0; j < A.cols(); ++j) clear_denominator(out(i, j), A(i, j), multiple);
    return multiple;
}

RationalMatrix leading_square(const IntegerMatrix& A, int order, const Rational& divisor) {
    RationalMatrix result(order, order);
    for (int i = 0; i < order; ++i)
        for (int j = 0; j < order; ++j) result(i, j) = to_rational(A(i, j)) / divisor;
    return result;
}

RationalMatrix hermite_basis(const RationalMatrix& generators) {
    const int order = generators.cols();
    IntegerMatrix integers(generators.rows(), order);
    const Rational multiple = clear_all_denominators(integers, generators);
    IntegerMatrix hermite(generators.rows(), order);
    fmpz_mat_hnf(hermite.get(), integers.get());
    return leading_square(hermite, order, multiple);
}

}  // namespace

RationalMatrix reduced_lattice_basis(const RationalMatrix& generators,
                                     const RationalMatrix& metric) {
    const int order = generators.cols();
    const RationalMatrix basis = hermite_basis(generators);
    IntegerMatrix gram(order, order);
    clear_all_denominators(gram, multiply(basis, multiply(metric, transposed(basis))));
    IntegerMatrix change(order, order);
    fmpz_mat_one(change.get());
    fmpz_lll_t settings;
    fmpz_lll_context_init(settings, 0.99, 0.51, GRAM, EXACT);
    fmpz_lll(gram.get(), change.get(), settings);
    return multiply(leading_square(change, order, 1), basis);
}

RationalMatrix integer_basis(const RationalMatrix& rows) {
    // The weights that give integer vectors form the dual of the lattice of the columns.
    RationalMatrix basis = solve(transposed(hermite_basis(transposed(rows))), rows).value_or(rows);
    std::vector<Vector> vectors;
    vectors.reserve(basis.rows());
    for (int k = 0; k < basis.rows(); ++k)
        vectors.emplace_back(basis.row(k), basis.row(k) + basis.cols());
    auto entry = basis.begin();
    for (Vector& vector : lll_reduced(vectors))
        entry = std::move(vector.begin(), vector.end(), entry);
    return basis;
}

}  // namespace copocert
