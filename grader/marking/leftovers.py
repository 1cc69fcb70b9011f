"""Code that may answer a question for which no function was found. It goes to the teacher, never for a zero."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from grader.marking.candidates import MAYBE, Candidate
from grader.model.question import CodeQuestion
from grader.program.analysis.survey import Survey

_MOST = 4


def leftovers(
    survey: Survey, question: CodeQuestion, candidates: Sequence[Candidate], taken: Collection[int]
) -> list[int]:
    """`taken` are the statements that answer other questions: those must resemble this one more to count."""
    flow, found = survey.flow, []
    for candidate in candidates:
        function = candidate.piece.function
        only_draws = survey.traits(function).draws and not candidate.resembles
        if candidate.named and function.at not in taken and not only_draws:
            found.append(function.at)
    elsewhere = {one.piece.function.at for one in candidates if one.elsewhere}
    dropped = {function.at for function in survey.calls.functions} - {function.at for function in survey.functions}
    for at in range(len(flow)):
        if question.resembles and at not in dropped:
            builds_on_others = question.uses and question.kind == "function" and not flow.defines_code(at)
            score = question.resembles(survey.traits_with_calls([at]) if builds_on_others else survey.own_traits(at))
            if score >= MAYBE or (score > 0 and flow.defines_code(at) and at not in taken and at not in elsewhere):
                found.append(at)
    if not question.resembles:  # the author has not said what an attempt looks like: any spare code may be one
        spare = [one.piece.function.at for one in candidates if not one.elsewhere]
        found += [at for at in spare if at not in taken and survey.own_traits(at).returns]
        scripts = [at for at in range(len(flow)) if not flow.defines_code(at) and not flow.runs(at)]
        found += [at for at in scripts if survey.own_traits(at).loops]
    return list(dict.fromkeys(found))[:_MOST]


def unused_studies(survey: Survey, definitions: Collection[int]) -> list[int]:
    """The other functions that loop on one of these definitions."""
    return [
        function.at
        for function in survey.functions
        if function.at not in definitions
        and survey.own_traits(function.at).loops
        and any(helper.at in definitions for helper in survey.helpers(function))
    ][:_MOST]
