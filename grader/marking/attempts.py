"""Tries one piece as the answer to one question, in each way that it may be meant."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from grader.marking import standins
from grader.marking.answer import Answer
from grader.marking.assess import Assessment, assess, screen
from grader.marking.bindings import Binding, bindings
from grader.marking.context import Context, Found
from grader.marking.crash import Crash, syntax_crash
from grader.marking.notes import Notes
from grader.marking.pieces import Piece
from grader.marking.scene import Scene
from grader.model import common
from grader.model.parts import Habit
from grader.model.question import CodeQuestion
from grader.model.text import Text

_MOST_OVERRUNS = 3  # time limits that one question may run into
_MOST_BINDINGS = 4  # diagnosed for one piece: each takes as long as a right copy
_SQUARE = Text(
    "One size serves both axes, so the code was checked on square grids only.",
    "Une même taille sert pour les deux axes : le code n’a été vérifié que sur des grilles carrées.",
)
_RUNS_AS_WRITTEN = Text(
    "This code runs on the copy's own data, but stops on an error on those of the checks, which may not suit it.",
    "Ce code s’exécute sur les données de la copie, mais échoue sur celles des tests, qui ne lui conviennent "
    "peut-être pas.",
)
LEANS = Text(
    "It rests on code that is wrong, or could not be checked on its own, so the fault may lie there.",
    "Ce calcul repose sur du code faux, ou qui n’a pas pu être validé à part : l’erreur peut venir de là.",
)


class Attempt:
    def __init__(
        self, context: Context, question: CodeQuestion, piece: Piece, is_asked: bool, faithful: bool = False
    ) -> None:
        self._context, self._question, self._piece = context, question, piece
        self._is_asked, self._faithful = is_asked, faithful
        self._bindings: list[Binding] = []
        self._more = self._all_bindings()
        self._waiting, self._screened, self._is_over = self._answers(), 0, False
        self._right: Found | None = None
        self.furthest = 0  # the most checks that a binding passed before it failed one
        self.lack: Crash | None = None  # it needs a module that we do not have, so running it tells nothing
        self._stuck: Answer | None = None  # it ran out of time
        survey = context.survey
        self._helpers = [one for one in survey.helpers(piece.function)[1:] if one is not piece.home]
        read = piece.traits(survey).names | {name for one in (piece.function, *self._helpers) for name in one.mentioned}
        wrong = [one for one in context.used(question) if not one.right and one.question.reference]
        # We stand in only where we know how the copy calls it, or may assume the usual way because it cannot run.
        known = [one for one in wrong if one.binding or not (one.function and one.function.node)]
        self._replaced = {name: one for one in known if (name := one.name(survey)) in read - {piece.function.name}}
        self._wrong = [one.piece.function for one in wrong if one.piece and one not in self._replaced.values()]
        self._wrong += [helper for one in wrong if not one.piece for helper in self._helpers if helper.at in one.shown]

    def right(self, most: float = math.inf) -> Found | None:
        """The first of at `most` so many bindings that passes every check."""
        account = self._context.session.account
        while not (self._right or self._is_over) and self._screened < most and (answer := next(self._waiting, None)):
            overruns, found = account.overruns, screen(self._question, answer, self._context.settings)
            if found.passed and (not answer.binding.sizing.shape or self._needs_its_size(answer.binding)):
                self._right = self._found(found)
            self.furthest, self._screened = max(self.furthest, len(found.trials) - 1), self._screened + 1
            self.lack = found.crash if found.crash and found.crash.kind == "ModuleNotFoundError" else self.lack
            self._stuck = answer if account.overruns > overruns else None
            self._is_over = bool(self._stuck) or answer.is_absent
        return self._right

    @cached_property
    def diagnosis(self) -> Found | None:
        """The best account of what is wrong; None when we found no way to run it.

        A failure needs a witness: it must still be there without those of our shortcuts that could have caused it.
        """
        if self._piece.function.node is None:
            crash = syntax_crash(self._context.survey.flow, self._piece.at)
            return self._found(Assessment(Notes(self._context), mistakes=[crash.mistake], crash=crash))
        found = self._diagnosed()
        if found and isinstance(answer := found.subject, Answer) and not self._faithful:
            is_drawing = found.crash and found.labels == (common.CRASH.label,) and answer.traits.draws
            if is_drawing or answer.binding.scene.rests_on_skimmed(answer.pins):
                witness = Attempt(self._context, self._question, self._piece, self._is_asked, True)
                return witness.right() or witness.diagnosis
        if found and isinstance(answer := found.subject, Answer) and found.labels == (common.CRASH.label,):
            if not answer.binding.is_plain and answer.runs_as_written():
                found.unsure = _RUNS_AS_WRITTEN
        return self._found(found) if found else None

    def _diagnosed(self) -> Assessment | None:
        answers = [self._stuck] if self._stuck else list(self._answers(every=True))
        own = [one for one in answers if one.binding.sizing.shape]
        resized = [one for one in answers if one not in own]
        if any(one.binding.sizing.is_written for one in own):  # a failure on another grid would prove nothing
            resized = []
        tried: list[Assessment] = []
        for answer in (*resized[:_MOST_BINDINGS], *own[:2]):
            is_in_vain = (
                answer.binding.sizing.shape and resized and any(one.explained or not one.crash for one in tried)
            )
            if is_in_vain or (answer.binding.last_resort and any(one.subject.outcomes for one in tried)):
                continue
            if self._context.session.account.overruns >= _MOST_OVERRUNS and tried:
                break
            tried.append(found := assess(self._question, answer, self._context.settings))
            has_our_values = answer.binding.fills or any(
                one.others and answer.takes(one.key) for one in self._question.inputs
            )
            if found.subject.is_absent or (found.explained and (len(found.mistakes) == 1 or not has_our_values)):
                break
        return min(tried, key=_obscurity, default=None)

    def _needs_its_size(self, own: Binding) -> bool:
        """Whether it works only at the student's size. If it passes on any square, a failure on a rectangle counts."""
        first = self._bindings[0]
        if len(own.sizing.shape) < 2 or first.sizing.shape or first.sizing.square or own.sizing.is_written:
            return True
        square = Answer(self._context, self._question, replace(first, sizing=replace(first.sizing, square=True)))
        return not screen(self._question, square, self._context.settings).passed

    def _all_bindings(self) -> Iterator[Binding]:
        context, piece, seen = self._context, self._piece, []
        moments = piece.moments(context.survey)
        for moment in dict.fromkeys([moments[0], moments[-1]]) if piece.function.node else ():
            lent = {
                name: standins.reference(context.survey, one, one.habit or Habit())
                for name, one in self._replaced.items()
            }
            scene = Scene(context.session, piece, moment, lent, self._faithful)
            try:
                looks = [(slot.code, slot.seen.value, slot.seen.shape) for slot in scene.slots]
            except Crash:  # its surroundings take the process down
                continue
            if looks not in seen:
                seen.append(looks)
                yield from bindings(scene, self._question, self._is_asked)

    def _answers(self, every: bool = False) -> Iterator[Answer]:
        place, came_back = 0, False
        while every or self._context.session.account.overruns < _MOST_OVERRUNS:
            if place == len(self._bindings):
                if not (binding := next(self._more, None)):
                    return
                self._bindings.append(binding)
            answer, place = Answer(self._context, self._question, self._bindings[place]), place + 1
            if not (answer.binding.last_resort and came_back):
                yield answer
                came_back |= bool(answer.outcomes)

    def _found(self, assessment: Assessment) -> Found:
        piece, answer = self._piece, assessment.subject
        shown = [piece.at]
        found = Found(
            self._question, assessment, piece, places=shown, shown=shown, replaced=list(self._replaced.values())
        )
        if not isinstance(answer, Answer):
            return found
        binding = found.binding = answer.binding
        found.habit, found.places = answer.habit, sorted({piece.at, *binding.scene.places})
        found.runs = frozenset(one for one in self._helpers if one.name not in {*self._replaced, *answer.pins})
        forms = [common.NOT_A_FUNCTION] * piece.is_inline + answer.forms + [common.WIRED_IN] * binding.is_wired
        forms = [] if self._question.any_form or self._question.or_script else forms
        is_fixed = answer.reshaped and binding.sizing.shape and (assessment.passed or assessment.explained)
        found.forms = (forms + [common.FIXED_SIZE] * bool(is_fixed))[:1]
        found.remarks = [_SQUARE] * (answer.reshaped and not binding.sizing.shape)
        if not assessment.passed and not found.runs.isdisjoint(self._wrong):
            found.doubt = LEANS
        return found


def _obscurity(found: Assessment) -> tuple[int, ...]:
    return not found.explained, found.explained * len(found.mistakes), not found.subject.is_absent, bool(found.crash)
