"""A statement's syntax tree, with calls to the watcher (`_tp`) put in. Line numbers are kept."""

from __future__ import annotations

import ast
from collections.abc import Mapping
from typing import Any

from grader.program.analysis.names import called_name
from grader.sandbox.guest.plots.sketch import DRAWINGS

_WRAPPERS = ("round", "around", "str", "float", "repr", "format")
_CAPTIONS = ("title", "set_title", "suptitle", "text", "figtext", "annotate", "legend")
_FRAMES = ("axis", "xlim", "ylim", "set_xlim", "set_ylim")
_SEEDERS = ("seed", "default_rng", "RandomState", "Random")
_METHODS = ("polyfit", "linregress", "curve_fit", "linear_regression", "odeint", "solve_ivp")


class Instrumenter(ast.NodeTransformer):
    """Rewrites statement `at`. `seed` and `method`, unless 0, change its draws and its fits."""

    def __init__(self, at: int, edits: Mapping[str, tuple[str, float]], seed: int, method: int) -> None:
        """`edits` gives a literal, by `statement:line:column`, its kind of node and a new value."""
        self._at, self._edits, self._seed, self._method = at, edits, seed, method
        self._functions: list[str] = []
        self.lambdas: dict[tuple[int, int], str] = {}  # their source, by statement and line

    def statement(self, code: str) -> ast.Module:
        tree = ast.parse(code)
        for node in ast.walk(tree):
            vars(node)["written"] = ast.unparse(node)[:200] if _is_operand(node) else ""
        tree = self.visit(tree)
        for node in tree.body:
            if isinstance(node, ast.Expr) and not _is_text(node.value) and not _draws(node.value):
                node.value = self._hook("displayed", node.value, self._site(node), self._seen(node.value))
        return ast.fix_missing_locations(tree)

    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, ast.expr) and (site := self._site(node)) in self._edits:
            if self._edits[site][0] == type(node).__name__:  # `10` and `10**-3` start at the same column
                return ast.copy_location(ast.Constant(self._edits[site][1]), node)
        return super().visit(node)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        self._functions.append(node.name)
        self.generic_visit(node)
        self._functions.pop()
        start = 1 if ast.get_docstring(node) is not None else 0
        node.body.insert(start, ast.copy_location(ast.Expr(self._hook("entered", node, node.name)), node))
        end = self._hook("left", node.body[-1], self._site(node), node.name, None)
        node.body.append(ast.copy_location(ast.Expr(end), node.body[-1]))
        return node

    def visit_Lambda(self, node: ast.Lambda) -> ast.AST:
        key = self._at, node.lineno
        self.lambdas[key] = "" if key in self.lambdas else ast.unparse(node)  # two on a line cannot be told apart
        return self.generic_visit(node)

    def visit_Return(self, node: ast.Return) -> ast.AST:
        self.generic_visit(node)
        if self._functions:
            node.value = self._hook("left", node, self._site(node), self._functions[-1], node.value)
        return node

    def visit_While(self, node: ast.While) -> ast.AST:
        self.generic_visit(node)
        node.test = ast.copy_location(ast.BoolOp(ast.And(), [self._hook("turn", node), node.test]), node.test)
        return node

    def visit_FormattedValue(self, node: ast.FormattedValue) -> ast.AST:
        node.value = self._seen(self.visit(node.value))
        return node

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.op, ast.Mod) and _is_text(node.left):
            node.right = self._seen(node.right)
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        name = called_name(node)
        if name in ("print", "str", "format", "display"):
            node.args = [self._seen(argument) for argument in node.args]
        for keyword in node.keywords:
            if name == "format":
                keyword.value = self._seen(keyword.value)
            elif keyword.arg in ("label", "title"):
                keyword.value = self._hook("caption", node, self._site(keyword.value), keyword.value)
        if name in ("print", "display") and isinstance(node.func, ast.Name):
            node.args[:0] = [ast.Constant(self._site(node)), node.func]
            node.func = ast.Attribute(ast.Name("_tp", ast.Load()), "printed", ast.Load())
        elif name in _CAPTIONS:
            node.args = [
                one if isinstance(one, ast.Starred) else self._hook("caption", one, self._site(one), one)
                for one in node.args
            ]
        elif name in _SEEDERS and self._seed and node.args and isinstance(node.args[0], ast.Constant | ast.Name):
            node.args[0] = ast.Constant(self._seed)
        elif name in _METHODS and self._method:
            node.func = self._hook("varied", node, self._site(node), name, node.func)
        return node

    def _seen(self, node: ast.expr) -> ast.expr:
        """The same expression, whose numbers are noted before they are rounded or formatted."""
        if isinstance(node, ast.Tuple | ast.List):
            node.elts = [self._seen(part) for part in node.elts]
        elif isinstance(node, ast.Starred):
            node.value = self._seen(node.value)
        elif isinstance(node, ast.Call) and called_name(node) in _WRAPPERS and node.args:
            node.args[0] = self._seen(node.args[0])
        elif written := vars(node).get("written"):
            return self._hook("seen", node, self._site(node), written, node)
        return node

    def _site(self, node: ast.AST) -> str:
        return f"{self._at}:{getattr(node, 'lineno', 1)}:{getattr(node, 'col_offset', 0)}"

    def _hook(self, name: str, place: ast.AST, *arguments: Any) -> ast.expr:
        """The call `_tp.name(*arguments)`, on the line of `place`."""
        given = [one if isinstance(one, ast.expr) else ast.Constant(one) for one in arguments]
        call = ast.Call(ast.Attribute(ast.Name("_tp", ast.Load()), name, ast.Load()), given, [])
        return ast.copy_location(call, place)


def _is_operand(node: ast.AST) -> bool:
    return isinstance(node, ast.Name | ast.Attribute | ast.Subscript | ast.Call | ast.BinOp | ast.UnaryOp | ast.IfExp)


def _draws(node: ast.AST) -> bool:
    """Whether this is a call of Matplotlib's: what `hist` or `xlim` returns is no result of the program's."""
    return isinstance(node, ast.Call) and called_name(node) in (*DRAWINGS, *_FRAMES)


def _is_text(node: ast.AST) -> bool:
    return isinstance(node, ast.JoinedStr) or (isinstance(node, ast.Constant) and isinstance(node.value, str))
