"""Shares out the observations of a run among the wanted results: the answer to each, if it has one."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from grader.authoring.results import calls, matching, words
from grader.authoring.results.matching import Comparison
from grader.authoring.results.source import digits, same_digits
from grader.authoring.results.wanted import (
    Curve,
    Number,
    Result,
    SolutionContext,
    WantedFunction,
    question_of,
)
from grader.authoring.results.watching import Observation, WatchedRun
from grader.model.drawing import Drawing


class ResultSearch:
    """Every comparison of one run's observations with the results, and the answers `found` among them."""

    def __init__(
        self,
        wanted: Mapping[str, Result],
        watched: WatchedRun,
        context: SolutionContext,
        public: bool,
        patient: bool = False,
    ) -> None:
        """`wanted` is by key, in the order of the statement. `public` and `patient` are for `calls.comparisons`."""
        self.wanted, self.watched, self.context, self._patient = wanted, watched, context, patient
        self.comparisons = {key: self._comparisons(one, public) for key, one in wanted.items()}
        self.found: dict[str, Comparison] = {}  # the answer to each result, within its tolerance
        self.borrowed: set[str] = set()  # found only in what already answers another result
        self._share_out()

    def _comparisons(self, wanted: Result, public: bool) -> list[Comparison]:
        if isinstance(wanted, WantedFunction):
            return calls.comparisons(wanted, self.watched, self.context, public, self._patient)
        seen = matching.candidates(wanted, self.watched)
        found = [matching.compare(wanted, one, self.watched, self.context) for one in seen if one.shown]
        # Comparing every array is slow: it is spared if what is shown will do, or could hardly be bettered.
        enough = 1 if isinstance(wanted, Curve) and wanted.drawn else 0.05
        if isinstance(wanted, Number) or not any(one.gap < enough for one in found):
            found += [matching.compare(wanted, one, self.watched, self.context) for one in seen if not one.shown]
        return found

    def _share_out(self) -> None:
        """Gives each result its answer, the closest pairs first, so that the exact curve is not taken for Euler's."""
        pairs = [
            (key, one) for key, comparisons in self.comparisons.items() for one in comparisons if self._counts(key, one)
        ]
        pairs.sort(key=lambda pair: self._rank(*pair))
        self.found, self.borrowed = {}, set()
        for key, compared in pairs:
            owners = [other for other, taken in self.found.items() if is_same(taken.seen, compared.seen)]
            if key not in self.found and all(self.is_twin(key, other) for other in owners):
                self.found[key] = compared
        for key, compared in pairs:
            if key not in self.found:
                self.found[key] = compared
                self.borrowed.add(key)

    def _counts(self, key: str, compared: Comparison) -> bool:
        """Whether a value within the tolerance is an answer, rather than data or a coincidence."""
        wanted, seen = self.wanted[key], compared.seen
        if not (compared.fits and isinstance(wanted, Number)):
            return compared.fits
        if seen.typed:  # unless it bears the result's name, and is simple enough to be worked out by heart
            return wanted.read_off or (digits(wanted.value) <= 3 and self.likeness(key, seen) >= words.HALF_THE_WORDS)
        if seen.shown or self.likeness(key, seen) > words.RELATED or is_exact(wanted, compared):
            return True
        # Among hundreds of values that a copy holds, some fall within any tolerance.
        is_variable = seen.expression.isidentifier() and seen.is_global
        return is_variable and (seen.key in self.watched.ends or not wanted.random)

    def holds(self, wanted: Result) -> bool:
        """Whether this run shows the result, though it was not searched for it."""
        return any(one.fits and one.seen.shown and not one.seen.typed for one in self._comparisons(wanted, True))

    def _rank(self, key: str, compared: Comparison) -> tuple[bool, bool, float]:
        """Sorts answers: the exact ones, then the shown ones, then by their relative error."""
        wanted = self.wanted[key]
        if isinstance(wanted, Number):
            off = abs(compared.value - wanted.value) / (abs(wanted.value) or 1)
            return off > 1e-9, not compared.seen.shown, off * (2 - self.likeness(key, compared.seen))
        scale = max(wanted.margins, default=0) / (np.ptp(wanted.y) or 1) if isinstance(wanted, Curve) else 0
        return False, not compared.seen.shown, compared.gap * (wanted.tolerance + scale)

    def is_twin(self, key: str, other: str) -> bool:
        """Whether one observation may answer both results, as the solution gives the same thing for them."""
        a, b = self.wanted[key], self.wanted[other]
        if isinstance(a, Number) and isinstance(b, Number):
            is_namesake = a.name == b.name and abs(a.value - b.value) <= a.slack
            return is_namesake or same_digits(a.value, b.value) or math.isclose(a.value, b.value, rel_tol=1e-6)
        if isinstance(a, Curve) and isinstance(b, Curve):
            return a.y == b.y
        return type(a) is not type(b)

    def likeness(self, key: str, seen: Observation) -> float:
        """How alike the names of a result and of an observation are, from 0 to 1."""
        return words.likeness(self.wanted[key].labels, seen.labels)

    def beside(self, key: str) -> dict[str, Result]:
        """The results of the same question, this one included."""
        return {other: one for other, one in self.wanted.items() if question_of(other) == question_of(key)}

    def on_axes_of(self, key: str) -> list[str]:
        """The curves that the solution draws on the same axes as this one, itself included."""
        panels = {other: one.panel for other, one in self.beside(key).items() if isinstance(one, Curve)}
        return [other for other, panel in panels.items() if panel == panels.get(key)]

    def discard(self, key: str, seen: Observation) -> None:
        """Takes an observation that was right by chance for a wrong one, and shares out again."""
        self.comparisons[key] = [
            replace(one, gap=1e9) if is_same(one.seen, seen) else one for one in self.comparisons[key]
        ]
        self._share_out()


def is_exact(wanted: Number, compared: Comparison) -> bool:
    """Whether the value is ours to too many digits for chance."""
    return bool(abs(compared.value - wanted.value) <= 1e-7 * abs(wanted.value)) and digits(wanted.value) > 4


def is_same(one: Observation, other: Observation) -> bool:
    """Whether two observations are one computation, which may be held, printed and drawn."""
    a, b = (seen.value for seen in (one, other))
    if one is other or isinstance(a, float | str) or isinstance(b, float | str):
        return one is other or (type(a) is type(b) and a == b and one.typed == other.typed)
    if isinstance(a, Drawing) and isinstance(b, Drawing) and not np.array_equal(a.x, b.x):  # type: ignore[arg-type]
        return False
    return np.array_equal(_data(a), _data(b), equal_nan=True)


def _data(value: Drawing | np.ndarray) -> np.ndarray:
    if not isinstance(value, Drawing):
        return value
    return next((one for one in (value.values, value.z, value.y) if one is not None), np.zeros(0))
