"""Finds written answers, for the teacher to read. Words only say which question a text is about: they earn nothing."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from grader.model.program import Passage, Program
from grader.model.text import fold
from grader.program.answers import wording
from grader.program.answers.paper import Paper, Paragraph

# How a description of code starts, as opposed to an argument.
_DESCRIBES = re.compile(
    r"\W*(?:(?:cette|la|ce|this|the) (?:fonction|function|programme|program|script)|fonction|function|tp\b|td\b"
    r"|renvoie|retourne|calcule|effectue|realise|applique|fait|modifie|met a jour|trace|affiche|initialis|cree|definit"
    r"|itere|resout|prend|returns?\b|computes?\b|performs?\b|appl(?:y|ies)|updates?\b|plots?\b|runs?\b|makes?\b|does\b"
    r"|on (?:trace|affiche|initialise|cree|definit|importe|copie|parcourt|stocke|lance"
    r"|ecrit (?:la|une) fonction|code|programme)"
    r"|(?:une?|one) (?:iteration|etape|balayage|pas|step|sweep)|param|args\b|arguments?\b|entrees?\b|sorties?\b)"
)
# What a text needs to be an answer, by where it stands: any of these pairs (words of the topic, words in all).
# The figures are judgements, not measurements. Comments on code use the topic's words without answering anything, so
# the nearer a text is to code, the more it needs; and the more of the topic's words it has, the shorter it may be.
_ENOUGH = {
    "description on code": ((3, 20),),
    "description": ((3, 20), (2, 12)),
    "within code": ((3, 7), (2, 10), (1, 25)),
    "on code": ((2, 7), (1, 14)),
    "apart": ((2, 5), (1, 7)),
    "apart, with a number": ((2, 2), (1, 7)),  # a result is stated in few words
}
_CLEAR = 2  # words of a topic: one alone may be there by chance
_PHRASE, _SENTENCE = 5, 7  # words: fewer than the first are a label, and fewer than the second may be a title


@dataclass(frozen=True)
class Topic:
    """A question with a written answer."""

    id: str
    words: tuple[str, ...]  # folded stems typical of the answer, in French and English; each matches a word's start
    near: tuple[int, ...] = ()  # indices of the statements near which it is expected
    in_words: bool = True  # False if words only stand for code that is not there: it then gets no stray prose


def assign(program: Program, topics: Sequence[Topic], given: Sequence[str] = ()) -> dict[str, tuple[Passage, ...]]:
    """For every topic, what the student wrote on it, in reading order; an empty tuple if there is nothing.

    A marker or a question number decides. Other prose goes by its words. What is left, if it could be an answer, goes
    to every topic that still has none, or else to the nearest. `given` (the statement and the starter) is no answer.
    """
    paragraphs = Paper(program, [topic.id for topic in topics], given).paragraphs if topics else []
    owners: list[set[str]] = []
    for at, paragraph in enumerate(paragraphs):
        found = _owners(paragraph, topics)
        if not found and at and _goes_on(paragraphs[at - 1], paragraph):
            found = owners[-1]
        owners.append(found)
    for at in reversed(range(len(paragraphs) - 1)):  # the opening words of an answer
        if (
            not owners[at]
            and _goes_on(paragraphs[at + 1], paragraphs[at])
            and wording.count_words(paragraphs[at].passage.text) > _PHRASE
        ):
            owners[at] = owners[at + 1]
    answered = set().union(*owners)
    for at, paragraph in enumerate(paragraphs):
        if paragraph.direct and owners[at]:  # two answers under one marker: going against it takes a word more
            owners[at] = owners[at] | (_sentence_winners(paragraph, topics, _CLEAR + 1) - answered)
    answered = set().union(*owners)
    free = [topic for topic in topics if topic.id not in answered]
    waiting = {topic.id for topic in free if topic.in_words}
    for at, paragraph in enumerate(paragraphs):  # what no topic has claimed
        if owners[at] or (paragraph.elsewhere and not _is_announced(paragraph)):
            continue
        if at and owners[at - 1] and _goes_on(paragraphs[at - 1], paragraph):
            owners[at] = owners[at - 1]
        elif _is_substantial(paragraph) or _is_announced(paragraph):
            owners[at] = waiting or {_nearest(paragraph, free or topics).id}
        elif _may_answer(paragraph):
            owners[at] = waiting
    return {t.id: _merged(p for p, ids in zip(paragraphs, owners, strict=True) if t.id in ids) for t in topics}


def _owners(paragraph: Paragraph, topics: Sequence[Topic]) -> set[str]:
    """The topics that a paragraph answers, by the marker above it or else by its words."""
    if paragraph.under and (
        paragraph.direct or _is_substantial(paragraph) or (not paragraph.on_code and _size(paragraph) >= _PHRASE)
    ):
        return set(paragraph.under)
    if paragraph.elsewhere:
        return set()
    text = fold(paragraph.passage.text if paragraph.marked else _prose(paragraph))
    heading = "" if paragraph.on_code else fold(paragraph.heading)
    scores = {topic.id: _hits(topic, text) for topic in topics}
    if max(scores.values()) < _CLEAR:  # a heading or a pasted question that is clearly on a topic may decide
        scores = {topic.id: scores[topic.id] + _CLEAR * (_hits(topic, heading) >= _CLEAR) for topic in topics}
    best = max(scores.values())
    if not best or not _is_enough(paragraph, best):
        return set()
    winner = _nearest(paragraph, [topic for topic in topics if scores[topic.id] == best])
    return {winner.id} | _sentence_winners(paragraph, topics, _CLEAR)


def _prose(paragraph: Paragraph) -> str:
    """A paragraph's text, without the lines that are assignments."""
    return "\n".join(line for line in paragraph.passage.text.split("\n") if not wording.is_assignment(line))


def _size(paragraph: Paragraph) -> int:
    """How many words of prose a paragraph has."""
    return wording.count_words(_prose(paragraph))


def _hits(topic: Topic, folded: str) -> int:
    """How many of a topic's stems occur in a folded text; two that match the same word count once."""
    folded = " ".join(folded.replace("’", "'").split())
    return len({_word_start(stem, folded) for stem in _stems(topic.words)} - {-1}) if folded else 0


@lru_cache(maxsize=64)
def _stems(words: tuple[str, ...]) -> list[str]:
    return [fold(stem).replace("’", "'") for stem in words]


def _word_start(stem: str, text: str) -> int:
    """Where the first word that starts with it is; -1 if there is none."""
    at = text.find(stem)
    while at > 0 and "a" <= text[at - 1] <= "z":
        at = text.find(stem, at + 1)
    return at


def _sentence_winners(paragraph: Paragraph, topics: Sequence[Topic], least: int) -> set[str]:
    """The topics of which some sentence has at least `least` more words than of any other."""
    winners = set()
    for sentence in re.split(r"(?<=[.!?])\s+|\n\s*[-*•]\s", fold(paragraph.passage.text)):
        *others, (best, name) = sorted((_hits(topic, sentence), topic.id) for topic in topics)
        if best >= least + (others[-1][0] if others else 0):
            winners.add(name)
    return winners


def _is_enough(paragraph: Paragraph, hits: int) -> bool:
    """Whether a text with this many of a topic's words, one at least, is an answer on that topic."""
    if paragraph.marked:
        return True
    if _describes(paragraph):
        ways = _ENOUGH["description on code" if paragraph.on_code else "description"]
    elif paragraph.passage.inside or paragraph.passage.trailing:
        ways = _ENOUGH["within code"]
    elif paragraph.on_code:
        ways = _ENOUGH["on code"]
    else:
        ways = _ENOUGH["apart, with a number" if re.search(r"\d", _prose(paragraph)) else "apart"]
    size = _size(paragraph)
    return any(hits >= least_hits and size >= least_size for least_hits, least_size in ways)


def _is_substantial(paragraph: Paragraph) -> bool:
    """Whether a text is long enough to be an answer with no word of any topic: longer than `_ENOUGH` asks with one."""
    if paragraph.marked:
        return True
    least = 30 if paragraph.passage.inside else 18 if paragraph.on_code else 11
    return _size(paragraph) >= (3 * least if _describes(paragraph) else least)  # a docstring is often that long


def _describes(paragraph: Paragraph) -> bool:
    return bool(_DESCRIBES.match(fold(paragraph.passage.text[:60])))


def _is_announced(paragraph: Paragraph) -> bool:
    """Whether `Conclusion :` or the like opens a paragraph, one of its lines, or its heading."""
    if wording.announces(paragraph.heading) and not paragraph.on_code:
        return True
    return any(wording.concludes(line) for line in (paragraph.passage.text, *paragraph.passage.text.split("\n")[1:]))


def _may_answer(paragraph: Paragraph) -> bool:
    """Whether a short text could still be an answer: it argues, or states something away from the code."""
    text, size = paragraph.passage.text, _size(paragraph)
    describes = _describes(paragraph)
    if wording.argues(text) and not (paragraph.on_code and describes):
        return size > _PHRASE or not (paragraph.passage.inside or paragraph.passage.trailing)
    if paragraph.direct and size:  # after some question's number
        return wording.states(text) or not paragraph.on_code
    if paragraph.on_code or describes:
        return False
    is_title = paragraph.passage.before == 0  # it comes before any code
    return (wording.states(text) and size >= 2) or (size >= _SENTENCE and not is_title)


def _goes_on(one: Paragraph, other: Paragraph) -> bool:
    """Whether two paragraphs are of one comment or cell, with no marker or heading between them."""
    return one.origin == other.origin and replace(one, passage=other.passage) == other


def _nearest(paragraph: Paragraph, topics: Sequence[Topic]) -> Topic:
    """The topic whose code stands nearest to the paragraph."""
    return min(topics, key=lambda topic: min((abs(n - paragraph.passage.before) for n in topic.near), default=10**6))


def _merged(paragraphs: Iterable[Paragraph]) -> tuple[Passage, ...]:
    """Paragraphs of one comment or cell, together again."""
    groups: dict[int, list[Passage]] = {}
    for paragraph in paragraphs:
        groups.setdefault(paragraph.origin, []).append(paragraph.passage)
    return tuple(replace(group[0], text="\n\n".join(passage.text for passage in group)) for group in groups.values())
