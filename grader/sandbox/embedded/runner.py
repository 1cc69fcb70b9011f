"""The runner whose children all live in this interpreter, each in its own `World`."""

from __future__ import annotations

import contextlib
import importlib
import io
import os
import sys
import tempfile
import time
import traceback
import zlib
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from pathlib import Path
from pickle import loads
from typing import Any, NoReturn

from grader.model.copy import File
from grader.model.settings import Limits
from grader.sandbox import guest, scratch, speed, wire
from grader.sandbox.embedded import ticks
from grader.sandbox.embedded.world import World
from grader.sandbox.errors import SandboxError, Stopped
from grader.sandbox.guest import LIFETIME_BUDGETS, Overtime
from grader.sandbox.runner import Child, Runner

_PATCHED = ("matplotlib", "mpl_toolkits", "pylab")  # the guest changes these for good, so it gets its own
GRACE = 0.5  # seconds left to report an overtime

Watch = Callable[[str, float], None]


class _Ended(BaseException):
    """Raised in a child's code at every tick, until it lets go: a bare `except:` swallows the first."""


class Embedded(Runner):
    """Use it in a `with` block, in the main thread.

    A tick stops any loop of Python's, but not one long operation in C, and nothing here survives a crash. So
    `watch(request, seconds)` is told of each request that starts, and `watch("", 0)` of its end. Whoever watches
    kills the interpreter when a request outlasts its seconds, and starts the whole check again with that request
    in `lost`, mapped to the reason of its `Stopped`.
    """

    def __init__(self, watch: Watch = lambda *_: None, lost: Mapping[str, str] | None = None) -> None:
        self.watch, self.lost = watch, lost or {}
        self.slowness = speed.slowness() * (ticks.crowding() if ticks.IN_BROWSER else 1)
        self.running: _Child | None = None
        self.lent = 0.0  # seconds, to all the children
        self.spare: list[World] = []  # those of closed children
        self._stack = contextlib.ExitStack()

    def __enter__(self) -> Embedded:
        self._root = Path(tempfile.mkdtemp(prefix="tpgrader-")).resolve()
        self._stack.callback(scratch.remove, self._root)
        self._stack.enter_context(self._own_time())
        self._stack.enter_context(ticks.ticking(lambda: self.running.tick() if self.running else None))
        return self

    def __exit__(self, *exception: object) -> None:
        self.spare.clear()
        self._stack.close()

    def start(self, limits: Limits, files: Sequence[File] = (), preload: Collection[str] = ()) -> Child:
        began = ticks.now()
        try:
            folder = Path(tempfile.mkdtemp(dir=self._root))
            scratch.fill(folder, files)
        except OSError as error:
            raise SandboxError(f"cannot make a working folder: {error}") from error
        world = self.spare.pop() if self.spare else World(self._root, _PATCHED, self._install)
        world.renew(folder)
        child = _Child(self, limits, world)
        self.lent += ticks.now() - began
        return child

    def _install(self) -> None:
        def ending(reason: str) -> Callable[..., None]:
            return lambda *_: self.running.die(reason) if self.running else None

        vars(time).update(sleep=ending("wall"))  # the guest skips short pauses itself
        vars(os).update(_exit=ending("exit"), abort=ending("signal"))
        sys.stdin = io.StringIO()
        self._stack.callback(importlib.import_module(f"{guest.__name__}.runtime").habits.install())

    @contextlib.contextmanager
    def _own_time(self) -> Iterator[None]:
        """Marking bounds its own work by its thread's time, which here would count the student's code too."""
        real = vars(time).get("thread_time")  # Pyodide has none
        vars(time)["thread_time"] = lambda: (ticks.now() - self.lent - self._unsettled()) / self.slowness
        try:
            yield
        finally:
            vars(time).update(thread_time=real) if real else vars(time).pop("thread_time")

    def _unsettled(self) -> float:
        return ticks.now() - self.running.since if self.running else 0.0

    def hand_to(self, child: _Child | None) -> None:
        """From now on the time is that child's, or ours."""
        was, self.running = self.running, None
        if was:
            was.used += (seconds := ticks.now() - was.since)
            self.lent += seconds
        if child:
            child.since = ticks.now()
        self.running = child


class _Child(Child):
    def __init__(self, runner: Embedded, limits: Limits, world: World) -> None:
        self._runner, self._limits, self._world = runner, limits, world
        self._printed = bytearray()
        self._closed, self._end = False, ""
        self._warned = False
        self._deadline = 0.0
        self._most_memory = ticks.memory() + (limits.memory_mb << 20)
        self._on_call: Callable[[Any], Any] | None = None
        self._failure: BaseException | None = None
        self._told: set[int] = set()
        self.received, self.used, self.since = 0, 0.0, 0.0
        self._watched = "", 0.0
        with world.entered():
            self._handle = self._settle()

    def _settle(self) -> Callable[[Any], Any]:
        """What `guest.loop` does for a process. These imports give the world's own modules."""
        clock, habits, plots, printing, runtime = (
            importlib.import_module(f"{guest.__name__}.{name}")
            for name in ("clock", "habits", "plots", "printing", "runtime")
        )
        printing.capture(self._limits.output_kb << 10, self._printed.extend)
        plots.limit(self._limits.figures)
        clock.connect(self._charge)
        habits.seed()
        return runtime.Runtime(self._call_back).handle

    def _charge(self, counts: bool) -> None:
        """Off while the guest loads a library."""
        self._runner.hand_to(self if counts else None)
        self._runner.watch(*self._watched if counts else ("", 0))

    @property
    def output(self) -> str:
        return self._printed.decode(errors="replace")

    def spent(self) -> float:
        return self.used / self._runner.slowness

    def ask(self, request: Any, cpu: float | None = None, on_call: Callable[[Any], Any] | None = None) -> Any:
        if self._closed:
            raise Stopped(self._end) if self._end else SandboxError("the child is closed")
        runner, most = self._runner, self._limits.cpu_seconds
        budget = max(0.0, min(most if cpu is None else cpu, most, LIFETIME_BUDGETS * most - self.spent()))
        message = wire.pickled(request)
        name = self._name(request)
        if name in runner.lost:
            self._stop(runner.lost[name])
        outer = self._deadline, self._warned, self._on_call, self._watched
        self._deadline, self._warned, self._on_call = self.used + budget * runner.slowness, False, on_call
        self._watched = name, (budget + GRACE) * runner.slowness
        runner.watch(*self._watched)
        try:
            with self._world.entered():
                reply = self._reply(loads(message[wire.LENGTH.size :]))
        finally:
            self._deadline, self._warned, self._on_call, self._watched = outer
            runner.watch(*self._watched)
        if self._failure:
            self.close()
            raise self._failure
        if self._end:
            self._stop(self._end, reply or "")
        return self._received(reply)

    def _name(self, request: Any) -> str:
        """After the copy's statements that are loaded: each other way of calling them would cost a restart too."""
        if request["op"] == "reset" or "reset" in request:
            self._told.clear()
        steps = [*request.get("before", ()), request.get("step", (0, request.get("code", "")))]
        self._told.update(zlib.crc32(code.encode(errors="replace")) for at, code in steps if at >= 0)
        return f"{sum(self._told):x}"

    def _reply(self, request: Any) -> Any:
        try:
            try:
                self._runner.hand_to(self)
                return self._handle(request)
            finally:
                self._runner.hand_to(None)
        except (_Ended, Overtime, MemoryError, SystemExit, Exception) as error:
            self._runner.hand_to(None)  # a tick may have come within the `finally`
            ends = {Overtime: "cpu", MemoryError: "memory", SystemExit: "exit"}
            self._end = self._end or ends.get(type(error), "protocol")
            return traceback.format_exc(-8)

    def _received(self, value: Any) -> Any:
        """As through a pipe: plain data, of which the child keeps no hold."""
        try:
            message = wire.encode(value)
        except wire.WireError as error:
            if isinstance(value := wire.plain(value), wire.Opaque):
                self._stop("output", str(error))
            message = wire.encode(value)
        self.received += len(message)
        return wire.decode(message[wire.LENGTH.size :])

    def _call_back(self, data: Any) -> Any:
        self._runner.hand_to(None)
        began = ticks.now()
        try:
            if self._on_call is None:
                self._stop("protocol", "unexpected call")
            result = loads(wire.pickled(self._on_call(self._received(data)))[wire.LENGTH.size :])
        except BaseException as error:  # ours, which the student's code must not be told of
            self._failure, self._end = error, self._end or "protocol"
        self.used += min(ticks.now() - began, 0.05)  # as a confined child is charged
        self._runner.hand_to(self)
        self.tick()
        return result

    def tick(self) -> None:
        late = self.used + ticks.now() - self.since - self._deadline
        if self._end or (self._warned and late > GRACE * self._runner.slowness):
            self.die(self._end or "cpu")
        if ticks.memory() > self._most_memory:
            self.die("memory")
        if late > 0 and not self._warned:
            self._warned = True
            self._deadline += late
            raise Overtime

    def die(self, reason: str) -> NoReturn:
        self._end = self._end or reason
        raise _Ended

    def _stop(self, reason: str, detail: str = "") -> NoReturn:
        self._end = reason
        self.close()
        raise Stopped(reason, detail if isinstance(detail, str) else "")

    def close(self) -> None:
        if not self._closed:
            self._closed = True
            vars(self).pop("_handle", None)  # with all that the copy has computed
            if not self._end:
                self._runner.spare.append(self._world)
