#pragma once
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "numeric/diagonal_scaling.hpp"
#include "separate/find_cuts.hpp"

namespace copocert::separation {

/// Elementary cuts are valid for all doubly nonnegative matrices. They get at most half of a
/// round, unless there are not enough others.
enum class CutKind { elementary, strong };

/// All cuts of a round agree in the last two members.
struct FoundCut {
    Embedding embedding;
    Cut cut;  ///< What cut_of() gives for it, on the matrix of its pool.
    CutKind kind;
    bool fits_doubles;
    bool is_noise;  ///< Too shallow for a solver to resolve, if the request sets such cuts aside.
};

/// Checks proposed cuts against the true X, and picks a round of deep and different ones.
///
/// The depth of V is -<V, X> / |V| in the Frobenius norm, with X scaled to a unit diagonal; on a
/// box or a simplex, where all coordinates share one scale, to X_00 = 1. X is taken at its worst
/// within its bounds and the tolerance.
class CutPool {
public:
    /// X and the request must outlive this object.
    CutPool(const IntervalMatrix& X, numeric::DiagonalScaling scaling, const Cone& cone,
            const CutRequest& request);

    /// Keeps the cut if X violates it deeply enough. Returns whether it does.
    bool offer(Embedding embedding, CutKind kind = CutKind::strong);
    /// Makes room for this many more offers.
    void expect(std::size_t count) { cuts_.reserve(cuts_.size() + count); }
    bool empty() const { return cuts_.empty(); }
    /// The number of cuts that are not noise.
    int real_count() const { return real_count_; }
    bool has_real_cut() const { return real_count_ > 0; }
    /// True if the strong cuts that are not noise make a whole round.
    bool is_full();
    /// Deepest first.
    std::vector<FoundCut> round() &&;

private:
    /// The scaled V with unit norm, by increasing position.
    using CutDirection = std::vector<std::pair<std::int64_t, double>>;
    struct PooledCut {
        FoundCut found;
        double log_depth;
        CutDirection direction;
        std::uint64_t bucket;  // Cuts are compared within their buckets only.
    };
    int unit_exponent(int coordinate) const;
    double unit_length(int coordinate) const;
    const std::vector<int>& chosen();

    const IntervalMatrix& X_;
    numeric::DiagonalScaling scaling_;
    const CutRequest& request_;
    bool shared_scale_;
    int top_exponent_;
    std::vector<PooledCut> cuts_;
    int real_count_ = 0;
    int strong_count_ = 0;
    std::optional<std::vector<int>> chosen_;
    numeric::Reals row_squares_;  // Room for offer().
};

}  // namespace copocert::separation
