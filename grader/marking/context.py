"""What the questions of one copy share while it is being marked, and what is found for each."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from grader.marking.assess import Assessment
from grader.marking.bindings import Binding
from grader.marking.crash import Place
from grader.marking.pieces import Piece
from grader.marking.session import Account, Session
from grader.model.assignment import Assignment
from grader.model.parts import Habit, Mistake
from grader.model.question import CodeQuestion, Question
from grader.model.result import Excerpt
from grader.model.settings import Settings
from grader.model.text import NOTHING, Text
from grader.program.analysis.effort import TooMuchWork
from grader.program.analysis.functions import Function
from grader.program.analysis.survey import Survey
from grader.program.analysis.words import mentions
from grader.sandbox import Runner


@dataclass(eq=False)
class Found:
    """What a copy holds for one code question. Without an assessment, `shown` is the code that may be an answer."""

    question: CodeQuestion
    assessment: Assessment | None = None
    piece: Piece | None = None  # None for a script
    binding: Binding | None = None
    habit: Habit | None = None
    places: Sequence[int] = ()  # the statements that it needs
    targets: Sequence[int] = ()  # of a script, those that do the computation itself
    shown: Sequence[int] = ()
    marked: Sequence[Place] = ()
    runs: frozenset[Function] = frozenset()  # the student's functions that it relies on, apart from itself
    replaced: Sequence[Found] = ()  # the earlier answers that the reference stood in for
    forms: Sequence[Mistake] = ()  # these cost points although the checks pass
    remarks: Sequence[Text] = ()
    prose: tuple[Excerpt, ...] = ()
    output: str = ""
    doubt: Text = NOTHING  # why the teacher must decide

    @property
    def right(self) -> bool:
        return bool(self.assessment and self.assessment.passed)

    @property
    def labels(self) -> tuple[str, ...]:
        return self.assessment.labels if self.assessment else ()

    @property
    def cost(self) -> float:
        return self.assessment.cost if self.assessment else 0.0

    @property
    def function(self) -> Function | None:
        """The student's function that is this answer and nothing else."""
        is_apart = (
            self.piece
            and not self.piece.is_inline
            and not any(self.assessment.subject.forms if self.assessment else ())
        )
        return self.piece.function if self.piece and is_apart else None

    def name(self, survey: Survey) -> str:
        """The global that a stand-in takes; empty for a piece that cannot be replaced, such as a method."""
        if self.piece or self.assessment:
            function = self.function
            return (
                function.name
                if function and self.piece and not (function.owner or function.factory or self.piece.switch)
                else ""
            )
        flow = survey.flow
        read = {name for names in flow.names for name in names.reads | names.reads_later}
        written = {function.name for function in survey.functions}
        absent = [name for name in sorted(read - written) if all(map(flow.defines_code, flow.binders.get(name, ())))]
        return next((name for name in absent if mentions(name, self.question.names)), "")


@dataclass
class Context:
    assignment: Assignment
    survey: Survey
    settings: Settings
    runner: Runner
    session: Session
    spare: Session  # for a second run, while the first is paused
    found: dict[str, Found] = field(default_factory=dict)
    shared: dict[Any, Any] = field(default_factory=dict)
    accounts: dict[str, Account] = field(default_factory=lambda: defaultdict(Account))
    stopped: dict[str, BaseException] = field(default_factory=dict)  # the questions on which we gave up

    def used(self, question: Question) -> list[Found]:
        """What was found for the code questions that this one builds on."""
        return [self.found[id] for id in question.uses if id in self.found]

    @contextmanager
    def working_on(self, question: Question) -> Iterator[None]:
        """Counts the work against this question, and keeps a failure of ours to it."""
        self.session.account = self.spare.account = self.accounts[question.id]
        try:
            yield
        except (TooMuchWork, Exception) as error:
            self.session.close()
            self.stopped[question.id] = error
