#pragma once
#include "algebra.hpp"

namespace copocert::verify {

/// The quadratic form x'Mx of a symmetric matrix. It costs time and memory by its nonzero entries.
class Form {
public:
    explicit Form(int order) : rows_(order) {}

    int order() const { return static_cast<int>(rows_.size()); }
    /// The entries from (i, 0) to (i, i), among which there may be zeros. Those left out are 0.
    const Vector& row(int i) const { return rows_[i]; }
    void set_row(int i, Vector entries) { rows_[i] = std::move(entries); }
    const Number& operator()(int i, int j) const {
        return entry_of(rows_[std::max(i, j)], std::min(i, j));
    }
    /// The entry, to be changed at once: the next call may move it.
    Number& at(int i, int j) {
        const int high = std::max(i, j);
        const int low = std::min(i, j);
        return std::ssize(rows_[high]) > high ? rows_[high][low].value : make_entry(high, low);
    }

    /// Calls visit(i, j, value) for each nonzero entry with j <= i, row by row.
    template <class Visit>
    void for_each(const Visit& visit) const {
        for (int i = 0; i < order(); ++i) {
            spend(4 + 8 * rows_[i].size());
            for (const auto& [j, value] : rows_[i])
                if (!value.is_zero()) visit(i, j, value);
        }
    }
    /// Calls visit(i, j, this entry, the other's) with j <= i, at least wherever either is not 0.
    template <class Visit>
    void for_each_with(const Form& other, const Visit& visit) const {
        for (int i = 0; i < order(); ++i)
            for_each_of_both(rows_[i], other.rows_[i],
                             [&](int j, const Number& a, const Number& b) { visit(i, j, a, b); });
    }
    bool operator==(const Form& other) const;

    void add(const Number& weight, const Form& other);
    /// Adds weight * (v.x)^2.
    void add_square(const Number& weight, const Vector& v);
    /// Adds 2 * weight * (u.x)(v.x), whose matrix is weight * (uv' + vu').
    void add_twice_product(const Number& weight, const Vector& u, const Vector& v);
    /// Subtracts weight * T'MT, where T has these rows.
    void subtract_pullback(const Number& weight, const Form& M, List<Vector> T);

    Vector times(const Vector& x) const;
    Number value(const Vector& x) const;
    /// The trace inner product.
    Number dot(const Form& other) const;

private:
    Number& make_entry(int i, int j);

    List<Vector> rows_;
};

using SharedForm = std::shared_ptr<const Form>;

/// A matrix that is V on some rows and columns, listed in increasing order, and 0 elsewhere.
struct Submatrix {
    List<int> indices;
    Form V;
};

/// T'MT, where T has these rows.
Submatrix pullback(const Form& M, List<Vector> T);

/// weight times the sum of (g.x)^2 over the rows g, which may be short. Entries are below 10^18.
struct Gram {
    Number weight;
    List<List<std::int64_t>> rows;

    void add_to(Form& M, int sign) const;
};

}  // namespace copocert::verify
