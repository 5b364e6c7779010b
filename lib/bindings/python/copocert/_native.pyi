from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import final

import numpy as np
from numpy.typing import NDArray

from ._types import File, MatrixLike, Number, VectorLike, Verdict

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
    def order(self) -> int: ...
    @property
    def is_exact(self) -> bool: ...
    @property
    def lower(self) -> list[list[Fraction]]: ...
    @property
    def upper(self) -> list[list[Fraction]]: ...

@final
class Certificate:
    """A proof that the verifier has accepted."""

    @property
    def statement(self) -> str:
        """What was proved, in the verifier's words."""
    @property
    def size(self) -> int:
        """The length in bytes."""
    def text(self) -> str: ...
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

@final
class Progress:
    """The state of a long run. Nothing in it is proved."""

    @property
    def seconds(self) -> float: ...
    @property
    def lower(self) -> float | None: ...
    @property
    def upper(self) -> float | None: ...
    @property
    def nodes(self) -> int: ...

class Cone: ...
class Graph: ...
class Problem: ...
class Sdp: ...
class SdpGuess: ...

class Reading:
    def __init__(
        self, format: str = "", variable: str = "", symmetrize: bool = False, raise_limits: int = 1
    ) -> None: ...

class Settings:
    def __init__(
        self,
        time_limit: float | None = None,
        threads: int = 0,
        seed: int = 0,
        raise_limits: int = 1,
        progress: Callable[[Progress], object] | None = None,
    ) -> None: ...

class Result:
    verdict: Verdict
    reason: str
    notes: list[str]
    certificate: Certificate | None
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

def general_cone(dimension: int, equations: MatrixLike, inequalities: MatrixLike, /) -> Cone: ...
def graph(
    order: int, edges: Iterable[tuple[int, int, Number]], vertex_weights: VectorLike, /
) -> Graph: ...
def stable_set(graph: Graph, /) -> Problem: ...
def clique(graph: Graph, /) -> Problem: ...
def max_cut(graph: Graph, /) -> Problem: ...
def tripartition(graph: Graph, first: int, second: int, third: int, /) -> Problem: ...
def standard_qp(quadratic: MatrixLike, /) -> Problem: ...
def box_qp(quadratic: MatrixLike, linear: VectorLike, /) -> Problem: ...
def qap(flow: MatrixLike, distance: MatrixLike, /) -> Problem: ...
def quadratic_program(
    source: object, lower: Iterable[Number | None], upper: Iterable[Number | None], /
) -> Problem: ...
def cp_program(source: object, objective: Matrix, cone: Cone, /) -> Problem: ...
def make_sdp(
    objective: VectorLike,
    blocks: Sequence[int],
    entries: Iterable[tuple[int, int, int, int, Number]],
    /,
) -> Sdp: ...
def sdp_guess(point: Sequence[float], dual: Iterable[MatrixLike], /) -> SdpGuess: ...
def read_matrix(path: File, how: Reading, /) -> Matrix: ...
def parse_matrix(text: str, how: Reading, /) -> Matrix: ...
def read_graph(path: File, how: Reading, /) -> Graph: ...
def read_cone(name: File, dimension: int, how: Reading, /) -> Cone: ...
def read_problem(path: File, kind: str, how: Reading, /) -> Problem: ...
def read_sdp(path: File, how: Reading, /) -> Sdp: ...
def read_sdp_solution(path: File, problem: Sdp, how: Reading, /) -> SdpGuess: ...
def write_matrix(path: File, rows: MatrixLike, format: str, /) -> None: ...
def write_bytes(path: File, content: bytes, /) -> None: ...
def copositive(
    matrix: Matrix, cone: Cone | None, strict: bool, repair: bool, settings: Settings, /
) -> Result: ...
def separate(
    matrix: Matrix, cone: Cone | None, method: str, max_cuts: int, settings: Settings, /
) -> Result: ...
def factor(
    matrix: Matrix, cone: Cone | None, tolerance: Number | None, settings: Settings, /
) -> Result: ...
def bound(
    problem: Problem,
    relaxation: str,
    direction: VectorLike,
    rounds: int | None,
    solve: bool,
    gap: float | None,
    settings: Settings,
    /,
) -> Result: ...
def sdp(problem: Sdp, solution: SdpGuess | None, settings: Settings, /) -> Result: ...
def verify(
    source: File | bytes, raise_limits: int, statement: bool, matrix: str | None, /
) -> tuple[
    int, str, str, str, str, Fraction | None, Fraction | None, Fraction | None, str, str
]: ...
