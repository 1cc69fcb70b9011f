"""The lines in which a formula or a number is looked for, and what comes of the search."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from grader.model.program import Statement
from grader.model.result import Excerpt
from grader.program.answers.paper import Paper, Paragraph

MOST_CHARACTERS = 20_000  # looked at, in one search
_GOES_ON = re.compile(r"[\s&$]*(?:[=≈+/]|\\approx)")
_UNFINISHED = re.compile(r"(?:[=≈+/(−-]|\\\\)\s*$")


@dataclass(frozen=True)
class FoundAnswer:
    """What a copy says for one formula or one number.

    right: it is the expected one. wrong: it was read with no doubt, and it is not; `label` names it if it is a known
    mistake. unsure: something is there, but it cannot be read, or it contradicts itself, so the teacher must look.
    missing: nothing is there.
    """

    status: Literal["right", "wrong", "unsure", "missing"]
    excerpts: tuple[Excerpt, ...] = ()
    read_as: str = ""  # clean Unicode text, such as `Δx = D/(N − 1)`; empty if nothing could be read
    label: str = ""
    value: float | None = None  # of a number, in the author's unit


@dataclass(frozen=True)
class Place:
    """One line of prose, or one assignment, in which an answer may stand."""

    text: str
    excerpt: Excerpt
    attempt: bool = False  # meant as the answer, unlike the code and the remarks that happen to follow the question
    apart: bool = False  # prose that stands away from the code


def searched(paper: Paper, question: str) -> tuple[list[Place], list[Place]]:
    """The places of the question's own section, and all the others."""
    own: list[Place] = []
    rest: list[Place] = []
    for paragraph in paper.paragraphs:
        is_own = question in paragraph.under
        (own if is_own else rest).extend(_of_prose(paragraph, is_own and (paragraph.direct or not paragraph.on_code)))
    for statement, under in paper.code:
        excerpt = Excerpt(statement.file, statement.cell, statement.line, statement.text, ran=statement.ran)
        for name, text in _assignments(statement):
            if question in paper.questions_named(name):
                is_symbol = name == question and not name[-1].isdigit()  # `tau = …`, unlike `q40 = …`
                own.append(Place(f"{name} = {text}" if is_symbol else text, excerpt, attempt=True))
            elif question in under:
                own.append(Place(f"{name} = {text}" if name else text, excerpt, attempt=not name))
            elif name:
                rest.append(Place(f"{name} = {text}", excerpt))
    return own, rest


def bounded(places: list[Place]) -> tuple[list[Place], bool]:
    """As many of these places as can be read quickly, and whether that is all of them."""
    room = MOST_CHARACTERS
    kept = [place for place in places if (room := room - len(place.text) - 10) > 0]
    return kept, len(kept) == len(places)


def excerpts(places: list[Place]) -> tuple[Excerpt, ...]:
    return tuple(dict.fromkeys(place.excerpt for place in places))[:12]


def _of_prose(paragraph: Paragraph, attempt: bool) -> Iterator[Place]:
    """A paragraph's places: one for each line, or for each formula that runs over several."""
    rows, start = paragraph.passage.text.split("\n"), 0
    for end in range(1, len(rows) + 1):
        if end == len(rows) or not _continues(rows[end - 1], rows[end]):
            excerpt = replace(paragraph.excerpt, line=paragraph.passage.line + start, text="\n".join(rows[start:end]))
            yield Place(" ".join(rows[start:end]), excerpt, attempt, not paragraph.on_code)
            start = end


def _continues(above: str, below: str) -> bool:
    if _GOES_ON.match(below) or (below.startswith(("-", "−")) and "=" in above and "=" not in below):
        return True
    return bool(_UNFINISHED.search(above[-9:])) and "=" not in below


def _assignments(statement: Statement) -> Iterator[tuple[str, str]]:
    """Top-level `name = expression`, and functions that only return one."""
    match statement.node:
        case ast.Assign([ast.Tuple(names)], ast.Tuple(values)) if len(names) == len(values):
            yield from zip(map(ast.unparse, names), map(ast.unparse, values), strict=True)
        case ast.Assign([target, *_], value) | ast.AnnAssign(target, _, ast.expr() as value):
            if not isinstance(value, ast.JoinedStr) and not isinstance(getattr(value, "value", None), str):
                yield ast.unparse(target), ast.unparse(value.body if isinstance(value, ast.Lambda) else value)
        case ast.FunctionDef(
            name, _, [ast.Return(ast.expr() as value)] | [ast.Expr(), ast.Return(ast.expr() as value)]
        ):
            yield name, ast.unparse(value)
        case ast.Expr(ast.BinOp() | ast.Compare() | ast.Constant(int() | float()) as value):
            yield "", ast.unparse(value)
