"""No output harms another file, and a scheduler can watch and stop a run."""

import json
import os
import re
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from harness import PATIENCE, answer, endless_search, run, verified, wait_until_busy, write_rows


def shell(line, status=0):
    return run("sh", "-c", line, status=status)


def many_cuts(path):
    """Each negative entry gives a cut."""
    return write_rows(path, [[9 if i == j else -1 for j in range(5)] for i in range(5)])


@pytest.mark.parametrize(
    "line",
    [
        "copocert separate V-2.txt --write-cuts V.txt",
        "ln -s V-2.txt W-3.txt; copocert separate V-2.txt --write-cuts W.txt",
        "copocert separate - --write-cuts V.txt < V-2.txt",
        "copocert copositive - -o V-2.txt < V-2.txt",
        "copocert copositive V-2.txt -o /dev/stdout >> V-2.txt",
        "copocert copositive horn.txt -o V-2.txt >> V-2.txt",
        "copocert copositive horn.txt --cone V-2.txt --checkpoint V-2.txt",
        "copocert copositive horn.txt --psd-part V-2.txt -o ./V-2.txt",
        "copocert state V-2.txt -o V-2.txt",
    ],
)
def test_a_file_that_the_command_uses_is_not_written_over(line):
    before = Path(many_cuts("V-2.txt")).read_text()
    assert "will not write over" in shell(line, status=2).stderr
    assert Path("V-2.txt").read_text() == before


def test_a_numbered_cut_does_not_replace_the_certificate():
    arguments = ["separate", many_cuts("M.txt"), "--write-cuts", "V.txt", "-o", "V-2.txt"]
    assert "V-2.txt" in run("copocert", *arguments, status=2).stderr


@pytest.mark.parametrize(
    "line",
    ["separate X.txt", "factor cp.txt", "sdp one.dat-s", "bound G8.dimacs --problem stable-set"],
)
def test_a_checkpoint_that_is_not_kept_gets_a_note(line):
    Path("one.dat-s").write_text("1\n1\n1\n1\n1 1 1 1 1\n")
    notes = answer(*line.split(), "--checkpoint", "search")["notes"]
    assert "neither read nor written" in " ".join(notes) and not Path("search").exists()


def test_a_log_behind_standard_output_goes_on():
    Path("log").write_text("earlier\n")
    shell("copocert copositive horn.txt -o /dev/stdout >> log")
    assert re.fullmatch(r"earlier\ncopocert 1\n.*\nend\nVerdict: .*", Path("log").read_text(), re.S)


def test_files_of_an_earlier_run_are_named_and_kept():
    arguments = ["separate", many_cuts("M.txt"), "--write-cuts", "V.txt", "--max-cuts"]
    assert "notes" not in answer(*arguments, "5")
    (note,) = answer(*arguments, "2")["notes"]
    assert note.startswith("V-3.txt to V-5.txt were not written")
    assert Path("V-5.txt").exists()
    (note,) = answer("separate", "M.txt", "--write-factors", "V-5.txt")["notes"]
    assert note.startswith("V-5.txt was not written")


def test_a_dangling_link_stays_a_link():
    Path("folder").mkdir()
    Path("folder/link.cert").symlink_to("../target.cert")
    run("copocert", "copositive", "horn.txt", "-o", "folder/link.cert")
    assert Path("folder/link.cert").is_symlink() and verified("target.cert")["accepted"]
    Path("loop.cert").symlink_to("loop.cert")
    run("copocert", "copositive", "horn.txt", "-o", "loop.cert", status=2)


def test_a_process_that_dies_while_writing_leaves_no_file():
    try:
        os.close(os.open(".", os.O_TMPFILE | os.O_WRONLY))
    except OSError:
        pytest.skip("this file system has no files without a name")
    Path("die.c").write_text("#include <signal.h>\nint fsync(int d) { return raise(SIGKILL); }\n")
    run("cc", "-shared", "-fPIC", "die.c", "-o", "die.so")
    before = set(os.listdir())
    dying = os.environ | {"LD_PRELOAD": "./die.so", "ASAN_OPTIONS": "verify_asan_link_order=0"}
    run("copocert", "copositive", "horn.txt", "-o", "h.cert", env=dying, status=-signal.SIGKILL)
    assert set(os.listdir()) == before


def test_a_second_batch_keeps_the_certificate_of_a_namesake():
    for folder, source in [("a", "X.txt"), ("b", "cp.txt")]:
        Path(folder).mkdir()
        shutil.copy(source, Path(folder, "M.txt"))

    def batch_in(folder):
        return json.loads(run("copocert", "factor", "M.txt", "-o", "../out/", cwd=folder).stdout)

    first = {folder: batch_in(folder) for folder in "ab"}
    for folder, line in first.items():
        verified(Path(folder, line["certificate"]), "--matrix", Path(folder, "M.txt"))
        assert batch_in(folder) == line | {"skipped": True}


def test_a_batch_does_not_replace_an_input_or_a_stranger():
    shutil.copy("Q.txt", "horn.txt.cert")
    run("copocert", "copositive", "horn.txt", "horn.txt.cert", "-o", ".")
    assert Path("horn.txt.cert").read_text() == Path("Q.txt").read_text()


def test_sigterm_keeps_what_was_proved_and_progress_reaches_a_pipe():
    command = ["copocert", *endless_search(), "--json", "--progress", "-o", "partial.cert"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        try:
            while "lower" not in (line := process.stderr.readline()):
                assert line, "the process has ended"
            wait_until_busy(process.pid)
            process.terminate()
            output, rest = process.communicate(timeout=PATIENCE)
        finally:
            process.kill()
    assert re.fullmatch(r"([\d.]+ s  [ -~]+\n)+", line + rest)
    result = json.loads(output)
    assert (process.returncode, result["verdict"], result["cause"]) == (3, "unknown", "interrupted")
    assert verified("partial.cert")["lower"] == result["lower"]


@pytest.mark.parametrize(
    ("option", "cause"),
    [("--time-limit=0.2", "time-limit"), ("--memory-limit=1M", "memory-limit")],
)
def test_a_limit_is_named_as_the_cause(option, cause):
    assert answer(*endless_search(), option, status=3)["cause"] == cause


@pytest.mark.parametrize("size", ["0", "-1G", "2X", "G", "1e3M", "5Gx", "99999999T"])
def test_a_bad_memory_limit_is_refused(size):
    done = run("copocert", "copositive", "horn.txt", f"--memory-limit={size}", status=2)
    assert "--memory-limit" in done.stderr
