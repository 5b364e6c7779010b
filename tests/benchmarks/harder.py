"""Harder public instances, beside version 1.0.0 and the uncertified solvers that are installed.

usage: python harder.py DATA_FOLDER [--release FOLDER | --no-release] [--rows NAME...] [--each]
Everything runs on one thread. Times are processor seconds: ours for the whole command with its
check, and the peers' for the solve alone. A run that reaches its limit counts as the limit.
The release and the peers get at most 10 s, so their means are too low where they fail.
"""

import argparse
import importlib.util
import json
import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

import harder_copositive
from measuring import COMMANDS, measured, print_head, print_row, release_commands

GAP = 1e-6
# Peers accept points that miss a row by 1e-6, which can gain this much.
PEER_TOLERANCE = 1e-4
LIMIT_FOR_OTHERS = 10


@dataclass
class Attempt:
    seconds: float
    value: float | None  # None unless the gap closed.
    is_exact: bool = False


Solver = Callable[[Path, float], Attempt]


def command(folder: Path) -> Solver:
    def solve(path: Path, limit: float) -> Attempt:
        options = ["--solve", "--threads", "1", "--json", "--time-limit", str(limit)]
        run = measured(folder / "copocert", "bound", path, "--problem", "qp", *options)
        answer = json.loads(run.output)
        if answer["verdict"] == "unknown":
            return Attempt(limit, None)
        return Attempt(
            run.seconds, float(Fraction(answer["upper"])), answer["verdict"] == "optimal"
        )

    return solve


def gurobi(path: Path, limit: float) -> Attempt:
    import gurobipy
    import scipy.io
    import scipy.sparse

    data = scipy.io.loadmat(path)
    settings = {"OutputFlag": 0, "Threads": 1, "MIPGap": GAP, "TimeLimit": limit, "NonConvex": 2}
    with gurobipy.Env(params=settings) as environment, gurobipy.Model(env=environment) as model:

        def column(name: str) -> Any:
            return scipy.sparse.csr_matrix(data[name], dtype=float).toarray().ravel()

        x = model.addMVar(column("f").size, lb=column("LB"), ub=column("UB"))
        hessian = scipy.sparse.csr_matrix(data["H"], dtype=float)
        model.setMObjective(hessian / 2, column("f"), 0.0)
        for matrix, sense, side in (("A", "<", "b"), ("Aeq", "=", "beq")):
            if min(data[matrix].shape) > 0:
                rows = scipy.sparse.csr_matrix(data[matrix], dtype=float)
                model.addMConstr(rows, x, sense, column(side))
        start = time.process_time()
        model.optimize()
        if model.Status != gurobipy.GRB.OPTIMAL:
            return Attempt(limit, None)
        return Attempt(time.process_time() - start, model.ObjVal)


def highs(path: Path, limit: float) -> Attempt:
    import highspy

    solver = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    for name, value in (("output_flag", False), ("threads", 1), ("time_limit", float(limit))):
        solver.setOptionValue(name, value)
    with tempfile.TemporaryDirectory() as folder:
        solver.readModel(str(shutil.copy(path, Path(folder) / "problem.mps")))
    start = time.process_time()
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return Attempt(limit, None)
    return Attempt(time.process_time() - start, solver.getObjectiveValue())


@dataclass
class Family:
    title: str
    patterns: tuple[str, ...]
    limit: float
    peer_package: str
    peer: Solver


FAMILIES = {
    "randqp": Family("RandQP", ("randqp/*.mat",), 60, "gurobipy", gurobi),
    "convex": Family("Convex QPs and LPs", ("maros/*.QPS",), 10, "highspy", highs),
    "concave": Family(
        "Concave QPs", ("globallib/st_m2.mat", "globallib/st_rv[89].mat"), 30, "gurobipy", gurobi
    ),
}


def summary(attempts: list[Attempt]) -> str:
    solved = [attempt.seconds for attempt in attempts if attempt.value is not None]
    exact = sum(attempt.is_exact for attempt in attempts)
    mean = statistics.geometric_mean(max(attempt.seconds, 1e-4) for attempt in attempts)
    text = f"{len(solved)} of {len(attempts)}" + (f", {exact} exactly" if exact else "")
    return (
        text
        + f"; geometric mean {mean:.3g} s"
        + (f", at most {max(solved):.3g} s" if solved else "")
    )


def family_rows(family: Family, data: Path, release: Path | None, each: bool) -> list[list[str]]:
    paths = sorted(path for pattern in family.patterns for path in data.glob(pattern))
    has_peer = importlib.util.find_spec(family.peer_package) is not None
    solvers = [command(COMMANDS), release and command(release), family.peer if has_peer else None]
    limits = [family.limit, LIMIT_FOR_OTHERS, LIMIT_FOR_OTHERS]
    columns = [
        [solve(path, limit) for path in paths] if solve else []
        for solve, limit in zip(solvers, limits, strict=True)
    ]

    def disagreements(other: list[Attempt], part: slice) -> list[str]:
        return [
            path.name
            for path, ours, theirs in zip(paths[part], columns[0][part], other[part], strict=False)
            if ours.value is not None
            and theirs.value is not None
            and abs(ours.value - theirs.value) > PEER_TOLERANCE * (1 + abs(ours.value))
        ]

    if names := disagreements(columns[1], slice(None)):
        raise RuntimeError(f"the two builds prove different values for {names}")

    def row(title: str, part: slice) -> list[str]:
        cells = [summary(column[part]) if column else "not run" for column in columns]
        if names := disagreements(columns[2], part):
            cells[2] += f"; not the proved value on {', '.join(names)}"
        return [title, *cells[:2], f"{family.peer_package}: {cells[2]}"]

    singles = [row(path.name, slice(k, k + 1)) for k, path in enumerate(paths) if each]
    return [*singles, row(family.title, slice(None))]


def main() -> None:
    sys.set_int_max_str_digits(0)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--release", type=Path, help="the folder of its commands")
    parser.add_argument("--no-release", action="store_true")
    names = [*FAMILIES, "copositive"]
    parser.add_argument("--rows", nargs="+", choices=names, default=names)
    parser.add_argument("--each", action="store_true", help="also print a row for each instance")
    options = parser.parse_args()
    release = None if options.no_release else options.release or release_commands()
    data = options.data / "harder"
    print_head("work", "this build", "version 1.0.0", "uncertified peer")
    for name in options.rows:
        if name == "copositive":
            rows = harder_copositive.rows(COMMANDS, release, data)
        else:
            rows = family_rows(FAMILIES[name], data, release, options.each)
        for row in rows:
            print_row(*row)


if __name__ == "__main__":
    main()
