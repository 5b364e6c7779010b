#include "formats/lp_tokens.hpp"
#include "formats/program_draft.hpp"
#include "formats/readers.hpp"

namespace copocert::formats {
namespace {

struct LpExpression {
    struct Product {
        int i;
        int j;
        Rational value;
    };
    SparseVector linear{};
    std::vector<Product> products{};
    Rational constant{};
};

// A number or an infinity, with its sign.
struct LpValue {
    std::string_view word;
    int sign;
};

class LpParser {
public:
    explicit LpParser(Source& source) : source_(source), tokens_(source), draft_(source) {}

    QuadraticProgram parse() {
        objective();
        while (tokens_.peek().section != "end") {
            if (!tokens_.at(LpKind::keyword)) unexpected("a sign, a section or 'End'");
            const LpToken keyword = tokens_.take();
            while (!tokens_.at_section_end()) statement(keyword);
        }
        tokens_.take();
        if (!tokens_.at(LpKind::end_of_file)) unexpected("nothing after 'End'");
        return draft_.finish();
    }

private:
    [[noreturn]] void unexpected(std::string_view wanted) const {
        if (tokens_.at(LpKind::end_of_file))
            source_.fail(source_.end(), "the file ends early: expected {}", wanted);
        source_.fail(tokens_.peek().text, "expected {}, but found {}", wanted,
                     quote(tokens_.peek().text));
    }
    std::string_view expect(LpKind kind, std::string_view wanted) {
        if (!tokens_.at(kind)) unexpected(wanted);
        return tokens_.take().text;
    }
    int variable() { return draft_.variable(expect(LpKind::name, "a variable")); }
    Rational number() {
        return source_.number(expect(LpKind::number, "a number"), "a coefficient");
    }
    void skip_label() {
        if (!tokens_.at_label()) return;
        tokens_.take();
        tokens_.take();
    }
    // The product of any signs, or 0 if there are none.
    int signs() {
        for (int sign = 0;;) {
            if (tokens_.take("-")) {
                sign = sign < 0 ? 1 : -1;
            } else if (tokens_.take("+")) {
                sign = sign < 0 ? -1 : 1;
            } else {
                return sign;
            }
        }
    }
    bool at_infinity() const { return is_one_of(tokens_.peek().text, {"inf", "infinity"}); }
    LpValue value() {
        const int sign = signs() < 0 ? -1 : 1;
        return {at_infinity() ? tokens_.take().text : expect(LpKind::number, "a number"), sign};
    }
    // 1 for "at most", -1 for "at least" and 0 for "equal".
    int relation() {
        const std::string_view text = expect(LpKind::relation, "<=, >= or =");
        if (is_one_of(text, {"<", "<=", "=<"})) return 1;
        if (is_one_of(text, {">", ">=", "=>"})) return -1;
        if (!is_one_of(text, {"=", "=="})) source_.fail(text, "{} is no relation", quote(text));
        return 0;
    }
    void limit_side(Bound& lower, Bound& upper, int side, const LpValue& limit) const {
        if (side <= 0) lower = draft_.bound(limit.word, -1, limit.sign);
        if (side >= 0) upper = draft_.bound(limit.word, 1, limit.sign);
    }

    void bracket(LpExpression& sum, Rational factor) {
        const std::size_t first = sum.products.size();
        while (!tokens_.take("]")) {
            const int sign = signs();
            if (sign == 0 && sum.products.size() > first) unexpected("a sign or ']'");
            const Rational coefficient = tokens_.at(LpKind::number) ? number() : 1;
            const int i = variable();
            const bool square = tokens_.take("^");
            if (!square && !tokens_.take("*")) unexpected("'^2' or '*'");
            if (square && tokens_.peek().text != "2") unexpected("the exponent 2");
            if (square) tokens_.take();
            sum.products.push_back(
                {i, square ? i : variable(), sign < 0 ? -coefficient : coefficient});
        }
        if (tokens_.take("/")) {
            if (tokens_.peek().text != "2") unexpected("2");
            factor /= number();
        }
        for (std::size_t k = first; k < sum.products.size(); ++k) sum.products[k].value *= factor;
    }

    void term(LpExpression& sum, int sign) {
        if (tokens_.take("[")) return bracket(sum, sign);
        const bool has_number = tokens_.at(LpKind::number);
        const Rational coefficient = has_number ? sign * number() : sign;
        if (has_number && !tokens_.take("*") && (!tokens_.at(LpKind::name) || tokens_.at_label()))
            return source_.accumulate(sum.constant, coefficient);
        sum.linear.emplace_back(variable(), coefficient);
        if (tokens_.peek().text == "^" || tokens_.peek().text == "*")
            source_.fail(tokens_.peek().text, "quadratic terms must stand between [ and ]");
    }

    LpExpression expression() {
        LpExpression sum;
        for (bool first = true;; first = false) {
            const int sign = signs();
            if (sign == 0 && (!first || tokens_.at_section_end() || tokens_.at(LpKind::relation)))
                return sum;
            term(sum, sign < 0 ? -1 : 1);
        }
    }

    void objective() {
        const std::string_view section = tokens_.peek().section;
        if (section != "min" && section != "max") unexpected("'Minimize' or 'Maximize'");
        draft_.sense = section == "min" ? Sense::minimize : Sense::maximize;
        tokens_.take();
        if (is_one_of(tokens_.peek().text, {"multi"}))
            draft_.refuse(tokens_.peek().text, "multiple objectives");
        skip_label();
        const LpExpression sum = expression();
        draft_.constant = sum.constant;
        for (const auto& [i, value] : sum.linear)
            source_.accumulate(draft_.variables[i].cost, value);
        for (const auto& [i, j, value] : sum.products) draft_.add_product(i, j, value);
    }

    bool at_leading_bound() {
        const LpTokens saved = tokens_;
        signs();
        const bool numeric = tokens_.at(LpKind::number) || at_infinity();
        tokens_.take();
        const bool leading = numeric && tokens_.at(LpKind::relation);
        tokens_ = saved;
        return leading;
    }

    // Reads "body REL value", "value REL body" or "value REL body REL value".
    template <class Body, class Restrict>
    void comparison(Body body, Restrict restrict_by) {
        if (!at_leading_bound()) {
            body();
            const int side = relation();
            return restrict_by(side, value());
        }
        const LpValue left = value();
        const int side = relation();
        body();
        restrict_by(-side, left);
        if (!tokens_.at(LpKind::relation)) return;
        if (relation() != side || side == 0)
            source_.fail(left.word, "the two relations must agree");
        restrict_by(side, value());
    }

    void constraint() {
        skip_label();
        const std::string_view place = tokens_.peek().text;
        LpExpression sum;
        Bound lower;
        Bound upper;
        comparison([&] { sum = expression(); },
                   [&](int side, const LpValue& limit) { limit_side(lower, upper, side, limit); });
        if (tokens_.take("->")) draft_.refuse(place, "indicator constraints");
        require_line_end();
        if (lower) *lower -= sum.constant;
        if (upper) *upper -= sum.constant;
        if (sum.products.empty()) return draft_.add_constraint(place, sum.linear, lower, upper);
        const auto& [i, j, value] = sum.products[0];
        const bool complementarity = sum.linear.empty() && sum.products.size() == 1 && i != j &&
                                     !value.is_zero() && lower == Rational(0) && lower == upper;
        if (!complementarity) draft_.refuse(place, "quadratic constraints other than x * y = 0");
        draft_.add_exclusive_set(place, {i, j});
    }

    // Else the 2 y of "x >= 2 y" would pass for a bound and the start of the next constraint.
    void require_line_end() const {
        if (!tokens_.at_section_end() && !tokens_.at_label() && !tokens_.peek().starts_line)
            unexpected("the end of the line, for the right side must be one number");
    }

    void bounds() {
        LpTokens ahead = tokens_;
        if (ahead.take().kind == LpKind::name && is_one_of(ahead.peek().text, {"free"})) {
            const int i = variable();
            draft_.variables[i].lower = draft_.variables[i].upper = std::nullopt;
            tokens_.take();
            return;
        }
        int i = 0;
        comparison([&] { i = variable(); },
                   [&](int side, const LpValue& limit) {
                       limit_side(draft_.variables[i].lower, draft_.variables[i].upper, side,
                                  limit);
                   });
    }

    bool at_set_member() const {
        LpTokens ahead = tokens_;
        ahead.take();
        return tokens_.at(LpKind::name) && ahead.take(":") && !ahead.at(LpKind::name);
    }

    void ordered_set() {
        LpTokens ahead = tokens_;
        ahead.take();
        if (ahead.take(":")) tokens_ = ahead;
        const std::string_view type = expect(LpKind::name, "S1");
        if (is_one_of(type, {"s2"})) draft_.refuse(type, "SOS2 constraints");
        if (!is_one_of(type, {"s1"}) || !tokens_.take("::")) unexpected("'S1::'");
        std::vector<int> members;
        while (at_set_member()) {
            members.push_back(variable());
            tokens_.take();
            value();
        }
        draft_.add_exclusive_set(type, members);
    }

    void statement(const LpToken& keyword) {
        if (keyword.section == "st") return constraint();
        if (keyword.section == "bounds") return bounds();
        if (keyword.section == "sos") return ordered_set();
        if (keyword.section == "min" || keyword.section == "max")
            draft_.refuse(keyword.text, "multiple objectives");
        if (keyword.section != "binary" && keyword.section != "integer")
            draft_.refuse(keyword.text, keyword.section);
        const std::string_view place = tokens_.peek().text;
        const int i = variable();
        draft_.variables[i].integer_at = place;
        if (keyword.section == "binary") draft_.variables[i].binary = true;
    }

    Source& source_;
    LpTokens tokens_;
    ProgramDraft draft_;
};

}  // namespace

QuadraticProgram parse_lp(Source& source) { return LpParser(source).parse(); }

}  // namespace copocert::formats
