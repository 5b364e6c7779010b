#include "separate/facets/support_program.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "numeric/conic/conic.hpp"
#include "rounding/gram.hpp"
#include "runtime/invariant.hpp"
#include "separate/facets/five_facets.hpp"

namespace copocert::separation {
namespace {

using numeric::Dense;

// The normalisation decides where a cut touches the cone. On few rows it is nearly the trace, which
// gives the deepest cut. On more, the supports are where X's factors lie, and a cut that nearly
// vanishes at their centres moves a bound far more: for stable sets it is a rank inequality.
Dense interior_point(const ScaledMatrix& Y, const SupportProgram& program, bool in_loop) {
    const std::vector<int>& rows = program.rows;
    const int n = static_cast<int>(rows.size());
    const bool by_trace = program.centred || n <= 5;
    const auto [low, high] = std::ranges::minmax(rows, {}, [&](int i) { return Y.exponent(i); });
    const bool same_units = !by_trace && Y.exponent(high) - Y.exponent(low) <= 5;
    numeric::Reals centre;
    for (const int i : rows)
        centre.push_back(same_units ? std::ldexp(1, Y.exponent(low) - Y.exponent(i)) : Y.length(i));

    // The nearer the boundary, the tighter the cut; but large SDPs then exceed what doubles
    // resolve.
    const double loop_spread = program.supports.size() <= 24 ? 0x1p-20 : 0x1p-15;
    const double diagonal = by_trace ? 16 : 1 + (in_loop ? loop_spread : 0x1p-10);
    Dense interior(n, n);
    for (const std::vector<int>& support : program.supports)
        for (const int i : support)
            for (const int j : support)
                interior(i, j) += centre[i] * centre[j] * (i == j ? diagonal : 1);
    const double largest = std::ranges::max(interior);
    for (double& entry : interior) entry *= 2 / largest;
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
    exact.interior = to_exact(interior_point(Y, program, false));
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
        exact.faces.push_back(rounding::leaf_skeleton(Face::on_support(orthant, support)));
    return exact;
}

// The unknowns are the nonnegative parts N, support by support, and then V.
class SupportSdp {
public:
    SupportSdp(const ScaledMatrix& Y, const SupportProgram& program, bool in_loop)
        : Y_(Y),
          program_(program),
          order_(static_cast<int>(program.rows.size())),
          shared_(program.shared()),
          entry_unknown_(order_, order_) {
        number_unknowns();
        const Dense block = repaired_block(Y, program.rows, shared_);
        const Dense interior = interior_point(Y, program, in_loop);
        numeric::Reals x;
        for (int i = 0; i < order_; ++i)
            x.push_back(std::accumulate(block.row(i), block.row(i) + order_, 0.0) / order_);
        for_each_shared([&](int i, int j) {
            const int count = i == j ? 1 : 2;
            violation_.push_back(count * block(i, j));
            size_.push_back(count * interior(i, j));
            centre_.push_back(count * x[i] * x[j]);
        });
    }

    // Returns the violation at Y's worst bounds, or 1 if the solver gave up.
    double solve(bool finely, const Run& run) {
        // Charging for the radii doubles the unknowns, so it waits until they are seen to matter.
        // Under a tolerance all entries have one, and no other cut gets round a large charge.
        constexpr double small_charge = 0.1;
        constexpr double hopeless_charge = 16;
        const double depth = -solve_once(false, finely, run);
        const double charge = radius_charge();
        if (depth <= 0 || charge <= small_charge * depth ||
            (Y_.exact().is_exact() && charge > hopeless_charge * depth))
            return charge - depth;
        const double value = solve_once(true, finely, run);
        return value + radius_charge();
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
    struct NonnegativePart {
        int row, col, unknown;
    };

    // Returns the violation at Y's midpoint, or 1 if the solver gave up.
    double solve_once(bool with_radii, bool finely, const Run& run) {
        if (program_.centred && order_ == 5 && !with_radii) {
            // That solver knows its unknowns by their places: six parts on each facet, then V.
            COPOCERT_ASSERT(part_count_ == 30 && violation_.size() == 15);
            if (auto y = solve_five_facets({violation_, size_, centre_}, finely ? 1e-5 : 1e-2))
                return accept(std::move(*y));
            finely = true;
        }
        const numeric::ConicProblem<double> problem = conic_problem(with_radii);
        const auto solve_to = [&](double tolerance) {
            auto solution = numeric::solve_conic(
                problem, run,
                {.solver = numeric::ConicSettings::Solver::interior_point, .tolerance = tolerance});
            const bool usable = solution.status == numeric::ConicStatus::solved ||
                                solution.status == numeric::ConicStatus::inaccurate;
            return usable ? accept(std::move(solution.y)) : 1;
        };
        constexpr double rough = 1e-5;
        if (!finely && !with_radii)
            if (const double value = solve_to(rough); std::abs(value) > 300 * rough) return value;
        return solve_to(1e-10);
    }

    template <class Visit>
    void for_each_shared(const Visit& visit) const {
        for (int i = 0; i < order_; ++i)
            for (int j = 0; j <= i; ++j)
                if (shared_(i, j) != 0) visit(i, j);
    }

    // An entry in a single support needs no nonnegative part: lowering V there is at least as good.
    void number_unknowns() {
        Matrix<int> uses(order_, order_);
        for (const auto& support : program_.supports)
            for (const int i : support)
                for (const int j : support) ++uses(i, j);
        for (const auto& support : program_.supports) {
            parts_.emplace_back().reserve(support.size() * support.size() / 2);
            for (int a = 0; a < std::ssize(support); ++a)
                for (int b = 0; b < a; ++b)
                    if (uses(support[a], support[b]) > 1)
                        parts_.back().push_back({a, b, part_count_++});
        }
        int next = part_count_;
        for_each_shared([&](int i, int j) { entry_unknown_(i, j) = next++; });
    }

    double radius_cost(int i, int j) const {
        return (i == j ? 1 : 2) * Y_.radius(program_.rows[i], program_.rows[j]);
    }

    // What the worst bounds take from the violation of the latest V.
    double radius_charge() const {
        double charge = 0;
        if (y_.empty() || !Y_.has_radii()) return charge;
        for_each_shared([&](int i, int j) {
            charge += radius_cost(i, j) * std::abs(y_[entry_unknown_(i, j)]);
        });
        return charge;
    }

    // The last block is diagonal: the signs of the parts, the size, the centre, and two rows for
    // each |V_ij| that a radius charges for. A reward for size keeps V away from 0, so that a
    // matrix well inside the cone shows as such.
    numeric::ConicProblem<double> conic_problem(bool with_radii) const {
        numeric::ConicProblem<double> problem{numeric::Reals(part_count_ + size_.size())};
        const int linear = static_cast<int>(program_.supports.size());
        const auto add_linear = [&](int row, int unknown, double weight) {
            problem.entries.push_back({unknown + 1, linear, row, row, weight});
        };
        for (int p = 0; p < linear; ++p) {
            const std::vector<int>& support = program_.supports[p];
            problem.blocks.push_back(static_cast<int>(support.size()));
            for (const auto& [a, b, k] : parts_[p]) {
                problem.entries.push_back({k + 1, p, a, b, -1});
                add_linear(k, k, 1);
            }
            for (int a = 0; a < std::ssize(support); ++a)
                for (int b = 0; b <= a; ++b)
                    problem.entries.push_back(
                        {entry_unknown_(support[a], support[b]) + 1, p, a, b, 1});
        }
        int rows = part_count_ + (program_.centred ? 2 : 1);
        add_linear(part_count_, -1, -1);
        for_each_shared([&](int i, int j) {
            const int k = entry_unknown_(i, j);
            problem.objective[k] = violation_[k - part_count_] - size_[k - part_count_];
            add_linear(part_count_, k, -size_[k - part_count_]);
            if (program_.centred) add_linear(part_count_ + 1, k, centre_[k - part_count_]);
            if (!with_radii || radius_cost(i, j) < 1e-12) return;
            for (const int sign : {1, -1}) {
                add_linear(rows, static_cast<int>(problem.objective.size()), 1);
                add_linear(rows++, k, sign);
            }
            problem.objective.push_back(radius_cost(i, j));
        });
        problem.blocks.push_back(-rows);
        return problem;
    }

    // A normalisation near the boundary lets V grow large, so it is scaled back to about 1.
    double accept(numeric::Reals y) {
        y_ = std::move(y);
        double largest = 1;
        for (int i = 0; i < order_; ++i) largest = std::max(largest, y_[entry_unknown_(i, i)]);
        for (double& unknown : y_) unknown /= largest;
        double value = 0;
        for_each_shared([&](int i, int j) {
            const int k = entry_unknown_(i, j);
            value += violation_[k - part_count_] * y_[k];
        });
        return value;
    }

    // Factors V - N on one support, and leaves half of the margin for the errors of rounding.
    std::optional<Gram> psd_part(const Dense& V, std::size_t p, int margin_bits, int bits) const {
        Dense P = principal_submatrix(V, program_.supports[p]);
        for (const auto& [a, b, k] : parts_[p]) P(a, b) = P(b, a) -= std::max(y_[k], 0.0);
        return rounding::triangular_gram(P, -std::ldexp(0.5, -margin_bits), bits, 0);
    }

    const ScaledMatrix& Y_;
    const SupportProgram& program_;
    int order_;
    Matrix<char> shared_;
    std::vector<std::vector<NonnegativePart>> parts_;
    int part_count_ = 0;
    Matrix<int> entry_unknown_;
    numeric::Reals violation_;  // This and the next two are linear forms in the entries of V.
    numeric::Reals size_;
    numeric::Reals centre_;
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

OrthantFact SupportProgram::cut(const Fact& fact, const ScaledMatrix& Y) const {
    OrthantFact cut{fact, {}};
    for (const int row : rows) cut.coordinates.emplace_back(row, ldexp(1, -Y.exponent(row)));
    return cut;
}

CutAttempt<FaceProofs> solve_on_supports(const ScaledMatrix& Y, const SupportProgram& program,
                                         const CutAccuracy& accuracy, Proof& proof,
                                         const Run& run) {
    for (const std::vector<int>& support : program.supports)
        COPOCERT_ASSERT(!support.empty() && std::ranges::is_sorted(support) &&
                        support.back() < std::ssize(program.rows));
    if (accuracy.bits > 0) return solve_on_faces(exact_program(Y, program), accuracy, proof, run);

    SupportSdp sdp(Y, program, accuracy.min_depth > 0);
    const double value = sdp.solve(accuracy.min_depth > 0, run);
    if (!(value < -accuracy.min_depth / 4)) return {.too_close = value < 1e-7};

    auto found = with_least_margin(std::ilogb(value), static_cast<int>(program.rows.size()),
                                   accuracy, [&](int bits) { return sdp.prove(bits, proof); });
    return {found, !found};
}

}  // namespace copocert::separation
