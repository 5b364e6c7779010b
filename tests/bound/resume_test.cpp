// Branch and bound that is stopped and resumed. Work is counted in polls of `interrupted`, which
// the solvers make at every batch of iterations and pivots.
#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <copocert/copocert.hpp>
#include <filesystem>

#include "exact/vectors.hpp"
#include "proof/checkpoint_pieces.hpp"
#include "runtime/files.hpp"
#include "runtime/random.hpp"

namespace copocert {
namespace {

class ResumedTree : public testing::Test {
protected:
    void SetUp() override {
        std::filesystem::remove(path);
        options.threads = 1;
        options.solve = true;
    }
    void TearDown() override { std::filesystem::remove(path); }

    /// A negative count never stops it.
    Result stopped_after(const Problem& problem, std::int64_t count) {
        const std::int64_t last = count < 0 ? -1 : polls + count;
        options.interrupted = [this, last] { return polls++ == last; };
        return bound(problem, options);
    }

    void expect_twenty_stops_to_cost_little(const Problem& problem) {
        const Result whole = stopped_after(problem, -1);
        ASSERT_EQ(whole.verdict, Verdict::optimal) << whole.reason;
        ASSERT_GT(whole.nodes, 60);
        const std::int64_t work = std::exchange(polls, 0);

        std::vector<std::int64_t> moments(20);
        for (std::int64_t& moment : moments) moment = random.integer(1, work * 4 / 5);
        std::ranges::sort(moments);
        options.checkpoint = path;
        for (const std::int64_t moment : moments) {
            const Result partial =
                stopped_after(problem, std::max<std::int64_t>(0, moment - polls));
            EXPECT_EQ(partial.cause, Cause::interrupted);
            EXPECT_GE(partial.upper.value_or(*whole.upper), whole.upper);
        }
        const Result last = stopped_after(problem, -1);
        EXPECT_EQ(last.verdict, Verdict::optimal) << last.reason;
        EXPECT_EQ(last.upper, whole.upper);
        EXPECT_LE(static_cast<double>(polls), 1.3 * static_cast<double>(work));
        EXPECT_LE(static_cast<double>(last.nodes), 1.3 * static_cast<double>(whole.nodes));
        EXPECT_EQ(stopped_after(problem, 0).verdict, Verdict::optimal) << "after its end";
    }

    MaxCut random_cut(int order) {
        Graph graph{order};
        for (int i = 0; i < order; ++i)
            for (int j = 0; j < i; ++j) graph.edges.push_back({i, j, random.integer(-9, 9)});
        return {graph};
    }

    /// Whole numbers that only the rows bound from above, and a linear objective.
    QuadraticProgram random_knapsacks(int n, int rows) {
        QuadraticProgram qp{Sense::maximize, RationalMatrix(n, n), Vector(n)};
        qp.lower.assign(n, Rational(0));
        qp.upper.resize(n);
        qp.integers = all_indices(n);
        for (int k = 0; k < rows; ++k) {
            Vector row(n);
            for (int i = 0; i < n; ++i) qp.linear[i] += row[i] = random.integer(1, 99);
            qp.constraints.push_back({to_sparse(row), Relation::at_most, 25 * n});
        }
        return qp;
    }

    const std::string path = testing::TempDir() + "tree-" + std::to_string(getpid());
    Random random{39};
    BoundOptions options;
    std::int64_t polls = 0;
};

TEST_F(ResumedTree, TwentyStopsCostSemidefiniteNodesLittle) {
    options.rounds = 0;
    expect_twenty_stops_to_cost_little(random_cut(52));
    EXPECT_THROW(stopped_after(random_cut(3), -1), InputError);
}

TEST_F(ResumedTree, TwentyStopsCostLinearNodesLittle) {
    expect_twenty_stops_to_cost_little(random_knapsacks(16, 4));
}

TEST_F(ResumedTree, ARunWithoutTimeStillHasTheSavedBound) {
    options.rounds = 0;
    const MaxCut problem = random_cut(44);
    stopped_after(problem, -1);
    options.checkpoint = path;
    const Result stopped = stopped_after(problem, polls / 2);
    ASSERT_EQ(stopped.verdict, Verdict::unknown);
    EXPECT_EQ(stopped_after(problem, 0).upper, stopped.upper);
}

TEST_F(ResumedTree, PiecesWithNoTimeStillFinishANodeEach) {
    options.rounds = 0;
    const MaxCut problem = random_cut(44);
    const Result whole = stopped_after(problem, -1);
    options.checkpoint = path;
    stopped_after(problem, polls / 2);
    SharedSearch search(read_whole_file(path));
    std::int64_t pieces = 0;
    for (; !search.open_nodes().empty() && pieces < 3 * whole.nodes; ++pieces) {
        const std::string piece = search.piece({search.open_nodes().front()}, 0);
        write_file_atomically(path, piece);
        EXPECT_FALSE(stopped_after(problem, -1).certificate);
        ASSERT_TRUE(search.join(piece, read_whole_file(path)));
    }
    EXPECT_GT(pieces, 2);
    search.save(path);
    EXPECT_EQ(stopped_after(problem, 0).upper, whole.lower);
}

TEST_F(ResumedTree, ATrialIsSavedButNotShared) {
    const QuadraticProgram problem = random_knapsacks(14, 4);
    stopped_after(problem, -1);
    options.checkpoint = path;
    const Result stopped = stopped_after(problem, polls / 2);
    const SharedSearch search(read_whole_file(path));
    EXPECT_GT(search.state().nodes.size(), 3);
    EXPECT_EQ(search.open_nodes(), std::vector<SearchState::Path>(1));
}

}  // namespace
}  // namespace copocert
