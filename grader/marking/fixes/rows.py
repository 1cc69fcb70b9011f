"""Code as a flat list of rows, one for each statement or header: the form in which the search changes it."""

from __future__ import annotations

import ast
import builtins
import re
from collections import Counter
from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import NamedTuple

from grader.marking.fixes.slips import SlipSource

CLAUSES = ("elif", "else", "except", "finally")  # they go on with the header above them
BUILT_IN = frozenset(dir(builtins))
_WORD = re.compile(r"\w*")
_LONGEST = 1500  # characters: a longer row is a table of data, which is neither parsed nor changed
_NO_LABEL = (ast.expr_context, ast.Pass)


class Row(NamedTuple):
    """One simple statement, or the header of a block."""

    depth: int
    text: str  # without its margin, nor the comment that ends it
    origin: int = -1  # its position among the student's rows; -1 for a new one
    moved: bool = False

    @property
    def opens(self) -> bool:
        return self.text.endswith(":")

    @property
    def word(self) -> str:
        return first_word(self.text)

    def saying(self, text: str) -> Row:
        """The same row with another text."""
        return Row(self.depth, text, self.origin, self.moved)

    def at(self, depth: int) -> Row:
        """The same row at another depth."""
        return Row(depth, self.text, self.origin, self.moved)


Draft = tuple[Row, ...]


class Parsed(SlipSource):
    """One row's text, parsed on its own. `node` is None for a clause with no expression, or a syntax error."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.word = first_word(text)
        # Same lengths, so that the nodes keep their places in the text.
        code = {"elif": "if  ", "else": "if 1"}.get(self.word, self.word) + text[len(self.word) :]
        self.node: ast.stmt | None = None
        self.is_broken = False
        if len(text) <= _LONGEST and self.word not in ("try", "except", "finally") and text[:1] != "@":
            try:
                self.node = ast.parse(code + " pass" * text.endswith(":")).body[0]
            except (SyntaxError, ValueError, IndexError, RecursionError, MemoryError):
                self.is_broken = True
        if self.word == "else" and isinstance(self.node, ast.If):
            self.node = None if text.endswith(":") else self.node.body[0]

    @cached_property
    def family(self) -> list[tuple[ast.AST, ast.AST | None]]:
        """Each node, with its parent."""
        found: list[tuple[ast.AST, ast.AST | None]] = [(self.node, None)] if self.node else []
        for node, _ in found:
            if not isinstance(node, ast.JoinedStr):  # before Python 3.12, what it holds has no true place
                found += [(child, node) for child in ast.iter_child_nodes(node) if not isinstance(child, _NO_LABEL)]
        return found

    @cached_property
    def labels(self) -> Counter[str]:
        """The row's symbols, counted: its names, numbers, operators and kinds of node."""
        if self.is_broken:
            return Counter(re.findall(r"\w+|\S", self.data.decode()))
        return Counter(label(node) for node, _ in self.family)

    @cached_property
    def size(self) -> int:
        return sum(self.labels.values())

    @cached_property
    def links(self) -> Counter[tuple[str, str]]:
        """Each node's label under its parent's: says more than the labels, and nothing of the order of terms."""
        return Counter((_role(parent, node), _meaning(node)) for node, parent in self.family if _tells(node))

    @cached_property
    def reads(self) -> tuple[str, ...]:
        names = [node for node, _ in self.family if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)]
        also = self.binds if isinstance(self.node, ast.AugAssign) else ()
        return tuple(dict.fromkeys([*(name.id for name in names if name.id not in self.inner), *also]))

    @cached_property
    def binds(self) -> tuple[str, ...]:
        match self.node:
            case ast.FunctionDef(name, arguments):
                return name, *(one.arg for one in (*arguments.posonlyargs, *arguments.args, *arguments.kwonlyargs))
            case ast.ClassDef(name):
                return (name,)
            case ast.Import(names) | ast.ImportFrom(names=names):
                return tuple((one.asname or one.name).partition(".")[0] for one in names)
        stored = (node.id for node, _ in self.family if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store))
        return tuple(dict.fromkeys(name for name in stored if name not in self.inner))

    @cached_property
    def inner(self) -> frozenset[str]:
        """The variables of its comprehensions and lambdas."""
        heads = [node.target for node, _ in self.family if isinstance(node, ast.comprehension)]
        heads += [node for node, _ in self.family if isinstance(node, ast.arg) and self.word != "def"]  # type: ignore[misc]
        return frozenset(
            label(node) for head in heads for node in ast.walk(head) if isinstance(node, ast.Name | ast.arg)
        )


@lru_cache(maxsize=4096)  # a search goes back to the same few hundred rows; a tree takes some 10 kB
def parsed(text: str) -> Parsed:
    return Parsed(text)


@lru_cache(maxsize=4096)
def first_word(text: str) -> str:
    return _WORD.match(text)[0]  # type: ignore[index]


def label(node: ast.AST) -> str:
    """The symbol that a node counts as."""
    match node:
        case ast.Name(name) | ast.arg(name) | ast.FunctionDef(name):
            return name
        case ast.Attribute(attr=name):
            return f".{name}"
        case ast.Constant(value):
            return repr(value) if not isinstance(value, int) or value.bit_length() < 200 else "int"
        case ast.keyword(name):
            return f"{name}="
    return f"<{type(node).__name__}>"


def _tells(node: ast.AST) -> bool:
    return not isinstance(node, ast.operator | ast.unaryop | ast.boolop | ast.cmpop)


def _meaning(node: ast.AST) -> str:
    """A node's label for links, the same for spellings that mean the same: `>` and `<`, `2` and `2.0`."""
    match node:
        case ast.BinOp(op=op) | ast.UnaryOp(op) | ast.BoolOp(op):
            return label(op)
        case ast.AugAssign(op=op):
            return label(op) + "="
        case ast.Compare(ops=[test, *_]):
            return label(test).replace("Gt", "Lt")
        case ast.Call(ast.Name(name) | ast.Attribute(attr=name)):
            return f"<{name}()>"
        case ast.Constant(float() as value) if value.is_integer() and abs(value) < 1e9:
            return repr(int(value))
    return label(node)


def _role(parent: ast.AST | None, node: ast.AST) -> str:
    """The parent's label, with a `2` for its second operand where the order matters."""
    match parent:
        case None:
            return ""
        case ast.BinOp(op=ast.Sub() | ast.Div() | ast.Pow(), right=right):
            return _meaning(parent) + "2" * (node is right)
        case ast.Compare(left, [ast.Lt() | ast.LtE() | ast.Gt() | ast.GtE() as test]):
            return _meaning(parent) + "2" * ((node is left) == isinstance(test, ast.Gt | ast.GtE))
        case ast.Assign(value=value) | ast.AugAssign(value=value) | ast.Subscript(slice=value) | ast.For(iter=value):
            return _meaning(parent) + "2" * (node is value)
        case ast.Slice(upper=upper):
            return "<Slice>" + "2" * (node is upper)
    return _meaning(parent)


def end_of(rows: Draft, at: int) -> int:
    """Where the block that starts at this row ends."""
    return next((n for n in range(at + 1, len(rows)) if rows[n].depth <= rows[at].depth), len(rows))


def parents(rows: Draft) -> list[int]:
    """The position of each row's header; -1 at the top level."""
    found, above = [], [-1]
    for at, row in enumerate(rows):
        del above[row.depth + 1 :]
        found.append(above[-1])
        above.append(at)
    return found


def shifted(rows: Iterable[Row], by: int) -> Draft:
    return tuple(row.at(row.depth + by) for row in rows)


def settled(rows: Iterable[Row]) -> Draft:
    """Rows that Python accepts as blocks: none deeper than its header allows, no empty block, no stray `else`."""
    kept: list[Row] = []
    headers: list[int] = []  # the depths that the open headers were given
    for row in (*rows, Row(0, "")):
        while headers and headers[-1] >= row.depth:
            headers.pop()
        depth, word = len(headers), row.word
        while kept and kept[-1].depth >= depth and kept[-1].text[-1] == ":":
            if kept[-1].word == "def" or (kept[-1].depth == depth and word in CLAUSES):
                kept.append(Row(kept[-1].depth + 1, "pass"))
            else:
                kept.pop()
        given, text = row.depth, row.text
        if word in ("elif", "else"):
            before = next((one for one in reversed(kept) if one.depth <= depth), None)
            allowed = ("if", "elif") if word == "elif" else ("if", "elif", "for", "while", "except")
            if not (before and before.depth == depth and before.word in allowed):
                if text[-1] == ":" and word == "else":
                    continue
                text = text[2:] if word == "elif" else text.partition(":")[2].strip() or text
        kept.append(row if (depth, text) == (given, row.text) else Row(depth, text, row.origin, row.moved))
        if text[-1:] == ":":
            headers.append(given)
    return tuple(kept[:-1])
