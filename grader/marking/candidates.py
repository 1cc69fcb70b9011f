"""What reading tells of each piece as an answer to a question. It earns no point and costs none."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from grader.marking.pieces import Piece
from grader.model.question import CodeQuestion
from grader.program.analysis.survey import Survey
from grader.program.analysis.words import is_called, mentions

MAYBE, SURELY = 0.5, 1  # of `resembles`: the code may be an attempt at the question; it surely is one
_DEFINED = re.compile(r"^def (\w+)", re.M)
_FORMS = ("value", "statement", "loop", "turn", "function")  # from the least to the most likely to be meant


@dataclass(frozen=True)
class Candidate:
    piece: Piece
    named: bool  # its name says that it answers this question
    is_asked: bool  # it bears the very name that was asked for
    hinted: float  # its name (1 or more), docstring or comments suggest so
    resembles: float
    used: bool
    elsewhere: frozenset[str]  # the other questions that its name points at, when it does not point at this one
    depth: int  # how many functions it runs: a wrapper comes after what it wraps

    @property
    def is_likely(self) -> bool:
        return bool(self.named or self.resembles) and not self.elsewhere

    @property
    def rank(self) -> tuple[object, ...]:
        by_name = self.resembles > 0, self.named, not self.elsewhere
        form = _FORMS.index(self.piece.form)
        return *by_name, self.resembles, form, self.used, self.is_asked, bool(self.hinted), -self.depth, self.piece.at


def candidates(
    survey: Survey, pieces: Sequence[Piece], question: CodeQuestion, rivals: Sequence[CodeQuestion]
) -> list[Candidate]:
    """Likeliest first."""
    found, asked = [], (*(one.rstrip("*") for one in question.names), *_DEFINED.findall(question.starter))
    rivals = [other for other in rivals if other is not question and not (question.shared and other.shared)]
    rivals = [other for other in rivals if other.returns == question.returns or not question.resembles]
    for piece in pieces:
        function, name, traits = piece.function, _name(piece), piece.traits(survey)
        named, hinted = bool(mentions(name, question.names)), mentions(name, question.hints)
        theirs = [other for other in rivals if name and (not other.resembles or other.resembles(traits))]
        is_asked = is_called(name, asked)
        named |= is_asked
        if not is_asked and any(is_called(name, other.names) for other in theirs if not other.resembles):
            named = False  # `unique_day` is in `contains_unique_day`, which another question asks for
        pointed = frozenset(other.id for other in theirs if mentions(name, (*other.names, *other.hints)))
        elsewhere = frozenset() if named or hinted else pointed
        said = f"{function.docstring} {survey.flow.statements[function.at].lead[-300:]}"
        resembles = float(question.resembles(traits)) if question.resembles else MAYBE
        branches = [other for other in pieces if other.switch and other.function is function]
        if branches and not is_asked and bool(piece.switch) != any(_matters(other, survey) for other in branches):
            resembles *= 0.9  # `verbose=True` is no choice of method
        if function.is_generator and not is_asked:
            continue  # a call runs none of it: its loops are pieces of their own
        used, depth = piece.is_inline or survey.is_used(function), len(survey.helpers(function))
        hinted = hinted or mentions(said, question.names) / 2
        found.append(Candidate(piece, named, is_asked, hinted, resembles, used, elsewhere, depth))
    return sorted(found, key=lambda candidate: candidate.rank, reverse=True)


def _matters(branch: Piece, survey: Survey) -> bool:
    whole, part = survey.traits(branch.function), branch.traits(survey)
    is_text = bool(branch.switch and isinstance(branch.switch.position, str))
    return is_text or (whole.neighbours, whole.blends) != (part.neighbours, part.blends)


def _name(piece: Piece) -> str:
    function, switch = piece.function, piece.switch
    if not switch:
        return f"{function.owner.name}_{function.name}" if function.owner else function.name
    return switch.position if isinstance(switch.position, str) else switch.name * (switch.position is True)
