"""A program's values, taken apart into numbers and arrays."""

from __future__ import annotations

import numbers
from collections.abc import Iterator, Mapping
from types import BuiltinFunctionType, FunctionType, ModuleType
from typing import Any

import numpy as np

FEW = 12  # a sequence this short may be so many results, and a table this narrow so many columns
# Larger arrays are thinned, since all that is kept crosses the pipe.
_MOST_POINTS = 6000
_MOST_CELLS = 150  # along a side


def numeric(value: Any) -> np.ndarray | None:
    """The value as an array of numbers, if it is one."""
    first = value
    for _ in range(3):  # looking into a list of Matplotlib's objects would load Matplotlib
        first = first[0] if isinstance(first, list | tuple) and first else first
    if not (hasattr(type(first), "to_numpy") or isinstance(first, numbers.Number | np.ndarray | np.generic | range)):
        return None
    try:
        array = np.asarray(value)
        array = np.asarray(value, float) if isinstance(first, numbers.Number) and array.dtype.kind == "O" else array
        return array if array.dtype.kind in "biufc" else None
    except (TypeError, ValueError, OverflowError):
        return None


def leaves(name: str, value: Any, depth: int = 3) -> Iterator[tuple[str, Any]]:
    """Each number (a float) and each array in a value, with its path."""
    array = None if isinstance(value, tuple) and len(value) <= FEW else numeric(value)
    if array is not None:
        yield from _of_array(name, array)
    elif depth and not isinstance(value, str | type | ModuleType | FunctionType):
        for step, part in _members(value):
            yield from leaves(name + step, part, depth - 1)
        if isinstance(value, dict) and len(value) > FEW:
            yield from leaves(f"{name}.keys()", list(value), 0)
            yield from leaves(f"{name}.values()", list(value.values()), 0)


def _members(value: Any) -> list[tuple[str, Any]]:
    if isinstance(value, dict):
        return [(f"[{key!r}]", part) for key, part in value.items()] if len(value) <= 2 * FEW else []
    if isinstance(value, list | tuple):
        steps = [f".{field}" for field in getattr(value, "_fields", ())] or [f"[{n}]" for n in range(FEW)]
        return list(zip(steps, value, strict=False))
    if isinstance(value, np.poly1d):
        return [(".c", value.c)]
    own = type(value).__module__ == "__main__" and hasattr(value, "__dict__")
    return [(f".{key}", part) for key, part in list(vars(value).items())[: 2 * FEW]] if own else []


def _of_array(name: str, array: np.ndarray) -> Iterator[tuple[str, Any]]:
    if array.dtype.kind == "b" or not array.size:
        return
    if array.dtype.kind == "c":
        for part, of in (("real", np.real), ("imag", np.imag), ("abs", np.abs)):
            yield from _of_array(f"{name}.{part}", np.asarray(of(array)))
    elif array.size == 1:
        yield name, float(array.ravel()[0])
    elif array.ndim == 1:
        yield name, np.array(thinned(array), dtype=int if array.dtype.kind in "iu" else float)
        yield from ((f"{name}[{n}]", float(one)) for n, one in enumerate(array if len(array) <= FEW else ()))
    elif array.ndim == 2 and min(array.shape) <= FEW:
        across = array.shape[1] <= array.shape[0]
        for n, line in enumerate(array.T if across else array):
            yield from _of_array(f"{name}[:, {n}]" if across else f"{name}[{n}]", line)
    elif array.ndim == 2:
        yield name, np.array(thinned(array), dtype=float)


def thinned(array: np.ndarray) -> np.ndarray:
    """At most so many evenly spaced values along each axis, with both ends kept."""
    most = _MOST_POINTS if array.ndim == 1 else _MOST_CELLS
    for axis, length in enumerate(array.shape):
        if length > most:
            array = array.take(np.linspace(0, length - 1, most).round().astype(int), axis)
    return array


def parts(value: Any) -> list[np.ndarray]:
    """What a function hands back, as vectors: one for each member of a tuple, or column of a table."""
    if isinstance(value, str):
        return [np.array([float(ord(letter)) for letter in value[:200]])]
    array = None if isinstance(value, tuple) else numeric(value)
    if array is None:
        members = list(value.values()) if isinstance(value, dict) else value if isinstance(value, tuple | list) else ()
        return [part for member in members[:FEW] for part in parts(member)]
    if array.ndim == 2 and min(array.shape) <= FEW // 2 < max(array.shape):
        return [part for line in (array.T if len(array) > array.shape[1] else array) for part in parts(line)]
    flat = thinned(array.ravel())
    return [np.concatenate([flat.real, flat.imag]) if flat.dtype.kind == "c" else flat.astype(float)]


def defined_at(value: Any) -> int | None:
    """The statement that defines this, if it is a function of the program's."""
    file = value.__code__.co_filename if isinstance(value, FunctionType) else ""
    return int(file[6:-1]) if file.startswith("<copy:") else None


def expression(value: Any, namespace: Mapping[str, Any], lambdas: Mapping[tuple[int, int], str]) -> str:
    """An expression that makes this value again, beside the program's functions. Raises ValueError."""
    if isinstance(value, np.generic):
        value = value.item()
    if value is None or isinstance(value, bool | int | float | complex | str | range):
        return repr(value)
    if isinstance(value, np.ndarray) and value.size <= 4 * _MOST_POINTS:
        return f"np.array({value.tolist()!r})"
    if type(value) in (list, tuple) and len(value) <= 4 * _MOST_POINTS:
        inner = "".join(expression(one, namespace, lambdas) + ", " for one in value)
        return f"[{inner[:-2]}]" if isinstance(value, list) else f"({inner})"
    name = value.__name__ if isinstance(value, FunctionType | BuiltinFunctionType | np.ufunc) else ""
    if (at := defined_at(value)) is not None:
        code = value.__code__
        if namespace.get(name) is value:
            return name
        if written := name == "<lambda>" and lambdas.get((at, code.co_firstlineno)):
            cells = zip(code.co_freevars, value.__closure__ or (), strict=True)
            bound = ", ".join(f"{free}={expression(cell.cell_contents, namespace, lambdas)}" for free, cell in cells)
            return f"(lambda {bound}: {written})()" if bound else written
    elif name and callable(getattr(np, name, None)):
        return f"np.{name}"
    raise ValueError(name)
