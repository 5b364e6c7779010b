#include "number.hpp"

#ifdef COPOCERT_VERIFY_GMP
#include <boost/multiprecision/gmp.hpp>
#else
#include <boost/multiprecision/cpp_int.hpp>
#endif
#include <algorithm>
#include <numeric>

#include "limits.hpp"

namespace copocert::verify {
namespace {

namespace mp = boost::multiprecision;
#ifdef COPOCERT_VERIFY_GMP
using Integer = mp::number<mp::gmp_int, mp::et_off>;
#else
using Integer = mp::number<mp::cpp_int_backend<>, mp::et_off>;
#endif

// Below this size, sums of two products of words fit in Wide.
constexpr std::int64_t word_bound = std::int64_t{1} << 62;

template <class Value>
bool fits_word(const Value& value) {
    return -word_bound < value && value < word_bound;
}

Integer to_integer(Wide value) {
    if (fits_word(value)) return static_cast<std::int64_t>(value);
    return to_integer(value / word_bound) * word_bound +
           static_cast<std::int64_t>(value % word_bound);
}

// For b > 0. Most denominators are powers of two, where the answer is a lowest set bit.
std::int64_t word_gcd(std::int64_t a, std::int64_t b) {
    return (b & (b - 1)) == 0 ? (a | b) & -(a | b) : std::gcd(a % b, b);
}

}  // namespace

struct Number::Big {
    Integer numerator;
    Integer denominator;
    std::int64_t charged = 0;

    static std::shared_ptr<const Big> of(const Number& a) {
        return a.big_ ? a.big_ : std::make_shared<const Big>(a.numerator_, a.denominator_, 0);
    }

    /// The arguments must be coprime, with a positive denominator.
    static Number make(Integer numerator, Integer denominator) {
        if (fits_word(numerator) && fits_word(denominator))
            return fraction(numerator.convert_to<std::int64_t>(),
                            denominator.convert_to<std::int64_t>());
        const std::int64_t bits = mp::msb(mp::abs(numerator)) + mp::msb(denominator);
        limit("the number of digits", bits * 3 / 10, max_digits);
        Number result(numerator.sign());
        result.big_ = std::make_shared<const Big>(std::move(numerator), std::move(denominator),
                                                  128 + bits / 4);
        return result;
    }

    Big(Integer p, Integer q, std::int64_t bytes)
        : numerator(std::move(p)), denominator(std::move(q)), charged(bytes) {
        charge(bytes);
    }
    Big(const Big&) = delete;
    Big& operator=(const Big&) = delete;
    ~Big() { budget.memory -= charged; }
};

Number Number::fraction(Wide numerator, Wide denominator) {
    if (!fits_word(numerator) || !fits_word(denominator))
        return Big::make(to_integer(numerator), to_integer(denominator));
    Number result;
    result.numerator_ = static_cast<std::int64_t>(numerator);
    result.denominator_ = static_cast<std::int64_t>(denominator);
    return result;
}

Number Number::from_digits(const std::string& digits) {
    // Boost would read a leading 0 as octal.
    const std::size_t first = digits.find_first_not_of('0');
    return first == std::string::npos ? Number() : Big::make(Integer(digits.substr(first)), 1);
}

// With g = gcd(q, s), p/q + r/s = t / (q s/g) for t = p s/g + r q/g, and only gcd(t, g) can cancel.
Number operator+(const Number& a, const Number& b) {
    if (a.sign() == 0) return b;
    if (b.sign() == 0) return a;
    if (!a.big_ && !b.big_) {
        const std::int64_t q = a.denominator_;
        const std::int64_t s = b.denominator_;
        if (q == 1 || s == 1)
            return Number::fraction(Wide{a.numerator_} * s + Wide{b.numerator_} * q, Wide{q} * s);
        const std::int64_t g = word_gcd(q, s);
        const Wide t = Wide{a.numerator_} * (s / g) + Wide{b.numerator_} * (q / g);
        const std::int64_t h = word_gcd(static_cast<std::int64_t>(t % g), g);
        return Number::fraction(t / h, Wide{q / g} * (s / h));
    }
    const auto x = Number::Big::of(a);
    const auto y = Number::Big::of(b);
    const Integer g = mp::gcd(x->denominator, y->denominator);
    const Integer t = x->numerator * (y->denominator / g) + y->numerator * (x->denominator / g);
    const Integer h = mp::gcd(t, g);
    return Number::Big::make(t / h, x->denominator / g * (y->denominator / h));
}

Number operator*(const Number& a, const Number& b) {
    if (!a.big_ && !b.big_) {
        const std::int64_t g = word_gcd(a.numerator_, b.denominator_);
        const std::int64_t h = word_gcd(b.numerator_, a.denominator_);
        if (g == 1 && h == 1)
            return Number::fraction(Wide{a.numerator_} * b.numerator_,
                                    Wide{a.denominator_} * b.denominator_);
        return Number::fraction(Wide{a.numerator_ / g} * (b.numerator_ / h),
                                Wide{a.denominator_ / h} * (b.denominator_ / g));
    }
    const auto x = Number::Big::of(a);
    const auto y = Number::Big::of(b);
    const Integer g = mp::gcd(x->numerator, y->denominator);
    const Integer h = mp::gcd(y->numerator, x->denominator);
    return Number::Big::make(x->numerator / g * (y->numerator / h),
                             x->denominator / h * (y->denominator / g));
}

Number operator-(const Number& a) {
    if (!a.big_) return Number::fraction(-a.numerator_, a.denominator_);
    return Number::Big::make(-a.big_->numerator, a.big_->denominator);
}

Number operator/(const Number& a, const Number& b) {
    if (!b.big_)
        return a * Number::fraction(Wide{b.denominator_} * b.sign(), Wide{b.numerator_} * b.sign());
    return a * Number::Big::make(b.big_->denominator * b.sign(), mp::abs(b.big_->numerator));
}

void Number::add(const Number& a, const Number& b) {
    if (a.sign() == 0 || b.sign() == 0) return;
    const bool integers =
        !big_ && !a.big_ && !b.big_ && (denominator_ | a.denominator_ | b.denominator_) == 1;
    const Wide sum = numerator_ + Wide{a.numerator_} * b.numerator_;
    if (integers && fits_word(sum)) {
        numerator_ = static_cast<std::int64_t>(sum);
    } else {
        *this += a * b;
    }
}

bool Number::operator==(const Number& b) const {
    if (big_ && b.big_)
        return big_->numerator == b.big_->numerator && big_->denominator == b.big_->denominator;
    return !big_ && !b.big_ && numerator_ == b.numerator_ && denominator_ == b.denominator_;
}

Number ceil(const Number& a) {
    const auto x = Number::Big::of(a);
    const Number toward_zero = Number::Big::make(x->numerator / x->denominator, 1);
    return toward_zero < a ? toward_zero + 1 : toward_zero;
}

Number gcd(const Number& a, const Number& b) {
    const auto x = Number::Big::of(a);
    const auto y = Number::Big::of(b);
    return Number::Big::make(mp::gcd(x->numerator, y->numerator),
                             mp::lcm(x->denominator, y->denominator));
}

std::string text_of(const Number& a) {
    const auto x = Number::Big::of(a);
    return x->numerator.str() + (x->denominator == 1 ? "" : "/" + x->denominator.str());
}

}  // namespace copocert::verify
