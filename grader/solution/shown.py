"""What a section of the solution asks for: what its code shows, or else what it leaves for later."""

from __future__ import annotations

import ast
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from grader.authoring.results import shapes, units, words
from grader.authoring.results.matching import tables
from grader.authoring.results.source import digits, literal_value, names_in
from grader.authoring.results.wanted import Array, Curve, Histogram, Map, Number, Result
from grader.authoring.results.watching import Observation, WatchedRun, is_curve, is_guide, plotted
from grader.program.analysis.names import called_name
from grader.solution import wording

_MOST_REPEATS = 6  # of one print; more make a table
_MOST_CURVES = 12  # of one question; more are the frames of an animation, or a bundle of paths
_MOST_POINTS = 1500  # kept of a curve: more than a figure can show
_MANY_POINTS = 30  # from which an array samples a curve, rather than listing a few values


@dataclass
class LocatedResult:
    """A result, and where the solution gives it."""

    result: Result
    seen: Observation
    names: set[str]  # the variables that it is read from

    def but(self, **changes: Any) -> LocatedResult:
        """The same, with these fields of its result changed."""
        return replace(self, result=replace(self.result, **changes))


class ShownResults:
    """Makes wanted results of what her run printed, drew or held."""

    def __init__(self, watched: WatchedRun, stated: Sequence[float]) -> None:
        """`stated` are the numbers that her prose gives."""
        self._watched, self._source, self._stated = watched, watched.source, stated
        nodes = [node for one in self._source.statements if one.node for node in ast.walk(one.node)]
        targets = [node.target for node in nodes if isinstance(node, ast.For | ast.comprehension)]
        # The variables of loops and the parameters of functions.
        self._handed = {name for target in targets for name in names_in(ast.unparse(target))}
        self._handed |= {node.arg for node in nodes if isinstance(node, ast.arg)}

    def is_stated(self, value: float) -> bool:
        """Whether her prose gives this number to the students."""
        return any(math.isclose(abs(value), one, rel_tol=1e-9) for one in self._stated)

    def of(self, places: Sequence[int], statement: str) -> list[LocatedResult]:
        """The numbers and figures that these statements show, each required or not, as the statement's words say."""
        asked = wording.plain(statement)
        numbers, figures = list(self._numbers(places, asked)), list(self._figures(places, asked))
        if not all(earlier := [self._is_earlier(one.seen, places) for one in figures]):
            figures = [
                one.but(aside=old and not one.result.required) for one, old in zip(figures, earlier, strict=True)
            ]
        wants_number, wants_figure = wording.wants_number(asked), wording.wants_figure(asked)
        if wording.leaves_choice(asked):
            return [one.but(required=False, group="any") for one in (*numbers, *figures)]
        if not (wants_number or wants_figure):  # no words to go by: the numbers that it names, or else her one or two
            defines = any(isinstance(self._source.statements[at].node, ast.FunctionDef) for at in places)
            is_trial = defines and wording.wants_function(asked)  # she only tries her function
            is_all = len(numbers) <= 2 and not is_trial and not any(one.result.required for one in numbers)
            figures = [one.but(required=False, group="" if numbers else "any") for one in figures]
            return [*(one.but(required=is_all or one.result.required, group="any") for one in numbers), *figures]
        if wants_number or not figures:
            numbers = _asked(numbers, wording.how_many(asked, figures=False), "numbers")
        else:
            numbers = _optional(numbers)
        if wants_figure:
            return [*numbers, *_asked(figures, wording.how_many(asked, figures=True), "figures")]
        return [*numbers, *_optional(figures, aside=bool(numbers))]

    def _numbers(self, places: Sequence[int], asked: str) -> Iterator[LocatedResult]:
        """The numbers and the tables that these statements print. Those that the statement names are required."""
        shown = [one for one in self._watched.numbers if one.shown and one.at in places and not self._is_echo(one)]
        repeats = Counter(one.column for one in shown)
        kept: list[Observation] = []
        for seen in shown:
            if repeats[seen.column] > _MOST_REPEATS:
                continue
            if not any(math.isclose(seen.value, one.value, rel_tol=1e-9) for one in kept):
                kept.append(seen)
                labels = tuple(dict.fromkeys(filter(None, seen.labels)))
                is_named = _is_named(labels, asked) and "caption" not in seen.key
                number = Number(
                    _name(labels), seen.value, names=labels, unit=seen.unit or seen.hinted, required=is_named
                )
                number = replace(number, read_off=wording.allows_reading(asked), free=self._is_her_example(seen))
                yield LocatedResult(number, seen, names_in(seen.expression))
        for seen in tables(self._watched):
            if (
                seen.at in places
                and len(seen.value) > _MOST_REPEATS
                and np.ptp(np.diff(seen.value)) > 1e-9 * np.ptp(seen.value)
            ):
                array = Array(_name(seen.labels), seen.value, names=seen.labels, unit=seen.unit, required=False)
                yield LocatedResult(replace(array, free=self._is_her_example(seen)), seen, names_in(seen.expression))

    def _is_echo(self, seen: Observation) -> bool:
        """Whether this is only a constant or a loop's variable, printed to say which case this is."""
        names = [name for name in names_in(seen.expression) if name not in ("np", "math")]
        is_label = "caption" in seen.key and re.fullmatch(r"\w+\[\w+\]", seen.expression) and digits(seen.value) <= 3
        if (
            seen.typed
            or not seen.expression
            or is_label
            or (re.fullmatch(r"len\(\w+\)", seen.expression) and seen.value < 20)
        ):
            return True
        is_input = len(names) == 1 and (names[0] in self._handed or self._source.is_typed(names[0], seen.at))
        is_input = is_input and not any(
            one.expression == names[0] == seen.expression.rpartition("(")[2][:-1] for one in self._watched.arrays
        )
        return is_input and digits(seen.value) <= 4

    def _is_her_example(self, seen: Observation) -> bool:
        """Whether it comes from trying a function, or from a loop, on values that nobody gave the students."""
        node = self._source.statements[seen.at].node
        given: list[ast.expr] = []
        for one in ast.walk(node) if node else ():
            if isinstance(one, ast.For) and isinstance(one.iter, ast.List | ast.Tuple):
                given += one.iter.elts
            elif isinstance(one, ast.Call) and called_name(one) in self._watched.functions:
                given += [part for argument in one.args for part in getattr(argument, "elts", [argument])]
        roles = {one.value for one in self._source.literals if one.role}
        values = [value for one in given if (value := literal_value(one)) and value not in roles]
        return sum(not self.is_stated(value) for value in values) > len(values) / 2

    def _figures(self, places: Sequence[int], asked: str) -> Iterator[LocatedResult]:
        """What these statements draw. It is required if the statement names it, or if it is the only drawing."""
        drawn = [one for one in self._watched.drawings if one.at in places and not is_guide(one.value)]
        if len(drawn) > _MOST_CURVES:
            drawn = [one for n, one in enumerate(drawn) if n < 2 or one.at != drawn[n - 2].at][:_MOST_CURVES]
        panels = list(dict.fromkeys(one.value.axes for one in drawn))
        for rank, seen in enumerate(drawn):
            drawing = seen.value
            beside = [one.value for one in drawn if one.value.axes == drawing.axes]
            is_named = any(
                _is_named([re.sub(r"\(.*\)$", "", one)], asked) for one in (drawing.ylabel, drawing.title) if one
            )
            required = _is_named([drawing.label], asked) if len(beside) > 1 else is_named or len(panels) == 1
            names = plotted(self._source.statements[seen.at].node)
            more = {
                "names": seen.labels,
                "required": required,
                "free": self._is_her_example(seen) or self._is_snapshot(seen),
            }
            name = drawing.label or drawing.ylabel or drawing.title or f"n° {rank + 1}"
            if (result := self._figure(seen, name, panels.index(drawing.axes), beside, more)) is not None:
                yield LocatedResult(result, seen, names)

    def _is_earlier(self, seen: Observation, places: Sequence[int]) -> bool:
        """Whether this curve only recalls an array of an earlier question, such as a filter's input."""
        before = (one for one in self._watched.arrays if one.at < min(places))
        return (
            is_curve(seen.value)
            and not _is_grid(seen.value.y)
            and any(_is_proportional(one.value, seen.value.y) for one in before)
        )

    def _is_snapshot(self, seen: Observation) -> bool:
        """Whether it is drawn every so many turns of a loop, at instants that a student would choose otherwise."""
        statement = self._source.statements[seen.at]
        every = re.search(r"\bif .*\w *% *[\w(].*==|^for .* in range\(.*,.*,|^for .*::", statement.code)
        return bool(every) and sum(one.at == seen.at for one in self._watched.drawings) > 2

    def _figure(self, seen: Observation, name: str, panel: int, beside: list, more: dict) -> Result | None:
        """A drawing as a histogram, a map or a curve, unless it has too few points. `beside` are those of its axes."""
        drawing = seen.value
        if drawing.values is not None:
            sample = drawing.values[np.isfinite(drawing.values)]
            label = drawing.xlabel or name
            return Histogram(label, sample, unit=units.within(drawing.xlabel), **more) if len(sample) > 4 else None
        if drawing.z is not None:
            if drawing.z.ndim != 2 or min(drawing.z.shape) < 2:
                return None
            return Map(
                drawing.title or name, drawing.z, extent=() if drawing.extent is None else drawing.extent, **more
            )
        x, y = shapes.finite(drawing.x, drawing.y)
        if len(x) < 2:
            return None
        kept = np.unique(np.linspace(0, len(x) - 1, _MOST_POINTS).round().astype(int))
        is_logarithm = re.search(r"\b(ln|log)", drawing.ylabel) and seen.unit != "dB"
        is_counted = any(one.values is not None or one.kind == "bar" for one in beside)
        return Curve(
            name,
            x[kept],
            y[kept],
            unit=seen.unit,
            x_unit=units.within(drawing.xlabel),
            x_label=drawing.xlabel,
            y_label=drawing.ylabel,
            legend=drawing.label,
            log_y=drawing.yscale == "log",
            panel=panel,
            any_offset=bool(is_logarithm),
            any_scale=is_counted or bool(re.search(r"u\. ?a|a\. ?u|normalis", drawing.ylabel)),
            **more,
        )

    def left(self, places: Sequence[int], statement: str, later: Sequence[LocatedResult]) -> list[LocatedResult]:
        """The results of a section that shows nothing: the curves drawn `later` from it, or else its variables."""
        every = (*self._watched.numbers, *self._watched.arrays)
        held = {one.expression: one for one in every if one.is_assigned and one.at in places}
        held = {name: one for name, one in held.items() if not one.typed}
        return _drawn_later(held.values(), later) or list(self._variables(held, places, wording.plain(statement)))

    def _variables(self, held: dict[str, Observation], places: Sequence[int], asked: str) -> Iterator[LocatedResult]:
        """The variables that a section ends on, or leaves for the next ones."""
        names = self._source.names
        read_later = {name for one in names[max(places) + 1 :] for name in one.reads}
        read_later |= {name for one in names for name in one.reads_later}
        for name, seen in held.items():
            root = seen.labels[-1]
            is_end = not any(root in names[at].reads for at in places if at > seen.at)
            if (root in read_later or is_end) and (name == root or root not in held) and root not in self._handed:
                tacit = root in read_later
                more: dict[str, Any] = {"names": seen.labels, "unit": seen.hinted, "group": "any", "tacit": tacit}
                more["required"] = _is_named([root], asked) and not tacit
                if isinstance(seen.value, float):
                    yield LocatedResult(Number(name, seen.value, **more), seen, {root})
                elif seen.value.ndim == 2:
                    yield LocatedResult(Map(name, seen.value, **more), seen, {root})
                elif np.isfinite(seen.value).all() and (len(seen.value) < _MANY_POINTS or not _is_grid(seen.value)):
                    yield LocatedResult(Array(name, seen.value, **more), seen, {root})


def _drawn_later(held: Iterable[Observation], later: Sequence[LocatedResult]) -> list[LocatedResult]:
    """The later curves that draw one of these arrays, as curves to compute: for each array, the first."""
    arrays = [one for one in held if not isinstance(one.value, float) and not _is_grid(one.value)]
    found = {}
    for one in reversed(later):
        if isinstance(one.result, Curve) and len(one.result.x) > _MANY_POINTS:
            if seen := next(
                (seen for seen in reversed(arrays) if _is_proportional(seen.value, one.seen.value.y)), None
            ):
                curve = replace(one.result, name=seen.expression, names=(*seen.labels, *one.result.names), drawn=False)
                curve = replace(curve, aside=False, required=True, group="")
                found[curve.name] = LocatedResult(curve, one.seen, {seen.labels[-1]})
    return list(found.values())


def _asked(found: Sequence[LocatedResult], count: int, group: str) -> list[LocatedResult]:
    """The results of a statement that lists `count` of them.

    If she shows no more than that, all are required. If it names as many numbers as it lists, the others are aside.
    """
    if len(found) <= count:
        return [one.but(required=True, aside=False, group=group) for one in found]
    is_listed = group == "numbers" and 0 < count <= sum(one.result.required for one in found)
    return [one.but(aside=(one.result.aside or is_listed) and not one.result.required, group=group) for one in found]


def _optional(found: Sequence[LocatedResult], aside: bool = False) -> list[LocatedResult]:
    return [one.but(required=False, aside=aside or one.result.aside) for one in found]


def _is_grid(values: np.ndarray) -> bool:
    """Whether these values are evenly spaced."""
    return values.ndim == 1 and len(values) > 2 and bool(np.ptp(np.diff(values)) <= 1e-9 * np.ptp(values))


def _is_proportional(one: np.ndarray, other: np.ndarray) -> bool:
    if one.shape != other.shape or not np.ptp(one):
        return False
    return bool(np.allclose(one * (np.ptp(other) / np.ptp(one)), other, 0, 1e-9 * np.ptp(other)))


def _name(labels: Sequence[str]) -> str:
    """A result's name: the words that she prints before it, or else its variable; never a formula."""
    plain = [one for one in labels if re.search(r"[^\W\d]", one) and not set(one) & set("*+[.")]
    variables = [one.partition("[")[0] for one in labels if re.fullmatch(r"\w+\[\w+\]", one)]
    return next(iter([one for one in plain if words.stems(one)] or variables or plain), "")[:40]


def _is_named(labels: Sequence[str], asked: str) -> bool:
    """Whether the statement speaks of one of these labels, by all its words or by its symbol."""
    said, symbols = (
        words.stems(asked),
        {words.symbol(one) for one in re.findall(r"[\w()/²]+", asked) if one not in ("a", "à", "y")},
    )
    for label in labels:
        stems, numbers = words.stems(label), wording.numbers(label)
        is_said = bool(stems) and stems <= said and (len(stems) > 1 or len(next(iter(stems))) > 1)
        if (is_said or words.symbol(label) in symbols - {""}) and set(numbers) <= set(wording.numbers(asked)):
            return True
    return False
