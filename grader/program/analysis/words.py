"""Matches what students call things against an author's list of names."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

from grader.model.text import fold

_TELLING = 6  # letters: a shorter name turns up by chance inside another, as `sor` does in `sortie`


@lru_cache(maxsize=4096)
def words(text: str) -> str:
    """`iterSOR_2` gives `iter sor 2`."""
    spaced = re.sub(r"(?<=[a-zà-ÿ])(?=[A-Z])|(?<=[^\W\d])(?=\d)|(?<=\d)(?=[^\W\d])", " ", text)
    return " ".join(re.findall(r"[^\W_]+", fold(spaced)))


def mentions(text: str, names: Sequence[str]) -> float:
    """0 when the text holds none of the names as whole words (`relax*` is a prefix), and most for the first name."""
    return _mentions(text, tuple(names))


@lru_cache(maxsize=8192)
def _mentions(text: str, names: tuple[str, ...]) -> float:
    said, is_one_word = f" {words(text)} ", " " not in text
    joined = said.replace(" ", "") if is_one_word else ""
    for place, (spaced, glued) in enumerate(_spellings(names)):
        if spaced in said or (len(glued) >= _TELLING and glued in joined):
            return 1 + 1 / (2 + place)
    return 0.0


@lru_cache(maxsize=512)
def _spellings(names: tuple[str, ...]) -> list[tuple[str, str]]:
    return [(f" {words(name)}" + " " * (not name.endswith("*")), words(name).replace(" ", "")) for name in names]


def is_called(name: str, names: Sequence[str]) -> bool:
    """Whether a variable bears one of these names, whatever the case, the accents and the underscores."""
    return _is_called(name, tuple(names))


@lru_cache(maxsize=8192)
def _is_called(name: str, names: tuple[str, ...]) -> bool:
    whole, prefixes = _glued(names)
    glued = words(name.removeprefix("self.")).replace(" ", "")
    return glued in whole or glued.startswith(prefixes)


@lru_cache(maxsize=512)
def _glued(names: tuple[str, ...]) -> tuple[frozenset[str], tuple[str, ...]]:
    glued = {name: words(name).replace(" ", "") for name in names}
    return frozenset(glued.values()), tuple(glued[name] for name in names if name.endswith("*"))
