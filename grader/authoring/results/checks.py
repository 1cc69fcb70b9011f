"""Turns wanted results into an ordinary question: one check for each, which words the judge's verdict."""

from __future__ import annotations

import ast
import contextlib
import weakref
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from grader.authoring.results import display, slips
from grader.authoring.results.judging import Decision, Plan, ResultJudge
from grader.authoring.results.source import ProgramSource, names_in
from grader.authoring.results.wanted import Curve, Histogram, Map, Result, SolutionContext, WantedFunction
from grader.authoring.results.watching import Changes, WatchedRun, plotted
from grader.model import common
from grader.model.assignment import Assignment
from grader.model.drawing import Drawing
from grader.model.parts import Mistake, Unsure
from grader.model.pictures import Image
from grader.model.question import Check, CodeQuestion
from grader.model.text import Text

_SLOWER = 6  # a copy may take this many times the solution's time, even past the usual limit
_RERUNS = 10  # of one copy, to learn why its results are what they are
_plans: weakref.WeakKeyDictionary[Assignment, Plan] = weakref.WeakKeyDictionary()

_RESULTS = Text("The question is answered", "La question est traitée")
_ALLOWED = Text("Without {names}", "Sans {names}")
_USES = Text("It uses `{name}`.", "Elle utilise `{name}`.")
_BY_HAND = Text("The teacher has chosen to read this answer.", "Le professeur a choisi de lire cette réponse.")
_NOT_HERE = Text(
    "This function is checked only when the copy is marked.", "Cette fonction n’est vérifiée qu’à la correction."
)
_NOT_FOUND = Text("Not found: {name}.", "Introuvable : {name}.")
_YOURS = Text("Your figure", "Votre figure")
_HERS = Text("The solution’s figure", "La figure du corrigé")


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
            question.checks.append(
                Check(key.partition("/")[2], display.title(one), False, _check(plan, keys, [key], figures))
            )
    if others := [key for key in keys if not (plan.wanted[key].required or plan.wanted[key].aside)] or keys * (
        not question.checks
    ):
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
            plan = replace(plan, wanted={key: one for key, one in plan.wanted.items() if key.startswith(f"{asked}/")})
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
    """`keys` are all the question's results, and `own` those of this check."""

    def check(run: Any, rng: object) -> None:
        if any(
            isinstance(one := plan.wanted[key], WantedFunction) and all(c.hidden and run.public for c in one.cases)
            for key in own
        ):
            raise Unsure(_NOT_HERE)
        judge = _judge(plan, run)
        decisions = {key: judge.decisions[key] for key in keys}
        _illustrate(run, judge, decisions, figures)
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
        if decision.state == "absent" or run.is_absent:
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


def _places(judge: ResultJudge, decisions: dict[str, Decision]) -> set[int]:
    """The statements that the answers are computed by."""
    source, places = judge.watched.source, set[int]()
    for decision in decisions.values():
        if decision.compared:
            seen = decision.compared.seen
            is_drawn = isinstance(seen.value, Drawing)
            is_local = "#" in seen.key and not seen.shown
            node = source.statements[seen.at].node
            names = plotted(node) | source.names[seen.at].reads if is_drawn or is_local else names_in(seen.expression)
            at = len(source.statements) - 1 if seen.key.startswith(("def ", "end")) else seen.at
            places |= {place for _, place in source.feeding(names, at)} | (
                {seen.at} if not seen.key.startswith("end") else set()
            )
        places |= {at for at, _ in decision.lines}
    return {at for at in places if not isinstance(source.statements[at].node, ast.Import | ast.ImportFrom)}


def _own_places(judge: ResultJudge, decisions: dict[str, Decision]) -> set[int]:
    """Less those that answer an earlier question."""
    keys = list(judge.decisions)
    earlier = _places(judge, {key: judge.decisions[key] for key in keys[: keys.index(next(iter(decisions)))]})
    return _places(judge, decisions) - earlier or _places(judge, decisions)


def _illustrate(run: Any, judge: ResultJudge, decisions: dict[str, Decision], figures: Sequence[str]) -> None:
    places = _own_places(judge, decisions)
    run.point_at(sorted(places), [line for one in decisions.values() for line in one.lines])
    run.output = "".join(text for at, text in judge.watched.printed if at in places)
    seen = [
        one.compared.seen.value
        for key, one in decisions.items()
        if one.compared and isinstance(judge.wanted[key], Curve | Histogram | Map)
    ]
    numbers = dict.fromkeys(one.figure for one in seen if isinstance(one, Drawing) and one.figure in judge.pictures)
    theirs = [judge.pictures[number] for number in numbers] if figures or not run.public else []
    for title, pictures in ((_YOURS, theirs), (_HERS, () if run.public else figures)):
        for rank, picture in enumerate(pictures[:3], 1):
            run.show(
                Image(title + Text(f"({rank})", f"({rank})") if len(pictures) > 1 else title, "image/png", picture)
            )


def _without(plan: Plan, keys: Sequence[str], forbidden: Sequence[str]) -> Callable[..., None]:
    def check(run: Any, rng: object) -> None:
        judge = _judge(plan, run)
        decisions = {key: judge.decisions[key] for key in keys}
        statements, names = judge.watched.source.statements, {name.rpartition(".")[2]: name for name in forbidden}
        nodes = [(at, node) for at, one in enumerate(statements) if one.node for node in ast.walk(one.node)]
        names |= {
            node.asname: names[node.name]
            for _, node in nodes
            if isinstance(node, ast.alias) and node.asname and node.name in names
        }
        places = _own_places(judge, decisions)
        for at, node in nodes:
            if at in places and isinstance(node, ast.Call):
                name = node.func.attr if isinstance(node.func, ast.Attribute) else getattr(node.func, "id", "")
                if name in names and name not in judge.watched.functions:
                    run.point_at(sorted(places), [(at, node.lineno)])
                    raise AssertionError(slips.FORBIDDEN.seen(_USES, name=names[name]))

    return check
