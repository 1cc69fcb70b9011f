"""The folder in which a confined process works. Whatever it leaves there is hostile."""

from __future__ import annotations

import contextlib
import errno
import itertools
import os
import time
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # every process of the portable mode imports this module
    from grader.model.copy import File

MAX_ENTRIES = 2000
_BAD_NAME = (errno.ENAMETOOLONG, errno.EINVAL, errno.EILSEQ, errno.EEXIST, errno.EISDIR, errno.ENOTDIR, errno.ENOENT)
_PREFIX = "tpgrader-sandbox-"
_STALE_SECONDS = 24 * 3600  # far longer than any child lives; an idle sandbox makes its root again


def new_root() -> Path:
    """A folder for the folders of one sandbox. Those left by a run that could not clean up are removed."""
    import tempfile

    root = Path(tempfile.mkdtemp(prefix=_PREFIX)).resolve()
    for other in root.parent.glob(f"{_PREFIX}*"):
        with contextlib.suppress(OSError):
            found = other.lstat()
            ours = found.st_uid == root.stat().st_uid and other.resolve() == other
            if ours and found.st_mtime < time.time() - _STALE_SECONDS:
                remove(other)
    return root


def fill(folder: Path, files: Sequence[File]) -> None:
    """Writes each file under its own name, and under its last part too, as scripts open it either way."""
    named = [(file.name.replace("\\", "/").split("/"), file.data) for file in files]
    for parts, data in [*named, *((parts[-1:], data) for parts, data in named if len(parts) > 1)]:
        if len(parts) > 16 or any(not part.strip(". ") or ":" in part for part in parts):
            continue
        path = folder.joinpath(*parts)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("xb") as stream:
                stream.write(data)
        except ValueError:
            continue
        except OSError as error:
            if error.errno not in _BAD_NAME:
                raise


def overflows(folder: Path, most: int) -> bool:
    """Whether it holds more than `most` bytes, too many entries, or some that cannot be measured."""
    pending, entries = [str(folder)], 0
    while pending:
        try:
            with os.scandir(pending.pop()) as listing:
                for entry in listing:
                    entries += 1
                    if entry.is_dir(follow_symlinks=False):
                        pending.append(entry.path)
                    else:
                        with contextlib.suppress(FileNotFoundError):
                            most -= entry.stat(follow_symlinks=False).st_size
                    if most < 0 or entries > MAX_ENTRIES:
                        return True
        except (FileNotFoundError, NotADirectoryError):
            continue
        except OSError:
            return True
    return False


def empty(folder: Path) -> bool:
    """Removes what it holds, following no link. Subfolders are moved up in turn, so no depth is too great."""
    try:
        while entries := list(os.scandir(folder)):
            taken = {entry.name for entry in entries}
            free = (str(n) for n in itertools.count() if str(n) not in taken)
            for entry in entries:
                if not _is_folder(entry):
                    _unlink(entry)
                    continue
                os.chmod(entry, 0o700)
                for inner in list(os.scandir(entry)):
                    if _is_folder(inner):
                        os.chmod(inner, 0o700)
                        os.rename(inner, folder / next(free))
                    else:
                        _unlink(inner)
                os.rmdir(entry)
    except OSError:
        return False
    return True


def remove(folder: Path) -> None:
    with contextlib.suppress(OSError):
        empty(folder)
        folder.rmdir()


def _unlink(entry: os.DirEntry[str]) -> None:
    if os.name == "nt" and entry.is_file(follow_symlinks=False):
        os.chmod(entry, 0o600)  # Windows keeps a read-only file
    os.unlink(entry)


def _is_folder(entry: os.DirEntry[str]) -> bool:
    junction = getattr(entry.stat(follow_symlinks=False), "st_reparse_tag", 0)
    return entry.is_dir(follow_symlinks=False) and not junction
