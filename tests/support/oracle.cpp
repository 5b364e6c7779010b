#include "support/oracle.hpp"

#include <algorithm>
#include <vector>

namespace copocert::support {
namespace {

using Basis = std::vector<Vector>;

Rational inner(const Vector& x, const Vector& y) {
    Rational sum;
    for (std::size_t i = 0; i < x.size(); ++i)
        if (!x[i].is_zero() && !y[i].is_zero()) sum += x[i] * y[i];
    return sum;
}

Vector image(const RationalMatrix& M, const Vector& x) {
    Vector y(x.size());
    for (int j = 0; j < M.cols(); ++j)
        for (int i = 0; i < M.rows() && !x[j].is_zero(); ++i) y[i] += M(i, j) * x[j];
    return y;
}

void subtract(Vector& x, const Rational& factor, const Vector& y) {
    for (std::size_t i = 0; i < x.size() && !factor.is_zero(); ++i)
        if (!y[i].is_zero()) x[i] -= factor * y[i];
}

Basis in_full(const std::vector<SparseVector>& rows, int dimension) {
    Basis full(rows.size(), Vector(dimension));
    for (std::size_t r = 0; r < rows.size(); ++r)
        for (const auto& [i, value] : rows[r]) full[r][i] = value;
    return full;
}

/// A basis of the part of a subspace on which `row` vanishes.
Basis cut_by(Basis basis, const Vector& row) {
    const auto pivot =
        std::ranges::find_if(basis, [&](const Vector& v) { return !inner(row, v).is_zero(); });
    if (pivot == basis.end()) return basis;
    const Vector leaving = *pivot;
    basis.erase(pivot);
    for (Vector& v : basis) subtract(v, inner(row, v) / inner(row, leaving), leaving);
    return basis;
}

Basis span_of(const Cone& cone) {
    Basis span(cone.dimension(), Vector(cone.dimension()));
    for (int i = 0; i < cone.dimension(); ++i) span[i][i] = 1;
    for (const Vector& row : in_full(cone.equations(), cone.dimension())) span = cut_by(span, row);
    return span;
}

/// Visits the subspaces that sets of tight rows cut out. Some minimiser on the slice is the only
/// one on its face, where the form is then strictly convex.
class FaceEnumeration {
public:
    FaceEnumeration(const RationalMatrix& M, const Cone& cone, const Basis& pointed_span)
        : M_(M), rows_(in_full(cone.inequalities(), cone.dimension())), sum_(cone.dimension()) {
        for (const Vector& row : rows_) subtract(sum_, -1, row);
        visit(pointed_span, 0);
    }

    std::optional<Rational> minimum;
    Basis points;  ///< Points of the cone, among them all its extreme rays.

private:
    void visit(const Basis& span, std::size_t first_row) {
        const auto start =
            std::ranges::find_if(span, [&](const Vector& v) { return !inner(sum_, v).is_zero(); });
        if (start == span.end()) return;
        Vector x(sum_.size());
        subtract(x, -1 / inner(sum_, *start), *start);
        minimise(std::move(x), cut_by(span, sum_));
        for (std::size_t r = first_row; r < rows_.size(); ++r) {
            const Basis smaller = cut_by(span, rows_[r]);
            if (smaller.size() < span.size()) visit(smaller, r + 1);
        }
    }

    /// By conjugate directions.
    void minimise(Vector x, Basis directions) {
        while (!directions.empty()) {
            const Vector d = std::move(directions.back());
            directions.pop_back();
            const Vector gradient = image(M_, d);
            const Rational curvature = inner(d, gradient);
            if (curvature.sign() <= 0) return;
            subtract(x, inner(x, gradient) / curvature, d);
            for (Vector& other : directions) subtract(other, inner(other, gradient) / curvature, d);
        }
        for (const Vector& row : rows_)
            if (inner(row, x).sign() < 0) return;
        const Rational value = inner(x, image(M_, x));
        if (!minimum || value < *minimum) minimum = value;
        points.push_back(std::move(x));
    }

    const RationalMatrix& M_;
    Basis rows_;
    Vector sum_;
};

}  // namespace

Rational simplex_minimum(const RationalMatrix& M) {
    return slice_minimum(M, Cone::orthant(M.rows())).value_or(0);
}

std::optional<Rational> slice_minimum(const RationalMatrix& M, const Cone& cone) {
    return FaceEnumeration(M, cone, span_of(cone)).minimum;
}

int copositivity_sign(const RationalMatrix& M, const Cone& cone) {
    Basis span = span_of(cone);
    Basis lines = span;
    for (const Vector& row : in_full(cone.inequalities(), cone.dimension()))
        lines = cut_by(lines, row);

    // Minimise along each line of the cone. Where the form is linear on it, it must be constant.
    RationalMatrix rest = M;
    Basis slopes;
    for (const Vector& line : lines) {
        span = cut_by(span, line);
        const Vector slope = image(rest, line);
        const Rational curvature = inner(line, slope);
        if (curvature.sign() < 0) return -1;
        if (curvature.is_zero()) {
            slopes.push_back(slope);
            continue;
        }
        for (int i = 0; i < M.rows(); ++i)
            for (int j = 0; j < M.cols(); ++j) rest(i, j) -= slope[i] * slope[j] / curvature;
    }

    FaceEnumeration faces(rest, cone, span);
    faces.points.insert(faces.points.end(), lines.begin(), lines.end());
    for (const Vector& slope : slopes)
        for (const Vector& point : faces.points)
            if (!inner(slope, point).is_zero()) return -1;
    return std::min(faces.minimum ? faces.minimum->sign() : 1, slopes.empty() ? 1 : 0);
}

}  // namespace copocert::support
