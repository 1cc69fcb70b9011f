"""The author's equations, and whether a student's says the same: by their values at fixed, irregular points."""

from __future__ import annotations

import math
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from grader.program.answers.chains import chains
from grader.program.answers.expressions import Node, value
from grader.program.answers.vocabulary import Vocabulary

_POINTS = 6  # one would tell two formulas apart; the others are for those that are not defined everywhere


@dataclass(frozen=True)
class Equation:
    """`symbol = expression`."""

    left: Node
    right: Node


@lru_cache(maxsize=512)
def equation(text: str, vocabulary: Vocabulary) -> Equation:
    """An author's equation. Raises ValueError if it is not `symbol = expression` in this vocabulary."""
    found = list(chains(text, vocabulary))
    if len(found) == 1 and found[0].alone and len(sides := found[0].sides) == 2 and all(sides):
        left, right = sides[0][0], sides[1][0]
        if left.kind == "symbol":
            return Equation(left, right)
    raise ValueError(f"{text!r} is not `symbol = expression`, written with the symbols of its vocabulary")


class _Point(dict[str, float]):
    """Values from 1.2 to 3.2 that depend on the symbol's name alone, so that every run compares alike."""

    def __init__(self, number: int) -> None:
        self.number = number

    def __missing__(self, symbol: str) -> float:
        return 1.2 + 2 * (zlib.crc32(f"{self.number}{symbol}".encode()) * 0.6180339887498949 % 1000) / 1000


def _point(number: int, equations: Sequence[Equation]) -> _Point:
    point = _Point(number)
    for _ in equations:  # one may use another, in any order
        for known in equations:
            point[known.left.text] = value(known.right, point)
    return point


def gap(left: Node, right: Node, expected: Equation, knowing: Sequence[Equation]) -> float:
    """The largest relative gap between two sides where `expected` holds: 0 if they say the same.

    NaN if they cannot be compared, or if they agree whatever the value of the expected symbol.
    """
    gaps, binds = [], False
    for number in range(_POINTS):
        point = _point(number, [*knowing, expected])
        gaps.append(_relative(value(left, point), value(right, point)))
        point[expected.left.text] = point[expected.left.text] * 1.37 + 0.41
        binds = binds or _relative(value(left, point), value(right, point)) > 1e-7
    defined = [one for one in gaps if not math.isnan(one)]
    return max(defined) if binds and len(defined) >= 2 else math.nan


def _relative(one: float, other: float) -> float:
    # Against zero, as in `a - b = 0`, the scale is that of the symbols.
    return abs(one - other) / (max(abs(one), abs(other)) if one and other else 1)
