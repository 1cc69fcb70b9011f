"""A glance at code, without parsing it: enough to tell a new version from another student's work."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable

from grader.classroom.intake.entries import FileEntry

_DEFINED = re.compile(rb"def +(\w+)")
_IMPORTED = re.compile(rb"(?:import|from) +(\w+(?: *, *\w+){0,9})")


def functions(entries: Iterable[FileEntry]) -> set[bytes]:
    return {name for entry in entries if entry.kind == "code" for name in _DEFINED.findall(entry.data)}


def imports(entries: Iterable[FileEntry]) -> set[str]:
    """The files that the code's imports would load."""
    found = (names for entry in entries if entry.kind == "code" for names in _IMPORTED.findall(entry.data))
    return {f"{name.decode()}.py" for names in found for name in re.split(rb"[ ,]+", names)}


def uses(entries: Iterable[FileEntry], name: str) -> bool:
    """Whether the code imports the module, or names the file, called `name`."""
    module = name.endswith(".py")
    word = name.removesuffix(".py").encode()
    naming = [entry for entry in entries if entry.kind == "code" and entry.parts[-1] != name and word in entry.data]
    return name in imports(naming) if module else bool(naming)


def overlap(first: Iterable[FileEntry], second: Iterable[FileEntry]) -> float:
    """The share of the shorter code's lines that the other has too."""
    one, other = _lines(first), _lines(second)
    return len(one & other) / min(len(one), len(other)) if one and other else 1.0


def kept(earlier: FileEntry, later: FileEntry) -> float:
    """The share of the earlier code's lines that the later one still has."""
    before = _lines([earlier])
    return len(before & _lines([later])) / len(before) if before else 1.0


def _lines(entries: Iterable[FileEntry]) -> set[bytes]:
    lines = set()
    for entry in entries:
        if entry.kind != "code":
            continue
        data = entry.data
        if entry.name.lower().endswith(".ipynb") and (text := cells_text(data)) is not None:
            data = text.encode(errors="replace")
        lines |= {b"".join(line.split()) for line in data.splitlines()}
    return {line for line in lines if line and not line.startswith((b"import", b"from"))}


def cells_text(notebook: bytes, most: int | None = None) -> str | None:
    """The text of a notebook's cells, or of its first few; None if it is no notebook."""
    try:
        return "\n".join("".join(cell["source"]) for cell in json.loads(notebook)["cells"][:most])
    except (ValueError, LookupError, TypeError, RecursionError):
        return None
