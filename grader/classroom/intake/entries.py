"""A file found in a folder or a zip, and what its name and first bytes say that it is."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from grader.classroom.intake import limits, messages
from grader.classroom.intake.names import uncoloured
from grader.model.copy import File
from grader.model.text import NOTHING, Text, printable
from grader.program.reading.decoding import guess

Kind = Literal["code", "data", "text", "zip", "other"]  # text: a document, which may quote code
Parts = tuple[str, ...]

OTHER_ARCHIVES = (".7z", ".rar", ".tar", ".tgz", ".tar.xz", ".tar.bz2", ".gz")  # which we do not open

_KINDS: dict[str, Kind] = {
    **dict.fromkeys((".py", ".pyw", ".ipynb"), "code"),
    **dict.fromkeys((".csv", ".tsv", ".txt", ".dat", ".npy", ".npz", ".json", ""), "data"),
    **dict.fromkeys((".md", ".markdown", ".rtf", ".rst", ".tex"), "text"),
    ".zip": "zip",
}
# Never a script under the wrong name, so not worth reading. Under any other extension, the content decides.
_UNREAD = re.compile(
    r"\.(pdf|docx?|xlsx?|pptx?|od[tsp]|pages|html?|jpe?g|png|gif|svg|bmp|tiff?|webp|heic|mp[34]|mov|avi|7z|rar|tar|t?gz"
    r"|xz|bz2|exe|dll|so|sqlite|bak|old|orig|tmp|log)$"
)
_MISTYPED = re.compile(r"(\.(txt|json|[ipynbtho3]*))?")
_EXTENSION = re.compile(r"(\.tar)?\.(?=\d?[a-z])[a-z0-9]{1,7}$", re.I)
_DISGUISED = re.compile(r"(\.py|\.ipynb)( ?\(\d+\))?\.(txt|json)$", re.I)
_NOTEBOOK = re.compile(rb"(\xef\xbb\xbf)?\s*{")
# grader.py is what `tpgrader site` gives students to check their work with.
_LITTER = {"__macosx", "__pycache__", "thumbs.db", "desktop.ini", "site-packages", "node_modules", "venv", "grader.py"}
_OUR_FILES = ("index.html", "results.json", "grades.csv", "reports")


@dataclass(frozen=True)
class FileEntry:
    """One file of a download, before it is known whose it is."""

    parts: Parts  # a zip counts as a folder
    kind: Kind
    data: bytes = b""  # of code, data and text alone
    problem: Text = NOTHING  # why it was not read
    note: Text = NOTHING
    given: bool = False  # the teacher's, according to the platform

    @property
    def name(self) -> str:
        return "/".join(self.parts)

    @property
    def answers(self) -> bool:
        """Whether it may hold answers: code, or an archive that would not open."""
        return self.kind in ("code", "zip")

    def at(self, *parts: str) -> FileEntry:
        """The same file under another path. A name cut out of a platform's may be `..`, which must lead nowhere."""
        parts = tuple(part if part.strip(". ") else "_" for part in parts)
        return FileEntry(parts, self.kind, self.data, self.problem, self.note, self.given)


def split_extension(name: str) -> tuple[str, str]:
    found = _EXTENSION.search(name)
    return (name[: found.start()], found[0].lower()) if found else (name, "")


def kind_of(name: str) -> Kind:
    return "code" if _DISGUISED.search(name) else _KINDS.get(split_extension(name)[1], "other")


def is_litter(name: str) -> bool:
    lower = name.lower()
    return (
        lower in _LITTER or lower.startswith((".", "~$")) or lower.endswith((".pyc", "~", ".lnk", ":zone.identifier"))
    )


def is_our_file(name: str) -> bool:
    return name in _OUR_FILES or name.startswith("gradebook")


def is_our_output(names: Collection[str]) -> bool:
    """Whether a folder with these names was written by `grade`, even an interrupted one."""
    return all(name in names for name in _OUR_FILES[:3]) or any(name.startswith("gradebook.") for name in names)


def decode_name(raw: bytes) -> str:
    """A file name from its bytes: UTF-8 from macOS and Linux, else the code page that gives likely letters."""
    return guess(raw, ("cp850", "cp1252"))[0]


def clean_name(name: str) -> str:
    name = re.sub(r"[\n\t/\\]", " ", printable(unicodedata.normalize("NFC", uncoloured(name)))).strip()
    half = limits.NAME_LENGTH // 2
    return name if len(name) <= limits.NAME_LENGTH else f"{name[:half]}…{name[-half:]}"


def size_limit(name: str) -> int:
    sizes = {"data": limits.DATA_FILE, "text": limits.DATA_FILE, "zip": limits.INNER_ZIP}
    return sizes.get(kind_of(name), limits.CODE_FILE)


def refused(parts: Parts, why: Text) -> FileEntry:
    return FileEntry(parts, kind_of(parts[-1]), problem=why.format(name=parts[-1]))


def load(parts: Parts, size: int, read: Callable[[], bytes]) -> FileEntry:
    """Read a file if it is of use and within its limit. Code that a mailer or a browser renamed gets its name back."""
    name, kind = parts[-1], kind_of(parts[-1])
    if kind == "other" and (_UNREAD.search(name.lower()) or size > size_limit(name)):
        return FileEntry(parts, kind)
    if size > size_limit(name):
        return refused(parts, messages.TOO_BIG.format(name="{name}", limit=size_limit(name) // limits.MB))
    entry = FileEntry(parts, kind, read())
    stem, extension = split_extension(name)
    stem = stem if _MISTYPED.fullmatch(extension) else name
    doubtful = kind == "other" or extension in ("", ".txt")
    if found := _DISGUISED.search(name):
        real = name[: found.start()] + (found[2] or "") + found[1].lower()
    elif (doubtful or extension == ".json") and _NOTEBOOK.match(entry.data) and b'"cell_type"' in entry.data:
        real = stem + ".ipynb"
    elif doubtful and holds_code(entry):
        real = stem + ".py"
    else:
        return FileEntry(parts, kind) if kind == "other" else entry
    return replace(entry, parts=(*parts[:-1], real), kind="code", note=messages.READ_AS.format(name=name, real=real))


def holds_code(entry: FileEntry) -> bool:
    from grader.program.reading.files import is_code

    return is_code(File(entry.name, entry.data))


def by_top(entries: Iterable[FileEntry]) -> list[tuple[str, list[FileEntry]]]:
    """The items of a folder: each file alone, and each sub-folder with all that it holds."""
    items: dict[tuple[str, int], list[FileEntry]] = {}
    for index, entry in enumerate(entries):
        items.setdefault((entry.parts[0], index if len(entry.parts) == 1 else -1), []).append(entry)
    return [(name, found) for (name, _), found in items.items()]


def inside(entries: Sequence[FileEntry]) -> list[FileEntry]:
    """What an item holds: a folder's content, or the file itself."""
    return [entry.at(*entry.parts[1:]) if len(entry.parts) > 1 else entry for entry in entries]


def stem_of(item: Sequence[FileEntry]) -> str:
    parts = item[0].parts
    return parts[0] if len(parts) > 1 else split_extension(parts[0])[0]
