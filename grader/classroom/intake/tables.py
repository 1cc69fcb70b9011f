"""The one reader of CSV and XLSX files, as spreadsheets really save them."""

from __future__ import annotations

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from grader.classroom.intake import limits, messages
from grader.classroom.intake.names import uncoloured
from grader.model.errors import UserError
from grader.program.reading.decoding import guess

Rows = tuple[tuple[str, ...], ...]

HEADINGS_WITHIN = 30  # rows from the top: more than the titles of any export
_DELIMITERS = ";\t,|"


@dataclass(frozen=True)
class Table:
    """Cells as they are in the file, colour codes apart, and the encoding to write them back in."""

    rows: Rows  # blank rows included; their lengths may differ
    encoding: str = "utf-8-sig"
    title: str = ""  # of a workbook's sheet


def read_sheets(path: Path) -> list[Table]:
    """A CSV file, or the visible sheets of a workbook; at least one table. The content decides, not the extension."""
    try:
        with path.open("rb") as stream:
            data = stream.read(limits.TABLE_SIZE + 1)
    except FileNotFoundError:
        raise UserError(messages.NOT_FOUND.format(name=str(path))) from None
    except OSError:
        why = messages.NOT_A_TABLE if path.is_dir() else messages.UNREADABLE
        raise UserError(why.format(name=str(path))) from None
    if len(data) > limits.TABLE_SIZE:
        raise UserError(messages.TOO_BIG.format(name=path.name, limit=limits.TABLE_SIZE // limits.MB))
    tables = _workbook(data, path.name) if data.startswith(b"PK\x03\x04") else [parse_csv(data, path.name)]
    if any(len(table.rows) > limits.TABLE_ROWS for table in tables):
        raise UserError(messages.LONG_TABLE.format(name=path.name, limit=limits.TABLE_ROWS))
    return tables


def parse_csv(data: bytes, name: str) -> Table:
    text, encoding = guess(data)
    text = uncoloured(text.rstrip("\x1a"))  # before the cells are split, since a code may hold a `;`
    if re.search(r"[\x00-\x08]", text) or text.startswith(("%PDF", "{\\rtf", "<")):
        raise UserError(messages.NOT_A_TABLE.format(name=name))
    if hint := re.match(r'"?sep=(.)"?[;,\t]*(\r\n|\n|\r)', text):  # Excel's own
        delimiter, text = hint[1], text[hint.end() :]
    else:
        delimiter = max(_DELIMITERS, key=lambda candidate: _regularity(text[:100_000], candidate))
    rows: list[tuple[str, ...]] = []
    try:
        # A last line of our own comes back as a row unless an open quote has swallowed it.
        reader = csv.reader(io.StringIO(text.rstrip("\r\n") + "\n.", newline=""), delimiter=delimiter)
        start = line = 0
        for row in reader:
            rows.append(tuple(row))
            start, line = line + 1, reader.line_num
    except (csv.Error, ValueError):
        raise UserError(messages.NOT_A_TABLE.format(name=name)) from None
    if rows.pop() != (".",):
        raise UserError(messages.OPEN_QUOTE.format(name=name, line=start))
    return Table(tuple(rows), encoding)


def _regularity(text: str, delimiter: str) -> int:
    """How many rows have the commonest number of cells, if that is several. Titles and footers do not disturb it."""
    try:
        rows = islice(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter), 200)
        widths = Counter(len(row) for row in rows if len(row) > 1)
    except csv.Error:
        return 0
    # Rows cut short of their empty cells still count for something.
    return max(widths.values(), default=0) + sum(widths.values())


def _workbook(data: bytes, name: str) -> list[Table]:
    import openpyxl

    tables = []
    try:
        if sum(info.file_size for info in zipfile.ZipFile(io.BytesIO(data)).infolist()) > 5 * limits.TABLE_SIZE:
            raise ValueError("too large once unpacked")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles, which are not read
            for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()  # some programs state them wrong
                cells = islice(sheet.iter_rows(values_only=True), 2 * limits.TABLE_ROWS)
                rows = [tuple(map(_cell, row[: limits.TABLE_COLUMNS])) for row in cells]
                while rows and not any(rows[-1]):
                    rows.pop()
                if rows and sheet.sheet_state == "visible":
                    tables.append(Table(tuple(rows), title=sheet.title))
    except Exception:  # openpyxl lets through whatever zipfile and the XML parser raise
        raise UserError(messages.NOT_A_TABLE.format(name=name)) from None
    return tables or [Table(())]


def _cell(value: object) -> str:
    return "" if value is None else str(int(value) if isinstance(value, float) and value.is_integer() else value)
