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

// Dense equations give long fractions with one denominator, and every sum of two would cost a gcd.
// Unrelated denominators stay as they are, since their common multiple can be far longer.
void Span::clear_denominators() {
    Number unit = 1;    // One over the common denominator,
    Number finest = 1;  // and one over the largest.
    for (const Vector& solution : solutions_) {
        spend(4 * solution.size());
        for (const auto& [k, value] : solution) {
            if (!value.is_big()) continue;  // Only a shortcut.
            unit = gcd(unit, value);
            finest = std::min(finest, gcd(1, value));
            if (unit < finest * finest) return;  // Only a shortcut.
        }
    }
    if (unit == 1) return;  // Only a shortcut.
    scale_ = 1 / unit;
    for (Vector& solution : solutions_) solution = scaled(solution, scale_);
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
        } else if (const Vector reduced = reduce_and_scale(row); reduced.size() == 1) {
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
        scale_ = earlier->scale_;
    } else {
        solve_equations();
        clear_denominators();
    }
    alive_.reserve(face.dimension());
    for (int i = 0; i < face.dimension(); ++i) {
        if (is_free(i)) free_.push_back(i);
        if (is_free(i) || !solutions_[i].empty()) alive_.push_back(i);  // Only a shortcut.
    }
    find_signed_coordinates();
}

Vector Span::reduce_and_scale(const Vector& form) const {
    spend(8 + 6 * form.size());
    for (const auto& [i, value] : form) {
        if (is_free(i)) {
            sum_.add(place_[i], value, scale_);
        } else if (!solutions_.empty()) {
            sum_.add(value, solutions_[i]);
        }
    }
    return sum_.take();
}

Vector Span::reduce(const Vector& form) const {
    if (scale_ == 1) return reduce_and_scale(form);  // Only a shortcut.
    return scaled(reduce_and_scale(form), 1 / scale_);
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
    Form scaled_products(scale_ == 1 ? 0 : dimension());
    Form& products = scale_ == 1 ? R : scaled_products;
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
        products.add_twice_product(1, reduce_and_scale({{i, 1}}), reduce_and_scale(partner));
    }
    R.add(1 / (scale_ * scale_), scaled_products);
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
