"""Which of her results are computed from which, so that a mistake in one is not charged again in the next."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from grader.authoring.results.wanted import Curve, Result, WantedFunction
from grader.solution.document import SolutionDocument
from grader.solution.sections import Section
from grader.solution.shown import LocatedResult

_ONE_VARIABLE = re.compile(r"[\w.]+(?:\[[\d:, ]+\])?(?: [*/] [\d.e+-]+)?")  # `tau`, `p[0]`, `tau * 1000`


def linked(document: SolutionDocument, found: Mapping[str, Sequence[LocatedResult]]) -> dict[str, list[Result]]:
    """The results of each question, by its id, with their `built_on` and `follows`."""
    source = document.source
    flat = [(id, one) for id, results in found.items() for one in results]
    feeding = [
        source.feeding(one.names, source.last if isinstance(one.result, WantedFunction) else one.seen.at)
        for _, one in flat
    ]
    holders = [_holder(one, fed) for (_, one), fed in zip(flat, feeding, strict=True)]
    owner = {at: id for id, one in flat for at in _section_of(document, one).places if not document.is_given(at)}
    results: dict[str, list[Result]] = {id: [] for id in found}
    for (id, one), fed, own in zip(flat, feeding, holders, strict=True):
        built_on = [
            f"{other_id}/{other.result.name}"
            for (other_id, other), holder in zip(flat, holders, strict=True)
            if holder in fed and holder != own
        ]
        follows = dict.fromkeys(owner[at] for _, at in sorted(fed) if at in owner)
        results[id].append(replace(one.result, built_on=tuple(built_on), follows=tuple(follows)))
    return results


def _is_undrawn(result: Result) -> bool:
    return isinstance(result, Curve) and not result.drawn


def _section_of(document: SolutionDocument, found: LocatedResult) -> Section:
    """The section that gives a result. A curve that it only computes was seen further on, where it is drawn."""
    at = document.source.binder(min(found.names), found.seen.at) if _is_undrawn(found.result) else found.seen.at
    return next(one for one in document.sections if at in one.places)


def _holder(found: LocatedResult, feeding: set[tuple[str, int]]) -> tuple[str, int] | None:
    """The one variable or function that holds this result, and where it is last set."""
    result = found.result
    is_whole = (
        isinstance(result, WantedFunction) or _is_undrawn(result) or _ONE_VARIABLE.fullmatch(found.seen.expression)
    )
    own = [pair for pair in feeding if pair[0] in found.names]
    return max(own, key=lambda pair: pair[1]) if is_whole and own and len(found.names) == 1 else None
