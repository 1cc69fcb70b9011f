"""The numbers that a function returns, or that a script leaves or prints."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from grader.authoring import Run

_NUMBER = re.compile(r"(?<![\w.])-?\d+\.\d+(?:[eE][-+]?\d+)?")
_MOST_PARAMETERS = 4  # a longer array is data


def numbers_in(value: Any, depth: int = 3) -> list[float]:
    if isinstance(value, np.ndarray):
        value = value.tolist() if value.ndim < 2 else None
    if isinstance(value, dict):
        value = tuple(value.values())
    if isinstance(value, tuple) or (isinstance(value, list) and len(value) <= _MOST_PARAMETERS):
        return [number for part in value[:20] for number in numbers_in(part, depth - 1)] if depth else []
    return [float(value)] if isinstance(value, float | np.floating) and np.isfinite(value) and value else []


def left_by(run: Run) -> list[float]:
    printed = [float(number) for number in _NUMBER.findall(run.output[:20_000])]
    return [number for value in (*run.left, *printed) for number in numbers_in(value)]


def own_array(run: Run, key: str) -> np.ndarray:
    """The copy's own data for an input; empty unless it is a row of numbers."""
    try:
        values = np.array(run.own(key), dtype=float)
    except (TypeError, ValueError, OverflowError):
        return np.empty(0)
    return values if values.ndim == 1 and len(values) > 4 else np.empty(0)


def near(values: list[float], wanted: float, tolerance: float) -> float | None:
    """The closest of the values, if it is within this relative tolerance."""
    best = min(values, key=lambda value: abs(value - wanted), default=None)
    return best if best is not None and abs(best - wanted) <= tolerance * abs(wanted) else None
