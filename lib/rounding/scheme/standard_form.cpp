#include "rounding/scheme/standard_form.hpp"

#include <algorithm>
#include <climits>
#include <cmath>

#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "numeric/conic/conic.hpp"
#include "rounding/scheme/sparse_elimination.hpp"

namespace copocert::rounding {
namespace {

using Variable = StandardForm::Variable;
using ExactConic = numeric::ConicProblem<Rational>;
using SchemeStatus = SchemeSolution::Status;

Rational constant_term(const SparseVector& expression) {
    return !expression.empty() && expression[0].first < 0 ? expression[0].second : Rational();
}

/// The power of two that brings the largest coefficient near 1, unless there is no variable.
std::optional<int> balancing_exponent(const SparseVector& equation) {
    int largest = INT_MIN;
    for (const auto& [variable, value] : equation)
        if (variable >= 0) largest = std::max(largest, binary_magnitude(value));
    return largest == INT_MIN ? std::nullopt : std::optional(-largest);
}

numeric::ConicSolution<Rational> call_solver(const ExactConic& problem,
                                             const SchemeSettings& settings, const Run& run) {
    if (settings.accuracy_bits > 0)
        return numeric::solve_conic_precisely(problem, settings.accuracy_bits, run);
    // Without an interior, a second solver is no more accurate, and on a large problem far slower.
    using Solver = numeric::ConicSettings::Solver;
    const Solver solver =
        problem.objective.size() > 60 ? Solver::interior_point : Solver::automatic;
    const auto solution =
        numeric::solve_conic(numeric::in_doubles(problem), run,
                             {.solver = solver, .tolerance = settings.tolerance, .centred = true});
    numeric::ConicSolution<Rational> answer{solution.status};
    for (const double y : solution.y) answer.y.push_back(Rational::from_double(y));
    for (const numeric::Dense& X : solution.X) answer.X.push_back(to_exact(X));
    return answer;
}

SchemeStatus scheme_status(numeric::ConicStatus status, bool variables_are_y) {
    using enum numeric::ConicStatus;
    if (status == solved || status == inaccurate) return SchemeStatus::solved;
    if (status == failed) return SchemeStatus::failed;
    return (status == infeasible) == variables_are_y ? SchemeStatus::infeasible
                                                     : SchemeStatus::unbounded;
}

/// The problem after elimination. Both ways to solve it give the multipliers y for which
/// cost - sum y_e * equation_e is nonnegative.
class ReducedProblem {
public:
    ReducedProblem(const std::vector<Variable>& variables, const SparseElimination& elimination)
        : variables_(variables),
          equations_(elimination.equations()),
          cost_(elimination.cost()),
          uses_(variables.size()) {
        for (int e = 0; e < std::ssize(equations_); ++e) {
            for (const auto& [variable, value] : equations_[e])
                if (variable >= 0) ++uses_[variable];
            if (const auto exponent = balancing_exponent(equations_[e])) {
                kept_.emplace_back(e, *exponent);
            } else if (!equations_[e].empty()) {
                contradictory_ = true;
            }
        }
    }

    StandardForm::Solution solve(const std::vector<int>& blocks, const SchemeSettings& settings,
                                 const Run& run) const {
        StandardForm::Solution solution{SchemeStatus::infeasible, Vector(variables_.size()),
                                        std::vector<double>(equations_.size())};
        if (contradictory_) return solution;
        if (kept_.empty() && blocks.empty()) {
            solution.status = SchemeStatus::solved;
        } else if (const auto slacks = blocks.empty() ? private_slacks() : std::nullopt) {
            solve_as_inequalities(*slacks, settings, run, solution);
        } else {
            solve_as_equations(blocks, settings, run, solution);
        }
        if (solution.status == SchemeStatus::solved && has_unchecked_gain())
            solution.status = SchemeStatus::unbounded;
        return solution;
    }

private:
    /// True if a variable that is in no equation can lower the cost.
    bool has_unchecked_gain() const {
        return std::ranges::any_of(cost_, [&](const auto& term) {
            if (term.first < 0 || uses_[term.first] > 0) return false;
            const auto kind = variables_[term.first].kind;
            return kind == Variable::Kind::free ||
                   (kind == Variable::Kind::nonnegative && term.second.sign() < 0);
        });
    }

    /// The variables are the entries of the solver's X.
    void solve_as_equations(const std::vector<int>& blocks, const SchemeSettings& settings,
                            const Run& run, StandardForm::Solution& solution) const {
        std::vector<Variable> places = variables_;
        int scalars = 0;
        for (std::size_t v = 0; v < places.size(); ++v) {
            if (places[v].kind == Variable::Kind::entry) continue;
            places[v].block = uses_[v] > 0 ? static_cast<int>(blocks.size()) : -1;
            if (uses_[v] > 0) places[v].row = places[v].col = scalars++;
        }
        ExactConic problem{.blocks = blocks};
        if (scalars > 0) problem.blocks.push_back(-scalars);
        const auto add_matrix = [&](int k, const SparseVector& expression, int sign, int exponent) {
            for (const auto& [v, value] : expression) {
                if (v < 0 || places[v].block < 0) continue;
                const auto [kind, block, row, col] = places[v];
                problem.entries.push_back(
                    {k, block, row, col, ldexp(sign * value, exponent - (row != col ? 1 : 0))});
            }
        };
        add_matrix(0, cost_, -1, 0);
        for (const auto& [e, exponent] : kept_) {
            problem.objective.push_back(-ldexp(constant_term(equations_[e]), exponent));
            add_matrix(static_cast<int>(problem.objective.size()), equations_[e], 1, exponent);
        }

        const double start = run.seconds_used();
        auto answer = call_solver(problem, settings, run);
        solution.status = scheme_status(answer.status, false);
        solution.solver_seconds = run.seconds_used() - start;
        for (std::size_t v = 0; v < places.size(); ++v)
            if (const auto [kind, block, row, col] = places[v]; block >= 0)
                solution.values[v] =
                    std::move(answer.X[block](row, kind == Variable::Kind::entry ? col : 0));
        for (std::size_t k = 0; k < kept_.size(); ++k)
            solution.multipliers[kept_[k].first] = -ldexp(answer.y[k], kept_[k].second).to_double();
    }

    /// For each equation a term that is in no other one and not in the cost, if there are such
    /// terms and the other variables are fewer than the equations.
    std::optional<SparseVector> private_slacks() const {
        std::vector<int> uses = uses_;
        const auto used = std::ranges::count_if(uses, [](int count) { return count > 0; });
        if (used >= 2 * std::ssize(kept_) || used == std::ssize(kept_)) return std::nullopt;
        for (const auto& [v, value] : cost_)
            if (v >= 0) ++uses[v];
        SparseVector slacks;
        for (const auto& [e, exponent] : kept_) {
            const auto slack = std::ranges::find_if(equations_[e], [&](const auto& term) {
                return term.first >= 0 && uses[term.first] == 1;
            });
            if (slack == equations_[e].end()) return std::nullopt;
            slacks.push_back(*slack);
        }
        return slacks;
    }

    /// A linear program with many more rows than unknowns: these are the solver's y.
    void solve_as_inequalities(const SparseVector& slacks, const SchemeSettings& settings,
                               const Run& run, StandardForm::Solution& solution) const {
        const int rows = static_cast<int>(kept_.size());
        std::vector<int> matrix_of(uses_.size());
        for (const auto& [v, value] : slacks) matrix_of[v] = -1;
        ExactConic problem;
        int count = 0;
        for (std::size_t v = 0; v < uses_.size(); ++v) {
            if (uses_[v] == 0 || matrix_of[v] < 0) continue;
            problem.entries.push_back({count + 1, 0, rows + count, rows + count, 1});
            matrix_of[v] = ++count;
        }
        problem.blocks = {-(rows + count)};
        problem.objective.resize(count);
        for (const auto& [v, value] : cost_)
            if (v >= 0 && matrix_of[v] > 0) problem.objective[matrix_of[v] - 1] = value;
        Vector factors;
        for (int k = 0; k < rows; ++k) {
            factors.push_back(ldexp(Rational(-slacks[k].second.sign()), kept_[k].second));
            for (const auto& [v, value] : equations_[kept_[k].first]) {
                if (v < 0) problem.entries.push_back({0, 0, k, k, -factors[k] * value});
                if (v >= 0 && matrix_of[v] > 0)
                    problem.entries.push_back({matrix_of[v], 0, k, k, factors[k] * value});
            }
        }

        const double start = run.seconds_used();
        const auto answer = call_solver(problem, settings, run);
        solution.status = scheme_status(answer.status, true);
        solution.solver_seconds = run.seconds_used() - start;
        for (std::size_t v = 0; v < uses_.size(); ++v)
            if (matrix_of[v] > 0) solution.values[v] = answer.y[matrix_of[v] - 1];
        for (int k = 0; k < rows; ++k) {
            Rational rest;
            for (const auto& [v, value] : equations_[kept_[k].first])
                add_product(rest, value, v < 0 ? 1 : solution.values[v]);
            solution.values[slacks[k].first] = -rest / slacks[k].second;
            solution.multipliers[kept_[k].first] = (answer.X[0](k, 0) * factors[k]).to_double();
        }
    }

    const std::vector<Variable>& variables_;
    const std::vector<SparseVector>& equations_;
    const SparseVector& cost_;
    std::vector<int> uses_;
    std::vector<std::pair<int, int>> kept_;  // Equation and the exponent that balances it.
    bool contradictory_ = false;
};

}  // namespace

int StandardForm::add_variable(Variable variable) {
    variables_.push_back(variable);
    return variable_count() - 1;
}

int StandardForm::add_block(int order) {
    const int first = variable_count();
    if (order == 1) return add_nonnegative();
    for (int row = 0; row < order; ++row)
        for (int col = 0; col <= row; ++col)
            add_variable({Variable::Kind::entry, static_cast<int>(blocks_.size()), row, col});
    if (order > 0) blocks_.push_back(order);
    return first;
}

void StandardForm::add_equation(SparseVector expression) {
    equations_.push_back(normalised(std::move(expression)));
}

int StandardForm::define(SparseVector expression) {
    const int variable = add_free();
    definitions_.emplace_back(variable, equation_count());
    expression.emplace_back(variable, -1);
    add_equation(std::move(expression));
    return variable;
}

StandardForm::Solution StandardForm::solve(const SchemeSettings& settings, const Run& run) const {
    std::vector<bool> is_free;
    for (const Variable& variable : variables_)
        is_free.push_back(variable.kind == Variable::Kind::free);
    SparseElimination elimination(equations_, normalised(cost_), std::move(is_free));
    for (const auto& [variable, equation] : definitions_) elimination.eliminate(variable, equation);
    elimination.eliminate_rest(run);
    if (run.stopped())
        return {.values = Vector(variables_.size()),
                .multipliers = std::vector<double>(equations_.size())};

    Solution solution = ReducedProblem(variables_, elimination).solve(blocks_, settings, run);
    elimination.complete_values(solution.values);
    elimination.complete_multipliers(solution.multipliers,
                                     solution.status == SchemeStatus::infeasible ? 0 : 1);
    for (const auto& [variable, value] : cost_)
        solution.cost += value.to_double() * solution.values[variable].to_double();
    return solution;
}

}  // namespace copocert::rounding
