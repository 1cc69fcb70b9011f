"""Copies from a class's download, from one student's files, or from an upload."""

from __future__ import annotations

import io
import os
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from grader.classroom.intake import messages
from grader.classroom.intake.archive import Skipped, read_zip
from grader.classroom.intake.disk import Disk, name_of
from grader.classroom.intake.entries import (
    OTHER_ARCHIVES,
    FileEntry,
    clean_name,
    is_litter,
    kind_of,
    load,
    split_extension,
    stem_of,
)
from grader.classroom.intake.handin import Handin, to_copy
from grader.classroom.intake.layout import hand_ins
from grader.classroom.intake.messages import listed
from grader.classroom.intake.names import key_of, parse, words_of
from grader.model.copy import Copy
from grader.model.errors import UserError
from grader.model.text import Text, natural, printable


@dataclass(frozen=True)
class Intake:
    copies: tuple[Copy, ...]  # by name, with numbers in their order
    notes: tuple[Text, ...] = ()  # for the teacher alone
    strays: tuple[Copy, ...] = ()  # such as `martin.txt`: a copy only if the class list has a Martin


def collect(
    sources: Sequence[Path], ignore: Sequence[Path] = (), known: Collection[str] = (), students: Collection[str] = ()
) -> Intake:
    """The copies in these folders, zips and files.

    `ignore` is for the output folder and the class list; `known` names the files that earlier runs received, and
    `students` those who have a copy already or are on the class list.
    """
    disk, people = Disk(ignore), {frozenset(words_of(student)) for student in students}
    unique = {Path(os.path.realpath(source)): source for source in sources}
    # What lies within another source is read with it.
    paths = [path for real, path in unique.items() if unique.keys().isdisjoint(real.parents) or not real.exists()]
    if len(paths) > 1:  # `folder/*` also expands to litter and to the output folder
        paths = [path for path in paths if os.path.realpath(path) not in disk.ignored and not _is_litter(path)]
    read = [_named_by_folder(path, disk.read(path), paths, people) for path in paths]
    if len(read) == 1 and len(read[0]) == 1 and read[0][0].kind == "zip" and len(read[0][0].parts) == 1:
        raise UserError(read[0][0].problem)
    if len(paths) == 1 and str(paths[0]).lower().endswith(OTHER_ARCHIVES):
        raise UserError(messages.PACKED.format(name=name_of(paths[0])))
    notes: list[Text] = []
    handins, strays = hand_ins(read, notes, known)
    if not handins and not any(person >= set(words_of(stray.student)) for stray in strays for person in people):
        raise UserError(messages.NO_COPY.format(names=listed([printable(str(source)) for source in sources])))
    _tell_apart(handins, notes)
    for message, names in ((messages.LITTER, disk.skipped.litter), (messages.OUTPUT, disk.skipped.outputs)):
        if names:
            notes.append(message.format(names=listed(sorted(names))))
    copies = sorted(map(to_copy, handins), key=lambda copy: (natural(copy.student), copy.key))
    return Intake(tuple(copies), tuple(dict.fromkeys(notes)), tuple(map(to_copy, strays)))


def one_copy(paths: Sequence[Path]) -> Copy:
    """These files, folders or zips as one student's copy."""
    disk = Disk()
    entries = [entry for path in paths for entry in disk.read(path)]
    if not entries:
        raise UserError(messages.NO_COPY.format(names=listed([printable(str(path)) for path in paths])))
    return _alone(entries)


def copy_from_upload(name: str, data: bytes) -> Copy:
    """A file sent by a browser. Whatever it holds, a copy comes back: with a `problem` if need be."""
    name = clean_name(re.split(r"[/\\]", name)[-1]).lstrip(".") or "_"
    if kind_of(name) == "zip":
        return _alone(read_zip(io.BytesIO(data), (name,), Skipped(), one_student=True))
    return _alone([load((name,), len(data), lambda: data)])


def _alone(entries: list[FileEntry]) -> Copy:
    name = parse(stem_of([next((entry for entry in entries if entry.answers), entries[0])]))
    return to_copy(Handin(key_of(" ".join(name.words) or name.student), name.student, entries, name.members))


def _is_litter(path: Path) -> bool:
    return is_litter(name_of(path)) and os.path.lexists(path)


def _named_by_folder(
    path: Path, entries: list[FileEntry], paths: Sequence[Path], people: Collection[frozenset[str]]
) -> list[FileEntry]:
    """A file given alone is put under its folder's name, if that says whose it is: `*/tp.py`, `NAME First/notes.txt`.

    Any other folder may be the teacher's own, which must not make one student of all who sent her a `tp.py`.
    """
    if len(entries) != 1 or len(entries[0].parts) > 1:
        return entries
    name, folder = parse(split_extension(entries[0].name)[0]), name_of(path.parent)
    is_students = parse(folder).personal and frozenset(parse(folder).words) in people and not name.personal
    if is_students or (not name.words and paths[0].parent != paths[-1].parent):
        return [entries[0].at(folder, entries[0].name)]
    return entries


def _tell_apart(handins: list[Handin], notes: list[Text]) -> None:
    """Namesakes get a number. The first keeps the plain key, which was theirs before the second came."""
    keys = {handin.key for handin in handins}
    seen: dict[str, int] = {}
    namesakes: dict[tuple[str, ...], list[Handin]] = {}
    for handin in handins:
        key = handin.key
        if key in seen:
            while handin.key in keys:
                seen[key] += 1
                handin.key = f"{key}--{seen[key]}"  # no name gives a double hyphen
            keys.add(handin.key)
        seen.setdefault(key, 1)
        namesakes.setdefault(words_of(handin.student) or (handin.student,), []).append(handin)
    groups = [group for group in namesakes.values() if len(group) > 1]
    for group in groups:
        for number, handin in enumerate(group, 1):
            if handin.participant or number > 1:
                handin.student += f" ({handin.participant or number})"
    if groups:
        notes.append(messages.NAMESAKES.format(names=listed([h.student for group in groups for h in group], most=40)))
