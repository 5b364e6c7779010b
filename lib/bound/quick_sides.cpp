#include "bound/quick_sides.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "bound/budgets.hpp"
#include "exact/number.hpp"
#include "exact/vectors.hpp"

namespace copocert::bounding {
namespace {

class GreedyPoint {
public:
    explicit GreedyPoint(const Program& program)
        : program_(program), z_(program.dimension()), columns_(z_.size()), partners_(z_.size()) {
        for (int i = 0; i < program.dimension(); ++i) {
            const auto& [lower, upper] = std::tie(program.lower[i], program.upper[i]);
            const bool is_whole = program.binary[i] || program.integer[i];
            if (lower && lower->sign() > 0) z_[i] = is_whole ? ceil(*lower) : *lower;
            if (upper && upper->sign() < 0) z_[i] = is_whole ? floor(*upper) : *upper;
        }
        for (const auto* rows : {&program.cone.equations(), &program.cone.inequalities()})
            for (const SparseVector& row : *rows) {
                for (const auto& [i, value] : row)
                    columns_[i].emplace_back(static_cast<int>(values_.size()), value);
                values_.push_back(dot(row, z_));
            }
        for (const auto& [i, j] : program.pairs) {
            partners_[i].push_back(j);
            partners_[j].push_back(i);
        }
        for (const Rational& slope : multiply(program.objective, z_))
            half_slopes_.push_back(slope.to_double());
    }

    std::optional<Vector> find() && {
        while (const int i = best_to_raise()) {
            z_[i] = 1;
            for (const auto& [row, value] : columns_[i]) values_[row] += value;
            for (int j = 0; j < program_.dimension(); ++j)
                if (const Rational& entry = program_.objective(i, j); !entry.is_zero())
                    half_slopes_[j] += entry.to_double();
        }
        return program_.is_feasible(z_) ? std::optional(std::move(z_)) : std::nullopt;
    }

private:
    // The violated rows that raising a binary helps. Nothing if it would harm any row.
    std::optional<int> rows_helped(int i) const {
        const auto equations = std::ssize(program_.cone.equations());
        int helped = 0;
        for (const auto& [row, value] : columns_[i]) {
            const auto violation = [&, row = row](const Rational& x) {
                return row < equations || x.sign() < 0 ? abs(x) : Rational(0);
            };
            const int change = (violation(values_[row] + value) - violation(values_[row])).sign();
            if (change > 0) return std::nullopt;
            helped += change < 0 ? 1 : 0;
        }
        return helped;
    }

    int best_to_raise() const {
        std::vector<std::pair<double, int>> costs;
        for (int i = 1; i < program_.dimension(); ++i)
            if (program_.binary[i] && z_[i].is_zero())
                costs.emplace_back(2 * half_slopes_[i] + program_.objective(i, i).to_double(), i);
        std::erase_if(costs, [](const auto& cost) { return std::isnan(cost.first); });
        std::ranges::make_heap(costs, std::greater{});
        for (; !costs.empty(); costs.pop_back()) {
            std::ranges::pop_heap(costs, std::greater{});
            const auto [cost, i] = costs.back();
            if (std::ranges::any_of(partners_[i], [&](int j) { return !z_[j].is_zero(); }))
                continue;
            if (const auto helped = rows_helped(i); helped && (*helped > 0 || cost < 0)) return i;
        }
        return 0;
    }

    const Program& program_;
    Vector z_;
    std::vector<SparseVector> columns_;
    std::vector<std::vector<int>> partners_;
    Vector values_;  // Of the equations, and then of the rows.
    std::vector<double> half_slopes_;
};

/// A bound on a variable. Its distance from the bound is `weight` times a row of the cone.
struct VariableEnd {
    Rational value;
    int row;  ///< Negative for a fixed variable, whose products vanish anyway.
    Rational weight = 1;
    /// The distance is more than that, by positive multiples of variables that start at 0.
    bool is_implied = false;
};
using VariableEnds = std::vector<std::array<std::optional<VariableEnd>, 2>>;

/// A row b - a.x with a > 0 and x >= 0 keeps each of its variables below b / a_i. This gives each
/// variable without an upper bound the least of those, rounded up so that sums of them stay short.
void add_implied_ends(const Program& program, VariableEnds& ends) {
    const std::vector<SparseVector>& rows = program.cone.inequalities();
    std::vector<double> least(ends.size(), HUGE_VAL);
    const auto fits = [&](const auto& entry) {
        return entry.first == 0 || (entry.second.sign() < 0 && program.lower[entry.first] == 0);
    };
    for (int r = 0; r < std::ssize(rows); ++r) {
        if (!std::ranges::all_of(rows[r], fits)) continue;
        const Rational b = !rows[r].empty() && rows[r][0].first == 0 ? rows[r][0].second : 0;
        for (const auto& [i, slope] : rows[r]) {
            const double reach = -b.to_double() / slope.to_double();
            if (i == 0 || program.upper[i] || !(reach < least[i])) continue;
            least[i] = reach;
            const Rational weight = round_to_bits(-1 / slope, 16, Rounding::up);
            ends[i][1] = {weight * b, r, weight, true};
        }
    }
}

VariableEnds ends_of(const Program& program) {
    VariableEnds ends(program.dimension());
    for (int i = 1; i < program.dimension(); ++i) {
        if (const auto& lower = program.lower[i]) ends[i][0] = {*lower, program.lower_row[i]};
        if (const auto& upper = program.upper[i]) ends[i][1] = {*upper, program.upper_row[i]};
    }
    // What an implied bound leaves over is harmless only where no equation rewrites it.
    if (program.cone.equations().empty()) add_implied_ends(program, ends);
    return ends;
}

/// Writes the objective as a constant plus products of bounds.
class TermwiseBound {
public:
    /// `centred` shares each term between both corners at which it is exact. Otherwise a positive
    /// term in variables that are at least 0 is simply dropped, which costs no text.
    TermwiseBound(const Program& program, const VariableEnds& ends, bool centred)
        : program_(program), ends_(ends), linear_(program.dimension()) {
        const RationalMatrix& C = program.objective;
        linear_[0] = C(0, 0);
        for (int i = 1; i < C.rows() && is_valid_; ++i) {
            add_product(linear_[i], 2, C(0, i));
            for (int j = 1; j <= i && is_valid_; ++j) {
                if (C(i, j).is_zero()) continue;
                if (!centred && C(i, j).sign() > 0 && starts_at_zero(i) && starts_at_zero(j)) {
                    has_dropped_terms_ = true;
                } else {
                    add_term(i, j, i == j ? C(i, j) : 2 * C(i, j), centred);
                }
            }
        }
        for (int i = 1; i < C.rows() && is_valid_; ++i) {
            if (linear_[i].is_zero()) continue;
            const int side = linear_[i].sign() > 0 ? 0 : 1;
            const std::optional<VariableEnd>& end = ends_[i][side];
            is_valid_ = end.has_value();
            if (!end) break;
            add_product(linear_[0], linear_[i], end->value);
            if (end->row >= 0)
                terms_.products.push_back({0, end->row, abs(linear_[i]) * end->weight});
        }
    }

    std::optional<Rational> value() const {
        return is_valid_ ? std::optional(linear_[0]) : std::nullopt;
    }

    Case prove(Proof& proof) && {
        const Form objective = Proof::subject_form(program_.objective);
        if (has_dropped_terms_) add_dropped_terms(objective, proof);
        RationalMatrix M = program_.objective;
        M(0, 0) -= linear_[0];
        const Face whole(program_.cone);
        return proof.leaf(whole, proof.sum(proof.form(std::move(M), objective), whole, terms_),
                          linear_[0]);
    }

private:
    bool starts_at_zero(int i) const { return program_.lower[i] == 0; }

    // c x_i x_j = c (x_i - a)(x_j - b) + c (b x_i + a x_j - ab), where the bounds a and b make the
    // first term nonnegative.
    void add_term(int i, int j, Rational c, bool centred) {
        const int flip = c.sign() > 0 ? 0 : 1;
        std::vector<std::pair<const VariableEnd*, const VariableEnd*>> corners;
        for (const int side : {0, 1}) {
            const std::optional<VariableEnd>& a = ends_[i][side];
            const std::optional<VariableEnd>& b = ends_[j][side ^ flip];
            if (!a || !b || !(centred || corners.empty())) continue;
            // What an implied bound leaves over stays harmless only beside a factor x >= 0.
            if ((a->is_implied && !(flip == 1 && starts_at_zero(j))) ||
                (b->is_implied && !(flip == 1 && starts_at_zero(i))))
                continue;
            corners.emplace_back(&*a, &*b);
        }
        is_valid_ = !corners.empty() && cost_ < most_quick_entries &&
                    terms_.products.size() < most_quick_products;
        if (corners.size() == 2) c = ldexp(c, -1);
        for (const auto& [a, b] : corners) {
            add_product(linear_[i], c, b->value);
            add_product(linear_[j], c, a->value);
            linear_[0] -= c * a->value * b->value;
            if (a->row < 0 || b->row < 0) continue;
            terms_.products.push_back({a->row, b->row, abs(c) * a->weight * b->weight});
            const std::vector<SparseVector>& rows = program_.cone.inequalities();
            cost_ += (rows[a->row].size() * rows[b->row].size()) / 4;
        }
    }

    // Without equations they are harmless as they stand. With some, they need a fact on an orthant.
    void add_dropped_terms(const Form& objective, Proof& proof) {
        if (program_.cone.equations().empty()) return;
        const int n = program_.dimension();
        RationalMatrix dropped = program_.objective;
        std::vector<SparseVector> images(n);
        std::vector<SparseVector> multipliers(n);
        for (int i = 0; i < n; ++i) {
            if (starts_at_zero(i)) images[i] = {{i, 1}};
            if (const int row = program_.lower_row[i]; starts_at_zero(i) && row >= 0)
                multipliers[i] = {{row, 1}};
            for (int j = 0; j < n; ++j)
                if (dropped(i, j).sign() < 0) dropped(i, j) = 0;
        }
        const Fact fact =
            proof.sum(proof.form(std::move(dropped), objective), Face(Cone::orthant(n)), {});
        terms_.lemmas.push_back({1, {fact, std::move(images), std::move(multipliers)}});
    }

    const Program& program_;
    const VariableEnds& ends_;
    Vector linear_;
    SumTerms terms_;
    std::size_t cost_ = 0;  // The products' cost, in those of two plain bounds.
    bool is_valid_ = true;
    bool has_dropped_terms_ = false;
};

}  // namespace

std::optional<Vector> quick_point(const Program& program) { return GreedyPoint(program).find(); }

std::optional<Case> quick_bound(const Program& program, Proof& proof, const Run& run) {
    const auto entries =
        std::ranges::count_if(program.objective, [](const Rational& x) { return !x.is_zero(); });
    if (std::cmp_greater(entries, most_quick_entries) ||
        !run.has_memory_for(quick_bytes_per_entry * static_cast<double>(entries)))
        return std::nullopt;
    const VariableEnds ends = ends_of(program);
    TermwiseBound at_corner(program, ends, false);
    if (std::cmp_less(entries, most_quick_products))
        if (TermwiseBound centred(program, ends, true); centred.value() > at_corner.value())
            return std::move(centred).prove(proof);
    if (!at_corner.value()) return std::nullopt;
    return std::move(at_corner).prove(proof);
}

}  // namespace copocert::bounding
