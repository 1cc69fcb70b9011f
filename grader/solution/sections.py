"""Cuts a solution at the teacher's own marks: `## Q1`, `#%% Question 2`, `# a)`, Markdown headings and tasks."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from grader.model.program import Passage, Statement
from grader.solution import wording

PART, QUESTION, ITEM = 1, 2, 3  # how deep a mark is

_DECORATION = r"[\s#%*_>=~\-–—|]*"
_END = r"(?:\s*[.:)\-–—/°]+|\s|$)"
_MARKS = {
    "question": rf"(?:Q|Question|Qu\.?)\s*(?:n°\s*)?\.?\s*"
    rf"((?:[IVX]+\.)?\d+(?:\.\d+|\.?[a-h](?![\w'’]))?)(?!\s*[=*])[*_]*{_END}",
    "part": rf"(?:Exercice|Exercise|Exo|Ex\.?|Partie|Part|[ÉE]tape|Step|Probl[èe]me|Problem)"
    rf"\s*(?:n°\s*)?(\d+(?:\.\d+)?|(?-i:[IVX]+|[A-F]))[*_]*{_END}",
    "roman": r"(?-i:([IVX]+(?:\.\d+)?))\s*[.)/\-–—]\s",
    "number": r"\(?((?-i:[A-D]\.)?\d{1,2}(?:\.\d{1,2}|\.?[a-h])?)\s*(?:°?[)/]|\.|\s[-–—])[*_]*(?:\s+(?![\d*/+=])|$)",
    "letter": r"\(?(?-i:([a-h]))[.)][*_]*(?:\s|$)",
    "task": r"()(?:[ÀA] vous(?: de jouer)?|[ÀA] faire|Travail(?: à faire| demandé)?"
    r"|Consigne|Exercice|Question|Task|TODO|Your turn)[\s*_]*(?:[:!.]|$)",
}
_DEPTHS = {"question": QUESTION, "part": PART, "roman": PART, "number": QUESTION, "letter": ITEM, "task": QUESTION}
_ANSWER = re.compile(
    rf"{_DECORATION}(?:r[ée]ponses?|solution|correction|corrig[ée]|answer)\b[\s*_]*(?:\[\w+\]\s*)?(?:[:.]|$)[\s*_]*",
    re.I,
)
_DIRECTIVE = re.compile(r"\W*tpgrader\s*:(.*?)(?:-->)?$", re.I)
_NOISE = re.compile(r"-\*- coding|^coding[:=]|^!/|^In ?\[[\d ]*\]|^@author|^Created on|^<(?:code|markdown)cell>")
_BANNER = re.compile(r"\s*[-=*#~]{3,}")


@dataclass(eq=False)
class Section:
    """The words and the statements from one mark to the next."""

    depth: int = 0  # 0 for what comes before the first mark
    number: str = ""
    heading: str = ""  # the words of a part's mark
    part: Section | None = None  # the mark that it stands under
    asked: list[str] = field(default_factory=list)  # the statement
    answered: list[str] = field(default_factory=list)  # her answer, and her comments on the code
    places: list[int] = field(default_factory=list)
    directives: list[tuple[str, str]] = field(default_factory=list)  # each with where it stands
    is_function: bool = False  # in a solution without marks, it stands for one function

    @property
    def statement(self) -> str:
        return re.sub(r"\n{3,}", "\n\n", "\n".join(self.asked)).strip()

    @property
    def answer(self) -> str:
        return "\n".join(self.answered).strip()


@dataclass(frozen=True)
class _Line:
    """A line of her comments or of her Markdown."""

    text: str
    where: str
    is_markdown: bool
    is_heading: bool
    is_task: bool  # it opens a Markdown cell that asks for something
    mark: tuple[str, str, str] | None  # its kind, its number, and the words after it


def sections(
    statements: Sequence[Statement],
    passages: Sequence[Passage],
    file: str,
    cells: dict[int | None, tuple[bool, list[str]]],
) -> list[Section]:
    """The sections of `file`, of which the first comes before any mark.

    `cells` gives, by number, whether each is code, and its lines.
    """
    by_index = {one.index: at for at, one in enumerate(statements)}
    items: list[tuple[tuple[int, int], _Line | int]] = []
    for passage in passages:
        holder = statements[by_index[passage.before]] if passage.before in by_index else None
        is_inside = holder and not is_prose(holder) and holder.cell == passage.cell and holder.line <= passage.line
        if passage.file == file and not is_inside and not passage.inside and not passage.trailing:
            items += [((passage.cell or 0, passage.line), line) for line in _lines(passage, *cells[passage.cell])]
        elif passage.file == file:
            found = (line for line in _lines(passage, True, []) if _DIRECTIVE.match(line.text))
            items += [((passage.cell or 0, passage.line), line) for line in found]
    items += [
        ((one.cell or 0, one.line) if one.file == file else (-1, at), at)
        for at, one in enumerate(statements)
        if not is_prose(one)
    ]
    return _joined(_cut([item for _, item in sorted(items, key=lambda pair: pair[0])]))


def is_prose(statement: Statement) -> bool:
    """Whether this is a bare string, which serves as a comment."""
    node = statement.node
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant) and isinstance(node.value.value, str)


def _lines(passage: Passage, is_code: bool, rows: list[str]) -> Iterator[_Line]:
    text = passage.text if is_code else wording.without_html(passage.text)
    is_fenced, is_first = False, not is_code and wording.asks(text)
    for n, line in enumerate(text.split("\n")):
        row = passage.line + n - 1
        raw = rows[row].strip() if is_code and row < len(rows) else line
        is_fenced ^= line.lstrip().startswith("```")
        if is_code:
            boxed = 0 < row < len(rows) - 1 and all(
                _BANNER.match(rows[row + step].lstrip("# ") or rows[row + step]) for step in (-1, 1)
            )
            is_heading = bool(re.match(r"#\s*%%|##+\s*\w|#+\s*[-=*~#]{3,}\s*\w", raw)) or boxed
        else:
            is_heading = bool(re.match(r"#{1,6}\s", line)) and not is_fenced
        words = re.sub(rf"^{_DECORATION}", "", line)
        if _NOISE.search(line) or (is_code and line.strip() and not words and not is_heading):
            continue
        where = f"{passage.cell}:{row + 1}" if passage.cell else str(row + 1)
        shown = re.sub(r"[\s#=~-]{3,}$", "", words) if is_heading else re.sub(r"^\s*> ?", "", line)
        yield _Line(shown, where, not is_code, is_heading, is_first, None if is_fenced else _mark(words))
        is_first = False


def _mark(words: str) -> tuple[str, str, str] | None:
    for kind, pattern in _MARKS.items():
        if match := re.match(pattern, words, re.I):
            rest = re.sub(r"^[\s*_.:)\-–—]*|[\s#=~-]{3,}$", "", words[match.end() :])
            return kind, match[1], rest.removesuffix("**") if rest.count("**") == 1 else rest
    return None


def _cut(items: Sequence[_Line | int]) -> list[Section]:
    """A section for each mark, from her lines and her statements (by rank) in the order of the file."""
    kinds = [item.mark[0] for item in items if isinstance(item, _Line) and item.mark]
    # Beside `Q1`, a numbered list is a list; and `b.` is a mark only after `a.`
    ignored = {"number"} if kinds.count("question") > 1 else set()
    found, letter, is_answer = [Section()], "", False
    for item in items:
        current = found[-1]
        if isinstance(item, int):
            current.places.append(item)
        elif directive := _DIRECTIVE.match(item.text):
            current.directives.append((directive[1], item.where))
        elif answer := _ANSWER.match(item.text):
            is_answer = bool(current.depth or current.places)
            current.answered += [item.text[answer.end() :]] * is_answer
        else:
            kind, number, rest = item.mark or ("", "", item.text)
            is_next = kind != "letter" or number in ("a", chr(ord(letter or " ") + 1))
            if (
                kind
                and is_next
                and (kind not in ignored or item.is_heading)
                and not (is_answer and kind == "number" and item.is_markdown and not wording.asks(rest))
            ):
                letter = number if kind == "letter" else ""
                depth = PART if item.is_heading and item.is_markdown and kind == "number" else _DEPTHS[kind]
            elif item.is_heading and (item.text or not current.depth or current.depth == PART):
                depth, number, rest = PART, "", item.text
            elif item.is_task and (current.places or not current.depth) and not {"question", "task"} & set(kinds):
                depth, number, rest = QUESTION, "", item.text
            else:
                is_hers = is_answer or (current.places and current.depth)  # and not for the students
                (current.answered if is_hers else current.asked).append(item.text)
                continue
            part = next((one for one in reversed(found) if 0 < one.depth < depth), None)
            found.append(Section(depth, number, rest if depth == PART else "", part, [rest] * (depth != PART)))
            is_answer = False
    return found


def _joined(found: list[Section]) -> list[Section]:
    """The sections, once each mark without code has become a written question, or has joined the code after it."""
    kept, waiting = [found[0]], list[str]()
    for at, section in enumerate(found[1:], 1):
        later = found[at + 1 :]
        again = (one for one in later if (one.depth, one.number) == (section.depth, section.number) and one.places)
        is_list = section.part is None or not section.part.number
        if section.places:
            section.asked[:0], waiting = waiting, []
            kept.append(section)
        elif section.number and is_list and not any(one.places for one in kept[1:]) and (twin := next(again, None)):
            twin.asked[:0] = section.asked  # the statement stands at the top, and its numbers come again with the code
            twin.directives[:0] = section.directives
        elif _is_written(section, later):
            section.asked[:0], waiting = waiting, []
            kept.append(section)
        elif section.depth == PART and len(kept) == 1 and not section.number:
            kept[0].heading = kept[0].heading or section.heading
            kept[0].asked += section.asked
            kept[0].directives += section.directives
        else:
            waiting += [*section.asked, ""] if section.statement else []
            kept[0].directives += section.directives  # of no question, which she is told
    return kept


def _is_written(section: Section, later: Sequence[Section]) -> bool:
    """Whether a section without code is a question to answer in words."""
    if later and later[0].part is section:
        return False
    if section.depth == PART:
        return wording.wants_words(f"{section.heading}\n{section.statement}") and bool(
            section.number or section.answer or wording.asks(section.statement)
        )
    is_shared = (
        later and later[0].depth == section.depth and wording.wants_code(section.statement) and not section.answer
    )
    return not is_shared or (wording.wants_words(section.statement) and not wording.wants_code(section.statement))
