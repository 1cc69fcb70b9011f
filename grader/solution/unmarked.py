"""Cuts a solution that has no marks: a question for each function, and one for each run of results that it shows."""

from __future__ import annotations

import ast
from collections.abc import Sequence

from grader.authoring.results.source import assignments, is_written_out
from grader.authoring.results.watching import WatchedRun, is_guide
from grader.model.program import Passage, Statement
from grader.solution import wording
from grader.solution.sections import QUESTION, Section, is_prose


def cut(found: Sequence[Section], base: WatchedRun, passages: Sequence[Passage]) -> list[Section]:
    """New sections for the code, which `found` holds in its first one. Its others, written questions, are kept."""
    statements = base.source.statements
    shown = {one.at for one in base.numbers if one.shown and not one.typed}
    drawn = {one.at for one in base.drawings if not is_guide(one.value)}
    comments = [one for one in passages if not one.inside and not one.trailing]
    head = [one for one in comments if statements and one.before <= statements[0].index]
    intro = [line for line in found[0].asked if any(line in one.text for one in head) or not line]
    made = [Section(heading=found[0].heading, asked=intro)]
    is_closed = True  # the last section takes no more computing: it is the opening, or a function and its trials
    for at, statement in enumerate(statements):
        node, last = statement.node, made[-1]
        if is_prose(statement):
            continue
        if len(made) == 1 and _is_given(node):
            last.places.append(at)
            continue
        above = [one.text for one in comments if one not in head and _is_above(one, statement)]
        is_showing = isinstance(node, ast.Expr) and isinstance(node.value, ast.Call)
        is_function = isinstance(node, ast.FunctionDef) and _is_asked(node, base)
        has_shown = bool({*last.places} & (shown | drawn))
        is_same_figure = at not in shown and {*last.places} & drawn and "show(" not in statements[at - 1].code
        is_next = has_shown and (not is_showing or (bool(above) and not is_same_figure))
        is_trial = is_showing and len(made) > 1 and at not in drawn
        is_prepared = len(made) > 1 and is_function and not has_shown and not last.is_function  # by the last section
        if (is_function or is_next or (is_closed and not is_trial)) and not is_prepared:
            made.append(Section(QUESTION))
        section = made[-1]
        section.places.append(at)
        (section.answered if has_shown and not is_next and not is_function else section.asked).extend(above)
        if is_function:
            assert isinstance(node, ast.FunctionDef)
            section.is_function = True
            section.heading = f"`{node.name}({', '.join(one.arg for one in node.args.args)})`"
            section.asked.append(ast.get_docstring(node) or "")
        is_closed = is_function or (is_closed and is_showing and section.is_function)
    for text, where in found[0].directives:
        after = (one for one in made if any(_reaches(statements[at], where) for at in one.places))
        next(after, made[-1]).directives.append((text, where))
    return [*made, *found[1:]]


def _is_given(node: ast.stmt | None) -> bool:
    """Whether this is an import, or sets variables to numbers that are typed as they are."""
    values = [value for _, value in assignments(node)] if node else []
    return isinstance(node, ast.Import | ast.ImportFrom) or (bool(values) and all(map(is_written_out, values)))


def _is_above(comment: Passage, statement: Statement) -> bool:
    return comment.before == statement.index and (comment.cell != statement.cell or comment.line < statement.line)


def _reaches(statement: Statement, where: str) -> bool:
    """Whether the statement ends at or after `where`, which is a line or `cell:line`."""
    cell, _, line = where.rpartition(":")
    return (statement.cell or 0, statement.line + statement.text.count("\n")) >= (int(cell or 0), int(line))


def _is_asked(node: ast.FunctionDef, base: WatchedRun) -> bool:
    """Whether a function is a question: its docstring sets a task, or it is only tried, and leads to no result."""
    doc = ast.get_docstring(node) or ""
    returns = any(isinstance(one, ast.Return) and one.value for one in ast.walk(node))
    source, users = base.source, [node.name]
    callers: set[int] = set()
    for name in users:  # grows with the functions that call it
        new = {at for at, one in enumerate(source.names) if name in one.reads | one.reads_later} - callers
        users += [source.statements[at].name for at in sorted(new) if source.statements[at].name]
        callers |= new
    is_only_tried = all(
        isinstance(source.statements[at].node, ast.Expr | ast.Assert | ast.FunctionDef) for at in callers
    )
    is_helper = len({*users}) > 1 and any(name == node.name for name, _ in base.calls)
    return wording.asks(doc) or (is_only_tried and (bool(doc) or (returns and not is_helper)))
