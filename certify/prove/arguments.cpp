#include <CLI/CLI.hpp>
#include <algorithm>
#include <filesystem>
#include <set>

#include "api/names.hpp"
#include "option_values.hpp"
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
                         input + ", or - for standard input." +
                             (action == Action::state ? "" : "\nSeveral files make a batch."))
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
        name("--cone", "CONE", request_.cone,
             "orthant (default), simplex, box or a cone file. On a simplex or a box, the "
             "homogenising coordinate x_0 comes first");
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
        name("--lean", "FILE.lean", request_.lean_file, "Write the result as a theorem in Lean");
        value("--time-limit", "SECONDS", options.time_limit, read_nonnegative,
              "Stop searching, as Ctrl-C does");
        value("--threads", "N", options.threads, read_whole<int, 0>, "Default: all cores");
        value("--seed", "N", options.seed, read_whole<std::uint64_t, 0>, "Default: 0");
        value("--memory-limit", "SIZE", options.memory_limit, read_size,
              "Such as 500M or 2G (default: what is allowed)");
        flag("--progress", request_.progress, "Print progress as plain lines, also into a pipe");
        name("--checkpoint", "FILE", options.checkpoint,
             "Save a branching search there, and go on from it");
        reading();
    }

    void reading() {
        command_->option_defaults()->group("How FILE is read");
        ReadOptions& options = request_.reading;
        name("--format", "NAME", options.format, "Format of FILE (default: detect it)");
        name("--variable", "NAME", options.variable,
             "Which matrix or graph, if FILE holds several");
        flag("--symmetrize", options.symmetrize, "Take (M + M')/2");
        value("--header", "yes|no", options.header, read_yes_or_no,
              "Whether the first row of an edge list or a cone\nnames the columns");
        name("--weight-column", "COLUMN", options.weight_column,
             "Name or number of the edges' weights, or none");
        flag("--ignore-loops", options.ignore_loops, "Drop a graph's loops, also for a stable set");
        value("--raise-limits", "FACTOR", request_.common.raise_limits, read_whole<int, 1>,
              "Multiply the limits on sizes");
    }

    CLI::Option* problem(const std::string& more_kinds) {
        CLI::Option* kind =
            name("--problem", "KIND", request_.problem,
                 "stable-set, clique, stqp, boxqp, qp, qap, maxcut,\ntripartition" + more_kinds);
        value("--sizes", "A,B,C", request_.sizes, read_list<read_whole<int, 0>>,
              "The sizes of a tripartition's parts");
        return kind;
    }

    void own_solve(const std::string& psd_part) {
        command_
            ->add_option("--lemmas", request_.lemma_files,
                         "Use this certificate's cuts, or its copositive\nmatrix; may be repeated")
            ->allow_extra_args(false)
            ->type_name("CERT");
        name("--weights", "FILE", request_.weights_file,
             "A multiplier for each lemma (default: find them)");
        name("--psd-part", "FILE", request_.psd_part_file, psd_part);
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
    command
        .value("--tolerance", "T", request.copositive.tolerance, read_number,
               "Accept any t within T of the least")
        ->needs(repair);
    command.own_solve("The PSD part of your own decomposition of M");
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
    command.value("--tolerance", "T", request.separate.tolerance, read_number,
                  "Only cuts that all matrices within T of X violate");
    command.name("--subsets", "FILE", request.subsets_file,
                 "Seek cuts on these sets of indices, one on a line");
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
    command.problem(" or copositive")->required();
    command.value("--relaxation", "NAME", options.relaxation, parse_relaxation,
                  "dnn (default), tensor:R, tensor-dnn:R, sos:R,\nstep:T or triangulated");
    command.value("--direction", "D", options.direction, read_list<read_number>,
                  "The direction of step:T, such as 1,1/2,1/2,1/2");
    command.value("--rounds", "K", options.rounds, read_whole<int, 0>,
                  "Rounds of cuts (default: chosen by size)");
    command.flag("--solve", options.solve, "Branch until the gap closes");
    command.value("--gap", "RELATIVE", options.gap, read_nonnegative,
                  "Default: 1e-6, or 0 where that can be reached");
    command.value("--accuracy", "RELATIVE", options.accuracy, read_nonnegative,
                  "How near the relaxation's own value to come");
    command.own_solve(
        "Your solver's dual matrix of X >= 0 (PSD); with\nit, no relaxation is solved");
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

void declare_state(CLI::App& app, Request& request) {
    Declaration command(app, request, Action::state, "state",
                        "Print the subject as it was read, for copocert-verify --subject",
                        "A matrix or a problem",
                        "  copocert state X.txt\n"
                        "  copocert state G8.dimacs --problem stable-set -o G8.subject");
    command.problem(", copositive or sdp (default: a matrix)");
    command.cone();
    command.name("-o,--output", "FILE", request.output, "Write the subject there");
    command.flag("--json", request.json, "Print one JSON object");
    command.reading();
}

std::string settings_of(const CLI::App& command) {
    const std::set<std::string> neutral = {
        "FILE", "--output", "--json", "--threads", "--time-limit", "--memory-limit", "--progress"};
    std::string settings = command.get_name();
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
    if (request.action == Action::state && request.batch)
        throw InputError("state takes one file, not a batch");
    if (request.action == Action::state && !request.problem.empty() && request.cone != "orthant")
        throw InputError("--cone belongs to a matrix, not to --problem");
    const std::vector<std::string> side_inputs = request.side_inputs();
    const auto piped =
        std::ranges::count(request.files, "-") + std::ranges::count(side_inputs, "-");
    if (!request.batch) {
        if (piped > 1) throw InputError("only one file can come from standard input");
        return;
    }
    if (!request.common.checkpoint.empty())
        throw InputError("--checkpoint takes one file; a batch goes on by skipping what is done");
    if (request.latex || !(request.plot + request.lean_file + request.cuts_file +
                           request.factors_file + request.repaired_file)
                              .empty())
        throw InputError("--latex, --lean, --plot and --write-... take one file, not a batch");
    if (request.output == "-" || piped > 0)
        throw InputError("a batch takes files by name, and a folder for -o, so it cannot use -");
}

}  // namespace

std::vector<std::string> Request::side_inputs() const {
    std::vector<std::string> paths;
    if (cone != "orthant" && cone != "simplex" && cone != "box") paths.push_back(cone);
    for (const std::string& path : {solution, weights_file, psd_part_file, subsets_file})
        if (!path.empty()) paths.push_back(path);
    paths.insert(paths.end(), lemma_files.begin(), lemma_files.end());
    return paths;
}

std::string program_version() { return COPOCERT_VERSION; }

std::optional<Request> parse_arguments(int argc, const char* const* argv) {
    Request request;
    CLI::App app("Exact, checkable certificates for copositive optimisation.", "copocert");
    app.set_version_flag("--version", "copocert " COPOCERT_VERSION);
    app.footer(overview);
    app.require_subcommand(1);
    app.formatter(std::make_shared<VerbatimFooter>());
    app.get_formatter()->column_width(28);
    for (const auto declare : {declare_copositive, declare_separate, declare_factor, declare_bound,
                               declare_sdp, declare_state})
        declare(app, request);

    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& finished) {
        app.exit(finished);
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        if (app.get_subcommands().empty())
            throw InputError(
                "start with a command: copositive, separate, factor, bound, sdp or state "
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
