"""The language of the command line. Help is built before options are parsed, so it looks ahead for `--lang`."""

from __future__ import annotations

import sys
from enum import Enum
from typing import Annotated

import typer


class Language(str, Enum):
    fr = "fr"
    en = "en"


def asked_language() -> str:
    words = " ".join(sys.argv[1:]).replace("--lang=", "--lang ").split()
    return "en" if ("--lang", "en") in zip(words, words[1:], strict=False) else "fr"  # noqa: RUF007


def tr(en: str, fr: str) -> str:
    return en if asked_language() == "en" else fr


FOLDER = tr("OUT", "DOSSIER")
LangOption = Annotated[Language, typer.Option("--lang", help=tr("Language of the texts.", "Langue des textes."))]
