#include "separate/support_program.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "numeric/conic.hpp"

namespace copocert {
namespace {

using numeric::Dense;

// I plus a little on each shared entry, scaled as Y is. It is diagonally dominant, and so inside
// the sum of the supports' cones.
Dense interior_point(const ScaledMatrix& Y, const std::vector<int>& rows,
                     const Matrix<char>& shared) {
    const int n = shared.rows();
    int degree = 1;
    for (int i = 0; i < n; ++i)
        degree = std::max<int>(degree, std::count(&shared(i, 0), &shared(i, 0) + n, 1));
    Dense interior(n, n);
    for (int i = 0; i < n; ++i)
        for (int j = 0; j < n; ++j)
            if (shared(i, j) != 0)
                interior(i, j) = Y.length(rows[i]) * Y.length(rows[j]) / (i == j ? 1 : 4 * degree);
    return interior;
}

// Y's block, moved into the doubly nonnegative cone so that noise earns a cut nothing. An entry
// that will be completed is charged to the diagonal, as 2 sqrt(V_ii V_jj) <= V_ii + V_jj.
Dense repaired_block(const ScaledMatrix& Y, const std::vector<int>& rows,
                     const Matrix<char>& shared) {
    const int n = shared.rows();
    Dense C = principal_submatrix(Y.correlation(), rows);
    for (double& entry : C) entry = std::max(entry, 0.0);
    const double shift = Y.noise() > 0 ? psd_defect(C) : 0;
    for (int i = 0; i < n; ++i) {
        C(i, i) += shift;
        for (int j = 0; j < n; ++j) {
            const double lengths = Y.length(rows[i]) * Y.length(rows[j]);
            if (shared(i, j) == 0)
                C(i, i) += std::exchange(C(i, j), 0) + Y.radius(rows[i], rows[j]) / lengths;
        }
        for (int j = 0; j < n; ++j) C(i, j) *= Y.length(rows[i]) * Y.length(rows[j]);
    }
    return C;
}

FaceProgram exact_program(const ScaledMatrix& Y, const SupportProgram& program) {
    const int n = static_cast<int>(program.rows.size());
    FaceProgram exact{
        {}, RationalMatrix(n, n), {}, Vector(program.centred ? n : 0), program.shared()};
    exact.interior = to_exact(interior_point(Y, program.rows, exact.shared));
    for (int i = 0; i < n; ++i) {
        for (int j = 0; j < n; ++j) {
            const Rational entry =
                std::max<Rational>(0, Y.exact_value(program.rows[i], program.rows[j]));
            exact.objective(i, exact.shared(i, j) != 0 ? j : i) += entry;
            if (program.centred) exact.centre[i] += entry;
        }
    }
    const Cone orthant = Cone::orthant(n);
    for (const std::vector<int>& support : program.supports)
        exact.faces.push_back(leaf_skeleton(Face::on_support(orthant, support)));
    return exact;
}

// The unknowns are the nonnegative parts N, support by support, and then V.
class SupportSdp {
public:
    SupportSdp(const ScaledMatrix& Y, const SupportProgram& program)
        : program_(program),
          order_(static_cast<int>(program.rows.size())),
          shared_(program.shared()),
          block_(repaired_block(Y, program.rows, shared_)),
          entry_unknown_(order_, order_) {
        add_nonnegative_parts();
        add_cut(interior_point(Y, program.rows, shared_));
        if (program.centred) add_centre();
        if (!Y.exact().is_exact()) add_radii(Y);
        problem_.blocks.push_back(-linear_rows_);
    }

    // Returns the violation, or 1 if the solver gave up.
    double solve(double tolerance, const Run& run) {
        auto solution = numeric::solve_conic(problem_, run, {.tolerance = tolerance});
        if (solution.status != numeric::ConicStatus::solved &&
            solution.status != numeric::ConicStatus::inaccurate)
            return 1;
        y_ = std::move(solution.y);
        double value = 0;
        for (const auto& [k, weight] : violation_) value += weight * y_[k];
        return value;
    }

    std::optional<FaceProofs> prove(int margin_bits, Proof& proof) const {
        unsigned widest = 0;
        for (const auto& support : program_.supports)
            widest = std::max<unsigned>(widest, support.size());
        const int grid_bits = margin_bits + static_cast<int>(std::bit_width(2 * widest - 1));
        RationalMatrix V(order_, order_);
        for_each_shared([&](int i, int j) {
            const double margin = i == j ? std::ldexp(1, -margin_bits) : 0;
            V(i, j) = V(j, i) = round_to_grid(y_[entry_unknown_(i, j)] + margin, grid_bits);
        });
        complete(V, shared_, grid_bits);

        const Dense rounded = to_guess(V);
        std::vector<Gram> grams;
        for (std::size_t p = 0; p < program_.supports.size(); ++p) {
            std::optional<Gram> gram = psd_part(rounded, p, margin_bits, grid_bits + 2);
            if (!gram) return std::nullopt;
            grams.push_back(std::move(*gram));
        }
        FaceProofs proofs{proof.form(std::move(V)), {}};
        const Cone orthant = Cone::orthant(order_);
        for (std::size_t p = 0; p < grams.size(); ++p) {
            SumTerms terms;
            terms.grams.push_back(std::move(grams[p]));
            const Chart chart(Face::on_support(orthant, program_.supports[p]));
            if (!chart.is_harmless(remainder(proofs.form.matrix(), chart, terms)))
                return std::nullopt;
            proofs.facts.push_back(proof.sum(proofs.form, chart.face(), terms));
        }
        return proofs;
    }

private:
    struct Part {
        int row, col, unknown;
    };

    template <class Visit>
    void for_each_shared(const Visit& visit) const {
        for (int i = 0; i < order_; ++i)
            for (int j = 0; j <= i; ++j)
                if (shared_(i, j) != 0) visit(i, j);
    }

    int add_unknown(double cost) {
        problem_.objective.push_back(cost);
        return static_cast<int>(problem_.objective.size()) - 1;
    }

    // Adds weight * unknown to the current linear row. Unknown -1 stands for the constant -1.
    void add_linear(int unknown, double weight) {
        const int block = static_cast<int>(program_.supports.size());
        problem_.entries.push_back({unknown + 1, block, linear_rows_, linear_rows_, weight});
    }

    // An entry in a single support needs no such part: lowering V there is at least as good.
    void add_nonnegative_parts() {
        Matrix<int> uses(order_, order_);
        for (const auto& support : program_.supports)
            for (const int i : support)
                for (const int j : support) ++uses(i, j);
        for (const auto& support : program_.supports) {
            const int block = static_cast<int>(parts_.size());
            problem_.blocks.push_back(static_cast<int>(support.size()));
            parts_.emplace_back();
            for (int a = 0; a < std::ssize(support); ++a) {
                for (int b = 0; b < a; ++b) {
                    if (uses(support[a], support[b]) == 1) continue;
                    const int k = add_unknown(0);
                    parts_.back().push_back({a, b, k});
                    problem_.entries.push_back({k + 1, block, a, b, -1});
                    add_linear(k, 1);
                    ++linear_rows_;
                }
            }
        }
    }

    // A reward for size keeps V away from 0, so that a matrix well inside the cone shows as such.
    void add_cut(const Dense& interior) {
        for_each_shared([&](int i, int j) {
            const int count = i == j ? 1 : 2;
            const int k = add_unknown(count * (block_(i, j) - interior(i, j)));
            entry_unknown_(i, j) = k;
            violation_.emplace_back(k, count * block_(i, j));
            add_linear(k, -count * interior(i, j));
        });
        add_linear(-1, -1);
        ++linear_rows_;
        for (int p = 0; p < std::ssize(program_.supports); ++p) {
            const std::vector<int>& support = program_.supports[p];
            for (int a = 0; a < std::ssize(support); ++a)
                for (int b = 0; b <= a; ++b)
                    problem_.entries.push_back(
                        {entry_unknown_(support[a], support[b]) + 1, p, a, b, 1});
        }
    }

    void add_centre() {
        const numeric::Reals x = numeric::multiply(block_, numeric::Reals(order_, 1.0 / order_));
        for_each_shared([&](int i, int j) {
            add_linear(entry_unknown_(i, j), (i == j ? 1 : 2) * x[i] * x[j]);
        });
        ++linear_rows_;
    }

    // An entry known to within r costs r |V_ij|. The small extra keeps that unknown bounded.
    void add_radii(const ScaledMatrix& Y) {
        for_each_shared([&](int i, int j) {
            const double cost = (i == j ? 1 : 2) * Y.radius(program_.rows[i], program_.rows[j]);
            if (cost < 1e-12) return;
            const int k = add_unknown(cost);
            violation_.emplace_back(k, cost);
            for (const int sign : {1, -1}) {
                add_linear(k, 1);
                add_linear(entry_unknown_(i, j), sign);
                ++linear_rows_;
            }
        });
    }

    // Factors V - N on one support, and leaves half of the margin for the errors of rounding.
    std::optional<Gram> psd_part(const Dense& V, std::size_t p, int margin_bits, int bits) const {
        Dense P = principal_submatrix(V, program_.supports[p]);
        for (const auto& [a, b, k] : parts_[p]) P(a, b) = P(b, a) -= std::max(y_[k], 0.0);
        for (int a = 0; a < P.rows(); ++a) P(a, a) -= std::ldexp(0.5, -margin_bits);
        const std::optional<Dense> L = numeric::cholesky(P);
        if (!L) return std::nullopt;
        Gram gram{ldexp(Rational(1), -2 * bits), {P.rows(), P.rows()}};
        for (int a = 0; a < P.rows(); ++a) {
            for (int b = 0; b <= a; ++b) {
                const double entry = std::ldexp((*L)(a, b), bits);
                if (!(std::abs(entry) < 1e17)) return std::nullopt;
                gram.rows(b, a) = std::llround(entry);
            }
        }
        return gram;
    }

    const SupportProgram& program_;
    int order_;
    Matrix<char> shared_;
    Dense block_;
    Matrix<int> entry_unknown_;
    std::vector<std::vector<Part>> parts_;
    std::vector<std::pair<int, double>> violation_;
    int linear_rows_ = 0;
    numeric::ConicProblem<double> problem_;
    numeric::Reals y_;
};

}  // namespace

Matrix<char> SupportProgram::shared() const {
    const int n = static_cast<int>(rows.size());
    Matrix<char> shared(n, n);
    for (const std::vector<int>& support : supports)
        for (const int i : support)
            for (const int j : support) shared(i, j) = 1;
    return shared;
}

OrthantCut SupportProgram::cut(const Fact& fact, const ScaledMatrix& Y) const {
    Vector weights;
    for (const int row : rows) weights.push_back(ldexp(Rational(1), -Y.exponent(row)));
    return {fact, rows, std::move(weights)};
}

Attempt<FaceProofs> solve_on_supports(const ScaledMatrix& Y, const SupportProgram& program,
                                      const Accuracy& accuracy, Proof& proof, const Run& run) {
    if (accuracy.bits > 0) return solve_on_faces(exact_program(Y, program), accuracy, proof, run);

    constexpr double rough = 1e-4;
    constexpr double fine = 1e-10;
    SupportSdp sdp(Y, program);
    const bool in_loop = accuracy.min_depth > 0;
    double value = sdp.solve(in_loop ? fine : rough, run);
    if (!in_loop && value > -100 * rough && value < 10 * rough) value = sdp.solve(fine, run);
    if (!(value < -accuracy.min_depth / 4)) return {.too_close = value < 1e-7};

    auto found = with_least_margin(std::ilogb(value), static_cast<int>(program.rows.size()),
                                   accuracy, [&](int bits) { return sdp.prove(bits, proof); });
    return {found, !found};
}

}  // namespace copocert
