#pragma once
#include <copocert/problem.hpp>
#include <vector>

#include "formats/source.hpp"

namespace copocert::formats {

/// Edges as a file lists them, with the text that states each.
struct ListedEdges {
    std::vector<Graph::Edge> edges{};
    Words places{};
    bool weighted = false;

    void add(Source& source, std::string_view place, int from, int to,
             const std::optional<Rational>& weight);
    /// Each edge once. Without weights a repeat says nothing new. With weights it might add to the
    /// edge or restate it, so it passes only in a list that gives every edge in both directions.
    std::vector<Graph::Edge> distinct(Source& source) const;
};

/// The graph of a symmetric matrix of weights, whose diagonal must be 0.
Graph graph_of_adjacency(Source& source);

}  // namespace copocert::formats
