"""More inputs like those of the checks, so that a fix cannot merely suit the few that the checks use.

Nobody told us what an input must be, so a new one keeps what all the known ones have: their order, no repeats.
"""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import Any

import numpy as np

Arguments = tuple[Any, ...]
_DRAWS = 150  # several times the inputs wanted, since many draws repeat another or are unlike the known ones


def more_inputs(known: Sequence[Arguments], most: int) -> list[Arguments]:
    """At most so many new inputs, made from the known ones. They are the same at every call."""
    rng, found = random.Random(0), {repr(one): one for one in known}
    columns = list(zip(*known, strict=True))
    if not any(isinstance(value, list | tuple) for column in columns for value in column):
        return [_nearby(rng.choice(known), rng) for _ in range(most // 4)]
    for _ in range(_DRAWS):
        old = rng.choice(known)
        new = [_varied(value, column, rng) for value, column in zip(old, columns, strict=True)]
        for at, column in enumerate(columns):
            if type(old[at]) in (int, str):
                new[at] = _picked(at, known, new, rng) if rng.random() < 0.7 else rng.choice(column)
        if all(_is_usual(at, known, new) for at in range(len(new))):
            found.setdefault(repr(tuple(new)), tuple(new))
    return list(found.values())[len({repr(one) for one in known}) :][:most]


def size(value: Any) -> int:
    """How many numbers and lists a value holds."""
    if isinstance(value, np.ndarray):
        return value.size
    return 1 + sum(map(size, value)) if isinstance(value, list | tuple) else 1


def _nearby(known: Arguments, rng: random.Random) -> Arguments:
    """The same numbers, a little larger. One factor for all keeps their order; a small whole number may be a choice."""
    factor = rng.uniform(1.02, 1.3)
    return tuple(
        float(f"{value * factor:.6g}")
        if isinstance(value, float)
        else round(value * factor) + 1
        if type(value) is int and value > 2
        else value
        for value in known
    )


def _varied(value: Any, column: Sequence[Any], rng: random.Random) -> Any:
    """A list with items dropped, repeated or shuffled, as far as the known lists of its `column` allow."""
    lists = [list(one) for one in column if isinstance(one, list | tuple)]
    if not isinstance(value, list | tuple) or len({len(one) for one in lists}) < 2:
        return value  # a fixed length may be a point, or a state
    share = rng.choice((0.4, 0.7, 1))
    items = [item for item in value if rng.random() < share] or list(value[:1])
    if items and any(len({*map(repr, one)}) < len(one) for one in lists):
        for _ in range(rng.randrange(3)):
            at = rng.randrange(len(items))
            items.insert(at, items[at])
    if not all(map(_is_monotonic, lists)):
        rng.shuffle(items)
    return type(value)(items)


def _is_monotonic(items: list[Any]) -> bool:
    try:
        return sorted(items) in (items, items[::-1])
    except (TypeError, ValueError):
        return True


def _picked(at: int, known: Sequence[Arguments], new: list[Any], rng: random.Random) -> Any:
    """A new value for the argument `at`, taken where the known ones are: among a list's items, or its positions."""
    for other, items in enumerate(new):
        if isinstance(items, list | tuple) and items:
            if _counts(at, other, known):
                return rng.randint(min(one[at] for one in known), max(len(items), *(one[at] for one in known)))
            item = rng.choice(items)
            if type(item) is type(new[at]):
                return item + rng.choice((-1, 0, 0, 1)) if isinstance(item, int) else item
            for field, value in enumerate(item) if isinstance(item, list | tuple) else ():
                if any(one[at] == row[field] for one in known for row in one[other] if len(row) > field):
                    return value
    return new[at]


def _counts(at: int, other: int, known: Sequence[Arguments]) -> bool:
    """Whether the argument `at` is, in every known input, a count or a position within the list `other`."""
    return all(
        type(one[at]) is int and isinstance(one[other], list | tuple) and 0 <= one[at] <= len(one[other])
        for one in known
    )


def _is_usual(at: int, known: Sequence[Arguments], new: list[Any]) -> bool:
    """Whether the argument `at` stays within each list that it always did."""
    return all(new[at] <= len(new[other]) for other in range(len(new)) if _counts(at, other, known))
