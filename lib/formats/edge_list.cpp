#include <algorithm>
#include <map>
#include <span>

#include "exact/number.hpp"
#include "formats/graph_builder.hpp"
#include "formats/readers.hpp"
#include "formats/table.hpp"

namespace copocert::formats {
namespace {

using EdgeRows = std::span<const Words>;

bool is_numbered(const Words& row) {
    return row.size() >= 2 && looks_numeric(row[0]) && looks_numeric(row[1]);
}

std::size_t column_named(const Words& header, std::initializer_list<std::string_view> names) {
    return std::ranges::find_if(header, [&](auto cell) { return is_one_of(cell, names); }) -
           header.begin();
}

// Under a header that names both ends, rows become "source, target, weight" and the header goes.
// Without a column called weight, the first other one that holds numbers is taken for it.
void select_named_columns(Source& source, std::vector<Words>& rows) {
    for (auto header = rows.begin(); header != rows.end() && !is_numbered(*header); ++header) {
        const std::size_t from =
            column_named(*header, {"source", "from", "src", "node1", "vertex1", "tail"});
        const std::size_t to =
            column_named(*header, {"target", "to", "dst", "dest", "node2", "vertex2", "head"});
        const std::size_t width = header->size();
        if (from == width || to == width) continue;
        std::size_t weight = column_named(*header, {"weight", "w", "cost", "value"});
        for (std::size_t k = 0; weight == width && k < std::min(width, rows.back().size()); ++k)
            if (k != from && k != to && looks_numeric(rows.back()[k])) weight = k;
        rows.erase(rows.begin(), header + 1);
        for (Words& row : rows) {
            if (row.size() > width)
                source.fail(row.back(), "this line has more fields than the header has names");
            row.resize(width, row.back().substr(row.back().size()));
            row = weight == width ? Words{row[from], row[to]}
                                  : Words{row[from], row[to], row[weight]};
        }
        return;
    }
}

// Above numbered vertices, words are titles.
EdgeRows without_titles(EdgeRows rows) {
    const auto first = std::ranges::find_if(rows, is_numbered);
    // A word and a number may be a garbled edge, or a count of vertices that must not be lost.
    const auto is_title = [](const Words& row) {
        return !looks_numeric(row[0]) && (row.size() < 2 || !is_digits(row[1]));
    };
    if (first != rows.end() && std::all_of(first, rows.end(), is_numbered) &&
        std::all_of(rows.begin(), first, is_title))
        return {first, rows.end()};
    return rows;
}

bool is_adjacency(EdgeRows rows) {
    if (rows.back().size() > 3 || rows[0].size() > 3) return true;
    for (std::size_t i = 0; i < rows.size(); ++i)
        if (rows[i].size() != rows.size() || rows[i][i].size() > 30 ||
            parse_number(rows[i][i].substr(0, rows[i][i].find_first_of("eE"))) != Rational(0))
            return false;
    return rows.size() != 2 || rows[0][1] == rows[1][0];
}

// NetworkX writes {} or {'weight': 2} after each edge.
std::optional<Rational> weight_of(Source& source, CellReader& cells, const Words& row) {
    if (row.size() < 2 || row.size() > 3)
        source.fail(row.back(),
                    "an edge has two vertices and perhaps a weight, but this line has "
                    "{} {}",
                    row.size(), row.size() == 1 ? "field" : "fields");
    if (row.size() == 2 || row[2] == "{}") return {};
    const bool keyed = row[2].starts_with("{'weight':");
    return cells.read_exact(keyed ? trim(unwrapped(row[2]).substr(9)) : row[2], "the weight");
}

std::int64_t vertex_number(Source& source, std::string_view word) {
    return source.integer(word, "the vertex", 0, INT64_MAX - 1);
}

// Whether the first line is "vertices edges", as in rudy files, and not an edge.
bool starts_with_sizes(Source& source, EdgeRows rows) {
    if (!source.format_is({"", "decimal-point", "decimal-comma"}))
        return source.format_is({"rudy"});
    if (rows[0].size() != 2 || !std::ranges::all_of(rows, is_numbered)) return false;
    if (rows.size() > 1 && rows[1].size() == 3) return true;
    const std::int64_t n = vertex_number(source, rows[0][0]);
    const std::int64_t m = vertex_number(source, rows[0][1]);
    std::int64_t largest = 0;
    bool listed_again = false;
    for (const Words& row : rows.subspan(1)) {
        const std::int64_t from = vertex_number(source, row[0]);
        const std::int64_t to = vertex_number(source, row[1]);
        largest = std::max({largest, from, to});
        listed_again = listed_again || std::minmax(from, to) == std::minmax(n, m);
    }
    const bool counts_fit = m == std::ssize(rows) - 1;
    if (n < largest || (rows.size() == 1 && m != 0)) return false;
    if (n == m || m > std::max(n, largest + 1) || (counts_fit && listed_again)) return true;
    if (counts_fit)
        source.fail(rows[0][0],
                    "this line may be an edge or the numbers of vertices and edges; "
                    "--format edges or --format rudy says which");
    return false;
}

bool uses_vertex_zero(Source& source, EdgeRows rows) {
    return std::ranges::any_of(rows, [&](const Words& row) {
        return row.size() >= 2 &&
               (vertex_number(source, row[0]) == 0 || vertex_number(source, row[1]) == 0);
    });
}

template <class IndexOf>
ListedEdges list_edges(Source& source, CellReader& cells, EdgeRows rows, IndexOf index_of) {
    ListedEdges listed;
    for (const Words& row : rows) {
        const std::optional<Rational> weight = weight_of(source, cells, row);
        if (row.size() != rows[0].size())
            source.fail(row.back(), "this line has {} fields, but the first edge has {}",
                        row.size(), rows[0].size());
        const int from = index_of(row[0]);
        listed.add(source, row[0], from, index_of(row[1]), weight);
    }
    return listed;
}

Graph graph_of_rudy(Source& source, CellReader& cells, EdgeRows rows) {
    if (rows[0].size() != 2) source.fail(rows[0][0], "expected the numbers of vertices and edges");
    Graph graph{source.dimension(rows[0][0], "the number of vertices")};
    const std::int64_t count = source.integer(rows[0][1], "the number of edges", 0);
    const EdgeRows edges = rows.subspan(1);
    const int first = uses_vertex_zero(source, edges) ? 0 : 1;
    ListedEdges listed = list_edges(source, cells, edges, [&](std::string_view word) {
        return static_cast<int>(source.integer(word, "the vertex", first, graph.order - 1 + first) -
                                first);
    });
    if (std::ssize(edges) != count)
        source.fail(source.end(), "the first line gives {} edges, but the file lists {}{}", count,
                    edges.size(), std::ssize(edges) < count ? "; is it cut short?" : "");
    graph.edges = listed.distinct(source);
    return graph;
}

Graph graph_of_numbers(Source& source, CellReader& cells, EdgeRows rows) {
    const int first = uses_vertex_zero(source, rows) ? 0 : 1;
    std::vector<bool> used;
    const ListedEdges listed = list_edges(source, cells, rows, [&](std::string_view word) {
        const std::int64_t index = vertex_number(source, word) - first;
        source.enforce(word, "the number of vertices (--format labels skips unused numbers)",
                       index + 1, limits::dimension);
        used.resize(std::max<std::size_t>(used.size(), index + 1));
        used[index] = true;
        return static_cast<int>(index);
    });
    const auto gap = std::find(used.begin(), used.end(), false);
    if (gap != used.end() && !source.format_is({"edges"}))
        source.fail({},
                    "vertex {} is in no edge; --format edges keeps such numbers as isolated "
                    "vertices, and --format labels skips them",
                    gap - used.begin() + first);
    return {static_cast<int>(used.size()), listed.distinct(source)};
}

Graph graph_of_names(Source& source, CellReader& cells, EdgeRows rows) {
    std::map<std::string_view, int> indices;
    const ListedEdges listed = list_edges(source, cells, rows, [&](std::string_view name) {
        if (name.empty()) source.fail(name, "a vertex is missing");
        if (looks_numeric(name) && !source.format_is({"labels"}))
            source.fail(name,
                        "some vertices are numbers, such as {}, and others are not; "
                        "--format labels reads all as names",
                        quote(name));
        source.enforce(name, "the number of vertices", std::ssize(indices), limits::dimension);
        return indices.emplace(name, static_cast<int>(indices.size())).first->second;
    });
    return {static_cast<int>(indices.size()), listed.distinct(source)};
}

}  // namespace

Graph parse_edge_list(Source& source) {
    blank_comments(source, source.text());
    Table table = split_table(source, source.text(), limits::pairs);
    select_named_columns(source, table.rows);
    const EdgeRows rows = without_titles(table.rows);
    if (rows.empty()) source.fail(source.end(), "the file lists no edges");
    if (!source.format_is({"rudy", "edges", "labels"}) && is_adjacency(rows))
        return graph_of_adjacency(source);
    if (table.scale) source.fail(rows[0][0], "a list of edges cannot have a common factor");
    CellReader cells(source, table);
    if (starts_with_sizes(source, rows)) return graph_of_rudy(source, cells, rows);
    const auto odd = std::ranges::find_if_not(rows, is_numbered);
    if (source.format_is({"labels"}) || odd == rows.begin())
        return graph_of_names(source, cells, rows);
    return graph_of_numbers(source, cells, rows);
}

}  // namespace copocert::formats
