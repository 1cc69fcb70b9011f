"""The class as one line per student, where the gradebook has one per copy."""

from __future__ import annotations

from dataclasses import dataclass
from statistics import fmean

from grader.model.marks import MarkedCopy, Sheet
from grader.model.text import NOTHING, Text

ABSENT = "Abs"


@dataclass(frozen=True)
class Student:
    """One line of an export: a student, and their copy if they have one."""

    name: str
    copy: MarkedCopy | None = None
    unsettled: bool = False  # a copy may be theirs, and the teacher has not said which
    unlisted: bool = False  # their copy matches no line of the class list

    @property
    def absent(self) -> bool:
        return self.copy is None and not self.unsettled

    @property
    def total(self) -> float | None:
        return total(self.copy) if self.copy else None

    @property
    def state(self) -> Text:
        if self.copy is None:
            return (
                Text("copy to be identified", "copie à identifier") if self.unsettled else Text("no copy", "non rendu")
            )
        if self.total is None:
            return Text("to be marked", "à corriger")
        return Text("provisional", "provisoire") if self.copy.provisional else Text("final", "définitive")

    @property
    def remark(self) -> Text:
        remarks = [
            (self.unlisted, Text("Not on the class list.", "Hors de la liste de classe.")),
            (self.copy and len(self.copy.owners or self.copy.members) > 1, Text("Shared copy.", "Copie commune.")),
            (self.copy and is_stale(self.copy), Text("Changed since you marked it.", "Modifiée depuis votre note.")),
        ]
        return sum((text for applies, text in remarks if applies), NOTHING)


def total(copy: MarkedCopy) -> float | None:
    """The copy's mark; None while nothing is marked (a PDF, an unreadable file), which is no zero."""
    return None if copy.marks and all(mark.points is None for mark in copy.marks) else copy.points


def totals(sheet: Sheet) -> list[float]:
    """The marks of the copies that have one."""
    return [copy.points for copy in sheet.copies if total(copy) is not None]


def class_mean(sheet: Sheet) -> float | None:
    return fmean(marks) if (marks := totals(sheet)) else None


def is_stale(copy: MarkedCopy) -> bool:
    return any(mark.stale for mark in copy.marks)


def students(sheet: Sheet) -> list[Student]:
    """The class list in its own order, then the copies that it does not account for."""
    copies = {copy.key: copy for copy in sheet.copies}
    listed = [
        Student(line.name, copies.get(line.copy or ""), unsettled=line.copy is None and bool(line.candidates))
        for line in sheet.roster
    ]
    taken = {line.copy for line in sheet.roster}
    return listed + [
        Student(name, copy, unlisted=bool(sheet.roster))
        for copy in sheet.copies
        if copy.key not in taken
        for name in copy.owners or copy.members or (copy.student,)
    ]
