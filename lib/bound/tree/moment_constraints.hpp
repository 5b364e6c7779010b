#pragma once
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "bound/tree/node_scaling.hpp"
#include "numeric/splitting/polyhedral.hpp"
#include "proof/proof.hpp"

namespace copocert::bounding {

/// Names one bound of a variable or of a row's slack, as 2 * quantity + side, so that a constraint
/// can pass from a face to its children. It stands for the distance from that bound, as a share of
/// the range. Id 0 is the constant 1, id 1 the constant 0, and id ^ 1 is the opposite bound.
int bound_id_of(const NodeScaling& scaling, int axis, int side);

/// Such a bound as constant * u_0 + slope * u_axis.
struct AffineFactor {
    int axis;
    double constant;
    double slope;
};
AffineFactor affine_factor(int bound_id, const NodeScaling& scaling);

/// No cut has more rows than this.
constexpr int largest_cut_order = 13;

/// A form that is proved copositive on a small box or orthant, to be applied to bounds.
struct CutLemma {
    Fact fact;
    bool on_box = true;  ///< Then coordinate 0 takes id 0, and the others need both sides.
    numeric::Dense matrix{};
};

/// A quadratic constraint on z that is part of a relaxation.
struct MomentConstraint {
    enum class Kind {
        product,  ///< Two bounds have a product >= 0.
        binary,   ///< The two bounds of a binary variable have the product 0.
        pair,     ///< The variables of two bounds have the product 0.
        lemma,
    };
    Kind kind = Kind::product;
    std::vector<int> bound_ids{};
    std::shared_ptr<const CutLemma> lemma{};
    double multiplier = 0;

    bool is_equation() const { return kind == Kind::binary || kind == Kind::pair; }
    std::uint64_t hash() const;
};

/// The equations of binaries and pairs, and the product of each other variable's two bounds.
std::vector<MomentConstraint> initial_constraints(const NodeScaling& scaling);
/// What becomes of a constraint from a larger face.
std::optional<MomentConstraint> inherited(MomentConstraint constraint, const NodeScaling& scaling);
/// The constraint on the moments U of the scaling's axes.
numeric::LinearCondition linearised(const MomentConstraint& constraint, const NodeScaling& scaling);
bool has_bounded_axes(const MomentConstraint& constraint, const NodeScaling& scaling);

/// A form M that equals the objective on feasible points, and terms that are >= 0 on the face.
struct Lagrangian {
    RationalMatrix form;
    SumTerms terms{};

    /// The form minus the terms, in the coordinates z.
    RationalMatrix rest(const Face& face) const;
};
/// Takes weight * constraint out of the Lagrangian, exactly.
void subtract(Lagrangian& lagrangian, const Rational& weight, const MomentConstraint& constraint,
              const NodeScaling& scaling);

/// The leaf for a Lagrangian whose form has had the bound taken off, and leaves a harmless rest.
Case leaf_case(const Program& program, const Face& face, Lagrangian lagrangian,
               const Rational& bound, Proof& proof);

}  // namespace copocert::bounding
