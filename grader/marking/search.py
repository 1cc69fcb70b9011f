"""Decides which piece answers which function question."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from grader.marking import pieces
from grader.marking.answer import Outcome
from grader.marking.assess import Assessment
from grader.marking.attempts import Attempt
from grader.marking.candidates import MAYBE, SURELY, Candidate, candidates
from grader.marking.context import Context, Found
from grader.marking.leftovers import leftovers
from grader.marking.pieces import Piece
from grader.model import common
from grader.model.question import CodeQuestion
from grader.model.text import NOTHING, Text

_MOST_TRIED = 8  # pieces of each kind, for one question
_MOST_DIAGNOSED = 4  # pieces: a diagnosis takes as long as a right copy
_MOST_UNLIKELY = 3  # pieces that look like no answer, and bindings of each: running them is cheap, but not free
_LARGE = 2500  # points: on the student's own grid, past this size it may be our checks that take too long
_TWO_VERSIONS = Text(
    "`{right}` passes the checks, but `{other}` seems to be the version meant, and does not.",
    "`{right}` passe les tests, mais `{other}` semble être la version retenue, et ne les passe pas.",
)
_UNUSABLE = Text(
    "`{title}` cannot be used as the answer: it does not take what the checks give.",
    "`{title}` ne peut pas servir de réponse : ce code ne reçoit pas ce que les tests fournissent.",
)


@dataclass
class _Quest:
    """One question's search."""

    question: CodeQuestion
    candidates: list[Candidate]
    attempts: dict[Piece, Attempt] = field(default_factory=dict)
    found: Found | None = None
    unsure: dict[int, Text] = field(default_factory=dict)  # statements that we could not judge, and why
    dismissed: set[int] = field(default_factory=set)  # those that running has shown to be no answer


Offer = tuple[Candidate, Found]


class Search:
    def __init__(self, context: Context) -> None:
        self._context, self._survey = context, context.survey
        self._questions = [one for one in context.assignment.code_questions if one.kind == "function"]
        self._quests: list[_Quest] = []
        self.functions = pieces.functions(context.survey)

    @cached_property
    def inline(self) -> list[Piece]:
        return pieces.inline(self._survey)

    def run(self) -> None:
        """Each question after those that it builds on."""
        waiting = list(self._questions)
        while waiting:
            ready = [one for one in waiting if not any(other.id in one.uses for other in waiting)] or waiting
            waiting = [one for one in waiting if one not in ready]
            quests = [_Quest(one, self._candidates(one, self.functions)) for one in ready]
            self._quests += quests
            self._settle(quests)
            for quest in quests:
                # A function that bears the name is what later questions call, even if we could not judge it.
                named = [one.piece for one in quest.candidates if one.named and not self._is_taken(one.piece, quest)]
                found = quest.found or Found(quest.question, piece=next(iter(named), None), shown=[*quest.unsure])
                self._context.found[quest.question.id] = found

    def close(self) -> None:
        """For each question left without an answer, the code that may be one. Last, since a script may yet answer."""
        answers = [one for one in self._context.found.values() if one.assessment]
        taken = {function.at for one in answers if one.piece for function in self._survey.helpers(one.piece.function)}
        turns = {
            one.piece.at: one.piece.traits(self._survey) for one in answers if one.piece and one.piece.form == "turn"
        }
        for quest in self._quests:
            # In a table with one row for each instant, two indices make no grid.
            quest.dismissed |= {
                at for at, one in turns.items() if one.neighbours != self._survey.own_traits(at).neighbours
            }
            if not (found := self._context.found[quest.question.id]).assessment:
                unsure = {at: why for at, why in quest.unsure.items() if at not in taken}
                open_ids = {id for id, one in self._context.found.items() if not one.assessment}
                spare = [replace(one, elsewhere=one.elsewhere - open_ids) for one in quest.candidates]
                places = [
                    at for at in leftovers(self._survey, quest.question, spare, taken) if at not in quest.dismissed
                ]
                found.shown, found.doubt = list(dict.fromkeys([*unsure, *places])), next(iter(unsure.values()), NOTHING)
                if title := dict(self._context.settings.pointed).get(quest.question.id):
                    found.doubt = found.doubt or _UNUSABLE.format(title=title)

    def _candidates(self, question: CodeQuestion, among: Sequence[Piece]) -> list[Candidate]:
        found = candidates(self._survey, among, question, self._questions)
        if title := dict(self._context.settings.pointed).get(question.id):
            chosen = [one for one in found if one.piece.title == title]
            return [replace(one, named=True, resembles=SURELY, elsewhere=frozenset()) for one in chosen]
        return found

    def _settle(self, quests: Sequence[_Quest]) -> None:
        """Right functions are given out first, so that none is taken for a wrong answer to another question."""
        offers = []
        for stage in (self._right_function, self._right_among_the_rest, self._offers):
            for quest in quests:
                if not quest.found and quest.question.id not in self._context.stopped:
                    with self._context.working_on(quest.question):
                        offers += [(_rank(*offer), quest, offer[1]) for offer in stage(quest) or ()]
        for _, quest, found in sorted(offers, key=lambda offer: offer[0], reverse=True):
            if not quest.found and found.piece and not self._is_taken(found.piece, quest):
                quest.found = found
            elif found.piece and not found.piece.is_inline:  # it answers another question better
                quest.dismissed.add(found.piece.at)

    def _attempt(self, quest: _Quest, candidate: Candidate) -> Attempt:
        if candidate.piece not in quest.attempts:
            quest.attempts[candidate.piece] = Attempt(
                self._context, quest.question, candidate.piece, candidate.is_asked
            )
        return quest.attempts[candidate.piece]

    def _is_taken(self, piece: Piece, asker: _Quest) -> bool:
        """Whether another question has it. Two may share a piece that returns one and makes the other in place."""
        question = asker.question
        for quest in self._quests:
            if quest is not asker and quest.found and (other := quest.found.piece):
                builds_on = piece.is_inline and quest.question.id in question.uses
                is_apart = question.returns != quest.question.returns or (question.shared and quest.question.shared)
                if not (is_apart and question.resembles) and not builds_on and self._overlap(piece, other):
                    return True
        return False

    def _overlap(self, one: Piece, other: Piece) -> bool:
        if one.is_inline or other.is_inline:
            return self._holds(one, other) or self._holds(other, one)
        return one.function is other.function and (one.switch == other.switch or not (one.switch and other.switch))

    def _holds(self, outer: Piece, inner: Piece) -> bool:
        """Whether running the one runs the other."""
        return not outer.nodes.isdisjoint(inner.nodes) or inner.home in self._survey.helpers(outer.function)[1:]

    def _free(self, quest: _Quest, likely: bool) -> list[Candidate]:
        found = [one for one in quest.candidates if one.is_likely == likely]
        return [one for one in found if not self._is_taken(one.piece, quest)][:_MOST_TRIED]

    def _right_function(self, quest: _Quest) -> None:
        failed: list[Candidate] = []
        for candidate in self._free(quest, likely=True):
            rivals = [one for one in failed if one.piece.function is not candidate.piece.function]
            if not candidate.named and any(one.named and one.resembles > candidate.resembles for one in rivals):
                continue
            if (found := self._attempt(quest, candidate).right()) and not found.forms:
                quest.found = self._against_better_claims(quest, candidate, found, rivals)
                return
            failed.append(candidate)

    def _against_better_claims(self, quest: _Quest, right: Candidate, found: Found, failed: list[Candidate]) -> Found:
        """A right function may be a mere helper, or a draft, of a wrong one that bears the name."""
        for other in [one for one in failed if one.named and not one.piece.switch]:
            is_plain = other.resembles >= SURELY or not quest.question.resembles
            wraps = self._holds(other.piece, right.piece)
            is_meant = not right.is_asked and (wraps or (other.is_asked and not quest.question.resembles))
            is_rival = other.is_asked and not right.named
            has_a_claim = is_plain and (is_meant or is_rival or not right.used)
            if has_a_claim and (wrong := self._attempt(quest, other).diagnosis):
                is_special_case = is_rival and _inputs(found) < _inputs(wrong)
                if (is_meant or is_special_case or (is_rival and other.used)) and _is_sure(other, wrong):
                    return wrong
                if not wraps and wrong.assessment and wrong.assessment.explained:
                    return replace(found, doubt=_TWO_VERSIONS.format(right=right.piece.title, other=other.piece.title))
        return found

    def _right_among_the_rest(self, quest: _Quest) -> Iterator[Offer]:
        if any(one.named and one.resembles for one in self._free(quest, likely=True)):
            return
        answered = {other.question.id for other in self._quests if other.found}
        for candidate in self._free(quest, likely=False):
            is_solver = candidate.piece.traits(self._survey).waits and not candidate.resembles
            if candidate.elsewhere <= answered and not is_solver:
                if (found := self._attempt(quest, candidate).right(_MOST_UNLIKELY)) and not found.forms:
                    quest.found = found
                    return
                yield from [(candidate, found)] if found else []
                if lack := self._attempt(quest, candidate).lack:
                    quest.unsure.setdefault(candidate.piece.at, lack.text)

    def _offers(self, quest: _Quest) -> list[Offer]:
        """The wrong answers, and those in another form, for which points can be given or taken."""
        functions = self._free(quest, likely=True)
        if any(one.named and one.resembles for one in functions):
            in_use = {one.piece.title for one in functions if one.used}  # they replace the drafts of the same name
            functions = [one for one in functions if one.named and (one.used or one.piece.title not in in_use)]
        offers = [offer for one in functions[:_MOST_DIAGNOSED] for offer in self._offer(quest, one, True)]
        if any(one.is_asked and _stops(self._attempt(quest, one)) for one in functions[:_MOST_DIAGNOSED]):
            return offers  # the right lines that it may hold do not mend the function that was asked for
        tried = diagnosed = unlikely = 0
        for candidate in self._inline(quest, offers):
            known = [offer for offer in offers if _is_known(offer[1])]
            if any(self._hides(offer, candidate) for offer in known) or (known and candidate.resembles < SURELY):
                continue
            traits = candidate.piece.traits(self._survey)
            is_step = candidate.piece.form != "loop" or traits.waits or (traits.calls_argument and traits.draws)
            diagnose = is_step and candidate.resembles >= MAYBE and diagnosed < _MOST_DIAGNOSED
            tried, diagnosed, unlikely = tried + 1, diagnosed + diagnose, unlikely + (not candidate.resembles)
            if tried > _MOST_TRIED or unlikely > _MOST_UNLIKELY or any(found.right for _, found in offers):
                break
            offers += self._offer(quest, candidate, diagnose)
        return [offer for offer in offers if not any(self._supersedes(other[1], offer[1]) for other in offers)]

    def _inline(self, quest: _Quest, offers: Sequence[Offer]) -> list[Candidate]:
        """Beside a function that was understood and bears the name, only the code that calls it is worth trying."""
        question = quest.question
        named = [
            found.piece
            for one, found in offers
            if found.piece and one.named and (_is_known(found) or not question.resembles)
        ]
        if named and not any(self._survey.is_mentioned(piece.function) for piece in named):
            return []
        among = [one for one in self.inline if one.form != ("statement" if question.returns else "value")]
        among = [one for one in among if not named or any(self._calls(one, piece) for piece in named)]
        found = [one for one in self._candidates(question, among) if not self._is_taken(one.piece, quest)]
        return [one for one in found if one.resembles or one.piece.form == "turn"]

    def _offer(self, quest: _Quest, candidate: Candidate, diagnose: bool) -> Iterator[Offer]:
        attempt, at = self._attempt(quest, candidate), candidate.piece.at
        found = attempt.right(math.inf if candidate.resembles else _MOST_UNLIKELY) or (
            attempt.diagnosis if diagnose else None
        )
        if not found or not found.assessment:
            return
        if found.assessment.subject.is_absent and not candidate.named:
            quest.dismissed.add(at)
        elif found.right or _is_sure(candidate, found):
            yield candidate, found
        elif candidate.resembles >= MAYBE and (quest.question.resembles or not candidate.piece.is_inline):
            crash = found.assessment.crash
            quest.unsure.setdefault(at, found.doubt or found.assessment.unsure or (crash.text if crash else NOTHING))

    def _calls(self, outer: Piece, inner: Piece) -> bool:
        """Whether the one uses the other as a part of a computation of its own."""
        return outer.writes_arrays and inner.function in self._survey.helpers(outer.function)[1:]

    def _hides(self, offer: Offer, inner: Candidate) -> bool:
        """Once a piece is understood, its parts and its mere callers are not answers of their own."""
        outer = offer[1].piece
        return bool(outer and self._overlap(outer, inner.piece) and not self._calls(inner.piece, outer))

    def _supersedes(self, outer: Found, inner: Found) -> bool:
        """Whether `outer` replaces its helper `inner`, which fails alone because it computes only a part."""
        if not (outer.piece and inner.piece and inner.assessment and self._calls(outer.piece, inner.piece)):
            return False
        if outer.right:
            return inner.assessment.cost > common.NOT_A_FUNCTION.cost
        return _is_known(outer) and not set(outer.labels) <= set(inner.labels)


def _is_known(found: Found) -> bool:
    return bool(found.assessment and (found.assessment.passed or found.assessment.explained))


def _stops(attempt: Attempt) -> bool:
    """Whether it crashes, for no known mistake, when called with the arguments that were asked for."""
    found = None if attempt.right() else attempt.diagnosis
    is_plain = bool(found and found.binding and found.binding.is_plain and not _is_known(found))
    return is_plain and bool(found and found.assessment and found.assessment.crash)


def _inputs(found: Found) -> int:
    return sum(slot.is_parameter for slot in found.binding.held) if found.binding else 0


def _rank(candidate: Candidate, found: Found) -> tuple[object, ...]:
    by_name = candidate.named and _is_known(found), found.right, candidate.named
    nearness = candidate.resembles - 0.4 * len(found.labels)  # two more mistakes outweigh the looks of another method
    by_looks = _is_known(found) or not candidate.piece.is_inline, nearness, not found.forms, candidate.used
    return (
        *by_name,
        *by_looks,
        _is_known(found),
        bool(candidate.hinted),
        -candidate.depth,
        candidate.piece.at,
    )


def _is_sure(candidate: Candidate, found: Found) -> bool:
    """Whether we can take points away: we know that this is the answer, and how it is meant to be run."""
    assert found.assessment
    return not _may_be_our_doing(candidate, found, found.assessment) and _is_meant(candidate, found.assessment)


def _may_be_our_doing(candidate: Candidate, found: Found, assessment: Assessment) -> bool:
    """Whether the failure may come from the way in which we ran the piece."""
    if found.doubt or assessment.unsure or (assessment.crash and assessment.crash.unsure and not assessment.explained):
        return True
    if not (binding := found.binding):
        return False
    # Known mistakes in a function that bears the name bear out a guess, unless the code has another size written in.
    if binding.is_guessed and (binding.sizing.is_written or not (assessment.explained and candidate.named)):
        return True
    if math.prod(binding.sizing.shape) > _LARGE and common.TIMEOUT.label in assessment.labels:
        return True
    if not found.question.returns and _is_only_a_part(candidate, assessment.subject.outcomes):
        return True
    # A quantity under another name may be another quantity, a duration for a step. Inline code is cut out by us.
    given = [value for outcome in assessment.subject.outcomes for value in outcome.given.values()]
    is_misread = binding.has_unnamed_slot and any(isinstance(value, float) for value in given)
    return not assessment.explained and (is_misread or candidate.piece.is_inline)


def _is_only_a_part(candidate: Candidate, outcomes: Sequence[Outcome]) -> bool:
    """Whether it left our arrays alone because other code stores its result: a second buffer, or one point's value."""
    if not outcomes or any(outcome.changed(key) for outcome in outcomes for key in outcome.arrays):
        return False
    gives_a_number = isinstance(outcomes[0].returned, float) and not candidate.piece.writes_arrays
    return candidate.piece.form == "statement" or (gives_a_number and not candidate.named)


def _is_meant(candidate: Candidate, assessment: Assessment) -> bool:
    """Whether this failing piece is the answer. The less its behaviour tells, the more its name and looks must."""
    if candidate.piece.function.node is None:  # a syntax error: nothing ran
        return candidate.named or candidate.resembles >= SURELY
    if not assessment.explained:
        is_backed = bool(assessment.crash or candidate.hinted or candidate.used)
        return candidate.resembles >= MAYBE if candidate.named else candidate.resembles >= SURELY and is_backed
    outcomes = assessment.subject.outcomes
    writes = any(outcome.changed(key) for outcome in outcomes for key in outcome.arrays)
    if candidate.resembles >= SURELY or candidate.named or candidate.hinted >= 1:
        return bool(candidate.resembles or (candidate.named and writes))
    return bool(candidate.resembles) and len(assessment.mistakes) == 1  # several at once suggest some other code
