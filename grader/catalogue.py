"""Finds assignments: those installed, by their entry point; a teacher's solution, assignment or rubric, by its path."""

from __future__ import annotations

import difflib
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path
from typing import TYPE_CHECKING

from grader.model.errors import UserError
from grader.model.settings import OWN_FILES
from grader.model.text import Text

if TYPE_CHECKING:
    from grader.model.assignment import Assignment
    from grader.model.copy import Copy


def names() -> list[str]:
    return list(_installed())


def load(name_or_path: str) -> Assignment:
    if name_or_path in _installed():
        return _from_package(name_or_path)
    path = Path(name_or_path)
    if name_or_path.lower().endswith((*OWN_FILES, ".toml", ".toml.txt")):
        if not path.is_file():
            raise UserError(Text("{path}: no such file.", "{path} : fichier introuvable.").format(path=path))
        return _from_path(path.resolve())
    close = difflib.get_close_matches(name_or_path, names(), 1)
    raise UserError(
        Text("unknown assignment “{name}”: choose {known}.", "sujet « {name} » inconnu : choisissez {known}.").format(
            name=name_or_path,
            known=close[0] if close else Text(f"among {', '.join(names())}", f"parmi {', '.join(names())}"),
        )
    )


def packed(assignment: Assignment) -> dict[str, bytes]:
    """The files from which another machine loads it, by name: the first is the one to load. None for a built-in one."""
    from grader.solution import record_of

    if (path := assignment.path) is None:
        return {}
    if record := record_of(assignment):
        return {f"{assignment.name}.tpgrader": record}
    return {one.relative_to(path.parent).as_posix(): one.read_bytes() for one in (path, *assignment.modules)}


def recognise(copy: Copy) -> Assignment | None:
    """The installed assignment that a copy answers, by the names in it; None when that is not clear."""
    from grader.marking.recognition import best_match

    sound, broken = [], []
    for name in names():
        try:
            sound.append(load(name))
        except UserError as error:
            broken.append(error)
    found = best_match(copy, sound)
    if found is None and broken:  # the copy may answer that one
        raise broken[0]
    return found


def providers() -> tuple[str, ...]:
    """The packages that provide assignments or reference solutions."""
    entries = [*_installed().values(), *_entry_points().select(group="tpgrader.library")]
    return tuple(sorted({entry.module.partition(".")[0] for entry in entries}))


@cache
def _installed() -> dict[str, EntryPoint]:
    return {point.name: point for point in _entry_points().select(group="tpgrader.assignments")}


_entry_points = cache(entry_points)  # each call reads every installed package


def _from_package(name: str) -> Assignment:
    from grader.model.assignment import Assignment

    said = Text(
        "the assignment “{name}” cannot be loaded ({why}): install it again.",
        "le sujet « {name} » ne peut pas être chargé ({why}) : réinstallez-le.",
    )
    try:
        found = _installed()[name].load()
    except (Exception, SystemExit) as error:
        raise UserError(said.format(name=name, why=f"{type(error).__name__}: {error}")) from error
    if not isinstance(found, Assignment):
        raise UserError(said.format(name=name, why=Text("not an `Assignment`", "ce n’est pas un `Assignment`")))
    return found


def _from_path(path: Path) -> Assignment:
    from grader.solution import adjustments, files, loading

    if path.suffix.lower() in (".toml", ".txt"):
        name, changes = adjustments.of_rubric(path)
        return loading.load(Path(name).resolve(), changes, path) if changes else load(name)
    if files.is_written(path):
        from grader.solution import written

        return written.load(path)
    return loading.load(path)
