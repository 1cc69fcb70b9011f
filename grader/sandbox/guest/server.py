"""The fork server, on Linux. It never sees a copy: each child gets its own pipe to the grader."""

from __future__ import annotations

import gc
import json
import os
import signal
import socket
import time
import traceback
from pathlib import Path
from typing import Any, NoReturn

from grader.sandbox import scratch, usage
from grader.sandbox.allowance import Allowance
from grader.sandbox.guest import OUT_OF_MEMORY, habits, loop
from grader.sandbox.guest.confinement import Confinement

CHANNEL = 3
_USUAL = "cmath csv datetime fractions numpy.ma statistics timeit"  # loaded once here, not once per child


def main(setup: dict[str, Any]) -> NoReturn:
    control, children = socket.socket(fileno=0), _Children()
    # Signals that the grader ignores or blocks would stay so here.
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_SETMASK, [])
    confinement = Confinement(setup["guards"], bytes.fromhex(setup["filter"]))
    loop.preload(_USUAL.split())
    habits.install()
    gc.freeze()
    gc.enable()  # it was off while the libraries loaded
    try:
        while (received := socket.recv_fds(control, 1 << 16, 1))[0]:
            order, answer = json.loads(received[0]), None
            if "twin" in order:  # another worker's server, which answers on the socket that came with the order
                if not os.fork():
                    _become_twin(order["twin"], received[1][0])
                    setup["root"], children = order["twin"], _Children()
                os.close(received[1][0])
                continue
            if "fork" in order:
                allowance = Allowance.read(order["fork"]["allowance"])
                answer = _fork(allowance, order["fork"]["preload"], received[1][0], confinement)
                children.add(answer, usage.memory(os.getpid()) + allowance.memory)
            else:
                answer = children.end(order["end"], order["grace"])
            control.send(json.dumps(answer).encode())
    except ConnectionError:
        pass
    # The grader is gone, killed perhaps: leave nothing behind.
    for pid in list(children.most):
        children.end(pid, 0)
    scratch.remove(Path(setup["root"]))
    os._exit(0)


def _become_twin(root: str, control: int) -> None:
    os.dup2(control, 0)
    os.chdir(root)
    with open("server.log", "ab") as log:
        os.dup2(log.fileno(), 1)
        os.dup2(log.fileno(), 2)


class _Children:
    """Kills those that use too much memory. The grader looks too, but only while it waits for their reply."""

    def __init__(self) -> None:
        self.most: dict[int, int] = {}  # bytes, by pid
        self._killed: set[int] = set()
        signal.signal(signal.SIGALRM, self._look)  # not a thread, since we fork

    def add(self, pid: int, most: int) -> None:
        if not self.most:
            signal.setitimer(signal.ITIMER_REAL, loop.TICK, loop.TICK)
        self.most[pid] = most

    def _look(self, *_: object) -> None:
        for pid, most in self.most.items():
            if usage.memory(pid) > most:
                os.kill(pid, signal.SIGKILL)
                self._killed.add(pid)

    def end(self, pid: int, grace: float) -> int | None:
        del self.most[pid]
        if not self.most:
            signal.setitimer(signal.ITIMER_REAL, 0)
        killed = pid in self._killed
        self._killed.discard(pid)
        status = _end(pid, grace)
        return OUT_OF_MEMORY if killed else status


def _fork(allowance: Allowance, preload: list[str], channel: int, confinement: Confinement) -> int:
    if preload:
        loop.preload(preload)
        gc.freeze()
    confinement.prepare(allowance.folder)
    if pid := os.fork():
        os.close(channel)
        return pid
    try:
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        loop.settle(allowance.folder, allowance.limits)
        confinement.apply(allowance)
        os.dup2(channel, CHANNEL)
        os.closerange(CHANNEL + 1, confinement.descriptors)
        serving = loop.Loop(CHANNEL, CHANNEL)
        signal.signal(signal.SIGPROF, serving.tick)
        signal.setitimer(signal.ITIMER_PROF, loop.TICK, loop.TICK)
        serving.run()
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(1)


def _end(pid: int, grace: float) -> int | None:
    """Its exit status, or None if it had to be killed."""
    deadline = time.monotonic() + grace
    while time.monotonic() < deadline:
        found, status = os.waitpid(pid, os.WNOHANG)
        if found:
            return os.waitstatus_to_exitcode(status)
        time.sleep(0.001)
    os.kill(pid, signal.SIGKILL)
    code = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    return None if code == -signal.SIGKILL else code
