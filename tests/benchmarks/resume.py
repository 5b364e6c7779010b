"""What it costs to kill a search at 20 seeded moments, and resume it from its checkpoint.

usage: python resume.py [DATA_FOLDER [JOB...]]     The inputs are seeded, so it reads no data.
The work is processor time on one thread, over all the runs. The moments are spread over the search,
and not over the final check, which a kill would start again.
"""

import json
import os
import random
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from measuring import COMMANDS, measured, print_head, print_row
from scaling import GRAPH, write_input

KILLS = 20
MOST_WORK = 1.3

KNAPSACKS = """
A = rng.integers(1, 100, (5, n))
def terms(row): return " + ".join(f"{c} x{i}" for i, c in enumerate(row))
print("Maximize obj:", terms(A.sum(0) + rng.integers(0, 50, n)), "\\nSubject To")
for row in A: print(terms(row), "<=", row.sum() // 2)
print("Binary", *(f"x{i}" for i in range(n)), "\\nEnd")
"""
CUT = "E = edges(0.5); print(n, len(E)); rows(np.c_[E, rng.integers(-9, 10, len(E))])"
# Motzkin and Straus's matrix for stable sets of up to 11 vertices, with noise that hides the graph.
NOISY_GRAPH_MATRIX = """
A = np.eye(n); i, j = edges(0.5).T - 1; A[i, j] = A[j, i] = 1
rows(1000 * (11 * A - 1) + square(1, 9))
"""
JOBS = [
    ("clique", 900, "bound --problem clique --solve", GRAPH),
    ("knapsacks", 34, "bound --problem qp --solve", KNAPSACKS),
    ("maxcut", 105, "bound --problem maxcut --solve", CUT),
    ("copositive", 200, "copositive", NOISY_GRAPH_MATRIX),
]


def seconds_until_killed(command: list[str | Path], delay: float) -> float:
    """An unhandled SIGPROF ends a process as SIGKILL does, and its timer counts processor time."""

    def set_timer() -> None:
        signal.setitimer(signal.ITIMER_PROF, delay)

    with subprocess.Popen(command, stdout=subprocess.DEVNULL, preexec_fn=set_timer) as process:
        usage = os.wait4(process.pid, 0)[2]
    return usage.ru_utime + usage.ru_stime


def compare(name: str, n: int, arguments: str, code: str, folder: Path) -> bool:
    write_input(folder / "problem", code, n)
    command: list[str | Path] = [COMMANDS / "copocert", *arguments.split(), folder / "problem"]
    command += ["--threads", "1", "--json", "-o", folder / "proof"]
    whole = measured(*command)
    searching = whole.seconds - measured(COMMANDS / "copocert-verify", folder / "proof").seconds

    command += ["--checkpoint", folder / "checkpoint"]
    rng = random.Random(1)
    moments = [0.0, *sorted(rng.uniform(0, searching) for _ in range(KILLS))]
    delays = [later - earlier for earlier, later in zip(moments, moments[1:], strict=False)]
    killed = sum(seconds_until_killed(command, delay) for delay in delays)
    last = measured(*command)

    answers = [json.loads(run.output) for run in (whole, last)]
    same = (
        len({(answer["verdict"], answer.get("lower"), answer.get("upper")) for answer in answers})
        == 1
    )
    ratio = (killed + last.seconds) / whole.seconds
    figures = [f"{whole.seconds:.1f}", f"{killed + last.seconds:.1f}", f"{ratio:.2f}"]
    print_row(name, n, answers[1]["verdict"], "yes" if same else "no", *figures)
    return same and ratio <= MOST_WORK


def main(wanted: list[str]) -> int:
    print_head("Job", "n", "Verdict", "Same optimum", "In one run, s", "In 21 runs, s", "Ratio")
    met = []
    for job in JOBS:
        if not wanted or job[0] in wanted:
            with tempfile.TemporaryDirectory() as folder:
                met.append(compare(*job, Path(folder)))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[2:]))
