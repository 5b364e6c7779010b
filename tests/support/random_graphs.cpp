#include "support/random_graphs.hpp"

#include <algorithm>
#include <numeric>

#include "model/formulations.hpp"

namespace copocert::support {
namespace {

Rational heaviest_among(std::vector<int> candidates, const Matrix<int>& excludes,
                        const Vector& weights) {
    if (candidates.empty()) return 0;
    const int v = candidates.back();
    candidates.pop_back();
    std::vector<int> compatible = candidates;
    const bool is_isolated = std::erase_if(compatible, [&](int u) { return excludes(u, v); }) == 0;
    const Rational rest = heaviest_among(compatible, excludes, weights);
    return std::max(rest + weights[v],
                    is_isolated ? rest : heaviest_among(candidates, excludes, weights));
}

}  // namespace

Graph gilbert_graph(int order, double density, Random& random) {
    Graph graph{order};
    for (int i = 0; i < order; ++i)
        for (int j = 0; j < i; ++j)
            if (random.chance(density)) graph.edges.push_back({i, j});
    return graph;
}

Rational heaviest_set(const Graph& graph, bool clique) {
    Matrix<int> excludes(graph.order, graph.order);
    std::ranges::fill(excludes, clique);
    for (const Graph::Edge& edge : graph.edges)
        excludes(edge.from, edge.to) = excludes(edge.to, edge.from) = !clique;
    std::vector<int> all(graph.order);
    std::iota(all.begin(), all.end(), 0);
    return heaviest_among(all, excludes, vertex_weights(graph));
}

}  // namespace copocert::support
