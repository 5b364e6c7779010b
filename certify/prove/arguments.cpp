#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <filesystem>
#include <set>

#include "api/names.hpp"
#include "request.hpp"

namespace copocert::command {
namespace {

/// From version 2.5 on, CLI11 would reflow the examples as one paragraph.
class VerbatimFooter : public CLI::Formatter {
public:
    std::string make_footer(const CLI::App*) const override { return {}; }
    std::string make_help(const CLI::App* app, std::string name,
                          CLI::AppFormatMode mode) const override {
        return Formatter::make_help(app, std::move(name), mode) + Formatter::make_footer(app);
    }
};

constexpr const char* overview = R"(Examples:
  copocert separate X.txt -o cut.cert     find cuts for X, and keep their proof
  copocert-verify cut.cert                check that proof
  copocert separate --help                the options of one command

Exit status: 0 a certified answer, yes or no; 1 an internal fault; 2 bad input or usage;
3 unknown, with the reason and whatever was proved.)";

Rational read_number(const std::string& text) { return Rational::parse(text); }

double read_nonnegative(const std::string& text) {
    const double value = read_number(text).to_double();
    if (value < 0 || !std::isfinite(value))
        throw InputError(text + " must be finite and at least 0");
    return value;
}

/// Reads decimal digits only: CLI11 would take 010 for 8, and wrap -1 around.
template <class Integer, Integer least>
Integer read_whole(const std::string& text) {
    Integer value = 0;
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value);
    if (error == std::errc::result_out_of_range) throw InputError(text + " is too large");
    if (error != std::errc{} || stop != end || value < least)
        throw InputError("'" + text + "' is not a whole number of at least " +
                         std::to_string(least));
    return value;
}

/// Reads items that commas or spaces separate.
template <auto read_item>
auto read_list(const std::string& text) {
    std::string spaced = text;
    std::replace(spaced.begin(), spaced.end(), ',', ' ');
    std::istringstream words(spaced);
    std::vector<decltype(read_item(text))> items;
    for (std::string word; words >> word;) items.push_back(read_item(word));
    if (items.empty()) throw InputError("the list is empty");
    return items;
}

std::string read_name(const std::string& text) {
    if (text.empty()) throw InputError("the name is empty");
    return text;
}

/// Declares the options of one subcommand.
class Declaration {
public:
    Declaration(CLI::App& app, Request& request, Action action, const std::string& name,
                const std::string& purpose, const std::string& input, const std::string& examples)
        : command_(app.add_subcommand(name, purpose)), request_(request) {
        command_->footer("Examples:\n" + examples);
        command_->callback([&request, action] { request.action = action; });
        command_
            ->add_option("FILE", request.files,
                         input + ", or - for standard input.\nSeveral files make a batch.")
            ->required()
            ->type_name("");
    }

    template <class Target, class Reader>
    CLI::Option* value(const std::string& name, const std::string& placeholder, Target& target,
                       Reader read, const std::string& help) {
        const auto store = [name, &target, read](const std::string& text) {
            try {
                target = read(text);
            } catch (const InputError& error) {
                throw InputError(name + ": " + error.what());
            }
        };
        return command_->add_option_function<std::string>(name, store, help)
            ->type_name(placeholder);
    }

    CLI::Option* name(const std::string& option, const std::string& placeholder,
                      std::string& target, const std::string& help) {
        return value(option, placeholder, target, read_name, help);
    }

    CLI::Option* flag(const std::string& option, bool& target, const std::string& help) {
        return command_->add_flag(option, target, help);
    }

    void cone() {
        name("--cone", "CONE", request_.cone, "orthant (default), simplex, box or a cone file");
    }

    void write_format() {
        name("--write-format", "NAME", request_.write_format,
             "Format of written matrices (default: by extension)");
    }

    void cuts_and_factors() {
        name("--write-cuts", "FILE", request_.cuts_file,
             "Write cuts as n x n matrices: V.csv, V-2.csv, ...");
        name("--write-factors", "FILE", request_.factors_file,
             "Write a row for each factor: its weight, then v");
        write_format();
    }

    void common() {
        command_->option_defaults()->group("Options of every command");
        Options& options = request_.common;
        name("-o,--output", "CERT", request_.output, "Save the certificate; for a batch, a folder");
        flag("--json", request_.json, "Print one JSON object");
        flag("--latex", request_.latex, "Print the proved statement for a paper");
        value("--time-limit", "SECONDS", options.time_limit, read_nonnegative,
              "Stop searching, as Ctrl-C does");
        value("--threads", "N", options.threads, read_whole<int, 0>, "Default: all cores");
        value("--seed", "N", options.seed, read_whole<std::uint64_t, 0>, "Default: 0");
        name("--format", "NAME", request_.reading.format, "Format of FILE (default: detect it)");
        name("--variable", "NAME", request_.reading.variable,
             "Which matrix or graph, if FILE holds several");
        flag("--symmetrize", request_.reading.symmetrize, "Take (M + M')/2");
        value("--raise-limits", "FACTOR", options.raise_limits, read_whole<int, 1>,
              "Multiply the limits on sizes");
    }

private:
    CLI::App* command_;
    Request& request_;
};

void declare_copositive(CLI::App& app, Request& request) {
    Declaration command(app, request, Action::copositive, "copositive",
                        "Prove that x'Mx >= 0 on a cone, or give a witness against it", "A matrix",
                        "  copocert copositive horn.txt -o horn.cert\n"
                        "  copocert copositive Q.txt --repair --write-repaired valid.txt");
    command.cone();
    command.flag("--strict", request.copositive.strict, "Prove x'Mx > 0, or give a zero");
    CLI::Option* repair = command.flag("--repair", request.copositive.repair,
                                       "Add the least t to every entry that makes M copositive");
    command.name("--write-repaired", "FILE", request.repaired_file, "Write the repaired matrix")
        ->needs(repair);
    command.write_format();
    command.common();
}

void declare_separate(CLI::App& app, Request& request) {
    Declaration command(app, request, Action::separate, "separate",
                        "Cut X off the completely positive cone, or else factor it", "A matrix",
                        "  copocert separate X.txt -o cut.cert --write-cuts cut.csv\n"
                        "  copocert separate X.txt horn.txt -o certificates/");
    command.cone();
    command.value("--method", "NAME", request.separate.method, parse_method,
                  "auto (default), horn, zero, blocks, partition,\nboundary; for the box also rlt "
                  "and triangle");
    command.value("--max-cuts", "K", request.separate.max_cuts, read_whole<int, 1>,
                  "Default: " + std::to_string(request.separate.max_cuts));
    command.cuts_and_factors();
    command.common();
}

void declare_factor(CLI::App& app, Request& request) {
    Declaration command(app, request, Action::factor, "factor",
                        "Prove X completely positive by exact factors, or else cut it", "A matrix",
                        "  copocert factor cp.txt -o cp.cert --write-factors factors.txt\n"
                        "  copocert factor X.txt --tolerance 0.01");
    command.cone();
    command.value("--tolerance", "T", request.factor.tolerance, read_number,
                  "Accept a completely positive matrix within T\nof X, entry by entry");
    command.cuts_and_factors();
    command.common();
}

void declare_bound(CLI::App& app, Request& request) {
    Declaration command(app, request, Action::bound, "bound",
                        "Prove lower and upper bounds on an optimum", "A problem",
                        "  copocert bound G8.dimacs --problem stable-set --rounds 2 --plot G8.svg\n"
                        "  copocert bound box.in --problem boxqp --solve -o box.cert");
    BoundOptions& options = request.bound;
    command
        .name("--problem", "KIND", request.problem,
              "stable-set, clique, stqp, boxqp, qp, qap, maxcut\nor tripartition")
        ->required();
    command.value("--sizes", "A,B,C", request.sizes, read_list<read_whole<int, 0>>,
                  "The sizes of a tripartition's parts");
    command.value("--relaxation", "NAME", options.relaxation, parse_relaxation,
                  "dnn (default), tensor:R, tensor-dnn:R, sos:R,\nstep:T or triangulated");
    command.value("--direction", "D", options.direction, read_list<read_number>,
                  "The direction of step:T, such as 1,1/2,1/2,1/2");
    command.value("--rounds", "K", options.rounds, read_whole<int, 0>,
                  "Rounds of cuts (default: chosen by size)");
    command.flag("--solve", options.solve, "Branch until the gap closes");
    command.value("--gap", "RELATIVE", options.gap, read_nonnegative,
                  "Default: 1e-6, or 0 where that can be reached");
    command.name("--plot", "FILE.svg", request.plot, "Draw the bound by round");
    command.common();
}

void declare_sdp(CLI::App& app, Request& request) {
    Declaration command(app, request, Action::sdp, "sdp",
                        "Enclose the optimum of a semidefinite program", "An SDPA file",
                        "  copocert sdp small.dat-s -o small.cert");
    command.name("--solution", "FILE", request.solution,
                 "Certify this point, in CSDP's solution format");
    command.common();
}

std::string settings_of(const CLI::App& command) {
    const std::set<std::string> neutral = {"FILE", "--output", "--json", "--threads",
                                           "--time-limit"};
    std::string settings = COPOCERT_VERSION " " + command.get_name();
    for (const CLI::Option* option : command.get_options()) {
        if (neutral.contains(option->get_name())) continue;
        for (const std::string& value : option->results())
            settings += " " + option->get_name() + "=" + value;
    }
    return settings;
}

void check_combinations(const Request& request) {
    if (request.problem == "tripartition" && request.sizes.size() != 3)
        throw InputError("--problem tripartition needs the three sizes, as in --sizes 4,4,2");
    if (request.problem != "tripartition" && !request.sizes.empty())
        throw InputError("--sizes belongs to --problem tripartition");
    if (request.json && request.latex) throw InputError("choose one of --json and --latex");
    if (request.output == "-" && request.json)
        throw InputError("-o - and --json would both write to standard output");
    if (!request.batch) return;
    if (request.latex ||
        !(request.plot + request.cuts_file + request.factors_file + request.repaired_file).empty())
        throw InputError("--latex, --plot and --write-... take one file, not a batch");
    if (request.output == "-" || std::ranges::count(request.files, "-") > 0 ||
        request.cone == "-" || request.solution == "-")
        throw InputError("a batch takes files by name, and a folder for -o, so it cannot use -");
}

}  // namespace

std::optional<Request> parse_arguments(int argc, const char* const* argv) {
    Request request;
    CLI::App app("Exact, checkable certificates for copositive optimisation.", "copocert");
    app.set_version_flag("--version", "copocert " COPOCERT_VERSION);
    app.footer(overview);
    app.require_subcommand(1);
    app.formatter(std::make_shared<VerbatimFooter>());
    app.get_formatter()->column_width(28);
    for (const auto declare :
         {declare_copositive, declare_separate, declare_factor, declare_bound, declare_sdp})
        declare(app, request);

    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& finished) {
        app.exit(finished);
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        if (app.get_subcommands().empty())
            throw InputError(
                "start with a command: copositive, separate, factor, bound or sdp "
                "(see copocert --help)");
        throw InputError(std::string(error.what()) + " (see copocert " +
                         app.get_subcommands().front()->get_name() + " --help)");
    }
    std::error_code ignored;
    request.batch = request.files.size() > 1 || request.output.ends_with('/') ||
                    std::filesystem::is_directory(request.output, ignored);
    check_combinations(request);
    request.reading.raise_limits = request.common.raise_limits;
    request.settings = settings_of(*app.get_subcommands().front());
    return request;
}

}  // namespace copocert::command
