#include "separate/cut_pool.hpp"

#include <algorithm>
#include <climits>
#include <cmath>
#include <numbers>
#include <unordered_map>

#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "proof/conclude.hpp"
#include "runtime/invariant.hpp"
#include "separate/budgets.hpp"

namespace copocert::separation {
namespace {

constexpr int largest_double_exponent = 1000;
// A row with less than this share of a cut's squared norm hardly changes its direction.
constexpr double light_row_share = 1 - parallel_cosine;

template <class Direction>
double cosine(const Direction& a, const Direction& b) {
    double sum = 0;
    for (auto i = a.begin(), j = b.begin(); i != a.end() && j != b.end();) {
        if (i->first < j->first) {
            ++i;
        } else if (j->first < i->first) {
            ++j;
        } else {
            sum += (i++)->second * (j++)->second;
        }
    }
    return sum;
}

double log2_magnitude(const Rational& x) {
    if (const double plain = x.to_double(); std::isnormal(plain)) return std::log2(std::abs(plain));
    const int magnitude = binary_magnitude(x);
    return magnitude + std::log2(std::abs(scaled_to_double(x, -magnitude)));
}

// Multiplies the cut by 4^exponent. Returns whether doubles hold its entries.
bool rescale(Embedding& embedding, Cut& cut, int exponent) {
    for (auto* forms : {&embedding.images, &embedding.multipliers})
        for (SparseVector& form : *forms)
            for (auto& [index, value] : form) value = ldexp(value, exponent);
    cut.violation = ldexp(cut.violation, 2 * exponent);
    RationalMatrix& V = cut.matrix;
    bool fits = true;
    for (int a = 0; a < V.rows(); ++a) {
        for (int b = 0; b <= a; ++b) {
            V(a, b) = ldexp(V(a, b), 2 * exponent);
            if (b < a) V(b, a) = V(a, b);
            fits = fits && fits_double(V(a, b));
        }
    }
    return fits;
}

// The greatest value of <V, Y> for Y within the tolerance of X.
Rational violation_within(const Cut& cut, const Rational& tolerance) {
    if (tolerance.is_zero()) return cut.violation;
    Rational norm;
    for (const Rational& entry : cut.matrix) add_product(norm, entry.sign(), entry);
    return cut.violation + tolerance * norm;
}

// A hash of the rows that carry the cut. Nearly parallel cuts nearly always agree in them.
std::uint64_t heavy_rows(const std::vector<int>& indices, const numeric::Reals& squares,
                         double total) {
    constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
    std::uint64_t hash = 0;
    for (std::size_t a = 0; a < indices.size(); ++a)
        if (squares[a] > light_row_share * total) hash = (hash + indices[a] + 1) * golden_ratio;
    return hash;
}

// A round takes its cuts from the lowest class that has any. A cut that a floating-point solver
// cannot take whole is a poor one, and noise is the last resort.
int class_of(const FoundCut& cut) { return (cut.is_noise ? 2 : 0) + (cut.fits_doubles ? 0 : 1); }

}  // namespace

CutPool::CutPool(const IntervalMatrix& X, numeric::DiagonalScaling scaling, const Cone& cone,
                 const CutRequest& request)
    : X_(X),
      scaling_(std::move(scaling)),
      request_(request),
      shared_scale_(cone.kind() == Cone::Kind::box || cone.kind() == Cone::Kind::simplex),
      top_exponent_(shared_scale_ ? scaling_.exponent(0) : std::ranges::max(scaling_.exponents())) {
}

int CutPool::unit_exponent(int coordinate) const {
    return scaling_.exponent(shared_scale_ ? 0 : coordinate);
}

double CutPool::unit_length(int coordinate) const {
    return scaling_.length(shared_scale_ ? 0 : coordinate);
}

bool CutPool::offer(Embedding embedding, CutKind kind) {
    Cut cut = cut_of(embedding, X_);
    const Rational violation = violation_within(cut, request_.tolerance);
    if (violation.sign() >= 0) return false;

    const RationalMatrix& V = cut.matrix;
    const auto for_each_entry = [&](const auto& visit) {
        for (int a = 0; a < V.rows(); ++a)
            for (int b = 0; b <= a; ++b)
                if (!V(a, b).is_zero()) visit(a, b, V(a, b));
    };
    const auto exponent_at = [&](int a, int b) {
        return unit_exponent(cut.indices[a]) + unit_exponent(cut.indices[b]);
    };
    int top_entry = INT_MIN;
    int top_scaled = INT_MIN;
    for_each_entry([&](int a, int b, const Rational& entry) {
        const int magnitude = binary_magnitude(entry);
        top_entry = std::max(top_entry, magnitude);
        top_scaled = std::max(top_scaled, magnitude + exponent_at(a, b));
    });
    CutDirection direction;
    direction.reserve(static_cast<std::size_t>(V.rows()) * (V.rows() + 1) / 2);
    row_squares_.assign(V.rows(), 0);
    double squares = 0;
    for_each_entry([&](int a, int b, const Rational& entry) {
        const int i = cut.indices[a];
        const int j = cut.indices[b];
        const double value = scaled_to_double(entry, exponent_at(a, b) - top_scaled) *
                             unit_length(i) * unit_length(j) * (a == b ? 1 : std::numbers::sqrt2);
        direction.emplace_back(std::int64_t{i} * X_.lower().rows() + j, value);
        squares += value * value;
        row_squares_[a] += value * value / 2;
        row_squares_[b] += value * value / 2;
    });
    // The largest scaled entry is near 1, whatever the scales of V and X.
    COPOCERT_ASSERT(std::isnormal(squares));
    const double inverse_norm = 1 / std::sqrt(squares);
    for (auto& [position, value] : direction) value *= inverse_norm;

    const double log_norm = top_scaled + std::log2(squares) / 2;
    const double log_depth = log2_magnitude(violation) - log_norm;
    if (request_.in_loop()) {
        const bool noisy = kind == CutKind::elementary && request_.method != Method::rlt;
        const double least =
            std::max(request_.min_depth, noisy ? least_elementary_depth_in_loops : 0);
        if (log_depth <= std::log2(least)) return false;
    }
    const bool is_noise = request_.sets_noise_aside && log_depth < std::log2(least_real_depth);

    // Equal norms make the violations of a round comparable.
    const int shift = std::min(top_exponent_ - static_cast<int>(std::lround(log_norm / 2)),
                               (largest_double_exponent - top_entry) / 2);
    const bool fits = rescale(embedding, cut, shift);
    const std::uint64_t bucket = request_.max_cuts <= largest_fully_compared_round
                                     ? 0
                                     : heavy_rows(cut.indices, row_squares_, squares);
    cuts_.push_back({{std::move(embedding), std::move(cut), kind, fits, is_noise},
                     log_depth,
                     std::move(direction),
                     bucket});
    real_count_ += is_noise ? 0 : 1;
    strong_count_ += !is_noise && kind == CutKind::strong ? 1 : 0;
    chosen_.reset();
    return true;
}

const std::vector<int>& CutPool::chosen() {
    if (chosen_) return *chosen_;
    std::vector<int>& chosen = chosen_.emplace();
    int best_class = INT_MAX;
    for (const PooledCut& cut : cuts_) best_class = std::min(best_class, class_of(cut.found));
    std::vector<std::pair<double, int>> order;
    for (int k = 0; k < std::ssize(cuts_); ++k)
        if (class_of(cuts_[k].found) == best_class) order.emplace_back(-cuts_[k].log_depth, k);
    std::ranges::sort(order);

    // The chosen cuts of a bucket form a list from the latest back. Parallel cuts are about equally
    // deep, so the latest are the ones to compare with.
    constexpr int none = -1;
    std::unordered_map<std::uint64_t, int> latest(order.size());
    std::vector<int> earlier(cuts_.size(), none);
    std::vector<bool> taken(cuts_.size());
    int count = 0;
    const int most_compared =
        request_.max_cuts <= largest_fully_compared_round ? INT_MAX : most_compared_cuts;
    const auto take = [&](int next) {
        if (count == request_.max_cuts) return false;
        int& head = latest.try_emplace(cuts_[next].bucket, none).first->second;
        for (int k = head, step = 0; k != none && step < most_compared; k = earlier[k], ++step)
            if (cosine(cuts_[next].direction, cuts_[k].direction) > parallel_cosine) return false;
        earlier[next] = std::exchange(head, next);
        taken[next] = true;
        ++count;
        return true;
    };
    std::vector<int> waiting;
    int elementary = 0;
    for (const auto& [key, next] : order) {
        const bool is_elementary = cuts_[next].found.kind == CutKind::elementary;
        if (is_elementary && 2 * elementary >= request_.max_cuts) {
            waiting.push_back(next);
        } else if (take(next) && is_elementary) {
            ++elementary;
        }
    }
    for (const int next : waiting) take(next);
    for (const auto& [key, next] : order)
        if (taken[next]) chosen.push_back(next);
    return chosen;
}

bool CutPool::is_full() {
    return strong_count_ >= request_.max_cuts && std::ssize(chosen()) == request_.max_cuts;
}

std::vector<FoundCut> CutPool::round() && {
    std::vector<FoundCut> round;
    round.reserve(chosen().size());
    for (const int next : chosen()) round.push_back(std::move(cuts_[next].found));
    COPOCERT_ASSERT(std::ssize(round) <= request_.max_cuts && round.empty() == cuts_.empty());
    return round;
}

}  // namespace copocert::separation
