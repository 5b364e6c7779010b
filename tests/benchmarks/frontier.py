"""How far a search gets on instances at the edge of its reach, on one thread.

usage: python frontier.py DATA_FOLDER [--limit SECONDS] [NAME...]
Times are processor seconds for the whole command, with its check.
"""

import argparse
import json
import random
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

from measuring import COMMANDS, measured, print_head, print_row

PUBLIC = {
    "boxqp/spar125-075-2.in": "boxqp",
    "harder/maxcut/gka10b.sparse": "maxcut",
    "harder/maxcut/bqp250-1.sparse": "maxcut",
    "harder/maxcut/t2g20_5555": "maxcut",
    "harder/qap/tai15a.dat": "qap",
    "qap/esc16a.dat": "qap",
    "harder/qplib/QPLIB_0067.lp": "qp",
}
BOX_ORDER = 200
BOX_PERCENTAGES = (25, 75)


def write_box(folder: Path, percentage: int) -> Path:
    """A box QP with the ranges of the spar instances, and this share of its entries filled."""
    draw = random.Random(percentage)
    matrix = [[0] * BOX_ORDER for _ in range(BOX_ORDER)]
    for i in range(BOX_ORDER):
        for j in range(i + 1):
            if draw.randrange(100) < percentage:
                matrix[i][j] = matrix[j][i] = draw.randint(-50, 50)
    rows = [[BOX_ORDER], [draw.randint(-100, 100) for _ in matrix], *matrix]
    path = folder / f"box{BOX_ORDER}-{percentage:03}.in"
    path.write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))
    return path


def print_search(path: Path, kind: str, limit: float) -> None:
    options = ["--solve", "--threads", "1", "--json", "--time-limit", str(limit)]
    run = measured(COMMANDS / "copocert", "bound", path, "--problem", kind, *options)
    answer = json.loads(run.output)
    sides = dict.fromkeys(f"{float(Fraction(answer[side])):.10g}" for side in ("lower", "upper"))
    seconds = f"{run.seconds:.1f}"
    print_row(
        path.name.split(".")[0], answer["verdict"], " to ".join(sides), answer["nodes"], seconds
    )


def main() -> None:
    sys.set_int_max_str_digits(0)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("names", nargs="*", help="parts of the names of the instances to run")
    parser.add_argument("--limit", type=float, default=60)
    options = parser.parse_intermixed_args()
    print_head("Instance", "Verdict", "Optimum", "Nodes", "Seconds")
    with tempfile.TemporaryDirectory() as folder:
        jobs = {options.data / name: kind for name, kind in PUBLIC.items()}
        jobs |= {write_box(Path(folder), percentage): "boxqp" for percentage in BOX_PERCENTAGES}
        for path, kind in jobs.items():
            if path.exists() and any(name in path.name for name in options.names or [""]):
                print_search(path, kind, options.limit)


if __name__ == "__main__":
    main()
