#include "numeric/products/product_conditions.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "numeric/algebra_threads.hpp"
#include "numeric/lapack.hpp"

namespace copocert::numeric {
namespace {

// The lower triangle by rows, without the factors of packed().
void copy_triangle(const Dense& symmetric, double* out) {
    for (int i = 0; i < symmetric.rows(); ++i) out = std::copy_n(symmetric.row(i), i + 1, out);
}

// The map H -> sum of L_r H R_r has, between the entries ij and kl of a packed triangle, the entry
// X(ik, jl) + X(il, jk), where X = sum of L_r R_r' on triangles. The rows of M that belong to one i
// need only the rows of X that belong to the same i, so X is never held whole.
void add_two_sided_products(const Dense& left, const Dense& right, int order, Dense& M) {
    constexpr double half_root = std::numbers::sqrt2 / 2;
    const auto add_rows_of = [&](int i) {
        std::vector<int> place(i + 1);
        const int first = packed_position(i, 0);
        const int end = packed_position(i + 1, 0);
        Reals block(static_cast<std::size_t>(i + 1) * end);
        lapack::panel_product(i + 1, end, left.rows(), left.data() + first, right.data(),
                              left.cols(), block.data());
        const auto x_row = [&](int k) { return block.data() + static_cast<std::size_t>(k) * end; };
        for (int j = 0; j <= i; ++j) {
            for (int k = 0; k <= i; ++k) place[k] = packed_position(std::max(j, k), std::min(j, k));
            const double scale = i == j ? half_root : 1;
            double* out = M.row(first + j);
            for (int k = 0; k <= i; ++k) {
                const double* along = x_row(k);
                for (int l = 0; l < k; ++l)
                    *out++ += scale * (along[place[l]] + x_row(l)[place[k]]);
                *out++ += scale * std::numbers::sqrt2 * along[place[k]];
            }
        }
    };
    // Later rows are longer, so the parts take turns.
    const int parts = worthwhile_parts(product_work(M.rows(), M.cols(), left.rows()) / 4);
    for_each_part(parts, parts, [&](int part, int, int) {
        for (int i = part; i < order; i += parts) add_rows_of(i);
    });
}

}  // namespace

ProductConditions::ProductConditions(Dense rows, Dense cuts)
    : rows_(std::move(rows)), cuts_(std::move(cuts)) {}

Reals ProductConditions::values(const Dense& W) const {
    const Dense table = multiply(multiply(rows_, W), rows_, Transpose::no, Transpose::yes);
    Reals result;
    result.reserve(count());
    for (int p = 1; p < table.rows(); ++p)
        result.insert(result.end(), table.row(p), table.row(p) + p);
    if (cuts_.rows() > 0)
        for (const double value : multiply(cuts_, packed(W))) result.push_back(value);
    return result;
}

// Each product's weight is shared between its two places.
Dense ProductConditions::as_table(const Reals& weights) const {
    Dense table(rows_.rows(), rows_.rows());
    for (int p = 1; p < table.rows(); ++p)
        for (int q = 0; q < p; ++q) table(p, q) = table(q, p) = weights[position(p, q)] / 2;
    return table;
}

Dense ProductConditions::combination(const Reals& weights) const {
    Dense sum = multiply(rows_, multiply(as_table(weights), rows_), Transpose::yes);
    if (cuts_.rows() == 0) return sum;
    const Reals of_cuts(weights.begin() + first_cut(), weights.end());
    const Dense cuts = unpacked(multiply(cuts_, of_cuts, Transpose::yes), order());
    std::transform(sum.begin(), sum.end(), cuts.begin(), sum.begin(), std::plus{});
    return sum;
}

void ProductConditions::newton_matrix(const Reals& weights, const Dense& P, const Dense& Q,
                                      Dense& M) const {
    const int size = packed_position(order(), 0);
    if (M.rows() != size) M = Dense(size, size);
    if (cuts_.rows() > 0) {
        Dense weighted = cuts_;
        for (int c = 0; c < cuts_.rows(); ++c) {
            const double root = std::sqrt(weights[first_cut() + c]);
            for (int e = 0; e < size; ++e) weighted(c, e) *= root;
        }
        lapack::gram_lower(cuts_.rows(), size, weighted.data(), M.data());
    } else {
        std::ranges::fill(M, 0);
    }

    // The products map H to the sum of weight * (b_p b_p') H (b_q b_q').
    const int m = rows_.rows();
    Dense left(m + 2, size);
    for (int p = 0; p < m; ++p)
        for (int i = 0, e = 0; i < order(); ++i)
            for (int j = 0; j <= i; ++j) left(p, e++) = rows_(p, i) * rows_(p, j);
    copy_triangle(P, left.row(m));
    copy_triangle(Q, left.row(m + 1));
    Dense right(m + 2, size);
    lapack::gemm(false, false, m, size, m, 1, as_table(weights).data(), left.data(), 0,
                 right.data());
    for (int e = 0; e < size; ++e) {
        right(m, e) = left(m + 1, e) / 2;
        right(m + 1, e) = left(m, e) / 2;
    }
    add_two_sided_products(left, right, order(), M);
}

Work ProductConditions::newton_work(double order, double rows, double cuts) {
    const double size = order * (order + 1) / 2;
    return product_work(size, size, (rows + cuts) / 2) + product_work(rows, size, rows) +
           cholesky_work(size) + Work::operations(3 * size * size + 50 * rows * rows);
}

}  // namespace copocert::numeric
