#include "bound/tree/row_ranges.hpp"

#include <algorithm>
#include <cmath>

#include "bound/tree/branching_rule.hpp"
#include "bound/tree/budgets.hpp"
#include "exact/number.hpp"
#include "exact/vectors.hpp"

namespace copocert::bounding {
namespace {

using Ranges = std::vector<VariableRange>;

struct AffineRow {
    Rational constant;
    SparseVector open;
};

AffineRow with_constants(const SparseVector& row, const Ranges& ranges) {
    AffineRow result;
    for (const auto& [i, weight] : row) {
        if (const auto& constant = ranges[i].constant) {
            add_product(result.constant, weight, *constant);
        } else {
            result.open.emplace_back(i, weight);
        }
    }
    return result;
}

// False if the bound would leave no interval, so that it must stay an ordinary row.
bool narrow(VariableRange& range, VariableRange::End end) {
    const int side = end.coefficient.sign() > 0 ? 0 : 1;
    const auto is_beyond = [&](const VariableRange::End& other) {
        return side == 0 ? end.value >= other.value : end.value <= other.value;
    };
    if (const auto& opposite = range.ends[1 - side]; opposite && is_beyond(*opposite)) return false;
    if (const auto& same = range.ends[side]; !same || is_beyond(*same))
        range.ends[side] = std::move(end);
    return true;
}

std::optional<Rational> least_value(const AffineRow& row, const Ranges& ranges) {
    Rational least = row.constant;
    for (const auto& [i, weight] : row.open) {
        const auto& end = ranges[i].ends[weight.sign() > 0 ? 0 : 1];
        if (!end) return std::nullopt;
        add_product(least, weight, end->value);
    }
    return least;
}

// Draws conclusions from row <= 0, if all its coefficients are positive.
void note_packing(const AffineRow& row, Ranges& ranges) {
    if (std::ranges::any_of(row.open, [](const auto& entry) { return entry.second < 0; })) return;
    const std::optional<Rational> least = least_value(row, ranges);
    if (!least) return;
    Rational capacity;
    for (const auto& [i, weight] : row.open) add_product(capacity, weight, ranges[i].typical_size);
    // The row allows less than two fifths of what the ranges do.
    const bool crowded = -*least * 5 < capacity * 2;
    for (const auto& [i, weight] : row.open) {
        ranges[i].mostly_low = ranges[i].mostly_low || crowded;
        if (-*least <= weight * ranges[i].typical_size) ranges[i].upper_is_implied = true;
    }
}

// True if the products in the objective are mostly penalties, and outweigh its linear part, as in
// a stable-set problem without constraints. Good points then leave most variables low.
bool penalises_products(const RationalMatrix& C, const Ranges& ranges) {
    std::vector<double> lows(ranges.size());
    std::vector<double> widths(ranges.size());
    for (std::size_t i = 0; i < ranges.size(); ++i) {
        if (const Rational* low = ranges[i].end_value(0)) lows[i] = low->to_double();
        if (!ranges[i].constant) widths[i] = ranges[i].typical_size.to_double();
    }
    double slopes = 0;  // Of all variables, in the middle of their ranges.
    double curvature = 0;
    for (int i = 1; i < C.rows(); ++i)
        for (int j = 0; j < C.rows() && widths[i] != 0; ++j) {
            if (C(i, j).is_zero()) continue;
            const double entry = widths[i] * C(i, j).to_double();
            slopes += entry * (lows[j] + widths[j] / 2);
            if (i != j) curvature += std::abs(entry) * widths[j] / 2;
        }
    return slopes > curvature * penalty_share && slopes < 2 * curvature;
}

// Each guess changes with the variable's unit, so that the scaled problem does not. Sizes spread
// from the bounded variables through the rows, and only then through the objective.
class SizeGuess {
public:
    SizeGuess(const Program& program, const std::vector<AffineRow>& rows, Ranges& ranges)
        : C_(program.objective), rows_(rows), ranges_(ranges) {
        for (VariableRange& range : ranges) {
            const auto& [lower, upper] = range.ends;
            if (lower && upper) range.typical_size = upper->value - lower->value;
            if (range.constant) range.typical_size = abs(*range.constant);
        }
        for (int i = 1; i < C_.rows(); ++i) {
            if (!is_unknown(i)) continue;
            while (adopt(from_rows()) || adopt(from_objective())) continue;
            if (is_unknown(i)) ranges[i].typical_size = 1;
        }
    }

private:
    bool is_unknown(int i) const {
        return !ranges_[i].constant && ranges_[i].typical_size.is_zero();
    }

    bool adopt(const SparseVector& sizes) {
        Vector largest(ranges_.size());
        for (const auto& [i, size] : sizes) largest[i] = std::max(largest[i], size);
        const SparseVector found = to_sparse(largest);
        for (const auto& [i, size] : found)
            ranges_[i].typical_size = ldexp(1, binary_magnitude(size));
        return !found.empty();
    }

    // The size at which a variable weighs as much as the row's room from the variables' bounds,
    // or as its largest other term.
    SparseVector from_rows() const {
        SparseVector sizes;
        for (const AffineRow& row : rows_) {
            if (std::ranges::none_of(row.open, [&](const auto& t) { return is_unknown(t.first); }))
                continue;
            Rational room = row.constant;
            Rational others;
            for (const auto& [i, weight] : row.open) {
                const auto& [lower, upper] = ranges_[i].ends;
                if (lower || upper) add_product(room, weight, lower ? lower->value : upper->value);
                others = std::max(others, abs(weight) * ranges_[i].typical_size);
            }
            const Rational rest = std::max(abs(room), others);
            for (const auto& [i, weight] : row.open)
                if (is_unknown(i)) sizes.emplace_back(i, rest / abs(weight));
        }
        return sizes;
    }

    // Where the curvature matches the slope, or else where its terms match the known ones.
    SparseVector from_objective() const {
        Vector slopes(C_.rows());
        Rational known;
        for (int i = 1; i < C_.rows(); ++i) {
            for (int j = 0; j < C_.rows(); ++j)
                if (!C_(i, j).is_zero())
                    slopes[i] = std::max(slopes[i], abs(C_(i, j)) * ranges_[j].typical_size);
            known = std::max(known, slopes[i] * ranges_[i].typical_size);
        }
        SparseVector sizes;
        for (int i = 1; i < C_.rows(); ++i) {
            if (!is_unknown(i)) continue;
            const Rational curvature = abs(C_(i, i));
            if (!slopes[i].is_zero()) {
                sizes.emplace_back(i,
                                   curvature.is_zero() ? known / slopes[i] : slopes[i] / curvature);
            } else if (!curvature.is_zero()) {
                sizes.emplace_back(i, sqrt_to_bits(known / curvature, 2, Rounding::up));
            }
        }
        return sizes;
    }

    const RationalMatrix& C_;
    const std::vector<AffineRow>& rows_;
    Ranges& ranges_;
};

// The weights that turn a row into -z_0, if it is negative where its variable has this value.
std::optional<SparseVector> broken_at(const VariableRange::End& end, const Rational& value) {
    const Rational slack = end.coefficient * (value - end.value);
    if (slack.sign() >= 0) return std::nullopt;
    return SparseVector{{end.row, -1 / slack}};
}

}  // namespace

FaceRanges find_ranges(const Program& program, const Chart& chart) {
    const Face& face = chart.face();
    Ranges ranges(face.dimension());
    for (int i = 0; i < face.dimension(); ++i) ranges[i].constant = constant_value(chart, i);

    std::vector<int> others;
    for (const int r : face.loose_rows()) {
        if (chart.row(r).empty() || chart.row(r).back().first == 0) continue;
        const auto [constant, open] = with_constants(face.row(r), ranges);
        const auto& [i, weight] = open.front();
        const bool is_stated = r == program.lower_row[i] || r == program.upper_row[i];
        // A binary keeps the range [0, 1], on which its equation is a product of its bounds.
        if (open.size() > 1 || (program.binary[i] && !is_stated) ||
            !narrow(ranges[i], {-constant / weight, r, weight}))
            others.push_back(r);
    }
    std::erase_if(others, [&](int r) {
        return least_value(with_constants(face.row(r), ranges), ranges) >= Rational(0);
    });

    std::vector<AffineRow> at_most_zero;
    at_most_zero.reserve(others.size() + 2 * face.cone().equations().size());
    for (const int r : others)
        at_most_zero.push_back(with_constants(scaled(face.row(r), -1), ranges));
    for (const SparseVector& equation : face.cone().equations())
        for (const int sign : {1, -1})
            at_most_zero.push_back(with_constants(scaled(equation, sign), ranges));
    SizeGuess(program, at_most_zero, ranges);
    for (const AffineRow& row : at_most_zero) note_packing(row, ranges);
    for (const auto& [i, j] : program.pairs)
        if (!ranges[i].constant && !ranges[j].constant)
            ranges[i].mostly_low = ranges[j].mostly_low = true;
    if (penalises_products(program.objective, ranges))
        for (VariableRange& range : ranges) range.mostly_low = true;
    return {std::move(ranges), std::move(others)};
}

std::optional<SparseVector> narrow_by_single_rows(Ranges& ranges, const Face& face) {
    for (int r = 1; r < face.row_count(); ++r) {
        const SparseVector& row = face.row(r);
        if (row.empty() || row.back().first == 0 || row.size() > (row[0].first == 0 ? 2 : 1))
            continue;
        const auto& [i, coefficient] = row.back();
        VariableRange& range = ranges[i];
        VariableRange::End end{row.size() == 1 ? 0 : -row[0].second / coefficient, r, coefficient};
        if (face.is_tight(r)) {
            if (range.constant && range.constant != end.value) return SparseVector{};
            for (const auto& other : range.ends)
                if (auto weights = other ? broken_at(*other, end.value) : std::nullopt)
                    return weights;
            range.constant = std::move(end.value);
        } else if (range.constant) {
            if (auto weights = broken_at(end, *range.constant)) return weights;
        } else {
            const int side = coefficient.sign() > 0 ? 0 : 1;
            if (const auto& opposite = range.ends[1 - side])
                if (auto weights = broken_at(end, opposite->value))
                    return add_scaled(*weights, 1,
                                      broken_at(*opposite, end.value).value_or(SparseVector{}));
            auto& same = range.ends[side];
            if (!same || (side == 0 ? end.value > same->value : end.value < same->value))
                same = std::move(end);
        }
    }
    return std::nullopt;
}

}  // namespace copocert::bounding
