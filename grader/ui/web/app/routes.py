"""Puts the app together: its own pages, and those of `review` once for each practical."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from flask import Flask, g, request

from grader.model.errors import UserError
from grader.ui.web.app import class_list, home, preparing, setting, uploads, year
from grader.ui.web.app.context import find_practical
from grader.ui.web.app.workspace import Workspace
from grader.ui.web.review.app import PAGES, UploadLimit, guarded

_DROPS = ("home.create", "preparing.drop", "setting.replace")


def create_app(workspace: Workspace) -> Flask:
    """Every route is under `/<workspace.token>/`, and a practical's under `tp/<its id>/` there."""
    allowance = UploadLimit(uploads.MOST_BYTES, uploads.MOST_FILES, uploads.TOO_MUCH)
    app = guarded(workspace.token, workspace.lang, dict.fromkeys(_DROPS, allowance))
    app.config["WORKSPACE"] = workspace
    for module in (home, year):
        app.register_blueprint(module.routes, url_prefix=f"/{workspace.token}")
    for routes in (setting.routes, preparing.routes, *PAGES):
        app.register_blueprint(routes, url_prefix=f"/{workspace.token}/tp/<practical>")

    @app.before_request
    def open_practical() -> None:
        if wanted := (request.view_args or {}).pop("practical", None):
            practical = find_practical(wanted)
            g.desk, g.practical = practical.desk, practical
            if practical.group:
                g.share_roster = partial(_share_roster, workspace)

    @app.url_defaults
    def stay_in_practical(endpoint: str, values: dict[str, Any]) -> None:
        if "practical" in g and app.url_map.is_endpoint_expecting(endpoint, "practical"):
            values.setdefault("practical", g.practical.id)

    return app


def _share_roster(workspace: Workspace, given: Path) -> None:
    class_list.keep(g.practical.out.parent, given)
    for other in workspace.classes()[g.practical.group]:
        if other is not g.practical:
            with suppress(UserError):  # a gradebook that cannot be opened says so on the first page
                other.desk.give_roster(given)
