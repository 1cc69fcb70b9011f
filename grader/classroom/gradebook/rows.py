"""The records that the gradebook stores, besides those of `grader.model`."""

from __future__ import annotations

import hashlib
import zlib
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

from grader.classroom.rubric import Rubric
from grader.model import codec
from grader.model.copy import Copy, File
from grader.model.marks import Showing
from grader.model.outline import Outline
from grader.model.result import CopyResult, Finding, QuestionResult
from grader.model.text import NOTHING, Text


@dataclass(frozen=True)
class Setup:
    """How this class is marked."""

    assignment: str  # a built-in name, or the path of the teacher's own file
    outline: Outline
    rubric: Rubric = field(default_factory=Rubric)
    seed: int = 0
    lang: str = "fr"
    checks: str = ""  # changes with the code that marks
    require_sandbox: bool = False
    showing: Showing = field(default_factory=Showing)

    @cached_property
    def look(self) -> str:
        """The digest of what all the pages share."""
        shared = self.outline, self.rubric, self.lang, self.checks, self.showing
        return hashlib.sha256(ascii(shared).encode()).hexdigest()

    def __reduce__(self) -> tuple[Any, ...]:
        """It goes to a worker with every copy: it is written once here, and read once there."""
        return _setup_from, (self._written,)

    @cached_property
    def _written(self) -> str:
        return codec.dumps(self)


@lru_cache(maxsize=4)
def _setup_from(written: str) -> Setup:
    return codec.loads(written, Setup)


@dataclass(frozen=True)
class Head:
    """A copy without the contents of its files."""

    student: str
    files: tuple[str, ...]
    attachments: tuple[str, ...] = ()
    members: tuple[str, ...] = ()
    participant: str = ""
    folder: str = ""
    notes: tuple[Text, ...] = ()
    problem: Text = NOTHING
    handed_in: str = ""
    late: bool = False

    @classmethod
    def of(cls, copy: Copy) -> Head:
        shared = {name: getattr(copy, name) for name in cls.__dataclass_fields__ if name != "files"}
        return cls(files=tuple(file.name for file in copy.files), **shared)

    def copy(self, key: str, contents: list[bytes] | None = None) -> Copy:
        files = tuple(map(File, self.files, contents or [b""] * len(self.files)))
        return Copy(key=key, **{**vars(self), "files": files})


@dataclass(frozen=True)
class Packed:
    """A result ready to store. Workers pack it, so that the main process never handles its pictures."""

    basis: str  # digest of all that the result depends on; empty when the copy has to be marked again
    digest: str  # of the result itself
    verdicts: str  # JSON: just enough to count points
    fingerprint: str  # JSON, for the look-alike search
    details: bytes  # compressed JSON: the whole result


def pack(result: CopyResult, basis: str = "", fingerprint: str = "") -> Packed:
    details = codec.dumps(result).encode()
    verdicts = CopyResult(tuple(map(_verdict, result.questions)), problem=result.problem)
    if any(question.status == "fault" for question in result.questions):
        basis = ""
    digest = hashlib.sha256(details).hexdigest()
    return Packed(basis, digest, codec.dumps(verdicts), fingerprint, zlib.compress(details, 1))


def faulty(outline: Outline, message: Text, log: str = "") -> CopyResult:
    """The result of a copy that we could not mark: no zero, and nothing decided."""
    questions = [QuestionResult(question.id, "fault", message) for question in outline.questions]
    return CopyResult((*(replace(first, log=log) for first in questions[:1]), *questions[1:]))


def _verdict(found: QuestionResult) -> QuestionResult:
    findings = tuple(Finding(finding.label, NOTHING, finding.cost) for finding in found.findings)
    return QuestionResult(found.id, found.status, function=found.function, findings=findings)
