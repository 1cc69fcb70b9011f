"""Finds the statements that answer a script question, and runs them on the reference's steps and the student's."""

from __future__ import annotations

import ast
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial

from grader.marking import standins
from grader.marking.assess import Assessment, assess, screen
from grader.marking.attempts import LEANS
from grader.marking.context import Context, Found
from grader.marking.leftovers import leftovers, unused_studies
from grader.marking.run import Run
from grader.marking.scripts import Script, Trace, execute, selection
from grader.marking.standins import Loan
from grader.model import common
from grader.model.parts import Habit
from grader.model.question import CodeQuestion
from grader.model.result import Excerpt
from grader.model.text import NOTHING, Text
from grader.program.analysis.functions import Function
from grader.program.analysis.survey import Survey
from grader.program.analysis.traits import Traits
from grader.program.analysis.words import mentions

_IN_WORDS = Text(
    "The answer seems to be given in words, and not as a program.",
    "La réponse semble donnée en toutes lettres, et non sous forme de programme.",
)
_FASTER = Text(
    "To save time, this was computed with the reference's answer to “{title}” in place of yours, which is right too.",
    "Pour gagner du temps, ce calcul a été fait avec le corrigé de « {title} » à la place de votre réponse, "
    "juste elle aussi.",
)


def script_answer(context: Context, question: CodeQuestion, prose: tuple[Excerpt, ...]) -> Found:
    flow, found = context.survey.flow, study(context, question, bool(prose))
    if found and not found.right and is_given(context, found.targets) and (prose or is_given(context, found.places)):
        return Found(
            question, prose=prose, doubt=_IN_WORDS if prose else found.doubt, shown=_spare(context, question, False)
        )
    if found:
        return replace(found, prose=prose)
    shown = [at for at in _spare(context, question, True) if at < len(flow)]
    return Found(question, shown=shown, prose=prose, doubt=_IN_WORDS if prose and not shown else NOTHING)


def study(context: Context, question: CodeQuestion, has_prose: bool = False) -> Found | None:
    """None when the copy holds no such computation."""
    survey, used = context.survey, context.used(question)
    is_whole = question.whole or not (question.uses or question.resembles)
    targets = targets_of(survey, used, question.resembles)
    calls = _uncalled(survey, question, used) if question.inputs and not is_whole else {}
    if not (targets or calls or is_whole) or (not targets and question.resembles and is_whole):
        return None
    targets = sorted({*targets, *calls})
    foreign = {one.function.at for one in context.found.values() if one.function and one not in used}
    foreign -= {one.function.at for one in used if one.function}
    tried: list[Found] = []
    for lent in loans(survey, used):
        given = standins.replaced(lent)
        every = [at for at, statement in enumerate(survey.flow.statements) if statement.name not in given]
        places = every if is_whole else selection(survey, targets, foreign, given)
        data = {name for loan in lent.values() for name in loan.globals.values()}
        script = Script(
            sorted({*places, *survey.flow.slice(data, min(targets, default=0), given)}), targets, calls, lent
        )
        tried.append(found := _attempt(context, question, script, is_whole, has_prose))
        is_faithful = any(loan.code for loan in lent.values()) or all(_is_plain(survey, one) for one in used)
        if (
            found.right
            or context.session.account.overruns
            or (found.assessment and found.assessment.explained and is_faithful)
        ):
            break
    is_own = all(one.right for one in used) and not context.session.account.overruns
    best = tried[-1] if tried[-1].right or is_own else tried[0]
    if not best.right and any(not one.right and one not in best.replaced for one in used):
        best.doubt = LEANS
    is_stopped = best.assessment and best.assessment.crash and best.assessment.crash.unsure  # by a missing module
    return None if best.assessment and best.assessment.subject.is_absent and not is_stopped else best


def targets_of(survey: Survey, used: Collection[Found], looks: Callable[[Traits], float] | None = None) -> list[int]:
    """The statements that call the answers it builds on, or else that look like it."""
    flow = survey.flow
    scripts = [at for at in range(len(flow)) if not flow.defines_code(at)]
    defined = {one.piece.at for one in used if one.piece}
    absent = {one.name(survey) for one in used if not one.piece} - {""}

    def calls(at: int) -> bool:
        return bool((flow.runs(at) | {at}) & defined or flow.reads(at) & absent)

    def resembles(at: int) -> bool:
        return bool(flow.statements[at].node and (looks(survey.traits_with_calls([at])) >= 1 if looks else not used))

    return [at for at in scripts if calls(at)] or [at for at in scripts if resembles(at)]


def loans(survey: Survey, used: Collection[Found]) -> Iterator[dict[str, Loan]]:
    """The reference stands in for wrong answers, and first for right ones too where it is much faster."""
    named = {name: one for one in used if one.question.reference and (name := one.name(survey))}
    watched = {name: standins.watched(one) for name, one in named.items() if one.piece}
    swapped = {name: one for name, one in named.items() if not one.right or _is_worth_replacing(survey, one)}
    swapped = {name: one for name, one in swapped.items() if _returns_alike(one)}
    is_returned = any(one.habit and not one.habit.in_place for one in swapped.values())
    for habit in [None, Habit(False, "array")][: bool(swapped) + is_returned]:
        yield watched | {name: standins.reference(survey, one, habit or _habit(one)) for name, one in swapped.items()}
    if len(watched) == len(named):
        yield watched


def found_for(context: Context, question: CodeQuestion, script: Script, assessment: Assessment) -> Found:
    """An assessment of these statements, with what the report needs to say of them."""
    survey, flow, run = context.survey, context.survey.flow, assessment.subject
    assert isinstance(run, Run)
    given = set(filter(run.traits.mentions, standins.replaced(script.lent)))
    stood_in = [one for one in context.used(question) if one.name(survey) in given]
    answers = {one.function for one in context.found.values()}
    ran = {*script.places, *(place for at in script.places for place in flow.runs(at))}
    runs = frozenset(one for one in survey.functions if one.at in ran and one not in answers)
    shown = list(filter(flow.computes, script.places))
    shown = [at for at in shown if not (question.whole and is_given(context, [at]))]
    shown += [
        one.at
        for one in runs
        if survey.own_traits(one.at).loops and not (assessment.passed and survey.own_traits(one.at).neighbours)
    ]
    quoted, marked = run.pointed or (shown, ())
    found = Found(
        question, assessment, places=script.places, targets=list(script.targets), shown=quoted, marked=marked, runs=runs
    )
    found.replaced = [one for one in stood_in if not one.right]
    found.remarks = [_FASTER.format(title=one.question.title) for one in stood_in if one.right]
    found.output = run.output if not given and (run.has_run or "output" in vars(run)) else ""
    return found


def blame(found: Assessment) -> Assessment:
    """Attaches the run's crash to a failed assessment.

    It takes the place of `wrong-result`; or, if it may be our fault, it sends the answer to the teacher.
    """
    run = found.subject
    if isinstance(run, Run) and run.has_run and not found.passed:
        found.crash = found.crash or next(
            (crash for crash in run.crashes if crash.unsure), next(iter(run.crashes), None)
        )
    if found.crash and found.crash.unsure:
        found.unsure = found.unsure or found.crash.text
    elif found.crash and found.labels == (common.UNKNOWN.label,):
        found.mistakes = [found.crash.mistake]
    return found


def is_given(context: Context, places: Iterable[int]) -> bool:
    """Whether all these statements, definitions and imports aside, were handed to the students."""
    flow, given = context.survey.flow, _statements(context.assignment.given_code())
    nodes = [flow.statements[at].node for at in places if flow.computes(at)]
    return bool(nodes) and all(node and ast.dump(node) in given for node in nodes)


def _attempt(context: Context, question: CodeQuestion, script: Script, is_whole: bool, has_prose: bool) -> Found:
    used, traces = context.used(question), list[Trace]()
    given = standins.replaced(script.lent)

    def run(left: object) -> Run:
        made = Run(context, question, script, left)  # type: ignore[arg-type]
        made.replaced = {one.question.id for one in used if one.name(context.survey) in given}
        made.leans_on, made.has_prose = {one.question.id for one in used if one.labels} - made.replaced, has_prose
        return made

    if is_whole:
        assessment = assess(question, run(partial(_whole, context, script)), context.settings)
    else:
        for trace, following in zip(execute(context.session, script), [*script.steps[1:], None], strict=True):
            traces.append(trace)
            # A later demo need not run once the checks are met.
            if following and script.is_target(*following) and any(one.is_target for one in traces):
                if (assessment := screen(question, run(traces.copy), context.settings)).passed:
                    return found_for(context, question, script, assessment)
        assessment = assess(question, run(traces.copy), context.settings)
    found = found_for(context, question, script, blame(assessment))
    if witness := faithful(context.survey, script, assessment):
        return witnessed(found, _attempt(context, question, witness, is_whole, has_prose))
    return found


def _whole(context: Context, script: Script) -> list[Trace]:
    """Questions that run the same statements share one execution."""
    key = (*script.steps, script.real, *((name, loan.body, loan.habit) for name, loan in script.lent.items()))
    if key not in context.shared:
        context.shared[key] = list(execute(context.session, script))
    return [replace(trace, is_target=trace.at in script.targets) for trace in context.shared[key]]


def faithful(survey: Survey, script: Script, found: Assessment) -> Script | None:
    """The witness of a failure: the script with what we left out put back, slow statements aside.

    An error in a statement that draws gets the real Matplotlib too. None when that would be the same run.
    """
    flow, place = survey.flow, found.crash.place if found.crash else None
    if found.passed or found.unsure or not found.subject.has_run or not script.places:
        return None
    left_out = [at for at in range(max(script.places)) if at not in script.places and at not in script.unseen]
    left_out = [at for at in left_out if flow.defines_code(at) or not (flow.is_slow(at) or survey.repeating(at))]
    is_undefined = bool(found.crash and found.crash.kind == "NameError")
    left_out = left_out if is_undefined or any(map(flow.changes, left_out)) else []
    real = script.real or bool(place and common.CRASH.label in found.labels and survey.own_traits(place[0]).draws)
    if not left_out and real == script.real:
        return None
    return replace(script, unseen={*script.unseen, *left_out}, real=real)


def witnessed(found: Found, witness: Found) -> Found:
    """The witness prevails where it does better. Else its other statements could only add errors of their own."""
    old, new = found.assessment, witness.assessment
    assert old
    is_error = common.CRASH.label in old.labels
    return witness if new and (is_error or new.passed or (new.explained and new.cost < old.cost)) else found


def _spare(context: Context, question: CodeQuestion, anywhere: bool) -> list[int]:
    """Code that may be this computation: unused, unreadable, or under a comment such as `# Q45`."""
    survey, flow, used = context.survey, context.survey.flow, context.used(question)
    answers = [one.piece.at for one in used if one.piece]
    taken = {one.at for found in context.found.values() if found.piece for one in survey.helpers(found.piece.function)}
    unjudged = {at for one in used if not one.assessment for at in one.shown}
    calling = [at for at in range(len(flow)) if flow.runs(at) & unjudged and survey.own_traits(at).loops]
    places = calling or unused_studies(survey, answers) or leftovers(survey, question, (), taken)
    places = [
        at for at in places if at not in answers and anywhere and not question.whole and (question.resembles or used)
    ]
    names, looks = {one.name(survey) for one in used}, question.resembles or (lambda traits: 0)
    broken = [at for at, one in enumerate(flow.statements) if one.node is None and not one.name]
    broken = [at for at in broken if survey.own_traits(at).calls & names or looks(survey.own_traits(at))]
    headed = [
        at
        for at, one in enumerate(flow.statements)
        if any(map(str.isdigit, question.id)) and mentions(one.lead, [question.id])
    ]
    return places or broken or [at for at in headed if not flow.defines_code(at) and not is_given(context, [at])]


def _uncalled(survey: Survey, question: CodeQuestion, used: Collection[Found]) -> dict[int, str]:
    """Each function that looks like the computation, needs no argument, and is never called."""
    answers, names = {one.function for one in used}, {one.name(survey) for one in used}
    return {
        function.at: function.name
        for function in survey.functions
        if function.node and not (function.owner or function.factory or survey.is_used(function))
        if function not in answers and set(function.parameters) <= set(function.defaults)
        if (traits := survey.traits(function)).loops
        if traits.calls & names or (question.resembles and question.resembles(traits) >= 1)
    }


def _is_plain(survey: Survey, found: Found) -> bool:
    """Right, and with nothing that the study could set otherwise: its own code would give what the reference gave."""
    if not (found.right and found.function and len(found.function.parameters) <= 1):
        return False
    flow = survey.flow
    read = {name for one in survey.helpers(found.function) for name in flow.names[one.at].reads_later}
    return all(len(flow.binders.get(name, ())) <= 1 for name in read)


def _returns_alike(found: Found) -> bool:
    """False for a `portable` step that returns a number: our stand-in would return a root mean square instead."""
    return not (found.question.portable and found.habit and "number" in found.habit.returns)


def _is_worth_replacing(survey: Survey, found: Found) -> bool:
    """Whether a stand-in for this right answer is much faster, and gives what the answer itself would."""
    function = found.function
    if found.question.portable and function:
        return survey.traits(function).loops
    return found.question.affine and (not function or _is_called_alike(survey, function))


def _is_called_alike(survey: Survey, function: Function) -> bool:
    """A matrix heeds no argument but the array, so every call must pass the same others, and as many as are taken."""
    calls, most = [site.call for site in survey.calls.sites(function)], len(function.parameters)
    others = {tuple(map(ast.dump, (*call.args[1:], *call.keywords))) for call in calls}
    counts = {len(call.args) + len(call.keywords) for call in calls}
    return len(others) <= 1 and all(most - len(function.defaults) <= count <= most for count in counts)


def _habit(found: Found) -> Habit:
    """For a wrong answer, a stand-in works in place, and also returns what the student's calls may expect."""
    habit = found.habit or Habit()
    return habit if found.right or "number" in habit.returns else Habit(True, "array")


@lru_cache(maxsize=16)
def _statements(codes: tuple[str, ...]) -> frozenset[str]:
    found: set[str] = set()
    for code in codes:
        with suppress(SyntaxError):
            found.update(map(ast.dump, ast.parse(code).body))
    return frozenset(found)
