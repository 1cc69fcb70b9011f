"""The class as the teacher sees it, and the changes that they make to it."""

from __future__ import annotations

import base64
from pathlib import Path

from grader.classroom.gradebook.additions import Additions
from grader.classroom.gradebook.changes import TeacherChange
from grader.classroom.gradebook.errors import DamagedError
from grader.classroom.gradebook.fixes import keep_fixes, shelve_fixes, shown_fixes
from grader.classroom.gradebook.rows import Head, Packed, faulty
from grader.classroom.gradebook.store import UNMARKED
from grader.classroom.gradebook.versions import Versions
from grader.classroom.rubric import Rubric, apply, make_report, weighted
from grader.model import codec
from grader.model.errors import UserError
from grader.model.marks import LookAlike, MarkedCopy, Report, Sheet
from grader.model.result import CopyResult
from grader.model.text import Text, natural, printable

_OUT_OF_RANGE = Text(
    "The points must be between 0 and {most}.",
    "Les points doivent être compris entre 0 et {most}.",
)


class Gradebook(Versions):
    """A class's copies and marks. Each change is saved at once; threads may share it, and processes its file."""

    @classmethod
    def open(cls, out: Path, create: bool = False) -> Gradebook:
        book = cls(out, create)
        if book.database.migrated:  # format 1 kept no settled names
            book.settle()
        return book

    def __enter__(self) -> Gradebook:
        return self

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        try:
            if not isinstance(error, DamagedError):
                self.database.back_up()
        finally:
            self.database.close()

    def sheet(self) -> Sheet:
        with self.database.transaction(writing=False):
            setup, copies = self.setup, self._marked()
            keys = {None, *(copy.key for copy in copies)}
            pairs = self.database.fact("look_alikes", tuple[LookAlike, ...], ())
            pairs = tuple(pair for pair in pairs if pair.first in keys and pair.second in keys)
            notes = self.database.fact("notes", tuple[Text, ...], ())
            signed = self._copies()
            roster = self._enrolled(signed, self._choices())
            doubts = self.fallen(), self._proposed(signed, roster), self.roster_cautions
        return Sheet(weighted(setup.outline, setup.rubric), copies, roster, pairs, notes, *doubts)

    def marked(self, key: str) -> MarkedCopy:
        with self.database.transaction(writing=False):
            self._column("key", key)
            return self._marked("WHERE key = ?", key)[0]

    def report(self, key: str) -> Report:
        with self.database.transaction(writing=False):
            setup = self.setup
            result = self.result(key).with_fixes(shown_fixes(self, key).get(key, {}))
            return make_report(self.marked(key), result, setup.outline, setup.rubric, setup.showing)

    def set_mark(self, key: str, question: str, points: float | None, comment: str = "") -> None:
        """Save the teacher's mark, out of the question's points in the rubric; None keeps the automatic mark.

        Setting a stale mark again, even unchanged, confirms it for the copy as it is now.
        """
        with self.database.transaction():
            out_of = {mark.id: mark.out_of for mark in self.marked(key).marks}[question]
            if points is not None and not 0 <= points <= out_of:
                raise UserError(_OUT_OF_RANGE.format(most=out_of))
            share = None if points is None else points / out_of if out_of else 1.0
            comment = printable(comment).strip()
            row = (
                [] if share is None and not comment else [(key, question, share, comment, self._column("digest", key))]
            )
            self._change(TeacherChange("mark", key, question), row)

    def comments(self, question: str) -> list[str]:
        """The comments already written on this question, the most used first."""
        query = "SELECT comment FROM marks WHERE question = ? AND comment != '' GROUP BY comment"
        return [comment for (comment,) in self.database.run(f"{query} ORDER BY count(*) DESC, comment", question)]

    def pointed(self, key: str) -> tuple[tuple[str, str], ...]:
        """The (question, function) pairs that the teacher chose."""
        return tuple(self.database.run("SELECT question, function FROM pointed WHERE key = ? ORDER BY question", key))

    def point(self, key: str, question: str, function: str | None, packed: Packed) -> None:
        """Store a choice of function with the result that it gives. `run.remark` is what computes it."""
        with self.database.transaction():
            query = "SELECT basis, digest, verdicts, fingerprint, details FROM results WHERE key = ?"
            before = [[*row[:-1], base64.b64encode(row[-1]).decode()] for row in self.database.run(query, key)]
            self._change(
                TeacherChange("pointed", key, question), [(key, question, function)] if function else [], before
            )
            keep_fixes(self, key, self._unpacked(packed.details), packed.basis)
            self._put(key, packed)

    def set_rubric(self, rubric: Rubric) -> None:
        with self.database.transaction():
            self._change(TeacherChange("rubric", ""), [(codec.dumps(rubric),)])

    def _shelve(self, key: str) -> None:
        shelve_fixes(self, key)
        super()._shelve(key)

    def _marked(self, where: str = "", *values: str) -> tuple[MarkedCopy, ...]:
        setup, teacher = self.setup, self._teacher_marks(where, *values)
        query = f"SELECT key, report, head, verdicts FROM copies LEFT JOIN results USING (key) {where}"
        marked, owners, added = [], self.owners(*values), Additions(self, *values)
        fixes = shown_fixes(self, *values)
        for key, report, head, verdicts in self.database.run(query, *values):
            result = self.database.decoded(verdicts, CopyResult) if verdicts else faulty(setup.outline, UNMARKED)
            copy, result = self.database.decoded(head, Head).copy(key), result.with_fixes(fixes.get(key, {}))
            marks = added.marks(key, teacher[key])
            marked.append(apply(copy, result, setup.outline, setup.rubric, marks, report, added.adjustments(copy)))
        named = (copy.under(owners.get(copy.key, ())) for copy in marked)
        return tuple(sorted(named, key=lambda copy: (natural(copy.student), copy.key)))
