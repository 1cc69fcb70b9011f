"""A parallel-plate capacitor in an earthed box. The article gives no sizes: these are ours."""

from __future__ import annotations

from typing import Any

import numpy as np

from reference.errors import ProblemError
from reference.guards import guarded
from reference.laplace import exact, frame


def _fits(values: dict[str, Any]) -> None:
    if not (2 <= values["spacing"] <= values["N"] - 3 and 1 <= values["length"] <= values["N"] - 2):
        raise ProblemError(
            "The plates must be at least 2 steps apart and must not touch the box.",
            "Les armatures doivent être distantes d’au moins 2 pas et ne pas toucher la boîte.",
        )


@guarded(_fits)
def setup(N: int = 101, length: int = 41, spacing: int = 10, V0: float = 10.0) -> tuple[np.ndarray, np.ndarray]:
    """(V, B): two horizontal plates of `length` points, `spacing` steps apart, at −V0 below and +V0 above."""
    V, B = np.zeros((N, N)), frame(N, N)
    lower, first = (N - 1 - spacing) // 2, (N - length) // 2
    for row, potential in (lower, -V0), (lower + spacing, V0):
        V[row, first : first + length] = potential
        B[row, first : first + length] = 1
    return V, B


def solve(N: int = 101, length: int = 41, spacing: int = 10, V0: float = 10.0) -> tuple[np.ndarray, np.ndarray]:
    V, B = setup(N, length, spacing, V0)
    return exact(V, B), B
