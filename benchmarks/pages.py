"""What the pages cost: a report with eight pictures, and a year group's class page, made and then used in Chromium.

python -m benchmarks.pages
"""

import shutil
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from playwright.sync_api import sync_playwright

from grader.reports import class_page, student_page
from tests.grader.reports import samples

COPIES, QUESTIONS = 4800, 8


def timed(
    name: str, action: Callable[[], object], repeats: int = 1, clock: Callable[[], float] = time.perf_counter
) -> None:
    start = clock()
    for _ in range(repeats):
        action()
    print(f"{name:45} {(clock() - start) / repeats * 1000:7.1f} ms")


def main() -> None:
    report = samples.report()
    first, *others = report.result.questions
    report = replace(
        report, result=replace(report.result, questions=(replace(first, pictures=samples.pictures()), *others))
    )
    timed("first report, with imports (CPU)", lambda: student_page(report, "fr"), clock=time.process_time)
    timed("each further report (CPU)", lambda: student_page(report, "fr"), 50, time.process_time)

    sheet, details = samples.a_class(COPIES)

    def doubled(items: tuple) -> tuple:
        return items + tuple(replace(item, id=item.id + "_2") for item in items)

    outline = replace(sheet.outline, questions=doubled(sheet.outline.questions))
    sheet = replace(
        sheet, outline=outline, roster=(), copies=tuple(replace(c, marks=doubled(c.marks)) for c in sheet.copies)
    )
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        path = Path(folder, "index.html")
        name = f"class page, {COPIES} copies × {QUESTIONS} questions (CPU)"
        timed(name, lambda: path.write_text(class_page(sheet, "fr", details), "utf-8"), clock=time.process_time)
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        timed(f"opening it ({path.stat().st_size / 1e6:.1f} MB)", lambda: page.goto(path.as_uri()))
        sort = "document.querySelectorAll('thead th')[1].click(); document.body.offsetHeight"
        timed("sorting it", lambda: page.evaluate(sort))


if __name__ == "__main__":
    main()
