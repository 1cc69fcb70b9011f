"""The ids, titles and names of what a solution asks for, taken from her own words and numbers."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from grader.model.text import fold
from grader.solution import wording
from grader.solution.sections import PART, Section
from grader.solution.shown import LocatedResult


def name_apart(results: list[LocatedResult]) -> None:
    """Gives each result of a question a name of its own: her variable's if she printed one label twice, or a rank."""
    names = [one.result.name or "?" for one in results]
    for n, one in enumerate(results):
        if (
            (names.count(one.result.name) > 1 or not one.result.name)
            and one.seen.expression.isidentifier()
            and one.seen.expression not in names
        ):
            names[n] = one.seen.expression
    counts, ranks = Counter(names), Counter[str]()
    for name, one in zip(names, results, strict=True):
        ranks[name] += 1
        apart = f"n° {ranks[name]}" if name == "?" else f"{name} ({ranks[name]})" if counts[name] > 1 else name
        one.result = replace(
            one.result, name=apart, names=tuple(dict.fromkeys(filter(None, (*one.result.names, one.result.name))))
        )


def ids(found: Sequence[Section]) -> list[str]:
    """The id of each question: her own numbers if they tell the questions apart, else their ranks."""

    def path(section: Section | None) -> list[str]:
        return [*path(section.part), *[section.number] * bool(section.number)] if section else []

    for numbers in (
        [one.number * (one.depth != PART or not one.part) for one in found],
        ["_".join(path(one)) for one in found],
    ):
        made = ["q" + re.sub(r"(?<=\d)_(?=[a-z])", "", re.sub(r"\W", "_", fold(one))) for one in numbers]
        if len(set(made)) == len(made) and all(re.match(r"q\d", one) for one in made):
            return made
    return [f"q{n}" for n in range(1, len(found) + 1)]


def title(section: Section, heading: str, statement: str, rank: int) -> str:
    """A question's title: the first words of its heading or of its statement."""
    first = re.split(
        r"(?<=[^\d\s]{2})[.;:?](?:\s|$)| [;:] |\n\n", wording.plain(heading or statement).replace("**", "")
    )[0]
    first = " ".join(first.split())
    first = first if len(first) <= 60 else first[:58].rpartition(" ")[0].rstrip(",") + "…"
    is_word = re.match(r"[a-zà-ÿ]{2,}[ -]", first)
    return (
        (first[0].upper() + first[1:] if is_word else first)
        or (section.part.heading if section.part else "")
        or f"Question {section.number or rank}"
    )


def front(opening: Sequence[Section], path: Path) -> tuple[str, str]:
    """The title and the introduction, from the sections that come before the first question."""
    texts = (f"{one.heading}\n{one.statement}".strip() for one in opening if one.places or not one.depth)
    lines = "\n\n".join(filter(None, texts)).split("\n")
    lines = "\n".join([*map(wording.for_students, lines[:3]), *lines[3:]]).strip().split("\n")
    is_title = 0 < len(lines[0]) <= 120
    return (lines[0].rstrip(". ") if is_title else path.stem), "\n".join(lines[is_title:]).strip()
