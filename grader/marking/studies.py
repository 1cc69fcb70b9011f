"""Marks a script question: finds the computation, and runs it on the reference and on the student's own functions."""

from __future__ import annotations

import ast
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace

from grader.analysis.survey import Survey
from grader.marking import standins
from grader.marking.assess import Assessment, assess, passes
from grader.marking.script import Run, selection, stages
from grader.marking.session import Session
from grader.marking.standins import Earlier, Spec
from grader.records.settings import Settings
from grader.spec import common
from grader.spec.parts import Habit
from grader.spec.question import Question
from grader.text import Text

_STATEMENT_SHARE = 0.5  # of the CPU limit
_LEANS_ON_WRONG = Text(
    "It rests on code that could not be checked on its own, so the fault may lie there.",
    "Ce calcul repose sur du code qui n’a pas pu être validé à part : l’erreur peut venir de là.",
)


@dataclass(frozen=True)
class Study:
    assessment: Assessment
    places: list[int]  # the statements that were run
    targets: list[int]
    replaced: list[Earlier]  # the wrong answers that the reference stood in for


def targets_of(survey: Survey, question: Question, used: Collection[Earlier]) -> list[int]:
    """The statements that call the answers it builds on, or else that look like it."""
    flow = survey.flow
    scripts = [at for at in range(len(flow)) if not flow.defines_code(at)]
    defined = {one.callee.function.at for one in used if one.callee}
    absent = {one.name(survey) for one in used if not one.callee} - {""}

    def calls(at: int) -> bool:
        read = flow.names[at].reads.union(*(flow.names[place].reads_later for place in flow.runs(at)))
        return bool(flow.runs(at) & defined or read & absent)

    def resembles(at: int) -> bool:
        return bool(
            question.resembles and flow.statements[at].node and question.resembles(survey.traits_with_calls([at])) >= 1
        )

    return [at for at in scripts if calls(at)] or [at for at in scripts if resembles(at)]


def study(question: Question, session: Session, earlier: Mapping[str, Earlier], settings: Settings) -> Study | None:
    survey, used = session.survey, [earlier[id] for id in question.uses]
    targets = targets_of(survey, question, used)
    if not targets:
        return None
    foreign = {one.callee.function.at for id, one in earlier.items() if one.callee and id not in question.uses}
    foreign -= {one.callee.function.at for one in used if one.callee}
    powers = any(common.CARET.label in one.labels for one in used)
    failed: list[Study] = []
    for lent in _loans(session, used):
        given = [name for name, spec in lent.items() if spec["kind"] != "watched"]
        places = selection(survey, targets, foreign, given)
        found = _attempt(question, session, settings, places, targets, lent, powers)
        if (
            not found.passed
            and not powers
            and any(isinstance(n, ast.BitXor) for at in places for n in survey.flow.nodes(at))
        ):
            mended = _attempt(question, session, settings, places, targets, lent, True)
            if mended.labels != found.labels:
                found = replace(mended, trials=found.trials, mistakes=[common.CARET, *mended.mistakes])
        tried = Study(found, places, targets, [one for one in used if not one.right and one.name(survey) in given])
        if found.passed:
            return tried
        failed.append(tried)
        if session.overruns:
            break
    best = failed[-1] if all(one.right for one in used) and not session.overruns else failed[0]
    if any(not one.right and one not in best.replaced for one in used):
        best.assessment.unsure = best.assessment.unsure or _LEANS_ON_WRONG
    return best


def _loans(session: Session, used: Collection[Earlier]) -> Iterator[dict[str, Spec]]:
    """The reference stands in for wrong answers, and first for right affine ones too: it is ten times as fast."""
    named = {name: one for one in used if one.question.reference and (name := one.name(session.survey))}
    watched = {name: standins.watched(name, one) for name, one in named.items() if one.callee}
    swapped = {name: one for name, one in named.items() if not one.right or one.question.affine}
    habits = (
        [None, Habit(False, "array")]
        if any(one.habit and not one.habit.in_place for one in swapped.values())
        else [None]
    )
    for habit in habits if swapped else ():
        yield watched | {
            name: standins.reference(session, name, one, habit or _habit(one)) for name, one in swapped.items()
        }
    if len(watched) == len(named):
        yield watched


def _habit(earlier: Earlier) -> Habit:
    habit = earlier.habit or Habit()
    return habit if earlier.right or "number" in habit.returns else Habit(True, "array")


def _attempt(
    question: Question,
    session: Session,
    settings: Settings,
    places: list[int],
    targets: list[int],
    lent: Mapping[str, Spec],
    powers: bool,
) -> Assessment:
    session.close()  # what was printed by an earlier attempt is not this one's
    run = Run(settings.public_only, session.survey.traits_with_calls(places))
    for _ in stages(session, run, places, targets, lent, session.limits.cpu_seconds * _STATEMENT_SHARE, powers):
        if found := passes(question, run, settings):
            return found
        run.remarks.clear()
    found = assess(question, run, settings)
    crashes = [crash for crash in run.crashes if crash.unsure] or run.crashes
    found.crash = found.crash or next(iter(crashes), None)
    if found.crash and found.crash.unsure:
        found.unsure = found.unsure or found.crash.text
    elif found.crash and found.labels == (common.UNKNOWN.label,):
        found.mistakes = [found.crash.mistake]
    return found
