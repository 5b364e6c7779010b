#pragma once
#include <copocert/verify.hpp>
#include <fstream>
#include <sstream>
#include <string>

namespace copocert::verify {

inline Report check_text(const std::string& text, const Options& options = {}) {
    std::istringstream stream(text);
    return check(stream, options);
}

inline std::string file_text(const std::string& path) {
    std::ostringstream text;
    text << std::ifstream(path).rdbuf();
    return text.str();
}

}  // namespace copocert::verify
