#pragma once
#include <cmath>
#include <limits>
#include <utility>

#include "exact/flint.hpp"

namespace copocert::numeric {

/// An MPFR number, rounded to nearest, at the precision that its thread had when it was made.
class Wide {
public:
    /// Sets the precision of this thread's new numbers while it lives.
    class Precision {
    public:
        explicit Precision(int bits) : previous_(std::exchange(bits_, bits)) {}
        Precision(const Precision&) = delete;
        Precision& operator=(const Precision&) = delete;
        ~Precision() { bits_ = previous_; }

    private:
        int previous_;
    };

    Wide(double x = 0) {
        mpfr_init2(value_, bits_);
        mpfr_set_d(value_, x, MPFR_RNDN);
    }
    explicit Wide(const Rational& x);
    Wide(const Wide& other) : Wide() { *this = other; }
    Wide(Wide&& other) noexcept {
        *value_ = *other.value_;
        other.owner_ = false;
    }
    Wide& operator=(const Wide& other);
    Wide& operator=(Wide&& other) noexcept {
        std::swap(*value_, *other.value_);
        std::swap(owner_, other.owner_);
        return *this;
    }
    ~Wide() {
        if (owner_) mpfr_clear(value_);
    }

    Wide& operator+=(const Wide& other) { return apply(mpfr_add, other); }
    Wide& operator-=(const Wide& other) { return apply(mpfr_sub, other); }
    Wide& operator*=(const Wide& other) { return apply(mpfr_mul, other); }
    Wide& operator/=(const Wide& other) { return apply(mpfr_div, other); }
    friend Wide operator+(Wide a, const Wide& b) { return std::move(a += b); }
    friend Wide operator-(Wide a, const Wide& b) { return std::move(a -= b); }
    friend Wide operator*(Wide a, const Wide& b) { return std::move(a *= b); }
    friend Wide operator/(Wide a, const Wide& b) { return std::move(a /= b); }
    friend Wide operator-(const Wide& a) { return Wide() - a; }
    friend bool operator<(const Wide& a, const Wide& b) { return mpfr_less_p(a.value_, b.value_); }
    friend bool operator>(const Wide& a, const Wide& b) { return b < a; }

    Wide root() const;
    Wide magnitude() const;
    /// 0 for a value that is not finite.
    Rational to_rational() const;
    /// Minus infinity for 0, and NaN for NaN.
    double log2_magnitude() const;
    static Wide epsilon();

    friend void add_product(Wide& sum, const Wide& a, const Wide& b);
    friend void subtract_product(Wide& sum, const Wide& a, const Wide& b);

private:
    template <class Operation>
    Wide& apply(Operation operation, const Wide& other) {
        operation(value_, value_, other.value_, MPFR_RNDN);
        return *this;
    }

    static inline thread_local int bits_ = 128;
    mpfr_t value_;
    bool owner_ = true;  // False once moved from.
};

// The same words for both kinds of number, for code that is written once.

inline void add_product(double& sum, double a, double b) { sum += a * b; }
inline void subtract_product(double& sum, double a, double b) { sum -= a * b; }
inline double root(double x) { return std::sqrt(x); }
inline Wide root(const Wide& x) { return x.root(); }
inline double magnitude(double x) { return std::abs(x); }
inline Wide magnitude(const Wide& x) { return x.magnitude(); }
inline double log2_magnitude(double x) { return std::log2(std::abs(x)); }
inline double log2_magnitude(const Wide& x) { return x.log2_magnitude(); }

/// target -= factor * source, in pairs that the compiler can keep in one register.
template <class Real>
inline void subtract_multiple(Real* __restrict target, const Real factor,
                              const Real* __restrict source, int count) {
    int j = 0;
    for (; j + 1 < count; j += 2) {
        subtract_product(target[j], factor, source[j]);
        subtract_product(target[j + 1], factor, source[j + 1]);
    }
    if (j < count) subtract_product(target[j], factor, source[j]);
}

template <class Real>
Real unit_roundoff() {
    if constexpr (std::is_same_v<Real, double>) {
        return std::numeric_limits<double>::epsilon();
    } else {
        return Real::epsilon();
    }
}

}  // namespace copocert::numeric
