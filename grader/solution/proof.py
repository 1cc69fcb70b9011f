"""An assignment whose own solution does not get full marks is refused, before it robs anyone."""

from __future__ import annotations

from pathlib import Path

from grader.marking import mark
from grader.model.assignment import Assignment
from grader.model.copy import Copy
from grader.model.errors import UserError
from grader.model.result import QuestionResult
from grader.model.settings import Limits, Settings
from grader.model.text import NOTHING, Text
from grader.sandbox import Runner

_REFUSED = Text(
    "{path}: its own solution does not get full marks on “{title}”, so no copy was marked. {why}",
    "{path} : son propre corrigé n’obtient pas tous les points à « {title} » ; aucune copie n’a donc été corrigée. "
    "{why}",
)
_FAILED = Text("Failing check: {title}", "Vérification en échec : {title}")
_COMPARED = Text("(expected: {expected}; got: {got})", "(attendu : {expected} ; obtenu : {got})")
_PATIENT = Limits(cpu_seconds=60)  # the rubric may allow more than the usual time


def require_full_marks(assignment: Assignment, solution: Copy, runner: Runner, path: Path) -> None:
    """Marks the solution as a copy, and raises `UserError` if it loses points.

    An answer left for the teacher is no refusal, as it robs nobody; nor is a failure of an author's own check.
    """
    asked = tuple(
        one.id for one in assignment.questions if one.kind == "formula" or (one.kind != "written" and one.model_code)
    )
    for result in (
        mark(assignment, solution, Settings(limits=_PATIENT, questions=asked), runner).questions if asked else ()
    ):
        if result.status not in ("correct", "manual") and not (result.status == "fault" and assignment.path):
            raise UserError(_REFUSED.format(path=path, title=assignment.question(result.id).title, why=why(result)))


def why(result: QuestionResult) -> Text:
    """Why an answer is not right: its message, and the first check that fails."""
    message = result.message
    for one in [one for one in result.trials if not one.passed][:1]:
        message += _FAILED.format(title=one.title)
        message += _COMPARED.format(expected=one.expected, got=one.got) if one.expected else NOTHING
    return message
