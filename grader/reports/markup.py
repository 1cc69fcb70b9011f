"""Sentences and code as HTML. Everything is escaped here, so the result is safe whoever wrote the text."""

from __future__ import annotations

import keyword
import re
from collections.abc import Collection
from functools import lru_cache
from html import escape

from markupsafe import Markup

from grader.model.fix import Hunk
from grader.model.text import Text, printable
from grader.reports.wording import unbreakable

CODE = re.compile(r"`([^`\n]+)`")
LONGEST_LINE = 400

_SUBSCRIPT = re.compile(r"<code>.*?</code>|\b(Δ?[^\W\d_])_([^\W_²³]{1,4})(?![^\W²³])")

# One pass colours a whole page's code in about a millisecond, and does not mind broken Python.
_TOKEN = re.compile(
    r"(?P<c>#.*)"
    r'''|(?P<s>"""[\s\S]*?(?:"""|\Z)|\'\'\'[\s\S]*?(?:\'\'\'|\Z)'''
    r"""|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?)"""
    rf"|\b(?P<k>{'|'.join(keyword.kwlist)})\b"
    r"|\b(?P<n>\d[\d_]*\.?\d*(?:[eE][-+]?\d+)?)"
)


@lru_cache(maxsize=2048)  # most sentences are the same on every page
def sentence(text: Text, lang: str) -> Markup:
    parts = CODE.split(printable(text(lang)))
    parts[::2] = [escape(part if lang == "en" else unbreakable(part)) for part in parts[::2]]
    parts[1::2] = [f"<code>{escape(part)}</code>" for part in parts[1::2]]
    return Markup("".join(parts))


def statement(text: Text, lang: str) -> Markup:
    """A sentence of the assignment's, in which T_ext is a symbol with its subscript."""
    return Markup(
        _SUBSCRIPT.sub(lambda found: f"{found[1]}<sub>{found[2]}</sub>" if found[1] else found[0], sentence(text, lang))
    )


def plain_lines(code: str) -> list[str]:
    """Split on newlines alone, so that the numbers are those of the student's editor."""
    whole = printable(code).rstrip("\n").expandtabs(4).split("\n")
    return [line if len(line) <= LONGEST_LINE else line[:LONGEST_LINE] + "…" for line in whole]


def lines(code: str) -> list[Markup]:
    """Coloured Python, one item per line."""
    return list(map(Markup, _coloured_lines(code)))


def listing(code: str, first: int, marked: Collection[int]) -> Markup:
    """The same, each line in its element, numbered from `first`."""
    rows = [("mark" if at in marked else "span", at, line) for at, line in enumerate(_coloured_lines(code), first)]
    return Markup("".join(f'<{tag} class="line" data-n="{at}">{line}\n</{tag}>' for tag, at, line in rows))


def _coloured_lines(code: str) -> list[str]:
    return _TOKEN.sub(_coloured, escape("\n".join(plain_lines(code)), quote=False)).split("\n")


def changes(hunk: Hunk) -> list[tuple[str, int, Markup]]:
    """A hunk's rows. Where one line replaces another, the words that differ are set off."""
    texts = ["".join(plain_lines(text)) for *_, text in hunk.rows]
    shown = [lines(text)[0] for text in texts]
    for run in re.finditer(r"(-+)(\++)", "".join(sign for sign, *_ in hunk.rows)):
        if len(run[1]) == len(run[2]):
            for old, new in zip(range(*run.span(1)), range(*run.span(2)), strict=True):
                shown[old], shown[new] = _compared(texts[old], texts[new])
    return [(sign, number, line) for (sign, number, _), line in zip(hunk.rows, shown, strict=True)]


def _compared(old: str, new: str) -> tuple[Markup, Markup]:
    from difflib import SequenceMatcher

    words = [re.findall(r"\w+|[<>=!*/]+|.", text) for text in (old, new)]
    sides = [Markup(), Markup()]
    for kind, *ends in SequenceMatcher(None, words[0], words[1], autojunk=False).get_opcodes():
        for side in (0, 1):
            if part := "".join(words[side][ends[2 * side] : ends[2 * side + 1]]):
                sides[side] += part if kind == "equal" else Markup("<b>{}</b>").format(part)
    return sides[0], sides[1]


def _coloured(token: re.Match[str]) -> str:
    return "\n".join(f'<span class="{token.lastgroup}">{part}</span>' for part in token[0].split("\n"))
