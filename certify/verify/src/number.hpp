#pragma once
#include <bit>
#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "limits.hpp"

namespace copocert::verify {

/// An exact fraction: two machine words p/q with q > 0 while they fit, and else a long one.
/// As |p| <= 2^63 and q < 2^63, a sum of two products pq fits in Wide. The words are not kept in
/// lowest terms, so that numbers on a common denominator add as integers do.
class Number {
public:
    constexpr Number(int value = 0) : p_(value) {}
    Number(const Number& other) : p_(other.p_), q_(other.q_) {
        if (is_big()) ++big()->owners;
    }
    Number(Number&& other) noexcept
        : p_(std::exchange(other.p_, 0)), q_(std::exchange(other.q_, 1)) {}
    Number& operator=(Number other) noexcept {
        std::swap(p_, other.p_);
        std::swap(q_, other.q_);
        return *this;
    }
    constexpr ~Number() {
        if (is_big()) release();
    }

    static Number integer(Wide value) { return fraction(value, 1); }
    /// The text must consist of decimal digits.
    static Number from_digits(const std::string& digits);

    bool is_zero() const { return p_ == 0; }
    constexpr bool is_big() const { return q_ == 0; }
    int sign() const { return is_big() ? big()->sign : (p_ < 0 ? -1 : static_cast<int>(p_ > 0)); }

    friend Number operator+(const Number& a, const Number& b);
    friend Number operator*(const Number& a, const Number& b) {
        if (a.is_big() || b.is_big()) return big_sum(0, a, b);
        return fraction(Wide{a.p_} * b.p_, Wide{a.q_} * b.q_);
    }
    /// b must not be 0.
    friend Number operator/(const Number& a, const Number& b) { return a * b.reciprocal(); }
    friend Number operator-(const Number& a) { return a * -1; }
    friend Number operator-(const Number& a, const Number& b) { return a + -b; }
    Number& operator+=(const Number& b) { return *this = *this + b; }
    Number& operator-=(const Number& b) { return *this = *this - b; }
    /// Adds a * b.
    void add(const Number& a, const Number& b) {
        std::int64_t p = 0;
        std::int64_t q = 0;
        if (!__builtin_mul_overflow(a.q_, b.q_, &q) && q != 0 && (q == q_ || is_zero()) &&
            !__builtin_mul_overflow(a.p_, b.p_, &p) && !__builtin_add_overflow(p_, p, &p)) {
            p_ = p;
            q_ = q;
        } else if (!a.is_zero() && !b.is_zero()) {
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
    /// A long fraction in lowest terms, which numbers share and never change. The words of |p| and
    /// then of q follow it in the same block, which draws on the memory budget.
    struct Big {
        std::int64_t owners;
        std::int64_t p_words;
        std::int32_t q_words;
        std::int32_t sign;
    };
    friend struct LongFraction;
    friend class ProductSum;

    Big* big() const { return std::bit_cast<Big*>(static_cast<std::intptr_t>(p_)); }
    void release();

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
    /// c + a * b.
    static Number big_sum(const Number& c, const Number& a, const Number& b);
    Number reciprocal() const;
    void add_slowly(const Number& a, const Number& b);
    int big_comparison(const Number& b) const;

    // A long number has q_ = 0, and the address of its Big in p_.
    std::int64_t p_;
    std::int64_t q_ = 1;
};

inline constinit const Number zero;

/// A sum of products. It stays within Wide while the left factors have a short common denominator,
/// and the right ones too, as doubles and decimals mostly do.
class ProductSum {
public:
    void add(const Number& a, const Number& b);
    Number total() const { return rest_ + Number::fraction(p_, Wide{left_} * right_); }

private:
    // The sum is rest_ + p_ / (left_ * right_), with |p_| < 2^126.
    Wide p_ = 0;
    std::int64_t left_ = 1;
    std::int64_t right_ = 1;
    Number rest_;
};

/// A bound of a variable or a claim, which may be absent.
using Bound = std::optional<Number>;

}  // namespace copocert::verify
