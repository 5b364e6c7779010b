#include "copositive/faces/cone_moves.hpp"

#include <algorithm>
#include <cmath>

#include "copositive/budgets.hpp"
#include "copositive/faces/cone_relaxation.hpp"
#include "copositive/faces/direction.hpp"
#include "copositive/faces/face_search.hpp"
#include "exact/vectors.hpp"
#include "model/row_basis.hpp"
#include "rounding/psd.hpp"

namespace copocert::copositivity {
namespace {

class ConeMoves {
public:
    ConeMoves(const Form& M, const Face& root, Proof& proof, const ResumableRun& run)
        : M_(M), proof_(proof), run_(run), budget_(static_cast<int>(root.loose_rows().size())) {}

    Move choose(const FaceNode& node) {
        const Chart chart(node.face);
        const RationalMatrix Q = chart.reduce(M_.matrix());
        run_.spend(
            Work::microseconds(20 + 0.1 * std::pow(chart.dimension(), 2) * node.face.row_count()));
        if (chart.is_harmless(Q)) return Move::closed_by(proof_.sum(M_, node.face, {}));
        for (const int row : node.face.loose_rows())
            if (node.covered[row] && chart.row(row).empty()) return same_as_facet(row);
        budget_.count_node(3 * chart.dimension() * chart.dimension());

        const std::vector<int> rows = live_rows(chart);
        std::optional<Move> move = by_sparse_direction(node, chart, Q, rows, node.relaxed.get());
        if (!move) {
            const rounding::PsdDecision test =
                rounding::decide_psd(Q, chart.free_coordinates(), proof_, run_);
            if (test.terms) return Move::closed_by(proof_.sum(M_, node.face, *test.terms));
            if (test.negative_direction) move = along(chart, rows, *test.negative_direction);
            if (!move) return {};
        }
        if (open_count(node, *move) <= 1 || chart.dimension() < budgets::least_relaxed_dimension ||
            !node.relaxed_before.value_or(budget_.allows_attempt()))
            return std::move(*move);
        return by_relaxation(node, chart, Q, rows, std::move(*move));
    }

private:
    static std::ptrdiff_t open_count(const FaceNode& node, const Move& move) {
        return std::ranges::count_if(move.facets, [&](int row) { return !node.covered[row]; });
    }

    /// For a row that vanishes on the span: the identity maps the face into that facet.
    Move same_as_facet(int vanishing) const {
        return {.facets = {vanishing},
                .write = [this, vanishing](const Face& face, const std::vector<Fact>& premises) {
                    Embedding identity{premises.front(), selection(all_indices(face.dimension())),
                                       std::vector<SparseVector>(face.row_count())};
                    for (const int row : face.loose_rows())
                        if (row != vanishing) identity.multipliers[row] = {{row, 1}};
                    return proof_.sum(M_, face, {.lemmas = {{1, std::move(identity)}}});
                }};
    }

    /// Rows that are not covered become coordinates first, so that a sparse direction spares them.
    std::optional<Move> by_sparse_direction(const FaceNode& node, const Chart& chart,
                                            const RationalMatrix& Q, std::vector<int> rows,
                                            const Relaxed* relaxed) const {
        const auto weight = [&](int row) { return relaxed != nullptr ? relaxed->weights[row] : 1; };
        std::ranges::stable_sort(
            rows, {}, [&](int row) { return std::pair(node.covered[row], weight(row)); });
        const RowBasis basis(chart, rows);
        std::vector<int> free;
        std::vector<int> costly;
        numeric::Reals weights(chart.dimension());
        for (int a = 0; a < chart.dimension(); ++a) {
            int touched = 0;
            for (int c = 0; c < std::ssize(rows); ++c)
                if (!node.covered[rows[c]] && !basis.rates(a, c).is_zero()) ++touched;
            (touched == 0 ? free : costly).push_back(a);
            if (touched > 0)
                weights[a] = weight(basis.rows[a - basis.line_count]) / touched / touched;
        }
        const RationalMatrix form = basis.transform(Q);
        const UnitDiagonal image(form);
        const std::vector<int> all = all_indices(chart.dimension());
        const DirectionGuess guess = guess_direction(image.guess(), free, costly, weights);
        if (!guess.clear && looks_semidefinite(image.guess(), all)) return std::nullopt;
        const auto u = exact_direction(image, guess, all);
        if (!u) return std::nullopt;
        std::ranges::stable_sort(rows, std::greater{}, weight);
        return along(chart, rows, basis.free_values(to_dense(*u, chart.dimension())));
    }

    /// For a direction in the chart with d'Md <= 0. Only a zero in the face gives no move.
    std::optional<Move> along(const Chart& chart, const std::vector<int>& rows,
                              const Vector& direction) const {
        Move move;
        bool rises = false;
        bool falls = false;
        for (const int row : rows) {
            const int sign = dot(chart.row(row), direction).sign();
            if (sign != 0) move.facets.push_back(row);
            rises = rises || sign > 0;
            falls = falls || sign < 0;
        }
        SparseVector d = to_sparse(primitive(chart.point(direction)));
        if (!rises || !falls) {
            if (form_value(M_.matrix(), d).is_zero()) return std::nullopt;
            return Move{.witness = to_dense(scaled(d, falls ? -1 : 1), chart.face().dimension())};
        }
        move.write = [this, d = std::move(d)](const Face& face, const std::vector<Fact>& premises) {
            return proof_.concave(M_, face, d, premises);
        };
        return move;
    }

    Move by_relaxation(const FaceNode& node, const Chart& chart, const RationalMatrix& Q,
                       const std::vector<int>& rows, Move otherwise) {
        std::shared_ptr<const Relaxed> relaxed = node.kept;
        if (!relaxed || relaxed->rows != rows) {
            const ConeRelaxation relaxation(chart, Q, rows, false);
            if (!relaxation.applies()) return otherwise;
            auto solver = relaxation.solver(node.relaxed ? node.relaxed->start_for(rows)
                                                         : numeric::PsdPlusNonnegative::State{});
            if (budget_.attempt(solver, run_))
                if (const auto terms = relaxation.terms(solver, 0))
                    return Move::closed_by(proof_.sum(M_, node.face, *terms));
            if (auto x = relaxation.witness(solver)) return {.witness = std::move(x)};
            relaxed = std::make_shared<Relaxed>(solver, rows, node.face.row_count());
        }
        if (auto steered = by_sparse_direction(node, chart, Q, rows, relaxed.get()))
            if (open_count(node, *steered) <= open_count(node, otherwise))
                otherwise = std::move(*steered);
        otherwise.relaxed = relaxed;
        return otherwise;
    }

    const Form& M_;
    Proof& proof_;
    const ResumableRun& run_;
    RelaxationBudget budget_;
};

}  // namespace

CopositiveDecision search_cone(const Form& M, const Face& face, Proof& proof,
                               const ResumableRun& run) {
    ConeMoves moves(M, face, proof, run);
    return search_faces(
        M, face, [&](const FaceNode& node) { return moves.choose(node); }, run);
}

}  // namespace copocert::copositivity
