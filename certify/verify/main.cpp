// The copocert-verify command: its arguments and files.
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <copocert/verify.hpp>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <functional>
#include <iostream>
#include <map>
#include <new>
#include <string_view>
#include <system_error>
#include <vector>

#include "printing.hpp"
#include "src/inert.hpp"
#include "src/limits.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace {

using copocert::verify::inert;
using copocert::verify::Report;
using copocert::verify::Status;

constexpr std::string_view usage = R"(Checks copocert certificates in exact arithmetic.

Usage: copocert-verify CERT... [options]        CERT or a FILE may be - for standard input

Tie the proof to your problem. Each of these fails unless the claim
  --subject FILE         is about this subject, as `copocert state` or you yourself wrote it
  --matrix FILE          is about this plain-text matrix, on whatever cone
  --cone CONE            is on this cone: orthant, simplex or box
  --claim NAME           has this name, such as copositive or bounded
  --cut FILE             has this plain-text matrix among its cuts; may be repeated

See what was proved
  --statement            print the claim's data in full
  --lp FILE              write a quadratic program as an LP file; - for standard output
  --json                 print one JSON object for each certificate

  --raise-limits FACTOR  multiply the limits on dimension, digits, degree, memory and work
  --work-limit FACTOR    multiply the limit on work alone
  --help, --version

Exit status: 0 all accepted; 1 rejected; 2 unreadable, malformed or past a limit.

Example: copocert-verify cut.cert --matrix X.txt --cone orthant --cut V.txt
)";

struct Request {
    std::vector<std::string> paths;
    copocert::verify::Options options;
    std::map<std::string, std::string> option_files;  ///< By the names of Report::bad_option.
    std::string lp_path;
    bool json = false;
};

std::string system_failure(const char* action) {
    return std::string("cannot ") + action + " the file: " + std::generic_category().message(errno);
}

Report check_file(const std::string& path, const copocert::verify::Options& options) {
    if (path == "-") return copocert::verify::check(std::cin, options);
    std::ifstream file(path, std::ios::binary);
    if (!file) return {Status::malformed, system_failure("open")};
    return copocert::verify::check(file, options);
}

std::string read_whole(const std::string& path) {
    std::ifstream file;
    if (path != "-") file.open(path, std::ios::binary);
    std::istream& in = path == "-" ? std::cin : file;
    if (!in) throw std::invalid_argument(path + ": " + system_failure("open"));
    std::string text;
    for (std::array<char, 4096> chunk; in;)
        text.append(chunk.data(), in.read(chunk.data(), chunk.size()).gcount());
    if (in.bad()) throw std::invalid_argument(path + ": " + system_failure("read"));
    return text;
}

/// A regular file appears under its name only when it is whole.
void write_whole(const std::string& path, const std::string& text) {
    namespace fs = std::filesystem;
    const bool is_replaced =
        !fs::exists(fs::symlink_status(path)) || fs::is_regular_file(fs::symlink_status(path));
    const std::string draft = is_replaced ? path + "." + std::to_string(getpid()) + ".part" : path;
    std::ofstream file(
        draft, std::ios::binary | (fs::is_regular_file(path) ? std::ios::trunc : std::ios::app));
    (file << text).flush();
    file.close();
    if (file && (!is_replaced || std::rename(draft.c_str(), path.c_str()) == 0)) return;
    const std::string failure = path + ": " + system_failure("write");
    std::error_code ignored;
    if (is_replaced) fs::remove(draft, ignored);
    throw std::runtime_error(failure);
}

int read_factor(const std::string& name, const std::string& text) {
    int factor = 0;
    const char* end = text.data() + text.size();
    if (std::from_chars(text.data(), end, factor).ptr != end || factor < 1)
        throw std::invalid_argument(name + " needs a positive integer");
    return factor;
}

/// Returns false if the option is none of those that take a value.
bool set_option(Request& request, const std::string& name,
                const std::function<std::string()>& value) {
    copocert::verify::Options& options = request.options;
    // A second value must not displace the first in silence: the user expects both to be checked.
    const auto once = [&](std::optional<std::string>& option, std::string text) {
        if (option && option != text) throw std::invalid_argument(name + " is given twice");
        option = std::move(text);
    };
    const auto file = [&](const std::string& key) {
        return read_whole(request.option_files[key] = value());
    };
    if (name == "--matrix") {
        once(options.matrix, file("matrix"));
    } else if (name == "--subject") {
        once(options.subject, file("subject"));
    } else if (name == "--cut") {
        options.cuts.push_back(file("cut " + std::to_string(options.cuts.size() + 1)));
    } else if (name == "--cone" || name == "--claim") {
        once(name == "--cone" ? options.cone : options.claim, value());
    } else if (name == "--raise-limits" || name == "--work-limit") {
        (name == "--work-limit" ? options.work_limit : options.raise_limits) =
            read_factor(name, value());
    } else if (name == "--lp") {
        options.lp = true;
        request.lp_path = value();
    } else {
        return false;
    }
    return true;
}

void require_consistent(const Request& request) {
    if (request.paths.empty()) throw std::invalid_argument("no certificate given; see --help");
    std::vector<std::string> inputs = request.paths;
    for (const auto& [option, path] : request.option_files) inputs.push_back(path);
    if (std::ranges::count(inputs, "-") > 1 && !request.option_files.empty())
        throw std::invalid_argument("only one file can be - for standard input");
    if (!request.options.lp) return;
    if (request.paths.size() > 1) throw std::invalid_argument("--lp takes one certificate");
    if (request.lp_path == "-" && request.json)
        throw std::invalid_argument("--lp - and --json would both write to standard output");
    for (const std::string& path : inputs)
        if (std::error_code absent;
            request.lp_path != "-" &&
            std::filesystem::equivalent(path == "-" ? "/dev/stdin" : path, request.lp_path, absent))
            throw std::invalid_argument("--lp would overwrite the input " + path);
}

Request parse(const std::vector<std::string>& arguments) {
    Request request;
    for (auto at = arguments.begin(); at != arguments.end(); ++at) {
        const std::size_t equals = at->find('=');
        const std::string name = at->substr(0, equals);
        const auto value = [&] {
            if (equals != std::string::npos) return at->substr(equals + 1);
            if (++at == arguments.end()) throw std::invalid_argument(name + " needs a value");
            return *at;
        };
        if (*at == "--") {
            request.paths.insert(request.paths.end(), at + 1, arguments.end());
            break;
        }
        if (*at == "--json") {
            request.json = request.options.evidence = true;
        } else if (*at == "--statement") {
            request.options.statement = true;
        } else if (!at->starts_with('-') || *at == "-") {
            request.paths.push_back(*at);
        } else if (!set_option(request, name, value)) {
            throw std::invalid_argument("unknown option " + *at + "; see --help");
        }
    }
    require_consistent(request);
    return request;
}

Status check_and_print(const std::string& path, const Request& request) {
    Report report = check_file(path, request.options);
    if (const auto file = request.option_files.find(report.bad_option);
        file != request.option_files.end())
        report.message = file->second + ": " + report.message;
    if (request.lp_path == "-") {
        std::cout << report.lp;
    } else if (request.options.lp && report.status == Status::accepted) {
        write_whole(request.lp_path, report.lp);
    }
    request.json ? print_json(path, report) : print_text(path, report, request.lp_path == "-");
    return report.status;
}

}  // namespace

int main(int argc, char** argv) {
#ifdef __GLIBC__
    copocert::verify::hand_back_free_pages = [] { malloc_trim(0); };
#endif
    try {
        const std::vector<std::string> arguments(argv + 1, argv + argc);
        // Only alone: exit status 0 beside a certificate must mean that it was accepted.
        const std::string only = arguments.size() == 1 ? arguments[0] : "";
        if (only == "--help" || only == "-h" || only == "--version") {
            std::cout << (only == "--version" ? "copocert-verify 1.1.0, for formats 1 and 2\n"
                                              : usage);
            return 0;
        }
        const Request request = parse(arguments);
        Status worst = Status::accepted;
        for (const std::string& path : request.paths)
            worst = std::max(worst, check_and_print(path, request));
        if (!std::cout.flush()) throw std::runtime_error("cannot write to standard output");
        return static_cast<int>(worst);
    } catch (const std::bad_alloc&) {
        std::cerr << "copocert-verify: out of memory\n";
    } catch (const std::exception& error) {
        std::cerr << "copocert-verify: " << inert(error.what()) << '\n';
    }
    return static_cast<int>(Status::malformed);
}
