#include "factor/search.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "factor/comparison.hpp"
#include "factor/descent.hpp"
#include "factor/interior.hpp"
#include "factor/recognise.hpp"
#include "factor/rotation.hpp"

namespace copocert::factoring {
namespace {

const bool trace_on = std::getenv("TRACE") != nullptr;

double trace_of(const Dense& X) {
    double sum = 0;
    for (int i = 0; i < X.rows(); ++i) sum += X(i, i);
    return sum;
}

/// True if the multiplier seems to lack less copositivity than its violation can pay for.
bool promises_cut(Descent& descent, const Dense& upper) {
    const double shift = -descent.cut_value() / (2 * trace_of(upper));
    return shift > 1e-14 && descent.error() < 4 * shift && descent.multiplier_defect() < shift / 2;
}

/// Puts the multiplier to the oracle. A witness against it becomes a new atom.
std::optional<ScaledFact> cut_from_multiplier(Descent& descent, const RationalMatrix& lower,
                                              const Balanced& upper, const Effort& effort) {
    RationalMatrix Q(upper.order(), upper.order());
    const Dense guess = descent.multiplier();
    for (int i = 0; i < Q.rows(); ++i)
        for (int j = 0; j <= i; ++j) Q(i, j) = Q(j, i) = round_to_grid(guess(i, j), 56);
    CutTrial trial = try_cut(Q, lower, upper, *effort.proof, effort.run);
    if (trace_on)
        printf("  cut trial %d witness %zu\n", (int)trial.cut.has_value(), trial.witness.size());
    if (!trial.witness.empty()) descent.add_direction(std::move(trial.witness));
    return std::move(trial.cut);
}

/// The eigenvectors of X, split at its rank.
struct RootAndKernel {
    Dense root;       // root' root = X.
    Dense projector;  // On the kernel, scaled to trace 1.

    RootAndKernel(const Dense& X, int rank) : root(rank, X.rows()) {
        const auto [values, vectors] = numeric::eigendecompose(X);
        const int nullity = X.rows() - rank;
        Dense kernel(nullity, X.rows());
        for (int k = 0; k < X.rows(); ++k) {
            const double factor = std::sqrt(k < nullity ? 1.0 / nullity : std::max(values[k], 0.0));
            for (int i = 0; i < X.rows(); ++i)
                (k < nullity ? kernel(k, i) : root(k - nullity, i)) = factor * vectors(k, i);
        }
        projector = numeric::gram(kernel);
    }
};

class MembershipSearch {
public:
    MembershipSearch(const Balanced& X, const Range& range, const Effort& effort)
        : X_(X),
          range_(range),
          effort_(effort),
          recogniser_(X, range),
          random_(effort.run.seed()) {}

    Finding run() && {
        // Short runs from new starts escape a bad choice of atoms; long ones serve slow cases.
        int rounds = 100;
        for (int start = 0; is_open(); ++start, rounds += rounds / 2) {
            Descent descent(X_.approximate(), X_.approximate(), random_.bits());
            if (!range_.is_whole_space() && start % 3 != 2)
                start_by_rotation(descent, 2 + start % 3);
            follow(descent, rounds);
            remember_if_nearer(descent);
            spent_ += descent.work();
        }
        return std::move(finding_);
    }

private:
    bool is_open(double more_work = 0) const {
        return !finding_.factorization && !finding_.cut && !is_hopeless_ &&
               spent_ + more_work < effort_.work && !effort_.run.stopped();
    }

    void start_by_rotation(Descent& descent, int rows_per_rank) {
        const RootAndKernel parts(X_.approximate(), range_.rank());
        const RotationRequest request{.rows = rows_per_rank * range_.rank(),
                                      .iterations = std::clamp(20000 / range_.rank(), 100, 2000),
                                      .accuracy = 1e-14};
        const Rotation rotation =
            rotate_into_orthant(parts.root, X_.approximate(), request, random_, effort_.run);
        if (trace_on) printf("  rotation error %g\n", rotation.error);
        spent_ += 5.0 * request.iterations * request.rows * range_.rank() * X_.order();
        descent.start_from(rotation.rows, parts.projector);
    }

    void follow(Descent& descent, int rounds) {
        double interior_error = 1;
        double boundary_error = 1e-6;
        double tried_error = 1;
        for (int round = 0; round < rounds && is_open(descent.work()); ++round) {
            descent.advance(effort_.run);
            const double error = descent.error();
            if (trace_on && round % 10 == 0)
                printf("  round %d t %.3e value %.3e error %.2e atoms %d work %.1e\n", round,
                       descent.margin(), descent.cut_value(), error, descent.rows().rows(),
                       spent_ + descent.work());
            if (promises_cut(descent, X_.approximate())) {
                is_hopeless_ = effort_.proof == nullptr;
                if (is_hopeless_) return;
                finding_.cut = cut_from_multiplier(descent, X_.exact(), X_, effort_);
                spent_ += effort_.work / 200;
            } else if (descent.margin() > 3 * error + 1e-12 && range_.is_whole_space()) {
                if (error > interior_error) continue;
                interior_error = error / 8;
                finish_in_interior(descent, 10 + round);
            } else if (error < boundary_error && descent.margin() > -30 * error - 1e-12) {
                boundary_error = error / 1000;
                tried_error = error;
                finish_on_boundary(descent);
                if (error < 1e-12) return;
            }
        }
        if (is_open() && descent.error() < std::min(1e-4, tried_error / 10))
            finish_on_boundary(descent);
    }

    void finish_in_interior(const Descent& descent, int rounds) {
        const double margin = descent.margin() / 2;
        Descent inner = descent.aimed_at(shrunk(X_.approximate(), margin));
        const double accuracy = entry_margin(margin, X_.order()) / 2;
        for (int round = 0; round < rounds && is_open(inner.work()); ++round) {
            inner.advance(effort_.run);
            if (inner.error() < accuracy)
                finding_.factorization = round_with_dominant_rest(X_, inner.rows());
        }
        if (trace_on) printf("  interior: error %g need %g\n", inner.error(), accuracy);
        spent_ += inner.work();
    }

    void finish_on_boundary(const Descent& descent) {
        const Stationary point = refined(X_, descent.rows(), descent.multiplier(), descent.margin(),
                                         descent.error(), effort_.run);
        const bool has_margin = !point.margin.is_zero() &&
                                binary_magnitude(point.margin) > 12 - point.accurate_bits * 7 / 8;
        if (trace_on)
            printf("  boundary: error %g bits %d atoms %zu margin %g\n", descent.error(),
                   point.accurate_bits, point.atoms.size(), point.margin.to_double());
        std::optional<Squares> squares;
        if (!has_margin) {
            squares = recogniser_.factor_near(point, effort_.run);
            spent_ += 4 * std::pow(range_.rank(), 6) + 1e7;
        } else if (point.margin.sign() > 0) {
            squares = with_slight_margin(point);
        } else if (effort_.proof != nullptr) {
            finding_.cut =
                try_cut(point.multiplier, X_.exact(), X_, *effort_.proof, effort_.run).cut;
        }
        if (squares) finding_.factorization = Factorization{.squares = std::move(*squares)};
    }

    /// X - (1 - c) V'V is near cX + tI, which is dominant for a small c.
    std::optional<Squares> with_slight_margin(const Stationary& point) const {
        const int share_bits = 2 - binary_magnitude(point.margin / X_.order());
        int least_entry_bits = 0;
        for (const Rational& entry : X_.exact())
            if (!entry.is_zero())
                least_entry_bits = std::max(least_entry_bits, -binary_magnitude(entry / X_.unit()));
        Squares squares;
        for (SparseVector v : point.atoms) {
            for (auto& [i, value] : v)
                value = round_to_grid(value, share_bits + least_entry_bits + 10);
            squares.push_back(with_integer_vector(
                {X_.unit() - ldexp(X_.unit(), -share_bits), normalised(std::move(v))}));
        }
        auto rest = factor_by_comparison(minus_squares(X_.exact(), squares));
        if (!rest) return std::nullopt;
        append(squares, std::move(*rest));
        return squares;
    }

    void remember_if_nearer(const Descent& descent) {
        const double distance = descent.error() + std::abs(descent.margin());
        if (finding_.factorization || !(distance < nearest_)) return;
        nearest_ = distance;
        finding_.nearby = rounded_rows(X_, descent.rows(), 8 - std::ilogb(distance + 1e-16));
    }

    const Balanced& X_;
    const Range& range_;
    const Effort& effort_;
    Recogniser recogniser_;
    Random random_;
    Finding finding_;
    double spent_ = 0;
    double nearest_ = 1;
    bool is_hopeless_ = false;
};

}  // namespace

Squares rounded_rows(const Balanced& X, const Dense& rows, int bits) {
    Squares squares;
    for (int k = 0; k < rows.rows(); ++k) {
        Vector row(rows.cols());
        for (int i = 0; i < rows.cols(); ++i) row[i] = round_to_grid(rows(k, i), bits);
        Square square = with_integer_vector({X.unit(), to_sparse(row)});
        if (!square.vector.empty()) squares.push_back(std::move(square));
    }
    return squares;
}

Finding search_membership(const Balanced& X, const Range& range, const Effort& effort) {
    return MembershipSearch(X, range, effort).run();
}

}  // namespace copocert::factoring
