#include <gtest/gtest.h>
#include <malloc.h>

#include <copocert/copocert.hpp>
#include <thread>

namespace copocert {
namespace {

TEST(CallerThreads, LeaveNoMemoryBehind) {
    const auto call_on_new_thread = [] {
        std::thread([] {
            const Rational large = Rational::from_double(1e60);  // FLINT pools such numbers.
            EXPECT_EQ(copositive(RationalMatrix{{large, -1}, {-1, large}}).verdict,
                      Verdict::copositive);
        }).join();
    };
    call_on_new_thread();
    const std::size_t before = mallinfo2().uordblks;
    for (int k = 0; k < 50; ++k) call_on_new_thread();
    EXPECT_LT(mallinfo2().uordblks, before + 1'000'000);
}

}  // namespace
}  // namespace copocert
