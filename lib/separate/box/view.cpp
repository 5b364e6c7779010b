#include "separate/box/view.hpp"

#include <optional>

#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "runtime/invariant.hpp"
#include "separate/row_image.hpp"

namespace copocert::separation {
namespace {

// A solver leaves about this much variance in a constant.
constexpr double constant_variance = 1e-9;

// The row `row` is slope * (x_i - level * x_0).
struct BoundRow {
    int row;
    Rational slope;
    Rational level;
};

struct CoordinateBounds {
    std::optional<BoundRow> lower;
    std::optional<BoundRow> upper;
};

// The tightest bounds on each coordinate. Also counts the rows that say something else.
std::vector<CoordinateBounds> read_bounds(const Cone& cone, int& other_rows) {
    std::vector<CoordinateBounds> bounds(cone.dimension());
    for (int r = 0; r < std::ssize(cone.inequalities()); ++r) {
        const SparseVector& row = cone.inequalities()[r];
        if (row.empty()) continue;
        const auto& [i, slope] = row.back();
        if (i == 0 || row.size() > (row.front().first == 0 ? 2U : 1U)) {
            if (i != 0 || slope.sign() < 0) ++other_rows;
            continue;
        }
        const Rational level = row.size() == 2 ? -row.front().second / slope : 0;
        std::optional<BoundRow>& side = slope.sign() > 0 ? bounds[i].lower : bounds[i].upper;
        if (!side || (level - side->level).sign() == slope.sign()) side = {r, slope, level};
    }
    return bounds;
}

}  // namespace

BoxView::BoxView(const IntervalMatrix& X, const Cone& cone, const Rational& tolerance) : X_(X) {
    const Rational weight = midpoint(X, 0, 0);
    if (weight.sign() <= 0 || cone.kind() == Cone::Kind::orthant) return;
    int other_rows = 0;
    const std::vector<CoordinateBounds> bounds = read_bounds(cone, other_rows);
    for (int i = 1; i < cone.dimension(); ++i) {
        const auto& [lower, upper] = bounds[i];
        if (!lower || !upper || upper->level <= lower->level) continue;
        const Rational scale = 1 / (upper->level - lower->level);
        variables_.push_back(
            {normalised({{0, -lower->level * scale}, {i, scale}}),
             {{lower->row, scale / lower->slope}},
             {{upper->row, -scale / upper->slope}},
             std::max(constant_variance, (tolerance * scale * scale / weight).to_double())});
    }
    is_whole_cone_ = other_rows == 0 && cone.equations().empty() && size() + 1 == cone.dimension();
    magnitude_ = binary_magnitude(weight);

    const std::vector<int> all = all_indices(size());
    const RationalMatrix exact = exact_moments(all);
    const double unit = exact(0, 0).to_double();
    moments_ = numeric::Dense(size() + 1, size() + 1);
    for (int i = 0; i <= size(); ++i)
        for (int j = 0; j <= i; ++j)
            moments_(i, j) = moments_(j, i) = bounded_double(exact(i, j), 0) / unit;
}

std::vector<SparseVector> BoxView::images(const std::vector<int>& variables) const {
    std::vector<SparseVector> forms = selection({0});
    for (const int i : variables) forms.push_back(variables_[i].form);
    return forms;
}

RationalMatrix BoxView::exact_moments(const std::vector<int>& variables) const {
    const IntervalMatrix bounds = congruence(X_, images(variables));
    RationalMatrix moments(bounds.lower().rows(), bounds.lower().rows());
    for (int i = 0; i < moments.rows(); ++i)
        for (int j = 0; j <= i; ++j)
            moments(i, j) = moments(j, i) = ldexp(midpoint(bounds, i, j), -magnitude_);
    return moments;
}

Embedding BoxView::embed(const Fact& fact, const std::vector<int>& variables,
                         bool reflect_first) const {
    COPOCERT_ASSERT(fact.form.matrix().rows() == std::ssize(variables) + 1);
    Embedding embedding{fact, images(variables)};
    for (const auto side : {&BoxVariable::lower_multiplier, &BoxVariable::upper_multiplier})
        for (const int i : variables) embedding.multipliers.push_back(variables_[i].*side);
    if (reflect_first) {
        embedding.images[1] = add_scaled(embedding.images[0], -1, embedding.images[1]);
        std::swap(embedding.multipliers[0], embedding.multipliers[variables.size()]);
    }
    const Rational factor = integer_factor(embedding.images);
    for (auto* forms : {&embedding.images, &embedding.multipliers})
        for (SparseVector& form : *forms) form = scaled(std::move(form), factor);
    return embedding;
}

}  // namespace copocert::separation
