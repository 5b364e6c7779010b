// The verifier's arithmetic against FLINT's, around the sizes where it leaves machine words.
#include <gtest/gtest.h>

#include "../../certify/verify/src/span.hpp"
#include "exact/linear_algebra.hpp"
#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "model/face.hpp"
#include "runtime/random.hpp"

namespace copocert::verify {
namespace {

Rational integer_near_an_edge(Random& random) {
    const std::vector<int> edges{0, 1, 20, 31, 32, 61, 62, 63, 64, 124, 126, 127, 128};
    Rational power = ldexp(Rational(1), edges[random.integer(0, 12)]);
    if (random.chance(0.3)) return power;
    return random.chance(0.5) ? power + random.integer(-1, 2)
                              : floor(power * Rational::from_double(random.uniform()));
}

Number number_of(const Rational& x) {
    return x.sign() * Number::from_digits(abs(x).numerator().to_string()) /
           Number::from_digits(x.denominator().to_string());
}

TEST(VerifierArithmetic, AgreesWithFlint) {
    Random random(1);
    const auto draw = [&] {
        const Rational denominator =
            random.chance(0.4) ? 1 : std::max(integer_near_an_edge(random), Rational(1));
        return integer_near_an_edge(random) * (random.chance(0.5) ? 1 : -1) / denominator;
    };
    for (int trial = 0; trial < 10000; ++trial) {
        const Rational a = draw();
        const Rational b = trial % 50 == 0 ? a : draw();
        const Rational c = draw();
        const Number x = number_of(a);
        const Number y = number_of(b);
        Number z = number_of(c);
        z.add(x, y);
        ASSERT_EQ(text_of(z), (c + a * b).to_string());
        ASSERT_EQ(text_of(x + y), (a + b).to_string());
        ASSERT_EQ(text_of(x - y), (a - b).to_string());
        ASSERT_EQ(text_of(x * y), (a * b).to_string());
        ASSERT_EQ(b.is_zero() ? "" : text_of(x / y), b.is_zero() ? "" : (a / b).to_string());
        ASSERT_EQ(text_of(ceil(x)), ceil(a).to_string());
        ASSERT_EQ(text_of(gcd(x, y)), gcd(a, b).to_string());
        ASSERT_TRUE((x <=> y) == (a <=> b) && (x == y) == (a == b) && x + y - y == x);
    }
}

TEST(VerifierArithmetic, SumsProductsAsFlintDoes) {
    Random random(3);
    const auto draw = [&] {
        const Rational x = ldexp(integer_near_an_edge(random), -random.integer(0, 64));
        return x * (random.chance(0.5) ? 1 : -1) / (random.chance(0.3) ? random.integer(3, 25) : 1);
    };
    for (int trial = 0; trial < 2000; ++trial) {
        ProductSum sum;
        Rational expected;
        // Equal terms drive the sum to the end of its range.
        const bool repeats = trial % 4 == 0;
        Rational a = draw();
        Rational b = draw();
        for (int term = 0; term < 12; ++term) {
            sum.add(number_of(a), number_of(b));
            expected += a * b;
            if (repeats) continue;
            a = draw();
            b = draw();
        }
        ASSERT_EQ(text_of(sum.total()), expected.to_string());
    }
}

// Rows of T with and without a common index take different paths, as do weights of 1 and others.
TEST(VerifierArithmetic, PullsFormsBackAsFlintDoes) {
    Random random(4);
    constexpr int rows = 4;
    constexpr int columns = 30;
    for (int trial = 0; trial < 200; ++trial) {
        RationalMatrix M(rows, rows);
        RationalMatrix T(rows, columns);
        Form form(rows);
        List<Vector> images(rows);
        for (int a = 0; a < rows; ++a) {
            for (int b = 0; b <= a; ++b)
                form.at(a, b) = number_of(M(a, b) = M(b, a) = Rational(random.integer(-2, 2), 3));
            for (int j = 0; j < columns; ++j)
                if (trial % 2 == 0 ? j % rows == a && random.chance(0.5) : random.chance(0.2))
                    images[a].push_back({j, number_of(T(a, j) = random.integer(1, 5))});
        }
        const Rational weight = trial % 3 == 0 ? Rational(2, 7) : 1;
        Form rest(columns);
        rest.subtract_pullback(number_of(weight), form, images);
        const RationalMatrix expected = multiply(transposed(T), multiply(M, T));
        for (int i = 0; i < columns; ++i)
            for (int j = 0; j <= i; ++j)
                ASSERT_EQ(text_of(rest(i, j)), (-weight * expected(i, j)).to_string());
    }
}

Vector vector_of(const SparseVector& x) {
    Vector v;
    for (const auto& [i, value] : x) v.push_back({i, number_of(value)});
    return v;
}

// Dense equations share one long denominator, and sparse ones have unrelated denominators.
TEST(VerifierArithmetic, ReducesOnLongEquationsAsTheProverDoes) {
    Random random(5);
    constexpr int n = 9;
    const auto draw = [&] {
        return ldexp(Rational::from_double(random.uniform(-1, 1)) / 3 + 1, 130) + 1;
    };
    for (int trial = 0; trial < 20; ++trial) {
        std::vector<SparseVector> equations(4);
        List<Vector> same_equations;
        for (int k = 0; k < 4; ++k) {
            for (int i = 0; i < n; ++i)
                if (trial % 2 == 0 || i / 2 == k)
                    equations[k].emplace_back(i, i % 2 == 0 ? draw() : -draw());
            same_equations.push_back(vector_of(equations[k]));
        }
        const SparseVector row{{1, draw()}};
        const Chart chart(copocert::Face(copocert::Cone::general(n, equations, {row})));
        const Face face(Cone(n, same_equations, {vector_of(row)}));
        const Span first(face);
        const Span span(face, &first);

        RationalMatrix M(n, n);
        Form form(n);
        for (int i = 0; i < n; ++i)
            for (int j = 0; j <= i; ++j) form.at(i, j) = number_of(M(i, j) = M(j, i) = draw());
        const RationalMatrix expected = chart.reduce(M);
        const Form reduced = span.reduce(form);
        ASSERT_EQ(reduced.order(), expected.rows());
        for (int k = 0; k < reduced.order(); ++k) {
            EXPECT_EQ(span.is_signed(k), chart.is_signed(k));
            for (int l = 0; l <= k; ++l)
                ASSERT_EQ(text_of(reduced(k, l)), expected(k, l).to_string());
        }
        const SparseVector linear = to_sparse(row_of(M, 0));
        EXPECT_TRUE(span.reduce(vector_of(linear)) == vector_of(chart.reduce(linear)));
    }
}

TEST(VerifierArithmetic, HoldsAtTheEndsOfAWord) {
    const Rational word = ldexp(Rational(1), 63);
    std::vector<std::pair<Number, Rational>> values;
    for (const int p : {-1, 0, 1})
        for (const int sign : {-1, 1})
            for (const std::int64_t q : {std::int64_t{1}, INT64_MAX - 1, INT64_MAX})
                values.emplace_back(
                    Number::integer(sign * ((Wide{1} << 63) + p)) / Number::integer(q),
                    (word + p) * sign / q);
    for (const auto& [x, a] : values)
        for (const auto& [y, b] : values) {
            Number z = x;
            z.add(y, -1);
            ASSERT_EQ(text_of(z), (a - b).to_string());
            ASSERT_EQ(text_of(x + y), (a + b).to_string());
            ASSERT_EQ(text_of(x / y), (a / b).to_string());
            ASSERT_TRUE((x <=> y) == (a <=> b));
        }
}

TEST(VerifierArithmetic, SumsGramRowsWithoutOverflow) {
    Random random(2);
    for (const std::int64_t largest :
         {7LL, 1LL << 26, 1LL << 31, 1LL << 57, 999'999'999'999'999'999LL}) {
        Matrix<std::int64_t> G(2500, 3);
        Gram gram{Number(3) / 8, {}};
        for (int k = 0; k < G.rows(); ++k) {
            G(k, 0) = largest;
            G(k, 1) = -largest;
            G(k, 2) = largest / random.integer(1, 5);
            gram.rows.push_back({G(k, 0), G(k, 1), G(k, 2)});
        }
        Form M(3);
        gram.add_to(M, -1);
        const RationalMatrix expected = gram_matrix(G);
        for (int i = 0; i < 3; ++i)
            for (int j = 0; j < 3; ++j)
                EXPECT_EQ(text_of(M(i, j)), (expected(i, j) * Rational(-3, 8)).to_string());
    }
}

}  // namespace
}  // namespace copocert::verify
