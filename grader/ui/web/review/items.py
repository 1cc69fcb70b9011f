"""A question's reusable items: which are offered, under which key, and how she changes them."""

from __future__ import annotations

import re
import secrets
import string
from collections import Counter
from dataclasses import dataclass, replace

from grader.classroom.gradebook import Gradebook
from grader.classroom.gradebook.additions import ITEM, TICKS, Item, Ticks
from grader.model.outline import QuestionOutline
from grader.model.text import Text, printable
from grader.ui.web.review.numbers import NUMBER, read_number

_QUIETLY = replace(ITEM, undoable=False)
_WRITTEN_OUT = re.compile(rf"\s*(?=[-−–+])({NUMBER})\s*(?:pts?|points?)?\s*:\s*(\S.*)")
_LONGEST = 5000


@dataclass(frozen=True)
class Offer:
    """An item as the marking page offers it, with the number of answers that have it."""

    id: str
    item: Item
    uses: int


def offers(book: Gradebook, question: QuestionOutline) -> list[Offer]:
    """Her items, and the comments that she has written on this question. Each keeps its key for good."""
    with book.database.transaction():
        items = {id: item for (_, id), item in book.records(ITEM).items() if item.question == question.id}
        uses = Counter(id for ticks in _ticks(book, question).values() for id in ticks.items)
        comments = _comments(book, question)
        for text, shares in comments.items():
            id = next((id for id, item in items.items() if item.text == text), None) or secrets.token_hex(4)
            if id not in items or (items[id].adopted and not uses[id]):
                # On code, her points hold for the copy that she was reading, and the next one has its own.
                usual = Counter(shares.values()).most_common(1)[0][0] if question.kind == "written" else None
                items[id] = replace(items.get(id) or Item(question.id, text, adopted=True), share=usual)
            uses[id] += len(shares)
        shown = {id: item for id, item in items.items() if uses[id] or not item.adopted}
        owners = {item.letter: id for id, item in sorted(shown.items(), key=lambda pair: uses[pair[0]])}
        free = (letter for letter in string.ascii_lowercase if letter not in owners)
        for id, item in shown.items():
            if not item.letter or owners[item.letter] != id:
                shown[id] = replace(item, letter=next(free, ""))
            book.set_record(_QUIETLY, shown[id], name=id)
    return sorted((Offer(id, item, uses[id]) for id, item in shown.items()), key=lambda one: one.item.letter or "~")


def change(book: Gradebook, question: QuestionOutline, id: str, points: str, text: str) -> None:
    """Rewrite an item. An empty `id` makes a new one, and an empty `text` removes it from every answer."""
    old, new = book.record(ITEM, name=id) if id else None, _read(question, points, text)
    if old and (old.text, old.points(question.points, "en")) == (new.text, new.points(question.points, "en")):
        return
    if old:  # the answers on which she had typed it follow too
        for key, share in _comments(book, question).get(old.text, {}).items():
            own = None if share is None or (share == old.share and not old.relative) else share * question.points
            book.set_mark(key, question.id, own)
            tick(book, key, question.id, (*ticked(book, key, question.id), id))
    if new.text:
        book.set_record(ITEM, replace(new, letter=old.letter if old else ""), name=id or secrets.token_hex(4))
    elif old:
        book.set_record(ITEM, None, name=id)


def written_in(book: Gradebook, question: QuestionOutline, comment: str) -> tuple[list[str], str]:
    """Lines such as `−0,5 : no unit` become items. Gives their ids, and the rest of the comment."""
    ids, rest = [], []
    for line in comment.split("\n"):
        if found := _WRITTEN_OUT.fullmatch(line):
            new = _read(question, found[1], found[2])
            known = {replace(item, letter=""): id for (_, id), item in book.records(ITEM).items()}
            ids.append(known.get(new) or secrets.token_hex(4))
            if new not in known:
                book.set_record(ITEM, new, name=ids[-1])
        else:
            rest.append(line)
    return ids, "\n".join(rest)


def ticked(book: Gradebook, key: str, question: str) -> tuple[str, ...]:
    ticks = book.record(TICKS, key, question)
    return tuple(id for id in (ticks.items if ticks else ()) if book.record(ITEM, name=id))


def tick(book: Gradebook, key: str, question: str, ids: tuple[str, ...]) -> None:
    ids = tuple(id for id in dict.fromkeys(ids) if (item := book.record(ITEM, name=id)) and item.question == question)
    book.set_record(TICKS, Ticks(ids, book.digests()[key]) if ids else None, key, question)


def _read(question: QuestionOutline, points: str, text: str) -> Item:
    text = printable(text).strip()[:_LONGEST]
    what = Text("Points of “{text}”", "Points de « {text} »").format(text=text[:40])
    value = read_number(points, -question.points, question.points, what)
    share = None if value is None else value / question.points if question.points else 0.0
    return Item(question.id, text, share, relative=points.strip().startswith(tuple("-−–+")))


def _ticks(book: Gradebook, question: QuestionOutline) -> dict[str, Ticks]:
    keys = book.digests()
    return {key: ticks for (key, name), ticks in book.records(TICKS).items() if name == question.id and key in keys}


def _comments(book: Gradebook, question: QuestionOutline) -> dict[str, dict[str, float | None]]:
    """The share that she gave each copy, by what she typed as its comment."""
    comments: dict[str, dict[str, float | None]] = {}
    query = "SELECT comment, key, share FROM marks JOIN copies USING (key) WHERE question = ? AND comment != ''"
    for comment, key, share in book.database.run(f"{query} ORDER BY marks.rowid", question.id):
        comments.setdefault(comment, {})[key] = share
    return comments
