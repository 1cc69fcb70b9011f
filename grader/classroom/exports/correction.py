"""The correction sheet: what the class got wrong, question by question. It holds no name and no student's code."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from statistics import fmean

from grader.classroom.exports.students import class_mean
from grader.classroom.masking import Mask
from grader.model.marks import Sheet
from grader.model.outline import QuestionOutline
from grader.model.text import Text

_COMMONEST = 4  # for each question, so that the sheet stays a sheet


@dataclass(frozen=True)
class QuestionSummary:
    question: QuestionOutline
    mean: float | None
    right: int
    mistakes: list[tuple[Text, int]]
    comments: list[tuple[str, int]]


def correction_page(sheet: Sheet, lang: str) -> str:
    from grader.reports import environment

    parts = [_part(sheet, question) for question in sheet.outline.questions]
    template = environment(lang).get_template("review/correction.html")
    return template.render(sheet=sheet, parts=parts, mean=class_mean(sheet))


def _part(sheet: Sheet, question: QuestionOutline) -> QuestionSummary:
    marks = [mark for copy in sheet.copies for mark in copy.marks if mark.id == question.id]
    points = [mark.points for mark in marks if mark.points is not None]
    # The assignment's own words for a mistake: those of a result may quote the student.
    known = {mistake.label: mistake.message for mistake in question.mistakes}
    labels = Counter(label for mark in marks for label in mark.mistakes if label in known)
    short = (mark for mark in marks if mark.status != "correct")
    lines, mask = Counter(line for mark in short for line in set(mark.comment.split("\n")) if line), Mask(sheet)
    # What she wrote to one student alone, or to a student by name, is not for the class.
    shared = sorted((-count, line) for line, count in lines.items() if count > 1 and mask(line) == line)
    return QuestionSummary(
        question,
        fmean(points) if len(points) == len(marks) > 0 else None,
        sum(mark.status == "correct" for mark in marks),
        [(known[label], count) for label, count in labels.most_common(_COMMONEST)],
        [(line, -count) for count, line in shared[:_COMMONEST]],
    )
