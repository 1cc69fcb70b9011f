"""The order in which answers come up: question by question, and group by group."""

from __future__ import annotations

from flask import url_for

from grader.model.marks import Sheet
from grader.model.outline import QuestionOutline
from grader.ui.web.review.desk import Seat
from grader.ui.web.review.pages import desk, link


def in_order(seats: list[Seat], question: QuestionOutline) -> list[Seat]:
    """The copies in the order of marking: written answers by likeness, and code in the order of the class."""
    return [seat for group in desk().groups(seats, question) for seat in group] if question.kind == "written" else seats


def alike(seats: list[Seat], question: QuestionOutline, seat: Seat) -> list[Seat]:
    """The copies of this one's group that stand as it does: all waiting, or all with the same mark and comment."""

    def standing(one: Seat) -> object:
        mark = one.mark(question.id)
        return mark.points, mark.comment, mark.by_teacher, mark.stale

    group = next(group for group in desk().groups(seats, question) if any(one is seat for one in group))
    return [one for one in group if standing(one) == standing(seat)]


def waiting(seats: list[Seat], question: QuestionOutline) -> list[list[Seat]]:
    """The copies that wait on this question, in one list for each decision that is left."""
    if not any(seat.waits(question.id) for seat in seats):
        return []
    decisions: dict[object, list[Seat]] = {}
    for rank, group in enumerate(desk().groups(seats, question)):
        for seat in group:
            if seat.waits(question.id):
                mark = seat.mark(question.id)
                decisions.setdefault((rank, mark.points, mark.comment, mark.stale), []).append(seat)
    return list(decisions.values())


def address(question: QuestionOutline, members: list[Seat]) -> str:
    if len(members) == 1:
        return link(question.id, members[0])
    return url_for("marking.group", question=question.id, copy=members[0].handle)


def next_waiting(sheet: Sheet, seats: list[Seat], question: str = "", start: str = "", skip: bool = False) -> str:
    """The address of the next decision: in this question from the group of the copy `start` on, then in the others.

    With `skip`, that group is passed over. When nothing waits, the first page.
    """
    questions = list(sheet.outline.questions)
    at = next((at for at, known in enumerate(questions) if known.id == question), 0)
    passed: list[tuple[QuestionOutline, list[Seat]]] = []
    for asked in questions[at:] + questions[:at]:
        left = waiting(seats, asked)
        if left and asked.id == question:
            ranks = {seat.handle: rank for rank, group in enumerate(desk().groups(seats, asked)) for seat in group}
            first = ranks.get(start, 0) + skip
            passed = [(asked, one) for one in left if ranks[one[0].handle] < first - skip]
            left = [one for one in left if ranks[one[0].handle] >= first]
        if left:
            return address(asked, left[0])
    return address(*passed[0]) if passed else url_for("overview.home")
