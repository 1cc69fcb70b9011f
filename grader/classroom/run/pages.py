"""A student's page, with the stamp that tells when it has to be drawn again."""

from __future__ import annotations

import html
import traceback
from dataclasses import dataclass

from grader.classroom.run import versions
from grader.model.marks import MarkedCopy, Report
from grader.model.text import Text, number

_UNDRAWN = Text(
    "This page could not be drawn. The marks are not affected; the cause is in tpgrader.log.",
    "Cette page n’a pas pu être produite. Les notes n’en souffrent pas ; la cause figure dans tpgrader.log.",
)


@dataclass(frozen=True)
class Page:
    path: str  # relative to OUT
    data: bytes
    stamp: str  # empty when drawing failed, so that it is tried again
    log: str = ""


def stamp(look: str, marked: MarkedCopy, result_digest: str) -> str:
    return versions.digest(look, marked, result_digest)


def draw(report: Report, lang: str, stamp: str) -> Page:
    from grader.reports import student_page

    copy = report.copy
    try:
        return Page(copy.report, encoded(student_page(report, lang)), stamp)
    except Exception:
        return undrawn(copy.report, f"{copy.student} ({number(copy.points, lang)}/{number(copy.out_of, lang)})", lang)


def undrawn(path: str, title: str, lang: str) -> Page:
    """Stands in for the page whose drawing has just raised: one page must not stop the class."""
    title = html.escape(title)
    page = f'<!doctype html><html lang="{lang}"><meta charset="utf-8"><title>{title}</title><h1>{title}</h1>'
    return Page(path, encoded(f"{page}<p>{_UNDRAWN(lang)}</p></html>"), "", traceback.format_exc())


def encoded(text: str) -> bytes:
    return text.encode("utf-8", errors="replace")
