"""Prints an author's text, whatever it holds and whatever the console's encoding."""

import sys
from pathlib import Path

from grader.model.text import printable


def say(text: str) -> None:
    encoding = sys.stdout.encoding or "utf-8"
    print(printable(text).encode(encoding, "replace").decode(encoding))


def quoted(path: Path) -> str:
    """The path as it is typed in a command."""
    return f'"{path}"' if " " in str(path) else str(path)
