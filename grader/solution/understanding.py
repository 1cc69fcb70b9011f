"""What was understood of a solution, in the teacher's terms."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from grader.authoring.results import display
from grader.authoring.results.wanted import Result
from grader.model.assignment import Assignment
from grader.model.text import Text, as_text
from grader.solution.record import Asked, Derived

_TITLE = Text("What was understood of “{title}”:", "Ce qui a été compris de « {title} » :")
_HEAD = Text("{id}. {title} ({points:g} pt{how})", "{id}. {title} ({points:g} pt{how})")
_BY_HAND = Text(", marked by you", ", notée par vous")
_RESULT = Text("    {name}: {value}; {tolerance} ({why}){need}", "    {name} : {value} ; {tolerance} ({why}){need}")
_OPTIONAL = Text("; may be left out", " ; facultatif")
_FORBIDDEN = Text("    forbidden: {names}", "    interdit : {names}")
_FILES = Text("Given to every copy: {names}", "Fourni à chaque copie : {names}")


@dataclass(frozen=True)
class Understood:
    """One result, in words."""

    name: str
    value: Text
    tolerance: Text
    why: Text
    required: bool


@dataclass(frozen=True)
class UnderstoodQuestion:
    """One question, with the results that it asks for."""

    id: str
    kind: str  # "code" or "written"
    title: str
    statement: str
    points: float
    code: str
    forbidden: tuple[str, ...]
    by_hand: bool
    results: tuple[Understood, ...]

    def lines(self) -> Iterator[Text]:
        for one in self.results:
            need = as_text("") if one.required else _OPTIONAL
            yield _RESULT.format(name=one.name, value=one.value, tolerance=one.tolerance, why=one.why, need=need)
        if self.forbidden:
            yield _FORBIDDEN.format(names=", ".join(self.forbidden))


@dataclass(frozen=True)
class Understanding:
    """A whole solution, as `validate` and the app show it."""

    title: str
    questions: tuple[UnderstoodQuestion, ...]
    files: tuple[str, ...]
    notes: tuple[Text, ...]

    def lines(self) -> Iterator[Text]:
        yield _TITLE.format(title=self.title)
        for one in self.questions:
            how = _BY_HAND if one.kind == "written" or one.by_hand else ""
            yield _HEAD.format(id=one.id, title=one.title, points=float(one.points), how=how)
            yield from one.lines()
        if self.files:
            yield _FILES.format(names=", ".join(self.files))
        yield from self.notes


def understood(assignment: Assignment) -> Understanding | None:
    """What was understood of the assignment's solution; None if it comes from none."""
    if not isinstance(assignment, Derived):
        return None
    record = assignment.record
    files = tuple(name for name, _ in record.files)
    return Understanding(record.title, tuple(map(_question, record.questions)), files, record.notes)


def _question(one: Asked) -> UnderstoodQuestion:
    results = tuple(_result(result, one.results) for result in one.results if not result.aside)
    return UnderstoodQuestion(
        one.id,
        one.kind,
        one.title,
        one.statement,
        one.points,
        one.code,
        one.forbidden,
        one.by_hand or one.is_program,
        results,
    )


def _result(one: Result, beside: tuple[Result, ...]) -> Understood:
    is_alone = len(beside) == 1 or (bool(one.group) and sum(other.group == one.group for other in beside) == 1)
    value, tolerance = display.value_of(one), display.tolerance_of(one)
    return Understood(one.name, value, tolerance, one.why, one.required or is_alone)
