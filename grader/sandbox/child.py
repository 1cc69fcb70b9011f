"""Our end of one confined process. Nothing that it sends is trusted, and its limits are judged here."""

from __future__ import annotations

import contextlib
import os
import signal
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn, Protocol

from grader.sandbox import scratch, usage, wire
from grader.sandbox.allowance import Allowance
from grader.sandbox.errors import SandboxError, Stopped
from grader.sandbox.guest import ASLEEP, OUT_OF_MEMORY
from grader.sandbox.runner import Child

TICK = 0.05  # seconds between two looks at the process
GRACE = 0.5  # CPU seconds left to report an overtime
BLOCKED_SECONDS = 2.0
PATIENCE = 600.0  # seconds without computing or sleeping, after which the machine is at fault
SMALL_SHARE = 1 / 16  # of the memory allowed; a process that has used more serves no other child
BRIEF = 0.005  # seconds; a request that is over so soon cannot have filled the memory or the folder
MOST_PER_CALL = 0.05  # a call back is charged no more, so that a first import of ours costs the student nothing


class Process(Protocol):
    pid: int

    def send(self, data: bytes) -> None:
        """Never blocks."""

    def receive(self, timeout: float) -> bytes | None:
        """None when nothing has come yet; empty at the end."""

    def idleness(self) -> float:
        """1 when it sleeps, 0 when it computes or waits for a core."""

    def end(self, grace: float) -> int | None:
        """Its exit status, or None if it had to be killed after `grace` seconds."""


class Watched(Child):
    """Times are in seconds of this computer, but for those of `ask` and `spent`."""

    def __init__(
        self, process: Process, allowance: Allowance, sealed: bool, release: Callable[[Watched], None]
    ) -> None:
        """`release` is called once, when the child is closed. A `sealed` one cannot signal, or leave a process."""
        self.process, self.allowance, self._sealed, self._release = process, allowance, sealed, release
        self.folder = Path(allowance.folder)
        self.received = 0
        self.may_rest = False  # whether `close` should try to keep the process
        self.rests = False  # it is closed, and its process can serve another child
        self.gone = False  # it is closed, and its process has ended
        self._printed = self.folder.with_suffix(".out")
        self._buffer = bytearray()
        self._closed = False
        self._stopped: Stopped | None = None
        self._output, self._size = "", 0
        self._charged = self._blocked = self._stalled = self._last_cpu = 0.0
        self._free = allowance.loading
        self._stopped_at: float | None = None
        self._next_look = time.monotonic() + TICK
        self._deadline: float | None = None  # none between requests
        self._await_ready()
        self._own_memory, self._born = usage.memory(process.pid), self._used()

    def _await_ready(self) -> None:
        try:
            kind, said = self._receive()
        except Stopped as stopped:
            log = self.folder.with_name("server.log").read_text(errors="replace")
            kind, said = "failed", f"{stopped} {self._output} {log[-2000:]}"
        except BaseException:
            self.close()
            raise
        if kind != "ready":
            self.close()
            raise SandboxError(f"the confined process did not start: {said}")

    @property
    def output(self) -> str:
        """What the code has printed so far, cut short."""
        if not self._closed:
            with contextlib.suppress(OSError):
                if (size := os.stat(self._printed).st_size) != self._size:
                    with self._printed.open("rb") as stream:
                        self._output, self._size = stream.read(self.allowance.output).decode(errors="replace"), size
        return self._output

    def ask(self, request: Any, cpu: float | None = None, on_call: Callable[[Any], Any] | None = None) -> Any:
        """The reply to `request`, within `cpu` seconds. The time spent in `on_call` counts too."""
        if self._closed:
            raise self._stopped or SandboxError("the confined process is closed")
        most = self.allowance.limits.cpu_seconds
        return self._request("ask", request, min(most if cpu is None else cpu, most), on_call)

    def _request(self, kind: str, value: Any, cpu: float, on_call: Callable[[Any], Any] | None = None) -> Any:
        used, slowness, began = self._used(), self.allowance.slowness, time.perf_counter()
        last = self._born + self.allowance.lifetime
        budget = max(0.0, min(cpu * slowness, last - used))
        message = wire.pickled((kind, value, budget))
        outer, self._deadline = self._deadline, min(used + budget, last) + GRACE * slowness
        self._blocked = self._stalled = 0.0
        try:
            reply = self._converse(message, on_call)
            if time.perf_counter() - began > BRIEF:  # or a limit would depend on when we happen to look
                self._measure()
            return reply
        except BaseException:
            self.close()
            raise
        finally:
            self._deadline = outer

    def _converse(self, message: bytes, on_call: Callable[[Any], Any] | None) -> Any:
        while True:
            self.process.send(message)
            began = time.thread_time()
            kind, value = self._receive()
            if kind == "reply":
                return value
            if kind in ("cpu", "output", "exit", "protocol"):
                self._stop(kind, value[-2000:] if isinstance(value, str) else "")
            if kind == "clock":
                message = wire.pickled(("return", None, self._switch_clock(value is True)))
                continue
            if kind != "call" or on_call is None:
                self._stop("protocol", "unexpected message")
            result = on_call(value)
            if self._closed:
                raise self._stopped or SandboxError("the confined process is closed")
            charge = min(time.thread_time() - began, MOST_PER_CALL)
            self._charged += charge
            message = wire.pickled(("return", result, charge))

    def _switch_clock(self, running: bool) -> float:
        """Gives all the free time that is left, then takes back what was not used. Returns the change in the charge."""
        if running == (self._stopped_at is None):
            self._stop("protocol", "clock out of turn")
        if self._stopped_at is None:
            self._stopped_at, change = usage.cpu(self.process.pid), -self._free
        else:
            self._free = change = max(0.0, self._free - (usage.cpu(self.process.pid) - self._stopped_at))
            self._stopped_at = None
        self._charged += change
        return change

    def _receive(self) -> tuple[str, Any]:
        self._fill(4)
        (size,) = wire.LENGTH.unpack_from(self._buffer)
        if size > wire.MAX_BYTES:
            self._stop("protocol", "message too big")
        self._fill(4 + size)
        self.received += size
        body = bytes(self._buffer[4 : 4 + size])
        del self._buffer[: 4 + size]
        if self._buffer:
            self._stop("protocol", "message out of turn")
        try:
            message = wire.decode(body)
        except wire.WireError as error:
            self._stop("protocol", str(error))
        if type(message) is not tuple or len(message) != 2 or type(message[0]) is not str:
            self._stop("protocol", "malformed message")
        return message

    def _fill(self, size: int) -> None:
        while len(self._buffer) < size:
            data = self.process.receive(TICK)
            if data == b"":
                self._explain_death()
            self._buffer += data or b""
            if time.monotonic() >= self._next_look:
                self._look(waiting=data is None or size > 4)
                self._next_look = time.monotonic() + TICK * 0.9

    def spent(self) -> float:
        return (self._used() - self._born) / self.allowance.slowness

    def _used(self) -> float:
        return usage.cpu(self.process.pid) + self._charged

    def _look(self, waiting: bool) -> None:
        # Time is counted in looks, not read from a clock: a loaded or suspended machine then changes nothing.
        used = self._used()
        self._stalled = self._stalled + TICK if used == self._last_cpu else 0.0
        self._last_cpu = used
        if self._stalled > PATIENCE:
            raise SandboxError("the machine gives the confined process no time")
        if self._deadline is None:
            return
        if used > self._deadline:
            self._stop("cpu")
        self._measure()
        if waiting:
            self._blocked += TICK * self.process.idleness()
        if self._blocked > BLOCKED_SECONDS:
            self._stop("wall")

    def _measure(self) -> None:
        if self._memory() > self.allowance.memory:
            self._stop("memory")
        with contextlib.suppress(FileNotFoundError):
            if self._printed.stat().st_size > self.allowance.output + self.allowance.disk:
                self._stop("output")
        if scratch.overflows(self.folder, self.allowance.disk):
            self._stop("output")

    def _memory(self) -> int:
        return usage.memory(self.process.pid) - self._own_memory

    def _explain_death(self) -> NoReturn:
        overtime = self._deadline is not None and self._used() > self._deadline
        status = self._end(grace=1.0)
        if overtime or (status is not None and -status == getattr(signal, "SIGXCPU", None)):
            self._stop("cpu")
        if status is None:
            self._stop("protocol", "pipe closed")
        if status == OUT_OF_MEMORY:
            self._stop("memory")
        if status == ASLEEP:
            self._stop("wall")
        if self._sealed and status in (-signal.SIGKILL, -signal.SIGTERM):
            raise SandboxError("the confined process was killed from outside")
        self._stop("exit" if 0 <= status < 0xC0000000 else "signal", f"status {status}")  # above: a crash on Windows

    def _stop(self, reason: str, detail: str = "") -> NoReturn:
        self.close()
        self._stopped = Stopped(reason, detail)
        raise self._stopped

    def _end(self, grace: float) -> int | None:
        try:
            status = self.process.end(grace)
            self.gone = True
            return status
        finally:
            self._finish()

    def _finish(self) -> None:
        self._output = self.output
        self._closed = True
        with contextlib.suppress(OSError):
            self._printed.unlink()
        self._release(self)

    def close(self) -> None:
        with contextlib.suppress(SandboxError, Stopped):  # either way the process is gone
            idle = self.may_rest and not self._closed and self._deadline is None
            # The peak of its memory cannot be reset, and would be taken for Python's own by the next child.
            if idle and self._memory() < SMALL_SHARE * self.allowance.memory:
                self._request("return", None, 0.0)  # it replies if the code has left no trace, and exits otherwise
                self.rests = True
                self._finish()
            elif not self._closed:
                self._end(grace=0.0)
