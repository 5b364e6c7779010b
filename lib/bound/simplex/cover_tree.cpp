#include "bound/simplex/cover_tree.hpp"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <utility>

#include "runtime/invariant.hpp"

namespace copocert::bounding {
namespace {

void save_set(Saved& out, bits::View set) {
    out.integer(std::ssize(set));
    for (const bits::Word word : set) out.integer(static_cast<std::int64_t>(word));
}

std::vector<bits::Word> saved_subset(SavedReader& in, bits::View of) {
    std::vector<bits::Word> set(in.length());
    for (bits::Word& word : set) word = static_cast<bits::Word>(in.integer());
    require_undamaged(set.empty() || (set.size() == of.size() && bits::is_subset(set, of)));
    return set;
}

}  // namespace

/// What the threads of one call of search() share. The mutex also guards the tree.
struct CoverTree::Crew {
    const Run& run;
    const std::function<bool()>& pause;
    Work allowed;
    Work done{};
    bool ended = false;
    int busy = 0;
    int waiting = 0;
    std::mutex mutex{};
    std::condition_variable changed{};
};

CoverTree::CoverTree(const OrderedGraph& ordered, int size) : ordered_(ordered) { restart(size); }

void CoverTree::resume(int size, SearchState& saved) {
    size_ = size;
    has_restarted_ = false;
    pieces_.clear();
    queue_.clear();
    const int n = ordered_.graph.order();
    const std::vector<bits::Word> all = bits::full_set(n);
    for (auto& [path, node] : saved.nodes) {
        if (path.empty()) continue;
        Piece& piece = pieces_[path] = {.status = node.status, .is_saved = true};
        if (node.status != SearchState::Status::open) {
            piece.text = std::move(node.data.bytes);
            continue;
        }
        SavedReader in(node.data);
        auto& [chosen, candidates, branches] = piece.node;
        chosen.resize(in.index(std::min(size, n) + 1));
        for (int& v : chosen) v = in.index(n);
        candidates = saved_subset(in, all);
        require_undamaged(!candidates.empty());
        branches = saved_subset(in, candidates);
        queue_.push_back(path);
    }
}

void CoverTree::restart(int size) {
    const Indices& order = ordered_.order;
    const auto reached = larger_.empty() ? order.end() : std::ranges::find(order, larger_.front());
    size_ = size;
    pieces_.clear();
    queue_.clear();
    larger_.clear();
    has_restarted_ = true;
    take({0}, explore(ordered_, size, {{}, bits::full_set(ordered_.graph.order())}));
    std::stable_partition(queue_.begin(), queue_.end(), [&](const Path& path) {
        return reached == order.end() ||
               std::find(reached + 1, order.end(), pieces_[path].node.chosen[0]) == order.end();
    });
}

/// The pieces below go to the front, so that the search stays depth-first and few are open.
void CoverTree::take(const Path& path, Exploration found) {
    nodes_ += found.nodes;
    if (!found.larger.empty()) {
        larger_ = std::move(found.larger);
        return;
    }
    using enum SearchState::Status;
    // The copy is no larger than it need be.
    pieces_[path] = {found.open.empty() ? finished : branched, Saved().integers(found.text).bytes};
    for (int k = static_cast<int>(found.open.size()) - 1; k >= 0; --k) {
        Path& below = queue_.emplace_front(path);
        below.push_back(k);
        pieces_[below].node = std::move(found.open[k]);
    }
}

Work CoverTree::search(Work work, const Run& run, const std::function<bool()>& pause) {
    Crew crew{run, pause, work};
    run_workers(run.threads(), [&](int /*worker*/) {
        try {
            work_in(crew);
        } catch (...) {
            const std::scoped_lock lock(crew.mutex);
            crew.ended = true;
            crew.changed.notify_all();
            throw;
        }
    });
    return crew.done;
}

void CoverTree::work_in(Crew& crew) {
    // These two need the lock.
    const auto count = [&](Work work) {
        crew.done += work;
        crew.run.spend(work);
        crew.ended = crew.ended || !larger_.empty() || crew.done >= crew.allowed ||
                     crew.run.stopped() || (crew.pause && crew.pause());
    };
    const auto others_lack_work = [&] { return crew.waiting > 0 && queue_.empty(); };

    std::unique_lock lock(crew.mutex);
    while (true) {
        ++crew.waiting;
        crew.changed.wait(lock, [&] { return crew.ended || !queue_.empty() || crew.busy == 0; });
        --crew.waiting;
        if (crew.ended || queue_.empty() || !larger_.empty()) return;
        const Path path = std::move(queue_.front());
        queue_.pop_front();
        const OpenNode node = pieces_[path].node;
        ++crew.busy;
        lock.unlock();
        Work counted;
        Exploration found = explore(ordered_, size_, node, [&](Work work) {
            counted += work;
            const std::scoped_lock polling(crew.mutex);
            count(work);
            return crew.ended || others_lack_work();
        });
        lock.lock();
        --crew.busy;
        const Work rest = found.work - counted;
        take(path, std::move(found));
        count(rest);
        crew.changed.notify_all();
    }
}

void CoverTree::append_text(Path& path, std::vector<std::int32_t>& text) const {
    const auto piece = pieces_.find(path);
    require_undamaged(piece != pieces_.end());
    path.push_back(0);
    for (const std::int32_t integer : SavedReader(piece->second.text).integers()) {
        if (integer != node_left_open) {
            text.push_back(integer);
            continue;
        }
        append_text(path, text);
        ++path.back();
    }
    path.pop_back();
}

Case CoverTree::prove(const Face& face, Proof& proof) const {
    COPOCERT_ASSERT(queue_.empty() && larger_.empty());
    std::size_t length = 0;
    for (const auto& entry : pieces_) length += SavedReader(entry.second.text).length();
    std::vector<std::int32_t> text;
    text.reserve(length);
    Path root{0};
    append_text(root, text);
    return proof.cover(face, size_, ordered_.order, text);
}

void CoverTree::describe(SearchState& state, bool only_changes) {
    for (auto& [path, piece] : pieces_) {
        if (std::exchange(piece.is_saved, true) && only_changes) continue;
        Saved& data = (state.nodes[path] = {piece.status, {piece.text}}).data;
        if (piece.status != SearchState::Status::open) continue;
        save_set(data.integers(piece.node.chosen), piece.node.candidates);
        save_set(data, piece.node.branches);
    }
}

void CoverTree::save(SearchState state, Checkpoint& checkpoint) {
    if (!std::exchange(has_restarted_, false)) {
        SearchState changes = state;
        describe(changes, true);
        if (checkpoint.save_changes(std::move(changes))) return;
    }
    describe(state, false);
    checkpoint.save(std::move(state));
}

}  // namespace copocert::bounding
