#include <gtest/gtest.h>

#include <copocert/copocert.hpp>

#include "exact/vectors.hpp"
#include "support/small_problems.hpp"

namespace copocert {
namespace {

TEST(QuickSides, RowsStandInForMissingUpperBounds) {
    Random random(1);
    BoundOptions no_time;
    no_time.time_limit = 0;
    for (int trial = 0; trial < 40; ++trial) {
        SCOPED_TRACE(trial);
        constexpr int n = 4;
        QuadraticProgram qp{trial % 2 == 0 ? Sense::minimize : Sense::maximize,
                            support::random_symmetric(n, 9, random), Vector(n)};
        for (Rational& cost : qp.linear) cost = random.integer(-9, 9);
        qp.lower.assign(n, Rational(0));
        qp.upper.resize(n);
        if (trial % 3 == 0) qp.upper[1] = 2;
        for (int k = 0; k < 3; ++k) {
            Vector row(n);
            for (Rational& entry : row) entry = Rational(random.integer(k == 1 ? 1 : -2, 9), 7);
            qp.constraints.push_back({to_sparse(row), Relation::at_most, random.integer(0, 5)});
        }
        const Result result = bound(qp, no_time);
        ASSERT_TRUE(result.lower && result.upper) << result.reason;
        EXPECT_LE(result.lower, support::enumerated_optimum(qp));
        EXPECT_GE(result.upper, support::enumerated_optimum(qp));
    }
}

}  // namespace
}  // namespace copocert
