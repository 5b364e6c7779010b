#pragma once
#include <algorithm>
#include <array>
#include <cmath>
#include <copocert/copocert.hpp>
#include <random>
#include <stdexcept>
#include <vector>

/// Examples 4.4.3 and 4.5.3: Frobenius distances from a matrix to a cone, as semidefinite programs.
namespace thesis {

using namespace copocert;

/// The distance from Z to the matrices X = sum x_k A_k, with conditions on x.
class DistanceProblem {
public:
    explicit DistanceProblem(RationalMatrix Z) : Z_(std::move(Z)) {}

    /// Adds x * (uv' + vu') to X, for a new variable x, whose number it returns.
    int add_term(const Vector& u, const Vector& v) {
        RationalMatrix A(Z_.rows(), Z_.rows());
        for (int i = 0; i < A.rows(); ++i)
            for (int j = 0; j < A.rows(); ++j) A(i, j) = u[i] * v[j] + v[i] * u[j];
        terms_.push_back(std::move(A));
        return static_cast<int>(terms_.size());
    }
    const RationalMatrix& term(int variable) const { return terms_[variable - 1]; }

    int add_block(int order) {
        sdp_.blocks.push_back(order);
        return static_cast<int>(sdp_.blocks.size()) - 1;
    }
    void add_entry(int variable, int block, int row, int col, const Rational& value) {
        if (!value.is_zero()) sdp_.entries.push_back({variable, block, row, col, value});
    }

    /// Adds 2VSV' to X for a doubly nonnegative S, where V has these columns.
    void add_doubly_nonnegative(const std::vector<Vector>& columns) {
        const int block = add_block(static_cast<int>(columns.size()));
        for (int i = 0; i < std::ssize(columns); ++i)
            for (int j = 0; j <= i; ++j) {
                const int x = add_term(columns[i], columns[j]);
                add_entry(x, block, i, j, i == j ? 2 : 1);
                if (i != j) add_entry(x, add_block(1), 0, 0, 1);
            }
    }

    /// Asks that <V, X> is at least this.
    void add_inequality(const RationalMatrix& V, const Rational& least) {
        const int block = add_block(1);
        add_entry(0, block, 0, 0, least);
        for (int x = 1; x <= std::ssize(terms_); ++x) {
            Rational product;
            for (int i = 0; i < V.rows(); ++i)
                for (int j = 0; j < V.rows(); ++j) product += V(i, j) * term(x)(i, j);
            add_entry(x, block, 0, 0, product);
        }
    }

    int variable_count() const { return static_cast<int>(terms_.size()); }

    struct Solution {
        double lower;  ///< Both are proved, up to their rounding to doubles.
        double upper;
        RationalMatrix nearest;
    };

    /// Minimises t with t^2 >= the sum of squares of X - Z, by a Schur complement.
    Solution solve() const {
        DistanceProblem whole = *this;
        const int n = Z_.rows();
        const int t = variable_count() + 1;
        const int block = whole.add_block(1 + n * (n + 1) / 2);
        whole.add_entry(t, block, 0, 0, 1);
        for (int i = 0, row = 1; i < n; ++i)
            for (int j = 0; j <= i; ++j, ++row) {
                whole.add_entry(t, block, row, row, i == j ? 1 : Rational(1, 2));
                for (int x = 0; x < t; ++x)
                    whole.add_entry(x, block, row, 0, (x == 0 ? Z_ : term(x))(i, j));
            }
        whole.sdp_.objective.resize(t);
        whole.sdp_.objective.back() = 1;
        const Result result = sdp(whole.sdp_);
        if (!result.lower || !result.upper) throw std::runtime_error("a distance was not enclosed");

        RationalMatrix X(n, n);
        for (int x = 1; x < t; ++x)
            for (int i = 0; i < n; ++i)
                for (int j = 0; j < n; ++j) X(i, j) += result.point[x - 1] * term(x)(i, j);
        return {result.lower->to_double(), result.upper->to_double(), std::move(X)};
    }

private:
    RationalMatrix Z_;
    std::vector<RationalMatrix> terms_;
    Sdp sdp_;
};

inline std::vector<Vector> unit_vectors(int n, int left_out = -1) {
    std::vector<Vector> vectors;
    for (int i = 0; i < n; ++i)
        if (i != left_out) vectors.emplace_back(n).at(i) = 1;
    return vectors;
}

/// D(e) holds zeta ee' + ez' + ze' + Y, with [zeta z'; z Y] PSD, z >= 0 and Y a sum over facets.
inline double distance_to_step_cone(const RationalMatrix& Z) {
    DistanceProblem problem(Z);
    for (int facet = 0; facet < 5; ++facet) problem.add_doubly_nonnegative(unit_vectors(5, facet));
    const int block = problem.add_block(6);
    for (int x = 1; x <= problem.variable_count(); ++x)
        for (int i = 0; i < 5; ++i)
            for (int j = 0; j <= i; ++j)
                problem.add_entry(x, block, i + 1, j + 1, problem.term(x)(i, j));
    const Vector e(5, 1);
    problem.add_entry(problem.add_term(e, e), block, 0, 0, 2);
    for (int i = 0; i < 5; ++i) {
        const int z = problem.add_term(e, unit_vectors(5)[i]);
        problem.add_entry(z, block, i + 1, 0, 1);
        problem.add_entry(z, problem.add_block(1), 0, 0, 1);
    }
    return problem.solve().lower;
}

/// From below, as in the thesis: over D, with cuts of Algorithm 1 until the distance stays put.
inline double distance_by_cuts(const RationalMatrix& Z) {
    DistanceProblem problem(Z);
    problem.add_doubly_nonnegative(unit_vectors(5));
    SeparateOptions options;
    options.method = Method::boundary;
    options.threads = 1;
    double distance = -1;
    for (int round = 0; round < 30; ++round) {
        const DistanceProblem::Solution solution = problem.solve();
        if (solution.lower <= distance * (1 + 1e-5)) break;
        distance = solution.lower;
        const Result result = separate(solution.nearest, options);
        if (result.cuts.empty()) break;
        const Cut& cut = result.cuts.front();
        RationalMatrix V(5, 5);
        for (int i = 0; i < cut.matrix.rows(); ++i)
            for (int j = 0; j < cut.matrix.rows(); ++j)
                V(cut.indices[i], cut.indices[j]) = cut.matrix(i, j);
        problem.add_inequality(V, 0);
    }
    return distance;
}

/// The distance to the matrices of the 3-box's cone with X_00 = 1, over the norm of Z. The cone is
/// a sum over the cube's six simplices, so this needs no cuts.
inline double relative_distance_to_box(const RationalMatrix& Z) {
    DistanceProblem problem(Z);
    std::array order{1, 2, 3};
    do {
        std::vector<Vector> corners{{1, 0, 0, 0}};
        for (const int i : order) corners.emplace_back(Vector(corners.back())).at(i) = 1;
        problem.add_doubly_nonnegative(corners);
    } while (std::next_permutation(order.begin(), order.end()));
    // X_00 = 1 has no interior, so it gets a width far below the digits shown.
    for (const int sign : {1, -1}) {
        RationalMatrix corner(4, 4);
        corner(0, 0) = sign;
        problem.add_inequality(corner, sign - Rational(1, 1 << 22));
    }
    double squares = 0;
    for (const Rational& entry : Z) squares += (entry * entry).to_double();
    return problem.solve().upper / std::sqrt(squares);
}

/// Uniform on the multiples of 1/256 in (0, 1].
inline Rational draw(std::mt19937& random) { return {static_cast<int>(random() % 256) + 1, 256}; }

/// An extremely bad matrix (§3.2) with uniform parameters and scaling, whose entries sum to 1.
inline RationalMatrix extremely_bad_sample(std::mt19937& random) {
    const Rational a = 2 * draw(random);
    const Rational b = 2 * draw(random);
    RationalMatrix Z{{1, a, 0, 0, 1},
                     {a, a * a + b * b + 1, b, 0, 0},
                     {0, b, 1, 1, 0},
                     {0, 0, 1, b * b + 1, a * b},
                     {1, 0, 0, a * b, a * a + 1}};
    for (int i = 0; i < 5; ++i) {
        const Rational scale = draw(random);
        for (int j = 0; j < 5; ++j) {
            Z(i, j) *= scale;
            Z(j, i) *= scale;
        }
    }
    Rational sum;
    for (const Rational& entry : Z) sum += entry;
    for (Rational& entry : Z) entry /= sum;
    return Z;
}

/// A matrix as in Proposition 4.5.2, uniform in its four free entries.
inline RationalMatrix outside_box_sample(std::mt19937& random) {
    while (true) {
        const auto [a, b, c, d] =
            std::array{draw(random), draw(random), draw(random), draw(random)};
        if (d >= std::min(b, c) || a + b + c > 1 + d) continue;
        // This entry makes the rank 3.
        const Rational square = a * a / (1 - b * c * (b + c - 2 * d) / (b * c - d * d));
        if (square <= a) return {{1, a, b, c}, {a, square, 0, 0}, {b, 0, b, d}, {c, 0, d, c}};
    }
}

}  // namespace thesis
