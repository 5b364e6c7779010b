#pragma once
#include <cstdint>
#include <string_view>

#include "formats/source.hpp"

namespace copocert::formats {

enum class LpKind : std::uint8_t { number, name, symbol, relation, keyword, end_of_file };

struct LpToken {
    LpKind kind = LpKind::end_of_file;
    std::string_view text{};
    std::string_view section{};  ///< For a keyword, its one spelling, such as "st".
    bool starts_line = false;
};

/// The tokens of an LP file. Copy it to look ahead.
class LpTokens {
public:
    explicit LpTokens(Source& source);

    const LpToken& peek() const { return current_; }
    LpToken take();
    /// Takes the next token if it is this symbol.
    bool take(std::string_view symbol);
    bool at(LpKind kind) const { return current_.kind == kind; }
    bool at_section_end() const { return at(LpKind::keyword) || at(LpKind::end_of_file); }
    /// Whether a name and a colon come next.
    bool at_label() const;

private:
    void advance();
    bool scan_keyword();

    std::string_view rest_;
    bool line_start_ = true;
    LpToken current_;
};

}  // namespace copocert::formats
