"""All that was derived from a solution, as plain data, and the assignment that is built from it alone."""

from __future__ import annotations

import base64
import hashlib
import re
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import Any, Literal

from grader.authoring.results import computed
from grader.authoring.results.wanted import Number, Result, SolutionContext, WantedFunction
from grader.model import codec
from grader.model.assignment import Assignment
from grader.model.copy import File
from grader.model.errors import UserError
from grader.model.outline import Outline
from grader.model.text import Text

FORMAT = 1
_UNREADABLE = Text(
    "This file of checks is damaged, or comes from another version of tpgrader: write it again from the solution.",
    "Ce fichier de vérifications est abîmé, ou vient d’une autre version de tpgrader : recréez-le à partir du corrigé.",
)


@dataclass(frozen=True)
class Asked:
    """One question of a solution."""

    id: str
    kind: Literal["code", "written"]
    title: str
    statement: str
    points: float
    results: tuple[Result, ...] = ()
    code: str = ""  # hers
    answer: str = ""  # her words
    starter: str = ""
    forbidden: tuple[str, ...] = ()
    by_hand: bool = False
    figures: tuple[str, ...] = ()  # hers, as PNG files in base64
    is_program: bool = False  # a written answer that is code, of which nothing could be compared
    hints: tuple[str, ...] = ()  # the usual words of a written answer


@dataclass(frozen=True)
class SolutionRecord:
    """All that marking needs of a solution, so that it need not be run again."""

    name: str
    title: str
    intro: str
    preamble: str
    questions: tuple[Asked, ...]
    context: SolutionContext
    files: tuple[tuple[str, str], ...] = ()  # in base64
    notes: tuple[Text, ...] = ()
    format: int = FORMAT


class Derived(Assignment):
    """An assignment that keeps the record that it was built from."""

    def __init__(self, record: SolutionRecord) -> None:
        super().__init__(record.name, record.title, record.intro, record.preamble)
        self.record = record
        if any(PurePosixPath(name).is_absolute() or re.search(r"[:\\]|\.\./", name) for name, _ in record.files):
            raise UserError(_UNREADABLE)  # `start` writes these files
        self.data = tuple(File(name, base64.b64decode(data)) for name, data in record.files)
        checks = replace(record, questions=tuple(replace(one, points=0.0) for one in record.questions))
        self.digest = hashlib.sha256(codec.dumps(checks).encode()).hexdigest()
        for one in record.questions:
            more: dict[str, Any] = {
                "statement": one.statement,
                "model": one.code,
                "model_text": one.answer,
                "starter": one.starter,
            }
            if one.kind == "written":
                self.written(one.id, one.points, one.title, hints=one.hints, illustrated=one.is_program, **more)
            else:
                more |= {"forbid": one.forbidden, "by_hand": one.by_hand, "figures": one.figures}
                computed(self, one.id, one.points, one.title, *one.results, context=record.context, **more)

    def outline(self) -> Outline:
        """The outline, with her own numbers, which a written conclusion or a dropped question does not shift."""
        outline = super().outline()
        numbers = (one.id.capitalize().replace("_conclusion", "bis").replace("_", ".") for one in outline.questions)
        numbered = (replace(one, number=number) for one, number in zip(outline.questions, numbers, strict=True))
        return replace(outline, questions=tuple(numbered))


def record_of(assignment: Assignment) -> bytes | None:
    """The whole record as JSON, for workers and for Gradescope; None if the assignment comes from no solution."""
    return codec.dumps(assignment.record).encode() if isinstance(assignment, Derived) else None


def public_record(assignment: Assignment) -> bytes | None:
    """What a self-check needs: her results and their tolerances, without her code, her words or any hidden case."""
    if not isinstance(assignment, Derived):
        return None
    record = assignment.record
    questions = tuple(
        replace(one, code="", answer="", hints=(), figures=(), results=tuple(map(_public, one.results)))
        for one in record.questions
    )
    public = replace(record, questions=questions, notes=(), context=replace(record.context, library=""))
    return codec.dumps(public).encode()


def _public(result: Result) -> Result:
    result = replace(result, names=tuple(one for one in result.names if not set(one) & set("*+[.")))  # no formula
    if isinstance(result, WantedFunction):
        return replace(result, cases=tuple(case for case in result.cases if not case.hidden))
    return replace(result, variants=()) if isinstance(result, Number) else result


def parsed(data: bytes) -> SolutionRecord:
    """The record in this JSON. Raises `UserError`."""
    try:
        record = codec.loads(data, SolutionRecord)
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        raise UserError(_UNREADABLE) from None
    if record.format != FORMAT:
        raise UserError(_UNREADABLE)
    return record


def from_record(data: bytes) -> Assignment:
    """The assignment of a record. No code is run."""
    return Derived(parsed(data))
