#pragma once
#include <gtest/gtest.h>

#include <string>

#include "formats/readers.hpp"

namespace copocert::formats {

/// Applies a reader to a file that exists only in memory.
template <class Reader>
auto from_text(Reader reader, std::string content, const ReadOptions& options = {},
               std::string_view name = "file") {
    Source source(name, std::move(content), options);
    return reader(source);
}

struct Refusal {
    std::string content;
    std::string message;  ///< A part of it.
};

template <class Reader>
void expect_refusals(Reader reader, const std::vector<Refusal>& refusals,
                     const ReadOptions& options = {}) {
    for (const auto& [content, message] : refusals) {
        try {
            from_text(reader, content, options);
            ADD_FAILURE() << "accepted: " << inert(content, 200);
        } catch (const InputError& error) {
            EXPECT_TRUE(contains(error.what(), message))
                << inert(content, 200) << "\ngave: " << error.what() << "\nwanted: " << message;
        }
    }
}

inline std::string repeated(std::string_view part, int times) {
    std::string text;
    for (int k = 0; k < times; ++k) text += part;
    return text;
}

}  // namespace copocert::formats
