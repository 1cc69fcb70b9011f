"""The first page, and a new marking."""

from __future__ import annotations

import re
import shutil
import textwrap
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from flask import Blueprint, abort, redirect, request, url_for
from werkzeug import Response

from grader import catalogue
from grader.classroom.exports.students import class_mean
from grader.classroom.gradebook import DamagedError, Gradebook, restoring
from grader.classroom.gradebook.backups import Backup, backups
from grader.model.errors import UserError
from grader.model.marks import Sheet
from grader.model.outline import Outline
from grader.model.text import NOTHING, Text
from grader.ui.web.app import solution, subject
from grader.ui.web.app.context import find_practical, workspace
from grader.ui.web.app.practical import Practical
from grader.ui.web.review.names import handle
from grader.ui.web.review.pages import page

routes = Blueprint("home", __name__)

_BARE, _LONGEST = 8, 45  # characters of a practical's name: as few as “TP 3”, which says nothing; and the most
_DEMO = "conduction"
_DEMO_CLASS = Text("Made-up class", "Classe fictive")
_DAMAGED = Text("Its gradebook is damaged or gone.", "Son carnet de notes est endommagé ou a disparu.")
_REPLACED = Text(
    "Its gradebook lacks work that a backup has. If a synchronisation is under way, let it finish.",
    "Il manque à son carnet de notes du travail que contient une sauvegarde. Si une synchronisation est en cours, "
    "laissez-la finir.",
)
_USUAL_CLASS = Text("My class", "Ma classe")


@dataclass(frozen=True)
class Card:
    """A practical's card on the first page: its marks so far, or what is wrong with it."""

    practical: Practical
    sheet: Sheet | None = None
    unmarked: int = 0
    waiting: int = 0
    problem: Text = NOTHING
    backups: Sequence[Backup] = ()  # the ways out, when its gradebook is damaged
    replaced: bool = False

    @classmethod
    def of(cls, practical: Practical) -> Card:
        try:
            desk = practical.desk
            sheet = desk.gradebook.sheet()
            waiting = sum(seat.waits(mark.id) for seat in desk.seats(sheet) for mark in seat.copy.marks)
            return cls(practical, sheet, desk.unmarked(), waiting)
        except DamagedError as error:
            said = _REPLACED if error.replaced else _DAMAGED
            return cls(practical, problem=said, backups=backups(practical.out), replaced=error.replaced)
        except UserError as error:
            return cls(practical, problem=error.text)

    @property
    def mean(self) -> float | None:
        return class_mean(self.sheet) if self.sheet else None


@routes.get("/")
def home() -> Response:
    classes = {name: list(map(Card.of, reversed(found))) for name, found in workspace().classes().items()}
    return page("app/home.html", classes=classes, handle=handle)


@routes.get("/new")
def new(error: Text = NOTHING) -> Response:
    classes = [name for name in workspace().classes() if name and name != _DEMO_CLASS(workspace().lang)]
    group = request.values.get("group", classes[0] if len(classes) == 1 else "")
    values = {"classes": classes, "group": group, "name": request.values.get("name", ""), "built_in": _built_in()}
    return page("app/new.html", 400 if error else 200, error=error, **values)


@routes.post("/new")
def create() -> Response:
    group = request.form.get("group", "").strip() or _USUAL_CLASS(workspace().lang)
    try:
        made = _create(group, request.form.get("name", "").strip(), request.form.get("assignment", ""))
    except UserError as error:
        return new(error.text)
    return redirect(url_for("setting.statement", practical=made.id), 303)


@routes.post("/demo")
def demo() -> Response:
    made = _create(_DEMO_CLASS(workspace().lang), "", _DEMO)
    copies = catalogue.load(_DEMO).demo or abort(404)
    made.desk.gradebook.database.set_fact("demo", True)
    made.deposits.add(lambda folder: shutil.copytree(copies, folder / "copies"))
    made.mark()
    return redirect(url_for("preparing.copies", practical=made.id), 303)


@routes.post("/restore/<wanted>")
def restore(wanted: str) -> Response:
    """Restore the backup named, or the latest sound one; or `keep` the gradebook that is there."""
    practical = find_practical(wanted)
    practical.close()
    if "keep" in request.form:
        restoring.keep(practical.out)
    else:
        named = (one for one in backups(practical.out) if one.path.name == request.form.get("backup"))
        restoring.restore(practical.out, next(named, None))
    return redirect(url_for("overview.home", practical=practical.id), 303)


@routes.post("/quit")
def leave() -> Response:
    threading.Timer(0.3, workspace().quit).start()  # once this page has gone out
    return page("app/closed.html")


def _built_in() -> dict[str, Outline]:
    outlines = {}
    for name in catalogue.names():
        with suppress(UserError):  # one broken plug-in must not hide the others
            outlines[name] = catalogue.load(name).outline()
    return outlines


def _create(group: str, name: str, built_in: str) -> Practical:
    """Make a practical, built in or from the request's files. Nothing is left behind if they cannot be used."""
    space = workspace()
    if built_in and built_in not in catalogue.names():
        abort(404)
    files = request.files.getlist("files")
    out = space.free_place(group, name or "TP")
    try:
        description = subject.describe(out, built_in or str(solution.receive(out, files)))
        with Gradebook.open(out, create=True) as book:
            book.configure(replace(book.setup, lang=space.lang))
            subject.install(book, description)
    except BaseException:
        shutil.rmtree(out, ignore_errors=True)
        with suppress(OSError):
            out.parent.rmdir()
        raise
    if not name:  # only now is its title known
        named = space.free_place(group, _short(description.outline.title(space.lang)))
        space.move(space.at(out), named)
        out = named
    return space.at(out)


def _short(title: str) -> str:
    """A name for a practical: the first part of its title, past a mere “TP 3 :”."""
    parts = re.split(r"\s*:\s|\.\s", title)
    telling = next((part for part in parts if len(part) > _BARE), title)
    return textwrap.shorten(telling[:1].upper() + telling[1:], _LONGEST, placeholder="") or "TP"
