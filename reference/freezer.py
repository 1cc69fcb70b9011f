"""The freezer of the CCS2 MPI 2023 paper, questions 40 to 45: a wall between two squares."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from reference import fast
from reference.errors import ProblemError
from reference.guards import dimensions, guarded
from reference.laplace import frame

N_INT = 100
N_PAROI = 40
T_OUT = 19.0  # °C
T_IN = -18.0
R_MAX = 1e-3


@guarded()
def spatial_step(D: float, N: int) -> float:
    """N points mark out N − 1 intervals."""
    return D / (N - 1)


@guarded()
def abscissas(D: float, N: int) -> np.ndarray:
    return np.arange(N) * spatial_step(D, N)


@guarded(dimensions(1))
def wall_sweep(T: np.ndarray) -> None:
    """In 1D each inner point becomes the mean of its two neighbours."""
    T[1:-1] = (T[:-2] + T[2:]) / 2


@guarded()
def wall(N: int = N_PAROI + 1, r_max: float = 1e-6, max_sweeps: int = 1_000_000) -> np.ndarray:
    """The 1D wall, from the laboratory to the freezer. It tends to a straight line."""
    T = np.zeros(N)
    T[0], T[-1] = T_OUT, T_IN
    for _ in range(max_sweeps):
        old = T.copy()
        wall_sweep(T)
        if np.max(np.abs(T - old)) <= r_max:
            return T
    raise RuntimeError(f"Pas de convergence / no convergence: k = {max_sweeps}, r > {r_max:g}")


def _has_an_inside(values: dict[str, Any]) -> None:
    if min(values["T"].shape) <= 2 * values["N_paroi"]:
        raise ProblemError(
            f"Two walls of {values['N_paroi']} points leave no inside in a grid of shape {values['T'].shape}.",
            f"Deux parois de {values['N_paroi']} points ne laissent pas d’intérieur dans {values['T'].shape}.",
        )


@guarded(dimensions(2), _has_an_inside)
def cond_lim(T: np.ndarray, N_paroi: int = N_PAROI) -> None:
    """Impose the inner square and the frame, in place."""
    T[N_paroi:-N_paroi, N_paroi:-N_paroi] = T_IN
    T[0, :] = T[-1, :] = T[:, 0] = T[:, -1] = T_OUT


@guarded(dimensions(2))
def iterate(T: np.ndarray, old: np.ndarray) -> None:
    """Write into T, frame left out, the mean of the four neighbours in `old`."""
    T[1:-1, 1:-1] = (old[:-2, 1:-1] + old[2:, 1:-1] + old[1:-1, :-2] + old[1:-1, 2:]) / 4


class Run(NamedTuple):
    T: np.ndarray
    residual: float
    sweeps: int


@guarded()
def as_printed(r_max: float = R_MAX, max_sweeps: int = 20, N_int: int = N_INT, N_paroi: int = N_PAROI) -> Run:
    """What the paper's program does: it stops on either condition, and does not say which."""
    T = np.zeros((N_int + 2 * N_paroi,) * 2)
    cond_lim(T, N_paroi)
    residual, sweeps = np.inf, 0
    while residual > r_max and sweeps < max_sweeps:
        old = T.copy()
        iterate(T, old)
        cond_lim(T, N_paroi)
        residual = float(np.max(np.abs(T - old)))
        sweeps += 1
    return Run(T, residual, sweeps)


def corrected(r_max: float = R_MAX, max_sweeps: int = 100_000, N_int: int = N_INT, N_paroi: int = N_PAROI) -> Run:
    """A cap that is only a safety net, and a test of the residual once the loop is over."""
    run = as_printed(r_max, max_sweeps, N_int, N_paroi)
    if run.residual > r_max:
        raise RuntimeError(f"Pas de convergence / no convergence: k = {run.sweeps}, r = {run.residual:.3g} > {r_max:g}")
    return run


@guarded()
def solve(N_int: int = N_INT, N_paroi: int = N_PAROI) -> tuple[np.ndarray, np.ndarray]:
    """(T, B): the field that the sweeps tend to."""
    N = N_int + 2 * N_paroi
    T, B = np.zeros((N, N)), frame(N, N)
    cond_lim(T, N_paroi)
    B[N_paroi:-N_paroi, N_paroi:-N_paroi] = 1
    return fast.solve(T, B), B


def shape_factor(T: np.ndarray) -> float:
    """The heat that leaks in per metre of depth, over λ (T_out − T_in)."""
    return float(4 * (T[0, 1:-1] - T[1, 1:-1]).sum() / (T_OUT - T_IN))


@guarded()
def choose_step(tolerance: float = 0.005) -> dict[int, float]:
    """Halve the step until the leak changes by less than `tolerance`: {steps across the wall: shape factor}."""
    factors: dict[int, float] = {}
    for n in 2, 4, 8, 16, 32, 64, 128, 256:
        factors[n] = shape_factor(solve(N_int=5 * n // 2 + 1, N_paroi=n)[0])  # the inside is 2.5 walls wide
        if n > 2 and abs(factors[n] / factors[n // 2] - 1) < tolerance:
            return factors
    raise RuntimeError(f"Pas de convergence / no convergence: N_paroi = 256, tolerance = {tolerance:g}")
