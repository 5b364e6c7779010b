"""From a CVXPY solve with a round of our cuts to one certificate, through the command line.

usage: python own_solve.py DATA_FOLDER [SCS|CLARABEL]...
The residual is the solve's largest violation of a constraint, or its duality gap, relative to the
data as solvers measure it. The loss is the distance from its value to the proved bound, relative
to that value. Times are processor seconds on one thread, and "solve" is the last solve alone.
"""

import json
import os
import sys
import tempfile
import time
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["RAYON_NUM_THREADS"] = "1"

import cvxpy as cp
import numpy as np
from measuring import COMMANDS, measured, print_head, print_row

Array = np.ndarray[Any, np.dtype[np.float64]]


@dataclass
class Model:
    """A relaxation as its user would write it. The constraint X >> 0 is added later."""

    X: Any
    objective: Any
    constraints: list[Any]
    cone: str = "orthant"


def stable_set(path: Path) -> Model:
    lines = [line.split() for line in path.read_text().splitlines()]
    n = next(int(words[2]) for words in lines if words[:1] == ["p"])
    rows, cols = np.array([words[1:3] for words in lines if words[:1] == ["e"]], dtype=int).T - 1
    X = cp.Variable((n, n), symmetric=True)
    return Model(X, cp.Maximize(cp.sum(X)), [X >= 0, cp.trace(X) == 1, X[rows, cols] == 0])


def standard_qp(path: Path) -> Model:
    lines = [line.split() for line in path.read_text().splitlines() if line[:1] != "#"]
    Q = np.array([[float(Fraction(word)) for word in words] for words in lines if words])
    X = cp.Variable(Q.shape, symmetric=True)
    return Model(X, cp.Minimize(cp.sum(cp.multiply(Q, X))), [X >= 0, cp.sum(X) == 1])


def box_qp(path: Path) -> Model:
    numbers = np.array(path.read_text().split(), dtype=float)
    n = int(numbers[0])
    c, Q = numbers[1 : n + 1], numbers[n + 1 :].reshape(n, n)
    Z = cp.Variable((n + 1, n + 1), symmetric=True)
    X, columns = Z[1:, 1:], Z[1:, :1] @ np.ones((1, n))
    objective = cp.Maximize(cp.sum(cp.multiply(Q, X)) / 2 + c @ Z[0, 1:])
    products = [X >= 0, columns - X >= 0, X - columns - columns.T + 1 >= 0]
    return Model(Z, objective, [Z[0, 0] == 1, *products], "box")


def assignment(path: Path) -> Model:
    """The relaxation of Povh and Rendl, of order n^2."""
    words = path.read_text().split()
    n = int(words[0])
    A, B = np.array(words[-2 * n * n :], dtype=float).reshape(2, n, n)
    X = cp.Variable((n * n, n * n), symmetric=True)
    sums = [cp.partial_trace(X, (n, n), axis) == np.eye(n) for axis in (0, 1)]
    objective = cp.Minimize(cp.sum(cp.multiply(np.kron(A, B), X)))
    return Model(X, objective, [X >= 0, cp.sum(X) == n * n, *sums])


CASES = [
    ("graphs/1et.64.dimacs", "stable-set", stable_set),
    ("boxqp/spar050-050-1.in", "boxqp", box_qp),
    ("stqp/bomze_deklerk_q2_icosahedron.txt", "stqp", standard_qp),
    ("qap/nug6.dat", "qap", assignment),
    # The step rules were tuned on those four, and not on these.
    ("graphs/1tc.32.dimacs", "stable-set", stable_set),
    ("graphs/1dc.64.dimacs", "stable-set", stable_set),
    ("boxqp/spar030-060-1.in", "boxqp", box_qp),
    ("qap/nug5.dat", "qap", assignment),
]


def run(*arguments: str | Path) -> tuple[dict[str, Any], float]:
    done = measured(COMMANDS / "copocert", *arguments, "--threads", "1", "--json")
    return json.loads(done.output), done.seconds


def cuts_of(model: Model, folder: Path) -> list[Array]:
    np.save(folder / "X.npy", model.X.value)
    arguments = ["--cone", model.cone, "--symmetrize", "--time-limit", "10"]
    found, _ = run("separate", folder / "X.npy", "-o", folder / "cuts.cert", *arguments)
    cuts = []
    for cut in found.get("cuts", []):
        V = np.zeros(model.X.shape)
        indices = np.array(cut["indices"]) - 1
        V[np.ix_(indices, indices)] = [[Fraction(v) for v in row] for row in cut["matrix"]]
        cuts.append(V)
    return cuts


def residual_of(problem: Any, solver: str) -> float:
    if solver == "SCS":
        info = problem.solver_stats.extra_stats["info"]
        return float(max(info["res_pri"], info["res_dual"], info["gap"] / abs(problem.value)))
    # Clarabel's own figures do not reach CVXPY's statistics.
    solution = problem._solver_cache[solver].get_solution()
    gap = abs(solution.obj_val - solution.obj_val_dual) / abs(problem.value)
    return float(max(solution.r_prim, solution.r_dual, gap))


def certify(path: Path, kind: str, model: Model, solver: str, folder: Path) -> None:
    psd = model.X >> 0
    cp.Problem(model.objective, [*model.constraints, psd]).solve(solver="SCS")
    cuts = [cp.sum(cp.multiply(V, model.X)) >= 0 for V in cuts_of(model, folder)]
    problem = cp.Problem(model.objective, [*model.constraints, psd, *cuts])
    start = time.process_time()
    problem.solve(solver=solver)
    solve_seconds = time.process_time() - start

    np.save(folder / "S.npy", psd.dual_value)
    hints: list[str | Path] = ["--psd-part", folder / "S.npy"]
    if cuts:
        np.savetxt(folder / "weights.txt", [cut.dual_value for cut in cuts])
        hints += ["--lemmas", folder / "cuts.cert", "--weights", folder / "weights.txt"]
    result, seconds = run("bound", path, "--problem", kind, "-o", folder / "bound.cert", *hints)
    measured(COMMANDS / "copocert-verify", folder / "bound.cert")
    proved = float(Fraction(result["relaxation"]))
    sign = 1 if isinstance(model.objective, cp.Minimize) else -1
    loss, residual = sign * (problem.value - proved) / abs(proved), residual_of(problem, solver)
    figures = [f"{problem.value:.10g}", f"{proved:.10g}", f"{residual:.1e}", f"{loss:.1e}"]
    times = [f"{solve_seconds:.3f}", f"{seconds:.3f}", f"{seconds / solve_seconds:.2f}"]
    print_row(path.stem, solver, len(cuts), *figures, f"{loss / residual:.2f}", *times)


def main() -> None:
    figures = ["value", "proved", "residual", "loss", "loss / residual"]
    print_head("instance", "solver", "cuts", *figures, "solve s", "bound s", "bound / solve")
    for name, kind, build in CASES:
        for solver in sys.argv[2:] or ["SCS", "CLARABEL"]:
            path = Path(sys.argv[1]) / name
            with tempfile.TemporaryDirectory() as folder:
                certify(path, kind, build(path), solver, Path(folder))


if __name__ == "__main__":
    main()
