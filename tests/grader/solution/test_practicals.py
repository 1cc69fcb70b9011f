"""Made-up practicals in data/, with model-labelled copies. benchmarks/solutions.py scores all of them."""

import json
from pathlib import Path

import pytest

from grader import catalogue
from grader.model.errors import UserError
from grader.solution import from_record, public_record, understood

DATA = Path(__file__).parent / "data"
OK = "correct"
pytestmark = pytest.mark.slow

RLC = """\
    # Un circuit (corrigé)
    from math import log, pi, sqrt
    R, L, C, E = 200, 0.1, 100e-9, 5

    ## Q1 (3 pts) Calculer la fréquence propre et le facteur de qualité.
    f0 = 1 / (2 * pi * sqrt(L * C))
    Q = sqrt(L / C) / R
    print("f0 =", f0, "Hz ; Q =", Q)

    ## Q2 En déduire la durée d. Conclure.
    tau = Q / (pi * f0)
    d = 1e5 * tau * log(30)
    print("tau =", tau, "s")
    print("d =", d, "s")
    # Le secret est que c'est long.
"""
COPY = """\
from math import *
R = 200; L = 0.1; C = 100e-9; E = 5
f = 1 / sqrt(L * C) / 2 / pi
Q = sqrt(L / C) / R
print("fréquence", f, "Hz", "Q", Q)
d = 1e5 * Q / pi / f * log(30)
print("d =", d, "s")
"""


@pytest.mark.parametrize(
    ("practical", "copy", "expected"),
    [
        ("mesures", 1, [OK] * 6),
        ("mesures", 2, [OK, OK, OK, "wrong-result", OK, OK]),
        ("mesures", 3, [OK, OK, "forbidden", OK, OK, OK]),
        ("mesures", 5, [OK, "wrong-result", OK, OK, OK, OK]),
        ("charges", 1, [OK] * 4),
        ("charges", 3, [OK, OK, "sign", OK]),
        ("charges", 4, ["wrong-result", OK, OK, OK]),
        ("atmosphere", 1, [OK] * 4),
        ("atmosphere", 2, [OK, "sign", OK, OK]),
    ],
)
def test_copies(verdicts, practical, copy, expected):
    assignment = catalogue.load(str(DATA / practical / "corrige.py"))
    assert verdicts(assignment, (DATA / practical / f"copies/copy-{copy}.py").read_bytes()) == expected


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ('f, "Hz"', 'f / 1000, "kHz"', [OK, OK]),
        ('d, "s"', 'int(d // 60), "min", round(d % 60), "s"', [OK, OK]),
        ('print("d =", d, "s")', 'print("d =", d, "s ; tau =", 3 * d)', [OK, OK]),
        ("Q = sqrt(L / C) / R", "Q = R / sqrt(L / C)", ["inverse", OK]),
        (" / 2 / pi", "", ["two-pi", OK]),
        ("log(30)", "log10(30)", [OK, "ln-log"]),
        ("C = 100e-9", "C = 100e-6", ["power-of-ten", OK]),
        ("R = 200", "R = 210", ["constant", OK]),
        ("d = 1e5 * Q / pi / f * log(30)", "d = 340.12", [OK, "typed-in"]),
        ('d = 1e5 * Q / pi / f * log(30)\nprint("d =", d, "s")', "", [OK, "missing"]),
    ],
)
def test_a_slip_is_named_and_costs_once(load, verdicts, old, new, expected):
    assert old in COPY
    assert verdicts(load(RLC), COPY.replace(old, new)) == expected


@pytest.mark.parametrize(
    ("opening", "hers", "theirs"), [("", "3e8", "2.998e8"), ("from scipy.constants import c", "c", "3e8")]
)
def test_a_function_may_round_a_constant_otherwise(load, verdicts, opening, hers, theirs):
    code = "def onde(f):\n    return {} / f\n"
    assignment = load(f"{opening}\n# Q1 Écrire la fonction onde(f).\n{code.format(hers)}")
    assert verdicts(assignment, code.format(theirs)) + verdicts(assignment, code.format("3.1e8")) == [
        OK,
        "wrong-result",
    ]


def test_a_long_while_is_not_endless_and_her_trial_is_not_asked(load, verdicts):
    hers = "def somme(n):\n    return sum(1 / k for k in range(1, n + 1))\nprint(somme(50000))\n"
    code = "def somme(n):\n    s, k = 0, 1\n    while k <= n:\n        s += 1 / k\n        k += 1\n    return s\n"
    assignment = load("# Q1 Écrire la fonction somme(n).\n" + hers)
    assert verdicts(assignment, code) + verdicts(assignment, code.replace("k += 1", "pass")) == [OK, "timeout"]


def test_kelvins_are_converted_one_way_only(load, verdicts):
    assignment = load("# Q1 Calculer T.\nprint('T =', 2437 / 8.314, 'K')\n")
    found = [verdicts(assignment, f"print('T =', 2437 / 8.314 {sign} 273.15, '°C')") for sign in "-+"]
    assert found == [[OK], ["wrong-result"]]


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("m = sum(v) / len(v)\nprint('m =', m, 'numpy :', np.mean(v))", OK),
        ("print('numpy :', np.mean(v))\nm = sum(v) / len(v)\nprint('m =', m)", OK),
        ("m = np.mean(v)\nprint('m =', m)\nprint(2 * m / 2)", "forbidden"),
        ("print('m =', np.mean(v))", "forbidden"),
        ("def show(L):\n    m = np.mean(L)\n    print('m =', m)\nshow(v)", "manual"),
    ],
)
def test_a_forbidden_function_may_serve_to_verify(load, verdicts, code, expected):
    data = "import numpy as np\nv = [1.23, 2.71, 3.4, 7.7]\n"
    assignment = load(data + "# Q1 Calculer la moyenne sans utiliser np.mean.\nprint('m =', sum(v) / len(v))\n")
    assert verdicts(assignment, data + code) == [expected]


def test_a_comment_under_no_question_is_reported(load):
    code = "# tpgrader: tolerance 5 %\nx = 2\n# Exercice 1\n# tpgrader: 3 points\n# a) Calculer a.\nprint(x ** 0.5)\n"
    notes = [one.en for one in understood(load(code)).notes]
    assert len(notes) == 2 and "line 1 has no effect" in notes[0] and "line 4 has no effect" in notes[1]


def test_what_is_understood(load):
    found = understood(load(RLC))
    asked = [(one.id, one.points, [result.name for result in one.results]) for one in found.questions]
    assert (found.title, asked) == ("Un circuit", [("q1", 3, ["f0", "Q"]), ("q2", 2, ["d"]), ("q2_conclusion", 1, [])])


def test_questions_keep_her_numbers(load):
    assert [one.number for one in load(RLC).outline().questions] == ["Q1", "Q2", "Q2bis"]


def test_the_public_record_checks_without_her_code(load, marked):
    record = public_record(load(RLC))
    assert not any(secret in record for secret in (b"sqrt(L", b"secret", b"log(30"))
    results = marked(from_record(record), COPY.replace("log(30)", "2"), public_only=True)
    assert (results["q1"].status, results["q2"].status) == (OK, "partial")
    assert "340" not in results["q2"].message.fr


def test_a_question_left_without_results_is_for_the_teacher(load, marked):
    assignment = load(
        "# Q1 Calculer a.\na = 2 ** 0.5\nprint(a)\n# Q2 Calculer b.\n# tpgrader: ignore b\nb = 3 * a\nprint(b)\n"
    )
    assert marked(assignment, "a = 2 ** 0.5\nprint(a, 3 * a)\n")["q2"].status == "manual"


def test_a_random_result_is_given_its_spread(load, verdicts):
    code = "import numpy as np\n# Q1 Estimer la moyenne.\nprint('m =', np.mean(np.random.rand(2000) ** 2))\n"
    assignment = load(code)
    assert "spread" in understood(assignment).questions[0].results[0].why.en
    assert verdicts(assignment, code.replace("2000", "300")) == [OK]
    assert verdicts(assignment, code.replace(")) ** 2", "").replace(" ** 2))", ") ** 2)")) == ["wrong-result"]


def test_a_notebook_closes_its_figure_after_each_cell(load):
    cells = [
        "# Q1 Tracer y.\nimport matplotlib.pyplot as plt\nplt.plot([1, 4, 9])\nplt.ylabel('y')",
        "# Q2 Tracer z.\nplt.plot([1, 8, 27])\nplt.ylabel('z')",
    ]
    notebook = {"cells": [{"cell_type": "code", "source": one} for one in cells], "nbformat": 4}
    assert [one.results[0].name for one in understood(load(json.dumps(notebook), "corrige.ipynb")).questions] == [
        "y",
        "z",
    ]


def test_both_figures_are_shown(marked):
    copy = (DATA / "charges/copies/copy-3.py").read_bytes()
    pictures = marked(str(DATA / "charges/corrige.py"), copy)["q2"].pictures
    assert [one.title.en for one in pictures] == ["Your figure", "The solution’s figure"]


@pytest.mark.parametrize(
    ("code", "said"),
    [
        ("x = 2\n", "no question was found"),
        ("x = float(input())\nprint(x * 2)\n", "replace `input()`"),
        ("print(len(open('absent.csv').read()))\n", "is not beside it"),
        ("x = 1\nprint(x / 0)\n", "does not run"),
    ],
)
def test_a_solution_that_cannot_serve(load, code, said):
    with pytest.raises(UserError) as refusal:
        load(code)
    assert said in refusal.value.text.en and "corrige.py" in refusal.value.text.en
