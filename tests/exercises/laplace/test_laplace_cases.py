import json

import pytest

from grader import catalogue
from grader.author.starter import notebook, starter
from grader.model.settings import Limits

ASSIGNMENT = catalogue.load("laplace")
CASES = ("capacitor", "point_effect", "solid", "fin", "bridge")
MODEL = ASSIGNMENT.model_code()
LOOPS, FUNCTIONS, LISTS = ((ASSIGNMENT.demo / f"copie-0{n}.py").read_text(encoding="utf-8") for n in (1, 2, 3))
INTEGERS = """
T = T_solide.astype(int)
for k in range(300):
    T[1:-1, 1:-1] = (T[2:, 1:-1] + T[:-2, 1:-1] + T[1:-1, 2:] + T[1:-1, :-2]) / 4
"""


def changed(old, new, code=MODEL):
    assert old in code
    return code.replace(old, new)


def statuses(results):
    return {id: results[id].status for id in CASES if results[id].status != "correct"}


def test_the_model_gets_every_point(marked):
    assert {result.status for result in marked("laplace", MODEL).values()} == {"correct"}


@pytest.mark.parametrize("code", ["import numpy as np", starter(ASSIGNMENT, "fr")], ids=["empty", "starter"])
def test_no_answer_gets_no_point(marked, code):
    assert {result.status for result in marked("laplace", code).values()} == {"missing"}


@pytest.mark.parametrize("code", [LOOPS, FUNCTIONS, LISTS], ids=["loops", "uncalled functions", "lists, no headings"])
def test_right_cases_in_other_styles(marked, code):
    assert statuses(marked("laplace", code)) == {}


def test_all_the_cases_in_one_function(marked):
    code = FUNCTIONS + "def main():\n    print(condensateur(), pointe()[1], solide(), ailette(), pont())\nmain()"
    assert statuses(marked("laplace", code)) == {}


@pytest.mark.parametrize(
    ("id", "label", "old", "new"),
    [
        ("capacitor", "wrong-boundary", "(8, -10)", "(8, -5)"),
        ("capacitor", "wrong-boundary", "B[i, 5:16], V_condensateur[i, 5:16]", "B[i, 5:15], V_condensateur[i, 5:15]"),
        ("capacitor", "wrong-boundary", "B[i, 5:16], V_condensateur[i, 5:16]", "B[5:16, i], V_condensateur[5:16, i]"),
        ("capacitor", "wrong-boundary", "(8, -10), (12, 10)", "(8, 10), (12, -10)"),
        ("solid", "wrong-boundary", "T_solide[-1] = 20", "T_solide[0] = 20"),
        ("bridge", "wrong-boundary", "mur, bas, haut = 4, 8, 12", "mur, bas, haut = 4, 7, 12"),
        ("capacitor", "mask-ignored", "5:16] = 1, potentiel", "5:16] = 0, potentiel"),
        ("point_effect", "wrong-boundary", "100 * delta * np", "100 * 1.0 * np"),
        ("point_effect", "mask-ignored", "B[10, 12] = 1", "B[10, 12] = 0"),
        ("point_effect", "no-peak-field", 'print(np.hypot(*gradient(V_pointe, B, delta)).max(), "V/m")', ""),
        ("point_effect", "wrong-peak-field", "gradient(V_pointe, B, delta)", "gradient(V_pointe, B, 1)"),
        ("solid", "wrong-boundary", "T_solide[-1] = 20", "T_solide[-1] = T_solide[0] = 20"),
        (
            "solid",
            "integer-array",
            "resoudre(T_solide, B)",
            INTEGERS,
        ),
        ("solid", "crash", "resoudre(T_solide, B)", "resoudre(T_solide, cadre(20, 15))"),
        ("fin", "edge-frozen", "    T[:, -1] = (T[:, -2] + a * 10) / (1 + a)\n", ""),
        ("fin", "wrong-edge-condition", "15 * 0.05 / 400", "15 / 400"),
        ("fin", "wrong-edge-condition", "15 * 0.05 / 400", "15 * 0.1 / 400"),  # the step of another case
        ("fin", "wrong-sign", "15 * 0.05 / 400", "-15 * 0.05 / 400"),
        ("bridge", "wrong-edge-condition", "(T[bas + 1, mur:] + a * 20) / (1 + a)", "T[bas + 1, mur:]"),
        (
            "bridge",
            "wrong-edge-condition",
            "T[haut, mur:] = (T[haut - 1, mur:]",
            "T[haut, mur + 1 :] = (T[haut - 1, mur + 1 :]",
        ),
        ("bridge", "edge-frozen", "T[:bas, mur], T[haut + 1 :, mur] = T[:bas, mur - 1], T[haut + 1 :, mur - 1]", ""),
    ],
)
def test_a_mistake_is_named_and_spoils_no_other_case(marked, id, label, old, new):
    results = marked("laplace", changed(old, new))
    assert [finding.label for finding in results[id].findings] == [label], results[id].message.en
    assert list(statuses(results)) == [id]


def test_a_case_that_is_left_out_is_missing(marked):
    code = changed(LOOPS[LOOPS.index("# Solide") : LOOPS.index("# Ailette")], "", LOOPS)
    assert statuses(marked("laplace", code)) == {"solid": "missing"}


def test_a_fault_in_the_shared_solver_is_charged_once(marked):
    results = marked("laplace", changed("old = f.copy()", "old = f"))
    assert [finding.label for finding in results["capacitor"].findings] == ["not-converged"]
    assert statuses(results) == {"capacitor": "partial"} | dict.fromkeys(CASES[1:], "manual")


@pytest.mark.parametrize(
    ("id", "old", "new"),
    [
        ("omega_opt", "1 + np.pi", "1 - np.pi"),
        ("gradient", "/ (2 * delta)", "/ delta"),
        ("poisson", "delta**2) / 4", "delta**2) / 3"),
    ],
)
def test_a_case_built_on_a_wrong_answer_keeps_its_points(marked, id, old, new):
    results = marked("laplace", changed(old, new, LOOPS))
    assert [other for other, result in results.items() if result.status != "correct"] == [id]


def test_a_slow_case_goes_to_the_teacher_and_the_next_is_still_marked(marked):
    code = changed(
        "range(1500):\n        u = jacobi(u, libre)", "range(10**8):\n        u = jacobi(u, libre)", FUNCTIONS
    )
    results = marked("laplace", code, limits=Limits(cpu_seconds=6))
    assert statuses(results) == {"capacitor": "manual"}
    assert "slow" in results["capacitor"].message.en


def test_a_wrong_field_under_no_heading_goes_to_the_teacher(marked):
    assert statuses(marked("laplace", changed("[20.0] * Ny", "[0.0] * Ny", LISTS))) == {"solid": "manual"}


def test_a_fin_with_ghost_points_is_right(marked):
    code = """
a, T = 15 * 0.05 / 400, np.full((7, 16), 100.0)
for k in range(5000):
    G = np.pad(T, 1, mode="reflect")
    G[0, 1:-1] -= 2 * a * (T[0] - 10)
    G[-1, 1:-1] -= 2 * a * (T[-1] - 10)
    G[1:-1, -1] -= 2 * a * (T[:, -1] - 10)
    T[:, 1:] = ((G[2:, 1:-1] + G[:-2, 1:-1] + G[1:-1, 2:] + G[1:-1, :-2]) / 4)[:, 1:]
"""
    assert marked("laplace", code)["fin"].status == "correct"


@pytest.mark.parametrize("form", [starter, notebook])
def test_the_starter_s_headings_say_which_case_a_wrong_field_is_for(marked, form):
    code = """T = np.zeros((7, 16))
T[:, 0] = 50
for k in range(500):
    T[1:-1, 1:-1] = (T[2:, 1:-1] + T[:-2, 1:-1] + T[1:-1, 2:] + T[1:-1, :-2]) / 4
    T[0], T[-1] = T[1], T[-2]
"""
    if form is starter:
        results = marked("laplace", changed("# %% bridge", code + "# %% bridge", form(ASSIGNMENT, "fr")))
    else:
        whole = json.loads(form(ASSIGNMENT, "en"))
        whole["cells"][-3]["source"] = code
        results = marked("laplace", json.dumps(whole), "tp.ipynb")
    assert statuses(results) == dict.fromkeys(CASES, "missing") | {"fin": "partial"}


def test_a_solver_in_a_class(marked):
    code = """
class Plaque:
    def __init__(self, haut, autres):
        self.T = np.full((15, 20), float(autres))
        self.T[-1] = haut

    def resoudre(self):
        T = self.T
        for _ in range(900):
            T[1:-1, 1:-1] = (T[2:, 1:-1] + T[:-2, 1:-1] + T[1:-1, 2:] + T[1:-1, :-2]) / 4

p = Plaque(20, 60)
p.resoudre()
"""
    assert marked("laplace", code)["solid"].status == "correct"


def test_a_trial_of_poisson_s_sweep_is_no_case(marked):
    code = (
        LOOPS[: LOOPS.index("# Condensateur")]
        + """
# Essai de Poisson
f, g = np.zeros((9, 9)), np.ones((9, 9))
for k in range(50):
    poisson(f, cadre(9, 9), g, 0.1)
"""
    )
    assert statuses(marked("laplace", code)) == dict.fromkeys(CASES, "missing")


@pytest.mark.parametrize("number", range(4, 9))
def test_the_rest_of_the_demo_class_is_marked_without_the_teacher(marked, number):
    (path,) = ASSIGNMENT.demo.glob(f"copie-0{number}.*")
    results = marked("laplace", path.read_bytes(), path.name).values()
    assert {result.status for result in results} <= {"correct", "partial", "missing"}
    assert any(result.findings for result in results)


def test_an_insulated_bar_is_not_taken_for_a_wrong_fin(marked):
    assert marked("laplace", catalogue.load("neumann").model_code())["fin"].status == "manual"


def test_each_case_shows_what_it_printed(marked):
    results = marked("laplace", MODEL)
    assert [id for id in CASES if "V/m" in results[id].output] == ["point_effect"]


def test_a_right_peak_field_needs_no_telling_name(marked):
    slopes = "U = V_pointe\na, b = (U[2:, 1:-1] - U[:-2, 1:-1]) / 0.2, (U[1:-1, 2:] - U[1:-1, :-2]) / 0.2\n"
    peak = slopes + "print(((a**2 + b**2) ** 0.5)[B[1:-1, 1:-1] == 0].max())"
    code = changed('print(np.hypot(*gradient(V_pointe, B, delta)).max(), "V/m")', peak)
    assert marked("laplace", code)["point_effect"].status == "correct"
