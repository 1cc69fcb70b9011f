"""The quick judge, for a function that takes and gives plain data: thousands of drafts a second, in one process."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from grader.marking.fixes.inputs import Arguments, more_inputs, size
from grader.marking.fixes.moves import Move
from grader.marking.fixes.rows import Draft
from grader.marking.fixes.search import Budget
from grader.model.copy import File
from grader.model.fix import Lent
from grader.model.settings import Limits
from grader.sandbox import Child, Runner, Stopped
from grader.sandbox.guest.screening import TICK

IMPORTS = "import math, copy, collections, heapq, itertools, functools, operator, numpy, numpy as np"
_LARGEST = 600  # numbers in one input; a larger one is left to the real checks
_FRESH, _PROBES = 30, 8  # inputs of our own making; cases that every draft is rated on
_VOTERS = 12  # right answers that are run on the examples, to find the inputs on which they differ
_TURNS_A_TRY = 400  # turns of a loop that take as long as compiling a draft
Numbers = tuple[float, ...]


@dataclass(frozen=True)
class Example:
    """The arguments of one call, and what the model answer gives for them."""

    given: Arguments
    wanted: Any
    turns: int  # of its loops, after which a draft is taken for endless


@dataclass(frozen=True)
class Observed:
    """What some code did on one example."""

    passes: bool
    value: Any
    error: str
    turns: int
    lines: list[int]


class Bench:
    """A confined process that holds some code and some examples, and is started anew if a draft takes it down."""

    def __init__(self, runner: Runner, limits: Limits, context: Sequence[str], files: Sequence[File] = ()) -> None:
        self._runner, self._limits, self._context, self._files = runner, limits, context, files
        self._child: Child | None = None
        self._loaded: dict[str, Any] = {"op": "screen"}

    def load(self, name: str, examples: Sequence[Example]) -> None:
        """Set the function that is called, and the examples that it is called on."""
        cases = [(one.given, one.wanted, one.turns) for one in examples]
        self._loaded = {"op": "screen", "name": name, "cases": cases, "probes": min(_PROBES, len(cases))}
        if self._child:
            with suppress(Stopped):
                self._ask(self._loaded)

    def rate(self, versions: list[str]) -> list[tuple[float, int]]:
        """For each version of the function, its rating from 0 to 1 and the turns of loops that it took."""
        try:
            rated = [(float(share), int(turns)) for share, turns in self._ask({"op": "screen", "versions": versions})]
            if len(rated) == len(versions) and all(0 <= share <= 1 and turns >= 0 for share, turns in rated):
                return rated
        except (Stopped, TypeError, ValueError, OverflowError):
            if half := len(versions) // 2:
                return self.rate(versions[:half]) + self.rate(versions[half:])
        return [(0.0, 1000 * _TURNS_A_TRY)] * len(versions)

    def observe(self, code: str, traced: bool = False) -> list[Observed]:
        """What the code does on each example; nothing if it cannot be run. With `traced`, also the lines run."""
        try:
            found = self._ask({"op": "screen", "observe": code, "traced": traced})
            seen = [
                Observed(ok is True, value, str(error), int(turns), [*map(int, lines)])
                for ok, value, error, turns, lines in found
            ]
        except (Stopped, TypeError, ValueError, OverflowError):
            return []
        return seen if len(seen) == len(self._loaded["cases"]) else []

    def scripts(self, codes: list[str], turns: int, count: bool = False) -> list[tuple[Numbers, bool, int, int]]:
        """Runs each script, and gives its numbers, whether it crashed, its turns and its work; nothing on a failure."""
        try:
            found = self._ask({"op": "screen", "scripts": codes, "turns": turns, "count": count}, 5 if count else 1)
            ran = [(tuple(map(float, v[:2000])), bool(stops), int(n), abs(int(work))) for v, stops, n, work in found]
        except (Stopped, TypeError, ValueError, OverflowError):
            return []
        return ran if len(ran) == len(codes) else []

    def close(self) -> None:
        if self._child:
            self._child.close()
        self._child = None

    def _ask(self, request: dict[str, Any], tenths: int = 1) -> Any:
        """Send a request, which must be answered within so many tenths of the CPU limit."""
        try:
            if self._child is None:
                self._child = self._runner.start(self._limits, self._files)
                for code in (IMPORTS, *self._context):
                    self._child.ask({"op": "exec", "code": code}, self._limits.cpu_seconds / 10)
                self._child.ask(self._loaded)
            reply = self._child.ask(request, self._limits.cpu_seconds * tenths / 10)
        except Stopped:
            self.close()
            raise
        return reply.get("found") if isinstance(reply, dict) else None


def examples_of(
    bench: Bench, model: str, name: str, known: Sequence[Arguments], voters: Sequence[Lent], question: str
) -> list[Example]:
    """The checks' inputs and fresh ones, with what the model gives, but for those on which right answers differ."""
    known = [one for one in {repr(one): one for one in known}.values() if size(one) <= _LARGEST][:40]
    inputs = [*known, *more_inputs(known, _FRESH)] if known else []
    bench.load(name, [Example(one, None, 10**6) for one in inputs])
    seen = bench.observe(ticking(model)) if inputs else []
    examples = [
        Example(given, one.value, 100 + 10 * one.turns + 10 * size(given))
        for given, one in zip(inputs, seen, strict=False)
        if not one.error
    ]
    examples = [one for one in examples if one.wanted is not None and "Opaque" not in repr(one.wanted)]
    bench.load("_tp_voter", examples)
    votes = []
    for one in voters[:_VOTERS] if examples else ():
        own = dict(one.functions).get(question)
        votes.append([vote.passes for vote in bench.observe(f"{ticking(one.code)}\n_tp_voter = {own}")])
    # An answer that passes nothing is not called like the model, or needs more of its copy than it was given.
    votes = [vote for vote in votes if any(vote)]
    return [one for at, one in enumerate(examples) if sum(not vote[at] for vote in votes) <= len(votes) / 3]


def ticking(code: str) -> str:
    """The code, with a count of turns in each loop, so that an endless one is stopped."""
    return re.sub(
        r"^( *)(for .*:)[ \t]*(?:#.*)?\n(?=(?:\s*\n)*( +))",
        rf"\1\2\n\3{TICK}()\n",
        re.sub(r"^( *while)\b", rf"\1 {TICK}() and ", code, flags=re.M),
        flags=re.M,
    )


class ScreenJudge:
    """The judge that calls a draft on the examples, and compares what it gives with the model's results."""

    def __init__(
        self,
        bench: Bench,
        name: str,
        examples: Sequence[Example],
        start: Draft,
        budget: Budget,
        proves: Callable[[Draft], bool],
    ) -> None:
        self.budget, self.proves, self.spent = budget, proves, 0.0
        self._bench, self._name = bench, name
        bench.load(name, examples)
        self._seen = list(zip(examples, bench.observe(version(start)), strict=False))
        failing, passing = ([one for one, seen in self._seen if seen.passes is passes] for passes in (False, True))
        self.is_blind = bool(self._seen) and not failing  # the fault shows on no example, so it cannot judge
        if self._seen:
            # A draft is rated on the first few, which must tell both what it mends and what it breaks.
            first = [*failing[: _PROBES // 2 + 1], *passing[: _PROBES // 2 - 1]]
            rest = [one for one in examples if not any(one is other for other in first)]
            bench.load(name, first + rest)
        # A turn of a loop takes longer on NumPy's arrays than on lists.
        self._weight = 1 + 3 * any(hasattr(value, "shape") for one in examples for value in one.given)

    def rate(self, drafts: Sequence[Draft]) -> list[float]:
        rated = self._bench.rate([version(draft) for draft in drafts])
        self.spent += len(rated) + self._weight * sum(turns for _, turns in rated) // _TURNS_A_TRY
        return [share for share, _ in rated]

    def mended(self, draft: Draft) -> list[tuple[Example, Observed, Observed]]:
        """The examples that the student's code fails and this draft passes, with what each of the two gives."""
        failing = [(one, before) for one, before in self._seen if not before.passes]
        self._bench.load(self._name, [one for one, _ in failing])
        seen = self._bench.observe(version(draft))
        return [(*pair, after) for pair, after in zip(failing, seen, strict=False) if after.passes]

    def ranked(self, draft: Draft, moves: list[Move]) -> Iterator[Move]:
        return iter(moves)

    def doubts(self, draft: Draft) -> list[float | None]:
        """For each row, what to add to its price: the less, the more it is run by the failing examples alone."""
        seen = self._bench.observe(version(draft), traced=True)
        self.spent += 30  # it runs every example, and traced
        failing, passing = ([{*one.lines} for one in seen if one.passes is passes] for passes in (False, True))
        found, line = list[float | None](), 1
        for row in draft:
            own = range(line, line + row.text.count("\n") + 1)
            line = own.stop + (row.word in ("for", "def") and row.opens)
            bad, good = (sum(not lines.isdisjoint(own) for lines in runs) for runs in (failing, passing))
            if not failing or not row.depth or row.word == "else":
                found.append(0.4)  # the runs say nothing of this row: halfway
            else:  # Ochiai's score of suspicion, turned into a price
                found.append(0.8 * (1 - bad / (len(failing) * (bad + good)) ** 0.5) if bad else None)
        return found


def version(draft: Draft) -> str:
    """A draft's code, with a count of turns in each loop and function."""
    lines = []
    for row in draft:
        margin, word = " " * row.depth, row.word
        lines.append(f"{margin}while {TICK}() and {row.text[5:]}" if word == "while" else margin + row.text)
        if word in ("for", "def") and row.text[-1] == ":":
            lines.append(f"{margin} {TICK}()")
    return "\n".join(lines)
