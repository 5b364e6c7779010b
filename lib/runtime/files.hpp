#pragma once
#include <cstdint>
#include <string>
#include <string_view>

namespace copocert {

/// A file that appears under its name only once it is whole. Failures throw InputError.
class AtomicFile {
public:
    explicit AtomicFile(std::string path);
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;
    ~AtomicFile();

    void write(std::string_view bytes);
    void commit();

private:
    std::string path_;
    std::string target_;
    std::string temporary_;  // Empty for a device or a pipe, which is written in place.
    int descriptor_ = -1;
};

void write_file_atomically(const std::string& path, std::string_view bytes);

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
