"""Right answers, stripped of all that could tell whose they are, and ready to be written in another's names."""

from __future__ import annotations

import ast
import builtins
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from grader.marking.fixes.dialect import USUAL, Dialect
from grader.marking.fixes.rows import Draft, Row
from grader.model.fix import Lent
from grader.program.analysis.flow import Flow

_LARGEST = 6000  # characters of one answer
_LARGEST_NUMBER = 100_000  # a longer figure might be a student's number
# Borrowed code is run as a part of another copy, and may be shown: it must not reach beyond its arguments.
_UNSAFE = ("eval", "exec", "compile", "open", "input", "globals", "locals", "vars", "getattr", "setattr", "breakpoint")
_PUBLIC_WORDS = (
    "key reverse default start axis dtype shape order endpoint num ddof decimals size loc scale keepdims "
    "OrderedDict Counter deque nlargest nsmallest heappush heappop heapify deepcopy itemgetter reduce linalg random "
    "norm solve lstsq normal uniform plot show figure contourf contour imshow colorbar legend hist scatter semilogy "
    "loglog pcolormesh errorbar curve_fit odeint solve_ivp bisect quad"
)


def lent(flow: Flow, own: Sequence[int], question: str, functions: Mapping[str, str], is_model: bool) -> Lent | None:
    """The statements `own` of a copy and what they need, but for the answers to other questions."""
    others = {name for id, name in functions.items() if name != functions.get(question)}
    places = {*own}
    for at in own:
        names = flow.names[at]
        needed = flow.slice(
            sorted(names.reads | names.reads_later), len(flow) if flow.defines_code(at) else at, others, True
        )
        places.update(one for one in needed if question not in functions or flow.defines_code(one))
    chosen = [one for one in (flow.statements[at] for at in sorted(places)) if one.node and one.name not in others]
    simple = (one for one in flow.statements if isinstance(one.node, ast.Import | ast.ImportFrom | ast.Assign))
    code, context = "\n".join(one.code for one in chosen), "\n".join(one.code for one in simple if len(one.code) < 200)
    if not 0 < len(code) <= _LARGEST:
        return None
    return Lent(
        code,
        context[:_LARGEST].rpartition("\n")[0] if len(context) > _LARGEST else context,
        tuple(sorted(functions.items())),
        is_model,
    )


@dataclass(frozen=True, eq=False)
class Pattern:
    """Rows in which the variables are `_v0_`, `_v1_`… and `numpy.sqrt` is `_m0_`."""

    rows: Draft
    names: dict[str, str]  # what each variable was called: for matching, never to be shown
    paths: dict[str, str]
    values: dict[str, float]  # of the variables that are constants
    answers: dict[str, str]  # the question that each function answers
    is_model: bool


@lru_cache(maxsize=512)
def pattern(one: Lent, public: str) -> Pattern | None:
    """A right answer without its names; None if it cannot be parsed.

    `public` is the model answer: the words, strings and numbers in it identify nobody.
    """
    try:
        tree, context = ast.parse(one.code), ast.parse(one.context)
        dialect = Dialect([*context.body, *tree.body], "")
        stripper = _Stripper(dialect, tree, public)
        rows = tuple(row for statement in tree.body for row in stripper.rows(statement, 0))
    except (SyntaxError, ValueError, RecursionError):
        return None
    names = {mark: name for name, mark in stripper.variables.items()}
    values = {
        mark: dialect.values[name]
        for mark, name in names.items()
        if name in dialect.values and name not in stripper.local
    }
    answers = {stripper.variables[name]: id for id, name in one.functions if name in stripper.variables}
    return Pattern(rows, names, {mark: path for path, mark in stripper.paths.items()}, values, answers, one.is_model)


class _Private(Exception):
    """The statement holds something that could be personal, and is not lent."""


class _Stripper(ast.NodeTransformer):
    """Writes statements as the rows of a `Pattern`, and leaves out those that could be personal."""

    def __init__(self, dialect: Dialect, tree: ast.Module, public: str) -> None:
        self._dialect, self._public, self._words = dialect, public, _words(public)
        self.variables: dict[str, str] = {}
        self.paths: dict[str, str] = {}
        functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
        self.local = {name for function in functions for name in _bound(function)}
        self._bound = {*_bound(tree), *(function.name for function in functions)}

    def rows(self, node: ast.stmt, depth: int, word: str = "if") -> Iterator[Row]:
        try:
            text = self._row(node, word)
        except _Private:
            return
        if text:
            yield Row(depth, text)
            for child in getattr(node, "body", ()):
                yield from self.rows(child, depth + 1)
            match getattr(node, "orelse", ()):
                case [ast.If() as other] if isinstance(node, ast.If):
                    yield from self.rows(other, depth, "elif")
                case [_, *_] as others:
                    yield Row(depth, "else:")
                    yield from (row for child in others for row in self.rows(child, depth + 1))

    def _row(self, node: ast.stmt, word: str) -> str:
        match node:
            case ast.FunctionDef(name, arguments):
                return f"def {self._variable(name)}({self._text(arguments)}):"
            case ast.If(test):
                return f"{word} {self._text(test)}:"
            case ast.While(test):
                return f"while {self._text(test)}:"
            case ast.For(target, over):
                return f"for {self._text(target).removeprefix('(').removesuffix(')')} in {self._text(over)}:"
            case ast.Expr(ast.Constant()) | ast.Expr(ast.Call(ast.Name("print"), [] | [ast.Constant()])):
                return ""
            case ast.Assign(targets, value):
                return " = ".join(self._bare(one) for one in (*targets, value))
            case ast.Return(ast.expr() as value):
                return f"return {self._bare(value)}"
            case ast.AugAssign() | ast.Expr() | ast.Return() | ast.Break() | ast.Continue() | ast.Delete():
                return self._text(node)
        return ""

    def _text(self, node: ast.AST) -> str:
        return ast.unparse(self.visit(node))

    def _bare(self, node: ast.expr) -> str:
        text = self._text(node)
        return text[1:-1] if isinstance(node, ast.Tuple) and len(node.elts) > 1 else text

    def _variable(self, name: str) -> str:
        return self.variables.setdefault(name, f"_v{len(self.variables)}_")

    def _path(self, node: ast.expr) -> str:
        if isinstance(node, ast.Attribute):
            return (root := self._path(node.value)) and f"{root}.{node.attr}"
        return self._dialect.meaning(node.id) if isinstance(node, ast.Name) and node.id not in self._bound else ""

    def _from_module(self, path: str) -> ast.Name:
        module = next((one for one in USUAL if path.startswith(f"{one}.")), "")
        if not module or not self._words.issuperset(path[len(module) + 1 :].split(".")):
            raise _Private
        return ast.Name(self.paths.setdefault(path, f"_m{len(self.paths)}_"))

    def visit_Name(self, node: ast.Name) -> ast.Name:
        if node.id in _UNSAFE or node.id.startswith("__"):
            raise _Private
        if node.id not in self._bound and hasattr(builtins, node.id):
            return node
        return self._from_module(path) if (path := self._path(node)) else ast.Name(self._variable(node.id))

    def visit_arg(self, node: ast.arg) -> ast.arg:
        return ast.arg(self._variable(node.arg))

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        if path := self._path(node):
            return self._from_module(path)
        if node.attr not in self._words:
            raise _Private
        return self.generic_visit(node)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        """Labels and messages are left out of a call, and the rest of it is kept."""
        node.keywords = [one for one in node.keywords if one.arg != "label" and not self._is_prose(one.value)]
        node.args = [one for one in node.args if not self._is_prose(one)]
        if any(one.arg not in self._words for one in node.keywords):
            raise _Private
        return self.generic_visit(node)

    def _is_prose(self, node: ast.expr) -> bool:
        if isinstance(node, ast.Constant) and isinstance(node.value, str | bytes):
            return bool(node.value) and f'"{node.value!s}"' not in self._public.replace("'", '"')
        return isinstance(node, ast.JoinedStr)

    def visit_JoinedStr(self, node: ast.JoinedStr) -> ast.AST:
        raise _Private

    def visit_Constant(self, node: ast.Constant) -> ast.AST:
        if self._is_prose(node) or (isinstance(node.value, int | float) and not is_plain(node.value, self._public)):
            raise _Private
        return node


def is_plain(number: float, public: str = "") -> bool:
    """Whether a number is too short or too round to be a date of birth or a student's number."""
    return abs(number) <= _LARGEST_NUMBER or (
        abs(number) < 1e300 and (float(f"{number:.3g}") == number or repr(number) in public)
    )


def _bound(tree: ast.AST) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.arg):
            yield node.arg
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id


@cache
def _words(public: str) -> frozenset[str]:
    """The attributes and keywords that belong to Python, to NumPy or to the model answer."""
    known = [name for one in (list, dict, set, str, np.ndarray, math) for name in dir(one)] + list(np.__all__)
    return frozenset(name for name in (*known, *_PUBLIC_WORDS.split(), *re.findall(r"\w+", public)) if name[0] != "_")
