#pragma once
#include <deque>
#include <functional>
#include <string>
#include <vector>

#include "formats/source.hpp"

namespace copocert::formats {

/// The variables of a MATLAB file. matio reads a truncated variable as if it ended in zeros, and
/// trusts stated sizes, so the layout is checked here before matio sees a variable.
class MatFile {
public:
    struct Variable {
        std::string name{};
        std::string fault{};  ///< Why it is no real matrix, such as "is complex".
        std::int64_t rows = 0;
        std::int64_t cols = 0;
        std::string_view element{};
    };

    explicit MatFile(Source& source);

    const std::vector<Variable>& variables() const { return variables_; }
    /// Null if there is none of this name.
    const Variable* find(std::string_view name) const;
    /// An infinite entry is a fault, unless there is a handler for its position and sign.
    RationalMatrix matrix(const Variable& variable,
                          const std::function<void(int, int, int)>& on_infinite = {}) const;
    /// The variable that the options name, or else the only candidate.
    RationalMatrix chosen_matrix() const;
    std::string listing() const;

private:
    struct Element {
        std::uint64_t type;
        std::string_view data;
        std::string_view whole;
    };
    Element take_element(std::string_view& bytes) const;
    void add_variable(const Element& element);
    void check_data(Variable& variable, std::string_view rest, bool sparse) const;

    Source& source_;
    std::deque<std::string> unpacked_;
    std::string header_;
    bool big_endian_ = false;
    std::vector<Variable> variables_;
};

}  // namespace copocert::formats
