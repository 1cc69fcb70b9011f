"""The worked cases."""

from __future__ import annotations

import numpy as np

from reference import neumann
from reference.cases import bar, bridge, capacitor, fin, point_effect, solid
from reference.fields import field
from reference.figures.canvas import Canvas

_PEAK = r"$\|E\|_{\max}$ (V/m)"


def capacitor_map(c: Canvas) -> None:
    c.map(*capacitor.solve(), "V (V)", colours="coolwarm")


def field_arrows(c: Canvas) -> None:
    V, B = capacitor.solve()
    c.map(V, B, "V (V)", colours="coolwarm")
    up, right = (part[2::6, 2::6] for part in field(V, B, 1.0))
    norm = np.hypot(up, right) + 1e-12
    c.axes.quiver(np.arange(2, 101, 6), np.arange(2, 101, 6), right / norm, up / norm, pivot="middle", zorder=4)


def point_map(c: Canvas) -> None:
    c.map(*point_effect.solve(), "V (V)", point_effect.DELTA, colours="YlGnBu")


def point_precision(c: Canvas) -> None:
    peaks = point_effect.by_precision([1, 0.3, 0.1, 1e-2, 1e-3, 1e-4, 1e-5])
    c.axes.semilogx(list(peaks), list(peaks.values()), "o-")
    c.curves("ε (V)", _PEAK)


def point_size(c: Canvas) -> None:
    peaks = point_effect.by_size([50, 70, 100, 150, 200, 400, 600])
    c.axes.plot(list(peaks), list(peaks.values()), "o-")
    c.curves("N", _PEAK)


def solid_map(c: Canvas) -> None:
    c.map(*solid.solve(), "T (°C)")


def bar_profiles(c: Canvas) -> None:
    y = bar.DELTA * np.arange(100)
    labels = c.say("T fixed", "T imposée"), "flux", "Newton"
    for end, label, shown in zip(bar.ENDS, labels, (np.s_[::9], np.s_[::18], np.s_[9::18]), strict=True):
        (line,) = c.axes.plot(y, bar.profile(end, y, y[-1]), label=label, linewidth=1)
        c.axes.plot(y[shown], bar.solve(end)[0][5, shown], "o", color=line.get_color())
    c.curves("y (m)", "T (°C)")


def bar_error(c: Canvas) -> None:
    T, B, edges = bar.setup("fixed")
    neumann.relax(T, B, edges, 1e-7, bar.DELTA)
    y = bar.DELTA * np.arange(100)
    c.axes.plot(y, 1e6 * (T[5] - bar.profile("fixed", y, y[-1])))
    c.curves("y (m)", c.say("error (µK)", "erreur (µK)"))


def fin_map(c: Canvas) -> None:
    c.map(*fin.solve(), "T (°C)", fin.DELTA)


def fin_profile(c: Canvas) -> None:
    T, y = fin.solve()[0], fin.DELTA * np.arange(100)
    c.axes.plot(y, fin.T_EXT + (fin.T0 - fin.T_EXT) * fin.model().profile(y), label=c.say("1D model", "modèle 1D"))
    c.axes.plot(y[::3], T[16, ::3], ".", label=c.say("2D, centre", "2D, au centre"))
    c.axes.plot(y[::3], T[0, ::3], ".", label=c.say("2D, surface", "2D, en surface"))
    c.curves("y (m)", "T (°C)")


def fin_validity(c: Canvas) -> None:
    conductivities = np.geomspace(2, 400, 9)
    models = [fin.model(lam=lam) for lam in conductivities]
    alphas = [model.alpha for model in models]
    c.axes.plot(alphas, [model.efficiency for model in models], label=c.say("1D model", "modèle 1D"))
    c.axes.plot(alphas, [fin.efficiency(fin.solve(lam=lam, order=2)[0]) for lam in conductivities], "o", label="2D")
    c.ticks([1, 2, 5, 10])
    c.curves("α", c.say("efficiency", "efficacité"))


def bridge_map(c: Canvas) -> None:
    c.map(*bridge.solve(), "T (°C)", bridge.DELTA)


def bridge_facade(c: Canvas) -> None:
    T = bridge.solve()[0]
    c.axes.plot(bridge.DELTA * np.arange(len(T)), T[:, 0])
    c.axes.axvspan(1.25, 1.75, color="#ddd", label=c.say("slab", "dalle"))
    c.curves(c.say("height (m)", "hauteur (m)"), c.say("T on the façade (°C)", "T en façade (°C)"))


FIGURES = (
    *(capacitor_map, field_arrows, point_map, point_precision, point_size, solid_map, bar_profiles, bar_error),
    *(fin_map, fin_profile, fin_validity, bridge_map, bridge_facade),
)
