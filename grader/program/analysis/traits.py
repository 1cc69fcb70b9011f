"""What a piece of code looks like. It tells which code to try, to mark as wrong, or to show the teacher."""

from __future__ import annotations

import ast
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from grader.program.analysis.names import called_name
from grader.program.analysis.tree import walk, whole_subscripts
from grader.program.analysis.usage import is_shifted, rank_of, slot_name
from grader.program.analysis.words import is_called

DRAWING = {
    *("plot", "scatter", "semilogy", "semilogx", "loglog", "errorbar", "FuncAnimation", "set_data", "set_ydata"),
    *("contourf", "contour", "imshow", "pcolormesh", "pcolor", "matshow", "plot_surface"),
}


@dataclass(frozen=True)
class Traits:
    neighbours: frozenset[int]  # the ranks of the arrays that it reads at shifted indices; 0 for a `roll`
    names: frozenset[str]  # variables, attributes and functions
    calls: frozenset[str]
    loops: bool
    waits: bool  # a `while`, or a loop that is left on a condition
    draws: bool
    returns: bool  # a value
    returns_in_loop: bool  # before the loop has done its work
    calls_argument: bool
    differences: bool  # subtracts one array or element from another
    powers: bool
    blends: bool  # `(1 - w)*a + w*b`, or `a + w*(b - a)`, on an array
    nodes: tuple[ast.AST, ...] = field(default=(), compare=False, repr=False)  # for what the above do not tell

    def mentions(self, *names: str) -> bool:
        return any(is_called(name, names) for name in self.names)


def traits_of(nodes: Sequence[ast.AST], parameters: Iterable[str] = ()) -> Traits:
    found = _traits_of(tuple(nodes))
    return replace(found, calls_argument=True) if not found.calls.isdisjoint(parameters) else found


@lru_cache(maxsize=256)  # the same statement is looked at alone, then with what it calls, which is often nothing
def _traits_of(nodes: tuple[ast.AST, ...]) -> Traits:
    kinds: dict[type, list[Any]] = defaultdict(list)
    for node in nodes:
        kinds[type(node)].append(node)
    calls = frozenset(map(called_name, kinds[ast.Call]))
    operations, loops = kinds[ast.BinOp] + kinds[ast.AugAssign], kinds[ast.For] + kinds[ast.While]
    beside = {name for node in kinds[ast.Assign] for name in _shifted_names(node)}
    reads = [node for node in whole_subscripts(kinds[ast.Subscript]) if isinstance(node.ctx, ast.Load)]
    ranks = {min(rank_of(node), 2) for node in reads if is_shifted(node, beside)}
    attributes = {node.attr for node in kinds[ast.Attribute]}
    rolls = calls & {"roll", "convolve", "convolve2d"} or "diff" in calls & attributes  # a bare `diff` may be theirs
    return Traits(
        neighbours=frozenset(ranks | ({0} if rolls else set())),
        names=frozenset(attributes.union(node.id for node in kinds[ast.Name]) - {""}),
        calls=calls,
        loops=bool(loops),
        waits=bool(kinds[ast.While] or kinds[ast.Break]) or any(map(_returns_if, loops)),
        draws=bool(calls & DRAWING),
        returns=any(node.value for node in kinds[ast.Return]),
        returns_in_loop=any(map(_returns_early, loops)),
        calls_argument=False,
        differences=any(map(_is_difference, operations)),
        powers=any(isinstance(node.op, ast.Pow | ast.BitXor) for node in operations),
        blends=any(map(_blends, operations)),
        nodes=nodes,
    )


def salvage(code: str) -> list[ast.AST]:
    """The nodes of the lines of a broken statement that can be read one by one."""
    nodes: list[ast.AST] = []
    for line in code.split("\n")[:200]:
        line = line.split("#")[0].strip()[:300]
        line += ")" * min(3, line.count("(") - line.count(")"))
        is_header = re.match(r"(for|while|if)\b", line)
        with suppress(SyntaxError, ValueError, RecursionError, MemoryError):
            nodes += walk(ast.parse(f"{line.rstrip(':')}: pass" if is_header else line))
    return nodes


def _shifted_names(node: ast.Assign) -> Iterator[str]:
    """`up` and `down` in `up, down = i + 1, i - 1`."""
    target = node.targets[0]
    for name, value in zip(getattr(target, "elts", [target]), getattr(node.value, "elts", [node.value]), strict=False):
        match name, value:
            case ast.Name(id), ast.BinOp(ast.Name(index), ast.Add() | ast.Sub(), ast.Constant(1)) if index != id:
                yield id


def _returns_early(loop: ast.For | ast.While) -> bool:
    """On its first turn, or as soon as it has written one element."""
    blocks = [test.body for test in loop.body if isinstance(test, ast.If) and isinstance(loop, ast.For)]
    writing = [block for block in blocks if isinstance(getattr(block[0], "targets", [None])[0], ast.Subscript)]
    return any(isinstance(part, ast.Return) for block in (loop.body, *writing) for part in block)


def _returns_if(loop: ast.For | ast.While) -> bool:
    return not _returns_early(loop) and any(
        isinstance(part, ast.Return) for test in loop.body if isinstance(test, ast.If) for part in test.body
    )


def _is_difference(node: ast.BinOp | ast.AugAssign) -> bool:
    sides = (node.left, node.right) if isinstance(node, ast.BinOp) else (node.target, node.value)
    return isinstance(node.op, ast.Sub) and all(isinstance(side, ast.Name | ast.Subscript | ast.Call) for side in sides)


def _blends(node: ast.BinOp | ast.AugAssign) -> bool:
    """A named factor, or one that is above 1 and not whole, times something: a plain mean has neither."""
    if isinstance(node, ast.AugAssign):  # `T[i, j] += w * correction`
        is_scaled = isinstance(node.value, ast.Name) or isinstance(getattr(node.value, "op", None), ast.Mult)
        return isinstance(node.target, ast.Subscript) and isinstance(node.op, ast.Add) and is_scaled
    if isinstance(node.op, ast.Add):  # `T[i, j] + correction`
        return isinstance(node.left, ast.Subscript) and isinstance(node.right, ast.Name) and not is_shifted(node.left)
    if not isinstance(node.op, ast.Mult):
        return False
    for factor, other in ((node.left, node.right), (node.right, node.left)):
        if isinstance(factor, ast.BinOp) and isinstance(factor.op, ast.Sub) and getattr(factor.left, "value", 0) == 1:
            factor = factor.right
        value = factor.value if isinstance(factor, ast.Constant) else None
        named = bool(slot_name(factor, "self")) or (isinstance(value, float) and value > 1 and value != 4)
        if named and any(isinstance(part, ast.Subscript) for part in walk(other)):
            return True
    return False
