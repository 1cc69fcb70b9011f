"""How the methods behave."""

from __future__ import annotations

import numpy as np
from matplotlib.colors import ListedColormap

from reference import fast, studies
from reference.cases import bridge
from reference.figures.canvas import Canvas
from reference.laplace import exact, frame, omega_opt

_NAMES = dict(zip(studies.METHODS, ("Jacobi", "Gauss-Seidel", "SOR"), strict=True))


def mask(c: Canvas) -> None:
    _, B, _ = bridge.setup(11, 14, 4)
    c.axes.imshow(B, origin="lower", cmap=ListedColormap(["#e9f0fb", "#f0bd4f", "white"]))
    for (i, j), value in np.ndenumerate(B):
        c.axes.text(j, i, str(value), ha="center", va="center")
    c.axes.set(xlabel="j", ylabel="i")


def jacobi_diffusion(c: Canvas) -> None:
    T, B = studies.hot_side(41)
    for sweep in range(1, 301):
        fast.jacobi(T, B)
        if sweep in (5, 40, 300):
            c.axes.plot(T[:, 20], label=f"k = {sweep}")
    c.axes.plot(exact(T, B)[:, 20], "k--", linewidth=1, label="solution")
    c.curves("i", "T[i, 20]")


def convergence(c: Canvas) -> None:
    for method, name in _NAMES.items():
        c.axes.semilogy(studies.history(method, 40).gaps, label=name)
    c.curves(c.say("sweeps", "balayages"), c.say("gap e", "écart e"))


def sweeps_by_size(c: Canvas) -> None:
    sizes = 10, 14, 20, 28, 40
    for method, name in _NAMES.items():
        counts = [studies.history(method, N).sweeps for N in sizes]
        slope = c.number(studies.slope(sizes, counts), ".1f")
        c.axes.semilogy(sizes, counts, "o-", label=f"{name}, {c.say('slope', 'pente')} {slope}")
    c.ticks(sizes)
    c.curves("N", c.say("sweeps", "balayages"))


def sweeps_by_omega(c: Canvas) -> None:
    omegas = [*np.arange(1, 1.7, 0.2), *np.arange(1.7, 1.985, 0.02)]
    c.axes.plot(omegas, studies.sweeps_by_omega(40, omegas), ".-")
    c.axes.axvline(omega_opt(40, 40), color="k", linestyle=":", label="2 / (1 + π/N)")
    c.curves("ω", c.say("sweeps", "balayages"), ylim=(0, None))


def hot_spot(c: Canvas) -> None:
    T, B = np.full((41, 61), 20.0), frame(41, 61)
    T[19:22, 29:32], B[19:22, 29:32] = 100, 1
    c.map(exact(T, B), B, "T (°C)")


def edge_order(c: Canvas) -> None:
    sizes = 11, 21, 41, 81
    steps = [1 / (N - 1) for N in sizes]
    for order, name in (1, c.say("one-sided", "décentré")), (2, c.say("ghost point", "point fictif")):
        errors = [studies.edge_error(N, order) for N in sizes]
        slope = c.number(studies.slope(steps, errors), ".2f")
        c.axes.semilogy(steps, errors, "o-", label=f"{name}, {c.say('slope', 'pente')} {slope}")
    c.ticks(steps)
    c.curves("δ", c.say("largest error", "erreur maximale"))


def poisson(c: Canvas) -> None:
    B, g = frame(61, 81), np.zeros((61, 81))
    g[25:36, 20:31] = 1e4
    c.map(fast.solve(np.full(B.shape, 20.0), B, g, 0.01), B, "T (°C)", 0.01)


def conductivity(c: Canvas) -> None:
    B, lam = frame(61, 81), np.ones((61, 81))
    lam[15:46, 33:48] = 0.02
    c.map(fast.solve(np.tile(np.linspace(20, 0, 81), (61, 1)), B, lam=lam), B, "T (°C)")
    c.axes.plot([33, 47, 47, 33, 33], [15, 15, 45, 45, 15], "k--", linewidth=1)


FIGURES = (
    mask,
    jacobi_diffusion,
    convergence,
    sweeps_by_size,
    sweeps_by_omega,
    hot_spot,
    edge_order,
    poisson,
    conductivity,
)
