"""Cones and optimisation problems, as a user states them. Indices count from 0."""

from __future__ import annotations

import math
import os
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native
from ._native import InputError
from ._types import Array, File, MatrixLike, NetworkxGraph, Number, Relation, VectorLike

if TYPE_CHECKING:
    GraphLike: TypeAlias = NetworkxGraph | MatrixLike | File
    Bounds: TypeAlias = Array | Sequence[Number | None]


@dataclass(frozen=True)
class Cone:
    """The cone of all x with equations @ x == 0 and inequalities @ x >= 0."""

    equations: MatrixLike = ()
    inequalities: MatrixLike = ()


def native_cone(cone: Cone | File, dimension: int, raise_limits: int = 1) -> _native.Cone:
    if isinstance(cone, Cone):
        return _native.general_cone(dimension, cone.equations, cone.inequalities)
    return _native.read_cone(cone, dimension, _native.Reading(raise_limits=raise_limits))


def _native_graph(graph: Any) -> _native.Graph:
    if isinstance(graph, str | os.PathLike):
        return _native.read_graph(graph, _native.Reading())
    if not hasattr(graph, "is_directed"):
        return _graph_of_adjacency(_native.Matrix(graph))
    if graph.is_directed():
        raise InputError("the graph is directed: pass its to_undirected()")
    position = {node: k for k, node in enumerate(graph.nodes)}
    edges = [(position[a], position[b], w) for a, b, w in graph.edges(data="weight", default=1)]
    weights = [w for _, w in graph.nodes(data="weight", default=1)]
    return _native.graph(len(position), edges, weights)


def _graph_of_adjacency(matrix: _native.Matrix) -> _native.Graph:
    rows = matrix.lower
    if not matrix.is_exact or rows != [list(column) for column in zip(*rows, strict=True)]:
        raise InputError("an adjacency matrix must be square, symmetric and free of intervals")
    edges = [(i, j, w) for i, row in enumerate(rows) for j, w in enumerate(row[: i + 1]) if w]
    return _native.graph(len(rows), edges, ())


class Problem(ABC):
    """What `bound` takes."""

    @abstractmethod
    def _to_native(self) -> _native.Problem: ...


@dataclass(frozen=True)
class StableSet(Problem):
    """The heaviest stable set. A node's attribute "weight" defaults to 1.

    A graph is a NetworkX graph, an adjacency matrix or the path of a file.
    """

    graph: GraphLike

    def _to_native(self) -> _native.Problem:
        return _native.stable_set(_native_graph(self.graph))


@dataclass(frozen=True)
class Clique(Problem):
    """The heaviest clique. A node's attribute "weight" defaults to 1."""

    graph: GraphLike

    def _to_native(self) -> _native.Problem:
        return _native.clique(_native_graph(self.graph))


@dataclass(frozen=True)
class MaxCut(Problem):
    """The heaviest cut. An edge's attribute "weight" defaults to 1."""

    graph: GraphLike

    def _to_native(self) -> _native.Problem:
        return _native.max_cut(_native_graph(self.graph))


@dataclass(frozen=True)
class Tripartition(Problem):
    """Split the vertices into parts of these sizes, with the least weight between the first two."""

    graph: GraphLike
    sizes: tuple[int, int, int]

    def _to_native(self) -> _native.Problem:
        if len(self.sizes) != 3:
            raise InputError("a tripartition has three sizes")
        return _native.tripartition(_native_graph(self.graph), *self.sizes)


@dataclass(frozen=True)
class StandardQp(Problem):
    """Minimise x'Qx over the standard simplex."""

    quadratic: MatrixLike

    def _to_native(self) -> _native.Problem:
        return _native.standard_qp(self.quadratic)


@dataclass(frozen=True)
class BoxQp(Problem):
    """Maximise x'Qx/2 + c'x over the unit box."""

    quadratic: MatrixLike
    linear: VectorLike

    def _to_native(self) -> _native.Problem:
        return _native.box_qp(self.quadratic, self.linear)


@dataclass(frozen=True)
class Qap(Problem):
    """Minimise the sum of flow[i, j] * distance[p(i), p(j)] over permutations p."""

    flow: MatrixLike
    distance: MatrixLike

    def _to_native(self) -> _native.Problem:
        return _native.qap(self.flow, self.distance)


def _finite(bounds: Any, absent: float) -> list[Number | None]:
    return [None if bound == absent else bound for bound in bounds]


@dataclass(frozen=True)
class QuadraticProgram(Problem):
    """Optimise x'Qx + c'x + constant, with no factor 1/2."""

    quadratic: MatrixLike
    linear: VectorLike = ()
    constant: Number = 0
    lower: Bounds = ()
    """One for each variable, with None or infinity where there is none. Empty means free."""
    upper: Bounds = ()
    constraints: Sequence[tuple[VectorLike, Relation, Number]] = ()
    """Such as ([1, 1, 0], "<=", 2)."""
    binaries: Sequence[int] = ()
    complementary: Sequence[tuple[int, int]] = ()
    """Pairs with x[i] * x[j] == 0."""
    maximize: bool = False

    def _to_native(self) -> _native.Problem:
        return _native.quadratic_program(
            self, _finite(self.lower, -math.inf), _finite(self.upper, math.inf)
        )


@dataclass(frozen=True)
class CpProgram(Problem):
    """Optimise <objective, X> over the matrices X that are completely positive on the cone."""

    objective: MatrixLike
    constraints: Sequence[tuple[MatrixLike, Relation, Number]] = ()
    """Such as (A, "==", 1) for <A, X> = 1."""
    cone: Cone | File = "orthant"
    maximize: bool = False

    def _to_native(self) -> _native.Problem:
        objective = _native.Matrix(self.objective)
        return _native.cp_program(self, objective, native_cone(self.cone, objective.order))


@dataclass(frozen=True)
class Sdp:
    """Minimise c'x subject to x_1 F_1 + ... + x_m F_m - F_0 positive semidefinite."""

    objective: VectorLike
    blocks: Sequence[int]
    """Orders. A negative one marks a diagonal block."""
    entries: Sequence[tuple[int, int, int, int, Number]]
    """(k, block, row, column, value): an entry of F_k, and its mirror image."""


@dataclass(frozen=True)
class SdpSolution:
    """A floating-point solution of an Sdp and of its dual, from any solver."""

    point: Sequence[float]
    dual: Sequence[MatrixLike]
    """A matrix for each block; a single column for a diagonal one."""
