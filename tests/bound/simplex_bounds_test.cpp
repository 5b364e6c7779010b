#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <copocert/copocert.hpp>

#include "exact/number.hpp"
#include "support/oracle.hpp"
#include "support/random_graphs.hpp"

namespace copocert {
namespace {

BoundOptions solving_on(int threads) {
    BoundOptions options{{.threads = threads}};
    options.solve = true;
    return options;
}

void expect_proved_optimum(const Result& result, const Rational& optimum) {
    EXPECT_EQ(result.verdict, Verdict::optimal) << result.reason;
    EXPECT_EQ(result.lower, optimum);
    EXPECT_EQ(result.upper, optimum);
}

TEST(StableSetBound, SolvesWeightedGraphsAsBruteForceDoes) {
    Random random(1);
    for (int trial = 0; trial < 60; ++trial) {
        SCOPED_TRACE(trial);
        Graph graph =
            support::gilbert_graph(random.integer(1, 16), random.integer(0, 8) / 8.0, random);
        for (int v = 0; v < graph.order && trial % 5 != 0; ++v) {
            const Rational weight(random.integer(trial % 5 == 1 ? -20 : 1, 20),
                                  trial % 5 == 2 ? random.integer(1, 99) : 1);
            graph.vertex_weights.push_back(
                ldexp(weight, trial % 5 == 3 ? random.integer(-2, 2) * 700 : 0));
        }
        const bool clique = random.chance(0.5);
        const Problem problem = clique ? Problem(Clique{graph}) : Problem(StableSet{graph});
        expect_proved_optimum(bound(problem, solving_on(1 + trial % 2)),
                              support::heaviest_set(graph, clique));
    }
}

TEST(StableSetBound, SolvesGraphsThatNeedBranching) {
    Random random(2);
    for (const int threads : {1, 2}) {
        Graph graph = support::gilbert_graph(70, 0.5, random);
        for (int v = 0; v < graph.order && threads == 2; ++v)
            graph.vertex_weights.emplace_back(random.integer(50, 100));
        expect_proved_optimum(bound(StableSet{graph}, solving_on(threads)),
                              support::heaviest_set(graph, false));
    }
}

TEST(StableSetBound, SolvesComponentsApart) {
    Random random(3);
    for (int trial = 0; trial < 8; ++trial) {
        SCOPED_TRACE(trial);
        Graph whole;
        Rational optimum;
        for (int k = 0; k < 24; ++k) {
            Graph part{5, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}}, Vector(5, 1)};
            if (k % 3 == 0) {
                part = support::gilbert_graph(random.integer(1, 12), random.integer(1, 4) / 4.0,
                                              random);
                for (int v = 0; v < part.order; ++v)
                    part.vertex_weights.emplace_back(trial % 2 == 0 ? 1 : random.integer(-1, 4));
            }
            optimum += support::heaviest_set(part, false);
            for (Graph::Edge edge : part.edges) {
                edge.from += whole.order;
                edge.to += whole.order;
                whole.edges.push_back(edge);
            }
            for (const Rational& weight : part.vertex_weights)
                whole.vertex_weights.push_back(weight);
            whole.order += part.order;
        }
        const Result result = bound(StableSet{whole}, solving_on(1 + trial / 4));
        expect_proved_optimum(result, optimum);
        EXPECT_LT(result.nodes, 20'000);
    }
}

TEST(StableSetBound, LongOddCycleHasItsClosedForm) {
    constexpr int n = 41;
    Graph cycle{n, {}, Vector(n, 3)};
    for (int v = 0; v < n; ++v) cycle.edges.push_back({v, (v + 1) % n});
    const Result result = bound(StableSet{cycle});
    const double cosine = std::cos(std::acos(-1.0) / n);
    const double theta = 3 * n * cosine / (1 + cosine);
    EXPECT_NEAR(result.relaxation.value().to_double(), theta, 1e-5 * theta);
    EXPECT_EQ(result.upper, 60);
}

TEST(StableSetBound, StoppedEarlyItKeepsAValidEnclosure) {
    Random random(3);
    const Graph graph = support::gilbert_graph(110, 0.5, random);
    const Rational optimum = support::heaviest_set(graph, false);
    for (const int polls : {0, 30, 100}) {
        BoundOptions options = solving_on(1);
        std::atomic<int> count = 0;
        options.interrupted = [&] { return ++count > polls; };
        const Result result = bound(StableSet{graph}, options);
        ASSERT_TRUE(result.certificate) << result.reason;
        EXPECT_LE(result.lower.value(), optimum);
        EXPECT_GE(result.upper.value(), optimum);
        EXPECT_EQ(result.verdict,
                  result.lower == result.upper ? Verdict::optimal : Verdict::unknown);
    }
}

TEST(StandardQpBound, SolvesExactlyAsTheOracleDoes) {
    Random random(4);
    for (int trial = 0; trial < 42; ++trial) {
        SCOPED_TRACE(trial);
        const int n = random.integer(1, 9);
        const int range = trial % 3 == 0 ? 1 : 50;
        RationalMatrix Q(n, n);
        for (int i = 0; i < n; ++i)
            for (int j = 0; j <= i; ++j)
                Q(i, j) = Q(j, i) = ldexp(random.integer(i == j ? 0 : -range, range) + trial % 4,
                                          trial % 5 == 0   ? -3000
                                          : trial % 7 == 0 ? 40 * random.integer(0, 2)
                                                           : 0);
        expect_proved_optimum(bound(StandardQp{Q}, solving_on(1)), support::simplex_minimum(Q));
    }
}

TEST(StandardQpBound, LargeConvexProblemHasItsClosedForm) {
    // The least sum of (i + 1) x_i^2 is the inverse of a harmonic number. Adding -J subtracts 1.
    constexpr int n = 32;
    RationalMatrix Q(n, n);
    std::ranges::fill(Q, -1);
    Rational harmonic;
    for (int i = 0; i < n; ++i) {
        Q(i, i) += i + 1;
        harmonic += Rational(1, i + 1);
    }
    const Rational optimum = 1 / harmonic - 1;
    const Result relaxed = bound(StandardQp{Q});
    EXPECT_EQ(relaxed.upper, optimum);
    EXPECT_NEAR(relaxed.lower.value().to_double(), optimum.to_double(), 1e-5);
    expect_proved_optimum(bound(StandardQp{Q}, solving_on(1)), optimum);
    BoundOptions loose = solving_on(1);
    loose.gap = 0.01;
    EXPECT_GE(bound(StandardQp{Q}, loose).lower.value(), optimum * Rational(101, 100));
}

}  // namespace
}  // namespace copocert
