"""The check that an answer does not come from a function which the question forbids."""

from __future__ import annotations

import ast
import math
import re
from collections.abc import Sequence
from typing import Any

from grader.authoring.results import excerpts, slips
from grader.authoring.results.judging import ResultJudge
from grader.authoring.results.source import names_in
from grader.authoring.results.wanted import Number
from grader.authoring.results.watching import Observation, WatchedRun
from grader.model.parts import Unsure
from grader.model.text import Text
from grader.program.analysis.names import called_name

Use = tuple[int, int, str]  # a statement, its line, and the forbidden name that it calls

_USES = Text("It uses `{name}`.", "Elle utilise `{name}`.")
_MAY_USE = Text(
    "The function that prints this answer uses `{name}`, which the question does not allow.",
    "La fonction qui affiche cette réponse utilise `{name}`, que la question n’autorise pas.",
)


def check(run: Any, judge: ResultJudge, keys: Sequence[str], names: Sequence[str]) -> None:
    """Fails if the results come from one of these names. A copy may still call it to verify its own number."""
    source, uses = judge.watched.source, _uses(judge.watched, names)
    suspects = [key for key in keys if not _is_computed_without(judge, key, uses)]
    places = excerpts.own_places(judge, keys)
    behind = places & excerpts.places(judge, suspects)
    for at, line, name in uses:
        if at in behind:
            run.point_at(sorted(places), [(at, line)])
            raise AssertionError(slips.FORBIDDEN.seen(_USES, name=name))
    # Reading does not follow a function's own variables, and that function may answer other questions too.
    answers = (one.seen for key in suspects if (one := judge.decisions[key].compared))
    printers = {_printer(seen) for seen in answers} - {None}
    for at, line, name in uses:
        if at in printers and source.statements[at].name:
            run.point_at(sorted({*places, at}), [(at, line)])
            raise Unsure(_MAY_USE.format(name=name))


def _uses(watched: WatchedRun, names: Sequence[str]) -> list[Use]:
    """Each call of these names, from any module and under any alias, unless the copy has a function of that name."""
    nodes, called = watched.source.nodes, {name.rpartition(".")[2]: name for name in names}
    aliases = [node for _, node in nodes if isinstance(node, ast.alias)]
    called |= {one.asname: called[one.name] for one in aliases if one.asname and one.name in called}
    calls = ((at, node.lineno, called_name(node)) for at, node in nodes if isinstance(node, ast.Call))
    return [(at, line, called[name]) for at, line, name in calls if name in called and name not in watched.functions]


def _printer(seen: Observation) -> int | None:
    """The statement whose text holds the print of a shown number: a `def`, if a function prints it."""
    return int(seen.key.partition(":")[0]) if seen.shown and re.match(r"\d+:", seen.key) else None


def _is_computed_without(judge: ResultJudge, key: str, uses: Sequence[Use]) -> bool:
    """Whether the copy prints the very number that was taken as its answer, from code that has none of these uses."""
    source, answer = judge.watched.source, judge.decisions[key].compared
    if not (answer and isinstance(judge.wanted[key], Number)):
        return False

    def is_clean(seen: Observation) -> bool:
        if seen.typed or _printer(seen) != seen.at or not isinstance(source.statements[seen.at].node, ast.Expr):
            return False
        feeding = {at for _, at in source.feeding(names_in(seen.expression), seen.at)}
        calls_inline = "(" in seen.expression
        return not any(at in feeding or (at == seen.at and calls_inline) for at, _, _ in uses)

    same = (one for one in judge.search.comparisons[key] if math.isclose(one.value, answer.value, rel_tol=1e-9))
    return any(is_clean(one.seen) for one in same)
