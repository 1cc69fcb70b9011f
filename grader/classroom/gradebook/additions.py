"""What the teacher adds to the marks: reusable items, a word and a bonus on a copy, lateness, compétences."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from grader.classroom.gradebook.changes import History
from grader.classroom.gradebook.records import Kind
from grader.classroom.rubric import TeacherMark, weighted
from grader.classroom.rubric.model import Adjustments
from grader.model.copy import Copy
from grader.model.text import number


@dataclass(frozen=True)
class Item:
    """A comment with its points, which answers refer to: changing it changes them all."""

    question: str
    text: str
    share: float | None = None  # of the question's points, so that it follows the rubric; None: words alone
    relative: bool = False  # added to the mark, rather than being the mark
    letter: str = ""  # its key
    adopted: bool = False  # made from a comment that she wrote, and offered only while some answer has it

    def points(self, out_of: float, lang: str) -> str:
        """As she would type them: −0,5 or +0,5 or 1."""
        if self.share is None:
            return ""
        sign = "" if not self.relative else "+" if self.share > 0 else "−"
        return sign + number(round(abs(self.share) * out_of, 3), lang)


@dataclass(frozen=True)
class Ticks:
    """The items of one answer."""

    items: tuple[str, ...]
    digest: str  # of the copy that she was reading


@dataclass(frozen=True)
class Personal:
    """What she decided for one copy as a whole."""

    comment: str = ""
    bonus: float = 0.0
    days_late: int | None = None  # None: as the platform says
    waived: bool = False


@dataclass(frozen=True)
class Lateness:
    """The class's deadline, and what being late costs."""

    deadline: str = ""  # as 2026-10-05T23:59
    per_day: float = 0.0  # points of the final mark, for each day begun
    most: float | None = None

    def days(self, copy: Copy) -> int:
        """How late a copy is: by its date if there is a deadline, else one day if the platform flagged it."""
        if not (self.deadline and copy.handed_in):
            return int(copy.late)
        delay = datetime.fromisoformat(copy.handed_in) - datetime.fromisoformat(self.deadline)
        return max(0, math.ceil(delay / timedelta(days=1)))

    def penalty(self, days: int) -> float:
        return round(min(days * self.per_day, math.inf if self.most is None else self.most), 6)


@dataclass(frozen=True)
class Skills:
    """The compétences, and those that each question assesses."""

    names: tuple[str, ...] = ()
    of: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # by question


ITEM: Kind[Item] = Kind("item", Item)  # by ("", id)
TICKS: Kind[Ticks] = Kind("ticks", Ticks)  # by (copy, question)
PERSONAL: Kind[Personal] = Kind("personal", Personal)  # by (copy, "")
LATENESS: Kind[Lateness] = Kind("lateness", Lateness)
SKILLS: Kind[Skills] = Kind("skills", Skills)


class Additions:
    """The teacher's additions to one copy or to the whole class, read once, in the form that the rubric takes."""

    def __init__(self, book: History, key: str | None = None) -> None:
        self._items = {id: item for (_, id), item in book.records(ITEM).items()}
        self._personal = book.records(PERSONAL, key)
        self._lateness = book.record(LATENESS) or Lateness()
        skills = book.record(SKILLS) or Skills()
        assessed = {name: tuple(id for id, names in skills.of.items() if name in names) for name in skills.names}
        self._skills = {name: questions for name, questions in assessed.items() if questions}
        self._ticks: dict[str, dict[str, Ticks]] = defaultdict(dict)
        for (copy, question), ticks in book.records(TICKS, key).items():
            self._ticks[copy][question] = ticks
        if self._ticks:
            setup = book.setup
            self._digests, self._lang = book.digests(), setup.lang
            self._points = {one.id: one.points for one in weighted(setup.outline, setup.rubric).questions}

    def marks(self, key: str, typed: Mapping[str, TeacherMark]) -> dict[str, TeacherMark]:
        """Her marks on this copy, with their items counted and written out."""
        marks = dict(typed)
        for question, ticks in self._ticks.get(key, {}).items():
            items = [self._items[id] for id in ticks.items if id in self._items]
            if items and question in self._points:
                own = typed.get(question, TeacherMark(None))
                given = [item.share for item in items if item.share is not None and not item.relative]
                lines = dict.fromkeys([*(self._line(item) for item in items), own.comment])
                marks[question] = TeacherMark(
                    share=min(given, default=None) if own.share is None else own.share,
                    comment="\n".join(filter(None, lines)),
                    stale=own.stale or ticks.digest != self._digests.get(key),
                    changes=tuple(item.share for item in items if item.share is not None and item.relative),
                )
        return marks

    def adjustments(self, copy: Copy) -> Adjustments:
        personal = self._personal.get((copy.key, ""), Personal())
        days = self._lateness.days(copy) if personal.days_late is None else personal.days_late
        penalty = 0.0 if personal.waived else self._lateness.penalty(days)
        return Adjustments(personal.comment, personal.bonus, days, penalty, self._skills)

    def _line(self, item: Item) -> str:
        if not (item.relative and item.share):
            return item.text
        colon = ": " if self._lang == "en" else "\u00a0: "
        return item.points(self._points[item.question], self._lang) + colon + item.text
