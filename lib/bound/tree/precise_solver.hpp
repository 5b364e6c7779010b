#pragma once
#include <vector>

#include "bound/tree/dnn_solver.hpp"
#include "numeric/products/central_path.hpp"

namespace copocert::bounding {

/// A node's relaxation by the interior-point method, for when the splitting method cannot tell
/// whether the bound reaches its goal. That is usual near an optimal vertex of a polytope, where
/// thousands of products vanish at once. It takes all products, and the other solver's main cuts.
class PreciseSolver {
public:
    /// All variables must be bounded, and no binary or pair be open. A box has no need of it.
    static bool applies(const NodeScaling& scaling);
    /// The work of one step.
    static Work step_work(const NodeScaling& scaling);

    /// Starts where `rough` stands, and refers to it.
    PreciseSolver(const NodeScaling& scaling, const DnnSolver& rough);

    /// False if the limits, or doubles, allow no further step.
    bool advance(const Run& run);
    /// What the multipliers prove.
    double bound() const { return bound_.value; }
    /// A guess of how far above the bound the relaxation's value may lie.
    double error() const;
    DualGuess dual() const;
    /// G such that G'G is the moment matrix on the axes.
    numeric::Dense factor() const;

private:
    numeric::CentralPath start();
    numeric::Dense rows_on_span();
    numeric::Dense cuts_on_span();

    const NodeScaling& scaling_;
    const DnnSolver& rough_;
    std::vector<int> bound_ids_;  // By row, increasing.
    std::vector<MomentConstraint> cuts_;
    numeric::CentralPath path_;
    DualGuess bound_;
    int steps_ = 0;
};

}  // namespace copocert::bounding
