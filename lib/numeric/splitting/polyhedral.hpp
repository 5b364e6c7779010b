#pragma once
#include <utility>
#include <vector>

#include "numeric/splitting/douglas_rachford.hpp"

namespace copocert::numeric {

/// constant + sum of weight * U(row, col), which must be at least 0, or 0 if it is an equation.
struct LinearCondition {
    struct Entry {
        int row;
        int col;  ///< At most `row`. No position occurs twice, and (0, 0) not at all.
        double weight;
    };
    std::vector<Entry> entries{};
    double constant = 0;
    bool is_equation = false;
};

/// Minimises <C, U> over PSD matrices U that live on a subspace, have U(0, 0) = 1 and meet sparse
/// linear conditions, by Douglas-Rachford splitting (ADMM) between the cone and the polyhedron.
///
/// The projection onto the polyhedron is Hildreth's method (1957), resumed from the last
/// multipliers. So there is no linear system to factor, and conditions can come and go between
/// iterations.
class Admm {
public:
    /// The rows of `basis` are orthonormal and span the subspace. Empty means the whole space.
    Admm(const Dense& objective, Dense basis);

    void add(const LinearCondition& condition, double multiplier);
    void retain(const std::vector<bool>& keep);
    /// Starts from U = G'G and from the multipliers given so far.
    void start(const Dense& G, double step);
    /// Unless the factor is needed, it may be left at an earlier iterate's, which is much faster.
    void iterate(bool needs_factor);
    /// Suits the step to the sizes of the primal and the dual matrix.
    void adapt_step();

    /// G such that G'G is the current U. It meets the conditions only in the limit.
    const Dense& factor() const { return splitting_.factor(); }
    double step() const { return step_; }
    double multiplier(int condition) const { return rows_[condition].multiplier / step_; }
    /// C minus the conditions times their multipliers.
    Dense lagrangian() const;
    /// A symmetric matrix in the basis of the subspace.
    Dense restricted(const Dense& M) const { return splitting_.projection().restricted(M); }
    /// <C, U> on the cone's side and on the polyhedron's, and the distance between the two.
    struct SideValues {
        double cone_value;
        double polyhedron_value;
        double distance;
    };
    SideValues state() const;

private:
    struct PackedTerm {
        int position;
        double weight;
    };
    struct ConditionRow {
        int begin;
        int end;
        double constant;
        double inverse_norm;  // Of the squared length.
        double multiplier;    // Times the step.
        double least_multiplier;
    };

    void add_multiples(Reals& triangle, double factor) const;
    void enforce(ConditionRow& row, double* y) const;
    void project_onto_polyhedron(Reals& y);

    DouglasRachford splitting_;
    std::vector<PackedTerm> terms_;
    std::vector<ConditionRow> rows_;
    std::vector<ConditionRow*> active_;  // Room for one projection.
    double step_ = 1;
    double least_dual_norm_ = 0;
    // Packed triangles.
    Reals objective_;
    Reals correction_;   // The rows times their multipliers, or empty if that is out of date.
    Reals last_primal_;  // At the last adaptation of the step.
    Reals last_dual_;
};

}  // namespace copocert::numeric
