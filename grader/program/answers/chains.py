"""The equations `a = b = c` and the lone expressions within a sentence."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from grader.program.answers.expressions import Node
from grader.program.answers.notation import plain
from grader.program.answers.parser import readings
from grader.program.answers.tokens import Token, tokens
from grader.program.answers.vocabulary import Vocabulary

LONGEST = 2000  # characters of a line that are read
# After one of these a formula has surely ended. Another word may be a symbol that we do not know, or "divisé par".
_CONNECTIVES = re.compile(
    "et|ou|donc|avec|car|où|d'|puis|alors|soit|ainsi|pour|si|puisque|en|qui|ce|c'|on|il|comme|dans"
    "|and|or|so|with|since|because|where|then|hence|thus|for|if|which|as|we|in"
)
# These go on with the formula, in words that we do not read: its last side is then unreadable, and not cut short.
_GOES_ON = ("moins", "plus", "fois", "divisé", "multiplié", "puissance", "minus", "times", "divided")


@dataclass(frozen=True)
class Chain:
    """Expressions joined by `=`, or a lone one, and how sure we are to have read all of it."""

    sides: tuple[tuple[Node, ...], ...]  # the readings of each side; none for a side that cannot be read
    sure: bool  # nothing of it can have been left out
    alone: bool  # there are no words on its line
    opens: bool = False  # nothing can have been left out before its last side, which may end on a unit


def chains(line: str, vocabulary: Vocabulary) -> Iterator[Chain]:
    """The chains of one line. A line with `±` is read twice, once with each sign."""
    text = plain(line[:LONGEST])
    variants = [text.replace("±", a).replace("∓", b) for a, b in ("+-", "-+")] if "±" in text else [text]
    for variant in variants:
        found = tokens(variant, vocabulary)
        alone = not any(token.kind == "word" for token in found)
        start = 0
        for end, token in enumerate([*found, Token("stop", "")]):
            is_cross = token.text in ("x", "X") and token.spaced and end > start
            if token.kind in ("word", "stop") and not is_cross:
                if run := found[start : end + (end > start and token.text in _GOES_ON)]:
                    opens = not start or _is_boundary(found[start - 1]) or (run[0].spaced and run[0].kind != "sign")
                    closes = _is_boundary(token) and len(line) <= LONGEST
                    yield from _chain(run, opens, closes, alone)
                start = end + 1


def _is_boundary(token: Token) -> bool:
    return token.kind == "stop" or (token.spaced and bool(_CONNECTIVES.fullmatch(token.text.lower())))


def _chain(run: list[Token], opens: bool, closes: bool, alone: bool) -> Iterator[Chain]:
    # "D sur N-1" says nothing of its brackets.
    opens = opens and not any(token.kind == "sign" and token.text != "=" and token.shown for token in run)
    sure = opens and closes
    if run[0].text in ("-", "*") and run[1:] and run[1].spaced:  # an item of a list
        run = run[1:]
    if run[0].text == "(" and _unbalanced(run[1:]) == (None, len(run) - 2) and any(t.text == "=" for t in run):
        run = run[1:-1]  # a boxed equation
    unclosed, unopened = _unbalanced(run)
    if unopened is not None and unopened == len(run) - 1 and not alone:  # the end of an aside
        run, sure = run[:-1], False
    elif unclosed is not None and unclosed and run[unclosed].spaced and run[unclosed - 1].text not in "+-*/^=":
        run, sure = run[:unclosed], unclosed == len(run) - 1  # the start of an aside
    elif unclosed == 0 and not alone:
        run, sure = run[1:], False
    sides: list[list[Token]] = [[]]
    for token in run:
        if token.text == "=":
            sides.append([])
            sure = sure and not token.shown
        else:
            sides[-1].append(token)
    if not run or (len(sides) == 2 and not sides[1] and run[-1].shown):  # "Δx est le pas"
        return
    opens = opens and _unbalanced(run) == (None, None) and not any(token.text == "=" and token.shown for token in run)
    yield Chain(tuple(map(readings, sides)), sure and not _has_aside(sides[-1]), alone, opens)
    if len(sides) > 1 and (aside := _has_aside(sides[-1])):
        yield Chain(tuple(map(readings, [*sides[:-1], sides[-1][:aside]])), False, alone)


def _has_aside(side: list[Token]) -> int:
    """Where a last `(1)` starts, which may be the equation's number; 0 if there is none."""
    is_number = len(side) > 3 and side[-3].text == "(" and side[-3].spaced and side[-2].kind == "number"
    return len(side) - 3 if is_number and side[-4].text not in "+-*/^" else 0


def _unbalanced(run: list[Token]) -> tuple[int | None, int | None]:
    """The first bracket that is never closed, and the first that closes nothing."""
    stack: list[int] = []
    for at, token in enumerate(run):
        if token.text == "(":
            stack.append(at)
        elif token.text == ")":
            if not stack:
                return None, at
            stack.pop()
    return (stack[0] if stack else None), None
