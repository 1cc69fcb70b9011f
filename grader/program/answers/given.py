"""Takes the statement and the starter out of a student's text, even re-wrapped or partly pasted."""

from __future__ import annotations

import re
from functools import lru_cache

from grader.model.text import fold

_RUN = 4  # tokens in a row that make a quotation
# Single letters, Greek and LaTeX commands are left out: they change when a formula is pasted from a page.
_TOKEN = re.compile(r"\\[A-Za-z]+|(?i:delta)|([A-Za-zÀ-ÖØ-öø-ÿœ]{2,}|[0-9]+|=)")
_SEGMENT = re.compile(r"[^\n]+?(?:[.?!][*_]*(?=\s)|$)", re.M)
_DECORATION = re.compile(r"[\s#*_`$>\"]+")


def squeezed(text: str) -> str:
    """Without spaces and Markdown signs."""
    return _DECORATION.sub("", text).replace("’", "'")


@lru_cache(maxsize=4096)
def _folded(word: str) -> str:
    return fold(word)


def _tokens(text: str) -> list[tuple[int, str]]:
    return [(found.start(), _folded(found[1])) for found in _TOKEN.finditer(text) if found[1]]


class Given:
    """The statement and the starter, indexed so as to recognise them in a copy."""

    def __init__(self, texts: tuple[str, ...]) -> None:
        self._lines = {squeezed(line) for text in texts for line in text.split("\n")} - {""}
        self._code = {"".join(line.partition("#")[0].split()) for text in texts for line in text.split("\n")}
        self._whole = "\0".join(map(squeezed, texts))
        self._runs = {run for text in texts for run in _runs([word for _, word in _tokens(text)])}

    def has_code(self, code: str) -> bool:
        return all("".join(line.partition("#")[0].split()) in self._code for line in code.split("\n"))

    def has_line(self, line: str) -> bool:
        return squeezed(line) in self._lines

    def removed_from(self, text: str) -> str:
        """The text without the sentences that were given, line for line."""
        if not self._lines:
            return text
        tokens = _tokens(text)
        quoted = self._quoted([word for _, word in tokens])
        pieces, at, position, previous = [], 0, 0, ""
        for segment in _SEGMENT.finditer(text):
            first = position
            while position < len(tokens) and tokens[position][0] < segment.end():
                position += 1
            words, runs, own = tokens[first:position], quoted[first:position], squeezed(segment[0])
            is_tail = bool(previous) and previous[-1] not in ".?!:" and previous[-12:] + own in self._whole
            is_copy = max(runs, default=0) >= 8 and own in self._whole
            if is_tail or is_copy or _is_quotation(segment[0], [word for _, word in words], runs):
                pieces.append(text[at : segment.start()])
                at, previous = segment.end(), own
            else:
                previous = ""
        kept = "".join([*pieces, text[at:]]).split("\n")
        return "\n".join("" if self.has_line(old) else new for old, new in zip(text.split("\n"), kept, strict=True))

    def _quoted(self, words: list[str]) -> list[int]:
        """For each token, how many words the quotation that holds it has; 0 outside any."""
        covered = [False] * (len(words) + 1)
        for at, run in enumerate(_runs(words)):
            if run in self._runs:
                covered[at : at + _RUN] = [True] * _RUN
        sizes: list[int] = []
        while len(sizes) < len(words):
            start = len(sizes)
            end = covered.index(False, start)
            sizes += [sum(word.isalpha() for word in words[start:end])] * (end - start) or [0]
        return sizes


@lru_cache(maxsize=16)
def prepared(texts: tuple[str, ...]) -> Given:
    """`Given`, built once, as the same statement serves a whole class."""
    return Given(texts)


def _runs(words: list[str]) -> list[tuple[str, ...]]:
    return [tuple(words[at : at + _RUN]) for at in range(len(words) - _RUN + 1)]


def _is_quotation(segment: str, words: list[str], runs: list[int]) -> bool:
    """Whether a sentence is taken from what was given. `runs` are as `Given._quoted` gives them."""
    # An answer often starts with the question's words and ends with its own.
    if not any(word.isalpha() for word in words) or not (runs[-1] or segment.rstrip("*_").endswith("?")):
        return False
    # A long run may have been touched up; a short one could be the student's own, unless it is the whole sentence.
    share = sum(map(bool, runs)) / len(runs)
    return (share >= 0.8 and max(runs) >= 8) or (share == 1 and sum(word.isalpha() for word in words) >= 4)
