"""The table of marks, and its CSV form."""

from __future__ import annotations

import csv
import io

from grader.classroom.exports.students import ABSENT, Student, students
from grader.model.extras import Extras
from grader.model.marks import Sheet
from grader.model.text import Text, number, printable

Cell = str | float | None

TOTAL_COLUMN = 1
_HEADINGS = (Text("Student", "Élève"), Text("Mark", "Note"), Text("Out of", "Sur"), Text("State", "État"))
_REMARK = Text("Remark", "Remarque")
_EXTRAS = (
    Text("Bonus", "Bonus"),
    Text("Days late", "Jours de retard"),
    Text("Penalty", "Pénalité"),
    Text("General comment", "Appréciation"),
)
_FORMULA_SIGNS = tuple("=+-@＝＋－＠")


def table(sheet: Sheet, lang: str, by_title: bool = True) -> list[list[Cell]]:
    """The headings, then one row per student. A question that waits for the teacher is None.

    Without `by_title` it is grades.csv, which scripts read: questions go by their ids, and points are not rounded.
    """
    marks, names = sheet.copies[0].marks if sheet.copies else (), titles(sheet, lang)
    questions = [f"{names[mark.id] if by_title else mark.id} (/{decimal(mark.out_of, lang)})" for mark in marks]
    headings: list[Cell] = [*(heading(lang) for heading in _HEADINGS), *questions, _REMARK(lang)]
    people = students(sheet)
    rows = [headings, *(_row(student, [mark.id for mark in marks], lang, by_title) for student in people)]
    # After the usual columns, and only those that she has used.
    extras = [_extras(student.copy.extras, lang) if student.copy else {} for student in people]
    for heading in dict.fromkeys(heading for cells in extras for heading in cells):
        if any(cells.get(heading) is not None for cells in extras):
            for row, cell in zip(rows, [heading, *(cells.get(heading) for cells in extras)], strict=True):
                row.append(cell)
    return rows


def _extras(extras: Extras, lang: str) -> dict[str, Cell]:
    cells: list[Cell] = [extras.bonus, extras.days_late, extras.penalty, one_line(extras.comment)]
    named = zip(_EXTRAS, cells, strict=True)
    skills = {f"{one.name} (%)": None if one.share is None else round(100 * one.share) for one in extras.skills}
    return {**{heading(lang): cell or None for heading, cell in named}, **skills}


def titles(sheet: Sheet, lang: str) -> dict[str, str]:
    """Each question as the pages call it, by id."""
    return {question.id: one_line(question.heading(lang).replace("`", "")) for question in sheet.outline.questions}


def _row(student: Student, questions: list[str], lang: str, rounded: bool) -> list[Cell]:
    copy = student.copy
    points = {} if not copy else copy.shown_points if rounded else {mark.id: mark.points for mark in copy.marks}
    return [
        one_line(student.name),
        ABSENT if student.absent else student.total,
        copy.out_of if copy else None,
        student.state(lang),
        *(points.get(question) for question in questions),
        student.remark(lang),
    ]


def csv_bytes(sheet: Sheet, lang: str, by_title: bool = False) -> bytes:
    """The table as a CSV that Excel opens by a double click: with a BOM, and in French `;` and decimal commas."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter="," if lang == "en" else ";")
    writer.writerows([_written(cell, lang) for cell in row] for row in table(sheet, lang, by_title))
    return text.getvalue().encode("utf-8-sig")


def _written(cell: Cell, lang: str) -> str:
    if cell is None:
        return ""
    return inert(cell) if isinstance(cell, str) else decimal(cell, lang)


def decimal(points: float, lang: str) -> str:
    return number(round(points, 4), lang, ".10g")


def one_line(text: str) -> str:
    return " ".join(printable(text).split())


def inert(text: str) -> str:
    """Text that no spreadsheet takes for a formula, even one that splits the line at the other separator."""
    pieces = text.replace(";", ";\0").replace(",", ",\0").split("\0")
    return "".join(f"'{piece}" if piece.lstrip(' "').startswith(_FORMULA_SIGNS) else piece for piece in pieces)
