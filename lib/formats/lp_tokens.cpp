#include "formats/lp_tokens.hpp"

#include <utility>

namespace copocert::formats {
namespace {

constexpr std::pair<std::string_view, std::string_view> lp_keywords[] = {
    {"minimize", "min"},
    {"minimise", "min"},
    {"minimum", "min"},
    {"min", "min"},
    {"maximize", "max"},
    {"maximise", "max"},
    {"maximum", "max"},
    {"max", "max"},
    {"subject to", "st"},
    {"such that", "st"},
    {"s.t.", "st"},
    {"st.", "st"},
    {"st", "st"},
    {"bounds", "bounds"},
    {"bound", "bounds"},
    {"binaries", "binary"},
    {"binary", "binary"},
    {"bin", "binary"},
    {"general constraints", "general constraints"},
    {"genconstrs", "general constraints"},
    {"generals", "integer"},
    {"general", "integer"},
    {"gen", "integer"},
    {"integers", "integer"},
    {"integer", "integer"},
    {"semi-continuous", "semi-continuous variables"},
    {"semis", "semi-continuous variables"},
    {"semi", "semi-continuous variables"},
    {"pwlobj", "piecewise-linear objectives"},
    {"pwl", "piecewise-linear constraints"},
    {"lazy constraints", "lazy constraints"},
    {"user cuts", "user cuts"},
    {"scenario", "scenarios"},
    {"sos", "sos"},
    {"end", "end"}};

std::size_t lp_number_length(std::string_view text) {
    std::size_t end = std::min(text.find_first_not_of("0123456789."), text.size());
    if (end + 1 >= text.size() || (text[end] | 32) != 'e') return end;
    const std::size_t digits = end + (contains("+-", text[end + 1]) ? 2 : 1);
    if (digits == text.size() || !is_digit(text[digits])) return end;
    return std::min(text.find_first_not_of("0123456789", digits), text.size());
}

// Names may hold brackets of their own, as in x[1,2].
std::size_t lp_name_length(std::string_view text) {
    std::size_t end = 0;
    for (int depth = 0; end < text.size() && !is_blank(text[end]); ++end) {
        if (text[end] == '[') ++depth;
        if (text[end] == ']' && --depth < 0) break;
        if (depth == 0 && contains("+-*^<>=:\\", text[end])) break;
    }
    return end;
}

}  // namespace

LpTokens::LpTokens(Source& source) : rest_(source.text()) { advance(); }

LpToken LpTokens::take() {
    const LpToken token = current_;
    advance();
    return token;
}

bool LpTokens::take(std::string_view symbol) {
    if (!at(LpKind::symbol) || current_.text != symbol) return false;
    advance();
    return true;
}

bool LpTokens::at_label() const {
    return (at(LpKind::name) || at(LpKind::number)) && trim(rest_.substr(0, 64)).starts_with(':');
}

// A keyword starts a line. A variable or a row of the same name is followed by an operator.
bool LpTokens::scan_keyword() {
    const std::string start = lower_case(rest_.substr(0, 20));
    for (const auto& [spelling, section] : lp_keywords) {
        if (!start.starts_with(spelling)) continue;
        std::string_view after = rest_.substr(spelling.size());
        if (!after.empty() && !is_blank(after[0]) && after[0] != '\\') continue;
        const std::string_view next = trim(take_line(after));
        if (!next.empty() && contains(":<>=*^", next[0])) continue;
        current_ = {LpKind::keyword, rest_.substr(0, spelling.size()), section};
        return true;
    }
    return false;
}

void LpTokens::advance() {
    while (!rest_.empty() && (is_blank(rest_[0]) || rest_[0] == '\\')) {
        line_start_ = line_start_ || rest_[0] == '\n';
        rest_.remove_prefix(rest_[0] == '\\' ? std::min(rest_.find('\n'), rest_.size()) : 1);
    }
    const auto token = [&](LpKind kind, std::size_t length) {
        current_ = {kind, rest_.substr(0, length)};
    };
    if (rest_.empty()) {
        token(LpKind::end_of_file, 0);
    } else if (rest_.starts_with("->") || rest_.starts_with("::")) {
        token(LpKind::symbol, 2);
    } else if (contains("+-*^[]/:", rest_[0])) {
        token(LpKind::symbol, 1);
    } else if (contains("<>=", rest_[0])) {
        token(LpKind::relation, rest_.find_first_not_of("<>="));
    } else if (is_digit(rest_[0]) || rest_[0] == '.') {
        token(LpKind::number, lp_number_length(rest_));
    } else if (!line_start_ || !scan_keyword()) {
        token(LpKind::name, lp_name_length(rest_));
    }
    rest_.remove_prefix(current_.text.size());
    current_.starts_line = std::exchange(line_start_, false);
}

}  // namespace copocert::formats
