"""What users read, in both languages at once, so that a stored result can be shown in either."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal

Lang = Literal["fr", "en"]

_LIGATURES = str.maketrans({"œ": "oe", "æ": "ae", "ø": "o", "ł": "l", "đ": "d", "ı": "i"})
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


@dataclass(frozen=True)
class Text:
    """One sentence in English and in French. `backticks` mark code; nothing else is markup."""

    en: str
    fr: str

    def __call__(self, lang: str) -> str:
        return self.en if lang == "en" else self.fr

    def __bool__(self) -> bool:
        return bool(self.en or self.fr)

    def __add__(self, other: Text) -> Text:
        """Two sentences, one after the other."""
        return Text(f"{self.en} {other.en}".strip(), f"{self.fr} {other.fr}".strip())

    def format(self, **values: object) -> Text:
        """Fill the {fields}. A Text value follows the language, and a float gets a decimal comma in French."""
        en, fr = ({name: _localise(value, lang) for name, value in values.items()} for lang in ("en", "fr"))
        return Text(self.en.format(**en), self.fr.format(**fr))


NOTHING = Text("", "")


def as_text(value: Text | str) -> Text:
    return value if isinstance(value, Text) else Text(value, value)


def number(value: float, lang: str, spec: str = "g") -> str:
    written = format(value, spec)
    return written if lang == "en" else written.replace(".", ",")


def cell_name(position: int, ran: int | None) -> Text:
    """A notebook's cell as its owner can find it: the only number on the screen is the execution count."""
    if ran:
        return Text(f"cell [{ran}]", f"cellule [{ran}]")
    if position == 1:
        return Text("first cell", "première cellule")
    ending = "th" if position % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(position % 10, "th")
    return Text(f"{position}{ending} cell from the top", f"{position}ᵉ cellule en partant du haut")


def printable(text: str) -> str:
    """Users' text without escape codes, direction overrides or lone surrogates."""
    return _CONTROL.sub("\ufffd", text.replace("\r\n", "\n"))


def fold(text: str) -> str:
    """Lower case without accents, for comparing what people type."""
    if text.isascii():
        return text.lower()
    import unicodedata

    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))


def natural(name: str) -> str:
    """A key that sorts names alphabetically whatever the accents, with copy 9 before copy 10."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(12), fold(name))


def spelt_out(name: str) -> str:
    """Folded, and with the letters that have no accent to lose written as in an address."""
    return fold(name).translate(_LIGATURES)


@dataclass(frozen=True)
class _Decimal:
    value: float
    lang: str

    def __format__(self, spec: str) -> str:
        return number(self.value, self.lang, spec or ".4g")


def _localise(value: object, lang: str) -> object:
    if isinstance(value, Text):
        return value(lang)
    return _Decimal(value, lang) if isinstance(value, float) else value
