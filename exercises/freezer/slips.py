"""The known mistakes in the formulas of Q40 to Q42."""

from grader.authoring import Mistake, Text

INTERVALS = Mistake(
    "points-for-intervals",
    Text(
        "The step miscounts the intervals: there are not as many of them as there are points.",
        "Le pas repose sur un mauvais décompte : il n’y a pas autant d’intervalles que de points.",
    ),
    1 / 2,
    Text("Draw a wall with 3 points.", "Dessinez un mur avec 3 points."),
)
SHIFTED = Mistake(
    "shifted-index",
    Text(
        "The abscissas are shifted by one step: the points are numbered from 0.",
        "Les abscisses sont décalées d’un pas : les points sont numérotés à partir de 0.",
    ),
    1 / 2,
    Text("What does your formula give for i = 0?", "Que donne votre formule pour i = 0 ?"),
)
FACTORIALS = Mistake(
    "wrong-factorial",
    Text(
        "A factorial of Taylor's formula is missing or wrong.",
        "Une factorielle de la formule de Taylor est absente ou fausse.",
    ),
    1 / 2,
    Text("Try your expansion on T(x) = x³, at x = 1.", "Essayez votre développement sur T(x) = x³, en x = 1."),
)
LOW_ORDER = Mistake(
    "order-too-low",
    Text(
        "The expansion stops at order 2, where order 3 is asked for.",
        "Le développement s’arrête à l’ordre 2, alors que l’ordre 3 est demandé.",
    ),
    1 / 2,
    Text("What is your highest power of Δx?", "Quelle est votre plus grande puissance de Δx ?"),
)
BACKWARD_SIGN = Mistake(
    "wrong-sign",
    Text("A term of T(x − Δx) has the wrong sign.", "Un terme de T(x − Δx) a le mauvais signe."),
    1 / 4,
    Text("Replace Δx by −Δx, term by term.", "Remplacez Δx par −Δx, terme à terme."),
)
SIGN = Mistake(
    "wrong-sign",
    Text(
        "A sign is wrong in the second derivative.",
        "Un signe est faux dans la dérivée seconde.",
    ),
    1 / 2,
    Text("Try your formula on T(x) = x² + 1.", "Essayez votre formule sur T(x) = x² + 1."),
)
STEP_POWER = Mistake(
    "wrong-power",
    Text(
        "The power of Δx is wrong: the result does not have the dimension of a second derivative.",
        "La puissance de Δx est fausse : le résultat n’a pas la dimension d’une dérivée seconde.",
    ),
    1 / 2,
    Text("What is the unit of each side?", "Quelle est l’unité de chaque membre ?"),
)
COEFFICIENT = Mistake(
    "wrong-coefficient",
    Text("A factor 2 is missing, or is one too many.", "Un facteur 2 manque, ou est en trop."),
    1 / 2,
    Text("Try your formula on T(x) = x² + 1.", "Essayez votre formule sur T(x) = x² + 1."),
)
