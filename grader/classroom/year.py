"""A class over several practicals: each student's marks side by side, and one spreadsheet of them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean

from grader.classroom.exports.students import ABSENT, Student, students
from grader.classroom.exports.table import Cell, one_line
from grader.classroom.exports.xlsx import workbook
from grader.classroom.intake.names import sorted_words
from grader.model.extras import Skill
from grader.model.marks import Sheet
from grader.model.text import Text

OUT_OF = 20  # practicals may have different totals; this is the one of a French school report

_STUDENT, _MEAN = Text("Student", "Élève"), Text("Mean", "Moyenne")
_MARKS, _COMMENTS = Text("Marks", "Notes"), Text("Comments", "Appréciations")


@dataclass(frozen=True)
class Pupil:
    """One student over the year: their line in each practical."""

    name: str
    practicals: list[Student | None]  # None where the practical does not know of them

    @property
    def marks(self) -> list[float | None]:
        return list(map(_scaled, self.practicals))

    @property
    def mean(self) -> float | None:
        """The mean of their marks, in which an absence is no zero."""
        return mean(self.marks)

    @property
    def skills(self) -> list[Skill]:
        found = [skill for one in self.practicals if one and one.copy for skill in one.copy.extras.skills]
        by_name = {name: [one for one in found if one.name == name] for name in (skill.name for skill in found)}
        return [
            Skill(name, sum(one.points for one in each), sum(one.out_of for one in each))
            for name, each in by_name.items()
        ]


def pupils(sheets: Sequence[Sheet]) -> list[Pupil]:
    """The class, in the order of its latest list. A name is the same whatever its case, accents and order of words."""
    found: dict[tuple[str, ...], Pupil] = {}
    for at, sheet in sorted(enumerate(sheets), key=lambda pair: (not pair[1].roster, -pair[0])):
        for student in students(sheet) if sheet.copies else ():
            who = sorted_words(student.name) or (student.name,)
            while who in found and found[who].practicals[at]:  # a namesake
                who += ("",)
            found.setdefault(who, Pupil(student.name, [None] * len(sheets))).practicals[at] = student
    return list(found.values())


def mean(marks: Iterable[float | None]) -> float | None:
    known = [mark for mark in marks if mark is not None]
    return round(fmean(known), 2) if known else None


def term_workbook(names: Sequence[str], sheets: Sequence[Sheet], lang: str) -> bytes:
    """One line for each student: their marks out of 20, their mean, and their compétences. Provisional is shaded."""
    people = pupils(sheets)
    skills = list(dict.fromkeys(skill.name for pupil in people for skill in pupil.skills))
    headings = [_STUDENT(lang), *(f"{name} (/{OUT_OF})" for name in (*names, _MEAN(lang)))]
    rows: list[list[Cell]] = [[*headings, *(f"{name} (%)" for name in skills)]]
    comments: list[list[Cell]] = [[_STUDENT(lang), *names]]
    shaded = []
    for row, pupil in enumerate(people, 1):
        shares = {skill.name: round(100 * skill.share) for skill in pupil.skills if skill.share is not None}
        marks = [ABSENT if one and one.absent else _scaled(one) for one in pupil.practicals]
        rows.append([one_line(pupil.name), *marks, pupil.mean, *map(shares.get, skills)])
        copies = [one.copy if one else None for one in pupil.practicals]
        comments.append([one_line(pupil.name), *(copy.extras.comment if copy else None for copy in copies)])
        shaded += [(row, column) for column, copy in enumerate(copies, 1) if copy and copy.provisional]
    written = {_COMMENTS: comments} if any(any(row[1:]) for row in comments[1:]) else {}
    return workbook({_MARKS: rows, **written}, lang, shaded)


def _scaled(student: Student | None) -> float | None:
    if student is None or student.copy is None or student.total is None or not student.copy.out_of:
        return None
    return round(student.total * OUT_OF / student.copy.out_of, 2)
