#include "formats/matio_calls.hpp"

#include <fcntl.h>
#include <matio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <bit>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <memory>
#include <mutex>

#include "exact/vectors.hpp"

namespace copocert::formats {
namespace {

using MatHandle = std::unique_ptr<mat_t, int (*)(mat_t*)>;
using MatVariable = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;

// matio takes only paths.
class ScratchFile {
public:
    ScratchFile() {
        const char* folder = std::getenv("TMPDIR");
        path_ =
            std::string(folder != nullptr && *folder != 0 ? folder : "/tmp") + "/copocert-XXXXXX";
        descriptor_ = mkostemp(path_.data(), O_CLOEXEC);
        if (descriptor_ < 0) throw InputError("cannot create a temporary file; set TMPDIR");
    }
    ScratchFile(const ScratchFile&) = delete;
    ScratchFile& operator=(const ScratchFile&) = delete;
    ~ScratchFile() {
        close(descriptor_);
        unlink(path_.c_str());
    }

    const char* path() const { return path_.c_str(); }
    void append(std::string_view bytes) const {
        while (!bytes.empty()) {
            const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
            if (written < 0 && errno != EINTR) throw InputError("cannot write a temporary file");
            if (written > 0) bytes.remove_prefix(written);
        }
    }
    std::string content() const {
        std::string bytes;
        std::string piece(1 << 16, '\0');
        for (ssize_t got = 0; (got = read(descriptor_, piece.data(), piece.size())) != 0;) {
            if (got < 0 && errno != EINTR) throw InputError("cannot read a temporary file");
            if (got > 0) bytes.append(piece, 0, got);
        }
        return bytes;
    }

private:
    std::string path_;
    int descriptor_;
};

bool matio_complained = false;

// matio and HDF5 keep global state, and by default print their errors or abort on them.
std::unique_lock<std::mutex> enter_matio() {
    static std::mutex mutex;
    std::unique_lock lock(mutex);
    // The message is const only in newer versions.
    Mat_LogInitFunc("copocert", [](int level, auto*) {
        if ((level & (MATIO_LOG_LEVEL_ERROR | (MATIO_LOG_LEVEL_CRITICAL))) != 0)
            matio_complained = true;
    });
    matio_complained = false;
    return lock;
}

BinaryType native_type(matio_types type) {
    const bool is_float = type == MAT_T_DOUBLE || type == MAT_T_SINGLE;
    const bool is_signed =
        type == MAT_T_INT8 || type == MAT_T_INT16 || type == MAT_T_INT32 || type == MAT_T_INT64;
    return {is_float    ? 'f'
            : is_signed ? 'i'
                        : 'u',
            Mat_SizeOf(type), std::endian::native == std::endian::big};
}

MatHandle create_version_5(const ScratchFile& file) {
    return {Mat_CreateVer(file.path(), "MATLAB 5.0 MAT-file, written by copocert", MAT_FT_MAT5),
            Mat_Close};
}

// Returns the bytes of data met, or -1 on an error. What is not numeric becomes an empty text.
std::int64_t copy_variables(const ScratchFile& from, const ScratchFile& to,
                            std::int64_t most_bytes) {
    const MatHandle in(Mat_Open(from.path(), MAT_ACC_RDONLY), Mat_Close);
    const MatHandle out = create_version_5(to);
    if (!in || !out) return -1;
    double total = 0;
    while (MatVariable variable{Mat_VarReadNextInfo(in.get()), Mat_VarFree}) {
        if (variable->class_type < MAT_C_SPARSE || variable->class_type > MAT_C_UINT64) {
            std::size_t empty[] = {0, 0};
            variable.reset(
                Mat_VarCreate(variable->name, MAT_C_CHAR, MAT_T_UINT8, 2, empty, nullptr, 0));
        } else {
            double bytes = 8;
            for (int axis = variable->class_type == MAT_C_SPARSE; axis < variable->rank; ++axis)
                bytes *= static_cast<double>(variable->dims[axis]);
            total += bytes;
            if (total > static_cast<double>(most_bytes))
                return static_cast<std::int64_t>(std::min(total, 9e18));
            if (bytes > 0 && Mat_VarReadDataAll(in.get(), variable.get()) != 0) return -1;
        }
        if (Mat_VarWrite(out.get(), variable.get(), MAT_COMPRESSION_NONE) != 0) return -1;
    }
    return matio_complained ? -1 : static_cast<std::int64_t>(total);
}

void confine_child(std::int64_t most_bytes) {
    const int sink = open("/dev/null", O_WRONLY);
    dup2(sink, STDOUT_FILENO);
    dup2(sink, STDERR_FILENO);
    const rlimit no_core{0, 0};
    setrlimit(RLIMIT_CORE, &no_core);
    const auto seconds = static_cast<rlim_t>(1 + most_bytes / (16 << 20));
    const rlimit time{seconds, seconds};
    setrlimit(RLIMIT_CPU, &time);
    for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGABRT}) std::signal(fault, SIG_DFL);
}

}  // namespace

MatArray load_mat_array(std::string_view header, std::string_view element) {
    const ScratchFile file;
    file.append(header);
    file.append(element);
    const auto lock = enter_matio();
    const MatHandle in(Mat_Open(file.path(), MAT_ACC_RDONLY), Mat_Close);
    const MatVariable variable(in ? Mat_VarReadNext(in.get()) : nullptr, Mat_VarFree);
    if (!variable || variable->data == nullptr || matio_complained)
        throw InputError("the variable is damaged");
    MatArray array{native_type(variable->data_type)};
    if (variable->class_type != MAT_C_SPARSE) {
        array.data.assign(static_cast<const char*>(variable->data), variable->nbytes);
        return array;
    }
    const auto& sparse = *static_cast<const mat_sparse_t*>(variable->data);
    array.sparse = true;
    if (sparse.data != nullptr)
        array.data.assign(static_cast<const char*>(sparse.data), sparse.ndata * array.type.size);
    if (sparse.ir != nullptr) array.row_of.assign(sparse.ir, sparse.ir + sparse.nir);
    if (sparse.jc != nullptr) array.column_start.assign(sparse.jc, sparse.jc + sparse.njc);
    return array;
}

ConvertedMat convert_to_version_5(std::string_view bytes, std::int64_t most_bytes) {
    const ScratchFile from;
    const ScratchFile to;
    from.append(bytes);
    void* shared = mmap(nullptr, sizeof(std::int64_t), PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) throw std::bad_alloc();
    std::int64_t& outcome = *static_cast<std::int64_t*>(shared);
    outcome = -1;
    const auto lock = enter_matio();
    const pid_t child = fork();
    if (child == 0) {
        confine_child(most_bytes);
        outcome = copy_variables(from, to, most_bytes);
        _exit(0);
    }
    while (child > 0 && waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
    }
    const std::int64_t data_bytes = outcome;
    munmap(shared, sizeof(std::int64_t));
    if (child < 0) throw InputError("cannot start a process to read it; save it with -v7");
    if (data_bytes < 0) throw InputError("the .mat file is damaged or cut short");
    return {data_bytes > most_bytes ? std::string() : to.content(), data_bytes};
}

std::string mat_file_bytes(const Guess& matrix) {
    const ScratchFile file;
    Guess by_columns = transposed(matrix);
    std::size_t sizes[] = {static_cast<std::size_t>(matrix.rows()),
                           static_cast<std::size_t>(matrix.cols())};
    const auto lock = enter_matio();
    MatHandle out = create_version_5(file);
    const MatVariable variable(
        Mat_VarCreate("M", MAT_C_DOUBLE, MAT_T_DOUBLE, 2, sizes, by_columns.data(), 0),
        Mat_VarFree);
    const bool written =
        out && variable && Mat_VarWrite(out.get(), variable.get(), MAT_COMPRESSION_NONE) == 0;
    out.reset();
    // matio does not notice a full disk, but the length shows it.
    std::string bytes = file.content();
    constexpr std::size_t overhead = 128 + 56;
    if (!written || bytes.size() < overhead + sizes[0] * sizes[1] * sizeof(double))
        throw InputError("cannot write a temporary file");
    return bytes;
}

}  // namespace copocert::formats
