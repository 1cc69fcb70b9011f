"""Puts the review page's routes together behind the guard."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from flask import Flask, Response, g, request

from grader.model.errors import UserError
from grader.model.text import Text
from grader.ui.web.guard import protect
from grader.ui.web.review import class_list, fixes, handing_back, marking, overview, scale, whole
from grader.ui.web.review.desk import Desk
from grader.ui.web.review.pages import page

PAGES = [module.routes for module in (overview, marking, fixes, whole, scale, class_list, handing_back)]

_ERRORS = {
    400: Text("This form is incomplete: reload the page.", "Ce formulaire est incomplet : rechargez la page."),
    404: Text("This page does not exist, or no longer does.", "Cette page n’existe pas, ou n’existe plus."),
    405: Text("This page cannot be opened directly.", "Cette page ne peut pas être ouverte directement."),
    500: Text(
        "tpgrader failed here; the details are in its window. The marks already saved are kept.",
        "tpgrader a échoué ici ; le détail est dans sa fenêtre. Les notes déjà enregistrées sont conservées.",
    ),
}


@dataclass(frozen=True)
class UploadLimit:
    """What one request may send."""

    size: int  # bytes
    files: int
    refusal: Text


_USUAL = UploadLimit(
    10 * 1024 * 1024, 1, Text("This file is too large: 10 MB at most.", "Ce fichier est trop gros : 10 Mo au plus.")
)
_FIELDS = 20  # of a form, beside its files


def create_app(desk: Desk) -> Flask:
    """Every route is under `/<desk.token>/`."""
    app = guarded(desk.token, desk.lang, {})
    app.before_request(lambda: setattr(g, "desk", desk))
    for routes in PAGES:
        app.register_blueprint(routes, url_prefix=f"/{desk.token}")
    return app


def guarded(token: str, lang: str, allowances: Mapping[str, UploadLimit]) -> Flask:
    """An application with no route yet. `allowances` are for the endpoints that take more than a small file."""
    app = Flask(__name__, static_folder=None, template_folder=None)
    app.config.update(LANG=lang, ALLOWANCES=allowances, USUAL_ALLOWANCE=_USUAL)
    protect(app, token, lang)

    def allowance() -> UploadLimit:
        return allowances.get(request.endpoint or "", _USUAL)

    @app.before_request
    def limit() -> None:
        request.max_content_length, request.max_form_parts = allowance().size, allowance().files + _FIELDS

    def explain(text: Text, status: int) -> Response:
        return page("review/error.html", status, error=text)

    app.register_error_handler(UserError, lambda error: explain(error.text, 400))
    app.register_error_handler(413, lambda _: explain(allowance().refusal, 413))
    for status in _ERRORS:
        app.register_error_handler(status, lambda error: explain(_ERRORS[error.code], error.code))
    return app
