"""Matplotlib in the confined process: a fast stand-in, which gives way to the real library as soon as it must.

The real library takes a second to load and tens of milliseconds a figure, so a copy first gets `deferred` objects: they
note each call, and `sketch` records what is drawn. When the copy looks at a value that only Matplotlib knows, `real` is
loaded, the calls are replayed, and the copy goes on with it. Both record the same drawings.
"""

from __future__ import annotations

from grader.sandbox.guest.plots import animation, deferred, imports, sketch
from grader.sandbox.guest.plots.animation import has_animations, play
from grader.sandbox.guest.plots.deferred import is_real, use_real
from grader.sandbox.guest.plots.imports import LIBRARIES, find, install
from grader.sandbox.guest.plots.sketch import axes, take

__all__ = [
    "LIBRARIES",
    "axes",
    "find",
    "has_animations",
    "install",
    "is_real",
    "limit",
    "pictures",
    "play",
    "take",
    "use_real",
]


def limit(figures: int) -> None:
    """Starts afresh, with the stand-in, and room for the drawings of that many figures."""
    deferred.reset()
    animation.reset()
    imports.STATE.reset()
    sketch.reset(figures)


def pictures() -> list[bytes]:
    """The figures made since the last call, as PNG files. They are whole only if `use_real` was called first."""
    return use_real().pictures()
