"""Calls that tell a right version of her function from a wrong one: her own, her examples, and others near them."""

from __future__ import annotations

import ast
import contextlib
import math
import random
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from grader.authoring.results.calls import DRAWS
from grader.authoring.results.source import NumberLiteral, digits, literal_value, names_in, role_of, same_digits
from grader.authoring.results.wanted import LEAST_TOLERANCE, CallCase, WantedFunction, floats
from grader.authoring.results.watching import Returned, WatchedRun
from grader.model.text import Text
from grader.program.analysis.names import called_name
from grader.solution import wording

Arguments = tuple[str, ...]

_MOST_CASES = 8  # each is a round trip for every copy
_PUBLIC = 2  # a self-check on one case would pass a function that is right at one point
_EXACT = 1e-6  # relative, for a function that holds no physical constant and no step
# Each changes sign once between 1 and 2, and Newton's method finds its zero from anywhere in there.
_FUNCTIONS = ("x**3 - 2 * x - 1.5", "np.exp(x) - 4.2", "np.cos(x) + 0.1")
_NUMBERS = (0.7, 1.3, 2.4, 0.25, 5.5, 0.04, 30.0, 300.0)  # near 1 first; the others if her function refuses those
_SMALL_CHANGE = 0.1  # of a result: a step that changes it more is part of the problem, and not an error of method
_WHY = Text("{n} call(s): hers, and others near them", "{n} appel(s) : ceux du corrigé, et d’autres voisins")


def library(watched: WatchedRun) -> str:
    """The code of her functions, with what they need, to be run apart from her program."""
    source = watched.source
    imports = [one.code for one in source.statements if isinstance(one.node, ast.Import | ast.ImportFrom)]
    defined = sorted({at for at, _ in watched.functions.values()})
    read = {name for at in defined for name in source.names[at].reads | source.names[at].reads_later}
    read |= {name for _, arguments in watched.calls for one in arguments if "lambda" in one for name in names_in(one)}
    values = [f"{name} = {watched.sources[name]}" for name in sorted(read & watched.sources.keys())]
    return "\n".join([*imports, *values, *(source.statements[at].code for at in defined)]) if defined else ""


class CaseMaker:
    """Finds the calls on which one of her functions is checked."""

    def __init__(self, watched: WatchedRun, node: ast.FunctionDef, own_words: str, earlier_words: str) -> None:
        """Examples are read in the question's `own_words`; a formula to pass may come from the `earlier_words`."""
        self._watched, self._node, self._library = watched, node, library(watched)
        self._words, self._earlier = wording.plain(own_words), wording.plain(earlier_words)
        self._parameters = [one.arg for one in (*node.args.posonlyargs, *node.args.args)]
        defaults = zip(reversed(self._parameters), reversed(node.args.defaults), strict=False)
        self._defaults = {name: ast.unparse(value) for name, value in defaults}
        self._kinds = {name: _kind(node, name) for name in self._parameters}
        self._rng = random.Random(node.name)
        self._floor = LEAST_TOLERANCE if _may_be_rounded(watched, node.name) else _EXACT
        self._changed = False  # whether it works in place

    def function(self) -> WantedFunction | None:
        """The function as a wanted result; None when no call was found on which it returns numbers."""
        own = [arguments for name, arguments in self._watched.calls if name == self._node.name]
        starts = [*self._examples(), *(one for arguments in own for one in self._by_element(arguments))]
        if not any(self._works(one) for one in starts):
            starts = self._invented()
        if not (starts := [one for one in dict.fromkeys(starts) if self._works(one)]):
            return None
        first, again = (self._call(starts[0], seed=seed).parts for seed in (1, 2))
        others = [self._call(starts[0], seed=seed).parts for seed in range(3, 9)] if "rand" in self._library else []
        is_random = any(not _equal(first, other) for other in (again, *others))
        near = [one for start in starts[:2] for one in self._near(start)]
        near = [one for one in near if one not in starts and self._works(one)]
        made = [(one, False) for one in starts[:4]] + [(one, len(starts) + n >= _PUBLIC) for n, one in enumerate(near)]
        if is_random:  # hundreds of calls for each case, so few cases and short ones
            found = [
                self._random(tuple(re.sub(r"^\d{4,}$", "400", part) for part in one), hidden)
                for one, hidden in made[:2]
            ]
        else:
            found = [self._case(one, hidden) for one, hidden in made]
        cases = tuple(one for one in found if one)[:_MOST_CASES]
        turns = max((self._call(one.arguments).turns for one in cases), default=0) * (DRAWS if is_random else 1)
        more: dict[str, Any] = {
            "random": is_random,
            "turns": turns,
            "tolerance": self._floor,
            "why": _WHY.format(n=len(cases)),
        }
        return WantedFunction(self._node.name, tuple(self._parameters), cases, **more) if cases else None

    def _call(self, arguments: Sequence[str], **how: int) -> Returned:
        returned = self._watched.call(
            self._node.name, arguments, {}, library=self._library, changed=self._changed, **how
        )
        if not (returned.parts or returned.error or self._changed):  # it works in place
            self._changed = True
            return self._call(arguments, **how)
        return returned

    def _works(self, arguments: Arguments) -> bool:
        parts = self._call(arguments).parts
        return bool(parts) and all(len(part) and np.isfinite(part).all() for part in parts)

    def _examples(self) -> Iterator[Arguments]:
        """The calls that her words give, as `f(2, 3)`, or as `a = 1` and `entre 1 et 2`."""
        for written in re.findall(rf"\b{self._node.name}\((.*)\)", self._words):
            with contextlib.suppress(SyntaxError, ValueError):
                call = ast.parse(f"f({written})", mode="eval").body
                given = [ast.unparse(one) for one in getattr(call, "args", ())]
                if given and not names_in(" ".join(given)) & set(self._parameters):
                    yield (*given, *(self._defaults.get(name, "") for name in self._parameters[len(given) :]))
        said = self._said()
        if any(self._kinds[name] != "function" for name in said) and all(
            name in said or name in self._defaults or self._kinds[name] in ("function", "precision")
            for name in self._parameters
        ):
            yield self._filled(said, 0)

    def _said(self) -> dict[str, str]:
        """The value that her words give to each parameter, as an expression."""
        said = {}
        for name in self._parameters:
            match = re.search(rf"(?<![\w(]){re.escape(name)} ?= ?(-?)(\d.*)", self._words)
            if match and self._kinds[name] != "function" and (values := wording.numbers(match[2])):
                value = values[0] * (-1 if match[1] else 1)
                said[name] = repr(int(value) if self._kinds[name] == "count" else value)
        left = [name for name in self._parameters if name not in said and self._kinds[name] == "number"]
        if len(left) == 2 and (
            bounds := re.search(r"(?:entre|between) (-?[\d.,]*\d) (?:et|and) (-?[\d.,]*\d)", self._words)
        ):
            said |= {name: repr(float(one.replace(",", "."))) for name, one in zip(left, bounds.groups(), strict=True)}
        takers = [name for name in self._parameters if self._kinds[name] == "function"]
        if takers and (formula := _formula(self._words) or _formula(self._earlier)):
            said[takers[0]] = f"lambda x: {formula}"
        elif takers:  # her numbers are for a function that we cannot read
            return {name: one for name, one in said.items() if self._kinds[name] != "number"}
        return said

    def _filled(self, said: dict[str, str], turn: int) -> Arguments:
        """A whole call: the arguments that she gives, and the others made up, differently at each `turn`."""
        arguments: list[str] = []
        takers = [name for name in self._parameters if self._kinds[name] == "function"]
        bounds = iter((1.0, 2.0) if turn % 2 == 0 else (1.25, 1.9))  # around the zero of each of `_FUNCTIONS`
        usual = {"count": 20 + 3 * turn, "step": 0.01, "precision": 1e-6}
        for name in self._parameters:
            kind = self._kinds[name]
            if known := said.get(name) or self._defaults.get(name):
                value = known
            elif kind == "function" and name != takers[0]:  # a second function is taken for the first's derivative
                first = arguments[self._parameters.index(takers[0])]
                value = f"lambda x: (({first})(x + 1e-6) - ({first})(x - 1e-6)) / 2e-6"
            elif kind == "function":
                formula = _FUNCTIONS[turn % (2 if re.search("croissante|increasing", self._words) else 3)]
                is_of_x = _arity(self._node, name) == 1
                value = f"lambda x, *more: {formula}" if is_of_x else "lambda a, b: -0.6 * a - 0.6 * b"
            elif name in self._watched.sources and not takers and turn < 3:  # her global of that name
                value = self._watched.sources[name]
            elif kind == "sequence":
                value = self._sequence(name, turn)
            else:
                value = repr(
                    usual.get(kind) or (next(bounds, 0.5) if takers else self._rng.choice(_NUMBERS[: 3 + turn]))
                )
            arguments.append(value)
        return tuple(arguments)

    def _sequence(self, name: str, turn: int) -> str:
        """A list or an array, in turn. It is sorted if it stands for abscissas, or if her words say so."""
        values = [round(self._rng.uniform(0.5, 9.5), 2) for _ in range(7 + turn % 3)]
        is_abscissa = re.fullmatch(r"t\w*|x\w*", name, re.I) and len(self._parameters) > 1
        is_said = re.search(r"\btri[ée]e|\bsorted list", self._words) and "tri" not in self._node.name
        written = repr(sorted(values) if is_abscissa or is_said else values)
        return written if turn % 2 == 0 else f"np.array({written})"

    def _invented(self) -> list[Arguments]:
        """Up to three calls that work, made up from nothing."""
        found = (one for turn in range(24) if self._works(one := self._filled({}, turn)))
        return [one for one, _ in zip(found, range(3), strict=False)]

    def _by_element(self, arguments: Arguments) -> list[Arguments]:
        """A call on an array, as calls on some elements when that comes to the same: `math.sin` is no mistake."""
        arrays = {
            n: np.array(ast.literal_eval(one[9:-1]))
            for n, one in enumerate(arguments)
            if re.fullmatch(r"np\.array\([^a-df-z]*\)", one)
        }
        sizes = {one.size for one in arrays.values()}
        if (
            len(sizes) != 1
            or not (whole := self._call(arguments).parts)
            or len(whole[0]) not in (size := min(sizes), 2 * size)
        ):
            return [arguments]
        picked = sorted({int(share * size) for share in (0.52, 0.13, 0.37, 0.81)})
        single = [
            tuple(repr(arrays[n].ravel()[at].item()) if n in arrays else one for n, one in enumerate(arguments))
            for at in picked
        ]
        parts = self._call(single[0]).parts
        return single if parts and math.isclose(parts[0][0], whole[0][picked[0]], rel_tol=1e-9) else [arguments]

    def _near(self, start: Arguments) -> Iterator[Arguments]:
        """Other calls like this one, so that a function which is right at one point only fails."""
        if "function" in self._kinds.values():  # moving a bound could leave the case that the method is meant for
            if all(_arity(self._node, name) == 1 for name, kind in self._kinds.items() if kind == "function"):
                yield from (self._filled({}, turn) for turn in (1, 2) if "sequence" not in self._kinds.values())
            return
        for _ in range(2):
            yield tuple(
                one if name in self._defaults else self._moved(name, one)
                for name, one in zip(self._parameters, start, strict=True)
            )
        lists = {n: values for n, one in enumerate(start) if len(values := _values(one)) > 3}
        if len({len(one) for one in lists.values()}) == 1:  # odd lengths and even ones
            yield tuple(_like(one, lists[n][:-1]) if n in lists else one for n, one in enumerate(start))
        if len(start) == 1 and lists and self._floor == _EXACT and (values := lists[0]) != sorted(values):
            yield (_like(start[0], [one - max(values) - 1 for one in values[::-1]]),)  # all below zero
            yield from ((_like(start[0], sorted(values, reverse=order)),) for order in (True, False))

    def _moved(self, name: str, written: str) -> str:
        """A number made a little smaller, which stays within a formula's domain more often than a larger one."""
        try:
            value = literal_value(ast.parse(written, mode="eval").body)
        except (SyntaxError, RecursionError):
            return written
        if value is None or self._kinds[name] in ("step", "precision"):
            return written
        moved = value * self._rng.uniform(0.6, 0.95)
        return repr(
            max(1, round(moved)) if isinstance(value, int) and value > 0 else float(f"{moved:.3g}") if value else value
        )

    def _case(self, arguments: Arguments, hidden: bool) -> CallCase | None:
        """The case of this call, with its margins; None if a right function could fail it."""
        parts = self._call(arguments).parts
        sizes = [float(np.abs(part).max()) for part in parts]
        margins = [self._floor * size + 1e-12 * (not size) for size in sizes]
        for n, name in enumerate(self._parameters):
            kind, value = self._kinds[name], _number(arguments[n])
            if value and kind in ("step", "precision", "count"):
                finer = 2 * value if kind == "count" else value / 2
                errors = _errors(parts, self._call((*arguments[:n], repr(finer), *arguments[n + 1 :])).parts)
                # Left and right rectangles differ by four times what halving the step changes.
                wider = [
                    max(5 * error * (error < _SMALL_CHANGE * size), 2 * value * (kind == "precision"))
                    for error, size in zip(errors, sizes, strict=True)
                ]
                margins = [max(pair) for pair in zip(margins, wider, strict=True)]
            elif isinstance(value, float) and "function" not in self._kinds.values():
                errors = _errors(
                    parts, self._call((*arguments[:n], repr(value * (1 - 1e-5)), *arguments[n + 1 :])).parts
                )
                if any(error > 0.01 * size for error, size in zip(errors, sizes, strict=True)):
                    return None  # beside a pole or a threshold
        if not any(sizes) and any(_number(one) == 0 for one in arguments):
            return None  # an end of the domain, which a right formula may not reach
        is_count = [len(part) == 1 and float(part[0]).is_integer() for part in parts]
        is_aside = [
            count or (len(part) > 9 and np.ptp(np.diff(part)) <= 1e-6 * np.ptp(part))
            for part, count in zip(parts, is_count, strict=True)
        ]
        needed = tuple(not aside or all(is_aside) for aside in is_aside)
        return CallCase(
            arguments, tuple(map(floats, parts)), floats(margins), hidden or self._is_private(arguments), needed
        )

    def _random(self, arguments: Arguments, hidden: bool) -> CallCase | None:
        """The case of a random function, which is known by its means and spreads over many calls."""
        parts = self._call(arguments, times=2 * DRAWS, turns=10**8).parts
        # Five standard errors of the difference between her mean and a copy's.
        margins = [max(5 * part[1] * math.sqrt(1.5 / DRAWS), LEAST_TOLERANCE * abs(part[0])) for part in parts]
        return (
            CallCase(arguments, tuple(map(floats, parts)), floats(margins), hidden or self._is_private(arguments))
            if parts
            else None
        )

    def _is_private(self, arguments: Arguments) -> bool:
        """Whether it needs her own code, which a self-check does not have."""
        hers = self._watched.functions.keys() | self._watched.sources.keys()
        return any(names_in(one) & hers - {"x", "a", "b", "e"} for one in arguments) or any(
            "lambda" in one and one in calls for one in arguments for _, calls in self._watched.calls
        )


def with_step_error(function: WantedFunction, coarser: WatchedRun, library: str) -> WantedFunction:
    """The function with wider margins, from a run of her program with its steps doubled."""

    def widened(case: CallCase) -> CallCase:
        parts = [np.array(part) for part in case.parts]
        errors = _errors(parts, coarser.call(function.name, case.arguments, {}, library=library).parts)
        own = (
            2 * error * (error < _SMALL_CHANGE * np.abs(part).max()) for error, part in zip(errors, parts, strict=True)
        )
        return replace(case, margins=floats(np.maximum(case.margins, list(own))))

    return function if function.random else replace(function, cases=tuple(map(widened, function.cases)))


def _may_be_rounded(watched: WatchedRun, name: str) -> bool:
    """Whether her function rests on a step, a solver or a physical constant, which a right copy may take otherwise."""
    source = watched.source
    places = source.places([name], source.last) - {source.last} | {watched.functions[name][0]}

    def is_measured(one: NumberLiteral) -> bool:
        """9.81, `g = 10` or 3e8, unlike the 2 of a formula or the 1000 of a conversion."""
        is_far = bool(one.value) and not 1e-3 < abs(one.value) < 1e3 and not same_digits(one.value, 1)
        return digits(one.value) > 1 or (bool(one.name) and abs(one.value) > 2) or is_far

    return any(one.at in places and (one.role or is_measured(one)) for one in source.literals) or any(
        re.search(r"\bpi\b|\bconstants\b|odeint|solve|quad|bisect|brentq|fit", source.statements[at].code)
        for at in places
    )


def _kind(function: ast.FunctionDef, name: str) -> str:
    """What a parameter is, by its use: a function, a sequence, a count, a step, a precision or a number."""
    nodes = list(ast.walk(function))
    if _arity(function, name):
        return "function"
    calls = [(called_name(one), one.args) for one in nodes if isinstance(one, ast.Call)]
    if any(
        called in ("odeint", "quad", "solve_ivp", "bisect") and ast.unparse(given[0]) == name
        for called, given in calls
        if given
    ):
        return "function"
    walked = [one.value for one in nodes if isinstance(one, ast.Subscript)]
    walked += [one.iter for one in nodes if isinstance(one, ast.For | ast.comprehension)]
    walked += [
        given[0]
        for called, given in calls
        if len(given) == 1 and called in ("len", "sum", "mean", "std", "list", "array", "max", "min", "enumerate")
    ]
    if any(isinstance(one, ast.Name) and one.id == name for one in walked):
        return "sequence"
    counts = [
        one
        for called, given in calls
        for one in (given if called in ("range", "zeros") else given[2:3] if called == "linspace" else ())
    ]
    return (
        "count"
        if any(name in names_in(ast.unparse(one)) for one in counts)
        and not role_of(name)
        and re.match(r"n|k|p|iter", name, re.I)
        else role_of(name) or "number"
    )


def _arity(function: ast.FunctionDef, name: str) -> int:
    """How many arguments the function gives to its parameter of this name; 0 if it never calls it."""
    calls = (one for one in ast.walk(function) if isinstance(one, ast.Call) and isinstance(one.func, ast.Name))
    return next((max(1, len(one.args)) for one in calls if called_name(one) == name), 0)


def _formula(words: str) -> str:
    """The first polynomial in x that these words write in Python."""
    for written in re.findall(r"(?<![\w(])[-\d.* ]*x\s*\*\*[-+*/\d. x]*[\dx]", words):
        with contextlib.suppress(SyntaxError):
            return ast.unparse(ast.parse(written.strip(), mode="eval"))
    return ""


def _values(written: str) -> list[float]:
    """The numbers of a flat list or array; none for any other expression."""
    flat = re.fullmatch(r"(?:np\.array\()?(\[[-+\d.e, ]*\])\)?", written)
    return ast.literal_eval(flat[1]) if flat else []


def _like(written: str, values: list[float]) -> str:
    """These values as a list or as an array, as `written` is."""
    return repr(values) if written.startswith("[") else f"np.array({values!r})"


def _number(written: str) -> float | None:
    return literal_value(ast.parse(written, mode="eval").body) if re.fullmatch(r"[-+\d.e]+", written) else None


def _equal(one: Sequence[np.ndarray], other: Sequence[np.ndarray]) -> bool:
    return len(one) == len(other) and all(np.array_equal(a, b) for a, b in zip(one, other, strict=True))


def _errors(parts: Sequence[np.ndarray], others: Sequence[np.ndarray]) -> list[float]:
    """The greatest difference in each part, whatever the number of points of the other."""
    if len(parts) != len(others) or not all(map(len, others)):
        return [0.0] * len(parts)
    along = [
        np.interp(np.linspace(0, 1, len(a)), np.linspace(0, 1, len(b)), b) for a, b in zip(parts, others, strict=True)
    ]
    return [float(np.nan_to_num(np.abs(a - b).max())) for a, b in zip(parts, along, strict=True)]
