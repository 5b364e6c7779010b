#pragma once
#include <limits>
#include <unordered_set>
#include <vector>

#include "bound/tree/moment_constraints.hpp"
#include "numeric/splitting/polyhedral.hpp"
#include "runtime/run.hpp"

namespace copocert::bounding {

/// Multipliers that seem to prove a bound, in a scaling's own scale: the objective, minus the
/// constraints, minus shift * (lower side * upper side) for each bounded variable, is >= value.
struct DualGuess {
    double value = -std::numeric_limits<double>::infinity();
    double shift = 0;
    std::vector<MomentConstraint> constraints{};
    bool has_objective = true;  ///< Without it, a positive value says that the face is empty.
};

/// What a face passes on to its children.
struct WarmStart {
    Moments moments;
    std::vector<MomentConstraint> constraints;
    int exponent;  ///< The scaling's.
    double step;
    /// The bound after each round so far, if the face itself is to go on from here.
    std::vector<double> own_rounds{};
};

/// The doubly nonnegative relaxation on one face: U is PSD on the span, all products of two rows
/// are nonnegative, and the equations of binaries and pairs hold (Burer, 2009). Products join
/// once violated. Any multipliers give a bound: the least value of their Lagrangian on the ball
/// around the variables' box.
class DnnSolver {
public:
    DnnSolver(const NodeScaling& scaling, const WarmStart* warm_start)
        : DnnSolver(scaling, warm_start, scaling.objective()) {}
    /// With another objective on the same axes.
    DnnSolver(const NodeScaling& scaling, const WarmStart* warm_start, numeric::Dense objective);

    /// Runs a short batch of iterations, and updates the bound.
    void advance(const Run& run);
    /// Returns how many of the constraints were new.
    int add(std::vector<MomentConstraint> constraints);

    /// The best so far. Any iterate gives a finite one if all variables are bounded.
    const DualGuess& best() const { return best_; }
    /// The current multipliers, whatever they prove.
    DualGuess current() const;
    /// The current multipliers without the objective.
    DualGuess emptiness() const;
    /// A guess of how far above the bound the relaxation's value may lie.
    double error() const { return error_; }
    /// The objective at the current moments, which bounds nothing.
    double estimate() const { return admm_.state().cone_value; }
    int iterations() const { return iterations_; }
    Moments moments() const { return {scaling_.placements(), admm_.factor()}; }
    numeric::Dense moment_matrix() const { return numeric::gram(admm_.factor()); }
    WarmStart warm_start() const;

    /// Orthonormal rows that span the face on the axes; none if it spans them all.
    const numeric::Dense& basis() const { return basis_; }
    /// A form on the axes, written in that basis.
    numeric::Dense restricted(const numeric::Dense& form) const { return admm_.restricted(form); }
    /// What a Lagrangian proves, given in that basis. The constraints are left to the caller.
    DualGuess bound_from(const numeric::Dense& lagrangian) const;
    /// Goes on from another solver's multipliers, and the factor of its moments.
    void adopt(DualGuess dual, const numeric::Dense& factor, double error);

private:
    void drop_idle_constraints();
    void add_violated_products(const Run& run);

    const NodeScaling& scaling_;
    numeric::Dense objective_;
    numeric::Dense basis_;
    numeric::Admm admm_;
    numeric::Dense ball_;  // Minus the sum of lower side * upper side, on the span.
    std::vector<MomentConstraint> constraints_;
    std::vector<int> idle_batches_;
    std::unordered_set<std::uint64_t> present_;
    DualGuess best_;
    double error_ = std::numeric_limits<double>::infinity();
    int iterations_ = 0;
};

/// Whether the limits leave room for one more iteration of this order, and then for its leaf.
bool has_time_to_iterate(int order, const Run& run);
/// The same for a whole first batch, and for its memory.
bool relaxation_fits(int order, const Run& run);

}  // namespace copocert::bounding
