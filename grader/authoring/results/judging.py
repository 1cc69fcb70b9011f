"""Decides each wanted result of a copy. It is done once for all the questions, since one's answer is not another's."""

from __future__ import annotations

from grader.authoring.results import slips
from grader.authoring.results.attempts import LIKELY, POSSIBLE, SURE, attempts
from grader.authoring.results.charging import Charges
from grader.authoring.results.decision import AFTER_CRASH, IMPLIED, LUCKY, MAYBE, NO_UNIT, STEP, UNSEEN, Decision
from grader.authoring.results.matching import Comparison
from grader.authoring.results.reruns import Reruns, Watch
from grader.authoring.results.search import ResultSearch, is_exact
from grader.authoring.results.source import digits, names_in
from grader.authoring.results.wanted import Curve, Map, Number, Plan, WantedFunction, question_of
from grader.authoring.results.watching import Changes
from grader.authoring.results.words import RELATED, SAME_WORDS
from grader.model.text import NOTHING, Text

_COARSE = 0.15  # the greatest relative error that a coarse step may excuse
_NOISY = 10  # tolerances: a random result that is further off is not run again with other draws


class ResultJudge:
    """Runs one copy, and fills `decisions` in the order of the statement."""

    def __init__(self, plan: Plan, watch: Watch, public: bool, real: bool, most_reruns: int) -> None:
        """With `public`, hidden cases are left out. With `real`, Matplotlib itself draws, and its figures are kept."""
        self.wanted, self.pictures = plan.wanted, dict[int, str]()
        for changes in (Changes(real=True), Changes())[not real :]:  # drawing is slow, which is not the copy's fault
            with watch(changes) as watched:
                self.search = ResultSearch(plan.wanted, watched, plan.context, public, patient=most_reruns > 0)
            self.pictures |= watched.pictures
            if not watched.is_overrun:
                break
        self.watched = watched
        self.decisions: dict[str, Decision] = {}
        self._reruns = Reruns(self.search, watch, public, most_reruns)
        self._charges = Charges(self.search, self._reruns, self.decisions)
        self._doubted = self._lucky()
        self._attempts = attempts(self.search, plan.statements)
        self._excused = {key: said for key in self._attempts if (said := self._excuse(key)) is not None}
        self._crashes = list(watched.crashes)  # those that no question is charged with yet
        for key in plan.wanted:
            self.decisions[key] = self._decide(key)

    def _lucky(self) -> set[str]:
        """Discards the numbers that are right by chance. Gives the keys of those that are shown under a likely name."""
        search, doubted = self.search, set()
        for key, wanted in self.wanted.items():
            while isinstance(wanted, Number) and not wanted.random and (compared := search.found.get(key)):
                seen, likeness = compared.seen, search.likeness(key, compared.seen)
                rivals = (one.seen for one in search.comparisons[key] if one.seen.shown and not one.fits)
                is_plain = seen.shown and digits(wanted.value) > 2
                is_plain = is_plain and not any(search.likeness(key, one) >= SAME_WORDS > likeness for one in rivals)
                if is_plain or is_exact(wanted, compared) or seen.typed:
                    break
                if self._reruns.follows(key, compared) is not False:
                    break
                if seen.shown and likeness > RELATED:
                    doubted.add(key)
                    break
                search.discard(key, seen)
        return doubted

    def _excuse(self, key: str) -> Text | None:
        """The remark on an attempt that is right all the same, by its unit, its noise or its step; else None."""
        wanted, (attempt, _) = self.wanted[key], self._attempts[key]
        is_answered = key in self.search.found and key not in self.search.borrowed
        if attempt.seen.typed or wanted.imposed or isinstance(wanted, WantedFunction) or is_answered:
            return None
        if attempt.may_be_unit and not isinstance(wanted, Number) and attempt.seen.shown:
            return None if self._reruns.is_wrong_constant(key, attempt) else NO_UNIT
        if wanted.random:
            return NOTHING if attempt.gap < _NOISY and self._reruns.is_noise(key, attempt) else None
        error = abs(attempt.ratio - 1) if isinstance(wanted, Number) else attempt.gap * wanted.tolerance
        return STEP if error < _COARSE and not attempt.slip and self._reruns.is_step(key, attempt) else None

    def _is_right(self, key: str) -> bool:
        attempt, sureness = self._attempts.get(key, (None, 0))
        is_denied = attempt and (key in self.search.borrowed or (sureness == SURE and _is_claimed(attempt)))
        return (key in self.search.found and not is_denied) or key in self._excused

    def _is_implied(self, key: str) -> bool:
        """Whether a result that is computed from this one is right."""
        return any(
            key in one.built_on
            and not (one.free or (isinstance(one, Curve) and one.wanders))
            and not (isinstance(one, Curve) and isinstance(self.wanted[key], Curve) and self.search.is_twin(key, other))
            and (self._is_right(other) or self._is_implied(other))
            for other, one in self.wanted.items()
        )

    def _is_required(self, key: str) -> bool:
        """Whether this copy must give it: it is required, or nothing else of its group answers the question."""
        wanted = self.wanted[key]
        if wanted.required or wanted.free:
            return not wanted.free
        group = [k for k, one in self.search.beside(key).items() if wanted.group in ("", one.group) and not one.aside]
        if any(self._is_right(k) or self._is_implied(k) or self.wanted[k].required for k in group):
            return False
        return key in self._attempts or not any(k in self._attempts and not self.wanted[k].free for k in group)

    def _decide(self, key: str) -> Decision:
        wanted, search = self.wanted[key], self.search
        attempt, sureness = self._attempts.get(key, (None, 0))
        if wanted.aside:
            return Decision("right", search.found[key]) if key in search.found else Decision("skipped")
        if key in self._excused:
            return Decision("right", attempt, said=self._excused[key])
        if key in search.found and (found := self._found(key, attempt, sureness)):
            return found
        if wanted.free:
            return Decision("right" if attempt else "skipped", attempt)
        if self._is_implied(key) and not self._contradicts(key, attempt, sureness):
            return self._implied(key, attempt, sureness)
        required = self._is_required(key)
        if attempt is None or (sureness == POSSIBLE and self._crashes and required):
            return self._absent(key) if required else Decision("skipped")
        if not required and sureness < SURE:
            return self._optional(key, attempt, sureness)
        return self._charges.decide(key, attempt)

    def _found(self, key: str, attempt: Comparison | None, sureness: int) -> Decision | None:
        """Decides a result that the copy has within the tolerance; None if its attempt is to be judged instead."""
        wanted, compared, search = self.wanted[key], self.search.found[key], self.search
        if key in self._doubted:
            return Decision("unsure", compared, said=LUCKY)
        if isinstance(wanted, WantedFunction):  # a right helper does not replace the wrong function that has the name
            namesakes = [one for one in search.comparisons[key] if one.value.likeness == 1 and not one.fits]
            if namesakes and compared.value.likeness < 1 and key not in search.borrowed:
                return self._charges.decide(key, namesakes[0])
        if key in search.borrowed and sureness == SURE and not wanted.free:
            return None
        if attempt and _is_claimed(attempt) and not wanted.free:
            if key in search.borrowed and (sureness >= LIKELY or wanted.required):
                return None
            if isinstance(wanted, Number) and not wanted.tacit:
                if sureness == SURE and (self._is_required(key) or not is_exact(wanted, compared)):
                    return None
                sources = self.watched.source.feeding(names_in(attempt.seen.expression), attempt.seen.at)
                is_on_the_way = any(name in compared.seen.labels[-1:] for name, _ in sources)
                if sureness == LIKELY and is_on_the_way and self._is_required(key):
                    return Decision("unsure", attempt, said=MAYBE)
            if isinstance(wanted, Curve | Map) and wanted.required and sureness >= LIKELY and not wanted.tacit:
                return None
        if isinstance(wanted, Curve) and wanted.required and not compared.seen.shown and wanted.drawn:
            if self._crashes:
                return self._absent(key)
            used = [one.seen for one in search.found.values()]
            draws_another = attempt or any(one not in used for one in self.watched.drawings)
            return Decision("right", compared) if draws_another else Decision("wrong", compared, slips.NOT_DRAWN)
        if key in search.borrowed and wanted.required and isinstance(wanted, Curve) and not wanted.drawn:
            return Decision("unsure", compared, said=UNSEEN)
        return Decision("right", compared)

    def _implied(self, key: str, attempt: Comparison | None, sureness: int) -> Decision:
        """Decides a result that was not seen, though what follows from it is right."""
        wanted = self.wanted[key]
        is_open = sureness >= LIKELY and isinstance(wanted, Number) and not wanted.tacit and self._is_required(key)
        if not (is_open and attempt and _is_claimed(attempt)):
            return Decision("right", said=IMPLIED if wanted.required and not wanted.tacit else NOTHING)
        if self._reruns.is_wrong_constant(key, attempt):
            return self._charges.decide(key, attempt)
        return Decision("unsure", attempt, said=MAYBE)

    def _optional(self, key: str, attempt: Comparison, sureness: int) -> Decision:
        """Decides a result that may be left out, when the attempt may be meant for something else."""
        wanted = self.wanted[key]
        is_plausible = sureness == LIKELY or (isinstance(wanted, Number) and 1 / 3 < attempt.ratio < 3)
        shares_axes = len(self.search.on_axes_of(key)) > 1
        is_plausible &= wanted.group == "figures" or not shares_axes
        if wanted.tacit or not is_plausible or attempt.seen.typed or not attempt.seen.shown:
            return Decision("skipped")
        decision = self._charges.decide(key, attempt)
        is_open = decision.state == "wrong" and not decision.lines and (not isinstance(wanted, Curve) or shares_axes)
        return Decision("unsure", attempt, said=MAYBE) if is_open else decision

    def _contradicts(self, key: str, attempt: Comparison | None, sureness: int) -> bool:
        """Whether the copy plainly gets wrong a result that its later results seem to rest on."""
        wanted = self.wanted[key]
        if not attempt or wanted.tacit or not wanted.required:
            return False
        if isinstance(wanted, WantedFunction):  # if right results come out of it, it has only another convention
            later = (
                self.search.found[k].seen
                for k, one in self.wanted.items()
                if key in one.built_on and k in self.search.found and self._is_right(k)
            )
            source = self.watched.source
            fed = {
                name
                for one in later
                for name, _ in source.feeding(source.names[one.at].reads | names_in(one.expression), source.last)
            }
            is_unused = sureness == SURE and attempt.seen.value not in fed
            return sureness >= LIKELY and (attempt.value.passed > 0 or is_unused)
        if isinstance(wanted, Curve) and wanted.drawn:
            return True
        return sureness == SURE and (_is_claimed(attempt) or attempt.slip == slips.INTEGERS)

    def _absent(self, key: str) -> Decision:
        """Decides a required result that the copy does not give. Each crash is charged to one question."""
        wanted = self.wanted[key]
        crashed = {question_of(other): one.crash for other, one in self.decisions.items() if one.crash}
        if crash := crashed.get(question_of(key)) or (self._crashes.pop(0) if self._crashes else None):
            if crash.unsure:
                return Decision("unsure", said=_escaped(crash.text), crash=crash)
            return Decision("wrong", mistake=crash.mistake, crash=crash, lines=(crash.place,) if crash.place else ())
        if crashed.keys() & wanted.follows:
            return Decision("unsure", said=AFTER_CRASH)
        if wanted.tacit and any(key in self.wanted[other].built_on for other in self._attempts):
            return Decision("unsure", said=UNSEEN)
        return Decision("absent")


def _is_claimed(attempt: Comparison) -> bool:
    """Whether the copy computes this value and shows it, in a unit that cannot be mistaken."""
    return attempt.seen.shown and not (attempt.seen.typed or attempt.may_be_unit)


def _escaped(text: Text) -> Text:
    """With its braces doubled, as `Decision.said` is a template."""
    return Text(*(text(lang).replace("{", "{{").replace("}", "}}") for lang in ("en", "fr")))
