"""What a copy calls things: its modules, its constants, its way of indexing."""

from __future__ import annotations

import ast
import math
import operator
import re
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from grader.marking.fixes.rows import Draft, Row, parsed

# The modules from which code may be borrowed, each with what it is called when we have to import it.
USUAL = {
    **{"numpy": "np", "matplotlib.pyplot": "plt", "scipy.optimize": "optimize", "scipy.integrate": "integrate"},
    **{name: name for name in ("math", "copy", "collections", "heapq", "itertools", "functools", "operator")},
}
_ARITHMETIC: dict[type, Callable[..., Any]] = {
    **{ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv},
    ast.Pow: math.pow,
    ast.USub: operator.neg,
}
_DRAWING = ("plot", "show", "figure", "contourf", "contour", "imshow", "colorbar", "legend", "hist", "scatter")


class Dialect:
    """The imports, constants and words of one copy, read from its statements and its text."""

    def __init__(self, nodes: Iterable[ast.stmt], text: str) -> None:
        self.imported: dict[str, str] = {}  # `np` is "numpy", `sqrt` is "math.sqrt"
        self.starred: list[str] = []
        self.values: dict[str, float] = {}  # of the globals that are plain numbers
        self.words = frozenset(re.findall(r"\w+", text))
        self.chains_indices = len(re.findall(r"\]\[", text)) > len(re.findall(r"\w\[[^\[\]():]+,", text))
        for statement in nodes:
            for node in ast.walk(statement):
                self._note_import(node)
            if isinstance(statement, ast.Assign):
                self._note_value(statement.targets[0], statement.value)

    def _note_value(self, target: ast.expr, value: ast.expr) -> None:
        if isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple):
            for name, one in zip(target.elts, value.elts, strict=False):
                self._note_value(name, one)
        elif isinstance(target, ast.Name) and (number := value_of(value, self.values)) is not None:
            self.values.setdefault(target.id, number)

    def _note_import(self, node: ast.AST) -> None:
        if isinstance(node, ast.Import):
            for one in node.names:
                root = one.name.partition(".")[0]
                self.imported[one.asname or root] = one.name if one.asname else root
        elif isinstance(node, ast.ImportFrom) and node.module:
            for one in node.names:
                if one.name == "*":
                    self.starred += ["numpy", "matplotlib.pyplot"] if "pylab" in node.module else [node.module]
                else:
                    self.imported[one.asname or one.name] = f"{node.module}.{one.name}"

    def meaning(self, name: str) -> str:
        """The dotted path of a name that the copy does not bind itself, if a module gives it."""
        starred = (f"{module}.{name}" for module in reversed(self.starred) if _gives(module, name))
        usual = (module for module, called in USUAL.items() if called == name and name in ("np", "plt", "math"))
        return self.imported.get(name) or next(starred, "") or next(usual, "")

    def spell(self, path: str) -> str:
        """`numpy.sqrt`, as this copy would write it."""
        module, _, name = path.rpartition(".")
        twin = {"numpy": "math", "math": "numpy"}.get(module, "")
        for wanted in (path, f"{twin}.{name}") if _gives(twin, name) else (path,):
            for called, meaning in sorted(self.imported.items(), key=lambda pair: -len(pair[1])):
                if f"{wanted}.".startswith(f"{meaning}."):
                    return called + wanted[len(meaning) :]
            for starred in self.starred:
                if wanted.startswith(f"{starred}."):
                    return wanted[len(starred) + 1 :]
        return next((called + path[len(one) :] for one, called in USUAL.items() if path.startswith(f"{one}.")), "")

    def with_imports(self, draft: Draft, original: Draft) -> Draft:
        """The draft, headed by the imports that its new rows need."""
        had = {row.text for row in original}
        read = {name for row in draft if row.text not in had for name in parsed(row.text).reads}
        read -= {name for row in draft for name in parsed(row.text).binds} | self.imported.keys()
        lacking = [(one, called) for one, called in USUAL.items() if called in read and not self._is_starred(called)]
        return (*(Row(0, f"import {one}" + f" as {called}" * (called != one)) for one, called in lacking), *draft)

    def _is_starred(self, name: str) -> bool:
        return any(_gives(module, name) for module in self.starred)


def _gives(module: str, name: str) -> bool:
    """Whether `from module import *` brings this name."""
    if module == "matplotlib.pyplot":
        return name in _DRAWING
    return name in {"numpy": vars(np), "math": vars(math)}.get(module, ())


def value_of(node: ast.expr, known: dict[str, float]) -> float | None:
    """The value of plain arithmetic on numbers, in floats: no code of the copy is run."""
    match node:
        case ast.Constant(int() | float() as value) if not isinstance(value, bool) and abs(value) < 1e300:
            return float(value)
        case ast.Name(name):
            return known.get(name)
        case ast.BinOp(op=op) | ast.UnaryOp(op) if type(op) in _ARITHMETIC:
            parts = [value_of(one, known) for one in ast.iter_child_nodes(node) if isinstance(one, ast.expr)]
            try:
                return None if None in parts else float(_ARITHMETIC[type(op)](*parts))
            except (ArithmeticError, ValueError):
                return None
    return None
