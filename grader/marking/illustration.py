"""The code and the figures that the teacher sees beside a written answer."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from grader.marking import standins
from grader.marking.context import Context
from grader.marking.excerpts import excerpts
from grader.marking.run import Run
from grader.marking.scripts import Script, Trace, execute, selection
from grader.model.parts import Habit
from grader.model.pictures import Picture
from grader.model.question import Question
from grader.model.result import QuestionResult
from grader.model.text import Text

_MOST_FIGURES = 6
_STATEMENT_SHARE = 0.05  # of the CPU limit: these figures earn nothing, and must not hold up the class
_CASE = Text("Case {n} of the copy", "Cas n° {n} de la copie")
_BY_REFERENCE = Text(
    "Solved by the reference, from the copy's set-up", "Résolu par la référence, à partir des données de la copie"
)
_AS_COMPUTED = Text("As the copy computes it", "Tel que la copie le calcule")


def illustrated(context: Context, question: Question, result: QuestionResult, targets: list[int]) -> QuestionResult:
    """A notebook's own figures; for a script, its cases solved by the reference, as its demos may take minutes."""
    survey, flow, used = context.survey, context.survey.flow, context.used(question)
    known = {key: name for one in used if one.binding for key, name in one.binding.names(parameters=False).items()}
    lent = {
        name: standins.reference(survey, one, one.habit or Habit(), known)
        for one in used[:1]
        if one.binding and (name := one.name(survey))
    }
    foreign = {one.piece.at for one in context.found.values() if one.piece and one.question.affine}
    needed = {place for at in targets for place in flow.slice(flow.names[at].reads, at, lent, slow=True)}
    # Earlier figures are another part's.
    places = [at for at in selection(survey, targets, foreign, lent) if at >= targets[0] or at in needed]
    shown = list(filter(flow.computes, places))
    cells = {(flow.statements[at].file, flow.statements[at].cell) for at in shown}
    stored = [(survey.program.statements[index], image) for index, image in survey.program.images]
    pictures: list[Picture] = [image for one, image in stored if (one.file, one.cell) in cells]
    output = ""
    if not pictures and not context.settings.public_only:
        script, traces = Script(places, targets, lent=lent, share=_STATEMENT_SHARE), list[Trace]()
        for trace in execute(context.session, script):
            traces.append(trace)
            if sum(one.is_target for one in traces) >= 4 * _MOST_FIGURES:
                break
        run = Run(context, None, script, traces.copy)
        pictures, output = _maps(run, _BY_REFERENCE if run.calls else _AS_COMPUTED), "" if run.calls else run.output
    return replace(
        result,
        excerpts=result.excerpts + excerpts(flow, shown),
        pictures=tuple(pictures[:_MOST_FIGURES]),
        output=output[:2000],
    )


def _maps(run: Run, label: Text) -> list[Picture]:
    drawn = [drawing.z for drawing in run.drawings if drawing.z is not None]
    distinct: list[np.ndarray] = []
    for field in (*drawn, *(run.results if run.calls or not drawn else ())):
        is_new = not any(old.shape == field.shape and np.allclose(old, field, 1e-3, 0, True) for old in distinct)
        if field.ndim == 2 and min(field.shape) > 2 and is_new and len(distinct) < _MOST_FIGURES:
            distinct.append(field)
            run.maps(_CASE.format(n=len(distinct)), {label: field})
    return list(run.pictures.values())
