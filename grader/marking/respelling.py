"""Slips of spelling that Python reads as something else. One is to blame when the copy does better without it."""

from __future__ import annotations

import ast
import operator
import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from grader.marking.context import Found
from grader.marking.crash import Place
from grader.model import common
from grader.model.parts import Mistake
from grader.model.program import Program, Statement
from grader.program.analysis.survey import Survey

# A whole number, a comma and digits, at the start of what is given to one name or one element.
_COMMA = re.compile(r"^(\s*[\w.]+(?:\[[^=]*\])*\s*[-+*/]?=\s*-?\d+),(\d+(?:[eE][-+]?\d+)?\s*(?:[-+*/#]|$))", re.M)


def respellings(program: Program) -> Iterator[tuple[list[Mistake], Program]]:
    """Each slip that the copy may hold, then both together, with the copy as it was then meant."""
    slips = ((common.CARET, _with_powers), (common.COMMA, _with_points))
    held = [(mistake, respell, meant) for mistake, respell in slips if (meant := _respelt(program, respell))]
    yield from (([mistake], meant) for mistake, _, meant in held)
    if len(held) == 2 and (both := _respelt(held[0][2], held[1][1])):
        yield [mistake for mistake, _ in slips], both


def _respelt(program: Program, respell: Callable[[Statement], str]) -> Program | None:
    statements = tuple(_parsed(one, respell(one)) for one in program.statements)
    return None if all(map(operator.is_, statements, program.statements)) else replace(program, statements=statements)


def better(found: Found, mended: Found | None, slips: list[Mistake], lines: list[Place]) -> Found:
    """The mended answer, charged with these slips, if it does better. Its output and trials stay the original's."""
    old, new = found.assessment, mended.assessment if mended else None
    lines = [line for line in lines if mended and line[0] in mended.places]
    if found.right or not mended or not new or mended.doubt or not lines or (old and not new.improves_on(old)):
        return found
    if not old and not (new.passed or new.explained):
        return found
    seen = {"subject": old.subject, "trials": old.trials} if old else {}
    assessment = replace(new, mistakes=[*slips, *new.mistakes], **seen)  # type: ignore[arg-type]
    return replace(mended, assessment=assessment, marked=lines, output=found.output, piece=found.piece or mended.piece)


def _with_powers(statement: Statement) -> str:
    has_caret = (
        "^" in statement.code and statement.node and any(isinstance(n, ast.BitXor) for n in ast.walk(statement.node))
    )
    return statement.code.replace("^", "**") if has_caret else statement.code


def _with_points(statement: Statement) -> str:
    return _COMMA.sub(r"\1.\2", statement.code)


def _parsed(statement: Statement, code: str) -> Statement:
    try:
        return statement if code == statement.code else replace(statement, code=code, node=ast.parse(code).body[0])
    except (SyntaxError, ValueError, IndexError, RecursionError):
        return statement


def changed_lines(written: Survey, meant: Survey) -> list[Place]:
    return [
        (at, line)
        for at, (old, new) in enumerate(zip(written.flow.statements, meant.flow.statements, strict=False))
        for line, (one, two) in enumerate(zip(old.code.split("\n"), new.code.split("\n"), strict=False), 1)
        if one != two
    ]
