"""Beyond Laplace: the gradient, sources, and a conductivity that varies. `fast.solve` solves the last two at once."""

from __future__ import annotations

from typing import Any

import numpy as np

from reference.guards import guarded


@guarded()
def gradient(T: np.ndarray, B: np.ndarray, delta: float) -> tuple[np.ndarray, np.ndarray]:
    """Centred derivatives along i and along j at the free points; zero elsewhere."""
    Nx, Ny = T.shape
    along_i, along_j = np.zeros((Nx, Ny)), np.zeros((Nx, Ny))
    for i in range(Nx):
        for j in range(Ny):
            if B[i, j] == 0:
                along_i[i, j] = (T[i + 1, j] - T[i - 1, j]) / (2 * delta)
                along_j[i, j] = (T[i, j + 1] - T[i, j - 1]) / (2 * delta)
    return along_i, along_j


@guarded()
def field(T: np.ndarray, B: np.ndarray, delta: float, lam: Any = 1.0) -> tuple[np.ndarray, np.ndarray]:
    """−λ grad T at the free points: the heat flux density, or the electric field of a potential if λ = 1."""
    along_i, along_j = np.gradient(T, delta)
    return -along_i * lam * (B == 0), -along_j * lam * (B == 0)


@guarded()
def poisson(T: np.ndarray, B: np.ndarray, g: Any, delta: float, omega: float = 1.0) -> None:
    """One SOR sweep for ΔT + g = 0."""
    Nx, Ny = T.shape
    g = np.broadcast_to(g, T.shape)
    for i in range(Nx):
        for j in range(Ny):
            if B[i, j] == 0:
                mean = (T[i + 1, j] + T[i - 1, j] + T[i, j + 1] + T[i, j - 1] + g[i, j] * delta**2) / 4
                T[i, j] = (1 - omega) * T[i, j] + omega * mean


@guarded()
def conductivity(T: np.ndarray, B: np.ndarray, lam: Any, omega: float = 1.0) -> None:
    """One SOR sweep for div(λ grad T) = 0: each neighbour is weighted by the λ halfway to it."""
    Nx, Ny = T.shape
    lam = np.broadcast_to(lam, T.shape)
    for i in range(Nx):
        for j in range(Ny):
            if B[i, j] == 0:
                neighbours = [(i + 1, j), (i - 1, j), (i, j + 1), (i, j - 1)]
                weights = [(lam[i, j] + lam[p]) / 2 for p in neighbours]
                mean = sum(w * T[p] for w, p in zip(weights, neighbours, strict=True)) / sum(weights)
                T[i, j] = (1 - omega) * T[i, j] + omega * mean
