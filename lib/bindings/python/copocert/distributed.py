"""Batches on a Dask cluster. Install the extra: pip install "copocert[distributed]".

Workers need copocert, but no shared file system: inputs and certificates travel with the tasks.
Dask gives the tasks of a worker that dies to the others.
"""

from __future__ import annotations

import hashlib
import os
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple, TypeVar
from urllib.parse import quote

from dask.base import tokenize
from distributed import Client, Future, KilledWorker, as_completed

from . import _calls, _native
from ._results import Report, Result
from ._types import File, Verdict

__all__ = ["Outcome", "prove", "verify"]

_Key = TypeVar("_Key")


@dataclass(frozen=True)
class Outcome:
    """What became of one input."""

    name: str
    verdict: Verdict | None
    """None if the input was bad, or its task failed."""
    reason: str = ""
    """The error, or why the verdict is unknown."""
    certificate: Path | None = None
    report: Report | None = None
    """The verifier's report on the very bytes of that certificate."""
    skipped: bool = False
    """An earlier run had settled it. Its certificate was checked again."""


class _Upload(NamedTuple):
    """A file of the client's, on its way to a worker."""

    name: str
    content: bytes


def _packed(value: Any) -> Any:
    """A path becomes its content, which is what a worker needs and a rerun must compare."""
    is_file = isinstance(value, str | os.PathLike)
    return _Upload(Path(value).name, Path(value).read_bytes()) if is_file else value


class _Proof(NamedTuple):
    verdict: Verdict
    content: bytes


@dataclass(frozen=True)
class _Work:
    search: Callable[..., Result]
    item: Any
    options: dict[str, Any]

    def fingerprint(self) -> bytes:
        """Covers all that can change the answer, which time and threads cannot."""
        settings = {k: v for k, v in self.options.items() if k not in ("threads", "time_limit")}
        return str(tokenize(_native.__version__, self.search, self.item, settings)).encode()

    def run(self) -> Result:
        with ExitStack() as cleanup:
            folders: list[str] = []

            def unpacked(value: Any) -> Any:
                if not isinstance(value, _Upload):
                    return value
                folders.append(cleanup.enter_context(tempfile.TemporaryDirectory()))
                path = Path(folders[-1], value.name)
                path.write_bytes(value.content)
                return path

            options = {key: unpacked(value) for key, value in self.options.items()}
            try:
                return self.search(unpacked(self.item), **options)
            except _native.InputError as error:
                message = str(error)
                for folder in folders:
                    message = message.replace(folder + os.sep, "")
                raise _native.InputError(message) from None


def _settle(name: str, work: _Work, earlier: _Proof | None) -> tuple[Outcome, bytes]:
    """Runs on a worker."""
    raise_limits = work.options.get("raise_limits", 1)
    if earlier and (report := _calls.verify(earlier.content, raise_limits=raise_limits)):
        return Outcome(name, earlier.verdict, report=report, skipped=True), b""
    result = work.run()
    if result.certificate is None:
        return Outcome(name, result.verdict, result.reason), b""
    content = result.certificate.text().encode()
    report = _calls.verify(content, raise_limits=raise_limits)
    if not report:
        return Outcome(name, "unknown", f"the certificate failed: {report.message}"), b""
    return Outcome(name, result.verdict, result.reason, report=report), content


class _Slot:
    """An input's certificate in the folder, and the seal that ties it to the work it settles."""

    def __init__(self, folder: Path, name: str, work: _Work) -> None:
        self.name = name
        self.certificate = folder / (quote(os.fsencode(name), safe=" ") + ".cert")
        self._record = self.certificate.with_suffix(".done")
        self._work = work.fingerprint()

    def _seal(self, proof: _Proof) -> str:
        return hashlib.sha256(self._work + proof.verdict.encode() + proof.content).hexdigest()

    def load(self) -> _Proof | None:
        try:
            record: Any = self._record.read_text().split()
            proof = _Proof(record[0], self.certificate.read_bytes())
            return proof if record[1] == self._seal(proof) else None
        except (OSError, ValueError, IndexError):
            return None

    def store(self, proof: _Proof) -> None:
        _native.write_bytes(self.certificate, proof.content)
        if proof.verdict != "unknown":
            _native.write_bytes(self._record, f"{proof.verdict} {self._seal(proof)}\n".encode())


def _in_turn(
    client: Client, tasks: Iterator[tuple[_Key, Future[Any]]]
) -> Iterator[tuple[_Key, Future[Any]]]:
    """Yields finished tasks, starting only a few for each core so that memory stays bounded."""
    keys: dict[Future[Any], _Key] = {}
    finished = as_completed(loop=client.loop)

    def start_more() -> None:
        cores = sum(client.nthreads().values())
        for key, future in islice(tasks, max(0, 4 * max(cores, 2) - len(keys))):
            keys[future] = key
            finished.add(future)

    start_more()
    for future in finished:
        yield keys.pop(future), future
        start_more()


def _describe(error: Exception) -> str:
    if isinstance(error, KilledWorker):
        return "every worker that tried this input died"
    return str(error) or type(error).__name__


def prove(
    client: Client,
    search: Callable[..., Result],
    inputs: Iterable[File] | Mapping[str, Any],
    folder: File,
    **options: Any,
) -> list[Outcome]:
    """Runs a search such as copocert.separate on each input, and saves the certificates.

    The inputs are paths, or a mapping from names to whatever the search takes. Each search gets
    the options, with one thread unless they say otherwise. A bad input does not stop the rest, and
    a rerun skips what is settled. The outcomes come in the order of the inputs.
    """
    named = inputs if isinstance(inputs, Mapping) else {os.fspath(path): path for path in inputs}
    Path(folder).mkdir(parents=True, exist_ok=True)
    outcomes: dict[str, Outcome] = {}
    settings: dict[str, Any] = {"threads": 1, **options}
    for key in ("cone", "solution"):
        if settings.get(key) not in (None, "orthant", "simplex", "box"):
            settings[key] = _packed(settings[key])

    def tasks() -> Iterator[tuple[_Slot, Future[Any]]]:
        for name, item in named.items():
            try:
                data = _packed(item)
            except OSError as error:
                outcomes[name] = Outcome(name, None, _describe(error))
                continue
            work = _Work(search, data, settings)
            slot = _Slot(Path(folder), name, work)
            yield slot, client.submit(_settle, name, work, slot.load(), pure=False)

    for slot, future in _in_turn(client, tasks()):
        try:
            outcome, content = future.result()
            if content:
                slot.store(_Proof(outcome.verdict, content))
        except Exception as error:  # Whatever one task raised must not stop the others.
            outcome = Outcome(slot.name, None, _describe(error))
        saved = slot.certificate if outcome.report else None
        outcomes[slot.name] = replace(outcome, certificate=saved)
    return [outcomes[name] for name in named]


def verify(client: Client, certificates: Iterable[File], *, raise_limits: int = 1) -> list[Report]:
    """Checks certificates on the cluster. The reports come in the order of the paths."""
    reports: dict[int, Report] = {}

    def tasks() -> Iterator[tuple[int, Future[Any]]]:
        for k, path in enumerate(certificates):
            try:
                content = Path(path).read_bytes()
            except OSError as error:
                reports[k] = Report("malformed", _describe(error))
                continue
            yield k, client.submit(_calls.verify, content, raise_limits=raise_limits, pure=False)

    for k, future in _in_turn(client, tasks()):
        try:
            reports[k] = future.result()
        except KilledWorker as error:
            reports[k] = Report("malformed", _describe(error))
    return [reports[k] for k in range(len(reports))]
