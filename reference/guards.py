"""Checks on the inputs, kept out of the functions so that each still reads like its formula.

A parameter means the same thing throughout the library, so its name says which check it gets.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np

from reference.errors import ProblemError

F = TypeVar("F", bound=Callable[..., Any])

_FIELDS = {"T", "old"}  # written in place
_FINITE = {"U", "V", "g", "phi", "x", "T_ext", "T_hot", "T0", "T1", "j1", "offset"}
_POSITIVE = {"eps", "r_max", "delta", "h_tau", "h_x", "lam", "radius", "h", "scale", "D", "Lx", "Ly", "tolerance"}
_NOT_NEGATIVE = {"a", "t"}
_ANY_POSITIVE = _FINITE | _POSITIVE | _NOT_NEGATIVE
_COUNTS = {"Nx": 3, "Ny": 3, "N": 3, "steps": 0, "max_sweeps": 1, "frames": 1, "every": 1, "N_int": 1, "N_paroi": 2}
_LIKE_T = {"B", "old", "g", "lam"}


def guarded(*rules: Callable[[dict[str, Any]], None]) -> Callable[[F], F]:
    """Check each argument by its name, then the `rules`, which see all the arguments."""

    def decorate(function: F) -> F:
        names = function.__code__.co_varnames[: function.__code__.co_argcount]
        defaults = dict(zip(reversed(names), reversed(function.__defaults__ or ()), strict=False))

        @functools.wraps(function)
        def checked(*args: Any, **kwargs: Any) -> Any:
            given = {**dict(zip(names, args, strict=False)), **kwargs}
            values = {**defaults, **given}
            if len(values) == len(names):  # otherwise Python's own TypeError says it best
                _check({name: value for name, value in given.items() if name not in defaults or value is not None})
                for rule in rules:
                    rule(values)
            return function(*args, **kwargs)

        return cast(F, checked)

    return decorate


def _check(given: dict[str, Any]) -> None:
    for name, value in given.items():
        if type(value) is float and 0 < value < math.inf and name in _ANY_POSITIVE:  # the usual case, without NumPy
            continue
        if name in _FIELDS:
            _field(name, value)
        elif name in _FINITE:
            finite(name, value)
        elif name in _POSITIVE and (finite(name, value) <= 0).any():
            raise ProblemError(f"{name} must be positive.", f"{name} doit être strictement positif.")
        elif name in _NOT_NEGATIVE and (finite(name, value) < 0).any():
            raise ProblemError(f"{name} must not be negative.", f"{name} doit être positif ou nul.")
        elif name in _COUNTS and not (isinstance(value, int | np.integer) and value >= _COUNTS[name]):
            raise ProblemError(
                f"{name} must be a whole number, at least {_COUNTS[name]}, not {value!r}.",
                f"{name} doit être un entier au moins égal à {_COUNTS[name]}, et non {value!r}.",
            )
        elif name == "omega" and not 0 < finite(name, value) < 2:
            raise ProblemError(
                f"ω = {value} is outside ]0, 2[: the sweeps would not converge.",
                f"ω = {value} est hors de ]0, 2[ : les balayages ne convergeraient pas.",
            )
    for name in given.keys() & _LIKE_T:
        if "T" in given and (name == "B" or np.ndim(given[name])):
            _same_shape("T", name, given)
    if "U" in given and "V" in given:
        _same_shape("U", "V", given)
    if "B" in given:
        _mask(given["B"])


def finite(name: str, value: Any) -> np.ndarray:
    array = np.asarray(value)
    if array.dtype.kind not in "fiub" or not array.size:
        raise ProblemError(f"{name} must hold real numbers.", f"{name} doit contenir des nombres réels.")
    if not np.isfinite(array).all():
        raise ProblemError(f"{name} holds NaN or an infinite value.", f"{name} contient NaN ou une valeur infinie.")
    return array


def one_of(name: str, *choices: object) -> Callable[[dict[str, Any]], None]:
    def rule(values: dict[str, Any]) -> None:
        if values[name] not in choices:
            listed = ", ".join(map(repr, choices))
            raise ProblemError(
                f"{name} = {values[name]!r} is not one of {listed}.",
                f"{name} = {values[name]!r} : les valeurs possibles sont {listed}.",
            )

    return rule


def dimensions(ndim: int, name: str = "T") -> Callable[[dict[str, Any]], None]:
    def rule(values: dict[str, Any]) -> None:
        shape = np.shape(values[name])
        if len(shape) != ndim or min(shape) < 3:
            raise ProblemError(
                f"{name} has shape {shape}: it needs {ndim} dimension(s) of at least 3 points.",
                f"{name} est de forme {shape} : il faut {ndim} dimension(s) d’au moins 3 points.",
            )

    return rule


def enclosed(values: dict[str, Any]) -> None:
    """A value outside the domain means nothing, so no free point may read one."""
    outside = values["B"] == 2
    touches = outside[2:, 1:-1] | outside[:-2, 1:-1] | outside[1:-1, 2:] | outside[1:-1, :-2]
    for i, j in np.argwhere(touches & (values["B"][1:-1, 1:-1] == 0))[:1] + 1:
        raise ProblemError(
            f"No value is imposed between the free point [{i}, {j}] and the outside (B = 2): add an edge (B = 1).",
            f"Aucune valeur n’est imposée entre le point libre [{i}, {j}] et l’extérieur (B = 2) : "
            "ajoutez un bord (B = 1).",
        )


def _field(name: str, value: Any) -> None:
    if not isinstance(value, np.ndarray):
        raise ProblemError(
            f"{name} must be a NumPy array: np.array({name}, dtype=float).",
            f"{name} doit être un tableau NumPy : np.array({name}, dtype=float).",
        )
    if value.dtype.kind in "iub":
        raise ProblemError(
            f"{name} is an integer array, which would truncate every result: use {name}.astype(float).",
            f"{name} est un tableau d’entiers, qui tronquerait chaque résultat : utilisez {name}.astype(float).",
        )
    finite(name, value)


def _same_shape(first: str, second: str, given: dict[str, Any]) -> None:
    one, other = np.shape(given[first]), np.shape(given[second])
    if one != other:
        raise ProblemError(
            f"{first} has shape {one} and {second} has shape {other}: they must match.",
            f"{first} est de forme {one} et {second} de forme {other} : il faut la même.",
        )


def _mask(B: Any) -> None:
    dimensions(2, "B")({"B": B})
    if not isinstance(B, np.ndarray) or not ((B == 0) | (B == 1) | (B == 2)).all():
        raise ProblemError(
            "B must be a NumPy array of 0 (free), 1 (edge) and 2 (outside).",
            "B doit être un tableau NumPy de 0 (libre), 1 (bord) et 2 (extérieur).",
        )
    if not (B[0].all() and B[-1].all() and B[:, 0].all() and B[:, -1].all()):
        free = B == 0
        free[1:-1, 1:-1] = False
        i, j = np.argwhere(free)[0]
        raise ProblemError(
            f"The point [{i}, {j}] is free (B = 0) on the frame, where it lacks a neighbour.",
            f"Le point [{i}, {j}] est libre (B = 0) sur le cadre, où il lui manque un voisin.",
        )
