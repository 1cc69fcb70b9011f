"""From a solution's text to its record: runs it, confined, finds its results and measures their tolerances."""

from __future__ import annotations

import base64
import math
from collections.abc import Collection, Sequence
from contextlib import closing, suppress
from pathlib import Path

from grader.authoring.results.excerpts import MOST_FIGURES
from grader.authoring.results.source import ProgramSource
from grader.authoring.results.wanted import Number, SolutionContext, WantedFunction, floats
from grader.authoring.results.watching import Changes, WatchedRun
from grader.marking.crash import Crash
from grader.marking.session import Session
from grader.model.copy import Copy, File
from grader.model.errors import UserError
from grader.model.parts import Unsure
from grader.model.settings import Limits
from grader.model.text import Text
from grader.program.analysis.survey import Survey
from grader.program.reading import read
from grader.program.reading.files import cells_of
from grader.sandbox import Runner
from grader.solution import adjustments, cases, files, naming, unmarked, wording
from grader.solution.asking import AskedResults
from grader.solution.document import SolutionDocument
from grader.solution.questions import QuestionMaker
from grader.solution.record import SolutionRecord
from grader.solution.sections import sections
from grader.solution.shown import LocatedResult, ShownResults
from grader.solution.tolerances import Tolerances

_LIMITS = Limits(cpu_seconds=60, memory_mb=2048)  # more than a copy's: it runs once, and its time sets theirs
_MEASURING_SECONDS = 90  # of processor time, for all the runs that measure tolerances: she is waiting
_DRAWING_SECONDS = 20  # more for a statement, when Matplotlib itself draws
_MOST_OTHERS, _MOST_LITERALS = 150, 300  # kept in the record, which every self-check loads

_STOPS = Text("{path}: this solution does not run. {why}", "{path} : ce corrigé ne s’exécute pas. {why}")
_BESIDE = Text(
    "`{code}` opens a file that is not beside it: add that file.",
    "`{code}` ouvre un fichier qui n’est pas à côté de lui : ajoutez ce fichier.",
)
_MODULE = Text(
    "`{code}` needs a module that is neither installed nor beside it.",
    "`{code}` demande un module qui n’est ni installé, ni à côté de lui.",
)
_TYPING = Text(
    "In `{code}`, replace `input()` by the value to use.",
    "Dans `{code}`, remplacez `input()` par la valeur à utiliser.",
)
_ADVICE = {"FileNotFoundError": _BESIDE, "OSError": _BESIDE, "EOFError": _TYPING, "ModuleNotFoundError": _MODULE}
_EMPTY = Text(
    "{path}: no question was found in it. A solution must print a number that it computes, draw a figure, or define a "
    "function that returns numbers.",
    "{path} : aucune question n’y a été trouvée. Un corrigé doit afficher un nombre qu’il calcule, tracer une figure, "
    "ou définir une fonction qui renvoie des nombres.",
)
_SLOW = Text(
    "The solution is slow, so some tolerances could not be measured: check them.",
    "Le corrigé est lent : certaines tolérances n’ont pas pu être mesurées, vérifiez-les.",
)


class Derivation:
    """The reading of one solution. `copy` is that solution as a copy, to be marked in its turn."""

    def __init__(self, path: Path, data: bytes, beside: Sequence[File], runner: Runner) -> None:
        own = File(path.name, files.unwrapped(data) if path.suffix == ".py" else data)
        self._path, self._beside, self._runner = path, beside, runner
        self.copy = Copy("solution", "solution", (*beside, own))
        program = read(self.copy)
        if problem := program.problem or program.gaps:
            raise UserError(_STOPS.format(path=path, why=problem))
        self._survey = Survey(program)
        self._source = ProgramSource(self._survey.flow.statements)
        cells = {cell.number: (cell.is_code, cell.source.split("\n")) for cell in cells_of(own)[0]}
        passages = [one for one in program.passages if one.file == own.name]
        cut = sections(self._source.statements, program.passages, own.name, cells)
        self._document = SolutionDocument(path, self._source, passages, cut)
        self._is_slow = False
        self._seconds = self._spent = 0.0  # by the first run, and by those after it

    def record(self) -> SolutionRecord:
        """Raises `UserError` if the solution does not run, or holds nothing to compare."""
        document = self._document
        with self._session() as session:
            base = self._first_run(session)
            self._seconds = session.account.seconds
            if not any(one.places for one in document.sections[1:]):
                document.sections = unmarked.cut(document.sections, base, document.passages)
            shown = ShownResults(base, wording.numbers(document.prose()))
            asked = AskedResults(document, base, shown)
            found = asked.by_section()
        if not any(found.values()):
            raise UserError(_EMPTY.format(path=self._path))
        opening = document.sections[: min(found)]
        every = [one for results in found.values() for one in results]
        values = [one for one in every if not isinstance(one.result, WantedFunction)]
        tolerances = Tolerances(base, self._again, shown.is_stated, values, document.sections[min(found)].places[0])
        self._measure_values(values, tolerances)
        self._measure_functions([one for one in every if isinstance(one.result, WantedFunction)], base)
        made = QuestionMaker(document, found, self._figures(found) if base.drawings else {})
        if not any(one.kind == "code" for one in made.questions):
            raise UserError(_EMPTY.format(path=self._path))
        title, intro = naming.front(opening, self._path)
        record = SolutionRecord(
            self._path.stem,
            title,
            intro,
            preamble=document.text([at for one in opening for at in one.places]),
            questions=tuple(made.questions),
            context=self._context(base, tolerances),
            files=tuple((one.name, base64.b64encode(one.data).decode()) for one in self._beside),
            notes=(*asked.notes, *[_SLOW] * self._is_slow, *made.notes),
        )
        return adjustments.adjusted(record, made.adjustments, self._path)

    def _session(self) -> closing[Session]:
        return closing(Session(self._runner, self._survey, _LIMITS))

    def _first_run(self, session: Session) -> WatchedRun:
        try:
            base = WatchedRun(session, self._source, Changes(calls=True), _LIMITS.cpu_seconds)
        except Unsure as unsure:
            raise UserError(_STOPS.format(path=self._path, why=unsure.reason)) from None
        if base.crashes:
            raise UserError(_STOPS.format(path=self._path, why=self._advice(base.crashes[0])))
        return base

    def _advice(self, crash: Crash) -> Text:
        """Words for a teacher, where those of a crash are for a student."""
        if crash.kind not in _ADVICE:
            return crash.text
        at, line = crash.place or (0, 1)
        code = "".join(self._source.statements[at].code.split("\n")[line - 1 : line])
        return _ADVICE[crash.kind].format(code=code.strip()[:120])

    def _again(self, changes: Changes) -> WatchedRun | None:
        """Another run of the solution; None if it is much slower than the first, or if our time is spent."""
        if self._spent + self._seconds > _MEASURING_SECONDS:
            self._is_slow = True
            return None
        cpu = 2 + 3 * self._seconds + _DRAWING_SECONDS * changes.real
        with self._session() as session:
            try:
                watched = WatchedRun(session, self._source, changes, cpu)
            except (Crash, Unsure):
                return None
            finally:
                self._spent += session.account.seconds
        return None if watched.is_overrun else watched

    def _measure_values(self, values: Sequence[LocatedResult], tolerances: Tolerances) -> None:
        for one in values:
            one.result = tolerances.measured(one)
        for one in values:
            if isinstance(one.result, Number) and not one.result.random:
                one.result = tolerances.with_variants(one.result, one)

    def _measure_functions(self, functions: Sequence[LocatedResult], base: WatchedRun) -> None:
        """Widens the margins of the functions by what doubling their steps changes."""
        source = self._source
        places = {at for one in functions for _, at in source.feeding(one.names, source.last)}
        if steps := [one for one in source.literals if one.role and one.at in places]:
            changes = Changes({site: edit for one in steps for site, edit in one.coarser(2).items()})
            with self._session() as session, suppress(Crash, Unsure):
                coarser = WatchedRun(session, source, changes, _LIMITS.cpu_seconds)
                for one in functions:
                    assert isinstance(one.result, WantedFunction)
                    one.result = cases.with_step_error(one.result, coarser, cases.library(base))

    def _figures(self, ranks: Collection[int]) -> dict[int, tuple[str, ...]]:
        """The pictures that each of these sections draws, as PNG files in base64."""
        if not (real := self._again(Changes(real=True))):
            return {}
        figures = {}
        for rank in ranks:
            places = self._document.sections[rank].places
            numbers = dict.fromkeys(one.value.figure for one in real.drawings if one.at in places)
            figures[rank] = tuple(real.pictures[n] for n in numbers if n in real.pictures)[:MOST_FIGURES]
        return figures

    def _context(self, base: WatchedRun, tolerances: Tolerances) -> SolutionContext:
        held = [one for one in base.numbers if not one.shown and one.value]
        held.sort(key=lambda one: (not one.is_global, not one.expression.isidentifier()))
        others = tuple((one.expression * one.expression.isidentifier(), one.value) for one in held[:_MOST_OTHERS])
        literals = floats(sorted({one.value for one in self._source.literals})[:_MOST_LITERALS])
        # Rounded, so that the digest of the record seldom changes with the machine's speed.
        seconds = 2.0 ** math.ceil(math.log2(self._seconds)) if self._seconds > 1.5 else 0.0
        library = cases.library(base)
        return SolutionContext(tolerances.constants, literals, others, library, tolerances.is_step_imposed, seconds)
