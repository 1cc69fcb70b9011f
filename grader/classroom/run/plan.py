"""Checks all that the teacher gave, before anything is written."""

from __future__ import annotations

import os
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from grader.classroom.gradebook import Gradebook, Setup
from grader.classroom.gradebook.database import FILE
from grader.classroom.rubric import Rubric
from grader.classroom.run import folder
from grader.classroom.run.assignments import Description
from grader.classroom.run.receiving import GIVEN
from grader.classroom.run.request import Request, RunWatcher
from grader.model.copy import Copy
from grader.model.errors import UserError
from grader.model.marks import Showing
from grader.model.settings import OWN_FILES
from grader.model.text import Text

if TYPE_CHECKING:
    from grader.classroom.intake.roster import ClassList
    from grader.classroom.rubric.reader import RubricFile

_NO_SOURCE = Text(
    "Say where the copies are (a folder, a zip or files): {out} holds none yet.",
    "Indiquez où sont les copies (un dossier, un zip ou des fichiers) : {out} n’en contient pas encore.",
)
_RESULTS = Text(
    "{path} holds results, not copies. To grade its class again, put -o before it.",
    "{path} contient des résultats, et non des copies. Pour recorriger cette classe, faites-le précéder de -o.",
)
_NOT_LOADED = Text("Cannot load the assignment {name}: {cause}", "Impossible de charger le sujet {name} : {cause}")
_NO_DEMO = Text("The assignment {name} has no made-up class.", "Le sujet {name} n’a pas de classe fictive.")
_REAL_CLASS = Text(
    "{out} holds a real class, and the demo's copies would be mixed with it: choose another folder with -o.",
    "{out} contient une vraie classe, à laquelle se mêleraient les copies fictives : choisissez un autre dossier "
    "avec -o.",
)


@dataclass
class RunPlan:
    out: Path
    description: Description
    rubric: Rubric | None  # None, like `copies` and `roster`: keep what OUT holds
    copies: tuple[Copy, ...] | None
    notes: tuple[Text, ...]
    roster: ClassList | None
    strays: tuple[Copy, ...] = ()

    def setup(self, request: Request, stored: Setup) -> Setup:
        return Setup(
            assignment=self.description.name,
            outline=self.description.outline,
            rubric=self.rubric or stored.rubric,
            seed=stored.seed if request.seed is None else request.seed,
            lang=request.lang or stored.lang,
            checks=self.description.checks,
            require_sandbox=request.require_sandbox,
            showing=Showing(
                stored.showing.fixes if request.show_fixes is None else request.show_fixes,
                stored.showing.solution if request.show_solution is None else request.show_solution,
            ),
        )


def make_plan(request: Request, describe: Callable[[str, bool], Future[Description]], watcher: RunWatcher) -> RunPlan:
    """Read and check the request. `describe(name, is_new)` sets a worker loading the assignment meanwhile."""
    rubric_file = _rubric_file(request.assignment)
    subject, name = (rubric_file.assignment, rubric_file.checks) if rubric_file else (request.assignment,) * 2
    out = request.out or Path(f"tpgrader-{Path(subject).stem}")
    folder.check_free(out)
    known, holds_copies, received, students = None, False, set[str](), list[str]()
    begun = None
    if (out / FILE).exists():
        if any(_is_newer(source, out / FILE) for source in request.sources):  # a late copy, most likely
            begun = describe(name, False)
        with Gradebook.open(out) as gradebook:
            known, holds_copies = gradebook.database.fact("description", Description), bool(gradebook.digests())
            received = {name for files in gradebook.records(GIVEN).values() for name in files}
            students = [*gradebook.roster, *(copy.student for copy in gradebook.heads().values())]
            watcher.lang = request.lang or gradebook.lang
            if request.demo and holds_copies and not gradebook.database.fact("demo", bool):
                raise UserError(_REAL_CLASS.format(out=out))
    described: Future[Description] = Future()
    if known and known.holds_for(name):
        described.set_result(known)
    else:
        described = begun or describe(name, True)

    sources = list(request.sources)
    if request.demo:
        demo = _loaded(described, name).demo
        if demo is None:
            raise UserError(_NO_DEMO.format(name=name))
        sources = [Path(demo)]
    elif not sources and not holds_copies:
        _loaded(described, name)  # `grade copies/` lacks its assignment rather than its copies
        raise UserError(_NO_SOURCE.format(out=out))
    copies, roster = None, None
    notes: tuple[Text, ...] = ()
    strays: tuple[Copy, ...] = ()
    if request.roster:
        from grader.classroom.intake.roster import read_class_list

        roster = read_class_list(request.roster)
        students += roster.names
    if sources:
        from grader.classroom.intake import collect

        beside = [request.roster, *(Path(given) for given in (request.assignment, subject) if Path(given).is_file())]
        intake = collect(sources, [*_outputs(out, sources), *filter(None, beside)], received, students)
        copies, notes, strays = intake.copies, intake.notes, intake.strays
    description = _loaded(described, name)
    rubric = rubric_file.rubric(description.outline) if rubric_file and not request.keep_scale else None
    for line in description.understood if not known or known.understood != description.understood else ():
        watcher.say(line)
    return RunPlan(out, description, rubric, copies, notes, roster, strays)


def _loaded(described: Future[Description], name: str) -> Description:
    error = described.exception()
    if error is None or isinstance(error, UserError):
        return described.result()
    raise UserError(_NOT_LOADED.format(name=name, cause=str(error).strip().rpartition("\n")[2]))


def _is_newer(path: Path, than: Path) -> bool:
    return os.path.exists(path) and path.stat().st_mtime > than.stat().st_mtime


def _rubric_file(given: str) -> RubricFile | None:
    path = Path(given)
    # Whatever a file's ending, since Notepad adds .txt; but a stray file must not hide a built-in name.
    if path.suffix != ".toml" and (path.suffix in ("", ".zip", *OWN_FILES) or not path.is_file()):
        return None
    from grader.classroom.rubric.reader import RubricFile

    return RubricFile(path)


def _outputs(out: Path, sources: list[Path]) -> list[Path]:
    """The paths that we write, which are never taken for copies, even when the copies lie in OUT."""
    earlier = [source for source in sources if os.path.isfile(source / FILE)]
    for source in earlier:
        if len(sources) == 1 and all(child.name in folder.NAMES for child in source.iterdir()):
            raise UserError(_RESULTS.format(path=source))
    if any(source.resolve().is_relative_to(out.resolve()) for source in sources):
        return [place / name for place in (out, *earlier) for name in folder.NAMES]
    return [out, *(place / name for place in earlier for name in folder.NAMES)]
