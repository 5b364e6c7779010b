#include <fmt/core.h>

#include <algorithm>
#include <copocert/cone.hpp>

#include "exact/vectors.hpp"

namespace copocert {
namespace {

void require_dimension(const char* name, int dimension, int least) {
    if (dimension < least)
        throw InputError(
            fmt::format("{} needs a dimension of at least {}, not {}", name, least, dimension));
}

std::vector<SparseVector> coordinate_rows(int first, int dimension) {
    std::vector<SparseVector> rows;
    rows.reserve(dimension);
    for (int i = first; i < dimension; ++i) rows.push_back({{i, 1}});
    return rows;
}

std::vector<SparseVector> checked_rows(std::vector<SparseVector> rows, int dimension) {
    for (SparseVector& row : rows) {
        for (const auto& entry : row)
            if (entry.first < 0 || entry.first >= dimension)
                throw InputError(fmt::format("a row of the cone uses index {}, outside 0 to {}",
                                             entry.first, dimension - 1));
        row = normalised(std::move(row));
    }
    return rows;
}

}  // namespace

Cone::Cone(Data data) : data_(std::make_shared<const Data>(std::move(data))) {}

Cone Cone::orthant(int dimension) {
    require_dimension("the orthant", dimension, 1);
    return Cone({Kind::orthant, dimension, {}, coordinate_rows(0, dimension)});
}

Cone Cone::simplex(int dimension) {
    require_dimension("the simplex, with its homogenising coordinate,", dimension, 2);
    SparseVector total{{0, -1}};
    for (int i = 1; i < dimension; ++i) total.emplace_back(i, 1);
    return Cone({Kind::simplex, dimension, {total}, coordinate_rows(1, dimension)});
}

Cone Cone::box(int dimension) {
    require_dimension("the box, with its homogenising coordinate,", dimension, 2);
    std::vector<SparseVector> rows = coordinate_rows(1, dimension);
    for (int i = 1; i < dimension; ++i) rows.push_back({{0, 1}, {i, -1}});
    return Cone({Kind::box, dimension, {}, std::move(rows)});
}

Cone Cone::general(int dimension, std::vector<SparseVector> equations,
                   std::vector<SparseVector> inequalities) {
    require_dimension("a cone", dimension, 1);
    return Cone({Kind::general, dimension, checked_rows(std::move(equations), dimension),
                 checked_rows(std::move(inequalities), dimension)});
}

bool Cone::contains(const Vector& x) const {
    return static_cast<int>(x.size()) == dimension() &&
           std::ranges::all_of(equations(), [&](const auto& a) { return dot(a, x).is_zero(); }) &&
           std::ranges::all_of(inequalities(),
                               [&](const auto& b) { return dot(b, x).sign() >= 0; });
}

bool Cone::operator==(const Cone& other) const {
    if (data_ == other.data_) return true;
    if (dimension() != other.dimension()) return false;
    if (kind() == other.kind() && kind() != Kind::general) return true;
    return equations() == other.equations() && inequalities() == other.inequalities();
}

}  // namespace copocert
