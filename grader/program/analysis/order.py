"""Puts a program in the order in which its author ran it."""

from __future__ import annotations

import ast
import itertools
import textwrap
from collections.abc import Sequence
from dataclasses import replace

from grader.model.program import Statement
from grader.program.analysis.names import Names, called_name, names_of, parameters
from grader.program.analysis.tree import walk

Line = tuple[Statement, Names]


def running_order(statements: Sequence[Statement]) -> list[Line]:
    return _sort_cells(_inline_mains([_with_names(statement) for statement in _in_force(statements)]))


def _in_force(statements: Sequence[Statement]) -> list[Statement]:
    """Drops a definition that the notebook's run counts show to be replaced by one higher up."""
    last_run: dict[tuple[str, str], int] = {}
    kept = []
    for statement in statements:
        key = statement.file, statement.name
        if statement.name and statement.ran:
            if statement.ran < last_run.get(key, 0) and not _is_used_between(statement, last_run[key], statements):
                continue
            last_run[key] = statement.ran
        kept.append(statement)
    return kept


def _is_used_between(definition: Statement, end: int, statements: Sequence[Statement]) -> bool:
    """Two parts of a notebook may each use the name for a function of their own."""
    later = [one for one in statements[definition.index + 1 :] if (definition.ran or 0) <= (one.ran or 0) < end]
    return any(one.node and definition.name in names_of(one.node).reads for one in later)


def _with_names(statement: Statement) -> Line:
    if statement.node is None:
        return statement, Names(binds={statement.name} - {""})
    return statement, names_of(statement.node)


def _sort_cells(lines: list[Line]) -> list[Line]:
    """A cell that needs a name which only a later cell defines was run after that cell."""
    cells = [list(cell) for _, cell in itertools.groupby(lines, lambda line: (line[0].file, line[0].cell))]
    if len(cells) < 2 or len(cells) > 400:
        return lines
    anywhere = {name for _, names in lines for name in names.binds}
    bound: dict[str, set[str]] = {}  # each name, with what calling it reads
    ordered: list[Line] = []
    while cells:
        ready = next((cell for cell in cells if not _lacks(cell, bound) & anywhere), cells[0])
        cells.remove(ready)
        ordered += ready
        bound.update((name, names.reads_later) for _, names in ready for name in names.binds)
    return ordered


def _lacks(cell: list[Line], before: dict[str, set[str]]) -> set[str]:
    bound, lacking = dict(before), set()
    for _, names in cell:
        needed, waiting = set(), list(names.reads)
        while waiting:
            if (name := waiting.pop()) not in needed:
                needed.add(name)
                waiting += bound.get(name, ())
        lacking |= needed - bound.keys() - names.binds
        bound.update(dict.fromkeys(names.binds, names.reads_later))
    return lacking


def _inline_mains(lines: list[Line]) -> list[Line]:
    """`def main(): ...` then `main()` is a script, whose parts and nested functions can be taken one by one."""
    for definition, own in list(lines):
        node = definition.node
        if not isinstance(node, ast.FunctionDef) or parameters(node) or node.body[0].lineno == node.lineno:
            continue
        is_whole = any(isinstance(part, ast.FunctionDef) for part in node.body) and not own.writes_later
        if node.name != "main" and not is_whole:
            continue
        users = [line for line in lines if node.name in line[1].reads | line[1].reads_later]
        leaves = any(isinstance(part, ast.Return | ast.Nonlocal | ast.Yield) for part in _own_nodes(node))
        if leaves or len(users) > 1 or (users and not _is_bare_call(users[0][0], node.name)):
            continue
        body = [_with_names(part) for part in _body(definition, node)]
        others = [line for line in lines if line[0] is not definition]
        shared = {name for _, names in others for name in names.reads_later}
        if body and not any(names.binds & shared for _, names in body):
            at = others.index(users[0]) if users else len(others)
            lines = others[:at] + body + others[at + 1 :]
    return lines


def _is_bare_call(statement: Statement, name: str) -> bool:
    node = statement.node
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Call) and called_name(node.value) == name


def _own_nodes(function: ast.FunctionDef) -> list[ast.AST]:
    nested = [part for part in function.body if isinstance(part, ast.FunctionDef | ast.ClassDef)]
    own = [node for part in function.body if part not in nested for node in walk(part)]
    return own + [node for part in nested for node in walk(part) if isinstance(node, ast.Nonlocal)]


def _body(definition: Statement, function: ast.FunctionDef) -> list[Statement]:
    code, text = definition.code.split("\n"), definition.text.split("\n")
    parts: list[Statement] = []
    for node in function.body:
        first = min(part.lineno for part in (node, *getattr(node, "decorator_list", ()))) - 1
        source = textwrap.dedent("\n".join(code[first : node.end_lineno]))
        try:
            (parsed,) = ast.parse(source).body
        except (SyntaxError, ValueError):
            return []
        written, name = "\n".join(text[first : node.end_lineno]), getattr(node, "name", "")
        line = definition.line + first
        parts.append(replace(definition, line=line, text=written, code=source, node=parsed, lead="", name=name))
    return parts
