"""What the teacher dropped, kept as it came in OUT/copies: one folder for each drop."""

from __future__ import annotations

import io
import itertools
import os
import shutil
import time
import zipfile
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import IO

from grader.model.errors import cannot_write
from grader.model.text import fold

FOLDER = "copies"
_PENDING = ".pending"  # in a drop's folder, from the moment it is whole until its copies are marked
_LARGEST = 100_000_000  # bytes of one attachment held in memory


class Deposits:
    """The drops of one practical. Each is pending until its copies are marked."""

    def __init__(self, out: Path) -> None:
        self._folder = out / FOLDER

    def add(self, fill: Callable[[Path], object]) -> None:
        """Make a new pending drop. `fill` writes its files into the folder that it is given."""
        names = (f"{time.strftime('%Y-%m-%d')} copies {number:02}" for number in itertools.count(1))
        folder = next(self._folder / name for name in names if not os.path.lexists(self._folder / name))
        try:
            folder.mkdir(parents=True)
        except OSError as error:
            raise cannot_write(folder, error) from error
        try:
            fill(folder)
            (folder / _PENDING).touch()
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            raise

    def pending(self) -> list[Path]:
        return sorted(flag.parent for flag in self._folder.glob(f"*/{_PENDING}"))

    def sources(self, deposit: Path) -> list[Path]:
        """What was dropped, as it would be named on the command line."""
        return sorted(path for path in deposit.iterdir() if path.name != _PENDING)

    def attachment(self, name: str, is_theirs: Callable[[str], bool]) -> bytes | None:
        """The file that ends in this path, from the latest drop that has it, unless it could be another student's."""
        for deposit in sorted(self._folder.glob("*/"), reverse=True):
            with ExitStack() as opened:
                files: dict[str, Callable[[], IO[bytes]]] = {}
                for path in deposit.rglob("*"):
                    inside = path.relative_to(deposit).as_posix()
                    files[inside] = partial(io.FileIO, path)
                    if path.suffix.lower() == ".zip" and zipfile.is_zipfile(path):
                        archive = opened.enter_context(zipfile.ZipFile(path))
                        files |= {f"{inside}/{entry}": partial(archive.open, entry) for entry in archive.namelist()}
                found = [path for path in files if fold(path).endswith(fold(name)) and is_theirs(path)]
                if len(found) == 1:
                    with files[found[0]]() as file:
                        data = file.read(_LARGEST + 1)
                    return data if len(data) <= _LARGEST else None
                if found:
                    break
        return None

    def settle(self, deposit: Path) -> None:
        """Record that a drop is no longer pending."""
        (deposit / _PENDING).unlink(missing_ok=True)
