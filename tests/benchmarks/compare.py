"""Compares two builds, family by family: verdicts, bounds, certificate sizes and processor time.

Each family is one batch on one thread. The exit status is 1 if the new build contradicts the old
one, leaves open what it settled, gives a wider enclosure, or takes over 10% longer on a family.
Single times vary by more than that, so a family that seems slower is timed again, by turns.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from dataclasses import asdict, dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from measuring import COMMANDS, measured, print_head, print_row, release_commands

SLOWER = 1.1
TURNS = 3
# Two floating-point solves never stop at the same iterate. An enclosure counts as wider if it is
# so both by this factor and by this share of the optimum.
WIDER = Fraction(11, 10)
NOISE = Fraction(1, 10**9)

# Name, arguments, and patterns of files in the data folder.
PUBLIC = [
    ("copositive-literature", "copositive", "matrices/cop_*[!c].txt"),
    ("repair-literature", "copositive --repair", "matrices/cop_*[!c].txt"),
    ("factor-literature", "factor", "matrices/cp_*.txt"),
    ("separate-literature", "separate", "matrices/cp_*.txt"),
    ("boxqp-root", "bound --problem boxqp", "boxqp/spar020* boxqp/spar0[345]0-*0-1.in"),
    ("boxqp-solve", "bound --problem boxqp --solve", "boxqp/spar0[2-6]* boxqp/spar070*-1.in"),
    ("qp-root", "bound --problem qp", "qp/ex2*.lp qp/qjh.lp qp/qptestnw.lp"),
    ("qp-solve", "bound --problem qp --solve", "qp/ex2*.lp qp/qjh.lp qp/qptestnw.lp"),
    ("stqp-root", "bound --problem stqp", "stqp/*.txt"),
    ("stqp-solve", "bound --problem stqp --solve", "stqp/*.txt"),
    ("stable-root", "bound --problem stable-set", "graphs/1??.[1368]*[!8].dimacs"),
    ("stable-solve", "bound --problem stable-set --solve", "graphs/*.dimacs"),
    ("clique-root", "bound --problem clique", "graphs/[hjkM]*[!4].clq graphs/C125.9.clq"),
    ("clique-solve", "bound --problem clique --solve", "graphs/*.clq"),
    ("maxcut-solve", "bound --problem maxcut --solve", "maxcut/g05_60* maxcut/*_80.0 maxcut/b*"),
    ("qap-solve", "bound --problem qap --solve", "qap/nug?.dat qap/tai1[02]a.dat qap/had12.dat"),
    ("sdp", "sdp", "sdplib/*.dat-s"),
]


@dataclass
class Outcome:
    answers: list[dict[str, Any]]
    kilobytes: float
    seconds: float


def families(data: Path, seeded: Path) -> dict[str, list[str]]:
    """The command's arguments for each family."""
    if not any(seeded.glob("*")):
        subprocess.check_output([COMMANDS / "benchmark_families", "--write", seeded])
    found = {
        folder.name: [folder.name.partition("-")[0], *map(str, sorted(folder.iterdir()))]
        for folder in sorted(seeded.iterdir())
    }
    for name, arguments, patterns in PUBLIC:
        files = sorted(str(file) for pattern in patterns.split() for file in data.glob(pattern))
        if files:
            found[name] = [*arguments.split(), *files]
    return found


def run_family(commands: Path, arguments: list[str]) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        run = measured(
            commands / "copocert", *arguments, "--threads", "1", "-o", folder, statuses=None
        )
        size = sum(file.stat().st_size for file in Path(folder).glob("*.cert"))
    keys = ("file", "verdict", "lower", "upper")
    answers = [{key: json.loads(line).get(key) for key in keys} for line in run.output.splitlines()]
    return Outcome(answers, size / 1000, run.seconds)


def side(answer: dict[str, Any], name: str) -> Fraction | float:
    return Fraction(answer[name]) if answer[name] else float("-inf" if name == "lower" else "inf")


def loss(old: dict[str, Any], new: dict[str, Any]) -> str | None:
    """How the new answer is worse than the old one, if it is."""
    open_verdicts = (None, "unknown")
    if old["verdict"] in open_verdicts:
        return None
    if new["verdict"] in open_verdicts:
        return "newly open"
    if old["verdict"] != new["verdict"] and old["verdict"] != "bounded":
        return f"{old['verdict']} became {new['verdict']}"
    if old["verdict"] != "bounded":
        return None if old["lower"] == new["lower"] else "another optimum"
    if side(new, "lower") > side(old, "upper") or side(new, "upper") < side(old, "lower"):
        return "the enclosures do not meet"
    before, after = (side(answer, "upper") - side(answer, "lower") for answer in (old, new))
    scale = max(abs(Fraction(old[name] or 0)) for name in ("lower", "upper"))
    if after > WIDER * before and after - before > NOISE * scale:
        return f"wider: {float(before):.2g} became {float(after):.2g}"
    return None


def old_outcome(commands: Path, name: str, arguments: list[str], kept: Path | None) -> Outcome:
    if kept and (kept / name).exists():
        return Outcome(**json.loads((kept / name).read_text()))
    outcome = run_family(commands, arguments)
    if kept:
        kept.mkdir(parents=True, exist_ok=True)
        (kept / name).write_text(json.dumps(asdict(outcome)))
    return outcome


def time_by_turns(
    old_commands: Path, new_commands: Path, arguments: list[str]
) -> tuple[float, float]:
    """The best time of each build."""
    turns = [
        [run_family(commands, arguments).seconds for commands in (old_commands, new_commands)]
        for _ in range(TURNS)
    ]
    return min(old for old, _ in turns), min(new for _, new in turns)


def compare(name: str, old: Outcome, new: Outcome) -> list[str]:
    """Prints the family's row, and returns what has become worse."""

    def pair(verdict: str) -> str:
        counts = (sum(a["verdict"] == verdict for a in run.answers) for run in (old, new))
        return " → ".join(map(str, counts))

    ratio = new.seconds / old.seconds
    print_row(
        name,
        len(old.answers),
        pair("unknown"),
        pair("optimal"),
        f"{old.kilobytes:.0f} → {new.kilobytes:.0f}",
        f"{old.seconds:.2f} → {new.seconds:.2f}",
        f"{ratio:.2f}",
    )
    if len(new.answers) != len(old.answers):
        return [f"{name}: the batch ended early"]
    losses = [
        f"{name}, {Path(before['file']).name}: {lost}"
        for before, after in zip(old.answers, new.answers, strict=True)
        if (lost := loss(before, after))
    ]
    return losses + ([f"{name}: {ratio:.2f} times as slow"] if ratio > SLOWER else [])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public instances")
    parser.add_argument("families", nargs="*", help="beginnings of names (default: all)")
    parser.add_argument("--old", type=Path, help="a folder of commands (default: version 1.0.0)")
    parser.add_argument("--new", type=Path, default=COMMANDS)
    parser.add_argument("--keep", type=Path, help="a folder to keep inputs and old results in")
    parser.add_argument("--list", action="store_true", help="only name the families")
    options = parser.parse_intermixed_args()
    with tempfile.TemporaryDirectory() as scratch:
        chosen = families(options.data, (options.keep or Path(scratch)) / "seeded")
        if options.list:
            print(*chosen, sep="\n")
            return 0
        old_commands = options.old or release_commands()
        print_head("Family", "Inputs", "Unknown", "Optimal", "Certificates, kB", "Seconds", "Ratio")
        losses = []
        for name, arguments in chosen.items():
            if name.startswith(tuple(options.families or [""])):
                old = old_outcome(old_commands, name, arguments, options.keep)
                new = run_family(options.new, arguments)
                if new.seconds > SLOWER * old.seconds:
                    old.seconds, new.seconds = time_by_turns(old_commands, options.new, arguments)
                losses += compare(name, old, new)
    print("\nWorse:" if losses else "\nNothing is worse.", *losses, sep="\n- ")
    return 1 if losses else 0


if __name__ == "__main__":
    sys.exit(main())
