#include <copocert/copocert.h>
#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <copocert/rational.hpp>
#include <cstdio>
#include <fstream>
#include <string>
#include <thread>

namespace {

using copocert::Rational;

/// Owns a handle, and converts to what the C functions take.
template <class Handle, void (*release)(Handle*)>
struct Owned {
    Owned() = default;
    Owned(const Owned&) = delete;
    ~Owned() { release(handle); }
    operator Handle*() const { return handle; }
    Handle* handle = nullptr;
};
using OwnedResult = Owned<copocert_result, copocert_result_free>;
using OwnedProblem = Owned<copocert_problem, copocert_problem_free>;

struct OwnedMatrix : Owned<copocert_matrix, copocert_matrix_free> {
    OwnedMatrix() = default;
    OwnedMatrix(int rows, std::initializer_list<double> entries) {
        const int cols = static_cast<int>(entries.size()) / rows;
        EXPECT_EQ(copocert_matrix_from_doubles(rows, cols, entries.begin(), &handle), COPOCERT_OK);
    }
    explicit OwnedMatrix(const char* text) {
        EXPECT_EQ(copocert_matrix_from_text(text, nullptr, &handle), COPOCERT_OK);
    }
    OwnedMatrix(const copocert_result* result, const char* part) {
        EXPECT_EQ(copocert_result_get(result, part, 0, &handle), COPOCERT_OK);
    }
    Rational at(int i, int j) const { return Rational::parse(copocert_matrix_entry(handle, i, j)); }
};

struct OwnedOptions : Owned<copocert_options, copocert_options_free> {
    OwnedOptions(std::initializer_list<std::array<const char*, 2>> settings = {}) {
        EXPECT_EQ(copocert_options_new(&handle), COPOCERT_OK);
        for (const auto& [name, value] : settings)
            EXPECT_EQ(copocert_options_set(handle, name, value), COPOCERT_OK) << name;
    }
};

bool error_mentions(const char* text) {
    return std::string(copocert_last_error()).find(text) != std::string::npos;
}

constexpr const char* five_cycle = "[0 1 0 0 1; 1 0 1 0 0; 0 1 0 1 0; 0 0 1 0 1; 1 0 0 1 0]";

TEST(CInterface, GivesTheVeryCutThatWasProved) {
    OwnedMatrix X;
    ASSERT_EQ(copocert_matrix_read("examples/data/X.txt", nullptr, &X.handle), COPOCERT_OK);
    OwnedResult result;
    ASSERT_EQ(copocert_separate(X, nullptr, &result.handle), COPOCERT_OK);
    EXPECT_STREQ(copocert_result_verdict(result), "not-completely-positive");

    std::array<double, 25> V{};
    double violation = 0;
    ASSERT_EQ(copocert_result_cut(result, 0, V.data(), &violation), COPOCERT_OK);
    Rational product;
    for (int k = 0; k < 25; ++k) product += Rational::from_double(V[k]) * X.at(k / 5, k % 5);
    EXPECT_EQ(product, OwnedMatrix(result, "violation").at(0, 0));
    EXPECT_LE(product, Rational::from_double(violation));
    EXPECT_LT(violation, 0);
    EXPECT_EQ(copocert_result_cut(result, copocert_result_cut_count(result), V.data(), nullptr),
              COPOCERT_BAD_INPUT);
}

TEST(CInterface, FactorsSumToTheMatrix) {
    const OwnedMatrix X(3, {2, 1, 1, 1, 2, 1, 1, 1, 2});
    OwnedResult result;
    ASSERT_EQ(copocert_factor(X, nullptr, &result.handle), COPOCERT_OK);
    const OwnedMatrix rows(result, "factors");
    for (int entry = 0; entry < 9; ++entry) {
        Rational sum;
        for (int k = 0; k < copocert_matrix_rows(rows); ++k)
            sum += rows.at(k, 0) * rows.at(k, 1 + entry / 3) * rows.at(k, 1 + entry % 3);
        EXPECT_EQ(sum, X.at(entry / 3, entry % 3));
    }
    EXPECT_EQ(copocert_matrix_rows(OwnedMatrix(result, "witness")), 0);
}

TEST(CInterface, TheConeDecidesTheVerdict) {
    const OwnedMatrix M("[1 0; 0 -1]");
    OwnedResult refuted;
    ASSERT_EQ(copocert_copositive(M, nullptr, &refuted.handle), COPOCERT_OK);
    const OwnedMatrix x(refuted, "witness");
    EXPECT_LT(x.at(0, 0), x.at(0, 1));

    const OwnedOptions options;
    ASSERT_EQ(copocert_options_set_cone(options, nullptr, OwnedMatrix(2, {1, -1, 1, 1})),
              COPOCERT_OK);
    OwnedResult proved;
    ASSERT_EQ(copocert_copositive(M, options, &proved.handle), COPOCERT_OK);
    EXPECT_STREQ(copocert_result_verdict(proved), "copositive");
}

TEST(CInterface, SolvesAProblemMadeFromAMatrix) {
    OwnedProblem problem;
    ASSERT_EQ(copocert_problem_new("maxcut", OwnedMatrix(five_cycle), nullptr, &problem.handle),
              COPOCERT_OK);
    OwnedResult result;
    ASSERT_EQ(copocert_bound(problem, OwnedOptions{{"solve", "1"}}, &result.handle), COPOCERT_OK);
    EXPECT_STREQ(copocert_result_verdict(result), "optimal");
    EXPECT_EQ(OwnedMatrix(result, "upper").at(0, 0), 4);
}

TEST(CInterface, RoundsBoundsOutward) {
    OwnedProblem problem;
    ASSERT_EQ(copocert_problem_read("sdp", "examples/data/small.dat-s", nullptr, &problem.handle),
              COPOCERT_OK);
    OwnedResult result;
    ASSERT_EQ(copocert_bound(problem, nullptr, &result.handle), COPOCERT_OK);
    double lower = 0;
    double upper = 0;
    ASSERT_EQ(copocert_result_bounds(result, &lower, &upper), COPOCERT_OK);
    EXPECT_LT(Rational::from_double(lower), Rational(-26, 3));
    EXPECT_GT(Rational::from_double(upper), Rational(-26, 3));
    EXPECT_LT(upper - lower, 1e-5);
}

TEST(CInterface, VerifiesWhatItSavedAndRejectsAChange) {
    const std::string path =
        testing::TempDir() + "c-interface-" + std::to_string(getpid()) + ".cert";
    OwnedResult result;
    ASSERT_EQ(copocert_copositive(OwnedMatrix("[1 -1; -1 1]"), OwnedOptions{{"strict", "1"}},
                                  &result.handle),
              COPOCERT_OK);
    ASSERT_EQ(copocert_result_save(result, path.c_str()), COPOCERT_OK);
    const char* statement = nullptr;
    EXPECT_EQ(copocert_verify(path.c_str(), nullptr, &statement), COPOCERT_OK);
    EXPECT_STREQ(statement, copocert_result_statement(result));

    std::ofstream(path)
        << "copocert 1 matrix 1 orthant dense [1] claim not-copositive because [1:1] end\n";
    EXPECT_EQ(copocert_verify(path.c_str(), nullptr, &statement), COPOCERT_REJECTED);
    EXPECT_EQ(statement, nullptr);
    std::remove(path.c_str());
    EXPECT_EQ(copocert_verify(path.c_str(), nullptr, nullptr), COPOCERT_BAD_INPUT);
}

TEST(CInterface, AnInterruptGivesUnknownWithAResult) {
    OwnedMatrix horn;
    ASSERT_EQ(copocert_matrix_read("examples/data/horn.txt", nullptr, &horn.handle), COPOCERT_OK);
    const OwnedOptions options{{"threads", "1"}};
    int polls = 0;
    copocert_options_set_interrupt(
        options, [](void* count) { return ++*static_cast<int*>(count); }, &polls);
    OwnedResult result;
    EXPECT_EQ(copocert_copositive(horn, options, &result.handle), COPOCERT_UNKNOWN);
    EXPECT_GT(polls, 0);
    EXPECT_NE(std::string(copocert_result_reason(result)).find("interrupted"), std::string::npos);
}

TEST(CInterface, BadInputIsAStatusWithACause) {
    OwnedMatrix matrix;
    const double entry = NAN;
    EXPECT_EQ(copocert_matrix_from_doubles(1, 1, &entry, &matrix.handle), COPOCERT_BAD_INPUT);
    EXPECT_EQ(copocert_matrix_from_doubles(-1, 1, &entry, &matrix.handle), COPOCERT_BAD_INPUT);
    EXPECT_EQ(matrix.handle, nullptr);

    OwnedResult result;
    EXPECT_EQ(copocert_separate(nullptr, nullptr, &result.handle), COPOCERT_BAD_INPUT);
    EXPECT_EQ(copocert_separate(OwnedMatrix(2, {1, 2, 3, 4}), nullptr, &result.handle),
              COPOCERT_BAD_INPUT);
    EXPECT_TRUE(error_mentions("symmetric"));
    EXPECT_EQ(copocert_result_save(result, "unused"), COPOCERT_BAD_INPUT);
    EXPECT_EQ(copocert_matrix_entry(OwnedMatrix(1, {1}), 0, 1), nullptr);

    const OwnedOptions options;
    EXPECT_EQ(copocert_options_set(options, "threads", "two"), COPOCERT_BAD_INPUT);
    EXPECT_EQ(copocert_options_set(options, "colour", "red"), COPOCERT_BAD_INPUT);
    EXPECT_TRUE(error_mentions("colour"));
    std::thread([] { EXPECT_STREQ(copocert_last_error(), ""); }).join();
}

}  // namespace
