#include "support/bad_matrices.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "exact/linear_algebra.hpp"
#include "exact/number.hpp"
#include "exact/vectors.hpp"

namespace copocert::support {
namespace {

RationalMatrix times_horn(RationalMatrix X) {
    for (int i = 0; i < 5; ++i) X(i, (i + 1) % 5) = X((i + 1) % 5, i) = -X(i, (i + 1) % 5);
    return X;
}

// Weights of a violated Horn cut on the cycle 0, 1, 2, 3, 4.
std::optional<Vector> violating_weights(const RationalMatrix& X) {
    std::optional<Vector> w = solve(times_horn(X), Vector(5, -1));
    if (!w || std::ranges::min(*w).sign() < 0) return std::nullopt;
    return w;
}

RationalMatrix extreme_cycle(Random& random) {
    const Rational a(random.integer(1, 40), random.integer(4, 10));
    const Rational b(random.integer(1, 40), random.integer(4, 10));
    return {{1, a, 0, 0, 1},
            {a, a * a + b * b + 1, b, 0, 0},
            {0, b, 1, 1, 0},
            {0, 0, 1, b * b + 1, a * b},
            {1, 0, 0, a * b, a * a + 1}};
}

void add_square(RationalMatrix& X, const Rational& weight, const SparseVector& v) {
    add_symmetric_product(X, weight, normalised(v), normalised(v));
}

}  // namespace

RationalMatrix extremely_bad(Random& random) { return permuted(extreme_cycle(random), random); }

RationalMatrix positive_bad(Random& random) {
    RationalMatrix X = extreme_cycle(random);
    const Vector w = violating_weights(X).value();
    RationalMatrix inside = plus_identity(random_cp(5, 5, 5, random), 10);
    for (Rational& entry : inside) entry += 1;
    const Rational reach =
        -quadratic_value(times_horn(X), w) / quadratic_value(times_horn(inside), w);
    add_scaled(X, round_to_bits(reach * Rational(random.integer(5, 95), 100), 10), inside);
    return permuted(X, random);
}

RationalMatrix on_horn_face(Random& random) {
    RationalMatrix X(5, 5);
    for (int i = 0; i < 5; ++i) {
        const Rational share(random.integer(1, 9), 10);
        add_square(X, Rational(random.integer(3, 10), 10),
                   {{i, share}, {(i + 1) % 5, 1}, {(i + 2) % 5, 1 - share}});
    }
    return X;
}

// For angles t_i > 0 that add up to less than pi, the form with -cos t_i between neighbours and
// cos(t_i + t_(i+1)) elsewhere is copositive, and vanishes at these five vectors.
RationalMatrix on_hildebrand_face(Random& random) {
    Vector sines;
    Vector cosines;
    for (int i = 0; i < 5; ++i) {
        const Rational tangent(random.integer(2, 10), 32);  // Of half the angle.
        sines.push_back(2 * tangent / (1 + tangent * tangent));
        cosines.push_back((1 - tangent * tangent) / (1 + tangent * tangent));
    }
    RationalMatrix X(5, 5);
    for (int i = 0; i < 5; ++i) {
        const int j = (i + 1) % 5;
        add_square(X, Rational(random.integer(5, 20), 10),
                   {{i, sines[j]},
                    {j, sines[i] * cosines[j] + cosines[i] * sines[j]},
                    {(i + 2) % 5, sines[i]}});
    }
    return X;
}

RationalMatrix hildebrand_bad(Random& random) {
    const RationalMatrix boundary = on_hildebrand_face(random);
    for (Rational shift(-1, 16);; shift /= 2) {
        const RationalMatrix X = plus_identity(boundary, shift);
        if (!test_psd(X).negative_direction && !has_horn_cut(X)) return permuted(X, random);
    }
}

RationalMatrix any_bad(int index, Random& random) {
    const std::array kinds{extremely_bad, positive_bad, hildebrand_bad};
    return with_scaled_rows(kinds[index % 3](random), index % 2 == 0 ? 0 : 3, random);
}

bool has_horn_cut(const RationalMatrix& X) {
    std::vector<int> order{0, 1, 2, 3, 4};
    do {
        if (order[1] < order[4] && violating_weights(principal_submatrix(X, order))) return true;
    } while (std::next_permutation(order.begin() + 1, order.end()));
    return false;
}

RationalMatrix random_cp(int order, int factors, int support, Random& random) {
    Matrix<std::int64_t> G(factors, order);
    for (int k = 0; k < factors; ++k) {
        const std::vector<int> rows = random.permutation(order);
        for (int a = 0; a < support; ++a) G(k, rows[a]) = random.integer(0, 9);
    }
    return gram_matrix(G);
}

RationalMatrix with_planted_block(int order, const RationalMatrix& block,
                                  const std::vector<int>& rows, int support, Random& random) {
    const RationalMatrix background = random_cp(order, 2 * order, support, random);
    RationalMatrix X = background;
    std::vector<Rational> weight(order, 1);
    for (const int i : rows) weight[i] = Rational(1, 256);
    for (int i = 0; i < order; ++i)
        for (int j = 0; j < order; ++j) X(i, j) = (X(i, j) + 1) * weight[i] * weight[j];
    Vector scale;
    for (int a = 0; a < block.rows(); ++a)
        scale.push_back(sqrt_to_bits(background(rows[a], rows[a]) / block(a, a), 8, Rounding::up));
    for (int a = 0; a < block.rows(); ++a)
        for (int b = 0; b < block.rows(); ++b)
            X(rows[a], rows[b]) += scale[a] * scale[b] * block(a, b);
    return X;
}

RationalMatrix permuted(const RationalMatrix& X, Random& random) {
    return principal_submatrix(X, random.permutation(X.rows()));
}

RationalMatrix with_scaled_rows(RationalMatrix X, int decades, Random& random) {
    for (int i = 0; i < X.rows(); ++i) {
        const Rational factor =
            Rational::parse("1e" + std::to_string(random.integer(-decades, decades)));
        for (int j = 0; j < X.rows(); ++j) {
            X(i, j) *= factor;
            X(j, i) *= factor;
        }
    }
    return X;
}

RationalMatrix plus_identity(RationalMatrix X, const Rational& multiple) {
    for (int i = 0; i < X.rows(); ++i) X(i, i) += multiple;
    return X;
}

RationalMatrix example_4_4_1() {
    RationalMatrix X{{100, 93, 7, 7, 93},
                     {93, 565, 186, 14, 7},
                     {7, 186, 107, 93, 14},
                     {7, 14, 93, 507, 186},
                     {93, 7, 14, 186, 221}};
    for (Rational& entry : X) entry /= 100;
    return X;
}

RationalMatrix outside_three_box() {
    RationalMatrix X{{60, 20, 20, 20}, {20, 15, 0, 0}, {20, 0, 20, 4}, {20, 0, 4, 20}};
    for (Rational& entry : X) entry /= 60;
    return X;
}

// Two poles and two rings of five. Neighbours have the correlation 1/sqrt(5), rounded down.
RationalMatrix icosahedral_solution() {
    RationalMatrix X = identity<Rational>(12);
    const auto join = [&](int i, int j) {
        X(i, j) = X(j, i) = Rational(447'213'595, 1'000'000'000);
    };
    for (int i = 0; i < 5; ++i) {
        const int next = (i + 1) % 5;
        join(10, i);
        join(11, 5 + i);
        join(i, next);
        join(5 + i, 5 + next);
        join(i, 5 + i);
        join(i, 5 + next);
    }
    return X;
}

}  // namespace copocert::support
