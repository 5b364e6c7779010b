"""copocert-verify as a command: its files, its JSON, and how it runs out of things."""

import json
import resource
from fractions import Fraction
from pathlib import Path

import costly_certificates as costly
import pytest
from harness import answer, exact, read_rows, run, verified

HERE = Path(__file__).parent
NAMES = str(HERE / "format2/names.cert")


@pytest.mark.parametrize(
    ("arguments", "key"),
    [
        ("separate X.txt", "cuts"),
        ("separate X.txt --method horn", "cuts"),
        ("copositive horn.txt --strict", "witness"),
        ("bound box.in --problem boxqp", "point"),
        ("bound C5.dimacs --problem maxcut --solve", "point"),
        ("bound C5.dimacs --problem tripartition --sizes 2,2,1", "point"),
        ("sdp small.dat-s", "point"),
    ],
)
def test_the_evidence_is_laid_out_as_the_provers(arguments, key):
    found = answer(*arguments.split(), "-o", "c")
    assert verified("c")[key] == found[key] is not None


def test_the_factors_add_up_to_the_matrix():
    run("copocert", "factor", "cp.txt", "-o", "c")
    X = read_rows("cp.txt")
    total = [[Fraction(0)] * len(X) for _ in X]
    for factor in verified("c")["factors"]:
        entries = list(zip(factor["indices"], exact(factor["vector"]), strict=True))
        for i, a in entries:
            for j, b in entries:
                total[i - 1][j - 1] += exact(factor["weight"]) * a * b
    assert total == X


def test_written_cuts_are_proved_cuts():
    run("copocert", "separate", "X.txt", "-o", "c", "--write-cuts", "V.txt")
    run("copocert-verify", "c", "--cut", "V.txt", "--cone", "orthant")
    assert (
        "given cut 2" in run("copocert-verify", "c", "--cut=V.txt", "--cut=X.txt", status=1).stderr
    )


def test_a_subject_may_come_from_standard_input():
    run("copocert-verify", NAMES, "--subject", "-", input="maxcut 3 [3 2 5 2 1 4]")
    run("copocert-verify", NAMES, "--subject", "-", input="maxcut 3 [3 2 5]", status=1)
    assert "only one" in run("copocert-verify", "-", "--subject", "-", input="", status=2).stderr


@pytest.mark.parametrize("option", ["--matrix", "--subject", "--cut"])
def test_a_file_that_cannot_be_read_is_blamed(option):
    Path("frame.csv").write_text(",0,1\n0,1,-1\n1,-1,1\n")
    done = run("copocert-verify", HERE / "format1/rule-split.cert", option, "frame.csv", status=2)
    assert "unchecked: frame.csv: line" in done.stderr
    assert "`copocert state`" in done.stderr
    assert (
        "nowhere: cannot open" in run("copocert-verify", NAMES, option, "nowhere", status=2).stderr
    )
    assert ".: cannot read" in run("copocert-verify", NAMES, option, ".", status=2).stderr


def test_a_second_value_never_displaces_the_first():
    done = run("copocert-verify", NAMES, "--claim", "infeasible", "--claim", "bounded", status=2)
    assert "given twice" in done.stderr


def test_json_holds_any_name_in_ascii():
    names = '["%00%22%5C" "%E2%80%AE%F0%9F%98%80" "%FF"]'
    Path("c").write_text(
        f"copocert 2 maxcut 3 [] names {names} claim bounded 0 none because none [1:1] end"
    )
    line = run("copocert-verify", "c", "--json", "--statement").stdout
    assert line.isascii()
    assert line[:-1].isprintable()
    assert json.loads(line)["names"] == ['\0"\\', "\u202e\U0001f600", "\xff"]


def test_a_file_name_cannot_reorder_the_line():
    Path("a\u202eb\x1b").write_text(Path(NAMES).read_text())
    assert run("copocert-verify", "a\u202eb\x1b").stdout.startswith("a\\u202eb\\x1b: accepted")


def test_an_lp_file_replaces_no_input_and_needs_an_accepted_proof():
    Path("c").write_text(Path(NAMES).read_text())
    assert "overwrite" in run("copocert-verify", "c", "--lp", "./c", status=2).stderr
    run("copocert-verify", "c", "--lp", "p.lp", "--claim", "infeasible", status=1)
    assert not list(Path().glob("p.lp*"))
    assert "cannot write" in run("copocert-verify", "c", "--lp", "no/p.lp", status=2).stderr
    run("copocert-verify", "c", "--lp", "p.lp")
    assert run("copocert-verify", "c", "--lp", "-").stdout == Path("p.lp").read_text()


def test_work_is_limited_and_the_limit_can_be_raised():
    start, step = costly.terms(costly.one_row(1000), lambda: costly.PRODUCTS)
    Path("c").write_text(start + step(0) * 200 + "]because 4 end")
    report = json.loads(run("copocert-verify", "c", "--json", status=2).stdout)
    assert report["limit"] == "work"
    assert "--work-limit FACTOR" in report["message"]
    assert "the remainder" in run("copocert-verify", "c", "--work-limit", "2", status=1).stderr


@pytest.mark.parametrize("digits", [30, 3000, 90000])
def test_running_out_of_memory_is_no_abort_and_no_fault_of_the_file(digits):
    Path("c").write_text(
        "copocert 1 matrix 1500 orthant sparse [] claim completely-positive because "
        f"[square {'7' * digits} {costly.vector(1500, lambda: '3' * min(digits, 600))}] exact end"
    )
    for megabytes in range(20, 60, 7):
        size = megabytes << 20
        done = run(
            *["copocert-verify", "c", "--json", "--raise-limits", "100"],
            preexec_fn=lambda size=size: resource.setrlimit(resource.RLIMIT_AS, (size, size)),
            status=2,
        )
        report = json.loads(done.stdout)
        assert (report["status"], report["limit"]) == ("unchecked", "out-of-memory")
