"""Turns wanted results into an ordinary question: one check for each, which words the judge's decision."""

from __future__ import annotations

import contextlib
import weakref
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from grader.authoring.results import display, excerpts, forbidden, slips
from grader.authoring.results.judging import ResultJudge
from grader.authoring.results.source import ProgramSource
from grader.authoring.results.wanted import (
    Curve,
    Histogram,
    Map,
    Plan,
    Result,
    SolutionContext,
    WantedFunction,
    question_of,
)
from grader.authoring.results.watching import Changes, WatchedRun
from grader.model import common
from grader.model.assignment import Assignment
from grader.model.parts import Mistake, Unsure
from grader.model.question import Check, CodeQuestion
from grader.model.text import Text

_SLOWER = 6  # a copy may take this many times the solution's time, even past the usual limit
_RERUNS = 10  # of one copy, to learn why its results are what they are
_plans: weakref.WeakKeyDictionary[Assignment, Plan] = weakref.WeakKeyDictionary()

_ALLOWED = Text("Without {names}", "Sans {names}")
_BY_HAND = Text("The teacher has chosen to read this answer.", "Le professeur a choisi de lire cette réponse.")
_NOT_HERE = Text(
    "This function is checked only when the copy is marked.", "Cette fonction n’est vérifiée qu’à la correction."
)
_NOT_FOUND = Text("Not found: {name}.", "Introuvable : {name}.")


def computed(
    assignment: Assignment,
    id: str,
    points: float,
    title: Text | str,
    *results: Result,
    forbid: Sequence[str] = (),
    by_hand: bool = False,
    figures: Sequence[str] = (),
    context: SolutionContext | None = None,
    **more: Any,
) -> CodeQuestion:
    """A question that the whole copy answers by giving these results, under any name, in any unit, printed or drawn.

    `forbid` names functions that the answer may not use. With `by_hand`, the teacher marks it and sees what was found.
    `figures` are PNG files in base64, shown beside the student's. `more` are the options of any question.
    """
    if not results or len({one.name for one in results}) < len(results):
        raise ValueError(f"{id!r} needs at least one result, and a different name for each")
    question = assignment.script(id, points, title, whole=True, **more)
    plan = _plans.setdefault(assignment, Plan())
    plan.context = context or plan.context
    plan.wanted |= {f"{id}/{one.name}": one for one in results}
    plan.statements[id] = f"{question.statement.fr} {question.statement.en}"
    keys = [f"{id}/{one.name}" for one in results]
    question.declare(*slips.ALL, *[slips.FORBIDDEN] * bool(forbid))
    for key, one in zip(keys, results, strict=True):
        if one.required:
            question.checks.append(Check(one.name, display.title(one), False, _check(plan, keys, [key], figures)))
    optional = [key for key, one in zip(keys, results, strict=True) if not (one.required or one.aside)]
    if others := optional or ([] if question.checks else keys):
        title = display.titles([plan.wanted[key] for key in others])
        question.checks.append(Check("results", title, False, _check(plan, keys, others, figures)))
    if forbid:
        title = _ALLOWED.format(names=", ".join(f"`{name}`" for name in forbid))
        question.checks.append(Check("allowed", title, False, _without(plan, keys, forbid)))
    if by_hand:
        question.checks.append(Check("by-hand", _BY_HAND, False, _for_teacher))
    return question


def _for_teacher(run: Any, rng: object) -> None:
    raise Unsure(_BY_HAND)


def _judge(plan: Plan, run: Any) -> ResultJudge:
    """The judge of this copy, made by the first check that needs it and shared by the others."""
    if "judge" not in run.shared:
        settings = run.settings
        cpu = max(settings.limits.cpu_seconds, _SLOWER * plan.context.seconds)
        is_drawn = any(isinstance(one, Curve | Histogram | Map) for one in plan.wanted.values())
        sources: list[ProgramSource] = []

        @contextlib.contextmanager
        def watch(changes: Changes) -> Iterator[WatchedRun]:
            with run.session() as session:
                if session.longest == session.limits.cpu_seconds:  # not hurried by a search for fixes
                    session.limits, session.longest = replace(settings.limits, cpu_seconds=cpu), cpu
                sources[:] = sources or [ProgramSource(session.survey.flow.statements)]
                yield WatchedRun(session, sources[0], changes, cpu)

        # Real figures cost more than the marking: they are for reports, which are on whole copies.
        real = is_drawn and not settings.public_only and not settings.questions
        if asked := run.shared.get("retried"):  # a search for fixes needs no reason why an answer is wrong
            plan = replace(plan, wanted={key: one for key, one in plan.wanted.items() if question_of(key) == asked})
        try:
            run.shared["judge"] = ResultJudge(
                plan, watch, settings.public_only, real and not asked, 0 if asked else _RERUNS
            )
        except Unsure as unsure:
            run.shared["judge"] = unsure
    if isinstance(run.shared["judge"], Unsure):
        raise run.shared["judge"]
    return run.shared["judge"]


def _check(plan: Plan, keys: Sequence[str], own: Sequence[str], figures: Sequence[str]) -> Callable[..., None]:
    """The check of the results `own`. `keys` are all those of its question, which share its excerpts and its cost."""

    def check(run: Any, rng: object) -> None:
        if any(
            isinstance(one := plan.wanted[key], WantedFunction) and all(c.hidden and run.public for c in one.cases)
            for key in own
        ):
            raise Unsure(_NOT_HERE)
        judge = _judge(plan, run)
        decisions = {key: judge.decisions[key] for key in keys}
        excerpts.illustrate(run, judge, keys, figures)
        states = [one.state for one in decisions.values()]
        run.is_absent = not set(states) - {"absent", "skipped"}
        order = ("wrong", "unsure", "absent", "right", "skipped")
        for key in own:
            if decisions[key].state == "right" and decisions[key].said:
                run.remark(decisions[key].said.format(name=display.named(plan.wanted[key])))
        key = min(own, key=lambda key: order.index(decisions[key].state))
        wanted, decision = plan.wanted[key], decisions[key]
        display.compare(run, wanted, decision, has_figures=bool(figures and judge.pictures))
        if decision.state == "unsure":
            raise Unsure(decision.said.format(name=display.named(wanted)))
        if decision.state == "absent" or run.is_absent:  # it costs the share of the results that are left out
            absent = [one for one in keys if decisions[one].state == "absent" and plan.wanted[one].required]
            share = max(1, len(absent)) / (max(1, len(absent)) + states.count("right") + states.count("wrong"))
            raise AssertionError(
                replace(slips.LEFT_OUT, cost=share, detail=_NOT_FOUND.format(name=display.named(wanted)))
            )
        if decision.state == "wrong":
            is_partly = any(one.state == "right" and plan.wanted[k].required for k, one in decisions.items())
            mistake: Mistake = (
                slips.PARTLY if is_partly and decision.mistake == common.UNKNOWN else decision.mistake or common.UNKNOWN
            )
            raise AssertionError(
                mistake if mistake.detail else replace(mistake, detail=display.measured(wanted, decision, run.public))
            )

    return check


def _without(plan: Plan, keys: Sequence[str], names: Sequence[str]) -> Callable[..., None]:
    def check(run: Any, rng: object) -> None:
        forbidden.check(run, _judge(plan, run), keys, names)

    return check
