"""Keeps a local page from other sites open in the browser, and from other users of the computer."""

from __future__ import annotations

import hmac

from flask import Flask, Response, request

from grader.model.text import Text

_LOCAL = ("127.0.0.1", "localhost")
_REFUSED = Text(
    "Refused. Start tpgrader again, and open the whole address that it shows: it changes at each launch.",
    "Accès refusé. Relancez tpgrader et ouvrez l’adresse complète qu’il affiche : elle change à chaque lancement.",
)


def protect(app: Flask, token: str, lang: str) -> None:
    """Refuse any request that is not local or lacks the token.

    The token is the first part of every path: a cookie would also be sent to this computer's other ports.
    """

    @app.before_request
    def check() -> Response | None:
        host = request.headers.get("Host", "")
        allowed = (
            host.partition(":")[0] in _LOCAL
            and request.headers.get("Origin", f"http://{host}") == f"http://{host}"
            and hmac.compare_digest(request.path.split("/")[1].encode(errors="replace"), token.encode())
        )
        return None if allowed else Response(_REFUSED(lang), 403, mimetype="text/plain")

    @app.after_request
    def harden(response: Response) -> Response:
        response.headers.setdefault("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'")
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers["Referrer-Policy"] = "same-origin"
        response.headers["Cache-Control"] = "no-store"
        return response
