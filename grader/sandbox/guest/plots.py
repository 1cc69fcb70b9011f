"""A stand-in for matplotlib that records the data of each drawing, and renders nothing."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable
from typing import Any

import numpy as np

from grader.sandbox.guest.drawings import Drawing, Record, floats
from grader.sandbox.guest.fakes import ANYTHING, Anything, Tolerant, imitate

MAX_FRAMES = 20_000
ENDLESS_FRAMES = 100  # what matplotlib saves of an animation that has no end
_LINES = ("plot", "semilogx", "semilogy", "loglog", "step")
_POINTS = ("scatter", "errorbar", "bar", "stem")
_IMAGES = ("imshow", "matshow")
_MAPS = ("contourf", "contour", "pcolormesh", "pcolor", "plot_surface", "plot_wireframe", "contour3D")
_IGNORED = """
    annotate arrow autoscale axhline axhspan axis axvline axvspan barh box cla clabel clf clim cm colorbar colormaps
    draw figtext fill fill_between get_cmap grid hlines ioff ion isinteractive legend margins minorticks_on
    pause quiver rc rcParams savefig set_cmap streamplot style subplots_adjust suptitle text tick_params
    ticklabel_format tight_layout title vlines waitforbuttonpress xlabel xlim xscale xticks ylabel ylim yscale yticks
    Circle Normalize Rectangle gray hot jet
"""

_record = Record(24)
_numbers = itertools.count(1)
_figures: dict[Any, Figure] = {}  # those that were given a name
_current: Figure | None = None


def take() -> list[Drawing]:
    """The drawings made since the last call."""
    return _record.take()


def limit(figures: int) -> None:
    global _record
    _record = Record(figures)


class Artist(Tolerant):
    def __init__(self, axes: Axes, kind: str, label: object, **data: np.ndarray) -> None:
        self.axes, self.figure = axes, axes.figure
        self._drawing: Drawing = {"figure": axes.figure.number, "kind": kind, "label": str(label or "")[:200]}
        self._update(**data)

    def _update(self, **data: np.ndarray) -> None:
        self._drawing.update(data)
        _record.keep(self._drawing)

    def set_data(self, *data: Any) -> None:
        if "z" in self._drawing:
            self.set_array(data[-1])
        else:
            x, y = data if len(data) == 2 else data[0]
            self._update(x=floats(x, 1), y=floats(y, 1))

    def set_xdata(self, x: Any) -> None:
        self._update(x=floats(x, 1))

    def set_ydata(self, y: Any) -> None:
        self._update(y=floats(y, 1))

    def set_array(self, values: Any) -> None:
        if "z" in self._drawing:
            z, old = floats(values, 2), self._drawing["z"]
            self._update(z=z.reshape(old.shape) if len(z) == 1 and z.size == old.size else z)  # a mesh takes it flat

    def set_label(self, label: object) -> None:
        self._drawing["label"] = str(label)[:200]


class Axes(Tolerant):
    def __init__(self, figure: Figure | None = None, *args: Any, **options: Any) -> None:
        self.figure = figure if isinstance(figure, Figure) else gcf()
        self.figure.current = self

    def __getattr__(self, name: str) -> Any:
        return functools.partial(_DRAW[name], self, name) if name in _DRAW else super().__getattr__(name)

    def twinx(self, *args: Any, **options: Any) -> Axes:
        return Axes(self.figure)

    twiny = inset_axes = twinx

    def get_figure(self) -> Figure:
        return self.figure


def _lines(axes: Axes, kind: str, /, *args: Any, label: object = "", **options: Any) -> list[Artist]:
    lines, left = [], list(args)
    if len(args) > 2 and sum(not isinstance(arg, str) for arg in args) == 3 and not isinstance(args[2], str):
        del left[2]  # the height of a curve in 3D
    while left:
        data = [left.pop(0)]
        if left and not isinstance(left[0], str):
            data.append(left.pop(0))
        if left and isinstance(left[0], str):
            left.pop(0)
        y = floats(data[-1], 1)
        x = floats(data[0], 1) if len(data) == 2 else np.arange(len(y), dtype=float)
        xs, ys = ([a] if a.ndim == 1 else [column.flatten() for column in a.T] for a in (x, y))
        for n in range(max(len(xs), len(ys)) if xs and ys else 0):
            lines.append(Artist(axes, kind, label, x=xs[n % len(xs)], y=ys[n % len(ys)]))
    return lines


def _points(axes: Axes, kind: str, /, x: Any = (), y: Any = (), *args: Any, label: object = "", **options: Any) -> Any:
    return Artist(axes, kind, label, x=floats(x, 1).ravel(), y=floats(y, 1).ravel())


def _map(axes: Axes, kind: str, /, *args: Any, label: object = "", **options: Any) -> Artist:
    z = args[2] if len(args) > 2 and kind in _MAPS else args[0] if args else options.get("Z", options.get("X", ()))
    return Artist(axes, kind, label, z=floats(z, 2))


def _histogram(axes: Axes, kind: str, /, x: Any, bins: Any = 10, **options: Any) -> Any:
    values = floats(x, 1)
    return (*np.histogram(values[np.isfinite(values)], bins), ANYTHING)


_DRAW: dict[str, Callable[..., Any]] = {
    **dict.fromkeys(_LINES, _lines),
    **dict.fromkeys(_POINTS, _points),
    **dict.fromkeys((*_IMAGES, *_MAPS), _map),
}
_DRAW["hist"] = _histogram


class Figure(Tolerant):
    def __init__(self, *args: Any, **options: Any) -> None:
        self.number = next(_numbers)
        self.current: Axes | None = None

    def add_subplot(self, *args: Any, **options: Any) -> Axes:
        return Axes(self)

    add_axes = add_subplot

    def gca(self, **options: Any) -> Axes:
        return self.current or Axes(self)

    def subplots(self, nrows: int = 1, ncols: int = 1, *args: Any, squeeze: bool = True, **options: Any) -> Any:
        grid = np.array([[Axes(self) for _ in range(ncols)] for _ in range(nrows)], dtype=object)
        return grid if not squeeze else grid.item() if grid.size == 1 else grid.squeeze()


def figure(num: Any = None, *args: Any, **options: Any) -> Figure:
    global _current
    if isinstance(num, (int, str)):
        _current = _figures[num] = _figures.get(num) or Figure()
    else:
        _current = num if isinstance(num, Figure) else Figure()
    return _current


def gcf() -> Figure:
    return _current or figure()


def close(*args: Any, **options: Any) -> None:
    global _current
    _current = None
    _figures.clear()


def subplots(*args: Any, num: Any = None, **options: Any) -> tuple[Figure, Any]:
    return figure(num), gcf().subplots(*args, **options)


class FuncAnimation(Anything):
    def __init__(
        self, fig: Any, func: Any, frames: Any = None, init_func: Any = None, fargs: Any = None, *args: Any, **more: Any
    ) -> None:
        if init_func:
            init_func()
        if frames is None:
            frames = more.get("save_count") or ENDLESS_FRAMES
        if callable(frames):
            frames = frames()
        for frame in itertools.islice(frames if np.iterable(frames) else range(int(frames)), MAX_FRAMES):
            func(frame, *(fargs or ()))


def _on_current_axes(kind: str) -> Callable[..., Any]:
    return lambda *args, **options: _DRAW[kind](gcf().gca(), kind, *args, **options)


def install(numpy_names: dict[str, Any]) -> None:
    pyplot = {
        **dict.fromkeys(_IGNORED.split(), ANYTHING),
        **{kind: _on_current_axes(kind) for kind in _DRAW},
        **dict.fromkeys(("subplot", "subplot2grid", "axes", "twinx", "twiny"), lambda *args, **options: Axes()),
        **{"figure": figure, "gcf": gcf, "subplots": subplots, "show": close, "close": close, "Figure": Figure},
        "gca": lambda **options: gcf().gca(),
        "fignum_exists": lambda number: False,
    }
    pylab = {**numpy_names, **pyplot, "np": np, "plt": None}
    imitate(
        {
            "matplotlib": {},
            "matplotlib.pyplot": pyplot,
            "matplotlib.pylab": pylab,
            "matplotlib.figure": {"Figure": Figure},
            "matplotlib.animation": {"FuncAnimation": FuncAnimation},
            "pylab": pylab,
            "mpl_toolkits": {},
            "mpl_toolkits.mplot3d": {"Axes3D": Axes},
            "mpl_toolkits.mplot3d.axes3d": {"Axes3D": Axes},
        }
    )
    pylab["plt"] = __import__("matplotlib.pyplot").pyplot
