"""A marking under way in the background, as the page that watches it sees it."""

from __future__ import annotations

import os
import threading
import traceback
from pathlib import Path

from grader.classroom.run.grading import grade
from grader.classroom.run.request import Request, RunWatcher
from grader.model.errors import UserError
from grader.model.text import NOTHING, Text
from grader.ui.web.app.deposits import Deposits

_READING = Text("Reading the copies", "Lecture des copies")
_FAILED = Text(
    "The marking stopped on a failure of tpgrader ({cause}). What was marked is kept.",
    "La correction s’est arrêtée sur une panne de tpgrader ({cause}). Ce qui a été corrigé est conservé.",
)


class _StoppedError(Exception):
    pass


class BackgroundRun(RunWatcher):
    """A thread that grades the pending deposits, those that come meanwhile too. It starts when it is made."""

    def __init__(self, out: Path, assignment: str, deposits: Deposits) -> None:
        self.work, self.done, self.total = _READING, 0, 0
        self.notes: list[Text] = []
        self.errors: list[Text] = []
        self.active = True
        self._out, self._assignment, self._deposits = out, assignment, deposits
        self._stopping = self._cancelled = False
        self._asked = True
        self._lock = threading.Lock()
        self._thread = threading.Thread(target=self._go, daemon=True)
        self._thread.start()

    def once_more(self) -> bool:
        """Ask for another round after this one. False when it is too late."""
        with self._lock:
            self._asked = self.active and not self._stopping
            return self._asked

    def stop(self, for_good: bool) -> None:
        """Stop, and wait for the thread. Unless `for_good`, the next launch carries on by itself."""
        self._cancelled, self._stopping = for_good, True
        self._thread.join()

    def say(self, text: Text) -> None:
        # What speaks of options and folders is for a terminal.
        if "--" not in text.en and str(self._out) not in text.en and text not in self.notes:
            self.notes.append(text)

    def progress(self, work: Text, done: int, total: int) -> None:
        self.work, self.done, self.total = work, done, total
        if self._stopping:
            raise _StoppedError

    def _go(self) -> None:
        while self._next_round():
            for deposit in tuple(self._deposits.pending()) or (None,):
                if not self._stopping:
                    self._grade(deposit)

    def _next_round(self) -> bool:
        with self._lock:
            self.active, self._asked = self._asked and not self._stopping, False
            return self.active

    def _grade(self, deposit: Path | None) -> None:
        self.work, self.done, self.total = _READING, 0, 0
        error = NOTHING
        try:
            sources = self._deposits.sources(deposit) if deposit else ()
            grade(Request(self._assignment, sources, self._out, keep_scale=True), self)
        except _StoppedError:  # raised by `progress`, so the copies are in the gradebook by now
            if not self._cancelled:
                return
        except UserError as refusal:
            error = refusal.text
        except Exception as failure:
            traceback.print_exc()
            error = _FAILED.format(cause=f"{type(failure).__name__}: {failure}"[:200])
        if error:  # she knows her files by their own names
            self.errors.append(Text(*(error(lang).replace(f"{deposit}{os.sep}", "") for lang in ("en", "fr"))))
        if deposit:
            self._deposits.settle(deposit)
