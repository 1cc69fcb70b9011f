"""Worked cases: script questions that share a copy and its solver, each told by the field that it leaves."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property

from grader.marking import standins
from grader.marking.assess import Assessment, assess
from grader.marking.attempts import LEANS
from grader.marking.context import Context, Found
from grader.marking.headings import topics
from grader.marking.run import Run
from grader.marking.scripts import Script, Trace, execute, selection
from grader.marking.standins import Loan
from grader.marking.studies import faithful, found_for, loans, witnessed
from grader.model.question import CodeQuestion
from grader.model.text import NOTHING, Text

_TOO_SLOW = Text(
    "The computation did not end in the time allowed. It may be right, and only slow.",
    "Le calcul ne s’est pas terminé dans le temps imparti. Il est peut-être juste, et seulement lent.",
)
_WHICH = Text("This computation may be meant for another question.", "Ce calcul répond peut-être à une autre question.")


class Cases:
    """All the simulations of the copy are run once, and each is then given to the questions that it is for."""

    def __init__(self, context: Context) -> None:
        self._context, self._survey = context, context.survey
        self._cases = {one.id: one for one in context.assignment.code_questions if one.recognises}
        self._topics = topics(self._survey, context.assignment.questions, list(self._cases.values()))

    def answer(self, question: CodeQuestion) -> Found:
        targets = [at for at in self._script.targets if self._is_for(at, question.id)]
        targets = [at for at in targets if self._is_surely_for(at, question.id)] or targets
        if not targets:
            return Found(question)
        calls = {at: name for at, name in self._script.calls.items() if at in targets}
        places = self._places([at for at in targets if at not in calls], calls.values())
        places = [at for at in places if at in targets or not self._is_other(at, targets)]
        script = replace(self._script, places=places, targets=targets, calls=calls)
        found = self._judged(question, self._run(question, script), script)
        if found.assessment and (witness := faithful(self._survey, script, found.assessment)):
            again = Run(self._context, question, witness, lambda: list(execute(self._context.session, witness)))
            return witnessed(found, self._judged(question, again, witness))
        return found

    def _judged(self, question: CodeQuestion, run: Run, script: Script) -> Found:
        targets, replaced = list(script.targets), standins.replaced(script.lent)
        ran = {*script.places, *(place for at in script.places for place in self._survey.flow.runs(at))}
        wrong = [one for one in self._context.found.values() if not one.right and one.assessment and one.piece]
        wrong = [one for one in wrong if one.name(self._survey) not in replaced]
        run.leans_on = {one.question.id for one in wrong if one.piece and one.piece.at in ran}
        assessment = assess(question, run, self._context.settings)
        if not assessment.passed or all(self._alone(at).cut_short for at in targets):
            assessment.unsure = self._doubt(question, assessment, run, targets)
        return found_for(self._context, question, script, assessment)

    def leftovers(self, question: CodeQuestion) -> list[int]:
        """Code under its heading that computes no field, and simulations that no question accounts for."""
        flow, survey, simulations = self._survey.flow, self._survey, self._script.targets
        taken = {at for one in self._context.found.values() if one.assessment for at in (*one.targets, *one.places)}
        taken |= {one.at for one in survey.calls.functions} - {one.at for one in survey.functions}  # stubs
        tried = {one.function.at for one in self._context.found.values() if one.function and one.assessment}
        return [
            at
            for at, topic in enumerate(self._topics)
            if (question.id in topic and len(topic) > 1 and at in simulations)
            or (
                at not in taken
                and at in simulations
                and not topic
                and not (flow.runs(at) & tried and not self._is_near(at))
            )
            or (
                at not in taken
                and question.id in topic
                and (flow.statements[at].node is None or survey.own_traits(at).loops or flow.defines_code(at))
            )
        ][:6]

    def _is_near(self, at: int) -> bool:
        return bool(self._likeness[at])

    def _simulates(self, places: list[int], least: float = 1) -> bool:
        traits = self._survey.traits_with_calls(places)
        return any(one.resembles and one.resembles(traits) >= least for one in self._cases.values())

    @cached_property
    def _lent(self) -> dict[str, Loan]:
        """The stand-ins for wrong answers, and a watcher that keeps each solver's arrays: a field is often local."""
        survey = self._survey
        wrong = {one for case in self._cases.values() for one in self._context.used(case) if not one.right}
        # Not a function that we could not call, nor one that iterates where the reference takes one step.
        wrong = {one for one in wrong if not one.piece or (one.binding and not one.piece.traits(survey).waits)}
        lent = next(loans(survey, sorted(wrong, key=lambda one: one.question.id)), {})
        plain = [one for one in survey.functions if one.node and not one.owner and not one.factory]
        solvers = [one for one in plain if self._simulates([part.at for part in survey.helpers(one)], 0.5)]
        return {one.name: Loan("own", limit=float("inf"), keeps=True) for one in solvers} | lent

    @cached_property
    def _script(self) -> Script:
        survey, flow = self._survey, self._survey.flow
        inner = {helper for one in survey.functions for helper in survey.helpers(one)[1:]}
        inner |= {one.function for one in self._context.found.values() if one.function}
        calls = {
            one.at: one.name
            for one in survey.functions
            if one.node and not (one.owner or one.factory or survey.is_used(one) or one in inner)
            if len(one.defaults) == len(one.parameters) and self._simulates([part.at for part in survey.helpers(one)])
        }
        scripts = [at for at in range(len(flow)) if not flow.defines_code(at) and self._simulates([at])]
        return Script(self._places(scripts, calls.values()), sorted({*scripts, *calls}), calls, self._lent)

    def _places(self, scripts: Sequence[int], calls: Collection[str]) -> list[int]:
        flow, given = self._survey.flow, standins.replaced(self._lent)
        needed = flow.slice(calls, len(flow), given, slow=True) if calls else []
        return sorted({*selection(self._survey, scripts, (), given), *needed})

    @cached_property
    def _traces(self) -> list[Trace]:
        return list(execute(self._context.session, self._script)) if self._script.targets else []

    def _run(self, question: CodeQuestion, script: Script) -> Run:
        own = [
            one for one in self._traces if one.at in script.places and (one.at in script.targets or not one.is_target)
        ]
        return Run(self._context, question, script, own.copy)

    def _alone(self, at: int) -> Run:
        return self._run(next(iter(self._cases.values())), replace(self._script, places=[at], targets=[at]))

    @cached_property
    def _likeness(self) -> dict[int, dict[str, float]]:
        """How much each simulation's fields look like each case."""
        return {
            at: {id: like for id, one in self._cases.items() if one.recognises and (like := one.recognises(run))}
            for at, run in ((at, self._alone(at)) for at in self._script.targets)
        }

    def _is_for(self, at: int, id: str) -> bool:
        like, topic = self._likeness[at], self._topics[at]
        if id in like:
            return id in topic or like[id] >= 1 or topic.isdisjoint(like)
        return topic == {id} and max(like.values(), default=0) < 1

    def _is_surely_for(self, at: int, id: str) -> bool:
        return self._topics[at] == {id} or self._likeness[at].get(id, 0) >= 1

    def _is_other(self, at: int, targets: Collection[int]) -> bool:
        """Another simulation, or a statement that only prepares or follows one."""
        topic = self._topics[at] & self._cases.keys()
        is_apart = bool(topic) and not any(topic & self._topics[one] for one in targets) and at > max(targets)
        return (at in self._script.targets or is_apart) and not self._survey.flow.defines_code(at)

    def _doubt(self, question: CodeQuestion, found: Assessment, run: Run, targets: list[int]) -> Text:
        """Why the teacher must decide, if so. It also records a crash: as the only mistake, when no field was left."""
        if run.cut_short:
            return _TOO_SLOW
        if run.interrupted:
            found.crash = next((crash for crash in run.crashes if crash.unsure), run.crashes[0])
            if not any(self._likeness[at].get(question.id) for at in targets):
                found.mistakes, found.unsure = [found.crash.mistake], NOTHING
            if found.crash.unsure or run.leans_on or found.labels != (found.crash.mistake.label,):
                return found.crash.text
        if not any(self._is_surely_for(at, question.id) for at in targets):
            return _WHICH
        return found.unsure or (LEANS if run.leans_on and not found.explained else NOTHING)
