"""Work that comes after the rest: whose it is, and whether it joins their copy or is a new version of a file in it."""

from __future__ import annotations

import hashlib
import itertools
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from grader.classroom.intake import content, messages
from grader.classroom.intake.entries import FileEntry, holds_code, kind_of, split_extension
from grader.classroom.intake.handin import apart
from grader.classroom.intake.names import Name, key_of, parse, words_of
from grader.model.copy import Copy, File
from grader.model.text import NOTHING

Given = Mapping[str, str]  # by file name, the digest of its content; empty for an attachment

_SAME_WORK = 0.8  # share of lines in common; two students who keep the starter's text have many


@dataclass
class Receiver:
    """Adds the copies of a run to those that the class already has."""

    copies: dict[str, Copy]  # by key; their files' contents are not needed
    load: Callable[[str], Copy]  # one of them with its contents
    subject: str = ""  # the starter's name
    roster: Sequence[str] = ()
    # What last came under each name that intake gives. The same again is no news, so grading an old folder once more
    # undoes neither a later file nor the teacher's return to an earlier version.
    given: dict[str, Given] = field(default_factory=dict)
    changed: dict[str, Copy] = field(default_factory=dict)

    def receive(self, arrivals: Iterable[Copy], alone: bool = False) -> set[str]:
        """Add these copies, and return the keys that they went to. With `alone`, files not given again are dropped."""
        arrivals = sorted(arrivals, key=lambda copy: (copy.key not in self.copies, len(words_of(copy.student))))
        by_name, reached = defaultdict(list), set[str]()
        for known in self.copies.values():
            for name in (_person(known.student), _family(known.key)):
                by_name[name].append(known.key)
        for copy in arrivals:
            origin, copy = copy.key, self._placed(copy, by_name, reached)
            if copy.key not in self.copies:
                for name in (_person(copy.student), _family(copy.key)):
                    by_name[name].append(copy.key)
            given = _given(copy)
            if copy.key in self.copies and not (alone and copy.key not in reached):
                earlier = self._whole(copy.key)
                seen = {} if alone else self.given.get(origin, _given(earlier))
                copy, given = _joined(earlier, copy, seen, origin == copy.key), {**seen, **given}
            self.copies[copy.key] = self.changed[copy.key] = copy
            if not nameless(copy, self.subject):  # a name such as `tp.py` is everybody's
                self.given[origin] = given
            reached.add(copy.key)
        return reached

    def _whole(self, key: str) -> Copy:
        return self.changed.get(key) or self.load(key)

    def _placed(self, copy: Copy, by_name: Mapping[tuple[str, ...], list[str]], reached: set[str]) -> Copy:
        """The copy, under the key of the student whose it is."""
        if nameless(copy, self.subject):
            return self._kept_apart(copy, by_name.get(_family(copy.key), []), reached)
        if copy.key in self.copies:
            return copy
        tokens = copy.student.split()
        while len(tokens) > 2 and tokens[-1].islower() and not copy.participant and not copy.members:
            tokens.pop()  # `NOM_Prénom_graphe.py`: a first name would have a capital
            kin = by_name.get(_person(" ".join(tokens)), [])
            if len(kin) == 1 and _capitals(copy.student) and not self._listed(copy.student):
                return replace(copy, key=kin[0])
        kin = by_name.get(_person(copy.student), []) if _person(copy.student) else []
        if len(kin) == 1 and self._same_student(self._whole(kin[0]), copy, together=kin[0] in reached):
            return replace(copy, key=kin[0])
        return copy

    def _same_student(self, known: Copy, copy: Copy, together: bool) -> bool:
        """Whether two names with the same words are one student: `Martin Thomas` may not be `Thomas Martin`."""
        if (known.participant and copy.participant) or self._listed(copy.student) > 1:
            return bool(copy.participant) and known.participant == copy.participant
        surnames = _capitals(known.student), _capitals(copy.student)
        if all(surnames):
            return surnames[0] == surnames[1]
        if copy.key in self.given or self._listed(copy.student) == 1:
            return True
        before, after = _code(known), _code(copy)
        addition = not content.functions(before) & content.functions(after)
        # Two files of one download must have the same lines; a later one may be a new version, with half of them.
        return (addition and not together) or content.overlap(before, after) >= (1 if together else 0.5)

    def _listed(self, name: str) -> int:
        return sum(_person(line.removesuffix(" (2)")) == _person(name) for line in self.roster)

    def _kept_apart(self, copy: Copy, kin: list[str], reached: set[str]) -> Copy:
        """A nameless copy, under a key of its own unless an earlier file of that name is the same work."""
        rivals = sorted(set(kin) - reached, key=lambda key: (key != copy.key, key))
        same = (key for key in rivals if content.overlap(_code(copy), _code(self._whole(key))) >= _SAME_WORK)
        fresh = itertools.chain([copy.key], (f"{_family(copy.key)[0]}--{n}" for n in itertools.count(2)))
        key = next(same, None) or next(key for key in fresh if key not in self.copies)
        if key == copy.key:
            return copy
        student = self.copies[key].student if key in self.copies else f"{copy.student} [{key.partition('--')[2]}]"
        return replace(copy, key=key, student=student, notes=(*copy.notes, messages.APART))


def nameless(copy: Copy, subject: str) -> bool:
    """Whether its file is called `tp.py`, say, or by the name of the starter, which is `subject`."""
    return messages.NAMELESS in copy.notes or _family(copy.key) == (key_of(subject),)


def _joined(earlier: Copy, copy: Copy, seen: Given, same_origin: bool) -> Copy:
    """One student's copy, with what is new in their later hand-in."""
    given = _given(copy)
    news = [file for file in copy.files if seen.get(file.name) != given[file.name]]
    kept = [old for old in earlier.files if not any(_replaces(new, old) for new in news)]
    attachments = tuple(
        sorted({*earlier.attachments, *copy.attachments} - {file.name for file in news if _is_code(file)})
    )
    platform = copy if copy.participant else earlier
    facts = {"participant": platform.participant, "folder": platform.folder, "late": earlier.late or copy.late}
    facts["members"] = copy.members if same_origin and copy.members else earlier.members
    facts["handed_in"] = copy.handed_in or earlier.handed_in
    if {*kept, *news} == set(copy.files) and set(attachments) == set(copy.attachments):
        named = copy if same_origin else earlier
        return replace(copy, student=named.student, **facts)  # type: ignore[arg-type]
    notes, problem = list(earlier.notes), earlier.problem
    if news or attachments != earlier.attachments:
        replaced = [old.name for old in earlier.files if old not in kept]
        names = [file.name for file in news] + [name for name in attachments if name not in earlier.attachments]
        notes = [note for note in notes if not any(f"`{name}`" in note.en for name in replaced)]
        notes.append(messages.CAME_LATER.format(names=messages.listed(list(dict.fromkeys(names)))))
        if any(map(_is_code, news)) or (news and not copy.problem):
            problem = NOTHING
    # What could not be read of the later hand-in is told, and takes no mark from the rest.
    if copy.problem != problem and any(kind_of(name) in ("code", "zip") for name in copy.attachments):
        notes += filter(None, [copy.problem])
    notes = list(dict.fromkeys(notes))
    whole = replace(earlier, files=(*kept, *news), attachments=attachments, notes=tuple(notes), problem=problem)
    return replace(whole, **facts)  # type: ignore[arg-type]


def _replaces(new: File, old: File) -> bool:
    """Whether a later file is a new version of an earlier one, rather than another part of the work."""
    if new.name == old.name:
        return True
    if not (_is_code(new) and _is_code(old) and new.data.strip()):
        return False
    before, after = _entry(old), _entry(new)
    first, second = _name(old), _name(new)
    if first.part != second.part or content.uses([after], before.parts[-1]):
        return False
    if sorted(first.words) == sorted(second.words) and (second.declared or content.functions([after])):
        return not apart(before, after)
    functions = content.functions([before])
    return (bool(functions) and functions <= content.functions([after])) or content.kept(before, after) >= _SAME_WORK


def _given(copy: Copy) -> dict[str, str]:
    return {file.name: hashlib.sha256(file.data).hexdigest()[:16] for file in copy.files}


def _person(name: str) -> tuple[str, ...]:
    """The words of a full name, in any order; none for `copy-01`, or a surname alone."""
    words = words_of(name)
    return tuple(sorted(words)) if len(words) > 1 and all(map(str.isalpha, words)) else ()


def _family(key: str) -> tuple[str]:
    """`tp`, for `tp` and `tp--2`. No name gives a key with two hyphens in a row."""
    return (key.partition("--")[0],)


def _capitals(name: str) -> set[str]:
    """The surname, where capitals set it apart."""
    return set() if name.isupper() else {word for token in name.split() if token.isupper() for word in words_of(token)}


def _name(file: File) -> Name:
    return parse(split_extension(file.name.rpartition("/")[2])[0])


def _is_code(file: File) -> bool:
    kind = kind_of(file.name)
    return kind == "code" or (kind == "text" and holds_code(_entry(file)))


def _entry(file: File) -> FileEntry:
    return FileEntry(tuple(file.name.split("/")), "code", file.data)


def _code(copy: Copy) -> list[FileEntry]:
    return [_entry(file) for file in copy.files if _is_code(file)]
