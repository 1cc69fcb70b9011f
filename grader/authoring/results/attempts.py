"""For each result that a copy does not show rightly, finds what is most likely its attempt at it.

Each observation gets a merit, a sum of clues. The weights were set by hand on made-up practicals, by one rule: the
result's own name makes an attempt sure; a word of it or a usual slip makes it likely, and both together sure; the
lesser clues (the unit, the size, the frame) choose among the rest.
"""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from grader.authoring.results import shapes, units, words
from grader.authoring.results.matching import Comparison
from grader.authoring.results.search import ResultSearch, is_same
from grader.authoring.results.wanted import Array, Curve, Histogram, Map, Number, WantedFunction, question_of
from grader.authoring.results.watching import Observation, is_guide
from grader.authoring.results.words import HALF_THE_WORDS, RELATED, SAME_WORDS
from grader.model.drawing import Drawing

SURE, LIKELY, POSSIBLE = 3, 2, 1  # that something is an attempt at a result

_NAME, _CLUE = 3.0, 1.5  # the merits from which an attempt is sure, and likely
_NOT_JUDGED = 0.3  # of its merit: a result that cannot be wrong must not take the attempt at one that can


def attempts(search: ResultSearch, statements: Mapping[str, str]) -> dict[str, tuple[Comparison, int]]:
    """Each result's attempt, and how sure that is. An observation serves once, for the result that it suits best."""
    merits, scored = _Merits(search, statements), []
    for key, wanted in search.wanted.items():
        if key in search.borrowed or not (key in search.found and search.found[key].seen.shown):
            weight = _NOT_JUDGED if wanted.free or wanted.aside else 1
            offered = (one for one in search.comparisons[key] if not one.fits or one.seen.typed)
            scored += [(merit * weight, key, one) for one in offered if (merit := merits.of(key, one)) > 0]
    chosen: dict[str, tuple[Comparison, int]] = {}
    for merit, key, compared in sorted(scored, key=lambda one: -one[0]):
        owners = [other for other, (taken, _) in chosen.items() if is_same(taken.seen, compared.seen)]
        if key not in chosen and all(search.is_twin(key, other) for other in owners):
            chosen[key] = compared, SURE if merit >= _NAME else LIKELY if merit >= _CLUE else POSSIBLE
    return chosen


class _Merits:
    """How much each observation looks like an attempt at each result: 0 if it is none."""

    def __init__(self, search: ResultSearch, statements: Mapping[str, str]) -> None:
        self._search, self._watched, self._statements = search, search.watched, statements
        # A right value that is printed twice is no attempt at another result.
        self._fitting = {one.seen for listed in search.comparisons.values() for one in listed if one.fits}

    def of(self, key: str, compared: Comparison) -> float:
        search, wanted, seen = self._search, self._search.wanted[key], compared.seen
        if any(is_same(seen, one.seen) for other, one in search.found.items() if other not in search.borrowed):
            return 0.0
        if isinstance(wanted, WantedFunction):
            return self._of_function(wanted, compared)
        like = search.likeness(key, seen)
        if isinstance(wanted, Curve) and isinstance(seen.value, Drawing):  # an axis's label is that of all its curves
            like = max(words.likeness([wanted.legend], [seen.value.label]), min(like, RELATED))
        said = words.stems(seen.value.label) if isinstance(seen.value, Drawing) else words.stems(*seen.labels)
        by_name = _NAME if like >= SAME_WORDS else _CLUE + like if like > RELATED else 0.0
        merit = max(by_name, _CLUE * bool(self._asked(key) & said)) + _CLUE * bool(compared.slip)
        if isinstance(wanted, Number):
            return self._of_number(wanted, compared, merit, like)
        if not seen.shown:
            return merit if like == 1 or (compared.slip and isinstance(wanted, Array)) else 0.0
        return self._of_drawing(key, compared, merit)

    def _asked(self, key: str) -> frozenset[str]:
        """The words of the statement, less those of its other numbers."""
        others = (one for other, one in self._search.beside(key).items() if other != key and isinstance(one, Number))
        taken = words.stems(*(label for one in others for label in one.labels))
        return words.stems(self._statements[question_of(key)]) - taken

    def _of_function(self, wanted: WantedFunction, compared: Comparison) -> float:
        """A function's merit. Without the name, a case that passes, a slip or all three lesser clues make it likely."""
        called = compared.value
        runs = not called.returned.error and bool(called.returned.parts)
        has_arity = len(self._watched.functions[compared.seen.value][1]) == len(wanted.parameters)
        is_near = runs and compared.gap * called.case.margins[0] < max(map(abs, called.case.parts[0]))
        has_clue = bool(called.passed or (runs and compared.slip))
        return _NAME * called.likeness + 0.4 * runs + 0.4 * has_arity + 0.7 * is_near + _CLUE * has_clue

    def _of_number(self, wanted: Number, compared: Comparison, merit: float, like: float) -> float:
        """A number's merit. The right dimension and the right size, together, stay just short of likely."""
        seen = compared.seen
        is_end = seen.key in self._watched.ends
        if seen.typed and not (like >= HALF_THE_WORDS and seen.shown) and not (like == 1 and is_end):
            return 0.0
        if not (seen.shown or is_end):  # on the way to something else: even its name leaves it short of sure
            return merit - 0.1 if like == 1 and seen.is_global else 0.0
        if (self._is_explained(seen) or seen in self._fitting) and like < SAME_WORDS and not seen.typed:
            return 0.0
        have_units = units.parse(seen.unit) and units.parse(wanted.unit)
        if have_units and not units.conversion(seen.unit, wanted.unit):
            return merit - _CLUE if like >= SAME_WORDS else 0.0
        decades = abs(math.log10(abs(compared.value / wanted.value))) if compared.value and wanted.value else 2
        return merit + 0.6 * bool(have_units) + 0.8 / (1 + decades) - 0.1 * (not seen.shown)

    def _is_explained(self, seen: Observation) -> bool:
        """Whether it is, in some unit, a number that the solution has too."""
        search = self._search
        ours = [value for _, value in search.context.others]
        ours += [one.value for key, one in search.wanted.items() if isinstance(one, Number) and key in search.found]
        sizes = (1.0, (unit.scale if (unit := units.parse(seen.unit)) else 1.0))
        return any(math.isclose(seen.value * size, one, rel_tol=1e-4) for one in ours for size in sizes)

    def _of_drawing(self, key: str, compared: Comparison, merit: float) -> float:
        """A drawing's merit. Any histogram is likely for a histogram, and a copy's only map for a map."""
        wanted, drawing = self._search.wanted[key], compared.seen.value
        if not isinstance(drawing, Drawing):  # a printed table
            return merit + 0.5
        if is_guide(drawing) and merit < _NAME:
            return 0.05 * (np.size(compared.seen.value.y) > 2)  # a wrong curve may come out flat
        if isinstance(wanted, Histogram) != (drawing.values is not None):
            return 0.0
        if isinstance(wanted, Array):
            return _CLUE * bool(compared.slip)
        if isinstance(wanted, Curve):
            return self._of_curve(key, wanted, compared, merit)
        rivals = [one for one in self._watched.drawings if (one.value.z is not None) == isinstance(wanted, Map)]
        return merit + (_CLUE if len(rivals) == 1 or isinstance(wanted, Histogram) else 1)

    def _of_curve(self, key: str, wanted: Curve, compared: Comparison, merit: float) -> float:
        """A curve's merit. It is likely if it is drawn beside the right ones of its figure, or fills our frame."""
        drawing, found = compared.seen.value, self._search.found
        is_segment = compared.slip is None and np.size(drawing.x) <= 2 < len(wanted.x)
        if is_segment and np.abs(np.diff(wanted.y, 2)).max() > 1e-6 * np.ptp(wanted.y):  # and ours is no straight line
            return 0.0
        panel = self._search.on_axes_of(key)
        beside = [one for k in panel if k in found and isinstance(one := found[k].seen.value, Drawing)]
        on_axes = [one for one in self._watched.drawings if one.value.axes == drawing.axes and not is_guide(one.value)]
        if any(one.axes == drawing.axes for one in beside) and len(on_axes) <= len(panel):
            merit += _CLUE if wanted.group or wanted.required else 0.5
        merit += 1.0 * (words.likeness([wanted.y_label], [drawing.ylabel]) > RELATED)
        x, y = shapes.finite(*compared.value)
        if len(x) < 2:
            return merit + 0.1
        across, up = (_overlap(np.array(ours), theirs) for ours, theirs in ((wanted.x, x), (wanted.y, y)))
        merit += 0.5 * (across > 0.8 and up > 0.5)
        return merit + 0.1 + 0.5 * across + 0.8 * up + 0.1 / (1 + math.log1p(compared.gap))


def _overlap(ours: np.ndarray, theirs: np.ndarray) -> float:
    """The share of their whole range that two sets of values have in common."""
    common = min(ours.max(), theirs.max()) - max(ours.min(), theirs.min())
    return max(0.0, float(common / (max(ours.max(), theirs.max()) - min(ours.min(), theirs.min()) or 1)))
