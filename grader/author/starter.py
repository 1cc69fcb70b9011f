"""The file that a student starts from: the statement, the signatures, and a place for each written answer."""

from __future__ import annotations

import json
import re
import textwrap
from collections.abc import Iterator
from typing import Any, Literal

from grader.model.assignment import Assignment
from grader.model.question import Question, WrittenQuestion
from grader.model.text import Text
from grader.solution.models import signature

Block = tuple[Literal["text", "code", "answer"], str]

_WIDTH = 100
_NAME = Text("Name:", "Nom :")
_MARKER = Text("Answer [{id}]:", "Réponse [{id}] :")
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def starter(assignment: Assignment, lang: str) -> str:
    """The starter as a script, cut into cells for Spyder, Pyzo and VS Code."""
    parts = [_comment(assignment.title(lang)) + "\n" + _comment(_NAME(lang))]
    parts += [_comment(assignment.intro(lang)), assignment.preamble.strip("\n")]
    sections = ["\n\n".join(filter(None, parts))]
    for question in assignment.questions:
        blocks = [_as_script(block) for block in _blocks(question, lang) if block[1]]
        heading = f"# %% {question.id}\n{_comment(_title(question, lang))}"
        sections.append("\n\n".join([heading + ("\n#\n" + blocks.pop(0) if question.statement else ""), *blocks]))
    return "\n\n\n".join(section.rstrip("\n") for section in sections) + "\n"


def notebook(assignment: Assignment, lang: str) -> str:
    blocks: list[Block] = [("text", f"# {assignment.title(lang)}\n\n{_NAME(lang)}\n\n{assignment.intro(lang)}")]
    blocks += [("code", assignment.preamble)] if assignment.preamble else []
    for question in assignment.questions:
        own = list(_blocks(question, lang))
        blocks += [("text", f"## {_title(question, lang)}\n\n{own.pop(0)[1] if question.statement else ''}"), *own]
    cells = [_cell(at, block) for at, block in enumerate(blocks, 1)]
    metadata = {"kernelspec": _KERNEL, "language_info": {"name": "python"}}
    whole = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(whole, ensure_ascii=False, indent=1) + "\n"


def _title(question: Question, lang: str) -> str:
    """The question's title, or its number when that title only repeats the statement's first words."""
    title, said = question.title(lang), re.sub(r"[`$*]", "", question.statement(lang))
    is_repeated = re.fullmatch(r"q\d\w*", question.id) and said.lower().startswith(title[:15].lower())
    return f"Question {question.id[1:].replace('_', ' ')}" if is_repeated else title


def _blocks(question: Question, lang: str) -> Iterator[Block]:
    if question.statement:
        yield "text", question.statement(lang)
    marker = _MARKER.format(id=question.id)(lang)
    if question.kind == "formula":
        yield "answer", f"{marker}\n{question.starter}"
        return
    if not isinstance(question, WrittenQuestion) or question.illustrated or question.starter:
        yield "code", question.starter or _stub(question)
    if question.kind == "written":
        yield "answer", marker


def _stub(question: Question) -> str:
    return f"{signature(question)}\n    ..." if question.kind == "function" else ""


def _as_script(block: Block) -> str:
    kind, text = block
    if kind == "code":
        return text.strip("\n")
    return _comment(text) + ("\n#" if kind == "answer" and "\n" not in text.strip() else "")


def _comment(text: str) -> str:
    lines = [
        line
        for paragraph in text.strip("\n").splitlines()
        for line in textwrap.wrap(paragraph, _WIDTH - 2, break_long_words=False, break_on_hyphens=False) or [""]
    ]
    return "\n".join(f"# {line}".rstrip() for line in lines)


def _cell(at: int, block: Block) -> dict[str, Any]:
    kind, text = block[0], block[1].strip("\n")
    if kind == "answer":  # Markdown would join the lines
        text = "\n\n".join(filter(None, text.splitlines())) + "\n\n"
    cell = {"id": f"cell-{at}", "metadata": {}, "source": text.splitlines(keepends=True)}
    if kind == "code":
        return {"cell_type": "code", **cell, "execution_count": None, "outputs": []}
    return {"cell_type": "markdown", **cell}
