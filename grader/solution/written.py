"""Loads an assignment that its author wrote in Python. It is her own code, so it runs in our process."""

from __future__ import annotations

import hashlib
import importlib
import re
import runpy
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_file_location
from pathlib import Path

from grader.model.assignment import Assignment
from grader.model.errors import UserError
from grader.model.text import Text
from grader.solution import files

_NOT_UTF8 = Text("{path}: save this file as UTF-8.", "{path} : enregistrez ce fichier en UTF-8.")
_FAILS = Text("{path}, line {line}: {kind}: {error}", "{path}, ligne {line} : {kind} : {error}")
_NOT_ONE = Text(
    "{path} must define one `Assignment`, with at least one question.",
    "{path} doit définir un seul `Assignment`, avec au moins une question.",
)


def load(path: Path) -> Assignment:
    """Runs her file, and gives the one assignment that it defines."""
    try:
        files.read(path).decode("utf-8")
    except UnicodeDecodeError:
        raise UserError(_NOT_UTF8.format(path=path)) from None
    with _beside(path) as (package, used):
        try:
            values = (
                vars(importlib.import_module(package))
                if package
                else runpy.run_path(str(path), run_name="tpgrader_assignment")
            )
        except UserError:
            raise
        except (Exception, SystemExit) as error:
            frames = [
                one for one in traceback.extract_tb(error.__traceback__) if Path(one.filename).parent == path.parent
            ]
            file, line = (frames[-1].filename, frames[-1].lineno) if frames else (path, getattr(error, "lineno", 1))
            raise UserError(_FAILS.format(path=file, line=line or 1, kind=type(error).__name__, error=error)) from error
    found = list(dict.fromkeys(value for value in values.values() if isinstance(value, Assignment)))
    if len(found) != 1 or not found[0].questions:
        raise UserError(_NOT_ONE.format(path=path))
    assignment = found[0]
    assignment.path, assignment.modules = path, tuple(one for one in used if one != path)
    contents = [assignment.digest.encode(), *(one.read_bytes() for one in assignment.modules)]
    assignment.digest = hashlib.sha256(b"\0".join(contents)).hexdigest() if assignment.modules else assignment.digest
    return assignment


@contextmanager
def _beside(path: Path) -> Iterator[tuple[str, list[Path]]]:
    """Lets the file import the modules of its folder, and lists those that it did once it is loaded.

    In a copy of a built-in folder, `exercises.NAME` is that copy, which is then loaded whole: its name is given.
    """
    folder, used, before = path.parent, list[Path](), dict(sys.modules)
    package = _copied_package(path)
    if package:
        for name in [name for name in sys.modules if f"{name}.".startswith(f"{package}.")]:
            del sys.modules[name]
    finder = _Copied(package, folder)
    sys.meta_path.insert(0, finder)
    sys.path.append(str(folder))  # last, so that a `random.py` of hers hides nothing
    writes, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    importlib.invalidate_caches()
    try:
        yield package, used
    finally:
        sys.dont_write_bytecode = writes
        sys.path.remove(str(folder))
        sys.meta_path.remove(finder)
        for name, module in list(sys.modules.items()):  # the next load must see her next edit
            file = Path(vars(module).get("__file__") or "") if module is not before.get(name) else Path()
            if file.parent == folder or (folder / name.partition(".")[0]) in file.parents:
                used.append(file)
                del sys.modules[name]
        sys.modules.update({name: one for name, one in before.items() if name not in sys.modules})
        parent, _, last = package.rpartition(".")
        if parent in sys.modules:
            vars(sys.modules[parent]).pop(last, None)
            vars(sys.modules[parent]).update({last: before[package]} if package in before else {})
        used.sort()


def _copied_package(path: Path) -> str:
    """`exercises.NAME`, when the folder's own modules are imported under that name."""
    opening = path.parent / "__init__.py"
    text = files.read(opening).decode(errors="replace") if opening.is_file() else ""
    for package, module in re.findall(r"^from (\w+\.\w+)\.(\w+) import", text, re.M):
        if (path.parent / f"{module}.py").is_file():
            return package
    return ""


class _Copied:
    """An import finder that takes this folder for the package."""

    def __init__(self, package: str, folder: Path) -> None:
        self._package, self._folder = package, folder

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return spec_from_file_location(name, self._folder / "__init__.py") if name == self._package else None
