"""Numerical experiments on the methods themselves, shared by the figures, the published numbers and the tests."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

import numpy as np

from reference import fast, neumann
from reference.edges import Edge
from reference.laplace import History, frame, relax, rms_gap

METHODS = ("jacobi", "gauss_seidel", "sor")


def hot_side(N: int) -> tuple[np.ndarray, np.ndarray]:
    """A square at 0 with its first row at 100."""
    T = np.zeros((N, N))
    T[0] = 100
    return T, frame(N, N)


@cache
def history(method: str, N: int, eps: float = 1e-6, omega: float | None = None) -> History:
    T, B = hot_side(N)
    if method == "jacobi":
        return relax(fast.jacobi, T, B, eps)
    return neumann.relax(T, B, [], eps, omega={"gauss_seidel": 1.0, "sor": omega}[method], gap=rms_gap)


def sweeps_by_omega(N: int, omegas: Sequence[float]) -> list[int]:
    return [history("sor", N, omega=omega).sweeps for omega in omegas]


def edge_error(N: int, order: int) -> float:
    """The largest error on exp(x) cos(y) in the unit square, with Newton's law on the right and a flux on top."""
    y, x = np.indices((N, N)) / (N - 1)
    T = np.exp(x) * np.cos(y)
    k = 2.0
    edges = [
        Edge("right", np.s_[1:, -1], k=k, T_ext=T[1:, -1] * (1 + 1 / k)),
        Edge("top", np.s_[-1, 1:], phi=-np.exp(x[-1, 1:]) * np.sin(1)),
    ]
    return float(np.abs(neumann.solve(T, frame(N, N), edges, 1 / (N - 1), order) - T).max())


def slope(x: Sequence[float], y: Sequence[float]) -> float:
    """The exponent p of y ∝ x^p."""
    return float(np.polyfit(np.log(x), np.log(y), 1)[0])
