"""Builds the zip. It carries tpgrader's own code, so that only the libraries are installed on the other side."""

from __future__ import annotations

import importlib.util
import io
import json
import zipfile
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from grader import __version__, catalogue
from grader.model.assignment import Assignment

_OURS = ("grader", "templates", "reference", "exercises")
_SETUP = """\
#!/usr/bin/env bash
set -euo pipefail
export DEBIAN_FRONTEND=noninteractive
apt-get update
apt-get install -y python3 python3-venv libseccomp2
if ! python3 -c 'import sys; sys.exit(sys.version_info < (3, 10))'; then
    echo "tpgrader needs Python 3.10: choose Ubuntu 22.04 or later as the base image." >&2
    exit 1
fi
python3 -m venv /autograder/venv
/autograder/venv/bin/pip install --no-cache-dir -r /autograder/source/requirements.txt
"""
# The solutions stay in source/, apart from the libraries, which copies may read.
_RUN = """\
#!/usr/bin/env bash
set -euo pipefail
cd "$(dirname "$0")"
export PYTHONPATH="$PWD/source/lib" PYTHONUTF8=1 OPENBLAS_NUM_THREADS=1
exec "$PWD/venv/bin/python" -W ignore -m grader.author.gradescope.running
"""


def bundle(assignment: Assignment, name: str, rubric: Path | None, seed: int, lang: str) -> bytes:
    """The zip. `name` is that of an installed assignment; a teacher's own file is copied into it."""
    own = {f"assignment/{path}": data for path, data in catalogue.packed(assignment).items()}
    options = {"assignment": next(iter(own), name), "seed": seed, "lang": lang}
    libraries = [line for line in metadata.requires("tpgrader") or () if "extra ==" not in line]
    files: dict[str, bytes | str] = {
        "setup.sh": _SETUP,
        "run_autograder": _RUN,
        "requirements.txt": "\n".join(libraries) + "\n",
        "options.json": json.dumps(options, indent=2) + "\n",
        **own,
        **({"rubric.toml": rubric.read_bytes()} if rubric else {}),
        **{f"lib/{path}": data for path, data in _code(None if own else name)},
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path, data in files.items():
            entry = zipfile.ZipInfo(path)
            entry.create_system = 3  # Unix, even when built on Windows: the scripts must stay executable
            entry.external_attr = (0o100755 if path in ("setup.sh", "run_autograder") else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _code(name: str | None) -> Iterator[tuple[str, bytes]]:
    """The files of our packages, and of the installed assignment of this name, as a folder for `PYTHONPATH`."""
    points = [point for point in metadata.entry_points(group="tpgrader.assignments") if point.name == name][:1]
    for package in dict.fromkeys([*_OURS, *(point.module.partition(".")[0] for point in points)]):
        yield from _package(package)
    info = f"tpgrader-{__version__}.dist-info"
    yield f"{info}/METADATA", f"Metadata-Version: 2.1\nName: tpgrader\nVersion: {__version__}\n".encode()
    listed = "".join(f"{point.name} = {point.value}\n" for point in points)
    yield f"{info}/entry_points.txt", f"[tpgrader.assignments]\n{listed}".encode()


def _package(name: str) -> Iterator[tuple[str, bytes]]:
    spec = importlib.util.find_spec(name)
    assert spec
    root = Path(next(iter(spec.submodule_search_locations or [spec.origin or ""])))
    for file in sorted(root.rglob("*")) if root.is_dir() else [root]:
        path = file.relative_to(root.parent)
        if file.is_file() and not any(part.startswith(".") or part in ("__pycache__", "demo") for part in path.parts):
            yield path.as_posix(), file.read_bytes()
