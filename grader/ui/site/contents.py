"""What is sent of an assignment, and what a curious student could read in it."""

from __future__ import annotations

from dataclasses import dataclass
from importlib.metadata import entry_points

from grader import catalogue
from grader.model.assignment import Assignment
from grader.model.text import Text
from grader.solution import public_record
from grader.ui.site import sealing
from grader.ui.site.packing import folder_of, sources

_GROUP = "tpgrader.assignments"
_RECORD_FILE = "own/assignment.tpgrader"
_NOT_FOR_CHECKS = ("*/demo", "book", "figures")

_RECORD = Text(
    "It holds neither your code nor the hidden checks. A curious student could read in it the results that the public "
    "checks expect (numbers, curves), with their tolerances, the constants and intermediate values of your solution "
    "with their names, and your data files.",
    "Il ne contient ni votre code ni les tests cachés. Un élève curieux pourrait y lire les résultats qu’attendent les "
    "tests publics (nombres, courbes), avec leurs tolérances, les constantes et valeurs intermédiaires de votre "
    "corrigé avec leurs noms, et vos fichiers de données.",
)
_WRITTEN = Text(
    "It holds neither your reference functions, whose results were recorded, nor your hidden checks. A curious student "
    "could read in it those results, your expected formulas, the code of your public checks with the other functions "
    "that they call, and whatever you took from a built-in assignment.",
    "Il ne contient ni vos fonctions de référence, dont les résultats ont été enregistrés, ni vos tests cachés. Un "
    "élève curieux pourrait y lire ces résultats, vos formules attendues, le code de vos tests publics avec les autres "
    "fonctions qu’ils appellent, et ce que vous avez repris d’un sujet fourni.",
)
_INSTALLED = Text(
    "This assignment is public: a curious student could unpack from the page its checks, hidden ones included, its "
    "expected formulas and its model answer, as they could by installing tpgrader. The page itself shows none.",
    "Ce sujet est public : un élève curieux pourrait extraire de la page ses tests, y compris cachés, ses formules "
    "attendues et son corrigé, comme en installant tpgrader. La page, elle, n’en montre rien.",
)


@dataclass(frozen=True)
class Contents:
    source: str  # what `catalogue.load` takes, once the archive is unpacked
    files: dict[str, bytes]
    readable: Text


def contents(assignment: Assignment, name: str) -> Contents:
    """`name` is what the assignment was loaded by."""
    if assignment.path is None:
        return Contents(name, _installed(), _INSTALLED)
    if record := public_record(assignment):
        return Contents(_RECORD_FILE, {_RECORD_FILE: record}, _RECORD)
    files = {f"own/{name}": data for name, data in sealing.sealed(assignment, assignment.path).items()}
    return Contents(f"own/{sealing.FILE}", {**_installed(), **files}, _WRITTEN)


def _installed() -> dict[str, bytes]:
    """The packages that provide assignments, with the entry points by which they are found."""
    points = list(entry_points(group=_GROUP))
    packages = catalogue.providers()
    files = {name: data for package in packages for name, data in sources(folder_of(package), _NOT_FOR_CHECKS)}
    lines = [f"[{_GROUP}]", *(f"{point.name} = {point.value}" for point in points)]
    files["assignments-0.dist-info/METADATA"] = b"Name: assignments\nVersion: 0\n"
    files["assignments-0.dist-info/entry_points.txt"] = "\n".join(lines).encode()
    return files
