"""A copy's results in Gradescope's format. Until marks are published, students see the public checks alone."""

from __future__ import annotations

import io
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from grader.classroom.rubric import Rubric, weighted
from grader.model.assignment import Assignment
from grader.model.marks import Report
from grader.model.text import Text, printable
from grader.reports.feedback import Feedback, QuestionFeedback
from grader.reports.wording import VERDICTS

Test = dict[str, Any]

_PUBLIC = Text("{title} (public checks): {verdict}", "{title} (tests publics) : {verdict}")
_WAITING = Text("{title}: to be marked by the teacher", "{title} : à noter par le professeur")
_DETAILS = Text("{title}: hidden checks", "{title} : tests cachés")
_MODEL = Text("{title}: model answer", "{title} : corrigé")
_OPENING = Text(
    "The public checks are below. Marks are shown once your teacher publishes them.",
    "Voici les tests publics. Les notes s’afficheront quand votre professeur les aura publiées.",
)


@dataclass(frozen=True)
class Scale:
    """The points of each question, by id: those of the autograder, and those that are marked by hand on Gradescope."""

    automatic: dict[str, float]
    by_hand: dict[str, float]

    @classmethod
    def of(cls, assignment: Assignment, rubric: Rubric) -> Scale:
        counted = weighted(assignment.outline(), rubric).questions
        factor = rubric.total / sum(one.points for one in counted) if rubric.total else 1.0
        read = {one.id for one in assignment.questions if one.is_by_hand}
        return cls(
            {one.id: round(one.points * factor, 4) for one in counted if one.id not in read},
            {one.id: round(one.points * factor, 4) for one in counted if one.id in read},
        )


def results(public: Report, graded: Report, scale: Scale, lang: str) -> dict[str, Any]:
    tests = [_public(answer, lang) for answer in Feedback.of(public).answers if answer.mark.id in scale.automatic]
    tests += [test for answer in Feedback.of(graded).answers for test in _graded(answer, scale, lang)]
    return {
        "score": round(sum(test.get("score", 0) for test in tests), 4),
        "output": printable((Feedback.of(public).problem or _OPENING)(lang)),
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "stdout_visibility": "hidden",
        "tests": tests,
    }


def _public(answer: QuestionFeedback, lang: str) -> Test:
    status = answer.mark.status
    name = _PUBLIC.format(title=answer.question.title, verdict=VERDICTS[status](lang).lower())
    test = _test(name(lang), _explained(answer, lang), "visible")
    return test if answer.mark.points is None else test | {"status": "passed" if status == "correct" else "failed"}


def _graded(answer: QuestionFeedback, scale: Scale, lang: str) -> Iterator[Test]:
    mark, title = answer.mark, answer.question.title
    said = _explained(replace(answer, trials=tuple(trial for trial in answer.trials if not trial.hidden)), lang)
    if mark.id in scale.by_hand or mark.points is None:
        test = _test(_WAITING.format(title=title)(lang), said, "after_published") | {"tags": ["manual"]}
    else:
        share = mark.points / mark.out_of if mark.out_of else 0.0
        test = _test(title(lang), said, "after_published") | {"score": round(share * scale.automatic[mark.id], 4)}
    yield test | ({"max_score": scale.automatic[mark.id]} if mark.id in scale.automatic else {})
    hidden = tuple(trial for trial in answer.trials if trial.hidden and not trial.passed)
    if hidden or answer.result.log:
        details = _explained(replace(answer, trials=hidden), lang) + "\n" + answer.result.log
        yield _test(_DETAILS.format(title=title)(lang), details, "hidden")
    if mark.id in scale.by_hand and answer.question.model_text:
        yield _test(_MODEL.format(title=title)(lang), answer.question.model_text(lang), "hidden")


def _test(name: str, output: str, visibility: str) -> Test:
    return {"name": name, "output": printable(output).strip("\n"), "visibility": visibility}


def _explained(answer: QuestionFeedback, lang: str) -> str:
    from rich.console import Console

    from grader.reports.terminal import print_answer

    text = io.StringIO()
    print_answer(answer, lang, Console(file=text, width=100, color_system=None, highlight=False))
    return "\n".join([text.getvalue().rstrip(), *(f"  {other(lang)}" for other in answer.others)])
