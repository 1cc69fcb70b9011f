"""Makes up notebooks for `conduction` that all three tools can mark: fixed names, and nbgrader's cell metadata."""

import json
import random
from collections.abc import Collection, Mapping
from typing import Any

CLASSES = {"definitions only": False, "with demos": True}
QUESTIONS = ("rod_step", "rod_steady", "jacobi", "sor", "ecart", "driver")
# None of these keeps a loop from ending.
MISTAKES = (
    ("jacobi", "no-copy"),
    ("rod_step", "missing-loss-term"),
    ("ecart", "no-sqrt"),
    ("driver", "alias"),
    ("sor", "omega-one"),
    ("rod_steady", "too-short"),
    ("jacobi", "points-skipped"),
    ("rod_step", "no-copy"),
    ("ecart", "no-mean"),
    ("driver", "no-plot"),
    ("sor", "points-skipped"),
    ("driver", "iteration-cap"),
)
PREAMBLE = "import matplotlib.pyplot as plt\nimport numpy as np\n\nh_tau = 0.001\nh_x = 0.1\nT_ext = 300.0"
_WRITTEN = {
    "rod_steady": "Le schéma est celui d'Euler explicite en temps, avec une différence centrée en espace.",
    "driver": "Avec un bord chaud, la sur-relaxation demande bien moins d'itérations que Jacobi.",
}


def mistakes_of(number: int) -> dict[str, str]:
    """Every fourth copy has one, so that 48 copies show each once."""
    return dict([MISTAKES[number // 4 % len(MISTAKES)]]) if number % 4 == 1 else {}


def right_answers(number: int, demos: bool) -> set[str]:
    """The rod's long run is a demo: a copy with definitions only does not answer that question."""
    return set(QUESTIONS) - set(mistakes_of(number)) - (set() if demos else {"rod_steady"})


def notebook(number: int, demos: bool) -> str:
    rng, wrong = random.Random(number), mistakes_of(number)
    old = rng.choice(["old", "ancien", "T0", "copie", "avant", "Tp", "memo", "prec"])
    answers = {
        "rod_step": _rod_step(rng, old, wrong.get("rod_step")),
        "jacobi": _jacobi(rng, old, wrong.get("jacobi")),
        "sor": _sor(rng, wrong.get("sor")),
        "ecart": _ecart(rng, wrong.get("ecart")),
        "driver": _driver(rng, old, wrong.get("driver")),
    }
    if demos:
        answers |= {"rod_steady": _rod_run(rng, wrong.get("rod_steady")), "cases": _plate_runs(rng)}
    return assembled(f"# Copie fictive {number}\n{PREAMBLE}", answers, {})


def assembled(preamble: str, answers: Mapping[str, str], tests: Mapping[str, str]) -> str:
    """A student's test cells are empty, as nbgrader releases them when the tests are hidden."""
    cells = [_cell("preamble", preamble, {"solution"})]
    for question in QUESTIONS:
        cells.append(_cell(f"answer_{question}", answers.get(question, ""), {"solution"}))
        cells.append(_cell(question, tests.get(question, ""), {"grade", "locked"}, points=1))
        if text := _WRITTEN.get(question):
            cells.append({"cell_type": "markdown", "id": f"text_{question}", "metadata": {}, "source": text})
    cells.append(_cell("cases", answers.get("cases", ""), {"solution"}))
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return json.dumps({"cells": cells, "metadata": {"kernelspec": kernel}, "nbformat": 4, "nbformat_minor": 5})


def _cell(name: str, source: str, flags: Collection[str], **more: int) -> dict[str, Any]:
    marks = {flag: flag in flags for flag in ("grade", "solution", "locked", "task")}
    metadata = {"nbgrader": {"grade_id": name, "schema_version": 3, **marks, **more}}
    return {
        "cell_type": "code",
        "id": name,
        "metadata": metadata,
        "source": source,
        "outputs": [],
        "execution_count": None,
    }


def _function(header: str, lines: list[str]) -> str:
    return "\n    ".join([f"def {header}:", *lines])


def _kept(rng: random.Random, old: str, is_alias: bool) -> str:
    return f"{old} = " + ("T" if is_alias else rng.choice(["T.copy()", "np.copy(T)", "np.array(T)"]))


def _rod_step(rng: random.Random, old: str, wrong: str | None) -> str:
    by_loop = rng.random() < 0.7 or wrong == "no-copy"
    at, left, right = ("i", "i-1", "i+1") if by_loop else ("1:-1", ":-2", "2:")
    loss = "" if wrong == "missing-loss-term" else rng.choice([f" - {old}[{at}] + T_ext", f" - ({old}[{at}] - T_ext)"])
    update = f"T[{at}] = {old}[{at}] + h_tau*(({old}[{right}] + {old}[{left}] - 2*{old}[{at}])/h_x**2{loss})"
    lines = ["for i in range(1, len(T) - 1):", f"    {update}"] if by_loop else [update]
    return _function("evolution_1(T)", [_kept(rng, old, wrong == "no-copy"), *lines])


def _rod_run(rng: random.Random, wrong: str | None) -> str:
    return f"""steps = {500 if wrong else rng.randrange(5000, 10001, 500)}
rod = {rng.choice(["np.full(60, T_ext)", "T_ext*np.ones(60)"])}
rod[0] = 400
for _ in range(steps):
    evolution_1(rod)
x = h_x*np.arange(60)
theory = T_ext + 100*np.exp(-x)
plt.plot(x, rod, "{rng.choice("o+x.")}")
plt.plot(x, theory)
plt.show()"""


def _mean(rng: random.Random, array: str, places: Collection[str] = ("i+1, j", "i-1, j", "i, j+1", "i, j-1")) -> str:
    total = " + ".join(f"{array}[{at}]" for at in rng.sample(list(places), 4))
    return rng.choice([f"({total})/4", f"0.25*({total})"])


def _loops(rng: random.Random, value: str, wrong: str | None) -> list[str]:
    over = "range(1, {} - 2)" if wrong == "points-skipped" else rng.choice(["range({})", "range(1, {} - 1)"])
    return [
        f"for i in {over.format('Nx')}:",
        f"    for j in {over.format('Ny')}:",
        f"        if {rng.choice(['B[i, j] == 0', 'not B[i, j]'])}:",
        f"            T[i, j] = {value}",
    ]


def _jacobi(rng: random.Random, old: str, wrong: str | None) -> str:
    if wrong or rng.random() < 0.75:
        lines = ["Nx, Ny = T.shape", *_loops(rng, _mean(rng, old), wrong)]
    else:
        mean = _mean(rng, old, ("2:, 1:-1", ":-2, 1:-1", "1:-1, 2:", "1:-1, :-2"))
        lines = [f"T[1:-1, 1:-1] = np.where(B[1:-1, 1:-1] == 0, {mean}, {old}[1:-1, 1:-1])"]
    return _function("jacobi(T, B)", [_kept(rng, old, wrong == "no-copy"), *lines])


def _sor(rng: random.Random, wrong: str | None) -> str:
    w, mean = rng.choice(["w", "omega"]), _mean(rng, "T")
    factor = "1" if wrong == "omega-one" else rng.choice(["2/(1 + np.pi/Nx)", "2/(1 + np.pi/max(Nx, Ny))", "1.7"])
    value = rng.choice([f"(1 - {w})*T[i, j] + {w}*{mean}", f"T[i, j] + {w}*({mean} - T[i, j])"])
    return _function("sor(T, B)", ["Nx, Ny = T.shape", f"{w} = {factor}", *_loops(rng, value, wrong)])


def _ecart(rng: random.Random, wrong: str | None) -> str:
    loops = ["for i in range(len(U)):", "    for j in range(len(U[0])):", "        s += (U[i, j] - V[i, j])**2"]
    lines = rng.choice([["s = 0", *loops], ["s = np.sum((U - V)**2)"], ["s = np.linalg.norm(U - V)**2"]])
    mean = "s" if wrong == "no-mean" else "s/U.size"
    root = "{}" if wrong == "no-sqrt" else rng.choice(["np.sqrt({})", "({})**0.5"])
    return _function("ecart(U, V)", [*lines, f"return {root.format(mean)}"])


def _driver(rng: random.Random, old: str, wrong: str | None) -> str:
    turn = [f"    {line}" for line in (_kept(rng, old, wrong == "alias"), "evolution(T, B)", f"e = ecart(T, {old})")]
    stop = ["    if e < precision:", "        break"]
    loop = rng.choice([["e = np.inf", "while e > precision:", *turn], ["while True:", *turn, *stop]])
    loop = ["for _ in range(100):", *turn, *stop] if wrong == "iteration-cap" else loop
    plot = (
        [] if wrong == "no-plot" else [f"plt.contourf(T, {rng.choice([15, 20, 30])})", "plt.colorbar()", "plt.show()"]
    )
    return _function("resolution(evolution, T, B, precision)", loop + plot)


def _plate_runs(rng: random.Random) -> str:
    shape = rng.randint(16, 24), rng.randint(16, 24)
    return f"""for method in (jacobi, sor):
    B = np.ones({shape})
    B[1:-1, 1:-1] = 0
    T = np.full({shape}, 300.0)
    T[{rng.choice(["0, :", "-1, :", ":, 0"])}] = 400
    resolution(method, T, B, {rng.choice(["1e-2", "1e-3"])})"""
