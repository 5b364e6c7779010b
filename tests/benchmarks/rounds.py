"""Large rounds of verified Horn cuts on one core, beside version 1.0.0.

The times are processor times of the whole command, which reads the matrix, scans it, and checks and
saves the certificate. The exit status is 1 unless 20,000 cuts come at ten times the best rate of
version 1.0.0, and a cut of the largest round takes at most 1.25 times as long as one of those.
"""

import math
import random
import sys
import tempfile
from pathlib import Path

from measuring import COMMANDS, measured, print_head, print_row, release_commands

COUNTS = (500, 1000, 2000, 5000, 20_000, 50_000, 100_000)
# Its time is quadratic, so its rate has long been falling by then.
MOST_IN_RELEASE = 5000
REPEATS = 3


def write_circular_cone_matrix(path: Path, order: int) -> None:
    """The Gram matrix of vectors at 45 degrees from an axis, which violates many Horn cuts."""
    rng = random.Random(3)
    angles = [rng.uniform(0, 2 * math.pi) for _ in range(order)]
    rows = ([1 + math.cos(abs(a - b)) + (a == b) / 1024 for b in angles] for a in angles)
    entries = "\n".join(repr(entry) for j, row in enumerate(rows) for entry in row[j:])
    path.write_text(f"%%MatrixMarket matrix array real symmetric\n{order} {order}\n{entries}\n")


def rate(commands: Path, matrix: Path, count: int) -> float:
    """Cuts a second, in the best of a few runs."""
    certificate = matrix.with_suffix(".cert")
    options = ("--method", "horn", "--max-cuts", str(count), "--threads", "1", "-o", certificate)
    runs = [measured(commands / "copocert", "separate", matrix, *options) for _ in range(REPEATS)]
    cuts = certificate.read_text().partition("because")[2].count("[[")
    if cuts != count:
        raise RuntimeError(f"{commands} gave {cuts} cuts of {count}")
    return count / min(run.seconds for run in runs)


def main() -> int:
    release = release_commands()
    ours, old = {}, {}
    print_head("Cuts", "Seconds", "Cuts a second", "In version 1.0.0")
    with tempfile.TemporaryDirectory() as folder:
        matrix = Path(folder, "X.mtx")
        write_circular_cone_matrix(matrix, 60)
        for count in COUNTS:
            ours[count] = rate(COMMANDS, matrix, count)
            if count <= MOST_IN_RELEASE:
                old[count] = rate(release, matrix, count)
            before = f"{old[count]:,.0f}" if count in old else "not run"
            print_row(f"{count:,}", f"{count / ours[count]:.2f}", f"{ours[count]:,.0f}", before)
    gain = ours[20_000] / max(old.values())
    print(f"\n20,000 cuts come at {gain:.1f} times the best rate of version 1.0.0.")
    return 0 if gain >= 10 and ours[20_000] <= 1.25 * ours[COUNTS[-1]] else 1


if __name__ == "__main__":
    sys.exit(main())
