"""Names what is wrong with a sweep, from the stencil that it really applies."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from exercises.shared import grids, mistakes, steps
from exercises.shared.relaxation import NEIGHBOURS
from exercises.shared.steps import near
from grader.authoring import Answer, Crash, Mistake, Text, Unsure, probe
from reference import fast, laplace

_WEIGHT = Text("Each neighbour weighs {got} instead of {right}.", "Chaque voisin pèse {got} au lieu de {right}.")
_SUM = Text("They add up to {total}.", "Leur somme vaut {total}.")
_OMEGA = Text("Here ω = {omega}.", "Ici, ω = {omega}.")
_BACKWARDS = Text(
    "`B` is read the wrong way round: the points to compute are those where it is 0.",
    "`B` est lu à l’envers : les points à calculer sont ceux où il vaut 0.",
)
_SWAPPED = Text("The weights ω and 1 − ω seem to be swapped.", "Les poids ω et 1 − ω semblent échangés.")
_SOLVES = Text(
    "This function leads to the right field, but one call is not one sweep of the method asked for.",
    "Cette fonction conduit au bon champ, mais un appel ne correspond pas à un balayage de la méthode demandée.",
)


Formula = Callable[[Any, np.ndarray, dict[str, Any]], Iterable[Mistake]]  # of a probe, its mask and its other inputs


def sweep_faults(
    answer: Answer,
    rng: np.random.Generator,
    formula: Formula,
    data: Callable[[tuple[int, ...]], dict[str, Any]] = lambda shape: {},
) -> list[Mistake]:
    """Of any sweep: where its result goes, which points it writes, then its `formula`. `data` are its other inputs.

    A square grid comes first, so that mixed-up axes hide no other mistake.
    """
    shape = answer.shape(8, 8)
    B, given = grids.frame(shape), data(shape)
    B[5, 5] = 1
    if _reads_mask_backwards(answer, B, T=grids.random_field(shape, rng), **given):
        return [mistakes.BOUNDARY_OVERWRITTEN.seen(_BACKWARDS)]
    found = list(steps.delivery(answer, answer(T=grids.random_field(shape, rng), B=B, **given)))
    if found and found != [mistakes.NOT_IN_PLACE]:
        return found
    seen = probe(lambda T: answer(T=T, B=B, **given).result("T"), lambda: grids.random_field(shape, rng))
    found += [*_imposed_points(answer, seen, B), *steps.coverage(answer, seen.changed, B == 0)]
    found += [mistakes.INTEGER_ARRAY] if steps.truncates(answer, seen, B=B, **given) else formula(seen, B, given)
    return found + _rectangles(answer, rng, data, complete=bool(seen.changed[B == 0].all()))


def diagnose_sweep(answer: Answer, rng: np.random.Generator, relaxed: bool) -> Iterator[Mistake]:
    """Of a Jacobi sweep, or of an over-relaxed one."""
    omegas = []

    def formula(seen: Any, B: np.ndarray, given: dict[str, Any]) -> list[Mistake]:
        omega, found = _formula(answer, seen, B, relaxed)
        omegas.append(omega)
        return found

    found = sweep_faults(answer, rng, formula)
    yield from found or [mistakes.UNEXPLAINED]
    if omegas and (not found or mistakes.UNEXPLAINED in found):
        if _solves(answer, rng):
            raise Unsure(_SOLVES)
        _smallest_example(answer, rng, omegas[0], relaxed)
    if omegas or mistakes.INTEGER_ARRAY in found:
        _show_difference(answer, rng, next(iter(omegas), 1.0), relaxed, answer.shape(8, 8))


def _reads_mask_backwards(answer: Answer, B: np.ndarray, **given: Any) -> bool:
    with suppress(Crash):
        if (answer(B=B, **given).result("T") != given["T"])[B == 0].any():
            return False
    try:
        return np.array_equal(answer(B=1 - B, **given).result("T") != given["T"], B == 0)
    except Crash:
        return False


def _imposed_points(answer: Answer, seen: Any, B: np.ndarray) -> Iterator[Mistake]:
    changed = seen.changed
    on_frame, inside = changed[grids.frame(B.shape) == 1].any(), changed[1:-1, 1:-1][B[1:-1, 1:-1] == 1].any()
    if (on_frame or inside) and not np.ptp(seen.after[:, changed & (B == 1)], axis=0).any():  # set to a constant
        yield mistakes.BOUNDARY_OVERWRITTEN
    elif on_frame and inside:  # one cause, so one cost
        yield from (replace(one, cost=one.cost / 2) for one in (mistakes.BOUNDARY_OVERWRITTEN, mistakes.MASK_IGNORED))
    elif on_frame or inside:
        yield mistakes.BOUNDARY_OVERWRITTEN if on_frame else steps.mask_ignored(answer)


def _formula(answer: Answer, seen: Any, B: np.ndarray, relaxed: bool) -> tuple[float, list[Mistake]]:
    """The ω to compare with, and the mistakes in the formula."""
    written = seen.changed & (B == 0)
    if not written.any():
        return 1.0, []
    i, j = steps.nearest(written, (3, 3))
    # Two points side by side, since the first colour of a red-black sweep reads no new value.
    rule, *others = [seen.rule(point) for point in ((i, j), (i, j + 1), (i + 1, j)) if written[point]]
    if rule is None:
        return 1.5 if relaxed else 1.0, [mistakes.UNEXPLAINED]
    rules = [rule, *filter(None, others)]
    found, each = _neighbours(rule)
    own, omega = rule.weight(0, 0), 4 * each
    if not near(rule.constant, 0):
        found.append(mistakes.UNEXPLAINED)
    if relaxed:
        found += _weights(own, omega) if mistakes.WRONG_COEFFICIENT not in found else []
        if len(rules) > 1 and _misses_new_values(rules, whole=len(rules) == 3 and not found):
            found.append(mistakes.SOR_FROM_COPY)
        omega = next(value for value in (1 - own, omega, laplace.omega_opt(*B.shape)) if 1.001 < value < 2)
    else:
        found += [mistakes.NO_COPY] if any(one.new for one in rules) else []
        if near(own, each):  # the point itself is in the mean
            found.append(mistakes.WRONG_STENCIL)
        elif not (near(omega, 1) and near(own, 0)):
            found.append(mistakes.WRONG_COEFFICIENT.seen(_WEIGHT, got=each, right=0.25))
        omega = 1.0
    fresh = {offset: omega / 4 for offset in ((-1, 0), (0, -1)) if relaxed}
    old = {offset: omega / 4 for offset in NEIGHBOURS if offset not in fresh} | ({(0, 0): 1 - omega} if relaxed else {})
    right = replace(rule, old=old, new=fresh, constant=0.0)
    answer.stencils(
        max(rules, key=lambda one: len(one.new)).stencil(steps.THEIR_STENCIL), right.stencil(steps.RIGHT_STENCIL)
    )
    return omega, found


def _neighbours(rule: Any) -> tuple[list[Mistake], float]:
    """What is wrong with the four neighbours as a set, and the weight that each was meant to have."""
    weights = [rule.weight(*offset) for offset in NEIGHBOURS]
    read = [rule.weight(*offset) for offset in rule.offsets - {(0, 0)}]
    if rule.offsets - {(0, 0)} != set(NEIGHBOURS):
        total, least = sum(map(abs, read)), min(map(abs, read), default=0.25)
        return [mistakes.WRONG_STENCIL], total / 4 if near(total + rule.weight(0, 0), 1) or len(read) == 4 else least
    if all(near(weight, weights[0]) for weight in weights):
        return [], weights[0]
    if all(near(abs(weight), abs(weights[0])) for weight in weights):
        return [mistakes.WRONG_SIGN], abs(weights[0])
    return [mistakes.WRONG_COEFFICIENT], min(map(abs, weights))


def _weights(own: float, omega: float) -> list[Mistake]:
    if near(own + omega, 1):
        if near(omega, 1):
            return [mistakes.OMEGA_ONE]
        if 1 < own < 2:
            return [mistakes.OMEGA_OUT_OF_RANGE.seen(_SWAPPED)]
        return [] if 1 < omega < 2 else [mistakes.OMEGA_OUT_OF_RANGE.seen(_OMEGA, omega=omega)]
    if not near(own, 1) and any(near(omega, (1 - own) * 4 / divisor) for divisor in (1, 2, 3, 5, 8)):
        return [mistakes.WRONG_COEFFICIENT.seen(_WEIGHT, got=omega / 4, right=(1 - own) / 4), *_weights(own, 1 - own)]
    return [mistakes.WRONG_WEIGHTS.seen(_SUM, total=own + omega)]


def _misses_new_values(rules: list[Any], whole: bool) -> bool:
    here, beside, *below = rules
    if not whole:
        return not any(rule.new for rule in rules)
    return not ((0, 1) in here.new or (0, -1) in beside.new) or not ((1, 0) in here.new or (-1, 0) in below[0].new)


def _rectangles(answer: Answer, rng: np.random.Generator, data: Callable[..., Any], complete: bool) -> list[Mistake]:
    for shape in (answer.shape(6, 9), answer.shape(9, 6)):
        T, B = grids.random_field(shape, rng), grids.frame(shape)
        try:
            untouched = answer(T=T, B=B, **data(shape)).result("T") == T
        except Crash as crash:
            return [mistakes.AXES_SWAPPED] if crash.kind in ("IndexError", "ValueError") else []
        if complete and untouched[B == 0].any():
            return [mistakes.AXES_SWAPPED]
    return []


def _solves(answer: Answer, rng: np.random.Generator) -> bool:
    T, B = grids.heated_plate(answer.shape(6, 7), rng)
    return bool(np.abs(answer.repeat("T", 60, T=T, B=B)[-1] - laplace.exact(T, B)).max() < 1)


def closest_sweep(T: np.ndarray, B: np.ndarray, got: np.ndarray, omega: float | None) -> np.ndarray:
    """One Jacobi sweep; or with an ω, the over-relaxed sweep in the usual order that is closest to theirs."""
    results = [T.copy() for _ in range(1 if omega is None else 3)]
    if omega is None:
        fast.jacobi(results[0], B)
        return results[0]
    laplace.sor(results[0], B, omega)
    laplace.sor(results[1][::-1, ::-1], B[::-1, ::-1], omega)
    fast.red_black(results[2], B, omega)
    return min(results, key=lambda result: int((~np.isclose(result, got)).sum()))


def _show_difference(
    answer: Answer, rng: np.random.Generator, omega: float, relaxed: bool, shape: tuple[int, ...]
) -> None:
    T, B = grids.random_field(shape, rng), grids.with_obstacles(shape, rng, 1)
    got = answer(T=T, B=B).result("T")
    expected = closest_sweep(T, B, got, omega if relaxed else None)
    if not np.allclose(got, expected):
        title = Text("After one sweep of a random field", "Après un balayage d’un champ tiré au hasard")
        answer.maps(title, {grids.YOURS: got, grids.EXPECTED: expected}, got - expected, B, "°C")


def _smallest_example(answer: Answer, rng: np.random.Generator, omega: float, relaxed: bool) -> None:
    for shape in (answer.shape(*size) for size in ((3, 3), (3, 4), (4, 4), (5, 5))):
        T, B = 4.0 * rng.integers(0, 25, shape), grids.frame(shape)
        got = answer(T=T, B=B).result("T")
        expected = closest_sweep(T, B, got, omega if relaxed else None)
        if T.size <= 25 and not np.allclose(got, expected):
            answer.example(
                Text("The smallest grid on which it fails", "La plus petite grille où le pas échoue"), T, got, expected
            )
            return
