"""The files of OUT: each appears whole or not at all, and none that is not ours is removed or overwritten."""

from __future__ import annotations

import contextlib
import hashlib
import itertools
import os
import re
import secrets
from collections.abc import Callable, Iterator
from pathlib import Path

from grader.classroom.gradebook import Gradebook, backups
from grader.classroom.gradebook.database import FILE
from grader.classroom.gradebook.errors import GONE, damaged
from grader.classroom.run.pages import Page
from grader.model.errors import UserError, cause
from grader.model.text import Text

INDEX, RESULTS, GRADES, LOG = "index.html", "results.json", "grades.csv", "tpgrader.log"
_PRIVATE = ".tpgrader"  # locks, and files being written
NAMES = (INDEX, RESULTS, GRADES, LOG, FILE, backups.FOLDER, _PRIVATE, "reports", "exports")

_NOT_OURS = Text(
    "{path} is in the way, and is not known to be tpgrader's: move it, or choose another folder with -o.",
    "{path} existe déjà sans que tpgrader le reconnaisse comme sien : déplacez-le, ou choisissez un autre dossier "
    "avec -o.",
)
_CANNOT_WRITE = Text(
    "Cannot write {path} ({cause}): check that the disk has room and can be written to, and that no other program "
    "has the file open, then run the same command again.",
    "Impossible d’écrire {path} ({cause}) : vérifiez que le disque n’est ni plein ni protégé en écriture et "
    "qu’aucun autre logiciel n’a ouvert ce fichier, puis relancez la même commande.",
)


def check_free(out: Path) -> None:
    """Refuse a folder that has no gradebook, and holds a file under one of the names that we write."""
    if not (out / FILE).exists() and backups.backups(out):
        raise damaged(out / FILE, GONE)
    with _writing(out):
        found = [out / name for name in (INDEX, RESULTS, GRADES, LOG) if os.path.lexists(out / name)]
        obstacles = [] if (out / FILE).exists() else found
        obstacles += [path for path in (out, out / "reports") if os.path.lexists(path) and not path.is_dir()]
    if obstacles:
        raise UserError(_NOT_OURS.format(path=obstacles[0]))


@contextlib.contextmanager
def turn(out: Path, work: str, waiting: Callable[[], None] = lambda: None) -> Iterator[None]:
    """One process or thread at a time does this kind of work in OUT. The system frees the lock of a killed one."""
    from filelock import FileLock, Timeout

    lock = FileLock(out / _PRIVATE / f"{work}.lock")
    with _writing(out):
        (out / _PRIVATE).mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire(timeout=0)
        except Timeout:
            waiting()
            lock.acquire()
    try:
        for draft in (out / _PRIVATE).glob(f"{work}-*.tmp"):
            draft.unlink(missing_ok=True)
        yield
    finally:
        lock.release()


class Folder:
    """Writes during a `turn` at `work`, and records in the gradebook what each file was made from."""

    def __init__(self, gradebook: Gradebook, work: str) -> None:
        self._out, self._database, self._work = gradebook.out, gradebook.database, work
        self._stamps: dict[str, str] = dict(self._database.run("SELECT path, stamp FROM written"))
        self._unrecorded: list[str] = []

    def is_fresh(self, path: str, stamp: str) -> bool:
        try:
            return self._stamps.get(path, "").split(" ")[:3] == _sealed(stamp, (self._out / path).stat()).split(" ")
        except OSError:
            return False

    def write(self, page: Page) -> None:
        target = self._out / page.path
        if not _is_ours(page.path):
            raise UserError(_NOT_OURS.format(path=target))
        draft = self._out / _PRIVATE / f"{self._work}-{secrets.token_hex(8)}.tmp"
        with _writing(target):
            try:
                target.parent.mkdir(exist_ok=True)
                draft.write_bytes(page.data)
                seal = f"{_sealed(page.stamp, draft.stat())} {_digest(page.data)[:16]}"
                if page.path == GRADES:
                    self._set_aside_edits(target, page.data)
                draft.replace(target)
            finally:
                draft.unlink(missing_ok=True)
        self._stamps[page.path] = seal
        self._unrecorded.append(page.path)

    def record(self) -> None:
        """Save what the files were made from. If the process is killed first, they are only written again."""
        if self._unrecorded:
            with self._database.transaction():
                while self._unrecorded:
                    path = self._unrecorded.pop()
                    self._database.run("REPLACE INTO written VALUES (?, ?)", path, self._stamps[path])

    def keep_only(self, paths: set[str]) -> None:
        """Remove the other files that we wrote, unless someone has changed them since."""
        for path in self._stamps.keys() - paths:
            if _is_ours(path) and self._untouched(path):
                with _writing(self._out / path):
                    (self._out / path).unlink()
            self._database.run("DELETE FROM written WHERE path = ?", path)

    def _untouched(self, path: str) -> bool:
        """Whether a file is as we wrote it: by its date or, as copying a folder changes dates, by its content."""
        stamp, *_, digest = self._stamps[path].split(" ")
        with contextlib.suppress(OSError):
            return self.is_fresh(path, stamp) or _digest((self._out / path).read_bytes())[:16] == digest
        return False

    def _set_aside_edits(self, target: Path, new: bytes) -> None:
        """Rename a grades.csv that the teacher has saved from a spreadsheet, so as not to overwrite it."""
        current = _digest(target.read_bytes()) if target.is_file() else ""
        if current and current not in (_digest(new), *self._database.fact("grades", tuple[str, ...], ())):
            names = (target.with_name(f"grades-edited-{number}.csv") for number in itertools.count(1))
            target.rename(next(name for name in names if not os.path.lexists(name)))
            current = ""
        self._database.set_fact("grades", (current, _digest(new)), tuple[str, ...])


def _is_ours(path: str) -> bool:
    """Whether we may write this path. It comes from the gradebook, which may come from someone else."""
    return path in (INDEX, RESULTS, GRADES, LOG) or bool(re.fullmatch(r"reports/[\w-]+\.html", path))


def _sealed(stamp: str, stat: os.stat_result) -> str:
    return f"{stamp} {stat.st_size} {stat.st_mtime_ns}"


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


@contextlib.contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise UserError(_CANNOT_WRITE.format(path=path, cause=cause(error))) from error
