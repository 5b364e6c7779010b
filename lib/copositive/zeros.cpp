#include "copositive/zeros.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "copositive/orthant_search.hpp"
#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "numeric/simplex_search.hpp"

namespace copocert {
namespace {

using numeric::Reals;

bool is_nonnegative(const SparseVector& x) {
    return !x.empty() && std::ranges::all_of(x, [](const auto& e) { return e.second.sign() > 0; });
}

/// Adds x to an orthonormal basis, unless it is nearly in its span.
bool extends_span(std::vector<Reals>& basis, Reals x) {
    for (const Reals& b : basis) {
        const double along = std::inner_product(b.begin(), b.end(), x.begin(), 0.0);
        for (std::size_t i = 0; i < x.size(); ++i) x[i] -= along * b[i];
    }
    const double length = std::sqrt(std::inner_product(x.begin(), x.end(), x.begin(), 0.0));
    if (length < 1e-5) return false;
    for (double& entry : x) entry /= length;
    basis.push_back(std::move(x));
    return true;
}

/// The exact point behind a guess y with value near 0: a kernel vector of M on its support, or else
/// the stationary point there. It need not be nonnegative.
SparseVector exact_low_point(const UnitDiagonal& M, const std::vector<int>& support,
                             const Reals& y) {
    RationalMatrix echelon = principal_submatrix(M.exact(), support);
    const std::vector<int> pivots = row_reduce(echelon);
    const Vector guess = to_dense(M.rounded(support, y, 26), M.exact().rows());
    Vector x;
    for (const int i : support) x.push_back(guess[i]);
    if (pivots.size() == support.size()) {
        Vector right;
        for (const int i : support) right.push_back(-ldexp(Rational(1), M.exponents()[i]));
        x = solve(principal_submatrix(M.exact(), support), right).value_or(x);
    } else {
        const Vector excess = multiply(echelon, x);
        for (std::size_t r = 0; r < pivots.size(); ++r) x[pivots[r]] -= excess[r];
    }
    return scattered(support, primitive(std::move(x)));
}

}  // namespace

LowPoints find_low_points(const UnitDiagonal& M, double work, const Run& run) {
    constexpr int most_misses = 6;
    const numeric::SimplexSearch search{.work = work};
    const std::vector<int> all = all_indices(M.exact().rows());
    LowPoints found;
    std::vector<Reals> span;
    int misses = 0;
    for (const auto& [point, value] : numeric::local_minima(M.guess(), search, run)) {
        if (value >= search.keep_below || misses >= most_misses || run.stopped()) break;
        if (const auto x = value < -1e-14 ? M.rounded_negative(all, point) : std::nullopt)
            return {to_dense(*x, M.exact().rows())};
        found.near_boundary = true;
        if (!extends_span(span, point)) continue;

        const std::vector<int> support = numeric::clear_support(point);
        Reals y;
        for (const int i : support) y.push_back(point[i]);
        SparseVector z = exact_low_point(M, support, y);
        const int sign = is_nonnegative(z) ? form_value(M.exact(), z).sign() : 1;
        if (sign < 0) return {to_dense(z, M.exact().rows())};
        if (sign > 0) {
            ++misses;
            span.pop_back();
            continue;
        }
        if (auto x = witness_beside_zero(M.exact(), z, all)) return {std::move(x)};
        found.last_zero_in_kernel =
            std::ranges::all_of(all, [&](int j) { return row_value(M.exact(), j, z).is_zero(); });
        found.zeros.push_back(std::move(z));
        if (found.last_zero_in_kernel) break;
    }
    return found;
}

}  // namespace copocert
