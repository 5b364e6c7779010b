#pragma once
#include <copocert/matrix.hpp>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "proof/terms.hpp"

namespace copocert {

/// A sequence of values as portable bytes, for a checkpoint. The ids of proof records stand apart,
/// since the records go into the file with them and come back under other ids.
struct Saved {
    std::string bytes{};
    std::vector<RecordId> records{};

    Saved& integer(std::int64_t value);
    Saved& real(double value);
    Saved& text(std::string_view value);
    Saved& number(const Rational& value);
    Saved& vector(const SparseVector& v);
    Saved& integers(std::span<const int> values);
    Saved& reals(std::span<const double> values);
    Saved& record(RecordId id);
};

/// Reads the values back in the same order. The bytes come from a file, so each read is checked,
/// and a fault throws InputError.
class SavedReader {
public:
    /// The argument must outlive the reader.
    explicit SavedReader(const Saved& saved) : bytes_(saved.bytes), records_(saved.records) {}
    explicit SavedReader(std::string_view bytes) : bytes_(bytes) {}

    std::int64_t integer();
    /// An integer from 0 to count - 1.
    int index(std::int64_t count);
    /// The length of a list, which cannot exceed the bytes that are left.
    std::int64_t length();
    double real();
    std::string_view text();
    Rational number();
    SparseVector vector(int dimension);
    std::vector<int> integers();
    std::vector<double> reals();
    RecordId record();
    /// The next bytes as they are.
    std::string_view take(std::size_t count);
    std::size_t bytes_left() const { return bytes_.size(); }
    bool at_end() const { return bytes_.empty(); }

private:
    std::string_view bytes_;
    std::span<const RecordId> records_;
};

/// For a search that finds its saved state impossible: throws InputError unless `holds`.
void require_undamaged(bool holds);

}  // namespace copocert
