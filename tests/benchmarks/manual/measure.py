"""Runs the benchmarks that the manual shows, and keeps what each prints as RESULTS/NAME.md.

usage: python measure.py DATA_FOLDER RESULTS [NAME...]
With no name it runs the quick ones, which take about ten minutes. Some times are by the clock, so
the machine must be idle. publish.py then puts the results into the manual.
"""

import os
import re
import subprocess
import sys
import time
from pathlib import Path

BENCHMARKS = Path(__file__).resolve().parents[1]
ROOT = BENCHMARKS.parents[1]
COMMANDS = Path(os.environ.get("COPOCERT_BIN", ROOT / "build/bin"))

# The name of each result, and its program and arguments.
QUICK = {
    "copositive": "copositive DATA families",
    "threads": "copositive DATA threads",
    "five": "separate five",
    "python_call": "python_call.py DATA",
    "own_solve": "own_solve.py DATA",
    "factor": "factor DATA",
    "box": "solve.py DATA box",
    "discrete": "solve.py DATA qap maxcut",
    "harder-small": "harder.py DATA --no-release --rows convex concave",
    "box_cuts": "box_cuts DATA",
    "relaxations": "relaxations DATA",
    "theta": "graphs DATA csdp",
    "sdp": "sdp DATA",
    "scaling": "scaling.py DATA",
}
LONG = {
    "rounds": "rounds.py DATA",
    "harder": "harder.py DATA --no-release --rows randqp copositive",
    "frontier": "frontier.py DATA",
    "limits": "limits.py DATA",
    "resume": "resume.py DATA",
    "cluster": "cluster.py DATA maxcut",
    "lean_checker": "lean_checker.py DATA",
    "compare": "compare.py DATA",
}


def command_of(recipe: str, data: Path) -> list[str | Path]:
    program, *words = recipe.split()
    arguments = [data if word == "DATA" else word for word in words]
    if program.endswith(".py"):
        return [sys.executable, BENCHMARKS / program, *arguments]
    return [COMMANDS / f"benchmark_{program}", *arguments]


def machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    version = subprocess.check_output([COMMANDS / "copocert", "--version"], text=True).split()[-1]
    processor = model[1] if model else os.uname().machine
    return f"The figures are of version {version}, on {os.cpu_count()} cores of {processor}.\n"


def main(data: Path, results: Path, names: list[str]) -> int:
    recipes = QUICK | LONG
    if unknown := [name for name in names if name not in recipes]:
        sys.exit(f"There is no result named {unknown[0]}. There are: {' '.join(recipes)}")
    results.mkdir(parents=True, exist_ok=True)
    (results / "machine.md").write_text(machine())
    # The programs in C++ look for their peers in the python3 of the PATH.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    settings = os.environ | {"PATH": path, "OPENBLAS_NUM_THREADS": "1"}
    failures = 0
    for name in names or QUICK:
        start = time.monotonic()
        command = command_of(recipes[name], data)
        done = subprocess.run(command, cwd=ROOT, env=settings, stdout=subprocess.PIPE, text=True)
        # A program that misses its target fails too. Whoever measures decides what to make of it.
        kept = results / (f"{name}.md" if done.returncode == 0 else f"{name}.failed")
        kept.write_text(done.stdout)
        failures += done.returncode != 0
        print(f"{kept} after {time.monotonic() - start:.0f} s", flush=True)
    return 1 if failures else 0


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]), sys.argv[3:]))
