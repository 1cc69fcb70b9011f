"""Brings the reports up to date behind the teacher's back, so that saving a mark never waits for them."""

from __future__ import annotations

import threading

from grader.classroom.gradebook import Gradebook
from grader.classroom.run import publish, publish_marks
from grader.model.errors import UserError
from grader.model.text import NOTHING

_PAUSE = 1.0  # seconds without a change


class Publisher:
    """Rewrites OUT's pages once she has paused, or at once when one is asked for."""

    def __init__(self, gradebook: Gradebook) -> None:
        self.problem = NOTHING  # such as grades.csv being open in Excel
        self._gradebook = gradebook
        self._timer: threading.Timer | None = None
        self._scheduling, self._writing = threading.Lock(), threading.Lock()
        self._closed = False

    def soon(self) -> None:
        publish_marks(self._gradebook)
        with self._scheduling:
            if self._timer:
                self._timer.cancel()
            self._timer = threading.Timer(_PAUSE, self.now)
            self._timer.daemon = True
            self._timer.start()

    def now(self, last: bool = False) -> None:
        with self._writing:
            if self._closed:
                return
            self._closed = last
            try:
                publish(self._gradebook)
                self.problem = NOTHING
            except UserError as error:
                self.problem = error.text
