"""What `tpgrader check` does."""

from __future__ import annotations

import contextlib
import importlib
import json
import sys
import time
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from grader.model.errors import UserError, cannot_write
from grader.model.text import Text, printable

if TYPE_CHECKING:
    from grader.model.marks import Report
    from grader.reports.checkup import Checkup
    from grader.sandbox import Sandbox

_NOT_A_PAGE = Text(
    "--html takes the page to write, whose name ends in .html: {path} is left as it is.",
    "--html attend le nom de la page à écrire, terminé par .html : {path} n’a pas été modifié.",
)
_WRITTEN = Text("The full report is in {path}", "Le rapport complet est dans {path}")
_WATCHING = Text(
    "Checked at {time}. Save to check again; Ctrl-C to stop.",
    "Vérifié à {time}. Enregistrez pour relancer la vérification ; Ctrl-C pour arrêter.",
)


@dataclass(frozen=True)
class CheckCommand:
    paths: Sequence[Path]
    assignment: str | None
    questions: Sequence[str]
    as_json: bool
    html: Path | None
    lang: str

    def run(self, watch: bool, opened: Sandbox | None = None) -> int:
        """The exit status: 1 when there is something to fix. It closes a sandbox that was `opened` for it."""
        from grader.sandbox import Sandbox

        if self.html and self.html.suffix.lower() not in (".html", ".htm"):
            raise UserError(_NOT_A_PAGE.format(path=self.html))
        with opened or Sandbox() as sandbox:
            return self._watch(sandbox) if watch else self._once(sandbox)

    def _once(self, sandbox: Sandbox) -> int:
        from grader.classroom.intake import one_copy
        from grader.ui.selfcheck.checking import self_check

        told: list[Report] = []

        def tell_verdicts(report: Report) -> None:
            if not (told or self.as_json):
                from grader.reports.terminal import print_verdicts

                print_verdicts(report, self.lang)
                told.append(report)

        copy, idle = one_copy(self.paths), partial(importlib.import_module, "grader.reports.terminal")
        report = self_check(copy, self.assignment, sandbox, self.questions, early=tell_verdicts, idle=idle)
        from grader.reports.checkup import Checkup
        from grader.reports.feedback import Feedback

        tell_verdicts(report)
        checkup = Checkup(Feedback.of(report))
        if self.as_json:
            print(json.dumps(_plain(checkup)), flush=True)
        else:
            from grader.reports.terminal import print_advice

            print_advice(report, self.lang)
        if self.html:
            self._write(report, self.html)
        return int(checkup.has_work)

    def _watch(self, sandbox: Sandbox) -> int:
        from rich.console import Console

        from grader.classroom.intake import one_copy
        from grader.ui.selfcheck.watching import saves

        one_copy(self.paths)  # a wrong path is not worth watching
        status = 0
        with contextlib.suppress(KeyboardInterrupt):
            for _ in saves(self.paths):
                if not self.as_json:
                    Console().clear()
                try:
                    status = self._once(sandbox)
                except UserError as error:  # the next save may mend it
                    status = 2
                    self._tell(error.text)
                self._tell(_WATCHING.format(time=time.strftime("%H:%M:%S")))
        return status

    def _write(self, report: Report, path: Path) -> None:
        from grader.reports import student_page

        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(student_page(report, self.lang), encoding="utf-8")
        except OSError as error:
            raise cannot_write(path, error) from error
        self._tell(_WRITTEN.format(path=path))

    def _tell(self, text: Text) -> None:
        print(printable(text(self.lang)), file=sys.stderr, flush=True)


def _plain(checkup: Checkup) -> dict[str, Any]:
    """The copy as in results.json, with what a self-check alone finds."""
    from grader.classroom.rubric import copy_json

    flaws = [
        {
            "message": asdict(flaw.message),
            "file": flaw.excerpt and flaw.excerpt.file,
            "cell": flaw.excerpt and flaw.excerpt.cell,
            "line": flaw.excerpt and flaw.excerpt.marked[0],
        }
        for flaw in checkup.flaws
    ]
    unchecked = [asdict(what) for what in checkup.unchecked]
    return {**copy_json(checkup.feedback.report.copy), "flaws": flaws, "unchecked": unchecked}
