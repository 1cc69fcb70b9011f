"""The teacher's own solution in OUT/sujet: a folder for each version that she dropped, and her adjustments."""

from __future__ import annotations

import itertools
import os
import re
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from werkzeug.datastructures import FileStorage

from grader.model.errors import UserError, cannot_write
from grader.model.pictures import Image
from grader.model.settings import OWN_FILES
from grader.model.text import Text, fold
from grader.ui.web.app import uploads
from grader.ui.web.app.subject import FOLDER

if TYPE_CHECKING:
    from grader.solution.adjustments import Adjustment
    from grader.solution.understanding import Understanding

_PROGRAMS = (".py", ".ipynb")
_FIGURE = Text("Your figure", "Votre figure")
_NO_SOLUTION = Text(
    "There is no script (.py) or notebook (.ipynb) among these files: drop your solution, with its data.",
    "Il n’y a ni script (.py) ni notebook (.ipynb) parmi ces fichiers : déposez votre corrigé, avec ses données.",
)
_SEVERAL = Text(
    "Which of these is your solution: {names}? Drop it without the others, or put “solution” in its name.",
    "Lequel de ces fichiers est votre corrigé : {names} ? Déposez-le sans les autres, ou mettez « corrigé » dans "
    "son nom.",
)


@dataclass(frozen=True)
class SolutionReading:
    """What was understood of a solution. A question that she merged or a result that she ignores is still there."""

    understood: Understanding
    figures: Mapping[str, tuple[Image, ...]]  # by question, like `changes`
    changes: Mapping[str, Adjustment]


def parts(assignment: str) -> tuple[Path | None, dict[str, Adjustment]]:
    """Her file, None for a built-in practical, and her adjustments to it."""
    from grader.solution.adjustments import of_rubric

    name, changes = of_rubric(Path(assignment)) if assignment.endswith((".toml", ".txt")) else (assignment, {})
    return Path(name) if name.lower().endswith(OWN_FILES) else None, changes


def reading(assignment: str) -> SolutionReading | None:
    """What is understood of a solution; None if the practical comes from none. It loads code: use `in_worker`."""
    from grader.solution import files, loading, understood
    from grader.solution.adjustments import Adjustment

    path, changes = parts(assignment)
    if path is None or files.is_written(path):
        return None
    derived = loading.load(path, {id: Adjustment(tolerance=one.tolerance) for id, one in changes.items()})
    questions, found = derived.record.questions, understood(derived)
    figures = {one.id: tuple(Image(_FIGURE, "image/png", data) for data in one.figures) for one in questions}
    assert found
    return SolutionReading(found, figures, {one.id: changes.get(one.id, Adjustment()) for one in questions})


def receive(out: Path, files: Sequence[FileStorage], earlier: Path | None = None) -> Path:
    """The solution among the dropped files. It keeps the name of the `earlier` one, and what was not dropped again."""
    folder = _unused(out, "version {}")
    uploads.save(files, folder)
    if earlier is None:
        return _main(folder)
    from grader.solution.files import beside, read

    try:
        # A module that it imports is no new solution.
        known = {one.name: one.data for one in beside(earlier, read(earlier))} if earlier.is_file() else {}
        if not _programs(folder, but=[*known]):
            shutil.copyfile(earlier, folder / earlier.name)
        found = _main(folder)
        found = found.replace(found.with_stem(earlier.stem))  # the gradebook knows its assignment by that name
        for name, data in known.items():
            if not (kept := found.parent / name).exists():
                kept.parent.mkdir(parents=True, exist_ok=True)
                kept.write_bytes(data)
    except OSError as error:
        raise cannot_write(folder, error) from error
    return found


def adjusted(out: Path, solution: Path, changes: Mapping[str, Adjustment]) -> str:
    """What to grade by: a rubric written for these changes, or the solution itself when there are none."""
    import tomlkit

    tables = {id: {key: value for key, value in asdict(one).items() if value} for id, one in changes.items()}
    if not any(table.keys() - {"points"} for table in tables.values()):
        return str(solution)
    path = _unused(out, "reglages {}.toml")  # the one in use stays as it is until this one has been accepted
    name = solution.relative_to(path.parent) if solution.is_relative_to(path.parent) else solution
    rubric = {"assignment": name.as_posix(), "questions": {id: table for id, table in tables.items() if table}}
    try:
        path.parent.mkdir(exist_ok=True)
        path.write_text(tomlkit.dumps(rubric), encoding="utf-8")
    except OSError as error:
        raise cannot_write(path, error) from error
    return str(path)


def _unused(out: Path, pattern: str) -> Path:
    return next(path for n in itertools.count(1) if not os.path.lexists(path := out / FOLDER / pattern.format(n)))


def _programs(folder: Path, but: Sequence[str] = ()) -> list[Path]:
    found = (path for path in folder.rglob("*") if path.suffix.lower() in _PROGRAMS and path.is_file())
    return sorted(path for path in found if path.name not in but)


def _main(folder: Path) -> Path:
    """The solution among a folder's programs: one that no other imports, and if need be one named as such."""
    if not (programs := _programs(folder)):
        raise UserError(_NO_SOLUTION)
    code = b"\n".join(path.read_bytes() for path in programs).decode(errors="replace")
    imported = set(re.findall(r"\b(?:import|from) +(\w+)", code))
    main = [path for path in programs if path.stem not in imported] or programs
    main = [path for path in main if re.search("corrig|correction|solution", fold(path.stem))] or main
    if len(main) > 1:
        raise UserError(_SEVERAL.format(names=", ".join(path.name for path in main[:6])))
    return main[0]
