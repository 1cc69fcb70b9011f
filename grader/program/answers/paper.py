"""What a student wrote, without what was given, sorted by the question that it stands under."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from grader.model.program import Passage, Program, Statement
from grader.model.result import Excerpt
from grader.program.answers import wording
from grader.program.answers.given import prepared
from grader.program.answers.texts import is_prose, question_named, texts

LONGEST_LINE = 5000


@dataclass(frozen=True)
class Paragraph:
    """Lines of the student's own that follow each other."""

    passage: Passage
    under: tuple[str, ...] = ()  # the questions whose marker or number it follows, even after some code
    direct: bool = False  # with no code in between
    marked: bool = False  # directly after the word "answer"
    elsewhere: bool = False  # under the marker or the number of a question that we were not asked about
    heading: str = ""  # the last one above, or the last line of the statement
    on_code: bool = False  # a comment that touches code, a docstring or a printed string
    origin: int = 0  # shared by the paragraphs of one comment or cell

    @property
    def excerpt(self) -> Excerpt:
        return excerpt_of(self.passage)


def excerpt_of(passage: Passage) -> Excerpt:
    return Excerpt(passage.file, passage.cell, passage.line, passage.text, "prose", ran=passage.ran)


class Paper:
    """A copy's answers that are not code. Build it once for a copy, and pass it to `find_formula` and `find_number`.

    `ids` are the questions, all of them if possible. A section opens with `Réponse [id] :` or `Answer [id]:`; an id
    such as `q43` or `q43_proof` is also opened by `Q43`, `Question 43` or `43)`, and by `q43 = "…"` in code.
    `given` holds the statement and the starter, in every language.
    """

    def __init__(self, program: Program, ids: Sequence[str], given: Sequence[str] = ()) -> None:
        self.paragraphs: list[Paragraph] = []
        self.code: list[tuple[Statement, tuple[str, ...]]] = []  # the student's own, with the questions above it
        self._statements = program.statements
        self._given = prepared(tuple(given))
        self._ids = {name.lower(): name for name in ids}
        self._numbers = {
            name: int(n[1]) for name in ids if (n := re.match(r"(?:q|question)?_?(\d{1,3})(?!\d)", name, re.I))
        }
        self._state = Paragraph(Passage("", None, 0, "", 0))
        self._empty = True  # nothing has been written since the last label
        self._done = 0
        for origin, (passage, variable) in enumerate(texts(program)):
            self._pass_code(passage.before + bool(passage.inside and not self._state.direct))
            self._read(passage, variable, origin)
        self._pass_code(len(self._statements))

    def questions_named(self, variable: str) -> tuple[str, ...]:
        """The questions that a variable such as `q40` or `reponse_tau` answers."""
        name = question_named(variable)
        if number := re.fullmatch(r"(?:q|question)?_?(\d{1,3})(?:_?[a-z]\w*)?", name):
            return self._numbered((int(number[1]),))
        return (self._ids[name],) if name in self._ids else ()

    def _numbered(self, numbers: tuple[int, ...]) -> tuple[str, ...]:
        return tuple(name for name, number in self._numbers.items() if number in numbers)

    def _pass_code(self, end: int) -> None:
        """Move on to the statement `end`, and record the student's own code on the way."""
        for statement in self._statements[self._done : end]:
            if not is_prose(statement) and not re.match(r"[rRuUfF]?[\"']|print\b", statement.code):
                self._state = replace(self._state, direct=False, marked=False, elsewhere=False)
                if not self._given.has_code(statement.text):
                    self.code.append((statement, self._state.under))
        self._done = max(self._done, end)

    def _read(self, passage: Passage, variable: str, origin: int) -> None:
        if passage.file != self._state.passage.file:
            self._state = Paragraph(passage)
        named = self.questions_named(variable) if variable else ()
        saved = self._state
        if named:
            self._state = Paragraph(passage, named, direct=True, marked=True)
        on_code = bool(variable and not named) or self._touches_code(passage)
        for first, lines, state in self._runs(passage, on_code):
            own = replace(passage, line=passage.line + first, text="\n".join(lines))
            self.paragraphs.append(replace(state, passage=own, on_code=on_code, origin=origin))
        if named:
            self._state = saved

    def _touches_code(self, passage: Passage) -> bool:
        if passage.inside or passage.trailing or passage.before >= len(self._statements):
            return bool(passage.inside or passage.trailing)
        below = self._statements[passage.before]
        same_place = (below.file, below.cell) == (passage.file, passage.cell) and not is_prose(below)
        same_place = same_place and not (below.line <= passage.line and re.match(r"[rRuU]?[\"']", below.code))  # itself
        return same_place and below.line <= passage.line + passage.text.count("\n") + 1

    def _runs(self, passage: Passage, on_code: bool) -> Iterator[tuple[int, list[str], Paragraph]]:
        """Each paragraph's first line, its lines, and where it stands."""
        rows = wording.unstacked([row[:LONGEST_LINE] for row in passage.text.split("\n")])
        labels = [wording.label(row) for row in rows]
        bodies = [
            row[label.end :] if label and not label.is_bare else row for row, label in zip(rows, labels, strict=True)
        ]
        own = self._given.removed_from("\n".join(bodies)).split("\n")
        run: list[str] = []
        labelled, state = False, self._state
        for at, (row, label, line) in enumerate(zip(rows, labels, own, strict=True)):
            opens = bool(label and self._open(label, passage))
            if label and opens:
                labelled = True
                line = line[label.end :] if label.is_bare and line == row else line
                is_title = not label.is_answer and (wording.is_heading(row) or (on_code and len(rows) == 1))
                line = "" if self._given.has_line(row) or (is_title and _is_remark(line)) else line
            elif wording.is_heading(row):
                self._close(row, keep=self._empty and self._state.direct and not self._given.has_line(row))
                line = ""
            elif line != row and not self._state.direct:
                self._state = replace(self._state, heading=row.removesuffix(line))
            elif on_code and not labelled and self._state.direct and len(rows) == 1 and _is_remark(line):
                line = ""
            line = "" if wording.is_empty(line.strip()) or wording.is_code(line) else line.strip().lstrip("…").strip()
            if run and (opens or not line):
                yield at - len(run), run, state
                run = []
            if line:
                run.append(line)
                state, self._empty = self._state, False
        if run:
            yield len(rows) - len(run), run, state

    def _open(self, label: wording.Label, passage: Passage) -> bool:
        """Start the section that a label opens. False if it is only the number of an item in a list."""
        state = self._state
        if label.name:
            under = (self._ids[label.name],) if label.name in self._ids else self.questions_named(label.name)
        else:
            under = self._numbered(label.numbers) if label.numbers else state.under
        if label.is_bare and (not under or (state.marked and label.numbers and label.numbers[0] < 10)):
            return False
        # Numbers mean nothing to us in an assignment whose questions have none.
        elsewhere = not under and bool(label.name or (self._numbers if label.numbers else state.elsewhere))
        heading = "" if label.name or label.numbers else state.heading
        self._state, self._empty = Paragraph(passage, under, True, label.is_answer, elsewhere, heading), True
        return True

    def _close(self, heading: str, keep: bool) -> None:
        """End the present section at a heading, unless it is to be kept."""
        if not keep:
            title = heading.strip("#*=-% \t").lower()
            under = (self._ids[title],) if title in self._ids else ()
            self._state = Paragraph(self._state.passage, under, heading=heading)


def _is_remark(line: str) -> bool:
    """Whether a line is a mere caption: a few words, with no argument, number or formula."""
    return wording.count_words(line) < 7 and not wording.argues(line) and not re.search(r"[=\d/*^≈]", line.strip("*= "))
