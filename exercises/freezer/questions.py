"""The questions of `freezer`: what is asked, and how an answer is recognised."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from exercises.freezer import looks, slips, wall
from exercises.shared import grids
from grader.authoring import Assignment, Blank, Input, Text
from reference import freezer

assignment = Assignment(
    "freezer",
    Text("The wall of a freezer", "La paroi d’un congélateur"),
    Text(
        "A freezer at −18 °C stands in a room at 19 °C. We look for the steady temperature in its wall, in one "
        "dimension and then in two. After the CCS2 MPI 2023 paper, whose question numbers are kept.",
        "Un congélateur à −18 °C se trouve dans une pièce à 19 °C. On cherche la température de sa paroi en régime "
        "permanent, à une dimension puis à deux. D’après l’épreuve CCS2 MPI 2023, dont la numérotation est conservée.",
    ),
    preamble="import numpy as np\n\nN_int = 100\nN_paroi = 40\nN = N_int + 2 * N_paroi\nT_out = 19.0\nT_in = -18.0",
    folder=Path(__file__).parent,
)
_STEP = {"Δx": ("dx", "δx", "h", "pas")}
_FIELD: dict[str, Any] = {"symbols": _STEP, "functions": [("T", "x", "Δx", "i")]}
_SUM = "T(x+Δx) + T(x-Δx)"


def _taylor(signs: str, second: int = 2, third: int = 6) -> str:
    terms = ("Δx T'(x)", f"Δx^2 T''(x)/{second}", f"Δx^3 T'''(x)/{third}")
    return "T(x)" + "".join(f" {sign} {term}" for sign, term in zip(signs, terms, strict=False))


def _expansion(left: str, signs: str, key: str, wrong_signs: tuple[str, ...] = ()) -> Blank:
    wrong = {
        slips.FACTORIALS: [_taylor(signs, *divisors) for divisors in ((1, 1), (2, 3), (2, 1), (1, 6))],
        slips.LOW_ORDER: [_taylor(signs[:2])],
    }
    wrong |= {slips.BACKWARD_SIGN: [_taylor(one) for one in wrong_signs]} if wrong_signs else {}
    return Blank(left, _taylor(signs), key=key, wrong=wrong)


assignment.formula(
    "q40",
    2,
    Text("Q40. The step and the abscissas", "Q40. Le pas et les abscisses"),
    Blank("Δx", "D/(N-1)", key="step", wrong={slips.INTERVALS: ("D/N", "D/(N+1)", "D/(N-2)")}),
    Blank("x_i", "i Δx", key="abscissa", wrong={slips.SHIFTED: ("(i-1) Δx", "(i+1) Δx")}, knowing=("x_0 = 0",)),
    symbols={**_STEP, "D": (), "N": (), "i": (), "x_0": ()},
    statement=Text(
        "A wall of thickness D carries N evenly spaced points, numbered from 0 on one face to N − 1 on the other. "
        "Give the step Δx in terms of D and N, then the abscissa x_i of point i in terms of i and Δx.",
        "Un mur d’épaisseur D porte N points régulièrement espacés, numérotés de 0 sur une face à N − 1 sur l’autre. "
        "Donnez le pas Δx en fonction de D et N, puis l’abscisse x_i du point i en fonction de i et Δx.",
    ),
)
assignment.formula(
    "q41",
    2,
    Text("Q41. Two Taylor expansions", "Q41. Deux développements de Taylor"),
    _expansion("T(x+Δx)", "+++", "forward"),
    _expansion("T(x-Δx)", "-+-", "backward", ("---", "-++", "+++", "--+")),
    statement=Text(
        "Expand T(x+Δx) and T(x−Δx) to order 3 in Δx. You may write the derivatives T'(x), T''(x) and T'''(x).",
        "Développez T(x+Δx) et T(x−Δx) à l’ordre 3 en Δx. Vous pouvez noter les dérivées T'(x), T''(x) et T'''(x).",
    ),
    **_FIELD,
)
assignment.formula(
    "q42",
    2,
    Text("Q42. The second derivative", "Q42. La dérivée seconde"),
    Blank(
        "T''(x)",
        f"({_SUM} - 2 T(x))/Δx^2",
        key="derivative",
        wrong={
            slips.SIGN: (f"({_SUM} + 2 T(x))/Δx^2", f"(2 T(x) - ({_SUM}))/Δx^2", "(T(x+Δx) - T(x-Δx) - 2 T(x))/Δx^2"),
            slips.STEP_POWER: tuple(f"({_SUM} - 2 T(x)){end}" for end in ("/Δx", "/(2 Δx)", "*Δx^2", "/Δx^3", "")),
            slips.COEFFICIENT: (f"({_SUM} - 2 T(x))/(2 Δx^2)", f"2 ({_SUM} - 2 T(x))/Δx^2", f"({_SUM} - T(x))/Δx^2"),
        },
        follows={slips.FACTORIALS: f"({_SUM} - 2 T(x))/(2 Δx^2)"},
    ),
    statement=Text(
        "Deduce an approximation of T''(x) that uses only Δx and the values of T at x − Δx, x and x + Δx.",
        "Déduisez-en une approximation de T''(x) qui n’utilise que Δx et les valeurs de T en x − Δx, x et x + Δx.",
    ),
    uses=("q41",),
    **_FIELD,
)
assignment.formula(
    "q43",
    2,
    Text("Q43. The mean of the neighbours", "Q43. La moyenne des voisins"),
    Blank("T_i", "(T_{i-1} + T_{i+1})/2"),
    statement=Text(
        "In the steady state the second derivative of T is zero. Prove that the temperature T_i at an inner point is "
        "the mean of those at points i − 1 and i + 1. Write your reasoning, then the relation that you reach.",
        "En régime permanent, la dérivée seconde de T est nulle. Démontrez que la température T_i d’un point "
        "intérieur est la moyenne de celles des points i − 1 et i + 1. Rédigez votre raisonnement, puis la "
        "relation obtenue.",
    ),
    model_text=Text(
        "T'' = 0 at x_i, so by Q42 (T[i+1] + T[i−1] − 2 T[i]) / Δx² = 0, whence T[i] = (T[i−1] + T[i+1]) / 2, for "
        "1 ≤ i ≤ N − 2. The result is in the statement: the points are for the reasoning.",
        "T'' = 0 en x_i, donc d’après Q42 (T[i+1] + T[i−1] − 2 T[i]) / Δx² = 0, d’où T[i] = (T[i−1] + T[i+1]) / 2, "
        "pour 1 ≤ i ≤ N − 2. Le résultat figure dans l’énoncé : les points vont au raisonnement.",
    ),
    hints=("laplace", "derivee seconde", "second derivative", "nulle", "permanent", "stationnaire", "steady", "t_i"),
    argued=True,
    starter="…\nT_i = …",
    **_FIELD,
)

_T = Input("T", "array", grids.FIELD_NAMES, rank=2)
_T_IN = Input("T_in", "number", ("Tint*", "Tcong*", "Tfroid*", "Tcold"), optional=True, default=freezer.T_IN)
_T_OUT = Input("T_out", "number", ("Text*", "Tlab*", "Tchaud*", "Thot", "Tamb*"), optional=True, default=freezer.T_OUT)
_DATA = (
    Input("N_paroi", "count", ("paroi", "Nmur", "Nwall", "wall", "ep*", "e"), optional=True, default=freezer.N_PAROI),
    Input("N_int", "count", ("Ninterieur", "Ninside", "Nin"), optional=True, default=freezer.N_INT),
    _T_IN,
    _T_OUT,
)
COND_LIM = assignment.function(
    "cond_lim",
    3,
    Text("The boundary conditions", "Les conditions aux limites"),
    wall.cond_lim,
    statement=Text(
        "In two dimensions, `T` has N × N points: a central square of `N_int` points a side, with `N_paroi` points of "
        "wall on each side of it. Write `cond_lim(T)`, which sets in place the whole central square to `T_in` and the "
        "four edges of the array to `T_out`. The other points keep their value.",
        "À deux dimensions, `T` compte N × N points : un carré central de `N_int` points de côté, bordé de chaque "
        "côté par `N_paroi` points de paroi. Écrivez `cond_lim(T)`, qui met sur place tout le carré central à `T_in` "
        "et les quatre bords du tableau à `T_out`. Les autres points gardent leur valeur.",
    ),
    names=("cond_lim", "condition* lim*", "conditions aux limites", "conditions limites"),
    hints=("cl", "bc", "limite*", "bord*", "boundar*", "impose*", "fixe*"),
    inputs=(_T, *_DATA),
    portable=True,
    resembles=looks.cond_lim,
    starter="def cond_lim(T):\n    ...",
)
ITERATE = assignment.function(
    "iterate",
    3,
    Text("One iteration", "Une itération"),
    wall.iterate,
    statement=Text(
        "Write `iterate(T, old)`, which gives each point of `T` off the four edges the mean of its four neighbours in "
        "`old`, the previous grid. It changes `T` in place, and leaves `old` as it is.",
        "Écrivez `iterate(T, old)`, qui donne à chaque point de `T` situé hors des quatre bords la moyenne de ses "
        "quatre voisins dans `old`, la grille précédente. Elle modifie `T` sur place, et laisse `old` intact.",
    ),
    names=("iterate",),
    hints=("iter*", "etape", "step", "balayage", "sweep", "moyenne", "relax*"),
    inputs=(_T, Input("old", "array", ("ancien*", "Told", "prec*", "prev*", "Tprec*", "avant"), 2, True), *_DATA),
    portable=True,
    uses=("cond_lim",),
    resembles=looks.iterate,
    starter="def iterate(T, old):\n    ...",
)
assignment.formula(
    "q44",
    2,
    Text("Q44. Does the program converge?", "Q44. Le programme converge-t-il ?"),
    Blank("r_max", freezer.R_MAX),
    statement=Text(
        "The residual r is the largest change of a point during one iteration, and the computation is to go on while r "
        "exceeds r_max. Read the program given in Q45. Which r_max does it use? Does it guarantee that this criterion "
        "is met when it ends? Explain.",
        "Le résidu r est la plus grande variation d’un point au cours d’une itération, et le calcul doit continuer "
        "tant que r dépasse r_max. Lisez le programme fourni en Q45. Quel r_max utilise-t-il ? Garantit-il que ce "
        "critère est satisfait quand il se termine ? Justifiez.",
    ),
    model_text=Text(
        "r_max = 10⁻³ °C. No: the loop also ends after 20 iterations, and nothing tells which condition ended it. Here "
        "the cap does: the residual is still 0.34 °C, and the criterion takes 1,802 iterations.",
        "r_max = 10⁻³ °C. Non : la boucle s’arrête aussi après 20 itérations, et rien n’indique quelle condition l’a "
        "arrêtée. Ici c’est le plafond : le résidu vaut encore 0,34 °C, et le critère demande 1 802 itérations.",
    ),
    hints=("r_max", "rmax", "converg", "20 ", "vingt", "garanti", "guarantee", "plafond", "s'arrete", "stops", "crit"),
    argued=True,
    starter="r_max = …\n…",
)
Q45 = assignment.script(
    "q45",
    4,
    Text("Q45. Repairing the program", "Q45. La correction du programme"),
    statement=Text(
        "Change this program so that it can be trusted: when it ends, either the field meets the convergence "
        "criterion, or the program says that it does not. No figure is needed.",
        "Modifiez ce programme pour qu’on puisse s’y fier : quand il se termine, soit le champ satisfait le critère de "
        "convergence, soit le programme signale que ce n’est pas le cas. Aucun tracé n’est demandé.",
    ),
    hints=("supprim", "enlev", "retir", "remplac", "augment", "modifi", "remove", "replace", "raise", "while", "ligne"),
    inputs=(_T_IN, _T_OUT),
    uses=("cond_lim", "iterate"),
    resembles=looks.relaxation,
    starter="""T = np.zeros((N, N))
cond_lim(T)
res = 1
compteur = 0
while res > 1e-3 and compteur < 20:
    old = np.copy(T)
    iterate(T, old)
    cond_lim(T)
    res = np.max(np.abs(T - old))
    compteur += 1""",
)
