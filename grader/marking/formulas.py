"""Marks a formula question: each blank is looked for, read, and compared as mathematics."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from grader.marking import verdicts
from grader.model.assignment import Assignment
from grader.model.blanks import Blank, unnamed
from grader.model.parts import Mistake
from grader.model.question import FormulaQuestion
from grader.model.result import Excerpt, QuestionResult, Trial
from grader.model.text import NOTHING, Text, as_text
from grader.program.analysis.survey import Survey
from grader.program.answers.chains import chains
from grader.program.answers.equations import equation
from grader.program.answers.expressions import show
from grader.program.answers.formulas import find_formula
from grader.program.answers.numbers import find_number
from grader.program.answers.paper import Paper
from grader.program.answers.places import FoundAnswer
from grader.program.answers.vocabulary import SymbolicFunction, Vocabulary

_RIGHT = Text("The answer is right.", "La réponse est juste.")
_UNREAD = Text(
    "What is given for {left} could not be read with certainty.",
    "La réponse donnée pour {left} n’a pas pu être lue avec certitude.",
)
_CLOSE = Text(
    "The value of {left} is not the expected one, but it is of the right order of magnitude.",
    "La valeur de {left} n’est pas celle attendue, mais son ordre de grandeur est le bon.",
)
_MAY_FOLLOW = Text(
    "What is given for {left} is wrong, perhaps only because of an earlier mistake.",
    "La réponse donnée pour {left} est fausse, peut-être seulement à cause d’une erreur précédente.",
)
_FOLLOWS = Text(
    "It follows from an earlier mistake, which is not counted again.",
    "Elle découle d’une erreur précédente, qui n’est pas comptée deux fois.",
)
_ARGUED = Text("This question asks for reasoning.", "Cette question demande un raisonnement.")
_IN_DOUBT = Text("This answer cannot be judged automatically.", "Une vérification automatique ne suffit pas ici.")
_NOT_FOUND = Text("No answer was found.", "Aucune réponse n’a été trouvée.")
_READ_AS = Text("Read as `{text}`.", "Lu ainsi : `{text}`.")
_ONLY_A_NUMBER = re.compile(r"\W*\w+ ?[=≈] ?[\d.,]+(?:e-?\d+)? ?\w*\W*")


@dataclass(frozen=True)
class _Filled:
    blank: Blank
    found: FoundAnswer
    mistake: Mistake | None = None  # the named one
    follows: bool = False  # right, given an earlier mistake
    doubt: Text = NOTHING


class Formulas:
    def __init__(self, assignment: Assignment, survey: Survey, public: bool) -> None:
        self._assignment, self._survey, self._public = assignment, survey, public
        self._filled: dict[str, list[_Filled]] = {}

    def result(self, question: FormulaQuestion, prose: tuple[Excerpt, ...] = ()) -> QuestionResult:
        """`prose` is the written part, if the question has one."""
        blanks = self._blanks(question)
        seen = [one for filled in blanks for one in filled.found.excerpts]
        if not prose and all(filled.found.status == "missing" for filled in blanks):
            return verdicts.unanswered(self._survey, question, ())
        shown = (*prose, *(one for one in dict.fromkeys(seen) if not any(one.text in p.text for p in prose)))
        # A blank in doubt has neither passed nor failed.
        trials = tuple(self._trial(question, filled) for filled in blanks if not filled.doubt)
        remarks = tuple(filled.doubt + _read_as(filled.found) for filled in blanks if filled.doubt)
        result = QuestionResult(question.id, "correct", _RIGHT, remarks=remarks, trials=trials, excerpts=shown)
        doubts = [_ARGUED] * question.argued + [_IN_DOUBT] * bool(remarks)
        if any(filled.found.status == "missing" for filled in blanks) and self._survey.program.gaps:
            doubts.append(self._survey.program.gaps)
        if any(filled.found.status == "missing" for filled in blanks) and any(one.kind == "code" for one in seen):
            doubts.append(_IN_DOUBT)  # answered in code, where the rest may be in a form that we do not read
        if doubts:
            return replace(result, status="manual", message=verdicts.for_teacher(question, doubts[0]).message)
        mistakes = {one.label: one for filled in blanks if (one := _mistake(question.blanks, filled))}
        return verdicts.charged(result, sorted(mistakes.values(), key=lambda one: -one.cost)) if mistakes else result

    @cached_property
    def _paper(self) -> Paper:
        ids = [question.id for question in self._assignment.questions]
        return Paper(self._survey.program, ids, self._assignment.given_text())

    def _blanks(self, question: FormulaQuestion) -> list[_Filled]:
        if question.id not in self._filled:
            used = [self._assignment.question(id) for id in question.uses]
            earlier = [one for other in used if other.kind == "formula" for one in self._blanks(other)]
            own: list[_Filled] = []
            for blank in question.blanks:
                own.append(self._judge(question, blank, own, earlier))
            self._filled[question.id] = [_emptied(one) if _is_stray(question, one, own) else one for one in own]
        return self._filled[question.id]

    def _judge(self, question: FormulaQuestion, blank: Blank, own: list[_Filled], earlier: list[_Filled]) -> _Filled:
        formulas = [one for one in own if not one.blank.is_number]
        found, mistake = self._find(question, blank, [one.blank.written() for one in formulas])
        slips = [one for one in (*earlier, *own) if one.found.status == "wrong"]
        if found.status in ("wrong", "unsure") and slips:
            theirs = [one.found.read_as if one in slips else one.blank.written() for one in formulas]
            carried = [blank.follows[one.mistake] for one in slips if one.mistake and one.mistake in blank.follows]
            for expected in (blank.expected, *carried):
                with suppress(ValueError):  # theirs may be a rearranged equation, which defines nothing
                    again, _ = self._find(question, replace(blank, expected=expected, wrong={}), theirs)
                    if again.status == "right":
                        return _Filled(blank, again, follows=True)
        return _Filled(blank, found, mistake, doubt=_doubt(blank, found, mistake, slips, own).format(left=blank.left))

    def _find(self, question: FormulaQuestion, blank: Blank, knowing: list[str]) -> tuple[FoundAnswer, Mistake | None]:
        known = {str(rank): pair for rank, pair in enumerate(blank.known())}
        if isinstance(blank.expected, str):
            found = find_formula(
                self._paper,
                question.id,
                blank.written(),
                _vocabulary(question),
                wrong={rank: blank.written(value) for rank, (_, value) in known.items()},
                knowing=[*blank.knowing, *knowing],
            )
        else:
            found = find_number(
                self._paper,
                question.id,
                blank.expected,
                names=(blank.left, *blank.names),
                unit=blank.unit,
                tolerance=blank.tolerance,
                wrong={rank: float(value) for rank, (_, value) in known.items()},
            )
        return found, known[found.label][0] if found.label else None

    def _trial(self, question: FormulaQuestion, filled: _Filled) -> Trial:
        blank, found = filled.blank, filled.found
        detail = _read_as(found) + (
            _FOLLOWS if filled.follows else _NOT_FOUND if found.status == "missing" else NOTHING
        )
        is_right = found.status == "right"
        expected = "" if self._public or is_right else _expected(question, blank)
        shown = Text(expected, expected.replace(".", ","))
        return Trial(blank.left, as_text(f"`{blank.left}`"), is_right, False, detail, shown)


def _read_as(found: FoundAnswer) -> Text:
    return _READ_AS.format(text=found.read_as) if found.read_as else NOTHING


def _expected(question: FormulaQuestion, blank: Blank) -> str:
    if blank.is_number:
        return blank.written()
    known = equation(blank.written(), _vocabulary(question))
    return f"{show(known.left)} = {show(known.right)}"


def _is_stray(question: FormulaQuestion, filled: _Filled, blanks: list[_Filled]) -> bool:
    """What could not be read is no attempt when it is all another blank's answer, or code, which argues nothing."""
    seen = filled.found.excerpts
    if filled.found.status != "unsure" or filled.found.read_as:
        return False
    read = [one for one in blanks if one.found.status in ("right", "wrong")]
    lines = {line for one in read for line in one.found.excerpts if _holds_only(one.blank, line, question)}
    return set(seen) <= lines or (question.argued and all(line.kind == "code" for line in seen))


def _holds_only(blank: Blank, line: Excerpt, question: FormulaQuestion) -> bool:
    if blank.is_number:
        return bool(_ONLY_A_NUMBER.fullmatch(line.text))
    found = list(chains(line.text, _vocabulary(question))) if line.kind == "prose" else []
    return len(found) == 1 and found[0].alone and all(side and side[0].symbols for side in found[0].sides)


def _emptied(filled: _Filled) -> _Filled:
    return _Filled(filled.blank, FoundAnswer("missing"))


def _doubt(blank: Blank, found: FoundAnswer, mistake: Mistake | None, slips: list[_Filled], own: list[_Filled]) -> Text:
    if found.status == "unsure":
        return _UNREAD
    if found.status != "wrong" or mistake:
        return NOTHING
    if any(not one.mistake and (blank.is_number or one not in own) for one in slips):
        return _MAY_FOLLOW
    if found.value and not isinstance(blank.expected, str) and blank.expected:
        return _CLOSE if 1 / blank.margin < found.value / blank.expected < blank.margin else NOTHING
    return NOTHING


def _mistake(blanks: Sequence[Blank], filled: _Filled) -> Mistake | None:
    wrong, missing = unnamed(blanks, filled.blank)
    return {"wrong": filled.mistake or wrong, "missing": missing}.get(filled.found.status)


@lru_cache(maxsize=64)
def _vocabulary(question: FormulaQuestion) -> Vocabulary:
    return Vocabulary(question.symbols, [SymbolicFunction(*one) for one in question.functions])
