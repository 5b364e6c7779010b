#pragma once
#include "numeric/dense.hpp"

namespace copocert::numeric {

/// The linear conditions of a doubly nonnegative relaxation, on a symmetric matrix W of order d:
/// b_p'W b_q >= 0 for any two of m rows, and <V, W> >= 0 for some cuts V.
///
/// There are m^2 / 2 products, and each is dense. Their structure lets the Newton matrix be formed
/// in about m d^4 / 4 operations, where a general conic solver would need m^2 d^4 / 8.
class ProductConditions {
public:
    /// Each row of `cuts` is a packed triangle.
    ProductConditions(Dense rows, Dense cuts);

    int order() const { return rows_.cols(); }
    /// The product of rows p > q is condition position(p, q), and the cuts follow all products.
    static int position(int p, int q) { return packed_position(p - 1, q); }
    int first_cut() const { return position(rows_.rows(), 0); }
    int count() const { return first_cut() + cuts_.rows(); }

    /// The value of each condition at W.
    Reals values(const Dense& W) const;
    /// The sum of the conditions' matrices with these weights.
    Dense combination(const Reals& weights) const;
    /// Writes the lower triangle of the matrix, on packed triangles, that maps H to
    /// combination(weights * values(H)) + (PHQ + QHP) / 2. No weight may be negative.
    void newton_matrix(const Reals& weights, const Dense& P, const Dense& Q, Dense& M) const;

    /// The work of forming that matrix and factoring it.
    static Work newton_work(double order, double rows, double cuts);

private:
    Dense as_table(const Reals& weights) const;

    Dense rows_;
    Dense cuts_;
};

}  // namespace copocert::numeric
