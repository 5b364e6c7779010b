#include <gtest/gtest.h>

#include <filesystem>

#include "exact/vectors.hpp"
#include "proof/conclude.hpp"
#include "runtime/files.hpp"
#include "runtime/random.hpp"
#include "support/checking.hpp"

namespace copocert {
namespace {

TEST(Proof, GivesNoVerdictThatTheVerifierRejects) {
    const IntervalMatrix M(RationalMatrix{{1, -2}, {-2, 1}});
    const Cone cone = Cone::orthant(2);
    Proof proof;
    const Fact wrong = proof.sum(Proof::subject_form(M.lower()), Face(cone), {});
    const Result result = conclude_copositive({M, cone}, wrong, proof, copocert::Run());
    EXPECT_EQ(result.verdict, Verdict::unknown);
    EXPECT_FALSE(result.certificate);
    EXPECT_NE(result.reason.find("sum: the remainder"), std::string::npos) << result.reason;
}

TEST(Proof, KeepsOnlyNeededStepsAndForgetsThemAfterUse) {
    const IntervalMatrix M(RationalMatrix{{1, 0}, {0, 1}});
    const Face face(Cone::orthant(2));
    Proof proof;
    const Form form = Proof::subject_form(M.lower());
    Fact chain = proof.sum(form, face, {});
    for (int link = 0; link < 200; ++link) {
        proof.sum(proof.form({{-777, 0}, {0, 0}}), face, {});
        chain = proof.split(form, face, {{0, 1}}, {chain});
    }
    const Result result = conclude_copositive({M, face.cone()}, chain, proof, copocert::Run());
    ASSERT_EQ(result.verdict, Verdict::copositive) << result.reason;
    EXPECT_EQ(result.certificate->text().find("-777"), std::string::npos);
    EXPECT_NE(result.certificate->text().find("forget"), std::string::npos);
}

// Both 1/2 and 9/10 round up to the claimed 1, but the steps prove only the former.
TEST(Proof, GivesTheRelaxationThatTheVerifierComputed) {
    for (const int sign : {1, -1}) {
        const QuadraticProgram problem{.sense = sign > 0 ? Sense::minimize : Sense::maximize,
                                       .quadratic = {{sign}},
                                       .constant = sign,
                                       .binaries = {0}};
        const Program program = translate(problem);
        const Face face(program.cone);
        Proof proof;
        RationalMatrix M = program.objective;
        M(0, 0) -= Rational(1, 2);
        const Case root = proof.leaf(face, proof.sum(proof.form(M), face, {}), Rational(9, 10));
        const Result result = conclude_program(problem, program, {root}, proof, copocert::Run());
        EXPECT_EQ(sign > 0 ? result.lower : result.upper, sign) << result.reason;
        EXPECT_EQ(result.relaxation, Rational(sign, 2));
    }
}

// The two sides write the reduction independently; a zero remainder shows that they agree.
TEST(Chart, ChoosesTheVerifiersCoordinatesOnRandomCones) {
    Random random(1);
    for (int trial = 0; trial < 200; ++trial) {
        const int n = random.integer(2, 6);
        const auto random_form = [&] {
            Vector v(n);
            for (Rational& entry : v) entry = random.chance(0.6) ? random.integer(-3, 3) : 0;
            return to_sparse(v);
        };
        const Cone cone = Cone::general(n, {random_form(), random_form()}, {random_form()});
        const Chart chart{Face(cone)};
        Gram gram{Rational(1, 3), Matrix<std::int64_t>(1, chart.dimension())};
        for (std::int64_t& entry : gram.rows) entry = random.integer(-5, 5);
        const SparseVector g = chart.lift(to_sparse(Vector(gram.rows.begin(), gram.rows.end())));
        RationalMatrix M(n, n);
        add_symmetric_product(M, gram.weight, g, g);
        add_symmetric_product(M, 5, cone.inequalities()[0], cone.inequalities()[0]);
        for (const SparseVector& equation : cone.equations())
            add_symmetric_product(M, 7, equation, random_form());
        const SumTerms terms{.grams = {gram}, .products = {{0, 0, 5}}};
        EXPECT_EQ(remainder(M, chart, terms), RationalMatrix(chart.dimension(), chart.dimension()));

        Proof proof;
        const Fact fact = proof.sum(Proof::subject_form(M), chart.face(), terms);
        EXPECT_EQ(conclude_copositive({M, cone}, fact, proof, copocert::Run()).reason, "");
    }
}

TEST(Spool, ReadsBackAcrossItsMoveToDisk) {
    Spool spool;
    std::string whole;
    for (int piece = 0; piece < 40; ++piece) {
        const std::string bytes(500'001, static_cast<char>('A' + piece));
        spool.append(bytes);
        whole += bytes;
    }
    std::string part;
    for (const std::size_t offset : {0, 15'000'000, 16'999'999, 19'900'000, 20'000'040}) {
        spool.read(offset, 3'000'000, part);
        EXPECT_TRUE(part == whole.substr(offset, 3'000'000)) << offset;
    }
}

TEST(AtomicFile, LeavesTheOldFileUntilItIsWhole) {
    const std::filesystem::path folder =
        testing::TempDir() + "copocert-atomic-" + std::to_string(getpid());
    std::filesystem::create_directory(folder);
    const std::string path = folder / "file";
    write_file_atomically(path, "old");
    AtomicFile(path).write("abandoned");
    EXPECT_EQ(verify::file_text(path), "old");
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder), {}), 1);

    std::filesystem::create_symlink(path, folder / "link");
    write_file_atomically(folder / "link", "new");
    EXPECT_EQ(verify::file_text(path), "new");
    EXPECT_THROW(write_file_atomically(folder / "missing" / "file", ""), InputError);
    EXPECT_THROW(write_file_atomically(folder, ""), InputError);
    std::filesystem::remove_all(folder);
}

}  // namespace
}  // namespace copocert
