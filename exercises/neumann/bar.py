"""Checks of the insulated bar: one field for each of its three ends."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from exercises.neumann.questions import BAR, BAR_SHAPE, BAR_STEP
from exercises.shared import case_mistakes, fields, grids, judging
from exercises.shared.problem import BOTTOM, LEFT, RIGHT, TOP, Face, Held, Problem
from grader.authoring import Mistake, Run, Text, Unsure
from reference.cases import bar
from reference.edges import Edge

_TITLES = {
    "fixed": Text("End (i), at a fixed temperature", "Extrémité (i), à température fixée"),
    "flux": Text("End (ii), with an imposed flux", "Extrémité (ii), à flux imposé"),
    "newton": Text("End (iii), cooled by the air", "Extrémité (iii), refroidie par l’air"),
}
_DATA = {"fixed": {bar.T1, bar.T1 + 273, bar.T1 + 273.15}, "flux": {bar.J1}, "newton": {bar.H}}
_HOT = Held(Text("Left end", "Extrémité gauche"), LEFT, bar.T0)
_SIDES = tuple(
    Face(Text("Insulated side", "Côté calorifugé"), Edge(side, where), "insulated")
    for side, where in (("bottom", BOTTOM), ("top", TOP))
)
END_MISSING = Mistake(
    "end-missing",
    Text("The bar is not solved for all three ends.", "La barre n’est pas résolue pour les trois extrémités."),
    1 / 3,
    Text("The same solver serves three times.", "Le même programme sert trois fois."),
)
TWO_ENDS_MISSING = replace(
    END_MISSING,
    label="two-ends-missing",
    message=Text("The bar is solved for one end only.", "La barre n’est résolue que pour une extrémité."),
    cost=2 / 3,
)
_ABSENT = Text("No field is computed for this end.", "Aucun champ n’est calculé pour cette extrémité.")
_NOT_FOUND = Text(
    "{end}: the copy seems to treat this case, but its field was not found.",
    "{end} : la copie semble traiter ce cas, mais son champ n’a pas été retrouvé.",
)
_TRUSTED = Text(
    "The bar uses an edge function whose mistake is already counted: it is not counted again here.",
    "La barre utilise une fonction de bord dont l’erreur est déjà comptée : elle ne l’est pas une seconde fois ici.",
)


def _recognises(run: Run) -> float:
    found = [field for field in fields.left_by(run) if fields.is_computed(field)]
    with np.errstate(all="ignore"):
        sides = [fields.levels(one) for field in found for one in fields.in_celsius(field)]
    return 1 if any(bar.T0 in levels for levels in sides) else 0.5 if found else 0


def _problem(run: Run, field: np.ndarray, end: str) -> Problem:
    """The reading of this field that comes nearest to a bar with this end."""
    is_own_grid = sorted(field.shape) != sorted(BAR_SHAPE)
    held = (_HOT, Held(_TITLES[end], RIGHT, bar.T1)) if end == "fixed" else (_HOT,)
    edge = (
        Edge("right", RIGHT, -bar.J1 / bar.LAMBDA)
        if end == "flux"
        else Edge("right", RIGHT, 0, bar.H / bar.LAMBDA, bar.T_EXT)
    )
    faces = _SIDES if end == "fixed" else (*_SIDES, Face(_TITLES[end], edge, end))
    problems = (
        Problem(T, grids.frame(T.shape), held, faces, delta)
        for T in fields.layouts(field)
        if T.shape[1] >= T.shape[0]
        for delta in fields.spacings(run, BAR_STEP, 1.0, T.shape[1], is_own_grid)
    )
    return min(problems, key=lambda problem: problem.distance)


def _distinct(found: list[np.ndarray]) -> list[np.ndarray]:
    """The last sweeps of one run count as one field, and so do its transposes."""
    kept: list[np.ndarray] = []
    for field in sorted(found, key=lambda one: Problem(one, grids.frame(one.shape), ()).residual):
        if not any(_is_same(turned, other) for turned in fields.layouts(field) for other in kept):
            kept.append(field)
    return kept


def _is_same(one: np.ndarray, other: np.ndarray) -> bool:
    if one.shape != other.shape:
        return False
    gaps = np.abs(one - other)
    return bool(max(gaps[1:-1].max(), gaps[:, 1:-1].max()) <= np.ptp(one[1:-1, 1:-1]) / 100)


@lru_cache(maxsize=1)
def _ends(run: Run) -> dict[str, Problem]:
    """Right fields are given out first; the others go to the ends that are left, the nearest to each."""
    left = [field.astype(float) for field in fields.left_by(run)]
    left = _distinct([field for field in left if fields.is_computed(field)] or left)[:12]
    readings = [{end: _problem(run, field, end) for end in bar.ENDS} for field in left]
    ends = {end: one[end] for one in readings for end in bar.ENDS if one[end].is_solved}
    spare = [one for one in readings if not any(problem.is_solved for problem in one.values())]
    waiting = [end for end in bar.ENDS if end not in ends]
    meant = [end for end in waiting if _is_meant(run, end)]
    waiting = meant if meant or ends else waiting
    count = min(len(spare), len(waiting))
    pairings = (
        {end: one[end] for end, one in zip(some, chosen, strict=True)}
        for some in itertools.combinations(waiting, count)
        for chosen in itertools.permutations(spare, count)
    )
    wrong = min(pairings, key=lambda pairing: sum(problem.distance for problem in pairing.values()))
    return ends | {end: problem.trusting(run.leans_on) for end, problem in wrong.items()}


def _is_meant(run: Run, end: str) -> bool:
    """Whether the code holds the data of this end."""
    sizes = {length for field in fields.left_by(run) for length in field.shape}
    return bool(_DATA[end] & fields.figures(run) - sizes) or (end == "flux" and run.traits.mentions("phi*", "j1"))


def _faults(run: Run, problem: Problem) -> list[Mistake]:
    return [*judging.boundary_faults(problem), *filter(None, [judging.blame(run, judging.equation_fault(problem))])]


def _solver_faults(run: Run) -> list[Mistake]:
    """Those that do not come from one end: in the equation, or the same in several fields."""
    problems = list(_ends(run).values())
    on_edges = [fault for problem in problems for fault in judging.boundary_faults(problem)]
    common = [fault for fault in on_edges if sum(other.label == fault.label for other in on_edges) > 1]
    return [*filter(None, map(judging.equation_fault, problems)), *common]


def _expect(run: Run, end: str) -> None:
    if not _ends(run):
        raise Unsure(judging.NO_FIELD)
    if end not in _ends(run) and _is_meant(run, end):
        assert not _solver_faults(run)  # such a fault can make two fields alike
        raise Unsure(_NOT_FOUND.format(end=_TITLES[end]))
    assert end in _ends(run), _ABSENT
    problem = _ends(run)[end]
    y = problem.delta * np.arange(problem.B.shape[1])
    run.curves(
        _TITLES[end],
        (Text("Your bar, along its axis", "Votre barre, sur son axe"), y, problem.field[len(problem.B) // 2], "points"),
        (Text("1D model", "Modèle 1D"), y, bar.profile(end, y, y[-1])),
        x="y (m)",
        y="T (°C)",
    )
    judging.note_grid(run, problem, BAR_SHAPE)
    if len(problem.faces) < len(_SIDES) + (end != "fixed"):
        run.remark(_TRUSTED)
    if faults := _faults(run, problem):
        judging.show(run, problem, _TITLES[end] + Text("(map)", "(carte)"))
    run.expect(problem.field, problem.exact, problem.tolerance, problem.judged, "T")
    assert not faults


BAR.recognises = _recognises


@BAR.check(_TITLES["fixed"])
def fixed_end(run: Run, rng: np.random.Generator) -> None:
    _expect(run, "fixed")


@BAR.check(_TITLES["flux"])
def flux_end(run: Run, rng: np.random.Generator) -> None:
    _expect(run, "flux")


@BAR.check(_TITLES["newton"])
def newton_end(run: Run, rng: np.random.Generator) -> None:
    _expect(run, "newton")


@BAR.check(Text("The fields solve the discrete equation", "Les champs vérifient l’équation discrète"), True)
def equation(run: Run, rng: np.random.Generator) -> None:
    assert not any(map(judging.equation_fault, _ends(run).values()))


@BAR.diagnosis(END_MISSING, TWO_ENDS_MISSING, *case_mistakes.OF_A_CASE, *case_mistakes.OF_FACES)
def diagnose(run: Run, rng: np.random.Generator) -> Iterator[Mistake]:
    """A mistake costs no more than the ends that it spoils."""
    ends = _ends(run)
    unseen = sum(end not in ends and _is_meant(run, end) for end in bar.ENDS)
    yield from {1: [TWO_ENDS_MISSING], 2: [END_MISSING]}.get(len(ends) + unseen, [])
    faults = [fault for problem in ends.values() for fault in _faults(run, problem)] + _solver_faults(run)[:1] * unseen
    for fault in faults:
        spoilt = sum(other.label == fault.label for other in faults)
        yield replace(fault, cost=fault.cost * spoilt / 3)
