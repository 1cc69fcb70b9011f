"""Our side of the fork server, on Linux."""

from __future__ import annotations

import json
import select
import socket
import subprocess
import threading
from pathlib import Path
from typing import Any

from grader.sandbox.errors import SandboxError
from grader.sandbox.launch import Launcher

_PATIENCE = 300.0  # seconds for the server to answer, on the most loaded machine


class ForkServer:
    def __init__(self, root: Path, guards: frozenset[str], original: socket.socket | None = None) -> None:
        """`original` leads to another server, which is asked to fork this one."""
        self._root, self._guards, self._log = root, guards, root / "server.log"
        self._speaking = threading.Lock()
        self.process: subprocess.Popen[bytes] | _Twin
        self._launch(original)

    def twin(self, root: Path) -> ForkServer:
        """For a fork of our process, which lets go of this server: one that need not load its libraries again."""
        with self._control:
            return ForkServer(root, self._guards, self._control)

    def _launch(self, original: socket.socket | None = None) -> None:
        self._control, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
        self._control.settimeout(_PATIENCE)
        with theirs, self._log.open("wb") as log:
            if original:
                socket.send_fds(original, [json.dumps({"twin": str(self._root)}).encode()], [theirs.fileno()])
                self.process = _Twin(self._control)
            else:
                launcher = Launcher("grader.sandbox.guest.server", self._root, self._guards)
                self.process = launcher.launch(stdin=theirs, stdout=log, stderr=log)

    def start(self, job: dict[str, Any]) -> Forked:
        try:
            return self._fork(job)
        except SandboxError:
            self._launch()
            return self._fork(job)

    def _fork(self, job: dict[str, Any]) -> Forked:
        ours, theirs = socket.socketpair()
        with theirs:
            try:
                return Forked(self, self.order({"fork": job}, theirs.fileno()), ours)
            except BaseException:
                ours.close()
                raise

    def order(self, order: dict[str, Any], *fds: int) -> Any:
        try:
            with self._speaking:
                socket.send_fds(self._control, [json.dumps(order).encode()], fds)
                return json.loads(self._control.recv(4096))
        except BaseException as error:
            # Even on Ctrl-C: an answer left unread would be taken for the next one.
            self.process.kill()
            self.close()
            if not isinstance(error, (OSError, ValueError)):
                raise
            said = self._log.read_text(errors="replace")[-2000:] if self._log.exists() else ""
            raise SandboxError(f"the fork server failed ({error}) {said}") from error

    def close(self) -> None:
        self._control.close()
        self.process.kill()  # its children die with it
        try:
            self.process.wait(_PATIENCE)
        except subprocess.TimeoutExpired as error:
            raise SandboxError("the fork server cannot be ended") from error


class _Twin:
    """A server that is no child of ours. It ends, with its children, when we hang up."""

    def __init__(self, control: socket.socket) -> None:
        self._control = control

    def poll(self) -> int | None:
        if self._control.fileno() < 0:
            return 0
        watching = select.poll()
        watching.register(self._control, 0)  # a hang-up is always told
        return 0 if watching.poll(0) else None

    def kill(self) -> None:
        self._control.close()

    def wait(self, timeout: float) -> None:
        pass


class Forked:
    """A child of the server. It stays a zombie until `end`, so its pid cannot become another's."""

    def __init__(self, server: ForkServer, pid: int, channel: socket.socket) -> None:
        self.pid = pid
        self._server, self._parent, self._channel = server, server.process, channel
        self._unsent = memoryview(b"")
        self._poll = select.poll()
        channel.setblocking(False)

    def send(self, data: bytes) -> None:
        self._unsent = memoryview(data)
        self._flush()

    def _flush(self) -> None:
        try:
            self._unsent = self._unsent[self._channel.send(self._unsent, socket.MSG_NOSIGNAL) :]
        except BlockingIOError:
            pass
        except ConnectionError:
            self._unsent = memoryview(b"")

    def receive(self, timeout: float) -> bytes | None:
        self._poll.register(self._channel, select.POLLIN | (select.POLLOUT if self._unsent else 0))
        self._poll.poll(timeout * 1000)
        if self._unsent:
            self._flush()
        try:
            return self._channel.recv(1 << 16)
        except BlockingIOError:
            return None
        except ConnectionError:
            return b""

    def idleness(self) -> float:
        try:
            return float(Path(f"/proc/{self.pid}/stat").read_bytes().rpartition(b")")[2].split()[0] == b"S")
        except (OSError, IndexError):
            return 0.0

    def end(self, grace: float) -> int | None:
        try:
            if self._parent is not self._server.process or self._parent.poll() is not None:
                raise SandboxError("the fork server died")
            status = self._server.order({"end": self.pid, "grace": grace})
        finally:
            self._channel.close()
        return status
