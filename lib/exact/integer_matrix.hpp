#pragma once
#include "exact/flint.hpp"
// clang-format off
#include <flint/fmpz_mat.h>
// clang-format on

namespace copocert {

/// Owns a FLINT integer matrix, initially zero.
class IntegerMatrix {
public:
    IntegerMatrix(int rows, int cols) { fmpz_mat_init(matrix_, rows, cols); }
    ~IntegerMatrix() { fmpz_mat_clear(matrix_); }
    IntegerMatrix(const IntegerMatrix&) = delete;
    IntegerMatrix& operator=(const IntegerMatrix&) = delete;

    fmpz_mat_struct* get() { return matrix_; }
    fmpz* operator()(int i, int j) { return fmpz_mat_entry(matrix_, i, j); }
    const fmpz* operator()(int i, int j) const { return fmpz_mat_entry(matrix_, i, j); }

private:
    fmpz_mat_t matrix_;
};

inline Rational to_rational(const fmpz* integer) {
    Rational x;
    fmpz_set(FlintAccess::numerator(x), integer);
    return x;
}

inline Rational to_rational(const fmpz* numerator, const fmpz* denominator) {
    fmpq x{0, 1};
    fmpq_set_fmpz_frac(&x, numerator, denominator);
    return FlintAccess::adopt(x);
}

/// Makes the integer `multiple` a multiple of the denominator of x.
inline void include_denominator(Rational& multiple, const Rational& x) {
    if (x.is_integer()) return;
    fmpz* value = FlintAccess::numerator(multiple);
    fmpz_lcm(value, value, FlintAccess::denominator(x));
}

/// out = multiple * x, for an integer multiple of the denominator of x.
inline void clear_denominator(fmpz* out, const Rational& x, const Rational& multiple) {
    if (x.is_zero()) return fmpz_zero(out);
    fmpz_divexact(out, FlintAccess::numerator(multiple), FlintAccess::denominator(x));
    fmpz_mul(out, out, FlintAccess::numerator(x));
}

}  // namespace copocert
