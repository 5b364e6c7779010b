#include "runtime/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <copocert/error.hpp>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <memory>
#include <optional>
#include <system_error>
#include <utility>

namespace copocert {
namespace {

constexpr std::size_t spool_memory = std::size_t{16} << 20;
constexpr std::string_view spool_name = "a temporary file (TMPDIR sets its folder)";

[[noreturn]] void fail_to_write(std::string_view path) {
    throw InputError(
        fmt::format("cannot write {}: {}", path, std::generic_category().message(errno)));
}

void write_all(int descriptor, std::string_view bytes, std::string_view path) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) fail_to_write(path);
        if (written > 0) bytes.remove_prefix(written);
    }
}

void write_all_at(int descriptor, std::uint64_t offset, std::string_view bytes,
                  std::string_view path) {
    if (::lseek(descriptor, static_cast<off_t>(offset), SEEK_SET) < 0) fail_to_write(path);
    write_all(descriptor, bytes, path);
}

// A fault for each small page would cost more than reading a large file does.
void reserve_at_once(std::string& bytes, std::size_t size) {
    constexpr std::size_t huge_page = std::size_t{2} << 20U;
    bytes.reserve(size);
    void* start = bytes.data();
    if (std::align(huge_page, huge_page, start, size) != nullptr)
        ::madvise(start, size - size % huge_page, MADV_HUGEPAGE);
}

using OpenFile = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

namespace fs = std::filesystem;

fs::path folder_of(const fs::path& file) { return file.parent_path() / "."; }

/// The descriptor of this process that a name such as /dev/fd/1 stands for.
std::optional<int> own_descriptor(const fs::path& name) {
    std::error_code error;
    if (!fs::equivalent(folder_of(name), "/proc/self/fd", error)) return std::nullopt;
    const std::string digits = name.filename();
    int descriptor = -1;
    std::from_chars(digits.data(), digits.data() + digits.size(), descriptor);
    return descriptor;
}

/// Tries names beside the target until `create` finds one that is free.
template <class Create>
std::string temporary_beside(const std::string& target, const Create& create) {
    static std::atomic<unsigned> serial = 0;
    for (;;) {
        std::string name =
            folder_of(target) / fmt::format(".copocert-{}-{}.part", ::getpid(), serial++);
        if (create(name.c_str())) return name;
        if (errno != EEXIST) return {};
    }
}

/// A file without a name gets one through /proc, so that must be there.
int open_unnamed_beside(const std::string& target) {
    if (::access("/proc/self/fd", X_OK) != 0) return -1;
    return ::open(folder_of(target).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
}

int open_nameless_file() {
    const char* folder = std::getenv("TMPDIR");
    std::string name =
        fmt::format("{}/copocert-XXXXXX", folder != nullptr && *folder != 0 ? folder : "/tmp");
    const int descriptor = ::mkostemp(name.data(), O_CLOEXEC);
    if (descriptor < 0) fail_to_write(spool_name);
    ::unlink(name.c_str());
    return descriptor;
}

}  // namespace

std::string link_target(const std::string& path) {
    constexpr int most_links = 40;  // As many as Linux follows.
    fs::path target = path;
    std::error_code error;
    for (int links = 0; fs::is_symlink(target, error) && !own_descriptor(target); ++links) {
        errno = ELOOP;
        if (links == most_links) fail_to_write(path);
        target = target.parent_path() / fs::read_symlink(target, error);
    }
    return target;
}

AtomicFile::AtomicFile(std::string path) : path_(std::move(path)), target_(link_target(path_)) {
    struct stat existing {};
    const bool exists = ::stat(path_.c_str(), &existing) == 0;
    const std::optional<int> open_already = own_descriptor(target_);
    in_place_ = open_already || path_.empty() || (exists && !S_ISREG(existing.st_mode));
    if (in_place_) {
        // A copy of a descriptor shares its position, so a log that the shell opened goes on.
        descriptor_ = open_already ? ::fcntl(*open_already, F_DUPFD_CLOEXEC, 0)
                                   : ::open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    } else {
        descriptor_ = open_unnamed_beside(target_);
        if (descriptor_ < 0)
            temporary_ = temporary_beside(target_, [&](const char* name) {
                descriptor_ = ::open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
                return descriptor_ >= 0;
            });
        if (descriptor_ >= 0 && exists) ::fchmod(descriptor_, existing.st_mode & 0777);
    }
    if (descriptor_ < 0) fail_to_write(path_);
}

AtomicFile::~AtomicFile() {
    if (descriptor_ >= 0) ::close(descriptor_);
    if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void AtomicFile::write(std::string_view bytes) { write_all(descriptor_, bytes, path_); }

void AtomicFile::replace_head(std::string_view head) { write_all_at(descriptor_, 0, head, path_); }

void AtomicFile::commit() {
    if (!in_place_ && ::fsync(descriptor_) != 0 && errno != EINVAL) fail_to_write(path_);
    if (!in_place_ && temporary_.empty()) {
        const std::string source = fmt::format("/proc/self/fd/{}", descriptor_);
        const auto link_as = [&](const char* name) {
            return ::linkat(AT_FDCWD, source.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
        };
        // A link cannot replace a file; only a rename can.
        if (!link_as(target_.c_str())) {
            temporary_ = temporary_beside(target_, link_as);
            if (temporary_.empty()) fail_to_write(path_);
        }
    }
    if (::close(std::exchange(descriptor_, -1)) != 0) fail_to_write(path_);
    if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0)
        fail_to_write(path_);
    temporary_.clear();
}

void write_file_atomically(const std::string& path, std::string_view bytes) {
    AtomicFile file(path);
    file.write(bytes);
    file.commit();
}

bool extend_file(const std::string& path, std::string_view old_head, std::uint64_t end,
                 std::string_view more, std::string_view new_head) {
    const OpenFile file(std::fopen(path.c_str(), "r+be"), std::fclose);
    if (!file) return false;
    const int descriptor = ::fileno(file.get());
    // Some file systems have no locks, which is no reason to refuse.
    if (::flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) return false;
    std::string head(old_head.size(), 0);
    if (::pread(descriptor, head.data(), head.size(), 0) != std::ssize(head) || head != old_head ||
        ::lseek(descriptor, 0, SEEK_END) < static_cast<off_t>(end) ||
        ::ftruncate(descriptor, static_cast<off_t>(end)) != 0)
        return false;
    write_all_at(descriptor, end, more, path);
    if (::fsync(descriptor) != 0 && errno != EINVAL) fail_to_write(path);
    write_all_at(descriptor, 0, new_head, path);
    return true;
}

void check_writable(const std::string& path) {
    const auto refuse = [&](int cause) {
        errno = cause;
        fail_to_write(path);
    };
    const std::string target = link_target(path);
    if (const std::optional<int> descriptor = own_descriptor(target)) {
        const int mode = ::fcntl(*descriptor, F_GETFL);
        if (mode < 0 || (mode & O_ACCMODE) == O_RDONLY) refuse(EBADF);
        return;
    }
    std::error_code error;
    const fs::file_status status = fs::status(target, error);
    if (error && error != std::errc::no_such_file_or_directory) refuse(error.value());
    if (fs::is_directory(status)) refuse(EISDIR);
    if (fs::exists(status) && ::access(target.c_str(), W_OK) != 0) refuse(errno);
    if (fs::exists(status) && !fs::is_regular_file(status)) return;
    // A regular file is replaced by renaming, for which its folder must be writable.
    if (::access(folder_of(target).c_str(), W_OK | X_OK) != 0) refuse(errno);
}

bool is_open_descriptor(const std::string& path) {
    return own_descriptor(link_target(path)).has_value();
}

std::string read_whole_file(const std::string& path) {
    const OpenFile file(std::fopen(path.c_str(), "rbe"), std::fclose);
    std::string bytes;
    std::error_code error;
    if (const std::uintmax_t size = fs::file_size(path, error); !error)
        reserve_at_once(bytes, size);
    std::array<char, 1 << 16> block{};
    while (const std::size_t got = file ? std::fread(block.data(), 1, block.size(), file.get()) : 0)
        bytes.append(block.data(), got);
    if (!file || std::ferror(file.get()) != 0)
        throw InputError(
            fmt::format("cannot read {}: {}", path, std::generic_category().message(errno)));
    return bytes;
}

Spool::~Spool() {
    if (descriptor_ >= 0) ::close(descriptor_);
}

void Spool::append(std::string_view bytes) {
    if (tail_.size() + bytes.size() <= spool_memory) {
        tail_ += bytes;
        return;
    }
    if (descriptor_ < 0) descriptor_ = open_nameless_file();
    write_all(descriptor_, tail_, spool_name);
    write_all(descriptor_, bytes, spool_name);
    on_disk_ += tail_.size() + bytes.size();
    tail_.clear();
}

void Spool::read(std::uint64_t offset, std::uint64_t count, std::string& out) const {
    count = std::min(count, size() - std::min(offset, size()));
    const std::uint64_t from_disk = std::min(count, on_disk_ - std::min(offset, on_disk_));
    out.resize(from_disk);
    for (std::uint64_t done = 0; done < from_disk;) {
        const ssize_t got =
            ::pread(descriptor_, &out[done], from_disk - done, static_cast<off_t>(offset + done));
        if (got == 0 || (got < 0 && errno != EINTR))
            throw InputError(fmt::format("cannot read {}", spool_name));
        if (got > 0) done += got;
    }
    if (count > from_disk) out.append(tail_, offset + from_disk - on_disk_, count - from_disk);
}

}  // namespace copocert
