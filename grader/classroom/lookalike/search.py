"""Weighs what two copies share by how rare it is in the class. docs/platforms.md gives the method and its figures."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise

from grader.classroom.lookalike.features import Fingerprint, of_source, shortened
from grader.model.marks import LookAlike

THRESHOLD = 0.7  # of the shorter copy's weight
EVIDENCE = 20  # the weight shared, in lines that no third copy has
MOST_PAIRS = 50  # each is stored with the code of both copies

_PRIOR = 8  # imagined further copies, without which whatever 2 copies of 3 share would look common
_PROBES = 32  # a copy's rarest shared hashes, through which its likely partners are found
_NEIGHBOURS = 4  # looked at on each side, among the holders of a hash
_PARTNERS = 6  # compared in full with each copy
_WHOLE_MODEL = 0.8  # of the model's lines: a copy that has so many is listed, however common they are

Pair = tuple[str, str | None]


def find(
    prints: Mapping[str, Fingerprint], given: Sequence[str], model: str, code_of: Callable[[str], str]
) -> tuple[LookAlike, ...]:
    """The pairs to show, the closest first. A group of k copies gives k − 1 pairs, which is enough to see each."""
    group: dict[str | None, str | None] = {}

    def leader(key: str | None) -> str | None:
        while key in group:
            key = group[key]
        return key

    found: list[LookAlike] = []
    ranked = sorted(alike(prints, given, model).items(), key=lambda item: (-item[1], item[0][1] or "", item[0][0]))
    for (first, second), score in ranked:
        if len(found) < MOST_PAIRS and (second is None or leader(first) != leader(second)):
            if leader(first) != leader(second):
                group[leader(first)] = leader(second)
            other = shortened(model) if second is None else code_of(second)
            found.append(LookAlike(first, second, score, code_of(first), other))
    return tuple(found)


def alike(
    prints: Mapping[str, Fingerprint], given: Sequence[str], model: str, threshold: float = THRESHOLD
) -> dict[Pair, float]:
    """The score of every pair that reaches the threshold. A pair whose second is None is a copy and the model."""
    keys = sorted(prints)
    handed_out, answer = [of_source(code) for code in given], of_source(model)
    scores: dict[Pair, float] = {}
    for kind in ("shapes", "wordings"):
        free = {item for print_ in handed_out for item in getattr(print_, kind)}
        view = _View([frozenset(getattr(prints[key], kind)) - free for key in keys])
        reference = frozenset(getattr(answer, kind)) - free
        found: list[tuple[Pair, float]] = [((keys[a], keys[b]), view.between(a, b)) for a, b in view.likely_pairs()]
        found += [((key, None), score) for key, score in zip(keys, view.against(reference), strict=True)]
        for pair, score in found:
            if score >= threshold:
                scores[pair] = max(round(score, 3), scores.get(pair, 0))
    return scores


class _View:
    """The class, seen through one kind of hash."""

    def __init__(self, copies: list[frozenset[int]]) -> None:
        self.copies = copies
        self.holders: dict[int, list[int]] = defaultdict(list)
        for index, items in enumerate(copies):
            for item in items:
                self.holders[item].append(index)
        # 1 for what two copies alone have, falling to 0 for what half of the class has.
        half = (sum(map(bool, copies)) + _PRIOR) / 2
        self.weights = {
            item: max(0.0, math.log(half / max(len(holders), 2)) / math.log(half / 2))
            for item, holders in self.holders.items()
        }
        self.sizes = [self._weight(items) for items in copies]

    def _weight(self, items: frozenset[int]) -> float:
        return math.fsum(self.weights.get(item, 1.0) for item in items)

    def _score(self, shared: frozenset[int], size: float) -> float:
        weight = self._weight(shared)
        return weight / size if weight >= EVIDENCE else 0.0

    def between(self, first: int, second: int) -> float:
        return self._score(self.copies[first] & self.copies[second], min(self.sizes[first], self.sizes[second]))

    def against(self, model: frozenset[int]) -> Iterator[float]:
        size = self._weight(model)
        for items, own in zip(self.copies, self.sizes, strict=True):
            shared = items & model
            # The model is no less the model for having been copied by half of the class.
            whole = len(shared) / len(model) if len(shared) >= max(EVIDENCE, _WHOLE_MODEL * len(model)) else 0.0
            yield max(whole, self._score(shared, min(own, size)))

    def likely_pairs(self) -> set[tuple[int, int]]:
        """A bounded number of partners for each copy, so that the work grows with the class and not its square."""
        pairs: set[tuple[int, int]] = set()
        signatures = []
        for index, items in enumerate(self.copies):
            if self.sizes[index] < EVIDENCE:
                continue
            shared = sorted((count, item) for item in items if (count := len(self.holders[item])) > 1)
            signatures.append(([item for _, item in shared], index))
            votes: Counter[int] = Counter()
            for _, item in shared[:_PROBES]:
                holders = self.holders[item]
                place = bisect_left(holders, index)
                votes.update(holders[max(0, place - _NEIGHBOURS) : place + _NEIGHBOURS + 1])
            del votes[index]
            pairs |= {(min(index, other), max(index, other)) for other, _ in votes.most_common(_PARTNERS)}
        # Twins with no rare line between them still sort next to each other.
        return pairs | {(min(a, b), max(a, b)) for (_, a), (_, b) in pairwise(sorted(signatures))}
