"""One copy as a whole: its files and versions, and what the teacher adds to its mark."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from flask import Blueprint, abort, jsonify, redirect, request, url_for
from werkzeug import Response

from grader.classroom.exports.students import total
from grader.classroom.gradebook.additions import LATENESS, PERSONAL, Lateness, Personal
from grader.model.copy import Copy
from grader.model.errors import UserError
from grader.model.result import Excerpt
from grader.model.text import NOTHING, Text
from grader.program.reading import read
from grader.program.reading.files import cells_of, is_code
from grader.program.reading.limits import Unreadable
from grader.reports.wording import points
from grader.ui.web.review.editing import merged
from grader.ui.web.review.numbers import read_number
from grader.ui.web.review.pages import desk, find_seat, page, scripted, seat_at

routes = Blueprint("whole", __name__)

_BONUS, _DAYS = Text("Bonus", "Bonus"), Text("Days late", "Jours de retard")
_BACK = Text("This version now counts.", "C’est désormais cette version qui compte.")
_REMOVED = Text(
    "{copy} was taken out of the class. If it is handed in again, your marks come back with it.",
    "{copy} : copie retirée de la classe. Si elle est déposée à nouveau, vos notes reviendront avec elle.",
)


@routes.get("/copy/<copy>", endpoint="copy")
def show(copy: str, error: Text = NOTHING) -> Response:
    book = desk().gradebook
    sheet = book.sheet()
    seats = desk().seats(sheet)
    seat = find_seat(seats, copy)
    handed_in, mask = book.copy(seat.copy.key), desk().mask(sheet, seat)
    return page(
        "review/copy.html",
        400 if error else 200,
        error=error,
        sheet=sheet,
        seats=seats,
        seat=seat,
        pieces=mask(tuple(_cells(handed_in))),
        images=mask(tuple(image for _, image in read(handed_in).images)),
        mask=mask,
        personal=book.record(PERSONAL, seat.copy.key) or Personal(),
        lateness=book.record(LATENESS) or Lateness(),
        handed_in=handed_in.handed_in,
        versions=book.versions(seat.copy.key),
        fall=next((fall for fall in sheet.fallen if fall.key == seat.copy.key), None),
    )


@routes.post("/copy/<copy>")
def save(copy: str) -> Response:
    """Save her comment, bonus and lateness. Only the fields that she changed count, so another tab's are kept."""
    book, form, seat, error = desk().gradebook, request.form, seat_at(copy), NOTHING
    key, changed = seat.copy.key, form.getlist("changed") or ("comment", "bonus", "late")
    with desk().lock:
        stored = book.record(PERSONAL, key) or Personal()
        comment = merged(form["comment"], stored.comment, form.get("seen", stored.comment))
        bonus, days, waived = stored.bonus, stored.days_late, stored.waived
        try:
            if "bonus" in changed:
                bonus = read_number(form["bonus"], -seat.copy.out_of, seat.copy.out_of, _BONUS) or 0.0
            if {"late", "days", "waived"}.intersection(changed):
                late = round(read_number(form["days"], 1, 365, _DAYS) or 1) if "late" in form else 0
                days = None if late == (book.record(LATENESS) or Lateness()).days(book.copy(key)) else late
                waived = "waived" in form and bool(late)
        except UserError as refusal:
            error = refusal.text
        personal = Personal(comment, bonus, days, waived)
        with desk().changing(form.get("visit", "")):
            book.set_record(PERSONAL, None if personal == Personal() else personal, key)
    if not scripted():
        return show(copy, error) if error else redirect(url_for(".copy", copy=copy), 303)
    marked, lang = book.marked(key), desk().lang
    shown = {"total": points(total(marked), lang), "penalty": points(marked.extras.penalty, lang)}
    return jsonify(shown=shown, comment=comment, error=error(lang))


@routes.post("/copy/<copy>/version")
def version(copy: str) -> Response:
    key, number = seat_at(copy).copy.key, request.form.get("number", 0, int)
    with desk().changing() as book:
        chosen = next((one for one in book.versions(key) if one.number == number), None) or abort(404)
        if chosen.current:
            book.accept_fall(key)
        else:
            book.go_back(key, number)
    desk().tell(_BACK)
    return redirect(url_for(".copy", copy=copy), 303)


@routes.post("/copy/<copy>/remove")
def remove(copy: str) -> Response:
    seat = seat_at(copy)
    with desk().changing() as book:
        book.forget([seat.copy.key])
    desk().tell(_REMOVED.format(copy=seat.label))
    return redirect(url_for("overview.home"), 303)


def _cells(copy: Copy) -> Iterator[Excerpt]:
    for file in filter(is_code, copy.files):
        with suppress(Unreadable):  # the copy's notes say why
            for cell in cells_of(file)[0]:
                if cell.source.strip():
                    yield Excerpt(file.name, cell.number, 1, cell.source, "code" if cell.is_code else "prose")
