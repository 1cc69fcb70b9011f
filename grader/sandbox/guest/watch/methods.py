"""A library's fit or solver, varied as another careful person might: the change in a result is the method's error."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

_LEAST_POINTS = 5  # of a fit that is varied: three are always kept, so that it stays well posed


def varied(name: str, function: Callable[..., Any], draw: int) -> Callable[..., Any]:
    """The function, varied. Each `draw` above 0 gives another fit; below 0, only `solve_ivp` changes, made precise."""
    if draw < 0 and name != "solve_ivp":
        return function

    def solve(*arguments: Any, **options: Any) -> Any:
        # odeint is far more precise by default than solve_ivp: each is tried near the other's precision.
        return function(*arguments, **{**options, "rtol": 3e-4 if name == "odeint" else 1e-8})

    def fit(*arguments: Any, **options: Any) -> Any:
        """The fit on points drawn again with replacement (a bootstrap), which gives the standard error."""
        first = 1 if name == "curve_fit" else 0
        data = [np.asarray(one) for one in arguments[first : first + 2]]
        if len(data) < 2 or data[0].ndim != 1 or len(data[0]) < _LEAST_POINTS:
            return function(*arguments, **options)
        kept = np.random.default_rng(draw).integers(len(data[0]), size=len(data[0]))
        kept[:3] = 0, len(kept) // 2, len(kept) - 1
        return function(*arguments[:first], *(one[kept] for one in data), *arguments[first + 2 :], **options)

    return solve if name in ("odeint", "solve_ivp") else fit
