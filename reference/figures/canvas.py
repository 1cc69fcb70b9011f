"""One small panel, legible on a phone, that speaks French or English."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, ScalarFormatter


class Canvas:
    def __init__(self, lang: str) -> None:
        self.lang = lang
        self.figure = Figure(figsize=(4.8, 3.6))
        self.figure.subplots_adjust(0.15, 0.14, 0.97, 0.97)
        self.axes = self.figure.add_subplot()
        self.axes.set_prop_cycle(color=["#1f5fbf", "#d55e00", "#00845f", "#9a4fa8", "#835000"])

    def say(self, en: str, fr: str) -> str:
        return en if self.lang == "en" else fr

    def number(self, value: float, spec: str = "g") -> str:
        return format(value, spec).replace("-", "−").replace(".", self.say(".", ","))

    def map(self, T: np.ndarray, B: np.ndarray, unit: str, delta: float | None = None, colours: str = "") -> None:
        """Filled contours, with inner edges in grey and the outside left blank."""
        y, x = ((delta or 1) * np.arange(n) for n in T.shape)
        shown = np.ma.masked_where(B == 2, T)
        filled = self.axes.contourf(x, y, shown, 16, cmap=colours or "RdYlBu_r")
        self.axes.contour(filled, colors="k", linewidths=0.3, negative_linestyles="solid")
        if colours:
            inner = np.ma.masked_where(B[1:-1, 1:-1] != 1, B[1:-1, 1:-1])
            half = (delta or 1) / 2
            extent = (half, x[-1] - half, half, y[-1] - half)
            grey = ListedColormap(["#333"])
            self.axes.imshow(inner, origin="lower", extent=extent, cmap=grey, interpolation="none", zorder=3)
        self.axes.set(aspect="equal", xlim=(0, x[-1]), ylim=(0, y[-1]))
        self.axes.set(xlabel="y (m)" if delta else "j", ylabel="x (m)" if delta else "i")
        flat = T.shape[1] > 2 * T.shape[0]
        self.figure.set_size_inches(4.8, 2.6 if flat else min(0.5 + 3.3 * T.shape[0] / T.shape[1], 5))
        self.figure.set_layout_engine("compressed")
        bar = self.figure.colorbar(filled, label=unit, location="bottom" if flat else "right")
        bar.ax.locator_params(nbins=6)

    def curves(self, xlabel: str, ylabel: str, **settings: Any) -> None:
        self.axes.set(xlabel=xlabel, ylabel=ylabel, **settings)
        self.axes.grid(alpha=0.25)
        self.axes.spines[["top", "right"]].set_visible(False)
        if self.axes.get_legend_handles_labels()[0]:
            self.axes.legend(fontsize="small")

    def ticks(self, values: Any) -> None:
        """A logarithmic abscissa marked at the measured values."""
        self.axes.set_xscale("log")
        self.axes.set_xticks(list(values), [self.number(value) for value in values])
        self.axes.set_xticks([], minor=True)

    def finished(self) -> Figure:
        for axes in self.figure.axes:
            for axis in axes.xaxis, axes.yaxis:
                if isinstance(axis.get_major_formatter(), ScalarFormatter):
                    axis.set_major_formatter(FuncFormatter(lambda value, _: self.number(round(value, 10) + 0.0)))
        return self.figure
