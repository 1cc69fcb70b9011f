"""Right physics earns its points, and what cannot be judged goes to the teacher."""

import json

import pytest

from grader import catalogue
from tests.exercises.conduction.samples import (
    DRIVER,
    ECART,
    GRID,
    HEAD,
    JACOBI,
    PLATE,
    ROD,
    SOR,
    STUDY,
    WHOLE,
    edit,
    indented,
)

CODE = ("rod_step", "rod_steady", "jacobi", "sor", "ecart", "driver")
GAUSS_SEIDEL = edit(JACOBI, "def jacobi", "def gauss_seidel", "T.copy()", "T")
CLASS = """
class Plaque:
    def __init__(self, n, m):
        self.n, self.m = n, m
        self.u = np.zeros((n, m))
        self.fixe = np.ones((n, m), bool)
        self.fixe[1:-1, 1:-1] = False
    def voisins(self, u, i, j):
        return (u[i+1, j] + u[i-1, j] + u[i, j+1] + u[i, j-1])/4
    def jacobi(self):
        new = self.u.copy()
        for i in range(self.n):
            for j in range(self.m):
                if not self.fixe[i, j]:
                    new[i, j] = self.voisins(self.u, i, j)
        self.u = new
"""
RIGHT = {
    "rod: the hot end set through another name": (
        "rod_steady",
        ROD + edit(STUDY, "T = np", "T0 = np", "T[0] = 400", "T = T0\nT0[0] = 400"),
    ),
    "rod: e typed in figures": ("rod_steady", ROD + edit(STUDY, "np.exp(-x)", "2.71828**(-x)")),
    "an ω that a slow loop settles": ("sor", GRID + edit(SOR, "w = 1.6", "w = 1.0\nwhile w < 1.75:\n    w += 0.1")),
    "a map of the inner points": ("driver", edit(PLATE, "contourf(T,", "contourf(T[1:-1, 1:-1],")),
    "a gap between A and B": ("ecart", "def mesure(A, B):\n    return np.sqrt(np.mean((A - B)**2))"),
    "a factor written 1 + ω": (
        "sor",
        GRID + edit(SOR, "w = 1.6", "", "(T, B)", "(T, B, w)", "(1 - w)*", "-w*", "+ w*", "+ (1 + w)*"),
    ),
    "rod: size in a global that part 2 rebinds": (
        "rod_step rod_steady",
        "N = 60\n" + edit(ROD, "len(T)", "N") + STUDY + "N = 20\nhx = 1\n",
    ),
    "rod: step derived from the length": (
        "rod_step",
        edit(ROD, "len(T)", "N", "ht, hx, Text = 0.001, 0.1, 300", "N = 61\nht, hx, Text = 0.001, 6/(N - 1), 300"),
    ),
    "rod: size in figures": ("rod_step", edit(ROD, "len(T) - 1", "59") + STUDY),
    "rod: constants as arguments": (
        "rod_step rod_steady",
        edit(ROD + STUDY, "evolution_1(T)", "evolution_1(T, ht, hx, Text)"),
    ),
    "rod: constants after the function": (
        "rod_step",
        edit(ROD, "ht, hx, Text = 0.001, 0.1, 300", "") + "ht, hx, Text = 1e-3, .1, 300.",
    ),
    "rod: a list, copied by a slice": (
        "rod_step rod_steady",
        edit(ROD + STUDY, "T.copy()", "T[:]", "np.full(60, 300.0)", "[300]*60"),
    ),
    "rod: no argument": ("rod_step rod_steady", edit(ROD + STUDY, "evolution_1(T)", "evolution_1()")),
    "rod: another name": ("rod_step rod_steady", edit(ROD + STUDY, "evolution_1", "avance")),
    "study: until nothing moves": (
        "rod_steady",
        ROD
        + edit(
            STUDY,
            "for k in range(3000):\n    evolution_1(T)",
            "e = 1\nwhile e > 1e-5:\n    A = T.copy()\n    evolution_1(T)\n    e = abs(T - A).max()",
        ),
    ),
    "study: a printed gap": (
        "rod_steady",
        ROD
        + edit(STUDY, "plt.plot(x, T)\nplt.plot(x, 300 + 100*np.exp(-x))", "print(max(abs(T - 300 - 100*np.exp(-x))))"),
    ),
    "study: a short trial first": ("rod_steady", ROD + edit(STUDY, "3000", "10") + STUDY),
    "study: a hundred thousand steps": ("rod_steady", ROD + edit(STUDY, "3000", "100000")),
    "study: a straight line on a log scale": (
        "rod_steady",
        ROD + edit(STUDY, "plt.plot(x, T)\nplt.plot(x, 300 + 100*np.exp(-x))", "plt.semilogy(x, T - 300)"),
    ),
    "study: snapshots": (
        "rod_steady",
        ROD + edit(STUDY, "    evolution_1(T)", "    evolution_1(T)\n    if k % 500 == 0:\n        plt.plot(T)"),
    ),
    "everything under a main guard": (" ".join(CODE), "if __name__ == '__main__':\n" + indented(WHOLE)),
    "everything inside main()": (" ".join(CODE), "def main():\n" + indented(ROD + STUDY + PLATE) + "main()\n"),
    "removed NumPy names": ("jacobi", edit(GRID + JACOBI, "T.copy()", "np.array(T, dtype=np.float)")),
    "numba": ("jacobi", "from numba import njit\n" + GRID + "@njit" + JACOBI),
    "one size for both axes": ("jacobi sor", edit(PLATE, "Nx, Ny = 10, 14", "N = 12", "Nx", "N", "Ny", "N")),
    "arrays built as (Ny, Nx)": (
        "jacobi",
        edit(GRID, "(Nx, Ny)", "(Ny, Nx)")
        + edit(JACOBI, "i in range(Nx)", "i in range(Ny)", "j in range(Ny)", "j in range(Nx)"),
    ),
    "sizes as arguments": ("jacobi", edit(JACOBI, "(T, B)", "(T, B, Nx, Ny)")),
    "sizes under other names, arrays built from figures": (
        "jacobi ecart",
        "haut, large = 10, 14\npoints = haut*large\n"
        + edit(GRID, "Nx, Ny = 10, 14", "", "(Nx, Ny)", "(10, 14)")
        + edit(JACOBI, "Nx", "haut", "Ny", "large")
        + "def ecart(U, V):\n    return np.sqrt(np.sum((U - V)**2)/points)",
    ),
    "sizes passed in figures": (
        "jacobi",
        edit(GRID, "(Nx, Ny)", "(10, 14)")
        + edit(JACOBI, "(T, B)", "(T, B, a, b)", "Nx", "a", "Ny", "b")
        + "jacobi(T, B, 10, 14)",
    ),
    "a mask that is 1 inside, throughout": (
        "jacobi",
        edit(GRID + JACOBI, "np.ones(", "np.zeros(", "-1] = 0", "-1] = 1", "== 0", "== 1"),
    ),
    "driver: waits for Enter": (
        "driver",
        edit(PLATE, "    plt.contourf(T, 20)", "    plt.contourf(T, 20)\n    input('Entrée')"),
    ),
    "the caller passes the copy": (
        "jacobi driver",
        edit(
            GRID + JACOBI + ECART + DRIVER,
            "jacobi(T, B):\n    old = T.copy()",
            "jacobi(T, old, B):",
            "step(T, B)",
            "step(T, old, B)",
        )
        + "resolution(jacobi, T, B, 0.1)",
    ),
    "free points listed once": (
        "jacobi",
        GRID
        + "libres = np.argwhere(B == 0)\n"
        + edit(
            JACOBI,
            "for i in range(Nx):",
            "for i, j in libres:",
            "for j in range(Ny):",
            "if True:",
            "B[i, j] == 0",
            "True",
        ),
    ),
    "a number for the method": (
        "jacobi sor",
        GRID
        + "w = 1.5\ndef pas(T, B, m):\n    if m == 1:\n"
        + indented(JACOBI.split(":\n", 1)[1])
        + "    else:\n"
        + indented(SOR.split(":\n", 1)[1]),
    ),
    "sizes never defined": ("jacobi", JACOBI),
    "N + 1 points": ("jacobi", edit(GRID, "(Nx, Ny)", "(Nx + 1, Ny + 1)") + edit(JACOBI, "range(N", "range(1, N")),
    "a mask derived once": (
        "jacobi",
        GRID + "libre = B == 0\n" + edit(JACOBI, "(T, B)", "(T)", "B[i, j] == 0", "libre[i, j]"),
    ),
    "a boolean mask as an index": (
        "jacobi",
        "def jacobi(T, B):\n    m = sum(np.roll(T, s, a) for s in (1, -1) for a in (0, 1))/4\n    T[~B] = m[~B]",
    ),
    "a global rebound": (
        "jacobi",
        GRID + edit(JACOBI, "(T, B):", "():\n    global T", "old = T.copy()", "old, T = T, T.copy()"),
    ),
    "a count of sweeps": (
        "jacobi",
        GRID
        + "def jacobi(T, B, n):\n  for _ in range(n):\n"
        + edit(JACOBI, "def jacobi(T, B):\n", "")
        + "jacobi(T, B, 100)",
    ),
    "a class": ("jacobi", CLASS + "p = Plaque(12, 9)\np.jacobi()"),
    "a factory": (
        "sor",
        GRID + "def fabrique(w):\n" + indented(edit(SOR, "w = 1.6\n", "")) + "    return sor\npas = fabrique(1.7)",
    ),
    "omega scanned by a loop": ("sor", GRID + edit(SOR, "w = 1.6\n", "") + "for w in (1, 1.5, 1.9):\n    sor(T, B)"),
    "omega typed in": ("sor", GRID + edit(SOR, "1.6", "float(input())")),
    "omega compared with 1": ("sor", GRID + edit(SOR, "(T, B)", "(T, B, w)") + "sor(T, B, 1)\nsor(T, B, 1.8)"),
    "Gauss-Seidel beside the two": ("jacobi sor", GRID + JACOBI + GAUSS_SEIDEL + edit(SOR, "def sor", "def troisieme")),
    "both called jacobi": ("jacobi sor", GRID + JACOBI + edit(SOR, "def sor", "def jacobi_ameliore")),
    "one name used twice": (
        "jacobi sor",
        GRID + edit(JACOBI + "jacobi(T, B)\n" + SOR + "sor(T, B)", "jacobi", "evol", "sor", "evol"),
    ),
    "a wrong draft, then the answer": ("jacobi", GRID + edit(JACOBI, "/4", "/2", "jacobi", "jacobi_essai") + JACOBI),
    "a matrix solver beside the answer": (
        "sor",
        GRID + edit(SOR, "def sor", "def pas") + "def SOR(A, b):\n    return np.linalg.solve(A, b)",
    ),
    "a flag for the method": (
        "jacobi sor",
        GRID
        + "w = 1.5\ndef pas(T, B, vite=False):\n    if vite:\n"
        + indented(SOR.split(":\n", 1)[1])
        + "    else:\n"
        + indented(JACOBI.split(":\n", 1)[1]),
    ),
    "driver: tests every tenth sweep": (
        "driver",
        edit(
            PLATE,
            "        old = T.copy()\n        step(T, B)",
            "        for _ in range(9):\n            step(T, B)\n        old = T.copy()\n        step(T, B)",
        ),
    ),
    "driver: its own largest difference": ("driver", GRID + edit(DRIVER, "ecart(T, old)", "np.abs(T - old).max()")),
    "driver: passes omega on": (
        "sor driver",
        edit(PLATE, "sor(T, B)", "sor(T, B, w)", "step(T, B)", "step(T, B, w)", "B, eps)", "B, eps, w)"),
    ),
    "driver: draws on request": (
        "driver",
        edit(PLATE, "B, eps)", "B, eps, carte=False)", "    plt.contourf", "    if carte:\n        plt.contourf"),
    ),
    "driver: times itself": (
        "driver",
        "import time\n"
        + edit(
            PLATE,
            "    e = 1\n",
            "    e, t = 1, time.time()\n",
            "    plt.contourf(T, 20)",
            "    plt.contourf(T, 20)\n    plt.title(f'{step.__name__} {time.time() - t}')",
        ),
    ),
    "driver: the écart was never written": ("driver", GRID + JACOBI + DRIVER),
    "ecart: one line, sizes in globals": (
        "ecart",
        "from math import *\nNx = Ny = 9\ndef f(a, b):\n    return sqrt(sum((a[i][j] - b[i][j])**2 for i in range(Nx) "
        "for j in range(Ny))/(Nx*Ny))",
    ),
}
SCRIPT = GRID + "for k in range(100):\n" + JACOBI.split(":\n", 1)[1]
SWAPPED = """
U, gap = T.copy(), 1
while gap > 1e-4:
    U[1:-1, 1:-1] = np.where(B[1:-1, 1:-1], T[1:-1, 1:-1], (T[2:, 1:-1] + T[:-2, 1:-1] + T[1:-1, 2:] + T[1:-1, :-2])/4)
    gap = abs(U - T).max()
    T, U = U, T
plt.imshow(T)
"""
KEEPS_LARGEST = """
worst = 1
while worst > 1e-4:
    worst = 0
    for i, j in np.argwhere(B == 0):
        jump = (T[i+1, j] + T[i-1, j] + T[i, j+1] + T[i, j-1])/4 - T[i, j]
        T[i, j] += 1.6*jump
        worst = max(worst, abs(jump))
plt.contour(T)
"""
HISTORY = """
H = np.full((4000, 60), 300.0)
H[:, 0] = 400
for k in range(3999):
    H[k+1, 1:-1] = H[k, 1:-1] + 0.001*((H[k, 2:] + H[k, :-2] - 2*H[k, 1:-1])/0.01 - H[k, 1:-1] + 300)
plt.plot(H[-1])
plt.plot(300 + 100*np.exp(-0.1*np.arange(60)))
"""
IN_ANOTHER_FORM = {
    "a script with no function": ("jacobi", SCRIPT),
    "one function that does it all": (
        "jacobi",
        GRID
        + "def jacobi(T, B, eps=1e-4):\n  e = 1\n  while e > eps:\n"
        + JACOBI.split(":\n", 1)[1]
        + "    e = abs(T - old).max()",
    ),
    "a function that builds its own grid": ("jacobi", "def jacobi(n):\n" + indented(SCRIPT) + "    return T"),
    "an object as argument": (
        "jacobi",
        GRID
        + "class G:\n    def __init__(self):\n        self.T, self.B = T, B\n"
        + edit(JACOBI, "(T, B):", "(g):\n    T, B = g.T, g.B"),
    ),
    "a tuple as argument": ("driver", edit(PLATE, "(step, T, B, eps):", "(step, cas, eps):\n    T, B = cas")),
    "a driver without a step": ("driver", edit(PLATE, "(step, ", "(", "step(T, B)", "jacobi(T, B)")),
    "the écart inside the driver": ("ecart", GRID + edit(DRIVER, "ecart(T, old)", "np.sqrt(np.mean((T - old)**2))")),
    "a gap summed inside the sweep": (
        "ecart",
        GRID
        + edit(JACOBI, "    old =", "    s = 0\n    old =")
        + indented(indented(indented(indented("s += (T[i, j] - old[i, j])**2"))))
        + "    return (s/T.size)**0.5",
    ),
    "a gap that is appended": (
        "ecart",
        GRID + "L = []\n" + edit(DRIVER, "e = ecart(T, old)", "L.append(np.mean((T - old)**2)**0.5); e = L[-1]"),
    ),
    "two buffers that are swapped": ("jacobi driver", GRID + SWAPPED),
    "a loop whose sweep keeps the largest change": ("sor driver", GRID + KEEPS_LARGEST),
    "a table with one row for each instant": ("rod_step", HISTORY),
}
FOR_THE_TEACHER = {
    "a rod beside another law": ("rod_steady", ROD + edit(STUDY, "exp(-x)", "exp(-x**2)")),
    "a rod that starts from the theory": (
        "rod_steady",
        ROD + edit(STUDY, "np.full(60, 300.0)", "300 + 100*np.exp(-0.1*np.arange(60))", "3000", "1"),
    ),
    "a rod with no function": ("rod_step", edit(STUDY, "    evolution_1(T)\n", ROD.split(":\n", 1)[1])),
    "a module that is not installed": (
        "ecart",
        "import outils_absents\ndef ecart(U, V):\n    return outils_absents.rms(U - V)",
    ),
    "a zero taken for an imposed point": ("jacobi", GRID + edit(JACOBI, "== 0", "== 0 and T[i, j] != 0")),
    "a driver that holds the loops": (
        "driver",
        GRID + ECART + edit(DRIVER, "step(T, B)", "T[1, 1] = step(T, old, 1, 1) or 0"),
    ),
    "a driver tied to a large grid": (
        "driver",
        edit(
            GRID + ECART + DRIVER,
            "Nx, Ny = 10, 14",
            "",
            "(Nx, Ny)",
            "(30, 30)",
            "np.mean((U - V)**2)",
            "np.sum((U - V)**2)/900",
        ),
    ),
    "a file saved outside its folder": (
        "ecart",
        edit(ECART, "    return", "    open('../ecart.txt', 'w')\n    return"),
    ),
    "a study that is never called": ("rod_steady", ROD + "def etude(n):\n" + indented(STUDY)),
    "a number of steps typed in": ("rod_steady", ROD + "n = int(input())\n" + edit(STUDY, "3000", "n")),
    "a right draft, and a wrong one in use": (
        "jacobi",
        GRID + edit(JACOBI, "jacobi", "jacobi_0") + edit(JACOBI, "/4", "/2") + "jacobi(T, B)",
    ),
}
MISSING = {
    "a helper named like NumPy's diff": (
        "rod_step jacobi sor",
        "def diff(U, V):\n    return U - V\n" + edit(ECART, "(U - V)", "diff(U, V)"),
    ),
    "only a plotting helper": ("jacobi sor ecart driver", "def trace_jacobi(T):\n    plt.contourf(T)"),
    "a stub": ("rod_step jacobi", "def evolution_1(T):\n    pass\ndef jacobi(T, B):\n    ..."),
    "Jacobi twice is no over-relaxation": ("sor", GRID + JACOBI + edit(JACOBI, "jacobi", "jacobi_bis")),
    "over-relaxation is no Jacobi": ("jacobi", GRID + SOR + ECART + DRIVER),
}


def statuses(marked, questions, code):
    results = marked("conduction", HEAD + code, questions=tuple(questions.split()))
    return {id: found.status for id, found in results.items()}, [
        found.message.en + found.log for found in results.values()
    ]


@pytest.mark.parametrize(
    ("status", "questions", "code"),
    [
        pytest.param(status, *case, id=name)
        for status, cases in {"correct": RIGHT, "manual": FOR_THE_TEACHER, "missing": MISSING}.items()
        for name, case in cases.items()
    ],
)
def test_verdict(marked, status, questions, code):
    found, messages = statuses(marked, questions, code)
    assert found == dict.fromkeys(questions.split(), status), messages


@pytest.mark.parametrize(("questions", "code"), IN_ANOTHER_FORM.values(), ids=IN_ANOTHER_FORM)
def test_right_physics_in_another_form_pays_for_the_form_once(marked, questions, code):
    results = marked("conduction", HEAD + code)
    assert all(results[id].status in ("correct", "partial") and results[id].share() >= 0.75 for id in questions.split())
    forms = [one for found in results.values() for one in found.findings if one.label in ("not-a-function", "wired-in")]
    assert len(forms) == 1


def test_a_table_of_instants_is_a_rod_and_no_plate(marked):
    results = marked("conduction", HEAD + HISTORY)
    assert [results[id].status for id in ("rod_steady", "jacobi", "sor")] == ["correct", "missing", "missing"]


def test_a_sweep_with_no_mask_at_all_keeps_half_of_its_points(marked):
    result = marked("conduction", HEAD + edit(SCRIPT, "if B[i, j] == 0", "if 0 < i < Nx - 1 and 0 < j < Ny - 1"))[
        "jacobi"
    ]
    assert (sorted(one.label for one in result.findings), result.share()) == (["mask-ignored", "not-a-function"], 0.5)


@pytest.mark.parametrize("idle", ["print(np.exp(0))", "y = 300 + 100*np.exp(-x)", "plt.plot(x, 400 - x)"])
def test_an_exponential_that_serves_nothing_is_no_comparison(marked, idle):
    result = marked("conduction", HEAD + ROD + edit(STUDY, "plt.plot(x, 300 + 100*np.exp(-x))", idle))["rod_steady"]
    assert [one.label for one in result.findings] == ["no-comparison"]


def test_another_hot_end_is_only_a_remark(marked):
    result = marked("conduction", HEAD + ROD + edit(STUDY, "400", "500", "100*", "200*"))["rod_steady"]
    assert result.status == "correct"
    assert "The hot end is at 500" in result.remarks[0].en


def test_a_sweep_goes_to_the_question_for_which_it_has_the_fewest_mistakes(marked):
    code = edit(JACOBI, "def jacobi", "k = 1/3\ndef f", "= (old", "= k*(old", ")/4", ")")
    results = marked("conduction", HEAD + GRID + code)
    assert ([one.label for one in results["jacobi"].findings], results["sor"].status) == (
        ["wrong-coefficient"],
        "missing",
    )


def test_the_model_earns_every_point_and_an_empty_file_none(marked):
    results = marked("conduction", catalogue.load("conduction").model_code())
    assert [results[id].status for id in CODE] == ["correct"] * 6
    assert {found.status for found in marked("conduction", "").values()} == {"missing"}


def test_a_number_of_contour_lines_is_no_grid_size(marked):
    code = edit(HEAD + GRID + ECART + DRIVER, "10, 14", "20, 20")
    assert marked("conduction", code)["driver"].remarks == ()


def test_cells_out_of_order(marked):
    cells = [STUDY, DRIVER, JACOBI, ROD, SOR, ECART, GRID, HEAD]
    notebook = {"nbformat": 4, "cells": [{"cell_type": "code", "source": cell} for cell in cells]}
    results = marked("conduction", json.dumps(notebook), "tp.ipynb")
    assert [results[id].status for id in CODE] == ["correct"] * 6


def test_the_definition_that_was_run_last_counts(marked):
    cells = {1: HEAD + GRID, 12: JACOBI, 2: edit(JACOBI, "T.copy()", "T")}
    listed = [{"cell_type": "code", "source": code, "execution_count": count} for count, code in cells.items()]
    assert marked("conduction", json.dumps({"nbformat": 4, "cells": listed}), "tp.ipynb")["jacobi"].status == "correct"


def test_files_that_import_each_other(marked):
    main = "import barre\nfrom plaque import *\n" + HEAD + edit(STUDY, "evolution_1", "barre.evolution_1")
    results = marked("conduction", {"main.py": main, "barre.py": ROD, "plaque.py": HEAD + PLATE})
    assert [results[id].status for id in CODE] == ["correct"] * 6


def test_the_teacher_sees_the_cases_of_a_script(marked):
    second = "T[:] = 300\nT[:, 0] = 350\nresolution(sor, T, B, 1e-12)\n"
    cases = marked("conduction", WHOLE + second)["cases"]
    assert cases.status == "manual"
    assert [max(map(max, picture.panels[0].values)) for picture in cases.pictures] == [400, 350]
    assert any("resolution(sor" in excerpt.text for excerpt in cases.excerpts)
