"""Gathers the commands, and turns errors into one sentence and an exit status."""

from __future__ import annotations

import atexit
import gc
import importlib
import io
import pkgutil
import sys

import typer

import grader
from grader.model.errors import UserError
from grader.model.text import printable
from grader.ui.cli import commands, usage
from grader.ui.cli.language import asked_language, tr


def build() -> typer.Typer:
    app = typer.Typer(
        help=tr("Marks physics practicals written in Python.", "Corrige les TP de physique écrits en Python."),
        add_completion=False,
        cls=usage.CommandGroup,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback()(lambda: None)
    for found in pkgutil.iter_modules(commands.__path__):
        module = importlib.import_module(f"{commands.__name__}.{found.name}")
        app.command(found.name, help=module.HELP, cls=usage.Command)(module.command)
    return app


def main() -> None:
    atexit.register(gc.freeze)  # going over every object once more would only delay the end
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # redirected output on Windows is in a code page with no Greek
            stream.reconfigure(encoding="utf-8", errors="replace")
    if sys.argv[1:2] == ["--version"]:
        print(f"tpgrader {grader.__version__}")
        sys.exit(0)
    words = _in_order(sys.argv[1:])
    try:
        status = build()(words, prog_name="tpgrader", standalone_mode=False)
        sys.exit(2 if words == ["--help"] and "--help" not in sys.argv else status or 0)
    except usage.UsageError as error:
        said = usage.explain(error)
    except UserError as error:
        said = error.text(asked_language())
    except typer.Abort:
        sys.exit(130)
    print(f"tpgrader: {printable(said)}", file=sys.stderr)
    sys.exit(2)


def _in_order(words: list[str]) -> list[str] | None:
    """`--lang` may come before the command, and no command is a call for help. None leaves the call as it is."""
    cut = 2 if words[:1] == ["--lang"] else int(bool(words) and words[0].startswith("--lang="))
    if words[cut:] in ([], ["--help"]) or words[:2] == ["--help", "--lang"]:
        return ["--help"]
    # Typer expands `*.py` on Windows only in a call that it reads itself.
    return [words[cut], *words[:cut], *words[cut + 1 :]] if cut else None
