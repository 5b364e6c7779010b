#pragma once
#include <array>
#include <optional>
#include <vector>

#include "model/face.hpp"
#include "model/program.hpp"

namespace copocert::bounding {

/// What single rows of a face say about one variable, where z_0 = 1.
struct VariableRange {
    struct End {
        Rational value;
        int row;
        Rational coefficient;  ///< The variable's, in that row.
    };
    std::optional<Rational> constant{};
    std::array<std::optional<End>, 2> ends{};  ///< Lower and upper. The lower one is smaller.
    bool upper_is_implied = false;             ///< By one constraint and the lower bounds.
    bool mostly_low = false;  ///< It is kept near its lower end, as in an assignment.
    Rational typical_size{};  ///< The width, or else a guess from the data. Positive.

    /// The constant, or else that end's value. Null if there is neither.
    const Rational* end_value(int side) const {
        const std::optional<End>& end = ends[side];
        return constant ? &*constant : end ? &end->value : nullptr;
    }
};

struct FaceRanges {
    std::vector<VariableRange> variables;  ///< By coordinate.
    std::vector<int> other_rows;           ///< The loose rows that these ranges do not imply.
};

/// z_0 must be free in the chart.
FaceRanges find_ranges(const Program& program, const Chart& chart);

/// Narrows ranges by the rows of a face that have one variable, which needs no chart. A range may
/// shrink to a point. If one becomes empty, it returns weights of rows that add up to -z_0.
std::optional<SparseVector> narrow_by_single_rows(std::vector<VariableRange>& ranges,
                                                  const Face& face);

}  // namespace copocert::bounding
