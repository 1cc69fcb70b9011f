"""Finds the fixes of one copy, question after question, each on the copy as the earlier ones left it."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import takewhile

from grader.marking import Marking
from grader.marking.fixes import describing, measure
from grader.marking.fixes.model import functions_of, model_of
from grader.marking.fixes.patch import Patch
from grader.marking.fixes.repair import Repair, Repaired, Task
from grader.model import common
from grader.model.assignment import Assignment
from grader.model.copy import Copy
from grader.model.fix import Edit, Fix, Lent
from grader.model.question import CodeQuestion
from grader.model.result import CopyResult, QuestionResult
from grader.model.settings import Settings
from grader.program.analysis.effort import TooMuchWork
from grader.program.analysis.flow import Flow
from grader.program.reading import read
from grader.sandbox import Runner

_OF_FORM = frozenset(mistake.label for mistake in common.FORMS)  # the physics is right, and no check fails


def wants_fix(result: QuestionResult) -> bool:
    """Whether an answer has lost points for more than its form."""
    return result.status in ("partial", "wrong") and not _passes(result)


def find_fixes(
    assignment: Assignment,
    copy: Copy,
    result: CopyResult,
    settings: Settings,
    runner: Runner,
    lent: Mapping[str, Sequence[Lent]] | None = None,
) -> dict[str, Fix]:
    """The fixes of a copy, by question. `result` is its marking, and `lent` the class's right answers."""
    with suppress(TooMuchWork), runner.one_copy():
        finder = _Finder(assignment, copy, result, settings, runner)
        for question in assignment.code_questions:
            if question.id in finder.wrong and (not settings.questions or question.id in settings.questions):
                with suppress(TooMuchWork, RecursionError):
                    finder.repair(question, tuple((lent or {}).get(question.id, ())))
        return finder.fixes()
    return {}


def pointing(assignment: Assignment, copy: Copy, settings: Settings, runner: Runner, result: CopyResult) -> CopyResult:
    """For a self-check: the first wrong answer gets the line to look at and a hint. The fix itself is not kept."""
    code = {one.id for one in assignment.code_questions}
    if not (first := next((one for one in result.questions if one.id in code and wants_fix(one)), None)):
        return result
    fix = find_fixes(assignment, copy, result, replace(settings, questions=(first.id,)), runner).get(first.id)
    if not fix or fix.is_solution:
        return result
    pointed = replace(first.with_fix(fix), fix=Fix((), hint=fix.hint))
    return replace(result, questions=tuple(pointed if one is first else one for one in result.questions))


class _Finder:
    """Repairs one copy: `repair` adds each question's change to one patch, and `fixes` shares its edits out."""

    def __init__(
        self, assignment: Assignment, copy: Copy, result: CopyResult, settings: Settings, runner: Runner
    ) -> None:
        self._assignment, self._settings, self._runner = assignment, settings, runner
        flow = Flow(read(copy))
        self._functions = functions_of(flow, result, assignment.code_questions)
        self._handed_in = {one.text for one in flow.statements}
        self._earlier: list[QuestionResult] = []  # of the questions before the present one, if one run answers all
        self._apart: set[str] = set()  # the questions that run nothing which an earlier fix has changed
        questions = {one.id: one for one in assignment.code_questions}
        code = [one for one in result.questions if one.id in questions]
        right = [one for one in code if one.status == "correct"]
        # A result may be excused as following from an earlier mistake, and hold that mistake again.
        self._excused = {one.id for one in right if one.remarks and questions[one.id].whole}
        self._right = [one.id for one in right if one.id not in self._excused]
        self.wrong = [one.id for one in code if wants_fix(one) or self._is_open(one) or one.id in self._excused]
        self._start = self._patch = Patch.of(copy)
        self._steps: dict[str, tuple[Repaired | None, tuple[Edit, ...]]] = {}  # with the edits that each brought

    def _is_open(self, result: QuestionResult) -> bool:
        """Whether it is an empty function, or an answer left to the teacher, which a fix may help her to mark."""
        is_there = result.id in self._functions or not all(trial.passed for trial in result.trials)
        return result.status in ("missing", "manual") and is_there

    def repair(self, question: CodeQuestion, lent: tuple[Lent, ...]) -> None:
        """Search this question's change, on the copy as it is patched so far, and keep it if it is proved."""
        id, had = question.id, self._patch.edits()
        if id in self._excused and not had:
            self._right.append(id)
            return
        earlier = takewhile(lambda one: one is not question, self._assignment.code_questions)
        settings = replace(self._settings, questions=(*(one.id for one in earlier if one.whole and question.whole), id))
        with Marking(self._assignment, self._patch.copy(), settings, self._runner) as marking:
            *self._earlier, before = marking.result().questions
            if _passes(before):  # an earlier fix has put it right too
                if not had or not self._passes_afresh(marking, self._patch.copy(), id):
                    return
                repaired = None
            elif id in marking.found:
                model = model_of(self._assignment)
                task = Task(question, self._patch, marking, before, self._functions, self.wrong, model, lent, settings)
                if not (repaired := Repair(task, self._runner, partial(self._proof, id)).run()):
                    return
                self._patch, found, flow = repaired.patch, marking.found[id], marking.survey.flow
                if found.assessment and all(flow.statements[at].text in self._handed_in for at in found.places):
                    self._apart.add(id)
            else:
                return
        self._steps[id] = repaired, tuple(edit for edit in self._patch.edits() if edit not in had)
        self.wrong.remove(id)
        self._right.append(id)

    def fixes(self) -> dict[str, Fix]:
        """The fixes by question. Each has its own edits, and another's only if it cannot pass without them."""
        every, found = self._patch.edits(), dict[str, Fix]()
        own = {
            id: [one for one in every if any(_touch(one, edit) for edit in new)] for id, (_, new) in self._steps.items()
        }
        for id, (repaired, brought) in self._steps.items():
            if id in self._excused:  # it has lost nothing: its edits go with those of the mistake that it repeats
                for cause, fix in list(found.items())[-1:]:
                    edits = tuple(one for one in every if one in (*fix.edits, *own[id]))
                    found[cause] = replace(fix, edits=edits, hunks=self._start.hunks(edits))
                continue
            choices = [(own[id], None), *(([*fix.edits, *own[id]], fix) for fix in found.values()), (list(every), None)]
            for chosen, earlier in choices:
                edits = tuple(one for one in every if one in chosen)
                is_proved = edits == every or (edits == brought and (not found or id in self._apart))
                if edits and (is_proved or self._proved(self._start.after(edits), id)):
                    shared = earlier or next(iter(found.values()), Fix(()))
                    fix = _described(id, repaired) if repaired else replace(shared, case=None, group="")
                    is_solution = fix.is_solution or any(
                        one.is_solution and {*one.edits} & {*edits} for one in found.values()
                    )
                    found[id] = replace(fix, edits=edits, hunks=self._start.hunks(edits), is_solution=is_solution)
                    break
        return found

    def _proof(self, id: str, patch: Patch, is_local: bool) -> QuestionResult | None:
        """The proof that a search asks for: the question's result on the patched copy, or None if it is refused.

        A change that `is_local` to the answer's function is tried only on the right questions that this function
        answers.
        """
        sharing = [one for one in self._right if self._functions.get(one) == self._functions.get(id)]
        return self._proved(patch, id, sharing if is_local else self._right, self._earlier)

    def _proved(
        self, patch: Patch, id: str, others: Collection[str] = (), earlier: Sequence[QuestionResult] = ()
    ) -> QuestionResult | None:
        """The question's result on the patched copy, if it passes, also on fresh inputs, and these others still do."""
        copy, settings = patch.copy(), replace(self._settings, questions=(id, *others, *(one.id for one in earlier)))
        with Marking(self._assignment, copy, settings, self._runner) as marking:
            results = {one.id: one for one in marking.result().questions}
            is_right = all(_passes(results[one]) for one in (id, *others))
            is_right = is_right and not any(_is_spoilt(one, results[one.id]) for one in earlier)
            return results[id] if is_right and self._passes_afresh(marking, copy, id) else None

    def _passes_afresh(self, marking: Marking, copy: Copy, id: str) -> bool:
        """Whether it passes with another seed, which only hidden checks draw from."""
        varies = not self._settings.public_only and any(one.hidden for one in self._assignment.question(id).checks)
        return not varies or marking.retry(id, copy, seed=1)[1]


def _described(id: str, repaired: Repaired) -> Fix:
    rows = repaired.original, repaired.draft
    if repaired.is_solution:
        return Fix((), is_solution=True)
    return Fix((), (), describing.hint(*rows), f"{id}-{measure.signature(*rows)}", repaired.case)


def _passes(result: QuestionResult) -> bool:
    """Whether an answer is right, or at fault only by its form."""
    labels = {finding.label for finding in result.findings}
    return result.status == "correct" or (
        bool(labels) and labels <= _OF_FORM and all(one.passed for one in result.trials)
    )


def _is_spoilt(old: QuestionResult, new: QuestionResult) -> bool:
    """Whether a result is wrong in a new way, be it excused: a later one could then pass as its mere consequence."""
    is_changed = [one.got for one in old.trials] != [one.got for one in new.trials]
    return is_changed and (not _passes(new) or bool(new.remarks))


def _touch(a: Edit, b: Edit) -> bool:
    """Whether two edits overlap or are next to each other."""
    return (a.file, a.cell) == (b.file, b.cell) and a.first <= b.last + 1 and b.first <= a.last + 1
