"""Runs top-level statements of a copy one by one, and keeps what each leaves."""

from __future__ import annotations

import ast
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from grader.marking.crash import Crash, Raised, crash_of, syntax_crash
from grader.marking.session import OURS, Session
from grader.marking.standins import Loan
from grader.model.drawing import Drawing
from grader.program.analysis import loops
from grader.program.analysis.survey import Survey

STATEMENT_SHARE = 0.5  # of the CPU limit
_MOST_OVERRUNS = 2  # after which the simulations that are left are skipped
_MOST_NAMES = 24  # read after one statement
_SHOWN = "_tp_shown"
# Warnings are silenced in the confined process, but those that the copy itself issues are part of what it says.
_AUDIBLE = "__import__('warnings').warn = lambda message, *more, **named: print('Warning:', message)"


@dataclass(frozen=True, eq=False)
class Script:
    """A run of top-level statements."""

    places: Sequence[int]
    targets: Collection[int]  # those that do the computation itself
    calls: Mapping[int, str] = field(default_factory=dict)  # functions that the copy never calls, and we do
    lent: Mapping[str, Loan] = field(default_factory=dict)
    share: float = STATEMENT_SHARE
    real: bool = False  # with Matplotlib itself
    unseen: Collection[int] = ()  # run among the others, but hidden from the checks: their values may be another part's

    @property
    def steps(self) -> list[tuple[int, str]]:
        """A function that we call comes last, once all that it may need is defined."""
        return [*((at, "") for at in sorted({*self.places, *self.unseen})), *self.calls.items()]

    def is_target(self, at: int, call: str) -> bool:
        return bool(call) or (at in self.targets and at not in self.calls)


@dataclass
class Trace:
    """What one statement left."""

    at: int
    is_target: bool = False
    variables: dict[str, Any] = field(default_factory=dict)
    shown: list[Any] = field(default_factory=list)  # the value of a bare expression
    through: list[Any] = field(default_factory=list)  # the last array that went through each earlier answer
    kept: list[Any] = field(default_factory=list)  # those that went through the other functions that we watch
    calls: int = 0  # to the earlier answers, so far
    drawings: list[Drawing] = field(default_factory=list)
    output: str = ""
    error: Raised | None = None
    crash: Crash | None = None
    skipped: bool = False  # the time was already spent


def execute(session: Session, script: Script, pins: Mapping[str, Any] | None = None) -> Iterator[Trace]:
    """One trace for each step. Globals take the values of `pins` as soon as the copy sets them."""
    return (Trace(one.at) if one.at in script.unseen else one for one in _traces(session, script, pins))


def _traces(session: Session, script: Script, pins: Mapping[str, Any] | None) -> Iterator[Trace]:
    flow, failures, done, overruns = session.survey.flow, list[Raised](), list[tuple[int, str]](), 0
    owner, pending, printed = object(), dict[str, Any](), 0
    for place, (at, call) in enumerate(script.steps):
        is_target = script.is_target(at, call)
        if flow.statements[at].node is None:
            yield Trace(at, crash=None if flow.defines_code(at) else syntax_crash(flow, at))
            continue
        if overruns > _MOST_OVERRUNS or (overruns == _MOST_OVERRUNS and is_target):
            yield Trace(at, is_target, skipped=True)
            continue
        try:
            if session.owner is not owner:  # at the start, and after a statement has taken the process down
                session.reset(owner, script.real)
                is_warning = "warn" in session.survey.traits_with_calls(list(script.places)).calls
                session.run((OURS, _AUDIBLE * is_warning), 1, script.lent)
                pending = dict(pins or {})
                for earlier in done:
                    _trace(session, script, *earlier, pending, False)
                printed = len(session.printed())
            trace = _trace(session, script, at, call, pending, is_target or place == len(script.steps) - 1)
        except Crash as crash:
            crash.place, overruns = crash.place or (at, 1), overruns + 1
            yield Trace(at, is_target, crash=crash)
            continue
        if not flow.defines_code(at) or call:
            trace.output = session.printed()[printed:]
            printed += len(trace.output)
        if trace.error and trace.error.kind not in ("SystemExit", "Enough"):
            failures.append(trace.error)
            trace.crash = crash_of(trace.error, flow, failures)
        is_overrun = bool(trace.error and trace.error.kind == "Overtime")
        overruns, done = overruns + is_overrun, done if is_overrun else [*done, (at, call)]
        yield trace


def _trace(session: Session, script: Script, at: int, call: str, pending: dict[str, Any], play: bool) -> Trace:
    flow, step = session.survey.flow, session.step(at)
    node, names = flow.statements[at].node, sorted(flow.names[at].binds | flow.changes(at))
    if call:
        step, names = (OURS, f"{_SHOWN} = {call}()"), sorted(flow.names[at].writes_later)
    elif isinstance(node, ast.Expr) and node.lineno == 1:
        step = at, f"{_SHOWN} = {step[1]}"
    elif (name := loops.only_call(node)) in script.lent and script.lent[name].body == "matrix":
        step = at, loops.skimmed(step[1], [node], f"{name}.hurried(")  # type: ignore[list-item]
    elif not flow.computes(at):
        names = []
    read = {name: f"_tp.opened({name})" for name in names[:_MOST_NAMES]}
    read |= {_SHOWN: f"_tp.opened(globals().pop({_SHOWN!r}))"} if step[1].startswith(_SHOWN) else {}
    reply = session.run(step, session.limits.cpu_seconds * script.share, read=read, play=play)
    if ours := {name: pending.pop(name) for name in names if name in pending}:
        session.run((OURS, ""), 1, inputs=ours, play=False)
    shown = [reply.values.pop(_SHOWN)] if _SHOWN in reply.values else []
    calls = sum(count for name, count in reply.calls.items() if name in script.lent and not script.lent[name].keeps)
    is_target, values = script.is_target(at, call), reply.values | ours
    return Trace(at, is_target, values, shown, reply.last, reply.kept, calls, reply.drawings, error=reply.error)


def selection(survey: Survey, targets: Sequence[int], foreign: Collection[int], given: Collection[str]) -> list[int]:
    """The targets, what they need, and what uses or draws their results; nothing that runs a `foreign` function."""
    flow, chosen, made = survey.flow, set(targets), set[str]()

    def needs(at: int) -> list[int]:
        return flow.slice(flow.names[at].reads | flow.names[at].reads_later, at, given, slow=True)

    def is_foreign(at: int) -> bool:
        return at not in targets and not flow.runs(at).isdisjoint(foreign)

    for at, names in enumerate(flow.names):
        if flow.defines_code(at) and at not in targets:
            continue
        if at in targets or (flow.reads(at) & made and not is_foreign(at)):
            chosen.add(at)
            made |= names.binds | flow.changes(at)
            continue
        made -= names.binds
        is_shown = survey.traits_with_calls([at]).draws or "print" in names.reads
        if is_shown and not flow.is_slow(at) and not any(map(is_foreign, (at, *needs(at)))):
            chosen |= set() if any(flow.is_slow(place) and place not in targets for place in needs(at)) else {at}
    needed = {place for at in chosen for place in needs(at)}
    return sorted(at for at in chosen | needed if not is_foreign(at))
