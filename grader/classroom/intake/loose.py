"""Files and folders that students named themselves, as in a folder of e-mail attachments."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Sequence

from grader.classroom.intake import content, messages
from grader.classroom.intake.entries import OTHER_ARCHIVES, FileEntry, inside, stem_of
from grader.classroom.intake.handin import Handin
from grader.classroom.intake.names import Name, key_of, parse, sorted_words, words_of
from grader.classroom.intake.platforms import Item
from grader.model.text import Text

Named = tuple[Name, list[FileEntry]]

_MOST_VERSIONS = 6  # more files of one name than this are several students'
_MOST_SHARED = 50  # each is looked for in every copy
_MOST_STRAYS = 200  # each is stored, and matched against the class list
_DOCUMENTS = (".pdf", ".doc", ".docx", ".odt", ".pages", ".rtf", ".md", *OTHER_ARCHIVES)


def complete(
    handins: list[Handin], items: Sequence[Item], notes: list[Text], known: Collection[str] = ()
) -> tuple[list[Handin], list[Handin]]:
    """The platforms' hand-ins and those made of the other items; then stray files that may bear someone's name.

    Of two versions that their names do not rank, the later is the one whose name is not `known` from an earlier run.
    """
    items = sorted(items, key=lambda item: item[0] not in known)
    everything = [e for handin in handins for e in handin.entries] + [e for _, entries in items for e in entries]
    imported = content.imports(everything) if any(_may_be_module(entries) for _, entries in items) else set()
    groups: dict[object, list[Named]] = {}
    companions: list[Named] = []
    common: list[FileEntry] = []
    for _, entries in items:
        name = parse(stem_of(entries))
        if entries[0].given or (entries[0].name in imported and _may_be_module(entries)):
            common += entries
        elif any(entry.answers for entry in entries):
            groups.setdefault(name.words or (None, stem_of(entries)), []).append((name, entries))
        else:
            companions.append((name, entries))
    made = [(group[0][0], _handin(group)) for named in groups.values() for group in _students(named)]
    _drop_topic(made)
    common += _attach(companions, made, [*handins, *(handin for _, handin in made)])
    handins = [*handins, *(handin for _, handin in made)]
    unused = _share(common, handins, notes)
    named = [entry for entry in unused if not entry.given and parse(stem_of([entry])).words][:_MOST_STRAYS]
    nameless = {entry.name for entry in unused} - {entry.name for entry in named}
    for message, names in ((messages.STRAYS, nameless), (messages.NAMED_STRAYS, {entry.name for entry in named})):
        if names:
            notes.append(message.format(names=messages.listed(sorted(names), most=60)))
    return handins, [_handin([(parse(stem_of([entry])), [entry])]) for entry in named]


def _may_be_module(entries: list[FileEntry]) -> bool:
    """Whether its name is a module's, as `outils.py` is. A student's file stays a copy, whoever imports it."""
    name = parse(stem_of(entries))
    return not name.words and bool(name.part)


def _students(named: list[Named]) -> list[list[Named]]:
    """Split the items of one name by student. When in doubt they stay apart: no one's work is dropped."""
    named = sorted(named, key=lambda item: item[0].rank)
    if not named[0][0].words or len(named) > 4 * _MOST_VERSIONS:
        return [[item] for item in named]
    crowd = sum(not name.declared and not name.part for name, _ in named) > _MOST_VERSIONS
    students: list[list[Named]] = []
    for item in named:
        same = None if crowd else next((group for group in students if _same_student(item, group)), None)
        if same is None:
            students.append([item])
        else:
            same.append(item)
    return students


def _same_student(item: Named, group: list[Named]) -> bool:
    """Whether an item is by the student of a group of the same name: a declared version, another part, or like code."""
    name, entries = item
    peers = [other for other in group if other[0].part == name.part]
    if name.declared or not peers or any(other.declared and other.rank < (0, 0, 0) for other, _ in peers):
        return True
    # One word may be the starter's name, and most lines the starter's; two classes may each have a `copy-01`.
    enough = 1.0 if len(name.words) == 1 else 0.8 if name.numbered else 0.5
    return any(content.overlap(entries, others) >= enough for _, others in peers)


def _handin(group: list[Named]) -> Handin:
    name = group[0][0]
    entries = [entry for _, item in group for entry in item]
    if len(group) == 1:
        entries = inside(entries)
    key = key_of(" ".join(name.words) or name.student)
    return Handin(key, name.student, entries, name.members, notes=[] if name.words else [messages.NAMELESS])


def _drop_topic(made: list[tuple[Name, Handin]]) -> None:
    """Take the subject out of the names shown: it is a word that follows `TP` for three students. Keys stay."""
    counts = Counter(words_of(name.topic) for name, _ in made if name.topic)
    for name, handin in made:
        rest = [word for word in handin.student.split() if counts[words_of(word)] < 3]
        if name.words and any(not word.isdigit() for word in rest) and not name.members:
            handin.student = " ".join(rest)


def _attach(companions: list[Named], made: list[tuple[Name, Handin]], handins: list[Handin]) -> list[FileEntry]:
    """Give each PDF, photo or data file to the student whose name it bears, and return those that bear none."""
    owners: dict[tuple[str, ...], list[Handin]] = {}
    for handin in handins:
        owners.setdefault(sorted_words(handin.student), []).append(handin)
    strays = []

    def opened(file: str) -> bool:
        return any(content.uses(handin.entries, file) for handin in handins)

    for name, entries in sorted(companions, key=lambda companion: len(companion[0].words)):
        words = name.words[:12]
        runs = [
            words[start : start + size] for size in range(len(words), 0, -1) for start in range(len(words) - size + 1)
        ]
        found = next(filter(None, (owners.get(tuple(sorted(run))) for run in runs)), [])
        if len(found) == 1:
            found[0].entries += entries
        elif not found and _is_hand_in(name, entries, opened):
            made.append((name, _handin([(name, entries)])))
            owners[tuple(sorted(name.words))] = [made[-1][1]]
        else:
            strays += entries
    return strays


def _is_hand_in(name: Name, entries: list[FileEntry], opened: Callable[[str], bool]) -> bool:
    """Whether this is a file with a student's name on it, rather than a figure, a table or the class list."""
    if name.personal and len(entries[0].parts) > 1:
        return True
    if not name.words or (name.topic == name.student and not name.topic.isupper()):  # `TP_ondes.pdf` is the handout
        return False
    if any(entry.name.lower().endswith(_DOCUMENTS) for entry in entries):
        return True
    if entries[0].kind == "data":  # `Profil Barre.csv` is the class's, if it is a table or if code opens it
        capitals = name.student.isupper() or not any(map(str.isupper, name.student.split()))
        return name.personal and not opened(entries[0].name) and (entries[0].name.endswith(".txt") or not capitals)
    return name.personal and not entries[0].name.lower().endswith((".xls", ".xlsx", ".ods"))


def _share(common: list[FileEntry], handins: list[Handin], notes: list[Text]) -> list[FileEntry]:
    """Give the class's files to the copies that use them, and return the others."""
    usable = [entry for entry in common if entry.kind in ("code", "data") and not entry.problem][:_MOST_SHARED]
    used: set[str] = set()
    for handin in handins:
        handin.shared = [entry for entry in usable if content.uses(handin.entries, entry.parts[-1])]
        used.update(entry.name for entry in handin.shared)
    if used:
        notes.append(messages.SHARED.format(names=messages.listed(sorted(used))))
    return [entry for entry in common if entry.name not in used]
