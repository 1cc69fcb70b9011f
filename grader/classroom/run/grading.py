"""A run, from the request to the files of OUT. Each result is stored as it comes, so a run can stop anywhere."""

from __future__ import annotations

import contextlib
import importlib
from collections.abc import Callable
from concurrent.futures import Executor, Future, wait
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from grader.classroom.gradebook import Gradebook
from grader.classroom.rubric import Rubric
from grader.classroom.run import assignments, fixing, job
from grader.classroom.run.assignments import Description, Parcel
from grader.classroom.run.folder import Folder, turn
from grader.classroom.run.forking import may_fork
from grader.classroom.run.likeness import update_look_alikes
from grader.classroom.run.plan import RunPlan, make_plan
from grader.classroom.run.pool import Pool, cores
from grader.classroom.run.publishing import publish
from grader.classroom.run.receiving import receive
from grader.classroom.run.request import Request, RunWatcher
from grader.classroom.run.stream import stream
from grader.model.errors import UserError
from grader.model.fix import is_searched
from grader.model.marks import Sheet
from grader.model.text import Text

_MARKING, _PAGES = Text("Marking", "Correction"), Text("Pages", "Pages")
_WAITING = Text(
    "Another run is using {out}: waiting for it to end.", "Une autre correction utilise {out} : attente de sa fin."
)
_UNPROTECTED = Text(
    "--require-sandbox: the full protection is not available on this computer, so nothing was run.",
    "--require-sandbox : la protection complète n’est pas disponible sur cet ordinateur ; rien n’a été exécuté.",
)
_RUBRIC_KEPT = Text(
    "The rubric given earlier for {out} still applies.", "Le barème donné précédemment pour {out} s’applique toujours."
)


@dataclass(frozen=True)
class Graded:
    out: Path
    sheet: Sheet
    marked: int  # copies whose code was run this time


def grade(request: Request, watcher: RunWatcher, fork: bool = False) -> Graded:
    """`fork` is for the command alone: see `Pool`."""
    with contextlib.ExitStack() as stack:
        shared = partial(job.load_for_all, request.assignment, request.require_sandbox)
        forks = fork and not request.scheduler and may_fork()
        pool = stack.enter_context(Pool(request.jobs or cores(), forked=shared if forks else None))
        ready: list[Future[Description]] = []

        def describe(name: str, is_new: bool) -> Future[Description]:
            if request.scheduler:
                return pool.submit(assignments.describe, name)
            # If the assignment is new to OUT, every copy is to be marked: a second worker can get ready too.
            several = request.demo or len(request.sources) != 1 or request.sources[0].suffix not in (".py", ".ipynb")
            is_own = Path(name).is_file()  # a solution is derived once: the second worker then finds it in the cache
            workers = pool.size if is_new and several and not (is_own or forks) else 1
            ready.extend(pool.submit(job.prepare, name, request.require_sandbox) for _ in range(min(workers, 2)))
            for _ in range(pool.size * forks):
                pool.submit(job.load_for_pages, watcher.lang)
            _load_meanwhile(watcher.lang)
            return ready[0]

        def at_once() -> int:
            wait(ready[:1])  # or a late copy would go to another worker, which has everything to load
            return 2 * pool.size

        plan = make_plan(request, describe, watcher)
        executor: Executor = pool
        parcel = Parcel(plan.description.name)
        window: Callable[[], int] = at_once
        if request.scheduler:
            from grader.classroom.run.cluster import Cluster

            executor = cluster = stack.enter_context(Cluster(request.scheduler))
            watcher.say(cluster.ready())
            parcel, window = plan.description.shipped(), cluster.window
        else:
            watcher.say(_protection(request.require_sandbox))

        gradebook = stack.enter_context(Gradebook.open(plan.out, create=True))
        stack.enter_context(turn(plan.out, "grade", lambda: watcher.say(_WAITING.format(out=plan.out))))
        _store(gradebook, plan, request, watcher)
        _settle_roster(gradebook, watcher)
        marked = _mark(gradebook, executor, parcel, window, watcher)
        update_look_alikes(gradebook, plan.description, watcher)
        sheet = publish(gradebook, pool=pool, progress=partial(watcher.progress, _PAGES))
        if request.fixes and is_searched() and fixing.search(gradebook, sheet, executor, parcel, window, watcher):
            sheet = publish(gradebook, pool=pool, progress=partial(watcher.progress, _PAGES))
        return Graded(plan.out, sheet, marked)


def _protection(required: bool) -> Text:
    from grader.sandbox import protection

    found = protection()
    if required and not found.full:
        raise UserError(_UNPROTECTED + found.line)
    return found.line


def _store(gradebook: Gradebook, plan: RunPlan, request: Request, watcher: RunWatcher) -> None:
    with gradebook.database.transaction():
        setup, earlier = plan.setup(request, gradebook.setup), gradebook.digests()
        gradebook.configure(setup)
        gradebook.database.set_fact("description", plan.description)
        if not earlier:
            gradebook.database.set_fact("demo", request.demo)
        if plan.rubric is None and setup.rubric != Rubric():
            watcher.say(_RUBRIC_KEPT.format(out=plan.out))
        if plan.roster is not None:
            gradebook.set_roster(plan.roster.names, cautions=plan.roster.cautions)
            for said in (plan.roster.summary, *plan.roster.cautions):
                watcher.say(said)
        if plan.copies is not None:
            for said in receive(gradebook, plan.copies, plan.notes, request.forget_absent):
                watcher.say(said)
            gradebook.add_strays(plan.strays)
    for note in plan.notes:
        watcher.say(note)
    plan.copies = None  # from here on they are read from the gradebook, one at a time


def _settle_roster(gradebook: Gradebook, watcher: RunWatcher) -> None:
    if not gradebook.roster:
        return
    sheet, asked = gradebook.sheet(), set()
    copies = {copy.key: copy for copy in sheet.copies}
    while line := next((line for line in sheet.roster if line.candidates and line.name not in asked), None):
        asked.add(line.name)
        answer = watcher.ask(line.name, [copies[key] for key in line.candidates])
        if answer is not None:
            gradebook.choose(line.name, answer[0].key if answer else None)
            sheet = gradebook.sheet()  # one answer often settles a namesake too


def _mark(
    gradebook: Gradebook, executor: Executor, parcel: Parcel, window: Callable[[], int], watcher: RunWatcher
) -> int:
    setup, bases, folder = gradebook.setup, gradebook.bases(), Folder(gradebook, "grade")
    digests = gradebook.digests().items()
    keys = [key for key, digest in digests if bases.get(key) != job.basis(setup, digest, gradebook.pointed(key))]
    if not keys:
        return 0

    def submit(key: str) -> Future[job.JobResult]:
        return executor.submit(job.grade_copy, job.Job.of(gradebook, key, parcel, setup))

    done = 0
    for batch in stream(keys, submit, window):
        outcomes = {key: job.outcome(future, setup) for key, future in batch}
        with gradebook.database.transaction() if outcomes else contextlib.nullcontext():
            for key, outcome in outcomes.items():
                gradebook.save(key, outcome.packed)
        for outcome in outcomes.values():
            if outcome.page:
                folder.write(outcome.page)
        done += len(outcomes)
        watcher.progress(_MARKING, done, len(keys))
    folder.record()
    return done


def _load_meanwhile(lang: str) -> None:
    """What the rest of the run needs, while the workers start."""
    for module in ("classroom.lookalike", "classroom.exports.table", "reports.overview", "reports.terminal"):
        importlib.import_module(f"grader.{module}")
    importlib.import_module("filelock")
    importlib.import_module("grader.sandbox").protection()
    importlib.import_module("grader.reports").environment(lang).get_template("class.html")
