"""What was written against a released version, or by it, keeps working.

The folders beside this file stand for users' programs and files, and so never change.
"""

import json
import re
import shutil
import sys
from pathlib import Path

import pytest
from harness import answer, run, verified

HERE = Path(__file__).parent
COMMON = "output json latex time-limit threads seed format variable symmetrize raise-limits"
WRITING = "write-cuts write-factors write-format"


def test_clients_in_cpp_and_c(prefix):
    run("cmake", "-S", HERE / "client", "-B", "built", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", "built")
    run("built/cpp_client")
    run("built/c_client")


def test_a_client_in_python():
    run(sys.executable, HERE / "client/client.py")


@pytest.mark.parametrize(
    ("command", "options"),
    [
        ("copocert copositive", f"{COMMON} cone strict repair write-repaired write-format"),
        ("copocert separate", f"{COMMON} cone method max-cuts {WRITING}"),
        ("copocert factor", f"{COMMON} cone tolerance {WRITING}"),
        ("copocert bound", f"{COMMON} problem sizes relaxation direction rounds solve gap plot"),
        ("copocert sdp", f"{COMMON} solution"),
        ("copocert-verify", "statement matrix json raise-limits"),
    ],
)
def test_options_stay(command, options):
    offered = re.findall(r"--([a-z-]+)", run(*command.split(), "--help").stdout)
    assert set(options.split()) <= set(offered)


@pytest.mark.parametrize(
    ("arguments", "keys"),
    [
        ("copositive Q.txt", "witness"),
        ("copositive Q.txt --repair", "shift repaired notes"),
        ("separate X.txt", "cuts"),
        ("factor cp.txt", "factors"),
        ("bound G8.dimacs --problem clique", "lower upper point relaxation rounds nodes"),
        ("sdp small.dat-s", "lower upper point"),
    ],
)
def test_json_keys_stay(arguments, keys):
    result = answer(*arguments.split(), "-o", "a.cert")
    assert {"verdict", "statement", "certificate", *keys.split()} <= set(result)
    checked = "accepted file status message claim subject cone lower upper relaxation trusts"
    assert {"statement", *checked.split()} <= set(verified("a.cert"))


def test_a_batch_folder_opens_and_only_its_misread_file_is_done_again():
    """Version 1.0.0 took the index column of indexed.csv, a triangle, for vertices."""
    shutil.copytree(HERE / "batch-1.0.0", "batch")
    for name in ("C5.dimacs", "indexed.csv"):
        shutil.move(f"batch/{name}", name)
    before = sorted(Path("batch").iterdir())
    arguments = ["C5.dimacs", "indexed.csv", "--problem", "maxcut", "--solve", "-o", "batch"]
    lines = map(json.loads, run("copocert", "bound", *arguments).stdout.splitlines())
    assert [(line["upper"], "skipped" in line) for line in lines] == [("4", True), ("2", False)]
    assert sorted(Path("batch").iterdir()) == before


def test_a_checkpoint_of_version_1_opens_and_goes_on():
    """It holds a search that a time limit stopped midway."""
    shutil.copytree(HERE / "checkpoint-1", ".", dirs_exist_ok=True)
    search = ["bound", "graph.dimacs", "--problem", "stable-set", "--solve"]
    assert answer(*search, "--checkpoint", "search")["upper"] == answer(*search)["lower"] == "33"


@pytest.mark.parametrize(
    ("saved", "problem", "kind", "optimum"),
    [
        ("stable-set", "checkpoint-1/graph.dimacs", "stable-set", "33"),
        ("knapsacks", "checkpoint-2/knapsacks.lp", "qp", "2818"),
    ],
)
def test_a_checkpoint_of_version_2_opens_and_goes_on(saved, problem, kind, optimum):
    """Each holds a search that a time limit stopped midway."""
    shutil.copy(HERE / "checkpoint-2" / saved, "search")
    search = ["bound", HERE / problem, "--problem", kind, "--solve"]
    assert answer(*search, "--checkpoint", "search")["upper"] == optimum
    assert answer(*search)["lower"] == optimum
