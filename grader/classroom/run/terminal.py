"""A run as `grade` and `demo` show it: progress on standard error, and the summary on standard output."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from grader.classroom.gradebook.errors import quoted
from grader.classroom.run.folder import INDEX, LOG
from grader.classroom.run.grading import Graded, grade
from grader.classroom.run.request import Request, RunWatcher
from grader.model.marks import MarkedCopy, Sheet
from grader.model.text import Text, printable

if TYPE_CHECKING:
    from rich.console import Console
    from rich.progress import Progress

_INTERRUPTED = Text(
    "Interrupted. What was marked is saved: the same command carries on from there.",
    "Interrompu. Ce qui a été corrigé est enregistré : la même commande reprend là où elle s’est arrêtée.",
)
_COUNTS = Text(
    "Copies marked now: {marked}; unchanged: {same}.", "Copies corrigées cette fois : {marked} ; inchangées : {same}."
)
_FAULTS = Text(
    "Copies on which the grader itself failed: {count}. They have no zero and will be tried again; see {log}.",
    "Copies sur lesquelles le correcteur a lui-même échoué : {count}. Elles n’ont pas zéro et seront reprises ; "
    "voir {log}.",
)
_STALE = Text(
    "Marks of yours to confirm, as the copy has changed since: {names}.",
    "Vos notes sont à confirmer, car la copie a changé depuis : {names}.",
)
_FELL = Text(
    "The mark of {name} fell from {before:g} to {now:g} with a new version. To go back: "
    "tpgrader versions {out} {key} --back {version}",
    "La note de {name} est passée de {before:g} à {now:g} avec une nouvelle version. Pour revenir en arrière : "
    "tpgrader versions {out} {key} --back {version}",
)
_PAIR = Text(
    "{name} has no copy, and is named in that of {owner}. If they are a pair: "
    "tpgrader roster {out} --pair {key} {typed}",
    "{name} n’a pas de copie, mais celle de {owner} porte son nom. S’il s’agit d’un binôme : "
    "tpgrader roster {out} --pair {key} {typed}",
)
_REVIEW = Text("To mark what is left: tpgrader review {out}", "Pour noter ce qui reste : tpgrader review {out}")
_OPEN = Text("Page to open: {path}", "Page à ouvrir : {path}")
_WHICH = Text("Which copy is that of {name}?", "Quelle est la copie de {name} ?")
_ANSWER = Text(
    "Its number, 0 for none of these, or Enter to decide later: ",
    "Son numéro, 0 pour aucune, ou Entrée pour décider plus tard : ",
)


def run(request: Request) -> None:
    watcher = Terminal(request.lang or RunWatcher.lang)
    try:
        try:
            graded = grade(request, watcher, fork=True)
        finally:
            watcher.stop()
    except KeyboardInterrupt:
        watcher.say(_INTERRUPTED)
        sys.exit(130)
    watcher.say(_COUNTS.format(marked=graded.marked, same=len(graded.sheet.copies) - graded.marked))
    _summary(graded, watcher.lang)


class Terminal(RunWatcher):
    def __init__(self, lang: str) -> None:
        self.lang = lang
        self._bar: Progress | None = None
        self._tenths = -1

    @cached_property
    def _console(self) -> Console:
        from rich.console import Console  # not before the workers are on their way

        return Console(stderr=True)

    def say(self, text: Text) -> None:
        _print(self._console, text(self.lang))

    def progress(self, work: Text, done: int, total: int) -> None:
        if not self._console.is_terminal:  # in a log, a line now and then
            if total >= 10 and self._tenths != (tenths := 10 * done // total):
                self._tenths = tenths
                _print(self._console, f"{work(self.lang)} {done}/{total}")
            return
        if self._bar is None:
            from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

            columns = BarColumn(), MofNCompleteColumn(), TimeRemainingColumn()
            self._bar = Progress("{task.description}", *columns, console=self._console, transient=True)
            self._bar.add_task("")
            self._bar.start()
        self._bar.update(self._bar.task_ids[0], description=work(self.lang), completed=done, total=total)

    def stop(self) -> None:
        if self._bar:
            self._bar.stop()

    def ask(self, name: str, candidates: Sequence[MarkedCopy]) -> Sequence[MarkedCopy] | None:
        if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
            return None
        self.say(_WHICH.format(name=name))
        answers: dict[str, list[MarkedCopy] | None] = {"": None, "0": []}
        for number, copy in enumerate(candidates, 1):
            answers[str(number)] = [copy]
            _print(self._console, f"  {number}. {copy.student} ({', '.join(copy.all_files)})")
        while True:
            _print(self._console, _ANSWER(self.lang), end="")
            if (answer := sys.stdin.readline().strip()) in answers:
                return answers[answer]


def _summary(graded: Graded, lang: str) -> None:
    from rich.console import Console

    from grader.reports.terminal import print_class

    console, copies, out = Console(highlight=False), graded.sheet.copies, graded.out
    print_class(graded.sheet, lang, console)
    lines = []
    if faults := sum(any(mark.status == "fault" for mark in copy.marks) for copy in copies):
        lines.append(_FAULTS.format(count=faults, log=out / LOG))
    if stale := [copy.student for copy in copies if any(mark.stale for mark in copy.marks)]:
        lines.append(_STALE.format(names=", ".join(stale)))
    lines += doubts(graded.sheet, out)
    if stale or any(copy.provisional for copy in copies) or any(line.candidates for line in graded.sheet.roster):
        lines.append(_REVIEW.format(out=quoted(str(out))))
    console.print()
    for line in [*lines, _OPEN.format(path=(out / INDEX).absolute())]:
        _print(console, line(lang))


def doubts(sheet: Sheet, out: Path) -> list[Text]:
    """The marks that fell and the pairs to confirm, each with the command that settles it."""
    names, folder = {copy.key: copy.student for copy in sheet.copies}, quoted(str(out))
    return [
        *(_FELL.format(name=names[fall.key], out=folder, **vars(fall)) for fall in sheet.fallen),
        *(
            _PAIR.format(name=name, owner=names[key], out=folder, key=key, typed=quoted(name))
            for key, name in sheet.proposed_pairs
        ),
    ]


def _print(console: Console, text: str, end: str = "\n") -> None:
    text = printable(text).encode(console.encoding, "replace").decode(console.encoding)
    console.print(text, markup=False, emoji=False, highlight=False, soft_wrap=True, end=end)
