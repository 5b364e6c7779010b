#include "separate/orthant/horn.hpp"

#include <algorithm>
#include <cmath>

#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "runtime/invariant.hpp"

namespace copocert::separation {
namespace {

template <class Real>
using FiveOf = std::array<Real, 5>;
using Five = FiveOf<double>;
using FiveByFive = FiveOf<Five>;
// One number for each cycle of a batch.
using Lanes = double __attribute__((vector_size(sizeof(double) * cycles_in_batch)));

constexpr int most_newton_steps = 40;
// A weight below this share of the largest counts as 0.
constexpr double least_weight_share = 1e-9;

constexpr int horn_sign(int a, int b) {
    const int distance = (a - b + 5) % 5;
    return distance == 1 || distance == 4 ? -1 : 1;
}

FiveByFive signed_block(const ScaledMatrix& Y, const Cycle& cycle) {
    FiveByFive M;
#pragma GCC unroll 5
    for (int a = 0; a < 5; ++a) {
        const double* row = Y.correlation().row(cycle[a]);
#pragma GCC unroll 5
        for (int b = 0; b < 5; ++b) M[a][b] = horn_sign(a, b) * row[cycle[b]];
    }
    for (int a = 0; a < 5 && Y.has_radii(); ++a)
        for (int b = 0; b < 5; ++b)
            M[a][b] += Y.radius(cycle[a], cycle[b]) / (Y.length(cycle[a]) * Y.length(cycle[b]));
    return M;
}

// The loops of these two are unrolled, since a scan runs them for each cycle that passes its
// screen.

// Sets `quotient` to w'Mw / w'w.
template <class Real>
[[gnu::always_inline]] inline void find_quotient(const FiveOf<FiveOf<Real>>& M,
                                                 const FiveOf<Real>& w, Real& quotient) {
    Real value{};
    Real norm{};
#pragma GCC unroll 5
    for (int a = 0; a < 5; ++a) {
        Real row{};
#pragma GCC unroll 4
        for (int b = a + 1; b < 5; ++b) row += M[a][b] * w[b];
        value += (M[a][a] * w[a] + 2 * row) * w[a];
        norm += w[a] * w[a];
    }
    quotient = value / norm;
}

// Sets w to the stationary point of w'(M + shift * I)w with w_4 = 1, and `pivots` to those of the
// leading block, followed by a 1. If they are positive, w is the minimiser.
template <class Real>
[[gnu::always_inline]] inline void find_schur_vector(const FiveOf<FiveOf<Real>>& M,
                                                     const Real& shift, FiveOf<Real>& w,
                                                     FiveOf<Real>& pivots) {
    FiveOf<FiveOf<Real>> U;  // The rows after elimination,
    FiveOf<FiveOf<Real>> L;  // and those divided by their pivots.
#pragma GCC unroll 4
    for (int k = 0; k < 4; ++k) {
#pragma GCC unroll 5
        for (int b = k; b < 5; ++b) {
            U[k][b] = b == k ? M[k][k] + shift : M[k][b];
#pragma GCC unroll 4
            for (int a = 0; a < k; ++a) U[k][b] -= U[a][k] * L[a][b];
        }
        pivots[k] = U[k][k];
        const Real inverse_pivot = 1 / pivots[k];
#pragma GCC unroll 4
        for (int b = k + 1; b < 5; ++b) L[k][b] = U[k][b] * inverse_pivot;
    }
    w[4] = pivots[4] = Real{} + 1;
#pragma GCC unroll 4
    for (int k = 3; k >= 0; --k) {
        w[k] = -L[k][4];
#pragma GCC unroll 3
        for (int b = 3; b > k; --b) w[k] -= L[k][b] * w[b];
    }
}

double rayleigh_quotient(const FiveByFive& M, const Five& w) {
    double quotient = 0;
    find_quotient(M, w, quotient);
    return quotient;
}

double least_of(const Five& w) {
    return std::min(std::min(std::min(w[0], w[1]), std::min(w[2], w[3])), w[4]);
}

double largest_of(const Five& w) {
    return std::max(std::max(std::max(w[0], w[1]), std::max(w[2], w[3])), w[4]);
}

Five lane_of(const FiveOf<Lanes>& x, int k) {
    return {x[0][k], x[1][k], x[2][k], x[3][k], x[4][k]};
}

double first_shift(const ScaledMatrix& Y) { return 1e-7 + Y.noise(); }

// Each step gains about the square of what the last one did.
bool has_converged(double gain, double value, double accuracy) {
    return gain <= 1e-16 || gain * gain <= accuracy * value * value;
}

template <class Weights>
OrthantFact horn_cut(const ScaledMatrix& Y, const Cycle& cycle, const Weights& weights,
                     const Fact& horn) {
    OrthantFact cut{horn, {}};
    cut.coordinates.reserve(5);
    for (int a = 0; a < 5; ++a)
        cut.coordinates.emplace_back(cycle[a], ldexp(weights[a], -Y.exponent(cycle[a])));
    return cut;
}

}  // namespace

Cycle canonical(const Cycle& cycle) {
    int first = 0;
    for (int a = 1; a < 5; ++a) first = cycle[a] < cycle[first] ? a : first;
    const int step = cycle[(first + 1) % 5] < cycle[(first + 4) % 5] ? 1 : 4;
    Cycle least{};
    for (int a = 0; a < 5; ++a) least[a] = cycle[(first + a * step) % 5];
    return least;
}

// Newton's method on the Schur complement as a function of the shift, whose root is minus the
// lowest eigenvalue. A step lands at minus the Rayleigh quotient.
std::optional<HornWeights> horn_weights(const ScaledMatrix& Y, const Cycle& cycle,
                                        double accuracy) {
    const FiveByFive M = signed_block(Y, cycle);
    std::optional<HornWeights> best;
    double shift = first_shift(Y);
    double usable_shift = shift;
    for (int step = 0; step < most_newton_steps; ++step) {
        Five w;
        Five pivots;
        find_schur_vector(M, shift, w, pivots);
        if (!(least_of(pivots) > 0)) {
            if (!best || best->value >= 1e-6) break;
            shift = (shift + usable_shift) / 2;
            continue;
        }
        if (least_of(w) < -1e-4 * largest_of(w)) break;
        for (double& weight : w) weight = std::max(weight, 0.0);
        const double value = rayleigh_quotient(M, w);
        const double gain = best ? best->value - value : 1;
        if (gain > 0) best = {value, w};
        if (has_converged(gain, value, accuracy)) break;
        usable_shift = shift;
        shift = -value;
    }
    if (best && least_of(best->w) <= least_weight_share * largest_of(best->w)) return std::nullopt;
    return best;
}

// The same steps on all cycles at once. One that meets a pivot or a weight near 0 starts again
// alone.
CycleValues horn_values(const ScaledMatrix& Y, std::span<const Cycle> cycles, double accuracy) {
    COPOCERT_ASSERT(!cycles.empty() && cycles.size() <= cycles_in_batch);
    const int count = static_cast<int>(cycles.size());
    FiveOf<FiveOf<Lanes>> M;
    for (int k = 0; k < cycles_in_batch; ++k) {
        const FiveByFive block = signed_block(Y, cycles[std::min(k, count - 1)]);
#pragma GCC unroll 5
        for (int a = 0; a < 5; ++a)
#pragma GCC unroll 5
            for (int b = a; b < 5; ++b) M[a][b][k] = block[a][b];
    }
    CycleValues values{};
    std::array<bool, cycles_in_batch> done{};
    Lanes shift = Lanes{} + first_shift(Y);
    for (int step = 0, open = count; open > 0; ++step) {
        FiveOf<Lanes> w;
        FiveOf<Lanes> pivots;
        Lanes value;
        find_schur_vector(M, shift, w, pivots);
        find_quotient(M, w, value);
        for (int k = 0; k < count; ++k) {
            if (done[k]) continue;
            const Five weights = lane_of(w, k);
            if (step == most_newton_steps || !(least_of(lane_of(pivots, k)) > 0) ||
                !(least_of(weights) > least_weight_share * largest_of(weights))) {
                if (const auto alone = horn_weights(Y, cycles[k], accuracy))
                    values[k] = alone->value;
            } else if (step > 0 && has_converged(-shift[k] - value[k], value[k], accuracy)) {
                values[k] = std::min(-shift[k], value[k]);
            } else {
                continue;
            }
            done[k] = true;
            --open;
        }
        shift = -value;
    }
    return values;
}

// Hd >= 0 for d = e_0 + e_1, and without either row H is a square plus nonnegative terms.
Fact prove_horn(Proof& proof) {
    static const Face orthant(Cone::orthant(5));
    RationalMatrix H(5, 5);
    for (int a = 0; a < 5; ++a)
        for (int b = 0; b < 5; ++b) H(a, b) = horn_sign(a, b);
    const Form form = proof.form(std::move(H));
    const auto on_facet = [&](int row) {
        Matrix<std::int64_t> alternating(1, 4);
        for (int k = 1; k < 5; ++k) {
            const int a = (row + k) % 5;
            alternating(0, a < row ? a : a - 1) = k % 2 == 0 ? 1 : -1;
        }
        return proof.sum(form, orthant.facet(row), {.grams = {{1, std::move(alternating)}}});
    };
    return proof.step(form, orthant, {{0, 1}, {1, 1}}, {}, {on_facet(0), on_facet(1)});
}

OrthantFact rounded_horn_cut(const ScaledMatrix& Y, const Cycle& cycle, const HornWeights& weights,
                             double loss, const Fact& horn) {
    COPOCERT_ASSERT(least_of(weights.w) > 0);
    const FiveByFive M = signed_block(Y, cycle);
    Five v{};
    for (int a = 0; a < 5; ++a) v[a] = weights.w[a] / Y.length(cycle[a]);
    const double largest = largest_of(v);
    for (double& entry : v) entry /= largest;
    std::array<int, 5> whole{};
    // The value is stationary in w, so 25 bits are as good as a double, and their products fit one.
    for (int bits = 0; bits <= 25; ++bits) {
        Five w{};
#pragma GCC unroll 5
        for (int a = 0; a < 5; ++a) {
            whole[a] = (static_cast<int>(v[a] * (2 << bits)) + 1) / 2;
            w[a] = whole[a] * Y.length(cycle[a]);
        }
        if (rayleigh_quotient(M, w) <= weights.value * (1 - loss)) break;
    }
    return horn_cut(Y, cycle, whole, horn);
}

// If X o H is not copositive although its 4x4 blocks are, its inverse is nonpositive (Cottle,
// Habetler and Lemke, 1970). Each multiplication by minus the inverse then improves the weights.
std::optional<OrthantFact> exact_horn_cut(const ScaledMatrix& Y, const Cycle& cycle,
                                          const Fact& horn) {
    RationalMatrix M(5, 5);
    for (int a = 0; a < 5; ++a) {
        for (int b = 0; b < 5; ++b) {
            const int i = cycle[a];
            const int j = cycle[b];
            M(a, b) =
                ldexp(horn_sign(a, b) > 0 ? Y.exact().upper()(i, j) : -Y.exact().lower()(i, j),
                      -Y.exponent(i) - Y.exponent(j));
        }
    }
    Vector w(5, 1);
    for (int iteration = 0; iteration < 2; ++iteration) {
        const std::optional<Vector> next = solve(M, w);
        if (!next || std::ranges::max(*next).sign() > 0) return std::nullopt;
        const Rational lowest = std::ranges::min(*next);
        for (int a = 0; a < 5; ++a) w[a] = (*next)[a] / lowest;
    }
    const Rational value = quadratic_value(M, w);
    if (value.sign() >= 0) return std::nullopt;
    for (int bits = 0;; bits += 1 + bits / 32) {
        Vector rounded;
        for (const Rational& weight : w) rounded.push_back(round_to_grid(weight, bits));
        if (2 * quadratic_value(M, rounded) <= value) return horn_cut(Y, cycle, rounded, horn);
    }
}

}  // namespace copocert::separation
