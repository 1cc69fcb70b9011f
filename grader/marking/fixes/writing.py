"""Puts an expression in the place of another, with the brackets that it needs and the spacing of its row."""

from __future__ import annotations

import ast
import re
from functools import lru_cache

from grader.marking.fixes.rows import Parsed
from grader.marking.fixes.slips import Splice

SIGNS: dict[type, str] = {
    **{ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.FloorDiv: "//", ast.Mod: "%", ast.Pow: "**"},
    **{ast.BitXor: "^", ast.BitAnd: "&", ast.BitOr: "|", ast.MatMult: "@", ast.LShift: "<<", ast.RShift: ">>"},
    **{ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!=", ast.And: "and"},
    **{ast.In: "in", ast.NotIn: "not in", ast.Is: "is", ast.IsNot: "is not", ast.Or: "or"},
}
# How tightly each kind of expression binds, as in Python's grammar.
TEST, SUM, PRODUCT, POWER, ATOM = 5, 7, 8, 10, 11
_PRECEDENCE: dict[type, int] = {
    **{ast.Tuple: 0, ast.Lambda: 1, ast.IfExp: 1, ast.Or: 2, ast.And: 3, ast.Not: 4, ast.Compare: TEST},
    **dict.fromkeys((ast.BitXor, ast.BitAnd, ast.BitOr, ast.LShift, ast.RShift), 6),
    **dict.fromkeys((ast.Add, ast.Sub), SUM),
    **dict.fromkeys((ast.Mult, ast.Div, ast.FloorDiv, ast.Mod, ast.MatMult), PRODUCT),
    **{ast.USub: 9, ast.UAdd: 9, ast.Invert: 9, ast.Pow: POWER},
}
_SPACED = re.compile(r" (\*\*|//|[-+*/%]) ")
_TIGHT = re.compile(r"[\w)\]][-+*/][\w(]")


def precedence(node: ast.AST) -> int:
    return _PRECEDENCE.get(type(getattr(node, "op", node)), ATOM)


def operand(row: Parsed, node: ast.expr, least: int = ATOM) -> str:
    """A node's text, in brackets if it binds less tightly than this."""
    text = row.text(node)
    return text if _precedence_of(text) >= least else f"({text})"


def put(row: Parsed, node: ast.expr, parent: ast.AST | None, text: str) -> Splice:
    """The splice that writes `text` in a node's place."""
    start, end = row.span(node)
    is_enclosed = row.data[start - 1 : start] == b"(" and row.data[end : end + 1] == b")"
    if (least := _needed(node, parent)) and _precedence_of(text) < least:
        text = text if is_enclosed and _precedence_of(text) else f"({text})"
    elif is_enclosed and isinstance(parent, ast.BinOp) and precedence(node) < least:
        start, end = start - 1, end + 1  # the brackets are of no more use
    if row.data[start - 1 : start].isalnum():  # `return(x)`
        text = " " + text
    if row.data[end : end + 1].isalpha():
        text += " "
    if _is_tight(row.data) and "'" not in text and '"' not in text:
        text = _SPACED.sub(r"\1", text)
    return start, end, text


def _needed(node: ast.expr, parent: ast.AST | None) -> int:
    """The least precedence that an expression needs to stand in this node's place without brackets."""
    match parent:
        case ast.BinOp(left, ast.Pow()):
            return ATOM if node is left else POWER - 1
        case ast.BinOp(left):
            return precedence(parent) + (node is not left)
        case ast.UnaryOp() | ast.BoolOp():
            return precedence(parent)
        case ast.Compare():
            return TEST + 1
        case ast.Attribute(held) | ast.Subscript(held) | ast.Call(held) if node is held:
            return ATOM
        case ast.IfExp() | ast.comprehension():
            return 2
        case ast.Assign() | ast.AugAssign() | ast.Return() | ast.Subscript() | ast.For() | ast.Expr():
            return 0
    return 1


@lru_cache(maxsize=8192)
def _precedence_of(text: str) -> int:
    if text.isidentifier() or text.isdigit():
        return ATOM
    try:
        node = ast.parse(f"[\n{text}]", mode="eval").body
    except (SyntaxError, ValueError, RecursionError):
        return ATOM  # a slice
    if not isinstance(node, ast.List) or not node.elts:
        return ATOM
    if len(node.elts) > 1 or text.rstrip().endswith(","):
        return 0
    return ATOM if isinstance(node.elts[0], ast.Tuple) or node.elts[0].col_offset else precedence(node.elts[0])


@lru_cache(maxsize=256)
def _is_tight(row: bytes) -> bool:
    """Whether the student writes `i+1` rather than `i + 1`."""
    text = row.decode()
    return len(_TIGHT.findall(text)) > len(_SPACED.findall(text))
