"""Marks one copy: each question in turn, each in its own confined process."""

from __future__ import annotations

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from grader.analysis.effort import TooMuchWork
from grader.analysis.survey import Survey
from grader.analysis.words import mentions
from grader.binding.candidates import callees, candidates
from grader.marking import verdicts
from grader.marking.answer import Answer
from grader.marking.assess import CheckFault
from grader.marking.attempts import Attempts
from grader.marking.formulas import Formulas
from grader.marking.given import is_given
from grader.marking.leftovers import leftovers, unused_studies
from grader.marking.prose import Prose
from grader.marking.roles import Casting, Role
from grader.marking.session import Session
from grader.marking.standins import Earlier
from grader.marking.studies import Study, study
from grader.marking.worked import Worked
from grader.reading import read
from grader.records.copy import Copy
from grader.records.result import CopyResult, QuestionResult
from grader.records.settings import Settings
from grader.sandbox import Sandbox
from grader.spec.assignment import Assignment
from grader.spec.question import Question
from grader.text import NOTHING, Text

_FAULT = Text(
    "The grader failed on this question; the copy is not to blame.",
    "Le correcteur a échoué sur cette question ; la copie n’y est pour rien.",
)
_ALREADY_COUNTED = Text(
    "This mistake was already counted in another question: the teacher will decide.",
    "Cette erreur est déjà comptée dans une autre question : le professeur décidera.",
)
_TOO_LONG = Text(
    "This code is too long, or too slow, to be checked automatically.",
    "Ce code est trop long, ou trop lent, pour être vérifié automatiquement.",
)
_IN_WORDS = Text(
    "The answer seems to be given in words, and not as a program.",
    "La réponse semble donnée en toutes lettres, et non sous forme de programme.",
)
_ATTACHED = Text(
    "The answer may be in a file that is not read automatically: {files}.",
    "La réponse se trouve peut-être dans un fichier qui n’est pas lu automatiquement : {files}.",
)


def mark(assignment: Assignment, copy: Copy, settings: Settings, sandbox: Sandbox) -> CopyResult:
    """Never raises: a failure of ours is a `fault`."""
    asked = [one for one in assignment.questions if not settings.questions or one.id in settings.questions]
    try:
        program = read(copy)
        if problem := copy.problem or program.problem:
            return CopyResult(tuple(verdicts.for_teacher(one, problem) for one in asked), problem=problem)
        marker = _Marker(assignment, Survey(program), settings, sandbox)
        try:
            results = marker.mark(asked)
        finally:
            marker.close()
    except TooMuchWork:
        return CopyResult(tuple(verdicts.for_teacher(question, _TOO_LONG) for question in asked))
    except Exception as error:
        return CopyResult(tuple(_fault(question, error) for question in asked))
    if copy.attachments:
        why = _ATTACHED.format(files=", ".join(copy.attachments))
        results = [
            verdicts.for_teacher(q, why) if r.status == "missing" else r for q, r in zip(asked, results, strict=True)
        ]
    return CopyResult(tuple(results), tuple(dict.fromkeys(callee.title for callee in marker.callees)), program.notes)


def _fault(question: Question, error: Exception) -> QuestionResult:
    message = _FAULT + error.text if isinstance(error, CheckFault) else _FAULT
    return QuestionResult(question.id, "fault", message, log="".join(traceback.format_exception(error)))


class _Marker:
    def __init__(self, assignment: Assignment, survey: Survey, settings: Settings, sandbox: Sandbox) -> None:
        self.assignment, self.survey, self.settings = assignment, survey, settings
        self.callees = callees(survey)
        self.sessions = {one.id: Session(sandbox, survey, settings.limits) for one in assignment.questions}
        self.casting = Casting(survey, self._guarded_role)
        self.results: dict[str, QuestionResult] = {}
        self.earlier: dict[str, Earlier] = {}
        self.charged: set[object] = set()
        self.prose = Prose(assignment, survey, self.earlier, settings)
        self.worked: Worked | None = None
        self._sandbox = sandbox

    def mark(self, asked: list[Question]) -> list[QuestionResult]:
        waiting = [question for question in self.assignment.questions if question.kind == "function"]
        while waiting:
            ready = [one for one in waiting if not any(other.id in one.uses for other in waiting)]
            self._mark_functions(ready)
            waiting = [one for one in waiting if one not in ready]
        for question in self.assignment.questions:
            if question.or_script and not self.earlier[question.id].right:
                with self._guarded(question):
                    self._try_as_script(question)
        for question in asked:
            if question.kind == "script":
                with self._guarded(question):
                    self._mark_script(question)
        for role in self.casting.roles:
            if (question := role.attempts.question).id not in self.results:
                with self._guarded(question):
                    self.results[question.id] = self._unanswered(role)
        formulas = Formulas(self.assignment, self.survey, self.settings.public_only)
        for question in asked:
            with self._guarded(question):
                if question.kind == "written":
                    self.results[question.id] = self.prose.result(question, self.sessions[question.id])
                elif question.kind == "formula":
                    self.results[question.id] = formulas.result(question, self.prose.of(question))
        results = [self.results[one.id] for one in asked]
        return [replace(one, output=(one.output or self.sessions[one.id].output)[:2000]) for one in results]

    def close(self) -> None:
        for session in self.sessions.values():
            session.close()

    def _mark_functions(self, questions: list[Question]) -> None:
        roles = [self._role(question) for question in questions]
        self.casting.settle(roles)
        for role in roles:
            question, found = role.attempts.question, role.assessment
            self.earlier[question.id] = self._unsettled(role)
            with self._guarded(question):
                if role.callee and found and question.id not in self.results:
                    self.results[question.id] = self._verdict(role)
                    answer = found.subject if isinstance(found.subject, Answer) else None
                    wiring, habit = (answer.wiring, answer.habit) if answer else (None, None)
                    self.earlier[question.id] = Earlier(
                        question, found.passed, role.callee, wiring, habit, found.labels
                    )

    def _role(self, question: Question) -> Role:
        rivals = [one for one in self.assignment.questions if one.kind == "function"]
        found = candidates(self.survey, self.callees, question, rivals)
        if title := dict(self.settings.pointed).get(question.id):
            found = [
                replace(one, named=2, resembles=1, elsewhere=frozenset()) for one in found if one.callee.title == title
            ]
        return Role(Attempts(question, self.sessions[question.id], self.earlier, self.settings), found)

    def _unsettled(self, role: Role) -> Earlier:
        """A function that bears the name is what later questions call, even if we could not judge it."""
        named = [one.callee for one in role.candidates if one.named and not self.casting.is_taken(one.callee, role)]
        return Earlier(role.attempts.question, callee=next(iter(named), None))

    def _verdict(self, role: Role) -> QuestionResult:
        assert role.callee and role.assessment
        question = role.attempts.question
        result = verdicts.of_function(self.survey, question, role.callee, role.assessment, role.doubt)
        lines = frozenset((piece.file, piece.cell, line) for piece in result.excerpts for line in piece.marked)
        charges = {(finding.label, lines) for finding in result.findings if lines and not question.shared}
        if charges and charges <= self.charged:  # the same mistake, on lines that two answers share
            return replace(result, status="manual", message=result.message + _ALREADY_COUNTED, findings=())
        self.charged |= charges
        return result

    def _unanswered(self, role: Role) -> QuestionResult:
        question, taken = role.attempts.question, self._taken()
        unsure = {at: why for at, why in role.unsure.items() if at not in taken}
        answered = {other.attempts.question.id for other in self.casting.roles if other.callee}
        spare = [replace(one, elsewhere=one.elsewhere & answered) for one in role.candidates]
        places = list(dict.fromkeys([*unsure, *leftovers(self.survey, question, spare, taken)]))
        return verdicts.unanswered(self.survey, question, places, next(iter(unsure.values()), NOTHING))

    def _study(self, question: Question, has_prose: bool = False) -> Study | None:
        spare = Session(self._sandbox, self.survey, self.settings.limits)
        try:
            done = study(question, (self.sessions[question.id], spare), self.earlier, self.settings, has_prose)
        finally:
            spare.close()
        if not done or getattr(done.assessment.subject, "is_absent", False):
            return None
        own = [at for at in done.places if not is_given(self.assignment, self.survey, [at])]
        return replace(done, places=own) if question.whole else done

    def _try_as_script(self, question: Question) -> None:
        """The script counts when it is right, or when no function could be judged."""
        done = None if question.id in dict(self.settings.pointed) else self._study(question)
        if done and (done.assessment.passed or question.id not in self.results):
            self.results[question.id] = verdicts.of_study(self.survey, question, done)
            is_known = done.assessment.passed or done.assessment.explained  # nothing can stand in for a script
            self.earlier[question.id] = Earlier(replace(question, reference=None), is_known)

    def _mark_script(self, question: Question) -> None:
        if question.recognises:
            session = self.sessions[question.id]
            self.worked = self.worked or Worked(self.assignment.questions, session, self.earlier, self.settings)
            self.results[question.id] = self.worked.result(question)
            return
        prose, places = self.prose.of(question), list[int]()
        done = self._study(question, bool(prose))
        if done and not done.assessment.passed and is_given(self.assignment, self.survey, done.targets):
            if prose or is_given(self.assignment, self.survey, done.places):  # the answer is not in this code
                done = None
        elif not done:
            used = [one.callee.function.at for id in question.uses if (one := self.earlier[id]).callee]
            places = unused_studies(self.survey, used) or leftovers(self.survey, question, (), self._taken())
            places = [at for at in places if at not in used and not question.whole]
        if done:
            result = verdicts.of_study(self.survey, question, done)
        else:
            places = places or self._broken(question) or self._under_its_number(question)
            result = verdicts.unanswered(self.survey, question, places)
            result = verdicts.for_teacher(question, _IN_WORDS) if prose and not places else result
        self.results[question.id] = replace(result, excerpts=prose + result.excerpts)

    def _broken(self, question: Question) -> list[int]:
        """Statements that Python cannot read, and that may be this computation."""
        survey, names = self.survey, {self.earlier[id].name(self.survey) for id in question.uses}
        broken = [at for at, one in enumerate(survey.flow.statements) if one.node is None and not one.name]
        looks = question.resembles or (lambda traits: 0)
        return [at for at in broken if survey.own_traits(at).calls & names or looks(survey.own_traits(at))]

    def _under_its_number(self, question: Question) -> list[int]:
        """The student's own code under a comment such as `# Q45`."""
        flow, numbered = self.survey.flow, any(map(str.isdigit, question.id))
        headed = [at for at, one in enumerate(flow.statements) if numbered and mentions(one.lead, [question.id])]
        return [at for at in headed if not flow.defines_code(at) and not is_given(self.assignment, self.survey, [at])]

    def _taken(self) -> set[int]:
        settled = [role.callee.function for role in self.casting.roles if role.callee]
        return {helper.at for function in settled for helper in self.survey.helpers(function)}

    @contextmanager
    def _guarded(self, question: Question) -> Iterator[None]:
        try:
            yield
        except TooMuchWork:
            self.results[question.id] = verdicts.for_teacher(question, _TOO_LONG)
        except Exception as error:
            self.results[question.id] = _fault(question, error)
        finally:
            self.sessions[question.id].close()

    @contextmanager
    def _guarded_role(self, role: Role) -> Iterator[None]:
        with self._guarded(role.attempts.question):
            yield
        role.closed |= role.attempts.question.id in self.results
