"""Every single change that is tried on a draft, with its price as in `rewrites`."""

from __future__ import annotations

import ast
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.marking.fixes.rewrites import Rewrite, RowRewriter
from grader.marking.fixes.rows import CLAUSES, Draft, Row, end_of, parents, parsed, settled, shifted
from grader.marking.fixes.stock import Stock
from grader.marking.fixes.writing import put

_REACH = 8  # rows: how far a statement is moved
_MOST_TWINS = 12  # places in which one rewrite is made at once


class Move(NamedTuple):
    """One change to a draft: `rows` take the place of its rows from `start` to `end`."""

    price: float
    start: int
    end: int
    rows: Draft

    def made(self, draft: Draft) -> Draft:
        rows = draft[: self.start] + self.rows + draft[self.end :]
        if self.end - self.start == 1 == len(self.rows):
            old, new = draft[self.start], self.rows[0]
            if (
                (old.depth, old.opens) == (new.depth, new.opens)
                and new.word not in CLAUSES
                and (old.word == new.word or not old.opens)
            ):
                return rows
        return settled(rows)


class Mover:
    """Lists the moves of a draft, and remembers the rewrites of each row from one draft to the next."""

    def __init__(self, stock: Stock) -> None:
        self._stock = stock
        self._known: dict[tuple[str, tuple[str, ...]], tuple[list[Rewrite], list[tuple[float, str]]]] = {}

    def moves(self, draft: Draft, doubts: Sequence[float | None]) -> list[Move]:
        """Every move of a draft. `doubts` adds to the price of each row; None for one that cannot be at fault."""
        scopes = self._stock.scopes(draft)
        found = [*self._within_rows(draft, scopes, doubts)]
        for make in (_nestings, _shifts, _snapshots, self._insertions, self._wrappings):
            for move in make(draft, scopes):
                near = [doubt for doubt in doubts[max(0, move.start - 1) : move.end + 1] if doubt is not None]
                if near:
                    found.append(move._replace(price=move.price + min(near)))
        return found

    def _within_rows(
        self, draft: Draft, scopes: list[tuple[str, ...]], doubts: Sequence[float | None]
    ) -> Iterator[Move]:
        """Each rewrite alone; then the same rewrite in several places, and two names swapped."""
        twins: dict[str, list[tuple[int, Rewrite]]] = defaultdict(list)
        for at, row in enumerate(draft):
            if row.word in ("import", "from"):
                continue
            rewrites, texts = self._rewrites(row.text, scopes[at])
            for rewrite in rewrites:
                twins[rewrite.twin].append((at, rewrite))
            if (doubt := doubts[at]) is not None:
                yield from (Move(price + doubt, at, at + 1, (row.saying(text),)) for price, text in texts)
        for twin, places in list(twins.items()):
            if not (doubt_of := [doubt for at, _ in places if (doubt := doubts[at]) is not None]):
                continue
            price = places[0][1].price + min(doubt_of)
            if 1 < len(places) <= _MOST_TWINS:
                yield _together(draft, places, price + 0.2 * len(places))
            by_row = defaultdict(list)
            for at, rewrite in places:
                by_row[at].append((at, rewrite))
            if len(by_row) > 1 and "→" in twin:
                yield from (
                    _together(draft, ones, price + 0.3 * len(ones)) for ones in by_row.values() if len(ones) > 1
                )
            old, _, new = twin.partition("→")
            if old < new and old.isidentifier() and (back := twins.get(f"{new}→{old}")):  # two names swapped
                yield _together(draft, places + back, price + 1.5)
                for at in by_row.keys() & {at for at, _ in back}:
                    yield _together(draft, [one for one in places + back if one[0] == at], price + 0.8)

    def _rewrites(self, text: str, names: tuple[str, ...]) -> tuple[list[Rewrite], list[tuple[float, str]]]:
        if (text, names) not in self._known:
            rewrites, row, texts = list(RowRewriter(text, names, self._stock)), parsed(text), dict[str, float]()
            for price, splice, _ in rewrites:
                other = row.spliced([splice])
                texts[other] = min(price, texts.get(other, price))
            twins = {(one.twin, one.splice): one for one in reversed(rewrites) if one.twin and one.price < 3.1}
            self._known[text, names] = (
                [*twins.values()],
                [(price, other) for other, price in texts.items() if other != text],
            )
        return self._known[text, names]

    def _insertions(self, draft: Draft, scopes: list[tuple[str, ...]]) -> Iterator[Move]:
        """A block put in: one of a right answer's, a jump, or a function's missing first step."""
        stock, bound = self._stock, {name for row in draft for name in parsed(row.text).binds}
        had = {row.text for row in draft}
        outside = next(
            (names for row, names in zip(draft, scopes, strict=True) if not row.depth and row.word != "def"), ()
        )
        for at, depth in _gaps(draft):
            if not depth and not outside:
                continue
            names = scopes[at - 1] if depth else outside
            ends = at == len(draft) or draft[at].depth < depth
            blocks = [
                (1.5 + 0.03 * rank + 1.0 * (block[0].text in had), block) for rank, block in enumerate(stock.blocks)
            ]
            if ends and depth:
                words = ["break", "continue", *(f"return {value}" for value in (*names[:6], "True", "False"))]
                blocks += [(2, (Row(0, word),)) for word in words]
            if at and draft[at - 1].word == "def":
                blocks += self._first_steps(draft, at - 1)
            for price, block in blocks:
                rows = [parsed(row.text) for row in block]
                own = {name for row in rows for name in row.binds}
                if block[0].word in ("return", "break", "continue") and not (ends and depth):
                    continue
                if at and draft[at - 1].depth == depth and draft[at - 1].word in ("return", "break", "continue"):
                    continue
                if any(
                    name not in names and name not in own and name not in stock.functions and not stock.is_known(name)
                    for row in rows
                    for name in row.reads
                ):
                    continue
                if len(block) > 1 or not own or own <= bound or any(own & {*parsed(row.text).reads} for row in draft):
                    yield Move(price + 0.6 * sum(row.size for row in rows), at, at, shifted(block, depth))

    def _first_steps(self, draft: Draft, at: int) -> list[tuple[float, Draft]]:
        """What a function may lack at its start: the empty case, or a variable's first value."""
        parameters, body = parsed(draft[at].text).binds[1:], draft[at + 1 : end_of(draft, at)]
        found: list[tuple[float, Draft]] = []
        for name in parameters:
            for value in ("0", "[]", name, "False", "True"):
                found.append((1.5, (Row(0, f"if not {name}:"), Row(1, f"return {value}"))))
            found += [(2, (Row(0, f"{name} = {copied}"),)) for copied in (f"list({name})", f"{name}.copy()")]
        for name in dict.fromkeys(name for row in body for name in parsed(row.text).reads):
            if name not in parameters and not self._stock.is_known(name):
                found += [(1.5, (Row(0, f"{name} = {value}"),)) for value in ("0", "-1", "[]")]
        return found

    def _wrappings(self, draft: Draft, scopes: list[tuple[str, ...]]) -> Iterator[Move]:
        """A statement, or the rest of its block, put under a header that a right answer has."""
        for at, up in enumerate(parents(draft)):
            if draft[at].word in (*CLAUSES, "def", "import", "from"):
                continue
            ends = dict.fromkeys((_whole(draft, at), end_of(draft, up) if up >= 0 else _whole(draft, at)))
            for rank, header in enumerate(self._stock.headers[:12]):
                row = parsed(header)
                if all(name in scopes[at] or self._stock.is_known(name) for name in row.reads) and (
                    up < 0 or draft[up].text != header
                ):
                    for end in ends:
                        rows = Row(draft[at].depth, header), *shifted(draft[at:end], 1)
                        yield Move(1.8 + 0.05 * rank + 0.5 * row.size, at, end, rows)


def _together(draft: Draft, places: list[tuple[int, Rewrite]], price: float) -> Move:
    """The move that makes all these rewrites at once."""
    start, end = min(at for at, _ in places), max(at for at, _ in places) + 1
    rows = list(draft[start:end])
    for at in {at for at, _ in places}:
        splices = [rewrite.splice for one, rewrite in places if one == at]
        rows[at - start] = draft[at].saying(parsed(draft[at].text).spliced(splices))
    return Move(price, start, end, tuple(rows))


def _whole(draft: Draft, at: int) -> int:
    """Where a statement ends, with its `elif` and its `else`."""
    end = end_of(draft, at)
    return (
        _whole(draft, end)
        if end < len(draft) and draft[end].depth == draft[at].depth and draft[end].word in CLAUSES
        else end
    )


def _gaps(draft: Draft) -> Iterator[tuple[int, int]]:
    """Each position and depth at which a statement can be put."""
    for at in range(1, len(draft) + 1):
        before, after = draft[at - 1], draft[at] if at < len(draft) else Row(0, "")
        least = before.depth + 1 if before.opens else after.depth + (after.word in CLAUSES)
        yield from ((at, depth) for depth in range(least, before.depth + before.opens + 1))


def _nestings(draft: Draft, _: object) -> Iterator[Move]:
    """Rows taken out, or indented otherwise."""
    above = parents(draft)
    for at, row in enumerate(draft):
        end, up = end_of(draft, at), above[at]
        if row.word in ("def", "import", "from"):
            continue
        yield Move(1.2 + 0.4 * sum(parsed(one.text).size for one in draft[at:end]), at, end, ())
        if row.opens:
            yield Move(1.2 + 0.4 * parsed(row.text).size, at, end, shifted(draft[at + 1 : end], -1))
        if row.word == "else" and row.depth > 1:  # what was meant to come after the loop
            yield Move(1.2, at, end, shifted(draft[at + 1 : end], -2))
        if row.word not in CLAUSES:
            last = end_of(draft, up) if up >= 0 else _whole(draft, at)
            for by in range(1, min(3, row.depth - (draft[0].word == "def") + 1)):
                yield Move(1 + by / 5 + (last > end), at, last, shifted(draft[at:last], -by))
            for by in range(1, min(3, draft[at - 1].depth - row.depth + 1) if at else 0):
                yield from (
                    Move(1.2 + by / 5, at, stop, shifted(draft[at:stop], by))
                    for stop in dict.fromkeys((_whole(draft, at), last))
                )


def _shifts(draft: Draft, _: object) -> Iterator[Move]:
    """A statement put elsewhere."""
    gaps = list(_gaps(draft))
    for at, row in enumerate(draft):
        if row.word in (*CLAUSES, "def", "import", "from") or (end := _whole(draft, at)) - at > 4:
            continue
        block = tuple(one._replace(moved=one.origin >= 0) for one in draft[at:end])
        for to, depth in gaps:
            if (at - _REACH <= to < at or end < to <= end + _REACH) and bool(depth) >= (
                draft[0].word == "def" and row.depth > 0
            ):
                rows, price = shifted(block, depth - row.depth), 2 + 0.15 * (at - to if to < at else to - end)
                yield (
                    Move(price, to, end, rows + draft[to:at]) if to < at else Move(price, at, to, draft[end:to] + rows)
                )


def _snapshots(draft: Draft, scopes: list[tuple[str, ...]]) -> Iterator[Move]:
    """Moves that give a loop a copy to read from, where it overwrites what it has yet to read."""
    above = parents(draft)
    for at, row in enumerate(draft):
        one, loops, up = parsed(row.text), list[int](), above[at]
        while up >= 0:
            loops, up = loops + [up] * (draft[up].word in ("for", "while")), above[up]
        held = one.node.targets[0] if isinstance(one.node, ast.Assign) else getattr(one.node, "target", None)
        if not isinstance(held, ast.Subscript):
            continue
        while isinstance(held, ast.Subscript):
            held = held.value
        name = one.text(held)
        copy = f"{name}_old"
        for loop in loops if name.isidentifier() and copy not in scopes[at] else ():
            body = [other.saying(_reading(other.text, name, copy)) for other in draft[loop + 1 : end_of(draft, loop)]]
            if any(copy in other.text for other in body):
                yield Move(
                    2,
                    loop,
                    loop + 1 + len(body),
                    (Row(draft[loop].depth, f"{copy} = {name}.copy()"), draft[loop], *body),
                )


def _reading(text: str, name: str, other: str) -> str:
    """The row, with what it assigns read from another array."""
    row = parsed(text)
    if not isinstance(row.node, ast.Assign | ast.AugAssign):
        return text
    read = (node for node in ast.walk(row.node.value) if isinstance(node, ast.Subscript))
    return row.spliced(put(row, node.value, node, other) for node in read if row.text(node.value) == name)
