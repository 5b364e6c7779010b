#pragma once
#include <array>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "model/face.hpp"
#include "model/program.hpp"
#include "numeric/dense.hpp"

namespace copocert::bounding {

/// A quantity is a variable or a row's slack. Quantity i is z_i, and quantity dimension + i is
/// row i, so that they keep their numbers from a face to its children. Its placement writes it as
/// centre * z_0 + radius * u_axis.
struct Placement {
    Rational centre{};
    Rational radius{};  ///< 0 for a constant.
    int axis = 0;
};

/// A guess G'G of uu', with what it takes to carry it to other axes.
struct Moments {
    std::vector<Placement> placements{};
    numeric::Dense factor{};
};

/// A bound on an axis: factor * (a row of the face) = constant * u_0 + slope * u.
/// If the axis has both, they add up to u_0.
struct AxisBound {
    int row = 0;
    Rational factor{};
    double constant = 0;
    double slope = 0;
};

struct Axis {
    int quantity = 0;
    std::array<std::optional<AxisBound>, 2> sides{};  ///< Lower and upper.
    bool binary = false;
    bool integer = false;
    bool is_idle = false;           ///< Nothing but its own bounds involves the variable.
    bool upper_is_implied = false;  ///< By one constraint and lower bounds.
    double zero = 0;                ///< The u at which a variable vanishes.
    double whole = 0;               ///< A u at which it is a whole number,
    double step = 1;                ///< and the distance to the next.

    double nearest_whole(double u) const { return whole + step * std::round((u - whole) / step); }
    bool is_bounded() const { return sides[0] && sides[1]; }
    /// Where a side is tight; infinite if there is none.
    double end(int side) const;
};

/// A quadratic form in z, as offset + 2^exponent * u'Mu with entries of M up to about 1.
struct LocalForm {
    numeric::Dense matrix{};
    Rational offset{};
    int exponent = 0;

    double to_local(const Rational& value) const;
};

/// A Program on one face, in floating-point coordinates u of size about 1.
///
/// Axis 0 is z_0. Then come the variables that the face leaves open, and last the slacks of the
/// rows that are no bounds. So each row involves u_0 and one more axis.
class NodeScaling {
public:
    /// With `centred`, a variable ranges over [-1/2, 1/2] unless the problem keeps it near its
    /// lower bound. Otherwise it ranges over [0, 1]. The face must not be evidently empty.
    NodeScaling(const Program& program, Chart chart, bool centred);

    const Program& program() const { return program_; }
    const Chart& chart() const { return chart_; }
    const Face& face() const { return chart_.face(); }
    int size() const { return static_cast<int>(axes_.size()); }
    /// The first axis that is a slack.
    int variables_end() const { return variables_end_; }
    const Axis& axis(int a) const { return axes_[a]; }
    const std::vector<Placement>& placements() const { return placements_; }
    /// The complementary pairs of open variables, as axes.
    const std::vector<std::pair<int, int>>& pairs() const { return pairs_; }
    bool is_bounded() const;
    /// True if the axes can move independently.
    bool is_box() const { return size() == chart_.dimension(); }

    LocalForm localised(const RationalMatrix& form) const;
    /// The parts of the localised objective.
    const numeric::Dense& objective() const { return objective_.matrix; }
    int exponent() const { return objective_.exponent; }
    bool is_constant() const;
    double to_local(const Rational& value) const { return objective_.to_local(value); }
    Rational to_global(const Rational& local_value) const;

    /// A linear form in z, written in u_0 and the variables' axes, and divided by 2^magnitude so
    /// that its largest entry is about 1.
    numeric::SparseReals express(const SparseVector& form, int* magnitude = nullptr) const;
    /// Orthonormal rows that span the face on the first `axes` axes. Only the first involves u_0.
    numeric::Dense orthonormal_span(int axes) const;
    /// The factor of the same moments on these axes.
    numeric::Dense adopt(const Moments& moments) const;
    /// The z nearest u on a grid of this many bits.
    Vector point(const numeric::Reals& u, int bits) const;
    /// The u of a point z, with its slacks.
    numeric::Reals on_axes(const Vector& z) const;
    /// The u at which an open quantity has this value, and the way back.
    double on_axis(int quantity, const Rational& value) const;
    Rational value_on(int axis, double u) const;

private:
    SparseVector in_axes(const SparseVector& form) const;
    void add_slack(int row);
    void mark_idle_axes();

    const Program& program_;
    Chart chart_;
    std::vector<Axis> axes_;
    int variables_end_ = 0;
    std::vector<Placement> placements_;
    std::vector<std::pair<int, int>> pairs_;
    LocalForm objective_;
};

}  // namespace copocert::bounding
