"""The freezer: the wall, the three panels of the paper's figure 13, and the choice of the step."""

from __future__ import annotations

import numpy as np

from reference import freezer
from reference.figures.canvas import Canvas

_MIDDLE = freezer.N_PAROI + freezer.N_INT // 2


def freezer_wall(c: Canvas) -> None:
    x, T = freezer.abscissas(1, 11), np.zeros(11)
    T[0], T[-1] = freezer.T_OUT, freezer.T_IN
    for sweep in range(1, 101):
        freezer.wall_sweep(T)
        if sweep in (1, 5, 100):
            c.axes.plot(x, T.copy(), ".-", label=f"k = {sweep}")
    c.curves("x/D", "T (°C)")


def freezer_a(c: Canvas) -> None:
    T = freezer.corrected().T
    c.map(T, np.zeros(T.shape), "T (°C)")
    c.axes.axhline(_MIDDLE, color="k", linestyle="--", linewidth=1)


def _cut(c: Canvas, run: freezer.Run) -> None:
    c.axes.plot(run.T[_MIDDLE], label=f"k = {run.sweeps}, r = {c.number(run.residual, '.2g')} K")
    c.axes.plot(freezer.solve()[0][_MIDDLE], "k--", linewidth=1, label="solution")
    c.curves("j", "T (°C)")


def freezer_b(c: Canvas) -> None:
    _cut(c, freezer.as_printed())


def freezer_c(c: Canvas) -> None:
    _cut(c, freezer.corrected())


def freezer_step(c: Canvas) -> None:
    factors = freezer.choose_step(0.001)
    c.axes.plot(list(factors), list(factors.values()), "o-")
    c.ticks(factors)
    c.curves(c.say("steps across the wall", "pas dans l’épaisseur de la paroi"), "Φ / (λ ΔT)")


FIGURES = freezer_wall, freezer_a, freezer_b, freezer_c, freezer_step
