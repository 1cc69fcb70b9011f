"""Cuts a solution that has no marks: a question for each function, and one for each run of results that it shows."""

from __future__ import annotations

import ast
from collections.abc import Sequence

from grader.authoring.results.source import assignments, is_written_out
from grader.authoring.results.watching import WatchedRun, is_guide
from grader.model.program import Passage
from grader.solution import wording
from grader.solution.sections import QUESTION, Section, is_prose


def cut(found: Sequence[Section], base: WatchedRun, passages: Sequence[Passage]) -> list[Section]:
    """`found` holds all the code in its first section; any others are written questions."""
    statements = base.source.statements
    shown = {one.at for one in base.numbers if one.shown and not one.typed}
    drawn = {one.at for one in base.drawings if not is_guide(one.value)}
    head = [
        one
        for one in passages
        if statements and one.before <= statements[0].index and not one.inside and not one.trailing
    ]
    opening = Section(
        heading=found[0].heading,
        asked=[line for line in found[0].asked if any(line in one.text for one in head) or not line],
        directives=[],
    )
    made, is_closed = [opening], True
    for at, statement in enumerate(statements):
        if is_prose(statement):
            continue
        node = statement.node
        above = [
            one.text
            for one in passages
            if one.before == statement.index
            and one not in head
            and not one.trailing
            and not one.inside
            and (one.cell != statement.cell or one.line < statement.line)
        ]
        values = [value for _, value in assignments(node)] if node else []
        is_given = isinstance(node, ast.Import | ast.ImportFrom) or (bool(values) and all(map(is_written_out, values)))
        is_showing = isinstance(node, ast.Expr) and isinstance(node.value, ast.Call)
        if is_given and len(made) == 1:
            opening.places.append(at)
            continue
        is_function = isinstance(node, ast.FunctionDef) and _is_asked(node, base)
        has_shown = bool({*made[-1].places} & (shown | drawn))
        is_next = has_shown and (
            not is_showing
            or (bool(above) and (at in shown or not {*made[-1].places} & drawn or "show(" in statements[at - 1].code))
        )
        if is_function or is_next or (is_closed and not (is_showing and len(made) > 1 and at not in drawn)):
            if not (len(made) > 1 and is_function and not has_shown and not made[-1].is_function):
                made.append(Section(QUESTION))
        section = made[-1]
        section.places.append(at)
        (section.answered if has_shown and not is_next and not is_function else section.asked).extend(above)
        if is_function:
            assert isinstance(node, ast.FunctionDef)
            section.is_function, section.heading = (
                True,
                f"`{node.name}({', '.join(one.arg for one in node.args.args)})`",
            )
            section.asked += [ast.get_docstring(node) or ""]
        is_closed = is_function or (is_closed and is_showing and section.is_function)
    for text, where in found[0].directives:
        cell, _, line = where.rpartition(":")
        after = [
            n
            for n, one in enumerate(made)
            if any(
                (s.cell or 0, s.line + s.text.count("\n")) >= (int(cell or 0), int(line))
                for s in (statements[at] for at in one.places)
            )
        ]
        made[after[0] if after else -1].directives.append((text, where))
    return [*made, *found[1:]]


def _is_asked(node: ast.FunctionDef, base: WatchedRun) -> bool:
    """Its docstring sets it as a task, or it returns something and is only tried: others are her way to a result."""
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
