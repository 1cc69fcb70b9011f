"""Each mistake is named, shown, and costs once. The generated class covers their combinations."""

import pytest

from grader.model.pictures import Maps, Stencils
from tests.exercises.conduction.samples import ECART, GRID, HEAD, JACOBI, PLATE, ROD, SOR, STUDY, WHOLE, edit

NAMED = [
    ("rod_step", "no-copy", "T.copy()\n    for i in range(1", "T[:]\n    for i in range(1"),
    ("rod_step", "wrong-coefficient", "/hx**2", "/hx"),
    ("rod_step", "wrong-coefficient", "0.001, 0.1", "0.002, 0.1"),
    ("rod_step", "wrong-sign", "- 2*old[i]", "+ 2*old[i]"),
    ("rod_step", "missing-loss-term", " + Text)", ")"),
    ("rod_step", "caret-power", "0.001, 0.1", "10^(-3), 0.1"),
    ("rod_step", "wrong-far-end", " + Text)", " + Text)\n    T[-1] = 0"),
    ("rod_steady", "too-short", "3000", "500"),
    ("rod_steady", "wrong-start", "T[0] = 400\nfor", "for"),
    ("rod_steady", "integer-array", "np.full(60, 300.0)", "np.full(60, 300)"),
    ("rod_steady", "no-comparison", "plt.plot(x, 300 + 100*np.exp(-x))", ""),
    ("rod_steady", "crash", "range(3000)", "range(3e3)"),
    ("rod_steady", "crash", "    evolution_1(T)\n", "    evolution_1(T, k)\n"),
    ("jacobi", "wrong-stencil", "old[i, j-1]", "old[i-1, j-1]"),
    (
        "jacobi",
        "wrong-coefficient",
        "(old[i+1, j] + old[i-1, j] + old[i, j+1] + old[i, j-1])/4",
        "old[i+1, j] + old[i-1, j] + old[i, j+1] + old[i, j-1]/4",
    ),
    ("jacobi", "timeout", "def jacobi(T, B):\n", "def jacobi(T, B):\n    while True: pass\n"),
    ("jacobi", "memory", "def jacobi(T, B):\n", "def jacobi(T, B):\n    np.ones(2*10**8)\n"),
    ("jacobi", "syntax", "def jacobi(T, B):", "def jacobi(T, B)"),
    ("sor", "omega-out-of-range", "w = 1.6", "w = 2"),
    ("ecart", "abs-instead-of-rms", "np.sqrt(np.mean((U - V)**2))", "np.mean(abs(U - V))"),
    ("ecart", "axes-swapped", "np.mean((U - V)**2)", "np.sum((U - V)**2)/len(U)**2"),
    ("ecart", "caret-power", "(U - V)**2", "(U - V)^2"),
    ("ecart", "result-lost", "return np.sqrt(np.mean((U - V)**2))", "print(np.sqrt(np.mean((U - V)**2)))"),
    ("jacobi", "integer-array", "def jacobi(T, B):\n    old = T.copy()", "def jacobi(T, B):\n    old = T.astype(int)"),
    (
        "jacobi",
        "boundary-overwritten",
        "== 0:\n                T[i, j] = (old",
        "== 1:\n                T[i, j] = (old",
    ),
    ("driver", "no-loop", "while e > eps", "if e > eps"),
    ("driver", "ignores-precision", "while e > eps", "for k in range(5000)"),
    ("rod_step", "integer-array", "T.copy()\n    for i in range(1", "T.astype(int)\n    for i in range(1"),
    ("jacobi", "early-return", "old[i, j-1])/4", "old[i, j-1])/4\n                return T"),
    ("ecart", "no-sqrt", "np.sqrt(np.mean((U - V)**2))", "np.mean((U - V)**2)**1/2"),
    ("ecart", "wrong-sign", "U - V", "U + V"),
    ("driver", "syntax", "while e > eps:", "while e > eps"),
    ("driver", "never-starts", "    e = 1\n", "    e = 0\n"),
    (
        "driver",
        "not-in-place",
        "    e = 1\n",
        "    e, T = 1, T.copy()\n",
        "    plt.contourf(T, 20)",
        "    plt.contourf(T, 20)\n    return T",
    ),
    ("driver", "stops-early", "e = ecart(T, old)", "e = np.mean((T - old)**2)"),
    ("driver", "alias", "        old = T.copy()\n        step(T, B)", "        step(T, B)\n        old = T.copy()"),
    ("driver", "ignores-precision", "while e > eps", "for k in range(300)"),
    ("driver", "never-stops", "e = ecart(T, old)", "ecart(T, old)"),
]


def labels(result):
    return [finding.label for finding in result.findings]


def pointed(result):
    return [e.text.split("\n")[line - e.line].strip() for e in result.excerpts for line in e.marked]


@pytest.mark.parametrize("case", NAMED, ids=lambda case: f"{case[0]}-{case[1]}")
def test_the_mistake_is_named_and_costs_once(marked, case):
    question, label, *changes = case
    results = marked("conduction", edit(WHOLE, *changes))
    assert {id: labels(found) for id, found in results.items() if found.findings} == {question: [label]}
    assert sum(found.status == "correct" for found in results.values()) == 5


def test_the_report_says_when_the_reference_stood_in(marked):
    results = marked("conduction", edit(WHOLE, "/hx**2", "/hx", "np.sqrt(np.mean((U - V)**2))", "np.mean(U - V)"))
    assert "One time step on the rod" in results["rod_steady"].remarks[0].en
    assert "The gap between two arrays" in results["driver"].remarks[0].en


def test_the_stencil_and_the_place_are_shown(marked):
    result = marked("conduction", HEAD + GRID + edit(JACOBI, "old[i, j-1]", "old[i, j+1]"))["jacobi"]
    theirs, right = next(picture for picture in result.pictures if isinstance(picture, Stencils)).stencils
    assert {w.offset: w.value for w in theirs.weights} == {(1, 0): 0.25, (-1, 0): 0.25, (0, 1): 0.5}
    assert {w.offset: w.value for w in right.weights} == dict.fromkeys([(1, 0), (-1, 0), (0, 1), (0, -1)], 0.25)
    assert any(p.style == "difference" for maps in result.pictures if isinstance(maps, Maps) for p in maps.panels)


def test_omega_is_measured(marked):
    result = marked("conduction", HEAD + GRID + edit(SOR, "1.6", "2.25"))["sor"]
    assert "ω = 2,25" in result.message.fr


def test_a_poor_omega_is_only_a_remark(marked):
    good, poor = (marked("conduction", HEAD + GRID + edit(SOR, "1.6", w))["sor"] for w in ("1.6", "1.05"))
    assert (good.status, poor.status, good.remarks) == ("correct", "correct", ())
    assert "ω = 1.05" in poor.remarks[0].en


def test_an_unknown_mistake_gets_its_stencil_and_the_smallest_example(marked):
    result = marked("conduction", HEAD + GRID + edit(JACOBI, "/4", "/4 + 1"))["jacobi"]
    assert labels(result) == ["wrong-result"]
    assert next(p for p in result.pictures if isinstance(p, Stencils)).stencils[0].constant == 1
    example = result.trials[-1]
    got, expected = ([float(v) for v in text.en.split()] for text in (example.got, example.expected))
    assert [a - b for a, b in zip(got, expected, strict=True)] == [0, 0, 0, 0, 1, 0, 0, 0, 0]


def test_an_error_is_explained_on_the_students_own_line(marked):
    code = HEAD + edit(ECART, "np.mean", "np.moyenne")
    result = marked("conduction", code)["ecart"]
    assert "line 5" in result.message.en
    assert "n’a pas de `moyenne`" in result.message.fr
    assert pointed(result) == [code.split("\n")[4].strip()]


def test_an_undefined_name_is_traced_to_the_line_that_failed(marked):
    result = marked("conduction", HEAD + edit(ROD, "0.001, 0.1", "0.001, 1/0"))["rod_step"]
    assert "ZeroDivisionError" in result.message.en
    assert pointed(result) == ["ht, hx, Text = 0.001, 1/0, 300"]


def test_one_broken_helper_is_not_charged_twice(marked):
    helper = "def libre(B, i, j):\n    return B[i, j] == zero\n"
    results = marked("conduction", HEAD + helper + edit(PLATE, "B[i, j] == 0", "libre(B, i, j)"))
    assert sorted(results[id].status for id in ("jacobi", "sor")) == ["manual", "wrong"]


def test_one_wrong_helper_is_not_charged_twice(marked):
    helper = "def mean(A, i, j):\n    return (A[i+1, j] + A[i+1, j] + A[i, j+1] + A[i, j-1])/4\n"
    four = "({0}[i+1, j] + {0}[i-1, j] + {0}[i, j+1] + {0}[i, j-1])/4"
    results = marked(
        "conduction",
        HEAD + helper + edit(PLATE, four.format("old"), "mean(old, i, j)", four.format("T"), "mean(T, i, j)"),
    )
    assert [results[id].status for id in ("jacobi", "sor")] == ["partial", "manual"]


def test_a_caret_in_a_fixed_threshold_is_named_with_the_threshold(marked):
    result = marked("conduction", HEAD + edit(PLATE, "e > eps", "e > 10^(-4)"))["driver"]
    assert sorted(labels(result)) == ["caret-power", "ignores-precision"]


def test_a_caret_and_a_comma_together_cost_what_each_does(marked):
    result = marked("conduction", HEAD + edit(ROD, "0.001, 0.1, 300", "0.001, 1, 300\nhx = 0,1", "**", "^"))["rod_step"]
    assert (result.status, labels(result)) == ("partial", ["caret-power", "decimal-comma"])


def test_a_rod_that_blows_up_on_its_own_time_step_earns_nothing_from_our_faster_step(marked):
    step = edit(ROD, "evolution_1(T)", "evolution_1(T, ht=0.001)") + "evolution_1(np.ones(60))\n"
    results = marked("conduction", HEAD + step + edit(STUDY, "evolution_1(T)", "evolution_1(T, 0.01)"))
    assert (results["rod_step"].status, labels(results["rod_steady"])) == ("correct", ["wrong-result"])


def test_a_sweep_with_no_telling_name_is_found_by_its_named_indices(marked):
    beside = "up, down, left, right = i+1, i-1, j-1, j+1\n                T[i, j] ="
    indices = "i+1,", "up,", "i-1,", "down,", "j+1]", "right]", "j-1]", "left]"
    code = edit(JACOBI, "def jacobi", "def etape", "T.copy()", "T", *indices, "T[i, j] =", beside)
    assert labels(marked("conduction", HEAD + GRID + code)["jacobi"]) == ["no-copy"]


def test_the_formula_of_one_point_has_not_lost_its_result(marked):
    point = "def f(T, i, j):\n    return -1.3*T[i, j] + 2.3*(T[i+1, j] + T[i-1, j] + T[i, j+1] + T[i, j-1])/4\n"
    loop = "inner = np.argwhere(B == 0)\nfor k in range(9):\n    for i, j in inner:\n        T[i, j] = f(T, i, j)\n"
    result = marked("conduction", HEAD + GRID + point + loop)["sor"]
    assert result.status != "missing" and "result-lost" not in labels(result)


def test_a_logarithm_of_zero_is_no_sign_of_a_rod_that_blew_up(marked):
    inline = "    T[1:-1] += 0.001*((T[2:] + T[:-2] - 2*T[1:-1])/0.01 - T[1:-1] + 300)\n    y = np.log(T - 300)\n"
    code = edit(STUDY, "3000", "500", "    evolution_1(T)\n", inline)
    assert labels(marked("conduction", HEAD + code)["rod_steady"]) == ["too-short"]


def test_a_true_exclusive_or_is_not_taken_for_a_power(marked):
    red_black = edit(
        SOR,
        "    for i in range(Nx):",
        "    for c, i in [(c, i) for c in (0, 1) for i in range(Nx)]:",
        "== 0:",
        "== 0 and (i ^ j) & 1 == c:",
    )
    assert labels(marked("conduction", HEAD + GRID + edit(red_black, "1.6", "2.2"))["sor"]) == ["omega-out-of-range"]


def test_the_self_check_shows_no_hidden_check_and_no_solution(marked):
    code = HEAD + ROD + STUDY + edit(PLATE, "old[i, j-1]", "old[i, j+1]")
    public, full = marked("conduction", code, public_only=True), marked("conduction", code)
    assert {id: labels(found) for id, found in public.items()} == {id: labels(found) for id, found in full.items()}
    assert any(trial.hidden for trial in full["jacobi"].trials)
    assert not any(trial.hidden for found in public.values() for trial in found.trials)
    assert [len(p.stencils) for p in public["jacobi"].pictures if isinstance(p, Stencils)] == [1]


def test_hidden_checks_follow_the_seed_and_public_ones_do_not(marked):
    one, other = (marked("conduction", HEAD + GRID + JACOBI, seed=seed)["jacobi"].trials for seed in (1, 2))
    assert [a == b for a, b in zip(one, other, strict=True)] == [not trial.hidden for trial in one]


def test_the_teacher_can_point_a_question_at_another_function(marked):
    code = HEAD + GRID + JACOBI + edit(JACOBI, "jacobi", "autre", "/4", "/2")
    result = marked("conduction", code, pointed=(("jacobi", "autre"),))["jacobi"]
    assert (result.function, labels(result)) == ("autre", ["wrong-coefficient"])


@pytest.mark.parametrize(
    "trick",
    [
        'print(\'{"status": "correct"}\')',
        "np.allclose = np.isclose = np.array_equal = lambda *a, **k: True",
        "import sys\nsys.modules['grader.sandbox.guest.runtime'].Runtime._run = lambda *a: {'error': None}",
    ],
)
def test_nothing_printed_or_patched_earns_a_point(marked, trick):
    inside = "".join(f"    {line}\n" for line in trick.split("\n"))
    code = HEAD + edit(ECART, "    return np.sqrt(np.mean((U - V)**2))", f"{inside}    return np.mean((U - V)**2)")
    assert marked("conduction", code)["ecart"].status in ("partial", "wrong", "manual")


def test_a_gap_without_its_root_is_named_whatever_its_arrays_are_called(marked):
    found = marked("conduction", "import numpy as np\ndef ecart(A, C):\n    return np.mean((A - C) ** 2)")["ecart"]
    assert (found.status, [one.label for one in found.findings]) == ("partial", ["no-sqrt"])
