"""Tells the loops that repeat a step from those that go over an array, and rewrites their statements to run alone."""

from __future__ import annotations

import ast
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from typing import Any

from grader.program.analysis.names import LOOPS, called_name, names_of, root
from grader.program.analysis.tree import children, clone, walk, whole_subscripts

Loop = ast.For | ast.While


def repeats(node: ast.AST, functions: Collection[str]) -> bool:
    """Whether this is a loop whose turns carry a state forward. `functions` are those of the copy."""
    if not isinstance(node, LOOPS) or (isinstance(node, ast.For) and not _is_count(node.iter)):
        return False
    nodes = walk(node)
    calls = {called_name(part) for part in nodes if isinstance(part, ast.Call)}
    return _repeats(node, "append" in calls, not calls.isdisjoint(functions))


@lru_cache(maxsize=512)
def _repeats(node: Loop, appends: bool, calls_theirs: bool) -> bool:
    nodes = walk(node)
    counter = node.target if isinstance(node, ast.For) else node.test
    counters = {part.id for part in walk(counter) if isinstance(part, ast.Name)}
    if isinstance(node, ast.While):
        stepping = [part for part in node.body if isinstance(part, ast.AugAssign) or _feeds_itself(part)]
        counters &= {name for part in stepping for name in names_of(part).binds}
        if not counters:  # it waits for something to happen
            return True
    stores = [part for part in nodes if isinstance(part, ast.Subscript) and isinstance(part.ctx, ast.Store)]
    indexed = {root(part) for part in stores if counters & _indices(part)}
    if history(node) or {root(part) for part in stores} - indexed - _rows(nodes):
        return True
    if appends or indexed or any(isinstance(part, ast.Subscript) and counters & _indices(part) for part in nodes):
        return calls_theirs
    return calls_theirs or any(isinstance(part, ast.AugAssign) or _feeds_itself(part) for part in nodes)


def history(loop: Loop) -> tuple[str, int, int] | None:
    """For `U[k + 1] = f(U[k])`: the array, the axis of the turns, and how far from `k` the new layer is."""
    counter = getattr(getattr(loop, "target", None), "id", "")
    steps: dict[tuple[str, int], dict[bool, set[int | None]]] = {}
    for node in whole_subscripts(walk(loop)):
        for axis, index in enumerate(_components(node)):
            if any(getattr(part, "id", None) == counter for part in walk(index)):
                found = steps.setdefault((root(node), axis), {True: set(), False: set()})
                found[isinstance(node.ctx, ast.Store)].add(_offset(index))
    for (name, axis), found in steps.items():
        for new in (0, 1):
            if found[True] == {new} and found[False] - {new} == {new - 1}:
                return name, axis, new
    return None


def only_call(node: ast.AST | None) -> str:
    """`f` for `for k in range(n): f(T)`, a loop that does nothing else."""
    match node:
        case ast.For(
            ast.Name(counter), ast.Call(ast.Name("range")), [ast.Expr(ast.Call(ast.Name(name), [ast.Name(array)], []))]
        ):
            return name if array != counter else ""
    return ""


def skimmed(code: str, loops: Sequence[Loop], through: str = "_tp.turns(") -> str:
    """The same code, line for line, with these loops under the control of `guest.scene.Tools`."""
    marks = []
    for loop in loops:
        head, opening = (loop.iter, through) if isinstance(loop, ast.For) else (loop.test, "")
        opening = opening or f" _tp.going({len(code) * 10_000 + loop.lineno}) and ("
        marks += [(head.lineno, head.col_offset, opening), (head.end_lineno or 0, head.end_col_offset or 0, ")")]
    lines = code.encode(errors="replace").split(b"\n")  # columns count bytes
    for line, column, text in sorted(marks, reverse=True):
        lines[line - 1] = lines[line - 1][:column] + text.encode() + lines[line - 1][column:]
    return b"\n".join(lines).decode()


def alone(statements: Sequence[ast.stmt]) -> list[ast.stmt]:
    """A copy of these statements that can run outside their loop or their function."""
    return [_Alone().visit(clone(node)) for node in statements]


def one_layer(loop: Loop) -> tuple[list[ast.stmt], list[ast.stmt]]:
    """A turn that fills the next layer of a history, as a step on one layer: what prepares it, and the step."""
    name, axis, new = history(loop) or ("", 0, 0)

    class Flatten(ast.NodeTransformer):
        def visit_Subscript(self, node: ast.Subscript) -> ast.expr:
            if root(node) != name or len(indices := _components(node)) <= axis:
                return self.generic_visit(node)  # type: ignore[return-value]
            layer = "_tp_next" if _offset(indices.pop(axis)) == new else name
            flat = ast.parse(layer + (f"[{', '.join(map(ast.unparse, indices))}]" if indices else "[:]"), mode="eval")
            flat.body.ctx = node.ctx  # type: ignore[attr-defined]
            return flat.body

    body = [Flatten().visit(node) for node in alone(loop.body)]
    step = [*ast.parse(f"_tp_next = _tp.copy({name})").body, *body, *ast.parse(f"{name} = _tp_next").body]
    return ast.parse(f"{name} = _tp.layer({name}, {axis})").body, step


def exposed(statements: Sequence[ast.stmt]) -> set[str]:
    """The names that these statements read before they set them."""
    first: dict[str, bool] = {}
    for node in (name for statement in statements for name in _in_order(statement)):
        first.setdefault(node.id, isinstance(node.ctx, ast.Load))
    return {name for name, is_read in first.items() if is_read}


def _in_order(node: ast.AST) -> Iterator[ast.Name]:
    if isinstance(node, ast.Name):
        yield node
    elif isinstance(node, ast.AugAssign):
        yield ast.Name(root(node.target), ast.Load())
    parts = children(node)
    if isinstance(node, ast.Assign | ast.ListComp | ast.GeneratorExp):  # computed from right to left
        parts.reverse()
    for child in parts:
        yield from _in_order(child)


class _Alone(ast.NodeTransformer):
    def __init__(self) -> None:
        self._loops = 0

    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, ast.Nonlocal):
            return ast.Global(node.names)
        if isinstance(node, ast.FunctionDef | ast.Lambda | ast.ClassDef):
            return node
        if isinstance(node, ast.Global):
            return ast.Pass()
        if isinstance(node, ast.Yield):
            return node.value or ast.Constant(None)
        if isinstance(node, ast.Return) or (isinstance(node, ast.Break | ast.Continue) and not self._loops):
            value = getattr(node, "value", None)
            return ast.parse(f"_tp.leave({ast.unparse(value) + ',' if value else ''})").body[0]
        self._loops += isinstance(node, LOOPS)
        self.generic_visit(node)
        self._loops -= isinstance(node, LOOPS)
        return node


def _is_count(node: ast.expr) -> bool:
    if isinstance(node, ast.Call) and called_name(node) == "tqdm" and node.args:
        return _is_count(node.args[0])
    return isinstance(node, ast.Call) and called_name(node) in ("range", "trange", "arange", "count", "linspace")


def _feeds_itself(node: ast.AST) -> bool:
    if not isinstance(node, ast.Assign):
        return False
    read = {getattr(part, "id", None) for part in walk(node.value)}
    return any(getattr(part, "id", "") in read for target in node.targets for part in walk(target))


def _rows(nodes: Sequence[ast.AST]) -> set[str]:
    """Names that only stand for a part of an array: `row = T[i]`."""
    assigned = [node for node in nodes if isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name)]
    return {root(node.targets[0]) for node in assigned if isinstance(node.value, ast.Subscript | ast.BinOp | ast.List)}


def _components(node: ast.expr) -> list[ast.expr]:
    """The indices of `T[i][j]` or of `T[i, j]`."""
    return (
        [*_components(node.value), *getattr(node.slice, "elts", [node.slice])]
        if isinstance(node, ast.Subscript)
        else []
    )


def _indices(node: ast.Subscript) -> set[str]:
    return {part.id for index in _components(node) for part in walk(index) if isinstance(part, ast.Name)}


def _offset(index: ast.expr) -> int | None:
    if isinstance(index, ast.BinOp) and isinstance(index.left, ast.Name) and getattr(index.right, "value", 0) == 1:
        return {ast.Add: 1, ast.Sub: -1}.get(type(index.op))
    return 0 if isinstance(index, ast.Name) else None
