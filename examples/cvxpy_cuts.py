"""Tightens a CVXPY model with certified cuts.

The stability number of a graph is the largest sum of the entries of a completely positive X that
has trace 1 and is zero on the edges. A solver can handle only the doubly nonnegative relaxation,
which gives sqrt(5) for the 5-cycle. Cuts bring it down to the true value, 2.
"""

import cvxpy as cp
import networkx as nx

import copocert


def main() -> None:
    graph = nx.cycle_graph(5)
    X = cp.Variable((len(graph), len(graph)), PSD=True)
    constraints = [X >= 0, cp.trace(X) == 1, *(X[i, j] == 0 for i, j in graph.edges)]

    for round_number in range(10):
        value = cp.Problem(cp.Maximize(cp.sum(X)), constraints).solve(solver=cp.CLARABEL)
        print(f"round {round_number}: bound {value:.6f}")

        result = copocert.separate(X.value, symmetrize=True, time_limit=10)
        # A solver's X misses its own constraints slightly. Cuts that shallow would gain nothing.
        cuts = [cut for cut in result.cuts if cut.violation < -1e-6 * abs(cut.array).max()]
        if not cuts or result.certificate is None:
            break
        result.certificate.save(f"round{round_number}.cert")
        constraints += [cp.trace(cut.array @ X) >= 0 for cut in cuts]

    # Each cut is proved, but the solver's bounds are not. This one is:
    proved = copocert.bound(copocert.StableSet(graph))
    print(f"proved: {proved.lower} <= stability number <= {proved.upper}")


if __name__ == "__main__":
    main()
