"""Batches on a real cluster of worker processes, all on the loopback interface."""

import os
import shutil
import signal
from pathlib import Path

import numpy as np
import pytest
from distributed import Client, LocalCluster
from harness import verified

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
