"""An assignment as the run sees it: something to send to workers, and plain data about it.

Only workers load the checks, and NumPy with them. A run with nothing new to mark therefore loads neither.
"""

from __future__ import annotations

import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from grader.classroom.run import versions, worker
from grader.model.outline import Outline
from grader.model.text import Text

if TYPE_CHECKING:
    from grader.authoring import Assignment


@dataclass(frozen=True)
class Parcel:
    """All that a worker needs to load an assignment."""

    name: str  # built in, or the path of the teacher's own file
    code: bytes | None = None  # that file, for a machine that does not share our disk
    checks: str = ""  # what that machine must find once it has loaded it
    beside: tuple[tuple[str, bytes], ...] = ()  # the modules that the file imports


@dataclass(frozen=True)
class Description:
    name: str  # as in Parcel, with the path made absolute
    outline: Outline
    checks: str
    model: str
    given: tuple[str, ...]
    demo: str | None
    packages: tuple[str, ...]  # those that provide assignments and solutions
    installed: str  # their state on disk; empty for a teacher's own file, which may import anything
    understood: tuple[Text, ...] = ()  # of a solution

    def holds_for(self, name: str) -> bool:
        return name == self.name and self.installed == versions.installed(self.packages)

    def shipped(self) -> Parcel:
        if self.installed:
            return Parcel(self.name, None, self.checks)
        from grader import catalogue

        (name, code), *beside = catalogue.packed(catalogue.load(self.name)).items()
        return Parcel(name, code, self.checks, tuple(beside))


@cache
def load(parcel: Parcel) -> Assignment:
    from grader import catalogue

    if parcel.code is None:
        return catalogue.load(parcel.name)
    folder = worker.held.enter_context(tempfile.TemporaryDirectory(prefix="tpgrader-"))
    path = Path(folder, parcel.name.replace("\\", "/").rpartition("/")[2])
    for name, data in ((path.name, parcel.code), *parcel.beside):
        Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
        Path(folder, name).write_bytes(data)
    return catalogue.load(str(path))


@cache
def checks(parcel: Parcel) -> str:
    return versions.digest(versions.build(), load(parcel).digest)


def describe(name: str) -> Description:
    from grader import catalogue

    packages = catalogue.providers()
    installed = versions.installed(packages)
    assignment = load(Parcel(name))
    return Description(
        name=str(assignment.path.resolve()) if assignment.path else name,
        outline=assignment.outline(),
        checks=checks(Parcel(name)),
        model=assignment.model_code(),
        given=tuple(assignment.given_code()),
        demo=str(assignment.demo) if assignment.demo else None,
        packages=packages,
        installed="" if assignment.path else installed,
        understood=_understood(assignment) if assignment.path else (),
    )


def _understood(assignment: Assignment) -> tuple[Text, ...]:
    """Of a teacher's own file, which is refused here if its solution loses points."""
    from grader.solution import loading, understood

    loading.prove(assignment)
    return tuple(found.lines()) if (found := understood(assignment)) else ()
