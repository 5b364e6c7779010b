#pragma once
#include <string>
#include <string_view>
#include <vector>

#include "proof/checkpoint_writer.hpp"
#include "proof/record_store.hpp"

namespace copocert {

/// A whole checkpoint that is split into pieces for other machines, and joined again. It knows only
/// the shape of the tree, so it serves every search. As with any checkpoint, a wrong piece can cost
/// an answer, but cannot give a wrong one. One thread at a time.
class SharedSearch {
public:
    using Path = SearchState::Path;

    /// Throws InputError unless these are the bytes of a whole checkpoint.
    explicit SharedSearch(std::string_view checkpoint);

    const SearchState& state() const { return content_.state; }
    /// Those that can be lent. An open root keeps all that is below it to itself.
    std::vector<Path> open_nodes() const;
    /// A checkpoint with these open nodes, their ancestors and the best point. A search on it
    /// begins no node after this many seconds.
    std::string piece(const std::vector<Path>& paths, double seconds = 0) const;
    /// Takes in what a search made of the piece `given`, and says whether the tree advanced. Work
    /// on a node that has changed since, or whose ancestors have, is stale and is ignored. A better
    /// point is always kept.
    bool join(std::string_view given, std::string_view returned);
    /// A kill leaves this state in the file, or the one before.
    void save(const std::string& path);

private:
    /// Whether the node is open, and it and its ancestors are still as they were in `before`.
    bool is_unchanged(const Path& path, const SearchState& before) const;
    void replace_subtree(const Path& top, const SearchState& source);

    RecordStore store_;
    CheckpointWriter writer_;
    CheckpointContent content_;
};

}  // namespace copocert
