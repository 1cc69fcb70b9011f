"""`tpgrader check`: a student's self-check."""

import gc
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from grader.ui.cli import head_start
from grader.ui.cli.language import LangOption, Language, tr

HELP = tr("Checks your own work on the public checks.", "Vérifie votre travail sur les tests publics.")

_FILES = typer.Argument(
    help=tr(
        "Your script or notebook, and the files it needs.", "Votre script ou notebook, et les fichiers qu’il utilise."
    ),
)
_ASSIGNMENT = typer.Option(
    "--assignment",
    "-a",
    help=tr("Its name or file; recognised if left out.", "Nom ou fichier du sujet ; reconnu sinon."),
)
_QUESTION = typer.Option("--question", "-q", help=tr("This question alone.", "Cette question seulement."))
_JSON = typer.Option("--json", help=tr("Print JSON, as in results.json.", "Affiche du JSON, comme dans results.json."))
_WATCH = typer.Option("--watch", help=tr("Check again at each save.", "Revérifie à chaque enregistrement."))
_HTML = typer.Option(
    "--html", metavar="PAGE.html", help=tr("Also write the full report.", "Écrit aussi le rapport complet.")
)


def command(
    files: Annotated[list[Path], _FILES],
    assignment: Annotated[str | None, _ASSIGNMENT] = None,
    question: Annotated[list[str] | None, _QUESTION] = None,
    as_json: Annotated[bool, _JSON] = False,
    watch: Annotated[bool, _WATCH] = False,
    html: Annotated[Path | None, _HTML] = None,
    lang: LangOption = Language.fr,
) -> None:
    from grader.ui.selfcheck.command import CheckCommand

    # The command is mostly imports: neither BLAS's threads nor the garbage collector earn their time in it.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(200_000)
    sys.setswitchinterval(0.0005)  # or the thread that runs the file would wait behind them at each statement
    check = CheckCommand(files, assignment, question or (), as_json, html, lang.value)
    raise typer.Exit(check.run(watch, head_start.sandbox()))
