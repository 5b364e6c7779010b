#include <gtest/gtest.h>

#include <random>
#include <vector>

#include "support/checking.hpp"

namespace copocert::verify {
namespace {

using Adjacency = std::vector<std::vector<int>>;

bool closes_long_odd_cycle(const Adjacency& adjacent, int start, int at, int length,
                           unsigned used) {
    if (length >= 5 && length % 2 == 1 && adjacent[at][start] != 0) return true;
    for (int next = start + 1; next < static_cast<int>(adjacent.size()); ++next)
        if (adjacent[at][next] != 0 && (used >> next & 1U) == 0 &&
            closes_long_odd_cycle(adjacent, start, next, length + 1, used | 1U << next))
            return true;
    return false;
}

TEST(TheoremBackedFactorization, IsAcceptedExactlyWithoutLongOddCycles) {
    std::mt19937 random(1);
    int accepted = 0;
    for (int trial = 0; trial < 600; ++trial) {
        const int n = 5 + trial % 4;
        Adjacency adjacent(n, std::vector<int>(n));
        std::string entries;
        for (int i = 0; i < n; ++i) {
            for (int j = 0; j < i; ++j) {
                adjacent[i][j] = adjacent[j][i] = static_cast<int>(random() % (n + trial % 3) < 3);
                entries += std::to_string(adjacent[i][j]) + " ";
            }
            entries += "9 ";
        }
        bool has_cycle = false;
        for (int start = 0; start < n; ++start)
            has_cycle = has_cycle || closes_long_odd_cycle(adjacent, start, start, 1, 0);

        std::ostringstream text;
        text << "copocert 1 matrix " << n << " orthant dense [" << entries
             << "] claim completely-positive cone 2 " << n
             << " general [] [] fact 3 1 2 tight [] [] sum [] because [] theorem 3 end";
        const Report report = check_text(text.str());
        ASSERT_EQ(report.status, has_cycle ? Status::rejected : Status::accepted) << entries;
        accepted += static_cast<int>(!has_cycle);
    }
    EXPECT_GT(accepted, 150);
    EXPECT_LT(accepted, 450);
}

}  // namespace
}  // namespace copocert::verify
