#pragma once
#include <optional>

#include "numeric/products/product_conditions.hpp"

namespace copocert::numeric {

/// Minimises <C, W> over PSD matrices with W(0, 0) = 1 that meet product conditions, by a
/// primal-dual interior-point method: the HKM direction, with the correctors of Mehrotra (1992) and
/// Gondzio (1996).
///
/// A step costs as much as a hundred of the splitting method. But some twenty of them reach eight
/// digits however degenerate the optimum is, and their multipliers lie in the middle of the optimal
/// ones, which leaves the most room for rounding.
class CentralPath {
public:
    /// It starts near W and these multipliers, about `first_gap` from the optimum in value.
    CentralPath(Dense objective, ProductConditions conditions, Dense W, Reals multipliers,
                double first_gap);

    /// False, and nothing changes, if doubles allow no further progress.
    bool step();

    const Dense& moments() const { return W_; }
    const Reals& multipliers() const { return multipliers_; }
    double primal_value() const { return dot(objective_, W_); }
    /// The duality gap, were both sides feasible.
    double gap() const { return dot(slacks_, multipliers_) + dot(W_, Z_); }
    /// C minus the conditions times their multipliers.
    Dense lagrangian() const;

private:
    struct Direction {
        Dense W;
        Dense Z;
        Reals slacks;
        Reals multipliers;
        double primal_length = 0;
        double dual_length = 0;
    };

    bool factor_newton_matrix(const Dense& inverse);
    Direction direction(const Dense& inverse, const Dense& matrix_target,
                        const Reals& targets) const;
    double complementarity(const Direction& move) const;

    Dense objective_;
    ProductConditions conditions_;
    Dense W_;
    Dense Z_;
    Reals slacks_;
    Reals multipliers_;
    Dense newton_;  // Its Cholesky factor.
    Reals slack_residual_;
    double matrix_weight_;
};

}  // namespace copocert::numeric
