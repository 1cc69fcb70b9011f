"""One watched run of a whole program: the numbers, arrays and drawings that it gave. Nothing in it is trusted."""

from __future__ import annotations

import ast
import base64
import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from grader.authoring.results import units
from grader.authoring.results.source import Edits, ProgramSource, digits, names_in
from grader.marking.crash import Crash, Raised, crash_of, syntax_crash
from grader.marking.session import OURS, Session
from grader.model.drawing import Drawing
from grader.model.parts import Unsure
from grader.model.text import Text

_NUMBER = re.compile(r"(?<![\w^.²])(?<![a-zA-Z]-)(?<!\^-)-?\d+(?:[.,]\d+|\.(?![^\s\]]))?(?:[eE][-+]?\d+)?")
_SAYS_VALUE = re.compile(r"(?:[=:≈~]|\b(?:vaut|est|de|environ|is))\s*$")
_AGAINST = re.compile(r"(.+?) (?:en fonction d[eu]|vs\.?|versus|against) (.+)")  # a title that stands for the labels
_DURATIONS = {("h", "min"): 1 / 60, ("h", "s"): 1 / 3600, ("min", "s"): 1 / 60, ("j", "h"): 1 / 24}
_MOST_OVERRUNS = 2  # statements, after which the others get little time, so that a copy cannot take long
_UNREADABLE = Text("What this program computes could not be read.", "Ce que calcule ce programme n’a pas pu être lu.")
_CLOSING = "import matplotlib.pyplot as _tp_plt; _tp_plt.close('all')\n"  # a notebook does so after each cell
_OPENING = "_tp = __import__('grader.sandbox.guest.watch', fromlist=['Watcher']).Watcher(globals(), {options!r})"


@dataclass(frozen=True)
class Changes:
    """How a run differs from the program as it stands."""

    literals: Edits = field(default_factory=dict)
    seed: int = 0
    method: int = 0  # above 0, fits and solvers are varied; below, solvers are made precise
    means: Mapping[str, float] = field(default_factory=dict)  # `statement:variable` is scaled to this mean
    stand_ins: Mapping[str, str] = field(default_factory=dict)  # functions, replaced by expressions of `library`
    library: str = ""
    calls: bool = False  # keep the arguments of its calls
    real: bool = False  # draw with Matplotlib itself, and keep the figures


@dataclass(frozen=True, eq=False)
class Observation:
    """A number, an array or a drawing that a run gave.

    Its key is `site#turn.rank` for a shown number, `statement#rank` for a drawing, `statement:path` or `end:path` for a
    global, `site#turn:path` for a function's own variable, and `def name` for a function. A site is
    `statement:line:column`.
    """

    key: str  # the same in another run of the program
    at: int  # the statement
    value: Any
    expression: str = ""  # that gave it
    labels: tuple[str, ...] = ()  # the words beside it, then its variable
    unit: str = ""  # written beside it
    hinted: str = ""  # a unit in a comment near it
    shown: bool = False  # printed or drawn, and not only held
    typed: bool = False  # written in the program, not computed
    rounding: float = 0.0  # half of its last digit, when no more of it is known

    @property
    def site(self) -> str:
        return self.key.partition("#")[0]

    @property
    def column(self) -> tuple[str, str]:
        """For a shown number: its print, and its rank in the line."""
        return self.site, self.key.rpartition(".")[2]

    @property
    def is_global(self) -> bool:
        """Whether a global holds it, as opposed to a function's own variable, a print or a drawing."""
        return "#" not in self.key

    @property
    def is_assigned(self) -> bool:
        """Whether it is a global as statement `at` left it."""
        return self.is_global and self.key.startswith(f"{self.at}:")


class WatchedRun:
    """A run of the whole program, with its `numbers`, `arrays`, `drawings`, `functions` and `crashes`."""

    def __init__(self, session: Session, source: ProgramSource, changes: Changes, cpu: float) -> None:
        """Runs the program, with `cpu` seconds a statement. Its functions can be called while the session is open."""
        self.source, self._session, self._changes, self._cpu = source, session, changes, cpu
        self.crashes: list[Crash] = []
        self.numbers: list[Observation] = []
        self.arrays: list[Observation] = []
        self.drawings: list[Observation] = []
        self._fatal: set[int] = set()
        self._load()
        try:
            self._read(self._evaluate("_tp.report()", cpu))
        except (TypeError, ValueError, LookupError, AttributeError):
            raise Unsure(_UNREADABLE) from None

    def _load(self) -> None:
        """Runs the statements, unless the process still holds them.

        An error costs its statement alone. One that takes the process down is left out, and all is run again.
        """
        session, flow = self._session, self._session.survey.flow
        while session.owner is not self:
            session.reset(self, self._changes.real)
            session.run((OURS, _OPENING.format(options=vars(self._changes))), self._cpu)
            failures: list[Raised] = []
            for at, statement in enumerate(flow.statements):
                if statement.node is None:
                    self._note(syntax_crash(flow, at))
                elif at not in self._fatal:
                    cpu = self._cpu if len(self._fatal) < _MOST_OVERRUNS else self._cpu / 20
                    is_new_cell = bool(at) and statement.cell != flow.statements[at - 1].cell
                    code = _CLOSING * is_new_cell + f"_tp.run({at}, {session.step(at)[1]!r})"
                    try:
                        error = session.run((OURS, code), cpu, play=False).error
                    except Crash as crash:
                        crash.place = crash.place or (at, 1)
                        self._fatal.add(at)
                        self._note(crash)
                        break
                    if error and error.kind != "SystemExit":
                        failures.append(replace(error, statement=at, frames=error.frames or ((at, 1),)))
                        self._fatal |= {at} if error.kind == "Overtime" else set()
                        self._note(crash_of(failures[-1], flow, failures))

    def _note(self, crash: Crash) -> None:
        if all(one.place != crash.place for one in self.crashes):
            self.crashes.append(crash)

    def _evaluate(self, expression: str, cpu: float, **inputs: Any) -> Any:
        self._load()
        step = OURS, f"_tp_value = None\n_tp_value = {expression}"
        return self._session.run(step, cpu, inputs=inputs, read={"": "_tp_value"}, play=False).values[""]

    def _read(self, report: Any) -> None:
        """Takes in `Watcher.report`."""
        known = range(len(self.source.statements))
        stubs = {one.name for one in self._session.survey.calls.functions if one.is_stub}
        stubs -= {one.name for one in self._session.survey.functions}
        self.functions = {
            str(name): (int(at), [(str(one), bool(optional)) for one, optional in parameters])
            for name, (at, parameters) in report["functions"].items()
            if at in known and name not in stubs
        }
        self.calls = [(str(name), tuple(map(str, arguments))) for name, arguments in report["calls"]]
        self.sources = {str(name): str(code) for name, code in report["sources"].items()}
        self._read_drawings(report)
        self.pictures = {int(number): base64.b64encode(png.tobytes()).decode() for number, png in report["pictures"]}
        self.printed = [(int(at), f"{text}\n") for site, at, text, _ in report["lines"] if "caption" not in site]
        ranks: Counter[str] = Counter()
        for site, at, text, values in report["lines"]:
            ranks[site] += 1
            operands = [(str(path), float(value)) for _, path, value in values]
            self.numbers += self._line(f"{site}#{ranks[site]}", known[at], str(text), operands)
        for place, at, path, value in report["held"]:
            root = re.split(r"[\[.(]", path)[0]
            if place != "end" or self.source.binder(root, at) is not None:
                typed = self.source.is_typed(path, at if "#" not in place else -1)
                seen = Observation(f"{place}:{path}", known[at], value, path, (path, root), typed=typed)
                seen = replace(seen, hinted=self._hint(at) if place.isdigit() else "")
                if isinstance(value, float) and math.isfinite(value):
                    self.numbers.append(replace(seen, rounding=self._rounding(seen)))
                elif isinstance(value, np.ndarray) and value.dtype.kind in "if" and value.ndim in (1, 2) and value.size:
                    self.arrays.append(seen)

    def _line(self, key: str, at: int, text: str, operands: Sequence[tuple[str, float]]) -> list[Observation]:
        """Each number of a printed line, with the words before it, the unit after it, and its unrounded value."""
        found: list[Observation] = []
        start, label, left = 0, "", list(operands)
        for token in _NUMBER.finditer(text):
            value, half = _parsed(token[0])
            scale = 100 if text[token.end() :].lstrip().startswith("%") else 1
            close = (n for n, (_, one) in enumerate(left) for by in (1, scale) if abs(one * by - value) <= 1.01 * half)
            whole = (n for n, (_, one) in enumerate(left) if half == 0.5 and 0 <= one - value < 1)  # `%d` cuts
            rank = next(close, next(whole, None))  # of the operand that this token shows
            before = text[start : token.start()]
            if not math.isfinite(value) or (rank is None and not _SAYS_VALUE.search(before)):
                continue
            is_spread = bool(re.fullmatch(r"[^=:]{0,8}(±|\+/?-)\s*", before))
            label = f"u({label})" if is_spread else _label(before) or label
            written = units.after(text[token.end() :])
            rest = re.match(r"[-+\d.,e\s]*[\])](.*)", text[token.end() :])  # the unit of a whole list
            unit = written or units.after(rest[1] if rest else "") or units.within(before)
            seen = Observation(f"{key}.{len(found)}", at, value, "", (label,), unit, self._hint(at), True, True, half)
            if rank is not None:
                path, exact = left.pop(rank)
                is_percent = abs(exact - value) > 2 * half and scale == 100
                seen = replace(seen, value=exact * (100 if is_percent else 1), expression=path)
                names = (label, label.rpartition(" ")[2] if len(label.rpartition(" ")[2]) < 4 else "", path)
                seen = replace(seen, labels=tuple(filter(None, names)), typed=self.source.is_typed(path, at))
                seen = replace(seen, rounding=self._rounding(seen))
            if is_spread and found and not found[-1].unit:
                found[-1] = replace(found[-1], unit=unit)
            if found and not before.strip() and (found[-1].unit, unit) in _DURATIONS:  # 5 min 52 s
                by, first = _DURATIONS[found[-1].unit, unit], found.pop()
                seen = replace(first, value=first.value + value * by, rounding=2 * half * by)
            found.append(seen)
            start = len(text) - len(text[token.end() :].lstrip("]) ")) + len(written) if written else token.end()
        unseen = [Observation(f"{key}:{path}", at, one, path, (path,)) for path, one in left if math.isfinite(one)]
        return found + unseen

    def _rounding(self, seen: Observation) -> float:
        """Half of the last digit of a value that the program rounds or types, counting at least two digits."""
        if not seen.value or digits(seen.value) > 5:
            return 0.0
        places = self.source.places(names_in(seen.expression), seen.at)
        if not seen.typed and not any("round" in self.source.statements[at].code for at in places):
            return 0.0
        return 0.5 * 10 ** (math.floor(math.log10(abs(seen.value))) - max(digits(seen.value), 2) + 1)

    def _hint(self, at: int) -> str:
        """The unit in a comment beside this statement, or above it."""
        statement = self.source.statements[at]
        comment = statement.text.rpartition("#")[2].strip() if "#" in statement.text else ""
        return comment if units.parse(comment) else units.within(comment) or units.within(statement.lead[-200:])

    def _read_drawings(self, report: Any) -> None:
        captions, ranks = dict(report["axes"]), Counter[int]()
        for at, raw in report["drawings"]:
            drawing = Drawing.parse(raw)
            drawing = drawing.captioned(captions[drawing.axes]) if drawing.axes in captions else drawing
            if axes := _AGAINST.fullmatch(drawing.title):
                drawing = replace(drawing, ylabel=drawing.ylabel or axes[1], xlabel=drawing.xlabel or axes[2])
            ranks[at] += 1
            labels = tuple(filter(None, (drawing.label, drawing.ylabel, drawing.title)))
            at, unit = (
                range(len(self.source.statements))[at],
                units.within(drawing.ylabel) or units.within(drawing.label),
            )
            self.drawings.append(Observation(f"{at}#{ranks[at]}", at, drawing, "", labels, unit, shown=True))

    @property
    def is_overrun(self) -> bool:
        """Whether a statement was stopped by one of our limits."""
        return any(one.kind in ("Overtime", "Stopped") for one in self.crashes)

    @cached_property
    def ends(self) -> set[str]:
        """The keys of the variables that nothing uses afterwards: results left to be looked at in the console."""
        names = self.source.names
        last = {name: at for at, one in enumerate(names) for name in one.reads}
        used = {name for one in names for name in one.reads_later}
        held = (one for one in self.numbers if one.is_assigned)
        return {one.key for one in held if last.get(one.labels[-1], -1) < one.at and one.labels[-1] not in used}

    def call(self, name: str, arguments: Sequence[str], given: Mapping[str, str], **how: Any) -> Returned:
        """Calls a function of the program's, with some globals `given` our values.

        `how` may give the `library` where the arguments are made, the `turns` of `while` allowed, how many `times` to
        call, a `seed`, and whether arguments `changed` in place count as returned.
        """
        how = {"library": "", "turns": 10**6, "times": 1, "seed": 0, "changed": True} | how
        try:
            reply = self._evaluate(
                "_tp.call(*_tp_asked)", self._cpu / 3, _tp_asked=(name, [*arguments], {**given}, how)
            )
            if reply is None:
                return Returned((), "endless")
            parts = tuple(np.array(part, dtype=float).ravel() for part in reply.get("parts", ()))
            return Returned(parts, str(reply["error"]), int(reply.get("turns", 0)))
        except Crash as crash:
            return Returned((), "endless" if crash.mistake.label == "timeout" else crash.text.en)
        except (TypeError, ValueError, LookupError, AttributeError):
            return Returned((), "unreadable")


@dataclass(frozen=True)
class Returned:
    """What a call gave, as vectors, or else its error: "endless" if it was stopped."""

    parts: tuple[np.ndarray, ...]
    error: str = ""
    turns: int = 0


def is_curve(drawing: Drawing) -> bool:
    x, y = drawing.x, drawing.y
    return drawing.z is None and x is not None and y is not None and x.ndim == 1 and x.shape == y.shape and len(x) > 1


def is_guide(drawing: Drawing) -> bool:
    """Whether this is a marker or a level line, which shows a number rather than a curve."""
    if drawing.z is not None or drawing.values is not None:
        return False
    return not is_curve(drawing) or not (np.ptp(drawing.x) and np.ptp(drawing.y))  # type: ignore[arg-type]


def plotted(statement: ast.AST | None) -> set[str]:
    """The variables that a statement draws."""
    calls = [node for node in ast.walk(statement) if isinstance(node, ast.Call)] if statement else []
    return {one.id for call in calls for part in call.args for one in ast.walk(part) if isinstance(one, ast.Name)}


def _parsed(token: str) -> tuple[float, float]:
    """The value of a printed number, and half of its last digit."""
    mantissa, _, power = token.lower().replace(",", ".").partition("e")
    value = float(token.replace(",", "."))
    half = 0.5 * 10.0 ** max(-300, min(300, int(power or 0) - len(mantissa.partition(".")[2])))
    return value, max(half, 1e-12 * abs(value))


def _label(before: str) -> str:
    """The words that stand before a printed number."""
    return re.sub(r"^[\s,;:|)\]]*(?:et |and )?|[\s=:≈~(\[>,;|-]*$", "", before.rpartition("\n")[2] or before)[-80:]
