"""A written answer as HTML, with the model answer's key terms marked and its differences from another."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from markupsafe import Markup

from grader.classroom.grouping.wording import WORD, folded, stem
from grader.model.result import Excerpt
from grader.model.text import Text
from grader.reports.markup import statement
from grader.reports.prose import prose

# Of HTML that is already escaped: a symbol with its index, a tag, an entity, a word, spaces, or a sign.
_TOKEN = re.compile(rf"\w+<sub>\w+</sub>|<[^>]*>|&#?\w+;|{WORD.pattern}|\s+|.", re.DOTALL)
# A long line of a comment, cut in the middle of its sentence.
_WRAPPED = re.compile(r"(?<=[^\n]{50})([\w,]) *\n(?=[a-zà-ÿ][^=\n]*$)", re.MULTILINE)
_SILENT = re.compile(r"\s+|<[^>]*>|[.,;:'’\"«»]")


def highlighted(pieces: Sequence[Excerpt], terms: Collection[str], usual: Sequence[Excerpt] = ()) -> Markup:
    """An answer with these terms marked. What differs from the `usual` answer is shown as inserted and deleted."""
    tokens = _tokens(pieces)
    shown = [f"<mark>{token}</mark>" if _stem(token) in terms else token for token in tokens]
    others = [token for token in _tokens(usual) if not _SILENT.fullmatch(token)]
    places = [at for at, token in enumerate(tokens) if not _SILENT.fullmatch(token)]
    mine, theirs = [folded(tokens[at]) for at in places], list(map(folded, others))
    if others and mine != theirs:
        shown.append("")
        for change, first, last, start, end in SequenceMatcher(None, theirs, mine, autojunk=False).get_opcodes():
            if change != "equal":
                for at in places[start:end]:
                    shown[at] = f"<ins>{shown[at]}</ins>"
                if gone := " ".join(others[first:last]):
                    at = places[start] if start < len(places) else -1
                    shown[at] = f"{' ' * (at < 0)}<del>{gone}</del> {shown[at]}"
    return Markup("".join(shown).replace("</ins> <ins>", " ").replace("</mark> <mark>", " "))


def model_answer(text: Text, lang: str, found: Collection[str]) -> Markup:
    """The model answer, with the terms marked that the student has too: what is left plain is what they lack."""
    tokens = _TOKEN.findall(statement(text, lang))
    shown = (f"<mark>{token}</mark>" if _stem(token) and _stem(token) in found else token for token in tokens)
    return Markup("".join(shown).replace("</mark> <mark>", " "))


def stems(pieces: Sequence[Excerpt]) -> set[str]:
    return set(map(_stem, _tokens(pieces)))


def _tokens(pieces: Sequence[Excerpt]) -> list[str]:
    paragraphs = (prose(replace(one, text=_WRAPPED.sub(r"\1 ", one.text))) for one in pieces if one.kind == "prose")
    return _TOKEN.findall("\n\n".join(paragraphs))


def _stem(token: str) -> str:
    return stem(token.replace("<sub>", "_").replace("</sub>", "")) if token[0].isalnum() else ""
