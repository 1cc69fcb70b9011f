"""A rod heated at one end and cooled along its side: ∂T/∂t = ∂²T/∂x² − (T − T_ext), x in units of δ, t of τ."""

from __future__ import annotations

from typing import Any

import numpy as np

from reference.errors import ProblemError
from reference.guards import dimensions, guarded, one_of

H_TAU = 0.001
H_X = 0.1
T_EXT = 300.0
T_HOT = 400.0
POINTS = 60

_END = one_of("end", "fixed", "insulated")


def _stable(values: dict[str, Any]) -> None:
    h_tau, limit = values["h_tau"], stability_limit(values["h_x"])
    if h_tau > limit:
        raise ProblemError(
            f"h_tau = {h_tau:g} is unstable: with this h_x it must not exceed {limit:.6g}.",
            f"h_tau = {h_tau:g} est instable : avec ce h_x, il ne doit pas dépasser {limit:.6g}.",
        )


def _on_the_rod(values: dict[str, Any]) -> None:
    Lx = values["Lx"]
    if np.min(values["x"]) < 0 or np.max(values["x"]) > Lx * (1 + 1e-12):
        raise ProblemError(f"x must lie between 0 and Lx = {Lx:g}.", f"x doit être compris entre 0 et Lx = {Lx:g}.")


def stability_limit(h_x: float = H_X) -> float:
    """The largest h_tau for which a sawtooth, the fastest mode, does not grow."""
    return 2 / (4 / h_x**2 + 1)


@guarded()
def start(N: int = POINTS, T_hot: float = T_HOT, T_ext: float = T_EXT) -> np.ndarray:
    """The rod at t = 0."""
    T = np.full(N, float(T_ext))
    T[0] = T_hot
    return T


@guarded(dimensions(1))
def evolution_1(T: np.ndarray) -> None:
    """One explicit step, in place. Both ends keep their temperature."""
    old = T.copy()
    for i in range(1, len(T) - 1):
        curvature = (old[i + 1] + old[i - 1] - 2 * old[i]) / H_X**2
        T[i] = old[i] + H_TAU * (curvature - (old[i] - T_EXT))


@guarded(dimensions(1), _END, _stable)
def step(T: np.ndarray, h_tau: float = H_TAU, h_x: float = H_X, T_ext: float = T_EXT, end: str = "fixed") -> None:
    """One explicit step on slices, in place. The far end is "fixed" or "insulated"."""
    curvature = (T[2:] + T[:-2] - 2 * T[1:-1]) / h_x**2
    T[1:-1] += h_tau * (curvature - (T[1:-1] - T_ext))
    if end == "insulated":
        T[-1] = T[-2]


@guarded(dimensions(1), _END, _stable)
def run(
    T: np.ndarray, steps: int, h_tau: float = H_TAU, h_x: float = H_X, T_ext: float = T_EXT, end: str = "fixed"
) -> np.ndarray:
    """Advance T in place until t = steps × h_tau, and return it."""
    for _ in range(steps):
        step(T, h_tau, h_x, T_ext, end)
    return T


@guarded()
def steady(x: Any, T_hot: float = T_HOT, T_ext: float = T_EXT) -> np.ndarray:
    """The steady state of an endless rod."""
    return T_ext + (T_hot - T_ext) * np.exp(-np.asarray(x, dtype=float))


@guarded(_END, _on_the_rod)
def transient(
    x: Any, t: float, Lx: float = (POINTS - 1) * H_X, T_hot: float = T_HOT, T_ext: float = T_EXT, end: str = "fixed"
) -> np.ndarray:
    """The exact solution on a rod of length Lx: its steady state, less sine modes that die out."""
    x = np.asarray(x, dtype=float)
    if t == 0:
        return np.where(x == 0, float(T_hot), float(T_ext))
    sign, shift = (-1, 0) if end == "fixed" else (1, 0.5)
    theta = (np.exp(-x) + sign * np.exp(x - 2 * Lx)) / (1 + sign * np.exp(-2 * Lx))
    modes = int(Lx / np.pi * np.sqrt(40 / t)) + 2  # the next ones are below exp(-40)
    for k in (np.arange(1, modes) - shift) * np.pi / Lx:
        theta = theta - 2 / Lx * k / (1 + k**2) * np.sin(k * x) * np.exp(-(1 + k**2) * t)
    return T_ext + (T_hot - T_ext) * theta


@guarded(_END)
def animate(path: Any = None, frames: int = 60, every: int = 50, end: str = "fixed") -> Any:
    """The rod warming up. Saved to `path` (.gif, or .html with its own player) if there is one."""
    from pathlib import Path

    import matplotlib.pyplot as plt
    from matplotlib.animation import FuncAnimation

    x, T = H_X * np.arange(POINTS), start()
    profiles = [T.copy()] + [run(T, every, end=end).copy() for _ in range(frames - 1)]
    figure, axes = plt.subplots(figsize=(6, 4), layout="tight")
    axes.plot(x, steady(x), "k--")
    (line,) = axes.plot(x, profiles[0])
    axes.set(xlabel="x / δ", ylabel="T (K)")

    def draw(frame: int) -> list[Any]:
        line.set_ydata(profiles[frame])
        return [line, axes.set_title(f"t / τ = {frame * every * H_TAU:.2f}")]

    animation = FuncAnimation(figure, draw, frames=frames, interval=60)
    if path is not None:
        if Path(path).suffix == ".html":
            Path(path).write_text(animation.to_jshtml(), encoding="utf-8")
        else:
            animation.save(path, writer="pillow")
        plt.close(figure)
    return animation
