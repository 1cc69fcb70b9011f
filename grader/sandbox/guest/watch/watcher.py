"""The object that a rewritten program reports to. It judges nothing."""

from __future__ import annotations
import __future__

import ast
import contextlib
import functools
import inspect
import itertools
import operator
import random
import sys
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from grader.program.analysis.names import names_of
from grader.sandbox.guest import plots
from grader.sandbox.guest.watch import methods, values
from grader.sandbox.guest.watch.rewriting import Instrumenter

# What is kept crosses the pipe, and is then compared with every result.
_MOST_NUMBERS, _MOST_LINES, _MOST_DRAWINGS = 3000, 600, 120
_MOST_VALUES = 1_000_000  # in all the arrays held, and again in all the drawings
_LINES_PER_SITE = 60  # a print in a loop must not crowd out those that follow it
_RETURNS_KEPT = 6  # of each `return`
_CALLS_KEPT = (1, 2, 3, 10, 100)  # of each function, by rank: the first calls of a loop are often trivial
_FITS_VARIED = 12  # of each call in the text: those of a Monte-Carlo loop are left alone


class Watcher:
    """Runs a program's statements, and notes what they show and hold. `Instrumenter` puts in the calls to it."""

    def __init__(self, namespace: dict[str, Any], options: dict[str, Any]) -> None:
        """`options` are those of `grader.authoring.results.watching.Changes`."""
        self._namespace, self._options = namespace, options
        self._at = 0
        self._counts: Counter[str] = Counter()
        self._recent: list[tuple[str, str, float]] = []  # the numbers formatted since the last line was shown
        self._lines: list[tuple[str, int, str, list[tuple[str, str, float]]]] = []
        self._held: list[tuple[str, int, str, Any]] = []
        self._room = {float: _MOST_NUMBERS, np.ndarray: _MOST_VALUES, dict: _MOST_VALUES}  # a dict is a drawing
        self._drawings: list[tuple[int, dict[str, Any]]] = []
        self._known: set[tuple[str, Any]] = set()
        self._calls: list[tuple[str, list[str]]] = []
        self._lambdas: dict[tuple[int, int], str] = {}
        self._library: dict[str, Any] = {}
        self._refuel(sys.maxsize)
        _seed(options["seed"])

    def run(self, at: int, code: str) -> None:
        """Runs one top-level statement, then notes its drawings and the variables that it set."""
        self._at, self._recent, options = at, [], self._options
        instrumenter = Instrumenter(at, options["literals"], options["seed"], options["method"])
        tree, names = instrumenter.statement(code), names_of(ast.parse(code))
        self._lambdas |= instrumenter.lambdas
        try:
            exec(compile(tree, f"<copy:{at}>", "exec", __future__.annotations.compiler_flag, True), self._namespace)
        finally:
            self._keep_drawings()
            for name in sorted((names.binds | names.changes) & self._namespace.keys()):
                self._replace(name)
                self._hold(str(at), at, name, self._namespace[name])

    def _keep_drawings(self) -> None:
        for drawing in plots.take():
            if len(self._drawings) < _MOST_DRAWINGS and self._room[dict] > 0:
                kept = {
                    key: values.thinned(one) if isinstance(one, np.ndarray) else one for key, one in drawing.items()
                }
                self._room[dict] -= sum(one.size for one in kept.values() if isinstance(one, np.ndarray))
                self._drawings.append((self._at, kept))

    def _replace(self, name: str) -> None:
        """Puts our value or our function in this variable, if this run asks for it."""
        if mean := self._options["means"].get(f"{self._at}:{name}"):
            with contextlib.suppress(TypeError, ValueError):
                value = np.multiply(self._namespace[name], mean / np.mean(self._namespace[name]))
                self._namespace[name] = value.tolist() if isinstance(self._namespace[name], list) else value
        if (stand_in := self._options["stand_ins"].get(name)) and callable(self._namespace[name]):
            self._namespace[name] = eval(stand_in, self.library(self._options["library"]))

    def seen(self, site: str, written: str, value: Any) -> Any:
        """Notes the unrounded numbers of a value that is about to be formatted."""
        if len(self._recent) < 60:
            found = [(path, one) for path, one in values.leaves(written, value, 2) if isinstance(one, float)]
            self._recent += [(site, path, one) for path, one in found]
        return value

    def printed(self, site: str, show: Callable[..., Any], /, *items: Any, **options: Any) -> None:
        """Notes a line, then prints it with `show`."""
        if self._counts[site] < _LINES_PER_SITE:
            self._line(site, " ".join(str(item) for item in items))
        self._recent = []
        show(*items, **options)

    def caption(self, site: str, text: Any) -> Any:
        """Notes a title or a legend, if numbers were formatted into it."""
        if isinstance(text, str) and self._recent:
            self._line(f"{site} caption", text)
        return text

    def displayed(self, site: str, value: Any) -> Any:
        """Notes the value of a bare expression, which a notebook shows."""
        if self._recent and value is not None:
            self._line(f"{site} value", " ; ".join(repr(one) for _, _, one in self._recent))
        return value

    def _line(self, site: str, text: str) -> None:
        self._counts[site] += 1
        if self._counts[site] <= _LINES_PER_SITE and len(self._lines) < _MOST_LINES:
            self._lines.append((site, self._at, text[:1000], self._recent))
        self._recent = []

    def entered(self, name: str) -> None:
        """Notes the arguments of a call, as expressions."""
        if self._options["calls"]:
            self._counts[name] += 1
            if self._counts[name] in _CALLS_KEPT:
                frame = sys._getframe(1)
                names = frame.f_code.co_varnames[: frame.f_code.co_argcount]
                with contextlib.suppress(ValueError):
                    self._calls.append((name, [self._source(frame.f_locals[one]) for one in names]))

    def left(self, site: str, name: str, value: Any) -> Any:
        """Notes what a function returns, and its own variables."""
        count = self._counts[site] = self._counts[site] + 1
        if count <= _RETURNS_KEPT:
            for label, one in [(f"{name}()", value), *sys._getframe(1).f_locals.items()]:
                self._hold(f"{site}#{count}", self._at, label, one)
        return value

    def varied(self, site: str, name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        """The fit or the solver to call in this run."""
        self._counts[f"{site} {name}"] += 1
        is_many = self._counts[f"{site} {name}"] > _FITS_VARIED and name not in ("odeint", "solve_ivp")
        return function if is_many else methods.varied(name, function, self._options["method"])

    def _hold(self, place: str, at: int, name: str, value: Any) -> None:
        """Notes the numbers and arrays of a variable, but for those that it held already."""
        with contextlib.suppress(Exception):  # an object of the program's may fail in any of its methods
            for path, leaf in values.leaves(name, value):
                kind = float if isinstance(leaf, float) else np.ndarray
                mark = path, leaf if kind is float else hash(leaf.tobytes())
                if self._room[kind] > 0 and mark not in self._known:
                    self._room[kind] -= 1 if kind is float else max(leaf.size, 1000)
                    self._known.add(mark)
                    self._held.append((place, at, path, leaf))

    def _source(self, value: Any) -> str:
        return values.expression(value, self._namespace, self._lambdas)

    def report(self) -> dict[str, Any]:
        """All that was noted, as plain data."""
        functions, sources = {}, dict[str, str]()
        with contextlib.suppress(Exception):  # the frames of an animation
            plots.play()
        self._keep_drawings()
        for name, value in list(self._namespace.items()):
            if (at := values.defined_at(value)) is not None:
                listed = inspect.signature(value).parameters.values()
                named = [(p.name, p.default is not p.empty) for p in listed if p.kind <= p.POSITIONAL_OR_KEYWORD]
                functions[name] = at, named
            elif not name.startswith("_"):
                self._hold("end", self._at, name, value)
                with contextlib.suppress(ValueError):
                    sources |= {name: self._source(value)} if self._options["calls"] else {}
        made: dict[str, Any] = {
            "lines": self._lines,
            "held": self._held,
            "calls": self._calls,
            "drawings": self._drawings,
        }
        drawn = plots.use_real().numbered() if self._options["real"] else []
        made["pictures"] = [(number, np.frombuffer(png, np.uint8)) for number, png in drawn]
        return {**made, "functions": functions, "sources": sources, "axes": list(plots.axes().items())}

    def library(self, code: str) -> dict[str, Any]:
        """The namespace where the arguments of our calls are made, apart from the program's own names."""
        if not self._library:
            self._library = {"__builtins__": self._namespace["__builtins__"], "np": np, "nan": np.nan, "inf": np.inf}
            for node in ast.parse(code).body:
                with contextlib.suppress(Exception):
                    exec(compile(ast.Module([node], []), "<library>", "exec"), self._library)
        return self._library

    def call(self, name: str, arguments: Sequence[str], given: dict[str, str], how: dict[str, Any]) -> dict[str, Any]:
        """What a function hands back on these arguments, with globals `given` our values meanwhile."""
        library, before = self.library(how["library"]), {key: self._namespace.get(key) for key in given}
        self._refuel(how["turns"])
        _seed(how["seed"])
        try:
            self._namespace.update({key: eval(code, library) for key, code in given.items()})
            codes = [compile(code, "<argument>", "eval") for code in arguments]
            results = [
                self._once(name, [eval(code, library) for code in codes], how["changed"]) for _ in range(how["times"])
            ]
        except Exception as error:
            is_endless = isinstance(error, StopIteration)
            return {"error": "endless" if is_endless else f"{type(error).__name__}: {error}"[:200]}
        else:
            turns = how["turns"] - operator.length_hint(self._fuel)
            return {"error": "", "turns": turns, "parts": results[0] if how["times"] == 1 else _summaries(results)}
        finally:
            self._namespace.update(before)
            self._refuel(sys.maxsize)

    def _once(self, name: str, arguments: list[Any], with_changed: bool) -> list[np.ndarray]:
        arrays = [(one, values.parts(one)) for one in arguments if with_changed and isinstance(one, list | np.ndarray)]
        returned = self._namespace[name](*arguments)
        changed = [one for one, before in arrays if one is not returned and not _equal(values.parts(one), before)]
        return [part for one in (returned, *changed) for part in values.parts(one)]

    def _refuel(self, turns: int) -> None:
        """Allows so many turns of `while`: a call that never ends is stopped in the same place on any machine."""
        self._fuel = itertools.repeat(True, turns)
        self.turn = functools.partial(next, self._fuel)


def _summaries(results: list[list[np.ndarray]]) -> list[np.ndarray]:
    """The mean and the spread, over many calls, of each part's last value and of the size of its steps."""
    rows = [
        [
            feature
            for part in parts
            for feature in (part[-1], *([np.sqrt(np.mean(np.diff(part) ** 2))] if len(part) > values.FEW else ()))
        ]
        for parts in results
    ]
    return [np.array([column.mean(), column.std()]) for column in np.array(rows, dtype=float).T]


def _equal(one: list[np.ndarray], other: list[np.ndarray]) -> bool:
    return len(one) == len(other) and all(map(np.array_equal, one, other))


def _seed(seed: int) -> None:
    random.seed(seed)
    np.random.seed(seed)
