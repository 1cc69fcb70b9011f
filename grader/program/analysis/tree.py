"""Going over a syntax tree, and copying it, several times as fast as `ast.walk` and `copy.deepcopy`."""

from __future__ import annotations

import ast
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any


@lru_cache(maxsize=2048)
def walk(node: ast.AST) -> tuple[ast.AST, ...]:
    """As `ast.walk`, without the `Load` and `Store` marks. It is remembered, so change only a fresh `clone`."""
    found = [node]
    for one in found:
        if type(one) is not ast.Name:
            found += children(one)
    return tuple(found)


def children(node: ast.AST) -> list[ast.AST]:
    if type(node) is ast.BinOp:  # with subscripts, most of a practical
        return [node.left, node.op, node.right]
    if type(node) is ast.Subscript:
        return [node.value, node.slice]
    found = []
    for name in _branches(type(node)):  # type: ignore[arg-type]
        if type(value := getattr(node, name, None)) is list:
            found += [part for part in value if isinstance(part, ast.AST)]
        elif isinstance(value, ast.AST):
            found.append(value)
    return found


@cache
def _branches(kind: type[ast.AST]) -> tuple[str, ...]:
    """The fields that may hold nodes."""
    return () if kind is ast.Constant else tuple(one for one in kind._fields if one not in ("ctx", "id", "attr"))


def whole_subscripts(nodes: Iterable[ast.AST]) -> list[ast.Subscript]:
    """`T[i][j]`, and not the `T[i]` within it."""
    subscripts = [node for node in nodes if isinstance(node, ast.Subscript)]
    inner = {node.value for node in subscripts}
    return [node for node in subscripts if node not in inner]


def clone(node: Any) -> Any:
    if type(node) is list:
        return [clone(part) for part in node]
    if not isinstance(node, ast.AST) or not node._fields:
        return node
    copied = type(node).__new__(type(node))
    vars(copied).update({name: clone(value) for name, value in vars(node).items()})
    return copied
