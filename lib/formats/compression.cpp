#include "formats/compression.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <copocert/error.hpp>
#include <memory>
#include <new>

namespace copocert::formats {
namespace {

constexpr std::size_t piece_bytes = 1 << 16;
using StreamGuard = std::unique_ptr<z_stream, int (*)(z_stream*)>;

// Feeds zlib a piece at a time, for its counters have only 32 bits. Returns what it put out.
template <class Step>
std::string_view pump(z_stream& stream, std::string_view& input, std::string& piece, Step step) {
    const std::size_t offered = std::min(input.size(), piece_bytes);
    stream.next_in = reinterpret_cast<const Bytef*>(input.data());
    stream.avail_in = static_cast<uInt>(offered);
    stream.next_out = reinterpret_cast<Bytef*>(piece.data());
    stream.avail_out = static_cast<uInt>(piece.size());
    step();
    input.remove_prefix(offered - stream.avail_in);
    return {piece.data(), piece.size() - stream.avail_out};
}

std::int64_t unpack(std::string_view packed, std::int64_t most, std::string* out) {
    z_stream stream{};
    if (inflateInit2(&stream, 32 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
    const StreamGuard guard(&stream, inflateEnd);
    std::string piece(piece_bytes, '\0');
    std::int64_t size = 0;
    while (size <= most) {
        int status = Z_OK;
        const std::string_view bytes =
            pump(stream, packed, piece, [&] { status = inflate(&stream, Z_NO_FLUSH); });
        size += static_cast<std::int64_t>(bytes.size());
        if (out != nullptr) out->append(bytes);
        if (status == Z_STREAM_END) {
            if (packed.find_first_not_of('\0') == std::string_view::npos) break;
            inflateReset(&stream);  // gzip files may be joined end to end.
        } else if (status != Z_OK) {
            throw InputError(status == Z_BUF_ERROR ? "the compressed data are cut short"
                                                   : "the compressed data are damaged");
        }
    }
    return size;
}

}  // namespace

std::int64_t decompressed_limit(std::size_t packed_bytes) {
    return std::clamp<std::int64_t>(16 * static_cast<std::int64_t>(packed_bytes), 64 << 20,
                                    1 << 30);
}

std::int64_t decompressed_size(std::string_view packed, std::int64_t most) {
    return unpack(packed, most, nullptr);
}

std::string decompress(std::string_view packed, std::int64_t size) {
    std::string out;
    out.reserve(size);
    unpack(packed, size, &out);
    return out;
}

std::string gzip(std::string_view bytes) {
    z_stream stream{};
    if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, 16 + MAX_WBITS, 8,
                     Z_DEFAULT_STRATEGY) != Z_OK)
        throw std::bad_alloc();
    const StreamGuard guard(&stream, deflateEnd);
    std::string piece(piece_bytes, '\0');
    std::string out;
    for (int status = Z_OK; status != Z_STREAM_END;)
        out += pump(stream, bytes, piece, [&] {
            status = deflate(&stream, bytes.size() <= piece_bytes ? Z_FINISH : Z_NO_FLUSH);
        });
    return out;
}

}  // namespace copocert::formats
