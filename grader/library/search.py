"""Finds entries whatever the accents, the case, the language or a small typo."""

from __future__ import annotations

import re
from collections.abc import Sequence

from grader.library.shelf import BookEntry
from grader.model.text import fold

# Left out of a query that has other words.
SMALL = {"a", "d", "de", "des", "du", "en", "et", "l", "la", "le", "les", "un", "une", "of", "the", "and", "s"}
SMALL |= {"methode", "method", "fonction", "function", "equation", "question"}


def words(text: str) -> list[str]:
    """Folded words, with "q44" for "Question 44", "Q.44" and "44"."""
    return re.findall(r"[^\W_]+", re.sub(r"(?:\bq(?:uestion)?\W*|^)(\d\d)\b", r"q\1", fold(text).strip()))


def find(query: str, entries: Sequence[BookEntry]) -> list[BookEntry]:
    """The entries that match a query, the best first. Those far below the best are left out, as chance matches."""
    asked = words(query)
    scores = [(_score(asked, entry), entry) for entry in entries] if asked else []
    best = max((score for score, _ in scores), default=0)
    return [entry for score, entry in sorted(scores, key=lambda pair: -pair[0]) if score > best / 4]


def _score(asked: list[str], entry: BookEntry) -> float:
    prose = [entry.chapter, entry.question, *entry.paragraphs]
    # The more surely a field names the entry, the more it weighs; a word of the prose weighs 1.
    fields = (
        (10, [entry.id]),
        (7, entry.words),
        (5, [entry.title.en, entry.title.fr]),
        (4, [*entry.mistakes, *(name.rpartition(".")[2] for name in entry.functions)]),
    )
    phrases = [(weight, words(phrase)) for weight, names in fields for phrase in names]
    body = {word for text in prose for word in words(f"{text.en} {text.fr}")}
    wanted = [word for word in asked if word not in SMALL] or asked
    each = [
        max(word in body, *(weight * _likeness(word, known) for weight, phrase in phrases for known in phrase))
        for word in wanted
    ]
    whole = max(
        weight * _likeness("".join(typed), "".join(phrase)) for weight, phrase in phrases for typed in (asked, wanted)
    )
    # Most words must be found, and a phrase found whole beats the same words found apart.
    return 3 * whole + (sum(each) / len(each) if 2 * sum(map(bool, each)) > len(each) else 0)


def _likeness(typed: str, known: str) -> float:
    """1 for the same word. Under half for its start, and less again for a typo, so that an exact word wins."""
    if known in (typed, f"q{typed}"):
        return 1
    if any(map(str.isdigit, typed)):  # q46 is not a typo for q45
        return 0
    if len(typed) >= 3 and known.startswith(typed):
        return 0.45
    allowed = 0 if min(len(typed), len(known)) < 3 else 1 if len(typed) < 8 else 2
    if abs(len(typed) - len(known)) > allowed or (len(typed) == 3 and typed[0] != known[0]):
        return 0
    slips = _distance(typed, known)
    return 0.4 / slips if slips <= allowed else 0


def _distance(one: str, other: str) -> int:
    """How many letters are added, dropped, changed, or swapped with the next, from one word to the other."""
    rows = [list(range(len(other) + 1))]
    for i, a in enumerate(one, 1):
        row = [i]
        for j, b in enumerate(other, 1):
            row.append(min(row[-1] + 1, rows[-1][j] + 1, rows[-1][j - 1] + (a != b)))
            if i > 1 and j > 1 and a == other[j - 2] and b == one[i - 2]:
                row[j] = min(row[j], rows[-2][j - 2] + 1)
        rows.append(row)
    return rows[-1][-1]
