"""Our side of the portable mode: one fresh interpreter per child, watched from outside."""

from __future__ import annotations

import contextlib
import json
import queue
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

import psutil

from grader.sandbox.launch import launch


class Spawner:
    """Keeps the next interpreter starting while the current one works."""

    def __init__(self, root: Path, guards: frozenset[str]) -> None:
        self._root, self._guards = root, guards
        self._spare = self._launch()

    def _launch(self) -> Spawned:
        with (self._root / "server.log").open("ab") as log:
            pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": log}
            return Spawned(launch("grader.sandbox.guest.portable", self._root, self._guards, **pipes))

    def start(self, job: dict[str, Any]) -> Spawned:
        if self._spare.process.poll() is not None:
            self._spare.end(0)
            self._spare = self._launch()
        child, self._spare = self._spare, self._launch()
        child.send(json.dumps(job).encode() + b"\n")
        return child

    def close(self) -> None:
        self._spare.end(0)


class Spawned:
    """Threads serve its pipes, since Windows cannot poll them."""

    def __init__(self, process: subprocess.Popen[bytes]) -> None:
        self.process, self.pid = process, process.pid
        self._watched = psutil.Process(process.pid)
        self._incoming: queue.Queue[bytes] = queue.Queue(64)
        self._outgoing: queue.Queue[bytes] = queue.Queue()
        self._ended = False
        self._last_cpu = 0.0
        for work in (self._read, self._write):
            threading.Thread(target=work, daemon=True).start()

    def _read(self) -> None:
        assert self.process.stdout
        with self.process.stdout as pipe:
            while not self._ended:
                try:
                    data = pipe.read(1 << 16)
                except OSError:
                    data = b""
                self._incoming.put(data)
                if not data:
                    return

    def _write(self) -> None:
        assert self.process.stdin
        with contextlib.suppress(OSError), self.process.stdin as pipe:
            while data := memoryview(self._outgoing.get()):
                while data:
                    data = data[pipe.write(data) :]

    def send(self, data: bytes) -> None:
        self._outgoing.put(data)

    def receive(self, timeout: float) -> bytes | None:
        try:
            return self._incoming.get(timeout=timeout)
        except queue.Empty:
            return None

    def cpu(self) -> float:
        try:
            return sum(self._watched.cpu_times()[:2])
        except psutil.Error:
            return 0.0

    def idleness(self) -> float:
        if sys.platform == "linux":
            with contextlib.suppress(psutil.Error):
                return float(self._watched.status() == psutil.STATUS_SLEEPING)
        # Other systems call every process "running". No progress may also be starvation, so it counts for less.
        before, self._last_cpu = self._last_cpu, self.cpu()
        return 0.1 if before == self._last_cpu else 0.0

    def memory(self) -> int:
        try:
            return self._watched.memory_info().rss
        except psutil.Error:
            return 0

    def end(self, grace: float) -> int | None:
        self._ended = True
        status = None
        with contextlib.suppress(subprocess.TimeoutExpired):
            status = self.process.wait(grace)
        self.process.kill()
        self.process.wait()
        self._outgoing.put(b"")
        with contextlib.suppress(queue.Empty):
            self._incoming.get_nowait()  # frees the reader if it waits for room
        return status
