#pragma once
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "proof/saved.hpp"

namespace copocert {

class RecordStore;

/// A search tree in the middle of its work, in terms that all searches share. What a node's data
/// mean is up to the search; the shape is common, so that any search can be split and joined.
struct SearchState {
    /// The child taken at each level. The root's path is empty.
    using Path = std::vector<int>;
    enum class Status {
        open,      ///< Still to be searched. The data are whatever helps to go on.
        branched,  ///< Its children follow. The data say how it was divided.
        finished,  ///< The data are the proof for all below it, so it has no children.
    };
    struct Node {
        Status status = Status::open;
        Saved data{};
    };
    std::map<Path, Node> nodes{};

    /// The objective of the best point, as a minimisation. A join keeps the least.
    std::optional<Rational> best_value{};
    Saved best_point{};
    /// The nodes searched so far, in all runs.
    std::int64_t searched = 0;
};

/// All that a checkpoint holds beside its proof records.
struct CheckpointContent {
    std::string question{};  ///< A fingerprint of the subject and of what is asked about it.
    SearchState state{};
    /// For a piece of a shared search, the open nodes that it was given. Otherwise empty.
    std::vector<SearchState::Path> assigned{};
    double slice_seconds = 0;  ///< A piece begins no node after this time.
};

/// What a file holds so far, so that a further save can leave that out.
struct CheckpointIndex {
    struct Node {
        std::size_t hash = 0;
        std::uint64_t bytes = 0;
    };
    std::map<SearchState::Path, Node> nodes{};
    std::vector<RecordId> id_in_file{};  ///< By the id in the store. 0 if the file lacks it.
    RecordId records = 0;
    std::uint64_t length = 0;  ///< Of all saves. 0 if there is none that can be added to.
    std::uint32_t checksum = 0;
    std::uint64_t node_bytes = 0;      ///< About how much of the length the present nodes take.
    std::uint64_t first_overhead = 0;  ///< And how much the rest of the first save took.

    /// What stands before the saves. Its size is fixed.
    std::string head() const;
};

/// What it means if the file has a node and the state to be saved has not.
enum class MissingNodes { removed, unchanged };

/// Passes one more save to `write`, with the records of `store` that it needs, and notes it in the
/// index.
void encode_save(const CheckpointContent& content, MissingNodes missing, const RecordStore& store,
                 CheckpointIndex& index, const std::function<void(std::string_view)>& write);
/// A whole file.
std::string encode_checkpoint(const CheckpointContent& content, const RecordStore& store);
/// Adds the file's records to `store`. Throws InputError on a damaged file, or any other kind.
CheckpointContent decode_checkpoint(std::string_view bytes, RecordStore& store,
                                    CheckpointIndex* index = nullptr);

}  // namespace copocert
