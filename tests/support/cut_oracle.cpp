#include "support/cut_oracle.hpp"

#include <algorithm>

#include "exact/linear_algebra.hpp"
#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "support/oracle.hpp"

namespace copocert::support {
namespace {

bool is_copositive(const RationalMatrix& V, const Cone& cone) {
    return copositivity_sign(V, cone) >= 0;
}

bool holds(const Cut& cut, const Cone& cone) {
    if (!test_psd(cut.matrix).negative_direction) return true;
    if (cone.kind() == Cone::Kind::orthant)
        return is_copositive(cut.matrix, Cone::orthant(cut.matrix.rows()));
    RationalMatrix V(cone.dimension(), cone.dimension());
    for (int a = 0; a < cut.matrix.rows(); ++a)
        for (int b = 0; b < cut.matrix.rows(); ++b)
            V(cut.indices[a], cut.indices[b]) = cut.matrix(a, b);
    if (cone.kind() != Cone::Kind::box) return is_copositive(V, cone);
    std::vector<int> used = cut.indices;
    if (used.front() != 0) used.insert(used.begin(), 0);
    return is_copositive(principal_submatrix(V, used), Cone::box(static_cast<int>(used.size())));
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
