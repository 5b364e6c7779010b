#pragma once
#include <copocert/problem.hpp>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "formats/source.hpp"

namespace copocert::formats {

/// A bound, or none if it is infinite.
using Bound = std::optional<Rational>;

/// A quadratic program while its file is read, with variables that come to light one by one.
class ProgramDraft {
public:
    struct Variable {
        std::string_view name{};
        Rational cost{};
        Bound lower = Rational(0);
        Bound upper{};
        bool binary = false;
        std::optional<std::string_view> integer_at{};  ///< Where the file makes it an integer.
    };

    explicit ProgramDraft(Source& source) : source_(source) {}

    /// The variable's index. A new name adds one.
    int variable(std::string_view name);
    bool has_variable(std::string_view name) const { return indices_.contains(name); }
    /// Fails unless the name is known.
    int known_variable(std::string_view name) const;
    /// Reads a lower (side -1) or upper (side 1) bound. As in all solvers, 1e20 is infinite.
    Bound bound(std::string_view word, int side, int sign = 1) const;
    /// Adds value * x_i * x_j to the objective.
    void add_product(int i, int j, const Rational& value);
    /// Adds lower <= row . x <= upper.
    void add_constraint(std::string_view place, SparseVector row, const Bound& lower,
                        const Bound& upper);
    /// At most one of these variables is not 0.
    void add_exclusive_set(std::string_view place, const std::vector<int>& members);
    [[noreturn]] void refuse(std::string_view place, std::string_view feature) const;
    QuadraticProgram finish();

    std::vector<Variable> variables;
    Sense sense = Sense::minimize;
    Rational constant;

private:
    void settle_integer(Variable& variable) const;

    Source& source_;
    std::map<std::string_view, int> indices_;
    std::map<std::pair<int, int>, Rational> products_;
    QuadraticProgram program_;
};

}  // namespace copocert::formats
