"""A solution's file to its assignment. The derivation takes seconds, so its record is kept in the user's cache."""

from __future__ import annotations

import contextlib
import hashlib
import os
import sys
import tempfile
from collections.abc import Mapping
from functools import cache
from pathlib import Path

import numpy as np

from grader.model import codec
from grader.model.assignment import Assignment
from grader.model.copy import Copy, File
from grader.model.errors import UserError
from grader.solution import adjustments, files, proof
from grader.solution.adjustments import Adjustment
from grader.solution.record import Derived, SolutionRecord, parsed

_MOST_KEPT = 60  # records


def load(path: Path, changes: Mapping[str, Adjustment] | None = None, rubric: Path | None = None) -> Derived:
    """The assignment of a solution, or of its record (`.tpgrader`), with the `changes` of a `rubric` by question."""
    data = files.read(path)
    record = parsed(data) if path.suffix == ".tpgrader" else _record(path, data, files.beside(path, data))
    assignment = Derived(adjustments.adjusted(record, changes, rubric or path) if changes else record)
    assignment.path = rubric or path
    return assignment


def prove(assignment: Assignment) -> None:
    """Refuses a written assignment whose model answer loses points. A solution is proved as it is derived."""
    kept = _folder() / f"{hashlib.sha256((_version() + assignment.digest).encode()).hexdigest()[:32]}.proved"
    if isinstance(assignment, Derived) or not assignment.path or os.path.exists(kept):
        return
    from grader.sandbox import Sandbox
    from grader.solution.models import Copies

    try:
        model = Copies(assignment).model
    except UserError:  # a reference with no source makes no copy
        return
    with Sandbox() as sandbox:
        copy = Copy("solution", "solution", (File("solution.py", model.encode()), *assignment.data))
        proof.require_full_marks(assignment, copy, sandbox, assignment.path)
    with contextlib.suppress(OSError):
        _keep(kept, b"")


def _record(path: Path, data: bytes, beside: tuple[File, ...]) -> SolutionRecord:
    """The solution's record, from the cache, or else derived and proved."""
    parts = (_version(), path.name, data, [(one.name, one.data) for one in beside])
    kept = _folder() / f"{hashlib.sha256(repr(parts).encode()).hexdigest()[:32]}.json"
    with contextlib.suppress(OSError, UserError):
        return parsed(kept.read_bytes())
    from grader.sandbox import Sandbox
    from grader.solution.derivation import Derivation

    with Sandbox() as sandbox, sandbox.one_copy(), np.errstate(all="ignore"):
        derivation = Derivation(path, data, beside, sandbox)
        record = derivation.record()
        proof.require_full_marks(Derived(record), derivation.copy, sandbox, path)
    with contextlib.suppress(OSError):  # without a cache, each command derives it again
        _keep(kept, codec.dumps(record).encode())
    return record


def _keep(path: Path, data: bytes) -> None:
    """Writes a file of the cache whole or not at all, and removes the oldest."""
    path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as file:
        file.write(data)
    os.replace(file.name, path)
    for old in sorted(path.parent.iterdir(), key=lambda one: one.stat().st_mtime)[:-_MOST_KEPT]:
        old.unlink()


def _folder() -> Path:
    base = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    return Path(base or os.path.expanduser("~/.cache"), "tpgrader", "solutions")


@cache
def _version() -> str:
    """A digest of the code that derives, so that an update empties the cache."""
    home = Path(__file__).resolve().parents[1]
    sources = sorted(
        file for folder in ("solution", "authoring", "sandbox", "program") for file in (home / folder).rglob("*.py")
    )
    return hashlib.sha256(b"".join(file.read_bytes() for file in sources) + np.__version__.encode()).hexdigest()
