"""The page on which copies are dropped, and their marking is watched."""

from __future__ import annotations

import zipfile
import zlib
from functools import partial

from flask import Blueprint, abort, jsonify, redirect, request, url_for
from werkzeug import Response

from grader.classroom.intake.names import words_of
from grader.classroom.run.fixing import FIXES
from grader.model.errors import UserError
from grader.model.text import NOTHING, Text, fold
from grader.ui.web.app import uploads
from grader.ui.web.app.context import practical
from grader.ui.web.review.pages import OPENABLE, desk, page, seat_at

routes = Blueprint("preparing", __name__)

_NOT_KEPT = Text(
    "This file cannot be found here: open it from your own download.",
    "Ce fichier est introuvable ici : ouvrez-le depuis votre propre téléchargement.",
)


@routes.get("/copies")
def copies(error: Text = NOTHING) -> Response:
    sheet = desk().gradebook.sheet()
    left = desk().unmarked() or len(practical().deposits.pending())
    values = {"sheet": sheet, "seats": desk().seats(sheet), "run": practical().run, "left": left}
    return page("app/copies.html", 400 if error else 200, error=error, running=practical().running, **values)


@routes.post("/copies")
def drop() -> Response:
    try:
        practical().deposits.add(partial(uploads.save, request.files.getlist("files")))
    except UserError as error:
        return copies(error.text)
    return resume()


@routes.post("/copies/resume")
def resume() -> Response:
    practical().mark()
    return redirect(url_for(".copies"), 303)


@routes.post("/copies/cancel")
def cancel() -> Response:
    if run := practical().run:
        run.stop(for_good=True)
    return redirect(url_for(".copies"), 303)


@routes.get("/copies/progress")
def progress() -> Response:
    run = practical().run
    if run is None or not run.active:
        return jsonify(active=False)
    ready = run.work == FIXES  # the marks are written, and do not depend on what is left to do
    return jsonify(active=True, work=run.work(desk().lang), done=run.done, total=run.total, ready=ready)


@routes.get("/copies/<copy>/<int:rank>")
def attachment(copy: str, rank: int) -> Response:
    """A PDF or a photo, which the gradebook knows by its name alone."""
    key = seat_at(copy).copy.key
    heads = desk().gradebook.heads()
    own = heads.pop(key)
    name = own.attachments[rank] if rank < len(own.attachments) else ""
    if not name.lower().endswith(OPENABLE):
        abort(404)
    alone = not any(fold(other).endswith(fold(name)) for head in heads.values() for other in head.attachments)
    theirs = set(words_of(own.folder or own.student))
    try:
        data = practical().deposits.attachment(name, lambda path: alone or theirs <= set(words_of(path)))
    except (OSError, RuntimeError, zipfile.BadZipFile, zlib.error):
        data = None
    if data is None:
        raise UserError(_NOT_KEPT)
    # A browser's own PDF viewer needs more than our usual policy allows.
    policy = {"Content-Security-Policy": "script-src 'none'; frame-ancestors 'none'"}
    kind = name.rpartition(".")[2].lower().replace("jpg", "jpeg")
    return Response(data, mimetype="application/pdf" if kind == "pdf" else f"image/{kind}", headers=policy)
