"""A solid whose four faces are held at given temperatures."""

from __future__ import annotations

import numpy as np

from reference.laplace import exact, frame


def setup(Nx: int = 60, Ny: int = 80, top: float = 20.0, others: float = 60.0) -> tuple[np.ndarray, np.ndarray]:
    """(T, B): the top face is the last row."""
    B = frame(Nx, Ny)
    T = np.full((Nx, Ny), float(others))
    T[-1, :] = top
    return T, B


def solve(Nx: int = 60, Ny: int = 80, top: float = 20.0, others: float = 60.0) -> tuple[np.ndarray, np.ndarray]:
    T, B = setup(Nx, Ny, top, others)
    return exact(T, B), B
