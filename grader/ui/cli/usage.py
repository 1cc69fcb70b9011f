"""Help and wrong calls, in the user's language: Typer's own are in English alone."""

from __future__ import annotations

import difflib
import re
from enum import Enum
from typing import Any, get_args, get_type_hints

import typer
from typer.core import TyperCommand, TyperGroup

from grader.ui.cli.language import tr

# Typer has moved this class between packages, and exports only its child.
UsageError: Any = next(kind for kind in typer.BadParameter.__mro__ if kind.__name__ == "UsageError")
_Missing: Any = next(kind for kind in typer.BadParameter.__subclasses__() if kind.__name__ == "MissingParameter")

_PLACEHOLDERS = {
    "assignment": ("ASSIGNMENT", "SUJET"),
    "sources": ("COPIES", "COPIES"),
    "files": ("FILE", "FICHIER"),
    "roster": ("FILE", "FICHIER"),
    "worksheet": ("FILE", "FICHIER"),
    "out": ("PATH", "CHEMIN"),
    "output": ("PATH", "CHEMIN"),
    "host": ("ADDRESS", "ADRESSE"),
    "scheduler": ("ADDRESS", "ADRESSE"),
    "name": ("NAME", "NOM"),
    "words": ("WORDS", "MOTS"),
}


class Command(TyperCommand):
    def invoke(self, ctx: Any) -> Any:
        for param in self.params:  # Typer 0.16 with Click 8.3 or later lets these through
            if param.required and ctx.params.get(param.name) in (None, (), []):
                raise _Missing(ctx=ctx, param=param)
        return super().invoke(ctx)

    def format_help(self, ctx: Any, formatter: Any) -> None:
        arguments = [param for param in self.params if _is_argument(param)]
        options = [param for param in self.params if not _is_argument(param)]
        needed = [f"{param.opts[-1]} {param.metavar or 'FORMAT'}" for param in options if param.required]
        names = [_label(self, p) if p.required else f"[{_label(self, p)}]" for p in arguments]
        _heading(self, ctx, formatter, " ".join([*names, *needed, "[OPTIONS]"]))
        for title, params in (("Arguments", arguments), ("Options", options)):
            _section(formatter, title, [(_label(self, param), _meaning(param)) for param in params])


class CommandGroup(TyperGroup):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _heading(self, ctx, formatter, tr("COMMAND …", "COMMANDE …"))
        _section(formatter, tr("Commands", "Commandes"), [(name, c.help or "") for name, c in self.commands.items()])
        shared = [
            ("--help", tr("After a command, its options.", "Après une commande, ses options.")),
            ("--lang fr|en", tr("Français ou anglais.", "French or English.")),
            ("--version", tr("The installed version.", "La version installée.")),
        ]
        _section(formatter, "Options", shared)


def explain(error: Any) -> str:
    """What is wrong with the call, and where to read how to make it."""
    ctx = getattr(error, "ctx", None)
    path = ctx.command_path if ctx else "tpgrader"
    return _fault(error, ctx) + tr(f" See: {path} --help", f" Voir : {path} --help")


def _fault(error: Any, ctx: Any) -> str:
    kind, said = type(error).__name__, error.format_message()
    if param := getattr(error, "param", None):
        label = _label(ctx.command, param)
        if kind == "MissingParameter":
            return tr("{} is missing.", "il manque {}.").format(label.rstrip(".")) + f" {param.help}"
        return tr(f"wrong value for {label}", f"valeur incorrecte pour {label}") + _wanted(ctx.command, param) + "."
    if kind == "NoSuchOption":
        known = [name for param in ctx.command.params for name in param.opts] if ctx else []
        return tr("unknown option {}.", "option {} inconnue.").format(error.option_name) + _near(
            error.option_name, known
        )
    if kind == "BadOptionUsage" and "requires" in said:
        return tr("{} needs a value.", "{} attend une valeur.").format(error.option_name)
    if kind == "BadOptionUsage":
        return tr("{} takes no value.", "{} ne prend pas de valeur.").format(error.option_name)
    if found := re.match(r"No such command ['\"](.*?)['\"]\.", said):
        known = list(ctx.command.commands)
        return tr("unknown command “{}”.", "commande « {} » inconnue.").format(found[1]) + _near(found[1], known)
    if found := re.match(r"Got unexpected extra \S+ \((.*)\)", said, re.S):
        return tr(
            "“{}” is one word too many. Put quotes round a name that has spaces.",
            "« {} » est en trop. Mettez entre guillemets droits un nom qui contient des espaces.",
        ).format(found[1])
    return str(said)


def _near(typed: str, known: list[str]) -> str:
    close = difflib.get_close_matches(typed, known, 1, 0.7)
    return tr(" Did you mean {}?", " Vouliez-vous dire {} ?").format(close[0]) if close else ""


def _wanted(command: Any, param: Any) -> str:
    if int not in _types(command, param):
        return ""
    # Where the bounds are depends on Typer's version.
    low, high = (getattr(getattr(param, "type", param), bound, None) for bound in ("min", "max"))
    whole = tr(": give a whole number", " : donnez un nombre entier")
    if high is not None:
        return whole + tr(f" from {low} to {high}", f" de {low} à {high}")
    return whole if low is None else whole + tr(f", at least {low}", f", au moins égal à {low}")


def _heading(command: Any, ctx: Any, formatter: Any, arguments: str) -> None:
    formatter.write_usage(ctx.command_path, arguments, prefix=tr("Usage: ", "Usage : "))
    formatter.write_paragraph()
    formatter.write_text(command.help or "")


def _section(formatter: Any, title: str, rows: list[tuple[str, str]]) -> None:
    if rows:
        with formatter.section(title + tr("", " ")):
            formatter.write_dl(rows)


def _is_argument(param: Any) -> bool:
    return bool(param.param_type_name == "argument")


def _types(command: Any, param: Any) -> tuple[Any, ...]:
    hint = get_type_hints(command.callback).get(param.name)
    return (hint, *get_args(hint))


def _label(command: Any, param: Any) -> str:
    types = _types(command, param)
    choices = next((kind for kind in types if isinstance(kind, type) and issubclass(kind, Enum)), None)
    value = param.metavar or tr(*_PLACEHOLDERS.get(param.name, (param.name.upper(),) * 2))
    value = "|".join(choice.value for choice in choices) if choices else "N" if int in types else value
    if _is_argument(param):
        return value + ("..." if param.nargs == -1 else "")
    names = ", ".join(sorted(param.opts, key=len))
    return names if param.is_flag else f"{names} {value}"


def _meaning(param: Any) -> str:
    default = getattr(param.default, "value", param.default)
    shown = param.show_default and not param.required and default is not None and not isinstance(default, bool)
    return (param.help or "") + (tr(f" Default: {default}.", f" Par défaut : {default}.") if shown else "")
