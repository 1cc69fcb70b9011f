"""Puts the parts of a made-up copy together, with the litter of a real one."""

import json
import random
import re
from dataclasses import dataclass

from tests.generator import plate, rod
from tests.generator.style import Style, function, indent

_MISTAKES = {
    "rod_step": rod.STEP_MISTAKES,
    "rod_steady": rod.STUDY_MISTAKES,
    "jacobi": plate.JACOBI_MISTAKES,
    "sor": plate.SOR_MISTAKES,
    "ecart": plate.ECART_MISTAKES,
    "driver": plate.DRIVER_MISTAKES,
}
_IMPORTS = {
    "np": "import numpy as np\nimport matplotlib.pyplot as plt",
    "math": "from math import *\nimport numpy as np\nfrom matplotlib import pyplot as plt",
    "pylab": "from pylab import *",
}
_LITTER = [
    "import outils_absents",
    "print 'partie suivante'",
    "nom = input('Nom ? ')",
    "def affiche(y)\n    plt.plot(y",
    "print(variable_oubliee)",
    "def trace_profil(y, titre):\n    plt.plot(y)\n    plt.title(titre)",
    "def SOR_matrice(A, y, w):\n    v = np.zeros(len(y))\n    for i in range(len(y)):\n"
    "        v[i] += w*(y[i] - A[i] @ v)/A[i, i]\n    return v",
    "attente = 0\nwhile attente >= 0:\n    attente += 1",
    "exit()",
]
_SCHEME = "Le schéma est celui d'Euler explicite en temps, avec une différence centrée pour la dérivée seconde."
_CASES = "Avec un bord chaud, la sur-relaxation demande bien moins d'itérations que Jacobi pour la même carte."


@dataclass
class MadeUp:
    cells: list[tuple[str, str]]  # ("code" or "markdown", text)
    mistakes: dict[str, set[str]]  # for each code question; empty for a right answer
    form: str

    def script(self):
        return "\n\n".join(text if kind == "code" else f"# {text}" for kind, text in self.cells) + "\n"

    def notebook(self):
        outputs = {"code": {"outputs": [], "execution_count": None}, "markdown": {}}
        cells = [{"cell_type": kind, "metadata": {}, "source": text, **outputs[kind]} for kind, text in self.cells]
        return json.dumps({"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 4})

    def file(self, stem="tp"):
        if self.form == "notebook":
            return f"{stem}.ipynb", self.notebook().encode()
        text = self.script().replace("    ", "\t") if self.form == "tabs" else self.script()
        return f"{stem}.py", text.encode("utf-16" if self.form == "utf-16" else "utf-8")


def made_up(seed, names=None, rate=0.25, litter=True, demos=True):
    """`rate` is the share of wrong answers; `names` renames variables and changes nothing else."""
    rng = random.Random(seed)
    style = Style(rng)
    wrong = {question: _draw(rng, known, rate) for question, known in _MISTAKES.items()}
    if style.layout in ("globals", "class", "switch"):  # these have no argument to leave alone, or share one `def`
        for question in ("jacobi", "sor"):
            wrong[question] -= {"not-in-place", "result-lost", "syntax"}
    wrong["driver"] -= {"ignores-function"} if style.layout in ("class", "switch") else set()
    cells = [_IMPORTS[style.imports], "{ht} = 0.001\n{hx} = 0.1\n{air} = 300", ("markdown", _SCHEME)]
    cells += ["def evolution_1({T}):\n    {T}[1] = {T}[0]  # premier essai"] * (rng.random() < 0.15)
    cells.append(rod.step(style, wrong["rod_step"]))
    cells.append(rod.study(style, wrong["rod_steady"], "not-in-place" in wrong["rod_step"], demos))
    cells += rng.sample(_LITTER, rng.choice([0, 0, 1, 2])) if litter else []
    cells += [*_plate(style, wrong, demos), ("markdown", _CASES)]
    cells = [cell if isinstance(cell, tuple) else ("code", _spelled(cell, style, names or {})) for cell in cells]
    return MadeUp(cells, wrong, rng.choice(["script"] * 3 + ["notebook"] * 3 + ["tabs", "utf-16"]))


def _draw(rng, known, rate):
    if rng.random() >= rate:
        return set()
    first, second = rng.sample(sorted(known), 2)
    together = known[first] != known[second] and "alone" not in (known[first], known[second])
    return {first, second} if together and rng.random() < 0.3 else {first}


def _spelled(code, style, names):
    code = code.format(**style.names | names)
    return re.sub(r"\b(np|plt)\.", "", code).replace("max(", "amax(") if style.imports == "pylab" else code


def _plate(style, wrong, demos):
    rng, passed = style.rng, style.step_arguments
    cells, calls = [plate.set_up(style)], ["{jacobi}", "{sor}"]
    if style.omega in ("global", "default", "argument"):
        cells.append(f"{{omega}} = {plate.omega(style, wrong['sor'])}")
    jacobi, sor = plate.sweep(style, wrong["jacobi"], False), plate.sweep(style, wrong["sor"], True)
    listed = ", ".join(passed)
    if style.layout == "switch":
        branches = ["if mode == 'jacobi':", *indent(jacobi), "else:", *indent(sor)]
        cells.append(function(f"balayage({listed}, mode='jacobi')", branches))
        calls = ["balayage", f"lambda {listed}: balayage({listed}, 'sor')"]
    elif style.layout == "class":
        methods = [function("__init__(self, {T}, {B})", ["self.{T} = {T}", "self.{B} = {B}"])]
        methods += [
            function(f"{name}(self)", [re.sub(r"(\{[TB]\})", r"self.\1", line) for line in body])
            for name, body in zip(calls, (jacobi, sor), strict=True)
        ]
        cells += ["\n".join(["class Domaine:", *indent("\n\n".join(methods).split("\n"))]), "objet = Domaine({T}, {B})"]
        calls = [f"objet.{name}" for name in calls]
    else:
        extra = {"default": ["{omega}={omega}"], "argument": ["{omega}"]}.get(style.omega, [])
        first = function(f"{{jacobi}}({listed})", jacobi)
        cells.append(first.replace("):", ")", 1) if "syntax" in wrong["jacobi"] else first)
        cells.append(function(f"{{sor}}({', '.join(passed + extra)})", sor))
        if style.omega == "argument":
            calls[1] = f"lambda {listed}: {{sor}}({', '.join(passed + extra)})"
    arguments = ["{step}", "{T}", "{eps}", *(["{B}"] if style.mask_passed and rng.random() < 0.6 else [])]
    rng.shuffle(arguments)
    returned = "not-in-place" in wrong["jacobi"] | wrong["sor"]
    hard_coded = "{sor}" if returned and "not-in-place" in wrong["sor"] and style.omega != "argument" else "{jacobi}"
    cells += [plate.ecart(style, wrong["ecart"])]
    cells += [function("dessine(champ)", ["plt.contourf(champ, 20)", "plt.show()"])] * (style.plot == "helper")
    cells += [plate.driver(style, wrong["driver"], arguments, hard_coded, returned)]
    runs = [f"{{driver}}({', '.join(arguments)})".replace("{step}", call).replace("{eps}", "1e-2") for call in calls]
    guarded = ["\n".join(["if __name__ == '__main__':", *indent(runs)])]
    return cells + ((guarded if rng.random() < 0.2 else runs) if demos else [])
