"""The searches, the verifier and the readers. All release the GIL; Ctrl-C stops a search."""

from __future__ import annotations

import os
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Literal

from . import _native
from ._native import Certificate, InputError, Matrix, Reading, Settings
from ._problems import Cone, Problem, Sdp, SdpSolution, native_cone
from ._results import Report, Result
from ._types import File, MatrixLike, Method, Number, Options, ReadOptions, VectorLike

if TYPE_CHECKING:
    from typing_extensions import Unpack

_PATHS = (str, os.PathLike)
_STATUSES: tuple[Literal["accepted", "rejected", "malformed"], ...] = (
    "accepted",
    "rejected",
    "malformed",
)


def _reading(options: Options) -> Reading:
    return Reading(raise_limits=options.get("raise_limits", 1))


def _subject(
    matrix: Matrix | MatrixLike | File, cone: Cone | File, symmetrize: bool, options: Options
) -> tuple[Matrix, _native.Cone | None]:
    raise_limits = options.get("raise_limits", 1)
    if isinstance(matrix, Matrix):
        exact = Matrix(matrix.lower, matrix.upper, True) if symmetrize else matrix
    elif isinstance(matrix, _PATHS):
        exact = read_matrix(matrix, symmetrize=symmetrize, raise_limits=raise_limits)
    else:
        exact = Matrix(matrix, None, symmetrize, raise_limits)
    return exact, None if cone == "orthant" else native_cone(cone, exact.order, raise_limits)


def copositive(
    matrix: Matrix | MatrixLike | File,
    *,
    cone: Cone | File = "orthant",
    strict: bool = False,
    repair: bool = False,
    symmetrize: bool = False,
    **options: Unpack[Options],
) -> Result:
    """Proves that x'Mx >= 0 on the cone, or gives a witness against it.

    The cone is "orthant", "simplex", "box", a Cone or a cone file. With `repair`, the least t
    that makes the matrix copositive is added to every entry first.
    """
    M, P = _subject(matrix, cone, symmetrize, options)
    return Result(_native.copositive(M, P, strict, repair, Settings(**options)), M.order)


def separate(
    matrix: Matrix | MatrixLike | File,
    *,
    cone: Cone | File = "orthant",
    method: Method = "auto",
    max_cuts: int = 20,
    symmetrize: bool = False,
    **options: Unpack[Options],
) -> Result:
    """Finds cuts that separate X from the completely positive cone, or else a factorization."""
    X, P = _subject(matrix, cone, symmetrize, options)
    return Result(_native.separate(X, P, method, max_cuts, Settings(**options)), X.order)


def factor(
    matrix: Matrix | MatrixLike | File,
    *,
    cone: Cone | File = "orthant",
    tolerance: Number | None = None,
    symmetrize: bool = False,
    **options: Unpack[Options],
) -> Result:
    """Finds a completely positive factorization of X, or else a cut.

    With a tolerance, a completely positive matrix that near, entry by entry, will do.
    """
    X, P = _subject(matrix, cone, symmetrize, options)
    return Result(_native.factor(X, P, tolerance, Settings(**options)), X.order)


def bound(
    problem: Problem | _native.Problem | File,
    kind: str | None = None,
    *,
    relaxation: str = "dnn",
    direction: VectorLike = (),
    rounds: int | None = None,
    solve: bool = False,
    gap: float | None = None,
    **options: Unpack[Options],
) -> Result:
    """Encloses the optimum of a problem. A file needs its `kind`, as --problem takes it."""
    if isinstance(problem, Problem):
        problem = problem._to_native()
    elif isinstance(problem, _PATHS) and kind is not None:
        problem = read_problem(problem, kind, raise_limits=options.get("raise_limits", 1))
    elif not isinstance(problem, _native.Problem):
        raise InputError("state a problem, such as StableSet(graph), or a file and its kind")
    settings = Settings(**options)
    return Result(_native.bound(problem, relaxation, direction, rounds, solve, gap, settings))


def sdp(
    problem: Sdp | File,
    *,
    solution: SdpSolution | File | None = None,
    **options: Unpack[Options],
) -> Result:
    """Encloses the optimum of a semidefinite program, or certifies another solver's solution."""
    if isinstance(problem, Sdp):
        stated = _native.make_sdp(problem.objective, problem.blocks, problem.entries)
    else:
        stated = _native.read_sdp(problem, _reading(options))
    guess = None
    if isinstance(solution, SdpSolution):
        guess = _native.sdp_guess(solution.point, solution.dual)
    elif solution is not None:
        guess = _native.read_sdp_solution(solution, stated, _reading(options))
    return Result(_native.sdp(stated, guess, Settings(**options)))


def _fraction_text(x: Fraction) -> str:
    # Decimal prints integers of any length, which str refuses to.
    return f"{Decimal(x.numerator)}/{Decimal(x.denominator)}"


def _plain_text(matrix: Matrix | MatrixLike | File, raise_limits: int) -> str:
    exact, _ = _subject(matrix, "orthant", False, {"raise_limits": raise_limits})
    if not exact.is_exact:
        raise InputError("a claim can be compared only with a matrix without intervals")
    return "".join(" ".join(map(_fraction_text, row)) + "\n" for row in exact.lower)


def verify(
    certificate: Certificate | File | bytes,
    *,
    matrix: Matrix | MatrixLike | File | None = None,
    statement: bool = False,
    raise_limits: int = 1,
) -> Report:
    """Checks a certificate, given as a path or as its bytes, as copocert-verify does.

    With a `matrix`, it also rejects a claim that is about anything else.
    """
    source = certificate.text().encode() if isinstance(certificate, Certificate) else certificate
    subject = None if matrix is None else _plain_text(matrix, raise_limits)
    found = _native.verify(source, raise_limits, statement, subject)
    return Report(_STATUSES[found[0]], *found[1:])


def read_matrix(path: File, **options: Unpack[ReadOptions]) -> Matrix:
    """Reads a symmetric matrix exactly, in any format that the command reads."""
    return _native.read_matrix(path, Reading(**options))


def parse_matrix(text: str, **options: Unpack[ReadOptions]) -> Matrix:
    """Reads what a matrix file would hold, such as "[1 -sqrt(2); -sqrt(2) 2]"."""
    return _native.parse_matrix(text, Reading(**options))


def read_problem(path: File, kind: str, **options: Unpack[ReadOptions]) -> _native.Problem:
    """Reads a problem for `bound`, of a kind that --problem takes."""
    if kind == "tripartition":
        raise InputError("a tripartition needs its sizes: use Tripartition(path, sizes)")
    return _native.read_problem(path, kind, Reading(**options))


def write_matrix(path: File, matrix: MatrixLike, format: str = "") -> None:
    """Writes exactly and atomically, in the format that the file's extension names."""
    _native.write_matrix(path, matrix, format)
