"""Makes the questions of a solution from its sections and their results: points, titles, starters, written parts."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from grader.authoring.results import words
from grader.authoring.results.wanted import Curve, Result, WantedFunction
from grader.model.text import Text
from grader.solution import adjustments, links, naming, wording
from grader.solution.adjustments import Adjustment
from grader.solution.document import SolutionDocument
from grader.solution.record import Asked
from grader.solution.sections import Section
from grader.solution.shown import LocatedResult

_CODE_POINTS, _WRITTEN_POINTS = 2.0, 1.0  # where she gives none
_MOST_HINTS = 20

_BY_HAND = Text(
    "{title}: nothing that this code gives can be compared, so you will mark it yourself.",
    "{title} : rien de ce que donne ce code ne peut être comparé ; vous la noterez vous-même.",
)
_STRAY = Text(
    "The comment `tpgrader:{said}` on line {where} has no effect: write it under a question.",
    "Le commentaire `tpgrader:{said}` de la ligne {where} est sans effet : écrivez-le sous une question.",
)
_WHY_NOT = Text("`{name}`: {why}.", "`{name}` : {why}.")


class QuestionMaker:
    """Holds the `questions`, the `adjustments` that her comments make to each, and `notes` for her."""

    def __init__(
        self,
        document: SolutionDocument,
        found: Mapping[int, list[LocatedResult]],
        figures: Mapping[int, tuple[str, ...]],
    ) -> None:
        """`found` and `figures` are by section. A section without code is a written question."""
        self._document, sections = document, document.sections
        self.questions: list[Asked] = []
        self.adjustments: dict[str, Adjustment] = {}
        self.notes: list[Text] = []
        ranks = [rank for rank, one in enumerate(sections) if rank in found or (rank and not one.places)]
        ids = dict(zip(ranks, naming.ids([sections[rank] for rank in ranks]), strict=True))
        for results in found.values():
            naming.name_apart(results)
        linked = links.linked(document, {ids[rank]: results for rank, results in found.items()})
        given: list[int] = []  # code that stands between two questions, and is handed out with the second
        for rank, section in enumerate(sections):
            if id := ids.get(rank):
                first, *others = self._made(id, ranks.index(rank) + 1, section, linked.get(id, ()), given)
                self.questions += [replace(first, figures=figures.get(rank, ())), *others]
                self.adjustments[id] = adjustments.of_comments(section.directives, document.path)
                given = []
                continue
            given += section.places if rank > min(found) else []
            if not adjustments.of_comments(section.directives, document.path).drop:  # which it is already
                self.notes += [_STRAY.format(said=said, where=where) for said, where in section.directives]

    def _made(
        self, id: str, number: int, section: Section, results: Sequence[Result], given: list[int]
    ) -> Iterator[Asked]:
        """A section's question, and a written one after it if it also asks for a conclusion."""
        points, statement = wording.points(section.statement)
        more, heading = wording.points(section.heading)
        points, title = points or more, naming.title(section, heading, statement, number)
        code = self._document.text([*given, *section.places])
        hints = tuple(sorted(one for one in words.stems(statement, section.answer) if len(one) > 4))[:_MOST_HINTS]
        written = Asked(id, "written", title, statement, points or _WRITTEN_POINTS, answer=section.answer, hints=hints)
        if all(one.free and not isinstance(one, Curve) for one in results):
            if section.places:
                reasons = (_WHY_NOT.format(name=one.name, why=one.why) for one in results[:1])
                self.notes.append(sum(reasons, _BY_HAND.format(title=title)))
            starter = self._document.starter(section, given, ())
            yield replace(written, is_program=bool(section.places), code=code, starter=starter)
            return
        share = _written_share(points) if wording.wants_words(statement) else 0.0
        functions = [one.name for one in results if isinstance(one, WantedFunction) and not one.tacit]
        banned = (name for name in wording.forbidden(statement) if not re.search(rf"\b{name.split('.')[-1]}\(", code))
        yield Asked(
            id,
            "code",
            title,
            statement,
            points - share if points else _CODE_POINTS,
            tuple(results),
            code,
            answer="" if share else section.answer,
            starter=self._document.starter(section, given, functions),
            forbidden=tuple(banned),  # but for those that she calls herself, which we have then misread
        )
        if share:
            sentence = " ".join(one for one in re.split(r"(?<=[.?!])\s+", statement) if wording.wants_words(one))
            title, hints = f"{title.rstrip('…')} (conclusion)", (*hints, "conclu")
            yield replace(written, id=f"{id}_conclusion", title=title, statement=sentence, points=share, hints=hints)


def _written_share(points: float | None) -> float:
    """What a conclusion takes of its question's points: about a quarter, by half points."""
    if not points:
        return _WRITTEN_POINTS
    return max(0.5, round(points / 2) / 2) if points >= 1 else 0.0
