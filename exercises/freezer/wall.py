"""The freezer's grid. The two functions take every datum and need only NumPy, so that they can stand in for a copy's."""

from __future__ import annotations

import numpy as np


def cond_lim(T: np.ndarray, N_paroi: int = 40, T_in: float = -18.0, T_out: float = 19.0) -> None:
    T[N_paroi:-N_paroi, N_paroi:-N_paroi] = T_in
    T[0, :] = T[-1, :] = T[:, 0] = T[:, -1] = T_out


def iterate(T: np.ndarray, old: np.ndarray | None = None) -> None:
    old = T if old is None else old
    T[1:-1, 1:-1] = (old[:-2, 1:-1] + old[2:, 1:-1] + old[1:-1, :-2] + old[1:-1, 2:]) / 4


def inside(N: int, N_paroi: int) -> np.ndarray:
    square = np.zeros((N, N), dtype=bool)
    square[N_paroi:-N_paroi, N_paroi:-N_paroi] = True
    return square
