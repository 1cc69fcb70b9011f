"""Marks one copy: functions first, then the scripts that use them, then formulas and written answers."""

from __future__ import annotations

from contextlib import ExitStack, closing
from dataclasses import replace

from grader.marking import pieces, respelling, verdicts
from grader.marking.attempts import Attempt
from grader.marking.candidates import candidates
from grader.marking.cases import Cases
from grader.marking.context import Context, Found
from grader.marking.pieces import Piece
from grader.marking.prose import Prose
from grader.marking.search import Search
from grader.marking.session import Account, Session
from grader.marking.studies import script_answer, study
from grader.model.assignment import Assignment
from grader.model.copy import Copy
from grader.model.program import Program
from grader.model.question import FormulaQuestion, WrittenQuestion
from grader.model.result import CopyResult, QuestionResult
from grader.model.settings import Settings
from grader.model.text import Text
from grader.program.analysis.effort import TooMuchWork
from grader.program.analysis.survey import Survey
from grader.program.reading import read
from grader.sandbox import Runner

_ATTACHED = Text(
    "The answer may be in a file that is not read automatically: {files}.",
    "La réponse se trouve peut-être dans un fichier qui n’est pas lu automatiquement : {files}.",
)


def mark(assignment: Assignment, copy: Copy, settings: Settings, sandbox: Runner) -> CopyResult:
    """Never raises: a failure of ours is a `fault`."""
    with Marking(assignment, copy, settings, sandbox) as marking:
        return marking.result()


class Marking(ExitStack):
    """The marking of one copy, with its confined process still open."""

    def __init__(self, assignment: Assignment, copy: Copy, settings: Settings, runner: Runner) -> None:
        super().__init__()
        self._assignment, self._copy, self._settings, self._runner = assignment, copy, settings, runner
        self._asked = [one for one in assignment.questions if not settings.questions or one.id in settings.questions]
        self._sessions: list[Session] = []
        self.found: dict[str, Found] = {}
        self.survey: Survey

    def result(self) -> CopyResult:
        try:
            program = self._read(self._copy)
            if problem := self._copy.problem or program.problem:
                return CopyResult(tuple(verdicts.for_teacher(one, problem) for one in self._asked), problem=problem)
            self.enter_context(self._runner.one_copy())
            return self._result(program)
        except (TooMuchWork, Exception) as error:
            return CopyResult(tuple(verdicts.given_up(question, error) for question in self._asked))

    def retry(self, id: str, copy: Copy, cpu: float | None = None, seed: int = 0) -> tuple[int, bool, Account]:
        """Tries the answer in another version of the copy, each request within `cpu` seconds.

        `seed` is added to the marking's. Gives how many checks pass, whether all do, and what it took.
        """
        found, context = self.found[id], self._context(self._read(copy), cpu)
        context.found = {key: one for key, one in self.found.items() if one.question.kind == "function" and key != id}
        context.shared["retried"] = id  # its checks may then skip their diagnosis
        context.settings = replace(self._settings, seed=self._settings.seed + seed)
        passed, is_right = 0, False
        with context.working_on(found.question):
            passed, is_right = _retried(context, found)
        return passed, is_right, context.accounts[id]

    def _read(self, copy: Copy) -> Program:
        program = read(copy)
        own = {file.name for file in program.data}
        return replace(program, data=(*program.data, *(one for one in self._assignment.data if one.name not in own)))

    def _context(self, program: Program, cpu: float | None = None) -> Context:
        survey, limits = Survey(program), self._settings.limits
        self._sessions = self._sessions or [
            self.enter_context(closing(Session(self._runner, survey, limits))) for _ in "12"
        ]
        for session in self._sessions:
            session.survey, session.longest = survey, cpu or limits.cpu_seconds
        return Context(self._assignment, survey, self._settings, self._runner, self._sessions[0], self._sessions[1])

    def _result(self, program: Program) -> CopyResult:
        context = self._context(program)
        search, prose = self._find(context)
        self.survey, self.found = context.survey, context.found
        results = self._others(context, prose)
        if not all(one.right for one in self.found.values()):
            self._respell(program)
        judge = verdicts.Verdicts(context.survey, self.found.values())
        for question in self._assignment.questions:
            if error := context.stopped.get(question.id):
                results[question.id] = verdicts.given_up(question, error)
            elif question.id in self.found:
                results[question.id] = judge.result(self.found[question.id])
        why = _ATTACHED.format(files=", ".join(self._copy.attachments))
        for question in self._asked if self._copy.attachments else ():
            if results[question.id].status == "missing":
                results[question.id] = verdicts.for_teacher(question, why)
        is_open = any(not one.assessment or one.doubt for one in self.found.values() if one.question.kind == "function")
        offered = [*search.functions, *(one for one in (search.inline if is_open else ()) if one.form == "turn")]
        titles = tuple(dict.fromkeys(one.title for one in offered))
        return CopyResult(tuple(results[one.id] for one in self._asked), titles, program.notes)

    def _respell(self, program: Program) -> None:
        """Marks the copy as it was meant, where `^` stands for a power or a comma for a decimal point."""
        written = dict(self.found)
        for slips, meant in respelling.respellings(program):
            self._find(mended := self._context(meant))
            lines = respelling.changed_lines(self.survey, mended.survey)
            for id, found in written.items():
                again = respelling.better(found, mended.found.get(id), slips, lines)
                if again is not found and (self.found[id] is found or again.cost < self.found[id].cost):
                    self.found[id] = again

    def _find(self, context: Context) -> tuple[Search, Prose]:
        search, cases, prose, found = Search(context), Cases(context), Prose(context), context.found
        questions, pointed = self._assignment.code_questions, dict(self._settings.pointed)
        wants_cases = any(one.recognises and one in self._asked for one in questions)
        search.run()
        for question in questions:
            with context.working_on(question):
                if question.recognises and wants_cases:
                    found[question.id] = cases.answer(question)
                elif question.kind == "script" and question in self._asked:
                    found[question.id] = script_answer(context, question, prose.of(question))
                elif question.or_script and not found[question.id].right and question.id not in pointed:
                    script = study(context, question)  # it counts when it is right, or when no function could be judged
                    if script and (script.right or not found[question.id].assessment):
                        found[question.id] = script
        search.close()
        for one in found.values():
            if one.question.recognises and not one.assessment:
                one.shown = cases.leftovers(one.question)
        return search, prose

    def _others(self, context: Context, prose: Prose) -> dict[str, QuestionResult]:
        results = {}
        if any(isinstance(question, FormulaQuestion) for question in self._asked):
            from grader.marking.formulas import Formulas  # slow to load, and most assignments have none

            formulas = Formulas(self._assignment, context.survey, self._settings.public_only)
        for question in self._asked:
            with context.working_on(question):
                if isinstance(question, WrittenQuestion):
                    results[question.id] = prose.result(question)
                elif isinstance(question, FormulaQuestion):
                    results[question.id] = formulas.result(question, prose.of(question))
        return results


def _retried(context: Context, found: Found) -> tuple[int, bool]:
    question, piece = found.question, found.piece
    if not piece:
        again = Cases(context).answer(question) if question.recognises else study(context, question)
        trials = again.assessment.trials if again and again.assessment else []
        return sum(trial.passed for trial in trials), bool(again and again.right)

    if piece.is_inline or piece.switch:
        among = (pieces.inline if piece.is_inline else pieces.functions)(context.survey)
    else:
        among = [Piece(one, one.title, home=one) for one in context.survey.functions]
    if not (same := candidates(context.survey, [one for one in among if one.is_like(piece)], question, ())):
        return 0, False
    nearest = min(same, key=lambda one: abs(one.piece.at - piece.at))
    attempt = Attempt(context, question, nearest.piece, nearest.is_asked)
    return (len(question.checks), True) if attempt.right(2) else (attempt.furthest, False)
