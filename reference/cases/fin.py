"""A cooling fin of thickness Lx and length Ly, at T0 on the left, in air on its three other faces."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from reference import neumann
from reference.edges import Edge
from reference.guards import guarded
from reference.laplace import frame

T0, T_EXT = 100.0, 10.0  # °C
LAMBDA = 400.0  # W/m/K
H = 15.0  # W/m²/K
DELTA = 0.01  # m


class Model(NamedTuple):
    """The 1D model. It holds if α² ≫ 1; the fin is as good as endless if β ≫ 1."""

    skin: float  # δ_p, in m
    alpha: float
    beta: float

    def profile(self, y: Any) -> np.ndarray:
        """(T − T_ext) / (T0 − T_ext): the wave from the base, and its reflection on the tip."""
        u, r = np.asarray(y) / self.skin, (self.alpha - 1) / (self.alpha + 1)
        return (np.exp(-u) + r * np.exp(u - 2 * self.beta)) / (1 + r * np.exp(-2 * self.beta))

    @property
    def efficiency(self) -> float:
        """α (A1 − B1): the heat drawn from the base, over what the bare base would lose."""
        reflected = (self.alpha - 1) / (self.alpha + 1) * np.exp(-2 * self.beta)
        return float(self.alpha * (1 - reflected) / (1 + reflected))


@guarded()
def model(Lx: float = 31 * DELTA, Ly: float = 99 * DELTA, lam: float = LAMBDA, h: float = H) -> Model:
    skin = float(np.sqrt(lam * Lx / (2 * h)))
    return Model(skin, alpha=lam / (skin * h), beta=Ly / skin)


@guarded()
def setup(Nx: int = 32, Ny: int = 100, lam: float = LAMBDA, h: float = H) -> tuple[np.ndarray, np.ndarray, list[Edge]]:
    """(T, B, edges), starting from T0 everywhere."""
    edges = [Edge(side, k=h / lam, T_ext=T_EXT) for side in ("bottom", "top", "right")]
    return np.full((Nx, Ny), T0), frame(Nx, Ny), edges


def solve(
    Nx: int = 32, Ny: int = 100, delta: float = DELTA, lam: float = LAMBDA, h: float = H, order: int = 1
) -> tuple[np.ndarray, np.ndarray]:
    T, B, edges = setup(Nx, Ny, lam, h)
    return neumann.solve(T, B, edges, delta, order), B


def error(T: np.ndarray, delta: float = DELTA, lam: float = LAMBDA, h: float = H) -> float:
    """The largest gap between the centre line and the 1D model, over T0 − T_ext."""
    Nx, Ny = T.shape
    y = delta * np.arange(Ny)
    expected = model((Nx - 1) * delta, y[-1], lam, h).profile(y)
    return float(np.abs((T[Nx // 2] - T_EXT) / (T0 - T_EXT) - expected).max())


def efficiency(T: np.ndarray) -> float:
    """From the 2D field, whatever α: what the three faces lose, over what the bare base would."""
    theta = (T - T_EXT) / (T0 - T_EXT)
    lost = sum(face.sum() - (face[0] + face[-1]) / 2 for face in (theta[0], theta[-1], theta[:, -1]))
    return float(lost / (len(T) - 1))
