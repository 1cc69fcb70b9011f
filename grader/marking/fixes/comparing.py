"""The small splices that turn one row into another, each of which leaves it valid."""

from __future__ import annotations

import ast
from functools import lru_cache

from grader.marking.fixes.rows import Parsed, parsed
from grader.marking.fixes.slips import Splice
from grader.marking.fixes.writing import PRODUCT, SIGNS, SUM, operand, precedence, put

Difference = tuple[int, list[Splice]]  # the symbols changed, and how
_MIRROR: dict[type, type] = {
    ast.Lt: ast.Gt,
    ast.Gt: ast.Lt,
    ast.LtE: ast.GtE,
    ast.GtE: ast.LtE,
    ast.Eq: ast.Eq,
    ast.NotEq: ast.NotEq,
}
_BY_PARTS = (
    ast.Call,
    ast.Subscript,
    ast.Tuple,
    ast.List,
    ast.Slice,
    ast.IfExp,
    ast.keyword,
    ast.Attribute,
    ast.UnaryOp,
    ast.BoolOp,
)
_STATEMENTS = (ast.Assign, ast.AugAssign, ast.Return, ast.Expr, ast.If, ast.While, ast.For)


@lru_cache(maxsize=8192)
def splices(own: str, other: str) -> tuple[Splice, ...]:
    """The splices that turn the row `own` into `other`; a single one, of the whole row, if they share no frame."""
    a, b = parsed(own), parsed(other)
    if own.replace(" ", "") == other.replace(" ", ""):
        return ()
    whole = ((0, len(a.data), other),)
    if not isinstance(a.node, _STATEMENTS) or type(a.node) is not type(b.node) or not b.node:
        return whole
    found = _Comparison(a, b).parts(a.node, b.node)
    if found is None or a.word == "else":
        return whole
    word = [(0, len(a.word), b.word)] if isinstance(a.node, ast.If) and a.word != b.word else []
    return (*word, *found[1])


class _Comparison:
    """Compares the trees of two rows, and finds for each pair of nodes the smallest difference."""

    def __init__(self, own: Parsed, other: Parsed) -> None:
        self._own, self._other = own, other
        self._known: dict[tuple[int, int], Difference] = {}

    def parts(self, a: ast.AST, b: ast.AST) -> Difference | None:
        """The difference of two nodes, child by child; None unless they have the same frame."""
        size, found = 0, list[Splice]()
        for (field, x), (_, y) in zip(ast.iter_fields(a), ast.iter_fields(b), strict=True):
            xs, ys = (one if isinstance(one, list) else [one] for one in (x, y))
            if len(xs) != len(ys):
                return None
            for x, y in zip(xs, ys, strict=True):
                if isinstance(x, ast.expr) and isinstance(y, ast.expr):
                    more = self.compare(x, a, y)
                elif isinstance(x, ast.keyword) and (inner := self.parts(x, y)):
                    more = inner
                elif isinstance(a, ast.AugAssign) and field == "op" and type(x) is not type(y):
                    more = 1, [(*self._own.between(a.target, a.value), SIGNS[type(y)])]
                elif isinstance(a, ast.Attribute) and field == "attr" and x != y:
                    end = self._own.span(a)[1]
                    more = 1, [(end - len(x.encode()), end, y)]
                elif (
                    isinstance(x, ast.Pass | ast.expr_context)
                    or x == y
                    or (type(x) is type(y) and isinstance(x, ast.AST) and not x._fields)
                ):
                    continue
                else:
                    return None
                size, found = size + more[0], found + more[1]
        return size, found

    def compare(self, a: ast.expr, parent: ast.AST, b: ast.expr) -> Difference:
        if (key := (id(a), id(b))) not in self._known:
            self._known[key] = self._compare(a, parent, b)
        return self._known[key]

    def _compare(self, a: ast.expr, parent: ast.AST, b: ast.expr) -> Difference:
        text = self._other.text(b)
        if self._own.text(a).replace(" ", "") == text.replace(" ", ""):
            return 0, []
        ways: list[Difference | None] = []
        match a, b:
            case ast.Constant(x), ast.Constant(y) if repr(x) == repr(y) or (x == y and isinstance(x, float)):
                return 0, []
            case ast.BinOp(), ast.BinOp() if precedence(a) == precedence(b) and precedence(a) in (SUM, PRODUCT):
                ways.append(self._terms(a, b))
            case ast.Compare(left, [test], [right]), ast.Compare(x, [wanted], [y]):
                ways.append(self._sides(a, left, type(test), right, (x, type(wanted), y)))
                if type(wanted) in _MIRROR:
                    ways.append(self._sides(a, left, type(test), right, (y, _MIRROR[type(wanted)], x)))
            case _ if type(a) is type(b) and isinstance(a, (*_BY_PARTS, ast.BinOp)):
                ways.append(self.parts(a, b))
        ways.append((max(_size(a), _size(b)), [put(self._own, a, parent, text)]))
        return min(filter(None, ways), key=lambda way: way[0])

    def _sides(
        self, a: ast.expr, left: ast.expr, test: type, right: ast.expr, b: tuple[ast.expr, type, ast.expr]
    ) -> Difference:
        (x, xs), (y, ys) = self.compare(left, a, b[0]), self.compare(right, a, b[2])
        sign = [(*self._own.between(left, right), SIGNS[b[1]])] if test is not b[1] else []
        return x + y + len(sign), xs + sign + ys

    def _terms(self, a: ast.BinOp, b: ast.BinOp) -> Difference | None:
        """The difference of two sums or two products, whatever the order of their terms.

        The nearest terms are paired first, and two that differ both by sign and by value last.
        """
        own, other = _chain(a), _chain(b)
        if len(own) * len(other) > 64:
            return None
        pairs = [
            (self.compare(x, up, y)[0] + (sign != wanted) * (4 if self.compare(x, up, y)[0] else 1), i, j)
            for i, (sign, x, up) in enumerate(own)
            for j, (wanted, y, _) in enumerate(other)
            if i or sign == wanted
        ]
        size, found, left, right = 0, list[Splice](), {*range(len(own))}, {*range(len(other))}
        for apart, i, j in sorted(pairs):
            if i in left and j in right:
                (sign, x, up), (wanted, y, _) = own[i], other[j]
                left, right, size = left - {i}, right - {j}, size + apart
                found += self.compare(x, up, y)[1]
                found += [(*self._own.between(up.left, x), wanted)] if sign != wanted else []
        if 0 in left:
            return None
        for _, x, up in (own[i] for i in sorted(left)):
            start = len(self._own.data[: self._own.between(up.left, x)[0]].rstrip())
            size, found = size + 2 + _size(x), [*found, (start, self._own.span(up)[1], "")]
        for wanted, y, _ in (other[j] for j in sorted(right)):
            end = self._own.span(a)[1]
            size, found = (
                size + 2 + _size(y),
                [*found, (end, end, f" {wanted} {operand(self._other, y, precedence(a) + 1)}")],
            )
        return size, found


def _chain(node: ast.BinOp) -> list[tuple[str, ast.expr, ast.BinOp]]:
    """Each term, with the sign before it and the node that holds it."""
    left, last = node.left, (SIGNS[type(node.op)], node.right, node)
    if isinstance(left, ast.BinOp) and precedence(left) == precedence(node):
        return [*_chain(left), last]
    return [("+" if precedence(node) == SUM else "*", left, node), last]


def _size(node: ast.AST) -> int:
    return sum(not isinstance(one, ast.expr_context) for one in ast.walk(node))
