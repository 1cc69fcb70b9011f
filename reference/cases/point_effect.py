"""An earthed wall with a rounded top in the fair-weather field of the atmosphere."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from reference import fast, neumann
from reference.errors import ProblemError
from reference.fields import field
from reference.guards import guarded
from reference.laplace import frame, rms_gap

DELTA = 0.03  # m
CALM_FIELD = 100.0  # V/m


def _fits(values: dict[str, Any]) -> None:
    N, height, width = values["N"], values["height"], values["width"]
    if not (1 <= width <= N - 5 and width / 2 <= height <= N - 3):
        raise ProblemError(
            f"A wall {height} high and {width} wide, with its rounded top, does not fit a grid of {N} points.",
            f"Un mur de hauteur {height} et de largeur {width}, sommet arrondi compris, ne tient pas dans {N} points.",
        )


@guarded(_fits)
def setup(N: int = 150, height: int = 50, width: int = 13, delta: float = DELTA) -> tuple[np.ndarray, np.ndarray]:
    """(V, B): starting from the calm field. The wall's height, in steps, includes its half-disc top."""
    i, j = np.indices((N, N))
    radius, axis = width / 2, N // 2 - (width + 1) % 2 / 2
    above = np.maximum(i - (height - radius), 0)
    wall = above**2 + (j - axis) ** 2 <= radius**2
    V, B = CALM_FIELD * delta * i, frame(N, N)
    V[wall], B[wall] = 0, 1
    return V, B


def peak_field(V: np.ndarray, B: np.ndarray, delta: float = DELTA) -> float:
    """The largest norm of E over the free points, in V/m."""
    return float(np.hypot(*field(V, B, delta)).max())


def solve(N: int = 150, height: int = 50, width: int = 13, delta: float = DELTA) -> tuple[np.ndarray, np.ndarray]:
    V, B = setup(N, height, width, delta)
    return fast.solve(V, B), B


def by_precision(precisions: Sequence[float], N: int = 200, height: int = 25, width: int = 5) -> dict[float, float]:
    """The peak field when the article's SOR stops at each ε."""
    V, B = setup(N, height, width)
    peaks = {}
    for eps in sorted(precisions, reverse=True):  # each run carries on from the one before
        neumann.relax(V, B, [], eps, gap=rms_gap)
        peaks[eps] = peak_field(V, B)
    return peaks


def by_size(sizes: Sequence[int], height: int = 25, width: int = 13) -> dict[int, float]:
    """The peak field for each size of the box."""
    return {N: peak_field(*solve(N, height, width)) for N in sizes}
