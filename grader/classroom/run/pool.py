"""Worker processes on this machine, behind `concurrent.futures.Executor`.

ProcessPoolExecutor would not do: one dead worker fails every pending copy, its workers outlive a killed run, and they
start with the working folder on their import path, where a student's `random.py` may lie.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, cast

import grader
from grader.classroom.run import forking
from grader.classroom.run.worker import end_family, receive, send

_START = "import sys; sys.path[:] = sys.argv[1:]; from grader.classroom.run.worker import serve; serve()"
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_PATIENCE = 3600.0  # seconds for one call; the sandbox limits students' code, so this only ends a hang of ours


class WorkerLostError(Exception):
    pass


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool(Executor):
    """Up to `size` workers. One that dies is replaced, and its call made again.

    Each is a new interpreter, started when first needed. With `forked`, for a command that has only just started, they
    are copies of this process where that is safe: that function then gets them all ready at once.
    """

    def __init__(self, size: int, patience: float = _PATIENCE, forked: Callable[[], object] | None = None) -> None:
        self.size, self._patience = size, patience
        self._threads = ThreadPoolExecutor(size, "tpgrader")
        self._lock = threading.Lock()
        self._get_ready = forked
        self._idle: list[Worker] = []
        self._workers: set[Worker] = set()
        self._closed = False

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        get_ready, self._get_ready = self._get_ready, None
        if get_ready and forking.may_fork():  # only now: a run with nothing to mark needs no worker
            self._idle += forking.forked_workers(self.size, get_ready, _ONE_THREAD, _search_path())
            self._workers.update(self._idle)
        return self._threads.submit(self._call, pickle.dumps((fn, args, kwargs)))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """With `cancel_futures`, the calls under way are abandoned too."""
        self._threads.shutdown(wait=wait and not cancel_futures, cancel_futures=cancel_futures)
        with self._lock:
            self._closed = True
            workers = list(self._workers)
        for worker in workers:
            _hang_up(worker)
        if wait:
            for worker in workers:
                _reap(worker)
            self._threads.shutdown()
            for worker in workers:
                cast(BinaryIO, worker.stdout).close()

    def __exit__(self, *error: object) -> None:
        self.shutdown(cancel_futures=True)

    def _call(self, call: bytes) -> Any:
        statuses = []
        for attempt in range(2):
            worker = self._take(fresh=attempt > 0)
            if reply := self._exchange(worker, call):
                self._idle.append(worker)
                value, error = pickle.loads(reply)
                if error:
                    raise error
                return value
            with self._lock:
                self._workers.discard(worker)
            _hang_up(worker)
            statuses.append(_reap(worker))
            cast(BinaryIO, worker.stdout).close()
        raise WorkerLostError(f"two workers in turn ended on this task, with the statuses {statuses}")

    def _exchange(self, worker: Worker, call: bytes) -> bytes:
        watchdog = threading.Timer(self._patience, end_family, [worker.pid])
        watchdog.daemon = True
        watchdog.start()
        try:
            send(cast(BinaryIO, worker.stdin), call)
            return receive(cast(BinaryIO, worker.stdout))
        except (OSError, ValueError):
            return b""
        finally:
            watchdog.cancel()

    def _take(self, fresh: bool) -> Worker:
        with self._lock:
            if self._closed:
                raise WorkerLostError("the pool is closed")
            if self._idle and not fresh:
                return self._idle.pop()
            worker = _start()
            self._workers.add(worker)
            return worker


def _start() -> Worker:
    return subprocess.Popen(
        # Python's warnings about a copy would quote it raw in the teacher's terminal.
        [sys.executable, "-I", "-W", "ignore", "-c", _START, *_search_path()],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, **_ONE_THREAD},
        # Out of reach of Ctrl-C, which would otherwise look like a crash of the student's code, and be stored as one.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


if TYPE_CHECKING:
    Worker = subprocess.Popen[bytes] | forking.Clone


def _search_path() -> list[str]:
    home = str(Path(grader.__file__).resolve().parent.parent)
    return [*(entry for entry in sys.path if entry and (entry == home or not _is_working_folder(entry))), home]


def _is_working_folder(entry: str) -> bool:
    return os.path.realpath(entry) == os.path.realpath(os.curdir)


def _hang_up(worker: Worker) -> None:
    with contextlib.suppress(OSError, ValueError):
        cast(BinaryIO, worker.stdin).close()


def _reap(worker: Worker) -> int | None:
    try:
        return worker.wait(5)
    except subprocess.TimeoutExpired:
        end_family(worker.pid)
        return worker.wait()
