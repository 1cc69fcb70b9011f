"""One practical of one class: an OUT folder, with the subject and the copies that were dropped on it."""

from __future__ import annotations

import contextlib
import threading
from pathlib import Path

from grader import catalogue
from grader.classroom.gradebook import Gradebook
from grader.classroom.gradebook.schema import FILE
from grader.model.errors import UserError
from grader.ui.web.app import class_list, solution, subject
from grader.ui.web.app.deposits import Deposits
from grader.ui.web.app.running import BackgroundRun
from grader.ui.web.review.desk import Desk
from grader.ui.web.review.names import handle

# Windows allows none of the first in a folder's name, and a class is often called MP*.
FORBIDDEN, LOOK_ALIKES = "*:/?", "∗꞉∕？"


class Practical:
    """One practical of the workspace. Its `group` is the name of its class, `class` being a word of Python's."""

    def __init__(self, out: Path, root: Path, lang: str) -> None:
        self.out, self._lang = out, lang
        parts = out.relative_to(root).parts
        self.id = handle("/".join(parts))
        typed = str.maketrans(LOOK_ALIKES, FORBIDDEN)
        self.name, self.group = out.name.translate(typed), parts[0].translate(typed) if len(parts) == 2 else ""
        self.movable = bool(parts)  # the app may have been opened on an OUT itself
        self.deposits = Deposits(out)
        self.run: BackgroundRun | None = None
        self._desk: Desk | None = None
        self._readings: dict[tuple[str, str], solution.SolutionReading | None] = {}
        self._lock = threading.RLock()

    @property
    def desk(self) -> Desk:
        """Its desk, opened when first needed. UserError while the gradebook cannot be used."""
        with self._lock:
            if self._desk is None:
                self._desk = Desk(Gradebook.open(self.out), self._lang)
                subject.locate(self._desk.gradebook)
                if self.group and not self._desk.gradebook.roster:
                    class_list.apply(self.out.parent, self._desk)
                self._desk.publisher.soon()  # an earlier sitting may have been cut short
            return self._desk

    @property
    def assignment(self) -> str:
        return self.desk.gradebook.setup.assignment

    @property
    def is_hers(self) -> bool:
        """Whether it comes from a file of the teacher's, rather than being built in."""
        return self.assignment not in catalogue.names()

    @property
    def reading(self) -> solution.SolutionReading | None:
        """What was understood of her solution, if the practical comes from one."""
        version = self.assignment, self.desk.gradebook.setup.checks
        if self.is_hers and version not in self._readings:
            self._readings[version] = subject.in_worker(solution.reading, self.assignment)
        return self._readings.get(version)

    @property
    def created(self) -> float:
        """When it was made, which orders the year. For an OUT made by a command, its date when first seen here."""
        with contextlib.suppress(UserError, OSError):
            database = self.desk.gradebook.database
            if database.fact("created", float) is None:
                database.set_fact("created", (self.out / FILE).stat().st_mtime)
            return database.fact("created", float)
        return 0.0

    @property
    def running(self) -> bool:
        return self.run is not None and self.run.active

    def mark(self) -> None:
        """Mark what was dropped and what is left, in the background."""
        with self._lock:
            if self.run is None or not self.run.once_more():
                self.run = BackgroundRun(self.out, self.assignment, self.deposits)

    def revise(self, assignment: str) -> None:
        """Grade by this assignment from now on, marked copies too. Nothing changes if it cannot be used."""
        description = subject.describe(self.out, assignment)
        with self._lock:
            if self.run:
                self.run.stop(for_good=False)
            subject.install(self.desk.gradebook, description)
            self.desk.publisher.soon()
            if self.desk.unmarked() or self.deposits.pending():
                self.mark()

    def close(self) -> None:
        with self._lock:
            if self.run:
                self.run.stop(for_good=False)
            if self._desk:
                with contextlib.suppress(UserError), self._desk.gradebook:  # it may be damaged, or gone
                    self._desk.close()
            self._desk = None
