"""Formula answers, found in a copy and compared as mathematics.

    words = Vocabulary({"Δx": ["dx"], "D": [], "N": [], "i": [], "x_i": []}, [SymbolicFunction("T", "x", "Δx", "i")])
    paper = Paper(program, ids, given)
    step = find_formula(paper, "q40", "Δx = D/(N-1)", words, wrong={"n-intervals": "Δx = D/N"})
    point = find_formula(paper, "q40", "x_i = i Δx", words, knowing=["Δx = D/(N-1)"])
    step.status, step.read_as, step.label, step.excerpts  # see FoundAnswer

Authors write as students may: implicit products, `^` or `**` or superscripts, `3!`, `×`, `·`, a decimal comma, `√`,
simple LaTeX, `±`. Remainders (`o(…)`, `O(…)`, `…`) count as zero. Symbols are taken as positive.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise, product

from grader.program.answers.chains import Chain, chains
from grader.program.answers.equations import Equation, equation, gap
from grader.program.answers.expressions import Node, show
from grader.program.answers.paper import Paper
from grader.program.answers.places import FoundAnswer, Place, bounded, excerpts, searched
from grader.program.answers.vocabulary import Vocabulary

_EQUAL, _ROUNDED = 1e-9, 5e-3  # relative gaps: that of floats, and that of a coefficient written with three digits
_MOST_CLAIMS = 60  # judged in one search; with more, nothing is called wrong


@dataclass(frozen=True)
class _Claim:
    """Two sides that the student says are equal, in each of their readings; none if one cannot be read."""

    place: Place
    pairs: tuple[tuple[Node, Node], ...]
    sure: bool
    form: str  # "direct", "rearranged", or "bare" when the left-hand side was not written

    @property
    def symbols(self) -> frozenset[str]:
        return min((left.symbols | right.symbols for left, right in self.pairs), key=len, default=frozenset())


def find_formula(
    paper: Paper,
    question: str,
    expected: str,
    vocabulary: Vocabulary,
    *,
    wrong: Mapping[str, str | Sequence[str]] | None = None,
    knowing: Sequence[str] = (),
) -> FoundAnswer:
    """What the copy gives for the left-hand side of `expected`, an equation `symbol = expression`.

    The question's section is searched first, and there the left-hand side may be left out; then the whole copy, its
    top-level assignments included. A rearranged equation counts, and so does any reading of an ambiguous one.
    `wrong` maps a mistake's label to its equation, or to several. `knowing` lists equations that the student may have
    used: pass their own wrong one in a second call, so that one mistake costs once.
    Raises ValueError if one of the author's equations cannot be read, whatever the copy.
    """
    known = [
        (label, equation(text, vocabulary))
        for label, texts in (wrong or {}).items()
        for text in ([texts] if isinstance(texts, str) else texts)
    ]
    judge = _Judge(equation(expected, vocabulary), known, [equation(text, vocabulary) for text in knowing])
    own, rest = searched(paper, question)
    unread: list[Place] = []
    for places, in_section in ((own, True), (rest, False)):
        kept, whole = bounded(places)
        found = [(place, chain) for place in kept for chain in chains(place.text, vocabulary)]
        claims = [claim for place, chain in found for claim in judge.claims(place, chain)]
        if in_section:
            # A line that is wholly a formula for something else is no attempt at this one.
            others = {place for place, chain in found if len(chain.sides) > 1 and all(chain.sides)}
            others -= {
                place for place, chain in found if not (chain.alone and len(chain.sides) > 1 and all(chain.sides))
            }
            unread = [place for place in places if place.attempt and place not in others]
        if finding := judge.verdict(claims[:_MOST_CLAIMS], whole and len(claims) <= _MOST_CLAIMS):
            if finding.status == "wrong" and not in_section and unread:
                return FoundAnswer("unsure", excerpts(unread) + finding.excerpts, finding.read_as)
            return finding
        unread += [] if whole else places
        # The expected expression, given to a name that we do not know.
        unread += [place for place, chain in found if place.apart and judge.is_expression(chain)]
    return FoundAnswer("unsure", excerpts(unread)) if unread else FoundAnswer("missing")


class _Judge:
    """Compares a student's equations with the expected one, and with the known mistakes."""

    def __init__(self, expected: Equation, wrong: list[tuple[str, Equation]], knowing: list[Equation]) -> None:
        self.expected, self.wrong, self.knowing = expected, wrong, knowing
        self.target = expected.left.text
        self.own = expected.right.symbols | {self.target}
        others = [*knowing, *(known for _, known in wrong)]
        self.allowed = self.own.union(*(known.left.symbols | known.right.symbols for known in others))

    def claims(self, place: Place, chain: Chain) -> Iterator[_Claim]:
        """What a chain says of the expected symbol."""
        left, sides = self.expected.left, chain.sides
        direct = [side for side in sides if side and side[0].kind == "symbol" and side[0].text == self.target]
        if direct and len(sides) > 1:
            for side in sides:
                # Out of its section, `dx = 0.1` is a setting and no answer.
                if side not in direct and (place.attempt or not side or side[0].symbols):
                    sure = chain.sure or (chain.opens and side is not sides[-1])
                    yield _Claim(place, tuple((direct[0][0], node) for node in side), sure, "direct")
        elif len(sides) > 1:
            for one, other in pairwise(sides):
                claim = _Claim(place, tuple(islice(product(one, other), 64)), chain.sure, "rearranged")
                if self.target in claim.symbols and claim.symbols <= self.allowed:
                    # With fewer symbols it is some other relation: out of the section, another question's answer.
                    is_meant = self.own <= claim.symbols or (place.attempt and self.match(claim, self.expected))
                    yield from [claim] if is_meant else []
        if place.attempt and not direct and (len(sides) == 1 or not sides[0]):
            claim = _Claim(place, tuple((left, node) for node in sides[-1]), chain.sure and chain.alone, "bare")
            if claim.pairs and claim.pairs[0][1].parts and len(claim.symbols) > 1 and claim.symbols <= self.allowed:
                yield claim

    def is_expression(self, chain: Chain) -> bool:
        """Whether a side of the chain is the expected expression, whatever it is said to equal."""
        sides = (node for side in chain.sides for node in side if len(node.symbols) > 1)
        return any(gap(self.expected.left, node, self.expected, self.knowing) <= _EQUAL for node in sides)

    def match(self, claim: _Claim, known: Equation, tolerance: float = _EQUAL) -> str:
        """The reading of the claim that says the same as the known equation, or nothing."""
        same = (pair for pair in claim.pairs if gap(*pair, known, self.knowing) <= tolerance)
        return next(map(_shown, same), "")

    def verdict(self, claims: list[_Claim], whole: bool) -> FoundAnswer | None:
        """What these claims come to; None if none is an attempt. `whole`: none was left unread."""
        right = [(claim, text) for claim in claims if (text := self.match(claim, self.expected))]
        right.sort(key=lambda item: item[0].form != "direct")
        others = [claim for claim in claims if not any(claim is found for found, _ in right)]
        named = [(c, text, label) for c in others for label, known in self.wrong if (text := self.match(c, known))]
        clear = [claim for claim in others if self._is_clearly_wrong(claim)]
        if right:
            claim, text = right[0]
            # A slip on the way is forgiven when the result is stated; two different results are for the teacher.
            rivals = [
                c for c in clear + [c for c, _, _ in named] if c.form in ("direct", claim.form) and len(c.symbols) > 1
            ]
            rivals = [c for c in rivals if c.form != "bare" or (c.place == claim.place and c.symbols == claim.symbols)]
            if claim.form != "direct":
                rivals += [c for c in others if c.form == "direct" and not c.pairs]
            return FoundAnswer("unsure" if rivals else "right", excerpts([c.place for c in (claim, *rivals)]), text)
        stated = [claim for claim in others if claim.form != "bare"] or [
            c for c in others if c.sure or any(c is n for n, _, _ in named)
        ]
        if not stated:
            return None
        doubtful = not whole or any(not claim.pairs for claim in stated)
        for claim, text, label in reversed(named):
            if claim in stated and not doubtful and (claim.sure or len(stated) == 1):
                return FoundAnswer("wrong", (claim.place.excerpt,), text, label)
        if not doubtful and all(claim in clear or claim.symbols == {self.target} for claim in stated):
            for claim in reversed(stated):
                if claim in clear and (claim.form != "bare" or claim.symbols == self.own):
                    return FoundAnswer("wrong", (claim.place.excerpt,), _shown(claim.pairs[0]))
        read = [_shown(claim.pairs[0]) for claim in stated if claim.pairs and claim.sure]
        return FoundAnswer("unsure", excerpts([claim.place for claim in stated]), read[-1] if read else "")

    def _is_clearly_wrong(self, claim: _Claim) -> bool:
        """Whether it is surely wrong. With other symbols it may be true, and with none it is a value."""
        if not (claim.sure and claim.pairs and len(claim.symbols) > 1 and claim.symbols <= self.allowed):
            return False
        if math.isnan(gap(*claim.pairs[0], self.expected, self.knowing)):
            return False
        return not ("." in _shown(claim.pairs[0]) and self.match(claim, self.expected, _ROUNDED))  # 0.167 for 1/6


def _shown(pair: tuple[Node, Node]) -> str:
    return f"{show(pair[0])} = {show(pair[1])}"
