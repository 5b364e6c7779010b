#pragma once
#include <copocert/problem.hpp>

#include "runtime/random.hpp"

namespace copocert::support {

/// Each pair is an edge with this probability.
Graph gilbert_graph(int order, double density, Random& random);

/// The greatest weight of a stable set or a clique, by listing them all.
Rational heaviest_set(const Graph& graph, bool clique);

}  // namespace copocert::support
