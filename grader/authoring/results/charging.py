"""Names the mistake behind a wrong result, and sees that one mistake costs once."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from grader.authoring.results import shapes, slips
from grader.authoring.results.decision import CARRIED, CLOSE, MAY_CARRY, WHICH_UNIT, Decision
from grader.authoring.results.matching import Comparison
from grader.authoring.results.reruns import Reruns
from grader.authoring.results.search import ResultSearch
from grader.authoring.results.wanted import Curve, Number, WantedFunction, floats, question_of
from grader.model import common
from grader.model.text import NOTHING

_NEAR = 2  # tolerances: a result that close is not called wrong without the teacher


class Charges:
    """The mistakes counted so far in one copy. `decisions` are those of the earlier results, and grow."""

    def __init__(self, search: ResultSearch, reruns: Reruns, decisions: Mapping[str, Decision]) -> None:
        self._search, self._reruns, self._decisions = search, reruns, decisions
        self._wrong_constants: set[str] = set()  # by site

    def decide(self, key: str, attempt: Comparison) -> Decision:
        """The decision on an attempt that is outside the tolerance, or is typed in."""
        wanted = self._search.wanted[key]
        if attempt.seen.typed and attempt.fits:
            return Decision("wrong", attempt, slips.TYPED)
        if any(self._repeats(key, attempt, other, wrong) for other, wrong in self._charged().items()):
            return Decision("right", attempt, said=CARRIED)
        if explained := self._by_constant(key, attempt) or self._by_earlier_result(key, attempt):
            return explained
        if attempt.may_be_unit and not wanted.tacit:
            return Decision("unsure", attempt, said=WHICH_UNIT)
        if attempt.gap <= _NEAR and not (attempt.slip or wanted.imposed or isinstance(wanted, WantedFunction)):
            return Decision("unsure", attempt, said=CLOSE)
        return Decision("wrong", attempt, attempt.slip or common.UNKNOWN)

    def _charged(self) -> dict[str, Comparison]:
        return {key: one.compared for key, one in self._decisions.items() if one.state == "wrong" and one.compared}

    def _by_constant(self, key: str, attempt: Comparison) -> Decision | None:
        """The decision, if the result is right once a constant is mended. Only its first victim pays for it."""
        for mistake, mended, literals in self._reruns.mends():
            if self._reruns.is_right_in(key, attempt, mended):
                is_power = mistake and mistake.label == slips.POWER.label
                if is_power and attempt.may_be_unit and not self._search.wanted[key].tacit:
                    return Decision("unsure", attempt, said=WHICH_UNIT)
                if mistake is None or literals[0].site in self._wrong_constants:
                    return Decision("right", attempt, said=CARRIED if mistake else NOTHING)
                self._wrong_constants.add(literals[0].site)
                return Decision("wrong", attempt, mistake, lines=tuple((one.at, one.line) for one in literals))
        return None

    def _by_earlier_result(self, key: str, attempt: Comparison) -> Decision | None:
        """The decision, if a wrong earlier result is or may be the cause: ours is put in its place to see."""
        wanted, charged = self._search.wanted[key], self._charged()
        causes = {
            other: one.compared
            for other, one in self._decisions.items()
            if one.compared
            and (other in charged or one.said == CARRIED)
            and (other in wanted.built_on or (other in charged and question_of(other) in wanted.follows))
        }
        if not causes:
            return None
        mended = self._reruns.with_right(causes)
        if self._reruns.is_right_in(key, attempt, mended):
            return Decision("right", attempt, said=CARRIED)
        if question_of(key) in map(question_of, charged):
            return Decision("skipped", attempt)  # the question has lost its points for it already
        after = self._reruns.compare_again(key, attempt, mended)
        is_own_fault = (after and after.gap == attempt.gap) or (
            isinstance(wanted, WantedFunction) and self._search.context.library
        )
        return None if is_own_fault else Decision("unsure", attempt, said=MAY_CARRY)

    def _repeats(self, key: str, attempt: Comparison, other: str, wrong: Comparison) -> bool:
        """Whether the attempt is off by the factor of the `wrong` answer to `other`, or is the same wrong curve."""
        wanted, earlier = self._search.wanted[key], self._search.wanted[other]
        slack = wanted.slack / abs(wanted.value or 1) if isinstance(wanted, Number) else 0.05
        is_linked = other in wanted.built_on or question_of(other) in wanted.follows
        # Two results may also draw the same slip from a constant, or from a question where it was not seen.
        is_shared = attempt.slip not in (slips.SIGN, slips.FACTOR) or {*wanted.follows} & {*earlier.follows}
        is_linked |= bool(attempt.slip and attempt.slip == wrong.slip and is_shared)
        is_factor = attempt.ratio and abs(wrong.ratio - 1) > 2 * slack
        if is_linked and is_factor and slips.is_power_of(attempt.ratio, wrong.ratio, slack):
            return True
        if not (isinstance(wanted, Curve) and isinstance(earlier, Curve) and wrong.value and attempt.value):
            return False
        if self._search.is_twin(key, other) and attempt.seen is wrong.seen:
            return True
        x, y = shapes.finite(*wrong.value)
        if len(x) < 2 or not shapes.curve_gap(earlier, np.array(wanted.x), np.array(wanted.y)) <= 1:
            return False
        theirs = replace(wanted, x=floats(x), y=floats(y), margins=())
        return shapes.curve_gap(theirs, attempt.value[0], attempt.value[1], max(earlier.margins, default=0)) <= 1
