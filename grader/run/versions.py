"""Tells whether the code that marks has changed, without importing it."""

from __future__ import annotations

import hashlib
import importlib.util
import os
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from grader import __version__

_OURS = ("grader", "templates")


def digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


@cache
def build() -> str:
    """The version, and a digest of the code: the same on every machine that has the same tpgrader."""
    contents = hashlib.sha256()
    for path in _files(_OURS):
        contents.update(Path(path).read_bytes().replace(b"\r\n", b"\n"))
    return f"{__version__} ({contents.hexdigest()[:10]})"


def installed(packages: Iterable[str]) -> str:
    """Changes when a file of ours or of these packages is touched."""
    stats = ((path, os.stat(path)) for path in _files((*_OURS, *packages)))
    return digest([(path, stat.st_size, stat.st_mtime_ns) for path, stat in stats])


def _files(packages: Iterable[str]) -> Iterator[str]:
    for package in packages:
        spec = importlib.util.find_spec(package)
        if spec and spec.origin and not spec.submodule_search_locations:
            yield spec.origin
        for root in (spec and spec.submodule_search_locations) or ():
            for folder, folders, names in os.walk(root):
                folders[:] = sorted(name for name in folders if not name.startswith((".", "__")))
                yield from (os.path.join(folder, name) for name in sorted(names) if not name.startswith("."))
