#include "copositive/face_memory.hpp"

#include <algorithm>
#include <utility>

namespace copocert::copositivity {
namespace {

enum EntryKind { begun, relaxed_only, proved, relaxed_and_kept, kinds_of_entry };

const SearchState::Path& memory_path() {
    static const SearchState::Path path{0};
    return path;
}

/// A relaxation is large and seldom changes. As a node of its own, it is written only once.
SearchState::Path relaxation_path(int number) { return {number + 1}; }

/// It is no longer than its last member needs.
std::vector<bits::Word> set_of_rows(const std::vector<int>& rows) {
    std::vector<bits::Word> set(rows.empty() ? 0 : bits::words_for(rows.back() + 1));
    for (const int row : rows) bits::insert(set, row);
    return set;
}

}  // namespace

FaceMemory::FaceMemory(Checkpoint* checkpoint, std::function<SearchState()> around)
    : checkpoint_(checkpoint), around_(std::move(around)) {
    if (checkpoint == nullptr) return;
    const std::optional<SearchState>& state = checkpoint->resumed();
    if (!state || !state->nodes.contains(memory_path())) return;
    searched_ = state->searched;
    int relaxations = 0;
    for (SavedReader in(state->nodes.at(memory_path()).data); !in.at_end();) {
        Known& known = known_.emplace_back();
        known.form = in.record();
        known.face.resize(in.length());
        for (bits::Word& word : known.face) word = static_cast<bits::Word>(in.integer());
        const int kind = in.index(kinds_of_entry);
        known.entry = kind == proved ? Entry{.fact = in.record()} : Entry{.relaxed = kind != begun};
        if (kind != relaxed_and_kept) continue;
        const auto kept = state->nodes.find(relaxation_path(relaxations++));
        require_undamaged(kept != state->nodes.end());
        known.entry.relaxation = kept->second.data.bytes;
    }
}

FaceMemory::Entry FaceMemory::recall(const Form& M, const std::vector<int>& face) {
    const std::vector<bits::Word> rows = set_of_rows(face);
    const std::scoped_lock lock(mutex_);
    for (const Known& known : known_)
        if (known.form == M.id && known.face == rows) return known.entry;
    return {};
}

void FaceMemory::note_move(const Form& M, const std::vector<int>& face, std::string relaxation) {
    if (recall(M, face).relaxed) return;
    const std::scoped_lock lock(mutex_);
    known_.push_back({M.id,
                      set_of_rows(face),
                      {.relaxed = !relaxation.empty(), .relaxation = std::move(relaxation)}});
    if (checkpoint_->is_due()) write(false);
}

void FaceMemory::note_proof(const Fact& fact, const std::vector<int>& face) {
    std::vector<bits::Word> rows = set_of_rows(face);
    const std::scoped_lock lock(mutex_);
    std::erase_if(known_, [&](const Known& known) {
        return known.form == fact.form.id && known.face.size() <= rows.size() &&
               bits::is_subset(known.face, rows);
    });
    known_.push_back({fact.form.id, std::move(rows), {.fact = fact.id}});
    ++searched_;
    if (checkpoint_->is_due()) write(false);
}

void FaceMemory::save(bool finished) {
    const std::scoped_lock lock(mutex_);
    if (is_kept()) write(finished);
}

void FaceMemory::write(bool finished) {
    using Status = SearchState::Status;
    SearchState state = around_ ? around_() : SearchState{};
    state.nodes[{}].status = Status::branched;
    state.searched = searched_;
    auto& [status, data] = state.nodes[memory_path()];
    status = finished ? Status::finished : Status::open;
    int relaxations = 0;
    for (const auto& [form, face, entry] : known_) {
        data.record(form).integer(std::ssize(face));
        for (const bits::Word word : face) data.integer(static_cast<std::int64_t>(word));
        if (entry.fact) {
            data.integer(proved).record(*entry.fact);
        } else if (!entry.relaxation.empty()) {
            data.integer(relaxed_and_kept);
            state.nodes[relaxation_path(relaxations++)] = {Status::finished, {entry.relaxation}};
        } else {
            data.integer(entry.relaxed.value_or(false) ? relaxed_only : begun);
        }
    }
    checkpoint_->save(std::move(state));
}

}  // namespace copocert::copositivity
