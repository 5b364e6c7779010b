"""One branching search over the workers of a Dask cluster.

The client holds the whole search as a checkpoint. It lends open nodes to the workers as pieces,
which are checkpoints too. A worker runs `bound` on its piece for a slice of time, and the client
joins what comes back. Whatever needs the whole tree, the client does itself by running `bound` on
the whole checkpoint: the start, a new start after a better point, and the certificate at the end.
"""

from __future__ import annotations

import logging
import math
import queue
import tempfile
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from distributed import Client, Future, KilledWorker

from . import _calls, _native
from ._native import InputError
from ._problems import Problem, native_problem
from ._reader import Reader, check_keywords
from ._results import Result
from ._types import File, Options, ReadOptions

_log = logging.getLogger("copocert.distributed")

_BOUND_KEYWORDS = ("gap", "relaxation", "direction", "rounds", "accuracy")
_HINTS = ("lemmas", "weights", "psd_part")
_SHORT_SHARE = 1 / 8  # Of a slice, while open nodes are scarce and should come back to be shared.
_PLENTY_FOR_A_THREAD = 4  # Open nodes. With fewer than this, they are scarce.
_MOST_NODES_IN_A_PIECE = 256
_SEARCHING_PER_SAVING = 20
_POLL_SECONDS = 0.25  # How soon a new worker, or the end of the time, is noticed.
_MOST_LOST_PIECES = 3  # In a row, each after Dask's own retries.


class _Loan(NamedTuple):
    paths: list[tuple[int, ...]]
    piece: bytes


def _search_piece(
    problem: _native.Problem, piece: bytes, time_limit: float | None, options: dict[str, Any]
) -> tuple[bytes, float]:
    """Runs on a worker. Returns the piece as the search left it, and the time that this took."""
    start = time.monotonic()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "piece")
        path.write_bytes(piece)
        result = _calls.bound(
            problem, solve=True, checkpoint=path, time_limit=time_limit, **options
        )
        if result.cause == "memory-limit":
            raise MemoryError(f"on a worker: {result.reason}")
        return path.read_bytes(), time.monotonic() - start


class _Coordinator:
    """The client's side of a shared search."""

    def __init__(
        self,
        client: Client,
        problem: _native.Problem,
        checkpoint: Path,
        slice_seconds: float,
        options: Mapping[str, Any],
    ) -> None:
        self._client = client
        self._problem = problem
        self._checkpoint = checkpoint
        self._slice = slice_seconds
        self._options = {key: value for key, value in options.items() if key != "time_limit"}
        at_home = ("progress", *_HINTS)
        self._worker_options = {k: v for k, v in self._options.items() if k not in at_home}
        self._worker_options.setdefault("threads", 1)
        self._start = time.monotonic()
        limit = options.get("time_limit")
        self._deadline = math.inf if limit is None else self._start + limit
        self._loans: dict[Future[Any], _Loan] = {}
        self._returned: queue.SimpleQueue[Future[Any]] = queue.SimpleQueue()
        self._shortest_slice = _SHORT_SHARE * slice_seconds
        self._save_at = 0.0
        self._lost_in_a_row = 0
        self.pieces = 0

    def run(self) -> Result:
        seconds: float = self._shortest_slice
        while True:
            result = self._run_whole(seconds)
            if result.cause != "time-limit" or self._time_left() == 0:
                return result
            content = self._checkpoint.read_bytes() if self._checkpoint.exists() else b""
            search = _native.SharedSearch(content) if content else None
            if search is None or len(search.open_nodes()) < 2:
                seconds *= 2  # So that the repeated starts cost a bounded share of the time.
                continue
            try:
                self._share(search)
            except KeyboardInterrupt as interrupt:
                vars(interrupt)["result"] = self._run_whole(0)
                raise
            seconds = self._shortest_slice

    def _time_left(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

    def _run_whole(self, seconds: float) -> Result:
        start = time.monotonic()
        result = _calls.bound(
            self._problem,
            solve=True,
            checkpoint=self._checkpoint,
            time_limit=min(seconds, self._time_left()),
            **self._options,
        )
        _log.debug("the client ran the whole search: %(seconds).3f s", _since(start))
        return result

    def _share(self, search: _native.SharedSearch) -> None:
        """Ends when no node is open, the time is up, or the tree has to start again."""
        best_at_start = search.best_value
        is_void = False
        try:
            while True:
                if not is_void and self._time_left() > 0:
                    self._lend(search)
                if not self._loans and (
                    is_void or not self._time_left() or not search.open_nodes()
                ):
                    return
                with suppress(queue.Empty):
                    if self._take_back(search, self._returned.get(timeout=_POLL_SECONDS)):
                        continue
                    # Some trees serve one best value only, and their pieces then come back as
                    # they went. Any other such piece needed more time than it had.
                    if search.best_value != best_at_start:
                        is_void = True
                    else:
                        self._shortest_slice *= 2
                if self._loans and time.monotonic() > self._deadline + self._slice:
                    return  # No worker is left to bring them back.
        finally:
            search.save(self._checkpoint)
            with suppress(Exception):  # A lost scheduler must not hide why the search ended.
                self._client.cancel(list(self._loans))
            self._loans.clear()

    def _lend(self, search: _native.SharedSearch) -> None:
        threads = sum(self._client.nthreads().values())
        # One more than can run, so that no worker waits while the client joins a piece.
        wanted = threads + 1 - len(self._loans)
        if threads == 0 or wanted <= 0:
            return
        lent = {path for loan in self._loans.values() for path in loan.paths}
        free = [path for path in map(tuple, search.open_nodes()) if path not in lent]
        for _ in range(wanted):
            if not free:
                return
            is_scarce = len(free) < _PLENTY_FOR_A_THREAD * threads
            seconds = max(self._shortest_slice, 0 if is_scarce else self._slice)
            # Evenly spaced nodes mix large subtrees with small ones, and leave most for others.
            stride = max(2 * threads, math.ceil(len(free) / _MOST_NODES_IN_A_PIECE))
            loan = _Loan(free[::stride], search.piece(free[::stride], seconds))
            del free[::stride]
            future = self._client.submit(
                _search_piece,
                self._problem,
                loan.piece,
                self._time_left() if self._deadline < math.inf else None,
                self._worker_options,
                pure=False,
            )
            self._loans[future] = loan
            future.add_done_callback(self._returned.put)

    def _take_back(self, search: _native.SharedSearch, future: Future[Any]) -> bool:
        """False if the piece came back with its nodes as they were lent."""
        loan = self._loans.pop(future, None)
        if loan is None:
            return True
        try:
            content, searched_for = future.result()
        except KilledWorker:
            self._lost_in_a_row += 1
            if self._lost_in_a_row >= _MOST_LOST_PIECES:
                raise
            return True  # Its nodes are still open, and are lent again.
        self._lost_in_a_row = 0
        self.pieces += 1
        start = time.monotonic()
        is_current = set(map(tuple, search.open_nodes())).issuperset(loan.paths)
        advanced = search.join(loan.piece, content)
        if start >= self._save_at:
            search.save(self._checkpoint)
            self._save_at = start + _SEARCHING_PER_SAVING * (time.monotonic() - start)
        sizes = {"nodes": len(loan.paths), "sent": len(loan.piece), "returned": len(content)}
        _log.debug(
            "a piece of %(nodes)d nodes: %(sent)d bytes out, %(returned)d back, "
            "%(worker).3f s on its worker, %(seconds).3f s on the client",
            {**sizes, "worker": searched_for, **_since(start)},
        )
        if progress := self._options.get("progress"):
            progress(_native.progress(start - self._start, None, None, search.searched))
        return advanced or not is_current


def _since(start: float) -> dict[str, float]:
    return {"seconds": time.monotonic() - start}


def solve(
    client: Client,
    problem: Problem | _native.Problem | File,
    kind: str | None = None,
    *,
    sizes: Sequence[int] = (),
    checkpoint: File | None = None,
    slice_seconds: float = 5.0,
    **options: Any,
) -> Result:
    """Does what copocert.bound(problem, solve=True) does, with the search spread over the workers.

    The result has one ordinary certificate. The search is saved in `checkpoint` on the client, and
    the same call goes on from there. After `slice_seconds` a worker finishes its node, hands back
    its work and learns of better points. The other keywords are those of `bound`.
    """
    check_keywords(solve, options, {*Options.__annotations__, *_BOUND_KEYWORDS, *_HINTS})
    if not 0 < slice_seconds < math.inf:
        raise InputError("slice_seconds must be finite and more than 0")
    if options.get("time_limit") is not None and not options["time_limit"] >= 0:
        raise InputError("time_limit must be at least 0")
    reader = Reader(options)
    stated = native_problem(problem, kind, sizes, reader)
    reader.finish()
    settings = {k: v for k, v in options.items() if k not in ReadOptions.__annotations__}
    settings |= reader.for_side_file()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "search") if checkpoint is None else Path(checkpoint)
        coordinator = _Coordinator(client, stated, path, slice_seconds, settings)
        result = coordinator.run()
    result._read = result.read or reader.summary
    result._notes[:0] = [note for note in reader.notes if note not in result.notes]
    result._notes.append(
        f"the workers searched {coordinator.pieces} pieces"
        if coordinator.pieces
        else "the client searched alone: the search was short, or is of a kind that does not split"
    )
    return result
