"""The work on one copy, the same on this machine and on a cluster: mark it, fingerprint it, draw its page."""

from __future__ import annotations

import contextlib
import importlib
import traceback
from collections.abc import Mapping
from concurrent.futures import Future
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from grader.classroom.gradebook import Gradebook, Packed, Setup, pack
from grader.classroom.gradebook.rows import faulty
from grader.classroom.rubric import TeacherMark, apply, make_report
from grader.classroom.run import assignments, pages, versions, worker
from grader.classroom.run.assignments import Parcel
from grader.model import codec
from grader.model.copy import Copy
from grader.model.errors import UserError
from grader.model.result import CopyResult
from grader.model.settings import Settings
from grader.model.text import Text

if TYPE_CHECKING:
    from grader.sandbox import Sandbox

_FAULT = Text(
    "The grader failed on this copy; the student is not at fault. It will be tried again at the next run.",
    "Le correcteur a échoué sur cette copie ; l’élève n’y est pour rien. Elle sera reprise au prochain lancement.",
)
_OTHER_CHECKS = Text(
    "A worker has another version of the assignment {name} than this machine: install the same one everywhere.",
    "Une machine de calcul a une autre version du sujet {name} que celle-ci : installez partout la même.",
)


@dataclass(frozen=True)
class Job:
    parcel: Parcel
    setup: Setup
    copy: Copy
    pointed: tuple[tuple[str, str], ...]
    teacher: Mapping[str, TeacherMark]
    report: str
    owners: tuple[str, ...] = ()

    @classmethod
    def of(cls, gradebook: Gradebook, key: str, parcel: Parcel, setup: Setup) -> Job:
        stored = gradebook.copy(key), gradebook.pointed(key), gradebook.teacher_marks(key), gradebook.report_path(key)
        return cls(parcel, setup, *stored, gradebook.owners(key).get(key, ()))


@dataclass(frozen=True)
class JobResult:
    packed: Packed
    page: pages.Page | None = None


def basis(setup: Setup, copy_digest: str, pointed: tuple[tuple[str, str], ...]) -> str:
    """The digest of all that a result depends on. Points and costs are not among it."""
    return versions.digest(setup.checks, setup.seed, setup.rubric.limits, copy_digest, pointed)


def prepare(name: str, require_sandbox: bool) -> assignments.Description:
    """Get a worker ready. The sandbox's server starts first, to load its libraries while we load ours."""
    worker.sandbox(require_sandbox)
    return assignments.describe(name)


def load_for_all(name: str, require_sandbox: bool) -> None:
    """What forked workers load once, before they part. A teacher's own file is not among it: it may start a child."""
    from grader.sandbox import guards

    if "fork" in guards.in_force():  # the portable mode's threads would not survive
        worker.sandbox(require_sandbox)
    importlib.import_module("grader.marking")
    if name in importlib.import_module("grader.catalogue").names():
        assignments.checks(Parcel(name))


def load_for_pages(lang: str) -> None:
    """What a worker can load while the copies are being stored."""
    for module in ("grader.classroom.lookalike", "grader.reports.pictures.maps"):
        importlib.import_module(module)
    importlib.import_module("grader.reports").environment(lang).get_template("report.html").make_module()


def grade_copy(job: Job) -> JobResult:
    setup = job.setup
    sandbox = worker.sandbox(setup.require_sandbox)
    checks = assignments.checks(job.parcel)
    if job.parcel.checks not in ("", checks):
        raise UserError(_OTHER_CHECKS.format(name=setup.outline.name))
    result = _mark(job, sandbox)
    made_from = basis(replace(setup, checks=checks), job.copy.digest, job.pointed)
    packed = pack(result, made_from, _fingerprint(job.copy))
    marked = apply(job.copy, result, setup.outline, setup.rubric, job.teacher, job.report).under(job.owners)
    stamp = pages.stamp(setup.look, marked, packed.digest)
    report = make_report(marked, result, setup.outline, setup.rubric, setup.showing)
    return JobResult(packed, pages.draw(report, setup.lang, stamp))


def outcome(future: Future[JobResult], setup: Setup) -> JobResult:
    """A job's result. A failure becomes a `fault` of that copy, unless the teacher must put it right: it is raised."""
    error = future.exception()
    if error is None or isinstance(error, UserError):
        return future.result()
    return JobResult(pack(faulty(setup.outline, _FAULT, "".join(traceback.format_exception(error)))))


def _mark(job: Job, sandbox: Sandbox) -> CopyResult:
    from grader.marking import mark

    assignment = assignments.load(job.parcel)
    settings = Settings(job.setup.seed, job.setup.rubric.limits, pointed=job.pointed)
    result = mark(assignment, job.copy, settings, sandbox)
    # A new version of the copy may no longer have the function that the teacher pointed at.
    pointed = tuple(pair for pair in settings.pointed if pair[1] in result.functions)
    if pointed == settings.pointed:
        return result
    return mark(assignment, job.copy, replace(settings, pointed=pointed), sandbox)


def _fingerprint(copy: Copy) -> str:
    from grader.classroom.lookalike import fingerprint

    with contextlib.suppress(Exception):  # a copy that cannot be compared with the others still has its marks
        return codec.dumps(fingerprint(copy))
    return ""
