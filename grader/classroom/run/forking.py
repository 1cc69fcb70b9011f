"""Workers that are copies of this process, on Linux. The first gets ready alone, and the others are copies of it."""

from __future__ import annotations

import contextlib
import gc
import os
import subprocess
import sys
import threading
import time
import warnings
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import NoReturn

from grader.classroom.run import worker

Ends = tuple[int, int]  # where one side reads, and where it writes


def may_fork() -> bool:
    # NumPy, once loaded, has its threads already. macOS's own libraries do not survive a fork.
    return sys.platform == "linux" and threading.active_count() == 1 and "numpy" not in sys.modules


def forked_workers(
    count: int, get_ready: Callable[[], object], variables: Mapping[str, str], path: Sequence[str]
) -> list[Clone]:
    """`get_ready` runs once for them all, with these environment `variables` and this import `path`."""
    pipes = [(os.pipe(), os.pipe()) for _ in range(count)]
    ours, theirs = [(back[0], out[1]) for out, back in pipes], [(out[0], back[1]) for out, back in pipes]
    sys.stdout.flush()
    sys.stderr.flush()
    gc.freeze()  # or each collection would write to, and so copy, the pages that are shared
    if not (pid := os.fork()):
        try:
            os.setsid()
            os.environ.update(variables)
            sys.path[:] = path
            _first(theirs, get_ready)
        finally:
            os._exit(1)
    _close(theirs)
    return [*map(Clone, ours[1:]), First(ours[0], pid)]


def _first(ends: list[Ends], get_ready: Callable[[], object]) -> NoReturn:
    warnings.simplefilter("ignore")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    for inherited in set(map(int, os.listdir("/proc/self/fd"))).difference((0, 1, 2), *ends):
        with contextlib.suppress(OSError):  # that of the listing itself
            os.close(inherited)
    with contextlib.suppress(Exception):  # the call that needs it will say why
        get_ready()
    gc.freeze()
    while len(ends) > 1:
        own = ends.pop()
        if not (pid := os.fork()):
            _close(ends)
            worker.part_from_original()
            os.write(own[1], os.getpid().to_bytes(4, "big"))
            _serve(own)
        _close([own])
        worker.clones.append(pid)
    _serve(ends[0])


def _serve(own: Ends) -> NoReturn:
    os.dup2(own[0], 0)
    os.dup2(own[1], 1)
    _close([own])
    worker.serve()


def _close(ends: Sequence[Ends]) -> None:
    for reading, writing in ends:
        os.close(reading)
        os.close(writing)


class Clone:
    """A worker that the first one forked, and waits for. It has the part of `Popen` that the pool uses."""

    def __init__(self, ends: Ends) -> None:
        self.stdout, self.stdin = os.fdopen(ends[0], "rb"), os.fdopen(ends[1], "wb")

    @cached_property
    def pid(self) -> int:
        """Told once it is ready; 0 if it never was."""
        return int.from_bytes(self.stdout.read(4), "big")

    def wait(self, timeout: float | None = None) -> int | None:
        return None


class First(Clone):
    def __init__(self, ends: Ends, pid: int) -> None:
        super().__init__(ends)
        self.pid = pid
        self._status: int | None = None
        self._waiting = threading.Lock()

    def wait(self, timeout: float | None = None) -> int:
        began = time.monotonic()
        with self._waiting:
            while self._status is None:
                found, status = os.waitpid(self.pid, os.WNOHANG if timeout else 0)
                if found:
                    self._status = os.waitstatus_to_exitcode(status)
                elif timeout and time.monotonic() > began + timeout:
                    raise subprocess.TimeoutExpired("worker", timeout)
                else:
                    time.sleep(0.002)
            return self._status
