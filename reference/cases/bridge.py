"""A thermal bridge: a concrete floor slab crosses the inner insulation of a wall.

The article's figure is missing, so the rest is our choice: 0 °C outdoors on the left, 20 °C on both faces of the slab,
the slab at mid-height, and no flux through the insulation nor through the three cuts.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from reference import neumann
from reference.edges import Edge
from reference.errors import ProblemError
from reference.guards import guarded

T_OUT, T_IN = 0.0, 20.0  # °C
LAMBDA = 2.0  # W/m/K
H = 15.0  # W/m²/K
DELTA = 0.01  # m


def _fits(values: dict[str, Any]) -> None:
    if not 2 <= values["thickness"] <= min(values["Nx"] - 5, values["Ny"] - 3):
        raise ProblemError(
            "The wall and the slab must be at least 2 steps thick, and leave room for the house.",
            "Le mur et la dalle doivent faire au moins 2 pas d’épaisseur et laisser place à la maison.",
        )


@guarded(_fits)
def setup(Nx: int = 300, Ny: int = 180, thickness: int = 50) -> tuple[np.ndarray, np.ndarray, list[Edge]]:
    """(T, B, edges). The wall and the slab are `thickness` steps thick; B = 2 in the rooms."""
    low = (Nx - thickness) // 2
    high, wall = low + thickness, thickness
    B = np.full((Nx, Ny), 2)  # integers: a boolean array could not hold the 2
    B[:, : wall + 1] = B[low : high + 1, :] = 1
    B[1:-1, 1:wall] = B[low + 1 : high, 1:-1] = 0
    edges = [
        Edge("left", k=H / LAMBDA, T_ext=T_OUT),
        Edge("bottom", np.s_[low, wall:-1], k=H / LAMBDA, T_ext=T_IN),  # ceiling
        Edge("top", np.s_[high, wall:-1], k=H / LAMBDA, T_ext=T_IN),  # floor
        Edge("right", np.s_[1 : low + 1, wall]),  # insulation, downstairs
        Edge("right", np.s_[high:-1, wall]),  # insulation, upstairs
        Edge("right", np.s_[low + 1 : high, -1]),  # the three cuts
        Edge("bottom", np.s_[0, 1:wall]),
        Edge("top", np.s_[-1, 1:wall]),
    ]
    return np.full((Nx, Ny), T_IN), B, edges


def solve(Nx: int = 300, Ny: int = 180, thickness: int = 50, delta: float = DELTA) -> tuple[np.ndarray, np.ndarray]:
    T, B, edges = setup(Nx, Ny, thickness)
    return neumann.solve(T, B, edges, delta, order=2), B


class Balance(NamedTuple):
    lost: float  # to the outdoors, in W per metre of façade
    received: float  # from the two rooms: the same, if energy is conserved
    coldest: float  # °C, on the slab's faces
    coldest_at: tuple[int, int]


def balance(T: np.ndarray, B: np.ndarray, delta: float = DELTA) -> Balance:
    """Newton's law summed over each face by the trapezium rule, which closes exactly for a second-order field."""
    low, high = np.flatnonzero(B[:, -1] == 1)[[0, -1]]
    wall = np.flatnonzero(B[0] == 1)[-1]

    def heat(excess: np.ndarray) -> float:
        return float(H * delta * (excess.sum() - (excess[0] + excess[-1]) / 2))

    coldest, i, j = min((T[i, j], i, j) for i in (low, high) for j in range(wall, T.shape[1]))
    received = heat(T_IN - T[low, wall:]) + heat(T_IN - T[high, wall:])
    return Balance(heat(T[:, 0] - T_OUT), received, float(coldest), (int(i), int(j)))
