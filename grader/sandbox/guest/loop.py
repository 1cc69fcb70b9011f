"""Answers requests, one at a time, until it is dismissed or the pipe closes."""

from __future__ import annotations

import contextlib
import importlib
import os
import sys
import traceback
from collections.abc import Iterable
from math import inf
from os import _exit, read, write  # bound now, so that a student's patch of `os` or `time` breaks nothing here
from pickle import loads
from time import process_time
from typing import Any

from grader.model.settings import Limits
from grader.sandbox import wire
from grader.sandbox.guest import OUT_OF_MEMORY, Overtime, clock, habits, plots, printing
from grader.sandbox.guest.runtime import Runtime

TICK = 0.02  # seconds between two calls of `Loop.tick`


def preload(modules: Iterable[str]) -> None:
    for name in modules:
        with contextlib.suppress(Exception):  # the copy's own import will say why
            importlib.import_module(name)


def settle(folder: str, limits: Limits) -> None:
    """Moves into the scratch folder, with nothing to read and a file to print to."""
    os.chdir(folder)
    appending = os.O_WRONLY | os.O_CREAT | os.O_APPEND | getattr(os, "O_BINARY", 0)
    nothing, printed = os.open(os.devnull, os.O_RDONLY), os.open(folder + ".out", appending, 0o600)
    for source, target in ((nothing, 0), (printed, 1), (printed, 2)):
        os.dup2(source, target)
    os.close(nothing)
    os.close(printed)
    os.environ.update(dict.fromkeys(("HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP"), folder))
    sys.dont_write_bytecode = True
    printing.capture(limits.output_kb << 10)
    plots.limit(limits.figures)
    habits.seed()


class Loop:
    def __init__(self, incoming: int, outgoing: int) -> None:
        self._incoming, self._outgoing = incoming, outgoing
        self._deadline = inf  # infinite while our own code runs
        self._charged = 0.0
        self.busy = False  # not waiting for the grader

    def overdue(self) -> bool:
        return process_time() + self._charged > self._deadline

    def tick(self, *_: object) -> None:
        if self.overdue():
            self._deadline = inf
            raise Overtime

    def run(self) -> None:
        """Serves one child, with a new namespace."""
        self._runtime = Runtime(self._call_back)
        clock.connect(self._switch_clock)
        self._send(wire.encode(("ready", None)))
        try:
            self._serve()
        except MemoryError:
            _exit(OUT_OF_MEMORY)
        del self._runtime

    def rest(self) -> None:
        """Says that this process may serve another child."""
        self.busy = False
        self._send(wire.encode(("reply", None)))

    def _serve(self) -> Any:
        """Answers requests until a call back returns, or the child is dismissed."""
        while True:
            self.busy = False
            (size,) = wire.LENGTH.unpack(self._read(4))
            kind, value, seconds = loads(self._read(size))
            self.busy = True
            if kind == "return":
                self._charged += seconds
                return value
            self._send(self._answer(value, seconds))

    def _answer(self, request: Any, seconds: float) -> bytes:
        try:
            try:
                self._deadline = process_time() + self._charged + seconds
                reply = self._runtime.handle(request)
            finally:
                self._deadline = inf
            return _message("reply", reply)
        except Overtime:
            return wire.encode(("cpu", None))
        except MemoryError:
            _exit(OUT_OF_MEMORY)
        except SystemExit:
            return wire.encode(("exit", None))
        except BaseException:
            return wire.encode(("protocol", traceback.format_exc(-8)))

    def _call_back(self, data: Any) -> Any:
        deadline, self._deadline = self._deadline, inf  # an overtime must not cut a message in two
        try:
            self._send(_message("call", data))
            result = self._serve()
        finally:
            self._deadline = deadline
        self.tick()
        return result

    def _switch_clock(self, running: bool) -> None:
        if not running:
            self._resumed, self._deadline = self._deadline, inf
        self._send(wire.encode(("clock", running)))
        self._serve()
        if running:
            self._deadline = self._resumed

    def _read(self, size: int) -> bytes:
        parts = []
        while size:
            parts.append(read(self._incoming, min(size, 1 << 18)))
            if not parts[-1]:
                _exit(0)
            size -= len(parts[-1])
        return b"".join(parts)

    def _send(self, message: bytes) -> None:
        left = memoryview(message)
        while left:
            left = left[write(self._outgoing, left) :]


def _message(kind: str, value: Any) -> bytes:
    try:
        return wire.encode((kind, value))
    except wire.WireError as error:
        value = wire.plain(value)
        return wire.encode(("output", str(error)) if isinstance(value, wire.Opaque) else (kind, value))
