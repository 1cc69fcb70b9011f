"""How far a right result may be from hers, measured by running her code with other steps, draws and fits."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from grader.authoring.results import matching, shapes
from grader.authoring.results.source import Edits, NumberLiteral, ProgramSource, digits, same_digits
from grader.authoring.results.wanted import OVER_RUNS, SPREADS, Array, Constant, Curve, Histogram, Map, Number, Result
from grader.authoring.results.watching import Changes, WatchedRun
from grader.model.drawing import Drawing
from grader.model.text import Text
from grader.solution.shown import LocatedResult

R = TypeVar("R", Number, Result)

_RANDOM = r"rand|\brd\.|rng|stats"
# Each seed, variant of a fit, step and constant costs a run of her whole program, so there are few.
_SEEDS = range(1, 8)
_METHODS = range(1, 7)
_MOST_STEPS, _MOST_CONSTANTS = 5, 8
_SENSITIVE = 0.2  # a result that moves more than this when a step is doubled measures that step, not the physics
_CHANGE = 1.25  # of a constant: enough to move a result out of its tolerance, little enough to keep the problem's kind

_ROUNDING = Text("rounded constants", "constantes arrondies")
_STEP = Text("her method's error when `{name}` changes", "erreur de la méthode quand `{name}` change")
_FIT = Text("error of the fit or of the solver", "erreur de l’ajustement ou du solveur")
_GRID = Text("one step of `{name}`", "un pas de `{name}`")
_COUNT = Text("turns may be counted from 0 or from 1", "les tours se comptent à partir de 0 ou de 1")
_CHOICE = Text(
    "it depends on `{name}`, which the statement leaves free", "il dépend de `{name}`, que l’énoncé laisse libre"
)
_NOISE = Text(
    "it is rounding noise, or changes too much to be compared",
    "c’est du bruit de calcul, ou il varie trop pour être comparé",
)


@dataclass
class _Step:
    """A step, a count or a precision of hers, and the runs in which it is made coarser."""

    literal: NumberLiteral
    is_stated: bool
    runs: list[WatchedRun]


class Tolerances:
    """Runs her program with one thing changed at a time, and widens each result by how much it moves."""

    def __init__(
        self,
        base: WatchedRun,
        run: Callable[[Changes], WatchedRun | None],
        is_stated: Callable[[float], bool],
        found: Sequence[LocatedResult],
        opening: int,
    ) -> None:
        """`run` gives None when her code fails or the time is spent. Statements before `opening` are handed out."""
        self._base, self._run, self._opening, source = base, run, opening, base.source
        code = "\n".join(one.code for one in source.statements)
        self._fewer: Edits = {}
        self._draws = self._runs(Changes(seed=seed) for seed in _SEEDS if re.search(_RANDOM, code))
        steady = [one for one in found if not self._is_random(one)]
        self._fewer = self._fewer_draws(steady)
        self._steps = []
        steps = [one for one in source.literals if one.role and one.site not in self._fewer and steady]
        for one in sorted(steps, key=lambda one: not one.name)[:_MOST_STEPS]:
            stated = is_stated(one.value) or (one.role == "count" and is_stated(one.value - 1))
            self._steps.append(_Step(one, stated, self._runs(Changes(one.coarser(by)) for by in (2, 4)[: 2 - stated])))
        fits = len(_METHODS) if re.search("polyfit|linregress|curve_fit|linear_regression", code) else 0
        methods = _METHODS[: fits or bool(re.search("odeint|solve_ivp", code))]
        self._methods = self._runs(Changes(method=n) for n in methods if steady)
        self._constants = _constants(source, is_stated)
        reals = [one for one in self._constants if isinstance(one.value, float)]
        # A result that moves with the eleventh digit of her constants is rounding noise.
        jitter = {site: edit for one in reals for site, edit in one.edit(one.value * (1 + 1e-11)).items()}
        self._jittered = self._runs([Changes(jitter)] if jitter and steady else [])
        self.constants = tuple(
            Constant(one.name or repr(one.value), one.value, one.value * _CHANGE, is_stated(one.value))
            for one in self._constants
        )
        self.is_step_imposed = False  # known once the results are measured

    def _is_random(self, found: LocatedResult) -> bool:
        size = _size(found.result)
        return any(np.any(_deviation(found.result, one) > 1e-9 * size) for one in self._values(found, self._draws))

    def _fewer_draws(self, steady: Sequence[LocatedResult]) -> Edits:
        """Edits that cut a Monte-Carlo short, as it takes most of the time; none if a steady result would change."""
        many = [one for one in self._base.source.literals if one.role == "count" and one.value >= 1000]
        edits = {site: edit for one in many for site, edit in one.coarser(one.value / 50).items()}
        if not (edits and self._draws and steady and (short := self._run(Changes(edits)))):
            return {}
        again = [(one.result, self._values(one, [short])) for one in steady]
        is_same = all(same and np.max(_deviation(result, same[0])) <= 1e-6 * _size(result) for result, same in again)
        return edits if is_same and not short.crashes else {}

    def _runs(self, changes: Iterable[Changes]) -> list[WatchedRun]:
        """The runs that succeed, with these changes."""
        runs = []
        for one in changes:
            runs += [watched] if (watched := self._run(replace(one, literals={**self._fewer, **one.literals}))) else []
            if one.seed == 1 and runs and _numbers_of(runs[0]) == _numbers_of(self._base):
                return []  # nothing is random
        return runs

    @cached_property
    def _variants(self) -> dict[str, WatchedRun]:
        """A run for each constant, by its name, with that constant changed wherever she writes it."""
        variants = {}
        for literal, constant in list(zip(self._constants, self.constants, strict=True))[:_MOST_CONSTANTS]:
            same = [
                one
                for one in self._base.source.literals
                if one is literal or (not one.role and digits(one.value) > 1 and same_digits(one.value, literal.value))
            ]
            edits = {site: edit for one in same for site, edit in one.edit(one.value * _CHANGE).items()}
            for watched in self._runs([Changes(edits)]):
                variants[constant.name] = watched
        return variants

    def measured(self, found: LocatedResult) -> Result:
        """The result with its tolerance; or made `free`, if no tolerance would be fair."""
        result = replace(found.result, why=_ROUNDING)
        if self._is_random(found):
            return _random(result, self._values(found, self._draws))
        size = _size(result)
        if any(np.max(_deviation(result, one)) > 0.01 * size for one in self._values(found, self._jittered)):
            return replace(result, free=True, why=_NOISE)
        for step in self._steps:
            moved = [_deviation(result, one) for one in self._values(found, step.runs)]
            name = step.literal.name or repr(step.literal.value)
            if moved and np.max(moved[0]) > _SENSITIVE * size:
                is_count = step.literal.role == "count" and self._base.source.is_typed(name, step.literal.at)
                is_given = step.is_stated or step.literal.at < self._opening
                is_given |= is_count and isinstance(result, Curve | Map)
                if not is_given and name != "h":  # an `h` that matters so much is a height, and no step
                    return replace(result, free=True, why=_CHOICE.format(name=name))
            elif moved and np.max(moved) > 1e-9 * size:
                self.is_step_imposed |= step.is_stated
                # A first-order method is off by about the first of these; a student may take a coarser step still.
                error = np.max([one for one in moved if np.max(one) <= _SENSITIVE * size], axis=0)
                result = _wider(result, (2.5 if step.is_stated else 2) * error, _STEP.format(name=name))
        if varied := [_deviation(result, one) for one in self._values(found, self._methods)]:
            error = 2 * np.sqrt(np.mean(np.square(varied), axis=0))  # two standard errors
            if np.max(error) > 5 * size and not isinstance(result, Curve):
                return replace(result, free=True, why=_NOISE)
            result = _wider(result, error, _FIT)
        return self._discrete(result, found) if isinstance(result, Number) else result

    def _discrete(self, number: Number, found: LocatedResult) -> Number:
        """The number, allowed one step if it is picked on a grid, and one turn if it counts those of a loop."""
        source = self._base.source
        feeding = source.feeding(found.names, found.seen.at)
        for seen in self._base.arrays:
            values = seen.value
            if values.ndim == 1 and len(values) >= 10 and seen.expression in {name for name, _ in feeding}:
                at = int(np.argmin(np.abs(values - number.value)))
                is_grid = any(np.ptp(one) <= 1e-6 * abs(one[0]) for one in (np.diff(values), values[1:] / values[:-1]))
                if is_grid and math.isclose(values[at], number.value, rel_tol=1e-9) and 0 < at < len(values) - 1:
                    number = _wider(
                        number,
                        1.01 * np.abs(np.diff(values[at - 1 : at + 2])).max(),
                        _GRID.format(name=seen.expression),
                    )
        if (
            number.value.is_integer()
            and number.value >= 4
            and any("while" in source.statements[at].code for _, at in feeding)
        ):
            number = _wider(number, 1.01, _COUNT)
        return number

    def with_variants(self, number: Number, found: LocatedResult) -> Number:
        """The number, with its value when each constant is changed."""
        values = ((name, self._values(found, [run])) for name, run in self._variants.items())
        return replace(number, variants=tuple((name, one[0]) for name, one in values if one and one[0] != number.value))

    def _values(self, found: LocatedResult, runs: Sequence[WatchedRun]) -> list:
        """What stands in this result's place, in each run that has it."""
        pools = ([*one.numbers, *one.drawings, *one.arrays, *matching.tables(one)] for one in runs)
        same = (next((one for one in pool if one.key == found.seen.key), None) for pool in pools)
        return [one.value for one in same if one]


def _constants(source: ProgramSource, is_stated: Callable[[float], bool]) -> list[NumberLiteral]:
    """The problem's data: variables given a number, the telling ones first, then the statement's other numbers."""
    plain = [one for one in source.literals if one.value and not one.role]
    named = {
        one.name: one
        for one in reversed(plain)
        if one.name and (source.is_typed(one.name, one.at) or is_stated(one.value))
    }
    taken = {one.value for one in named.values()}
    bare = {
        one.value: one for one in plain if digits(one.value) > 1 and is_stated(one.value) and one.value not in taken
    }
    return [*sorted(named.values(), key=lambda one: -min(digits(one.value), 2)), *bare.values()]


def _numbers_of(watched: WatchedRun) -> list:
    drawn = [one.value.y for one in watched.drawings if one.value.y is not None]
    return [one.value for one in watched.numbers] + [
        one.tobytes() for one in (*drawn, *(one.value for one in watched.arrays))
    ]


def _size(result: Result) -> float:
    """What the result's relative tolerance is a share of."""
    if isinstance(result, Number):
        return abs(result.value)
    if isinstance(result, Curve):
        return shapes.height(result)
    if isinstance(result, Map):
        return float(np.ptp(np.nanquantile(np.array(result.rows), [0.02, 0.98])))
    return float(np.std(result.sample) if isinstance(result, Histogram) else np.abs(result.values).max())  # type: ignore[union-attr]


def _deviation(result: Result, other: float | np.ndarray | Drawing) -> np.ndarray:
    """The distance from her result to the same in another run: a number, or one for each point of a curve."""
    if isinstance(result, Number):
        return np.array(abs(other - result.value))  # type: ignore[operator]
    if isinstance(result, Curve):
        assert isinstance(other, Drawing)
        ours_x, ours_y = np.array(result.x), np.array(result.y)
        x, y = shapes.finite(other.x, other.y)  # type: ignore[arg-type]
        if len(x) < 2 or not (shapes.is_graph(ours_x) and shapes.is_graph(x)):
            far = shapes.path_distance(ours_x, ours_y, x, y) if len(x) > 1 else 1
            return np.full(len(ours_x), min(far, 1) * np.ptp(ours_y))
        if len(x) > 1.01 * len(ours_x):
            return np.nan_to_num(np.abs(shapes.on_points_of(ours_x, x, y) - ours_y))
        gaps = np.nan_to_num(np.abs(shapes.on_points_of(x, ours_x, ours_y) - y))  # read where it is exact
        return np.nan_to_num(shapes.on_points_of(ours_x, x, gaps))
    if isinstance(result, Map):
        ours, theirs = shapes.map_pairs(result, other.z if isinstance(other, Drawing) else other, None)[0]  # type: ignore[arg-type]
        return np.array(np.nanquantile(np.abs(ours - theirs), 0.8))
    if isinstance(result, Histogram):
        assert isinstance(other, Drawing) and other.values is not None
        levels = np.linspace(0.1, 0.9, 9)
        return np.array(np.abs(np.quantile(other.values, levels) - np.quantile(result.sample, levels)).max())
    ours, theirs = np.array(result.values), np.asarray(other)  # type: ignore[union-attr]
    return np.array(np.abs(ours - theirs).max() if ours.shape == theirs.shape else math.inf)


def _wider(result: R, error: Any, why: Text) -> R:
    """The result, with a tolerance that allows this absolute error."""
    if isinstance(result, Number):
        return replace(result, margin=float(error), why=why) if error > result.slack else result
    if isinstance(result, Curve):
        reach = max(1, len(result.x) // 30)  # an error that passes through zero does so elsewhere for another method
        padded = np.pad(error, reach, mode="edge")
        margins = np.maximum(
            np.lib.stride_tricks.sliding_window_view(padded, 2 * reach + 1).max(axis=1), result.margins or 0
        )
        is_wider = margins.max() > max(result.margins, default=0.2 * result.tolerance * _size(result))
        return replace(result, margins=margins, why=why if is_wider else result.why)
    share = float(error) / (_size(result) or 1)
    return replace(result, tolerance=share, why=why) if share > result.tolerance else result


def _random(result: Result, draws: list) -> Result:
    """A random result, as the mean of its `draws` with their spread, or as a distribution."""
    why = OVER_RUNS.format(n=len(draws) + 1)
    if isinstance(result, Number):
        values = [result.value, *draws]
        margin = SPREADS * float(np.std(values, ddof=1))
        wider = replace(result, value=float(np.mean(values)), random=True)
        return _wider(wider, margin if len(draws) > 3 else 2 * margin, why)  # so few runs may underrate the spread
    result = replace(result, random=True, why=why)
    if isinstance(result, Histogram):
        return result
    if isinstance(result, Curve):
        x = np.array(result.x)
        is_path = not shapes.is_graph(x) or not all(shapes.is_graph(one.x) for one in draws)
        heights = np.array([result.y, *(shapes.on_points_of(x, one.x, one.y) for one in draws if not is_path)])
        spread = np.nan_to_num(np.nanstd(heights, axis=0))
        if is_path or np.quantile(spread, 0.9) > 0.2 * _size(result):
            return replace(result, wanders=True, tolerance=0.3)
        return _wider(replace(result, y=np.nanmean(heights, axis=0)), SPREADS * spread, why)
    if isinstance(result, Array) and len(result.values) >= 30:
        return Histogram(
            result.name,
            result.values,
            **{k: v for k, v in vars(result).items() if k not in ("name", "values", "tolerance")},
        )
    error = SPREADS * np.sqrt(np.mean([np.square(_deviation(result, one)) for one in draws]) / 2)
    return _wider(result, error, why) if error < _size(result) / 2 else replace(result, free=True, why=_NOISE)
