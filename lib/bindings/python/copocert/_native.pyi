from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias, final, overload

import numpy as np
from numpy.typing import NDArray

from ._types import Cause, File, MatrixLike, Number, VectorLike, Verdict

__version__: str

class InputError(ValueError):
    """Bad input. The message names the place and the cause."""

@final
class Matrix:
    """An exact matrix, or every matrix between two bounds.

    Entries may be text such as "1/3", "sqrt(2)" or "[0.9,1.1]". A float stands for its exact
    binary value, so 0.1 is not 1/10, but "0.1" is.
    """

    def __init__(
        self,
        entries: MatrixLike,
        upper: MatrixLike | None = None,
        symmetrize: bool = False,
        raise_limits: int = 1,
    ) -> None: ...
    @property
    def order(self) -> int:
        """The number of rows."""
    @property
    def is_exact(self) -> bool:
        """Whether the two bounds are the same."""
    @property
    def lower(self) -> list[list[Fraction]]:
        """The entries, or their lower bounds."""
    @property
    def upper(self) -> list[list[Fraction]]:
        """The entries, or their upper bounds."""
    @property
    def read(self) -> str:
        """One line on how its file was understood. Empty if it came from no file."""
    @property
    def notes(self) -> list[str]:
        """What the reader left unused, or could have read another way."""

@final
class Certificate:
    """A proof that the verifier has accepted. Unpickling one verifies it again."""

    _raise_limits: int
    @property
    def statement(self) -> str:
        """What was proved, in the verifier's words."""
    @property
    def size(self) -> int:
        """The length in bytes."""
    def text(self) -> str:
        """What `save` would write."""
    def lean(self, name: str = "Certificate") -> str:
        """A Lean 4 file that states the claim as a theorem in this namespace, and proves it."""
    def save(self, path: File) -> None:
        """Replaces the file atomically."""

@final
class Cut:
    """<V, Y> >= 0 holds for every completely positive Y, and fails for the given X."""

    @property
    def indices(self) -> list[int]:
        """Counted from 0."""
    @property
    def matrix(self) -> list[list[Fraction]]:
        """V on those rows and columns."""
    @property
    def violation(self) -> Fraction:
        """<V, X>, which is negative."""
    @property
    def array(self) -> NDArray[np.float64]:
        """V with the shape of X. It loses nothing, unless the result's notes say so."""
    def _text(self) -> str: ...

@final
class Progress:
    """The state of a long run. Nothing in it is proved."""

    @property
    def seconds(self) -> float:
        """The time since the call began."""
    @property
    def lower(self) -> float | None:
        """The lower bound so far."""
    @property
    def upper(self) -> float | None:
        """The upper bound so far."""
    @property
    def nodes(self) -> int:
        """How many nodes were searched so far."""

class Cone: ...
class Graph: ...
class Guess: ...
class Sdp: ...
class SdpGuess: ...

class Problem:
    read: str
    notes: list[str]

class Lemma:
    order: int
    def matrix(self) -> list[list[Fraction]]: ...
    def cone(self) -> str | tuple[MatrixLike, MatrixLike]: ...
    def times(self, weight: Number, /) -> Lemma: ...
    def plus(self, other: Lemma, /) -> Lemma: ...
    def embed(self, cone: Cone, indices: Sequence[int], /) -> Lemma: ...
    def pull_back(self, cone: Cone, T: Matrix, /) -> Lemma: ...
    def conclude(self, raise_limits: int, /) -> Result: ...

class SharedSearch:
    best_value: Fraction | None
    searched: int
    def __init__(self, checkpoint: bytes, /) -> None: ...
    def open_nodes(self) -> list[list[int]]: ...
    def piece(self, paths: Sequence[Sequence[int]], seconds: float, /) -> bytes: ...
    def join(self, given: bytes, returned: bytes, /) -> bool: ...
    def save(self, path: File, /) -> None: ...

class Result:
    verdict: Verdict
    cause: Cause
    reason: str
    notes: list[str]
    names: list[str]
    witness: list[Fraction]
    factors: list[tuple[Fraction, list[int], list[Fraction]]]
    shift: Fraction | None
    repaired: list[list[Fraction]] | None
    lower: Fraction | None
    upper: Fraction | None
    relaxation: Fraction | None
    point: list[Fraction]
    rounds: list[tuple[float, int]]
    nodes: int
    def cuts(self, order: int, /) -> list[Cut]: ...
    def order_of_cuts(self) -> int: ...
    def cut_rows(self) -> tuple[Any, Any, Any, Any, Any]: ...
    def certificate(self, raise_limits: int, /) -> Certificate | None: ...

Keywords: TypeAlias = Mapping[str, object]
Ending: TypeAlias = tuple[Result, BaseException | None]

def vector(numbers: VectorLike, /) -> list[Fraction]: ...
def guess(rows: MatrixLike, /) -> Guess: ...
def progress(
    seconds: float, lower: float | None, upper: float | None, nodes: int, /
) -> Progress: ...
def symmetric_part(matrix: Matrix, /) -> Matrix: ...
def plain_text(matrix: Matrix, /) -> str: ...
def general_cone(dimension: int, equations: MatrixLike, inequalities: MatrixLike, /) -> Cone: ...
def graph(
    order: int,
    edges: Iterable[tuple[int, int, Number]],
    weights: VectorLike,
    names: Iterable[str],
    /,
) -> Graph: ...
def graph_problem(kind: str, graph: Graph, /) -> Problem: ...
def with_sizes(problem: Problem, first: int, second: int, third: int, /) -> Problem: ...
def standard_qp(quadratic: MatrixLike, /) -> Problem: ...
def box_qp(quadratic: MatrixLike, linear: VectorLike, /) -> Problem: ...
def qap(flow: MatrixLike, distance: MatrixLike, /) -> Problem: ...
def quadratic_program(
    source: object, lower: Iterable[Number | None], upper: Iterable[Number | None], /
) -> Problem: ...
def cp_program(source: object, objective: Matrix, cone: Cone, /) -> Problem: ...
def copositive_program(data: Sdp, /) -> Problem: ...
def make_sdp(
    objective: VectorLike,
    blocks: Sequence[int],
    entries: Iterable[tuple[int, int, int, int, Number]],
    /,
) -> Sdp: ...
def sdp_guess(point: Sequence[float], dual: Iterable[MatrixLike], /) -> SdpGuess: ...
def read_matrix(path: File, how: Keywords, /) -> Matrix: ...
def parse_matrix(text: str, how: Keywords, /) -> Matrix: ...
def read_problem(path: File, kind: str, how: Keywords, /) -> Problem: ...
def read_cone(name: File, dimension: int, how: Keywords, /) -> tuple[Cone, str, list[str]]: ...
def read_sdp(path: File, how: Keywords, /) -> tuple[Sdp, str, list[str]]: ...
def read_sdp_solution(
    path: File, problem: Sdp, how: Keywords, /
) -> tuple[SdpGuess, str, list[str]]: ...
def read_weights(path: File, how: Keywords, /) -> tuple[list[float], str, list[str]]: ...
def read_guess(path: File, how: Keywords, /) -> tuple[Guess, str, list[str]]: ...
def read_subsets(
    path: File, order: int, how: Keywords, /
) -> tuple[list[list[int]], str, list[str]]: ...
def write_matrix(path: File, rows: MatrixLike, format: str, /) -> None: ...
def write_bytes(path: File, content: bytes, /) -> None: ...
def lemmas(certificate: Certificate, /) -> list[Lemma]: ...
def read_lemmas(path: File, raise_limits: int, /) -> list[Lemma]: ...
def parse_lemmas(content: bytes, raise_limits: int, /) -> list[Lemma]: ...
def copositive(matrix: Matrix, cone: Cone, keywords: Keywords, /) -> Ending: ...
def separate(matrix: Matrix, cone: Cone, keywords: Keywords, /) -> Ending: ...
def factor(matrix: Matrix, cone: Cone, keywords: Keywords, /) -> Ending: ...
def bound(problem: Problem, keywords: Keywords, /) -> Ending: ...
def sdp(problem: Sdp, keywords: Keywords, /) -> Ending: ...
@overload
def state(matrix: Matrix, cone: Cone, raise_limits: int, /) -> str: ...
@overload
def state(problem: Problem | Sdp, raise_limits: int, /) -> str: ...
def checked_number(text: str, /) -> Fraction: ...
def verify(
    source: File | bytes, keywords: Keywords, /
) -> tuple[
    int,
    str,
    str,
    str,
    str,
    Fraction | None,
    Fraction | None,
    Fraction | None,
    str,
    str,
    list[str],
    Any,
]: ...
