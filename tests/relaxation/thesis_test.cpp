#include <gtest/gtest.h>

#include <copocert/tensor.hpp>
#include <map>

#include "../examples/thesis_problems.hpp"
#include "runtime/random.hpp"

namespace copocert {
namespace {

using thesis::hard_graph;
using thesis::with;

Result proved(const Problem& problem, BoundOptions options) {
    options.threads = 1;
    Result result = bound(problem, options);
    EXPECT_TRUE(result.certificate) << result.reason;
    return result;
}

double relaxation_of(const Problem& problem, const BoundOptions& options) {
    return proved(problem, options).relaxation.value().to_double();
}

Graph renumbered(Graph graph, int seed) {
    const std::vector<int> place = Random(seed).permutation(graph.order);
    for (Graph::Edge& edge : graph.edges) edge = {place[edge.from], place[edge.to]};
    return graph;
}

// From an independent floating-point run.
TEST(Thesis, ProvedBoundsMatchTheRecomputedValues) {
    std::map<std::string, double> expected{{"G5, dnn", 2.236068},
                                           {"G8, dnn", 3.467844},
                                           {"G11, dnn", 4.694362},
                                           {"G12, dnn", 3.236068},
                                           {"G14, dnn", 5.916161},
                                           {"G17, dnn", 7.133982},
                                           {"G5, tensor-dnn:1", 2},
                                           {"G8, tensor-dnn:1", 3.043276},
                                           {"G11, tensor-dnn:1", 4.114419},
                                           {"G12, tensor-dnn:1", 3.236068},
                                           {"G12, sos:1", 3.236068},
                                           {"G14, tensor-dnn:1", 5.196569},
                                           {"G8, tensor-dnn:2", 3},
                                           {"G11, tensor-dnn:2", 4.011112},
                                           {"Horn, dnn", -0.236068},
                                           {"Horn, step:1, d = 10000", -0.236068},
                                           {"Horn, step:1, d = 10100", -0.124885},
                                           {"Horn, step:1, d = 11100", -0.078701},
                                           {"Hoffman-Pereira, step:0", -0.109916},
                                           {"Hoffman-Pereira, step:1", -0.082392},
                                           {"Hoffman-Pereira, step:2", -0.082392},
                                           {"box, dnn", -1.111111},
                                           {"box, dnn with triangles", -1.092907}};
    for (const thesis::Experiment& experiment : thesis::experiments())
        if (const auto value = expected.extract(experiment.name)) {
            EXPECT_NEAR(relaxation_of(experiment.problem, experiment.options), value.mapped(), 2e-6)
                << experiment.name;
        }
    EXPECT_TRUE(expected.empty());
}

TEST(Thesis, TightRelaxationsGiveTheExactOptimum) {
    int count = 0;
    for (const thesis::Experiment& experiment : thesis::experiments()) {
        if (experiment.printed != "0" && experiment.printed != "-1") continue;
        const Result result = proved(experiment.problem, experiment.options);
        EXPECT_EQ(result.verdict, Verdict::optimal) << experiment.name;
        EXPECT_EQ(result.lower, Rational::parse(experiment.printed)) << experiment.name;
        ++count;
    }
    EXPECT_EQ(count, 9);
}

TEST(Thesis, TheTensorBoundsAreTheClosedForm) {
    for (int level = 0; level <= 5; ++level) {
        EXPECT_EQ(
            proved(StableSet{hard_graph(5)}, with(fmt::format("tensor:{}", level))).relaxation,
            tensor_bound(2, level));
        EXPECT_EQ(
            proved(StableSet{hard_graph(8)}, with(fmt::format("tensor:{}", level))).relaxation,
            tensor_bound(3, level));
    }
}

TEST(Thesis, TwentyCutsCloseTheBox) {
    const Result result = proved(thesis::box_problem(), with("dnn", 20));
    int cuts = 0;
    for (const Round& round : result.rounds) cuts += round.cuts;
    EXPECT_LE(cuts, 20);
    EXPECT_NEAR(result.rounds.front().bound, -10.0 / 9, 1e-7);
    EXPECT_NEAR(result.rounds.back().bound, -1, 1e-8);
    EXPECT_EQ(bound(thesis::box_problem()).lower, Rational(-1));
}

TEST(Thesis, OneRoundClosesG12) {
    for (const int seed : {1, 2, 3}) {
        const Result result = proved(StableSet{renumbered(thesis::g12(), seed)}, with("dnn", 1));
        EXPECT_NEAR(result.relaxation.value().to_double(), 3, 1e-6);
        EXPECT_EQ(result.rounds.back().cuts, 1);
    }
}

TEST(Thesis, FourRoundsBeatItsBestRunsUnderAnyNumbering) {
    for (const auto& [order, best] : {std::pair(8, 3.078), {11, 4.234}, {14, 5.405}, {17, 6.565}})
        for (int seed = 0; seed < (order < 14 ? 3 : 1); ++seed)
            EXPECT_LT(relaxation_of(StableSet{renumbered(hard_graph(order), seed)}, with("dnn", 4)),
                      best)
                << "G" << order << " with seed " << seed;
}

}  // namespace
}  // namespace copocert
