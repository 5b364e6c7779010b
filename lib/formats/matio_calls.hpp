#pragma once
#include <copocert/matrix.hpp>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "formats/binary_number.hpp"

/// Every call to matio. They are silent and thread-safe, and throw InputError on failure.
namespace copocert::formats {

/// A real array as matio hands it over.
struct MatArray {
    BinaryType type;
    std::string data{};  ///< Column by column.
    bool sparse = false;
    std::vector<std::uint32_t> row_of{};        ///< For each entry of a sparse array.
    std::vector<std::uint32_t> column_start{};  ///< One more than there are columns.
};

/// The first variable of a file in the version 5 layout, whose sizes must have been checked.
MatArray load_mat_array(std::string_view header, std::string_view element);

struct ConvertedMat {
    std::string bytes;
    std::int64_t data_bytes;  ///< If this is past the limit, there are no bytes.
};
/// Rewrites a version 4 or 7.3 file in the version 5 layout. HDF5 can crash or hang on a damaged
/// file, so this happens in a child process.
ConvertedMat convert_to_version_5(std::string_view bytes, std::int64_t most_bytes);

/// A version 5 file with one variable, M.
std::string mat_file_bytes(const Guess& matrix);

}  // namespace copocert::formats
