#pragma once
#include <copocert/rational.hpp>

namespace copocert {

__extension__ using Int128 = __int128;

Rational to_rational(Int128 value);

/// A sum of products of any fractions. It needs no long arithmetic while the left factors have a
/// short common denominator, and the right ones too, as doubles and decimals mostly do.
class ProductSum {
public:
    void add(const Rational& a, const Rational& b);
    Rational total() const;

private:
    // The sum is rest_ + p_ / (left_ * right_), with |p_| < 2^126.
    Int128 p_ = 0;
    long left_ = 1;
    long right_ = 1;
    Rational rest_;
};

}  // namespace copocert
