#include "bound/tree/moment_constraints.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "bound/tree/budgets.hpp"
#include "exact/linear_algebra.hpp"
#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "rounding/psd.hpp"

namespace copocert::bounding {
namespace {

using Kind = MomentConstraint::Kind;

int axis_of(int bound_id, const NodeScaling& scaling) {
    return scaling.placements()[bound_id / 2].axis;
}

const AxisBound& side_of(int bound_id, const NodeScaling& scaling) {
    // NOLINTNEXTLINE(bugprone-unchecked-optional-access): ids name bounds that exist.
    return *scaling.axis(axis_of(bound_id, scaling)).sides[bound_id % 2];
}

// A variable that is now fixed at one of its bounds turns into the id of a constant.
std::optional<int> inherited_bound_id(int bound_id, const NodeScaling& scaling) {
    const Program& program = scaling.program();
    const int quantity = bound_id / 2;
    const Placement& placement = scaling.placements()[quantity];
    if (placement.axis > 0 || quantity == 0)
        return scaling.axis(placement.axis).sides[bound_id % 2] ? std::optional(bound_id)
                                                                : std::nullopt;
    if (quantity >= program.dimension()) return std::nullopt;
    if (program.upper[quantity] == placement.centre) return bound_id % 2;
    if (program.lower[quantity] == placement.centre) return 1 - bound_id % 2;
    return std::nullopt;
}

// Adds weight * f * g.
void add_factors(numeric::LinearCondition& result, double weight, const AffineFactor& f,
                 const AffineFactor& g) {
    const auto add = [&](int a, int b, double value) {
        if (value == 0) return;
        const numeric::LinearCondition::Entry entry{std::max(a, b), std::min(a, b), weight * value};
        for (numeric::LinearCondition::Entry& old : result.entries)
            if (old.row == entry.row && old.col == entry.col) {
                old.weight += entry.weight;
                return;
            }
        result.entries.push_back(entry);
    };
    result.constant += weight * f.constant * g.constant;
    add(f.axis, 0, f.slope * g.constant);
    add(g.axis, 0, g.slope * f.constant);
    add(f.axis, g.axis, f.slope * g.slope);
}

Embedding lemma_embedding(const MomentConstraint& constraint, const NodeScaling& scaling) {
    Embedding embedding{constraint.lemma->fact, {}};
    const auto add_row = [&](int bound_id) {
        const AxisBound& side = side_of(bound_id, scaling);
        embedding.multipliers.push_back(normalised({{side.row, side.factor}}));
    };
    for (const int bound_id : constraint.bound_ids) {
        const AxisBound& side = side_of(bound_id, scaling);
        embedding.images.push_back(normalised(scaled(scaling.face().row(side.row), side.factor)));
    }
    const std::size_t first = constraint.lemma->on_box ? 1 : 0;
    for (std::size_t side = 0; side <= first; ++side)
        for (std::size_t p = first; p < constraint.bound_ids.size(); ++p)
            add_row(constraint.bound_ids[p] ^ static_cast<int>(side));
    return embedding;
}

}  // namespace

int bound_id_of(const NodeScaling& scaling, int axis, int side) {
    return 2 * scaling.axis(axis).quantity + side;
}

AffineFactor affine_factor(int bound_id, const NodeScaling& scaling) {
    const AxisBound& side = side_of(bound_id, scaling);
    return {axis_of(bound_id, scaling), side.constant, side.slope};
}

std::uint64_t MomentConstraint::hash() const {
    std::uint64_t state = static_cast<std::uint64_t>(kind) + 4 * (lemma ? lemma->fact.id : 0);
    for (const int bound_id : bound_ids) {
        state = (state + 1) * 0x9E3779B97F4A7C15;
        state = (state ^ state >> 29) + bound_id;
    }
    return state;
}

std::vector<MomentConstraint> initial_constraints(const NodeScaling& scaling) {
    std::vector<MomentConstraint> constraints;
    for (int a = 1; a < scaling.variables_end(); ++a)
        if (scaling.axis(a).is_bounded())
            constraints.push_back({scaling.axis(a).binary ? Kind::binary : Kind::product,
                                   {bound_id_of(scaling, a, 0), bound_id_of(scaling, a, 1)}});
    for (const auto& [a, b] : scaling.pairs())
        constraints.push_back(
            {Kind::pair, {bound_id_of(scaling, a, 0), bound_id_of(scaling, b, 0)}});
    return constraints;
}

std::optional<MomentConstraint> inherited(MomentConstraint constraint, const NodeScaling& scaling) {
    for (int& bound_id : constraint.bound_ids) {
        if (constraint.is_equation()) {
            const int axis = axis_of(bound_id, scaling);
            if (axis == 0 || (constraint.kind == Kind::binary && !scaling.axis(axis).binary))
                return std::nullopt;
        } else if (const std::optional<int> now = inherited_bound_id(bound_id, scaling)) {
            bound_id = *now;
        } else {
            return std::nullopt;
        }
    }
    // A cut on a box needs both bounds. A parent's cut has them, but a saved one is not trusted.
    if (constraint.lemma && constraint.lemma->on_box && !has_bounded_axes(constraint, scaling))
        return std::nullopt;
    if (constraint.kind == Kind::product) std::ranges::sort(constraint.bound_ids);
    return constraint;
}

numeric::LinearCondition linearised(const MomentConstraint& constraint,
                                    const NodeScaling& scaling) {
    const auto factor = [&](std::size_t p) -> AffineFactor {
        const int bound_id = constraint.bound_ids[p];
        const int a = axis_of(bound_id, scaling);
        if (constraint.kind == Kind::pair) return {a, -scaling.axis(a).zero, 1};
        return affine_factor(bound_id, scaling);
    };
    numeric::LinearCondition result{.is_equation = constraint.is_equation()};
    result.entries.reserve(3 * constraint.bound_ids.size());
    if (constraint.lemma) {
        const numeric::Dense& V = constraint.lemma->matrix;
        std::array<AffineFactor, largest_cut_order> factors{};
        for (int p = 0; p < V.rows(); ++p) {
            factors.at(p) = factor(p);
            for (int q = 0; q <= p; ++q)
                if (V(p, q) != 0)
                    add_factors(result, (p == q ? 1 : 2) * V(p, q), factors[p], factors[q]);
        }
    } else {
        add_factors(result, 1, factor(0), factor(1));
    }
    std::erase_if(result.entries,
                  [](const auto& entry) { return std::abs(entry.weight) < negligible_weight; });
    return result;
}

bool has_bounded_axes(const MomentConstraint& constraint, const NodeScaling& scaling) {
    return std::ranges::all_of(constraint.bound_ids, [&](int bound_id) {
        return scaling.axis(axis_of(bound_id, scaling)).is_bounded();
    });
}

void subtract(Lagrangian& lagrangian, const Rational& weight, const MomentConstraint& constraint,
              const NodeScaling& scaling) {
    if (weight.is_zero()) return;
    if (constraint.lemma) {
        lagrangian.terms.lemmas.push_back({weight, lemma_embedding(constraint, scaling), true});
        return;
    }
    const int i = constraint.bound_ids[0] / 2;
    const int j = constraint.bound_ids[1] / 2;
    if (constraint.kind == Kind::binary) {
        add_symmetric_product(lagrangian.form, -weight, {{i, 1}}, {{0, 1}, {i, -1}});
    } else if (constraint.kind == Kind::pair) {
        const Rational unit = scaling.placements()[i].radius * scaling.placements()[j].radius;
        add_symmetric_product(lagrangian.form, -weight / unit, {{i, 1}}, {{j, 1}});
    } else {
        const AxisBound& first = side_of(constraint.bound_ids[0], scaling);
        const AxisBound& second = side_of(constraint.bound_ids[1], scaling);
        lagrangian.terms.products.push_back(
            {first.row, second.row, weight * first.factor * second.factor});
    }
}

// Taking the terms off before any equation is eliminated keeps their numbers short.
RationalMatrix Lagrangian::rest(const Face& face) const {
    RationalMatrix S = remainder(form, Chart(rounding::whole_space(form.rows())),
                                 {.squares = terms.squares, .lemmas = terms.lemmas});
    // The products with one row share an outer product. The later row is the denser, as a rule.
    std::map<int, Vector> partners;
    for (const auto& [first, second, weight] : terms.products) {
        Vector& partner = partners.try_emplace(std::max(first, second), form.rows()).first->second;
        for (const auto& [i, value] : face.row(std::min(first, second)))
            add_product(partner[i], weight, value);
    }
    // For dense ones, a product of integer matrices saves the gcd of each sum of fractions.
    const auto is_dense = [&](const SparseVector& v) {
        return 4 * std::ssize(v) > 16 + form.rows();
    };
    std::vector<int> dense;
    for (const auto& [row, partner] : partners) {
        if (is_dense(face.row(row)) && is_dense(to_sparse(partner))) {
            dense.push_back(row);
        } else {
            add_symmetric_product(S, -1, face.row(row), to_sparse(partner));
        }
    }
    if (dense.empty()) return S;
    RationalMatrix rows(static_cast<int>(dense.size()), form.rows());
    RationalMatrix others = rows;
    for (int k = 0; k < rows.rows(); ++k) {
        for (const auto& [i, value] : face.row(dense[k])) rows(k, i) = value;
        std::ranges::move(partners[dense[k]], others.row(k));
    }
    const RationalMatrix sum = multiply(transposed(rows), others);
    add_scaled(S, Rational(-1, 2), sum);
    add_scaled(S, Rational(-1, 2), transposed(sum));
    return S;
}

Case leaf_case(const Program& program, const Face& face, Lagrangian lagrangian,
               const Rational& bound, Proof& proof) {
    // The verifier merges neighbouring products that have the same first row. That saves most if it
    // is the denser of the two, which as a rule is the later one.
    std::vector<RowProduct>& products = lagrangian.terms.products;
    for (RowProduct& product : products)
        if (product.first < product.second) std::swap(product.first, product.second);
    std::ranges::stable_sort(products, {}, &RowProduct::first);
    const Form M = proof.form(std::move(lagrangian.form), Proof::subject_form(program.objective));
    return proof.leaf(face, proof.sum(M, face, lagrangian.terms), bound);
}

}  // namespace copocert::bounding
