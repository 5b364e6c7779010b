"""Short certificates that make the verifier work hard: one for each of its loops and stores.

Each repeats a valid step until the file has 100 kB. The table shows what the budgets let through.

Usage: python3 tests/verify/costly_certificates.py PATH-OF-copocert-verify [NAME...]
"""

import itertools
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

SIZE = 100_000
MOST_SECONDS, MOST_MEGABYTES = 10, 150
START = "copocert 2 matrix 1 orthant dense[1]claim copositive "
# Products in a row with the same first row would be multiplied out as one.
PRODUCTS = "product 1 2 1 product 2 1 1 "
RANDOM = random.Random(1)
Case = tuple[str, Callable[[int], str]]


def long(digits: int) -> str:
    return "".join(RANDOM.choices("123456789", k=digits))


def fraction(digits: int) -> str:
    return f"{long(digits)}/{long(digits)}"


def listed(items: Iterable[object]) -> str:
    return "[" + " ".join(map(str, items)) + "]"


def vector(n: int, entry: Callable[[], str] = lambda: "1", step: int = 1) -> str:
    return listed(f"{i}:{entry()}" for i in range(1, n + 1, step))


def zero_form(n: int, cone: str = "orthant") -> str:
    """Cone 2, form 3, and the fact 4 about them."""
    return f"{START}cone 2 {n} {cone} form 3 {n} sparse[]fact 4 3 2 tight[][]sum[]"


def facts(start: str, rule: str, face: str = "tight[][]", form: int = 3) -> Case:
    return start, lambda _: f"fact 9 {form} 2 {face}{rule}forget[9]"


def terms(start: str, term: Callable[[], str]) -> Case:
    return start + "fact 9 3 2 tight[][]sum[", lambda _: term()


def one_row(n: int, entry: Callable[[], str] = lambda: "1") -> str:
    return zero_form(n, f"general[][{vector(n, entry)}{vector(n, entry)}]")


def equations(n: int, count: int, digits: int) -> str:
    rows = "".join(vector(n, lambda: long(digits)) for _ in range(count))
    return zero_form(n, f"general[{rows}][]")


def program(subject: str, n: int, equations: str = "", first: int = 2) -> str:
    rows = "".join(f"[{i}:1][1:1 {i}:-1]" for i in range(first, n + 2))
    return (
        f"copocert 2 {subject}claim bounded none 9 cone 2 {n + 1} general[{equations}][[1:1]{rows}]"
    )


def qap(n: int, entry: Callable[[], str]) -> str:
    A, B = (listed(entry() for _ in range(n * n)) for _ in range(2))
    return f"copocert 2 qap {n}{A}{B}claim bounded none 9 "


def polya(n: int, degree: int, entry: Callable[[], str]) -> Case:
    ones = listed([1] * (n * (n + 1) // 2))
    start = f"{START}cone 2 {n} orthant form 3 {n} dense{ones}"
    return facts(start, f"multiplier {degree}{vector(n, entry)}[1:1][]")


def cancellation() -> Case:
    """Long numbers that cancel to short ones must not keep their room."""
    big, n = long(3000), 700
    start = f"{START}cone 2 {n} general[][{vector(n, lambda: '9' * 10) * 2}]form 3 {n} sparse[]"
    return terms(start, lambda: f"product 1 1 1/{big} product 2 2 {int(big) - 1}/{big} ")


def holes() -> Case:
    """Each block is a little too large for the holes that its predecessors left."""
    return START, lambda k: f"form 2 {2800 + k} sparse[]form {k + 3} 9 sparse[]forget[2]"


def kept_holes() -> Case:
    """The same, in rounds that each fill the budget."""

    def step(k: int) -> str:
        ids = range(2, 702)
        forms = (
            f"form {i} {min(4400 + 300 * k, 5000)} sparse[]cone {i + 700 * (k + 1)} 9 box "
            for i in ids
        )
        return "".join(forms) + f"forget{listed(ids)}"

    return START, step


def cuts(n: int) -> Case:
    start = f"copocert 2 matrix {n} general[][]sparse[1 1 -1]claim not-completely-positive "
    start += "cone 2 1 general[][]form 3 1 dense[1]fact 4 3 2 tight[][]sum[]because["
    return start, lambda _: f"4[{vector(n)}][]"


def cases() -> dict[str, Callable[[], Case]]:
    many_rows = zero_form(3, "general[]" + listed(["[]"] * 12000))
    chain = zero_form(
        2500, "general" + listed(f"[{i}:1 {i + 1}:-1]" for i in range(1, 2500)) + "[]"
    )
    further = "tight[]" + listed(f"ge[1:{k}]" for k in range(1, 3000))
    ones = f"{START}cone 2 130 orthant form 3 130 dense{listed([1] * 8515)}"
    return {
        "empty-forms": lambda: (START, lambda k: f"form {k + 2} 5000 sparse[]"),
        "holes": holes,
        "kept-holes": kept_holes,
        "cones": lambda: (START, lambda _: "cone 2 5000 box forget[2]"),
        "kept-cones": lambda: (START, lambda k: f"cone {k + 2} 5000 box "),
        "spans": lambda: facts(zero_form(5000, "box"), "sum[]"),
        "simplex": lambda: facts(zero_form(5000, "simplex"), "sum[]", "loose[][]"),
        "chains": lambda: (chain, lambda k: f"fact 9 3 2 tight[][eq[2500:{k + 1}]]sum[]forget[9]"),
        "elimination": lambda: (
            equations(70, 68, 12),
            lambda k: f"fact 9 3 2 tight[][eq[1:{k + 1}]]sum[]forget[9]",
        ),
        "long-elimination": lambda: (equations(16, 15, 400), lambda _: " "),
        "products": lambda: terms(one_row(2400), lambda: PRODUCTS),
        "product-runs": lambda: terms(one_row(2400), lambda: "product 1 2 1 "),
        "sparse-products": lambda: terms(
            zero_form(5000, f"general[][{vector(5000, step=9) * 2}]"), lambda: PRODUCTS
        ),
        "word-fractions": lambda: terms(one_row(300, lambda: fraction(4)), lambda: PRODUCTS),
        "two-words": lambda: terms(one_row(800, lambda: long(12)), lambda: PRODUCTS),
        "fractions": lambda: terms(
            one_row(30, lambda: fraction(40)), lambda: f"product 1 2 {fraction(30)} product 2 1 1 "
        ),
        "long-fractions": lambda: terms(one_row(3, lambda: fraction(6000)), lambda: PRODUCTS),
        "long-integers": lambda: terms(one_row(6, lambda: long(5000)), lambda: PRODUCTS),
        "cancellation": cancellation,
        "grams": lambda: terms(zero_form(2400), lambda: f"gram 1[{listed([1] * 2400)}]"),
        "tall-grams": lambda: terms(
            zero_form(2000), lambda: f"gram 1[{'[]' * 2047}{listed([1] * 2000)}]"
        ),
        "lemmas": lambda: terms(
            f"{START}cone 2 2000 general[][]form 3 2000 sparse[]cone 5 1 general[][]"
            "form 6 1 dense[1]fact 7 6 5 tight[][]sum[]",
            lambda: f"lemma 1 7[{vector(2000)}][]",
        ),
        "lemma-rows": lambda: terms(many_rows, lambda: "lemma 1 4[[][][]][]"),
        "changes": lambda: (ones, lambda k: f"change {k + 4} 3 sparse[]"),
        "premises": lambda: facts(
            zero_form(2000) + "fact 5 3 2 tight[2000][]sum[]",
            f"concave{vector(2000, lambda: RANDOM.choice(['1', '-1']))}{listed([5] * 15000 + [4])}",
        ),
        "further-rows": lambda: facts(
            zero_form(1) + f"fact 5 3 2 {further[:-1]} ge[]]sum[]",
            f"split[1:1]{listed([5] * 9000 + [4])}",
            further,
        ),
        "points": lambda: (
            f"copocert 2 matrix 3 general[]{listed(['[1:1]'] * 8000)}sparse[]"
            "claim completely-positive because[",
            lambda _: "square 1[1:1]",
        ),
        "exclusions": lambda: facts(
            f"{START}cone 2 5000 orthant form 3 5000 sparse[1 1 1]fact 4 3 2 tight[][]sum[]",
            "exclude 1[4]",
        ),
        "multiplier": lambda: polya(5, 32, lambda: "1"),
        "wide-multiplier": lambda: polya(100, 1, lambda: "1"),
        "long-multiplier": lambda: polya(4, 32, lambda: fraction(80)),
        "multiplier-terms": lambda: (
            one_row(100) + "fact 9 3 2 tight[][]multiplier 1[1:1][1:1][",
            lambda _: "[1 1 1][[]]1[[1]]",
        ),
        "qap": lambda: (qap(70, lambda: long(2)), lambda _: "forget[]"),
        "long-qap": lambda: (qap(40, lambda: fraction(12)), lambda _: "forget[]"),
        "qap-changes": lambda: (qap(33, lambda: long(2)), lambda _: "change 2 1 sparse[]forget[2]"),
        "leaves": lambda: (
            program("maxcut 2000[]", 2000, "[2:1]", 3) + "fact 3 1 2 tight[][]sum[]",
            lambda _: "case 4 2 tight[][]leaf 3 forget[4]",
        ),
        "covers": lambda: (
            program("stable-set 2000[][]", 2000)
            + f"case 3 2 tight[][]cover 1999{listed(range(1, 2001))}[",
            lambda k: f"{2000 - k} " if k < 1999 else " ",
        ),
        "blocks": lambda: (
            f"copocert 2 copositive-program 0[]{listed([5000] * 14000)}[]claim infeasible because[",
            lambda _: "[]",
        ),
        "variables": lambda: (
            "copocert 2 sdp 999999999[][][]claim bounded none 0 because none[][]",
            lambda _: " ",
        ),
        "cuts": lambda: cuts(1500),
    }


def certificate(case: Case) -> str:
    text, step = case
    for piece in map(step, itertools.count()):
        if len(text) + len(piece) >= SIZE:
            break
        text += piece
    assert len(text) < SIZE
    return text


def measure(command: str, path: Path, options: list[str]) -> tuple[float, float, str]:
    """Processor seconds, peak megabytes and the message."""
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen([command, path, *options], stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        output.seek(0)
        message = output.read(500).decode()
    assert os.waitstatus_to_exitcode(status) in (0, 1, 2), message
    outcome = next((word for word in ("work", "memory", "digits") if word in message), "finished")
    if outcome == "finished" and "ends too soon" not in message:
        outcome = message.strip()[-90:]
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6, outcome


def main() -> None:
    command, *names = sys.argv[1:]
    within = True
    print("| Certificate | s | MB | Stopped by |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name, case in cases().items():
            if names and name not in names:
                continue
            path = Path(folder, "c")
            path.write_text(certificate(case()))
            options = ["--json", "--statement"] if name in ("cuts", "variables", "points") else []
            seconds, megabytes, outcome = measure(command, path, options)
            print(f"| {name} | {seconds:.2f} | {megabytes:.0f} | {outcome} |", flush=True)
            within = within and seconds <= MOST_SECONDS and megabytes <= MOST_MEGABYTES
    sys.exit(not within)


if __name__ == "__main__":
    main()
