#include "separate/facets/boundary.hpp"

#include <algorithm>
#include <climits>
#include <cmath>

#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "runtime/invariant.hpp"
#include "separate/box/objective.hpp"

namespace copocert::separation {
namespace {

bool is_concave_direction(const RationalMatrix& V, const Cone& cone, const Vector& d) {
    const auto leaves_by = [&](int sign) {
        return std::ranges::any_of(cone.inequalities(),
                                   [&](const auto& row) { return dot(row, d).sign() == sign; });
    };
    return quadratic_value(V, d).sign() <= 0 && leaves_by(1) && leaves_by(-1);
}

// The lowest eigenvector of V on the hyperplane with this normal.
numeric::Reals lowest_direction(const RationalMatrix& V, const Vector& normal) {
    const int n = V.rows();
    const double norm = dot(normal, normal).to_double();
    numeric::Dense P = identity<double>(n);
    for (int i = 0; i < n && norm > 0; ++i)
        for (int j = 0; j < n; ++j) P(i, j) -= normal[i].to_double() * normal[j].to_double() / norm;
    const numeric::Dense restricted = numeric::multiply(P, numeric::multiply(to_guess(V), P));
    return row_of(numeric::eigendecompose(restricted).vectors, 0);
}

std::optional<Vector> exact_direction(const RationalMatrix& V, const Vector& normal) {
    RationalMatrix hyperplane(1, V.rows());
    std::ranges::copy(normal, hyperplane.begin());
    const std::vector<Vector> basis = nullspace(hyperplane);
    RationalMatrix T(static_cast<int>(basis.size()), V.rows());
    for (int k = 0; k < T.rows(); ++k) std::ranges::copy(basis[k], T.row(k));
    const auto d = test_psd(multiply(T, multiply(V, transposed(T)))).negative_direction;
    if (!d) return std::nullopt;
    return primitive(multiply(transposed(T), *d));
}

// Extends the facets' facts to the cone, which has no equations.
std::optional<Fact> close_by_concavity(const FaceProofs& facets, const Cone& cone, Proof& proof) {
    COPOCERT_ASSERT(cone.equations().empty() && facets.facts.size() == cone.inequalities().size());
    const RationalMatrix& V = facets.form.matrix();
    const Vector normal = to_dense(row_sum(cone), cone.dimension());
    const numeric::Reals lowest = lowest_direction(V, normal);
    for (int bits = 3; bits < 50; bits *= 2) {
        Vector d;
        for (const double x : lowest) d.push_back(round_to_grid(std::ldexp(x, bits), 0));
        if (is_concave_direction(V, cone, d))
            return proof.concave(facets.form, Face(cone), to_sparse(d), facets.facts);
    }
    const std::optional<Vector> d = exact_direction(V, normal);
    if (!d || !is_concave_direction(V, cone, *d)) return std::nullopt;
    return proof.concave(facets.form, Face(cone), to_sparse(*d), facets.facts);
}

CutAttempt<Fact> run_algorithm(FaceProgram program, const Cone& cone, const CutAccuracy& accuracy,
                               Proof& proof, const Run& run) {
    program.centre = multiply(program.objective, to_dense(row_sum(cone), cone.dimension()));
    for (Rational& x : program.centre) x /= cone.inequalities().size();
    const CutAttempt<FaceProofs> facets = solve_on_faces(program, accuracy, proof, run);
    if (!facets.found) return {.too_close = facets.too_close};
    return {close_by_concavity(*facets.found, cone, proof)};
}

}  // namespace

CutAttempt<OrthantFact> orthant_boundary_cut(const ScaledMatrix& Y, const std::vector<int>& rows,
                                             const CutAccuracy& accuracy, Proof& proof,
                                             const Run& run) {
    const int n = static_cast<int>(rows.size());
    SupportProgram program{rows, std::vector<std::vector<int>>(n), true};
    for (int facet = 0; facet < n; ++facet)
        for (int i = 0; i < n; ++i)
            if (i != facet) program.supports[facet].push_back(i);
    const CutAttempt<FaceProofs> facets = solve_on_supports(Y, program, accuracy, proof, run);
    if (!facets.found) return {.too_close = facets.too_close};
    const std::optional<Fact> fact = close_by_concavity(*facets.found, Cone::orthant(n), proof);
    if (!fact) return {};
    return {program.cut(*fact, Y)};
}

CutAttempt<Fact> box_boundary_cut(const RationalMatrix& X, const CutAccuracy& accuracy,
                                  Proof& proof, const Run& run) {
    const int variables = X.rows() - 1;
    const Cone box = Cone::box(X.rows());
    // The SDPs of larger boxes are too degenerate for a normalisation near the boundary.
    const double spread = variables > 3 ? 1 : accuracy.min_depth > 0 ? 1e-8 : 1e-3;
    auto [objective, interior] = box_objective(X, spread);
    FaceProgram program{{}, std::move(objective), std::move(interior)};
    for (int row = 0; row < 2 * variables; ++row) {
        std::vector<int> others;
        for (int i = 0; i < variables; ++i)
            if (i != row % variables) others.push_back(i + 1);
        const Face facet = Face(box).facet(row);
        program.faces.push_back(variables == 4
                                    ? rounding::ordered_skeleton(facet, selection(others))
                                    : rounding::leaf_skeleton(facet));
    }
    return run_algorithm(std::move(program), box, accuracy, proof, run);
}

// Works in the cone's free coordinates, scaled as X is, and with rows scaled to about 1.
CutAttempt<Embedding> general_boundary_cut(const ScaledMatrix& X, const Cone& cone,
                                           const CutAccuracy& accuracy, Proof& proof,
                                           const Run& run) {
    const Chart chart{Face(cone)};
    const std::vector<int>& free = chart.free_coordinates();
    const int n = chart.dimension();
    Embedding embedding;
    std::vector<SparseVector> rows;
    for (int r = 0; r < chart.face().row_count(); ++r) {
        SparseVector row = chart.row(r);
        if (row.empty()) continue;
        int magnitude = INT_MIN;
        for (auto& [k, value] : row) {
            value = ldexp(value, X.exponent(free[k]));
            magnitude = std::max(magnitude, binary_magnitude(value));
        }
        const Rational factor = ldexp(Rational(1), -magnitude);
        rows.push_back(scaled(std::move(row), factor));
        embedding.multipliers.push_back({{r, factor}});
    }
    if (rows.empty()) return {};

    FaceProgram program{{}, RationalMatrix(n, n)};
    for (int a = 0; a < n; ++a) {
        embedding.images.push_back({{free[a], ldexp(Rational(1), -X.exponent(free[a]))}});
        for (int b = 0; b < n; ++b) program.objective(a, b) = X.exact_value(free[a], free[b]);
    }
    const Face local(Cone::general(n, {}, std::move(rows)));
    for (int r = 0; r < local.row_count(); ++r)
        program.faces.push_back(rounding::leaf_skeleton(local.facet(r)));
    const CutAttempt<Fact> fact =
        run_algorithm(std::move(program), local.cone(), accuracy, proof, run);
    if (!fact.found) return {.too_close = fact.too_close};
    embedding.fact = *fact.found;
    return {std::move(embedding)};
}

}  // namespace copocert::separation
