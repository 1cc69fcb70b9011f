"""The class list, and whose each copy is."""

from __future__ import annotations

from pathlib import Path

from flask import Blueprint, abort, g, redirect, request, url_for
from werkzeug import Response

from grader.model.errors import UserError
from grader.model.text import NOTHING, Text
from grader.ui.web.review.pages import desk, find_seat, page, seat_at, uploaded

routes = Blueprint("class_list", __name__)

_SAVED = Text("Choices saved: {count}.", "Choix enregistrés : {count}.")


@routes.get("/roster")
def roster(error: Text = NOTHING) -> Response:
    if desk().hide_names:
        return page("review/named.html", error=error)
    book = desk().gradebook
    sheet = book.sheet()
    seats = {seat.copy.key: seat for seat in desk().seats(sheet)}
    taken = {line.copy for line in sheet.roster}
    return page(
        "review/roster.html",
        400 if error else 200,
        error=error,
        sheet=sheet,
        seats=seats,
        unclaimed=[key for key in seats if key not in taken],
        shared=desk().shared(sheet),
        pairs=() if sheet.roster else sheet.proposed_pairs,
        cautions=sheet.roster_cautions,
        rows=desk().roster_rows,
    )


@routes.post("/roster")
def give() -> Response:
    def take(path: Path) -> None:
        desk().give_roster(path)
        if "share_roster" in g:  # in the app, the list serves all the practicals of the class
            g.share_roster(path)

    try:
        uploaded(take)
    except UserError as error:
        return roster(error.text)
    return redirect(url_for(".roster"), 303)


@routes.post("/roster/choice")
def choose() -> Response:
    """Save whose each copy is, for every line of the form that she has changed, as one change."""
    sheet, form = desk().gradebook.sheet(), request.form
    seats, names = desk().seats(sheet), form.getlist("name")
    if not {*names} <= {line.name for line in sheet.roster}:
        abort(404)
    lines = zip(names, form.getlist("copy"), form.getlist("was") or [""] * len(names), strict=False)
    choices = {name: copy for name, copy, was in lines if copy and copy != was}
    with desk().changing() as book:
        for name, copy in choices.items():
            book.choose(name, None if copy == "none" else find_seat(seats, copy).copy.key)
    desk().tell(_SAVED.format(count=len(choices)))
    return redirect(url_for(".roster"), 303)


@routes.post("/roster/pair/<copy>")
def pair(copy: str) -> Response:
    """Save whether a student named inside a copy shares it; with no name, that its students are indeed a pair."""
    key, name = seat_at(copy).copy.key, request.form.get("name", "")
    if name and (key, name) not in desk().gradebook.proposed_pairs():
        abort(404)
    with desk().changing() as book:
        if not name:
            desk().confirm_shared(key)
        elif request.form["shares"] == "1":
            book.pair(key, name)
        else:
            book.refuse_pair(key, name)
    return redirect(url_for(".roster"), 303)
