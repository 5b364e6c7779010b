"""One search on local clusters of one and of two worker processes, and with a worker killed.

usage: python cluster.py [DATA_FOLDER [JOB...]]     The inputs are seeded, so it reads no data.
The searches are for the largest cut and the largest stable set of random graphs.
Times are by the clock, so the machine must be idle.
"""

import logging
import os
import signal
import statistics
import sys
import threading
import time
from typing import Any

import networkx as nx
from distributed import Client, LocalCluster
from measuring import print_head, print_row

import copocert
from copocert import distributed

# The kind of problem, and the graph's order and density.
JOBS = {"maxcut": (copocert.MaxCut, 120, 0.5), "stable-set": (copocert.StableSet, 215, 0.1)}


class Records(logging.Handler):
    """Keeps the figures that a shared search logs."""

    def __init__(self) -> None:
        super().__init__()
        self.figures: list[Any] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.figures.append(record.args)


def on_cluster(
    problem: copocert.Problem, workers: int, kill_after: float | None = None
) -> tuple[copocert.Result, float, list[Any]]:
    log = logging.getLogger("copocert.distributed")
    log.setLevel(logging.DEBUG)
    log.addHandler(records := Records())
    with (
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster) as client,
    ):
        client.run(lambda: __import__("copocert.distributed").__version__)  # Not part of a search.
        victim = next(iter(client.run(os.getpid).values()))
        killer = threading.Timer(kill_after or 0, os.kill, (victim, signal.SIGKILL))
        if kill_after is not None:
            killer.start()
        start = time.monotonic()
        result = distributed.solve(client, problem, threads=1)
        taken = time.monotonic() - start
        killer.cancel()
    log.removeHandler(records)
    return result, taken, records.figures


def task_sizes(figures: list[Any]) -> list[str]:
    pieces = [entry for entry in figures if "worker" in entry]
    whole = sum(entry["seconds"] for entry in figures if "worker" not in entry)
    if not pieces:
        return [f"{whole:.2f}", "0", *"-----"]

    def mean(key: str) -> float:
        return statistics.fmean(piece[key] for piece in pieces)

    times = [f"{mean('worker'):.2f}", f"{1000 * mean('seconds'):.1f}"]
    sizes = [f"{mean('nodes'):.0f}", f"{mean('sent') / 1e3:.1f}", f"{mean('returned') / 1e3:.0f}"]
    return [f"{whole:.2f}", str(len(pieces)), *times, *sizes]


def compare(kind: Any, order: int, density: float) -> None:
    problem = kind(nx.gnp_random_graph(order, density, seed=1))
    start = time.monotonic()
    alone = copocert.bound(problem, solve=True, threads=1)
    alone_seconds = time.monotonic() - start
    print(f"\n### {kind.__name__} of G({order}, {density})\n")
    print(f"Without a cluster: {alone.upper}, in {alone_seconds:.1f} s and {alone.nodes} nodes.\n")
    head = ["cluster", "optimum", "s", "speed-up", "client alone s", "pieces"]
    means = ["worker s", "join ms", "open nodes", "kB out", "kB back"]
    print_head(*head, *(f"{name} a piece" for name in means))
    on_one = None
    for name, workers, kill_after in [
        ("one worker", 1, None),
        ("two workers", 2, None),
        ("two, one killed midway", 2, alone_seconds / 4),
    ]:
        result, taken, figures = on_cluster(problem, workers, kill_after)
        assert result.lower == result.upper == alone.upper, result
        on_one = on_one or taken
        print_row(name, result.upper, f"{taken:.1f}", f"{on_one / taken:.2f}", *task_sizes(figures))


if __name__ == "__main__":
    for job in sys.argv[2:] or JOBS:
        compare(*JOBS[job])
