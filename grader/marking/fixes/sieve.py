"""Tells which changes to a script are worth a try, from the numbers that each gives when it is simply run.

A try through the checks costs as much as fifty such runs. Most changes crash, or change nothing; the few that bring
numbers which the model answer has go first.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from grader.marking.fixes.moves import Move
from grader.marking.fixes.rows import Draft, parsed
from grader.marking.fixes.screen import IMPORTS, Bench, ticking, version
from grader.model.fix import Lent
from grader.model.result import QuestionResult

# Work is counted in calls and turns of loops, each about a microsecond: unlike a time, a count is always the same.
_BUDGET, _A_REQUEST, _A_RUN = 6_000_000, 200_000, 2000  # for a whole search; for one batch; to start any run
_MOST_TURNS = 200_000  # of loops: a script that takes more is not sifted
_FEWEST = 40  # runs: if the budget allows no more, the script is too slow to be sifted
_LOT = 100  # changes that are run before any is given to try; fewer at first, since the first are the likeliest
_PROMISING, _ANYWAY = 3, 2  # given from each lot. Numbers prove little: the student may work in other units
_SAME, _NEAR = 2e-3, 3e-2  # relative; two right methods, or two random draws, may be that far apart
_NUMBER = re.compile(r"\[?(-?\d+(\.\d+)?(e[-+]?\d+)?)")
# Between the units that a student may have chosen: minutes, hours, %, the usual prefixes, degrees.
_UNITS = [factor**sign for factor in (60, 3600, 100, 1e3, 1e6, 1e9, 180 / np.pi) for sign in (1, -1)]


class Ran(NamedTuple):
    """The numbers that a script left or printed, and whether it stopped on an error."""

    numbers: tuple[float, ...]
    stops: bool


class Sieve:
    """Runs the drafts of one script, within a budget of work, and remembers what each gave."""

    def __init__(self, bench: Bench, model: Lent, context: str, start: Draft, failure: QuestionResult) -> None:
        """`context` is the code that comes before the rows. The `failure` may name a call, and numbers to reach."""
        self._bench, self._context, self._ran = bench, f"{IMPORTS}\n{context}", dict[Draft, Ran]()
        calls = re.findall(r"`(\w+\([^`\n]*\))`", failure.message.en)
        self._calls = "".join(f"\nprint({call})" for call in calls if not parsed(call).is_broken)
        said = (_NUMBER.match(one.expected.en) for one in failure.trials if not one.passed)
        self._expected = np.array([float(number[1]) for number in said if number and float(number[1])])
        right = bench.scripts([f"{IMPORTS}\n{ticking(model.code)}"], _MOST_TURNS, count=True)
        own = right and bench.scripts([self._code(start)], _MOST_TURNS, count=True)
        own = own and bench.scripts([self._code(start)], _MOST_TURNS, count=True)  # the first run loads libraries
        numbers = [one for one in right[0][0] if float(f"{one:.2g}") != one] if right else []
        self._wanted = np.array(numbers)  # a round number is a datum, and is met by chance
        turns, work = own[0][2:] if own else (_MOST_TURNS, _BUDGET)
        # The cost is rounded, since a library's caches may spare it a few calls.
        self._turns, self._cost = 3 * turns + 5000, int(1.5 ** round(math.log(work + _A_RUN, 1.5)))
        self._left = _BUDGET // self._cost
        self._start = self._ran[start] = Ran(*own[0][:2]) if own else Ran((), True)
        self.is_blind = turns >= _MOST_TURNS or self._left < _FEWEST
        self.has_aim = bool(numbers or self._calls or self._expected.size)

    def breaks(self, draft: Draft) -> bool:
        """Whether it stops on an error, which the student's code did not."""
        return not self._start.stops and self._run([draft])[0].stops

    def share(self, draft: Draft) -> float:
        """How near a draft is to being right, from 0 to 1.

        A number that a failed check expects counts most, as it is the very result; then the model's other numbers; then
        merely running to the end.
        """
        (ran,) = self._run([draft])
        gaps, new = _gaps(ran.numbers, self._wanted), {*ran.numbers} - {*self._start.numbers}
        share = 0.2 * int((gaps < _SAME).sum() + (gaps < _NEAR).sum()) / max(1, gaps.size) + 0.05 * (not ran.stops)
        if new and self._expected.size:
            is_met = _gaps(new, self._expected) < _NEAR
            is_met_otherwise = (_gaps(new, np.outer(self._expected, _UNITS)) < _SAME).any(axis=1)
            share += float(np.mean(np.maximum(0.5 * is_met, 0.3 * is_met_otherwise)))
        return share

    def sifted(self, draft: Draft, moves: Sequence[Move]) -> Iterator[Move]:
        """The moves in the order to try them: lot by lot, first those that bring the draft nearer."""
        had, seen, at = self.share(draft), {*self._run([draft])}, 0
        later, idle = list[Move](), list[Move]()
        while self._left > 0 and (lot := moves[at : at + min(_LOT, 10 + at)]):
            at, shares = at + len(lot), dict[Move, float]()
            drafts = [move.made(draft) for move in lot]
            for move, one, ran in zip(lot, drafts, self._run(drafts), strict=True):
                if ran not in seen and not self.breaks(one):
                    shares[move] = self.share(one)
                elif not ran.stops:
                    idle.append(move)  # it may change a curve, or a function that is never called
                seen.add(ran)
            best = sorted((move for move in shares if shares[move] > had), key=lambda move: -shares[move])[:_PROMISING]
            later += [move for move in shares if move not in best and shares[move] >= had]
            yield from (*best, *later[:_ANYWAY], *idle[:1])
            later, idle = later[_ANYWAY:], idle[1:]
        yield from sorted([*later, *idle, *moves[at:]], key=lambda move: move.price)

    def _code(self, draft: Draft) -> str:
        return f"{self._context}\n{version(draft)}{self._calls}"

    def _run(self, drafts: Sequence[Draft]) -> list[Ran]:
        new, size = [one for one in dict.fromkeys(drafts) if one not in self._ran], _A_REQUEST // self._cost // 4 + 1
        for some in (new[at : at + size] for at in range(0, len(new), size)):
            codes = [self._code(one) for one in some]
            if not (found := self._bench.scripts(codes, self._turns)):  # one of them has taken the process down
                found = [(self._bench.scripts([code], self._turns) or [((), True, 0, 0)])[0] for code in codes]
                self._left -= _BUDGET // self._cost // 8
            self._ran |= {one: Ran(*ran[:2]) for one, ran in zip(some, found, strict=True)}
        self._left -= len(new)
        return [self._ran[one] for one in drafts]


def _gaps(numbers: Iterable[float], wanted: np.ndarray) -> np.ndarray:
    """For each that is wanted, how far the nearest of these is, relatively."""
    with np.errstate(over="ignore"):
        return np.asarray(np.abs(np.array([0, *numbers]) / wanted[..., None] - 1).min(axis=-1))
