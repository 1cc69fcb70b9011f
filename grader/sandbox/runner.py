"""What marking asks of whatever runs student code: forked processes, spawned ones, or a browser's worker."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any, Protocol, TypeVar

from grader.model.copy import File
from grader.model.settings import Limits

T = TypeVar("T")


class Child(Protocol):
    """A fresh Python in which one copy's code runs. Only plain data goes in and out."""

    received: int  # bytes sent to us, in all

    @property
    def output(self) -> str:
        """What the code has printed so far, cut short. It can still be read after `close`."""

    def ask(self, request: Any, cpu: float | None = None, on_call: Callable[[Any], Any] | None = None) -> Any:
        """The reply of the guest's `Runtime` to `request`, within `cpu` seconds.

        `on_call` answers the code's calls back, and may `ask` in turn. Raises `Stopped` if the code ended the child
        or went over a limit, and `SandboxError` if the failure is ours.
        """

    def spent(self) -> float:
        """The CPU time used so far, in the seconds in which limits are given."""

    def close(self) -> None: ...

    def __enter__(self) -> Child:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class Runner(Protocol):
    def start(self, limits: Limits, files: Sequence[File] = (), preload: Collection[str] = ()) -> Child:
        """A new child, with `files` in its working folder. `preload` names the modules that it will import."""

    def one_copy(self) -> AbstractContextManager[None]:
        """A block in which all the code run is one student's, so that a closed child's process may serve again.

        Blocks may be nested. No process outlives the outermost one.
        """
        return nullcontext()

    def meanwhile(self, work: Callable[[], T]) -> AbstractContextManager[Callable[[], T]]:
        """A block during which `work` goes on, if this runner can serve two children at once.

        It gives the function that waits for the result.
        """
        return nullcontext(work)
