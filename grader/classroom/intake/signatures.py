"""The names that students write at the top of their work: `# Nom : X et Y`."""

from __future__ import annotations

import re
from collections.abc import Iterable

from grader.classroom.intake.content import cells_text
from grader.classroom.intake.names import uncoloured
from grader.model.copy import File
from grader.model.text import fold, printable

# A signature is at the top. Further down, names are those of physicists.
_FILES, _CELLS, _LINES, _KEPT, _WIDTH = 4, 3, 40, 8, 160
_LABEL = re.compile(
    r"\b(?:noms?|prenoms?|names?|auteure?s?|autrices?|authors?|eleves?|etudiante?s?|students?|binomes?|trinomes?"
    r"|partners?|groupe|equipe|team)(?:\(s\))?(?: \w{1,8}){0,3}\W{0,4}[:=]"
    r"|\b(?:(?:realise|fait|redige|rendu|ecrit|travail|binome)e? (?:par|avec)|written by|done with)\b"
)
_BETWEEN = re.compile(r"\s*[,;&+/]\s*|\s+(?:et|and|avec|with|[-–])\s+", re.I)
_WORD = r"[^\W\d_]+(?:[-'’][^\W\d_]+)*"
_NAME = re.compile(rf"{_WORD}(?: {_WORD}){{0,4}}")
_CODE = re.compile(r"(import|from|def|class)\b|[\w.\[\], ]+[=(]")


def header(files: Iterable[File]) -> tuple[str, ...]:
    """The first lines of prose of a copy, those that announce names first."""
    lines = [line for file in list(files)[:_FILES] for line in _prose(file)]
    return tuple(sorted(dict.fromkeys(lines), key=lambda line: not _LABEL.search(fold(line)))[:_KEPT])


def signed(lines: Iterable[str]) -> list[str]:
    """The names that follow a word such as `Nom :` or `Binôme :`."""
    names = []
    for line in lines:
        folded = "".join(fold(letter)[:1] or " " for letter in line)  # letter for letter, to find places in the line
        labels = list(_LABEL.finditer(folded))
        for label, end in zip(labels, [*(other.start() for other in labels[1:]), len(line)], strict=False):
            pieces = _BETWEEN.split(re.sub(r"\([^()]*\)", "", line[label.end() : end]))
            names += [name for piece in pieces if _NAME.fullmatch(name := piece.strip(" *_.\"'[]"))]
    return list(dict.fromkeys(names))


def _prose(file: File) -> list[str]:
    from grader.program.reading.decoding import decode

    if file.name.lower().endswith((".csv", ".tsv", ".dat", ".npy", ".npz")):
        return []
    text = decode(file.data[:4000])
    if text.lstrip().startswith("{"):
        text = cells_text(file.data, _CELLS) or ""
    lines = []
    for line in text.splitlines()[:_LINES]:
        line = line[:_WIDTH].rstrip()
        if line.startswith("def "):
            break
        if not _CODE.match(line.lstrip()) or _LABEL.search(fold(line)):
            lines.append(printable(" ".join(uncoloured(line).strip("#%*\"' \t").split())))
    return [line for line in lines if any(map(str.isalpha, line))]
