"""One answer, or a group of like ones: shown, marked, or pointed at another function."""

from __future__ import annotations

import json
import secrets
from dataclasses import asdict, dataclass

from flask import Blueprint, abort, jsonify, redirect, request, url_for
from werkzeug import Response

from grader.classroom.exports.students import total
from grader.classroom.grouping import Gist
from grader.classroom.grouping.wording import key_terms, words
from grader.classroom.run.remarking import remarked
from grader.model import codec
from grader.model.errors import UserError
from grader.model.fix import Fix
from grader.model.marks import MarkedCopy, Sheet
from grader.model.outline import QuestionOutline
from grader.model.result import QuestionResult
from grader.model.text import NOTHING, Text
from grader.reports.wording import points
from grader.ui.web.review import editing, flow, items
from grader.ui.web.review.desk import Seat
from grader.ui.web.review.editing import Entry
from grader.ui.web.review.highlights import highlighted, model_answer, stems
from grader.ui.web.review.pages import desk, find_question, find_seat, link, page, scripted

routes = Blueprint("marking", __name__)

_AROUND = 60  # copies shown on each side in the strip, which a whole year group would overflow

_NOBODY = Text("Tick at least one copy.", "Cochez au moins une copie.")
_UNUSABLE = Text(
    "`{function}` cannot be used for this question, which is left to you.",
    "`{function}` ne peut pas servir pour cette question, qui reste à noter par vous.",
)
_MOVED = Text("{copy}, {question}: {old} → {new}.", "{copy}, {question} : {old} → {new}.")
_WAITING = Text("to mark", "à corriger")
_AGAIN = Text("Marked again.", "Copie recorrigée.")
_SAME = Text("No mark has changed.", "Aucune note n’a changé.")
_FOLLOWED = Text("Questions that build on your mark were marked again.", "Les questions qui en dépendent ont suivi.")


@dataclass(frozen=True)
class ShownAnswer:
    """An answer as the page may show it: without names, if they are hidden."""

    seat: Seat
    result: QuestionResult
    problem: Text
    attachments: tuple[str, ...]
    fix: Fix | None

    @classmethod
    def of(cls, sheet: Sheet, seat: Seat, question: str) -> ShownAnswer:
        mask, result = desk().mask(sheet, seat), desk().gradebook.report(seat.copy.key).details(question)
        return cls(
            seat, mask(result), mask(seat.copy.problem), mask(seat.copy.attachments), mask(seat.mark(question).fix)
        )


@routes.get("/question/<path:question>/<copy>")
def answer(question: str, copy: str, error: Text = NOTHING) -> Response:
    sheet, seats, asked, seat = _find(question, copy)
    book, mask, order = desk().gradebook, desk().mask(sheet, seat), flow.in_order(seats, asked)
    at = order.index(seat)
    return _page(
        "review/answer.html",
        error,
        sheet,
        seats,
        asked,
        seat,
        shown=ShownAnswer.of(sheet, seat, question),
        order=order,
        at=at,
        strip=order[max(at - _AROUND, 0) : at + _AROUND],
        functions=mask(book.result(seat.copy.key).functions),
        pointed=mask(dict(book.pointed(seat.copy.key)).get(question, "")),
    )


@routes.get("/group/<path:question>/<copy>")
def group(question: str, copy: str, error: Text = NOTHING) -> Response:
    sheet, seats, asked, seat = _find(question, copy)
    members = flow.alike(seats, asked, seat)
    if len(members) == 1:
        return redirect(url_for(".answer", question=question, copy=copy, undone=request.args.get("undone")), 303)
    by_words: dict[object, dict[str, list[ShownAnswer]]] = {}
    for member in members:
        found = Gist.of(desk().gradebook.report(member.copy.key).details(question))
        by_words.setdefault(words(found.prose), {}).setdefault(found.look, []).append(
            ShownAnswer.of(sheet, member, question)
        )
    variants = [list(versions.values()) for versions in by_words.values()]
    skip = flow.next_waiting(sheet, seats, question, copy, skip=True)
    return _page("review/group.html", error, sheet, seats, asked, seat, variants=variants, skip=skip)


@routes.post("/question/<path:question>/<copy>")
def save(question: str, copy: str) -> Response:
    """Save the marking form. The page's script gets JSON and moves on as it sees fit; a plain form is redirected."""
    form, book = request.form, desk().gradebook
    sheet, seats, asked, seat = _find(question, copy)
    many = "group" in form
    chosen = [find_seat(seats, one) for one in dict.fromkeys(form.getlist("copies"))] if many else [seat]
    sent = Entry(form["points"].strip(), form["comment"], tuple(form.getlist("items")))
    visit, last = form.get("visit") or secrets.token_hex(8), "typing" not in form
    try:
        if not chosen:
            raise UserError(_NOBODY)
        late = not desk().in_turn(visit, form.get("turn", 0, int))
        keys = [one.copy.key for one in chosen]
        error = NOTHING if late else editing.save(desk(), keys, asked, sent, _seen(), visit, last)
    except UserError as refusal:
        error = refusal.text
    after = book.sheet()
    seats = desk().seats(after)
    moved = (_moved(sheet, one, find_seat(seats, one.handle).copy, but=question) for one in chosen)
    if followed := sum(moved, NOTHING):
        desk().tell(_FOLLOWED + followed)
    seat, following = find_seat(seats, copy), ""
    if last and (many or form.get("then") == "waiting"):
        following = flow.next_waiting(after, seats, question, copy)
    elif last:
        order = flow.in_order(seats, asked)
        following = next((link(question, one) for one in order[order.index(seat) + 1 :]), url_for("overview.home"))
    if not scripted():
        return (group if many else answer)(question, copy, error) if error else redirect(following, 303)
    return jsonify(
        next=following,
        total=points(total(seat.copy), desk().lang),
        provisional=seat.copy.provisional,
        stored=asdict(Entry.stored(book, (chosen or [seat])[0].copy.key, asked, desk().lang)),
        undo=desk().can_undo,
        **({"error": error(desk().lang)} if error else {}),
    )


@routes.post("/items/<path:question>/<copy>")
def change_items(question: str, copy: str) -> Response:
    asked, form = _find(question, copy)[2], request.form
    back = group if "group" in form else answer
    try:
        with desk().changing() as book:
            for row in zip(form.getlist("id"), form.getlist("worth"), form.getlist("text"), strict=False):
                items.change(book, asked, *row)
    except UserError as error:
        return back(question, copy, error.text)
    return redirect(url_for(f".{back.__name__}", question=question, copy=copy), 303)


@routes.post("/point/<path:question>/<copy>")
def point(question: str, copy: str) -> Response:
    sheet, _, _, seat = _find(question, copy)
    book, mask, key, named = desk().gradebook, desk().mask(sheet, seat), seat.copy.key, request.form["function"]
    function = next((one for one in book.result(key).functions if mask(one) == named), named)
    try:
        again = remarked(book, key, question, function or None)
        with desk().changing():
            again.store(book)
    except UserError as error:
        return answer(question, copy, mask(error.text))
    result, moved = book.report(key).details(question), _moved(sheet, seat, book.marked(key))
    if function and result.status in ("manual", "fault", "missing"):
        desk().tell(_UNUSABLE.format(function=mask(function)) + moved, "partial")
    else:
        desk().tell(_AGAIN + (moved or _SAME))
    return redirect(link(question, seat), 303)


def _find(question: str, copy: str) -> tuple[Sheet, list[Seat], QuestionOutline, Seat]:
    sheet = desk().gradebook.sheet()
    seats = [seat for seat in desk().seats(sheet) if any(mark.id == question for mark in seat.copy.marks)]
    return sheet, seats, find_question(sheet, question), find_seat(seats, copy)


def _seen() -> Entry | None:
    try:
        return codec.loads(request.form["seen"], Entry) if "seen" in request.form else None
    except (ValueError, TypeError):
        abort(400)


def _moved(sheet: Sheet, seat: Seat, now: MarkedCopy, but: str = "") -> Text:
    """A sentence for each question of this copy whose points are no longer those of `seat`."""
    said = NOTHING
    for old, new in zip(seat.copy.marks, now.marks, strict=False):
        if old.points != new.points and old.id != but:
            before, after = (_WAITING if mark.points is None else mark.points for mark in (old, new))
            said += _MOVED.format(
                copy=seat.label, question=sheet.outline.question(old.id).number, old=before, new=after
            )
    return said


def _page(
    template: str, error: Text, sheet: Sheet, seats: list[Seat], asked: QuestionOutline, seat: Seat, **values: object
) -> Response:
    book, lang = desk().gradebook, desk().lang
    entry, evidence = (
        Entry.stored(book, seat.copy.key, asked, lang),
        book.report(seat.copy.key).details(asked.id).excerpts,
    )
    # The students may not write in the language of the page.
    terms = key_terms(f"{asked.model_text.fr} {asked.model_text.en}") if asked.kind == "written" else {}
    return page(
        template,
        400 if error else 200,
        error=error,
        sheet=sheet,
        question=asked,
        seat=seat,
        members=flow.alike(seats, asked, seat),
        left=len(flow.waiting(seats, asked)),
        mark=seat.mark(asked.id),
        automatic=desk().automatic(seat.copy.key, asked.id),
        entry=entry,
        seen=json.dumps(asdict(entry)),
        offers=items.offers(book, asked),
        mask=desk().mask(sheet),
        terms=terms,
        highlighted=highlighted,
        model=model_answer(asked.model_text, lang, stems(evidence) if terms else ()),
        **values,
    )
