#pragma once
#include <string>
#include <string_view>

#include "proof/checkpoint_file.hpp"

namespace copocert {

/// Keeps a checkpoint's file up to date. A save adds only what has changed, so its cost does not
/// grow with the search. The file is written anew once half of it may be outdated, and whenever it
/// is not as this writer left it. All calls must be given the same store.
class CheckpointWriter {
public:
    /// As decode_checkpoint. Saves to a file with these bytes will then add to it.
    CheckpointContent read(std::string_view bytes, RecordStore& store);
    void save(const std::string& path, const CheckpointContent& content, const RecordStore& store);
    /// The same for a state that lacks nodes which are as they were last saved or read. False, with
    /// nothing written, if the whole state is needed.
    bool add(const std::string& path, const CheckpointContent& changes, const RecordStore& store);

private:
    bool extend(const std::string& path, const CheckpointContent& content, MissingNodes missing,
                const RecordStore& store);

    CheckpointIndex index_;
};

}  // namespace copocert
