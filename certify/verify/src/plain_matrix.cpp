// Matrices as plain rows of text, for the options --statement and --matrix. No proof needs them.
#include <sstream>

#include "claims.hpp"

namespace copocert::verify {
namespace {

constexpr std::int64_t max_exponent = 10'000;

bool all_digits(const std::string& text) {
    return !text.empty() && text.find_first_not_of("0123456789") == std::string::npos;
}

/// Removes a leading sign, and returns it.
int strip_sign(std::string& text) {
    const int sign = text.starts_with('-') ? -1 : 1;
    if (text.starts_with('-') || text.starts_with('+')) text.erase(0, 1);
    return sign;
}

/// Cuts the text at the first of these marks, and returns what followed, or else `absent`.
std::string cut_at(std::string& text, const char* marks, const char* absent) {
    const std::size_t at = text.find_first_of(marks);
    if (at == std::string::npos) return absent;
    std::string tail = text.substr(at + 1);
    text.resize(at);
    return tail;
}

Number plain_number(std::string text, std::int64_t line) {
    limit("in the given matrix, the number of digits", std::ssize(text), max_digits);
    const int sign = strip_sign(text);
    const std::string divisor = cut_at(text, "/", "1");
    std::string exponent = cut_at(text, "eE", "0");
    const std::string decimals = cut_at(text, ".", "");
    const int exponent_sign = strip_sign(exponent);
    expect(all_digits(text + decimals) && all_digits(exponent) && exponent.size() < 18 &&
               all_digits(divisor) && Number::from_digits(divisor).sign() > 0,
           "line ", line,
           " of the given matrix has an entry that is no integer, decimal or fraction");
    limit("in the given matrix, the exponent", std::stoll(exponent), max_exponent);
    const std::int64_t shift = exponent_sign * std::stoll(exponent) - std::ssize(decimals);
    const std::string zeros(std::abs(shift), '0');
    return sign * Number::from_digits(text + decimals + (shift > 0 ? zeros : "")) /
           Number::from_digits(divisor + (shift < 0 ? zeros : ""));
}

}  // namespace

// A statement may be far longer than its certificate, so it draws on the budget too.
void print_row(std::string& text, const Point& row, const char* end) {
    for (std::size_t j = 0; j < row.size(); ++j) {
        const std::string entry = join(row[j], j + 1 < row.size() ? " " : end);
        charge(2 * std::ssize(entry));
        text += entry;
    }
}

void print_matrix(std::string& text, const std::string& title, const Form& M) {
    text += title + "\n";
    for (int i = 0; i < M.order(); ++i)
        print_row(text, to_point(M.times({{i, 1}}), M.order()), "\n");
}

void require_same_matrix(const std::string& text, const Form& M) {
    std::string plain = text.substr(text.starts_with("\xEF\xBB\xBF") ? 3 : 0);
    std::ranges::replace(plain, ',', ' ');
    std::istringstream lines(plain);
    int i = 0;
    std::int64_t line_number = 0;
    for (std::string line; std::getline(lines, line);) {
        ++line_number;
        std::istringstream words(line.substr(0, line.find('#')));
        Point row;
        for (std::string word; words >> word;) row.push_back(plain_number(word, line_number));
        if (row.empty()) continue;
        require(i < M.order() && std::ssize(row) == M.order(),
                "the claim is about a matrix of order ", M.order(),
                ", and the given one has another shape");
        for (int j = 0; j < M.order(); ++j)
            require(row[j] == M(i, j), "entry (", i + 1, ", ", j + 1, ") is ", M(i, j),
                    " in the claim, but ", row[j], " in the given matrix");
        ++i;
    }
    require(i >= M.order(), "the given matrix has fewer rows than the claim's");
}

}  // namespace copocert::verify
