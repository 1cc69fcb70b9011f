"""What the review page's routes share."""

from __future__ import annotations

import base64
import hashlib
import secrets
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeVar

from flask import Response, abort, current_app, g, request, url_for
from markupsafe import Markup

from grader.classroom.exports.archive import safe_name
from grader.classroom.exports.students import total
from grader.classroom.exports.table import decimal
from grader.model.errors import UserError
from grader.model.marks import Sheet
from grader.model.outline import QuestionOutline
from grader.model.text import Text
from grader.reports import environment
from grader.reports.rendering import asset, policy
from grader.ui.web.review.desk import Desk, Seat

Read = TypeVar("Read")

OPENABLE = (".pdf", ".png", ".jpg", ".jpeg", ".gif", ".webp")  # what a browser shows, and runs nothing of
_SCRIPTS = ("review/pages.js", "review/marking.js", "review/forms.js", "app/dropping.js")


def desk() -> Desk:
    return g.desk


def page(template: str, status: int = 200, /, **values: object) -> Response:
    """A page of the site. Outside a practical, its `desk` is None; under `tpgrader review`, its `workspace` is."""
    sitting, config = g.get("desk") if status < 500 else None, current_app.config
    lang, (script, rules) = config["LANG"], _script()
    html = (
        environment(lang)
        .get_template(template)
        .render(
            desk=sitting,
            workspace=config.get("WORKSPACE"),
            practical=g.get("practical") if sitting else None,
            script=script,
            rules=rules,
            url=url_for,
            link=link,
            total=total,
            exact=lambda points: "" if points is None else decimal(points, lang),
            allowance=lambda endpoint: config["ALLOWANCES"].get(endpoint, config["USUAL_ALLOWANCE"]),
            here=request.full_path.rstrip("?") if request.method == "GET" else "",
            is_openable=lambda name: name.lower().endswith(OPENABLE),
            visit=secrets.token_hex(8),
            flags=request.args,
            **values,
        )
    )
    return Response(html, status, {"Content-Security-Policy": f"{rules}; frame-ancestors 'none'"})


@cache
def _script() -> tuple[Markup, str]:
    """The one script of every page, and the policy under which it alone runs."""
    script = Markup("\n").join(map(asset, _SCRIPTS))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    return script, f"{policy(forms=True)}; script-src 'sha256-{digest}'; connect-src 'self'"


def link(question: str, seat: Seat) -> str:
    return url_for("marking.answer", question=question, copy=seat.handle)


def find_seat(seats: list[Seat], handle: str) -> Seat:
    return next((seat for seat in seats if seat.handle == handle), None) or abort(404)


def seat_at(handle: str) -> Seat:
    """The copy that an address names, for a route that needs nothing else of the class."""
    return find_seat(desk().seats(desk().gradebook.sheet()), handle)


def find_question(sheet: Sheet, wanted: str) -> QuestionOutline:
    return next((question for question in sheet.outline.questions if question.id == wanted), None) or abort(404)


def scripted() -> bool:
    """Whether the page's script is asking, rather than a plain form."""
    return request.accept_mimetypes.best == "application/json"


def uploaded(read: Callable[[Path], Read]) -> Read:
    """What `read` makes of the request's one file."""
    upload = request.files.get("file")
    if upload is None or not upload.filename:
        raise UserError(Text("Choose a file first.", "Choisissez d’abord un fichier."))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, safe_name(upload.filename))  # under its own name, which messages give
        upload.save(path)
        return read(path)
