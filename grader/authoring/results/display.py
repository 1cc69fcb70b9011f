"""A result in words and in pictures: what was wanted, beside what the copy gave."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from grader.authoring.results import shapes
from grader.authoring.results.decision import Decision
from grader.authoring.results.wanted import Array, Curve, Histogram, Map, Number, Result, WantedFunction
from grader.model.text import NOTHING, Text, as_text, number

_KINDS = {
    Number: Text("the value of {name}", "la valeur de {name}"),
    Curve: Text("the curve {name}", "la courbe {name}"),
    Histogram: Text("the distribution {name}", "la distribution {name}"),
    Map: Text("the map {name}", "la carte {name}"),
    Array: Text("the values {name}", "les valeurs {name}"),
    WantedFunction: Text("the function {name}", "la fonction {name}"),
}
_YOURS, _WANTED = Text("Yours", "La vôtre"), Text("Expected", "Attendue")
_RAISED = str.maketrans("-1234", "⁻¹²³⁴")
_GIVES = Text(
    "For {name}, the copy gives {got} instead of {wanted}.", "Pour {name}, la copie donne {got} au lieu de {wanted}."
)
_GIVES_ONLY = Text("For {name}, the copy gives {got}.", "Pour {name}, la copie donne {got}.")
_CONCERNS = Text("See {name}.", "Voyez {name}.")
_RETURNS = Text("`{call}` gives {got} instead of {wanted}.", "`{call}` donne {got} au lieu de {wanted}.")
_FAILS = Text("`{call}` does not come back: `{error}`.", "`{call}` ne renvoie rien : `{error}`.")
_ENDLESS = Text("`{call}` does not end.", "`{call}` ne se termine pas.")
_NOTHING = Text("nothing", "rien")
_SPREAD = Text("mean {mean}, standard deviation {spread}", "moyenne {mean}, écart-type {spread}")
_POINTS = Text("{n} points, from {low} to {high}", "{n} points, de {low} à {high}")


def named(wanted: Result) -> Text:
    """“The result `x`”, to open a sentence with."""
    return Text("The result `{name}`", "Le résultat `{name}`").format(name=wanted.name)


def _kind(wanted: Result) -> Text:
    return _KINDS[type(wanted)].format(name=f"`{wanted.name}`")


def title(wanted: Result) -> Text:
    return titles([wanted])


def titles(results: Sequence[Result]) -> Text:
    """The title of the check of these results."""
    listed = (", ".join(_kind(one)(lang) for one in results[:3]) + "…" * (len(results) > 3) for lang in ("en", "fr"))
    return Text(*(one[0].upper() + one[1:] for one in listed))


def quantity(value: float, unit: str = "") -> Text:
    """A value with its unit, to four digits."""
    spec, unit = ".5g" if 1e4 <= abs(value) < 1e5 else ".4g", unit[:1] + unit[1:].translate(_RAISED)
    return Text(*(f"{number(value, lang, spec)} {unit}".strip() for lang in ("en", "fr")))


def value_of(wanted: Result) -> Text:
    """The wanted value, or a summary of it."""
    if isinstance(wanted, Number):
        return quantity(wanted.value, wanted.unit)
    if isinstance(wanted, WantedFunction):
        return as_text(f"{wanted.name}({', '.join(wanted.parameters)})")
    if isinstance(wanted, Histogram):
        return _SPREAD.format(mean=float(np.mean(wanted.sample)), spread=float(np.std(wanted.sample)))
    values = np.array(
        wanted.y if isinstance(wanted, Curve) else wanted.rows if isinstance(wanted, Map) else wanted.values
    )
    return _POINTS.format(
        n=values.size, low=float(np.nanmin(values)), high=quantity(float(np.nanmax(values)), wanted.unit)
    )


def tolerance_of(wanted: Result) -> Text:
    """“± 2 %”, or an absolute margin where a share would say little."""
    if wanted.free:
        return Text("not compared", "non comparé")
    if isinstance(wanted, Number) and wanted.margin > 0.2 * abs(wanted.value):
        return as_text("±") + quantity(float(f"{wanted.margin:.2g}"), wanted.unit)
    share = wanted.tolerance
    if isinstance(wanted, Number) and wanted.value:
        share = wanted.slack / abs(wanted.value)
    elif isinstance(wanted, Curve):
        share += max(wanted.margins, default=0) / (shapes.height(wanted) or 1)
    elif isinstance(wanted, WantedFunction) and wanted.cases:
        share = wanted.cases[0].margins[0] / (max(map(abs, wanted.cases[0].parts[0])) or 1)
    return Text("± {share:.2g} %", "± {share:.2g} %").format(share=100.0 * share)


def _parts(parts: Sequence[Any]) -> Text:
    """The first values of what a function returned."""

    def one(part: Any, lang: str) -> str:
        between = ", " if lang == "en" else " ; "
        listed = between.join(number(float(value), lang, ".7g") for value in part[:6]) + "…" * (len(part) > 6)
        return listed if len(part) == 1 else f"[{listed}]"

    return Text(*(" ; ".join(one(part, lang) for part in parts[:4]) for lang in ("en", "fr"))) or _NOTHING


def _call(decision: Decision) -> str:
    """The call that failed, as the student could type it."""
    assert decision.compared
    called = decision.compared.value
    arguments = (one.format(*called.case.arguments) for one in called.way.arguments)
    # A derivative that we made up, by a difference over 2e-6, would be unreadable.
    short = ("f′" if "2e-6" in one else re.sub(r", \*more", "", one) for one in arguments)
    return f"{called.way.name}({', '.join(one if len(one) <= 50 else one[:47] + '…' for one in short)})"


def measured(wanted: Result, decision: Decision, public: bool) -> Text:
    """A sentence on what the copy gives for a wrong result. A self-check does not say what number is expected."""
    compared = decision.compared
    if compared is None:
        return NOTHING
    if isinstance(wanted, WantedFunction):
        case, returned = compared.value.case, compared.value.returned
        if returned.error:
            return (_ENDLESS if returned.error == "endless" else _FAILS).format(
                call=_call(decision), error=returned.error
            )
        return _RETURNS.format(call=_call(decision), got=_parts(returned.parts), wanted=_parts(case.parts))
    if not isinstance(wanted, Number) or compared.fits:
        return _CONCERNS.format(name=_kind(wanted))
    got = quantity(compared.seen.value, compared.seen.unit)
    return (_GIVES_ONLY if public else _GIVES).format(name=f"`{wanted.name}`", got=got, wanted=value_of(wanted))


def compare(run: Any, wanted: Result, decision: Decision, has_figures: bool) -> None:
    """Gives the report the copy's value beside ours, or its curve over ours."""
    compared = decision.compared
    if compared is None:
        return
    if isinstance(wanted, Number):
        expected = value_of(wanted)
        run.observed(
            quantity(compared.seen.value, compared.seen.unit),
            NOTHING if run.public else expected + tolerance_of(wanted),
        )
    elif isinstance(wanted, WantedFunction) and compared.value.case:
        run.observed(_parts(compared.value.returned.parts), _parts(compared.value.case.parts))
    elif isinstance(wanted, Array) and not run.public:
        run.observed(_parts([compared.value]), _parts([wanted.values]))
    elif isinstance(wanted, Curve) and compared.value and not (compared.fits and has_figures) and not wanted.wanders:
        x, y = shapes.finite(*compared.value)
        curves = [(_YOURS, x, y), *[(_WANTED, wanted.x, wanted.y, "dashed")] * (not run.public)]
        log = "x" * shapes.is_geometric(np.array(wanted.x)) + "y" * wanted.log_y
        run.curves(title(wanted), *curves, x=wanted.x_label, y=wanted.y_label, log=log)
