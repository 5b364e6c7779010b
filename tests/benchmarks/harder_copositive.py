"""The rows of harder.py for DIMACS cliques, cuts tight to the last bit, and extreme matrices."""

import gzip
import importlib.util
import json
import random
import tempfile
from fractions import Fraction
from pathlib import Path

from measuring import measured

SECONDS = 30
HORN_ROW = (1, -1, 1, 1, -1)


def tight_cut(n: int, seed: int, in_kernel: bool) -> list[list[float]]:
    """A copositive matrix with a zero z on half the coordinates, in doubles, raised by 2^-52.

    It is T'RT, where T takes z to 0 and R is definite but for a heavy Horn block on five other
    coordinates. Unless z is to be in the kernel, a nonnegative matrix makes Mz positive off z.
    """
    rng = random.Random(seed)
    half = n // 2
    z = [rng.randint(1, 9) if i < half else 0 for i in range(n)]
    factor = [[rng.randint(-9, 9) for _ in range(2 * n)] for _ in range(n)]
    r = [[sum(x * y for x, y in zip(a, b, strict=True)) for b in factor] for a in factor]
    for i in range(5):
        for j in range(5):
            r[half + i][half + j] += 2000 * n * HORN_ROW[(i - j) % 5]
    total = sum(z)
    rz = [sum(x * y for x, y in zip(row, z, strict=True)) for row in r]
    zrz = sum(x * y for x, y in zip(rz, z, strict=True))
    m = [[total**2 * r[i][j] - total * (rz[i] + rz[j]) + zrz for j in range(n)] for i in range(n)]
    for i in range(half if not in_kernel else 0):
        for j in range(half, n):
            m[i][j] = m[j][i] = m[i][j] + total**2 * rng.randint(0, 5 * n)
    largest = max(map(max, m))
    order = rng.sample(range(n), n)
    return [[float(Fraction(m[i][j], largest) + Fraction(1, 2**52)) for j in order] for i in order]


def write_matrix(path: Path, matrix: list[list[float]]) -> None:
    n = len(matrix)
    entries = "\n".join(repr(matrix[i][j]) for j in range(n) for i in range(j, n))
    path.write_text(f"%%MatrixMarket matrix array real symmetric\n{n} {n}\n{entries}\n")


def cell(commands: Path | None, folder: Path, *arguments: str | Path) -> str:
    """The processor time, with the check, and the certificate's size."""
    if commands is None:
        return "not run"
    certificate = folder / "out.cert"
    limits = ["--threads", "1", "--time-limit", str(SECONDS), "--json", "-o", str(certificate)]
    run = measured(commands / "copocert", *arguments, *limits, statuses=None)
    if run.status == 2:
        return "refused"
    if json.loads(run.output)["verdict"] == "unknown":
        return f"open after {run.seconds:.0f} s"
    return f"{run.seconds:.2f} s, {certificate.stat().st_size / 1e6:.1f} MB"


def coposit_cell(path: Path) -> str:
    package = importlib.util.find_spec("pycoposit")
    if package is None or package.origin is None:
        return "coposit is not installed"
    command = Path(package.origin).parent / "coposit"
    run = measured(command, "--mode", "non-strict", "--timeout", str(SECONDS), path, statuses=None)
    return (
        f"coposit: {run.seconds:.2f} s" if run.status == 0 else f"coposit: open after {SECONDS} s"
    )


def rows(ours: Path, release: Path | None, data: Path) -> list[list[str]]:
    """Rows of [work, ours, release, peer]. `data` is the folder of the harder instances."""
    table = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        graphs = sorted(data.parent.glob("graphs/brock200_1.clq")) + sorted(data.glob("graphs/*"))
        for graph in graphs:
            question = ("bound", str(graph), "--problem", "clique", "--solve")
            cells = [cell(commands, folder, *question) for commands in (ours, release)]
            table.append([f"Clique of {graph.name.split('.clq')[0]}", *cells, ""])
        for in_kernel in (True, False):
            for n in (25, 40, 50, 100):
                path = folder / "cut.mtx"
                write_matrix(path, tight_cut(n, n, in_kernel))
                cells = [cell(commands, folder, "copositive", path) for commands in (ours, release)]
                work = f"Tight cut, n = {n}, Mz {'=' if in_kernel else '≠'} 0"
                table.append([work, *cells, coposit_cell(path)])
        for packed in sorted(data.glob("extreme/*.mtx.gz")):
            path = folder / packed.stem
            path.write_bytes(gzip.decompress(packed.read_bytes()))
            cells = [cell(commands, folder, "copositive", path) for commands in (ours, release)]
            table.append([f"Extreme matrix {path.stem}", *cells, coposit_cell(path)])
    return table
