"""Names and prices, once, the copies that need the same fix."""

from __future__ import annotations

from grader.classroom.gradebook import Gradebook
from grader.classroom.gradebook.additions import Additions
from grader.classroom.gradebook.fixes import NAMED
from grader.model.errors import UserError
from grader.model.fix import Named
from grader.model.text import Text, printable
from grader.reports.groups import groups

__all__ = ["groups", "settle"]

_OUT_OF_RANGE = Text("The share must be between 0 and 100%.", "La part doit être comprise entre 0 et 100 %.")


def settle(gradebook: Gradebook, group: str, name: str, share: float | None) -> list[str]:
    """Gives each copy of the group this share of the points and this comment, in one change that can be undone.

    They are the teacher's own marks, so that no mark depends on the search. An answer that she marked by itself is left
    alone. Returns the keys of the copies that were set; KeyError if there is no such group.
    """
    if share is not None and not 0 <= share <= 1:
        raise UserError(_OUT_OF_RANGE)
    name, keys = printable(name).strip(), []
    with gradebook.together():
        found = {one.id: one for one in groups(gradebook.sheet())}[group]
        id = found.question.id
        for copy in found.copies:
            typed = gradebook.teacher_marks(copy.key)
            hers = Additions(gradebook, copy.key).marks(copy.key, typed).get(id)  # with the items that she ticked
            if hers is None or (hers.comment, _rounded(hers.share)) == (found.name, _rounded(found.share)):
                gradebook.set_mark(copy.key, id, None if share is None else share * found.question.points, name)
                keys.append(copy.key)
        gradebook.set_record(NAMED, Named(name, share) if name or share is not None else None, "", group)
    return keys


def _rounded(share: float | None) -> float | None:
    return share if share is None else round(share, 6)
