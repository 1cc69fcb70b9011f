"""Looks for the smallest change that a judge accepts, within a count of tries."""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

from grader.marking.fixes import measure
from grader.marking.fixes.comparing import splices
from grader.marking.fixes.merging import Change, Merge
from grader.marking.fixes.moves import Move, Mover
from grader.marking.fixes.rows import Draft, end_of, parsed, settled
from grader.marking.fixes.stock import Stock

# A fix keeps at least this share of the symbols that the student wrote. Below, the code is ours and no longer theirs.
_LEAST_KEPT = 1 / 3
_SLIGHT = 8  # symbols: a body this short holds no approach to keep
# What is taken at first from a right answer: it is quicker to give back little than much.
_STAGES = (("splice", "nest"), ("splice", "nest", "add"), ("splice", "nest", "add", "drop"))
_FEW = 8  # changes, of which every pair can be tried


@dataclass(frozen=True)
class Budget:
    """How far one search goes. It is counted in tries and not in seconds, so that every computer finds the same fix."""

    tries: int
    first: int  # of them, for single changes before anything is borrowed whole
    each: int  # for each later draft that is changed further
    merges: int  # right answers that are merged with the student's
    batch: int  # drafts sent to the judge at once
    enough: int  # a fix of so few symbols ends the search
    most_lost: float = math.inf  # of the student's symbols that a fix may take out


class DraftJudge(Protocol):
    """What the search asks about drafts: how near each is to passing, and where to look for the fault."""

    budget: Budget
    spent: float  # tries; a draft that is costly to run counts for several

    def rate(self, drafts: Sequence[Draft]) -> list[float]:
        """A rating for each draft: 1 if it seems right, and otherwise the higher the nearer it is."""

    def doubts(self, draft: Draft) -> list[float | None]:
        """For each row, what to add to the price of changing it: None if it cannot be at fault."""

    def ranked(self, draft: Draft, moves: list[Move]) -> Iterator[Move]:
        """These moves, which come by price, in the order to try them."""

    def proves(self, draft: Draft) -> bool:
        """Whether the copy is right once it holds these rows."""


class DraftSearch:
    """One search: single changes first, then merges with right answers, then more changes to the best drafts."""

    def __init__(self, judge: DraftJudge, stock: Stock, lent: Sequence[Draft]) -> None:
        self._judge, self._stock, self._budget = judge, stock, judge.budget
        self._is_cheap = judge.budget.batch > 1
        self._original = stock.student.rows
        self._function = stock.student.functions.get(stock.student.question, "")
        self._mover, self._lent = Mover(stock), lent
        self._rated: dict[Draft, float] = {}
        self._refused: set[Draft] = set()
        self._waiting: list[tuple[float, int, Draft, float]] = []  # drafts worth changing further, the best first
        self._moves: dict[Draft, Iterator[Move]] = {}
        self._order = itertools.count()
        self.best: Draft | None = None
        self._bound = 10**6  # the cost of the best
        self._found_at = 0.0  # the tries that it took
        self._hints: list[Move] = []  # the small differences with the nearest right answers

    def run(self, proved: Draft | None = None, likely: Sequence[Draft] = ()) -> Draft | None:
        """The smallest draft that the judge proves, if any. The `likely` are tried first.

        With a draft that is already `proved`, only a smaller one is looked for.
        """
        budget, start, lent = self._budget, self._original, [proved] if proved else self._lent
        if proved:
            self.best, self._bound = proved, measure.cost(start, proved)
        merges = sorted((Merge(start, rows, self._function) for rows in lent), key=lambda merge: merge.size)
        doubts = self._judge.doubts(start)
        self._hints = [move for merge in merges[: 2 * budget.merges] for move in _hints(start, merge, doubts)]
        self._rate([start, *likely])
        self._change(start, budget.first)
        for merge in merges[: budget.merges]:
            if self._goes_on() and self._bound > 2 * budget.enough:
                self._shrink(merge)
        self._change(start, budget.first)
        while self._waiting and self._goes_on():
            *_, draft, _ = heapq.heappop(self._waiting)
            if measure.cost(start, draft) + 1 < self._bound:
                self._change(draft, budget.each)
        self._change(start, budget.tries)
        return self.best

    def nearest(self) -> list[Draft]:
        """The few small changes that came nearest to passing."""
        best = heapq.nlargest(5 * _FEW, self._rated, key=self._rated.__getitem__)
        return sorted(best, key=lambda draft: measure.cost(self._original, draft))[:_FEW]

    def _goes_on(self) -> bool:
        """Whether tries are left, and the best fix so far is still large enough to be worth beating."""
        # With a fix in hand, a smaller one is worth less than a first one was.
        tries = (
            self._budget.tries
            if self.best is None
            else min(self._budget.tries, self._found_at + self._budget.each * min(self._bound, 12) // 3)
        )
        return self._judge.spent < tries and self._bound > self._budget.enough

    def _change(self, draft: Draft, most: int) -> None:
        """Spend up to `most` tries on a draft's single changes, the cheapest first, going on from the last call."""
        if not self._goes_on():
            return
        if draft not in self._moves:
            moves = self._mover.moves(draft, self._judge.doubts(draft)) + self._hints * (draft is self._original)
            self._moves[draft] = self._judge.ranked(draft, sorted(moves, key=lambda move: move.price))
        spent, until = measure.cost(self._original, draft), self._judge.spent + most
        better: dict[float, Draft] = {}
        while self._judge.spent < until and self._goes_on():
            moves = list(itertools.islice(self._moves[draft], self._budget.batch))
            if not moves or (self._is_cheap and spent + moves[0].price > self._bound + 1):
                break
            made = [one for one in dict.fromkeys(move.made(draft) for move in moves) if one not in self._rated]
            for one, rating in zip(made, self._rate(made), strict=True):
                if self._rated.get(draft, -1) < rating < 1:
                    better.setdefault(rating, one)  # of those that behave alike, the cheapest
        for rank, rating in enumerate(sorted(better, reverse=True)[:4]):
            self._wait(better[rating], rating - 0.04 * rank)  # or one draft's offspring would take all the tries

    def _wait(self, draft: Draft, promise: float) -> None:
        """Queue a draft to be changed further."""
        if draft not in self._moves:
            promise -= 0.02 * measure.cost(self._original, draft)  # of two as near to passing, the smaller first
            heapq.heappush(self._waiting, (-promise, next(self._order), draft, promise))

    def _shrink(self, merge: Merge) -> None:
        """Take a right answer's differences until the draft passes, then drop each one that is not needed."""
        stages = (frozenset(one for one in merge.changes if one.kind in kinds) for kinds in _STAGES)
        # Much of what is taken is given back below, so a stage may start from well over what a fix may lose.
        near = (one for one in stages if one and self._lost(merge.draft(one)) <= 3 * self._budget.most_lost)
        if not (taken := next((one for one in near if self._passes(merge.draft(one))), None)):
            return
        bundles, count = sorted(merge.bundles(), key=lambda bundle: -_size(bundle)), 0
        bundles = [*_halves(sorted(taken)), *bundles]
        while count != len(taken):
            count = len(taken)
            for bundle in bundles:
                if bundle & taken and not bundle >= taken and self._judge.spent < self._budget.tries:
                    if self._passes(merge.draft(taken - bundle)):
                        taken -= bundle
        for pair in itertools.combinations(sorted(taken), 2) if len(taken) <= _FEW and self._is_cheap else ():
            if taken > {*pair} and self._passes(merge.draft(taken - {*pair})):
                taken -= {*pair}
        self._offer(merge.draft(taken))
        for bundle in bundles[:12] if self._is_cheap else ():  # a small change may do the work of a large one
            if _size(bundle & taken) > 3 and (rest := merge.draft(taken - bundle)) != self._original:
                self._wait(rest, self._rated.get(rest, 0))

    def _rate(self, drafts: list[Draft], offer: bool = True) -> list[float]:
        if new := [draft for draft in drafts if draft not in self._rated]:
            self._rated.update(zip(new, self._judge.rate(new), strict=True))
            passing = [draft for draft in new if offer and self._rated[draft] == 1 and draft != self._original]
            for draft in sorted(passing, key=lambda draft: measure.cost(self._original, draft)):
                self._offer(draft)
        return [self._rated[draft] for draft in drafts]

    def _passes(self, draft: Draft) -> bool:
        return self._rate([draft], offer=False) == [1]

    def _offer(self, draft: Draft) -> None:
        """Takes a draft that seems right as the best, if it is smaller, still the student's, and proved."""
        original = self._original
        if measure.cost(original, draft) >= self._bound + 4:  # a slightly larger one may be smaller once pared
            return
        draft = measure.tidied(original, self._undone(draft))
        cost, written = measure.cost(original, draft), measure.written(original)
        if cost >= self._bound or draft in self._refused:
            return
        if (written <= _SLIGHT or self._is_theirs(draft)) and self._judge.proves(draft):
            self.best, self._bound, self._found_at = draft, cost, self._judge.spent
        else:
            self._refused.add(draft)

    def _is_theirs(self, draft: Draft) -> bool:
        """Whether a draft keeps enough of what the student wrote, and would not pass with the new rows alone."""
        if self._lost(draft) > min(self._budget.most_lost, (1 - _LEAST_KEPT) * measure.written(self._original)):
            return False
        ours = settled(row for row in draft if row not in self._original or row.word == "def")
        return sum(row.origin < 0 for row in ours) < 2 or not self._passes(ours)

    def _lost(self, draft: Draft) -> int:
        return measure.written(self._original) - measure.kept(self._original, draft)

    def _undone(self, draft: Draft) -> Draft:
        """The draft, with each row put back as the student wrote it if it still passes so."""
        at = len(draft)
        while (at := min(at, len(draft)) - 1) >= 0:
            row = draft[at]
            old = () if row.origin < 0 else (row.saying(self._original[row.origin].text),)
            other = settled((*draft[:at], *old, *draft[at + 1 if old else end_of(draft, at) :]))
            if other not in (draft, self._original) and self._passes(other):
                draft = other
            elif old and row.text != old[0].text:
                draft = self._pared(draft, at, old[0].text)
        return draft

    def _pared(self, draft: Draft, at: int, old: str) -> Draft:
        """The draft, without the needless parts of the change to one row."""
        kept = [*splices(old, draft[at].text)]
        for splice in [*kept] if len(kept) <= _FEW else ():
            if rest := [one for one in kept if one != splice]:
                other = (*draft[:at], draft[at].saying(parsed(old).spliced(rest)), *draft[at + 1 :])
                if self._passes(other):
                    draft, kept = other, rest
        return draft


def _hints(start: Draft, merge: Merge, doubts: Sequence[float | None]) -> Iterator[Move]:
    """Each small difference with a right answer, as a move. It is cheap for its size, since someone did write it."""
    for bundle in (one for one in merge.bundles() if len(one) <= 3):
        draft = merge.draft(bundle)
        first = next((at for at, row in enumerate(start) if draft[at : at + 1] != (row,)), -1)
        yield Move(0.8 + 0.5 * _size(bundle) ** 0.5 + (doubts[first] or 0), 0, len(start), draft)


def _halves(changes: list[Change]) -> Iterator[frozenset[Change]]:
    """Halves, then quarters and eighths: most changes are needless, and go in a few tries."""
    for parts in (2, 4, 8):
        if (size := math.ceil(len(changes) / parts)) > 2:
            yield from (frozenset(changes[at : at + size]) for at in range(0, len(changes), size))


def _size(changes: Iterable[Change]) -> int:
    return sum(change.size for change in changes)
