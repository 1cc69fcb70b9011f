"""One sitting of the teacher: the gradebook, and the little that is remembered only until the page is closed."""

from __future__ import annotations

import secrets
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from grader.classroom.gradebook import Gradebook, Kind, TeacherChange
from grader.classroom.grouping import Gist, groups
from grader.classroom.intake.roster import ClassList, ListRow, read_class_list
from grader.classroom.masking import Mask
from grader.classroom.rubric import apply
from grader.model.marks import Mark, MarkedCopy, Sheet
from grader.model.outline import QuestionOutline
from grader.model.text import Text
from grader.ui.web.review.names import handle
from grader.ui.web.review.publisher import Publisher

_SHARED: Kind[tuple[str, ...]] = Kind("shared", tuple[str, ...])  # the students that she confirmed for a copy
_ANONYMOUS = Text("Copy {number}", "Copie {number}")


@dataclass(frozen=True)
class Seat:
    """A marked copy, with the handle that stands for it in addresses and the label that the page shows."""

    copy: MarkedCopy
    handle: str
    label: str

    def mark(self, question: str) -> Mark:
        return {mark.id: mark for mark in self.copy.marks}[question]

    def waits(self, question: str) -> bool:
        return any(mark.id == question and (mark.points is None or mark.stale) for mark in self.copy.marks)


class Desk:
    """A gradebook as the review page works on it: changes to undo as one, hidden names, groups of answers."""

    def __init__(self, gradebook: Gradebook, lang: str, hide_names: bool = False) -> None:
        self.gradebook, self.lang = gradebook, lang
        self.token = secrets.token_urlsafe(24)
        self.publisher = Publisher(gradebook)
        self.lock = threading.RLock()
        self._notices: list[tuple[str, Text]] = []
        self._open_edit: tuple[str, object] | None = None
        self._turns: dict[str, int] = {}
        self._answers: dict[str, dict[str, Gist]] = {}  # by digest of the result, then question
        self._groups: dict[str, tuple[object, list[tuple[str, ...]]]] = {}
        if hide_names:
            self.hide_names = True

    def close(self) -> None:
        self.publisher.now(last=True)

    @property
    def hide_names(self) -> bool:
        return self.gradebook.database.fact("hide_names", bool, False)

    @hide_names.setter
    def hide_names(self, hidden: bool) -> None:
        self.gradebook.database.set_fact("hide_names", hidden)

    def mask(self, sheet: Sheet, seat: Seat | None = None) -> Mask:
        return Mask(sheet, seat.copy if seat else None) if self.hide_names else Mask()

    def seats(self, sheet: Sheet) -> list[Seat]:
        if not self.hide_names:
            return [Seat(copy, handle(copy.key), copy.student) for copy in sheet.copies]
        shuffled = enumerate(sorted(sheet.copies, key=lambda copy: handle(copy.key)), 1)
        return [Seat(copy, handle(copy.key), _ANONYMOUS.format(number=n)(self.lang)) for n, copy in shuffled]

    def unmarked(self) -> int:
        """How many copies have not been run yet."""
        return len(self.gradebook.digests().keys() - self.gradebook.bases().keys())

    def tell(self, text: Text, tone: str = "correct") -> None:
        """Have the next page say this."""
        self._notices.append((tone, text))

    def told(self) -> list[tuple[str, Text]]:
        notices, self._notices = self._notices, []
        return notices

    @contextmanager
    def changing(self, visit: str = "") -> Iterator[Gradebook]:
        """Make one change, to be undone as one.

        A page saves as she types, so each save of a `visit` (one loading of a page) takes the place of its last.
        """
        book = self.gradebook
        with self.lock:
            with book.database.transaction():
                if visit and self._open_edit == (visit, self._latest()):
                    book.undo()
                before = self._latest()
                with book.together():
                    yield book
                after = self._latest()
            self._open_edit = (visit, after) if after != before else None
        self.publisher.soon()

    def in_turn(self, visit: str, turn: int) -> bool:
        """Whether a save is the latest of its visit: requests may overtake one another."""
        with self.lock:
            self._turns[visit] = max(turn, self._turns.get(visit, 0))
            return turn == self._turns[visit]

    def give_roster(self, path: Path, undoable: bool = True) -> None:
        found = read_class_list(path)
        with self.changing() as book:
            book.set_roster(found.names, undoable, found.cautions)
            book.database.set_fact("class_list", found)

    @property
    def roster_rows(self) -> tuple[ListRow, ...]:
        """The rows of the file that the class list was read from, if it was given on these pages."""
        found = self.gradebook.database.fact("class_list", ClassList)
        return found.rows if found and found.names == self.gradebook.roster else ()

    def shared(self, sheet: Sheet) -> dict[str, tuple[str, ...]]:
        """The copies that are given to more students than signed them, until she says that this is right."""
        confirmed, owners = self.gradebook.records(_SHARED), _owners(sheet)
        copies = self.gradebook.heads().items()
        doubtful = (key for key, copy in copies if len(owners.get(key, ())) > max(len(copy.members), 1))
        return {key: owners[key] for key in doubtful if confirmed.get((key, "")) != owners[key]}

    def confirm_shared(self, key: str) -> None:
        self.gradebook.set_record(_SHARED, _owners(self.gradebook.sheet()).get(key), key)

    @property
    def can_undo(self) -> bool:
        return self.gradebook.last_change() is not None

    def undo(self) -> tuple[TeacherChange | None, bool]:
        """Undo the last change. Gives it, and whether it bore on several copies."""
        database = self.gradebook.database
        with self.lock:
            self._open_edit = None
            before = set(database.run("SELECT id, key FROM history WHERE key != ''"))
            change = self.gradebook.undo()
            keys = {key for _, key in before.difference(database.run("SELECT id, key FROM history"))}
        self.publisher.soon()
        return change, len(keys) > 1

    def automatic(self, key: str, question: str) -> Mark:
        """The mark that the question would have without the teacher's."""
        book, setup = self.gradebook, self.gradebook.setup
        marks = apply(book.copy(key), book.result(key), setup.outline, setup.rubric).marks
        return {mark.id: mark for mark in marks}[question]

    def groups(self, seats: list[Seat], question: QuestionOutline) -> list[list[Seat]]:
        """The class's answers to one question in groups of like ones, in an order that her marks do not change."""
        digests, by_key = self.gradebook.result_digests(), {seat.copy.key: seat for seat in seats}
        # A copy with an attachment has more to it than we can show.
        basis = [(key, "" if seat.copy.attachments else digests.get(key, "")) for key, seat in by_key.items()]
        known, found = self._groups.get(question.id, (None, []))
        if known != basis:
            answers = {key: self._answer(key, digest, question.id) for key, digest in basis}
            found = groups(answers, question.model_text(self.lang))
            self._groups[question.id] = basis, found
        return [[by_key[key] for key in group] for group in found]

    def _answer(self, key: str, digest: str, question: str) -> Gist:
        if digest and digest not in self._answers:
            self._answers[digest] = {found.id: Gist.of(found) for found in self.gradebook.result(key).questions}
        return self._answers.get(digest, {}).get(question, Gist(""))

    def _latest(self) -> object:
        return self.gradebook.database.run("SELECT * FROM history ORDER BY id DESC LIMIT 1")


def _owners(sheet: Sheet) -> dict[str, tuple[str, ...]]:
    owners: dict[str, tuple[str, ...]] = {}
    for line in sheet.roster:
        if line.copy:
            owners[line.copy] = (*owners.get(line.copy, ()), line.name)
    return owners
