#include "formats/mat_file.hpp"

#include <algorithm>
#include <cmath>

#include "formats/compression.hpp"
#include "formats/matio_calls.hpp"
#include "formats/readers.hpp"

namespace copocert::formats {
namespace {

constexpr std::size_t mat_header_bytes = 128;
enum MatType : std::uint64_t {
    mat_int8 = 1,
    mat_int32 = 5,
    mat_uint32 = 6,
    mat_matrix = 14,
    mat_compressed = 15
};
enum MatClass : std::uint64_t { class_sparse = 5, class_last_numeric = 15, class_opaque = 17 };
constexpr std::uint64_t complex_flag = 0x800;

// The bytes of one number of this stored type; 0 if it is no number.
std::size_t stored_size(std::uint64_t type) {
    constexpr std::size_t sizes[] = {0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8};
    return type < std::size(sizes) ? sizes[type] : 0;
}

bool has_version_5_header(std::string_view bytes) {
    using namespace std::string_view_literals;
    return bytes.size() >= mat_header_bytes &&
           (bytes.substr(124, 4) == "\0\1IM"sv || bytes.substr(124, 4) == "\1\0MI"sv);
}

// Calls visit(k, i, j) for each stored entry. Returns false if the indices do not fit.
template <class Visit>
bool visit_stored(const MatArray& array, int rows, int cols, Visit visit) {
    const std::size_t count = array.type.size == 0 ? 0 : array.data.size() / array.type.size;
    if (!array.sparse) {
        if (count != static_cast<std::size_t>(rows) * cols) return false;
        for (std::size_t k = 0; k < count; ++k)
            visit(k, static_cast<int>(k % rows), static_cast<int>(k / rows));
        return true;
    }
    const auto& start = array.column_start;
    if (start.size() != cols + std::size_t{1} || start[0] != 0 || !std::ranges::is_sorted(start) ||
        start.back() > std::min(count, array.row_of.size()))
        return false;
    for (int j = 0; j < cols; ++j)
        for (std::size_t k = start[j]; k < start[j + 1]; ++k) {
            if (array.row_of[k] >= static_cast<std::uint32_t>(rows)) return false;
            visit(k, static_cast<int>(array.row_of[k]), j);
        }
    return true;
}

}  // namespace

bool is_mat(const Source& source) {
    const std::string_view bytes = source.bytes();
    // Version 4 has no signature, but starts with small binary integers.
    const bool version_4 = source.extension() == "mat" && bytes.size() >= 20 &&
                           contains(bytes.substr(0, 20), std::string_view("\0\0\0", 3));
    const bool signed_as_such =
        bytes.starts_with("MATLAB ") && contains(bytes.substr(0, 24), "MAT-file");
    return source.format_is({"mat"}) || signed_as_such || has_version_5_header(bytes) || version_4;
}

MatFile::MatFile(Source& source) : source_(source) {
    std::string_view bytes = source.bytes();
    if (!has_version_5_header(bytes)) {
        const std::int64_t limit = decompressed_limit(bytes.size());
        ConvertedMat converted{};
        try {
            converted = convert_to_version_5(bytes, limit * source.options().raise_limits);
        } catch (const InputError& error) {
            source.fail({}, "{}", error.what());
        }
        source.enforce({}, "the decompressed size in bytes so far", converted.data_bytes, limit);
        bytes = unpacked_.emplace_back(std::move(converted.bytes));
        if (!has_version_5_header(bytes)) source.fail({}, "cannot write a temporary file");
    }
    header_ = std::string(116, ' ') + std::string(8, '\0') + std::string(bytes.substr(124, 4));
    big_endian_ = header_.back() == 'I';
    for (bytes.remove_prefix(mat_header_bytes); !bytes.empty();) {
        Element element = take_element(bytes);
        if (element.type == mat_compressed) {
            std::string_view inner = unpacked_.emplace_back(source.unpack(element.data));
            element = take_element(inner);
        }
        if (element.type != mat_matrix) source.fail({}, "the .mat file is damaged");
        if (!element.data.empty()) add_variable(element);
    }
}

MatFile::Element MatFile::take_element(std::string_view& bytes) const {
    if (bytes.size() < 8) source_.fail({}, "the .mat file is cut short");
    const std::uint64_t first = load_unsigned(bytes.substr(0, 4), big_endian_);
    const bool small = first >> 16 != 0;
    const std::uint64_t type = first & 0xFFFF;
    const std::size_t start = small ? 4 : 8;
    const std::size_t size = small ? first >> 16 : load_unsigned(bytes.substr(4, 4), big_endian_);
    if (size > (small ? 4 : bytes.size() - 8)) source_.fail({}, "the .mat file is cut short");
    const std::size_t padded = type == mat_compressed ? start + size : (start + size + 7) / 8 * 8;
    const Element element{type, bytes.substr(start, size), bytes.substr(0, padded)};
    bytes.remove_prefix(element.whole.size());
    return element;
}

void MatFile::add_variable(const Element& element) {
    std::string_view rest = element.data;
    const Element flags = take_element(rest);
    if (flags.type != mat_uint32 || flags.data.size() != 8)
        source_.fail({}, "the .mat file is damaged");
    const std::uint64_t bits = load_unsigned(flags.data.substr(0, 4), big_endian_);
    const std::uint64_t kind = bits & 0xFF;
    const Element sizes = kind == class_opaque ? Element{mat_int32} : take_element(rest);
    const Element name = take_element(rest);
    if (sizes.type != mat_int32 || sizes.data.size() % 4 != 0 || name.type != mat_int8)
        source_.fail({}, "the .mat file is damaged");
    if (name.data.empty()) return;  // MATLAB's own records have no name.
    Variable variable{.name = std::string(name.data), .element = element.whole};
    if (kind < class_sparse || kind > class_last_numeric) {
        variable.fault = "is not numeric";
    } else if ((bits & complex_flag) != 0) {
        variable.fault = "is complex";
    } else if (sizes.data.size() != 8) {
        variable.fault = sizes.data.size() == 12 ? "has three axes" : "does not have two axes";
    } else {
        variable.rows =
            static_cast<std::int64_t>(load_unsigned(sizes.data.substr(0, 4), big_endian_));
        variable.cols = static_cast<std::int64_t>(load_unsigned(sizes.data.substr(4), big_endian_));
        check_data(variable, rest, kind == class_sparse);
    }
    variables_.push_back(std::move(variable));
    source_.enforce({}, "the number of variables", std::ssize(variables_), limits::constraints);
}

void MatFile::check_data(Variable& variable, std::string_view rest, bool sparse) const {
    const std::uint64_t count = static_cast<std::uint64_t>(variable.rows) * variable.cols;
    if (count == 0) return;
    // A sparse array has rows, starts of columns and values.
    for (int part = 0; part < (sparse ? 3 : 1); ++part) {
        const Element data = take_element(rest);
        const std::size_t size = stored_size(data.type);
        const bool fits = sparse ? part == 2 || data.type == mat_int32 || data.type == mat_uint32
                                 : size != 0 && data.data.size() / size == count;
        if (size == 0 || !fits) variable.fault = "is damaged";
    }
}

const MatFile::Variable* MatFile::find(std::string_view name) const {
    const auto found = std::ranges::find(variables_, name, &Variable::name);
    return found == variables_.end() ? nullptr : &*found;
}

RationalMatrix MatFile::matrix(const Variable& variable,
                               const std::function<void(int, int, int)>& on_infinite) const {
    const std::string name = "the variable " + quote(variable.name);
    if (!variable.fault.empty()) source_.fail({}, "{} {}", name, variable.fault);
    source_.enforce({}, "the dimension", std::max(variable.rows, variable.cols), limits::dimension);
    const auto rows = static_cast<int>(variable.rows);
    const auto cols = static_cast<int>(variable.cols);
    if (rows == 0 || cols == 0) return {};
    MatArray array;
    try {
        array = load_mat_array(header_, variable.element);
    } catch (const InputError& error) {
        source_.fail({}, "cannot read {}: {}", name, error.what());
    }
    if (!visit_stored(array, rows, cols, [](std::size_t, int, int) {}))
        source_.fail({}, "{} is damaged", name);
    RationalMatrix M(rows, cols);
    visit_stored(array, rows, cols, [&](std::size_t k, int i, int j) {
        if (const std::optional<Rational> value = load_number(array.data, k, array.type)) {
            M(i, j) += *value;
            return;
        }
        const double value = load_float(array.data, k, array.type);
        if (!on_infinite || std::isnan(value))
            source_.fail({}, "entry ({}, {}) of {} is not finite", i + 1, j + 1, name);
        on_infinite(i, j, value < 0 ? -1 : 1);
    });
    return M;
}

std::string MatFile::listing() const {
    std::string text;
    for (const Variable& variable : variables_) {
        text += (text.empty() ? "" : ", ") + inert(variable.name, 40);
        if (variable.fault.empty()) text += fmt::format(" ({}x{})", variable.rows, variable.cols);
        if (text.size() > 300) return text + ", ...";
    }
    return text.empty() ? "nothing" : text;
}

RationalMatrix MatFile::chosen_matrix() const {
    if (const std::string& name = source_.options().variable; !name.empty()) {
        if (const Variable* variable = find(name)) return matrix(*variable);
        source_.fail({}, "there is no variable {}; the file holds {}", quote(name), listing());
    }
    if (variables_.empty()) source_.fail({}, "the file holds no variable");
    if (variables_.size() == 1) return matrix(variables_[0]);
    // Scalars, vectors and texts that were saved along with one square matrix are no rivals.
    const auto is_candidate = [](const Variable& variable) {
        return variable.fault.empty() ? std::min(variable.rows, variable.cols) > 1
                                      : variable.fault != "is not numeric";
    };
    const auto first = std::ranges::find_if(variables_, is_candidate);
    if (std::ranges::count_if(variables_, is_candidate) == 1 && first->rows == first->cols)
        return matrix(*first);
    source_.fail({}, "the file holds several variables: {}; --variable NAME chooses one",
                 listing());
}

}  // namespace copocert::formats
