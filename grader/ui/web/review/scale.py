"""The scale as a form: points, costs, compétences and lateness. No code runs when it changes."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from datetime import datetime
from typing import Literal

from flask import Blueprint, jsonify, redirect, request, url_for
from werkzeug import Response

from grader.classroom.exports.students import class_mean, totals
from grader.classroom.gradebook import Gradebook, Setup
from grader.classroom.gradebook.additions import LATENESS, SKILLS, Lateness, Skills
from grader.classroom.rubric import Rubric
from grader.model.errors import UserError
from grader.model.marks import Sheet
from grader.model.result import CopyResult
from grader.model.text import NOTHING, Text, printable
from grader.reports.wording import first_sentence, points
from grader.ui.web.review.numbers import read_number
from grader.ui.web.review.pages import desk, page, scripted

routes = Blueprint("scale", __name__)

# Those of the French physics curriculum.
USUAL_SKILLS = (
    Text("Understand", "S’approprier"),
    Text("Analyse", "Analyser"),
    Text("Carry out", "Réaliser"),
    Text("Validate", "Valider"),
    Text("Communicate", "Communiquer"),
)
_MOST_SKILLS = 12
_ROUNDINGS: dict[str, Literal["nearest", "up", "down"]] = {"nearest": "nearest", "up": "up", "down": "down"}

_POINTS = Text("Points of {number}", "Points de {number}")
_COST = Text("Cost of a mistake in {number}, in %", "Coût d’une erreur de {number}, en %")
_TOTAL, _STEP = Text("Mark out of", "Note sur"), Text("Rounding", "Arrondi")
_PER_DAY, _MOST = Text("Points for each day", "Points par jour"), Text("Largest penalty", "Pénalité maximale")
_NOTHING_COUNTS = Text("At least one question must be worth points.", "Au moins une question doit valoir des points.")
_NOT_A_DATE = Text("The deadline is not a date.", "La date limite n’est pas une date.")


@routes.get("/scale")
def form(error: Text = NOTHING) -> Response:
    book = desk().gradebook
    setup, sheet = book.setup, book.sheet()
    return page(
        "review/scale.html",
        400 if error else 200,
        error=error,
        sheet=sheet,
        questions=setup.outline.questions,
        rubric=setup.rubric,
        skills=_skills(book),
        lateness=book.record(LATENESS) or Lateness(),
        dated=sum(bool(copy.handed_in) for copy in book.heads().values()),
        met=_met(book),
        figures=_figures(sheet),
        first_sentence=first_sentence,
    )


@routes.post("/scale")
def save() -> Response:
    """Save the scale, whole or not at all. Only the fields that she changed count, so another tab's are kept."""
    book, lang = desk().gradebook, desk().lang
    try:
        with desk().lock:
            rubric, skills, lateness = _rubric(book.setup), _read_skills(book), _lateness(book)
            with desk().changing(request.form.get("visit", "")):
                book.set_rubric(rubric)
                book.set_record(SKILLS, skills)
                book.set_record(LATENESS, lateness)
    except UserError as error:
        return jsonify(error=error.text(lang)) if scripted() else form(error.text)
    return jsonify(shown=_figures(book.sheet())) if scripted() else redirect(url_for(".form"), 303)


def _changed(name: str) -> bool:
    """Whether she changed this field. A form sent without the page's script does not say: then all count."""
    changed = request.form.getlist("changed")
    return name in changed if changed else name in request.form or name.startswith(("counted:", "skills:"))


def _number(name: str, stored: float | None, least: float, most: float, what: Text) -> float | None:
    return read_number(request.form.get(name, ""), least, most, what) if _changed(name) else stored


def _rubric(setup: Setup) -> Rubric:
    stored, worth, left_out, costs = setup.rubric, {}, [], {}
    for question in setup.outline.questions:
        id, number = question.id, question.number
        typed = _number(f"points:{id}", stored.points.get(id), 0, 1000, _POINTS.format(number=number))
        if typed is not None and typed != question.points:
            worth[id] = typed
        if f"counted:{id}" not in request.form if _changed(f"counted:{id}") else id in stored.left_out:
            left_out.append(id)
        own = dict(stored.costs.get(id, {}))
        for mistake in question.mistakes:
            if _changed(name := f"cost:{id}:{mistake.label}"):
                own.pop(mistake.label, None)
                if (percent := _number(name, None, 0, 100, _COST.format(number=number))) is not None:
                    own[mistake.label] = percent / 100
        if own:
            costs[id] = own
    if not any(worth.get(one.id, one.points) for one in setup.outline.questions if one.id not in left_out):
        raise UserError(_NOTHING_COUNTS)
    rounding = request.form.get("rounding", "") if _changed("rounding") else ""
    return replace(
        stored,
        points=worth,
        left_out=tuple(left_out),
        costs=costs,
        total=_number("total", stored.total, 1, 10000, _TOTAL),
        round_to=_number("round_to", stored.round_to, 0, 10, _STEP) or Rubric.round_to,
        rounding=_ROUNDINGS.get(rounding, stored.rounding),
    )


def _skills(book: Gradebook) -> Skills:
    return book.record(SKILLS) or Skills(tuple(name(book.lang) for name in USUAL_SKILLS))


def _read_skills(book: Gradebook) -> Skills | None:
    stored, form = _skills(book), request.form
    names = stored.names
    if _changed("names"):
        typed = (" ".join(printable(name).split())[:40] for name in form["names"].replace(";", ",").split(","))
        names = tuple(dict.fromkeys(filter(None, typed)))[:_MOST_SKILLS]
    # A compétence that she renames keeps its questions.
    gone, come = ([name for name in a if name not in b] for a, b in ((stored.names, names), (names, stored.names)))
    renamed = dict(zip(gone, come, strict=True)) if len(gone) == len(come) else {}
    of = {}
    for question in book.setup.outline.questions:
        field = f"skills:{question.id}"
        ticked = form.getlist(field) if _changed(field) else stored.of.get(question.id, ())
        if kept := tuple(name for name in names if name in [renamed.get(one, one) for one in ticked]):
            of[question.id] = kept
    return book.record(SKILLS) if Skills(names, of) == stored else Skills(names, of)


def _lateness(book: Gradebook) -> Lateness | None:
    stored = book.record(LATENESS) or Lateness()
    deadline = request.form["deadline"] if _changed("deadline") else stored.deadline
    try:
        deadline = deadline and datetime.fromisoformat(deadline).strftime("%Y-%m-%dT%H:%M").zfill(16)
    except ValueError:
        raise UserError(_NOT_A_DATE) from None
    per_day = _number("per_day", stored.per_day, 0, 1000, _PER_DAY) or 0.0
    lateness = Lateness(deadline, per_day, _number("most", stored.most, 0, 1000, _MOST))
    return None if lateness == Lateness() else lateness


def _met(book: Gradebook) -> Counter[tuple[str, str]]:
    """How many copies make each mistake, by question and label: those that she has waived too."""
    results = (book.database.decoded(row[0], CopyResult) for row in book.database.run("SELECT verdicts FROM results"))
    found = (question for result in results for question in result.questions)
    return Counter((one.id, label) for one in found for label in {finding.label for finding in one.findings})


def _figures(sheet: Sheet) -> dict[str, str]:
    """What the page shows of the marks, by the id of the element that shows it."""
    possible = sum(question.points for question in sheet.outline.questions)
    figures = {
        "sum": possible,
        "out-of": sheet.copies[0].out_of if sheet.copies else possible,
        "mean": class_mean(sheet),
        "least": min(totals(sheet), default=None),
        "best": max(totals(sheet), default=None),
        "late": sum(copy.extras.days_late > 0 for copy in sheet.copies),
    }
    return {name: points(value, desk().lang) for name, value in figures.items()}
