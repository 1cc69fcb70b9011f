"""Stands for `matplotlib.animation`, even with the real library: the frames are computed, and none is rendered."""

from __future__ import annotations

import itertools
from typing import Any

import numpy as np

from grader.sandbox.guest.fakes import ANYTHING, Tolerant

MAX_FRAMES = 20_000
ENDLESS_FRAMES = 100  # what Matplotlib saves of an animation that has no end
WRITERS = "ArtistAnimation FFMpegWriter PillowWriter ImageMagickWriter HTMLWriter MovieWriter writers"

_waiting: list[FuncAnimation] = []


def has_animations() -> bool:
    return bool(_waiting)


def play() -> None:
    """Runs the animations that have not been shown or saved."""
    while _waiting:
        _waiting[0].save()


def reset() -> None:
    _waiting.clear()


class FuncAnimation(Tolerant):
    def __init__(
        self,
        fig: Any,
        func: Any,
        frames: Any = None,
        init_func: Any = None,
        fargs: Any = None,
        save_count: int | None = None,
        *args: Any,
        **options: Any,
    ) -> None:
        self._func, self._init, self._args = func, init_func, tuple(fargs or ())
        self._frames = (save_count or ENDLESS_FRAMES) if frames is None else frames
        self._stopped = False
        self.event_source = self
        _waiting.append(self)

    def stop(self) -> None:
        self._stopped = True

    pause = stop

    def save(self, *args: Any, **options: Any) -> Any:
        if self in _waiting:
            _waiting.remove(self)
            if self._init:
                self._init()
            frames = self._frames() if callable(self._frames) else self._frames
            for frame in itertools.islice(frames if np.iterable(frames) else range(int(frames)), MAX_FRAMES):
                self._func(frame, *self._args)
                if self._stopped:
                    break
        return ""

    to_jshtml = to_html5_video = save


NAMES = {"FuncAnimation": FuncAnimation, **dict.fromkeys(WRITERS.split(), ANYTHING)}
