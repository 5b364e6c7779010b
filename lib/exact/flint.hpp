#pragma once
// FLINT 3 declares its conversions only if GMP's and MPFR's headers come first.
// clang-format off
#include <cstdint>
#include <cstdio>
#include <gmp.h>
#include <mpfr.h>
#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/fmpq.h>
// clang-format on

#include <copocert/rational.hpp>

namespace copocert {

/// The FLINT integers inside a Rational. A writer must leave the fraction in lowest terms.
struct FlintAccess {
    static fmpz* numerator(Rational& x) { return &x.numerator_; }
    static fmpz* denominator(Rational& x) { return &x.denominator_; }
    static const fmpz* numerator(const Rational& x) { return &x.numerator_; }
    static const fmpz* denominator(const Rational& x) { return &x.denominator_; }
    /// A read-only view, valid while x is unchanged. It must not be cleared.
    static fmpq view(const Rational& x) { return {x.numerator_, x.denominator_}; }
    /// Takes over the value, which needs no clearing afterwards.
    static Rational adopt(fmpq value) {
        Rational x;
        x.numerator_ = value.num;
        x.denominator_ = value.den;
        return x;
    }
};

}  // namespace copocert
