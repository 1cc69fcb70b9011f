"""Functions of ours that the student's code calls: a spy, or the reference in place of an earlier answer."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from grader.sandbox import wire

CallBack = Callable[[Any], Any]


class Enough(BaseException):
    """A stand-in was called more often than any check needs."""


class Refused(ValueError):
    """A stand-in was called with arguments that it does not understand."""


class StandIn:
    def __init__(self, spec: dict[str, Any], namespace: dict[str, Any], call_back: CallBack) -> None:
        self._spec, self._namespace, self._call_back = spec, namespace, call_back
        self._limit = spec["limit"]
        self.calls = 0
        self._last: Any = None
        self.__name__ = spec["name"]

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        self.calls += 1
        if self.calls > self._limit:
            raise Enough
        return self._answer(args, kwargs)

    def report(self) -> dict[str, Any]:
        last, self._last = self._last, None
        return {"calls": self.calls, "last": wire.plain(last)}

    def _answer(self, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        raise NotImplementedError

    def _ask(self, inputs: Any) -> Any:
        reply = self._call_back({"id": self._spec["id"], "inputs": wire.plain(inputs)})
        if "refused" in reply:
            raise Refused(reply["refused"])
        return reply

    def _array(self, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        """The array to work on: the argument that is no mask, else the global that the student's steps use."""
        if len(args) == 1 and type(args[0]) is np.ndarray and not self._spec["masks"]:
            return args[0]
        masks = [self._namespace.get(name) for name in self._spec["masks"]]
        arrays = [arg for arg in (*args, *kwargs.values()) if isinstance(arg, np.ndarray | list)]
        arrays = [array for array in arrays if not any(array is mask for mask in masks)]
        if len(arrays) > 1:
            arrays = [array for array in arrays if np.max(np.abs(array)) > 2] or arrays
        return arrays[0] if arrays else self._namespace.get(self._spec["array"])


class Watched(StandIn):
    """The student's own function, counted, with the last array that went through it."""

    def watching(self, function: Callable[..., Any]) -> Watched:
        self._function = function
        return self

    def _answer(self, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        returned = self._function(*args, **kwargs)
        self._last = returned if isinstance(returned, np.ndarray | list) else self._array(args, kwargs)
        return returned


class Affine(StandIn):
    """An affine step. Its matrix is asked for once, so that thousands of calls need no round trip."""

    def __init__(self, spec: dict[str, Any], namespace: dict[str, Any], call_back: CallBack) -> None:
        super().__init__(spec, namespace, call_back)
        self._maps: dict[tuple[int, ...], Any] = {}
        self._in_place, self._returns = spec["in_place"], spec["returns"]
        self._again: Any = self  # the last array, when nothing about it needs looking at again
        self._matrix: Any = None
        self._offset: Any = None

    def _answer(self, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        if args and args[0] is self._again:  # the usual loop, on the same array
            np.add(self._matrix.dot(args[0]), self._offset, args[0])
            self._last = args[0]
            return args[0] if self._returns == "array" else None
        array = self._array(args, kwargs)
        old = np.asarray(array)
        if old.shape not in self._maps:
            self._maps[old.shape] = self._call_back({"id": self._spec["id"], "shape": old.shape})
        if self._maps[old.shape] is None:
            raise Refused("unsuitable arguments")
        self._matrix, self._offset = matrix, offset = self._maps[old.shape]
        is_plain = array is old and old.ndim == 1 and old.dtype == float and "number" not in self._returns
        self._again = array if is_plain and self._in_place else self
        new = matrix.dot(old.ravel())
        new += offset
        new.shape = old.shape
        gap = float(np.sqrt(np.mean((new - old) ** 2))) if "number" in self._returns else None
        self._last = array = array if self._in_place else _fresh(array)
        _write(array, new)
        if "," in self._returns:
            return (array, gap) if self._returns.startswith("array") else (gap, array)
        return array if self._returns == "array" else gap


class Lent(StandIn):
    """A function of numbers or arrays, computed by the grader."""

    def _answer(self, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        return self._ask([*args, *kwargs.values()])["returned"]


class Remote(StandIn):
    """The reference for an earlier answer: what it changed is written back into the student's arrays."""

    def _answer(self, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        given = {key: self._namespace.get(name) for key, name in self._spec["globals"].items()}
        passed = dict(zip(self._spec["parameters"], args, strict=False)) | kwargs
        given |= {key: passed[name] for key, name in self._spec["arguments"].items() if name in passed}
        reply = self._ask({key: value for key, value in given.items() if not callable(value)})
        for key, value in reply["changed"].items():
            self._last = given[key] if self._spec["in_place"] else _fresh(given[key])
            _write(self._last, value)
        return self._last if reply["changed"] and self._spec["returns"] == "array" else reply["returned"]


def make(spec: dict[str, Any], namespace: dict[str, Any], call_back: CallBack) -> StandIn:
    kinds: dict[str, type[StandIn]] = {"watched": Watched, "affine": Affine, "lent": Lent, "remote": Remote}
    return kinds[spec["kind"]](spec, namespace, call_back)


def _fresh(array: Any) -> Any:
    return array.copy() if isinstance(array, np.ndarray) else np.array(array, float).tolist()


def _write(array: Any, new: Any) -> None:
    if isinstance(array, np.ndarray):
        array[...] = new
    elif new.ndim == 1:
        array[:] = new.tolist()
    else:
        for row, values in zip(array, new, strict=True):
            _write(row, values)
