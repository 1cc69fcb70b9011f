"""Opens a self-check's sandbox before the command line is even read: its libraries take the longest to load."""

from __future__ import annotations

import atexit
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grader.sandbox import Sandbox

_opened: list[Sandbox] = []


def take(words: list[str]) -> None:
    if words[:1] == ["check"] and "--help" not in words:
        from grader.sandbox import Sandbox

        _opened.append(Sandbox())
        atexit.register(_opened[0].close)  # the words may yet be refused


def sandbox() -> Sandbox | None:
    """The one that was opened ahead, once."""
    return _opened.pop() if _opened else None
