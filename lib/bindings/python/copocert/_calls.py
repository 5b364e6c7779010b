"""The searches and the readers. All release the GIL; Ctrl-C stops a search."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from . import _native
from ._lemmas import Lemmas, hints
from ._native import InputError, Matrix
from ._problems import Problem, Sdp, SdpSolution, native_problem, native_sdp
from ._reader import PATHS, Cone, Reader, check_keywords
from ._results import Result
from ._types import File, MatrixLike, Method, Number, Options, ReadOptions, VectorLike

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _reader(
    call: Callable[..., object], options: Mapping[str, Any], known: type = Options
) -> Reader:
    check_keywords(call, options, known.__annotations__)
    return Reader(options)


def _search(
    search: Callable[..., _native.Ending], reader: Reader, order: int, *given: Any
) -> Result:
    reader.finish()
    native, stop = search(*given)
    result = Result(native, order, reader)
    if isinstance(stop, KeyboardInterrupt):
        vars(stop)["result"] = result
    if stop is not None:
        raise stop
    return result


def copositive(
    matrix: Matrix | MatrixLike | File,
    *,
    cone: Cone | File = "orthant",
    strict: bool = False,
    repair: bool = False,
    tolerance: Number | None = None,
    lemmas: Lemmas = (),
    weights: VectorLike | File | None = None,
    psd_part: MatrixLike | File | None = None,
    **options: Unpack[Options],
) -> Result:
    """Proves that x'Mx >= 0 on the cone, or gives a witness against it.

    The cone is "orthant", "simplex", "box", a Cone or a cone file. On a simplex or a box, index 0
    is the homogenising coordinate x_0, which stands for 1. With `repair`, the least t that makes
    the matrix copositive, or any within `tolerance` of it, is added to every entry first.
    `psd_part`, `lemmas` and their `weights` are your own decomposition, to be tried first.
    """
    reader = _reader(copositive, options)
    if tolerance is not None and not repair:
        raise InputError("tolerance belongs to repair=True")
    M = reader.matrix(matrix)
    P = reader.cone(cone, M.order)
    keywords = dict(options, strict=strict, repair=repair, tolerance=tolerance)
    keywords |= hints(lemmas, weights, psd_part, reader)
    return _search(_native.copositive, reader, M.order, M, P, keywords)


def separate(
    matrix: Matrix | MatrixLike | File,
    *,
    cone: Cone | File = "orthant",
    method: Method = "auto",
    max_cuts: int = 20,
    tolerance: Number | None = None,
    subsets: Iterable[Iterable[int]] | File | None = None,
    **options: Unpack[Options],
) -> Result:
    """Finds cuts that separate X from the completely positive cone, or else a factorization.

    With a `tolerance`, it gives only cuts that every matrix that near X, entry by entry, violates.
    With `subsets`, it seeks cuts on these sets of indices only.
    """
    reader = _reader(separate, options)
    X = reader.matrix(matrix)
    P = reader.cone(cone, X.order)
    keywords = dict(options, method=method, max_cuts=max_cuts, tolerance=tolerance)
    if isinstance(subsets, PATHS):
        found = _native.read_subsets(subsets, X.order, reader.for_side_file())
        keywords["subsets"] = reader.keep(found, "subsets")
    elif subsets is not None:
        keywords["subsets"] = [list(subset) for subset in subsets]
        if not keywords["subsets"]:
            raise InputError("subsets is empty; pass None to seek cuts on all indices")
    return _search(_native.separate, reader, X.order, X, P, keywords)


def factor(
    matrix: Matrix | MatrixLike | File,
    *,
    cone: Cone | File = "orthant",
    tolerance: Number | None = None,
    **options: Unpack[Options],
) -> Result:
    """Finds a completely positive factorization of X, or else a cut.

    With a tolerance, a completely positive matrix that near, entry by entry, will do.
    """
    reader = _reader(factor, options)
    X = reader.matrix(matrix)
    P = reader.cone(cone, X.order)
    return _search(_native.factor, reader, X.order, X, P, dict(options, tolerance=tolerance))


def bound(
    problem: Problem | _native.Problem | File,
    kind: str | None = None,
    *,
    sizes: Sequence[int] = (),
    relaxation: str = "dnn",
    direction: VectorLike = (),
    rounds: int | None = None,
    solve: bool = False,
    gap: float | None = None,
    accuracy: float | None = None,
    lemmas: Lemmas = (),
    weights: VectorLike | File | None = None,
    psd_part: MatrixLike | File | None = None,
    **options: Unpack[Options],
) -> Result:
    """Encloses the optimum of a problem. A file needs its `kind`, as --problem takes it.

    To certify your own solve, pass its cuts as `lemmas`, their multipliers as `weights`, and the
    dual matrix of X >> 0 as `psd_part`. A poor hint costs strength, never soundness.
    """
    reader = _reader(bound, options)
    stated = native_problem(problem, kind, sizes, reader)
    keywords = dict(options, relaxation=relaxation, direction=direction, rounds=rounds)
    keywords |= {"solve": solve, "gap": gap, "accuracy": accuracy}
    keywords |= hints(lemmas, weights, psd_part, reader)
    return _search(_native.bound, reader, 0, stated, keywords)


def sdp(
    problem: Sdp | File,
    *,
    solution: SdpSolution | File | None = None,
    **options: Unpack[Options],
) -> Result:
    """Encloses the optimum of a semidefinite program, or certifies another solver's solution."""
    reader = _reader(sdp, options)
    stated = native_sdp(problem, reader)
    guess = None
    if isinstance(solution, SdpSolution):
        guess = _native.sdp_guess(solution.point, solution.dual)
    elif solution is not None:
        found = _native.read_sdp_solution(solution, stated, reader.for_side_file())
        guess = reader.keep(found, "solution")
    return _search(_native.sdp, reader, 0, stated, dict(options, solution=guess))


def read_matrix(path: File, **options: Unpack[ReadOptions]) -> Matrix:
    """Reads a symmetric matrix exactly, in any format that the command reads."""
    return _native.read_matrix(path, _reader(read_matrix, options, ReadOptions).for_main_file())


def parse_matrix(text: str, **options: Unpack[ReadOptions]) -> Matrix:
    """Reads what a matrix file would hold, such as "[1 -sqrt(2); -sqrt(2) 2]"."""
    return _native.parse_matrix(text, _reader(parse_matrix, options, ReadOptions).for_main_file())


def read_problem(
    path: File, kind: str, *, sizes: Sequence[int] = (), **options: Unpack[ReadOptions]
) -> _native.Problem:
    """Reads a problem for `bound`, of a kind that --problem takes. A tripartition needs `sizes`."""
    return native_problem(path, kind, sizes, _reader(read_problem, options, ReadOptions))


def write_matrix(path: File, matrix: MatrixLike, format: str = "") -> None:
    """Writes exactly and atomically, in the format that the file's extension names."""
    _native.write_matrix(path, matrix, format)
