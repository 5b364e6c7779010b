#include "proof/checkpoint.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <limits>

#include "proof/conclude.hpp"
#include "proof/record_store.hpp"
#include "runtime/files.hpp"
#include "runtime/random.hpp"

namespace copocert {
namespace {

class CheckpointFile : public testing::Test {
protected:
    void TearDown() override { std::filesystem::remove(path); }

    Checkpoint opened(Proof& proof, const std::string& question = "asked") const {
        return {copocert::Run({.checkpoint = path}), proof, [&] { return question; }};
    }

    /// Saves the step "Diag(1, 2) is copositive", among records that nothing needs.
    void save_example() const {
        Proof proof;
        for (int k = 0; k < 20; ++k) proof.form({{k}});
        const Fact fact = proof.sum(proof.form(diagonal), Face(orthant), {});
        SearchState state{.best_value = Rational(-7, 3), .searched = 5};
        state.nodes[{}] = {SearchState::Status::branched};
        state.nodes[{1}] = {SearchState::Status::finished, Saved().record(fact.id)};
        opened(proof).save(std::move(state));
    }

    const std::string path = testing::TempDir() + "checkpoint-" + std::to_string(getpid());
    const RationalMatrix diagonal{{1, 0}, {0, 2}};
    const Cone orthant = Cone::orthant(2);
};

TEST(SavedValues, ComeBackAsTheyWere) {
    constexpr std::int64_t least = std::numeric_limits<std::int64_t>::min();
    const SparseVector v{{0, Rational(-1, 3)}, {4, Rational::parse("1e40")}};
    Saved saved;
    saved.integer(least).integer(64).real(-1e-310).vector(v).integers(std::vector{-1, 300});
    SavedReader in(saved);
    EXPECT_EQ(in.integer(), least);
    EXPECT_EQ(in.integer(), 64);
    EXPECT_EQ(in.real(), -1e-310);
    EXPECT_EQ(in.vector(5), v);
    EXPECT_EQ(in.integers(), (std::vector{-1, 300}));
    EXPECT_THROW(in.integer(), InputError);
    EXPECT_THROW(in.record(), InputError);
}

TEST_F(CheckpointFile, ASavedFactServesAFormThatIsMadeAgain) {
    save_example();
    Proof proof;
    const Form form = proof.form(diagonal);
    const SearchState state = opened(proof).resumed().value_or(SearchState{});
    EXPECT_EQ(state.best_value, Rational(-7, 3));
    EXPECT_EQ(state.searched, 5);
    EXPECT_EQ(proof.form(diagonal).id, form.id);

    const Fact saved{SavedReader(state.nodes.at({1}).data).record(), form};
    const Fact fact = proof.split(form, Face(orthant), {{0, 1}, {1, -1}}, {saved});
    EXPECT_EQ(conclude_copositive({diagonal, orthant}, fact, proof, copocert::Run()).verdict,
              Verdict::copositive);
}

TEST_F(CheckpointFile, AnotherQuestionAndEveryDamageAreRefused) {
    save_example();
    const std::string bytes = read_whole_file(path);
    Proof proof;
    EXPECT_THROW(opened(proof, "another"), InputError);
    for (std::size_t k = 0; k < bytes.size(); ++k) {
        std::string changed = bytes;
        changed[k] ^= 1;
        EXPECT_THROW(decode_checkpoint(changed, proof.records()), InputError) << k;
        EXPECT_THROW(decode_checkpoint(bytes.substr(0, k), proof.records()), InputError) << k;
    }
    write_file_atomically(path, "1 0\n0 1\n");
    EXPECT_THROW(opened(proof), InputError);
    EXPECT_EQ(read_whole_file(path), "1 0\n0 1\n");
}

std::map<SearchState::Path, std::string> contents_of(const SearchState& state, const Proof& proof) {
    std::map<SearchState::Path, std::string> contents;
    for (const auto& [path, node] : state.nodes) {
        std::string& text = contents[path] = node.data.bytes;
        text += std::to_string(static_cast<int>(node.status));
        proof.records().visit_needed(node.data.records,
                                     [&](const StoredRecord& record) { text += record.text; });
    }
    return contents;
}

TEST_F(CheckpointFile, AfterAnySavesAndResumesItHoldsTheLastState) {
    Random random(1);
    std::map<SearchState::Path, std::string> expected;
    for (int life = 0; life < 12; ++life) {
        Proof proof;
        Checkpoint checkpoint = opened(proof);
        SearchState state = checkpoint.resumed().value_or(SearchState{});
        ASSERT_EQ(contents_of(state, proof), expected);
        for (int saves = 0; saves < 8; ++saves) {
            const SearchState::Path changed{static_cast<int>(random.integer(0, 5))};
            Saved data{std::string(100'000, static_cast<char>(random.integer(0, 99)))};
            data.record(proof.form({{random.integer(0, 9)}}).id);
            state.nodes[changed] = {static_cast<SearchState::Status>(random.integer(0, 2)), data};
            if (random.chance(0.5) &&
                checkpoint.save_changes({.nodes = {{changed, state.nodes[changed]}}}))
                continue;
            state.nodes.erase({static_cast<int>(random.integer(0, 9))});
            checkpoint.save(state);
        }
        expected = contents_of(state, proof);
        EXPECT_LT(std::filesystem::file_size(path), 2'000'000) << "what is outdated must go";
    }
}

TEST_F(CheckpointFile, ASaveAddsOnlyTheChangeAndAKillWithinItLosesOnlyThat) {
    Proof proof;
    Checkpoint checkpoint = opened(proof);
    SearchState state{.nodes = {{{}, {.data = {std::string(10'000, 'x')}}}}, .searched = 1};
    checkpoint.save(state);
    const std::string before = read_whole_file(path);
    state.searched = 2;
    state.nodes[{0}] = {};
    checkpoint.save(state);
    const std::string after = read_whole_file(path);
    ASSERT_LT(after.size(), before.size() + 100);
    EXPECT_EQ(decode_checkpoint(after, proof.records()).state.searched, 2);
    EXPECT_THROW(decode_checkpoint(after.substr(0, before.size()), proof.records()), InputError);
    EXPECT_THROW(decode_checkpoint(after + "junk", proof.records()), InputError);

    for (std::size_t written = 0; written <= after.size() - before.size(); ++written) {
        write_file_atomically(path, before + after.substr(before.size(), written));
        Checkpoint again = opened(proof);
        EXPECT_EQ(again.resumed().value_or(SearchState{}).searched, 1);
        again.save(state);
        EXPECT_EQ(read_whole_file(path), after);
    }
}

TEST_F(CheckpointFile, TwoSearchesWithOneFileDoNotMixTheirSaves) {
    save_example();
    Proof proof;
    Checkpoint first = opened(proof);
    Checkpoint second = opened(proof);
    first.save({.nodes = {{{1}, {}}}});
    EXPECT_FALSE(second.save_changes({.nodes = {{{2}, {}}}}));
    second.save({.nodes = {{{2}, {}}}});
    std::filesystem::remove(path);
    first.save({.nodes = {{{1}, {}}, {{3}, {}}}});
    EXPECT_EQ(opened(proof).resumed().value_or(SearchState{}).nodes.size(), 2);
}

TEST_F(CheckpointFile, RecordsAreCopiedBetweenProofs) {
    Proof source;
    for (int k = 0; k < 20; ++k) source.form({{k}});
    const Fact fact = source.sum(source.form(diagonal), Face(orthant), {});
    Proof target;
    const Fact copy{target.records().copy_from(source.records(), {fact.id}).front(), fact.form};
    EXPECT_EQ(conclude_copositive({diagonal, orthant}, copy, target, copocert::Run()).verdict,
              Verdict::copositive);
}

}  // namespace
}  // namespace copocert
