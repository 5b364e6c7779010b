#include "runtime/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <copocert/error.hpp>
#include <cstdio>
#include <cstdlib>
#include <memory>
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

// A symbolic link stays a link: the file that it names is replaced.
std::string resolved(const std::string& path) {
    const std::unique_ptr<char, void (*)(void*)> real(::realpath(path.c_str(), nullptr), std::free);
    return real ? real.get() : path;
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

AtomicFile::AtomicFile(std::string path) : path_(std::move(path)), target_(resolved(path_)) {
    struct stat existing {};
    const bool exists = ::stat(path_.c_str(), &existing) == 0;
    if (path_.empty() || (exists && !S_ISREG(existing.st_mode))) {
        descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    } else {
        static std::atomic<unsigned> serial = 0;
        const std::string folder = target_.substr(0, target_.rfind('/') + 1);
        do {
            temporary_ = fmt::format("{}.copocert-{}-{}.part", folder, ::getpid(), serial++);
            descriptor_ = ::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        } while (descriptor_ < 0 && errno == EEXIST);
        if (descriptor_ >= 0 && exists) ::fchmod(descriptor_, existing.st_mode & 0777);
    }
    if (descriptor_ < 0) fail_to_write(path_);
}

AtomicFile::~AtomicFile() {
    if (descriptor_ >= 0) ::close(descriptor_);
    if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void AtomicFile::write(std::string_view bytes) { write_all(descriptor_, bytes, path_); }

void AtomicFile::commit() {
    if (!temporary_.empty() && ::fsync(descriptor_) != 0 && errno != EINVAL) fail_to_write(path_);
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
