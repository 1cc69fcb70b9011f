"""Checks of the Jacobi sweep and of the over-relaxed one."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from exercises.conduction.questions import JACOBI, SOR
from exercises.shared import grids, mistakes
from exercises.shared.relaxation import decay_rate, relaxation_factor
from exercises.shared.sweep_diagnosis import closest_sweep, diagnose_sweep
from grader.authoring import Answer, Mistake, Text
from reference import fast, laplace

_WIDE = Text(
    "One sweep of a wide grid with imposed points inside",
    "Un balayage d’une grille large, avec des points imposés à l’intérieur",
)
_TALL = Text("One sweep of a tall grid", "Un balayage d’une grille haute")
_DRAWN = Text("One sweep of a grid drawn at random", "Un balayage d’une grille tirée au hasard")
_CONVERGES = Text("The sweeps converge to the exact solution", "Les balayages convergent vers la solution exacte")
_SLOW_OMEGA = Text(
    "ω = {omega} works, but on a grid of {Nx} × {Ny} points ω = {best} would be about {ratio:.0f} times as fast.",
    "ω = {omega} convient, mais sur une grille de {Nx} × {Ny} points, ω = {best} irait environ {ratio:.0f} fois "
    "plus vite.",
)
_PLATE = (6, 7)  # small, so that few sweeps converge: the other checks have proved the stencil on larger grids
_MOST_UPDATES = 100_000  # a tenth of a second of plain loops, on a grid whose size the student has fixed


def _sweep(answer: Answer, rng: np.random.Generator, *size: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    shape = answer.shape(*size)
    T, B = grids.random_field(shape, rng), grids.with_obstacles(shape, rng)
    T[1, 2], T[2, 1] = 0, -18  # no value is special
    outcome = answer(T=T, B=B)
    assert not outcome.changed("B"), Text("The mask is changed.", "Le masque est modifié.")
    return T, B, outcome["T"]


def _expect_jacobi(answer: Answer, rng: np.random.Generator, *size: int) -> None:
    T, B, got = _sweep(answer, rng, *size)
    answer.expect(got, closest_sweep(T, B, got, None), name="T")


def _expect_sor(answer: Answer, rng: np.random.Generator, *size: int) -> float:
    T, B, got = _sweep(answer, rng, *size)
    answer.expect(got, T, where=B != 0, name="T")
    omega = relaxation_factor(T, got, B)
    answer.observed(
        Text("no ω gives this result", "aucun ω ne donne ce résultat")
        if omega is None
        else Text("a sweep with ω = {w}", "un balayage avec ω = {w}").format(w=omega),
        Text("a sweep with 1 < ω < 2", "un balayage avec 1 < ω < 2"),
    )
    assert omega is not None and 1 + 1e-5 < omega < 2 - 1e-5
    return omega


@lru_cache(maxsize=32)
def _reference(
    field: bytes, mask: bytes, shape: tuple[int, ...], sweeps: int, omega: float | None
) -> tuple[np.ndarray, np.ndarray]:
    """The exact solution and the reference's sweeps, which are the same for most of a class."""
    states, B = [np.frombuffer(field).reshape(shape).copy()], np.frombuffer(mask, int).reshape(shape)
    for _ in range(sweeps):
        states.append(states[-1].copy())
        fast.jacobi(states[-1], B) if omega is None else fast.red_black(states[-1], B, omega)
    return laplace.exact(states[0], B), np.array(states)


def _expect_convergence(answer: Answer, rng: np.random.Generator, sweeps: int, omega: float | None) -> None:
    """It may be as slow as the reference with the same ω, give or take the order of the points."""
    T, B = grids.heated_plate(answer.shape(*_PLATE), rng)
    sweeps = min(sweeps, max(3, _MOST_UPDATES // T.size))
    theirs = answer.repeat("T", sweeps, T=T, B=B)
    exact, ours = _reference(T.tobytes(), B.tobytes(), T.shape, sweeps, omega and round(omega, 6))
    errors = [np.abs(fields - exact).max(axis=(1, 2)) for fields in (theirs, ours)]
    answer.maps(
        Text("The plate after {n} sweeps", "La plaque après {n} balayages").format(n=sweeps),
        {grids.YOURS: theirs[-1], grids.EXACT: exact},
        mask=B - grids.frame(B.shape),
        unit="°C",
    )
    answer.curves(
        Text("Convergence", "Convergence"),
        (Text("Your sweeps", "Vos balayages"), range(sweeps + 1), errors[0]),
        (Text("Reference", "Référence"), range(sweeps + 1), errors[1], "dashed"),
        x=Text("sweeps", "balayages"),
        y=Text("largest error (K)", "erreur maximale (K)"),
        log="y",
    )
    if omega is None:  # Jacobi has no order of its own: every sweep is known
        answer.expect(theirs[-1], ours[-1], 1e-3, name="T")
    answer.expect(theirs[-1], exact, 10 * errors[1][-5:].max() + 0.01, name="T")


@JACOBI.check(_WIDE)
def jacobi_wide(answer: Answer, rng: np.random.Generator) -> None:
    _expect_jacobi(answer, rng, 6, 9)


@JACOBI.check(_TALL)
def jacobi_tall(answer: Answer, rng: np.random.Generator) -> None:
    _expect_jacobi(answer, rng, 9, 6)


@JACOBI.check(_DRAWN, hidden=True)
def jacobi_drawn(answer: Answer, rng: np.random.Generator) -> None:
    _expect_jacobi(answer, rng, int(rng.integers(6, 9)), int(rng.integers(9, 13)))


@JACOBI.check(_CONVERGES, hidden=True)
def jacobi_converges(answer: Answer, rng: np.random.Generator) -> None:
    _expect_convergence(answer, rng, 28, None)


@JACOBI.diagnosis(*mistakes.OF_A_SWEEP, mistakes.NO_COPY)
def diagnose_jacobi(answer: Answer, rng: np.random.Generator) -> Iterator[Mistake]:
    return diagnose_sweep(answer, rng, relaxed=False)


@SOR.check(_WIDE)
def sor_wide(answer: Answer, rng: np.random.Generator) -> None:
    answer.memo["omega"] = _expect_sor(answer, rng, 6, 9)


@SOR.check(_TALL)
def sor_tall(answer: Answer, rng: np.random.Generator) -> None:
    omega = _expect_sor(answer, rng, 12, 10)
    follows_grid = abs(omega - answer.memo.get("omega", omega)) > 1e-4
    if shape := answer.shape(12, 10) if follows_grid else answer.own_shape:
        best = laplace.omega_opt(*shape)
        if (ratio := decay_rate(best, shape) / decay_rate(omega, shape)) >= 2:
            answer.remark(_SLOW_OMEGA, omega=omega, Nx=shape[0], Ny=shape[1], best=best, ratio=ratio)


@SOR.check(_DRAWN, hidden=True)
def sor_drawn(answer: Answer, rng: np.random.Generator) -> None:
    _expect_sor(answer, rng, int(rng.integers(6, 9)), int(rng.integers(9, 13)))


@SOR.check(_CONVERGES, hidden=True)
def sor_converges(answer: Answer, rng: np.random.Generator) -> None:
    T, B, got = _sweep(answer, rng, *_PLATE)
    omega = relaxation_factor(T, got, B) or 0
    _expect_convergence(answer, rng, 20, omega if 1.001 < omega < 2 else laplace.omega_opt(*B.shape))


@SOR.diagnosis(*mistakes.OF_A_SWEEP, *mistakes.OF_OVER_RELAXATION)
def diagnose_sor(answer: Answer, rng: np.random.Generator) -> Iterator[Mistake]:
    return diagnose_sweep(answer, rng, relaxed=True)
