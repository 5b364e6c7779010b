#include "formats/lp_tokens.hpp"
#include "formats/readers.hpp"

namespace copocert::formats {
namespace {

// The content comes first, for a file may have any name or come through a pipe.
std::string detect_program_format(Source& source) {
    if (is_mat(source)) return "mat";
    const std::string_view section = LpTokens(source).peek().section;
    Lines lines(source, "#!%*");
    const Words first = words_of(lines.next());
    const Words second = words_of(lines.next());
    if (!second.empty() && is_qplib_type(second[0]) && first.size() == 1 && section.empty())
        return "qplib";
    if (section == "min" || section == "max") return "lp";
    if (!first.empty() && is_one_of(first[0], {"name", "rows", "objsense"})) return "mps";
    if (is_one_of(source.extension(), {"lp", "mps", "qps", "qplib", "sparse"}))
        return source.extension();
    source.fail({},
                "the format of this QP is not clear; --format takes one of: lp mps qps qplib "
                "mat sparse");
}

QuadraticProgram read_program(Source& source) {
    source.require_format("a QP", "lp mps qps qplib mat sparse");
    const std::string format = source.format_is({""}) ? detect_program_format(source)
                                                      : lower_case(source.options().format);
    if (format == "lp") return parse_lp(source);
    if (format == "qplib") return parse_qplib(source);
    if (format == "mat") return parse_mat_program(source);
    return format == "sparse" ? parse_binary_qp(source) : parse_mps(source);
}

}  // namespace

Problem read_any_problem(Source& source, std::string_view kind) {
    if (kind == "stable-set") return StableSet{read_any_graph(source)};
    if (kind == "clique") return Clique{read_any_graph(source)};
    if (kind == "tripartition") return Tripartition{read_any_graph(source), {}};
    if (kind == "stqp") return StandardQp{require_exact(source, read_symmetric(source))};
    if (kind == "qp") return read_program(source);
    if (kind == "maxcut") {
        // Nothing inside a Biq Mac file tells a binary QP from a graph.
        if (source.format_is({"sparse"}) ||
            (source.format_is({""}) && source.extension() == "sparse"))
            return parse_binary_qp(source);
        return MaxCut{read_any_graph(source)};
    }
    if (kind == "boxqp") {
        source.require_format("a box QP", "boxqp");
        return parse_box_qp(source);
    }
    if (kind == "qap") {
        source.require_format("a QAP", "qaplib");
        return parse_qaplib(source);
    }
    throw InputError(
        fmt::format("the problem {} is unknown; --problem takes one of: stable-set "
                    "clique stqp boxqp qp qap maxcut tripartition",
                    quote(kind)));
}

}  // namespace copocert::formats
