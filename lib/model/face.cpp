#include "model/face.hpp"

#include "exact/vectors.hpp"

namespace copocert {

SparseVector row_sum(const Cone& cone) {
    SparseVector sum;
    for (const SparseVector& row : cone.inequalities())
        sum.insert(sum.end(), row.begin(), row.end());
    return normalised(std::move(sum));
}

Face::Face(Cone cone) : cone_(std::move(cone)), tight_(cone_.inequalities().size()) {}

Face Face::on_support(Cone orthant, const std::vector<int>& support) {
    Face face(std::move(orthant));
    face.tight_.flip();
    for (const int i : support) face.tight_[i] = false;
    return face;
}

const SparseVector& Face::row(int i) const {
    const int own = static_cast<int>(cone_.inequalities().size());
    return i < own ? cone_.inequalities()[i] : added_[i - own];
}

std::vector<int> Face::loose_rows() const {
    std::vector<int> rows;
    for (int i = 0; i < row_count(); ++i)
        if (!tight_[i]) rows.push_back(i);
    return rows;
}

bool Face::contains(const Vector& x) const {
    if (!cone_.contains(x)) return false;
    for (int i = 0; i < row_count(); ++i) {
        const int sign = dot(row(i), x).sign();
        if (sign < 0 || (sign > 0 && tight_[i])) return false;
    }
    return true;
}

Face Face::facet(int i) const {
    Face face = *this;
    face.tight_[i] = true;
    return face;
}

Face Face::with_inequality(SparseVector h) const {
    Face face = *this;
    face.added_.push_back(normalised(std::move(h)));
    face.tight_.push_back(false);
    return face;
}

Face Face::with_equation(SparseVector h) const {
    h = normalised(std::move(h));
    Face face = *this;
    bool found = false;
    for (std::size_t i = 0; i < cone_.inequalities().size(); ++i)
        if (cone_.inequalities()[i] == h) face.tight_[i] = found = true;
    return found ? face : with_inequality(std::move(h)).facet(row_count());
}

}  // namespace copocert
