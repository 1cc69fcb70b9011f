"""Numerical answers, accepted with sensible rounding and in any unit of their kind.

    paper = Paper(program, ids, given)
    found = find_number(paper, "tau", 607.5, names=["τ"], unit="s", wrong={"factor-two": 1215})
    found.status, found.value, found.read_as, found.label, found.excerpts  # see FoundAnswer

`1e-3`, `0,001`, `10^-3`, `10⁻³`, `1/1000`, `6×10^2 s`, `≈ 600 s`, `10 min 8 s` and `1 200` are all read.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from grader.program.answers.chains import LONGEST
from grader.program.answers.expressions import show, value
from grader.program.answers.notation import plain
from grader.program.answers.paper import Paper
from grader.program.answers.parser import readings
from grader.program.answers.places import FoundAnswer, Place, bounded, excerpts, searched
from grader.program.answers.quantities import Quantity, conversions, quantities
from grader.program.answers.tokens import tokens
from grader.program.answers.vocabulary import Vocabulary

_ROUGHEST = 0.05  # rounding may move a value by this much: as much as it does when two digits are kept
_VERB = r"(?:=|:|(?:vaut|est|is|equals|de|of)\b(?: (?:de|d'|égale? à|fixée? à|environ|about|l'ordre de))*)"
_CLAUSE_END = re.compile(r";|[,.](?: |$)| (?:et|and|avec|with|pour|for|car|mais|but) (?![0-9])")
_MORE_FACTORS = re.compile(r"(?: [^\W\d]{1,3}\b){0,6} ?[*/] ?\(?[^\W\d]")  # `2 R c/h` is a formula
_NOTHING = Vocabulary()


@dataclass(frozen=True)
class _Number:
    place: Place
    quantity: Quantity
    stated: bool  # given as the value of the name, or alone on its line


def find_number(
    paper: Paper,
    question: str,
    expected: float,
    *,
    names: Sequence[str] = (),
    unit: str = "",
    units: Mapping[str, float] | None = None,
    tolerance: float = 0.01,
    wrong: Mapping[str, float] | None = None,
) -> FoundAnswer:
    """What the copy gives for a number, `expected` being in `unit`.

    Any number in the question's section counts; elsewhere, one with its unit in prose, or given to one of `names`
    (`r_max = 1e-3`, `τ vaut 10 min`), which are spelled as freely as a Vocabulary's symbols. A number is right within
    the relative `tolerance`, or if it is `expected` rounded to the digits written and within 5 % of it. With no unit it
    is taken in `unit`.
    Times, lengths, masses and % are converted; `units` adds others, each with its worth in `unit`: `{"mK": 1e-3}`.
    `wrong` maps a mistake's label to its value.
    """
    table = conversions(unit, units or {})
    spelled = "|".join(map(_NOTHING.pattern, names)) or "(?!)"
    name = re.compile(rf"(?<![\w/*^])(?:{spelled})(?!\w) ?{_VERB}")
    unread: list[Place] = []
    for places in searched(paper, question):
        kept, whole = bounded(places)
        numbers = [number for place in kept for number in _numbers(place, name, table)]
        right = [number for number in numbers if _is(number.quantity, expected, tolerance)]
        stated = [number for number in numbers if number.stated and number not in right]
        if right:
            best = max(right, key=lambda number: number.stated)
            rivals = [number for number in stated if not _is(number.quantity, expected, _ROUGHEST)]
            return _finding("unsure" if rivals else "right", [best, *rivals])
        named = [
            (n, label) for n in stated or numbers for label, v in (wrong or {}).items() if _is(n.quantity, v, tolerance)
        ]
        if named and not unread and (stated or (len(numbers) == 1 and numbers[0].place.attempt)):
            return replace(_finding("wrong", [named[-1][0]]), label=named[-1][1])
        if stated:
            doubtful = unread or not whole or any(_may_be(number.quantity, expected, table) for number in stated)
            return _finding("unsure" if doubtful else "wrong", stated[::-1], unread)
        unread += [number.place for number in numbers]
        unread += [p for p in places if p.attempt or not whole or name.search(plain(p.text[:LONGEST]))]
    return FoundAnswer("unsure", excerpts(unread)) if unread else FoundAnswer("missing")


def _finding(status: str, numbers: list[_Number], more: Sequence[Place] = ()) -> FoundAnswer:
    first = numbers[0].quantity
    shown = excerpts([*(number.place for number in numbers), *more])
    return FoundAnswer(status, shown, first.shown, value=None if first.foreign else first.value)  # type: ignore[arg-type]


def _is(quantity: Quantity, expected: float, tolerance: float) -> bool:
    """Whether a quantity is the expected one, within the tolerance or rounded to the digits written."""
    rounding = min(quantity.step / 2, _ROUGHEST * abs(expected))
    allowed = max(tolerance * abs(expected), rounding) * (1 + 1e-9) + 1e-12 * abs(expected)  # floats at the very edge
    return not quantity.foreign and abs(quantity.value - expected) <= allowed


def _may_be(quantity: Quantity, expected: float, units: Mapping[str, float]) -> bool:
    """Whether it may be right in a unit that was left out or that we do not know, or with an English comma."""
    values = (
        []
        if quantity.has_unit
        else [quantity.value * factor for name, factor in units.items() if name != "%" and factor != 1]
    )
    values += [quantity.other] if quantity.other else []
    return quantity.foreign or any(math.isclose(one, expected, rel_tol=_ROUGHEST) for one in values)


def _numbers(place: Place, name: re.Pattern[str], units: Mapping[str, float]) -> Iterator[_Number]:
    text = plain(place.text[:LONGEST])
    for found in list(name.finditer(text))[:10]:
        sides = _CLAUSE_END.split(text[found.end() :], maxsplit=1)[0].split("=")
        results = [quantity for side in sides if (quantity := _result(side.strip(), units))]
        # The calculation that leads to a result is not judged.
        yield from (_Number(place, quantity, True) for quantity in [q for q in results if q.step] or results)
    if place.apart and not place.attempt:  # a value in a unit of the right kind may be the answer
        yield from (
            _Number(place, q, False) for q in quantities(text, units) if q.has_unit and not _is_operand(text, q)
        )
    if place.attempt:
        whole = _result(text.lstrip("= ").rstrip(". "), units, alone=True)
        free = [q for q in quantities(text, units) if not _is_operand(text, q)]
        yield from [_Number(place, whole, True)] if whole else (_Number(place, quantity, False) for quantity in free)


def _is_operand(text: str, quantity: Quantity) -> bool:
    before, after = text[: quantity.start].rstrip(" ("), text[quantity.end :].lstrip(" )")
    return (
        before.endswith(("*", "/", "^", "+", "_"))
        or after.startswith(("*", "/", "^", "+"))
        or bool(re.match(r"- ?\d", after))
    )


def _result(side: str, units: Mapping[str, float], alone: bool = False) -> Quantity | None:
    """The number that a side starts with, or the value of a side that is all arithmetic."""
    side = side.removeprefix("(") if "±" in side else side
    first = next(quantities(side, units), None)
    if first and first.start == 0 and not _is_operand(side, first):
        after = side[first.end :]
        is_glued = side[first.end - 1] != " " and (after[:1].isalnum() or after.startswith("("))
        is_factor = not first.has_unit and _MORE_FACTORS.match(after)
        if not (after.strip() if alone else is_glued or is_factor):
            return first
    sum_, _, last = side.rpartition(" ")
    sum_, unit = (sum_, last) if last in units else (side, "")
    nodes = readings(tokens(sum_, _NOTHING))
    if len(nodes) != 1 or math.isnan(result := value(nodes[0], {})):
        return None
    return Quantity(
        result * (units[unit] if unit else 1), 0, f"{show(nodes[0])} {unit}".strip(), 0, len(side), bool(unit)
    )
