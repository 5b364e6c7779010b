#pragma once
#include <boost/smart_ptr/intrusive_ptr.hpp>
#include <compare>
#include <cstdint>
#include <string>

namespace copocert::verify {

__extension__ using Wide = __int128;

/// An exact fraction: two machine words p/q with q > 0 while they fit, and else Boost's rational.
/// As |p| <= 2^63 and q < 2^63, a sum of two products pq fits in Wide. The words are not kept in
/// lowest terms, so that numbers on a common denominator add as integers do.
class Number {
public:
    Number(int value = 0) : p_(value) {}
    static Number integer(Wide value) { return fraction(value, 1); }
    /// The text must consist of decimal digits.
    static Number from_digits(const std::string& digits);

    int sign() const { return p_ < 0 ? -1 : static_cast<int>(p_ > 0); }
    bool is_big() const { return q_ == 0; }

    friend Number operator+(const Number& a, const Number& b);
    friend Number operator*(const Number& a, const Number& b) {
        if (a.is_big() || b.is_big()) return a.big_product(b);
        return fraction(Wide{a.p_} * b.p_, Wide{a.q_} * b.q_);
    }
    /// b must not be 0.
    friend Number operator/(const Number& a, const Number& b);
    friend Number operator-(const Number& a) { return a * -1; }
    friend Number operator-(const Number& a, const Number& b) { return a + -b; }
    Number& operator+=(const Number& b) { return *this = *this + b; }
    Number& operator-=(const Number& b) { return *this = *this - b; }
    /// Adds a * b.
    void add(const Number& a, const Number& b) {
        std::int64_t p = 0;
        std::int64_t q = 0;
        if (!__builtin_mul_overflow(a.q_, b.q_, &q) && q == q_ && !is_big() &&
            !__builtin_mul_overflow(a.p_, b.p_, &p) && !__builtin_add_overflow(p_, p, &p)) {
            p_ = p;
        } else if (a.p_ != 0 && b.p_ != 0) {
            add_slowly(a, b);
        }
    }

    std::strong_ordering operator<=>(const Number& b) const {
        if (is_big() || b.is_big()) return big_comparison(b) <=> 0;
        return Wide{p_} * b.q_ <=> Wide{b.p_} * q_;
    }
    bool operator==(const Number& b) const { return std::is_eq(*this <=> b); }

    friend Number abs(const Number& a) { return a.sign() < 0 ? -a : a; }
    friend Number ceil(const Number& a);
    /// The largest g >= 0 of which both are integer multiples.
    friend Number gcd(const Number& a, const Number& b);
    /// In lowest terms.
    friend std::string text_of(const Number& a);

private:
    struct Big;
    friend void intrusive_ptr_add_ref(Big* big);
    friend void intrusive_ptr_release(Big* big);

    static bool fits(Wide value) { return value == static_cast<std::int64_t>(value); }
    /// q must be positive.
    static Number fraction(Wide p, Wide q) {
        if (!fits(p) || !fits(q)) return big_fraction(p, q);
        Number result;
        result.p_ = static_cast<std::int64_t>(p);
        result.q_ = static_cast<std::int64_t>(q);
        return result;
    }
    static Number big_fraction(Wide p, Wide q);
    void add_slowly(const Number& a, const Number& b);
    Number big_product(const Number& b) const;
    int big_comparison(const Number& b) const;

    // A big number keeps just its sign in p_, and has q_ = 0.
    std::int64_t p_;
    std::int64_t q_ = 1;
    boost::intrusive_ptr<Big> big_;
};

}  // namespace copocert::verify
