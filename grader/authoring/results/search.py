"""Shares out what a copy gave among the results that are wanted: an answer for each, or else an attempt at it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from grader.authoring.results import calls, matching, shapes, units, words
from grader.authoring.results.matching import Comparison
from grader.authoring.results.source import digits, same_digits
from grader.authoring.results.wanted import (
    Array,
    Curve,
    Histogram,
    Map,
    Number,
    Result,
    SolutionContext,
    WantedFunction,
)
from grader.authoring.results.watching import Observation, WatchedRun, is_guide
from grader.model.drawing import Drawing

SURE, LIKELY, POSSIBLE = 3, 2, 1  # that something is an attempt at a result


class ResultSearch:
    def __init__(
        self,
        wanted: Mapping[str, Result],
        watched: WatchedRun,
        context: SolutionContext,
        public: bool,
        patient: bool = False,
    ) -> None:
        """`wanted` is by `question/name`, in the order of the statement."""
        self.wanted, self.watched, self.context, self._patient = wanted, watched, context, patient
        self.comparisons = {key: self._comparisons(one, public) for key, one in wanted.items()}
        self.found: dict[str, Comparison] = {}
        self.borrowed: set[str] = set()  # found only in what already answers another result
        self.share_out()

    def _comparisons(self, wanted: Result, public: bool) -> list[Comparison]:
        if isinstance(wanted, WantedFunction):
            return calls.comparisons(wanted, self.watched, self.context, public, self._patient)
        seen = matching.candidates(wanted, self.watched)
        found = [matching.compare(wanted, one, self.watched, self.context) for one in seen if one.shown]
        enough = 1 if getattr(wanted, "drawn", False) else 0.05
        if isinstance(wanted, Number) or not any(one.gap < enough for one in found):
            found += [matching.compare(wanted, one, self.watched, self.context) for one in seen if not one.shown]
        return found

    def share_out(self) -> None:
        """Closest first, so that the exact curve is not taken for Euler's."""
        pairs = [
            (key, one) for key, comparisons in self.comparisons.items() for one in comparisons if self._counts(key, one)
        ]
        pairs.sort(key=lambda pair: self._rank(*pair))
        self.found, self.borrowed = {}, set()
        for key, compared in pairs:
            owners = [other for other, taken in self.found.items() if _is_same(taken.seen, compared.seen)]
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
            return wanted.read_off or (digits(wanted.value) <= 3 and self.likeness(key, seen) >= 0.45)
        if seen.shown or self.likeness(key, seen) > 0.2 or is_exact(wanted, compared):
            return True
        # Among hundreds of values that a copy holds, some fall within any tolerance.
        is_variable = seen.expression.isidentifier() and "#" not in seen.key
        return is_variable and (seen.key in self._ends or not wanted.random)

    def holds(self, wanted: Result) -> bool:
        """Whether this run shows the result, though it was not searched for it."""
        return any(one.fits and one.seen.shown and not one.seen.typed for one in self._comparisons(wanted, True))

    def _rank(self, key: str, compared: Comparison) -> tuple[bool, bool, float]:
        wanted = self.wanted[key]
        if isinstance(wanted, Number):
            off = abs(compared.value - wanted.value) / (abs(wanted.value) or 1)
            return off > 1e-9, not compared.seen.shown, off * (2 - self.likeness(key, compared.seen))
        scale = max(wanted.margins, default=0) / (np.ptp(wanted.y) or 1) if isinstance(wanted, Curve) else 0
        return False, not compared.seen.shown, compared.gap * (wanted.tolerance + scale)

    def is_twin(self, key: str, other: str) -> bool:
        """Whether the solution itself gives one and the same thing for these two."""
        a, b = self.wanted[key], self.wanted[other]
        if isinstance(a, Number) and isinstance(b, Number):
            is_namesake = a.name == b.name and abs(a.value - b.value) <= a.slack
            return is_namesake or same_digits(a.value, b.value) or math.isclose(a.value, b.value, rel_tol=1e-6)
        if isinstance(a, Curve) and isinstance(b, Curve):
            return a.y == b.y
        return type(a) is not type(b)

    def likeness(self, key: str, seen: Observation) -> float:
        return words.likeness(self.wanted[key].labels, seen.labels)

    def attempts(self, statements: Mapping[str, str]) -> dict[str, tuple[Comparison, int]]:
        """For each result without a shown answer of its own, what is most likely the copy's try at it, and how sure."""
        open_ = [
            key for key in self.wanted if key in self.borrowed or not (key in self.found and self.found[key].seen.shown)
        ]
        scored = [
            (merit * (0.3 if self.wanted[key].free or self.wanted[key].aside else 1), -order, -rank, key, compared)
            for order, key in enumerate(open_)
            for rank, compared in enumerate(self.comparisons[key])
            if (not compared.fits or compared.seen.typed) and (merit := self._merit(key, compared, statements)) > 0
        ]
        chosen: dict[str, tuple[Comparison, int]] = {}
        for merit, _, _, key, compared in sorted(scored, key=lambda one: one[:3], reverse=True):
            owners = [other for other, (taken, _) in chosen.items() if _is_same(taken.seen, compared.seen)]
            if key not in chosen and all(self.is_twin(key, other) for other in owners):
                chosen[key] = compared, SURE if merit >= 3 else LIKELY if merit >= 1.5 else POSSIBLE
        return chosen

    def _merit(self, key: str, compared: Comparison, statements: Mapping[str, str]) -> float:
        """3 for the result's own name, 1.5 for its words or a usual slip, less for the mere look of it."""
        wanted, seen = self.wanted[key], compared.seen
        if any(_is_same(seen, one.seen) for other, one in self.found.items() if other not in self.borrowed):
            return 0.0
        if isinstance(wanted, WantedFunction):
            called = compared.value
            runs = not called.returned.error and bool(called.returned.parts)
            arity = len(self.watched.functions[seen.value][1]) == len(wanted.parameters)
            near = runs and compared.gap * called.case.margins[0] < max(map(abs, called.case.parts[0]))
            return (
                3 * called.likeness
                + 0.4 * runs
                + 0.4 * arity
                + 0.7 * near
                + 1.5 * bool(called.passed or (runs and compared.slip))
            )
        like = self.likeness(key, seen)
        if isinstance(wanted, Curve) and isinstance(seen.value, Drawing):  # an axis's label is that of all its curves
            like = max(words.likeness([wanted.legend], [seen.value.label]), min(like, 0.19))
        asked = words.stems(statements[key.partition("/")[0]]) - self._words_of_others(key)
        said = words.stems(seen.value.label) if isinstance(seen.value, Drawing) else words.stems(*seen.labels)
        merit = max(3.0 if like >= 0.9 else 1.5 + like if like > 0.2 else 0.0, 1.5 * bool(asked & said))
        merit += 1.5 * bool(compared.slip)
        if isinstance(wanted, Number):
            return self._number_merit(wanted, compared, merit, like)
        if not seen.shown:
            return merit if like == 1 or (compared.slip and isinstance(wanted, Array)) else 0.0
        return self._drawing_merit(key, compared, merit)

    def _words_of_others(self, key: str) -> frozenset[str]:
        question = key.partition("/")[0] + "/"
        others = [one for other, one in self.wanted.items() if other != key and other.startswith(question)]
        return words.stems(*(label for one in others if isinstance(one, Number) for label in one.labels))

    def _number_merit(self, wanted: Number, compared: Comparison, merit: float, like: float) -> float:
        seen = compared.seen
        if seen.typed and not (like >= 0.45 and seen.shown) and not (like == 1 and seen.key in self._ends):
            return 0.0
        if not (seen.shown or seen.key in self._ends):
            return merit - 0.1 if like == 1 and "#" not in seen.key else 0.0
        if (self._is_explained(seen) or id(seen) in self._fitting) and like < 0.9 and not seen.typed:
            return 0.0
        both = units.parse(seen.unit) and units.parse(wanted.unit)
        if both and not units.conversion(seen.unit, wanted.unit):
            return merit - 1.5 if like >= 0.9 else 0.0
        decades = abs(math.log10(abs(compared.value / wanted.value))) if compared.value and wanted.value else 2
        return merit + 0.6 * bool(both) + 0.8 / (1 + decades) - 0.1 * (not seen.shown)

    def _drawing_merit(self, key: str, compared: Comparison, merit: float) -> float:
        wanted, drawing = self.wanted[key], compared.seen.value
        if not isinstance(drawing, Drawing):
            return merit + 0.5
        if is_guide(drawing) and merit < 3:
            return 0.05 * (np.size(compared.seen.value.y) > 2)  # a wrong curve may come out flat
        if isinstance(wanted, Histogram) != (drawing.values is not None):
            return 0.0
        if isinstance(wanted, Array):
            return 1.5 * bool(compared.slip)
        if not isinstance(wanted, Curve):
            rivals = [one for one in self.watched.drawings if (one.value.z is not None) == isinstance(wanted, Map)]
            return merit + 1 + 0.5 * (len(rivals) == 1 or isinstance(wanted, Histogram))
        if (
            compared.slip is None
            and np.size(compared.seen.value.x) <= 2 < len(wanted.x)
            and np.abs(np.diff(wanted.y, 2)).max() > 1e-6 * np.ptp(wanted.y)
        ):
            return 0.0
        question = key.partition("/")[0] + "/"
        panel = [
            k
            for k, one in self.wanted.items()
            if k.startswith(question) and isinstance(one, Curve) and one.panel == wanted.panel
        ]
        beside = [
            one.value for k in panel if k in self.found and isinstance((one := self.found[k].seen).value, Drawing)
        ]
        on_axes = [one for one in self.watched.drawings if one.value.axes == drawing.axes and not is_guide(one.value)]
        if any(one.axes == drawing.axes for one in beside) and len(on_axes) <= len(panel):
            merit += 1.5 if wanted.group or wanted.required else 0.5
        merit += 1.0 * (words.likeness([wanted.y_label], [drawing.ylabel]) > 0.2)
        x, y = shapes.finite(*compared.value)
        if len(x) < 2:
            return merit + 0.1
        overlaps = [_overlap(np.array(ours), theirs) for ours, theirs in ((wanted.x, x), (wanted.y, y))]
        merit += 0.5 * (overlaps[0] > 0.8 and overlaps[1] > 0.5)  # it fills the same frame
        return merit + 0.1 + 0.5 * overlaps[0] + 0.8 * overlaps[1] + 0.1 / (1 + math.log1p(compared.gap))

    @cached_property
    def _ends(self) -> set[str]:
        """The variables that nothing uses afterwards: results left to be looked at in the console."""
        names = self.watched.source.names
        last = {name: at for at, one in enumerate(names) for name in one.reads}
        used = {name for one in names for name in one.reads_later}
        held = (one for one in self.watched.numbers if one.key.partition(":")[0].isdigit() and "#" not in one.key)
        return {one.key for one in held if last.get(one.labels[-1], -1) < one.at and one.labels[-1] not in used}

    @cached_property
    def _fitting(self) -> set[int]:
        """What is within the tolerance of some result, by identity: a value printed twice answers nothing else."""
        return {id(one.seen) for comparisons in self.comparisons.values() for one in comparisons if one.fits}

    def _is_explained(self, seen: Observation) -> bool:
        """Whether it is, in some unit, a number that the solution has too."""
        ours = [value for _, value in self.context.others]
        ours += [one.value for key, one in self.wanted.items() if isinstance(one, Number) and key in self.found]
        sizes = (1.0, (unit.scale if (unit := units.parse(seen.unit)) else 1.0))
        return any(math.isclose(seen.value * size, one, rel_tol=1e-4) for one in ours for size in sizes)

    def discard(self, key: str, seen: Observation) -> None:
        """It was right by chance."""
        self.comparisons[key] = [
            replace(one, gap=1e9) if _is_same(one.seen, seen) else one for one in self.comparisons[key]
        ]
        self.share_out()


def is_exact(wanted: Number, compared: Comparison) -> bool:
    """Equal to too many digits for chance."""
    return bool(abs(compared.value - wanted.value) <= 1e-7 * abs(wanted.value)) and digits(wanted.value) > 4


def _is_same(one: Observation, other: Observation) -> bool:
    """One computation, though it may be held, printed and drawn."""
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


def _overlap(ours: np.ndarray, theirs: np.ndarray) -> float:
    common = min(ours.max(), theirs.max()) - max(ours.min(), theirs.min())
    return max(0.0, float(common / (max(ours.max(), theirs.max()) - min(ours.min(), theirs.min()) or 1)))
