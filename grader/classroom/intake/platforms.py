"""Recognises the downloads of Moodle, Canvas and Capytale. To add a platform, write its reader and list it in READERS.

A reader gets the items of a folder, each a name with its files. It returns a `Handin` for each student that it
recognises, and the items that it leaves to the next reader.
"""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from grader.classroom.intake import messages
from grader.classroom.intake.entries import FileEntry, clean_name, inside, split_extension, stem_of
from grader.classroom.intake.handin import Handin
from grader.classroom.intake.names import key_of, parse, uncoloured, words_of
from grader.model.text import Text
from grader.program.reading.decoding import decode

Item = tuple[str, list[FileEntry]]
Taken = tuple[list[Handin], list[Item]]

_MOODLE = re.compile(
    r"(?P<folder>(?P<name>.+?)(?:_(?P<id>\d+))?_assignsubmission_(?P<plugin>[a-z]+))(?:_(?P<file>.*)|(?P<dot>\.\w+))?"
)
_CANVAS = re.compile(
    r"(?:(?P<name>[^\sA-Z]+?)_)??(?P<late>(?:LATE|late)_)?(?P<id>[1-9]\d*|anon_[a-zA-Z0-9]{5})_"
    r"(?:(?P<upload>[1-9]\d*)_(?P<file>.+)|(?P<page>(?:text|link)\.html))"
)
_CAPYTALE_LINE = re.compile(r"\d{1,5}/\d{1,5} (?:: )?(?P<name>[^()\n]{1,200}?) \((?P<form>.{0,80}?)\) : ")


def moodle(items: Sequence[Item], notes: list[Text]) -> Taken:
    handins: dict[str, Handin] = {}
    rest = []
    for name, entries in items:
        found = _MOODLE.fullmatch(name)
        if not found:
            rest.append((name, entries))
            continue
        student, number = found["name"].replace("_", " ").strip() or "?", found["id"] or ""
        key = f"moodle-{key_of(number or student)}"
        handin = handins.setdefault(key, Handin(key, student, [], participant=number))
        if found["plugin"] == "file" or not handin.folder:
            handin.folder = found["folder"] + "_" * (found["file"] == "")
        if found["file"] or found["dot"]:
            entries = [entry.at(found["file"] or "tp" + found["dot"], *entry.parts[1:]) for entry in entries]
        handin.entries += entries if found["file"] else inside(entries)
    if handins:
        notes.append(messages.PLATFORM.format(platform="Moodle"))
    return list(handins.values()), rest


def canvas(items: Sequence[Item], notes: list[Text]) -> Taken:
    matches = [_CANVAS.fullmatch(name) for name, _ in items]
    found = [match for match in matches if match and (match["name"] or not match["id"].isdigit())]
    uploads = [match["upload"] for match in found if match["upload"]]
    # `tp_2025_12_nom.py` has the same shape: on Canvas, no two files share a number, and no two students.
    owners = {(match["id"], match["name"]) for match in found}
    if (
        not found
        or 2 * len(found) < sum(any(entry.answers for entry in entries) for _, entries in items)
        or len(set(uploads)) < len(uploads)
        or len({number for number, _ in owners}) < len(owners)
        or (not any(parse(name).words for _, name in owners if name) and any(name for _, name in owners))
    ):
        return [], list(items)
    handins: dict[str, Handin] = {}
    rest = []
    for match, (name, entries) in zip(matches, items, strict=True):
        if not match or (match["id"], match["name"]) not in owners:
            rest.append((name, entries))
            continue
        key = f"canvas-{match['id']}"
        student = (match["name"] or "").replace("_", " ").strip() or match["id"]
        handin = handins.setdefault(key, Handin(key, student, [], participant=match["id"]))
        handin.entries += [entry.at(match["file"] or match["page"], *entry.parts[1:]) for entry in entries]
        handin.notes += [messages.LATE] if match["late"] else []
        handin.late = handin.late or bool(match["late"])
    for handin in handins.values():
        handin.entries = _resubmissions(handin.entries)
    notes.append(messages.PLATFORM.format(platform="Canvas"))
    return list(handins.values()), rest


def _resubmissions(entries: list[FileEntry]) -> list[FileEntry]:
    """Renames `tp-1.py` beside `tp.py` as its next version. `partie-1.py` and `partie-2.py` stay as they are."""
    names = {entry.name for entry in entries}
    renamed = []
    for entry in entries:
        found = re.fullmatch(r"(.+)-(\d+)(\.\w+)", entry.name)
        if found and len(entry.parts) == 1 and found[1] + found[3] in names:
            real = f"{found[1]} ({found[2]}){found[3]}"
            entry = replace(entry, parts=(real,), note=messages.READ_AS.format(name=entry.name, real=real))
        renamed.append(entry)
    return renamed


def capytale_report(items: Sequence[Item]) -> FileEntry | None:
    for name, (entry, *_) in items:
        if re.fullmatch(r"rapport(\(\d+\))?\.txt", name) and _CAPYTALE_LINE.search(_text(entry)):
            return entry
    return None


def capytale(items: Sequence[Item], notes: list[Text]) -> Taken:
    """`rapport.txt` gives the accented names, and so tells the copies from the activity's own files."""
    report = capytale_report(items)
    if not report:
        return [], list(items)
    lines = _text(report).splitlines()
    students = [(clean_name(found["name"]), found["form"]) for found in map(_CAPYTALE_LINE.match, lines) if found]
    listed: dict[str, list[tuple[str, str]]] = {}
    for student, form in students:
        listed.setdefault(_letters(student), []).append((student, form or "?"))
    handins, rest = [], []
    for name, entries in items:
        stem = parse(stem_of(entries))
        names = listed.get(_letters(stem.base), [])
        # Anagrams share their letters; the words then decide.
        names = [n for n in names if words_of(n[0]) == words_of(stem.base)] or names
        if names and words_of(stem.base):
            student, form = names[min(stem.rank[2], len(names) - 1)]
            suffix = f"-{stem.rank[2] + 1}" if stem.rank[2] else ""
            handins.append(Handin(key_of(stem.base) + suffix, student, inside(entries), form=form))
        elif entries[0] is not report:
            rest.append((name, entries))
    handins.sort(key=lambda handin: handin.key)
    notes.append(messages.PLATFORM.format(platform="Capytale"))
    missing = list((Counter(name for name, _ in students) - Counter(handin.student for handin in handins)).elements())
    if missing:
        notes.append(messages.NOT_EXPORTED.format(names=messages.listed(missing)))
    if errors := sum(line.endswith("(Erreur)") for line in lines):
        notes.append(messages.EXPORT_ERRORS.format(count=errors))
    if missing and any(parse(stem_of(entries)).personal for _, entries in rest):
        return handins, rest  # one of these may be the missing student's, spelt otherwise
    return handins, [(name, [_activity_file(entry) for entry in entries]) for name, entries in rest]


def _text(report: FileEntry) -> str:
    return unicodedata.normalize("NFKC", uncoloured(decode(report.data)))  # which makes no-break spaces plain


def _activity_file(entry: FileEntry) -> FileEntry:
    """Marks a file that bears no student's name as the teacher's: it is no copy, but a copy may use it."""
    late = entry.kind == "code" and parse(split_extension(entry.parts[0])[0]).personal
    return entry if late else replace(entry, given=True)


def _letters(name: str) -> str:
    """Its letters, sorted: the same for a name and for the file name that Capytale makes of it."""
    return "".join(sorted("".join(words_of(name))))


def from_platform(items: Sequence[Item]) -> bool:
    return any(reader(items, [])[0] for reader in READERS)


READERS = (moodle, capytale, canvas)
