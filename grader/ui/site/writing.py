"""Writes the site: one page that holds all but Pyodide, and the file that gives `check()`."""

from __future__ import annotations

import base64
import hashlib
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urljoin

from grader import catalogue
from grader.model.errors import UserError, cannot_write
from grader.model.fix import is_searched
from grader.model.text import Text
from grader.reports.markup import sentence
from grader.reports.rendering import asset, environment
from grader.ui.selfcheck.uploads import FAILED, TOO_LARGE
from grader.ui.site import loader, packed, runtime
from grader.ui.site.contents import contents
from grader.ui.site.packing import pack

PAGE, BUNDLE = "index.html", "grader.py"
_SIGNATURE = b"tpgrader self-check"  # near the top of both
_MEGABYTES = 40  # as for one copy in a class

_NOT_OURS = Text(
    "{path} exists, and is not part of a self-check site: choose another folder.",
    "{path} existe, et ne fait pas partie d’un site d’autovérification : choisissez un autre dossier.",
)
_HOLDS_THE_SOLUTION = Text(
    "{folder} holds your own file, {name}, which would go online with the site: choose another folder.",
    "{folder} contient votre fichier {name}, qui serait mis en ligne avec le site : choisissez un autre dossier.",
)


@dataclass(frozen=True)
class Site:
    page: Path
    bundle: Path
    readable: Text  # what a curious student could read in them


def write_site(assignment: str, folder: Path, lang: str = "fr", pyodide: Path | None = None) -> Site:
    """`assignment` is a name or a path. `pyodide` is a folder from which to copy the runtime into the site."""
    _refuse_to_harm(folder, Path(assignment))
    python = runtime.local(pyodide) if pyodide else runtime.Pyodide()
    loaded = catalogue.load(assignment)
    sent = contents(loaded, assignment)
    names = [loaded.name, Path(assignment).name]
    manifest = {"source": sent.source, "lang": lang, "names": names, "fixes": is_searched()}

    def archive(*libraries: str) -> str:
        return base64.b64encode(pack(sent.files, manifest, ("jinja2", "markupsafe", *libraries))).decode()

    script = asset("drop.js") + asset("site/site.js")
    settings = {
        "runtime": python.address,
        "firstBytes": python.first_bytes,
        "mostRestarts": packed.MOST_RESTARTS,
        "unstoppable": sentence(packed.UNSTOPPABLE, lang),
        "worker": asset("site/worker.js"),
        "archive": archive(),
    }
    page = (
        environment(lang)
        .get_template("site/site.html")
        .render(
            outline=loaded.outline(),
            megabytes=_MEGABYTES,
            too_large=TOO_LARGE.format(mb=_MEGABYTES),
            refusal="",
            report="",
            failed=FAILED,
            settings=settings,
            script=script,
            rules=_policy(script, python.address),
        )
    )
    bundle = Path(loader.__file__).read_text(encoding="utf-8").replace('ARCHIVE = ""', f'ARCHIVE = "{archive("rich")}"')
    for name, data in {**python.files, BUNDLE: bundle.encode(), PAGE: page.encode()}.items():
        try:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(data)
        except OSError as error:
            raise cannot_write(folder / name, error) from error
    return Site(folder / PAGE, folder / BUNDLE, sent.readable)


def _refuse_to_harm(folder: Path, source: Path) -> None:
    for path in (folder / PAGE, folder / BUNDLE):
        try:
            if path.is_file() and _SIGNATURE not in path.read_bytes()[:50_000]:
                raise UserError(_NOT_OURS.format(path=path))
        except OSError as error:
            raise cannot_write(path, error) from error
    if source.is_file() and folder.resolve() in source.resolve().parents:
        raise UserError(_HOLDS_THE_SOLUTION.format(folder=folder, name=source.name))


def _policy(script: str, address: str) -> str:
    """The worker inherits it, so that nothing can be sent anywhere but to where Pyodide comes from."""
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    origin = urljoin(address, ".") if "://" in address else "'self'"
    return (
        "default-src 'none'; img-src data:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'; "
        f"script-src 'sha256-{digest}' 'unsafe-eval' data:; worker-src data:; connect-src {origin}"
    )
