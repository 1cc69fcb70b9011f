"""What the search learns once from the model answer and the class's right answers, and keeps for every copy."""

from __future__ import annotations

import ast
from collections.abc import Iterable
from contextlib import closing
from functools import lru_cache
from typing import Any

from grader.marking import Marking
from grader.marking.fixes.lending import lent
from grader.marking.fixes.screen import Bench, Example, examples_of
from grader.model.assignment import Assignment
from grader.model.copy import Copy, File
from grader.model.fix import Lent
from grader.model.parts import Source
from grader.model.question import Question
from grader.model.result import CopyResult
from grader.model.settings import Settings
from grader.program.analysis.effort import TooMuchWork
from grader.program.analysis.flow import Flow
from grader.program.analysis.words import is_called
from grader.program.reading import read
from grader.sandbox import Runner, wire


def loans(copy: Copy, result: CopyResult, questions: Iterable[str]) -> dict[str, Lent]:
    """The copy's right answers to these questions. Its code is read, not run."""
    right = [one for one in result.questions if one.id in questions and one.status == "correct" and one.excerpts]
    found = {}
    try:
        flow = Flow(read(copy)) if right else None
        for one in right:
            assert flow
            spans = [
                (piece.file, piece.cell, range(piece.line, piece.line + piece.text.count("\n") + 1))
                for piece in one.excerpts
            ]
            own = [
                at
                for at, s in enumerate(flow.statements)
                if any((s.file, s.cell) == span[:2] and s.line in span[2] for span in spans)
            ]
            found[one.id] = lent(flow, own, one.id, functions_of(flow, result), False)
    except TooMuchWork:
        return {}
    return {id: one for id, one in found.items() if one}


def functions_of(flow: Flow, result: CopyResult, questions: Iterable[Question] = ()) -> dict[str, str]:
    """The name of the function that answers each question, where a plain function does.

    An unanswered one of these `questions` also gets a function that merely bears the name asked for.
    """
    defined = [
        one.name for one in flow.statements if isinstance(one.node, ast.FunctionDef) or (one.name and not one.node)
    ]
    found = {one.id: one.function for one in result.questions if one.function and one.function in defined}
    unanswered = {one.id for one in result.questions if one.status in ("missing", "manual")} - found.keys()
    for question in (one for one in questions if one.kind == "function" and one.id in unanswered):
        asked = [name.rstrip("*") for name in question.names]
        if named := [name for name in defined if is_called(name, asked) and name not in found.values()]:
            found[question.id] = named[-1]
    return found


def definitions(flow: Flow) -> list[str]:
    """The code of a program's imports, constants and functions."""
    kinds = (ast.Import, ast.ImportFrom, ast.FunctionDef, ast.ClassDef, ast.Assign)
    return [one.code for at, one in enumerate(flow.statements) if isinstance(one.node, kinds) and not flow.runs(at)]


class Model:
    """An assignment's model answer: its functions, its code to lend, and the examples made from it."""

    def __init__(self, assignment: Assignment) -> None:
        self._assignment, self.code = assignment, assignment.model_code()
        self._copy = Copy("model", "model", (File("model.py", self.code.encode()),))
        self._flow = Flow(read(self._copy))
        self.definitions = definitions(self._flow)
        self._own = {one.id: self._places(one.model_code) for one in assignment.questions}
        self.functions = {
            one.id: name
            for one in assignment.questions
            if one.kind == "function" and (name := self._main(one.id, one.names))
        }
        self._examples: dict[tuple[Any, ...], list[Example]] = {}
        self._given: dict[Settings, dict[str, list[dict[str, Any]]]] = {}  # what the checks give, by question

    def lent(self, question: str) -> Lent | None:
        """The model answer to one question, as code to borrow from."""
        return lent(Flow(self._flow.program), self._own[question], question, self.functions, True)

    def parameters(self, question: str) -> list[str]:
        node = next(one.node for one in self._flow.statements if one.name == self.functions[question])
        return [one.arg for one in node.args.args] if isinstance(node, ast.FunctionDef) else []

    def examples(self, question: str, voters: tuple[Lent, ...], settings: Settings, runner: Runner) -> list[Example]:
        """Calls to this question's function, with their right results; none if they are not plain data."""
        settings = Settings(settings.seed, settings.limits, settings.public_only, tuple(self.functions))
        if (key := (question, voters, settings)) not in self._examples:
            known, own = self._calls(question, settings, runner), self.lent(question)
            aliases = [
                f"{name} = {self.functions[id]}"
                for one in voters
                for id, name in one.functions
                if id in self.functions and id != question
            ]
            with closing(Bench(runner, settings.limits, [*self.definitions, *dict.fromkeys(aliases)])) as bench:
                self._examples[key] = (
                    examples_of(bench, own.code, self.functions[question], known, voters, question)
                    if own and known
                    else []
                )
        return self._examples[key]

    def _calls(self, question: str, settings: Settings, runner: Runner) -> list[tuple[Any, ...]]:
        """The arguments that the checks give the model's function, in the order of its parameters."""
        if settings not in self._given:
            with Marking(self._assignment, self._copy, settings, runner) as marking:
                marking.result()
            subjects = {id: found.assessment and found.assessment.subject for id, found in marking.found.items()}
            self._given[settings] = {
                id: [one.given for one in getattr(subject, "outcomes", ())] for id, subject in subjects.items()
            }
        given = self._given[settings].get(question, [])
        names = self.parameters(question)
        keys = (
            names
            if all({*names} <= one.keys() for one in given)
            else [one.key for one in self._assignment.question(question).inputs][: len(names)]
        )
        calls = [tuple(_plain(one.get(key)) for key in keys) for one in given]
        return [one for one in calls if len(one) == len(names) and not any(value is None for value in one)]

    def _places(self, code: str) -> list[int]:
        """Where a question's model answer stands in the whole."""
        first = self.code[: max(0, self.code.find(code.strip("\n")))].count("\n") + 1
        lines = range(first, first + code.strip("\n").count("\n") + 1) if code.strip() else ()
        return [at for at, one in enumerate(self._flow.statements) if one.line in lines]

    def _main(self, question: str, names: tuple[str, ...]) -> str:
        """The name of the model's function for this question: the one that was asked for, else its last."""
        own = [name for at in self._own[question] if (name := self._flow.statements[at].name)]
        return next((name for name in own if name in names), own[-1] if own else "")


def _plain(value: Any) -> Any:
    """An argument in the form that can be sent to the confined process; None if there is none."""
    if isinstance(value, Source):
        return {"<source>": value.code}
    try:
        wire.encode(value)
    except wire.WireError:
        return None
    return value


@lru_cache(maxsize=4)
def model_of(assignment: Assignment) -> Model:
    return Model(assignment)
