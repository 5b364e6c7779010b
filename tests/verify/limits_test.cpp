// The limits and budgets, and what large sparse certificates cost. Report::work stands in for time.
#include "../../certify/verify/src/limits.hpp"

#include <functional>

#include "verify/verifying.hpp"

namespace copocert::verify {
namespace {

std::string repeated(int first, int last, const std::function<std::string(std::string)>& piece) {
    std::string text;
    for (int i = first; i <= last; ++i) text += piece(std::to_string(i)) + " ";
    return text;
}

std::string after(const std::string& i) { return std::to_string(std::stoi(i) + 1); }

std::string ones(int n) {
    return "[" + repeated(1, n, [](const std::string& i) { return i + ":1"; }) + "]";
}

void expect_limit(const Report& report, const std::string& limit, const std::string& fragment) {
    expect_outcome(report, Status::malformed, fragment);
    EXPECT_EQ(report.limit, limit);
}

/// Twice the size must take about twice the work and memory.
void expect_linear_cost(const std::function<std::string(int)>& certificate, int size) {
    const Report half = check_text(certificate(size / 2));
    const Report whole = check_text(certificate(size));
    ASSERT_EQ(whole.status, Status::accepted) << whole.message;
    EXPECT_LT(whole.work, half.work * 5 / 2);
    EXPECT_LT(whole.memory, half.memory * 5 / 2);
    EXPECT_LT(whole.work, 10'000 * size);
}

std::string tridiagonal(int n, const std::string& beside = "1") {
    return "copocert 1 matrix " + std::to_string(n) + " orthant sparse [1 1 2 " +
           repeated(1, n - 1,
                    [&](const std::string& i) {
                        return after(i) + " " + i + " " + beside + " " + after(i) + " " + after(i) +
                               " 2";
                    }) +
           "] ";
}

std::string neighbour_squares(int n) {
    return repeated(
        1, n - 1, [](const std::string& i) { return "square 1 [" + i + ":1 " + after(i) + ":1]"; });
}

TEST(Limits, RefuseHugeNumbersUnlessRaised) {
    const std::string zeros(300000, '0');
    const std::string text = witness_for("1 orthant dense [-1" + zeros + "]");
    expect_limit(check_text(text), "size", "digits is past");
    expect_outcome(check_text(text, {.raise_limits = 2}), Status::accepted, "");
    std::istringstream endless(
        witness_for("1 orthant dense [-1" + std::string(5'000'000, '0') + "]"));
    expect_limit(check(endless), "size", "digits is past");
    EXPECT_FALSE(endless.eof());
    const std::string squared =
        "copocert 1 matrix 1 orthant dense [-1] claim not-copositive because [1:1" +
        zeros.substr(140000) + "] end";
    expect_limit(check_text(squared), "size", "digits is past");
    expect_outcome(check_text(witness_for("1000001 orthant"), {.raise_limits = 1000}),
                   Status::malformed, "10^6");
    expect_outcome(check_text("copocert 1 qap 1001", {.raise_limits = 1000}), Status::malformed,
                   "10^6");
    expect_outcome(check_text("copocert 1 matrix 40 orthant sparse [] claim copositive cone 2 40 "
                              "orthant fact 3 1 2 tight [] [] multiplier 9",
                              {.raise_limits = 1'000'000}),
                   Status::malformed, "10^9 monomials");
}

TEST(Limits, NameTheRaisedLimit) {
    expect_limit(check_text(witness_for("10003 orthant"), {.raise_limits = 2}), "size",
                 "the dimension is past the limit of 10002; --raise-limits");
}

TEST(Limits, CountTheMemoryOfLongNumbersExactly) {
    // A product with 1 would share its other factor's memory.
    const std::string twos = repeated(1, 300, [](const std::string& i) { return i + ":2"; });
    const auto with_weight = [&](std::size_t digits) {
        return check_text(
            "copocert 1 matrix 300 orthant sparse [] claim completely-positive because [square 1" +
            std::string(digits, '0') + " [" + twos + "]] exact end");
    };
    expect_limit(with_weight(20000), "memory", "memory needed");
    // 45,150 numbers of 416 bytes, and what holds them.
    EXPECT_GT(with_weight(1000).memory, 45150 * 416);
    EXPECT_LT(with_weight(1000).memory, 45150 * 520);
}

TEST(Limits, LetTheRestOfTheFilePayForItsStart) {
    const std::string text =
        "copocert 1 matrix 1 orthant dense [-1] claim not-copositive " +
        repeated(2, 700, [](const std::string& id) { return "form " + id + " 5000 sparse []"; }) +
        "because [1:1] end";
    expect_limit(check_text(text), "memory", "memory needed");
    expect_outcome(check_text(text + std::string(80'000, ' ')), Status::accepted, "");
}

TEST(Limits, CountWhatIsKeptForOutput) {
    // The cut has 200 x 200 entries, each of 200 digits.
    const std::string text =
        "copocert 1 matrix 200 orthant sparse [1 1 -1] claim not-completely-positive cone 2 1 "
        "orthant form 3 1 dense [1" +
        std::string(200, '0') + "] fact 4 3 2 tight [] [] sum [] because [4 [" + ones(200) +
        "] []] end";
    const std::int64_t bare = check_text(text).memory;
    EXPECT_GT(check_text(text, {.statement = true}).memory, bare + 200 * 200 * 200);
    EXPECT_GT(check_text(text, {.evidence = true}).memory, bare + 200 * 200 * 200);
}

// Spending a whole budget takes seconds, so test_command.py does that once, and this test skips
// ahead.
TEST(Limits, AllowWorkByTheFilesSizeAndBothFactors) {
    const auto allows = [](const Budget& accounts, std::size_t units) {
        budget = accounts;
        bool is_allowed = true;
        try {
            spend(units);
        } catch (const Failure& failure) {
            is_allowed = failure.limit != "work";
        }
        budget = {};
        return is_allowed;
    };
    EXPECT_TRUE(allows({}, 5'000'000'000));
    EXPECT_FALSE(allows({.bytes_read = 100'000}, 5'000'000'001));
    EXPECT_TRUE(
        allows({.raise_limits = 2, .work_limit = 3, .bytes_read = 200'000}, 60'000'000'000));
    EXPECT_FALSE(
        allows({.raise_limits = 2, .work_limit = 3, .bytes_read = 200'000}, 60'000'000'001));
    EXPECT_TRUE(allows(
        {.raise_limits = INT32_MAX, .work_limit = INT32_MAX, .bytes_read = 1LL << 50}, 1ULL << 61));
}

TEST(Cost, OfSparseMatricesIsLinear) {
    expect_linear_cost(
        [](int n) {
            return tridiagonal(n) + "claim copositive cone 2 " + std::to_string(n) +
                   " orthant fact 3 1 2 tight [] [] sum [" + neighbour_squares(n) +
                   "] because 3 end";
        },
        5000);
    expect_linear_cost(
        [](int n) {
            return tridiagonal(n) + "claim completely-positive because [" + neighbour_squares(n) +
                   "] dominant end";
        },
        5000);
}

TEST(Cost, OfManyBlocksIsLinear) {
    expect_linear_cost(
        [](int n) {
            const std::string fours =
                "[" + repeated(1, n, [](const std::string&) { return "4"; }) + "] ";
            return "copocert 1 sdp " + std::to_string(n) + ones(n) + "[" +
                   repeated(1, n, [](const std::string&) { return "1"; }) + "] [" +
                   repeated(1, n, [](const std::string& i) { return i + " " + i + " 1 1 1"; }) +
                   "] claim bounded 0 " + std::to_string(n) +
                   " cone 2 1 general [] [] form 3 1 dense [1] fact 4 3 2 tight [] [] sum [] "
                   "because " +
                   fours + ones(n) + fours + "end";
        },
        5000);
}

TEST(Cost, OfManyCutsIsLinearInTheirNumberAndTheOrder) {
    expect_linear_cost(
        [](int n) {
            return tridiagonal(n, "-1") +
                   "claim not-completely-positive cone 2 2 orthant form 3 2 sparse [2 1 1] fact 4 "
                   "3 2 tight [] [] sum [] because [" +
                   repeated(1, n - 1,
                            [](const std::string& i) {
                                return "4 [[" + i + ":1] [" + after(i) + ":1]] []";
                            }) +
                   "] end";
        },
        5000);
}

TEST(Cost, OfALongCycleIsSmall) {
    const int n = 5000;
    const Report report = check_text(
        "copocert 2 stable-set 5000 " + ones(n) + "[5000 1 " +
        repeated(1, n - 1, [](const std::string& i) { return i + " " + after(i); }) +
        "] claim bounded 2500 2500 cone 2 5001 general [] [[1:1] " +
        repeated(2, n + 1,
                 [](const std::string& i) { return "[" + i + ":1] [1:1 " + i + ":-1]"; }) +
        "] case 3 2 tight [] [] cover 2500 [" + repeated(1, n, std::identity()) +
        "] [0] because 3 [1:1 " +
        repeated(1, n / 2,
                 [](const std::string& i) { return std::to_string(2 * std::stoi(i)) + ":1"; }) +
        "] end");
    expect_outcome(report, Status::accepted, "is 2500");
    EXPECT_LT(report.memory, 10'000'000);
    EXPECT_LT(report.work, 30'000'000);
}

TEST(Cost, OfAnAssignmentsValueNeedsNoObjectiveMatrix) {
    const std::string M = "[" + repeated(1, 70 * 70, [](const std::string&) { return "2"; }) + "] ";
    const Report report =
        check_text("copocert 1 qap 70 " + M + M + "claim bounded none 19600 because none [1:1 " +
                   repeated(0, 69,
                            [](const std::string& i) {
                                return std::to_string(71 * std::stoi(i) + 2) + ":1";
                            }) +
                   "] end");
    expect_outcome(report, Status::accepted, "19600");
    EXPECT_LT(report.memory, 30'000'000);
}

// A search of a graph may be as deep as the graph is large.
TEST(Cost, OfADeepCoverNeedsNoStack) {
    const int n = 600;
    // With no edges and a bound that is one too small, each node's last vertex is left over.
    const Report report = check_text(
        "copocert 2 stable-set 600 [] [] claim bounded none 599 cone 2 601 general [] [[1:1] " +
        repeated(2, n + 1,
                 [](const std::string& i) { return "[" + i + ":1] [1:1 " + i + ":-1]"; }) +
        "] case 3 2 tight [] [] cover 599 [" + repeated(1, n, std::identity()) + "] [" +
        repeated(0, n - 1,
                 [](const std::string& i) { return std::to_string(600 - std::stoi(i)); }));
    expect_outcome(report, Status::rejected, "node 600 branches with the bound 0");
}

}  // namespace
}  // namespace copocert::verify
