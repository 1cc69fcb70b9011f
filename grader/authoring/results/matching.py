"""Compares one observation with one wanted result, in whatever unit or scale the copy may have chosen."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from grader.authoring.results import shapes, slips, units, words
from grader.authoring.results.wanted import Array, Curve, Histogram, Map, Number, Result, SolutionContext
from grader.authoring.results.watching import Observation, WatchedRun, is_curve
from grader.model.drawing import Drawing
from grader.model.parts import Mistake

_DEGREE = math.pi / 180
_FACTOR_SLACK = 0.02  # relative, on a factor fitted to a figure: twice a curve's tolerance
_RESCALINGS = [10.0**n for n in range(-12, 13) if n] + [
    one**n for one in (60, 3600, math.tau, _DEGREE) for n in (1, -1)
]
_SIZES = tuple(one**n for one in (100, 1e3, 1e6, 1e9, 60, 3600, 3.6, _DEGREE) for n in (1, -1))  # of usual units


@dataclass(frozen=True, eq=False)
class Comparison:
    """An observation of the copy, compared with a wanted result."""

    seen: Observation
    gap: float  # at most 1 if it is within the tolerance
    value: Any = None  # in our units: a number, an array, or x and y; for a function, a `calls.Called`
    slip: Mistake | None = None  # that would explain it
    ratio: float = 0.0  # theirs over ours, if they are proportional
    may_be_unit: bool = False  # no unit is written, and another one would make it right

    @property
    def fits(self) -> bool:
        return self.gap <= 1


def candidates(wanted: Result, watched: WatchedRun) -> list[Observation]:
    """The observations that are of the right kind to be this result."""
    if isinstance(wanted, Number):
        return watched.numbers
    if isinstance(wanted, Map):
        drawn = [one for one in watched.drawings if one.value.z is not None and min(one.value.z.shape, default=0) > 1]
        return [one for one in drawn if one.value.z.ndim == 2] + [one for one in watched.arrays if one.value.ndim == 2]
    held = [one for one in watched.arrays if one.value.ndim == 1]
    drawn = [one for one in watched.drawings if is_curve(one.value)]
    return drawn + held + (tables(watched) if isinstance(wanted, Array | Curve) else [])


def tables(watched: WatchedRun) -> list[Observation]:
    """The numbers that one print shows turn after turn, as an array for each column."""
    columns: dict[tuple[str, str], list[Observation]] = {}
    for one in watched.numbers:
        if one.shown:
            columns.setdefault(one.column, []).append(one)
    long = [column for column in columns.values() if len(column) > 2]
    return [replace(c[0], key=f"{c[0].key} table", value=np.array([one.value for one in c])) for c in long]


def compare(wanted: Result, seen: Observation, watched: WatchedRun, context: SolutionContext) -> Comparison:
    """The nearest that this observation comes to the result. Functions are compared in `calls`."""
    if isinstance(wanted, Number):
        return _number(wanted, seen)
    if isinstance(wanted, Curve):
        return _curve(wanted, seen, context) if isinstance(seen.value, Drawing) else _held_curve(wanted, seen, watched)
    if isinstance(wanted, Histogram):
        return _histogram(wanted, seen)
    return _map(wanted, seen) if isinstance(wanted, Map) else _array(wanted, seen)  # type: ignore[arg-type]


def _factors(theirs: str, ours: str, hinted: str = "") -> tuple[list[float], bool]:
    """The factors that may take their value to our unit, and whether the two units leave no doubt."""
    if factor := units.conversion(theirs, ours):
        return [factor], True
    found = units.usual(ours)
    for written in (theirs, hinted):
        if unit := units.parse(written):
            found.append(units.conversion(written, ours) or unit.scale)
    return found, False


def _number(wanted: Number, seen: Observation) -> Comparison:
    factors, is_sure = _factors(seen.unit, wanted.unit, seen.hinted)
    values = [(seen.value * factor, factor) for factor in factors]
    values += [(seen.value + shift, 1) for shift in units.offsets(seen.unit, wanted.unit)]
    gap, value = min((abs(v - wanted.value) / (wanted.slack + seen.rounding * f or 1e-300), v) for v, f in values)
    if gap <= 1 or not wanted.value:
        return Comparison(seen, gap, value)
    slack = wanted.slack + abs(wanted.value * seen.rounding / (seen.value or 1))
    slip, value = next(
        ((s, v) for v, _ in values if (s := slips.of_number(v, wanted.value, slack))), (None, values[0][0])
    )
    ratio = value / wanted.value
    is_size = any(abs(ratio / size - 1) <= min(slack / abs(wanted.value), slips.MOST_SLACK) for size in _SIZES)
    # Nobody leaves the SI unit for one that makes the number less handy: 20 N/m is not written 20 000.
    is_size &= not (units.parse(wanted.unit) and _awkwardness(seen.value) > _awkwardness(wanted.value))
    return Comparison(seen, gap, value, slip, ratio, is_size and not is_sure and not (seen.unit and not wanted.unit))


def _awkwardness(value: float) -> float:
    """How many decades a value lies outside 0.1 to 1000."""
    return max(0.0, abs(math.log10(abs(value) or 1) - 1) - 2)


def _curve(wanted: Curve, seen: Observation, context: SolutionContext) -> Comparison:
    """Compares a drawn curve: as it is; or else with a logarithm for a logarithmic axis, or with its axes swapped."""
    drawing, comparisons = seen.value, []
    across = _scales(drawing.x, drawing.xscale, shapes.is_geometric(np.array(wanted.x)), drawing.xlabel)
    for x, y in itertools.product(across, _scales(drawing.y, drawing.yscale, wanted.log_y, drawing.ylabel)):
        comparisons.append(_drawn(wanted, seen, x, y, context))
        if comparisons[-1].fits:
            return comparisons[-1]
    x, y = drawing.x, drawing.y
    if shapes.is_graph(x) and not shapes.is_graph(np.array(wanted.x)) and not wanted.wanders:  # polar coordinates
        other = replace(drawing, x=y * np.cos(x), y=y * np.sin(x))
    elif wanted.wanders or not shapes.is_graph(y) or not shapes.is_graph(np.array(wanted.x)):
        return comparisons[0]
    else:
        other = replace(drawing, x=y, y=x, xlabel=drawing.ylabel, ylabel=drawing.xlabel)
    turned = _drawn(wanted, replace(seen, value=other, unit=units.within(other.ylabel)), other.x, other.y, context)
    return replace(turned, seen=seen) if turned.fits or turned.may_be_unit else comparisons[0]


def _scales(values: np.ndarray, scale: str, is_ours_log: bool, label: str) -> list[np.ndarray]:
    """An axis's values as they are, then with a logarithm taken or undone where that would match our axis."""
    if scale == "log" and not is_ours_log:
        return [values, np.log(values), np.log10(values)]
    is_logarithm = scale != "log" and is_ours_log and (not label or re.search(r"ln|log", label))
    return [values, *(base ** np.clip(values, -99, 99) for base in (10, np.e) if is_logarithm)]


def _drawn(wanted: Curve, seen: Observation, x: np.ndarray, y: np.ndarray, context: SolutionContext) -> Comparison:
    """Compares these points in each likely unit. If none fits, looks for the factor by which they are off."""
    drawing = seen.value
    if seen.unit != wanted.unit and "dB" in (seen.unit, wanted.unit) and (y > 0).all() == (wanted.unit == "dB"):
        y = 20 * np.log10(y) if wanted.unit == "dB" else 10 ** (np.clip(y, -999, 999) / 20)
    across, x_sure = _axis(drawing.xlabel, wanted.x_label, wanted.x_unit, context)
    up, y_sure = _axis(drawing.ylabel, wanted.y_label, wanted.unit, context)
    comparisons = []
    for fx in across:
        fitted = _fitted(wanted, x * fx, y)
        for fy in up + [fitted] * (wanted.any_scale and fitted > 0):
            for shift in _shifts(wanted, seen, x * fx, y * fy):
                comparisons.append(
                    Comparison(seen, shapes.curve_gap(wanted, x * fx, y * fy + shift), (x * fx, y * fy + shift))
                )
    best = min(comparisons, key=lambda one: one.gap)
    if best.fits or wanted.wanders:
        return best
    x, y = best.value if math.isfinite(best.gap) else comparisons[0].value
    for fx, fy in _rescalings(wanted, x, y):
        if shapes.curve_gap(wanted, x * fx, y * fy) <= 1:
            off = [(by, sure) for by, sure in ((fx, x_sure), (fy, y_sure)) if abs(by - 1) > _FACTOR_SLACK] or [
                (fy, True)
            ]
            is_unit = all(not sure and any(abs(by / size - 1) < _FACTOR_SLACK for size in _SIZES) for by, sure in off)
            slip = slips.of_factor(1 / off[0][0], _FACTOR_SLACK) or slips.PARTLY
            return Comparison(seen, best.gap, (x, y), slip, 1 / off[0][0], is_unit)
    is_cut = bool((y == np.round(y)).all() and np.ptp(np.array(wanted.y) % 1))
    return Comparison(seen, best.gap, (x, y), slips.INTEGERS if is_cut and (drawing.y % 1 == 0).all() else None)


def _axis(theirs: str, ours: str, our_unit: str, context: SolutionContext) -> tuple[list[float], bool]:
    """`_factors` for an axis, whose label may also tell of ω for f, of degrees, or of a reduced variable."""
    their_unit = units.within(theirs)
    found, is_sure = _factors(their_unit, our_unit)
    if not is_sure:
        is_angular = ["omega" in words.stems(label) for label in (theirs, ours)]
        if theirs and ours and is_angular[0] != is_angular[1]:
            found.append(math.tau ** (is_angular[1] - is_angular[0]))
        if not our_unit and words.stems(theirs, ours) & {"phase", "angle", "theta"}:
            found += [_DEGREE, 1 / _DEGREE]
        scales = [value for name, value in context.others if value and name][:40]
        if not their_unit and (
            re.search(r"/|r[ée]du", theirs) or (theirs.strip("$") == "x" and our_unit in ("Hz", "rad/s"))
        ):  # a reduced variable, such as f/f0
            found += [scale * factor for scale in scales for factor in units.usual(our_unit)]
        elif "/" in ours and not our_unit:
            found += [factor / scale for scale in scales for factor in found[-1:]]
    return list(dict.fromkeys(found)), is_sure


def _shifts(wanted: Curve, seen: Observation, x: np.ndarray, y: np.ndarray) -> list[float]:
    """What may be added to their y: nothing, 273.15, or any offset if the result allows it."""
    found = [0.0, *units.offsets(seen.unit, wanted.unit)]
    if wanted.any_offset:
        ours, theirs = _paired(wanted, x, y)
        found += [float(np.median(ours - theirs))] if len(ours) else []
    return found


def _paired(wanted: Curve, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Our y and theirs, at those of our abscissas that their curve reaches."""
    x, y = shapes.finite(x, y)
    if len(x) < 2:
        return x[:0], y[:0]
    return shapes.finite(np.array(wanted.y), shapes.on_points_of(np.array(wanted.x), x, y))


def _fitted(wanted: Curve, x: np.ndarray, y: np.ndarray) -> float:
    """The factor that brings their y nearest to ours."""
    if not shapes.is_graph(np.array(wanted.x)):
        return float(np.ptp(wanted.y) / (np.ptp(y) or 1))
    return _proportion(*_paired(wanted, x, y))


def _proportion(ours: np.ndarray, theirs: np.ndarray) -> float:
    """The median of ours over theirs, on the larger half of our values."""
    ours, theirs = shapes.finite(ours.ravel(), theirs.ravel())
    large = np.abs(ours) >= np.median(np.abs(ours)) if len(ours) else np.zeros(0, bool)
    large &= theirs != 0
    lines = large & (np.abs(ours) > 1e-6 * np.abs(ours).max(initial=0))  # between those of a spectrum is noise
    large = lines if lines.any() else large
    return float(np.median(ours[large] / theirs[large])) if large.any() else 1.0


def _rescalings(wanted: Curve, x: np.ndarray, y: np.ndarray) -> Iterator[tuple[float, float]]:
    """Factors for x and y that a slip may have left."""
    yield 1.0, _fitted(wanted, x, y)
    reach = np.abs(x[np.isfinite(x)]).max(initial=0) / (np.abs(wanted.x).max() or 1)
    for fx in _RESCALINGS:
        if 0.09 < fx * reach < 11:
            yield fx, 1.0
            if slips.of_factor(fy := _fitted(wanted, x * fx, y), _FACTOR_SLACK):
                yield fx, fy


def _held_curve(wanted: Curve, seen: Observation, watched: WatchedRun) -> Comparison:
    """Compares an array that is not drawn, taking for x each array of its length, or evenly spaced values."""
    y, best = seen.value.astype(float), Comparison(seen, math.inf)
    low, high = min(wanted.y), max(wanted.y)
    for fy in _factors(seen.unit, wanted.unit)[0]:
        if not 0.3 * (high - low) <= np.ptp(y * fy) <= 3 * (high - low) or not low <= np.median(y * fy) <= high:
            continue
        others = [one.value for one in watched.arrays if one.value.shape == y.shape and one.key != seen.key]
        across = [one * fx for one in others[:30] for fx in units.usual(wanted.x_unit)]
        across += [np.linspace(wanted.x[0], wanted.x[-1], len(y)), *[np.array(wanted.x)] * (len(y) == len(wanted.x))]
        for x in (one for one in across if 0.1 * np.ptp(wanted.x) < np.ptp(one) < 10 * np.ptp(wanted.x)):
            if (gap := shapes.curve_gap(wanted, x, y * fy)) < best.gap:
                best = Comparison(seen, gap, (x, y * fy))
    is_cut = seen.value.dtype.kind == "i" and not best.fits and np.ptp(np.array(wanted.y) % 1)
    return replace(best, slip=slips.INTEGERS) if is_cut and words.likeness(wanted.labels, seen.labels) == 1 else best


def _histogram(wanted: Histogram, seen: Observation) -> Comparison:
    sample, weights, unit = seen.value, None, ""
    if isinstance(drawing := seen.value, Drawing):
        sample, weights = (drawing.x, drawing.y) if drawing.values is None else (drawing.values.ravel(), None)
        unit = units.within(drawing.xlabel)
        if weights is not None and drawing.kind not in ("bar", "step", "stairs", "stem"):
            return Comparison(seen, math.inf)
    factors, is_sure = _factors(unit, wanted.unit)
    gap, factor = min((shapes.sample_gap(wanted, sample * one, weights), one) for one in factors)
    if gap <= 1 or weights is not None:
        return Comparison(seen, gap, sample * factor)
    ratio = float(np.sqrt(np.mean(np.square(sample * factors[0])) / (np.mean(np.square(wanted.sample)) or 1)))
    if not ratio or shapes.sample_gap(wanted, sample * factors[0] / ratio) > 1:
        return Comparison(seen, gap, sample * factors[0])
    return _scaled(seen, gap, sample * factors[0], ratio, 0.05, is_sure)


def _map(wanted: Map, seen: Observation) -> Comparison:
    drawn = seen.value
    z, extent = (drawn.z, drawn.extent) if seen.shown else (drawn, None)
    pairs = shapes.map_pairs(wanted, z, extent)
    gap = min(shapes.map_gap(wanted, *pair) for pair in pairs)
    for ours, theirs in pairs if gap > 1 else ():
        if (by := _proportion(ours, theirs)) and shapes.map_gap(wanted, ours, theirs * by) <= 1:
            is_normalised = by > 0 and any(
                abs(np.nanmax(np.abs(one)) - 1) < _FACTOR_SLACK for one in (z, np.array(wanted.rows))
            )
            return Comparison(seen, 1.0, z) if is_normalised else _scaled(seen, gap, z, 1 / by, _FACTOR_SLACK, False)
    return Comparison(seen, gap, z)


def _array(wanted: Array, seen: Observation) -> Comparison:
    ours, drawing = np.array(wanted.values), seen.value
    margin = wanted.tolerance * np.abs(ours).max()
    offered: Sequence[Any] = (drawing.y, drawing.x) if isinstance(drawing, Drawing) else (seen.value,)
    factors, is_sure = _factors(seen.unit, wanted.unit, seen.hinted)
    gap, theirs = min(
        ((shapes.vector_gap(ours, one * by, margin), one * by) for one in offered for by in factors), key=lambda p: p[0]
    )
    if gap > 1 and len(theirs) == len(ours):
        if (by := _proportion(ours, theirs)) and shapes.vector_gap(ours, theirs * by, margin) <= 1:
            return _scaled(seen, gap, theirs, 1 / by, wanted.tolerance, is_sure)
    return Comparison(seen, gap, theirs)


def _scaled(seen: Observation, gap: float, value: Any, ratio: float, slack: float, is_sure: bool) -> Comparison:
    """The comparison of something that is ours times `ratio`: a slip, or perhaps another unit."""
    is_unit = not is_sure and any(abs(ratio / size - 1) <= slack for size in _SIZES)
    return Comparison(seen, gap, value, slips.of_factor(ratio, slack) or slips.PARTLY, ratio, is_unit)
