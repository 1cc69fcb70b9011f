"""Calls an edge function on a random field, and reads what it did to each side."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from exercises.neumann.rules import Form, Rule
from exercises.shared import grids
from grader.authoring import Answer, Crash, Unsure
from reference.neumann import turned

SIDES = ("right", "left", "top", "bottom")


def close(got: Any, expected: Any) -> np.ndarray:
    return np.isclose(got, expected, rtol=4e-7, atol=2e-4)


@dataclass(frozen=True)
class Call:
    answer: Answer
    rule: Rule
    given: dict[str, Any]
    outcome: Any

    @property
    def before(self) -> np.ndarray:
        return np.asarray(self.outcome.given["T"])

    @property
    def after(self) -> np.ndarray:
        return np.asarray(self.outcome.result("T"))

    @property
    def changed(self) -> np.ndarray:
        return ~close(self.after, self.before)

    @property
    def sweeps(self) -> bool:
        """Whether it computes the inside too, as the article's one-piece iteration does."""
        return bool(self.changed[1:-1, 1:-1].mean() > 0.6)

    def edge(self, side: str) -> np.ndarray:
        return turned(self.after, side)[1:-1, -1]

    def forms(self, side: str, column: int = -2, shift: int = 0) -> Iterator[Form]:
        """A sweep may read the neighbour before or after it has moved. `column` and `shift` name another point."""
        old, phi = turned(self.before, side), self.given.get("phi", 0.0)
        profiles = [phi] if not np.ndim(phi) else [np.resize(phi, len(old))[1:-1], np.resize(phi, len(old) - 2)]
        for field in (turned(self.after, side), old) if self.sweeps else (old,):
            inner = np.roll(field[:, column], -shift)[1:-1]
            for profile in profiles:
                given = self.given | {"phi": profile}
                yield from self.rule.forms(self.answer, inner, old[1:-1, -1], given, side in ("left", "bottom"))

    def right_form(self) -> tuple[str, Form] | None:
        found = ((side, form) for side in SIDES for form in self.forms(side) if not form.mistake)
        return next(((side, form) for side, form in found if close(self.edge(side), form.values).all()), None)

    def side(self) -> str:
        """The side that it gets right, or else the one that it works on most."""
        found = self.right_form()
        return found[0] if found else max(SIDES, key=lambda side: turned(self.changed, side)[1:-1, -2:].mean())

    def corners_changed(self, side: str) -> bool:
        """To set one to the mean of its two neighbours, for the look of the map, is no mistake."""
        after, changed = turned(self.after, side), turned(self.changed, side)
        means = (after[[0, -1], -2] + after[[1, -2], -1]) / 2
        return bool((changed[[0, -1], -1] & ~close(after[[0, -1], -1], means)).any())


def call(answer: Answer, rule: Rule, rng: np.random.Generator, *size: int) -> Call:
    """With the values in the form that suits the function best."""
    shape = answer.shape(*size)
    T = np.round(grids.random_field(shape, rng), 1)
    crashes, calls = [], []
    for way in rule.ways(answer, shape, rng):
        try:
            calls.append(Call(answer, rule, way, answer(T=T, B=grids.frame(shape), **way)))
        except Crash as crash:
            crashes.append(crash)
            continue
        if calls[-1].right_form():
            return calls[-1]
    if calls:
        return calls[0]
    if crashes[0].kind in ("TypeError", "ValueError", "IndexError") and not rule.is_wired(answer):
        raise Unsure(crashes[0].text)
    raise next((crash for crash in crashes if crash.kind != "ValueError"), crashes[0])
