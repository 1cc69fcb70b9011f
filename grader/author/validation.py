"""Proves an assignment, by marking copies whose marks are known beforehand."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from grader.author import job, survivors
from grader.author.mutants import Mutant, mutants
from grader.author.starter import notebook, starter
from grader.model.assignment import Assignment
from grader.model.errors import UserError
from grader.model.question import CodeQuestion, FormulaQuestion, Question
from grader.model.result import QuestionResult
from grader.model.settings import Limits, Settings
from grader.model.text import NOTHING, Text
from grader.solution.models import Copies
from grader.solution.proof import why
from grader.solution.understanding import Understanding, understood

Fate = Literal["lost", "manual", "explained", "unexplained", "fault"]
Marks = Future[dict[str, QuestionResult]]

_SEEDS = (0, 1, 2)  # a check that fails a right answer on some draws only is the worst kind
_SHORT_LIMITS = (1.0, 2.0, 4.0)  # CPU seconds

_SHOWS = re.compile(r"(?:plt|pl|ax\w*|fig\w*)[.\[]|print\(|[\w, ()]+= *plt\.")

_MODEL = Text("The model answer gets full marks.", "Le corrigé obtient tous les points.")
_EMPTY = Text("An empty copy gets none.", "Une copie vide n’en obtient aucun.")
_STARTER = Text("The untouched starter gets none.", "Le fichier de départ intact n’en obtient aucun.")
_MISTAKE = Text("{id}: the mistake `{label}` is recognised.", "{id} : l’erreur `{label}` est reconnue.")
_COSMETIC = Text("It changes only a figure or a print.", "Il ne change qu’une figure ou un affichage.")
_NO_CHECK = Text("This question has no check.", "Cette question n’a aucune vérification.")
_OTHER = Text("It is taken for `{labels}`.", "Elle est prise pour `{labels}`.")
_UNKNOWN = Text(
    "unknown question “{id}”: choose among {known}.", "question « {id} » inconnue : choisissez parmi {known}."
)


@dataclass(frozen=True)
class Breach:
    """A question on which a claim does not hold."""

    question: str
    status: str
    message: Text
    log: str = ""


@dataclass(frozen=True)
class Proof:
    """A claim about the assignment, and where it fails."""

    name: str
    claim: Text
    breaches: tuple[Breach, ...]  # none when the claim holds


@dataclass(frozen=True)
class Tried:
    """A mutant, and what became of it."""

    question: str
    mutant: Mutant
    fate: Fate
    note: Text = NOTHING  # why it survives, or how the checks failed on it


@dataclass
class Validation:
    """All that was found of one assignment."""

    assignment: str
    explanations: Path | None
    proofs: list[Proof] = field(default_factory=list)
    tried: list[Tried] = field(default_factory=list)
    unused: list[survivors.Key] = field(default_factory=list)  # explanations that fit no survivor
    understanding: Understanding | None = None  # of a solution, whose author has no check to add

    def having(self, fate: Fate) -> list[Tried]:
        return [one for one in self.tried if one.fate == fate]

    @property
    def passed(self) -> bool:
        is_weak = self.having("unexplained") and not self.understanding
        return not (any(proof.breaches for proof in self.proofs) or is_weak or self.having("fault"))


class Validator:
    """Marks the made-up copies of one assignment, or of `only` some questions, in a pool of workers."""

    def __init__(self, assignment: Assignment, name: str, only: Sequence[str], pool: Executor) -> None:
        """`name` is what workers load the assignment by."""
        known = [question.id for question in assignment.questions]
        if unknown := [id for id in only if id not in known]:
            raise UserError(_UNKNOWN.format(id=unknown[0], known=", ".join(known)))
        self._assignment, self._name, self._pool = assignment, name, pool
        solution = understood(assignment)
        by_hand = [one.id for one in solution.questions if one.by_hand] if solution else []
        self._asked = [one for one in assignment.questions if (not only or one.id in only) and one.id not in by_hand]
        self._settings, self._copies = Settings(questions=tuple(only)), Copies(assignment)

    def run(self, progress: Callable[[int, int], None] = lambda done, total: None) -> Validation:
        found = Validation(self._assignment.name, survivors.path_of(self._assignment))
        found.understanding, own = understood(self._assignment), survivors.reasons(found.explanations)
        origin = self._assignment.origin
        reasons = survivors.reasons(origin and origin / "survivors.toml") | own
        found.proofs += self._proofs()
        failing = {breach.question for breach in found.proofs[0].breaches}
        sound = [one for one in self._asked if one.kind in ("function", "script") and one.id not in failing]
        hurried = [(question, self._hurried(question)) for question in sound]
        pending = [
            (question.id, mutant, self._mark(self._copies.with_answer(question, mutant.code), settings))
            for question, settings in hurried
            for mutant in mutants(question.model_code.strip("\n"))
        ]
        for id, mutant, marks in pending:
            found.tried.append(_tried(mutant, marks.result()[id], reasons))
            progress(len(found.tried), len(pending))
        used = {(one.question, one.mutant.line) for one in found.having("explained")}
        skipped = {one.id for one in self._assignment.questions if one not in sound}
        found.unused += [key for key in own if key not in used and key[0] not in skipped]
        return found

    def _mark(self, code: str, settings: Settings | None = None, name: str = "tp.py") -> Marks:
        return self._pool.submit(job.marked, self._name, code, settings or self._settings, name)

    def _proofs(self) -> Iterator[Proof]:
        assignment, asked = self._assignment, self._asked
        models = [
            self._mark(self._copies.model, replace(self._settings, seed=seed))
            for seed in _SEEDS[: 1 if understood(assignment) else None]
        ]
        empty = [self._mark("import numpy as np\n")]
        forms = ((starter, "tp.py"), (notebook, "tp.ipynb"))
        starters = [self._mark(form(assignment, lang), name=name) for form, name in forms for lang in ("fr", "en")]
        marked = [question for question in asked if not question.is_by_hand]
        unchecked = [one for one in marked if isinstance(one, CodeQuestion) and not one.checks]
        failed = _breaches([one for one in marked if one not in unchecked], models, lambda r: r.status == "correct")
        yield Proof("model", _MODEL, (*(Breach(one.id, "fault", _NO_CHECK) for one in unchecked), *failed))
        yield Proof("empty", _EMPTY, _breaches(asked, empty, lambda result: result.share() == 0))
        yield Proof(
            "starter", _STARTER, _breaches(asked, starters, lambda result: result.status in ("missing", "wrong"))
        )
        mistaken = [
            (question.id, label, self._mark(code, Settings(questions=(question.id,))))
            for question in marked
            for label, code in self._mistaken(question)
        ]
        found: dict[tuple[str, str], tuple[Breach, ...]] = {}
        for id, label, marks in mistaken:  # a mistake may have several versions
            found[id, label] = found.get((id, label), ()) + _unrecognised(label, marks.result()[id])
        for (id, label), breaches in found.items():
            yield Proof(f"{id}/{label}", _MISTAKE.format(id=id, label=label), breaches)

    def _mistaken(self, question: Question) -> Iterator[tuple[str, str]]:
        """The label of each known mistake, with a copy that makes it."""
        for mistake, wrong in question.wrong_versions if isinstance(question, CodeQuestion) else ():
            yield mistake.label, self._copies.with_version(question, wrong)
        for blank in question.blanks if isinstance(question, FormulaQuestion) and not question.model else ():
            for mistake, value in blank.known():
                yield mistake.label, self._copies.with_value(question, blank, value)

    def _hurried(self, question: Question) -> Settings:
        """Settings with twice a time limit that the model meets: an endless mutant is soon stopped, and no other."""
        for seconds in _SHORT_LIMITS:
            settings = Settings(limits=Limits(cpu_seconds=seconds), questions=(question.id,))
            if self._mark(self._copies.model, settings).result()[question.id].status == "correct":
                return replace(settings, limits=Limits(cpu_seconds=2 * seconds))
        return Settings(questions=(question.id,))


def _breaches(
    questions: Sequence[Question], copies: Sequence[Marks], holds: Callable[[QuestionResult], bool]
) -> tuple[Breach, ...]:
    """For each question, the first of these copies whose result is not as it should be."""
    wrong = ([result for marks in copies if not holds(result := marks.result()[one.id])] for one in questions)
    return tuple(_breach(results[0]) for results in wrong if results)


def _breach(result: QuestionResult) -> Breach:
    return Breach(result.id, result.status, why(result), result.log)


def _unrecognised(label: str, result: QuestionResult) -> tuple[Breach, ...]:
    labels = [finding.label for finding in result.findings]
    if label in labels:
        return ()
    breach = _breach(result)
    return (replace(breach, message=_OTHER.format(labels=", ".join(labels)) + breach.message) if labels else breach,)


def _tried(mutant: Mutant, result: QuestionResult, reasons: dict[survivors.Key, str]) -> Tried:
    if result.status == "correct":
        reason = reasons.get((result.id, mutant.line), "")
        note = Text(reason, reason) or (_COSMETIC if _SHOWS.match(mutant.line) else NOTHING)
        return Tried(result.id, mutant, "explained" if note else "unexplained", note)
    if result.status == "manual" or result.status == "fault":
        return Tried(result.id, mutant, result.status, result.message)
    return Tried(result.id, mutant, "lost")
