"""Where the page gets Pyodide: from its usual distribution, or from a copy beside the page."""

from __future__ import annotations

import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from grader.model.errors import UserError, cause
from grader.model.text import Text

VERSION = "314.0.8"
FOLDER = "pyodide"

_LOCK = "pyodide-lock.json"
_CORE = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip")
_WANTED = ("numpy", "matplotlib", "scipy", "pandas", "sympy")  # a whole distribution has some 300 packages
_USUAL_BYTES = 16_500_000  # the core and NumPy, for the progress bar

_NOT_PYODIDE = Text(
    "{path}: {why}. --pyodide takes a folder that holds Pyodide {version} and a NumPy wheel for it.",
    "{path} : {why}. --pyodide attend un dossier qui contient Pyodide {version} et une roue NumPy pour celui-ci.",
)


@dataclass(frozen=True)
class Pyodide:
    address: str = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"
    first_bytes: int = _USUAL_BYTES
    files: dict[str, bytes] = field(default_factory=dict)  # to write beside the page


def local(folder: Path) -> Pyodide:
    """Its list of packages is cut down to those that are there, so that the page asks for no other."""
    path = folder
    try:
        files = {name: (path := folder / name).read_bytes() for name in _CORE}
        lock = json.loads((path := folder / _LOCK).read_bytes())
        lock["packages"] = _present(folder, lock["packages"])
        for package in lock["packages"].values():
            files[package["file_name"]] = (path := folder / package["file_name"]).read_bytes()
    except OSError as error:
        raise UserError(_NOT_PYODIDE.format(path=path, why=cause(error), version=VERSION)) from error
    except (ValueError, LookupError, TypeError, AttributeError):
        why = Text("not a list of packages", "ce n’est pas une liste de paquets")
        raise UserError(_NOT_PYODIDE.format(path=path, why=why, version=VERSION)) from None
    if "numpy" not in lock["packages"]:
        why = Text("NumPy is missing", "NumPy manque")
        raise UserError(_NOT_PYODIDE.format(path=folder, why=why, version=VERSION))
    files[_LOCK] = json.dumps(lock).encode()
    first = sum(len(files[name]) for name in (*_CORE, _LOCK, lock["packages"]["numpy"]["file_name"]))
    return Pyodide(f"{FOLDER}/", first, {f"{FOLDER}/{name}": data for name, data in files.items()})


def _present(folder: Path, packages: dict[str, Any]) -> dict[str, Any]:
    """The wanted packages that the folder holds with all they depend on, even in another version than listed."""
    names = sorted(path.name for path in folder.iterdir())
    wheels = {_plain(name.partition("-")[0]): name for name in names if name.endswith(".whl")}

    def needs(name: str) -> dict[str, Any]:
        package = packages[_plain(name)]
        file = package["file_name"] if package["file_name"] in names else wheels[_plain(name)]
        found = {_plain(name): {**package, "file_name": file}}
        for other in package["depends"]:
            found |= needs(other)
        return found

    present: dict[str, Any] = {}
    for name in _WANTED:
        try:
            present |= needs(name)
        except KeyError:
            continue
    return present


def _plain(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()
