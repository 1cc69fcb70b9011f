"""The page on which a student drops a file and reads its self-check. Nothing of the file is kept."""

from __future__ import annotations

import io
import math
import secrets
import threading
from collections.abc import Callable
from concurrent import futures
from typing import IO, Any
from urllib.parse import urlsplit

from flask import Flask, Request, Response, request
from markupsafe import Markup
from werkzeug.exceptions import HTTPException

from grader.model.errors import UserError
from grader.model.outline import Outline
from grader.model.text import NOTHING, Text
from grader.reports import environment
from grader.ui.selfcheck.uploads import FAILED, TOO_LARGE, Upload
from grader.ui.web.drop_limits import DropLimits, Rate

Submit = Callable[[list[Upload]], "futures.Future[str]"]  # gives the HTML of the report

FORM_BYTES = 100_000  # what a form weighs beyond its files
_COOKIE = "tpgrader-browser"

_NO_FILE = Text(
    "Choose a file: your script or your notebook.", "Choisissez un fichier : votre script ou votre notebook."
)
_TOO_OFTEN = Text(
    "You have sent many files in a minute. Try again in {seconds} s.",
    "Vous avez envoyé beaucoup de fichiers en une minute. Réessayez dans {seconds} s.",
)
_ROOM_TOO_OFTEN = Text(
    "Too many files are coming from your room or network. Try again in {seconds} s.",
    "Trop de fichiers arrivent de votre salle ou de votre réseau. Réessayez dans {seconds} s.",
)
_BUSY = Text(
    "Too many files are waiting to be checked. Send yours again in a minute.",
    "Trop de fichiers attendent d’être vérifiés. Renvoyez le vôtre dans une minute.",
)
_ELSEWHERE = Text(
    "Open this page at the address that your teacher gave, and send your file from there.",
    "Ouvrez cette page à l’adresse donnée par votre professeur, et envoyez votre fichier de là.",
)
_NO_PAGE = Text("There is nothing else here than this page.", "Il n’y a ici que cette page.")


class _InMemory(Request):
    def _get_file_stream(self, *args: Any, **kwargs: Any) -> IO[bytes]:
        return io.BytesIO()


class _DropPage:
    """The page's handlers, and the limits that they share."""

    def __init__(self, outline: Outline, submit: Submit, lang: str, limits: DropLimits, hosts: tuple[str, ...]) -> None:
        self.outline, self.submit, self.lang, self.limits, self.hosts = outline, submit, lang, limits, hosts
        self.browsers, self.addresses = Rate(limits.per_browser), Rate(limits.per_address)
        self.places = threading.BoundedSemaphore(limits.queue)
        self.too_large = TOO_LARGE.format(mb=limits.megabytes)

    def form(self, refusal: Text = NOTHING, status: int = 200, retry: int = 0, report: str = "") -> Response:
        template = environment(self.lang).get_template("drop.html")
        page = template.render(
            outline=self.outline,
            refusal=refusal,
            report=Markup(report),
            megabytes=self.limits.megabytes,
            too_large=self.too_large,
        )
        return Response(page, status, {"Retry-After": str(retry)} if retry else {})

    def guard(self) -> Response | None:
        """Refuse a request from another site, which must not make a visitor's browser send code here."""
        foreign = request.method == "POST" and request.origin and request.origin.partition("://")[2] != request.host
        if foreign or (self.hosts and urlsplit(f"//{request.host}").hostname not in self.hosts):
            return self.form(_ELSEWHERE, 403)
        return None

    def receive(self) -> Response:
        browser = request.cookies.get(_COOKIE, "")[:32]
        if browser and (seconds := math.ceil(self.browsers.wait(browser))):
            return self.form(_TOO_OFTEN.format(seconds=seconds), 429, seconds)
        if seconds := math.ceil(self.addresses.wait(request.remote_addr or "")):
            return self.form(_ROOM_TOO_OFTEN.format(seconds=seconds), 429, seconds)
        if not self.places.acquire(blocking=False):
            return self.form(_BUSY, 503, 60)
        try:
            return self.check()
        finally:
            self.places.release()

    def check(self) -> Response:
        files = [(file.filename, file.read()) for file in request.files.getlist("file") if file.filename]
        if not files and (code := request.form.get("code")):
            files = [("code.py", code.encode())]
        if not files:
            return self.form(_NO_FILE, 400)
        if sum(len(data) for _, data in files) > self.limits.megabytes * 1_000_000:
            return self.form(self.too_large, 413)
        report = self.submit(files)
        try:
            return self.form(report=report.result(self.limits.wait_seconds))
        except futures.TimeoutError:
            report.cancel()
            return self.form(_BUSY, 503, 60)
        except UserError as error:
            return self.form(error.text, 422)

    def refuse(self, error: HTTPException) -> Response:
        status = error.code or 500
        return self.form({400: _NO_FILE, 413: self.too_large, 500: FAILED}.get(status, _NO_PAGE), status)


def create_app(outline: Outline, submit: Submit, lang: str, limits: DropLimits, hosts: tuple[str, ...] = ()) -> Flask:
    """`hosts` are the only names under which the page answers; any name when there is none."""
    page = _DropPage(outline, submit, lang, limits, hosts)
    app = Flask(__name__, static_folder=None, template_folder=None)
    app.request_class = _InMemory
    app.config["MAX_CONTENT_LENGTH"] = limits.megabytes * 1_000_000 + FORM_BYTES
    app.before_request(page.guard)
    app.get("/")(page.form)
    app.post("/")(page.receive)
    app.register_error_handler(HTTPException, page.refuse)
    app.after_request(_finish)
    return app


def _finish(response: Response) -> Response:
    response.headers.update(
        {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff", "X-Frame-Options": "DENY"}
    )
    if _COOKIE not in request.cookies:
        response.set_cookie(_COOKIE, secrets.token_hex(16), httponly=True, samesite="Strict")
    return response
