#pragma once
#include <copocert/rational.hpp>
#include <cstdint>
#include <optional>
#include <string_view>

namespace copocert::formats {

/// A machine number. The kind is NumPy's letter: 'f', 'i', 'u' or 'b'.
struct BinaryType {
    char kind = 'f';
    std::size_t size = 8;
    bool big_endian = false;
};

std::uint64_t load_unsigned(std::string_view bytes, bool big_endian);
/// The floating-point number at this index of the data, which a double holds exactly.
double load_float(std::string_view data, std::size_t index, const BinaryType& type);
/// The number at this index of the data; empty unless it is finite.
std::optional<Rational> load_number(std::string_view data, std::size_t index,
                                    const BinaryType& type);

}  // namespace copocert::formats
