#include <gtest/gtest.h>

#include "support/checking.hpp"

namespace copocert::verify {
namespace {

std::string witness_for(const std::string& subject) {
    return "copocert 1 matrix " + subject + " claim not-copositive because [1:1] end";
}

Report check_recorded(const std::string& name, const Options& options = {}) {
    return check_text(file_text("tests/verify/format1/" + name + ".cert"), options);
}

void expect_outcome(const Report& report, Status status, const std::string& fragment) {
    EXPECT_EQ(report.status, status) << report.message;
    EXPECT_NE(report.message.find(fragment), std::string::npos) << report.message;
}

TEST(GivenMatrix, MustBeTheClaimsEntryForEntry) {
    const auto against = [](const std::string& matrix) {
        return check_text(witness_for("2 orthant dense [-1/10 250 3]"), {.matrix = matrix});
    };
    expect_outcome(against("\xEF\xBB\xBF# X\n-0.1, 2.5e2\r\n\n+500/2 30E-1"), Status::accepted, "");
    expect_outcome(against("-.10 250.\n0250 3\n"), Status::accepted, "");
    expect_outcome(against("-0.1 250\n250 3.0000000000000000000001"), Status::rejected, "(2, 2)");
    expect_outcome(against("-0.1 251\n250 3"), Status::rejected, "(1, 2)");
    expect_outcome(against("0.1 250\n250 3"), Status::rejected, "(1, 1)");
    expect_outcome(against("-0.1 250\n"), Status::rejected, "fewer rows");
    expect_outcome(against("-0.1 250\n250"), Status::rejected, "another shape");
    expect_outcome(against("-0.1 250 0\n250 3"), Status::rejected, "another shape");
    expect_outcome(against("-0.1 250\n250 3\n0 0"), Status::rejected, "another shape");
    for (const char* entry : {"x", ".", "3e", "3e1x", "3/0", "3/x", "3/", "3e1234567890123456789",
                              "3e123456789012345678"})
        expect_outcome(against(std::string("-0.1 250\n250 ") + entry), Status::malformed,
                       "line 2 of");
    expect_outcome(against("1e99999"), Status::malformed, "exponent is past");
    expect_outcome(against(std::string(300001, '0')), Status::malformed, "digits is past");
}

TEST(GivenMatrix, FitsOnlyClaimsAboutOneMatrix) {
    expect_outcome(check_recorded("case-leaf-stqp", {.matrix = "1 0\n0 1"}), Status::accepted, "");
    expect_outcome(check_recorded("case-leaf-stqp", {.matrix = "1 0\n0 2"}), Status::rejected,
                   "(2, 2)");
    expect_outcome(check_recorded("case-line-boxqp", {.matrix = "-2"}), Status::accepted, "");
    expect_outcome(check_recorded("qap", {.matrix = "1"}), Status::rejected, "not about a matrix");
    expect_outcome(check_recorded("copositive-between", {.matrix = "3 -1\n-1 1"}), Status::rejected,
                   "bounds");
}

TEST(Report, GivesTheDualBoundBeforeRounding) {
    const Report report = check_recorded("case-motzkin-straus-stable-set");
    EXPECT_EQ(report.relaxation, "5/2");
    EXPECT_EQ(report.upper, "2");
    EXPECT_EQ(check_recorded("case-leaf-stqp").relaxation, "1/2");
    EXPECT_EQ(check_recorded("rule-split").relaxation, "");
}

TEST(Statement, ShowsTheDataInFullWithoutComments) {
    const Options full{.statement = true};
    EXPECT_EQ(check_recorded("rule-split").statement, "");
    EXPECT_EQ(check_recorded("qap").statement, "");
    EXPECT_EQ(check_recorded("rule-split", full).statement, "matrix\n1 -1\n-1 1\ncone orthant\n");
    EXPECT_EQ(
        check_text(witness_for("2 general [[2:1]] [[1:3]] between dense [-2 0 0] dense [-1 0 0]"),
                   full)
            .statement,
        "lower bounds\n-2 0\n0 0\nupper bounds\n-1 0\n0 0\ncone general\n0 1 = 0\n3 0 >= 0\n");
    EXPECT_EQ(check_recorded("case-binary-infeasible", full).statement,
              "qp 1 min sparse [] [none none] [[1:2] eq 1] [1] []");
    EXPECT_NE(
        check_recorded("not-completely-positive", full)
            .statement.find("cut with <V,X> <= -5 on rows and columns 1 2 3 4 5\n1 -1 1 1 -1\n"),
        std::string::npos);
    EXPECT_EQ(check_text("copocert 1 stqp 1\r#\x1b[2J\ndense [1] claim bounded none 1 because none "
                         "[1:1 2:1] end",
                         full)
                  .statement,
              "stqp 1 \ndense [1]");
}

TEST(Report, NamesTheSubjectAndItsCone) {
    EXPECT_EQ(check_recorded("clique").subject, "clique");
    EXPECT_EQ(check_recorded("clique").cone, "");
    EXPECT_EQ(check_recorded("cp-program").cone, "orthant");
    const Report report = check_recorded("rule-sum-lemma");
    EXPECT_EQ(report.subject, "matrix");
    EXPECT_EQ(report.cone, "box");
    expect_outcome(report, Status::accepted, "on the homogenised box");
    expect_outcome(check_recorded("copositive-general-cone"), Status::accepted, "the stated cone");
}

TEST(Report, NamesBoundsAndTrustedTheorems) {
    EXPECT_EQ(check_recorded("case-line-boxqp").lower, "1/4");
    EXPECT_EQ(check_recorded("tripartition").lower, "");
    EXPECT_EQ(check_recorded("tripartition").upper, "0");
    EXPECT_EQ(check_recorded("at-least").lower, "-1/2");
    EXPECT_EQ(check_recorded("distance").upper, "1/4");
    EXPECT_EQ(check_recorded("completely-positive-dominant").trusts, "");
    EXPECT_NE(check_recorded("completely-positive-theorem").trusts, "");
}

TEST(Limits, RefuseHugeNumbersUnlessRaised) {
    const std::string zeros(300000, '0');
    const std::string text = witness_for("1 orthant dense [-1" + zeros + "]");
    expect_outcome(check_text(text), Status::malformed, "digits is past");
    expect_outcome(check_text(text, {.raise_limits = 2}), Status::accepted, "");
    std::istringstream endless(
        witness_for("1 orthant dense [-1" + std::string(5'000'000, '0') + "]"));
    expect_outcome(check(endless), Status::malformed, "digits is past");
    EXPECT_FALSE(endless.eof());
    const std::string squared =
        "copocert 1 matrix 1 orthant dense [-1] claim not-copositive because [1:1" +
        zeros.substr(140000) + "] end";
    expect_outcome(check_text(squared), Status::malformed, "digits is past");
    expect_outcome(check_text(witness_for("1000001 orthant"), {.raise_limits = 1000}),
                   Status::malformed, "10^6");
    expect_outcome(check_text("copocert 1 qap 1001", {.raise_limits = 1000}), Status::malformed,
                   "10^6");
}

TEST(Limits, NameTheRaisedLimit) {
    expect_outcome(check_text(witness_for("10003 orthant"), {.raise_limits = 2}), Status::malformed,
                   "the dimension is past the limit of 10002;");
}

TEST(Limits, LetTheRestOfTheFilePayForASparseSubject) {
    const std::string text = witness_for("2600 orthant sparse [1 1 -1]");
    expect_outcome(check_text(text), Status::malformed, "memory needed");
    expect_outcome(check_text(text + std::string(100'000, ' ')), Status::accepted, "");
}

TEST(Limits, CountTheTextOfAStatement) {
    // The matrix takes nearly all of the budget, and its rows are 12 MB of text.
    const std::string text = witness_for("2420 orthant sparse [1 1 -1]");
    expect_outcome(check_text(text), Status::accepted, "");
    expect_outcome(check_text(text, {.statement = true}), Status::malformed, "memory needed");
}

TEST(Limits, CountTheMemoryOfLargeNumbers) {
    std::string vector;
    for (int i = 1; i <= 300; ++i) vector += std::to_string(i) + ":1 ";
    const std::string text =
        "copocert 1 matrix 300 orthant sparse [] claim completely-positive because [square 1" +
        std::string(20000, '0') + " [" + vector + "]] exact end";
    expect_outcome(check_text(text), Status::malformed, "memory needed");
}

TEST(Verifier, ReportsAStreamThatFails) {
    std::istringstream stream(witness_for("1 orthant dense [-1]"));
    stream.setstate(std::ios::badbit);
    expect_outcome(check(stream), Status::malformed, "cannot be read");
}

}  // namespace
}  // namespace copocert::verify
