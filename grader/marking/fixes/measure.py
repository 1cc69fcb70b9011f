"""How large a change is, what it leaves of the student's code, and which other changes it is the same as."""

from __future__ import annotations

import ast
import hashlib
import re
from collections import Counter
from functools import lru_cache

from grader.marking.fixes.rows import CLAUSES, Draft, end_of, parents, parsed, settled

_JUMPS = ("return", "break", "continue", "raise")
_IN_PLACE = ("append", "extend", "insert", "remove", "sort", "reverse", "add", "update")
_MOVED = 2  # a row put elsewhere counts as this many symbols: the student has nothing new to write


@lru_cache(maxsize=16384)
def distance(old: str, new: str) -> int:
    """The symbols to change in one row to get another, counted on their trees."""
    if old == new:
        return 0
    a, b = parsed(old), parsed(new)
    shared = sum((a.labels & b.labels).values())
    rewired = sum((b.links - a.links).values()) // 2  # the same symbols may be put together otherwise
    return max(1, max(a.size, b.size) - shared, rewired)


def cost(original: Draft, draft: Draft) -> int:
    """The size of a change in symbols: those changed, added and taken out, and a few for each row moved."""
    was, total = parents(original), 0
    gone = set(range(len(original))) - {row.origin for row in draft}
    for row, up in zip(draft, parents(draft), strict=True):
        if row.origin < 0:
            total += parsed(row.text).size
            continue
        total += distance(original[row.origin].text, row.text)
        header = draft[up].origin if up >= 0 else -1
        if row.moved:
            total += _MOVED
        elif header != was[row.origin] and was[row.origin] not in gone and (up < 0 or header >= 0):
            total += 1 + 2 * (row.word == "else")  # under a loop, it is right but obscure
    return total + sum(max(1, parsed(original[at].text).size) for at in gone)


def written(rows: Draft) -> int:
    """The symbols in these rows, the lines `def` apart."""
    return sum(parsed(row.text).size for row in rows if row.word != "def")


def kept(original: Draft, draft: Draft) -> int:
    """How many of the symbols that the student wrote are still there."""
    pairs = ((original[row.origin].text, row.text) for row in draft if row.origin >= 0 and row.word != "def")
    return sum(sum((parsed(old).labels & parsed(new).labels).values()) for old, new in pairs)


def tidied(original: Draft, draft: Draft) -> Draft:
    """The draft without the rows that the change has made useless, so that bypassed code does not count as kept."""
    were_idle = _idle(original)
    while idle := {at for at in _idle(draft) if draft[at].origin not in were_idle}:
        shorter = settled(row for at, row in enumerate(draft) if at not in idle)
        if len(shorter) >= len(draft):
            break
        draft = shorter
    return draft


def _idle(rows: Draft) -> set[int]:
    """In functions, the rows that cannot be reached, and those that set a variable which nothing useful reads."""
    idle: set[int] = set()
    for at, (row, up) in enumerate(zip(rows, parents(rows), strict=True)):
        if row.word in _JUMPS and up >= 0:
            idle.update(range(at + 1, end_of(rows, up)))
    for start in (at for at, row in enumerate(rows) if row.word == "def" and not row.depth):
        body = [at for at in range(start + 1, end_of(rows, start)) if at not in idle]
        if not any(rows[at].word in ("global", "nonlocal", "def") for at in body):
            idle.update(_unread(rows, start, body))
    return idle


def _unread(rows: Draft, start: int, body: list[int]) -> set[int]:
    """The rows of a function's `body` on which nothing that it returns or does depends."""
    own = {name for at in body for name in parsed(rows[at].text).binds} - {*parsed(rows[start].text).binds}
    sets = {at: _sets(rows[at].text) for at in body}
    useful = {at for at in body if not rows[at].opens and not (sets[at] and sets[at] <= own)}
    above, count = parents(rows), -1
    while len(useful) > count:
        count = len(useful)
        read = {name for at in useful for name in parsed(rows[at].text).reads}
        useful |= {at for at in body if sets[at] & read} | {above[at] for at in useful if above[at] > start}
        useful |= {
            at
            for at in body
            if rows[at].opens and (after := end_of(rows, at)) in useful and rows[after].word in CLAUSES
        }
    return {*body} - useful


@lru_cache(maxsize=4096)
def _sets(text: str) -> frozenset[str]:
    """The variables that a row sets or fills, if that is all that it does."""
    row = parsed(text)
    is_short_if = isinstance(row.node, ast.If) and len(row.node.body) == 1
    match row.node.body[0] if is_short_if else row.node:  # type: ignore[union-attr]
        case ast.Expr(ast.Call(ast.Attribute(ast.Name(name), method))) if method in _IN_PLACE and ".pop" not in text:
            return frozenset([name])
        case ast.Assign() | ast.AugAssign() | ast.For() if ".pop" not in text:
            stores = (node for node, _ in row.family if isinstance(getattr(node, "ctx", None), ast.Store))
            if all(isinstance(node, ast.Name | ast.Tuple) for node in stores):
                return frozenset(row.binds)
    return frozenset()


def difference(original: Draft, draft: Draft) -> tuple[Counter[tuple[str, str]], Counter[tuple[str, str]]]:
    """The links that the change takes out, and those that it brings."""
    was, now = Counter(row.text for row in original), Counter(row.text for row in draft)
    out, into = Counter[tuple[str, str]](), Counter[tuple[str, str]]()
    for links, texts in ((out, was - now), (into, now - was)):
        for text in texts.elements():
            links.update(parsed(text).links)
    return out - into, into - out


def signature(original: Draft, draft: Draft) -> str:
    """A change's digest: the same for two that differ only by their variables' names and the code around them."""
    plain = {name: "_" for row in (*original, *draft) for name in parsed(row.text).binds}
    for row in original:
        if row.word == "def":
            plain |= {name: f"_{rank}" for rank, name in enumerate(parsed(row.text).binds)}

    def anonymous(links: Counter[tuple[str, str]]) -> list[tuple[str, ...]]:
        return sorted(
            tuple(re.sub(r"\w+", lambda word: plain.get(word[0], word[0]), end) for end in link)
            for link in links.elements()
        )

    out, into = map(anonymous, difference(original, draft))
    if _is_one_operator(original, draft):  # what it applies to does not matter
        out, into = (
            [
                link[1:]
                for link in links
                if link not in others and link[1][0] == "<" and link[1] not in {end for _, end in others}
            ]
            for links, others in ((out, into), (into, out))
        )
    depths = sorted(
        (row.word if row.word in _JUMPS else "", row.depth > original[row.origin].depth)
        for row in draft
        if row.origin >= 0 and (row.moved or row.depth != original[row.origin].depth)
    )
    return hashlib.sha256(repr((out, into, sorted({*depths}))).encode()).hexdigest()[:10]


def _is_one_operator(original: Draft, draft: Draft) -> bool:
    """Whether the whole change is one operator put in the place of another."""
    changed = [(parsed(original[row.origin].text).labels, parsed(row.text).labels) for row in draft if row.origin >= 0]
    labels = [name for old, new in changed for name in ((old - new) + (new - old)).elements()]
    return len(original) == len(changed) == len(draft) and len(labels) == 2 and all(one[0] == "<" for one in labels)
