"""One app at a time for a folder: a second launch leads to the one that is running."""

from __future__ import annotations

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from grader.model.errors import UserError, cannot_write
from grader.model.text import Text

_PRIVATE = ".tpgrader"
_PATIENCE = 60  # seconds for a first launch to start listening, on a slow laptop
_SILENT = Text(
    "tpgrader is already open on {folder}, and does not answer: close it, then start again.",
    "tpgrader est déjà ouvert sur {folder}, et ne répond pas : fermez-le, puis recommencez.",
)


def usual_folder() -> Path:
    documents = Path.home() / "Documents"
    return (documents if documents.is_dir() else Path.home()) / "tpgrader"


@contextmanager
def claim(folder: Path) -> Iterator[str | None]:
    """Gives the address of the app that already has this folder, or None while we hold it."""
    lock, address = FileLock(folder / _PRIVATE / "app.lock"), folder / _PRIVATE / "address"
    try:
        (folder / _PRIVATE).mkdir(parents=True, exist_ok=True)
        other = _other(lock, address, folder)
    except OSError as error:
        raise cannot_write(folder, error) from error
    if other:
        yield other
        return
    try:
        address.unlink(missing_ok=True)  # left by a launch that was killed
        yield None
    finally:
        address.unlink(missing_ok=True)
        lock.release()


def announce(folder: Path, address: str) -> None:
    """Record the app's address for later launches. It holds the token, so only its owner may read the file."""
    with os.fdopen(os.open(folder / _PRIVATE / "address", os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w") as file:
        file.write(f"{address}\n")


def _other(lock: FileLock, address: Path, folder: Path) -> str | None:
    deadline = time.monotonic() + _PATIENCE
    while time.monotonic() < deadline:
        with suppress(Timeout):
            lock.acquire(timeout=0.3)
            return None
        with suppress(FileNotFoundError):
            if (text := address.read_text()).startswith("http://127.0.0.1:") and text.endswith("\n"):
                return text.strip()
    raise UserError(_SILENT.format(folder=folder))
