"""Reads the installed libraries into records."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib.metadata import entry_points
from typing import Any, Protocol

from grader.model.errors import UserError
from grader.model.text import NOTHING, Text

REMARK = re.compile(r'(?<=""").+(?="""$)|(?<=# ).+$', re.M)  # the words of a one-line docstring, or of a comment


class Library(Protocol):
    """What an entry point provides. A sentence is `{"en": …, "fr": …}`.

    Its contents may have a table `french`, from each docstring and comment of its code to the translation.
    """

    def contents(self) -> dict[str, Any]: ...
    def code(self, names: list[str], example: str) -> str: ...
    def figure(self, name: str, lang: str) -> str: ...
    def claims(self) -> list[dict[str, Any]]: ...


@dataclass(frozen=True)
class Misprint:
    source: Text
    text: Text
    entry: str


@dataclass(frozen=True)
class BookEntry:
    """One worked solution: its question, formulas, explanation, code and usual mistakes."""

    id: str
    title: Text
    library: Library
    words: tuple[str, ...] = ()
    chapter: Text = NOTHING
    source: Text = NOTHING
    question: Text = NOTHING
    formulas: tuple[tuple[str, str], ...] = ()  # as TeX, and as plain text
    paragraphs: tuple[Text, ...] = ()
    functions: tuple[str, ...] = ()
    example: str = ""
    mistakes: Mapping[str, Text] = field(default_factory=dict)
    figures: Mapping[str, Text] = field(default_factory=dict)
    misprints: tuple[Misprint, ...] = ()
    french: Mapping[str, str] = field(default_factory=dict)  # for the docstrings and comments of its code

    def code(self, lang: str = "en") -> str:
        code = self.library.code(list(self.functions), self.example) if self.functions else ""
        return code if lang == "en" else REMARK.sub(lambda found: self.french.get(found[0], found[0]), code)


@dataclass(frozen=True)
class Chapter:
    title: Text
    entries: tuple[BookEntry, ...]


@dataclass(frozen=True)
class Shelf:
    """All the installed libraries, as one book."""

    title: Text
    subtitle: Text
    note: Text
    credits: tuple[tuple[Text, str], ...]
    chapters: tuple[Chapter, ...]

    @property
    def entries(self) -> list[BookEntry]:
        return [entry for chapter in self.chapters for entry in chapter.entries]


def libraries() -> list[Library]:
    found = [point.load() for point in sorted(set(entry_points(group="tpgrader.library")), key=lambda p: p.name)]
    if not found:
        raise UserError(
            Text(
                "No reference solutions are installed: install tpgrader again.",
                "Aucun corrigé de référence n’est installé : réinstallez tpgrader.",
            )
        )
    return found


def load() -> Shelf:
    """The chapters of every library under the cover of the first, then all their misprints."""
    read = [(library, library.contents()) for library in libraries()]
    chapters = [
        Chapter(
            _text(chapter["title"]),
            tuple(_entry(entry, _text(chapter["title"]), library, data) for entry in chapter["entry"]),
        )
        for library, data in read
        for chapter in data["chapters"]
    ]
    library, cover = read[0]
    if misprints := tuple(misprint for chapter in chapters for e in chapter.entries for misprint in e.misprints):
        title = Text("Misprints and traps in the sources", "Coquilles et pièges des sources")
        words = ("coquilles", "errata", "erratum", "pièges", "traps")
        chapters.append(
            Chapter(Text("Sources", "Sources"), (BookEntry("misprints", title, library, words, misprints=misprints),))
        )
    credits = tuple((_text(s["name"]), s["credit"]) for _, data in read for s in data["sources"].values())
    return Shelf(_text(cover["title"]), _text(cover["subtitle"]), _text(cover["note"]), credits, tuple(chapters))


def _text(words: Mapping[str, str]) -> Text:
    return Text(words["en"], words["fr"])


def _entry(data: dict[str, Any], chapter: Text, library: Library, contents: dict[str, Any]) -> BookEntry:
    def source(cited: str) -> Text:
        key, _, place = cited.partition(" ")
        return _text(contents["sources"][key]["name"]) + Text(place.replace("annexe", "annex"), place)

    en, fr = (data["text"][lang].split("\n\n") for lang in ("en", "fr"))
    return BookEntry(
        id=data["id"],
        title=_text(data["title"]),
        library=library,
        words=tuple(data.get("words", ())),
        chapter=chapter,
        source=source(data["source"]),
        question=_text(data["question"]),
        formulas=tuple((tex, plain) for tex, plain in data.get("formulas", ())),
        paragraphs=tuple(Text(*pair) for pair in zip(en, fr, strict=True)),
        functions=tuple(data.get("code", ())),
        example=data.get("example", ""),
        mistakes={mistake["label"]: _text(mistake) for mistake in data["mistakes"]},
        figures={name: _text(caption) for name, caption in data.get("figures", {}).items()},
        misprints=tuple(Misprint(source(m["source"]), _text(m), data["id"]) for m in data.get("misprints", ())),
        french=contents.get("french", {}),
    )
