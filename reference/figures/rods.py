"""The heated rod, computed and seen by the camera."""

from __future__ import annotations

import numpy as np

from reference import camera, rod
from reference.figures.canvas import Canvas

X = rod.H_X * np.arange(rod.POINTS)


def rod_profiles(c: Canvas) -> None:
    for steps in 50, 200, 800, 5000:
        c.axes.plot(X, rod.run(rod.start(), steps), label=f"t/τ = {c.number(steps * rod.H_TAU)}")
    c.axes.plot(X, rod.steady(X), "k--", linewidth=1, label=c.say("exponential", "exponentielle"))
    c.curves("x/δ", "T (K)")


def rod_gap(c: Canvas) -> None:
    for end, label in ("fixed", c.say("fixed end", "bout fixé")), ("insulated", c.say("insulated", "bout calorifugé")):
        T = rod.start()
        gaps = [np.abs(rod.run(T, 100, end=end) - rod.steady(X)).max() for _ in range(60)]
        c.axes.plot(100 * np.arange(1, 61), gaps, label=label)
    c.axes.axhline(1, color="k", linestyle=":", label="1 K")
    c.curves(c.say("steps", "pas de temps"), c.say("gap to the exponential (K)", "écart à l’exponentielle (K)"))
    c.axes.set_yscale("log")


def rod_stability(c: Canvas) -> None:
    for h_tau in 0.0051, 0.0049:
        T = rod.start()
        for _ in range(120):
            rod.step.__wrapped__(T, h_tau)  # type: ignore[attr-defined]  # the guard refuses an unstable step
        c.axes.plot(X, T, label=f"$h_\\tau$ = {c.number(h_tau)}")
    c.curves("x/δ", "T (K)")


def rod_transient(c: Canvas) -> None:
    for steps in 50, 200, 800:
        t = steps * rod.H_TAU
        (line,) = c.axes.plot(X, rod.transient(X, t), label=f"t/τ = {c.number(t)}")
        c.axes.plot(X, rod.run(rod.start(), steps), ".", color=line.get_color())
    c.curves("x/δ", "T (K)", xlim=(0, 3))


def camera_fit(c: Canvas) -> None:
    scale = 2e-3
    for seed, (metal, label) in enumerate((("copper", c.say("copper", "cuivre")), ("aluminium", "aluminium"))):
        pixels, T = camera.made_up_profile(metal, scale, seed=seed)
        fit, x = camera.fit(pixels, T, scale), (pixels + camera.OFFSET) * scale
        result = f"δ = {c.number(100 * fit.delta, '.1f')} ± {c.number(100 * fit.u_delta, '.1f')} cm"
        (dots,) = c.axes.plot(100 * x, T, ".", markersize=3, label=f"{label}, {result}")
        x = np.linspace(0, x[-1])
        curve = fit.T_ext + (fit.T0 - fit.T_ext) * np.exp(-x / fit.delta)
        c.axes.plot(100 * x, curve, color=dots.get_color(), linewidth=0.8)
    c.curves(c.say("height above the bath (cm)", "hauteur au-dessus du bain (cm)"), "T (°C)")


FIGURES = rod_profiles, rod_gap, rod_stability, rod_transient, camera_fit
