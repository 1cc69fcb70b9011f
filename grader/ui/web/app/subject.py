"""A practical's subject: built in, or the teacher's own, kept in OUT/sujet."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from grader.classroom.gradebook import Gradebook
from grader.classroom.run import assignments
from grader.classroom.run.assignments import Description
from grader.classroom.run.pool import Pool
from grader.model.errors import UserError
from grader.model.text import Text

FOLDER, SITE = "sujet", "site"


def describe(out: Path, assignment: str) -> Description:
    try:
        return in_worker(assignments.describe, assignment)
    except UserError as error:  # she knows her files by their own names
        ours = re.escape(str(out / FOLDER)) + r"[/\\](version \d+[/\\]|reglages \d+\.toml\s?: )"
        raise UserError(Text(*(re.sub(ours, "", error.text(lang)) for lang in ("en", "fr")))) from None


def install(book: Gradebook, description: Description) -> None:
    """Set the gradebook's assignment, before it has any copy or in place of an earlier version."""
    with book.database.transaction():
        stored, outline = book.setup, description.outline
        # Her points for a question no longer hold once it has absorbed another, or given one back.
        before = {one.id: one.points for one in stored.outline.questions}
        same = {one.id for one in outline.questions if before.get(one.id) == one.points}
        rubric = replace(stored.rubric, points={id: worth for id, worth in stored.rubric.points.items() if id in same})
        book.configure(
            replace(stored, assignment=description.name, outline=outline, checks=description.checks, rubric=rubric)
        )
        book.database.set_fact("description", description)
        if description.checks != stored.checks:
            book.forget_results()


def locate(book: Gradebook) -> None:
    """Point the gradebook at the solution kept in its OUT, in case OUT has been moved."""
    stored = book.setup.assignment
    inside = (re.split(r"[/\\]", stored[found.end() :]) for found in re.finditer(rf"[/\\]{FOLDER}[/\\]", stored))
    paths = [book.out.joinpath(FOLDER, *parts) for parts in inside]
    if (found := next((str(path) for path in paths if path.is_file()), stored)) != stored:
        book.configure(replace(book.setup, assignment=found))


def in_worker(function: Callable[..., Any], *arguments: object) -> Any:
    """Call a function in a process of its own. An assignment is code: the app must not keep it, nor fall with it."""
    with Pool(1) as pool:
        return pool.submit(function, *arguments).result()


def starter(assignment: str, notebook: bool, lang: str) -> bytes:
    """The starter file of an assignment. It loads code: use `in_worker`."""
    from grader import catalogue
    from grader.author import starter

    return (starter.notebook if notebook else starter.starter)(catalogue.load(assignment), lang).encode()
