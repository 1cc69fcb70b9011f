"""A bar insulated along its sides, at T0 on the left. Its right `end` is "fixed", "flux" or "newton"."""

from __future__ import annotations

from typing import Any

import numpy as np

from reference import neumann
from reference.edges import Edge
from reference.guards import guarded, one_of
from reference.laplace import frame

T0, T1, T_EXT = 100.0, 20.0, 10.0  # °C
J1 = 1200.0  # W/m²
LAMBDA = 400.0  # W/m/K
H = 15.0  # W/m²/K
DELTA = 0.01  # m
ENDS = ("fixed", "flux", "newton")


@guarded(one_of("end", *ENDS))
def setup(end: str, Nx: int = 10, Ny: int = 100) -> tuple[np.ndarray, np.ndarray, list[Edge]]:
    """(T, B, edges), starting from T0 everywhere."""
    T, edges = np.full((Nx, Ny), T0), [Edge("bottom"), Edge("top")]
    if end == "fixed":
        T[:, -1] = T1
    elif end == "flux":
        edges.append(Edge("right", phi=-J1 / LAMBDA))
    else:
        edges.append(Edge("right", k=H / LAMBDA, T_ext=T_EXT))
    return T, frame(Nx, Ny), edges


@guarded(one_of("end", *ENDS))
def profile(end: str, y: Any, Ly: float) -> np.ndarray:
    """The exact temperature: a straight line."""
    slope = {"fixed": (T1 - T0) / Ly, "flux": -J1 / LAMBDA, "newton": (T_EXT - T0) / (Ly + LAMBDA / H)}[end]
    return T0 + slope * np.asarray(y)


def error(end: str, T: np.ndarray, delta: float = DELTA) -> float:
    """The largest gap to the straight line. The outer rows are left out, as no sweep updates their corners."""
    y = delta * np.arange(T.shape[1])
    return float(np.abs(T[1:-1] - profile(end, y, y[-1])).max())


def solve(end: str, Nx: int = 10, Ny: int = 100, delta: float = DELTA) -> tuple[np.ndarray, np.ndarray]:
    T, B, edges = setup(end, Nx, Ny)
    return neumann.solve(T, B, edges, delta), B
