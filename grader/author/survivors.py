"""The author's reasons why some mutants rightly keep their points."""

from __future__ import annotations

import re
from pathlib import Path

import tomlkit
from tomlkit.exceptions import TOMLKitError

from grader.model.assignment import Assignment
from grader.model.errors import UserError
from grader.model.text import Text

Key = tuple[str, str]  # a question, and a mutated line

_UNREADABLE = Text("Cannot read {path}: {cause}", "Impossible de lire {path} : {cause}")
_MALFORMED = Text(
    "{path}: each [[survivor]] needs the three texts `question`, `line` and `why`.",
    "{path} : chaque [[survivor]] doit donner les trois textes `question`, `line` et `why`.",
)


def path_of(assignment: Assignment) -> Path | None:
    if assignment.path:
        return assignment.path.with_suffix(".survivors.toml")
    return assignment.folder / "survivors.toml" if assignment.folder else None


def reasons(path: Path | None) -> dict[Key, str]:
    """The reason given in this file for each survivor; none if there is no file."""
    if path is None or not path.exists():
        return {}
    try:
        text = re.sub("[\u00a0\u202f]", " ", path.read_text(encoding="utf-8-sig"))  # a French keyboard slips them in
        tables = tomlkit.parse(text).unwrap()
    except (OSError, UnicodeError, TOMLKitError) as error:
        raise UserError(_UNREADABLE.format(path=path, cause=error)) from error
    entries = tables.pop("survivor", [])
    if tables or not isinstance(entries, list) or not all(map(_is_whole, entries)):
        raise UserError(_MALFORMED.format(path=path))
    return {(entry["question"], entry["line"].strip()): entry["why"] for entry in entries}


def blank_entry(question: str, line: str) -> str:
    return tomlkit.dumps({"survivor": [{"question": question, "line": line, "why": "…"}]})


def _is_whole(entry: object) -> bool:
    texts = [entry.get(key) for key in ("question", "line", "why")] if isinstance(entry, dict) else [None]
    return all(isinstance(text, str) and text.strip(" …") for text in texts)
