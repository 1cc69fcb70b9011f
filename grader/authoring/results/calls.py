"""Finds the copy's function that returns what ours did, whatever its name and the order of its arguments."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher

import numpy as np

from grader.authoring.results import shapes, slips, words
from grader.authoring.results.matching import Comparison
from grader.authoring.results.wanted import CallCase, SolutionContext, WantedFunction
from grader.authoring.results.watching import Observation, Returned, WatchedRun
from grader.model import common

DRAWS = 300  # calls of a random function: its mean and its spread are then known to 6 % of that spread
_MOST_WAYS = 40  # of calling one function, the likeliest first: each is a round trip
_MOST_ENDLESS = 5  # ways that do not end, after which a function is left: each uses up all its turns
_MOST_TURNS = 2_000_000  # hers may count none, with `for` or NumPy, where a right copy has a long `while`
_ANGULAR = re.compile(r"w\d?|om(eg\w*)?|ω|puls\w*", re.I)
_ANGLE = re.compile(r"\w*(theta|alpha|phi|angle|deg|rad|ampl|θ|α)\w*|th\w?|i\d?|a", re.I)


@dataclass(frozen=True)
class Way:
    """How a function of the copy is called: a template for each argument and global, where `{0}` is our first."""

    name: str
    arguments: tuple[str, ...]
    globals: tuple[tuple[str, str], ...] = ()
    dropped: tuple[int, ...] = ()  # our arguments that it has no place for

    def stand_in(self, wanted: WantedFunction) -> str:
        """A lambda that calls our function with their arguments; empty if they differ by more than their order."""
        if not all(re.fullmatch(r"\{\d+\}", one) for one in self.arguments):
            return ""
        first = wanted.cases[0].arguments
        ours = [first[n] if f"{{{n}}}" not in self.arguments else f"a{n}" for n in range(len(first))]
        theirs = [f"a{one[1:-1]}={first[int(one[1:-1])]}" for one in self.arguments]
        return f"lambda {', '.join(theirs)}: {wanted.name}({', '.join(ours)})"


@dataclass(frozen=True)
class Called:
    """What one way of calling a function gave on our cases."""

    way: Way
    passed: int  # cases
    case: CallCase | None = None  # the first that fails
    returned: Returned | None = None
    likeness: float = 0.0  # of its name to ours


def comparisons(
    wanted: WantedFunction, watched: WatchedRun, context: SolutionContext, public: bool, patient: bool
) -> list[Comparison]:
    """Each function of the copy, compared on our cases: the likeliest by name first, up to the first that passes.

    If none passes and we are `patient`, the first that was stopped as endless is given many more turns.
    """
    cases = [case for case in wanted.cases if not (public and case.hidden)]
    turns = 30 * wanted.turns + 20_000  # another method may need many more than ours
    tried: dict[str, list[Called]] = {}
    for name in sorted(watched.functions, key=lambda name: -_name_likeness(wanted.name, name)) if cases else ():
        for way in itertools.islice(_ways(wanted, name, watched, context), _MOST_WAYS):
            own = tried.setdefault(name, [])
            own.append(_try(wanted, cases, way, watched, context, turns))
            if own[-1].case is None or sum(_error(one) == "endless" for one in own) > _MOST_ENDLESS:
                break
        if name in tried and tried[name][-1].case is None:
            break
    else:
        stopped = (one.way for own in tried.values() for one in own if _error(one) == "endless")
        if patient and turns < _MOST_TURNS and (first := next(stopped, None)):
            tried[first.name].append(_try(wanted, cases, first, watched, context, _MOST_TURNS))
    return [_best(wanted, name, own, watched) for name, own in tried.items()]


def _name_likeness(ours: str, theirs: str) -> float:
    """From 0 to 1. Code has abbreviations, so letters in common count as well as whole words."""
    a, b = words.symbol(ours), words.symbol(theirs)
    if a == b:
        return 1.0
    shared = SequenceMatcher(None, a, b).find_longest_match().size
    if shared >= 5:
        return 0.8
    is_initial = a[:1] == b[:1] and min(len(a), len(b)) <= 2
    return 0.5 if shared >= 4 or is_initial else words.likeness([ours], [theirs])  # 0.5 makes an attempt likely


def _error(called: Called) -> str:
    return called.returned.error if called.returned else ""


def _best(wanted: WantedFunction, name: str, tried: Sequence[Called], watched: WatchedRun) -> Comparison:
    """The comparison for a function's best way of being called, with the slip that would explain a failure."""
    called = min(tried, key=lambda one: (one.case is not None, -one.passed, bool(_error(one))))
    called = replace(called, likeness=_name_likeness(wanted.name, name))
    seen = Observation(f"def {name}", watched.functions[name][0], name, name, (name,), shown=True)
    if not (called.case and called.returned):
        return Comparison(seen, 0.0, called)
    case, parts = called.case, called.returned.parts
    slip, ratio = None, 0.0
    if error := called.returned.error:
        slip = common.TIMEOUT if error == "endless" else common.CRASH
    elif parts and len(parts[0]) == len(case.parts[0]):
        top = int(np.argmax(np.abs(case.parts[0])))
        ratio = float(parts[0][top] / (case.parts[0][top] or 1))
        if len(parts[0]) == 1:
            slip = slips.of_number(float(parts[0][0]), case.parts[0][0], case.margins[0])
        elif ratio and shapes.vector_gap(np.array(case.parts[0]), parts[0] / ratio, case.margins[0]) <= 1:
            slip = slips.of_factor(ratio, 0.01)
    return Comparison(seen, max(shapes.parts_gap(case, parts), 1.001), called, slip, ratio)


def _try(
    wanted: WantedFunction,
    cases: Sequence[CallCase],
    way: Way,
    watched: WatchedRun,
    context: SolutionContext,
    turns: int,
) -> Called:
    """Calls it on each case until one fails, less those that change an argument which it does not take."""
    passed = 0
    for case in cases:
        if any(case.arguments[n] != cases[0].arguments[n] for n in way.dropped):
            continue
        returned = watched.call(
            way.name,
            [one.format(*case.arguments) for one in way.arguments],
            {name: one.format(*case.arguments) for name, one in way.globals},
            library=context.library,
            turns=turns,
            times=DRAWS if wanted.random else 1,
        )
        if returned.error or shapes.parts_gap(case, returned.parts) > 1:
            return Called(way, passed, case, returned)
        passed += 1
    return Called(way, passed)


def _ways(wanted: WantedFunction, name: str, watched: WatchedRun, context: SolutionContext) -> Iterator[Way]:
    """The ways to call a function: as it stands first; then with its arguments reordered, converted, or as arrays."""
    theirs = watched.functions[name][1]
    ours, first = wanted.parameters, wanted.cases[0].arguments
    held = {one.expression for one in (*watched.numbers, *watched.arrays) if one.is_global}
    constants = {words.symbol(one): value for one, value in context.others}
    plain = []
    for slots in _placings(ours, theirs):
        arguments = []
        for (parameter, optional), slot in zip(theirs, slots, strict=True):
            if slot is None and optional:
                break
            known = constants.get(words.symbol(parameter))
            own = next((one.value for one in watched.numbers if one.expression == parameter), known)
            arguments.append(f"{{{slot}}}" if slot is not None else "" if own is None else _written(own))
        left = [n for n in range(len(ours)) if n not in slots[: len(arguments)]]
        given = tuple((ours[n], f"{{{n}}}") for n in left if ours[n] in held)
        dropped = tuple(n for n in left if ours[n] not in held)
        if "" not in arguments and (arguments or not ours or given):
            plain.append(Way(name, tuple(arguments), given, dropped))
            yield plain[-1]
            if len(plain) <= 2:
                yield from _converted(plain[-1], ours, first, [parameter for parameter, _ in theirs])


def _written(value: float) -> str:
    return repr(int(value) if value.is_integer() and abs(value) < 1e9 else value)


def _placings(ours: Sequence[str], theirs: Sequence[tuple[str, bool]]) -> list[tuple[int | None, ...]]:
    """Which of our arguments each of their parameters takes: same names first, then same places."""
    if len(theirs) > 7 or len(ours) > 7:  # too many orders to list
        return [tuple(n if n < len(ours) else None for n in range(len(theirs)))]
    pool = [*range(len(ours)), *[None] * max(0, len(theirs) - len(ours))]
    alike = {(n, m): _name_likeness(one, other) for n, one in enumerate(ours) for m, (other, _) in enumerate(theirs)}

    def merit(slots: tuple[int | None, ...]) -> float:
        return sum(theirs[m][1] if n is None else 3 * alike[n, m] ** 2 + (n == m) for m, n in enumerate(slots))

    return sorted(dict.fromkeys(itertools.permutations(pool, len(theirs))), key=lambda slots: -merit(slots))


def _converted(way: Way, ours: Sequence[str], first: Sequence[str], theirs: Sequence[str]) -> Iterator[Way]:
    """The same way with one argument converted: list and array, f and ω, degrees and radians."""
    for place, template in enumerate(way.arguments):
        if not template.startswith("{"):
            continue
        slot = int(template[1:-1])
        forms = []
        if first[slot].startswith("["):
            forms = ["np.array(%s)"]
        elif first[slot].startswith("np.array"):
            forms = ["%s.tolist()"]
        elif bool(_ANGULAR.fullmatch(theirs[place])) != bool(_ANGULAR.fullmatch(ours[slot])):
            forms = [f"%s * {math.tau if _ANGULAR.fullmatch(theirs[place]) else 1 / math.tau}"]
        elif theirs[place] != ours[slot] and _ANGLE.fullmatch(ours[slot]):
            forms = ["np.radians(%s)", "np.degrees(%s)"]
        for form in forms:
            yield replace(way, arguments=(*way.arguments[:place], form % template, *way.arguments[place + 1 :]))
