"""The differences between the student's rows and a right answer's, each of which can be taken or left."""

from __future__ import annotations

import ast
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import NamedTuple

from grader.marking.fixes.comparing import splices
from grader.marking.fixes.measure import distance
from grader.marking.fixes.rows import Draft, Row, end_of, parents, parsed, settled
from grader.marking.fixes.slips import Splice


class Change(NamedTuple):
    """One difference, at one pair of aligned rows."""

    pair: int
    kind: str  # "add", "drop", "nest" (under the lender's header) or "splice"
    size: int
    splice: Splice = (0, 0, "")


class Merge:
    """The student's rows aligned with a right answer's: any subset of its `changes` gives a draft."""

    def __init__(self, own: Draft, other: Draft, function: str) -> None:
        """With a `function`, its line `def` is kept as it is, and so are the student's globals."""
        self._own, self._other = own, other
        self._pairs = _aligned(own, other, function)
        self._own_above, self._other_above = (self._above(rows, side) for side, rows in enumerate((own, other)))
        self.changes: list[Change] = []
        top = [at for at, row in enumerate(own) if function and not row.depth and row.word != "def"]
        fixed = {n for at in top for n in range(at, end_of(own, at))}
        for pair, (a, b) in enumerate(self._pairs):
            if a < 0:
                self.changes.append(Change(pair, "add", parsed(other[b].text).size))
            elif b < 0 and a not in fixed and not _defines(own[a], function):
                self.changes.append(Change(pair, "drop", parsed(own[a].text).size))
            elif b >= 0 and not _defines(own[a], function):
                if self._own_above[pair] != self._other_above[pair]:
                    self.changes.append(Change(pair, "nest", 1))
                old = own[a].text
                for splice in splices(old, other[b].text):
                    self.changes.append(Change(pair, "splice", distance(old, parsed(old).spliced([splice])), splice))

    @property
    def size(self) -> int:
        return sum(change.size for change in self.changes)

    def draft(self, taken: Collection[Change]) -> Draft:
        """The student's rows, with these changes made."""
        kinds = {(change.pair, change.kind) for change in taken}
        spliced: dict[int, list[Splice]] = {}
        for change in taken:
            if change.kind == "splice":
                spliced.setdefault(change.pair, []).append(change.splice)
        rows, inner = [], {-1: 0}  # the depth of what each pair holds, or would hold
        for pair, (a, b) in enumerate(self._pairs):
            above = self._other_above if a < 0 or (pair, "nest") in kinds else self._own_above
            depth = inner[above[pair]]
            is_there = (pair, "add") in kinds if a < 0 else (pair, "drop") not in kinds
            inner[pair] = depth + is_there
            if is_there:
                row = Row(depth, self._other[b].text) if a < 0 else self._own[a].at(depth)
                rows.append(row.saying(parsed(row.text).spliced(spliced[pair])) if pair in spliced else row)
        return settled(rows)

    def bundles(self) -> list[frozenset[Change]]:
        """Changes that may only make sense together: of one row, one block or one variable. Then each by itself."""
        by_pair: dict[int, list[Change]] = {}
        by_name: dict[str, list[Change]] = {}
        for change in self.changes:
            by_pair.setdefault(change.pair, []).append(change)
            for name in self._names(change):
                by_name.setdefault(name, []).append(change)
        found = [*by_pair.values(), *by_name.values(), *([change] for change in self.changes)]
        for above in (self._own_above, self._other_above):
            for header in sorted({*above.values()} - {-1}):
                block = {header}
                for pair, up in above.items():
                    block |= {pair} if up in block else set()
                found.append([change for change in self.changes if change.pair in block])
                found.append([c for c in self.changes if c.pair == header or (c.kind == "nest" and c.pair in block)])
        found += [by_pair[pair] + by_pair[pair + 1] for pair in by_pair if pair + 1 in by_pair]
        return list(dict.fromkeys(frozenset(bundle) for bundle in found if bundle))

    def _names(self, change: Change) -> Iterator[str]:
        a, b = self._pairs[change.pair]
        if change.kind == "splice":
            old = parsed(self._own[a].text)
            new = parsed(old.spliced([change.splice]))
            yield from (name for name in (old.labels - new.labels) + (new.labels - old.labels) if name.isidentifier())
        elif change.kind != "nest":
            row = parsed(self._other[b].text if a < 0 else self._own[a].text)
            yield from dict.fromkeys((*row.binds, *row.reads))

    def _above(self, rows: Draft, side: int) -> dict[int, int]:
        pair_of = {pair[side]: at for at, pair in enumerate(self._pairs) if pair[side] >= 0}
        return {pair_of[at]: pair_of.get(up, -1) for at, up in enumerate(parents(rows))}


def _defines(row: Row, function: str) -> bool:
    return row.word == "def" and parsed(row.text).binds[:1] == (function,)


def _aligned(own: Draft, other: Draft, function: str) -> list[tuple[int, int]]:
    """Pairs of positions, in order, that share the most symbols; -1 faces a row that the other side lacks."""
    best = [[0.0] * (len(other) + 1) for _ in range(len(own) + 1)]
    for a in reversed(range(len(own))):
        here, below, row = best[a], best[a + 1], own[a]
        is_main = _defines(row, function)
        for b in reversed(range(len(other))):
            if is_main or _defines(other[b], function):
                gain = 100.0 if is_main and _defines(other[b], function) else -1.0
            else:
                gain = _shared(row.text, other[b].text) + 0.3 * (row.depth == other[b].depth)
            here[b] = max(below[b], here[b + 1], below[b + 1] + gain)
    pairs, a, b = [], 0, 0
    while a < len(own) or b < len(other):
        if a < len(own) and best[a][b] == best[a + 1][b]:
            pair = a, -1
        elif b < len(other) and best[a][b] == best[a][b + 1]:
            pair = -1, b
        else:
            pair = a, b
        pairs.append(pair)
        a, b = a + (pair[0] >= 0), b + (pair[1] >= 0)
    return pairs


@lru_cache(maxsize=32768)
def _shared(own: str, other: str) -> float:
    """What aligning two rows is worth: about the symbols that they share; below 0 if they cannot be aligned."""
    a, b = parsed(own), parsed(other)
    if own.endswith(":") != other.endswith(":") and not a.is_broken:
        return -1.0
    if own == other:
        return a.size + 1.0
    if (a.word == "def") != (b.word == "def") or "else" in (a.word, b.word):
        return -1.0
    shared = ((a.labels & b.labels).total() + (a.links & b.links).total()) / 2
    is_same_kind = type(a.node) is type(b.node) and not isinstance(a.node, ast.Expr)
    return shared - 0.6 + 0.5 * is_same_kind + 1.0 * bool({*a.binds} & {*b.binds})
