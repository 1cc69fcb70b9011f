"""Every figure of the book: `draw("fin_map").savefig("ailette.pdf")`. No window opens and pyplot is left alone."""

from __future__ import annotations

from matplotlib.figure import Figure

from reference.figures import cases, freezer, methods, rods
from reference.figures.canvas import Canvas
from reference.guards import one_of

_PAINTERS = {painter.__name__: painter for module in (rods, methods, cases, freezer) for painter in module.FIGURES}
NAMES = tuple(_PAINTERS)


def draw(name: str, lang: str = "fr") -> Figure:
    one_of("name", *NAMES)({"name": name})
    canvas = Canvas(lang)
    _PAINTERS[name](canvas)
    return canvas.finished()
