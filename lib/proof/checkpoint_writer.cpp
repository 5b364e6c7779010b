#include "proof/checkpoint_writer.hpp"

#include <algorithm>
#include <utility>

#include "runtime/files.hpp"

namespace copocert {
namespace {

constexpr std::uint64_t harmless_waste = 1 << 20;

/// Only a whole save finds out which records are still needed, so all later ones count as waste.
bool is_wasteful(const CheckpointIndex& index) {
    return index.length >
           index.first_overhead + index.node_bytes + std::max(harmless_waste, index.length / 2);
}

}  // namespace

CheckpointContent CheckpointWriter::read(std::string_view bytes, RecordStore& store) {
    return decode_checkpoint(bytes, store, &index_);
}

// An index is kept only once its bytes are in the file, so a failed write leads to a whole save.
bool CheckpointWriter::extend(const std::string& path, const CheckpointContent& content,
                              MissingNodes missing, const RecordStore& store) {
    CheckpointIndex index = std::exchange(index_, {});
    if (index.length == 0 || is_wasteful(index)) return false;
    const std::string head = index.head();
    const std::uint64_t end = head.size() + index.length;
    std::string more;
    encode_save(content, missing, store, index, [&](std::string_view bytes) { more += bytes; });
    if (!extend_file(path, head, end, more, index.head())) return false;
    index_ = std::move(index);
    return true;
}

void CheckpointWriter::save(const std::string& path, const CheckpointContent& content,
                            const RecordStore& store) {
    if (extend(path, content, MissingNodes::removed, store)) return;
    CheckpointIndex index;
    AtomicFile file(path);
    file.write(index.head());
    encode_save(content, MissingNodes::removed, store, index,
                [&](std::string_view bytes) { file.write(bytes); });
    file.replace_head(index.head());
    file.commit();
    index_ = std::move(index);
}

bool CheckpointWriter::add(const std::string& path, const CheckpointContent& changes,
                           const RecordStore& store) {
    return extend(path, changes, MissingNodes::unchanged, store);
}

}  // namespace copocert
