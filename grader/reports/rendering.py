"""The Jinja2 environment that every page shares."""

from __future__ import annotations

import base64
import hashlib
from collections.abc import Callable
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import quote

from markupsafe import Markup

import grader
from grader.model.text import Text, printable
from grader.reports import markup, prose, wording
from grader.reports.checkup import Checkup

if TYPE_CHECKING:
    from jinja2 import Environment

# By position, not by import: a teacher's working folder may hold a `templates` of its own.
TEMPLATES = Path(grader.__file__).resolve().parent.parent / "templates"
_REMEMBERED = 32  # a few pages' worth


@cache
def environment(lang: str) -> Environment:
    """In its templates `{{ a_text }}` follows the language, and `t("English", "français", name=…)` translates."""
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    from grader.reports.compiled import CompiledTemplates
    from grader.reports.pictures import draw

    def shown(value: object) -> object:
        if isinstance(value, Text):
            return markup.sentence(value, lang)
        return printable(value) if type(value) is str else value

    def translate(en: str, fr: str, **values: object) -> str:
        text = _in_both(en, fr)
        return (text.format(**values) if values else text)(lang)

    env = Environment(
        loader=FileSystemLoader(TEMPLATES),
        bytecode_cache=CompiledTemplates(TEMPLATES / "__pycache__", lang),
        autoescape=True,
        auto_reload=False,
        finalize=shown,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    env.globals.update(lang=lang, t=translate, asset=asset, policy=policy, VERDICTS=wording.VERDICTS)
    env.globals.update(Checkup=Checkup, SIGNS=wording.SIGNS, plural=partial(wording.plural, lang=lang))
    env.filters.update(
        plain=lambda text: text(lang).replace("`", ""),
        verbatim=lambda text: text(lang),
        points=partial(wording.points, lang=lang),
        place=wording.place,
        statement=partial(markup.statement, lang=lang),
        lines=markup.lines,
        changes=markup.changes,
        prose=prose.prose,
        listing=markup.listing,
        # Right answers give the same pictures and the same trials throughout a class.
        draw=_remembering(partial(draw, lang=lang)),
        through=_remembering(lambda value, macro: macro(value)),
        href=lambda path: quote(path, errors="replace"),
    )
    return env


def _remembering(function: Callable[..., Markup]) -> Callable[..., Markup]:
    cached = lru_cache(_REMEMBERED)(function)

    def call(*given: object) -> Markup:
        try:
            return cached(*given)
        except TypeError:  # an author's own picture may hold lists, which cannot be looked up
            return function(*given)

    return call


@lru_cache(maxsize=2048)
def _in_both(en: str, fr: str) -> Text:
    return Text(en, wording.unbreakable(fr))


@cache
def asset(name: str) -> Markup:
    """One of our style sheets or scripts, to be set in the page as it is."""
    return Markup((TEMPLATES / name).read_text(encoding="utf-8"))


def policy(script: str = "", forms: bool = False) -> str:
    """A content security policy under which nothing is fetched, and only the asset `script` runs."""
    rules = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; base-uri 'none'"
    if script:
        digest = base64.b64encode(hashlib.sha256(asset(script).encode()).digest()).decode()
        rules += f"; script-src 'sha256-{digest}'"
    return rules + ("; form-action 'self'" if forms else "; form-action 'none'")
