"""Brings the files of OUT up to date with the gradebook, writing only those that changed."""

from __future__ import annotations

import contextlib
import json
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import Future
from datetime import timedelta

from grader.classroom.gradebook import Gradebook
from grader.classroom.rubric import copy_json
from grader.classroom.run import pages, versions
from grader.classroom.run.folder import GRADES, INDEX, LOG, RESULTS, Folder, turn
from grader.classroom.run.pages import Page
from grader.classroom.run.pool import Pool
from grader.classroom.run.stream import stream
from grader.model.errors import UserError
from grader.model.marks import MarkedCopy, Sheet
from grader.model.text import NOTHING, natural, printable

RESULTS_FORMAT = 1
_WORTH_WORKERS = 100  # pages; fewer are drawn sooner than workers start
_AT_ONCE = 500  # copies; the tables of a larger class would keep the teacher waiting at each mark
_BETWEEN_BACKUPS = timedelta(minutes=2)  # while the teacher marks; closing the gradebook makes the last


def publish(
    gradebook: Gradebook,
    keys: Collection[str] | None = None,
    pool: Pool | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Sheet:
    """Returns the class as published. `keys` names the only copies whose own page may have changed."""
    with turn(gradebook.out, "publish"):
        folder, setup, digests = Folder(gradebook, "publish"), gradebook.setup, gradebook.result_digests()
        sheet, look, lang = gradebook.sheet(), setup.look, setup.lang
        stamps = {copy.key: pages.stamp(look, copy, digests.get(copy.key, "")) for copy in sheet.copies}
        whole = versions.digest(look, setup.seed, stamps, sheet.roster, sheet.look_alikes, sheet.notes)
        whole = versions.digest(whole, sheet.fallen, sheet.proposed_pairs, sheet.roster_cautions)
        looked_at = (copy for copy in sheet.copies if keys is None or copy.key in keys)
        outdated = {
            copy.key: stamps[copy.key] for copy in looked_at if not folder.is_fresh(copy.report, stamps[copy.key])
        }
        logs = list(_faults(gradebook, sheet))

        def write(page: Page) -> None:
            folder.write(page)
            if page.log:
                logs.append(f"{page.path}\n{page.log}")

        if not folder.is_fresh(RESULTS, whole):
            write(Page(RESULTS, _results(sheet, setup.seed), whole))
        for done, page in enumerate(_student_pages(gradebook, outdated, pool), 1):
            write(page)
            progress(done, len(outdated))
        if not folder.is_fresh(INDEX, whole):
            write(_class_page(gradebook, sheet, whole))
        if logs:
            write(Page(LOG, pages.encoded(printable("\n\n".join(logs))), whole))
        folder.record()
        folder.keep_only({INDEX, RESULTS, GRADES, *([LOG] if logs else []), *(copy.report for copy in sheet.copies)})
        if not folder.is_fresh(GRADES, whole):  # last, as Windows refuses it while it is open in Excel
            from grader.classroom.exports.table import csv_bytes

            write(Page(GRADES, csv_bytes(sheet, lang), whole))
            folder.record()
    gradebook.database.back_up(unless_within=_BETWEEN_BACKUPS)
    return sheet


def publish_marks(gradebook: Gradebook) -> None:
    """Write the two tables alone, before a change is acknowledged: a kill then leaves neither behind the gradebook.

    It waits for nobody and reports nothing: the `publish` that follows does.
    """

    def busy() -> None:
        raise UserError(NOTHING)

    with contextlib.suppress(UserError), turn(gradebook.out, "publish", busy):
        from grader.classroom.exports.table import csv_bytes

        if len(gradebook.digests()) <= _AT_ONCE:
            folder, setup, sheet = Folder(gradebook, "publish"), gradebook.setup, gradebook.sheet()
            folder.write(Page(RESULTS, _results(sheet, setup.seed), ""))
            folder.write(Page(GRADES, csv_bytes(sheet, setup.lang), ""))


def _student_pages(gradebook: Gradebook, stamps: dict[str, str], pool: Pool | None) -> Iterator[Page]:
    lang = gradebook.lang
    if pool is None or len(stamps) < _WORTH_WORKERS:
        yield from (pages.draw(gradebook.report(key), lang, stamp) for key, stamp in stamps.items())
        return

    def submit(key: str) -> Future[Page]:
        return pool.submit(pages.draw, gradebook.report(key), lang, stamps[key])

    for batch in stream(stamps, submit, lambda: 2 * pool.size):
        for key, future in batch:
            yield pages.draw(gradebook.report(key), lang, stamps[key]) if future.exception() else future.result()


def _class_page(gradebook: Gradebook, sheet: Sheet, stamp: str) -> Page:
    from grader.reports import class_page

    try:
        return Page(INDEX, pages.encoded(class_page(sheet, gradebook.lang, gradebook.report)), stamp)
    except Exception:
        return pages.undrawn(INDEX, sheet.outline.title(gradebook.lang), gradebook.lang)


def _results(sheet: Sheet, seed: int) -> bytes:
    """One line per copy: readable, and far quicker to write than indented JSON."""
    head = json.dumps({"format": RESULTS_FORMAT, "assignment": sheet.outline.name, "seed": seed})
    copies = ",\n".join(json.dumps(_row(copy)) for copy in sorted(sheet.copies, key=_as_filed))
    return f'{head[:-1]}, "copies": [\n{copies}\n]}}\n'.encode()


def _row(copy: MarkedCopy) -> dict[str, object]:
    return {**copy_json(copy), "student": copy.filed_as or copy.student, "names": list(copy.owners)}


def _as_filed(copy: MarkedCopy) -> tuple[str, str]:
    """The order of results.json: by the names on the files, so that a class list changes nothing for scripts."""
    return natural(copy.filed_as or copy.student), copy.key


def _faults(gradebook: Gradebook, sheet: Sheet) -> Iterator[str]:
    for copy in sheet.copies:
        if any(mark.status == "fault" for mark in copy.marks):
            yield from (f"{copy.student}, {q.id}\n{q.log}" for q in gradebook.result(copy.key).questions if q.log)
