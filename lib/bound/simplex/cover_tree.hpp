#pragma once
#include <deque>
#include <functional>
#include <map>
#include <utility>

#include "graph/colouring_search.hpp"
#include "proof/checkpoint.hpp"

namespace copocert::bounding {

/// A colouring search in pieces, so that it can pause, use many threads, and be saved and shared.
/// A piece holds the rule's integers for a part of the tree, with gaps for the pieces below it.
/// Their text is the same however the work was divided.
class CoverTree {
public:
    /// The search for a stable set of more than `size` vertices. The graph must outlive it.
    CoverTree(const OrderedGraph& ordered, int size);

    /// Searches on the run's threads until `work` is done, a larger set turns up, no open piece is
    /// left, or `pause` says so. Returns the work done.
    Work search(Work work, const Run& run, const std::function<bool()>& pause = {});
    /// Starts again for a larger size. The branches that were searched in vain come last.
    void restart(int size);
    /// Goes on from what save() wrote, or from a part of it. Moves its texts away.
    void resume(int size, SearchState& saved);

    int size() const { return size_; }
    /// The nodes searched since the last call.
    std::int64_t take_node_count() { return std::exchange(nodes_, 0); }
    bool has_open_pieces() const { return !queue_.empty(); }
    const Indices& larger_set() const { return larger_; }
    /// Once no piece is open and no larger set was found.
    Case prove(const Face& face, Proof& proof) const;
    /// Saves this state, with the pieces as the only child of its root.
    void save(SearchState state, Checkpoint& checkpoint);

private:
    using Path = SearchState::Path;
    struct Piece {
        SearchState::Status status = SearchState::Status::open;
        std::string text{};  // The integers as Saved writes them, which is shorter too.
        OpenNode node{};     // While it is open.
        bool is_saved = false;
    };
    struct Crew;

    void work_in(Crew& crew);
    void take(const Path& path, Exploration found);
    void describe(SearchState& state, bool only_changes);
    void append_text(Path& path, std::vector<std::int32_t>& text) const;

    const OrderedGraph& ordered_;
    int size_ = 0;
    std::map<Path, Piece> pieces_;
    std::deque<Path> queue_;
    Indices larger_;
    std::int64_t nodes_ = 0;
    bool has_restarted_ = true;  // Since the last save, whose pieces are then void.
};

}  // namespace copocert::bounding
