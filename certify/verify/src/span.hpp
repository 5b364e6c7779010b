#pragma once
#include "face.hpp"

namespace copocert::verify {

/// The free coordinates of a face's span.
class Span {
public:
    /// An earlier span with the same equations saves solving them again.
    explicit Span(const Face& face, const Span* earlier = nullptr);

    int dimension() const { return static_cast<int>(free_.size()); }
    /// Whether some coordinate is neither free nor 0.
    bool fills_in() const { return alive_.size() > free_.size(); }
    bool is_signed(int k) const { return signed_[k] != 0; }
    /// The entries of the linear form may come in any order, and repeat.
    Vector reduce(const Vector& form) const;
    Form reduce(const Form& M) const;

    /// The linear form is >= 0 on the face, by these nonnegative multipliers of its rows.
    void require_nonnegative(Vector form, const Vector& multipliers) const;
    /// The reduced quadratic form is >= 0 on the face, by diagonal dominance.
    void require_harmless(const Form& R) const;

private:
    static constexpr int solved = -1;
    bool is_free(int i) const { return place_[i] != solved; }
    void impose(const Vector& row);
    void solve_equations();
    void clear_denominators();
    void take_loose_coordinates();
    void find_signed_coordinates();
    /// scale_ times the reduced form.
    Vector reduce_and_scale(const Vector& form) const;
    Form free_block(const Form& M) const;

    Face face_;
    List<int> place_;  // Of each coordinate among the free ones, or `solved`.
    // For each solved coordinate; in the end, reduced and times scale_. None if all are 0.
    List<Vector> solutions_;
    Number scale_ = 1;  // Positive.
    List<int> free_;
    List<int> alive_;  // The coordinates that are not 0 on the whole span.
    List<char> signed_;
    mutable VectorSum sum_{0};
};

}  // namespace copocert::verify
