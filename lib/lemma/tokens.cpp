#include "lemma/tokens.hpp"

#include <algorithm>
#include <charconv>
#include <limits>

#include "exact/number.hpp"

namespace copocert::lemma {
namespace {

bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }
bool stands_alone(char c) { return c == '[' || c == ']' || c == ':'; }

}  // namespace

void Tokens::advance() {
    std::size_t start = 0;
    while (start < rest_.size() && (is_blank(rest_[start]) || rest_[start] == '#'))
        start = rest_[start] == '#' ? std::min(rest_.find('\n', start), rest_.size()) : start + 1;
    std::size_t end = std::min(start + 1, rest_.size());
    if (start < rest_.size() && !stands_alone(rest_[start]))
        while (end < rest_.size() && !is_blank(rest_[end]) && !stands_alone(rest_[end]) &&
               rest_[end] != '#')
            ++end;
    gap_ = rest_.substr(0, start);
    next_ = rest_.substr(start, end - start);
    rest_.remove_prefix(end);
}

std::string_view Tokens::take() {
    // Only a newer verifier's rule could lead here.
    if (next_.empty()) throw InputError("the certificate has a step that no lemma can hold");
    const std::string_view token = next_;
    advance();
    return token;
}

bool Tokens::accept(std::string_view token) {
    if (next_ != token) return false;
    advance();
    return true;
}

void Tokens::skip() {
    int depth = 0;
    do {
        const std::string_view token = take();
        depth += static_cast<int>(token == "[") - static_cast<int>(token == "]");
    } while (depth > 0);
}

std::int64_t Tokens::integer() {
    const std::string_view token = take();
    std::int64_t value = 0;
    std::from_chars(token.data(), token.data() + token.size(), value);
    return value;
}

Rational Tokens::number() {
    const std::string_view token = take();
    const char* end = token.data() + token.size();
    std::int64_t whole = 0;
    if (const auto [stop, error] = std::from_chars(token.data(), end, whole);
        stop == end && error == std::errc())
        return whole;
    // The verifier has held it to the limits already.
    return parse_number(token, std::numeric_limits<int>::max()).value_or(0);
}

SparseVector Tokens::vector() {
    SparseVector v;
    for (take(); !accept("]");) {
        const int i = index();
        take();
        if (Rational value = number(); !value.is_zero()) v.emplace_back(i, std::move(value));
    }
    return v;
}

std::vector<SparseVector> Tokens::vectors() {
    std::vector<SparseVector> rows;
    for (take(); !accept("]");) rows.push_back(vector());
    return rows;
}

RationalMatrix Tokens::matrix(int order) {
    RationalMatrix M(order, order);
    const bool dense = take() == "dense";
    take();
    for (int i = 0; dense && i < order; ++i)
        for (int j = 0; j <= i; ++j) M(i, j) = M(j, i) = number();
    while (!accept("]")) {
        const int i = index();
        const int j = index();
        M(i, j) = M(j, i) = number();
    }
    return M;
}

Cone Tokens::cone() {
    const int dimension = static_cast<int>(integer());
    const std::string_view kind = take();
    if (kind == "orthant") return Cone::orthant(dimension);
    if (kind == "simplex") return Cone::simplex(dimension);
    if (kind == "box") return Cone::box(dimension);
    std::vector<SparseVector> equations = vectors();
    return Cone::general(dimension, std::move(equations), vectors());
}

}  // namespace copocert::lemma
