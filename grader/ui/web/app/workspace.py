"""The teacher's folder: a folder for each class, and in it an ordinary OUT for each practical."""

from __future__ import annotations

import contextlib
import itertools
import os
import secrets
import threading
from collections.abc import Callable, Iterator
from pathlib import Path

from grader.classroom.exports.archive import safe_name
from grader.classroom.gradebook.backups import FOLDER as BACKUPS
from grader.classroom.gradebook.schema import FILE
from grader.model.errors import UserError, cannot_write
from grader.ui.web.app.practical import FORBIDDEN, LOOK_ALIKES, Practical

# Nothing is ever deleted: what she removes goes here, and is no longer listed.
BIN = "_corbeille"
_LONGEST_NAME = 60  # bytes; Windows allows 260 characters for a whole path


class Workspace:
    """The practicals of the teacher's folder, kept open while the app runs."""

    def __init__(self, folder: Path, lang: str) -> None:
        self.folder, self.lang = folder.resolve(), lang
        self.token = secrets.token_urlsafe(24)
        self.quit: Callable[[], None] = lambda: None
        self._known: dict[Path, Practical] = {}
        self._lock = threading.RLock()
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise cannot_write(folder, error) from error

    def practicals(self) -> list[Practical]:
        """Every practical, as the disk has them now: the commands work in the same folder."""
        with self._lock:
            found = list(_outs(self.folder, depth=2))
            for gone in self._known.keys() - found:
                self._known.pop(gone).close()
            for out in found:
                if out not in self._known:
                    self._known[out] = Practical(out, self.folder, self.lang)
            return [self._known[out] for out in found]

    def classes(self) -> dict[str, list[Practical]]:
        """The practicals by class, from the oldest. Those that lie in no class's folder come under an empty name."""
        classes: dict[str, list[Practical]] = {}
        for practical in sorted(self.practicals(), key=lambda one: (not one.group, one.group.casefold(), one.created)):
            classes.setdefault(practical.group, []).append(practical)
        return classes

    def at(self, out: Path) -> Practical:
        return next(practical for practical in self.practicals() if practical.out == out)

    def free_place(self, group: str, name: str) -> Path:
        """Where a practical of this name goes in this class, without taking the place of anything."""
        parent = self.folder
        if group.strip():
            group = next((known for known in self.classes() if known.casefold() == group.strip().casefold()), group)
            parent = _first(parent, _on_disk(group), lambda path: not path.is_file() and not _is_out(path))
        return _first(parent, _on_disk(name), lambda path: not os.path.lexists(path))

    def move(self, practical: Practical, out: Path) -> None:
        with self._lock:
            self._known.pop(practical.out).close()
            try:
                out.parent.mkdir(exist_ok=True)
                practical.out.rename(out)
            except OSError as error:
                raise cannot_write(out, error) from error

    def remove(self, practical: Practical) -> Path:
        out = _first(self.folder / BIN, practical.out.name, lambda path: not os.path.lexists(path))
        self.move(practical, out)
        return out

    def resume(self) -> None:
        """Carry on with the markings that were under way when the app last stopped."""
        for practical in self.practicals():
            if practical.deposits.pending():
                with contextlib.suppress(UserError):  # the home page says what is wrong with it
                    practical.mark()

    def close(self) -> None:
        with self._lock:
            while self._known:
                self._known.popitem()[1].close()


def _on_disk(name: str) -> str:
    return safe_name(name.translate(str.maketrans(FORBIDDEN, LOOK_ALIKES)), _LONGEST_NAME).lstrip("_") or "-"


def _first(parent: Path, name: str, fits: Callable[[Path], bool]) -> Path:
    names = itertools.chain([name], (f"{name} ({number})" for number in itertools.count(2)))
    return next(filter(fits, (parent / one for one in names)))


def _is_out(folder: Path) -> bool:
    """Whether a folder is an OUT. One whose gradebook is gone still counts: it can be restored."""
    return os.path.isfile(folder / FILE) or os.path.isdir(folder / BACKUPS)


def _outs(folder: Path, depth: int) -> Iterator[Path]:
    if _is_out(folder):
        yield folder
    if depth:
        with contextlib.suppress(OSError):
            for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
                if entry.is_dir() and entry.name != BIN and not entry.name.startswith("."):
                    yield from _outs(Path(entry.path), 0 if _is_out(Path(entry.path)) else depth - 1)
