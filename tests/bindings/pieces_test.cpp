#include <gtest/gtest.h>

#include "proof/checkpoint_pieces.hpp"

namespace copocert {
namespace {

using enum SearchState::Status;
using Paths = std::vector<SearchState::Path>;

/// A root with the open children {0} and {1}.
std::string two_open_nodes(const char* root_data = "first tree", const char* question = "q") {
    return encode_checkpoint(
        {question,
         {.nodes = {{{}, {branched, {root_data}}}, {{0}, {}}, {{1}, {}}}, .best_value = 5}},
        RecordStore());
}

/// What a worker would return.
template <class Work>
std::string searched(const std::string& piece, Work work) {
    RecordStore store;
    CheckpointContent content = decode_checkpoint(piece, store);
    content.state.searched += 10;
    work(content.state, store);
    return encode_checkpoint(content, store);
}

void finish_first_child(SearchState& state, RecordStore& store) {
    state.nodes[{0}] = {finished, Saved().record(store.add("case", RecordText().word("proof")))};
    state.best_value = 3;
}

TEST(SharedSearch, JoinsPiecesInAnyOrderAndOnlyOnce) {
    SharedSearch search(two_open_nodes());
    const std::string first = search.piece({{0}});
    const std::string second = search.piece({{1}});
    EXPECT_TRUE(search.join(second, searched(second, [](SearchState& state, RecordStore&) {
                                EXPECT_FALSE(state.nodes.contains({0}));
                                state.nodes[{1}].status = branched;
                                state.nodes[{1, 0}] = {};
                            })));
    EXPECT_EQ(search.open_nodes(), (Paths{{0}, {1, 0}}));
    EXPECT_FALSE(search.join(first, first));
    EXPECT_TRUE(search.join(first, searched(first, finish_first_child)));
    EXPECT_FALSE(search.join(first, searched(first, finish_first_child)));
    EXPECT_EQ(search.open_nodes(), (Paths{{1, 0}}));
    EXPECT_EQ(search.state().best_value, 3);
    EXPECT_EQ(search.state().searched, 20);
    EXPECT_EQ(search.state().nodes.at({0}).data.records.size(), 1);
    EXPECT_THROW((void)search.piece({{0}}), InputError);
}

TEST(SharedSearch, APieceNamesTheProofsAboveItWithoutCarryingThem) {
    RecordStore store;
    const std::string long_proof(10'000, 'x');
    const Saved data = Saved().record(store.add("case", RecordText().word(long_proof)));
    SharedSearch search(
        encode_checkpoint({"q", {.nodes = {{{}, {branched, data}}, {{0}, {open, data}}}}}, store));
    const std::string piece = search.piece({{0}});
    EXPECT_LT(piece.size(), 200);
    EXPECT_TRUE(search.join(piece, searched(piece, [](SearchState& state, RecordStore&) {
                                state.nodes[{0}].status = finished;
                            })));
    EXPECT_EQ(search.state().nodes.at({0}).data.records, search.state().nodes.at({}).data.records);
}

TEST(SharedSearch, AFinishedAncestorClosesOtherPiecesToo) {
    SharedSearch search(two_open_nodes());
    const std::string first = search.piece({{0}});
    const std::string second = search.piece({{1}});
    EXPECT_TRUE(search.join(second, searched(second, [](SearchState& state, RecordStore&) {
                                state.nodes = {{{}, {finished}}};
                            })));
    EXPECT_FALSE(search.join(first, searched(first, finish_first_child)));
    EXPECT_EQ(search.state().nodes.size(), 1);
}

TEST(SharedSearch, AStalePieceGivesOnlyItsPoint) {
    const std::string piece = SharedSearch(two_open_nodes()).piece({{0}});
    SharedSearch restarted(two_open_nodes("second tree"));
    EXPECT_FALSE(restarted.join(piece, searched(piece, finish_first_child)));
    EXPECT_EQ(restarted.open_nodes(), (Paths{{0}, {1}}));
    EXPECT_EQ(restarted.state().best_value, 3);
    EXPECT_THROW(SharedSearch(two_open_nodes("first tree", "other")).join(piece, piece),
                 InputError);
    EXPECT_THROW(SharedSearch{piece}, InputError);
}

}  // namespace
}  // namespace copocert
