"""What a call returns: exact fractions, made on first use, and float views of them."""

from __future__ import annotations

import math
import sys
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple

from . import _native
from ._types import Verdict

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


def _floats(values: object) -> NDArray[np.float64]:
    import numpy as np  # Late, so that the two commands start without it.

    return np.array(values, dtype=float)


def _float_below(value: Fraction | None) -> float:
    if value is None or value < -sys.float_info.max:
        return -math.inf
    nearest = float(min(value, Fraction(sys.float_info.max)))
    return nearest if nearest <= value else math.nextafter(nearest, -math.inf)


@dataclass(frozen=True)
class Factor:
    """The term weight * vv' of a factorization."""

    weight: Fraction
    indices: list[int]
    """Counted from 0."""
    vector: list[Fraction]
    """v on those indices."""
    order: int
    """The order of X."""

    @property
    def array(self) -> NDArray[np.float64]:
        """sqrt(weight) * v at full length, rounded."""
        whole = _floats([0] * self.order)
        whole[self.indices] = math.sqrt(self.weight) * _floats(self.vector)
        return whole


class Round(NamedTuple):
    """One round of a cut loop. Only the final bound is certified."""

    bound: float
    cuts: int


class Result:
    """A verdict whose certificate the verifier has accepted, or "unknown" with a reason."""

    def __init__(self, native: _native.Result, order: int = 0) -> None:
        self._native = native
        self._order = order

    def __bool__(self) -> bool:
        raise TypeError("a result can be yes, no or unknown: compare its verdict")

    def __repr__(self) -> str:
        detail = self.certificate.statement if self.certificate else ""
        return f"<Result {self.verdict}: {'; '.join(filter(None, [self.reason, detail]))}>"

    @property
    def verdict(self) -> Verdict:
        return self._native.verdict

    @property
    def reason(self) -> str:
        """Why the verdict is unknown, and what may help."""
        return self._native.reason

    @property
    def notes(self) -> list[str]:
        """Such as a trusted theorem, or a scan that was partial."""
        return self._native.notes

    @property
    def certificate(self) -> _native.Certificate | None:
        """None only if nothing at all was proved."""
        return self._native.certificate

    @cached_property
    def witness(self) -> list[Fraction] | None:
        """A point of the cone with x'Mx < 0, or <= 0 against strict copositivity."""
        return self._native.witness or None

    @cached_property
    def cuts(self) -> list[_native.Cut]:
        """Most violated first."""
        return self._native.cuts(self._order)

    @cached_property
    def factors(self) -> list[Factor]:
        return [Factor(*factor, self._order) for factor in self._native.factors]

    @property
    def shift(self) -> Fraction | None:
        """What a repair added to every entry."""
        return self._native.shift

    @cached_property
    def repaired(self) -> list[list[Fraction]] | None:
        """The matrix that a repair proved copositive."""
        return self._native.repaired

    @property
    def lower(self) -> Fraction | None:
        return self._native.lower

    @property
    def upper(self) -> Fraction | None:
        return self._native.upper

    @property
    def relaxation(self) -> Fraction | None:
        """The proved bound before any rounding to an integer."""
        return self._native.relaxation

    @cached_property
    def point(self) -> list[Fraction] | None:
        """A feasible point. A graph's vertices come in the order of its nodes."""
        return self._native.point or None

    @property
    def rounds(self) -> list[Round]:
        return [Round(*entry) for entry in self._native.rounds]

    @property
    def nodes(self) -> int:
        return self._native.nodes

    @property
    def bounds(self) -> tuple[float, float]:
        """Lower and upper, rounded outward. A side that is not proved is infinite."""
        upper = self.upper
        return _float_below(self.lower), 0 - _float_below(None if upper is None else -upper)

    @property
    def witness_array(self) -> NDArray[np.float64] | None:
        return None if self.witness is None else _floats(self.witness)

    @property
    def point_array(self) -> NDArray[np.float64] | None:
        return None if self.point is None else _floats(self.point)

    @property
    def repaired_array(self) -> NDArray[np.float64] | None:
        return None if self.repaired is None else _floats(self.repaired)

    @property
    def factor_array(self) -> NDArray[np.float64]:
        """B, with a column for each factor, so that BB' is their sum up to rounding."""
        columns = [factor.array for factor in self.factors]
        return _floats(columns).reshape(len(columns), self._order).T


@dataclass(frozen=True)
class Report:
    """What the verifier found; true only if it accepted. A rejection refutes nothing."""

    status: Literal["accepted", "rejected", "malformed"]
    message: str
    """What was proved, or else the line and the condition that failed."""
    claim: str = ""
    subject: str = ""
    """Its name in the certificate, such as "matrix" or "clique"."""
    cone: str = ""
    """One of "orthant", "simplex", "box" and "general", if the subject has a cone."""
    lower: Fraction | None = None
    upper: Fraction | None = None
    relaxation: Fraction | None = None
    """The dual bound of a problem, before any rounding to an integer."""
    trusts: str = ""
    """A theorem that the proof relies on, if any."""
    statement: str = ""
    """The claim's data in full, if it was asked for."""

    def __bool__(self) -> bool:
        return self.status == "accepted"
