"""The job that `validate` gives to a worker: marking a copy that we made up."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

from grader import catalogue
from grader.classroom.run import worker
from grader.marking import mark
from grader.model.copy import Copy, File
from grader.model.result import QuestionResult
from grader.model.settings import Settings

_load = cache(catalogue.load)


def marked(assignment: str, code: str, settings: Settings, name: str = "tp.py") -> dict[str, QuestionResult]:
    """The result of each question, by id, without its pictures."""
    copy = Copy("copy", "copy", (File(name, code.encode()),))
    results = mark(_load(assignment), copy, settings, worker.sandbox()).questions
    return {result.id: replace(result, pictures=()) for result in results}
