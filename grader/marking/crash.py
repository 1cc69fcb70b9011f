"""Why the student's code stopped, traced back to the student's own line."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from grader.model import common
from grader.model.parts import Mistake
from grader.model.text import NOTHING, Text, cell_name
from grader.program.analysis.flow import Flow
from grader.program.python_errors import explain

Place = tuple[int, int]  # a statement, and a line counted from 1 within it
_NOT_THEIR_FAULT = {"Refused", "ModuleNotFoundError", "ImportError", "EOFError", "FileNotFoundError", "PermissionError"}
_LIMITS = {"Overtime": common.TIMEOUT, "Enough": common.TIMEOUT, "MemoryError": common.MEMORY}


@dataclass(frozen=True)
class Raised:
    """An error as the confined process reports it."""

    kind: str
    message: str = ""
    name: str = ""  # the one that is not defined
    frames: tuple[Place, ...] = ()
    statement: int = -1


class Crash(Exception):
    """The student's code did not come back with a result. Uncaught, it fails the check."""

    def __init__(self, mistake: Mistake, kind: str = "", place: Place | None = None, unsure: bool = False) -> None:
        super().__init__(mistake.label)
        self.mistake = mistake
        self.kind = kind  # Python's name for the error
        self.place = place
        self.unsure = unsure  # the cause may lie with the grader or its machine

    @property
    def text(self) -> Text:
        return self.mistake.message + self.mistake.detail


def crash_of(raised: Raised, flow: Flow, failures: Sequence[Raised]) -> Crash:
    """An undefined name is put down to the statement that should have defined it."""
    for _ in range(5):
        if raised.kind != "NameError":
            break
        binders = flow.binders.get(raised.name, [])
        if broken := [at for at in binders if flow.statements[at].node is None]:
            return syntax_crash(flow, broken[-1])
        stars = [] if binders else [at for at, names in enumerate(flow.names) if names.star]
        causes = [failure for failure in failures if failure.statement in (*binders, *stars) and failure != raised]
        if not causes:
            break
        raised = causes[-1]
    place = raised.frames[-1] if raised.frames else None
    if raised.kind in _LIMITS:
        place = raised.frames[0] if raised.frames and raised.kind != "MemoryError" else place
        return Crash(_LIMITS[raised.kind], raised.kind, place)
    mistake = common.SYNTAX if raised.kind == "SyntaxError" else common.CRASH
    unsure = raised.kind in _NOT_THEIR_FAULT or place is None or bool(flow.program.gaps and raised.kind == "NameError")
    return Crash(
        replace(mistake, detail=where(flow, place) + explain(raised.kind, raised.message)), raised.kind, place, unsure
    )


def syntax_crash(flow: Flow, at: int) -> Crash:
    place = at, flow.statements[at].error_line or 1
    return Crash(replace(common.SYNTAX, detail=where(flow, place) + flow.statements[at].error), "SyntaxError", place)


def where(flow: Flow, place: Place | None) -> Text:
    if place is None:
        return NOTHING
    statement = flow.statements[place[0]]
    line = statement.line + place[1] - 1
    if statement.cell is None:
        return Text(f"See line {line}.", f"Voyez la ligne {line}.")
    cell = cell_name(statement.cell, statement.ran)
    return Text(f"See line {line} ({cell.en}).", f"Voyez la ligne {line} ({cell.fr}).")
