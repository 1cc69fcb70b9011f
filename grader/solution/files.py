"""A solution on disk, with the files beside it that its code names."""

from __future__ import annotations

import ast
import re
import textwrap
from pathlib import Path

from grader.model.copy import File
from grader.model.errors import UserError, cause
from grader.model.text import Text
from grader.program.reading import decode

_MOST_BYTES = 16 << 20  # in all the files beside it, which every copy and self-check is given
_DATA = (".csv", ".txt", ".dat", ".tsv", ".npy", ".npz", ".xlsx", ".wav", ".png", ".jpg")
# What tells an assignment that is written as one from an ordinary solution.
_WRITTEN = re.compile(
    rb"^\s*(?:from|import) +(?:grader\.|exercises\b|grader +import +authoring)|^[^#\n]*\bAssignment\(|^assignment *="
    rb"|^from \S+ import .*\bassignment\b",
    re.M,
)
_TOO_LARGE = Text(
    "{path}: this file is too large to be given to every copy.",
    "{path} : ce fichier est trop gros pour être fourni à chaque copie.",
)


def read(path: Path) -> bytes:
    try:
        if path.stat().st_size > 4 * _MOST_BYTES:
            raise UserError(_TOO_LARGE.format(path=path))
        return path.read_bytes()
    except OSError as error:
        raise UserError(Text("{path}: {why}.", "{path} : {why}.").format(path=path, why=cause(error))) from None


def is_written(path: Path) -> bool:
    """Whether this is an assignment written with the API, rather than an ordinary solution."""
    return path.suffix.lower() == ".py" and bool(_WRITTEN.search(read(path).replace(b"\0", b"")))


def beside(path: Path, data: bytes) -> tuple[File, ...]:
    """The data files that the solution opens and the modules that it imports, found by their names in its text."""
    text = re.sub(r"\\u([0-9a-f]{4})", lambda code: chr(int(code[1], 16)), decode(data)).casefold()
    text = re.sub(r"savefig\(.{0,80}?\)", "", text)
    built = set(re.findall(r"""(?:\}|%[ds]|\+ *\\?["'])(\.\w+)""", text))  # f"mesure{n}.csv"
    folders = [
        one
        for one in _listed(path.parent)
        if one.is_dir() and re.search(rf"""["'/]{re.escape(one.name.casefold())}["'/\\]""", text)
    ]
    found = []
    for one in (entry for folder in (path.parent, *folders) for entry in _listed(folder)):
        name, suffix = one.name.casefold(), one.suffix.lower()
        is_used: object
        if suffix in (".py", ".ipynb"):
            is_used = suffix == ".py" and re.search(
                rf"\b(?:import|from) (?:\w+, *)*{re.escape(one.stem.casefold())}\b", text
            )
        else:
            is_used = re.search(rf"""["'/\\]{re.escape(name)}\\?["']""", text) or (suffix in built and suffix in _DATA)
        if is_used and one != path and one.is_file():
            found.append(File(one.relative_to(path.parent).as_posix(), read(one)))
            if sum(len(file.data) for file in found) > _MOST_BYTES:
                raise UserError(_TOO_LARGE.format(path=one))
    return tuple(found)


def _listed(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir())
    except OSError:
        return []


def unwrapped(data: bytes) -> bytes:
    """A script whose `main()` holds its questions, with that function's body at the top level, line for line."""
    try:
        text = decode(data)
        tree = ast.parse(text)
    except (SyntaxError, ValueError, RecursionError):
        return data
    main = next((one for one in tree.body if isinstance(one, ast.FunctionDef) and one.name == "main"), None)
    if (
        not main
        or main.args.args
        or any(isinstance(one, ast.Return | ast.Global | ast.Nonlocal) for one in ast.walk(main))
    ):
        return data
    rows = text.split("\n")
    body = textwrap.dedent("\n".join(rows[main.lineno : main.end_lineno]))
    rest = re.sub(r"^(\s*)main\(\)\s*$", r"\1pass", "\n".join(rows[main.end_lineno :]), flags=re.M)
    is_last = not any(isinstance(one, ast.FunctionDef) and one.lineno > main.lineno for one in tree.body)
    return "\n".join([*rows[: main.lineno - 1], "", body, rest]).encode() if is_last else data
