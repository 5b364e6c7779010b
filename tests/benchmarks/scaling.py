"""Time, memory and certificate size of both commands, at a usual size and at ten times that,
and on large sparse inputs.

usage: python scaling.py [DATA_FOLDER [JOB...]]     The inputs are seeded, so it reads no data.
"""

import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from measuring import COMMANDS, measured, print_head, print_row

# The inputs are made in a process of their own, since a child starts with its parent's peak memory.
MAKE = """
import sys
import numpy as np
n, rng = int(sys.argv[1]), np.random.default_rng(1)
def square(low, high):
    A = np.tril(rng.integers(low, high + 1, (n, n)))
    return A + np.tril(A, -1).T
def product(low, high, columns):
    B = rng.integers(low, high + 1, (n, columns)).astype(float)
    return B @ B.T
def rows(A):
    np.savetxt(sys.stdout, A, fmt="%d")
def edges(chance):
    return np.argwhere(np.triu(rng.random((n, n)) < chance, 1)) + 1
"""
GRAPH = "E = edges(0.5); print('p edge', n, len(E)); np.savetxt(sys.stdout, E, fmt='e %d %d')"
CUT_SDP = """
print(n, 1, n, sep="\\n"); print(*[1] * n)
for i, j in edges(6 / n): print(0, 1, i, j, -1)
for i in range(1, n + 1): print(i, 1, i, i, 1)
"""
HIDDEN_CUT = """
X = product(1, 9, 2 * n) * (np.arange(n) > 4) * (np.arange(n) > 4)[:, None]
X[:5, :5] = [np.roll([5, 3, 0, 0, 3], k) for k in range(5)]
rows(X)
"""
BOX = "print(n); rows(rng.integers(-50, 51, (1, n))); rows(square(-50, 50))"

# Name, the usual order, the command's arguments, and the code that prints the input.
JOBS = [
    ("witness", 200, "copositive", "rows(square(-9, 9) + 20 * np.eye(n))"),
    ("copositive", 100, "copositive", "rows(product(-9, 9, 2 * n) + square(0, 99))"),
    ("factor", 100, "factor", "rows(product(1, 9, 2 * n))"),
    ("separate", 50, "separate", HIDDEN_CUT),
    ("stable-set", 60, "bound --problem stable-set --rounds 0", GRAPH),
    ("boxqp", 30, "bound --problem boxqp --gap 0.05", BOX),
    ("sdp", 50, "sdp", CUT_SDP),
]

BAND = """
offsets = range(len(band))
print("%%MatrixMarket matrix coordinate integer symmetric")
print(n, n, sum(n - k for k in offsets))
for k in offsets:
    for i in range(1, n - k + 1): print(i + k, i, band[k])
"""
CYCLE = "print('p edge', n, n)\nfor i in range(n): print('e', i + 1, (i + 1) % n + 1)"
SPARSE_JOBS = [
    ("tridiagonal", 5000, "copositive", "band = [2, -1]" + BAND),
    ("banded", 1000, "factor", "band = [24, 16, 10, 4, 1]" + BAND),
    ("cycle", 5000, "bound --problem stable-set --solve", CYCLE),
]


def write_input(path: Path, code: str, n: int) -> None:
    with path.open("w") as file:
        subprocess.run([sys.executable, "-c", MAKE + code, str(n)], stdout=file, check=True)


def measure(arguments: str, code: str, n: int, folder: Path) -> tuple[str, list[float]]:
    problem, proof = folder / "problem", folder / "proof"
    write_input(problem, code, n)
    options = [*arguments.split(), "--threads", "1"]
    run = measured(COMMANDS / "copocert", *options, problem, "-o", proof)
    check = measured(COMMANDS / "copocert-verify", proof)
    kilobytes = proof.stat().st_size / 1000
    proof.unlink()
    figures = [run.seconds, run.megabytes, kilobytes, check.seconds, check.megabytes]
    return run.output.split()[1], figures


def main(is_wanted: Callable[[str], bool]) -> None:
    header = ["Job", "n", "Verdict", "s", "MB", "Certificate, kB", "Verifier s", "Verifier MB"]
    print_head(*header)
    sizes = [(name, k * usual, *job) for name, usual, *job in JOBS for k in (1, 10)]
    for name, n, arguments, code in sizes + SPARSE_JOBS:
        if is_wanted(name):
            with tempfile.TemporaryDirectory() as folder:
                verdict, figures = measure(arguments, code, n, Path(folder))
            print_row(name, n, verdict, *map(format, figures, [".2f", ".0f", ".0f", ".3f", ".0f"]))


if __name__ == "__main__":
    main(lambda name: len(sys.argv) < 3 or name in sys.argv[2:])
