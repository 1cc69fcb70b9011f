"""The copy run again with one thing changed, to learn why a result is what it is."""

from __future__ import annotations

import contextlib
import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from grader.authoring.results import matching, shapes, slips, words
from grader.authoring.results.matching import Comparison
from grader.authoring.results.search import ResultSearch
from grader.authoring.results.source import Edits, NumberLiteral, ProgramSource, digits, same_digits
from grader.authoring.results.wanted import Constant, Curve, Number, WantedFunction
from grader.authoring.results.watching import Changes, WatchedRun
from grader.model.parts import Mistake
from grader.model.text import Text

Watch = Callable[[Changes], contextlib.AbstractContextManager[WatchedRun]]  # runs the copy

_SEEDS = (1, 2, 3)  # few, since each takes one of the copy's reruns
_FINER = 4  # times: it divides the error of a first-order method by as much
_INSTEAD = Text("`{name}` is {got} instead of {wanted}.", "`{name}` vaut {got} au lieu de {wanted}.")
_NUMBER_INSTEAD = Text("The copy has {got} instead of {wanted}.", "La copie utilise {got} au lieu de {wanted}.")


class Reruns:
    """Further runs of one copy, `most` at the most. Each is kept, as several results may ask for the same."""

    def __init__(self, search: ResultSearch, watch: Watch, public: bool, most: int) -> None:
        self._most = most
        self._search, self._watch, self._public = search, watch, public
        self._source: ProgramSource = search.watched.source
        self._context = search.context
        self._done: dict[str, ResultSearch | None] = {}

    def again(self, changes: Changes, with_functions: bool = False) -> ResultSearch | None:
        """The run with these changes; None once all are spent. Functions are compared only if asked, as it is slow."""
        key = repr((changes, with_functions))
        if key not in self._done and len(self._done) < self._most:
            wanted = {
                k: one for k, one in self._search.wanted.items() if with_functions and isinstance(one, WantedFunction)
            }
            with self._watch(changes) as watched:
                self._done[key] = ResultSearch(wanted, watched, self._context, self._public)
        return self._done.get(key)

    def compare_again(self, key: str, compared: Comparison, other: ResultSearch | None) -> Comparison | None:
        """The comparison of what stands in the same place in another run."""
        wanted = self._search.wanted[key]
        if other is None or isinstance(wanted, WantedFunction):
            return other.found.get(key) if other else None
        seen = next((one for one in matching.candidates(wanted, other.watched) if one.key == compared.seen.key), None)
        return matching.compare(wanted, seen, other.watched, self._context) if seen else None

    def is_right_in(self, key: str, compared: Comparison, other: ResultSearch | None) -> bool:
        """Whether another run has the result right: in the same place, or else anywhere, as the attempt is a guess."""
        wanted, after = self._search.wanted[key], self.compare_again(key, compared, other)
        is_elsewhere = (
            other and not isinstance(wanted, WantedFunction) and key not in self._search.found and other.holds(wanted)
        )
        return bool((after and after.fits) or is_elsewhere)

    def follows(self, key: str, compared: Comparison) -> bool | None:
        """Whether this number changes as ours does when a constant does; None if the copy has no such constant."""
        wanted, decision = self._search.wanted[key], None
        assert isinstance(wanted, Number)
        values = dict(wanted.variants)
        telling = [  # those that move our result well out of its tolerance
            one
            for one in self._context.constants
            if abs(values.get(one.name, wanted.value) - wanted.value) > 3 * wanted.slack
        ]
        shared = [(one, edits) for one in telling if (edits := self._changed(one))]
        for constant, edits in shared[:2]:
            other = self.again(Changes(edits))
            after = self.compare_again(key, compared, other)
            if after and other and not (other.watched.crashes and not self._search.watched.crashes):
                moved = replace(wanted, value=values[constant.name], margin=2 * wanted.slack)
                if matching.compare(moved, after.seen, other.watched, self._context).fits:
                    return True
                decision = False
        return decision

    def _changed(self, constant: Constant) -> Edits:
        """Edits that change this constant wherever the copy writes it, in any unit. A 2 counts only under its name."""
        is_telling = digits(constant.value) > 1
        return {
            site: edit
            for one in self._source.literals
            if not one.role
            and same_digits(one.value, constant.value)
            and (is_telling or words.symbol(one.name) == words.symbol(constant.name))
            for site, edit in one.edit(one.value * constant.changed / constant.value).items()
        }

    def is_noise(self, key: str, compared: Comparison) -> bool:
        """Whether the copy's random result agrees with ours on average, given its own spread."""
        wanted = self._search.wanted[key]
        others = [self.compare_again(key, compared, self.again(Changes(seed=seed))) for seed in _SEEDS]
        draws = [compared, *(one for one in others if one)]
        if sum(one.fits for one in draws) >= 3:
            return True
        # Twice the copy's spread is allowed, up to a quarter of the result: beyond, its noise would excuse anything.
        if isinstance(wanted, Number):
            values = np.array([one.value for one in draws])
            error = min(2 * values.std(ddof=min(1, len(values) - 1)), 0.25 * abs(wanted.value))
            return bool(abs(values.mean() - wanted.value) <= wanted.slack + error)
        if isinstance(wanted, Curve) and all(
            one.value and np.array_equal(one.value[0], compared.value[0]) for one in draws
        ):
            heights = np.array([one.value[1] for one in draws])
            error = min(2 * heights.std(axis=0).max(), 0.25 * np.ptp(wanted.y))
            return shapes.curve_gap(wanted, compared.value[0], heights.mean(axis=0), error) <= 1
        return False

    def is_step(self, key: str, compared: Comparison) -> bool:
        """Whether the result is right once the copy's own steps are made finer."""
        edits = {s: e for one in self._source.literals if one.role for s, e in one.coarser(1 / _FINER).items()}
        edits = {} if self._context.step_imposed else edits
        if not edits and not any("solve_ivp" in one.code for one in self._source.statements):
            return False
        after = self.compare_again(key, compared, self.again(Changes(edits, method=-1)))
        # A gap that shrinks nearly as the step does, and ends up close, is converging to our value.
        return bool(after and (after.fits or after.gap < min(2, compared.gap / 2.5)))

    def is_wrong_constant(self, key: str, compared: Comparison) -> bool:
        """Whether the result is right once a wrong constant of the copy is mended."""
        return any(mistake and self.is_right_in(key, compared, run) for mistake, run, _ in self.mends())

    def mends(self) -> Iterator[tuple[Mistake | None, ResultSearch | None, list[NumberLiteral]]]:
        """Runs in which a constant of the copy is put right, each with the mistake; None if it is no mistake."""
        for pairs in (self._misread(), self._doubled()):
            for chosen in [[pair] for pair in pairs[:3]] + [pairs] * (len(pairs) > 1):
                edits = {s: e for literal, constant in chosen for s, e in literal.edit(constant.value).items()}
                mistake = next(filter(None, (_mistake(*pair) for pair in chosen)), None)
                yield mistake, self.again(Changes(edits), True), [one for one, _ in chosen]
        code = "\n".join(one.code for one in self._source.statements)
        if re.search(r"\b(sin|cos|tan)\(", code) and not re.search(r"radians|deg2rad|\b180\b|\b360\b", code):
            given = {one.value for one in self._context.constants if 5 <= one.value <= 90}
            angles = [one for one in self._source.literals if one.value in given and not one.role]
            for one in sorted(angles, key=lambda one: not re.search(r"alpha|theta|angle|phi|^i", one.name))[:2]:
                yield slips.DEGREES, self.again(Changes(one.edit(math.radians(one.value))), True), [one]

    def _misread(self) -> list[tuple[NumberLiteral, Constant]]:
        """The copy's constants that have the name of one of ours, or nearly its digits, and another value."""
        theirs = [one for one in self._source.literals if not one.role]
        found = []
        for constant in self._context.constants:
            named = [one for one in theirs if one.name == constant.name and one.name]
            if any(math.isclose(one.value, constant.value) for one in named or theirs):
                continue
            strange = [
                one
                for one in theirs
                if one.value and not any(math.isclose(one.value, ours) for ours in self._context.literals)
            ]
            near = [one for one in strange if same_digits(one.value, constant.value) and digits(constant.value) > 1]
            near += [one for one in strange if abs(one.value / constant.value - 1) < 0.1]
            found += [(one, constant) for one in (named or near)[:1]]
        return found

    def _doubled(self) -> list[tuple[NumberLiteral, Constant]]:
        """The copy's constants that are the double or the half of one of ours: a diameter for a radius."""
        theirs = [one for one in self._source.literals if one.name and not one.role and digits(one.value) > 1]
        absent = [
            c
            for c in self._context.constants
            if not any(same_digits(one.value, c.value) for one in self._source.literals)
        ]
        return [
            (one, c) for c in absent for one in theirs if any(math.isclose(one.value / c.value, by) for by in (2, 0.5))
        ]

    def with_right(self, attempts: Mapping[str, Comparison]) -> ResultSearch | None:
        """A run in which our results stand in for these wrong ones, wherever a variable or a function holds them."""
        means, stand_ins = {}, {}
        for key, compared in attempts.items():
            wanted, seen = self._search.wanted[key], compared.seen
            if isinstance(wanted, WantedFunction):
                stand_ins[seen.value] = compared.value.way.stand_in(wanted) if self._context.library else ""
            elif compared.ratio and seen.expression.isidentifier() and isinstance(seen.value, float | np.ndarray):
                means[f"{self._source.binder(seen.expression, seen.at)}:{seen.expression}"] = float(
                    np.mean(seen.value) / compared.ratio
                )
        changes = Changes(means=means, stand_ins=stand_ins, library=self._context.library)
        return self.again(changes, True) if means or any(stand_ins.values()) else None


def _is_free(literal: NumberLiteral, constant: Constant) -> bool:
    """Whether the copy's value is a fair rounding: π = 3.14, or g = 10 when the statement gives no value."""
    off = abs(literal.value / constant.value - 1)
    return off < (0.003 if constant.stated else 0.03)


def _mistake(literal: NumberLiteral, constant: Constant) -> Mistake | None:
    """The mistake of writing this literal for our constant, if it is one."""
    if _is_free(literal, constant):
        return None
    is_opposite = math.isclose(literal.value, -constant.value)
    mistake = (
        slips.SIGN if is_opposite else slips.POWER if same_digits(literal.value, constant.value) else slips.CONSTANT
    )
    said = _INSTEAD if literal.name else _NUMBER_INSTEAD
    return replace(
        mistake, detail=said.format(name=literal.name, got=float(literal.value), wanted=float(constant.value))
    )
