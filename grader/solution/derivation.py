"""From a solution's text to its record: runs it, confined, and sees what each section shows."""

from __future__ import annotations

import ast
import base64
import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path

from grader.authoring.results import words
from grader.authoring.results.source import ProgramSource, assignments, is_written_out, literal_value
from grader.authoring.results.wanted import Curve, Number, Result, SolutionContext, WantedFunction, floats
from grader.authoring.results.watching import Changes, Observation, WatchedRun
from grader.marking.crash import Crash
from grader.marking.session import Session
from grader.model.copy import Copy, File
from grader.model.drawing import Drawing
from grader.model.errors import UserError
from grader.model.parts import Unsure
from grader.model.settings import Limits
from grader.model.text import Text, fold
from grader.program.analysis.survey import Survey
from grader.program.reading import read
from grader.program.reading.files import cells_of
from grader.sandbox import Runner
from grader.solution import adjustments, cases, files, unmarked, wording
from grader.solution.record import Asked, SolutionRecord
from grader.solution.sections import PART, Section, sections
from grader.solution.shown import LocatedResult, ShownResults
from grader.solution.tolerances import Tolerances

_LIMITS = Limits(cpu_seconds=60, memory_mb=2048)
_MEASURING_SECONDS = 90  # of processor time, for all the runs that measure tolerances
_CODE_POINTS, _WRITTEN_POINTS = 2.0, 1.0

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
_EMPTY = Text(
    "{path}: no question was found in it. A solution must print a number that it computes, draw a figure, or define a "
    "function that returns numbers.",
    "{path} : aucune question n’y a été trouvée. Un corrigé doit afficher un nombre qu’il calcule, tracer une figure, "
    "ou définir une fonction qui renvoie des nombres.",
)
_BY_HAND = Text(
    "{title}: nothing that this code gives can be compared, so you will mark it yourself.",
    "{title} : rien de ce que donne ce code ne peut être comparé ; vous la noterez vous-même.",
)
_WHY_NOT = Text("`{name}`: {why}.", "`{name}` : {why}.")
_UNCALLED = Text(
    "No call could be found on which `{name}` returns numbers: call it once in the solution, to have it checked.",
    "Aucun appel où `{name}` renvoie des nombres n’a été trouvé : appelez-la une fois dans le corrigé pour qu’elle "
    "soit vérifiée.",
)
_SLOW = Text(
    "The solution is slow, so some tolerances could not be measured: check them.",
    "Le corrigé est lent : certaines tolérances n’ont pas pu être mesurées, vérifiez-les.",
)


class Derivation:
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
        self._sections = sections(self._source.statements, program.passages, own.name, cells)
        self._passages = [one for one in program.passages if one.file == own.name]
        self._notes: list[Text] = []
        self._spent = self._seconds = 0.0

    def record(self) -> SolutionRecord:
        with closing(Session(self._runner, self._survey, _LIMITS)) as session:
            base = self._base = self._first_run(session)
            self._seconds = session.account.seconds
            if not any(one.places for one in self._sections[1:]):
                self._sections = unmarked.cut(self._sections, base, self._passages)
            prose = [one.statement for one in self._sections] + [one.heading for one in self._sections]
            prose += [one.text for one in self._passages if one.inside and not one.trailing]
            self._shown = ShownResults(base, wording.numbers("\n".join(prose)))
            found = self._found()
        if not any(found.values()):
            raise UserError(_EMPTY.format(path=self._path))
        every = [one for results in found.values() for one in results]
        values = [one for one in every if not isinstance(one.result, WantedFunction)]
        tolerances = Tolerances(base, self._again, self._shown.is_stated, values, self._sections[min(found)].places[0])
        for one in values:
            one.result = tolerances.measured(one)
        self._measure_functions(every)
        steady = [one for one in values if isinstance(one.result, Number) and not one.result.random]
        if steady:
            tolerances.vary_constants()
        for one in steady:
            one.result = tolerances.with_variants(one.result, one)  # type: ignore[arg-type]
        return self._assembled(found, tolerances)

    def _measure_functions(self, found: Sequence[LocatedResult]) -> None:
        source, last = self._source, len(self._source.statements) - 1
        functions = [one for one in found if isinstance(one.result, WantedFunction)]
        places = {at for one in functions for _, at in source.feeding(one.names, last)}
        steps = [one for one in source.literals if one.role and one.at in places]
        if steps:
            changes = Changes({site: edit for one in steps for site, edit in one.coarser(2).items()})
            with closing(Session(self._runner, self._survey, _LIMITS)) as session, suppress(Crash, Unsure):
                coarser = WatchedRun(session, source, changes, _LIMITS.cpu_seconds)
                for one in functions:
                    assert isinstance(one.result, WantedFunction)
                    one.result = cases.with_step_error(one.result, coarser, cases.library(self._base))

    def _first_run(self, session: Session) -> WatchedRun:
        try:
            base = WatchedRun(session, self._source, Changes(calls=True), _LIMITS.cpu_seconds)
        except Unsure as unsure:
            raise UserError(_STOPS.format(path=self._path, why=unsure.reason)) from None
        for crash in base.crashes[:1]:
            advice = {
                "FileNotFoundError": _BESIDE,
                "OSError": _BESIDE,
                "EOFError": _TYPING,
                "ModuleNotFoundError": _MODULE,
            }.get(crash.kind)
            at, line = crash.place or (0, 1)
            code = (
                "".join(self._source.statements[at].code.split("\n")[line - 1 : line]).strip()[:120] if advice else ""
            )
            raise UserError(_STOPS.format(path=self._path, why=advice.format(code=code) if advice else crash.text))
        return base

    def _again(self, changes: Changes) -> WatchedRun | None:
        if self._spent + self._seconds > _MEASURING_SECONDS:
            self._notes += [_SLOW] * (_SLOW not in self._notes)
            return None
        with closing(Session(self._runner, self._survey, _LIMITS)) as session:
            try:
                watched = WatchedRun(session, self._source, changes, 2 + 3 * self._seconds + 20 * changes.real)
            except (Crash, Unsure):
                return None
            finally:
                self._spent += session.account.seconds
        return None if any(one.kind in ("Overtime", "Stopped") for one in watched.crashes) else watched

    def _found(self) -> dict[int, list[LocatedResult]]:
        """The results of each section that is a question, by its rank."""
        found: dict[int, list[LocatedResult]] = {}
        for rank, section in reversed(list(enumerate(self._sections))[1:]):
            places = [at for at in section.places if not self._is_given(at)]
            asked = f"{section.heading}\n{section.statement}"
            if not places or (wording.is_given(asked) and not wording.asks(asked)):
                continue
            results = self._shown.of(places, asked)
            is_split = any(one.part is section for one in self._sections)  # then its own lines are its data
            is_task = section.depth != PART or (bool(section.number) and not is_split) or wording.wants_code(asked)
            results = (
                [*self._functions(section, asked, bool(results)), *results] if is_task or not is_split else results
            )
            if not results and is_task:
                later = [one for after in sorted(found) for one in found[after]]
                results = list(self._shown.left(places, asked, later))
            if results or is_task:
                found[rank] = results
        return dict(sorted(found.items()))

    def _is_given(self, at: int) -> bool:
        """An import, a constant, or a statement of another file."""
        statement = self._source.statements[at]
        if statement.file != self._path.name or isinstance(statement.node, ast.Import | ast.ImportFrom):
            return True
        values = [value for _, value in assignments(statement.node)] if statement.node else []
        return (
            bool(values)
            and all(is_written_out(one) and literal_value(one) != 0 for one in values)
            and not self._is_changed(at)
        )

    def _is_changed(self, at: int) -> bool:
        names = self._source.names
        later = (
            one
            for one, statement in zip(names[at + 1 :], self._source.statements[at + 1 :], strict=True)
            if isinstance(statement.node, ast.For | ast.While)
        )
        return any(names[at].binds & (one.binds | one.changes) for one in later)

    def _functions(self, section: Section, asked: str, shows: bool) -> Iterator[LocatedResult]:
        """Those that the statement names; or, where it asks for one or shows nothing, those that no other calls."""
        nodes = {
            at: node for at in section.places if isinstance(node := self._source.statements[at].node, ast.FunctionDef)
        }
        named = [
            at
            for at, node in nodes.items()
            if re.search(
                rf"`{node.name}\b|(?:onction|unction) {node.name}\b|(?<![\w.]){node.name}\("
                + rf"|\b{node.name}\b" * (len(node.name) > 6 and "_" in node.name),
                asked,
            )
        ]
        is_alone = section.is_function and (not shows or any(map(ast.get_docstring, nodes.values())))
        is_asked = wording.wants_function(asked) or is_alone
        if not is_asked and (
            section.is_function or not any(re.search(rf"`{node.name}\b", asked) for node in nodes.values())
        ):
            named = [] if shows else named
        helpers = {name for at in nodes for name in self._source.names[at].reads_later if name != nodes[at].name}
        outer = [at for at, node in nodes.items() if node.name not in helpers]
        only_defines = all(at in nodes or self._is_given(at) for at in section.places)
        earlier = "\n".join(one.statement for one in self._sections[: self._sections.index(section)])
        for at in named or (outer if is_asked or only_defines else ()):
            node = nodes[at]
            if self._base.functions.get(node.name, (None,))[0] != at:  # defined again further on
                continue
            tests = "\n".join(one.text for one in self._passages if f"{node.name}(" in one.text)
            function = cases.CaseMaker(
                self._base, node, f"{asked}\n{ast.get_docstring(node) or ''}\n{tests}", earlier
            ).function()
            if function:
                function = replace(
                    function, required=is_asked or bool(named), tacit=not is_asked and not named, group="any"
                )
                yield LocatedResult(function, Observation(f"def {node.name}", at, node.name), {node.name})
            elif not shows:
                self._notes.append(_UNCALLED.format(name=node.name))

    def _assembled(self, found: dict[int, list[LocatedResult]], tolerances: Tolerances) -> SolutionRecord:
        ranks = [rank for rank, one in enumerate(self._sections) if rank in found or (rank and not one.places)]
        ids = dict(zip(ranks, _ids([self._sections[rank] for rank in ranks]), strict=True))
        for results in found.values():
            _name_apart(results)
        linked = self._linked({ids[rank]: results for rank, results in found.items()})
        figures = self._figures(found)
        first = min(found)
        opening = [at for one in self._sections[:first] for at in one.places]
        questions, given, changes = [], list[int](), {}
        for rank, section in enumerate(self._sections):
            if rank not in ranks:
                given += section.places * (rank > first)
                continue
            made = list(self._questions(ids[rank], ranks.index(rank) + 1, section, linked.get(ids[rank], ()), given))
            questions += [replace(made[0], figures=figures.get(rank, ())), *made[1:]]
            changes[ids[rank]] = adjustments.of_comments(section.directives, self._path)
            given = []
        if not any(one.kind == "code" for one in questions):
            raise UserError(_EMPTY.format(path=self._path))
        title, intro = _heading(self._sections[:first], self._path)
        data = tuple((one.name, base64.b64encode(one.data).decode()) for one in self._beside)
        record = SolutionRecord(
            self._path.stem,
            title,
            intro,
            self._text(opening),
            tuple(questions),
            self._context(tolerances),
            data,
            tuple(self._notes),
        )
        return adjustments.adjusted(record, changes, self._path)

    def _questions(
        self, id: str, rank: int, section: Section, results: Sequence[Result], given: list[int]
    ) -> Iterator[Asked]:
        points, statement = wording.points(section.statement)
        more, heading = wording.points(section.heading)
        points = points or more
        title = _title(section, heading, statement, rank)
        code = self._text([*given, *section.places])
        hints = tuple(sorted(one for one in words.stems(statement, section.answer) if len(one) > 4))[:20]
        written = Asked(id, "written", title, statement, points or _WRITTEN_POINTS, answer=section.answer, hints=hints)
        if not results or (all(one.free for one in results) and not any(isinstance(one, Curve) for one in results)):
            reasons = (_WHY_NOT.format(name=one.name, why=one.why) for one in results[:1])
            self._notes += [sum(reasons, _BY_HAND.format(title=title))] * bool(section.places)
            yield replace(
                written, is_program=bool(section.places), code=code, starter=self._starter(section, given, ())
            )
            return
        share = 0.0
        if wording.wants_words(statement):
            share = max(0.5, round(points / 2) / 2) * (points >= 1) if points else _WRITTEN_POINTS
        own = points - share if points else _CODE_POINTS
        starter, banned = self._starter(section, given, results), wording.forbidden(statement)
        banned = tuple(name for name in banned if not re.search(rf"\b{name.rpartition('.')[2]}\(", code))
        yield Asked(
            id, "code", title, statement, own, tuple(results), code, section.answer * (not share), starter, banned
        )
        if share:
            sentence = " ".join(one for one in re.split(r"(?<=[.?!])\s+", statement) if wording.wants_words(one))
            yield replace(
                written,
                id=f"{id}_conclusion",
                title=f"{title.rstrip('…')} (conclusion)",
                statement=sentence,
                points=share,
                hints=(*hints, "conclu"),
            )

    def _starter(self, section: Section, given: Sequence[int], results: Sequence[Result]) -> str:
        """Her file with the answers taken out: what is given, and the first line of each function to write."""
        asked = {one.name for one in results if isinstance(one, WantedFunction) and not one.tacit}
        lines = [self._text(given)] * bool(given)
        for at in section.places:
            node = self._source.statements[at].node
            if self._is_given(at):
                lines.append(self._source.statements[at].text)
            elif isinstance(node, ast.FunctionDef) and node.name in asked:
                doc = None if section.is_function else ast.get_docstring(node)
                body = '    """' + doc.replace("\n", "\n    ") + '"""\n' if doc else ""
                lines.append(f"def {node.name}({ast.unparse(node.args)}):\n{body}    ...\n")
        return "\n".join(lines).strip("\n")

    def _text(self, places: Sequence[int]) -> str:
        """As she wrote it, with her blank lines."""
        statements, parts = self._source.statements, []
        for before, at in zip([None, *places], places, strict=False):
            one, last = statements[at], statements[before] if before is not None else None
            if one.file != self._path.name:
                parts += [f"from {Path(one.file).stem} import *"] * (not last or last.file != one.file)
                continue
            is_apart = last and (last.cell != one.cell or one.line > last.line + last.text.count("\n") + 1)
            parts.append("\n" * bool(is_apart) + one.code)
        return "\n".join(parts)

    def _linked(self, found: dict[str, list[LocatedResult]]) -> dict[str, list[Result]]:
        """Each result with those that it is computed from."""
        source, last = self._source, len(self._source.statements) - 1
        flat = [(id, one) for id, results in found.items() for one in results]
        feeding = [
            source.feeding(one.names, last if isinstance(one.result, WantedFunction) else one.seen.at)
            for _, one in flat
        ]
        owner = {
            at: id
            for id, results in found.items()
            for one in results
            for at in self._section_of(one).places
            if not self._is_given(at)
        }
        linked: dict[str, list[Result]] = {id: [] for id in found}
        for (id, one), fed in zip(flat, feeding, strict=True):
            built_on = [
                f"{other_id}/{other.result.name}"
                for (other_id, other), its in zip(flat, feeding, strict=True)
                if other is not one and (own := _variable(other, its)) and own in fed and _variable(one, fed) != own
            ]
            follows = dict.fromkeys(owner[at] for _, at in sorted(fed) if at in owner)
            linked[id].append(replace(one.result, built_on=tuple(built_on), follows=tuple(follows)))
        return linked

    def _section_of(self, found: LocatedResult) -> Section:
        at = (
            found.seen.at
            if not isinstance(found.result, Curve) or found.result.drawn
            else self._source.binder(min(found.names), found.seen.at)
        )
        return next(one for one in self._sections if at in one.places)

    def _figures(self, found: dict[int, list[LocatedResult]]) -> dict[int, tuple[str, ...]]:
        if not self._base.drawings or not (real := self._again(Changes(real=True))):
            return {}
        numbers = {
            rank: dict.fromkeys(
                one.value.figure
                for one in real.drawings
                if one.at in self._sections[rank].places and isinstance(one.value, Drawing)
            )
            for rank in found
        }
        return {
            rank: tuple(real.pictures[n] for n in listed if n in real.pictures)[:3] for rank, listed in numbers.items()
        }

    def _context(self, tolerances: Tolerances) -> SolutionContext:
        held = [one for one in self._base.numbers if not one.shown and one.value]
        held.sort(key=lambda one: ("#" in one.key, not one.expression.isidentifier()))
        others = tuple((one.expression * one.expression.isidentifier(), one.value) for one in held[:150])
        literals = floats(sorted({one.value for one in self._source.literals})[:300])
        seconds = 2.0 ** math.ceil(math.log2(self._seconds)) if self._seconds > 1.5 else 0.0
        return SolutionContext(
            tolerances.constants, literals, others, cases.library(self._base), tolerances.is_step_imposed, seconds
        )


def _variable(found: LocatedResult, feeding: set[tuple[str, int]]) -> tuple[str, int] | None:
    """The one variable or function that holds this result, and where it is last set."""
    is_whole = (
        isinstance(found.result, WantedFunction)
        or not getattr(found.result, "drawn", True)
        or re.fullmatch(r"[\w.]+(?:\[[\d:, ]+\])?(?: [*/] [\d.e+-]+)?", found.seen.expression)
    )
    own = [pair for pair in feeding if pair[0] in found.names]
    return max(own, key=lambda pair: pair[1]) if is_whole and own and len(found.names) == 1 else None


def _name_apart(results: list[LocatedResult]) -> None:
    names = [one.result.name or "?" for one in results]
    for n, one in enumerate(results):  # "k" twice: by her variables
        if (
            (names.count(one.result.name) > 1 or not one.result.name)
            and one.seen.expression.isidentifier()
            and one.seen.expression not in names
        ):
            names[n] = one.seen.expression
    counts, ranks = Counter(names), Counter[str]()
    for name, one in zip(names, results, strict=True):
        ranks[name] += 1
        apart = f"n° {ranks[name]}" if name == "?" else f"{name} ({ranks[name]})" if counts[name] > 1 else name
        one.result = replace(
            one.result, name=apart, names=tuple(dict.fromkeys(filter(None, (*one.result.names, one.result.name))))
        )


def _ids(found: Sequence[Section]) -> list[str]:
    """Her own numbers when they tell the questions apart."""

    def path(section: Section | None) -> list[str]:
        return [*path(section.part), *[section.number] * bool(section.number)] if section else []

    for numbers in (
        [one.number * (one.depth != PART or not one.part) for one in found],
        ["_".join(path(one)) for one in found],
    ):
        ids = ["q" + re.sub(r"(?<=\d)_(?=[a-z])", "", re.sub(r"\W", "_", fold(one))) for one in numbers]
        if len(set(ids)) == len(ids) and all(re.match(r"q\d", one) for one in ids):
            return ids
    return [f"q{n}" for n in range(1, len(found) + 1)]


def _title(section: Section, heading: str, statement: str, rank: int) -> str:
    first = re.split(
        r"(?<=[^\d\s]{2})[.;:?](?:\s|$)| [;:] |\n\n", wording.plain(heading or statement).replace("**", "")
    )[0]
    first = " ".join(first.split())
    first = first if len(first) <= 60 else first[:58].rpartition(" ")[0].rstrip(",") + "…"
    is_word = re.match(r"[a-zà-ÿ]{2,}[ -]", first)
    return (
        (first[0].upper() + first[1:] if is_word else first)
        or (section.part.heading if section.part else "")
        or f"Question {section.number or rank}"
    )


def _heading(opening: Sequence[Section], path: Path) -> tuple[str, str]:
    """The title and the introduction, from the sections that come before the first question."""
    texts = (f"{one.heading}\n{one.statement}".strip() for one in opening if one.places or not one.depth)
    lines = "\n\n".join(filter(None, texts)).split("\n")
    lines = "\n".join([*map(wording.for_students, lines[:3]), *lines[3:]]).strip().split("\n")
    is_title = 0 < len(lines[0]) <= 120
    return (lines[0].rstrip(". ") if is_title else path.stem), "\n".join(lines[is_title:]).strip()
