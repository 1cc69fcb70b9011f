"""Gathers the commands, and turns errors into one sentence and an exit status."""

from __future__ import annotations

import importlib
import io
import pkgutil
import sys

import typer

from grader.cli import commands
from grader.cli.language import asked_language, tr
from grader.errors import UserError
from grader.text import printable


def build() -> typer.Typer:
    app = typer.Typer(
        help=tr("Marks physics practicals written in Python.", "Corrige les TP de physique écrits en Python."),
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback()(lambda: None)
    for found in pkgutil.iter_modules(commands.__path__):
        module = importlib.import_module(f"{commands.__name__}.{found.name}")
        app.command(found.name, help=module.HELP)(module.command)
    return app


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # redirected output on Windows is in a code page with no Greek
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        build()()
    except UserError as error:
        print(f"tpgrader: {printable(error.text(asked_language()))}", file=sys.stderr)
        sys.exit(2)
