"""Small slips put into a model answer, one at a time: those that a student makes."""

from __future__ import annotations

import ast
from dataclasses import dataclass

from grader.marking.fixes.slips import SlipSource


@dataclass(frozen=True)
class Mutant:
    """A model answer with one slip in it."""

    code: str
    number: int  # of the changed line, within the answer
    line: str  # that line, without its indentation
    original: str


def mutants(code: str) -> list[Mutant]:
    source, found = SlipSource(code), {}
    for start, end, text in sorted(source.slips(ast.parse(code))):
        mutated = source.spliced([(start, end, text)])
        at = source.data.count(b"\n", 0, start)
        if mutated != code:
            found[mutated] = Mutant(mutated, at + 1, mutated.split("\n")[at].strip(), code.split("\n")[at].strip())
    return list(found.values())
