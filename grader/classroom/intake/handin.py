"""One student's files, and the copy made of them."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace

from grader.classroom.intake import content, limits, messages
from grader.classroom.intake.entries import OTHER_ARCHIVES, FileEntry, holds_code, inside, split_extension
from grader.classroom.intake.messages import listed
from grader.classroom.intake.names import parse, words_of
from grader.model.copy import Copy, File
from grader.model.text import NOTHING, Text

_COMPARED = 6  # earlier versions looked into, each against the last


@dataclass
class Handin:
    """The files that one student or team handed in, as a platform's reader or `loose` gathers them."""

    key: str
    student: str
    entries: list[FileEntry]
    members: tuple[str, ...] = ()
    participant: str = ""
    folder: str = ""
    form: str = ""  # the class, according to Capytale, which numbers nobody
    handed_in: str = ""
    late: bool = False
    notes: list[Text] = field(default_factory=list)
    shared: list[FileEntry] = field(default_factory=list)  # the class's files that this code uses


def to_copy(handin: Handin) -> Copy:
    entries = handin.entries
    while entries and all(len(e.parts) > 1 and e.parts[0] == entries[0].parts[0] for e in entries):
        entries = inside(entries)
    notes = [*handin.notes, *([messages.PAIR] if len(handin.members) > 1 else [])]
    entries = [replace(e, kind="code") if e.kind == "text" and holds_code(e) else e for e in entries]
    code = [entry for entry in entries if entry.kind == "code" and not entry.problem]
    # A file that is not read may hold the answers, so the rest must not be marked as if it were the whole.
    problems = [entry.problem for entry in entries if entry.answers and entry.problem]
    if len(code) > limits.COPY_FILES or sum(len(entry.data) for entry in code) > limits.COPY_SIZE:
        code = []
        problems.insert(0, messages.COPY_TOO_BIG.format(files=limits.COPY_FILES, size=limits.COPY_SIZE // limits.MB))
    code = _latest(code, notes)
    if len(code) > 1:
        notes.append(messages.SEVERAL.format(names=listed([entry.name for entry in code])))
    data = [entry for entry in entries if entry.kind in ("data", "text") and not entry.problem]
    taken = _within_limits(code, data, notes)
    files = {entry.name: entry for entry in _renamed(taken, notes)}
    if shared := [entry for entry in handin.shared if code and entry.name not in files]:
        notes.append(messages.BORROWED.format(names=listed([entry.name for entry in shared])))
        files.update((entry.name, entry) for entry in shared)
    read = {entry.name for entry in taken if code and entry.kind != "text"}  # the teacher opens the others
    attachments = sorted({e.name for e in entries if (e.kind != "code" or e.problem) and e.name not in read})
    notes += [entry.note for entry in taken if entry.note][:10]
    notes += [entry.problem for entry in entries if entry.problem and not entry.answers][:10]
    if not code and not problems:
        problems = [messages.PACKED.format(name=name) for name in attachments if name.lower().endswith(OTHER_ARCHIVES)]
        problems = problems or [messages.NO_CODE.format(names=listed(attachments)) if attachments else messages.EMPTY]
    return Copy(
        key=handin.key,
        student=handin.student,
        files=tuple(File(name, entry.data) for name, entry in files.items()),
        attachments=tuple(attachments[: limits.COPY_FILES]),
        members=handin.members,
        participant=handin.participant,
        folder=handin.folder,
        notes=tuple(dict.fromkeys(notes)),
        problem=sum(problems[:3], NOTHING),
        handed_in=handin.handed_in,
        late=handin.late,
    )


def _latest(code: list[FileEntry], notes: list[Text]) -> list[FileEntry]:
    """The files without their older versions, told by their names (`tp_v2.py`), as a download resets the dates."""
    if len(code) < 2:
        return code
    slots: dict[object, list[tuple[object, int, FileEntry]]] = {}
    for index, entry in enumerate(code):
        names = [*map(parse, entry.parts[:-1]), parse(split_extension(entry.parts[-1])[0])]
        slot = tuple((name.words, name.part) if name.personal else words_of(name.base) for name in names)
        slots.setdefault(slot, []).append((tuple(name.rank for name in names), index, entry))
    kept = []
    for versions in slots.values():
        *older, last = (entry for _, _, entry in sorted(versions, key=lambda version: version[:2]))
        if older and not last.data.strip():  # an empty file replaces nothing
            older, last = [*older[:-1], last], older[-1]
        needed = [entry for entry in older[-_COMPARED:] if entry.name != last.name and _still_needed(entry, last)]
        kept += [*needed, last]
        if any(entry.name == last.name and entry.data != last.data for entry in older):
            notes.append(messages.RESENT)
        if dropped := [entry.name for entry in older if entry not in needed and entry.name != last.name]:
            notes.append(messages.VERSION.format(name=last.name, names=listed(dropped)))
    return kept


def _still_needed(older: FileEntry, last: FileEntry) -> bool:
    """Whether an older file is read too: `v2` may be the next part, and `tp.ipynb` is no later than `tp.py`."""
    if split_extension(older.name)[0] == split_extension(last.name)[0]:
        return True
    return apart(older, last) or content.uses([last], older.parts[-1])


def apart(older: FileEntry, last: FileEntry) -> bool:
    """Whether these are two parts of the work, whatever their names say."""
    before, after = content.functions([older]), content.functions([last])
    return bool(before) and not before & after and content.overlap([older], [last]) < 0.5


def _within_limits(code: list[FileEntry], data: list[FileEntry], notes: list[Text]) -> list[FileEntry]:
    room = limits.COPY_SIZE - sum(len(entry.data) for entry in code)
    taken, left = list(code), []
    for entry in data:
        if len(taken) < limits.COPY_FILES and len(entry.data) <= room:
            taken.append(entry)
            room -= len(entry.data)
        else:
            left.append(entry.name)
    if left:
        notes.append(messages.DATA_LEFT.format(names=listed(left)))
    return taken


def _renamed(entries: list[FileEntry], notes: list[Text]) -> list[FileEntry]:
    """Gives back the name that the code imports, which Canvas or a browser made `outils-1.py` or `outils (1).py`."""
    names = {entry.parts[-1] for entry in entries}
    renamed = []
    for entry in entries:
        real = re.sub(r"(-\d+| ?\(\d+\))(?=\.\w+$)", "", entry.parts[-1])
        if real not in names and content.uses((other for other in entries if other is not entry), real):
            notes.append(messages.READ_AS.format(name=entry.parts[-1], real=real))
            names.add(real)
            entry = entry.at(*entry.parts[:-1], real)
        renamed.append(entry)
    return renamed
