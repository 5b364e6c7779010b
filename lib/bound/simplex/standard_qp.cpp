#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "bound/points/point_search.hpp"
#include "bound/simplex/budgets.hpp"
#include "bound/simplex/relaxation.hpp"
#include "bound/simplex/simplex_bounds.hpp"
#include "copositive/decide.hpp"
#include "copositive/exact_descent.hpp"
#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "numeric/simplex_search.hpp"
#include "rounding/gram.hpp"

namespace copocert::bounding {
namespace {

class StandardQpSearch {
public:
    StandardQpSearch(const Program& program, const SearchRequest& request, Proof& proof,
                     const Run& run)
        : program_(program),
          proof_(proof),
          run_(run),
          n_(program.dimension() - 1),
          orthant_(Cone::orthant(n_)),
          variables_(n_),
          gap_(Rational::from_double(request.gap.value_or(0))),
          accuracy_(request.accuracy),
          outcome_{request.known},
          memory_(request.checkpoint, [this] { return saved(); }) {
        std::iota(variables_.begin(), variables_.end(), 1);
        Q_ = principal_submatrix(program.objective, variables_);
        floor_ = std::ranges::min(Q_);
        int corner = 0;
        for (int i = 1; i < n_; ++i)
            if (Q_(i, i) < Q_(corner, corner)) corner = i;
        // It is taken from every entry, which is slow between long fractions. Only if it is on the
        // diagonal can it be the optimum, and must stay exact.
        if (floor_ < Q_(corner, corner) && bit_length(floor_) > simplex_budgets::longest_floor)
            floor_ = round_to_grid(floor_, 64 - binary_magnitude(Q_(corner, corner) - floor_),
                                   Rounding::down);
        keep_better(outcome_.evidence.point, to_dense({{0, 1}, {corner + 1, 1}}, n_ + 1), program_);
        if (request.checkpoint != nullptr && request.checkpoint->resumed())
            resume(*request.checkpoint->resumed());
    }

    SearchOutcome run(bool solve) && {
        unlimited_ = solve && !run_.has_time_limit();
        if (value() > floor_ && !relaxed_) relax(solve);
        relaxed_ = relaxed_ || !run_.stopped();
        if (!outcome_.evidence.root)
            offer_bound(floor_, proof_.sum(lowered_by(floor_), orthant_, {}));
        outcome_.rounds.push_back({outcome_.evidence.root->bound.value_or(0).to_double(), 0});
        while (solve && !too_long_ && !is_closed() && !run_.stopped() && decide_target())
            report(proved());
        memory_.save(is_closed());
        outcome_.gap_reached = is_closed();
        if (too_long_)
            outcome_.notes.emplace_back(
                "better points exist, but their values are fractions too long to compute in good "
                "time");
        if (!outcome_.gap_reached)
            outcome_.shortfall =
                too_long_ ? "the time limit leaves no room for the optimum's long fractions"
                          : run_.stop_reason();
        return std::move(outcome_);
    }

private:
    Rational value() const {
        return quadratic_value(program_.objective, outcome_.evidence.point.value_or(Vector()));
    }
    Rational proved() const {
        return outcome_.evidence.root.value_or(Case{}).bound.value_or(floor_);
    }
    Rational target() const {
        const Rational best = value();
        const Rational slack = gap_ * abs(best);
        return simplest_between(best - slack, best - slack / 2);
    }
    bool is_closed() const { return proved() >= value() - gap_ * abs(value()); }
    Form lowered_by(const Rational& t) {
        return proof_.form(copositivity::shifted(Q_, -t, orthant_.cone()));
    }

    /// In the solver's units the optimum lies between 0 and about 1.
    double to_local(const Rational& t) const { return ldexp(t - floor_, -exponent_).to_double(); }
    Rational from_local(double t) const {
        return floor_ + ldexp(Rational::from_double(t), exponent_);
    }

    void report(const Rational& lower) const {
        run_.report(
            {.lower = lower.to_double(), .upper = value().to_double(), .nodes = outcome_.nodes});
    }

    SearchState saved() const {
        SearchState state{.best_value = value()};
        state.best_point.vector(to_sparse(outcome_.evidence.point.value_or(Vector())));
        // A relaxation that was cut short must be solved again.
        state.nodes[{}]
            .data.integer(relaxed_ ? 1 : 0)
            .record(outcome_.evidence.root.value_or(Case{}).id)
            .number(proved());
        return state;
    }

    void resume(const SearchState& state) {
        Vector z = to_dense(SavedReader(state.best_point).vector(n_ + 1), n_ + 1);
        require_undamaged(program_.is_feasible(z) && state.nodes.contains({}));
        keep_better(outcome_.evidence.point, std::move(z), program_);
        SavedReader in(state.nodes.at({}).data);
        relaxed_ = in.index(2) == 1;
        if (const Case root{in.record(), in.number()}; root.id != 0) outcome_.evidence.root = root;
    }

    void offer_point(Vector x) {
        copositivity::Descent descent =
            copositivity::descend(Q_, orthant_.cone(), std::move(x), run_);
        if (!descent.on_slice) return;
        descent.x.insert(descent.x.begin(), 1);
        keep_better(outcome_.evidence.point, std::move(descent.x), program_);
    }

    void offer_guess(const numeric::SimplexPoint& guess) {
        if (!(guess.value < to_local(value()) - 1e-12)) return;
        Vector x(n_);
        std::vector<int> support = numeric::clear_support(guess.x);
        std::ranges::stable_sort(support, std::greater(), [&](int i) { return guess.x[i]; });
        const std::size_t count = unlimited_ ? support.size() : affordable_count(support);
        for (std::size_t k = 0; k < count; ++k)
            x[support[k]] = round_to_grid(guess.x[support[k]], 40);
        const Rational total = std::accumulate(x.begin(), x.end(), Rational());
        if (total.is_zero()) return;
        if (count == support.size()) return offer_point(std::move(x));
        for (Rational& entry : x) entry /= total;
        x.insert(x.begin(), 1);
        keep_better(outcome_.evidence.point, std::move(x), program_);
        too_long_ = true;
    }

    /// How many of these coordinates, from the first, a point can have at a bearable cost.
    std::size_t affordable_count(const std::vector<int>& support) const {
        Rational unit = 1;
        for (std::size_t k = 0; k < support.size(); ++k) {
            for (std::size_t l = 0; l <= k; ++l) unit = gcd(unit, Q_(support[k], support[l]));
            if (k > 0 && bit_length(unit) > simplex_budgets::longest_denominator) return k;
        }
        return support.size();
    }

    /// The fact is about Q - tJ, which on the program's cone is the objective minus t.
    void offer_bound(const Rational& t, const Fact& fact) {
        if (outcome_.evidence.root && proved() >= t) return;
        const Face whole(program_.cone);
        auto embedding = embed(fact, orthant_, Chart(whole), selection(variables_));
        if (!embedding) return;
        RationalMatrix M = program_.objective;
        M(0, 0) -= t;
        const Form form = proof_.form(std::move(M), Proof::subject_form(program_.objective));
        outcome_.evidence.root = proof_.leaf(
            whole, proof_.sum(form, whole, {.lemmas = {{1, std::move(*embedding)}}}), t);
    }

    /// Takes the solver's units from the best value so far.
    numeric::Dense local_costs() {
        exponent_ = binary_magnitude(value() - floor_);
        numeric::Dense C(n_, n_);
        // Lowering an entry keeps the bound valid, and one this large does not matter.
        std::transform(Q_.begin(), Q_.end(), C.begin(),
                       [&](const Rational& entry) { return std::min(to_local(entry), 1e6); });
        return C;
    }

    void relax(bool solve) {
        numeric::Dense C = local_costs();
        const numeric::SimplexSearch effort{
            .work = simplex_budgets::simplex_search(n_), .enough = -1, .keep_below = -1};
        const auto minima = numeric::local_minima(C, effort, run_.with_share_of_time(0.5));
        if (!minima.empty()) offer_guess(minima.front());
        if (value() == floor_) return;
        C = local_costs();

        if (!simplex_relaxation_fits(n_, run_)) {
            outcome_.notes.emplace_back(
                "the bound is the least entry, since the relaxation would not fit the limits on "
                "time and memory");
            return;
        }
        numeric::PsdPlusNonnegative solver(C);
        const SimplexGoal goal{.attained = to_local(value()),
                               .enough = to_local(solve ? target() : value()),
                               .offset = std::clamp(-to_local(0), -10.0, 10.0),
                               .before_search = solve,
                               .accuracy = accuracy_};
        const double bound = settle_relaxation(
            solver, goal, [&](double t) { report(from_local(t)); }, outcome_.notes, run_);
        if (solver.iterations() == 0) return;
        numeric::Reals start = numeric::multiply(solver.primal(), numeric::Reals(n_, 1));
        for (double& x : start) x = x > 1e-9 ? std::min(x, 1.0) : 1e-9;
        offer_guess(numeric::local_minimum(C, std::move(start)));
        if (bound <= 0) return;
        const Rational t = from_local(bound);
        const Form M = lowered_by(t);
        if (auto gram = rounding::gram_below(M.matrix(), solver.psd_part(), solver.lower() - bound,
                                             exponent_))
            offer_bound(t, proof_.sum(M, orthant_, {.grams = {std::move(*gram)}}));
    }

    /// Proves the target, or finds a better point. False if neither came of it.
    bool decide_target() {
        const Rational t = target();
        copositivity::CopositiveDecision decision =
            copositivity::decide_copositive(lowered_by(t), orthant_, proof_, {run_, memory_});
        outcome_.nodes += decision.nodes;
        if (decision.fact) offer_bound(t, *decision.fact);
        if (decision.witness) offer_point(std::move(*decision.witness));
        return is_closed() || value() < t;
    }

    const Program& program_;
    Proof& proof_;
    const Run& run_;
    int n_;
    Face orthant_;
    std::vector<int> variables_;
    Rational gap_;
    std::optional<double> accuracy_;
    SearchOutcome outcome_;
    copositivity::FaceMemory memory_;
    RationalMatrix Q_;
    Rational floor_;  // The least entry, or a short number just below it.
    int exponent_ = 0;
    bool relaxed_ = false;
    bool unlimited_ = false;
    bool too_long_ = false;  // A point was cut short, so the best one is out of reach.
};

}  // namespace

SearchOutcome bound_standard_qp(const Program& program, bool solve, const SearchRequest& request,
                                Proof& proof, const Run& run) {
    return StandardQpSearch(program, request, proof, run).run(solve);
}

}  // namespace copocert::bounding
