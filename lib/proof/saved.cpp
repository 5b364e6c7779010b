#include "proof/saved.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>

#include "exact/number.hpp"

namespace copocert {

namespace {

// Seven bits to a byte, lowest first; the sign is the lowest bit of all.
char* put_integer(std::int64_t value, char* out) {
    auto rest = (static_cast<std::uint64_t>(value) << 1U) ^ (value < 0 ? ~std::uint64_t{0} : 0);
    for (; rest >= 128; rest >>= 7U) *out++ = static_cast<char>(rest % 128 + 128);
    *out++ = static_cast<char>(rest);
    return out;
}

}  // namespace

Saved& Saved::integer(std::int64_t value) {
    std::array<char, 10> digits{};
    bytes.append(digits.data(), put_integer(value, digits.data()));
    return *this;
}

Saved& Saved::real(double value) {
    const auto bits = std::bit_cast<std::uint64_t>(value);
    std::array<char, 8> digits{};
    for (unsigned k = 0; k < digits.size(); ++k) digits[k] = static_cast<char>(bits >> (8 * k));
    bytes.append(digits.data(), digits.size());
    return *this;
}

Saved& Saved::text(std::string_view value) {
    integer(std::ssize(value));
    bytes += value;
    return *this;
}

Saved& Saved::number(const Rational& value) { return text(value.to_string()); }

Saved& Saved::vector(const SparseVector& v) {
    integer(std::ssize(v));
    for (const auto& [i, value] : v) integer(i).number(value);
    return *this;
}

Saved& Saved::integers(std::span<const int> values) {
    constexpr std::size_t longest_int = 5;
    integer(std::ssize(values));
    // A graph's tree has millions, so the room for them is made at once.
    const std::size_t start = bytes.size();
    bytes.resize(start + longest_int * values.size());
    char* end = bytes.data() + start;
    for (const int value : values) end = put_integer(value, end);
    bytes.resize(end - bytes.data());
    return *this;
}

Saved& Saved::reals(std::span<const double> values) {
    integer(std::ssize(values));
    for (const double value : values) real(value);
    return *this;
}

Saved& Saved::record(RecordId id) {
    records.push_back(id);
    return *this;
}

std::string_view SavedReader::take(std::size_t count) {
    require_undamaged(count <= bytes_.size());
    const std::string_view taken = bytes_.substr(0, count);
    bytes_.remove_prefix(count);
    return taken;
}

std::int64_t SavedReader::integer() {
    std::uint64_t bits = 0;
    for (unsigned shift = 0;; shift += 7) {
        require_undamaged(shift < 64);
        const std::uint64_t byte = static_cast<unsigned char>(take(1)[0]);
        bits |= (byte % 128) << shift;
        if (byte < 128) break;
    }
    return static_cast<std::int64_t>(bits % 2 == 0 ? bits >> 1U : ~(bits >> 1U));
}

int SavedReader::index(std::int64_t count) {
    const std::int64_t value = integer();
    require_undamaged(0 <= value && value < count && value <= std::numeric_limits<int>::max());
    return static_cast<int>(value);
}

std::int64_t SavedReader::length() {
    const std::int64_t value = integer();
    require_undamaged(0 <= value && value <= std::ssize(bytes_));
    return value;
}

double SavedReader::real() {
    std::uint64_t bits = 0;
    for (unsigned shift = 0; shift < 64; shift += 8)
        bits |= std::uint64_t{static_cast<unsigned char>(take(1)[0])} << shift;
    return std::bit_cast<double>(bits);
}

std::string_view SavedReader::text() { return take(length()); }

Rational SavedReader::number() {
    const std::string_view digits = text();
    // Without an exponent a number is no larger than its text, so no limit is needed.
    require_undamaged(digits.find_first_not_of("-/0123456789") == std::string_view::npos);
    const auto value = parse_number(digits, std::numeric_limits<int>::max());
    require_undamaged(value.has_value());
    return value.value_or(0);
}

SparseVector SavedReader::vector(int dimension) {
    SparseVector v;
    for (std::int64_t left = length(); left > 0; --left) {
        const int i = index(dimension);
        require_undamaged(v.empty() || v.back().first < i);
        v.emplace_back(i, number());
    }
    return v;
}

std::vector<int> SavedReader::integers() {
    std::vector<int> values(length());
    for (int& value : values) {
        const std::int64_t wide = integer();
        value = static_cast<int>(wide);
        require_undamaged(value == wide);
    }
    return values;
}

std::vector<double> SavedReader::reals() {
    std::vector<double> values(length());
    for (double& value : values) value = real();
    return values;
}

RecordId SavedReader::record() {
    require_undamaged(!records_.empty());
    const RecordId id = records_.front();
    records_ = records_.subspan(1);
    return id;
}

void require_undamaged(bool holds) {
    if (!holds) throw InputError("the checkpoint is damaged; remove it to start afresh");
}

}  // namespace copocert
