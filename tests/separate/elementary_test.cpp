#include "exact/vectors.hpp"
#include "separate/checks.hpp"

namespace copocert {
namespace {

TEST(Elementary, CutsNegativeEntriesAndEigenvaluesOfAnySize) {
    const Rational tiny = Rational::parse("1e-400");
    const std::vector<RationalMatrix> matrices{{{-1}},
                                               {{-tiny}},
                                               {{0, 1}, {1, 0}},
                                               {{0, tiny}, {tiny, 1}},
                                               {{1, -tiny}, {-tiny, 1}},
                                               {{1, 2}, {2, 1}},
                                               {{1, 1 / tiny}, {1 / tiny, 1}},
                                               {{1, 1}, {1, 1 - tiny}},
                                               {{1, 0}, {0, -tiny}},
                                               {{0, 0, 0}, {0, 1, 2}, {0, 2, 1}}};
    for (std::size_t k = 0; k < matrices.size(); ++k)
        for (const Method method : {Method::automatic, Method::boundary})
            EXPECT_TRUE(is_cut(separate_by(method, matrices[k]), matrices[k])) << k;
}

TEST(Elementary, FindsAnEigenvalueJustBelowZeroInALargerMatrix) {
    Random random(1);
    for (const char* shift : {"-1e-3", "-1e-9", "-1e-30"}) {
        const RationalMatrix X =
            support::plus_identity(support::random_cp(30, 12, 30, random), Rational::parse(shift));
        EXPECT_TRUE(is_cut(separate_by(Method::boundary, X), X)) << shift;
    }
}

TEST(Elementary, CutsAMatrixThatBreaksAnEquation) {
    const RationalMatrix X{{4, 1, 1}, {1, 1, 0}, {1, 0, 1}};
    EXPECT_TRUE(is_cut(separate_by(Method::automatic, X, Cone::simplex(3)), X, Cone::simplex(3)));
}

TEST(Elementary, WorksOnAConeWithNoRows) {
    const Cone space = Cone::general(2, {}, {});
    const RationalMatrix X{{1, -2}, {-2, 1}};
    EXPECT_TRUE(is_cut(separate_by(Method::automatic, X, space), X, space));
}

TEST(Elementary, AnExplicitMethodReturnsOnlyItsOwnCuts) {
    const Result result = separate_by(Method::horn, RationalMatrix{{1, 2}, {2, 1}});
    EXPECT_EQ(result.verdict, Verdict::unknown);
    EXPECT_FALSE(result.reason.empty());
}

TEST(Elementary, FactorsWhatItCannotCut) {
    const std::vector<RationalMatrix> matrices{
        {{0}}, {{3}}, RationalMatrix(6, 6), {{2, 1, 1}, {1, 2, 1}, {1, 1, 2}}};
    for (const RationalMatrix& X : matrices)
        for (const Method method : {Method::automatic, Method::horn})
            EXPECT_EQ(separate_by(method, X).verdict, Verdict::completely_positive);
}

TEST(Elementary, RefusesBadInput) {
    EXPECT_THROW((void)separate(RationalMatrix{{1, 2}, {3, 1}}), InputError);
    EXPECT_THROW(separate_by(Method::automatic, RationalMatrix{{1}}, {}, 0), InputError);
    EXPECT_THROW(separate_by(Method::automatic, RationalMatrix{{1}}, Cone::box(3)), InputError);
}

}  // namespace
}  // namespace copocert
