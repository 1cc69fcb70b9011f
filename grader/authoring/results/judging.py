"""Decides each wanted result of a copy. It is done once for all the questions, since one's answer is not another's."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from grader.authoring.results import shapes, slips
from grader.authoring.results.matching import Comparison
from grader.authoring.results.reruns import Reruns
from grader.authoring.results.search import LIKELY, POSSIBLE, SURE, ResultSearch, is_exact
from grader.authoring.results.source import digits, names_in
from grader.authoring.results.wanted import Curve, Map, Number, Result, SolutionContext, WantedFunction, floats
from grader.authoring.results.watching import Changes, WatchedRun
from grader.marking.crash import Crash
from grader.model import common
from grader.model.parts import Mistake
from grader.model.text import NOTHING, Text

_NEAR = 2  # tolerances: a result that close is not called wrong without the teacher
_COARSE = 0.15  # the greatest relative error that a coarse step may excuse

_CARRIED = Text(
    "{name} is off only because of an earlier mistake, which is not counted again.",
    "{name} n’est faux qu’à cause d’une erreur précédente, qui n’est pas comptée une seconde fois.",
)
_MAY_CARRY = Text(
    "{name} is not the expected one, but it is built on an earlier mistake, which may be the only cause.",
    "{name} n’est pas le résultat attendu, mais il repose sur une erreur précédente, qui en est peut-être la seule "
    "cause.",
)
_IMPLIED = Text(
    "{name} was not seen as such, but what is computed from it is right.",
    "{name} n’a pas été vu tel quel, mais ce qui s’en déduit est juste.",
)
_STEP = Text(
    "{name} is a little off: the method is right, and a finer step brings it in line.",
    "{name} s’écarte un peu : la méthode est juste, et un pas plus fin le ramène à la valeur attendue.",
)
_CLOSE = Text("{name} is just outside the tolerance.", "{name} est juste en dehors de la tolérance.")
_WHICH_UNIT = Text(
    "{name} would be right in another unit, but none is written.",
    "{name} serait juste dans une autre unité, mais aucune n’est écrite.",
)
_NO_UNIT = Text(
    "{name} is drawn in another unit than the solution’s: write it on the axes.",
    "{name} est tracé dans une autre unité que celle du corrigé : indiquez-la sur les axes.",
)
_MAYBE = Text(
    "{name} was not found, but the copy shows something else that may be meant for it.",
    "{name} n’a pas été trouvé, mais la copie montre autre chose, qui en tient peut-être lieu.",
)
_LUCKY = Text(
    "{name} has the right value, but it does not follow when a constant is changed.",
    "{name} a la bonne valeur, mais ne suit pas quand on change une constante.",
)
_AFTER_CRASH = Text(
    "{name} could not be seen, because the program stops on an error before it.",
    "{name} n’a pas pu être observé, car le programme s’arrête sur une erreur avant.",
)
_UNSEEN = Text("{name} could not be told apart in this copy.", "{name} n’a pas pu être repéré dans cette copie.")


@dataclass(frozen=True)
class Decision:
    """`absent` is a result that was asked for; `skipped`, one that may be left out."""

    state: Literal["right", "wrong", "unsure", "absent", "skipped"]
    compared: Comparison | None = None
    mistake: Mistake | None = None
    said: Text = NOTHING  # a remark, or why the teacher must look; `{name}` is the result
    crash: Crash | None = None
    lines: tuple[tuple[int, int], ...] = ()  # to point at


@dataclass
class Plan:
    """All the results that an assignment wants, by `question/name`."""

    context: SolutionContext = field(default_factory=SolutionContext)
    wanted: dict[str, Result] = field(default_factory=dict)
    statements: dict[str, str] = field(default_factory=dict)


class ResultJudge:
    def __init__(
        self,
        plan: Plan,
        run: Callable[[Changes], contextlib.AbstractContextManager[WatchedRun]],
        public: bool,
        real: bool,
        reruns: int,
    ) -> None:
        """With `real`, the copy draws with Matplotlib itself, and its figures are kept."""
        self.wanted, self.pictures = plan.wanted, dict[int, str]()
        for changes in (Changes(real=True), Changes())[not real :]:  # drawing is slow, which is not the copy's fault
            with run(changes) as watched:
                self.watched = watched
                self._search = ResultSearch(plan.wanted, watched, plan.context, public, patient=reruns > 0)
            self.pictures |= watched.pictures
            if not any(one.kind in ("Overtime", "Stopped") for one in watched.crashes):
                break
        self._reruns = Reruns(self._search, run, public, reruns)
        self._doubted = self._lucky()
        self._attempts = self._search.attempts(plan.statements)
        self._excused = {key: said for key in self._attempts if (said := self._excuse(key)) is not None}
        self._crashes = list(watched.crashes)
        self._charged: dict[str, Decision] = {}
        self._mended: dict[str, Mistake] = {}  # by the run in which a constant is put right
        self.decisions: dict[str, Decision] = {}
        for key in plan.wanted:
            decision = self.decisions[key] = self._decide(key)
            if decision.state == "wrong" and decision.compared:
                self._charged[key] = decision

    def _lucky(self) -> set[str]:
        """Drops the variables that are right by chance, and gives the shown results that seem so."""
        search, doubted = self._search, set()
        for key, wanted in self.wanted.items():
            while isinstance(wanted, Number) and not wanted.random and (compared := search.found.get(key)):
                rivals = (one for one in search.comparisons[key] if one.seen.shown and not one.fits)
                is_plain = compared.seen.shown and digits(wanted.value) > 2
                is_plain = is_plain and not any(
                    search.likeness(key, one.seen) >= 0.9 > search.likeness(key, compared.seen) for one in rivals
                )
                if (
                    is_plain
                    or is_exact(wanted, compared)
                    or compared.seen.typed
                    or self._reruns.follows(key, compared) is not False
                ):
                    break
                if compared.seen.shown and search.likeness(key, compared.seen) > 0.2:
                    doubted.add(key)
                    break
                search.discard(key, compared.seen)
        return doubted

    def _excuse(self, key: str) -> Text | None:
        """Whether a result outside the tolerance is right all the same: by its unit, its noise or its step."""
        wanted, (compared, _) = self.wanted[key], self._attempts[key]
        if (
            compared.seen.typed
            or wanted.imposed
            or isinstance(wanted, WantedFunction)
            or (key in self._search.found and key not in self._search.borrowed)
        ):
            return None
        if compared.may_be_unit and not isinstance(wanted, Number) and compared.seen.shown:
            return None if self._is_mended(key, compared) else _NO_UNIT
        if wanted.random:
            return NOTHING if compared.gap < 10 and self._reruns.is_noise(key, compared) else None
        is_small = (
            abs(compared.ratio - 1) < _COARSE
            if isinstance(wanted, Number)
            else compared.gap * wanted.tolerance < _COARSE
        )
        return _STEP if is_small and not compared.slip and self._reruns.is_step(key, compared) else None

    def _is_mended(self, key: str, attempt: Comparison) -> bool:
        """Whether it is right once a wrong constant of the copy is put right."""
        return any(mistake and self._reruns.is_right_in(key, attempt, run) for mistake, run, _ in self._reruns.mends())

    def _is_right(self, key: str) -> bool:
        search = self._search
        attempt, sureness = self._attempts.get(key, (None, 0))
        is_denied = attempt and (key in search.borrowed or (sureness == SURE and _is_claimed(attempt)))
        return (key in search.found and not is_denied) or key in self._excused

    def _is_implied(self, key: str) -> bool:
        return any(
            key in one.built_on
            and not (one.free or getattr(one, "wanders", False))
            and not (
                isinstance(one, Curve) and isinstance(self.wanted[key], Curve) and self._search.is_twin(key, other)
            )
            and (self._is_right(other) or self._is_implied(other))
            for other, one in self.wanted.items()
        )

    def _is_required(self, key: str) -> bool:
        wanted, question = self.wanted[key], key.partition("/")[0] + "/"
        if wanted.required or wanted.free:
            return not wanted.free
        others = [
            k
            for k, one in self.wanted.items()
            if k.startswith(question) and wanted.group in ("", one.group) and not one.aside
        ]
        if any(self._is_right(k) or self._is_implied(k) or self.wanted[k].required for k in others):
            return False
        return key in self._attempts or not any(k in self._attempts and not self.wanted[k].free for k in others)

    def _decide(self, key: str) -> Decision:
        wanted, search = self.wanted[key], self._search
        attempt, sureness = self._attempts.get(key, (None, 0))
        if wanted.aside:
            return Decision("right", search.found[key]) if key in search.found else Decision("skipped")
        if key in self._excused:
            return Decision("right", attempt, said=self._excused[key])
        if key in search.found and (found := self._found(key, attempt, sureness)):
            return found
        if wanted.free:
            return Decision("right" if attempt else "skipped", attempt)
        required, implied = self._is_required(key), self._is_implied(key)
        if implied and not self._contradicts(key, attempt, sureness):
            is_open = required and sureness >= LIKELY and isinstance(wanted, Number) and not wanted.tacit
            if not (is_open and attempt and _is_claimed(attempt)):
                return Decision("right", said=_IMPLIED if wanted.required and not wanted.tacit else NOTHING)
            return (
                self._wrong(key, attempt) if self._is_mended(key, attempt) else Decision("unsure", attempt, said=_MAYBE)
            )
        if attempt is None or (sureness == POSSIBLE and self._crashes and required):
            return self._absent(key) if required else Decision("skipped")
        if not required and sureness < SURE:
            is_plausible = sureness == LIKELY or (isinstance(wanted, Number) and 1 / 3 < attempt.ratio < 3)
            is_plausible &= wanted.group == "figures" or not self._shares_axes(key)
            if wanted.tacit or not is_plausible or attempt.seen.typed or not attempt.seen.shown:
                return Decision("skipped")
            decision = self._wrong(key, attempt)
            is_open = (
                decision.state == "wrong"
                and not decision.lines
                and (not isinstance(wanted, Curve) or self._shares_axes(key))
            )
            return Decision("unsure", attempt, said=_MAYBE) if is_open else decision
        return self._wrong(key, attempt)

    def _found(self, key: str, attempt: Comparison | None, sureness: int) -> Decision | None:
        """None when the copy shows another value for it: a right one on the way there does not count."""
        wanted, compared, search = self.wanted[key], self._search.found[key], self._search
        if key in self._doubted:
            return Decision("unsure", compared, said=_LUCKY)
        if isinstance(wanted, WantedFunction):
            namesakes = [one for one in search.comparisons[key] if one.value.likeness == 1 and not one.fits]
            if namesakes and compared.value.likeness < 1 and key not in search.borrowed:
                return self._wrong(key, namesakes[0])
        if key in search.borrowed and sureness == SURE and not wanted.free:
            return None
        if attempt and _is_claimed(attempt) and not wanted.free:
            if key in search.borrowed and (sureness >= LIKELY or wanted.required):
                return None
            if isinstance(wanted, Number) and sureness == SURE and not wanted.tacit and not is_exact(wanted, compared):
                return None
            if isinstance(wanted, Number) and not wanted.tacit and self._is_required(key):
                if sureness == SURE:
                    return None
                sources = self.watched.source.feeding(names_in(attempt.seen.expression), attempt.seen.at)
                if sureness == LIKELY and any(name == compared.seen.labels[-1] for name, _ in sources):
                    return Decision("unsure", attempt, said=_MAYBE)
            if isinstance(wanted, Curve | Map) and wanted.required and sureness >= LIKELY and not wanted.tacit:
                return None
        if isinstance(wanted, Curve) and wanted.required and not compared.seen.shown and wanted.drawn:
            if self._crashes:
                return self._absent(key)
            is_other = attempt or any(not self._is_used(one) for one in self.watched.drawings)
            return Decision("right", compared) if is_other else Decision("wrong", compared, slips.NOT_DRAWN)
        if key in search.borrowed and wanted.required and isinstance(wanted, Curve) and not wanted.drawn:
            return Decision("unsure", compared, said=_UNSEEN)
        return Decision("right", compared)

    def _shares_axes(self, key: str) -> bool:
        question, panel = key.partition("/")[0] + "/", getattr(self.wanted[key], "panel", -1)
        return (
            sum(k.startswith(question) and getattr(one, "panel", None) == panel for k, one in self.wanted.items()) > 1
        )

    def _is_used(self, seen: object) -> bool:
        return any(one.seen is seen for one in self._search.found.values())

    def _contradicts(self, key: str, attempt: Comparison | None, sureness: int) -> bool:
        """Whether the copy plainly gets wrong a result that its later results seem to rest on."""
        wanted = self.wanted[key]
        if not attempt or wanted.tacit or not wanted.required:
            return False
        if isinstance(wanted, WantedFunction):  # if right results come out of it, it has only another convention
            later = (
                self._search.found[k].seen
                for k, one in self.wanted.items()
                if key in one.built_on and k in self._search.found and self._is_right(k)
            )
            source, last = self.watched.source, len(self.watched.source.statements) - 1
            fed = {
                name
                for one in later
                for name, _ in source.feeding(source.names[one.at].reads | names_in(one.expression), last)
            }
            return sureness >= LIKELY and (
                attempt.value.passed > 0 or (sureness == SURE and attempt.seen.value not in fed)
            )
        if isinstance(wanted, Curve) and wanted.drawn:
            return True
        return sureness == SURE and (_is_claimed(attempt) or attempt.slip == slips.INTEGERS)

    def _absent(self, key: str) -> Decision:
        question = key.partition("/")[0] + "/"
        same = [one.crash for other, one in self.decisions.items() if other.startswith(question) and one.crash]
        if same or self._crashes:
            crash = same[0] if same else self._crashes.pop(0)
            if crash.unsure:
                return Decision("unsure", said=_escaped(crash.text), crash=crash)
            return Decision("wrong", mistake=crash.mistake, crash=crash, lines=(crash.place,) if crash.place else ())
        follows = self.wanted[key].follows
        if any(one.crash for other, one in self.decisions.items() if other.partition("/")[0] in follows):
            return Decision("unsure", said=_AFTER_CRASH)
        later = [other for other, one in self.wanted.items() if key in one.built_on]
        if self.wanted[key].tacit and any(other in self._attempts for other in later):
            return Decision("unsure", said=_UNSEEN)
        return Decision("absent")

    def _wrong(self, key: str, attempt: Comparison) -> Decision:
        wanted = self.wanted[key]
        if attempt.seen.typed and attempt.fits:
            return Decision("wrong", attempt, slips.TYPED)
        if self._is_proportional(key, attempt):
            return Decision("right", attempt, said=_CARRIED)
        for mistake, mended, literals in self._reruns.mends():
            if self._reruns.is_right_in(key, attempt, mended):
                if mistake and mistake.label == slips.POWER.label and attempt.may_be_unit and not wanted.tacit:
                    return Decision("unsure", attempt, said=_WHICH_UNIT)
                if mistake is None or self._mended.get(literals[0].site):
                    return Decision("right", attempt, said=_CARRIED if mistake else NOTHING)
                self._mended[literals[0].site] = mistake
                return Decision("wrong", attempt, mistake, lines=tuple((one.at, one.line) for one in literals))
        question = key.partition("/")[0]
        causes = {
            k: one.compared
            for k, one in self.decisions.items()
            if one.compared
            and (k in self._charged or one.said == _CARRIED)
            and (k in wanted.built_on or (k in self._charged and k.partition("/")[0] in wanted.follows))
        }
        if causes:
            mended = self._reruns.with_right(causes)
            if self._reruns.is_right_in(key, attempt, mended):
                return Decision("right", attempt, said=_CARRIED)
            after = self._reruns.compare_again(key, attempt, mended)
            if any(k.partition("/")[0] == question for k in self._charged):
                return Decision("skipped", attempt)  # the question has lost its points for it already
            if not (after and after.gap == attempt.gap) and not (
                isinstance(wanted, WantedFunction) and self._search.context.library
            ):
                return Decision("unsure", attempt, said=_MAY_CARRY)
        if attempt.may_be_unit and not wanted.tacit:
            return Decision("unsure", attempt, said=_WHICH_UNIT)
        if attempt.gap <= _NEAR and not attempt.slip and not wanted.imposed and not isinstance(wanted, WantedFunction):
            return Decision("unsure", attempt, said=_CLOSE)
        return Decision("wrong", attempt, attempt.slip or common.UNKNOWN)

    def _is_proportional(self, key: str, attempt: Comparison) -> bool:
        """Whether it is off by the factor of a mistake that is already counted, or is the same wrong curve."""
        wanted = self.wanted[key]
        slack = wanted.slack / abs(wanted.value or 1) if isinstance(wanted, Number) else 0.05
        for other, decision in self._charged.items():
            earlier, compared = self.wanted[other], decision.compared
            assert compared
            is_linked = other in wanted.built_on or other.partition("/")[0] in wanted.follows
            # Two results may also draw the same slip from a constant, or from a question where it was not seen.
            is_shared = attempt.slip not in (slips.SIGN, slips.FACTOR) or {*wanted.follows} & {*earlier.follows}
            is_linked |= bool(attempt.slip and attempt.slip == compared.slip and is_shared)
            if (
                is_linked
                and attempt.ratio
                and abs(compared.ratio - 1) > 2 * slack
                and slips.is_power_of(attempt.ratio, compared.ratio, slack)
            ):
                return True
            if isinstance(wanted, Curve) and isinstance(earlier, Curve) and compared.value and attempt.value:
                if self._search.is_twin(key, other) and attempt.seen is compared.seen:
                    return True
                x, y = shapes.finite(*compared.value)
                theirs = replace(wanted, x=floats(x), y=floats(y), margins=()) if len(x) > 1 else None
                is_alike = shapes.curve_gap(earlier, np.array(wanted.x), np.array(wanted.y)) <= 1
                if (
                    is_alike
                    and theirs
                    and shapes.curve_gap(theirs, attempt.value[0], attempt.value[1], max(earlier.margins, default=0))
                    <= 1
                ):
                    return True
        return False


def _is_claimed(attempt: Comparison) -> bool:
    """The copy computes this value and shows it, in a unit that cannot be mistaken."""
    return attempt.seen.shown and not (attempt.seen.typed or attempt.may_be_unit)


def _escaped(text: Text) -> Text:
    return Text(*(text(lang).replace("{", "{{").replace("}", "}}") for lang in ("en", "fr")))
