"""A worker process, from the inside: it makes the calls that arrive on its standard input, one at a time.

Both ends of the pipe are ours, hence pickle. Student code runs further down, in the sandbox.
"""

from __future__ import annotations

import _thread
import contextlib
import gc
import os
import pickle
import queue
import signal
import threading
import time
import traceback
from typing import TYPE_CHECKING, BinaryIO, NoReturn

from grader.model.errors import UserError

if TYPE_CHECKING:
    from grader.sandbox import Sandbox

_GRACE_SECONDS = 2

held = contextlib.ExitStack()  # what calls keep from one to the next, released when the worker ends
clones: list[int] = []  # the workers that this one has forked
_sandboxes: dict[bool, Sandbox] = {}


def sandbox(require_full: bool = False) -> Sandbox:
    """This worker's sandbox, opened at the first call."""
    from grader.sandbox import Sandbox

    if require_full not in _sandboxes:
        _sandboxes[require_full] = held.enter_context(Sandbox(require_full))
    return _sandboxes[require_full]


def part_from_original() -> None:
    """In a worker that another has just forked."""
    clones.clear()
    for opened in _sandboxes.values():
        opened.part_from_original()


def serve() -> NoReturn:
    gc.set_threshold(50_000)  # syntax trees are many small objects, which the collector would keep going over
    # The pipes move aside, so that a stray print or input cannot disturb them.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    calls: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    busy, hung_up = threading.Event(), threading.Event()
    threading.Thread(target=_listen, args=(requests, calls, busy, hung_up), daemon=True).start()
    try:
        with held:
            while call := calls.get():
                busy.set()
                reply = _answer(call)
                busy.clear()
                send(replies, reply)
    finally:
        with contextlib.suppress(BaseException):  # nothing may keep us from ending
            for pid in clones if hung_up.is_set() else ():  # else they go on, and the pool must hear that we are gone
                os.waitpid(pid, 0)
        os._exit(0)  # unloading NumPy and the rest would only keep the teacher waiting


def send(pipe: BinaryIO, message: bytes) -> None:
    pipe.write(len(message).to_bytes(8, "big") + message)
    pipe.flush()


def receive(pipe: BinaryIO) -> bytes:
    """Empty once the other end is gone."""
    size = int.from_bytes(pipe.read(8), "big")
    message = pipe.read(size)
    return message if len(message) == size else b""


def end_family(pid: int) -> None:
    """Kill a worker and all that it started."""
    import psutil

    with contextlib.suppress(psutil.Error):
        worker = psutil.Process(pid)
        for process in [*worker.children(recursive=True), worker]:
            with contextlib.suppress(psutil.Error):
                process.kill()


def _answer(call: bytes) -> bytes:
    try:
        function, arguments, keywords = pickle.loads(call)
        return pickle.dumps((function(*arguments, **keywords), None))
    except UserError as error:
        return pickle.dumps((None, error))
    except Exception:
        return pickle.dumps((None, RuntimeError(traceback.format_exc())))


def _listen(
    requests: BinaryIO, calls: queue.SimpleQueue[bytes], busy: threading.Event, hung_up: threading.Event
) -> None:
    """The pipe closes when the run ends, even by `kill -9`: that is how no worker outlives it."""
    while call := receive(requests):
        calls.put(call)
    hung_up.set()
    calls.put(b"")
    if busy.is_set():
        _interrupt()
    time.sleep(_GRACE_SECONDS)
    end_family(os.getpid())


def _interrupt() -> None:
    if hasattr(signal, "pthread_kill"):  # unlike interrupt_main, this also ends a blocking read
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
    else:
        _thread.interrupt_main()
