"""Hands out confined processes."""

from __future__ import annotations

import contextlib
import dataclasses
import importlib
import tempfile
import threading
from collections.abc import Callable, Collection, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, cast

from grader.model.copy import File
from grader.model.errors import UserError
from grader.model.settings import Limits
from grader.model.text import Text
from grader.sandbox import guards, scratch, speed, usage
from grader.sandbox.allowance import Allowance
from grader.sandbox.errors import SandboxError
from grader.sandbox.guest import REAL_PLOTS, REUSED_LIFETIMES
from grader.sandbox.runner import Child, Runner, T

if TYPE_CHECKING:
    from grader.sandbox.child import Process, Watched
    from grader.sandbox.forked import ForkServer
    from grader.sandbox.spawned import Spawned

_SCIPY = ("constants", "integrate", "interpolate", "linalg", "ndimage", "optimize", "signal", "special", "stats")
PRELOADABLE = ("scipy", *(f"scipy.{name}" for name in _SCIPY), "scipy.sparse", "scipy.sparse.linalg", "sympy")
PRELOADABLE += ("pandas", REAL_PLOTS)

_NOT_FULL = Text(
    "Full protection is required, but it is not in force: it needs Linux 5.13 or later, with Landlock and libseccomp.",
    "La protection complète est exigée, mais elle n’est pas active\u00a0: "
    "il faut Linux 5.13 ou plus récent, avec Landlock et libseccomp.",
)


class ProcessSource(Protocol):
    """Where processes come from: a `ForkServer` or a `Spawner`."""

    def start(self, job: dict[str, Any]) -> Process: ...

    def close(self) -> None: ...


class Sandbox(Runner):
    """The runner of this computer. One per worker process, used by one thread at a time, and by `meanwhile`."""

    def __init__(self, require_full: bool = False) -> None:
        if require_full and not guards.protection().full:
            raise UserError(_NOT_FULL)
        self._guards = guards.in_force()
        self._sealed = "seccomp" in self._guards
        self._children: set[Watched] = set()
        self._resting: list[Watched] | None = None  # closed children whose process lives on, within `one_copy`
        self._free: list[Path] = []  # folders are reused, because the server keeps the rules made for each
        self._turn = threading.RLock()  # to start or release a child
        self._root: Path | None = None
        self._source: ProcessSource | None = None
        try:
            self._open()
        except OSError:
            self.close()  # `start` tries again, and reports it

    def _open(self) -> tuple[Path, ProcessSource]:
        if self._root and not self._root.is_dir():  # swept away during a long run
            self.close()
        root = self._root = self._root or scratch.new_root()
        if self._source is None:
            if "fork" in self._guards:
                from grader.sandbox.forked import ForkServer

                self._source = ForkServer(root, self._guards)
            else:
                from grader.sandbox.spawned import Spawner

                self._source = Spawner(root, self._guards)
        return root, self._source

    def part_from_original(self) -> None:
        """In a fork of the process that opened it, and started no child: gives it a folder and a server of its own."""
        source, self._source, self._root = self._source, None, None
        if source and "fork" in self._guards:
            with contextlib.suppress(OSError, SandboxError):  # `start` tries again, and reports it
                self._root = scratch.new_root()
                self._source = cast("ForkServer", source).twin(self._root)

    def start(self, limits: Limits, files: Sequence[File] = (), preload: Collection[str] = ()) -> Child:
        with self._turn:
            return self._start(limits, files, preload)

    def _start(self, limits: Limits, files: Sequence[File], preload: Collection[str]) -> Child:
        from grader.sandbox.child import Watched

        handed_in = sum(2 * len(file.data) for file in files)  # a file may be written under two names
        try:
            root, source = self._open()
            rested = self._wake(limits, handed_in)
            folder = rested.folder if rested else self._folder(root)
            scratch.fill(folder, files)
            allowance = Allowance(limits, str(folder), handed_in, speed.slowness())
            job = {
                "allowance": dataclasses.asdict(allowance),
                "preload": [name for name in PRELOADABLE if any(f"{m}.".startswith(f"{name}.") for m in preload)],
            }
            if rested and self._resting:
                self._resting.remove(rested)
            process = cast("Spawned", rested.process).start(job) if rested else source.start(job)
            child = Watched(process, allowance, self._sealed, self._release)
        except OSError as error:
            raise SandboxError(f"cannot start a confined process: {error}") from error
        child.may_rest = self._resting is not None and "fork" not in self._guards  # a fork costs too little to keep
        self._children.add(child)
        return child

    @contextlib.contextmanager
    def one_copy(self) -> Iterator[None]:
        if self._resting is not None:
            yield
            return
        self._resting = []
        try:
            yield
        finally:
            self._dismiss()
            self._resting = None

    @contextlib.contextmanager
    def meanwhile(self, work: Callable[[], T]) -> Iterator[Callable[[], T]]:
        from concurrent.futures import ThreadPoolExecutor

        importlib.import_module("grader.sandbox.child")  # two threads must not import NumPy at once
        with ThreadPoolExecutor(1) as thread:
            yield thread.submit(work).result

    def _wake(self, limits: Limits, handed_in: int) -> Watched | None:
        """A resting process whose kernel limits, set for good when it started, suit the next child."""
        for rested in reversed(self._resting or ()):
            given = rested.allowance
            young = usage.cpu(rested.process.pid) < (REUSED_LIFETIMES - 2) * given.most_cpu
            if (given.limits, given.handed_in) == (limits, handed_in) and young:
                if cast("Spawned", rested.process).alive():
                    return rested
        return None

    def _dismiss(self) -> None:
        for child in self._children:
            child.may_rest = False
        while self._resting:
            self._discard(self._resting.pop())

    def _discard(self, rested: Watched) -> None:
        rested.process.end(0)
        scratch.remove(rested.folder)

    def _folder(self, root: Path) -> Path:
        while self._free:
            if (folder := self._free.pop()).is_dir():
                return folder
        return Path(tempfile.mkdtemp(dir=root))

    def _release(self, child: Watched) -> None:
        emptied = scratch.empty(child.folder)
        with self._turn:
            self._children.discard(child)
            if child.rests and emptied and self._resting is not None:
                self._resting.append(child)
            elif child.rests:
                self._discard(child)
            elif emptied and child.gone and self._sealed:
                self._free.append(child.folder)
            else:
                scratch.remove(child.folder)

    def close(self) -> None:
        self._dismiss()
        for child in list(self._children):
            child.close()
        if self._source:
            self._source.close()
        if self._root:
            scratch.remove(self._root)
        self._root, self._source, self._free = None, None, []

    def __enter__(self) -> Sandbox:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
