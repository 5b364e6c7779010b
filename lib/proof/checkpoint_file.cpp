// The layout of version 2 is a head, and then saves, each of which amends those before it.
//
//   "copocert checkpoint 2\n"
//   the length of all saves and their CRC-32, as 16 and 8 hexadecimal digits
//
// A save is "save\n", and then these values as Saved writes them:
//
//   for each new record: its kind (a text), format, text, and the place and id of each that it uses
//   an empty text
//   the question, the count of nodes searched, the assigned paths, the best value and point
//   if any paths are assigned, the slice of time
//   for each new or changed node: its path, status and data
//   for each node that is gone: its path, and 3
//   the empty path, and 4
//
// Records take the ids 2, 3, ... in the order of the file; 1 is the subject's form. The head is
// written last, so what a kill leaves of a save lies beyond the length, and is ignored.
//
// Version 1 has its first line, the values of one save without the slice and the end, and a
// fingerprint of all that as 16 hexadecimal digits.
#include "proof/checkpoint_file.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "proof/record_store.hpp"
#include "runtime/fingerprint.hpp"

namespace copocert {
namespace {

constexpr std::string_view file_kind = "copocert checkpoint ";
constexpr std::string_view first_line_of_1 = "copocert checkpoint 1\n";
constexpr std::string_view first_line = "copocert checkpoint 2\n";
constexpr std::string_view save_mark = "save\n";
constexpr std::size_t long_digits = 16;
constexpr std::size_t bytes_in_a_write = 1 << 20;
// These stand in the place of a node's status.
constexpr int node_is_gone = 3;
constexpr int end_of_save = 4;

void count_bytes(CheckpointIndex& index, std::string_view bytes) {
    index.checksum = static_cast<std::uint32_t>(
        crc32_z(index.checksum, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
    index.length += bytes.size();
}

/// False if the index has this very node already.
bool index_node(CheckpointIndex& index, const SearchState::Path& path,
                const SearchState::Node& node) {
    const std::hash<std::string_view> hash_of;
    Saved rest;
    rest.integer(static_cast<int>(node.status));
    rest.integer(static_cast<std::int64_t>(hash_of(node.data.bytes)));
    for (const RecordId id : node.data.records) rest.integer(id);
    const CheckpointIndex::Node entry{hash_of(rest.bytes), path.size() + node.data.bytes.size()};
    const auto [known, is_new] = index.nodes.try_emplace(path);
    if (!is_new && known->second.hash == entry.hash) return false;
    index.node_bytes = index.node_bytes - known->second.bytes + entry.bytes;
    known->second = entry;
    return true;
}

void add_data(Saved& out, const Saved& data, const std::vector<RecordId>& id_in_file) {
    out.text(data.bytes).integer(std::ssize(data.records));
    for (const RecordId id : data.records) out.integer(id_in_file[id]);
}

/// Id 0 stands for no record, in a search's data.
Saved read_data(SavedReader& in, const std::vector<RecordId>& id_in_store) {
    Saved data{std::string(in.text())};
    for (std::int64_t left = in.length(); left > 0; --left)
        data.record(id_in_store[in.index(std::ssize(id_in_store))]);
    return data;
}

/// The store keeps a kind by its address, so the file's text will not do.
const char* lasting_kind(std::string_view kind) {
    constexpr std::array kinds = {"cone", "form", "change", "fact", "case"};
    const auto* known = std::ranges::find(kinds, kind);
    require_undamaged(known != kinds.end());
    return *known;
}

void read_records(SavedReader& in, RecordStore& store, std::vector<RecordId>& id_in_store) {
    for (std::string_view kind = in.text(); !kind.empty(); kind = in.text()) {
        const int format = in.index(newest_format + 1);
        const std::string_view text = in.text();
        std::vector<RecordId> uses(in.length());
        std::vector<std::uint32_t> places;
        for (RecordId& used : uses) {
            places.push_back(in.index(std::ssize(text)));
            used = in.index(std::ssize(id_in_store));
        }
        const StoredRecord record{0, lasting_kind(kind), format, text, uses, places};
        id_in_store.push_back(store.add(record.kind, renumbered(record, id_in_store)));
    }
}

/// Returns the bytes of the nodes' data.
std::uint64_t read_save(SavedReader& in, RecordStore& store, std::vector<RecordId>& id_in_store,
                        CheckpointContent& content, int version) {
    read_records(in, store, id_in_store);
    content.question = in.text();
    SearchState& state = content.state;
    state.searched = in.integer();
    require_undamaged(0 <= state.searched && state.searched < std::int64_t{1} << 60U);
    content.assigned.resize(in.length());
    for (SearchState::Path& path : content.assigned) path = in.integers();
    const bool has_best = in.index(2) == 1;
    const Rational value = in.number();
    state.best_value = has_best ? std::optional(value) : std::nullopt;
    state.best_point = read_data(in, id_in_store);
    if (version > 1 && !content.assigned.empty()) content.slice_seconds = in.real();
    std::uint64_t node_bytes = 0;
    while (!in.at_end()) {
        const SearchState::Path path = in.integers();
        const int status = in.index(end_of_save + 1);
        if (status == end_of_save) break;
        if (status == node_is_gone) {
            state.nodes.erase(path);
            continue;
        }
        Saved data = read_data(in, id_in_store);
        node_bytes += path.size() + data.bytes.size();
        state.nodes[path] = {static_cast<SearchState::Status>(status), std::move(data)};
    }
    return node_bytes;
}

std::string_view checked_save_of_version_1(std::string_view bytes) {
    require_undamaged(bytes.size() >= first_line_of_1.size() + long_digits);
    const std::string_view sealed = bytes.substr(0, bytes.size() - long_digits);
    require_undamaged(Fingerprint().add_bytes(sealed).text() == bytes.substr(sealed.size()));
    return sealed.substr(first_line_of_1.size());
}

std::string_view checked_saves(std::string_view bytes, CheckpointIndex& index) {
    if (!bytes.starts_with(file_kind)) throw InputError("this file is not a checkpoint");
    if (!bytes.starts_with(first_line))
        throw InputError("this checkpoint is damaged, or from a later version of copocert");
    const std::size_t start = index.head().size();
    require_undamaged(bytes.size() > start);
    std::uint64_t length = 0;
    const char* const digits = bytes.data() + first_line.size();
    std::from_chars(digits, digits + long_digits, length, 16);
    const std::string_view saves = bytes.substr(start, length);
    count_bytes(index, saves);
    require_undamaged(length > 0 && bytes.starts_with(index.head()));
    // A power cut can leave zeros in the place of an unfinished save.
    const std::string_view beyond = bytes.substr(start + length, save_mark.size());
    require_undamaged(save_mark.starts_with(beyond) || beyond.front() == 0);
    return saves;
}

void encode_records(const std::vector<RecordId>& roots, const RecordStore& store,
                    CheckpointIndex& index, Saved& out, const std::function<void()>& after_each) {
    std::vector<RecordId>& id_in_file = index.id_in_file;
    if (id_in_file.empty()) id_in_file = {0, subject_form_id};
    const auto visit = [&](const StoredRecord& record) {
        if (record.id >= std::ssize(id_in_file)) id_in_file.resize(record.id + 1);
        id_in_file[record.id] = subject_form_id + ++index.records;
        out.text(record.kind).integer(record.format).text(record.text);
        out.integer(std::ssize(record.uses));
        for (std::size_t k = 0; k < record.uses.size(); ++k)
            out.integer(record.places[k]).integer(id_in_file[record.uses[k]]);
        after_each();
    };
    store.visit_needed(roots, visit, id_in_file);
    out.text("");
}

}  // namespace

std::string CheckpointIndex::head() const {
    return fmt::format("{}{:016x}{:08x}", first_line, length, checksum);
}

void encode_save(const CheckpointContent& content, MissingNodes missing, const RecordStore& store,
                 CheckpointIndex& index, const std::function<void(std::string_view)>& write) {
    const SearchState& state = content.state;
    const bool is_first = index.length == 0;
    std::vector<RecordId> roots = state.best_point.records;
    std::vector<const std::pair<const SearchState::Path, SearchState::Node>*> changed;
    for (const auto& entry : state.nodes) {
        if (!index_node(index, entry.first, entry.second)) continue;
        changed.push_back(&entry);
        const std::vector<RecordId>& records = entry.second.data.records;
        roots.insert(roots.end(), records.begin(), records.end());
    }

    Saved out{std::string(save_mark)};
    const auto flush_beyond = [&](std::size_t size) {
        if (out.bytes.size() <= size) return;
        count_bytes(index, out.bytes);
        write(out.bytes);
        out.bytes.clear();
    };
    encode_records(roots, store, index, out, [&] { flush_beyond(bytes_in_a_write); });
    out.text(content.question).integer(state.searched).integer(std::ssize(content.assigned));
    for (const SearchState::Path& path : content.assigned) out.integers(path);
    out.integer(state.best_value ? 1 : 0).number(state.best_value.value_or(0));
    add_data(out, state.best_point, index.id_in_file);
    if (!content.assigned.empty()) out.real(content.slice_seconds);
    for (const auto* entry : changed) {
        out.integers(entry->first).integer(static_cast<int>(entry->second.status));
        add_data(out, entry->second.data, index.id_in_file);
        flush_beyond(bytes_in_a_write);
    }
    if (missing == MissingNodes::removed)
        std::erase_if(index.nodes, [&](const auto& entry) {
            if (state.nodes.contains(entry.first)) return false;
            out.integers(entry.first).integer(node_is_gone);
            index.node_bytes -= entry.second.bytes;
            return true;
        });
    out.integers({}).integer(end_of_save);
    flush_beyond(0);
    if (is_first) index.first_overhead = index.length - index.node_bytes;
}

std::string encode_checkpoint(const CheckpointContent& content, const RecordStore& store) {
    CheckpointIndex index;
    std::string bytes = index.head();
    encode_save(content, MissingNodes::removed, store, index,
                [&](std::string_view more) { bytes += more; });
    std::ranges::copy(index.head(), bytes.begin());
    return bytes;
}

CheckpointContent decode_checkpoint(std::string_view bytes, RecordStore& store,
                                    CheckpointIndex* index) {
    CheckpointContent content;
    CheckpointIndex found;
    std::vector<RecordId> id_in_store = {0, subject_form_id};
    store.share_equal_forms();
    if (bytes.starts_with(first_line_of_1)) {
        SavedReader in(checked_save_of_version_1(bytes));
        read_save(in, store, id_in_store, content, 1);
    } else {
        for (SavedReader in(checked_saves(bytes, found)); !in.at_end();) {
            require_undamaged(in.take(save_mark.size()) == save_mark);
            const std::uint64_t node_bytes = read_save(in, store, id_in_store, content, 2);
            if (found.first_overhead == 0)
                found.first_overhead = found.length - in.bytes_left() - node_bytes;
        }
    }
    if (index == nullptr) return content;
    for (const auto& [path, node] : content.state.nodes) index_node(found, path, node);
    found.records = std::ssize(id_in_store) - 1 - subject_form_id;
    found.id_in_file.resize(std::ranges::max(id_in_store) + 1);
    for (RecordId id = 0; id < std::ssize(id_in_store); ++id)
        found.id_in_file[id_in_store[id]] = id;
    *index = std::move(found);
    return content;
}

}  // namespace copocert
