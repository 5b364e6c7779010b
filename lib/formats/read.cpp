#include <copocert/io.hpp>

#include "formats/readers.hpp"

namespace copocert {

IntervalMatrix read_matrix(const std::string& path, const ReadOptions& options) {
    formats::Source source(path, options);
    return formats::read_symmetric(source);
}

IntervalMatrix parse_matrix(std::string_view content, const ReadOptions& options) {
    formats::Source source("the text", std::string(content), options);
    return formats::read_symmetric(source);
}

Graph read_graph(const std::string& path, const ReadOptions& options) {
    formats::Source source(path, options);
    return formats::read_any_graph(source);
}

Cone read_cone(const std::string& name_or_path, int dimension, const ReadOptions& options) {
    limits::enforce("the dimension", dimension, limits::dimension, options.raise_limits);
    if (name_or_path == "orthant") return Cone::orthant(dimension);
    if (name_or_path == "simplex") return Cone::simplex(dimension);
    if (name_or_path == "box") return Cone::box(dimension);
    formats::Source source(name_or_path, {.raise_limits = options.raise_limits});
    return formats::read_cone_file(source, dimension);
}

Problem read_problem(const std::string& path, std::string_view kind, const ReadOptions& options) {
    formats::Source source(path, options);
    return formats::read_any_problem(source, kind);
}

Sdp read_sdp(const std::string& path, const ReadOptions& options) {
    formats::Source source(path, options);
    return formats::parse_sdpa(source);
}

SdpGuess read_sdp_solution(const std::string& path, const Sdp& problem,
                           const ReadOptions& options) {
    formats::Source source(path, {.raise_limits = options.raise_limits});
    return formats::parse_csdp_solution(source, problem);
}

}  // namespace copocert
