"""The code, the output and the figures of a copy that go with one question."""

from __future__ import annotations

import ast
from collections.abc import Sequence
from typing import Any

from grader.authoring.results.judging import ResultJudge
from grader.authoring.results.source import ProgramSource, names_in
from grader.authoring.results.wanted import Curve, Histogram, Map
from grader.authoring.results.watching import Observation, plotted
from grader.model.drawing import Drawing
from grader.model.pictures import Image
from grader.model.text import Text

MOST_FIGURES = 3  # of one question, in a report

_YOURS = Text("Your figure", "Votre figure")
_HERS = Text("The solution’s figure", "La figure du corrigé")


def illustrate(run: Any, judge: ResultJudge, keys: Sequence[str], figures: Sequence[str]) -> None:
    """Gives the report what the copy wrote, printed and drew for these results, and the solution's `figures`."""
    places, decisions = own_places(judge, keys), {key: judge.decisions[key] for key in keys}
    run.point_at(sorted(places), [line for one in decisions.values() for line in one.lines])
    run.output = "".join(text for at, text in judge.watched.printed if at in places)
    seen = [
        one.compared.seen.value
        for key, one in decisions.items()
        if one.compared and isinstance(judge.wanted[key], Curve | Histogram | Map)
    ]
    numbers = dict.fromkeys(one.figure for one in seen if isinstance(one, Drawing) and one.figure in judge.pictures)
    theirs = [judge.pictures[number] for number in numbers] if figures or not run.public else []
    for title, pictures in ((_YOURS, theirs), (_HERS, () if run.public else figures)):
        for rank, picture in enumerate(pictures[:MOST_FIGURES], 1):
            numbered = title + Text(f"({rank})", f"({rank})") if len(pictures) > 1 else title
            run.show(Image(numbered, "image/png", picture))


def own_places(judge: ResultJudge, keys: Sequence[str]) -> set[int]:
    """The statements behind a question's results, less those that answer an earlier question if any are left."""
    every, own = list(judge.decisions), places(judge, keys)
    return own - places(judge, every[: every.index(keys[0])]) or own


def places(judge: ResultJudge, keys: Sequence[str]) -> set[int]:
    """The statements that compute and show the copy's answers to these results, imports aside."""
    source, found = judge.watched.source, set[int]()
    for decision in (judge.decisions[key] for key in keys):
        found |= _behind(source, decision.compared.seen) if decision.compared else set()
        found |= {at for at, _ in decision.lines}
    return {at for at in found if not isinstance(source.statements[at].node, ast.Import | ast.ImportFrom)}


def _behind(source: ProgramSource, seen: Observation) -> set[int]:
    names = names_in(seen.expression)
    if isinstance(seen.value, Drawing) or not (seen.is_global or seen.shown):  # no global says where it comes from
        names = plotted(source.statements[seen.at].node) | source.names[seen.at].reads
    at = source.last if seen.key.startswith(("def ", "end")) else seen.at
    return {place for _, place in source.feeding(names, at)} | (set() if seen.key.startswith("end") else {seen.at})
