"""Many files in one call."""

import json
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from harness import PATIENCE, endless_search, run, verified, wait_until_busy


def batch(*arguments, status=0):
    output = run("copocert", *arguments, status=status).stdout
    return [json.loads(line) for line in output.splitlines()]


def skipped(*arguments):
    return [line.get("skipped", False) for line in batch(*arguments)]


def test_a_bad_file_does_not_stop_the_rest():
    Path("bad.txt").write_text("1 2\n3 4\n")
    files = ["X.txt", "bad.txt", "cp.txt", "missing.txt", "horn.txt"]
    lines = batch("separate", *files, "-o", "out", status=2)
    assert [line["file"] for line in lines] == files
    no, yes = "not-completely-positive", "completely-positive"
    assert [line.get("verdict") for line in lines] == [no, None, yes, None, no]
    assert "symmetric" in lines[1]["error"]
    for line in lines[::2]:
        verified(line["certificate"], "--matrix", line["file"])


def test_a_rerun_redoes_only_what_changed():
    arguments = ["copositive", "X.txt", "Q.txt", "cp.txt", "horn.txt", "-o", "out"]
    first = batch(*arguments)
    assert batch(*arguments, "--threads", "1") == [line | {"skipped": True} for line in first]

    shutil.copy("Q.txt", "X.txt")
    Path(first[1]["certificate"]).unlink()
    Path(first[2]["certificate"]).write_text("copocert 1")
    assert skipped(*arguments) == [False, False, False, True]
    assert skipped(*arguments, "--strict") == [False] * 4


@pytest.mark.parametrize("cone", ["cone.txt", "/dev/stdin"])
def test_a_rerun_notices_another_cone(cone):
    Path("M.txt").write_text("1 2\n2 1\n")
    command = ["copocert", "copositive", "M.txt", "--cone", cone, "-o", "out/"]
    for rows, verdict in [("1 0\n0 1\n", "copositive"), ("1 0\n0 -1\n", "not-copositive")]:
        Path("cone.txt").write_text(rows)
        done = subprocess.run(command, input=rows, capture_output=True, text=True, timeout=PATIENCE)
        assert json.loads(done.stdout)["verdict"] == verdict


def test_files_of_one_name_keep_their_own_certificates():
    for folder, source in [("a", "X.txt"), ("b", "cp.txt")]:
        Path(folder).mkdir()
        shutil.copy(source, Path(folder, "M.txt"))
    for line in batch("factor", "a/M.txt", "b/M.txt", "-o", "out"):
        verified(line["certificate"], "--matrix", line["file"])


def test_a_folder_makes_a_batch_of_one_file():
    assert skipped("separate", "X.txt", "-o", "out/") == [False]
    assert skipped("separate", "X.txt", "-o", "out") == [True]


def test_ctrl_c_leaves_the_rest_for_a_rerun():
    _, hard, *options = endless_search()
    arguments = ["bound", "C5.dimacs", hard, "G8.dimacs", *options, "-o", "out", "--threads", "1"]
    with subprocess.Popen(["copocert", *arguments], stdout=subprocess.PIPE) as process:
        try:
            assert json.loads(process.stdout.readline())["verdict"] == "optimal"
            wait_until_busy(process.pid)
            process.send_signal(signal.SIGINT)
            rest, _ = process.communicate(timeout=PATIENCE)
        finally:
            process.kill()
    assert process.returncode == 3
    assert [json.loads(line)["verdict"] for line in rest.splitlines()] == ["unknown"] * 2

    again = batch(*arguments, "--time-limit", "1", status=3)
    assert [line.get("skipped", False) for line in again] == [True, False, False]


def test_options_for_one_file_are_refused():
    for extra in (["--latex"], ["--write-cuts", "V.txt"], ["-o", "Q.txt"], ["-"]):
        assert "batch" in run("copocert", "separate", "X.txt", "cp.txt", *extra, status=2).stderr
