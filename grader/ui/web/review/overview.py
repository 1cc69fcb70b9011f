"""The first page, and what every page offers: undo, hiding names, the reports."""

from __future__ import annotations

from flask import Blueprint, abort, redirect, request, url_for
from werkzeug import Response

from grader.classroom import fixes
from grader.classroom.gradebook import TeacherChange
from grader.ui.web.review import flow
from grader.ui.web.review.names import handle
from grader.ui.web.review.pages import desk, page

routes = Blueprint("overview", __name__)


@routes.get("/")
def home() -> Response:
    sheet, unmarked = desk().gradebook.sheet(), desk().unmarked()
    seats = desk().seats(sheet)
    waiting = {one.id: [] if unmarked else flow.waiting(seats, one) for one in sheet.outline.questions}
    falls = {fall.key: fall for fall in sheet.fallen}
    doubts = sum(bool(line.candidates) for line in sheet.roster) + len(desk().shared(sheet))
    doubts += 0 if sheet.roster else len(sheet.proposed_pairs)
    values = {"waiting": waiting, "unmarked": unmarked, "address": flow.address, "falls": falls, "doubts": doubts}
    return page("review/home.html", sheet=sheet, seats=seats, shared=fixes.groups(sheet), **values)


@routes.post("/undo")
def undo() -> Response:
    """Undo the last change, and go to the page that shows it."""
    change, several = desk().undo()
    return redirect(_place_of(change, several) if change else url_for(".home"), 303)


@routes.post("/names")
def names() -> Response:
    desk().hide_names = request.form.get("hide") == "1"
    back, home_page = request.form.get("back", ""), url_for(".home")
    return redirect(back if back.startswith(home_page) and back.isprintable() else home_page, 303)


@routes.get("/out/<path:name>")
def published(name: str) -> Response:
    """The class page and the reports, as they are in OUT. Each carries its own content security policy."""
    gradebook = desk().gradebook
    if name not in ("index.html", "grades.csv", *map(gradebook.report_path, gradebook.digests())):
        abort(404)
    if desk().hide_names:
        return page("review/named.html")
    desk().publisher.now()
    try:
        data = (gradebook.out / name).read_bytes()
    except OSError:
        abort(404)
    kind = "text/html" if name.endswith(".html") else "text/csv"
    return Response(data, mimetype=kind, headers={"Content-Security-Policy": "frame-ancestors 'none'"})


def _place_of(change: TeacherChange, several: bool) -> str:
    sheet = desk().gradebook.sheet()
    copy = next((copy for copy in sheet.copies if copy.key == change.key), None)
    if change.kind in ("choice", "roster", "partner", "shared"):
        return url_for("class_list.roster", undone=1)
    if change.kind in ("rubric", "skills", "lateness"):
        return url_for("scale.form", undone=1)
    if change.kind == "fix-group":
        return url_for("fixes.shared", undone=1)
    if copy is None:
        return url_for(".home", undone=1)
    if all(mark.id != change.question for mark in copy.marks):
        return url_for("whole.copy", copy=handle(copy.key), undone=1)
    place = "marking.group" if several else "marking.answer"
    return url_for(place, question=change.question, copy=handle(copy.key), undone=1)
