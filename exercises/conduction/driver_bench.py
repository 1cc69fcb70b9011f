"""Runs a driver on a step of ours, whose every state is known: the final array tells where it stopped."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from exercises.conduction.ecart import gap_of
from exercises.shared import grids
from grader.authoring import Answer, Crash, Spy

_SAME = 1e-4  # K: above the rounding of single precision at 300 K
_BETWEEN_TESTS = 100  # sweeps that a loop may make between two looks at the gap


def sweep(T: np.ndarray, share: float = 1.0) -> None:
    T[1:-1, 1:-1] += share * ((T[2:, 1:-1] + T[:-2, 1:-1] + T[1:-1, 2:] + T[1:-1, :-2]) / 4 - T[1:-1, 1:-1])


def slow_sweep(T: np.ndarray) -> None:
    """As slow as Jacobi on a large grid, at the cost of a small one."""
    sweep(T, 0.012)


@dataclass(frozen=True)
class Course:
    step: Callable[[np.ndarray], None]
    shape: tuple[int, ...]
    rise: float  # of the hot edge, in K
    length: int  # more sweeps than any driver needs on it
    _gaps: dict[int, float] = field(default_factory=dict, compare=False, repr=False)

    @cached_property
    def states(self) -> np.ndarray:
        """The step is linear, so its matrix takes each half of the course from the one before."""
        matrix = np.eye(math.prod(self.shape))
        for row in matrix:
            self.step(row.reshape(self.shape))
        start = np.zeros(self.shape)
        start[0] = self.rise
        states = start.reshape(1, -1)
        while len(states) <= self.length:
            states, matrix = np.vstack([states, states @ matrix]), matrix @ matrix
        return 300 + states[: self.length + 1].reshape(-1, *self.shape)

    def gap(self, sweep: int) -> float:
        """The écart that this sweep makes, counting from 1. It never grows from one sweep to the next."""
        if sweep not in self._gaps:
            self._gaps[sweep] = gap_of(self.states[sweep] - self.states[sweep - 1])
        return self._gaps[sweep]

    def precision_for(self, sweeps: int) -> float:
        return math.sqrt(self.gap(sweeps - 1) * self.gap(sweeps))

    def needed(self, precision: float) -> int:
        return bisect_left(range(1, self.length + 1), True, key=lambda sweep: self.gap(sweep) <= precision) + 1

    def place(self, T: np.ndarray) -> int | None:
        """How many sweeps lead to this array."""
        near = np.flatnonzero(np.abs(self.states[:, 1, 1] - T[1, 1]) < _SAME)  # one point rules most of them out
        distances = np.abs(self.states[near] - T).max(axis=(1, 2))
        return int(near[distances.argmin()]) if (distances < _SAME).any() else None


course = lru_cache(maxsize=16)(Course)


@dataclass(frozen=True)
class Drive:
    course: Course
    precision: float
    outcome: Any
    in_place: bool  # whether our step worked in place

    @cached_property
    def sweeps(self) -> int | None:
        return self.course.place(self.outcome.result("T"))

    @cached_property
    def needed(self) -> int:
        return self.course.needed(self.precision)

    @property
    def is_early(self) -> bool:
        """A driver that works on a spare array may drop its last sweep."""
        return (self.sweeps or 0) < self.needed - (self.outcome.calls >= self.needed)

    @property
    def is_right(self) -> bool:
        """It may stop later: on the largest difference, on a sum, or testing every so many sweeps."""
        latest = self.course.needed(self.precision / self.course.states[0].size) + _BETWEEN_TESTS
        ended = self.outcome.calls > 0 and not self.outcome.cut_short
        return ended and not self.is_early and (self.sweeps or 0) <= latest


def drive(answer: Answer, on: Course, precision: float) -> Drive:
    """With the step handing over its result as the student's own steps do, or as the statement asks."""
    if "habit" not in answer.memo:
        answer.memo["habit"] = _habit(answer)
    if (key := f"{on}, {precision}") not in answer.memo:  # checks share their runs
        answer.memo[key] = _drive(answer, on, precision, *answer.memo["habit"])
    done: Drive = answer.memo[key]
    return done


def usual_course(answer: Answer, rise: float = 100.0) -> Course:
    return course(sweep, answer.shape(5, 6), rise, 400)


def slow_course(answer: Answer, rise: float = 100.0) -> Course:
    return course(slow_sweep, answer.shape(4, 5), rise, 2500)


def _drive(answer: Answer, on: Course, precision: float, in_place: bool, returns: Any) -> Drive:
    spy = Spy(on.step, in_place, returns, on.length)
    return Drive(on, precision, answer(step=spy, T=on.states[0], B=grids.frame(on.shape), eps=precision), in_place)


def _habit(answer: Answer) -> tuple[bool, str]:
    own = [(habit.in_place, habit.returns) for id in ("jacobi", "sor") if (habit := answer.habit_of(id))]
    habits = [*own, *((True, returns) for _, returns in own), (True, "nothing")]
    habits = list(dict.fromkeys(habits if own else [*habits, (True, "array"), (False, "array"), (True, "number")]))
    if len(habits) == 1:
        return habits[0]
    scores = []
    for in_place, returns in habits:
        try:
            tried = _drive(answer, usual_course(answer), 1e-2, in_place, returns)
        except Crash:
            scores.append(-1)
        else:
            goes_on = tried.outcome.calls > 2
            scores.append(4 * tried.is_right + 2 * (goes_on and tried.outcome.changed("T")) + goes_on)
    return habits[scores.index(max(scores))]
