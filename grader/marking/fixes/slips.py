"""The slips that a student makes, as splices in the text of the code.

`validate` puts them into a model answer. Most of them undo one another, so the search for a fix tries them first.
"""

from __future__ import annotations

import ast
import itertools
import re
from collections.abc import Iterable, Iterator

_OTHER: dict[type, str] = {
    ast.Add: "-",
    ast.Sub: "+",
    ast.Mult: "/",
    ast.Div: "*",
    ast.FloorDiv: "*",
    ast.Mod: "//",
    ast.Pow: "*",
    ast.BitAnd: "|",
    ast.BitOr: "&",
    ast.And: "or",
    ast.Or: "and",
    # `<` is not turned into `<=`: between measured quantities that is the same test.
    ast.Lt: ">",
    ast.LtE: ">=",
    ast.Gt: "<",
    ast.GtE: "<=",
    ast.Eq: "!=",
    ast.NotEq: "==",
}
_SIGN = re.compile(rb"#[^\n]*|(\*\*|//|<<|>>|[<>=!]=|[-+*/%&|^@<>=]|and|or|not\s+in|is\s+not|in|is)")

Splice = tuple[int, int, str]  # the bytes to replace, and their replacement


class SlipSource:
    """Code, with the place of each node of its tree."""

    def __init__(self, code: str) -> None:
        self.data = code.encode()  # `ast` counts columns in bytes
        self._starts = [0, *itertools.accumulate(len(line) + 1 for line in self.data.split(b"\n"))]

    def slips(self, node: ast.AST, counts: bool = False) -> Iterator[Splice]:
        """Every slip within a node. In an index or a bound (`counts`), one too few is as likely as one too many."""
        yield from self._own(node, counts)
        for field, value in ast.iter_fields(node):
            if field in ("annotation", "returns") or isinstance(node, ast.JoinedStr):
                continue
            if field == "keywords" and called(node).startswith("plt."):  # colours and sizes
                continue
            for child in value if isinstance(value, list) else [value]:
                if isinstance(child, ast.AST):
                    yield from self.slips(child, counts or field == "slice" or called(node) == "range")

    def _own(self, node: ast.AST, counts: bool) -> Iterator[Splice]:
        match node:
            case ast.BinOp(left, op, right) | ast.AugAssign(left, op, right):
                yield from self._sign(left, op, right)
            case ast.Compare(left, [test, *_], [right, *_]):
                yield from self._sign(left, test, right)
            case ast.BoolOp(link, [left, right, *_]):
                yield from self._sign(left, link, right)
            case ast.UnaryOp(ast.USub() | ast.Invert() | ast.Not()) if not counts:
                yield *self.span(node), re.sub(r"^(?:[-~]|not *)", "", self.text(node))
            case ast.Constant(bool() as value):
                yield *self.span(node), str(not value)
            case ast.Constant(int() as value):
                for other in (value + 1, value - 1) if counts else (value + 1,):
                    yield *self.span(node), str(other)
            case ast.Constant(float() as value):
                yield *self.span(node), repr(2 * value or 1.0)
            case ast.Subscript(_, index):
                yield from self._indices(index.elts if isinstance(index, ast.Tuple) else [index])
            case ast.Call(ast.Name("range"), [_, *_] as bounds):
                yield from self._bounds(bounds)
            case ast.Call(ast.Attribute(array, "copy"), []):
                yield *self.span(node), self.text(array)

    def _sign(self, left: ast.expr, operator: ast.AST, right: ast.expr) -> Iterator[Splice]:
        if type(operator) in _OTHER:
            yield *self.between(left, right), _OTHER[type(operator)]

    def _indices(self, indices: list[ast.expr]) -> Iterator[Splice]:
        for index in indices:
            if isinstance(index, ast.Name):
                yield *self.span(index), f"{index.id} - 1"
        if len(indices) == 2:
            first, second = indices
            yield self.span(first)[0], self.span(second)[1], f"{self.text(second)}, {self.text(first)}"

    def _bounds(self, bounds: list[ast.expr]) -> Iterator[Splice]:
        stop = bounds[min(1, len(bounds) - 1)]
        if isinstance(stop, ast.Name | ast.Call | ast.Subscript | ast.Attribute):
            for change in ("- 1", "+ 1"):
                yield *self.span(stop), f"{self.text(stop)} {change}"

    def between(self, left: ast.expr, right: ast.expr) -> tuple[int, int]:
        """The place of the operator between two operands."""
        signs = _SIGN.finditer(self.data, self.span(left)[1], self.span(right)[0])
        return next(found for found in signs if found[1]).span()

    def spliced(self, splices: Iterable[Splice]) -> str:
        """The code with these splices made. One that overlaps an earlier one is left out."""
        parts, at = list[bytes](), 0
        for start, end, text in sorted(splices):
            if start >= at:
                parts += self.data[at:start], text.encode()
                at = end
        return b"".join([*parts, self.data[at:]]).decode()

    def span(self, node: ast.expr | ast.stmt | ast.arg) -> tuple[int, int]:
        end = self._starts[(node.end_lineno or 1) - 1] + (node.end_col_offset or 0)
        return self._starts[node.lineno - 1] + node.col_offset, end

    def text(self, node: ast.expr) -> str:
        return self.data[slice(*self.span(node))].decode()


def called(node: ast.AST) -> str:
    return ast.unparse(node.func) if isinstance(node, ast.Call) else ""
