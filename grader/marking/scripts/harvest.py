"""Runs all the simulations of a copy once, and keeps what each statement leaves."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from grader.marking.calling.crash import Crash, Raised, crash_of, syntax_crash
from grader.marking.calling.session import OURS, Drawing, Session, numbers
from grader.marking.calling.standins import Spec

_STATEMENT_SHARE = 0.5  # of the CPU limit
_MOST_OVERRUNS = 2
_MOST_NAMES = 24  # read after one statement
_MOST_PARTS = 64  # of a container
# A field is often a local variable, or is overwritten by the next turn of a loop: the last few that went through each
# function are kept. A sweep called again on the same array adds nothing. Instances and dictionaries are opened,
# since a field may be an attribute or an entry.
_KEEPER = """
_tp_kept = {}
def _tp_keeping(function):
    import functools
    @functools.wraps(function)
    def keeping(*args, **kwargs):
        returned = function(*args, **kwargs)
        kept = _tp_kept.setdefault(function, {})
        for value in (*args, *kwargs.values(), returned):
            if hasattr(value, "__len__") and id(value) not in kept:
                kept[id(value)] = value
                if len(kept) > 16:
                    del kept[next(iter(kept))]
        return returned
    return keeping
def _tp_opened(value, depth=0):
    from builtins import dict, len, list, tuple, type
    if type(value).__module__ == _tp_opened.__module__:
        value = getattr(value, "__dict__", value)
    if depth < 4 and isinstance(value, dict | list | tuple) and len(value) <= 64:
        return [_tp_opened(part, depth + 1) for part in (value.values() if isinstance(value, dict) else value)]
    return value
"""
_KEPT = "_tp_opened([_tp_kept.popitem()[1] for _ in [*_tp_kept]])"


@dataclass
class Trace:
    """What one statement left. It is `skipped` when the time was already spent."""

    variables: dict[str, Any] = field(default_factory=dict)
    values: list[np.ndarray] = field(default_factory=list)
    drawings: list[Drawing] = field(default_factory=list)
    output: str = ""
    crash: Crash | None = None
    skipped: bool = False


@dataclass(frozen=True)
class Programme:
    places: Sequence[int]
    simulations: Collection[int]
    calls: Mapping[int, str]  # functions that the copy defines and never calls, by their statement
    kept: Mapping[int, str]  # functions whose arrays are kept
    lent: Mapping[str, Spec]
    powers: bool = False


def harvest(session: Session, programme: Programme) -> dict[int, Trace]:
    flow, traces, failures = session.survey.flow, dict[int, Trace](), list[Raised]()
    # A function that we call comes last, once all that it may need is defined.
    steps = [*((at, "") for at in programme.places), *programme.calls.items()]
    session.reset(programme)
    session.run((OURS, _KEEPER), 1, standins=dict(programme.lent))
    for at, call in steps:
        is_long = bool(call) or (at in programme.simulations and at not in programme.calls)
        if session.owner is not programme or (is_long and session.overruns >= _MOST_OVERRUNS):
            traces[at] = Trace(skipped=True)
        elif flow.statements[at].node is None:
            traces[at] = Trace(crash=None if flow.defines_code(at) else syntax_crash(flow, at))
        else:
            traces[at] = _trace(session, programme, at, call, failures)
    return traces


def _trace(session: Session, programme: Programme, at: int, call: str, failures: list[Raised]) -> Trace:
    flow = session.survey.flow
    step, names = session.step(at, programme.powers), sorted(flow.names[at].binds | flow.changes(at))
    if call:
        step, names = (OURS, f"_tp_result = {call}()"), ["_tp_result", *sorted(flow.names[at].writes_later)]
    elif flow.defines_code(at):
        name, names = programme.kept.get(at), []
        step = (at, f"{step[1]}\n{name} = _tp_keeping({name})") if name else step
    read, printed = {name: f"_tp_opened({name})" for name in names[:_MOST_NAMES]} | {"": _KEPT}, len(session.printed())
    try:
        reply = session.run(step, session.limits.cpu_seconds * _STATEMENT_SHARE, read=read)
    except Crash as crash:
        crash.place = crash.place or (at, 1)
        return Trace(crash=crash)
    values = [array for value in reply.values.values() for array in _arrays(value)]
    variables = {name: value for name, value in reply.values.items() if name}
    trace = Trace(variables, values, reply.drawings, session.printed()[printed:])
    if reply.error and reply.error.kind != "SystemExit":
        failures.append(reply.error)
        trace.crash = crash_of(reply.error, flow, failures)
    return trace


def _arrays(value: Any, depth: int = 0) -> Iterator[np.ndarray]:
    """Numbers, curves and fields, out of whatever holds them. Whole numbers stay whole."""
    if (array := numbers(value)) is not None and array.ndim <= 2:
        yield value if isinstance(value, np.ndarray) and value.dtype.kind in "iu" else array
    elif depth < 5 and isinstance(value, dict | list | tuple | np.ndarray) and (array is None or array.ndim):
        parts = list(value.values()) if isinstance(value, dict) else value if np.iterable(value) else ()
        for part in parts[-_MOST_PARTS:]:
            yield from _arrays(part, depth + 1)
