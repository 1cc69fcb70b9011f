"""What is said of a fix: a hint that does not give it away, and the smallest case that it puts right."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from grader.marking.fixes.inputs import size
from grader.marking.fixes.measure import cost, difference
from grader.marking.fixes.rows import Draft
from grader.marking.fixes.screen import Example, Observed
from grader.model.fix import Case
from grader.model.result import QuestionResult
from grader.model.text import NOTHING, Text, as_text

_LONGEST = 300  # characters of a value
_SMALL = 4  # symbols: a change of one thing
_LACKING = Text(
    "Something is missing just after the highlighted line.", "Il manque quelque chose juste après la ligne surlignée."
)
_NESTING = Text(
    "When should the highlighted line be run? Look at its indentation and its place.",
    "À quel moment la ligne surlignée doit-elle s’exécuter ? Regardez son indentation et sa place.",
)
_SPARE = Text(
    "What does the highlighted line do to the result?", "Quel est l’effet de la ligne surlignée sur le résultat ?"
)
_ANY = Text(
    "Go through the highlighted lines by hand, on a small case.",
    "Déroulez à la main les lignes surlignées, sur un petit cas.",
)
_BY_LINK = (
    (
        ("<copy()>",),
        Text(
            "Do you have two arrays here, or one under two names?",
            "Avez-vous ici deux tableaux, ou un seul sous deux noms ?",
        ),
    ),
    (
        ("<range()>", "<Slice>"),
        Text(
            "Check the bounds: which is the first index, and which the last?",
            "Vérifiez les bornes : quel est le premier indice, et quel est le dernier ?",
        ),
    ),
    (
        ("<Subscript>2", "<Tuple>"),
        Text("Check the indices on the highlighted line.", "Vérifiez les indices de la ligne surlignée."),
    ),
    (
        ("<Lt", "<Eq", "<NotEq", "<In>", "<NotIn"),
        Text("Look at the comparison, and at the borderline case.", "Regardez la comparaison, et le cas limite."),
    ),
    (
        ("<Add", "<Sub>", "<Mult", "<Div", "<Pow", "<USub"),
        Text("Compare the formula with the statement, term by term.", "Comparez la formule à l’énoncé, terme à terme."),
    ),
)
_ONE_CALL = Text("The smallest case that fails", "Le plus petit cas qui échoue")


def hint(original: Draft, draft: Draft) -> Text:
    """The kind of change that was made, in words that do not give it away."""
    staying = [row for row in draft if row.origin >= 0]
    if all(row.text == original[row.origin].text for row in staying):
        if len(staying) < len(draft):
            return _LACKING if len(staying) == len(original) else _ANY
        return _NESTING if any(row != original[row.origin] for row in staying) else _SPARE
    out, into = difference(original, draft)
    ends = [end for link in out + into for end in link]
    found = (text for starts, text in _BY_LINK if any(end.startswith(starts) for end in ends))
    return next(found, _ANY) if cost(original, draft) <= 2 * _SMALL else _ANY


def called_case(function: str, mended: Sequence[tuple[Example, Observed, Observed]]) -> Case | None:
    """The smallest call that the fix puts right, among those whose arguments are short enough to be written."""
    plain = [calls for calls in mended if not any(isinstance(v, np.ndarray | dict) for v in calls[0].given)]
    if not plain:
        return None
    one, got, after = min(plain, key=lambda calls: (size(calls[0].given), len(repr(calls[0].given))))
    call = f"{function}({', '.join(map(_shown, one.given))})"
    if got.error == "Endless":
        before = Text("does not end", "ne se termine pas")
    else:
        before = (
            Text("error: {kind}", "erreur : {kind}").format(kind=got.error[:40])
            if got.error
            else as_text(_shown(got.value))
        )
    return Case(_ONE_CALL, as_text(f"`{call.replace('`', chr(39))}`"), before, as_text(_shown(after.value)))


def checked_case(before: QuestionResult, after: QuestionResult) -> Case | None:
    """The case that the checks show: an example that a diagnosis worked out, else the first failure with values."""
    failing = [one for one in before.trials if not one.passed and one.got and one.expected]
    if not (trial := min(failing, key=lambda one: one.name != "example", default=None)):
        return None
    # The same check may show other points once it passes.
    now = next((one.got for one in after.trials if one.name == trial.name and one.expected == trial.expected), NOTHING)
    return Case(trial.title, trial.detail if trial.name == "example" else NOTHING, trial.got, now or trial.expected)


def _shown(value: Any) -> str:
    text = f"{value:.6g}" if isinstance(value, float) else repr(value)
    return text if len(text) <= _LONGEST else text[:_LONGEST] + "…"
