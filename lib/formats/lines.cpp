#include <utility>

#include "formats/source.hpp"

namespace copocert::formats {

std::string_view Lines::next() {
    if (!pending_.empty()) return std::exchange(pending_, {});
    while (!rest_.empty()) {
        std::string_view line = take_line(rest_);
        for (const char mark : comment_marks_) {
            std::size_t at = line.find(mark);
            while (at != nowhere && at > 0 && !is_blank(line[at - 1])) at = line.find(mark, at + 1);
            line = line.substr(0, at);
        }
        line = trim(line);
        if (!line.empty()) return line;
    }
    return {};
}

std::string_view Lines::expect(std::string_view what) {
    const std::string_view line = next();
    if (line.empty()) source_.fail(source_.end(), "the file ends before {}", what);
    return line;
}

Words Lines::fields(std::string_view line, std::size_t least, std::size_t most,
                    std::string_view form) const {
    Words words = words_of(line, most + 1);
    if (words.size() < least || words.size() > most)
        source_.fail(line, "expected '{}', but found {}", form, quote(line));
    return words;
}

void Lines::expect_end(std::string_view what) {
    const std::string_view line = next();
    if (!line.empty()) source_.fail(line, "the file goes on after {}: {}", what, quote(line));
}

std::string_view Lines::expect_item(std::int64_t done, std::int64_t count, std::string_view items) {
    const std::string_view line = next();
    if (line.empty())
        source_.fail(source_.end(), "the file ends after {} of the {} {}", done, count, items);
    return line;
}

Rational Lines::next_number(std::int64_t done, std::int64_t count, std::string_view items) {
    std::string_view line = expect_item(done, count, items);
    const std::string_view word = take_word(line);
    put_back(line);
    return source_.number(word, "an entry");
}

}  // namespace copocert::formats
