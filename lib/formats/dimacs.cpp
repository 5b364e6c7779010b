#include <string>

#include "formats/graph_builder.hpp"
#include "formats/readers.hpp"

namespace copocert::formats {
namespace {

struct DimacsText {
    Graph graph{};
    std::int64_t edge_count = 0;
    ListedEdges listed{};
    std::vector<bool> has_weight{};
};

void read_problem_line(Source& source, Lines& lines, std::string_view line, DimacsText& text) {
    if (text.graph.order != 0) source.fail(line, "there is a second 'p' line");
    const Words words = lines.fields(line, 4, 4, "p edge VERTICES EDGES");
    if (!is_one_of(words[1], {"edge", "edges", "col", "clq", "graph"}))
        source.fail(line, "the DIMACS problem {} is no undirected graph", quote(words[1]));
    text.graph.order = source.dimension(words[2], "the number of vertices");
    text.edge_count = source.integer(words[3], "the number of edges", 0);
    text.has_weight.resize(text.graph.order);
}

void read_vertex_line(Source& source, Lines& lines, std::string_view line, DimacsText& text) {
    const Words words = lines.fields(line, 3, 3, "n VERTEX WEIGHT");
    const int vertex = source.index(words[1], "the vertex", text.graph.order);
    if (text.has_weight[vertex]) source.fail(line, "vertex {} has a weight already", vertex + 1);
    text.has_weight[vertex] = true;
    text.graph.vertex_weights.resize(text.graph.order, 1);
    text.graph.vertex_weights[vertex] = source.number(words[2], "the weight");
}

DimacsText read_dimacs_lines(Source& source) {
    DimacsText text;
    Lines lines(source, "#%");
    for (std::string_view line = lines.next(); !line.empty(); line = lines.next()) {
        if (line[0] == 'c' || line[0] == 'C') continue;
        const std::string_view kind = words_of(line, 1)[0];
        if (is_one_of(kind, {"p"})) {
            read_problem_line(source, lines, line, text);
        } else if (text.graph.order == 0) {
            source.fail(line, "expected 'p edge VERTICES EDGES' before {}", quote(line));
        } else if (is_one_of(kind, {"e"})) {
            const Words words = lines.fields(line, 3, 4, "e VERTEX VERTEX");
            const int from = source.index(words[1], "the vertex", text.graph.order);
            const int to = source.index(words[2], "the vertex", text.graph.order);
            std::optional<Rational> weight;
            if (words.size() == 4) weight = source.number(words[3], "the weight");
            text.listed.add(source, line, from, to, weight);
        } else if (is_one_of(kind, {"n"})) {
            read_vertex_line(source, lines, line, text);
        } else if (!is_one_of(kind, {"d", "v", "x"})) {  // These only describe a drawing.
            source.fail(line, "a DIMACS line starts with c, p, e or n, but this is {}",
                        quote(line));
        }
    }
    if (text.graph.order == 0) source.fail(source.end(), "the 'p edge' line is missing");
    return text;
}

}  // namespace

Graph parse_dimacs(Source& source) {
    DimacsText text = read_dimacs_lines(source);
    text.graph.edges = text.listed.distinct(source);
    const std::int64_t lines = std::ssize(text.listed.edges);
    if (lines != text.edge_count && std::ssize(text.graph.edges) != text.edge_count)
        source.fail(source.end(), "the 'p' line gives {} edges, but the file lists {}{}",
                    text.edge_count, lines, lines < text.edge_count ? "; is it cut short?" : "");
    return std::move(text.graph);
}

Graph parse_binary_dimacs(Source& source) {
    std::string_view bytes = source.bytes();
    const std::string_view length = trim(take_line(bytes));
    const auto preamble =
        source.integer(length, "the length of the preamble", 1, std::ssize(bytes));
    const std::string triangle(bytes.substr(preamble));
    source.truncate(source.bytes().size() - triangle.size());
    source.blank(length);
    DimacsText text = read_dimacs_lines(source);
    std::size_t row_start = 0;
    for (int i = 0; i < text.graph.order; row_start += i / 8 + 1, ++i) {
        if (row_start + i / 8 >= triangle.size())
            source.fail({}, "the file ends in row {} of {}", i + 1, text.graph.order);
        for (int j = 0; j <= i; ++j) {
            if ((triangle[row_start + j / 8] & 0x80 >> j % 8) == 0) continue;
            if (i == j) source.fail({}, "there is a loop at vertex {}", i + 1);
            text.graph.edges.push_back({i, j});
        }
    }
    if (row_start != triangle.size() || !text.listed.edges.empty())
        source.fail({}, "the file holds more than the matrix of {} vertices", text.graph.order);
    // Some files count each edge from both ends. The length has shown that none is missing.
    const std::int64_t found = std::ssize(text.graph.edges);
    if (found != text.edge_count && 2 * found != text.edge_count)
        source.fail({}, "the 'p' line gives {} edges, but the file holds {}", text.edge_count,
                    found);
    return std::move(text.graph);
}

}  // namespace copocert::formats
