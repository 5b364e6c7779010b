#pragma once
#include <cstdint>
#include <string>
#include <string_view>

namespace copocert {

/// A file that appears under its name only once it is whole. Until then it has no name at all,
/// where the file system allows that, so a kill leaves nothing behind. A device, a pipe and an open
/// descriptor such as /dev/stdout are written in place. Failures throw InputError.
class AtomicFile {
public:
    explicit AtomicFile(std::string path);
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;
    ~AtomicFile();

    void write(std::string_view bytes);
    /// Writes over the first bytes. A pipe does not allow that.
    void replace_head(std::string_view head);
    void commit();

private:
    std::string path_;
    std::string target_;
    std::string temporary_;  // Empty while the file has no name, or is written in place.
    bool in_place_ = false;
    int descriptor_ = -1;
};

void write_file_atomically(const std::string& path, std::string_view bytes);
/// For a file whose short head says how much of it counts. Puts `more` at the offset `end`, and
/// replaces the head once that is on the disk, so a kill leaves the old content or the new. False,
/// with nothing written, if the file lacks the old head, or another process is extending it.
bool extend_file(const std::string& path, std::string_view old_head, std::uint64_t end,
                 std::string_view more, std::string_view new_head);
/// Throws InputError unless a file can be put there, so that no long run is lost at its end.
void check_writable(const std::string& path);
/// Follows symbolic links, even one that dangles, to the name that a write would replace.
std::string link_target(const std::string& path);
/// Whether the path stands for one of the process's descriptors, as /dev/stdout does.
bool is_open_descriptor(const std::string& path);
/// Throws InputError if the file cannot be read.
std::string read_whole_file(const std::string& path);

/// Growing bytes that move from memory to a nameless temporary file once they are many.
class Spool {
public:
    Spool() = default;
    Spool(const Spool&) = delete;
    Spool& operator=(const Spool&) = delete;
    ~Spool();

    void append(std::string_view bytes);
    std::uint64_t size() const { return on_disk_ + tail_.size(); }
    /// Replaces `out` by up to `count` bytes from `offset` on.
    void read(std::uint64_t offset, std::uint64_t count, std::string& out) const;

private:
    int descriptor_ = -1;
    std::uint64_t on_disk_ = 0;
    std::string tail_;
};

}  // namespace copocert
