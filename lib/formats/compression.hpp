#pragma once
#include <cstdint>
#include <string>
#include <string_view>

namespace copocert::formats {

inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

/// The most bytes that a file of this size may unpack to, before limits are raised.
std::int64_t decompressed_limit(std::size_t packed_bytes);
/// The size of gzip or zlib data once unpacked, found in constant memory. It stops counting once
/// past `most`. Throws InputError if the data are damaged.
std::int64_t decompressed_size(std::string_view packed, std::int64_t most);
std::string decompress(std::string_view packed, std::int64_t size);
std::string gzip(std::string_view bytes);

}  // namespace copocert::formats
