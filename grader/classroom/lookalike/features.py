"""A copy as two sets of hashes: one for each line of code, and one for each two lines in a row."""

from __future__ import annotations

import ast
import builtins
import textwrap
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from grader.model.copy import Copy, File
from grader.model.program import Statement
from grader.model.text import printable

_MOST = 2000  # hashes kept of each kind; a real copy has about 200
_SHOWN = 20_000  # characters of a copy shown side by side
_SHORTEST = 5  # tokens in a line that says something on its own
_BLOCKS = ("body", "orelse", "handlers", "finalbody", "cases")
_SILENT = {*_BLOCKS, "ctx", "annotation", "returns", "type_comment", "type_params", "kind"}


@dataclass(frozen=True)
class Fingerprint:
    shapes: tuple[int, ...] = ()  # without names, strings or chosen numbers: renaming changes nothing
    wordings: tuple[int, ...] = ()  # with them: tells a plain copy of plain code from another plain solution


def fingerprint(copy: Copy) -> Fingerprint:
    shapes: set[int] = set()
    wordings: set[int] = set()
    statements = _statements(copy)
    for block in _blocks([statement.node for statement in statements if statement.node]):
        lines = [_tokens(node, []) for node in block]
        shapes |= _hashes([_shape(line) for line in lines])
        wordings |= _hashes([[text for _, text in line] for line in lines])
    for statement in statements:
        if not statement.node:
            wordings |= _hashes([list("".join(line.split())) for line in statement.text.splitlines()])
    return Fingerprint(tuple(sorted(shapes)[:_MOST]), tuple(sorted(wordings)[:_MOST]))


def of_source(code: str) -> Fingerprint:
    name = "given.ipynb" if code.lstrip().startswith("{") else "given.py"
    return fingerprint(Copy("", "", (File(name, code.encode(errors="replace")),)))


def code_of(copy: Copy) -> str:
    """The code as the student wrote it, without a notebook's prose and outputs."""
    pieces = []
    for statement in _statements(copy):
        text = textwrap.dedent(statement.text).strip("\n")  # the body of `if __name__ == …` comes without its `if`
        pieces.append(f"\n{text}\n" if "\n" in text else text)
    return shortened("\n".join(pieces).replace("\n\n\n", "\n\n").strip("\n"))


def shortened(code: str) -> str:
    return printable(code if len(code) <= _SHOWN else code[:_SHOWN] + "\n…")


def _statements(copy: Copy) -> Sequence[Statement]:
    from grader.program.reading import read

    return read(copy).statements


def _blocks(nodes: Sequence[ast.AST]) -> Iterator[list[ast.AST]]:
    """The lines of the top level, then of each function: the order of the functions does not count."""
    top: list[ast.AST] = []
    for node in nodes:
        if isinstance(node, ast.FunctionDef):
            yield list(_lines(node))
        else:
            top += _lines(node)
    yield top


def _lines(node: ast.AST) -> Iterator[ast.AST]:
    prose = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    if not prose and not isinstance(node, (ast.Import, ast.ImportFrom, ast.Pass)):
        yield node
    for field in _BLOCKS:
        for child in getattr(node, field, ()):
            yield from _lines(child)


def _tokens(node: Any, found: list[tuple[str, str]], called: bool = False) -> list[tuple[str, str]]:
    """Adds a statement without the block under it, as (`name` | `value` | `syntax`, text). The same in every Python."""
    kind = type(node)
    if kind is ast.Name:
        found.append(("syntax" if called and hasattr(builtins, node.id) else "name", node.id))
    elif kind is ast.Constant:
        value = node.value
        fixed = value is None or (isinstance(value, (int, float)) and value in (0, 1, 2, 4, 0.5, 0.25))
        found.append(("syntax" if fixed else "value", hex(value) if isinstance(value, int) else ascii(value)))
    elif kind is ast.Attribute:
        _tokens(node.value, found).append(("syntax", node.attr))
    elif kind is list:
        for item in node:
            _tokens(item, found)
    elif kind is str:
        found.append(("name", node))
    elif isinstance(node, ast.AST):
        found.append(("syntax", kind.__name__))
        for field in node._fields:
            if field not in _SILENT or (field in _BLOCKS and isinstance(node, ast.expr)):
                _tokens(getattr(node, field, None), found, field == "func")
    return found


def _shape(line: list[tuple[str, str]]) -> list[str]:
    """Names become their rank in the line, which keeps `a = a + b` apart from `a = b + c`."""
    ranks: dict[str, int] = {}
    return [
        text if role == "syntax" else str(ranks.setdefault(text, len(ranks))) + "$" if role == "name" else "#"
        for role, text in line
    ]


def _hashes(lines: list[list[str]]) -> set[int]:
    pairs = [[*first, "\n", *second] for first, second in pairwise(lines)]
    telling = [line for line in lines if len(line) >= _SHORTEST] + [pair for pair in pairs if len(pair) > 2 * _SHORTEST]
    return {zlib.crc32(" ".join(tokens).encode(errors="replace")) for tokens in telling}
