#pragma once
#include <algorithm>

#include "limits.hpp"
#include "number.hpp"

namespace copocert::verify {

struct Entry {
    int index;
    Number value;
    bool operator==(const Entry&) const = default;
};

/// The nonzero entries, by increasing index.
using Vector = List<Entry>;
using Point = List<Number>;

/// Sorts, adds up entries of one index, and drops zeros.
Vector tidy(Vector v);
Vector scaled(const Vector& v, const Number& factor);
/// The sum of weights[i] * rows[i].
Vector combine(const Vector& weights, const List<Vector>& rows);
/// The indices at which some row is not 0, in increasing order.
List<int> support(const List<Vector>& rows, int dimension);
Point to_point(const Vector& v, int dimension);
Number dot(const Vector& v, const Point& x);

/// The quadratic form x'Mx of a symmetric matrix.
class Form {
public:
    explicit Form(int order) : order_(order), entries_(position(order, 0)) {}
    Form(int order, List<Number> lower_triangle)
        : order_(order), entries_(std::move(lower_triangle)) {}

    int order() const { return order_; }
    Number& operator()(int i, int j) { return entries_[position(i, j)]; }
    const Number& operator()(int i, int j) const { return entries_[position(i, j)]; }
    /// The entries (i, 0) to (i, i).
    const Number* row(int i) const { return &entries_[position(i, 0)]; }
    bool operator==(const Form&) const = default;

    void add(const Number& weight, const Form& other);
    /// Adds weight * (v.x)^2.
    void add_square(const Number& weight, const Vector& v);
    /// Adds weight * (u.x)(v.x).
    void add_product(const Number& weight, const Vector& u, const Vector& v);
    /// Adds weight * T'MT, where T has these rows.
    void add_pullback(const Number& weight, const Form& M, const List<Vector>& T);

    Vector times(const Vector& x) const;
    Number value(const Vector& x) const;
    /// The trace inner product.
    Number dot(const Form& other) const;

    static std::size_t position(std::size_t i, std::size_t j) {
        return std::max(i, j) * (std::max(i, j) + 1) / 2 + std::min(i, j);
    }

private:
    int order_;
    List<Number> entries_;
};

/// weight times the sum of (g.x)^2 over the rows g, which may be short. Entries are below 10^18.
struct Gram {
    Number weight;
    List<List<std::int64_t>> rows;

    void add_to(Form& M, int sign) const;
};

}  // namespace copocert::verify
