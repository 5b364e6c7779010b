#include "copositive/faces/orthant_moves.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>

#include "copositive/budgets.hpp"
#include "copositive/faces/direction.hpp"
#include "copositive/faces/face_search.hpp"
#include "copositive/faces/relaxation.hpp"
#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "numeric/simplex_search.hpp"
#include "rounding/psd.hpp"

namespace copocert::copositivity {
namespace {

using numeric::Dense;
using numeric::Reals;

/// No entry of a PSD part passes 1, so cutting the others off there loses nothing.
Dense relaxation_costs(const Dense& A, const std::vector<int>& support) {
    Dense C = principal_submatrix(A, support);
    for (double& entry : C) entry = std::min(entry, 1.0);
    return C;
}

class OrthantMoves {
public:
    OrthantMoves(const Form& M, const UnitDiagonal& image, const std::vector<SparseVector>& zeros,
                 Proof& proof, const ResumableRun& run)
        : M_(M),
          image_(image),
          A_(image.guess()),
          has_long_entries_(std::ranges::any_of(
              M.matrix(),
              [](const Rational& entry) { return bit_length(entry) > budgets::long_entry_bits; })),
          zeros_(zeros),
          proof_(proof),
          run_(run),
          budget_(A_.rows()) {
        if (zeros.size() == 1 && std::ssize(zeros[0]) >= budgets::least_relaxed_order)
            only_zero_ = zeros[0];
    }

    Move choose(const FaceNode& node) {
        const std::vector<int> support = node.face.loose_rows();
        budget_.count_node(static_cast<int>(support.size()));
        run_.spend(Work::microseconds(15 + 0.1 * std::pow(support.size(), 2)));
        std::vector<int> covered;
        std::vector<int> open;
        for (const int i : support) (node.covered[i] ? covered : open).push_back(i);
        if (auto move = by_signs(node, support)) return std::move(*move);
        if (auto move = by_only_zero(support)) return std::move(*move);
        if (auto move = by_stationary_point(covered, support)) return std::move(*move);

        Reals weights = node.relaxed ? node.relaxed->weights : row_energies(support);
        DirectionGuess guess = guess_direction(A_, covered, open, weights);
        const bool branches = guess.indices.size() > covered.size() + 1;
        const bool semidefinite =
            guess.indices.empty() || (!guess.clear && looks_semidefinite(A_, support));
        std::shared_ptr<const Relaxed> relaxed;
        if (!guess.indices.empty() && (branches || semidefinite) &&
            std::ssize(support) >= budgets::least_relaxed_order &&
            node.relaxed_before.value_or(budget_.allows_attempt())) {
            if (auto move = by_relaxation(node, support, semidefinite, relaxed))
                return std::move(*move);
            if (run_.stopped()) return {};
            weights = relaxed->weights;
            guess = guess_direction(A_, covered, open, weights);
        }

        const bool closes = guess.indices.empty() || (semidefinite && !is_better_divided(support));
        auto d = closes ? std::nullopt : direction(guess, support);
        if (!d) {
            const rounding::PsdDecision test = rounding::decide_psd(
                principal_submatrix(M_.matrix(), support), support, proof_, run_);
            if (test.terms) return Move::closed_by(proof_.sum(M_, node.face, *test.terms));
            if (!test.negative_direction) return {};
            d = scattered(support, *test.negative_direction);
        }
        Move move = along(std::move(*d), support);
        std::ranges::stable_sort(move.facets, std::greater{}, [&](int i) { return weights[i]; });
        move.relaxed = std::move(relaxed);
        return move;
    }

private:
    /// A nonnegative row can be left out.
    std::optional<Move> by_signs(const FaceNode& node, const std::vector<int>& support) const {
        int count = 0;
        int chosen = -1;
        for (const int i : support) {
            if (std::ranges::any_of(support, [&](int j) { return A_(i, j) < 0; })) continue;
            ++count;
            if (chosen < 0 || node.covered[i]) chosen = i;
        }
        if (count == std::ssize(support)) return Move::closed_by(proof_.sum(M_, node.face, {}));
        if (count == 0) return std::nullopt;
        return step({{chosen, 1}});
    }

    /// No relaxation has a margin on a face with a zero. Short directions soon find a zero with
    /// few coordinates, but reach a long one only after many faces. Steps along several long zeros
    /// would multiply the faces instead.
    std::optional<Move> by_only_zero(const std::vector<int>& support) const {
        if (only_zero_.empty() || !lies_on(only_zero_, support)) return std::nullopt;
        return step(only_zero_);
    }

    static bool lies_on(const SparseVector& z, const std::vector<int>& indices) {
        return std::ranges::all_of(z, [&](const auto& entry) {
            return std::ranges::find(indices, entry.first) != indices.end();
        });
    }

    /// Many faces meet the same zero, and with long entries it takes long to solve for.
    std::optional<SparseVector> known_zero_on(const std::vector<int>& indices) const {
        if (!has_long_entries_) return std::nullopt;
        const std::scoped_lock lock(mutex_);
        for (const SparseVector& z : zeros_)
            if (lies_on(z, indices)) return z;
        return std::nullopt;
    }

    std::optional<SparseVector> direction(const DirectionGuess& guess,
                                          const std::vector<int>& support) {
        if (guess.clear || !has_long_entries_) return exact_direction(image_, guess, support);
        if (auto z = known_zero_on(guess.indices)) return z;
        auto d = exact_direction(image_, guess, support);
        if (d && is_nonnegative(*d) && form_value(M_.matrix(), *d).is_zero() &&
            !witness_beside_zero(M_.matrix(), *d, all_indices(A_.rows()))) {
            const std::scoped_lock lock(mutex_);
            zeros_.push_back(*d);
        }
        return d;
    }

    /// The facets of a singular face are definite, and doubles prove them, where an exact
    /// elimination would make long numbers many times longer.
    bool is_better_divided(const std::vector<int>& support) const {
        if (!has_long_entries_) return false;
        const Reals values = numeric::eigendecompose(principal_submatrix(A_, support)).values;
        return std::ranges::lower_bound(values, budgets::negligible) - values.begin() <=
               budgets::most_divided_kernel;
    }

    /// Dickinson's (2019) criterion: u with Mu > 0 on the covered indices closes the face
    /// if Mu >= 0 on all.
    std::optional<Move> by_stationary_point(const std::vector<int>& covered,
                                            const std::vector<int>& support) const {
        if (covered.size() < 2) return std::nullopt;
        if (auto z = known_zero_on(covered)) return step(std::move(*z));
        const auto u = numeric::solve(principal_submatrix(A_, covered), Reals(covered.size(), 1));
        if (!u) return std::nullopt;
        const double extreme = std::ranges::max(*u, {}, [](double x) { return std::abs(x); });
        // Next to a zero, rounding errors decide the sign of u.
        const double scale = std::abs(extreme) > 1e10 ? extreme : std::abs(extreme);
        for (const int j : support) {
            double slope = 0;
            for (std::size_t k = 0; k < covered.size(); ++k) slope += A_(j, covered[k]) * (*u)[k];
            if (slope / scale < -1e-9) return std::nullopt;
        }
        const auto is_step = [&](const SparseVector& d) {
            return std::ranges::any_of(d, [](const auto& x) { return x.second.sign() > 0; }) &&
                   std::ranges::all_of(
                       support, [&](int j) { return row_value(M_.matrix(), j, d).sign() >= 0; });
        };
        for (const int bits : {16, 48})
            if (SparseVector d = image_.rounded(covered, *u, bits); is_step(d))
                return step(std::move(d));
        Vector right;
        for (const int i : covered)
            right.push_back(ldexp(Rational(1), image_.scaling().exponent(i)));
        const auto exact = solve(principal_submatrix(M_.matrix(), covered), right);
        if (!exact) return std::nullopt;
        if (SparseVector d = scattered(covered, primitive(*exact)); is_step(d))
            return step(std::move(d));
        return std::nullopt;
    }

    std::optional<Move> by_relaxation(const FaceNode& node, const std::vector<int>& support,
                                      bool brief, std::shared_ptr<const Relaxed>& relaxed) {
        if (node.kept && node.kept->rows == support) {
            relaxed = node.kept;
            return std::nullopt;
        }
        numeric::PsdPlusNonnegative solver(
            relaxation_costs(A_, support), {},
            node.relaxed ? node.relaxed->start_for(support) : numeric::PsdPlusNonnegative::State{});
        if (budget_.attempt(solver, run_, brief))
            if (auto gram = image_.gram_below(support, solver.psd_part(), solver.lower()))
                return Move::closed_by(proof_.sum(M_, node.face, {.grams = {std::move(*gram)}}));
        relaxed = std::make_shared<Relaxed>(solver, support, A_.rows());
        return witness_near(solver.primal(), support);
    }

    /// Local search from the heaviest rows of a relaxation's solution.
    std::optional<Move> witness_near(const Dense& X, const std::vector<int>& support) const {
        const Dense A = principal_submatrix(A_, support);
        std::vector<int> rows = all_indices(X.rows());
        std::ranges::stable_sort(rows, std::greater{}, [&](int a) { return X(a, a); });
        for (int k = 0; k < X.rows() / 8 && k < 12 && X(rows[k], rows[k]) > 0; ++k) {
            const double* row = X.row(rows[k]);
            const auto point = numeric::local_minimum(A, Reals(row, row + X.cols()));
            if (point.value > -1e-13) continue;
            if (const auto x = image_.rounded_negative(support, point.x))
                return Move{.witness = to_dense(*x, A_.rows())};
        }
        return std::nullopt;
    }

    Reals row_energies(const std::vector<int>& support) const {
        Reals energies(A_.rows());
        for (const int i : support)
            for (const int j : support) energies[i] += std::min(A_(i, j) * A_(i, j), 1.0);
        return energies;
    }

    /// For d != 0 with d'Md <= 0.
    Move along(SparseVector d, const std::vector<int>& support) const {
        if (d.front().second.sign() < 0) d = scaled(std::move(d), -1);
        if (std::ranges::all_of(d, [](const auto& entry) { return entry.second.sign() > 0; })) {
            if (form_value(M_.matrix(), d).sign() < 0) return {.witness = to_dense(d, A_.rows())};
            if (auto x = witness_beside_zero(M_.matrix(), d, support))
                return {.witness = std::move(x)};
            return step(std::move(d));
        }
        Move move;
        for (const auto& entry : d) move.facets.push_back(entry.first);
        move.write = [this, d = std::move(d)](const Face& face, const std::vector<Fact>& premises) {
            return proof_.concave(M_, face, d, premises);
        };
        return move;
    }

    /// For d with Md >= 0 on the face.
    Move step(SparseVector d) const {
        Move move;
        for (const auto& [i, value] : d)
            if (value.sign() > 0) move.facets.push_back(i);
        move.write = [this, d = std::move(d)](const Face& face, const std::vector<Fact>& premises) {
            return proof_.step(M_, face, d, {}, premises);
        };
        return move;
    }

    const Form& M_;
    const UnitDiagonal& image_;
    const Dense& A_;
    bool has_long_entries_;
    SparseVector only_zero_;
    mutable std::mutex mutex_;
    std::vector<SparseVector> zeros_;
    Proof& proof_;
    const ResumableRun& run_;
    RelaxationBudget budget_;
};

}  // namespace

std::optional<Vector> witness_beside_zero(const RationalMatrix& M, const SparseVector& z,
                                          const std::vector<int>& indices) {
    for (const int j : indices) {
        const Rational slope = row_value(M, j, z);
        if (slope.sign() >= 0) continue;
        const Rational t = floor(abs(M(j, j)) / (-2 * slope)) + 1;
        return primitive(to_dense(add_scaled({{j, 1}}, t, z), M.rows()));
    }
    return std::nullopt;
}

std::optional<Vector> evident_witness(const RationalMatrix& M) {
    for (int i = 0; i < M.rows(); ++i) {
        if (M(i, i).sign() < 0) return to_dense({{i, 1}}, M.rows());
        if (!M(i, i).is_zero()) continue;
        if (auto x = witness_beside_zero(M, {{i, 1}}, all_indices(M.rows()))) return x;
    }
    return std::nullopt;
}

CopositiveDecision search_orthant(const Form& M, const UnitDiagonal& image,
                                  const std::vector<SparseVector>& zeros, const Face& orthant,
                                  Proof& proof, const ResumableRun& run) {
    OrthantMoves moves(M, image, zeros, proof, run);
    return search_faces(
        M, orthant, [&](const FaceNode& node) { return moves.choose(node); }, run);
}

std::optional<Fact> prove_by_relaxation(const Form& M, const UnitDiagonal& image,
                                        const Face& orthant, Proof& proof,
                                        const ResumableRun& run) {
    const std::vector<int> support = orthant.loose_rows();
    numeric::PsdPlusNonnegative solver(relaxation_costs(image.guess(), support));
    if (!RelaxationBudget(orthant.dimension()).attempt(solver, run)) return std::nullopt;
    auto gram = image.gram_below(support, solver.psd_part(), solver.lower());
    if (!gram) return std::nullopt;
    return proof.sum(M, orthant, {.grams = {std::move(*gram)}});
}

}  // namespace copocert::copositivity
