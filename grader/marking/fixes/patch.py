"""A copy with some of its lines changed, and the way from rows back to lines, comments and margins kept."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from grader.marking.fixes.rows import Draft, Row, parents
from grader.model.copy import Copy, File
from grader.model.fix import Edit, Hunk
from grader.model.program import Statement
from grader.program.reading.files import cells_of, is_code
from grader.program.reading.limits import Unreadable
from grader.program.reading.lines import logical_lines
from grader.program.reading.notebook import Cell
from grader.program.reading.repairs import plain_characters

Where = tuple[str, int | None]  # a file, and a cell
Lines = tuple[tuple[int, str], ...]  # each with its number in the copy as handed in, or 0
_AROUND = 2  # unchanged lines shown on each side of a change
_DOCSTRING = re.compile(r'[rRuU]?""')


@dataclass(frozen=True)
class Patch:
    """A copy as handed in, and the present lines of each file or cell that has changed."""

    handed_in: Copy
    cells: dict[str, list[Cell]]
    changed: dict[Where, Lines]

    @classmethod
    def of(cls, copy: Copy) -> Patch:
        cells = {}
        for file in filter(is_code, copy.files):
            try:
                cells[file.name] = cells_of(file)[0]
            except Unreadable:
                continue
        return cls(copy, cells, {})

    def lines(self, where: Where) -> Lines:
        return self.changed[where] if where in self.changed else self._first(where)

    def after(self, edits: Iterable[Edit]) -> Patch:
        """The patch with these edits made too. They count lines as they now stand."""
        patch = replace(self, changed=dict(self.changed))
        for edit in sorted(edits, key=lambda edit: (edit.first, edit.last), reverse=True):
            lines = patch.lines(where := (edit.file, edit.cell))
            patch.changed[where] = (*lines[: edit.first - 1], *((0, line) for line in edit.lines), *lines[edit.last :])
        return patch

    def without(self, statements: Iterable[Statement]) -> Patch:
        """The patch with `pass` in the place of these statements. The other lines keep their numbers."""
        edits = []
        for one in statements:
            more, margin = one.text.count("\n"), self.lines((one.file, one.cell))[one.line - 1][1]
            margin = margin[: len(margin) - len(margin.lstrip())]
            edits.append(Edit(one.file, one.cell, one.line, one.line + more, (f"{margin}pass", *[""] * more)))
        return self.after(edits)

    def edits(self) -> tuple[Edit, ...]:
        """The edits that lead here from the copy as handed in. No two touch."""
        found = []
        for where in sorted(self.changed, key=lambda where: (where[0], where[1] or 0)):
            first, last, new = self._first(where), 0, list[str]()
            for number, text in (*self.changed[where], (len(first) + 1, "")):
                if not number:
                    new.append(text)
                    continue
                if new != [line for _, line in first[last : number - 1]]:
                    found.append(Edit(*where, last + 1, number - 1, tuple(new)))
                last, new = number, []
        return tuple(found)

    def copy(self) -> Copy:
        names = {name for name, _ in self.changed}
        files = (File(one.name, self._data(one.name)) if one.name in names else one for one in self.handed_in.files)
        return replace(self.handed_in, files=tuple(files))

    def hunks(self, edits: Sequence[Edit]) -> tuple[Hunk, ...]:
        """These edits as a diff, with a few lines around each."""
        found = []
        for where, together in groupby(edits, lambda edit: (edit.file, edit.cell)):
            rows = list(_rows(self._first(where), list(together)))
            near = {n for at, row in enumerate(rows) if row[0] != " " for n in range(at - _AROUND, at + _AROUND + 1)}
            for shown, run in groupby(range(len(rows)), near.__contains__):
                if shown:
                    found.append(Hunk(*where, self._cell(where).ran, _trimmed([rows[at] for at in run])))
        return tuple(found)

    def _cell(self, where: Where) -> Cell:
        return next(cell for cell in self.cells[where[0]] if cell.number == where[1])

    def _first(self, where: Where) -> Lines:
        return tuple(enumerate(self._cell(where).source.split("\n"), 1))

    def _data(self, name: str) -> bytes:
        listed: list[dict[str, object]] = []
        for cell in self.cells[name]:
            source = "\n".join(text for _, text in self.lines((name, cell.number)))
            if cell.number is None:
                return source.encode(errors="replace")
            listed += [{"cell_type": "markdown", "source": ""}] * (cell.number - 1 - len(listed))
            kind = "code" if cell.is_code else "markdown"
            listed.append({"cell_type": kind, "source": source, "execution_count": cell.ran})
        return json.dumps({"cells": listed, "nbformat": 4}).encode()


def _rows(lines: Lines, edits: list[Edit]) -> Iterator[tuple[str, int, str]]:
    at = 0
    for edit in edits:
        yield from ((" ", *line) for line in lines[at : edit.first - 1])
        yield from (("-", *line) for line in lines[edit.first - 1 : edit.last])
        yield from (("+", 0, text) for text in edit.lines)
        at = edit.last
    yield from ((" ", *line) for line in lines[at:])


def _trimmed(rows: list[tuple[str, int, str]]) -> tuple[tuple[str, int, str], ...]:
    filled = [at for at, (sign, _, text) in enumerate(rows) if sign != " " or text.strip()]
    return tuple(rows[filled[0] : filled[-1] + 1])


@dataclass
class _Seat:
    """Where one of the student's rows stands in the file."""

    where: Where
    first: int
    last: int
    end: int  # with the docstring that follows it
    margin: str
    comment: str  # the one that ends it, with the spaces before
    statement: int


class Layout:
    """The rows of some statements of a copy, and the edits that turn them into other rows."""

    def __init__(self, patch: Patch, statements: Sequence[Statement]) -> None:
        self._patch = patch
        self.seats: list[_Seat] = []
        rows: list[Row] = []
        taken = set()  # `a = 1; b = 2` is two statements, and one row
        for statement in statements:
            where, widths = (statement.file, statement.cell), list[int]()
            lines = patch.lines(where)[statement.line - 1 :][: statement.text.count("\n") + 1]
            for line in logical_lines("\n".join(text for _, text in lines)):
                first, last = statement.line + line.first, statement.line + line.last
                if not line.body or (where, first) in taken:
                    continue
                taken.add((where, first))
                if _DOCSTRING.fullmatch(line.bare) and widths:
                    self.seats[-1].end = last
                    continue
                widths = [width for width in widths if width < line.width] + [line.width]
                comment = next((text for row, text in line.comments if row == line.last), "")
                code = line.body.removesuffix(comment).rstrip()
                ending = line.body[len(code) :] if comment else ""
                rows.append(Row(len(widths) - 1, plain_characters(code) or "pass", len(rows)))
                self.seats.append(_Seat(where, first, last, last, line.indent, ending, statement.index))
        self.rows: Draft = tuple(rows)

    def row_at(self, where: Where, line: int) -> int | None:
        return next((n for n, at in enumerate(self.seats) if at.where == where and at.first <= line <= at.last), None)

    def patched(self, draft: Draft) -> Patch:
        return self._patch.after(self._edits(draft))

    def _edits(self, draft: Draft) -> Iterator[Edit]:
        staying = {row.origin: at for at, row in enumerate(draft) if row.origin >= 0 and not row.moved}
        margins, moved = self._margins(draft), {row.origin for row in draft if row.moved}
        added: dict[tuple[Where, int], list[str]] = {}
        for at, row in enumerate(draft):
            seat = self.seats[row.origin]
            lines = (margins[at] + row.text + (seat.comment if row.origin >= 0 else "")).split("\n")
            if row.origin not in staying:
                added.setdefault(self._gap(draft, at, staying), []).extend(lines)
            elif (row.text, margins[at]) != (self.rows[row.origin].text, seat.margin):
                yield Edit(*seat.where, seat.first, seat.last, tuple(lines))
        for origin, seat in enumerate(self.seats):
            if origin not in staying:
                comment = (seat.margin + seat.comment.strip(),) if seat.comment and origin not in moved else ()
                yield Edit(*seat.where, seat.first, seat.last, comment)
        yield from (Edit(*where, line + 1, line, tuple(lines)) for (where, line), lines in added.items())

    def _gap(self, draft: Draft, at: int, staying: dict[int, int]) -> tuple[Where, int]:
        """The line after which a new row goes: where a row was taken out, else beside the rows that it serves."""
        before = max((origin for origin, place in staying.items() if place < at), default=-1)
        after = min((origin for origin, place in staying.items() if place > at), default=len(self.seats))
        if after > before + 1:
            return self.seats[before + 1].where, self.seats[before + 1].first - 1
        is_outside = any(row.depth == 0 for row in draft[staying.get(before, -1) + 1 : at + 1])
        if after < len(self.seats) and (before < 0 or (is_outside and not self.rows[after].depth)):
            return self.seats[after].where, self.seats[after].first - 1
        return self.seats[before].where, self.seats[before].end

    def _margins(self, draft: Draft) -> list[str]:
        """Each row's margin. A block keeps its own if it can; a new one takes the student's usual step."""
        was, above = parents(self.rows), parents(draft)
        steps = (self.seats[at].margin[len(self.seats[up].margin) :] for at, up in enumerate(was) if up >= 0)
        step = next(filter(None, steps), "    ")
        margins: list[str] = []
        inner: dict[int, str] = {}
        for at, up in enumerate(above):
            if up < 0:
                known = next((row for row in (*draft[at:], *draft[:at][::-1]) if self._is_on_top(row)), self.rows[0])
                margins.append(self.seats[known.origin].margin)
                continue
            if up not in inner:
                siblings = (row for row, one in zip(draft, above, strict=True) if one == up and row.origin >= 0)
                own = (self.seats[row.origin].margin for row in siblings if self.rows[row.origin].depth == row.depth)
                inner[up] = next((margin for margin in own if len(margin) > len(margins[up])), margins[up] + step)
            margins.append(inner[up])
        return margins

    def _is_on_top(self, row: Row) -> bool:
        return row.origin >= 0 and not row.depth and not self.rows[row.origin].depth
