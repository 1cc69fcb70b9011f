"""Modules that are imitated instead of imported."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

import numpy as np


class Tolerant:
    """Accepts every method that it does not define."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return ANYTHING

    def __enter__(self) -> Any:
        return self

    def __exit__(self, *exception: object) -> None:
        pass


class Anything(Tolerant):
    """A colour map, a legend, a style: whatever is done with it changes no result."""

    _size = 2  # such results mostly come in pairs: limits, handles and labels

    def __call__(self, *args: Any, **options: Any) -> Any:
        # `zip(times, cmap(values))` must not cut the student's loop short.
        if len(args) == 1 and (isinstance(args[0], (list, range, Anything)) or getattr(args[0], "ndim", 0) == 1):
            return _several(len(args[0]))
        return ANYTHING

    def __getitem__(self, key: object) -> Any:
        if isinstance(key, slice):
            return _several(len(range(self._size)[key]))
        return self.colors if isinstance(key, str) and key == "color" else ANYTHING

    @property
    def colors(self) -> Any:
        return _several(256)

    def _itself(self, *args: Any) -> Any:
        return self

    __setitem__ = __neg__ = __lt__ = __le__ = __gt__ = __ge__ = _itself
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __rtruediv__ = _itself

    def __iter__(self) -> Iterator[Any]:
        return iter([ANYTHING] * self._size)

    def __len__(self) -> int:
        return self._size

    def __array__(self, dtype: Any = None, copy: object = None) -> np.ndarray:
        return np.ones((), dtype)  # or NumPy would look for the bottom of endlessly nested pairs

    def __float__(self) -> float:
        return 1.0

    def __format__(self, spec: str) -> str:
        return ""

    def __repr__(self) -> str:
        return "<figure>"

    def __mro_entries__(self, bases: object) -> tuple[type]:
        return (Tolerant,)


ANYTHING = Anything()


def _several(size: int) -> Anything:
    several = Anything()
    several._size = size
    return several


class _Module(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        full = f"{self.__name__}.{name}"
        if full in _FINDER.contents:
            __import__(full)
            return sys.modules[full]
        return ANYTHING

    def __call__(self, *args: Any, **options: Any) -> Any:
        return ANYTHING


class _Finder:
    def __init__(self) -> None:
        self.contents: dict[str, Mapping[str, Any]] = {}

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name.partition(".")[0] not in self.contents:
            return None
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _Module(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        content = self.contents.get(module.__name__, {})
        vars(module).update(content, __all__=list(content), __version__="3.8.0")


_FINDER = _Finder()


def imitate(modules: Mapping[str, Mapping[str, Any]]) -> None:
    """From now on these modules hold the given names, and accept any other name or submodule."""
    _FINDER.contents.update(modules)
    if _FINDER not in sys.meta_path:
        sys.meta_path.insert(0, _FINDER)
