"""What a check can say about the answer under its eyes: a comparison, a remark, a picture."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from grader.marking.session import numbers
from grader.model import common
from grader.model.parts import Mistake
from grader.model.pictures import Curves, Maps, Panel, Picture, Series, Stencil, Stencils
from grader.model.result import Trial
from grader.model.text import NOTHING, Text, as_text, number

if TYPE_CHECKING:
    from grader.marking.answer import Outcome
    from grader.marking.context import Context

Curve = tuple[Text | str, Any, Any] | tuple[Text | str, Any, Any, Literal["line", "points", "dashed"]]
_MOST_POINTS = 200  # of a curve
_ROUNDING = 4e-7  # relative: a few operations in single precision
_MOST_CELLS = 90  # along a side of a map


class Notes:
    outcomes: Sequence[Outcome] = ()  # of the calls made to a function

    def __init__(self, context: Context) -> None:
        self._context = context
        self.public = context.settings.public_only  # a self-check, which must show no solution
        self.shared = context.shared  # for the checks of all the questions of this copy
        self.remarks: list[Text] = []
        self.pictures: dict[Text, Picture] = {}
        self.examples: list[Trial] = []
        self.forms: list[Mistake] = []
        self.is_absent = False  # for a check to set: this code is no attempt at the question
        self.compared: tuple[Text, Text] = (NOTHING, NOTHING)

    @property
    def has_run(self) -> bool:
        """Whether it is a script of which a check has looked at the run."""
        return False

    def expect(
        self,
        got: Any,
        expected: Any,
        tolerance: float = 0.0,
        where: Any = True,
        name: str = "",
        otherwise: Mistake | Text | None = None,
    ) -> None:
        """Asserts that two values agree, numbers to rounding plus `tolerance`; the report shows both."""
        if not _is_numeric(expected):
            self.observed(repr(got)[:_MOST_POINTS], repr(expected)[:_MOST_POINTS])
            assert type(got) is not np.ndarray and got == expected, otherwise
            return
        kind = complex if np.iscomplexobj(expected) else float
        expected, found = np.asarray(expected, dtype=kind), numbers(got, kind)
        if found is None or found.shape != expected.shape:
            self.compared = _summary(expected), _summary(got if found is None else found)
            raise AssertionError(otherwise)
        off = differs(found, expected, tolerance) & where
        is_off = off.any()
        points = np.argwhere(off if is_off else off | where)
        shown = [tuple(point) for point in (points[:3] if is_off else points[len(points) // 2 :][:2]).tolist()]
        self.compared = _listed(expected, shown, name, found), _listed(found, shown, name, expected)
        if is_off:
            raise AssertionError(otherwise)

    def observed(self, got: Text | str, expected: Text | str) -> None:
        """What came out and what was expected, in words, for a check that asserts by itself."""
        self.compared = as_text(expected), as_text(got)

    def remark(self, text: Text | str, **values: object) -> None:
        """Says something that costs nothing."""
        if (said := as_text(text).format(**values) if values else as_text(text)) not in self.remarks:
            self.remarks.append(said)

    def other_form(self) -> None:
        """Says that the computation is not the function that was asked for, even if every check passes."""
        self.forms = [common.NOT_A_FUNCTION]

    def example(self, title: Text, given: Any, got: Any, expected: Any) -> None:
        """A failing case that is small enough to redo by hand."""
        start = Text("Starting from {rows}.", "En partant de {rows}.").format(rows=_table(given, " / "))
        self.examples.append(Trial("example", title, False, False, start, _table(expected), _table(got)))

    def curves(self, title: Text | str, *curves: Curve, x: Text | str = "", y: Text | str = "", log: str = "") -> None:
        """Each curve is (label, xs, ys) or (label, xs, ys, style). `log` is "x", "y" or "xy"."""
        series = []
        for label, xs, ys, *style in curves:
            every = max(1, len(ys) // _MOST_POINTS)
            series.append(Series(as_text(label), _floats(xs[::every]), _floats(ys[::every]), *style))
        self.show(Curves(as_text(title), tuple(series), as_text(x), as_text(y), "x" in log, "y" in log))

    def maps(
        self, title: Text | str, fields: Mapping[Text, Any], difference: Any = None, mask: Any = None, unit: str = ""
    ) -> None:
        """Fields on one scale, then their `difference`; the points of `mask` are marked."""
        panels = [_panel(as_text(label), values, "field", mask) for label, values in fields.items()]
        if difference is not None:
            panels.append(_panel(Text("Difference", "Différence"), difference, "difference", mask))
        self.show(Maps(as_text(title), tuple(panels), unit))

    def stencils(self, theirs: Stencil, right: Stencil) -> None:
        title = Text("What one step does at a point", "Ce qu’un pas calcule en un point")
        self.show(Stencils(title, (theirs,) if self.public else (theirs, right)))

    def show(self, picture: Picture) -> None:
        self.pictures[picture.title] = picture


def differs(got: Any, expected: Any, tolerance: float = 0.0) -> Any:
    """Point by point. Rounding is no mistake; NaN differs from everything."""
    sizes = np.abs(np.asarray(expected))
    scale = float(sizes.max(initial=0.0, where=sizes < np.inf))
    return ~(np.abs(np.subtract(got, expected)) <= tolerance + _ROUNDING * scale)


def _is_numeric(value: Any) -> bool:
    try:
        return np.asarray(value).dtype.kind in "biufc"
    except ValueError:  # rows of different lengths
        return False


def _floats(values: Any) -> tuple[float, ...]:
    """Six digits are plenty for a picture, and keep the stored result small."""
    listed = tuple(np.asarray(values, dtype=float).tolist())
    return tuple(map(float, ("%.6g " * len(listed) % listed).split()))


def _panel(label: Text, values: Any, style: Literal["field", "difference"], mask: Any) -> Panel:
    every = -(-max(np.shape(values)) // _MOST_CELLS)
    marked = np.argwhere(np.asarray(mask)[::every, ::every]).tolist() if mask is not None else []
    kept = _largest(np.asarray(values, float), every) if style == "difference" else np.asarray(values)[::every, ::every]
    rows = tuple(map(_floats, kept))
    return Panel(label, rows, style, tuple((i, j) for i, j in marked), every)


def _largest(gaps: np.ndarray, side: int) -> np.ndarray:
    """The largest gap of each square block: keeping one point in so many would hide a single wrong row."""
    padded = np.pad(gaps, [(0, -size % side) for size in gaps.shape], "edge")
    rows, columns = (size // side for size in padded.shape)
    blocks = padded.reshape(rows, side, columns, side).swapaxes(1, 2).reshape(rows, columns, -1)
    return np.take_along_axis(blocks, np.nan_to_num(np.abs(blocks), nan=-1).argmax(axis=2)[..., None], axis=2)[..., 0]


def _listed(values: np.ndarray, points: Sequence[tuple[int, ...]], name: str, beside: np.ndarray) -> Text:
    en, fr = [], []
    for point in points:
        value, other = values.item(point), beside.item(point)
        if (written := f"{value:.6g}") == f"{other:.6g}" and not abs(value - other) <= _ROUNDING * abs(other):
            written = f"{value:.9g}"  # six digits would hide the difference
        label = f"{name}[{', '.join(map(str, point))}] = " if point else f"{name} = " if name else ""
        en.append(label + written)
        fr.append(label + written.replace(".", ","))
    return Text("\n".join(en), "\n".join(fr))


def _table(values: Any, between: str = "\n") -> Text:
    rows = np.atleast_2d(np.asarray(values, dtype=float)).tolist()
    width = 8 if between == "\n" else 0
    lines = {
        lang: [" ".join(number(v, lang, ".6g").rjust(width) for v in row) for row in rows] for lang in ("en", "fr")
    }
    return Text(between.join(lines["en"]), between.join(lines["fr"]))


def _summary(value: Any) -> Text:
    if not isinstance(value, np.ndarray):
        return Text("nothing (None)", "rien (None)") if value is None else Text("no number", "autre chose qu’un nombre")
    if not value.ndim:
        return Text(*(number(value.item(), lang, ".6g") for lang in ("en", "fr")))
    shape = " × ".join(map(str, value.shape))
    return Text(f"an array of {shape} values", f"un tableau de {shape} valeurs")
