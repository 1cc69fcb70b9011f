"""The one place where what was found for a code question becomes its result, and where a mistake is charged once."""

from __future__ import annotations

import traceback
from collections.abc import Collection, Sequence
from dataclasses import replace

from grader.marking.assess import CheckFault
from grader.marking.context import Found
from grader.marking.excerpts import excerpts
from grader.model.parts import Mistake
from grader.model.question import Question
from grader.model.result import Finding, QuestionResult
from grader.model.text import NOTHING, Text
from grader.program.analysis.effort import TooMuchWork
from grader.program.analysis.survey import Survey

_MOST_PRINTED = 2000
_RIGHT = Text("Every check passes.", "Tous les tests réussissent.")
_MISSING = Text("Nothing in the copy answers this question.", "Rien dans la copie ne répond à cette question.")
_TO_TEACHER = Text("The teacher will mark this answer.", "Cette réponse sera notée par le professeur.")
_UNUSUAL = Text(
    "This code may answer the question, but not in a form that can be checked automatically.",
    "Ce code répond peut-être à la question, mais sous une forme que le correcteur ne sait pas vérifier.",
)
_TOO_LONG = Text(
    "This code is too long, or too slow, to be checked automatically.",
    "Ce code est trop long, ou trop lent, pour être vérifié automatiquement.",
)
_FAULT = Text(
    "The grader failed on this question; the copy is not to blame.",
    "Le correcteur a échoué sur cette question ; la copie n’y est pour rien.",
)
_STAND_IN = Text(
    "A right version stood in for the answer to “{title}”, so that a mistake there is not counted again here.",
    "Une version juste a remplacé la réponse à « {title} », pour qu’une erreur ne soit pas comptée deux fois.",
)
_COUNTED = Text("This was already counted in “{title}”.", "Cela a déjà été compté dans « {title} ».")
_MAY_BE_COUNTED = Text(
    "It fails like “{title}”, with the same code: this may be one mistake, already counted there.",
    "L’échec est le même que pour « {title} », avec le même code : c’est peut-être une seule erreur, déjà comptée.",
)


class Verdicts:
    """Questions are given in the assignment's order: the first to show a mistake pays for it."""

    def __init__(self, survey: Survey, every: Collection[Found]) -> None:
        self._survey = survey
        self._proven = {function for found in every if found.right for function in (*found.runs, found.function)}
        self._charged: list[Found] = []
        self._once: dict[str, Question] = {}

    def result(self, found: Found) -> QuestionResult:
        question, assessment, flow = found.question, found.assessment, self._survey.flow
        if not assessment:
            result = unanswered(self._survey, question, found.shown, found.doubt)
            return replace(result, excerpts=found.prose + result.excerpts)
        notes, crash = assessment.subject, None if assessment.passed else assessment.crash
        marked = [*found.marked, *([crash.place] if crash and crash.place else [])]
        result = QuestionResult(
            question.id,
            "correct",
            _RIGHT,
            found.piece.title if found.piece else None,
            remarks=(
                *notes.remarks,
                *found.remarks,
                *(_STAND_IN.format(title=one.question.title) for one in found.replaced),
            ),
            trials=(*assessment.trials, *notes.examples),
            excerpts=found.prose + excerpts(flow, found.shown, marked, found.piece.home if found.piece else None),
            pictures=tuple(notes.pictures.values()),
            output=found.output[:_MOST_PRINTED],
        )
        if doubt := assessment.unsure or found.doubt or self._shared_fault(found):
            return replace(result, status="manual", message=doubt + _TO_TEACHER)
        self._charged.append(found)
        mistakes = [*sorted(assessment.mistakes, key=lambda one: -one.cost), *found.forms]
        paid = [one for one in mistakes if one.once and self._once.setdefault(one.once, question) is not question]
        waived = tuple(one.message + _COUNTED.format(title=self._once[one.once].title) for one in paid)
        return charged(replace(result, remarks=result.remarks + waived), [one for one in mistakes if one not in paid])

    def _shared_fault(self, found: Found) -> Text:
        """A message if this failure may be one already charged: the same crash, or the same unproven helper."""
        mine = found.assessment
        for other in self._charged if mine and not mine.passed and not found.question.shared else ():
            assert mine and other.assessment
            if mine.crash and other.assessment.crash and mine.crash.place:
                is_same = mine.crash.place == other.assessment.crash.place
            else:
                suspects = [
                    one
                    for one in found.runs & other.runs - self._proven
                    if not self._survey.traits(one).draws or self._survey.traits(one).loops
                ]
                is_same = bool(suspects) and any(not one.once and one.label in other.labels for one in mine.mistakes)
            if is_same:
                return mine.mistakes[0].message + _MAY_BE_COUNTED.format(title=other.question.title)
        return NOTHING


def charged(result: QuestionResult, mistakes: Sequence[Mistake]) -> QuestionResult:
    """A right answer's result, less these mistakes, of which the first is the main one."""
    findings = tuple(Finding(one.label, one.message + one.detail, one.cost, one.hint) for one in mistakes)
    result = replace(result, status="partial", message=findings[0].message, findings=findings) if findings else result
    return result if (result.share() or 0) > 1e-9 else replace(result, status="wrong")


def unanswered(survey: Survey, question: Question, places: Sequence[int], doubt: Text = NOTHING) -> QuestionResult:
    """`missing` only when no code may be an answer, and all of the copy could be read."""
    if why := doubt or (_UNUSUAL if places else survey.program.gaps):
        return replace(for_teacher(question, why), excerpts=excerpts(survey.flow, places))
    return QuestionResult(question.id, "missing", _MISSING)


def for_teacher(question: Question, why: Text = NOTHING) -> QuestionResult:
    return QuestionResult(question.id, "manual", why + _TO_TEACHER)


def given_up(question: Question, error: BaseException) -> QuestionResult:
    """The copy asked too much of us, or we failed."""
    if isinstance(error, TooMuchWork):
        return for_teacher(question, _TOO_LONG)
    message = _FAULT + error.text if isinstance(error, CheckFault) else _FAULT
    return QuestionResult(question.id, "fault", message, log="".join(traceback.format_exception(error)))
