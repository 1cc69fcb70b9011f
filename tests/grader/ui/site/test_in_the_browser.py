"""The static site in Chromium, on a plain web space, with every other address refused.

Pyodide takes some 15 s of CPU to start, so the assignments that add nothing but their checks are marked `long`.
"""

import shutil
import zipfile
from pathlib import Path

import pytest

from grader.model.copy import Copy, File
from grader.ui.selfcheck.checking import self_check
from grader.ui.site import runtime, write_site
from tests.browser import browser, fits_a_phone, page, violations  # noqa: F401
from tests.dropping import PYODIDE, drop, paste, verdicts, web_space

# ruff: noqa: F811

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not PYODIDE.is_dir(), reason="run .ci/pyodide first")]

SOLUTION = Path(__file__).with_name("data") / "tir.py"
# For each: a question, its right answer, and a piece of that answer with what makes it wrong.
ANSWERS = {
    "conduction": ("ecart", "def ecart(A, C):\n    return np.sqrt(np.mean((A - C) ** 2))\n", "np.sqrt", ""),
    "neumann": ("insulated", "def bord_calorifuge(T):\n    T[1:-1, -1] = T[1:-1, -2]\n", "-2]", "-3]"),
    "laplace": (
        "omega_opt",
        "def omega_opt(Nx, Ny):\n    return 2 / (1 + np.pi / (Nx * Ny * np.sqrt(2 / (Nx**2 + Ny**2))))\n",
        "1 + np.pi",
        "1 - np.pi",
    ),
    "freezer": (
        "iterate",
        "N = 180\ndef iterate(T, old):\n"
        "    T[1:-1, 1:-1] = (old[:-2, 1:-1] + old[2:, 1:-1] + old[1:-1, :-2] + old[1:-1, 2:]) / 4\n",
        "/ 4",
        "/ 2",
    ),
    "camera": (
        "fit",
        "T_ext = 20.0\ndef ajuster(pixels, T, echelle):\n"
        "    return -1 / np.polyfit((pixels + 20) * echelle, np.log(T - T_ext), 1)[0]\n",
        "* echelle",
        "* 1",
    ),
}


@pytest.fixture
def opened(page, tmp_path):
    """`opened(assignment)` writes its site and opens it. No request may go elsewhere, or carry anything."""
    elsewhere = []
    with web_space(tmp_path / "site") as (address, asked):
        page.context.route(
            lambda url: not url.startswith(address), lambda route: (elsewhere.append(route.request.url), route.abort())
        )

        def open_site(assignment, pyodide=PYODIDE):
            write_site(str(assignment), tmp_path / "site", "fr", pyodide)
            page.goto(address)
            return page

        yield open_site
        files = {"/", *(f"/pyodide/{path.name}" for path in (tmp_path / "site" / "pyodide").iterdir())}
    assert not elsewhere and {method for method, _ in asked} == {"GET"} and {path for _, path in asked} <= files


def right_wrong_and_endless(page, assignment, answer, sandbox, folder):
    question, right, piece, slip = answer
    right = "import numpy as np\n" + right
    head, _, last = right.rstrip().rpartition("\n")
    endless = f"{head}\n    while np.pi > 3:\n        n = 1\n{last}\n"
    found = []
    for code in (right.replace(piece, slip), endless, right):
        (folder / "tp.py").write_text(code, encoding="utf-8")
        found.append(drop(page, folder / "tp.py"))
        native = self_check(Copy("", "", (File("tp.py", code.encode()),)), str(assignment), sandbox)
        assert found[-1] == {mark.id: mark.status for mark in native.copy.marks}, code
    assert found[0][question] in ("wrong", "partial")
    assert (found[1][question], found[2][question]) == ("wrong", "correct")


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=pytest.mark.long) for name in ANSWERS if name != "conduction"]
)
def test_a_built_in_assignment(name, opened, shared_sandbox, tmp_path):
    right_wrong_and_endless(opened(name), name, ANSWERS[name], shared_sandbox, tmp_path)


def test_a_teachers_solution_opened_from_a_disk_with_the_usual_runtime(page, shared_sandbox, tmp_path):
    """The test answers in the place of Pyodide's server."""
    files, usual, asked = runtime.local(PYODIDE).files, runtime.Pyodide().address, []

    def answer_for_it(route):
        asked.append((route.request.method, route.request.url))
        data = files.get(route.request.url.replace(usual, f"{runtime.FOLDER}/"))
        route.fulfill(body=data, headers={"Access-Control-Allow-Origin": "*"}) if data else route.abort()

    page.context.route(lambda url: not url.startswith("file:"), answer_for_it)
    page.goto(write_site(str(SOLUTION), tmp_path / "site").page.as_uri())
    right = "def portee(v, angle):\n    return v * v * np.sin(2 * angle) / 9.81\n"
    answer = "q1", right, "2 * angle", "angle"
    right_wrong_and_endless(page, SOLUTION, answer, shared_sandbox, tmp_path)
    assert sorted(asked) == sorted(("GET", usual + name.partition("/")[2]) for name in files)


def test_conduction_with_what_else_a_student_may_do(opened, shared_sandbox, tmp_path):
    local = Path(shutil.copytree(PYODIDE, tmp_path / "runtime"))
    with zipfile.ZipFile(local / "scipy-1.0-py3-none-any.whl", "w") as wheel:  # made up: it shows the fetching
        wheel.writestr("scipy/__init__.py", "HALF = 0.5")
        wheel.writestr("scipy-1.0.dist-info/METADATA", "Name: scipy\nVersion: 1.0\n")
    page = opened("conduction", local)
    assert page.get_by_role("progressbar").is_visible()
    right_wrong_and_endless(page, "conduction", ANSWERS["conduction"], shared_sandbox, tmp_path)
    assert fits_a_phone(page) and violations(page) == []

    ecart = "import numpy as np\n{}\ndef ecart(A, C):\n    return np.mean((A - C) ** 2) ** {}\n"
    assert paste(page, ecart.format("import pandas", "pandas.Series([0.5])[0]"))["ecart"] == "manual"
    assert "pandas n’est pas disponible ici, et vous n’y êtes pour rien" in page.inner_text("#result")
    # No import statement tells of this one, as none tells that a copy will need the real Matplotlib.
    last = paste(page, ecart.format("", "__import__('sci' + 'py').HALF"))
    assert last["ecart"] == "correct"
    page.reload()
    assert verdicts(page) == last


@pytest.mark.long
def test_a_computation_that_nothing_interrupts_costs_its_question_alone(opened):
    code = "import numpy as np\ndef jacobi(T, B):\n    T[B == 0] = sum(range(10**12))\n" + ANSWERS["conduction"][1]
    found = paste(opened("conduction"), code)
    assert found["ecart"] == "correct" and found["jacobi"] in ("wrong", "manual")


@pytest.mark.long
def test_the_verdicts_come_first_and_then_the_line_to_change(opened, tmp_path, monkeypatch):
    monkeypatch.delenv("TPGRADER_NO_FIXES")
    page = opened("conduction")
    (tmp_path / "tp.py").write_text("import numpy as np\n" + ANSWERS["conduction"][1].replace("A - C", "A + C"))
    first = drop(page, tmp_path / "tp.py", to_the_end=False)
    assert first["ecart"] == "partial" and "Recherche de la ligne" in page.inner_text("#status")
    page.locator("#status").wait_for(state="hidden", timeout=600_000)
    assert verdicts(page) == first and "A + C" in page.inner_text("#q-ecart mark.line")


def test_a_runtime_that_cannot_be_had_is_said(opened, tmp_path):
    local = Path(shutil.copytree(PYODIDE, tmp_path / "runtime"))
    (local / "pyodide.asm.wasm").write_bytes(b"<html>a proxy's page</html>")
    page = opened("conduction", local)
    assert paste(page, "x = 1") == {} and "Python n’a pas pu être chargé" in page.get_by_role("alert").inner_text()
