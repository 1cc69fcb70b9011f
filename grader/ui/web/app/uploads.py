"""Files and folders from the browser, written under names that cannot lead out of their folder."""

from __future__ import annotations

import itertools
import os
import re
from collections.abc import Sequence
from pathlib import Path

from werkzeug.datastructures import FileStorage

from grader.classroom.exports.archive import safe_name
from grader.classroom.intake.entries import is_litter
from grader.classroom.intake.limits import MB, PATH_DEPTH
from grader.model.errors import UserError, cannot_write
from grader.model.text import Text

# A class's download with a few photos in each copy is about 200 MB.
MOST_BYTES, MOST_FILES = 500 * MB, 2000
TOO_MUCH = Text(
    "This is too much at once: {size} MB and {files} files at most. Drop it in several parts.",
    "C’est trop en une fois : {size} Mo et {files} fichiers au plus. Déposez-le en plusieurs fois.",
).format(size=MOST_BYTES // MB, files=MOST_FILES)
_NOTHING = Text("Choose at least one file.", "Choisissez au moins un fichier.")


def save(uploads: Sequence[FileStorage], folder: Path) -> None:
    """Write uploads into a folder, each under its path within what was dropped. Hidden files are left out."""
    paths = [[part for part in re.split(r"[/\\]", one.filename or "") if part.strip(". ")] for one in uploads]
    kept = [(one, path) for one, path in zip(uploads, paths, strict=True) if path and not any(map(is_litter, path))]
    if not kept:
        raise UserError(_NOTHING)
    if len(kept) > MOST_FILES:
        raise UserError(TOO_MUCH)
    for upload, path in kept:
        wanted = folder.joinpath(*map(_short, path[-PATH_DEPTH:]))
        numbered = (wanted.with_name(f"{wanted.stem} ({n}){wanted.suffix}") for n in itertools.count(1))
        try:
            wanted.parent.mkdir(parents=True, exist_ok=True)
            upload.save(next(one for one in itertools.chain([wanted], numbered) if not os.path.lexists(one)))
        except OSError as error:
            raise cannot_write(wanted, error) from error


def _short(name: str) -> str:
    """A safe name, cut before its extension if it is too long."""
    stem, dot, extension = name.rpartition(".")
    return safe_name(f"{safe_name(stem, 180)}.{extension}" if stem and dot else name)
