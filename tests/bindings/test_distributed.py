"""Batches and shared searches on a real cluster of processes, all on the loopback interface."""

import os
import re
import shutil
import signal
import threading
from pathlib import Path

import numpy as np
import pytest
from distributed import Client, LocalCluster
from harness import verified, wait_until, write_graph

import copocert
from copocert import distributed


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    os.chdir(tmp_path_factory.mktemp("workers"))  # So they cannot see the tests' own files.
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            protocol="tcp://",
            dashboard_address=None,
            worker_dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster) as connection,
    ):
        yield connection


def test_files_errors_and_reruns(client):
    Path("bad.txt").write_text("1 2\n3 4\n")
    files = ["X.txt", "bad.txt", "missing.txt", "cp.txt"]
    outcomes = distributed.prove(client, copocert.separate, files, "out")
    verdicts = ["not-completely-positive", None, None, "completely-positive"]
    assert [outcome.verdict for outcome in outcomes] == verdicts
    assert outcomes[1].reason.startswith("bad.txt") and "symmetric" in outcomes[1].reason
    verified(outcomes[0].certificate, "--matrix", "X.txt")

    shutil.copy("horn.txt", "cp.txt")
    again = distributed.prove(client, copocert.separate, files, "out", time_limit=600)
    assert [outcome.skipped for outcome in again] == [True, False, False, False]
    assert again[3].verdict == "not-completely-positive"

    paths = [again[0].certificate, "bad.txt", "missing.cert"]
    assert [bool(report) for report in distributed.verify(client, paths)] == [True, False, False]


def test_a_rerun_notices_another_cone(client):
    def outcome(rows):
        Path("cone.txt").write_text(rows)
        inputs = {"M": np.array([[1, 2], [2, 1]])}
        (only,) = distributed.prove(client, copocert.copositive, inputs, "out", cone="cone.txt")
        return only.verdict, only.skipped

    assert outcome("1 0\n0 1\n") == ("copositive", False)
    assert outcome("1 0\n0 1\n") == ("copositive", True)
    assert outcome("1 0\n0 -1\n") == ("not-copositive", False)


def test_a_batch_survives_a_killed_worker(client):
    marker = Path("killed").resolve()

    def search(matrix, **options):
        if matrix[0, 0] == 11 and not marker.exists():
            marker.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return copocert.copositive(matrix, **options)

    matrices = {f"m/{k}": np.array([[k, -4], [-4, 1]]) for k in range(30)}
    outcomes = distributed.prove(client, search, matrices, "out")
    assert marker.exists()
    expected = ["not-copositive"] * 16 + ["copositive"] * 14
    assert [outcome.verdict for outcome in outcomes] == expected
    assert all(copocert.verify(o.certificate, matrix=matrices[o.name]) for o in outcomes)


def test_problems_that_name_files_travel_and_are_fingerprinted(client):
    def outcomes(edges):
        Path("graph.csv").write_text("from,to,weight,colour\n" + edges)
        inputs = {
            "stated": copocert.MaxCut("graph.csv"),
            "read": copocert.read_problem("graph.csv", "maxcut"),
            "missing": copocert.MaxCut("missing.csv"),
            "unsendable": copocert.StandardQp(threading.Lock()),
        }
        *found, missing, unsendable = distributed.prove(client, copocert.bound, inputs, "out")
        assert missing.verdict is unsendable.verdict is None
        assert all("colour" in " ".join(o.notes) and o.read for o in found)
        return {(outcome.report.lower, outcome.skipped) for outcome in found}

    assert outcomes("a,b,2,red\nb,c,3,red\n") == {(5, False)}
    assert outcomes("a,b,2,red\nb,c,3,red\n") == {(5, True)}
    assert outcomes("a,b,2,red\nb,c,4,red\n") == {(6, False)}


def test_a_repeated_path_has_each_of_its_outcomes(client):
    files = ["X.txt", "cp.txt", Path("X.txt")]
    outcomes = distributed.prove(client, copocert.separate, files, "out")
    assert [outcome.name for outcome in outcomes] == ["X.txt", "cp.txt", "X.txt"]


def hard_graph():
    return copocert.read_problem(write_graph("graph.dimacs", 165, 0.1), "stable-set")


def hard_knapsacks():
    """Long enough that the client cannot finish it alone while it waits for open nodes."""
    rng = np.random.default_rng(3)
    A = rng.integers(1, 100, (5, 33))
    return copocert.QuadraticProgram(
        np.zeros((33, 33), int),
        A.sum(0) + rng.integers(0, 50, 33),
        constraints=[(row, "<=", int(row.sum() // 2)) for row in A],
        binaries=range(33),
        maximize=True,
    )


def pieces_in(result):
    return int(re.fullmatch(r"the workers searched (\d+) pieces", result.notes[-1])[1])


@pytest.mark.parametrize("make", [hard_graph, hard_knapsacks])
def test_a_shared_search_survives_a_worker_and_its_client(client, make):
    problem = make()
    alone = copocert.bound(problem, solve=True, threads=1)
    wait_until(lambda: len(client.nthreads()) == 2)
    victim = next(iter(client.run(os.getpid).values()))
    options = {"checkpoint": "search", "slice_seconds": 0.1, "threads": 1}
    joins = []

    def kill_a_worker_and_then_stop(progress):
        if progress.lower is None and progress.upper is None and progress.nodes > 0:
            joins.append(progress.nodes)
            if len(joins) == 1:
                os.kill(victim, signal.SIGKILL)
            if len(joins) == 3:
                raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        distributed.solve(client, problem, progress=kill_a_worker_and_then_stop, **options)
    partial = caught.value.result
    assert partial.lower <= alone.lower <= partial.upper and partial.nodes >= joins[-1]

    with Client(client.scheduler.address, set_as_default=False) as restarted:
        result = distributed.solve(restarted, problem, **options)
    assert result.lower == result.upper == alone.upper and pieces_in(result) > 0
    assert copocert.verify(result.certificate, problem=problem)


def test_a_shared_search_keeps_to_its_time_limit_and_its_problem(client):
    graph = write_graph("endless.dimacs", 220, 0.08)
    options = {"checkpoint": "search", "slice_seconds": 0.2, "time_limit": 1}
    result = distributed.solve(client, graph, "stable-set", **options)
    assert result.cause == "time-limit" and result.lower < result.upper and result.read
    with pytest.raises(copocert.InputError, match="another problem"):
        distributed.solve(client, "G8.dimacs", "stable-set", **options)
    assert "alone" in distributed.solve(client, "G8.dimacs", "stable-set").notes[-1]
