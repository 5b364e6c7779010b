#include "support/cp_families.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "exact/linear_algebra.hpp"
#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "numeric/dense.hpp"

namespace copocert::support {
namespace {

constexpr Verdict cp_verdict = Verdict::completely_positive;

template <class T>
T one_of(std::initializer_list<T> values, Random& random) {
    return values.begin()[random.integer(0, static_cast<int>(values.size()) - 1)];
}

void include_term(RationalMatrix& X, const Rational& weight, const SparseVector& v) {
    add_symmetric_product(X, weight, v, v);
}

/// Permutes the rows, and every other time scales them by small integers.
RationalMatrix disguised(const RationalMatrix& X, Random& random) {
    RationalMatrix Y = principal_submatrix(X, random.permutation(X.rows()));
    const int largest = one_of({1, 9}, random);
    for (int i = 0; i < Y.rows(); ++i) {
        const int scale = random.integer(1, largest);
        for (int j = 0; j < Y.rows(); ++j) {
            Y(i, j) *= scale;
            Y(j, i) *= scale;
        }
    }
    return Y;
}

CpInstance few_positive_columns(Random& random, int largest_order) {
    const int order = random.integer(6, largest_order);
    const int columns = random.integer(2, order / 3);
    return {random_integer_product(order, columns, one_of({3, 9, 100}, random), 1, random),
            cp_verdict};
}

CpInstance more_columns_than_rank(Random& random, int largest_order) {
    const int order = random.integer(9, largest_order);
    const int rank = random.integer(3, order / 3);
    RationalMatrix T(order, rank);
    for (Rational& entry : T) entry = random.integer(1, 9);
    const RationalMatrix core = random_integer_product(rank, 2 * rank, 9, 0.5, random);
    return {multiply(T, multiply(core, transposed(T))), cp_verdict};
}

CpInstance sparse_columns(Random& random, int largest_order) {
    const int order = random.integer(5, largest_order);
    const int largest = one_of({1, 3, 9}, random);
    const double density = one_of({0.1, 0.15, 0.2, 0.3, 0.5}, random);
    return {random_integer_product(order, 2 * order, largest, density, random), cp_verdict};
}

CpInstance columns_of_equal_support(Random& random, int largest_order) {
    const int order = random.integer(6, largest_order);
    const int size = random.integer(2, 5);
    const int largest = one_of({1, 3, 9}, random);
    RationalMatrix X(order, order);
    for (int k = 0; k < 2 * order; ++k) {
        const std::vector<int> indices = random.permutation(order);
        SparseVector v;
        for (int a = 0; a < size; ++a) v.emplace_back(indices[a], random.integer(1, largest));
        include_term(X, 1, normalised(v));
    }
    return {X, cp_verdict};
}

CpInstance singular_with_zeros(Random& random, int largest_order) {
    const int order = random.integer(5, largest_order);
    const int columns = random.integer(3, order);
    const double density = one_of({0.2, 0.3, 0.5}, random);
    return {random_integer_product(order, columns, one_of({1, 9}, random), density, random),
            cp_verdict};
}

SparseVector on_three_in_a_row(int first, const Vector& values) {
    return normalised(
        {{first % 5, values[0]}, {(first + 1) % 5, values[1]}, {(first + 2) % 5, values[2]}});
}

CpInstance horn_zeros(Random& random, int /*largest_order*/) {
    RationalMatrix X(5, 5);
    const bool in_turn = random.chance(0.5);
    for (int k = random.integer(3, 12); k > 0; --k) {
        const int a = random.integer(0, 9);
        const int b = random.integer(1, 9);
        include_term(X, 1, on_three_in_a_row(in_turn ? k : random.integer(0, 4), {a, a + b, b}));
    }
    return {disguised(X, random), cp_verdict};
}

/// Half-angles with rational tangents below 0.31 give rational zeros, and angles that sum below pi.
CpInstance hildebrand_zeros(Random& random, int /*largest_order*/) {
    Vector sine;
    Vector cosine;
    for (int k = 0; k < 5; ++k) {
        const Rational tangent(random.integer(1, 3), random.integer(10, 20));
        sine.push_back(2 * tangent / (1 + tangent * tangent));
        cosine.push_back((1 - tangent * tangent) / (1 + tangent * tangent));
    }
    RationalMatrix X(5, 5);
    for (int k = one_of({0, 0, 0, 1}, random); k < 5; ++k) {
        const int next = (k + 1) % 5;
        const Vector zero{sine[next], sine[k] * cosine[next] + cosine[k] * sine[next], sine[k]};
        const Vector integers = primitive(zero);
        const Rational weight =
            ceil(ldexp(Rational(random.integer(1, 9)), 40) / dot(integers, integers));
        include_term(X, weight, on_three_in_a_row(k, integers));
    }
    return {disguised(X, random), cp_verdict};
}

CpInstance interior_product(Random& random, int largest_order) {
    const int order = random.integer(5, largest_order);
    const int columns = one_of({order + 2, 2 * order, 3 * order}, random);
    return {random_integer_product(order, columns, one_of({9, 100}, random), 1, random),
            cp_verdict};
}

/// With 1 on the edges of an odd cycle, the diagonal must be 2 cos(pi / n) for a PSD matrix, and 2
/// for a completely positive one.
RationalMatrix bad_cycle(int length, double share_of_gap) {
    const double least = 2 * std::cos(std::numbers::pi / length);
    RationalMatrix X(length, length);
    for (int i = 0; i < length; ++i) {
        X(i, i) = round_to_grid(least + share_of_gap * (2 - least), 20, Rounding::up);
        X(i, (i + 1) % length) = X((i + 1) % length, i) = 1;
    }
    return X;
}

CpInstance odd_cycle(Random& random, int largest_order) {
    const int length = 2 * random.integer(3, (std::min(largest_order, 21) - 1) / 2) + 1;
    return {disguised(bad_cycle(length, random.uniform(0.01, 0.99)), random),
            Verdict::not_completely_positive};
}

RationalMatrix padded(const RationalMatrix& X, int order) {
    RationalMatrix Y = identity<Rational>(order);
    for (int i = 0; i < X.rows(); ++i)
        for (int j = 0; j < X.rows(); ++j) Y(i, j) = X(i, j);
    return Y;
}

/// Adds a dense completely positive matrix whose entries sum to this much.
void add_noise(RationalMatrix& X, double total, Random& random) {
    const RationalMatrix noise = random_integer_product(X.rows(), 2 * X.rows(), 9, 0.7, random);
    Rational sum;
    for (const Rational& entry : noise) sum += entry;
    add_scaled(X, round_to_bits(Rational::from_double(total) / sum, 8, Rounding::down), noise);
}

/// The cut with -1 on the cycle and 1 elsewhere is violated by more than the noise can add.
CpInstance noisy_cycle(Random& random, int /*largest_order*/) {
    const int length = one_of({5, 7}, random);
    const RationalMatrix cycle = bad_cycle(length, random.uniform(0.01, 0.6));
    RationalMatrix X = padded(cycle, std::max(length, 6));
    add_noise(X, random.uniform(0.01, 0.9) * length * (2 - cycle(0, 0).to_double()), random);
    return {disguised(X, random), Verdict::not_completely_positive};
}

/// Alternating projections from a random symmetric matrix, and a shift that makes up for the rest.
RationalMatrix near_dnn_boundary(int order, Random& random) {
    Guess X(order, order);
    const double mean = random.uniform(-0.2, 0.6);
    for (int i = 0; i < order; ++i)
        for (int j = 0; j <= i; ++j) X(i, j) = X(j, i) = i == j ? 0.5 : mean + random.normal();
    for (int step = 0; step < 30; ++step) {
        X = numeric::gram(numeric::psd_factor(X));
        for (double& entry : X) entry = std::max(entry, 0.0);
    }
    const double shift = 1e-5 - std::min(0.0, numeric::eigendecompose(X).values.front());
    RationalMatrix exact(order, order);
    for (int i = 0; i < order; ++i)
        for (int j = 0; j <= i; ++j)
            exact(i, j) = exact(j, i) = round_to_grid(X(i, j) + (i == j ? shift : 0), 20);
    return exact;
}

/// The Gram matrix of vectors in a circular cone with a right angle: doubly nonnegative, of low
/// rank.
RationalMatrix in_circular_cone(int order, Random& random) {
    const int rank = random.integer(3, 5);
    RationalMatrix G(order, rank);
    for (int i = 0; i < order; ++i) {
        Rational squared_length;
        for (int k = 1; k < rank; ++k) {
            G(i, k) = round_to_grid(random.normal(), 8);
            add_product(squared_length, G(i, k), G(i, k));
        }
        G(i, 0) = sqrt_to_bits(squared_length, 10, Rounding::up);
    }
    return multiply(G, transposed(G));
}

CpInstance either_side(Random& random, int /*largest_order*/) {
    const int order = random.integer(6, 10);
    const int kind = random.integer(0, 2);
    const int length = 2 * random.integer(2, (order - 1) / 2) + 1;
    RationalMatrix X = kind == 0   ? padded(bad_cycle(length, random.uniform(0, 1)), order)
                       : kind == 1 ? near_dnn_boundary(order, random)
                                   : in_circular_cone(order, random);
    add_noise(X, order * std::pow(10, random.uniform(-3, 0.5)), random);
    return {disguised(X, random)};
}

CpInstance box_mixture(Random& random, int largest_order) {
    const int order = random.integer(3, std::min(largest_order, 10));
    const int grid = one_of({1, 2, 10}, random);
    RationalMatrix X(order, order);
    for (int k = random.integer(2, 3 * order); k > 0; --k) {
        Vector x(order, 1);
        for (int i = 1; i < order; ++i) x[i] = Rational(random.integer(0, grid), grid);
        include_term(X, random.integer(1, 9), to_sparse(x));
    }
    return {X, cp_verdict, Cone::box(order)};
}

SparseVector vector_of(const Factor& factor) {
    SparseVector v;
    for (std::size_t k = 0; k < factor.indices.size(); ++k)
        v.emplace_back(factor.indices[k], factor.vector[k]);
    return v;
}

std::string fault_of_factors(const Result& result, const CpInstance& instance) {
    const int order = instance.X.rows();
    const Cone cone = instance.cone.value_or(Cone::orthant(order));
    for (const Factor& factor : result.factors) {
        if (factor.weight.sign() <= 0) return "a weight is not positive";
        if (!cone.contains(to_dense(vector_of(factor), order)))
            return "a factor lies outside the cone";
    }
    return sum_of_factors(result.factors, order) == instance.X ? "" : "the factors do not add up";
}

}  // namespace

const std::vector<CpFamily>& cp_families() {
    static const std::vector<CpFamily> families{
        {"positive", "B positive, 2 to n/3 columns", few_positive_columns},
        {"dependent", "B positive, rank up to n/3, twice as many columns", more_columns_than_rank},
        {"sparse", "B with 2n columns, 10% to 50% filled", sparse_columns},
        {"supports", "B with 2n columns, each with 2 to 5 entries", columns_of_equal_support},
        {"singular", "B sparse, at most n columns", singular_with_zeros},
        {"horn", "3 to 12 zeros of a Horn matrix", horn_zeros},
        {"hildebrand", "4 or 5 zeros of a Hildebrand matrix", hildebrand_zeros},
        {"interior", "B positive, n + 2 to 3n columns", interior_product},
        {"box", "mixtures of points of a box, n up to 10", box_mixture},
        {"cycle", "bad odd cycles of length 7 to 21", odd_cycle},
        {"noisy", "bad cycles with dense noise, n = 6 or 7", noisy_cycle},
        {"either", "doubly nonnegative, on either side, n = 6 to 10", either_side}};
    return families;
}

RationalMatrix random_integer_product(int order, int columns, int largest, double density,
                                      Random& random) {
    Matrix<std::int64_t> rows(columns, order);
    for (std::int64_t& entry : rows)
        entry = random.chance(density) ? random.integer(1, largest) : 0;
    return gram_matrix(rows);
}

RationalMatrix sum_of_factors(const std::vector<Factor>& factors, int order) {
    RationalMatrix sum(order, order);
    for (const Factor& factor : factors) include_term(sum, factor.weight, vector_of(factor));
    return sum;
}

std::string fault_of(const Result& result, const CpInstance& instance) {
    if (result.verdict == Verdict::unknown)
        return result.reason.find("verifier") == std::string::npos ? "" : result.reason;
    if (!result.certificate) return "there is no certificate";
    if (instance.truth && result.verdict != *instance.truth) return "the verdict is wrong";
    if (result.verdict == cp_verdict) return fault_of_factors(result, instance);
    for (const Cut& cut : result.cuts) {
        const Rational value =
            inner_product(cut.matrix, principal_submatrix(instance.X, cut.indices));
        if (value.sign() >= 0 || value != cut.violation) return "a cut is not violated as stated";
    }
    return result.cuts.empty() ? "there is no cut" : "";
}

}  // namespace copocert::support
