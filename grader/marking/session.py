"""A copy's confined process, seen from our side. Nothing that it replies is trusted."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from grader.marking.crash import Crash, Raised
from grader.model import common
from grader.model.drawing import Drawing
from grader.model.settings import Limits
from grader.model.text import Text
from grader.program.analysis.effort import TooMuchWork
from grader.program.analysis.survey import Survey
from grader.sandbox import Child, Runner, Stopped
from grader.sandbox.guest import REAL_PLOTS

if TYPE_CHECKING:
    from grader.marking.standins import Loan

Step = tuple[int, str]  # a statement's position, or OURS, and the code to run for it
OURS = -1
_MOST_BYTES = 128 << 20  # sent to us for one question, since most of it is kept
_MOST_BUDGETS = 3  # times the CPU limit, for one question
_MOST_DEATHS = 2  # statements left out of a set-up because they took the process down
_MOST_PRINTED = 20_000  # a process keeps only the start of what it prints: past this, a new one is started
# A notebook's environment often has these already, and forgetting one would otherwise cost every question.
_USUAL_IMPORTS = "import math, numpy, numpy as np, matplotlib.pyplot as plt"
_PAUSE = re.compile(r"(^\s*|; *)input\(", re.M)  # "press Enter to go on"
_GARBLED = Text("It interferes with the grader.", "Il perturbe le correcteur.")
_LIMITS = {"cpu": common.TIMEOUT, "wall": common.TIMEOUT, "memory": common.MEMORY}


@dataclass(frozen=True)
class Reply:
    error: Raised | None
    failures: list[Raised]
    values: dict[str, Any]
    drawings: list[Drawing]
    trace: np.ndarray | None = None
    calls: dict[str, int] = field(default_factory=dict)  # to each stand-in
    last: list[Any] = field(default_factory=list)  # the last array that went through each
    kept: list[Any] = field(default_factory=list)  # all the latest, for those that keep them
    tried: int = 0  # of the `before` steps, when the time ran out among them


@dataclass
class Account:
    """What one question has used."""

    seconds: float = 0.0
    received: int = 0
    overruns: int = 0


class Session:
    def __init__(self, runner: Runner, survey: Survey, limits: Limits) -> None:
        self.survey, self.limits = survey, limits
        self.owner: object = None  # whose names are loaded
        self.account = Account()
        self.longest = limits.cpu_seconds  # for one request
        self._runner, self._stack = runner, ExitStack()
        self._child: Child | None = None
        self._real = False
        self._reset: dict[str, Any] | None = None  # it goes with the next request, which saves a round trip
        self._lent: dict[str, Callable[[Any], Any]] = {}

    def close(self) -> None:
        self._child = self.owner = None
        self._stack.close()

    def printed(self) -> str:
        """All that the present process has printed."""
        return self._child.output if self._child else ""

    def reset(self, owner: object, real: bool = False) -> None:
        """Empties the namespace. With `real`, the code gets Matplotlib itself from the start."""
        child = self._child
        if child and (real != self._real or child.spent() > self.limits.cpu_seconds or self._is_talkative()):
            self.close()
        self._real = real
        self._reset = {"code": _USUAL_IMPORTS, "figures": self.limits.figures, "real_plots": real}
        self.owner = owner

    def step(self, at: int, code: str | None = None) -> Step:
        """A statement of the copy, or this form of it, ready to send."""
        code = self.survey.flow.statements[at].code if code is None else code
        return at, _PAUSE.sub(r"\1print(", code) if "input" in code else code

    def run(self, step: Step, cpu: float, lent: Mapping[str, Loan] | None = None, **request: Any) -> Reply:
        """See `guest.runtime.Runtime._run`. The functions `lent` are set first, under these names."""
        for name, loan in (lent or {}).items():
            request.setdefault("standins", {})[name] = loan.spec(name)
            self._lent[name] = loan.answer
        raw = self.ask({"op": "run", "step": step, **request}, min(cpu, self.longest))
        try:
            reply = self._checked(raw)
        except (TypeError, ValueError, LookupError, AttributeError, OverflowError):
            self.close()
            raise Crash(replace(common.CRASH, detail=_GARBLED), "Stopped", unsure=True) from None
        self.account.overruns += bool(reply.error and reply.error.kind == "Overtime")
        return reply

    def load(self, owner: object, steps: Sequence[Step], cpu: float, real: bool, **request: Any) -> Reply:
        """Runs these steps afresh, whatever their errors, each within `cpu`. `read` is read after the last."""
        overruns, read, left_out = self.account.overruns, request.pop("read", {}), list[Step]()
        together = len(steps) + 1  # they go in one request, until one of them takes the process down
        while True:
            self.reset(owner, real)
            waiting, failures = [step for step in steps if step not in left_out], list[Raised]()
            try:
                more = request
                while True:
                    is_last = len(waiting) < together
                    reply = self.run((OURS, ""), cpu, before=waiting[:together], read=read if is_last else {}, **more)
                    failures += reply.failures
                    if is_last and not reply.tried:
                        self.account.overruns = overruns  # these are not the answer's
                        return replace(reply, failures=failures)
                    waiting, more = waiting[reply.tried or together :], {}
            except Crash:
                left_out += waiting[:1] if together == 1 else []
                if len(left_out) > _MOST_DEATHS or not waiting:
                    raise
                together = 1

    def ask(self, request: dict[str, Any], cpu: float | None) -> Any:
        account = self.account
        if account.seconds > _MOST_BUDGETS * self.limits.cpu_seconds or account.received > _MOST_BYTES:
            raise TooMuchWork
        if self._child is None:
            preload = {*self.survey.imports, *[REAL_PLOTS] * self._real}
            self._child = self._stack.enter_context(self._runner.start(self.limits, self.survey.program.data, preload))
        if self._reset:
            request, self._reset = {**request, "reset": self._reset}, None
        before, had = self._child.spent(), self._child.received
        try:
            reply = self._child.ask(request, cpu, self._on_call)
        except Stopped as stopped:
            self.close()
            account.seconds += cpu or 0
            account.overruns += stopped.reason in ("cpu", "wall")
            mistake = replace(_LIMITS.get(stopped.reason, common.CRASH), detail=stopped.text)
            raise Crash(mistake, "Stopped", unsure=stopped.reason == "protocol") from None
        except BaseException:
            self.close()
            raise
        account.seconds += self._child.spent() - before
        account.received += self._child.received - had
        return reply

    def _is_talkative(self) -> bool:
        return len(self.printed()) > min(_MOST_PRINTED, self.limits.output_kb << 8)

    def _on_call(self, message: Any) -> Any:
        self.survey.flow.effort.check()
        try:
            return self._lent[message["name"]](message["inputs"])
        except (TypeError, ValueError, LookupError, AttributeError, ArithmeticError):
            return {"refused": "unsuitable arguments"}

    def _checked(self, raw: Any) -> Reply:
        standins = raw.get("standins", {})
        return Reply(
            self._raised(raw["error"]) if raw["error"] else None,
            [self._raised(failure) for failure in raw.get("failures", ())],
            dict(raw["values"]),
            [Drawing.parse(found) for found in raw.get("figures", ())],
            numbers(raw.get("trace")),
            {name: int(report["calls"]) for name, report in standins.items()},
            [report["last"] for report in standins.values() if report["last"] is not None],
            [report["kept"] for report in standins.values()],
            max(1, int(raw["error"]["tried"])) if raw["error"] and "tried" in raw["error"] else 0,
        )

    def _raised(self, raw: Any) -> Raised:
        known = range(len(self.survey.flow))
        frames = tuple((int(at), int(line)) for at, line in raw["frames"] if at in known)
        texts = (str(raw[key])[:400] for key in ("type", "message", "name"))
        return Raised(next(texts), next(texts), next(texts), frames, int(raw["statement"]))


def numbers(value: Any, kind: type = float) -> np.ndarray | None:
    """A student's value as an array of floats, or of complex numbers, when it is one."""
    is_complex = isinstance(value, np.ndarray) and value.dtype.kind == "c"
    if value is None or isinstance(value, str | dict) or (is_complex and kind is float):
        return None
    try:
        return np.array(value, dtype=kind)
    except (TypeError, ValueError, OverflowError):
        return None
