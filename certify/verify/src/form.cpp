#include "form.hpp"

#include <bit>
#include <cstdlib>

namespace copocert::verify {
namespace {

[[gnu::noinline]] Wide inner_product(const std::int64_t* u, const std::int64_t* v,
                                     std::size_t length) {
    spend(12 + length);
    Wide sum = 0;
#pragma GCC unroll 4
    for (std::size_t k = 0; k < length; ++k) sum += Wide{u[k]} * v[k];
    return sum;
}

/// Renumbers the indices that occur in the rows as 0, 1, ..., and returns what they were.
List<int> close_gaps(List<Vector>& rows) {
    List<int> indices;
    indices.reserve(rows.size());
    for (const Vector& row : rows)
        for (const Entry& entry : row) indices.push_back(entry.index);
    spend(8 * indices.size() * std::bit_width(indices.size()));
    std::ranges::sort(indices);
    indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
    for (Vector& row : rows)
        for (Entry& entry : row)
            entry.index =
                static_cast<int>(std::ranges::lower_bound(indices, entry.index) - indices.begin());
    return indices;
}

bool share_no_index(const List<Vector>& rows, int dimension) {
    List<char> seen(dimension);
    for (const Vector& row : rows)
        for (const Entry& entry : row)
            if (std::exchange(seen[entry.index], 1) != 0) return false;
    return true;
}

/// Adds sign * T'MT, entry by entry of M. If T's rows share no index, no two products meet.
void add_by_entries(Form& V, int sign, const Form& M, const List<Vector>& T) {
    M.for_each([&](int a, int b, const Number& value) {
        spend(16);
        a == b ? V.add_square(sign * value, T[a]) : V.add_twice_product(sign * value, T[a], T[b]);
    });
}

}  // namespace

// A row that is an eighth full gets all its entries, and from then on needs no search.
Number& Form::make_entry(int i, int j) {
    Vector& row = rows_[i];
    if (8 * (std::ssize(row) + 1) > i) {
        Vector full(i + 1);
        for (int k = 0; k <= i; ++k) full[k].index = k;
        for (Entry& entry : row) full[entry.index].value = std::move(entry.value);
        row = std::move(full);
        return row[j].value;
    }
    spend(8 + 6 * std::bit_width(row.size()));
    const auto found = std::ranges::lower_bound(row, j, {}, &Entry::index);
    if (found != row.end() && found->index == j) return found->value;
    spend(4 * (row.end() - found));
    return row.insert(found, {j, 0})->value;
}

bool Form::operator==(const Form& other) const {
    if (order() != other.order()) return false;
    bool same = true;
    for_each_with(other,
                  [&](int, int, const Number& a, const Number& b) { same = same && a == b; });
    return same;
}

void Form::add(const Number& weight, const Form& other) {
    other.for_each([&](int i, int j, const Number& value) { at(i, j).add(weight, value); });
}

void Form::add_square(const Number& weight, const Vector& v) {
    if (weight.is_zero()) return;
    for (std::size_t k = 0; k < v.size(); ++k) {
        spend(8 + 5 * k);
        const Number left = weight * v[k].value;
        for (std::size_t l = 0; l <= k; ++l) at(v[k].index, v[l].index).add(left, v[l].value);
    }
}

void Form::add_twice_product(const Number& weight, const Vector& u, const Vector& v) {
    for (const auto& [i, left] : u) {
        spend(16 + 18 * v.size());
        const Number once = weight * left;
        for (const auto& [j, right] : v)
            i == j ? at(i, i).add(2 * once, right) : at(i, j).add(once, right);
    }
}

// A weight makes numbers longer, so it is applied last, and to each entry once.
void Form::subtract_pullback(const Number& weight, const Form& M, List<Vector> T) {
    if (weight == 1 && share_no_index(T, order()))  // Only a shortcut.
        return add_by_entries(*this, -1, M, T);
    const Number factor = -weight;
    const Submatrix part = pullback(M, std::move(T));
    part.V.for_each([&](int a, int b, const Number& value) {
        at(part.indices[a], part.indices[b]).add(factor, value);
    });
}

Vector Form::times(const Vector& x) const {
    Vector product(order());
    for (int i = 0; i < order(); ++i) product[i] = {i, verify::dot(rows_[i], x)};
    for (const auto& [i, factor] : x) {
        spend(5 * rows_[i].size());
        for (const auto& [j, value] : rows_[i])
            if (j < i) product[j].value.add(value, factor);
    }
    return tidy(std::move(product));
}

Number Form::value(const Vector& x) const {
    Number sum;
    for (const auto& [i, factor] : x)
        sum.add(factor, 2 * verify::dot(rows_[i], x) - (*this)(i, i) * factor);
    return sum;
}

Number Form::dot(const Form& other) const {
    Number sum;
    for (int i = 0; i < order(); ++i)
        sum += 2 * verify::dot(rows_[i], other.rows_[i]) - (*this)(i, i) * other(i, i);
    return sum;
}

// With y = Tx, the form is the sum over a of y_a (M_aa y_a + 2 sum of M_ab y_b over b < a).
Submatrix pullback(const Form& M, List<Vector> T) {
    List<int> indices = close_gaps(T);
    Form V(static_cast<int>(indices.size()));
    if (share_no_index(T, V.order())) {  // Only a shortcut.
        add_by_entries(V, 1, M, T);
        return {std::move(indices), std::move(V)};
    }
    VectorSum partner(V.order());
    for (int a = 0; a < M.order(); ++a) {
        for (const auto& [b, value] : M.row(a))
            b == a ? V.add_square(value, T[a]) : partner.add(value, T[b]);
        V.add_twice_product(1, T[a], partner.take());
    }
    return {std::move(indices), std::move(V)};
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
            for (std::size_t j = 0; j <= i && lengths[i] > 0; ++j) {
                const Wide sum = inner_product(&columns[i * count], &columns[j * count],
                                               std::min(lengths[i], lengths[j]));
                if (sum != 0)
                    M.at(static_cast<int>(i), static_cast<int>(j))
                        .add(factor, Number::integer(sum));
            }
    }
}

}  // namespace copocert::verify
