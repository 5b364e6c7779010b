#include "span.hpp"

namespace copocert::verify {

// Solves the equation for its last coordinate, after substituting those solved before.
void Span::impose(const Vector& row) {
    if (row.size() == 1 && is_free(row[0].index)) {  // Only a shortcut.
        place_[row[0].index] = solved;
        return;
    }
    for (Vector equation = row; !equation.empty(); equation = tidy(std::move(equation))) {
        const Entry last = equation.back();
        equation.pop_back();
        if (is_free(last.index)) {
            place_[last.index] = solved;
            solutions_[last.index] = scaled(equation, -1 / last.value);
            return;
        }
        spend(20);
        for (const auto& [j, value] : solutions_[last.index])
            equation.push_back({j, last.value * value});
    }
}

void Span::solve_equations() {
    solutions_.resize(face_.dimension());
    for (int i = 0; i < face_.row_count(); ++i)
        if (face_.tight[i] != 0) impose(face_.row(i));
    for (const Vector& equation : face_.cone->equations) impose(equation);

    // A solution uses earlier coordinates only, and those are reduced by now.
    int count = 0;
    for (int i = 0; i < face_.dimension(); ++i) {
        if (is_free(i)) place_[i] = count++;
        if (!solutions_[i].empty()) solutions_[i] = reduce(solutions_[i]);  // Only a shortcut.
    }
}

// On a face of the orthant the loose coordinates are free and signed, and the others are 0.
void Span::take_loose_coordinates() {
    for (int i = 0; i < face_.dimension(); ++i) {
        place_[i] = face_.tight[i] == 0 ? dimension() : solved;
        if (is_free(i)) free_.push_back(i);
    }
    alive_ = free_;
    signed_.assign(free_.size(), 1);
    sum_ = VectorSum(dimension());
}

void Span::find_signed_coordinates() {
    signed_.resize(free_.size());
    for (int i = 0; i < face_.row_count(); ++i) {
        if (face_.tight[i] != 0) continue;  // Only a shortcut.
        const Vector& row = face_.row(i);
        const auto mark = [&](int k, const Number& factor) {
            if (factor.sign() > 0) signed_[k] = 1;
        };
        if (row.size() == 1 && is_free(row[0].index)) {  // Only a shortcut.
            mark(place_[row[0].index], row[0].value);
        } else if (const Vector reduced = reduce(row); reduced.size() == 1) {
            mark(reduced[0].index, reduced[0].value);
        }
    }
}

Span::Span(const Face& face, const Span* earlier) : face_(face), place_(face.dimension()) {
    spend(12 * (face.tight.size() + face.cone->equations.size()));
    free_.reserve(face.dimension());
    if (face.cone->is_orthant && face.further.empty()) {  // Only a shortcut.
        take_loose_coordinates();
        return;
    }
    sum_ = VectorSum(face.dimension());
    const bool can_copy =
        earlier != nullptr && earlier->fills_in() && face.has_equations_of(earlier->face_);
    if (can_copy) {  // Only a shortcut.
        place_ = earlier->place_;
        solutions_ = earlier->solutions_;
    } else {
        solve_equations();
    }
    alive_.reserve(face.dimension());
    for (int i = 0; i < face.dimension(); ++i) {
        if (is_free(i)) free_.push_back(i);
        if (is_free(i) || !solutions_[i].empty()) alive_.push_back(i);  // Only a shortcut.
    }
    find_signed_coordinates();
}

Vector Span::reduce(const Vector& form) const {
    spend(8 + 6 * form.size());
    for (const auto& [i, value] : form) {
        if (is_free(i)) {
            sum_.add(place_[i], value, 1);
        } else if (!solutions_.empty()) {
            sum_.add(value, solutions_[i]);
        }
    }
    return sum_.take();
}

// Takes time for the shorter of each row and the list of free coordinates.
Form Span::free_block(const Form& M) const {
    Form R(dimension());
    for (int k = 0; k < dimension(); ++k) {
        const Vector& row = M.row(free_[k]);
        Vector copied;
        copied.reserve(std::min<std::size_t>(row.size(), k + 1));
        spend(16 + 4 * copied.capacity());
        if (std::ssize(row) > k) {  // Only a shortcut.
            for (int l = 0; l <= k; ++l) copied.push_back({l, entry_of(row, free_[l])});
        } else {
            for (const auto& [j, value] : row)
                if (is_free(j)) copied.push_back({place_[j], value});
        }
        R.set_row(k, std::move(copied));
    }
    return R;
}

// x'Mx is the sum over i of x_i (M_ii x_i + 2 sum of M_ij x_j over j < i). Entries between free
// coordinates are copied, and the others multiplied out.
Form Span::reduce(const Form& M) const {
    Form R = free_block(M);
    if (!fills_in()) return R;  // Only a shortcut.
    for (std::size_t k = 0; k < alive_.size(); ++k) {
        const int i = alive_[k];
        const std::size_t count = std::min(k + 1, M.row(i).size());
        spend(16 + 4 * count);
        Vector partner;
        const auto take = [&](int j, const Number& value) {
            if (!is_free(i) || !is_free(j)) partner.push_back({j, i == j ? value / 2 : value});
        };
        if (count == M.row(i).size()) {  // Only a shortcut.
            for (const auto& [j, value] : M.row(i)) take(j, value);
        } else {
            for (std::size_t l = 0; l <= k; ++l) take(alive_[l], M(i, alive_[l]));
        }
        if (partner.empty()) continue;  // Only a shortcut.
        R.add_twice_product(1, reduce(Vector{{i, 1}}), reduce(partner));
    }
    return R;
}

void Span::require_nonnegative(Vector form, const Vector& multipliers) const {
    for (const auto& [i, weight] : multipliers)
        for (const auto& [j, value] : face_.row(i)) form.push_back({j, -weight * value});
    for (const auto& [k, value] : reduce(form))
        require(value.sign() >= 0 && is_signed(k), "a linear form that must be >= 0 leaves ", value,
                " on coordinate ", free_[k] + 1);
}

void Span::require_harmless(const Form& R) const {
    Point needed(dimension());  // Sums of absolute values.
    for (int k = 0; k < dimension(); ++k) {
        spend(4 + 8 * R.row(k).size());
        for (const auto& [l, value] : R.row(k)) {
            if (k == l || (value.sign() >= 0 && is_signed(k) && is_signed(l))) continue;
            needed[k].add(value.sign(), value);
            needed[l].add(value.sign(), value);
        }
    }
    for (int k = 0; k < dimension(); ++k)
        require(R(k, k) >= needed[k], "the remainder has ", R(k, k),
                " on the diagonal at coordinate ", free_[k] + 1, ", must be >= ", needed[k]);
}

}  // namespace copocert::verify
