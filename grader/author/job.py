"""Marks a copy that we made up, in a worker of the pool."""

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
    copy = Copy("copy", "copy", (File(name, code.encode()),))
    results = mark(_load(assignment), copy, settings, worker.sandbox()).questions
    return {result.id: replace(result, pictures=()) for result in results}
