"""Runs a question's checks on one answer, then its diagnoses if a check fails."""

from __future__ import annotations

import copy
import inspect
import traceback
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any

import numpy as np

from grader.marking.answer import Answer, Outcome
from grader.marking.crash import Crash
from grader.marking.notes import Notes, differs
from grader.marking.session import numbers
from grader.model import common
from grader.model.parts import Mistake, Unsure
from grader.model.question import Check, CodeQuestion
from grader.model.result import Trial
from grader.model.settings import Settings
from grader.model.text import NOTHING, Text, as_text

_NO_CHECK = Text("This question has no check to run here.", "Cette question n’a aucun test à exécuter ici.")


class CheckFault(Exception):
    """An error in the assignment's own code."""

    def __init__(self, function: Callable[..., Any], error: BaseException) -> None:
        file = inspect.getsourcefile(function) or ""
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
        name, line = file.replace("\\", "/").rpartition("/")[2], lines[-1] if lines else 0
        self.text = Text(
            "The assignment's own check failed ({name}, line {line}: `{kind}`).",
            "Un test du sujet a lui-même échoué ({name}, ligne {line} : `{kind}`).",
        ).format(name=name, line=line, kind=type(error).__name__)
        super().__init__(self.text.en)


@dataclass
class Assessment:
    subject: Notes
    trials: list[Trial] = field(default_factory=list)
    mistakes: list[Mistake] = field(default_factory=list)
    crash: Crash | None = None
    unsure: Text = NOTHING

    @property
    def passed(self) -> bool:
        return bool(self.trials) and not self.unsure and all(trial.passed for trial in self.trials)

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(mistake.label for mistake in self.mistakes)

    @property
    def explained(self) -> bool:
        """Its behaviour is that of known mistakes, so we did understand how to call it."""
        generic = {mistake.label for mistake in common.GENERIC}
        return bool(self.mistakes) and not self.unsure and not generic & set(self.labels)

    def improves_on(self, other: Assessment) -> bool:
        """It passes, gets past the other's error, or has other mistakes, no more of them and all known."""
        if other.crash and other.crash.place != (self.crash and self.crash.place):
            return True
        is_no_worse = self.labels != other.labels and len(self.labels) <= len(other.labels)
        return self.passed or (self.explained and (is_no_worse or not other.explained))

    @property
    def cost(self) -> float:
        return sum(mistake.cost for mistake in self.mistakes)

    def add(self, mistake: Mistake) -> None:
        if mistake.label not in self.labels:
            self.mistakes.append(mistake)


def screen(question: CodeQuestion, subject: Notes, settings: Settings) -> Assessment:
    """Runs the checks up to the first that fails, and diagnoses nothing."""
    found = Assessment(subject)
    for check in _checks(question, settings):
        _try(question, check, found, settings)
        if not found.passed:
            break
    return found


def assess(question: CodeQuestion, subject: Notes, settings: Settings) -> Assessment:
    found = Assessment(subject)
    for check in _checks(question, settings):
        _try(question, check, found, settings)
    found.unsure = found.unsure if found.trials or found.unsure else _NO_CHECK
    if found.passed or found.unsure:
        return found
    if isinstance(subject, Answer) and not found.crash:
        _match_wrong_versions(question, subject, found)
    for diagnose in question.diagnoses:
        with _authors(diagnose, found), suppress(AssertionError):
            for mistake in diagnose(subject, _rng(0, question, diagnose.__name__)):
                found.add(mistake)
    if not found.mistakes:
        found.add(found.crash.mistake if found.crash else common.UNKNOWN)
    return found


def _checks(question: CodeQuestion, settings: Settings) -> list[Check]:
    return [check for check in question.checks if not (check.hidden and settings.public_only)]


def _rng(seed: int, question: CodeQuestion, name: str) -> np.random.Generator:
    return np.random.Generator(np.random.PCG64(_seed(seed, f"{question.id}/{name}")))


@lru_cache(maxsize=1024)
def _seed(seed: int, name: str) -> np.random.SeedSequence:
    return _Remembered([abs(seed), zlib.crc32(name.encode())])


class _Remembered(np.random.SeedSequence):
    """Each check starts from the same state on every copy, and mixing it takes longer than most checks' draws."""

    generate_state = cache(np.random.SeedSequence.generate_state)  # type: ignore[assignment]


@contextmanager
def _authors(function: Callable[..., Any], found: Assessment) -> Iterator[None]:
    try:
        with np.errstate(all="ignore"):  # a student's field may hold anything
            yield
    except Crash as crash:
        found.crash = found.crash or crash
    except Unsure as unsure:
        found.unsure = found.unsure or unsure.reason
    except Exception as error:
        raise CheckFault(function, error) from error


def _try(question: CodeQuestion, check: Check, found: Assessment, settings: Settings) -> None:
    subject, passed, detail = found.subject, False, NOTHING
    subject.compared = NOTHING, NOTHING
    with _authors(check.run, found):
        try:
            check.run(subject, _rng(settings.seed + 1 if check.hidden else 0, question, check.name))
            passed = True
        except AssertionError as failure:
            reason = failure.args[0] if failure.args else None
            if isinstance(reason, Mistake):
                found.add(reason)
            elif isinstance(reason, Text | str):
                detail = as_text(reason)
        except Crash as crash:
            detail = crash.mistake.message if found.crash else crash.text
            raise
    found.trials.append(Trial(check.name, check.title, passed, check.hidden, detail, *subject.compared))


def _match_wrong_versions(question: CodeQuestion, answer: Answer, found: Assessment) -> None:
    for mistake, wrong in question.wrong_versions:
        with _authors(wrong, found):
            if answer.outcomes and all(_same(wrong, outcome) for outcome in answer.outcomes):
                found.add(mistake)
                return


def _same(wrong: Callable[..., Any], outcome: Outcome) -> bool:
    taken = inspect.signature(wrong).parameters
    given = {key: copy.copy(value) for key, value in outcome.given.items() if key in taken and value is not None}
    returned = wrong(**given)
    pairs: list[tuple[Any, Any]] = [(outcome[key], given[key]) for key in outcome.arrays if key in given]
    if returned is not None:
        untouched = all(np.array_equal(given[key], outcome.given[key]) for key in outcome.arrays if key in given)
        pairs = [*([] if untouched else pairs), (numbers(outcome.returned), numbers(returned))]
    return all(
        got is not None
        and wanted is not None
        and got.shape == np.shape(wanted)
        and not (differs(got, wanted) & ~(np.isnan(got) & np.isnan(wanted))).any()
        for got, wanted in pairs
    )
