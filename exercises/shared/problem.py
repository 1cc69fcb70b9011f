"""A student's field, beside the boundary problem that it should solve."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from grader.authoring import Mistake, Text
from reference import neumann
from reference.edges import INWARD, Edge

LEFT, RIGHT, BOTTOM, TOP = np.s_[1:-1, 0], np.s_[1:-1, -1], np.s_[0, 1:-1], np.s_[-1, 1:-1]
# Each corner of the frame, with its two neighbours.
CORNERS = [((i, j), ([k, i], [j, m])) for i, k in ((0, 1), (-1, -2)) for j, m in ((0, 1), (-1, -2))]
_SHARE = 0.01  # of the range of the solution: what stopping the iteration may cost


class Held(NamedTuple):
    """Points whose value is imposed."""

    title: Text
    where: Any
    value: Any


class Face(NamedTuple):
    """Points whose flux is imposed. `rule` is the id of the question that asks for this condition, if there is one."""

    title: Text
    edge: Edge
    rule: str = ""


@dataclass(frozen=True, eq=False)
class Problem:
    field: np.ndarray  # the student's, turned as the statement has it
    B: np.ndarray
    held: tuple[Held, ...]
    faces: tuple[Face, ...] = ()
    delta: float = 1.0
    unit: str = "°C"
    flaw: Mistake | None = None  # in the geometry, which is read from the field
    corners: tuple[tuple[int, int], ...] = ()  # re-entrant ones, which keep the student's own treatment

    @cached_property
    def judged(self) -> np.ndarray:
        """All the points that enter an equation."""
        points = self.B == 0
        for where in (*(held.where for held in self.held), *(face.edge.where for face in self.faces)):
            points[where] = True
        return points

    @cached_property
    def residual(self) -> float:
        """The largest gap between a free point and the mean of its neighbours."""
        T = self.field
        mean = (T[2:, 1:-1] + T[:-2, 1:-1] + T[1:-1, 2:] + T[1:-1, :-2]) / 4
        return float(np.abs(T[1:-1, 1:-1] - mean)[self.B[1:-1, 1:-1] == 0].max(initial=0))

    def offset(self, held: Held) -> float:
        return float(np.abs(self.field[held.where] - held.value).max(initial=0))

    def jumps(self, face: Face) -> tuple[np.ndarray, np.ndarray]:
        """From the inward neighbour to the face: what the field does, and what the condition wants."""
        edge, (di, dj) = face.edge, INWARD[face.edge.side]
        on, inside = self.field[edge.where], np.roll(self.field, (-di, -dj), (0, 1))[edge.where]
        return on - inside, self.delta * (edge.phi - edge.k * (on - edge.T_ext))

    def misfit(self, face: Face) -> float:
        """With a one-sided difference or with a ghost point, whichever fits. The two ends of the face are left out."""
        got, wanted = self.jumps(face)
        bend = np.diff(self.field[face.edge.where], 2) / 2
        gap = (got - wanted)[1:-1] if len(got) > 2 else got - wanted
        return float(min(np.abs(gap).max(), np.abs(gap - bend).max() if bend.size else np.inf))

    @cached_property
    def distance(self) -> float:
        """How far the field is from solving this problem, by local gaps alone."""
        total = self.residual + sum(map(self.offset, self.held)) + sum(map(self.misfit, self.faces))
        return total if np.isfinite(total) else np.inf

    def solution(self, stated: bool) -> np.ndarray:
        """With the `stated` imposed values or with the field's own; its faces of order 1, unless order 2 fits."""
        start, is_held = np.where(self.judged & np.isfinite(self.field), self.field, 0.0), np.zeros(self.B.shape, bool)
        for held in self.held:
            is_held[held.where] = True
            start[held.where] = held.value if stated else start[held.where]
        for corner, beside in CORNERS:  # a face of order 2 reads them
            start[corner] = start[beside][np.argmax(is_held[beside])]
        edges = [face.edge if self.stray_corner else self._without_corners(face.edge) for face in self.faces]
        first = neumann.solve(start, self.B, edges, self.delta)
        margin = _SHARE * np.ptp(first[self.judged])
        if not edges or self.gap_to(first) <= margin:
            return first
        second = neumann.solve(start, self.B, edges, self.delta, order=2)
        return second if self.gap_to(second) <= margin else first

    @cached_property
    def stray_corner(self) -> tuple[int, int] | None:
        """A re-entrant corner that is computed in any sensible way lies between its neighbours."""
        for i, j in self.corners:
            around = self.field[[i + 1, i - 1, i, i], [j, j, j + 1, j - 1]]
            if not around.min() <= self.field[i, j] <= around.max():
                return i, j
        return None

    def _without_corners(self, edge: Edge) -> Edge:
        points = np.zeros(self.B.shape, dtype=bool)
        points[edge.where] = True
        for corner in self.corners:
            points[corner] = False
        return edge._replace(where=points)

    def gap_to(self, other: np.ndarray) -> float:
        return float(np.abs(self.field - other)[self.judged].max())

    @cached_property
    def exact(self) -> np.ndarray:
        return self.solution(stated=True)

    @cached_property
    def tolerance(self) -> float:
        return _SHARE * float(np.ptp(self.exact[self.judged]))

    @property
    def is_solved(self) -> bool:
        return not self.flaw and self.gap_to(self.exact) <= self.tolerance

    def trusting(self, rules: set[str]) -> Problem:
        """The same problem, in which the faces that follow these rules keep the student's own values."""
        own = [face for face in self.faces if face.rule in rules]
        held = (Held(face.title, face.edge.where, self.field[face.edge.where]) for face in own)
        return replace(self, held=(*self.held, *held), faces=tuple(f for f in self.faces if f.rule not in rules))
