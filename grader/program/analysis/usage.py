"""How a function uses each name: what tells a mask from a field or a size, whatever they are called."""

from __future__ import annotations

import ast
from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import lru_cache

import numpy as np

from grader.program.analysis.calls import Calls, argument
from grader.program.analysis.functions import Function
from grader.program.analysis.names import called_name
from grader.program.analysis.tree import children, walk

ALLOCATORS = {"zeros", "ones", "full", "empty"}
_ARRAY_ATTRIBUTES = {"shape", "copy", "size", "ndim", "flatten", "ravel", "astype", "T", "max", "min"}
_ARRAY_FUNCTIONS = {"len", "shape", "copy", "deepcopy", "roll", "zeros_like", "array", "asarray", "zip", "enumerate"}
_LEAVES = {ast.Name, ast.Constant, ast.Add, ast.Sub, ast.Mult, ast.Div}
_TESTS = {"where", "nonzero", "argwhere", "logical_not"}

# Tags: array, rank1, rank2, written, shifted, tested, called, size, count, threshold, flag, number,
# unpacked, object, and "=text" or "#1" for a switch.
Usage = dict[str, set[str]]


class Usages:
    def __init__(self, calls: Calls) -> None:
        self._calls = calls
        self._known: dict[Function, Usage] = {}

    def of(self, function: Function) -> Usage:
        """Attributes of the instance are listed as `self.name`. A name handed to a helper takes on its use there."""
        if function not in self._known:
            usage = self._known[function] = _direct(function)
            for call in [node for node in function.nodes if isinstance(node, ast.Call)]:
                callee = self._calls.callee(call, function.at)
                for parameter in callee.parameters if callee else ():
                    assert callee
                    if name := slot_name(argument(call, callee, parameter), function.this):
                        usage[name] |= self.of(callee)[parameter]
        return self._known[function]


def slot_name(node: ast.AST | None, this: str) -> str:
    this = this or "self"  # statements taken out of a method
    if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == this:
        return f"self.{node.attr}"
    return node.id if isinstance(node, ast.Name) and node.id != this else ""


def rank_of(node: ast.Subscript) -> int:
    own = len(node.slice.elts) if isinstance(node.slice, ast.Tuple) else 1
    return own + (rank_of(node.value) if isinstance(node.value, ast.Subscript) else 0)


def is_shifted(node: ast.Subscript, beside: Collection[str] = ()) -> bool:
    """Whether it reads a neighbour: `T[i + 1]`, `T[2:]`, or at one of the indices named in `beside`."""
    for index in getattr(node.slice, "elts", [node.slice]):
        if isinstance(index, ast.Slice):
            ends = [ast.unparse(end) for end in (index.lower, index.upper) if end]
            if any(end == "2" or end.replace(" ", "").endswith("-2") for end in ends):
                return True
        is_sum = isinstance(index, ast.BinOp) and isinstance(index.op, ast.Add | ast.Sub | ast.Mod)
        if is_sum or getattr(index, "id", None) in beside:
            return True
    return isinstance(node.value, ast.Subscript) and is_shifted(node.value, beside)


def _direct(function: Function) -> Usage:
    parents = {child: node for node in function.nodes if type(node) not in _LEAVES for child in children(node)}
    usage: Usage = defaultdict(set)
    for node in function.nodes:
        if type(node) in (ast.Name, ast.Attribute) and (name := slot_name(node, function.this)):
            usage[name].update(_tags(node, parents))
    for node in function.nodes:  # `old = T.copy()`: what is done to `old` tells about `T`
        if isinstance(node, ast.Assign) and (name := slot_name(node.targets[0], function.this)):
            if source := slot_name(copied(node.value), function.this):
                usage[source] |= usage[name] - {"tested"}
                usage[name] |= usage[source] & {"rank1", "rank2"}
    return usage


def copied(node: ast.expr) -> ast.expr:
    if isinstance(node, ast.Call) and called_name(node) in ("copy", "deepcopy", "array", "asarray"):
        return node.args[0] if node.args else getattr(node.func, "value", node)
    return node


def _tags(node: ast.AST, parents: dict[ast.AST, ast.AST]) -> Iterator[str]:
    bare, parent = True, parents.get(node)
    while isinstance(parent, ast.Subscript) and parent.value is node:
        bare, node, parent = False, parent, parents.get(parent)
    if isinstance(node, ast.Subscript):
        yield "array"
        if isinstance(node.slice, ast.Tuple | ast.BinOp) or rank_of(node) > 1:  # `T[0]` and `T[:]` fit any rank
            yield f"rank{min(rank_of(node), 2)}"
        if not isinstance(node.ctx, ast.Load):
            yield "written"
        elif is_shifted(node):
            yield "shifted"
    if isinstance(parent, ast.Call):
        if parent.func is node:
            yield "called"
        elif called_name(parent) in _TESTS and parent.args[:1] == [node]:
            yield "tested"
        elif bare and called_name(parent) in _ARRAY_FUNCTIONS:
            yield "array"
    elif isinstance(parent, ast.Attribute) and parent.attr in _ARRAY_ATTRIBUTES:
        yield "array"
    elif (
        bare
        and isinstance(parent, ast.Attribute)
        and not any(hasattr(kind, parent.attr) for kind in (np.ndarray, list))
    ):
        yield "object"
    elif bare and isinstance(parent, ast.Assign) and isinstance(parent.targets[0], ast.Tuple):
        yield "unpacked"
    elif isinstance(parent, ast.Compare):
        yield from _compared(parent, bare)
    elif isinstance(parent, ast.UnaryOp) and isinstance(parent.op, ast.Invert):
        yield "tested"
    elif _is_condition(node, parent):
        yield "flag" if bare else "tested"
    elif bare and isinstance(parent, ast.BinOp):
        yield "number"
    if bare:
        yield from _bounds(node, parents)


def _compared(node: ast.Compare, bare: bool) -> Iterator[str]:
    constants = [part.value for side in (node.left, *node.comparators) for part in _constants(side)]
    if texts := [value for value in constants if isinstance(value, str)]:
        yield from (f"={text}" for text in texts)
    elif constants and constants[0] is not None and (not bare or isinstance(node.ops[0], ast.Eq | ast.NotEq)):
        yield "tested"
        if bare and type(constants[0]) is int:
            yield f"#{constants[0]}"
    elif bare and isinstance(node.ops[0], ast.Lt | ast.LtE | ast.Gt | ast.GtE):
        yield "threshold"


def _constants(node: ast.expr) -> list[ast.Constant]:
    return [part for part in getattr(node, "elts", [node]) if isinstance(part, ast.Constant)]


def _is_condition(node: ast.AST, parent: ast.AST | None) -> bool:
    negated = isinstance(parent, ast.UnaryOp) and isinstance(parent.op, ast.Not)
    return negated or isinstance(parent, ast.BoolOp) or getattr(parent, "test", None) is node


def _bounds(node: ast.AST, parents: dict[ast.AST, ast.AST]) -> Iterator[str]:
    parent = parents.get(node)
    while isinstance(parent, ast.BinOp | ast.Tuple):
        node, parent = parent, parents.get(parent)
    if isinstance(parent, ast.Call) and called_name(parent) in ("range", "prange"):
        yield "count" if _only_counts(parents.get(parent)) else "size"
    elif isinstance(parent, ast.Call):
        if called_name(parent) in (*ALLOCATORS, "arange", "ndindex") and parent.args[:1] == [node]:
            yield "size"
    elif isinstance(parent, ast.Slice) or (isinstance(parent, ast.Subscript) and parent.slice is node):
        yield "size"


@lru_cache(maxsize=512)
def _only_counts(loop: ast.AST | None) -> bool:
    """A `for` whose variable is no index repeats something, and does not go over a grid."""
    if not isinstance(loop, ast.For):
        return False
    indices = [node.slice for node in walk(loop) if isinstance(node, ast.Subscript)]
    indices += [arg for node in walk(loop) if isinstance(node, ast.Call) for arg in node.args[1:]]
    return not any(getattr(part, "id", 0) == getattr(loop.target, "id", 1) for at in indices for part in walk(at))
