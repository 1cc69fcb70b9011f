"""Numbers as people write them, with their unit and their precision."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from grader.program.answers.notation import SUPERSCRIPTS

_FAMILIES: tuple[dict[str, float], ...] = (
    {
        "μs": 1e-6,
        "ms": 1e-3,
        **dict.fromkeys(("s", "sec", "seconde", "secondes", "second", "seconds"), 1),
        **dict.fromkeys(("min", "mn", "minute", "minutes"), 60),
        **dict.fromkeys(("h", "heure", "heures", "hour", "hours"), 3600),
    },
    {"nm": 1e-9, "μm": 1e-6, "mm": 1e-3, "cm": 1e-2, "dm": 0.1, "m": 1, "mètre": 1, "mètres": 1, "km": 1e3},
    {"mg": 1e-6, "g": 1e-3, "kg": 1},
    {"": 1, "%": 0.01},
)
_POWER = r"10 ?\^ ?\(? ?(?P<{}>[-+]? ?[0-9]{{1,4}})(?![0-9]|[.,][0-9])(?: ?\))?"
_QUANTITY = re.compile(
    r"(?<![\w^.,])(?P<sign>(?<!\))-)?(?:"
    + _POWER.format("alone")
    + r"|10(?P<flat>-[1-9])(?![0-9])"  # 10⁻³ pasted as plain text
    + r"|(?P<digits>(?:[0-9]{1,3}(?: [0-9]{3})+(?![0-9])|[0-9]+)(?:[.,][0-9]+(?: [0-9]{3}\b)*)?|\.[0-9]+)"
    + r"(?:[eE](?P<e>[-+]?[0-9]{1,4})| ?\*? ?"
    + _POWER.format("times")
    + r")?)(?: ?(?:±|\+/-) ?[0-9.,]*[0-9]\)?)?(?: ?(?P<unit>%|°?[^\W\d_]+(?![^\W\d]|')))?"
)
_SMALLER_PART = re.compile(
    r" ?(?:et |and )?([0-5]?[0-9])(?![0-9.,]?[0-9])(?: ?(?:s|sec|secondes?|seconds?|min)\b|(?= ?(?:$|[.,;)])))"
)


@dataclass(frozen=True)
class Quantity:
    """A number as it was written, with its unit and its place in the line."""

    value: float  # in the author's unit
    step: float  # what its last significant digit is worth
    shown: str
    start: int
    end: int
    has_unit: bool = False
    foreign: bool = False  # its unit is not one that we can convert
    other: float | None = None  # `1,200` may be English


def conversions(unit: str, more: Mapping[str, float]) -> dict[str, float]:
    """How many of `unit` each unit of its kind is worth."""
    family = next((family for family in _FAMILIES if unit in family), {unit: 1})
    return {**{name: factor / family[unit] for name, factor in family.items()}, **more}


def quantities(text: str, units: Mapping[str, float]) -> Iterator[Quantity]:
    """The quantities of a line in plain notation. `units` comes from `conversions`."""
    at = 0
    while found := _QUANTITY.search(text, at):
        digits = (found["digits"] or "1").replace(" ", "").replace(",", ".")
        exponent = int((found["alone"] or found["flat"] or found["e"] or found["times"] or "0").replace(" ", ""))
        whole, _, decimals = digits.partition(".")
        last = -len(decimals) if decimals else len(whole) - len(whole.rstrip("0") or "0")
        sign, word = found["sign"] or "", found["unit"] or ""
        named = [
            name
            for name in units
            if name and word and re.match(re.escape(name) + r"(?![^\W\d]|[/^*])", text[found.start("unit") :][:40])
        ]
        unit = max(named, key=len, default="")
        foreign = not unit and _is_unit(word)
        at = found.start("unit") + len(unit or (word if foreign else "")) if word else found.end()
        factor = units[unit] if unit else 1
        value, step = float(f"{sign}{digits}e{exponent}") * factor, float(f"1e{last + exponent}") * factor
        power = "10" + str(exponent).translate(str.maketrans("0123456789+-", SUPERSCRIPTS[:12]))
        shown = (f"{digits}×{power}" if digits != "1" else power) if exponent else digits
        shown = f"{sign and '−'}{shown} {unit or (word if foreign else '')}".strip()
        if _FAMILIES[0].get(unit, 0) >= 60 and (part := _SMALLER_PART.match(text, at)):
            value, step, at = value + int(part[1]) * factor / 60, factor / 60, part.end()
            shown += f" {part[1]} {'s' if _FAMILIES[0][unit] == 60 else 'min'}"
        is_english = re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", found["digits"] or "")
        if math.isfinite(value):
            yield Quantity(
                value, step, shown, found.start(), at, bool(unit), foreign, value * 1000 if is_english else None
            )


def _is_unit(word: str) -> bool:
    known = any(word in family for family in _FAMILIES)
    return bool(word) and (known or word.startswith("°") or (len(word) <= 2 and word[-1].isupper()))
