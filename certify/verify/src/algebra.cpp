#include "algebra.hpp"

#include <bit>
#include <cstdlib>
#include <utility>

namespace copocert::verify {
namespace {

[[gnu::noinline]] Wide inner_product(const std::int64_t* u, const std::int64_t* v,
                                     std::size_t length) {
    Wide sum = 0;
#pragma GCC unroll 4
    for (std::size_t k = 0; k < length; ++k) sum += Wide{u[k]} * v[k];
    return sum;
}

}  // namespace

Vector tidy(Vector v) {
    if (std::ranges::adjacent_find(v, std::greater_equal(), &Entry::index) != v.end()) {
        std::ranges::sort(v, {}, &Entry::index);
        for (std::size_t k = 1; k < v.size(); ++k)
            if (v[k].index == v[k - 1].index) v[k].value += std::exchange(v[k - 1].value, 0);
    }
    std::erase_if(v, [](const Entry& entry) { return entry.value.sign() == 0; });
    return v;
}

Vector scaled(const Vector& v, const Number& factor) {
    Vector result = v;
    for (Entry& entry : result) entry.value = entry.value * factor;
    return tidy(std::move(result));
}

Vector combine(const Vector& weights, const List<Vector>& rows) {
    Vector sum;
    sum.reserve(weights.size());
    for (const auto& [i, weight] : weights)
        for (const auto& [j, value] : rows[i]) sum.push_back({j, weight * value});
    return tidy(std::move(sum));
}

List<int> support(const List<Vector>& rows, int dimension) {
    List<char> used(dimension);
    for (const Vector& row : rows)
        for (const Entry& entry : row) used[entry.index] = 1;
    List<int> indices;
    indices.reserve(dimension);
    for (int i = 0; i < dimension; ++i)
        if (used[i] != 0) indices.push_back(i);
    return indices;
}

Point to_point(const Vector& v, int dimension) {
    Point x(dimension);
    for (const auto& [i, value] : v) x[i] = value;
    return x;
}

Number dot(const Vector& v, const Point& x) {
    Number sum;
    for (const auto& [i, value] : v) sum.add(value, x[i]);
    return sum;
}

void Form::add(const Number& weight, const Form& other) {
    for (std::size_t k = 0; k < entries_.size(); ++k) entries_[k].add(weight, other.entries_[k]);
}

void Form::add_square(const Number& weight, const Vector& v) {
    for (std::size_t k = 0; k < v.size(); ++k) {
        const Number left = weight * v[k].value;
        for (std::size_t l = 0; l <= k; ++l) (*this)(v[k].index, v[l].index).add(left, v[l].value);
    }
}

void Form::add_product(const Number& weight, const Vector& u, const Vector& v) {
    for (const auto& [i, left] : u) {
        const Number whole = weight * left;
        const Number half = whole / 2;
        for (const auto& [j, right] : v) (*this)(i, j).add(i == j ? whole : half, right);
    }
}

void Form::add_pullback(const Number& weight, const Form& M, const List<Vector>& T) {
    if (weight.is_big()) {  // It is cheaper to apply such a weight once, at the end.
        Form unweighted(order_);
        unweighted.add_pullback(1, M, T);
        return add(weight, unweighted);
    }
    // Row i of T'MT is the sum over a of T_ai times row a of MT. Only the lower triangle is stored.
    const List<int> columns = support(T, order_);
    Point row(order_);
    for (int a = 0; a < M.order(); ++a) {
        for (int b = 0; b < M.order(); ++b) {
            const Number& middle = M(a, b);
            for (const auto& [j, right] : T[b]) row[j].add(middle, right);
        }
        for (const auto& [i, left] : T[a]) {
            const Number factor = weight * left;
            Number* const sums = &(*this)(i, 0);
            for (auto j = columns.begin(); j != columns.end() && *j <= i; ++j)
                sums[*j].add(factor, row[*j]);
        }
        for (const int j : columns) row[j] = 0;
    }
}

Vector Form::times(const Vector& x) const {
    Vector product;
    product.reserve(order_);
    for (int i = 0; i < order_; ++i) {
        Number sum;
        for (const auto& [j, value] : x) sum.add((*this)(i, j), value);
        if (sum.sign() != 0) product.push_back({i, std::move(sum)});
    }
    return product;
}

Number Form::value(const Vector& x) const {
    Number sum;
    for (const auto& [i, left] : x) {
        Number row;
        for (const auto& [j, right] : x) row.add((*this)(i, j), right);
        sum.add(left, row);
    }
    return sum;
}

Number Form::dot(const Form& other) const {
    Number sum;
    for (int i = 0; i < order_; ++i)
        for (int j = 0; j < order_; ++j) sum.add((*this)(i, j), other(i, j));
    return sum;
}

void Gram::add_to(Form& M, int sign) const {
    std::uint64_t largest = 0;
    std::size_t width = 0;
    for (const auto& row : rows) {
        width = std::max(width, row.size());
        for (const std::int64_t entry : row)
            largest = std::max<std::uint64_t>(largest, std::abs(entry));
    }
    // Products are below 2^(2 bits), so a batch of 2^(126 - 2 bits) of them fits in Wide.
    const int bits = static_cast<int>(std::bit_width(largest));
    const std::size_t batch = std::size_t{1} << std::min(126 - 2 * bits, 11);
    const Number factor = weight * sign;
    for (std::size_t first = 0; first < rows.size(); first += batch) {
        const std::size_t count = std::min(batch, rows.size() - first);
        List<std::int64_t> columns(width * count);
        List<std::size_t> lengths(width);  // Past its length a column is 0.
        for (std::size_t k = 0; k < count; ++k)
            for (std::size_t i = 0; i < rows[first + k].size(); ++i) {
                columns[i * count + k] = rows[first + k][i];
                if (rows[first + k][i] != 0) lengths[i] = k + 1;
            }
        for (std::size_t i = 0; i < width; ++i)
            for (std::size_t j = 0; j <= i; ++j) {
                const Wide sum = inner_product(&columns[i * count], &columns[j * count],
                                               std::min(lengths[i], lengths[j]));
                M(static_cast<int>(i), static_cast<int>(j)).add(factor, Number::integer(sum));
            }
    }
}

}  // namespace copocert::verify
