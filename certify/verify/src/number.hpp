#pragma once
#include <compare>
#include <cstdint>
#include <memory>
#include <string>

namespace copocert::verify {

__extension__ using Wide = __int128;

/// An exact fraction in lowest terms: in two machine words if it fits, else in Boost's type.
class Number {
public:
    Number(int value = 0) : numerator_(value) {}
    static Number integer(Wide value) { return fraction(value, 1); }
    /// The text must consist of decimal digits.
    static Number from_digits(const std::string& digits);

    friend Number operator+(const Number& a, const Number& b);
    friend Number operator*(const Number& a, const Number& b);
    friend Number operator-(const Number& a);
    /// b must not be 0.
    friend Number operator/(const Number& a, const Number& b);
    friend Number operator-(const Number& a, const Number& b) { return a + -b; }
    Number& operator+=(const Number& b) { return *this = *this + b; }
    Number& operator-=(const Number& b) { return *this = *this - b; }
    /// Adds a * b.
    void add(const Number& a, const Number& b);

    std::strong_ordering operator<=>(const Number& b) const { return (*this - b).sign() <=> 0; }
    bool operator==(const Number& b) const;
    int sign() const { return static_cast<int>(numerator_ > 0) - static_cast<int>(numerator_ < 0); }

    friend Number abs(const Number& a) { return a.sign() < 0 ? -a : a; }
    friend Number ceil(const Number& a);
    /// The largest g >= 0 of which both are integer multiples.
    friend Number gcd(const Number& a, const Number& b);
    friend std::string text_of(const Number& a);

private:
    struct Big;
    /// The arguments must be coprime, with a positive denominator.
    static Number fraction(Wide numerator, Wide denominator);

    std::int64_t numerator_;  // Just the sign if the number is big.
    std::int64_t denominator_ = 1;
    std::shared_ptr<const Big> big_;
};

}  // namespace copocert::verify
