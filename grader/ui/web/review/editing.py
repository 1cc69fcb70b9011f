"""Stores what the teacher has put on an answer, or on each answer of a group."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from grader.classroom.gradebook import Gradebook
from grader.classroom.run.remarking import following_through
from grader.model.errors import UserError
from grader.model.outline import QuestionOutline
from grader.model.text import NOTHING, Text, number, printable
from grader.ui.web.review import items
from grader.ui.web.review.desk import Desk
from grader.ui.web.review.numbers import read_number


@dataclass(frozen=True)
class Entry:
    """The marking form of one answer."""

    points: str = ""
    comment: str = ""
    items: tuple[str, ...] = ()

    @classmethod
    def stored(cls, book: Gradebook, key: str, question: QuestionOutline, lang: str) -> Entry:
        own = book.teacher_marks(key).get(question.id)
        points = "" if own is None or own.share is None else number(round(own.share * question.points, 3), lang, ".10g")
        return cls(points, own.comment if own else "", items.ticked(book, key, question.id))

    def over(self, stored: Entry, seen: Entry) -> Entry:
        """What she changed since the page had `seen`, on top of what another tab may have stored meanwhile."""
        kept = [id for id in stored.items if id in self.items or id not in seen.items]
        return Entry(
            stored.points if self.points == seen.points else self.points,
            merged(self.comment, stored.comment, seen.comment),
            (*kept, *(id for id in self.items if id not in seen.items and id not in kept)),
        )


def merged(mine: str, stored: str, seen: str) -> str:
    """A text that two tabs have changed, with what each of them wrote."""
    mine, seen = printable(mine).strip(), printable(seen).strip()
    if mine == seen:
        return stored
    if stored == seen or stored in mine:
        return mine
    return f"{stored}\n{mine.removeprefix(seen).strip() if stored.startswith(seen) else mine}".strip()


def save(
    desk: Desk, keys: Sequence[str], question: QuestionOutline, sent: Entry, seen: Entry | None, visit: str, last: bool
) -> Text:
    """Store the form on these copies. Gives the reason if her points are refused: the rest is saved all the same.

    `last`: she is leaving the answer, so the questions that build on it can be marked again.
    """
    book = desk.gradebook
    with desk.lock:
        stored = {key: Entry.stored(book, key, question, desk.lang) for key in keys}
        entries = {key: sent.over(stored[key], seen) if seen else sent for key in keys}
        with desk.changing(visit):
            refusal = _put(desk, question, entries, last)
    if last and not refusal and (remarked := following_through(book, keys, question.id)):
        with desk.changing(visit):
            _put(desk, question, entries, last)
            for one in remarked:
                one.store(book)
    return refusal


def _put(desk: Desk, question: QuestionOutline, entries: dict[str, Entry], last: bool) -> Text:
    book, refusal = desk.gradebook, NOTHING
    for key, entry in entries.items():
        before = Entry.stored(book, key, question, desk.lang)
        own = book.teacher_marks(key).get(question.id)
        # Unless she retyped them, her points stay exact rather than as the box rounds them.
        points = None if own is None or own.share is None else own.share * question.points
        try:
            if entry.points != before.points:
                points = read_number(entry.points, 0, question.points)
            if last:
                ids, rest = items.written_in(book, question, entry.comment)
                entry = replace(entry, comment=rest, items=(*entry.items, *ids))
        except UserError as error:
            if len(entries) > 1:
                raise
            refusal = error.text
        book.set_mark(key, question.id, points, entry.comment)
        items.tick(book, key, question.id, entry.items)
    return refusal
