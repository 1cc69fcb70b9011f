"""From a copy to its self-check report. The command, `check()`, the drop page and the pytest plugin all come here."""

from __future__ import annotations

import difflib
from collections.abc import Callable, Collection, Sequence
from contextlib import nullcontext
from dataclasses import replace
from typing import TYPE_CHECKING

from grader.classroom.rubric import apply
from grader.model.copy import Copy
from grader.model.errors import UserError
from grader.model.fix import is_searched
from grader.model.marks import Flaw, Report, Standing
from grader.model.outline import Outline
from grader.model.result import CopyResult
from grader.model.settings import Settings
from grader.model.text import NOTHING, Text

if TYPE_CHECKING:
    from grader.authoring import Assignment
    from grader.sandbox import Runner

_UNRECOGNISED = Text(
    'The assignment cannot be told from {files}. Name it, with `-a NAME` or `check("NAME")`: {names}.',
    'Impossible de reconnaître le sujet d’après {files}. Indiquez-le, avec `-a NOM` ou `check("NOM")` : {names}.',
)
_NO_SUCH_QUESTION = Text(
    "{assignment} has no question `{asked}`.{guess} Its questions are: {names}.",
    "Le sujet {assignment} n’a pas de question `{asked}`.{guess} Ses questions sont : {names}.",
)
_EMPTY = Text("{files} is empty: was it saved?", "{files} est vide : l’avez-vous enregistré ?")
_GUESS = Text(" Did you mean `{name}`?", " Vouliez-vous dire `{name}` ?")


def self_check(
    copy: Copy,
    which: Assignment | str | None,
    runner: Runner,
    questions: Sequence[str] = (),
    defined: Collection[str] | None = None,
    early: Callable[[Report], object] = lambda _: None,
    idle: Callable[[], object] = lambda: None,
) -> Report:
    """`which` is an assignment, its name or its path; without one, the copy tells. An unreadable copy is refused.

    `defined` is for a copy gathered from a session: the names that exist there. The search for the line to change
    takes seconds: when there is one to make, `early` first gets the report without that line. `idle` is called
    before waiting for the file to end.
    """
    from grader.program.reading import read
    from grader.ui.selfcheck import standing

    if copy.problem and not copy.files:
        raise UserError(copy.problem)
    program = read(copy)
    empty = _EMPTY.format(files=_names(copy)) if standing.is_empty(program) else NOTHING
    if which is None and (empty or program.problem):
        raise UserError(empty or program.problem)
    is_a_file = not empty and defined is None
    with runner.one_copy(), standing.begun(copy, program, runner) if is_a_file else nullcontext(Standing) as stood:
        from grader.marking import mark  # only now, so that the file runs while this loads

        assignment = _assignment(copy, which) if which is None or isinstance(which, str) else which
        outline = assignment.outline()
        settings = Settings(public_only=True, questions=tuple(_question(outline, asked) for asked in questions))
        result = mark(assignment, copy, settings, runner)
        if result.problem:
            raise UserError(result.problem)
        idle()
        if empty:
            whole = Standing((Flaw(empty),))
        elif defined is not None:
            whole = standing.in_a_session(program, defined)
        else:  # it began before we knew whether the assignment has files
            whole = standing.as_it_stands(copy, program, runner, assignment.data) if assignment.data else stood()
        if is_searched() and any(question.status in ("partial", "wrong") for question in result.questions):
            early(_report(copy, outline, result, whole))
            from grader.marking.fixes import pointing

            result = pointing(assignment, copy, settings, runner, result)
    return _report(copy, outline, result, whole)


def _report(copy: Copy, outline: Outline, result: CopyResult, whole: Standing) -> Report:
    # Whatever a page may come to show, it cannot show what it is not given.
    bare = tuple(replace(question, model_code="", model_text=NOTHING, entry="") for question in outline.questions)
    marked = apply(copy, result, outline)
    return Report(replace(outline, questions=bare), marked, result, self_check=True, standing=whole)


def self_check_apart(
    copy: Copy, name: str | None, questions: Sequence[str] = (), defined: Collection[str] | None = None
) -> Report:
    """The same in a process of its own, for a caller whose modules, random numbers and figures are the student's."""
    from grader.classroom.run.pool import Pool

    with Pool(1) as pool:
        return pool.submit(_with_a_sandbox, copy, name, questions, defined).result()


def _with_a_sandbox(copy: Copy, name: str | None, questions: Sequence[str], defined: Collection[str] | None) -> Report:
    from grader.sandbox import Sandbox

    with Sandbox() as sandbox:
        return self_check(copy, name, sandbox, questions, defined)


def _assignment(copy: Copy, name: str | None) -> Assignment:
    from grader import catalogue

    found = catalogue.load(name) if name else catalogue.recognise(copy)
    if found is None:
        raise UserError(_UNRECOGNISED.format(files=_names(copy), names=", ".join(catalogue.names())))
    return found


def _question(outline: Outline, asked: str) -> str:
    """Its id, from that id or from the number that reports show."""
    known = {question.number.lower(): question.id for question in outline.questions}
    known.update((question.id, question.id) for question in outline.questions)
    if found := known.get(asked) or known.get(asked.lower()) or known.get(f"q{asked}"):
        return found
    guess = next((_GUESS.format(name=near) for near in difflib.get_close_matches(asked, known, 1)), NOTHING)
    names = ", ".join(f"{question.number} (`{question.id}`)" for question in outline.questions)
    raise UserError(_NO_SUCH_QUESTION.format(assignment=outline.name, asked=asked, guess=guess, names=names))


def _names(copy: Copy) -> str:
    return ", ".join(f"`{file.name}`" for file in copy.files) or copy.student
