#include "proof/checkpoint_pieces.hpp"

#include <algorithm>
#include <map>

namespace copocert {
namespace {

bool is_at_or_below(const SearchState::Path& path, const SearchState::Path& top) {
    return path.size() >= top.size() && std::equal(top.begin(), top.end(), path.begin());
}

/// The paths from the root down to this one.
std::vector<SearchState::Path> line_of_descent(const SearchState::Path& path) {
    std::vector<SearchState::Path> line;
    for (auto end = path.begin(); end != path.end(); ++end) line.emplace_back(path.begin(), end);
    line.push_back(path);
    return line;
}

/// Leaves out the ids of proof records, which differ from one store to another.
bool have_same_node(const SearchState& a, const SearchState& b, const SearchState::Path& path) {
    const auto first = a.nodes.find(path);
    const auto second = b.nodes.find(path);
    if (first == a.nodes.end() || second == b.nodes.end())
        return first == a.nodes.end() && second == b.nodes.end();
    return first->second.status == second->second.status &&
           first->second.data.bytes == second->second.data.bytes;
}

bool has_status(const SearchState& state, const SearchState::Path& path,
                SearchState::Status status) {
    const auto node = state.nodes.find(path);
    return node != state.nodes.end() && node->second.status == status;
}

std::vector<RecordId*> record_ids_of(SearchState& state) {
    std::vector<RecordId*> ids;
    for (RecordId& id : state.best_point.records)
        if (id > subject_form_id) ids.push_back(&id);
    for (auto& [path, node] : state.nodes)
        for (RecordId& id : node.data.records)
            if (id > subject_form_id) ids.push_back(&id);
    return ids;
}

// A worker only names the records that it is given, and their text would be most of a piece. So it
// gets stand-ins, each of which holds the id of its original.
constexpr std::string_view stand_in_mark = "lent ";

void replace_by_stand_ins(SearchState& state, RecordStore& stand_ins) {
    std::map<RecordId, RecordId> known;
    for (RecordId* id : record_ids_of(state)) {
        RecordId& stand_in = known[*id];
        if (stand_in == 0)
            stand_in = stand_ins.add(
                "case", RecordText().verbatim(std::string(stand_in_mark) + std::to_string(*id)));
        *id = stand_in;
    }
}

std::vector<RecordId> roots_of(SearchState& state) {
    std::vector<RecordId> roots;
    for (const RecordId* id : record_ids_of(state)) roots.push_back(*id);
    return roots;
}

using Originals = std::map<std::string, RecordId, std::less<>>;

/// By the text of their stand-ins.
Originals originals_of(SearchState piece, const RecordStore& stand_ins) {
    Originals originals;
    stand_ins.visit_needed(roots_of(piece), [&](const StoredRecord& record) {
        require_undamaged(record.text.starts_with(stand_in_mark));
        originals[std::string(record.text)] =
            std::stoll(std::string(record.text.substr(stand_in_mark.size())));
    });
    return originals;
}

/// Moves a worker's records to `store`, with the originals in the place of their stand-ins.
void adopt_records(SearchState& found, const RecordStore& source, const Originals& originals,
                   RecordStore& store) {
    std::vector<RecordId> new_id = {0, subject_form_id};
    source.visit_needed(roots_of(found), [&](const StoredRecord& record) {
        new_id.resize(record.id + 1);
        const auto original = originals.find(record.text);
        new_id[record.id] = original != originals.end()
                                ? original->second
                                : store.add(record.kind, renumbered(record, new_id));
    });
    for (RecordId* id : record_ids_of(found)) *id = new_id[*id];
}

}  // namespace

SharedSearch::SharedSearch(std::string_view checkpoint)
    : content_(writer_.read(checkpoint, store_)) {
    if (!content_.assigned.empty()) throw InputError("this checkpoint is only a piece of a search");
}

std::vector<SharedSearch::Path> SharedSearch::open_nodes() const {
    if (has_status(state(), {}, SearchState::Status::open)) return {Path{}};
    std::vector<Path> open;
    for (const auto& [path, node] : state().nodes)
        if (node.status == SearchState::Status::open) open.push_back(path);
    return open;
}

std::string SharedSearch::piece(const std::vector<Path>& paths, double seconds) const {
    if (paths.empty()) throw InputError("a piece needs an open node");
    // Its count of nodes starts at 0, so that a join can add it.
    CheckpointContent part{content_.question,
                           {.best_value = state().best_value, .best_point = state().best_point},
                           paths,
                           seconds};
    for (const Path& path : paths) {
        if (!has_status(state(), path, SearchState::Status::open))
            throw InputError("a piece can be made of open nodes only");
        for (const Path& above : line_of_descent(path))
            if (const auto node = state().nodes.find(above); node != state().nodes.end())
                part.state.nodes.insert(*node);
    }
    RecordStore stand_ins;
    replace_by_stand_ins(part.state, stand_ins);
    return encode_checkpoint(part, stand_ins);
}

bool SharedSearch::is_unchanged(const Path& path, const SearchState& before) const {
    return has_status(state(), path, SearchState::Status::open) &&
           std::ranges::all_of(line_of_descent(path), [&](const Path& above) {
               return have_same_node(state(), before, above);
           });
}

// Paths are ordered as words are, so a subtree is one stretch of the map.
void SharedSearch::replace_subtree(const Path& top, const SearchState& source) {
    auto& nodes = content_.state.nodes;
    for (auto old = nodes.lower_bound(top); old != nodes.end() && is_at_or_below(old->first, top);)
        old = nodes.erase(old);
    for (auto node = source.nodes.lower_bound(top);
         node != source.nodes.end() && is_at_or_below(node->first, top); ++node)
        nodes.insert(*node);
}

bool SharedSearch::join(std::string_view given, std::string_view returned) {
    RecordStore stand_ins;
    const CheckpointContent before = decode_checkpoint(given, stand_ins);
    RecordStore of_worker;
    CheckpointContent after = decode_checkpoint(returned, of_worker);
    if (after.question != content_.question || before.question != content_.question ||
        after.assigned != before.assigned)
        throw InputError("this piece belongs to another search");

    adopt_records(after.state, of_worker, originals_of(before.state, stand_ins), store_);
    const SearchState& found = after.state;
    SearchState& whole = content_.state;
    if (found.best_value && (!whole.best_value || *found.best_value < *whole.best_value)) {
        whole.best_value = found.best_value;
        whole.best_point = found.best_point;
    }
    bool advanced = false;
    for (const Path& path : before.assigned) {
        if (!is_unchanged(path, before.state)) continue;
        // The proof of a finished ancestor covers the nodes of other pieces, too.
        const std::vector<Path> line = line_of_descent(path);
        const auto finished = std::ranges::find_if(line, [&](const Path& above) {
            return has_status(found, above, SearchState::Status::finished);
        });
        const Path& top = finished != line.end() ? *finished : path;
        if (!found.nodes.contains(top) || have_same_node(whole, found, top)) continue;
        replace_subtree(top, found);
        advanced = true;
    }
    if (advanced) whole.searched += found.searched;
    return advanced;
}

void SharedSearch::save(const std::string& path) { writer_.save(path, content_, store_); }

}  // namespace copocert
