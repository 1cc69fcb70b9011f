"""Runs the part of a copy that does one computation, and keeps what it leaves."""

from __future__ import annotations

import ast
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from grader.analysis.survey import Survey
from grader.analysis.traits import Traits
from grader.marking.crash import Crash, Raised, crash_of, syntax_crash
from grader.marking.notes import Notes
from grader.marking.session import OURS, Drawing, Session, numbers
from grader.marking.standins import Spec

_MOST_OVERRUNS = 2


class Run(Notes):
    """A computation as a check sees it."""

    def __init__(self, public: bool, traits: Traits) -> None:
        super().__init__(public)
        self.traits = traits
        self.variables: dict[str, Any] = {}  # each global's latest value
        self.results: list[np.ndarray] = []  # the arrays that the computation itself produced, in order
        self.values: list[np.ndarray] = []  # every number or array that a statement left, in order
        self.drawings: list[Drawing] = []
        self.output = ""
        self.calls = 0  # to the earlier answers that it uses
        self.crashes: list[Crash] = []
        self.interrupted = False  # the computation itself stopped on an error
        self.cut_short = False  # a loop was stopped after more calls than any check needs
        self.integers = False  # a result is stored in an array of integers


def selection(survey: Survey, targets: Sequence[int], foreign: Collection[int], given: Collection[str]) -> list[int]:
    """The targets, what they need, and what uses or draws their results; nothing that runs a `foreign` function."""
    flow, chosen, made = survey.flow, set(targets), set()

    def needs(at: int) -> list[int]:
        return flow.slice(flow.names[at].reads | flow.names[at].reads_later, at, given, slow=True)

    def is_foreign(at: int) -> bool:
        return at not in targets and not flow.runs(at).isdisjoint(foreign)

    for at, names in enumerate(flow.names):
        read = names.reads | {name for place in flow.runs(at) for name in flow.names[place].reads_later}
        if flow.defines_code(at):
            continue
        if at in targets or (read & made and not is_foreign(at)):
            chosen.add(at)
            made |= names.binds | flow.changes(at)
            continue
        made -= names.binds
        is_shown = survey.traits_with_calls([at]).draws or "print" in names.reads
        if is_shown and not flow.is_slow(at) and not any(map(is_foreign, (at, *needs(at)))):
            chosen |= set() if any(flow.is_slow(place) and place not in targets for place in needs(at)) else {at}
    needed = {place for at in chosen for place in needs(at)}
    return sorted(at for at in chosen | needed if not is_foreign(at))


def stages(
    session: Session,
    run: Run,
    places: Sequence[int],
    targets: Collection[int],
    lent: Mapping[str, Spec],
    cpu: float,
    powers: bool = False,
) -> Iterator[None]:
    """Fills `run`, pausing before each further target, so that a later demo need not run once a check is met."""
    flow, failures, skipped = session.survey.flow, list[Raised](), set[int]()
    watched = {name: f"_tp_watch_{name}" for name, spec in lent.items() if spec["kind"] == "watched"}
    waiting, started, overruns = list(places), False, session.overruns
    while waiting and session.overruns - overruns < _MOST_OVERRUNS and len(skipped) <= _MOST_OVERRUNS:
        if session.owner is not run:
            session.reset(run)
            session.run((OURS, ""), 1, standins={watched.get(name, name): spec for name, spec in lent.items()})
        at = waiting.pop(0)
        if flow.statements[at].node is None:
            run.crashes += [] if flow.defines_code(at) else [syntax_crash(flow, at)]
            continue
        if at in targets and started:
            yield
        started |= at in targets
        number, code = session.step(at, powers)
        code += "".join(
            f"\n{name} = {watched[name]}.watching({name})" for name in flow.names[at].binds & watched.keys()
        )
        is_import = isinstance(flow.statements[at].node, ast.Import | ast.ImportFrom)
        written = [] if is_import or flow.defines_code(at) else sorted(flow.names[at].binds | flow.changes(at))[:24]
        try:
            reply = session.run((number, code), cpu, read={name: name for name in written})
        except Crash as crash:  # it took the process down: start again without it
            crash.place = crash.place or (at, 1)
            run.crashes.append(crash)
            run.interrupted |= at in targets
            skipped.add(at)
            waiting, started = [place for place in places if place not in skipped], False
            continue
        run.drawings += reply.drawings
        run.variables |= reply.readings[0]
        run.output = session.printed()
        run.calls = sum(reply.calls.values())
        run.values += [array for value in reply.readings[0].values() if (array := numbers(value)) is not None]
        if at in targets:
            through = [value for value in reply.last.values() if value is not None]
            _keep_results(run, through or ([] if run.calls else list(reply.readings[0].values())))
        if reply.error and reply.error.kind == "Enough":
            run.cut_short = True
        elif reply.error and reply.error.kind != "SystemExit":
            run.interrupted |= at in targets
            failures.append(reply.error)
            run.crashes.append(crash_of(reply.error, flow, failures))
    yield


def _keep_results(run: Run, values: Sequence[Any]) -> None:
    for value in values:
        if (array := numbers(value)) is not None and array.ndim:
            run.results.append(array)
            run.integers |= isinstance(value, np.ndarray) and value.dtype.kind in "iu"
