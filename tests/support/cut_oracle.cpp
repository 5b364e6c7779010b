#include "support/cut_oracle.hpp"

#include <algorithm>

#include "exact/linear_algebra.hpp"
#include "exact/number.hpp"
#include "exact/vectors.hpp"

namespace copocert::support {
namespace {

// A point where V is stationary, given that the last of these forms is 1 and the others are 0.
std::optional<Vector> stationary_point(const RationalMatrix& V,
                                       const std::vector<SparseVector>& forms) {
    const int n = V.rows();
    const int size = n + static_cast<int>(forms.size());
    RationalMatrix K(size, size);
    for (int i = 0; i < n; ++i)
        for (int j = 0; j < n; ++j) K(i, j) = V(i, j);
    for (int k = n; k < size; ++k)
        for (const auto& [i, value] : forms[k - n]) K(k, i) = K(i, k) = value;
    Vector right(size);
    right.back() = 1;
    std::optional<Vector> x = solve(K, right);
    if (x) x->resize(n);
    return x;
}

// Some minimiser on a slice of the cone is the only stationary point of its face.
bool holds_on_every_face(const RationalMatrix& V, const Cone& cone) {
    const std::vector<SparseVector>& rows = cone.inequalities();
    SparseVector sum;
    for (const SparseVector& row : rows) sum = add_scaled(sum, 1, row);
    for (unsigned tight = 0; tight < 1U << rows.size(); ++tight) {
        std::vector<SparseVector> forms = cone.equations();
        for (std::size_t r = 0; r < rows.size(); ++r)
            if ((tight >> r & 1) != 0) forms.push_back(rows[r]);
        if (std::ssize(forms) >= V.rows()) continue;
        forms.push_back(sum);
        const std::optional<Vector> x = stationary_point(V, forms);
        if (x && cone.contains(*x) && quadratic_value(V, *x).sign() < 0) return false;
    }
    return true;
}

bool holds(const Cut& cut, const Cone& cone) {
    if (!test_psd(cut.matrix).negative_direction) return true;
    if (cone.kind() == Cone::Kind::orthant)
        return holds_on_every_face(cut.matrix, Cone::orthant(cut.matrix.rows()));
    RationalMatrix V(cone.dimension(), cone.dimension());
    for (int a = 0; a < cut.matrix.rows(); ++a)
        for (int b = 0; b < cut.matrix.rows(); ++b)
            V(cut.indices[a], cut.indices[b]) = cut.matrix(a, b);
    if (cone.kind() != Cone::Kind::box) return holds_on_every_face(V, cone);
    std::vector<int> used = cut.indices;
    if (used.front() != 0) used.insert(used.begin(), 0);
    return holds_on_every_face(principal_submatrix(V, used),
                               Cone::box(static_cast<int>(used.size())));
}

}  // namespace

bool is_violated_cut(const Cut& cut, const IntervalMatrix& X, const Cone& cone) {
    Rational worst;
    for (int a = 0; a < cut.matrix.rows(); ++a) {
        for (int b = 0; b < cut.matrix.rows(); ++b) {
            const RationalMatrix& bound = cut.matrix(a, b).sign() > 0 ? X.upper() : X.lower();
            worst += cut.matrix(a, b) * bound(cut.indices[a], cut.indices[b]);
        }
    }
    return worst == cut.violation && worst.sign() < 0 && holds(cut, cone);
}

bool fits_doubles(const Cut& cut) { return std::ranges::all_of(cut.matrix, fits_double); }

}  // namespace copocert::support
