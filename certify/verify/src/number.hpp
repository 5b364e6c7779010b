#pragma once
#include <compare>
#include <cstdint>
#include <memory>
#include <string>

namespace copocert::verify {

__extension__ using Wide = __int128;

/// An exact fraction in lowest terms: in two machine words if it fits, else in Boost's type.
/// The inline code serves small integers, whose products and sums cannot overflow Wide.
class Number {
public:
    Number(int value = 0) : numerator_(value) {}
    static Number integer(Wide value) { return fraction(value, 1); }
    /// The text must consist of decimal digits.
    static Number from_digits(const std::string& digits);

    friend Number operator+(const Number& a, const Number& b) {
        return a.is_small_integer() && b.is_small_integer()
                   ? integer(Wide{a.numerator_} + b.numerator_)
                   : sum(a, b);
    }
    friend Number operator*(const Number& a, const Number& b) {
        return a.is_small_integer() && b.is_small_integer()
                   ? integer(Wide{a.numerator_} * b.numerator_)
                   : product(a, b);
    }
    friend Number operator-(const Number& a) {
        return a.big_ ? product(a, -1) : fraction(-a.numerator_, a.denominator_);
    }
    /// b must not be 0.
    friend Number operator/(const Number& a, const Number& b);
    friend Number operator-(const Number& a, const Number& b) { return a + -b; }
    Number& operator+=(const Number& b) { return *this = *this + b; }
    Number& operator-=(const Number& b) { return *this = *this - b; }
    /// Adds a * b.
    void add(const Number& a, const Number& b) {
        const Wide total = numerator_ + Wide{a.numerator_} * b.numerator_;
        if (is_small_integer() && a.is_small_integer() && b.is_small_integer() &&
            fits_word(total)) {
            numerator_ = static_cast<std::int64_t>(total);
        } else if (a.sign() != 0 && b.sign() != 0) {
            *this = sum(*this, product(a, b));
        }
    }

    std::strong_ordering operator<=>(const Number& b) const { return (*this - b).sign() <=> 0; }
    bool operator==(const Number& b) const {
        return numerator_ == b.numerator_ && denominator_ == b.denominator_ &&
               (!big_ || same_big(b));
    }
    bool is_big() const { return big_ != nullptr; }
    int sign() const { return static_cast<int>(numerator_ > 0) - static_cast<int>(numerator_ < 0); }

    friend Number abs(const Number& a) { return a.sign() < 0 ? -a : a; }
    friend Number ceil(const Number& a);
    /// The largest g >= 0 of which both are integer multiples.
    friend Number gcd(const Number& a, const Number& b);
    friend std::string text_of(const Number& a);

private:
    struct Big;
    // Below this size, sums of two products of words fit in Wide.
    static constexpr std::int64_t word_bound = std::int64_t{1} << 62;
    template <class Value>
    static bool fits_word(const Value& value) {
        return -word_bound < value && value < word_bound;
    }
    bool is_small_integer() const { return denominator_ == 1; }

    /// The arguments must be coprime, with a positive denominator.
    static Number fraction(Wide numerator, Wide denominator) {
        if (!fits_word(numerator) || !fits_word(denominator))
            return big_fraction(numerator, denominator);
        Number result;
        result.numerator_ = static_cast<std::int64_t>(numerator);
        result.denominator_ = static_cast<std::int64_t>(denominator);
        return result;
    }
    static Number big_fraction(Wide numerator, Wide denominator);
    static Number sum(const Number& a, const Number& b);
    static Number product(const Number& a, const Number& b);
    bool same_big(const Number& b) const;

    // A big number keeps just its sign here, over the denominator 0.
    std::int64_t numerator_;
    std::int64_t denominator_ = 1;
    std::shared_ptr<const Big> big_;
};

}  // namespace copocert::verify
