"""The slips that any physics program can make, told by the factor that they leave."""

from __future__ import annotations

import math
from dataclasses import replace

from grader.model import common
from grader.model.parts import Mistake
from grader.model.text import Text


def _slip(label: str, message: tuple[str, str], hint: tuple[str, str], cost: float = 0.5) -> Mistake:
    return Mistake(label, Text(*message), cost, Text(*hint))


POWER = _slip(
    "power-of-ten",
    (
        "The result is off by a power of ten, as when a unit is not converted.",
        "Le résultat est faux d’une puissance de dix, comme lorsqu’une unité n’est pas convertie.",
    ),
    ("Is every quantity in SI units?", "Toutes les grandeurs sont-elles en unités SI ?"),
)
UNIT = _slip(
    "unit",
    (
        "The value is not in the unit that it claims: a conversion is missing or upside down.",
        "La valeur n’est pas dans l’unité annoncée : une conversion manque, ou est faite à l’envers.",
    ),
    ("Follow the units through each line.", "Suivez les unités ligne à ligne."),
)
SIGN = _slip(
    "sign",
    ("The result has the wrong sign.", "Le résultat n’a pas le bon signe."),
    ("Which sign do you expect?", "Quel signe attendez-vous ?"),
)
TWO_PI = _slip(
    "two-pi",
    (
        "A factor 2π is missing or is one too many, as between f and ω.",
        "Un facteur 2π manque ou est en trop, comme entre f et ω.",
    ),
    ("Is it a frequency, or an angular frequency?", "S’agit-il d’une fréquence ou d’une pulsation ?"),
)
DEGREES = _slip(
    "degrees",
    ("Degrees and radians are mixed up.", "Des degrés et des radians sont confondus."),
    ("Python’s `sin` and `cos` take radians.", "Les fonctions `sin` et `cos` de Python attendent des radians."),
)
INVERSE = _slip(
    "inverse",
    ("The result is the inverse of the expected one.", "Le résultat est l’inverse de celui attendu."),
    ("Check the dimension of your formula.", "Vérifiez l’homogénéité de votre formule."),
)
LOGARITHM = _slip(
    "ln-log",
    (
        "The natural and the decimal logarithm are mixed up.",
        "Le logarithme népérien et le logarithme décimal sont confondus.",
    ),
    ("`log` is ln, and `log10` is the decimal one.", "`log` est ln, et `log10` le logarithme décimal."),
)
SQUARE = _slip(
    "square",
    ("A square or a square root is missing.", "Il manque un carré ou une racine carrée."),
    ("Check the dimension of your formula.", "Vérifiez l’homogénéité de votre formule."),
)
FACTOR = _slip(
    "factor",
    ("A numerical factor is missing or is one too many.", "Un facteur numérique manque ou est en trop."),
    ("Compare your formula with the statement.", "Comparez votre formule à l’énoncé."),
)
INTEGERS = _slip(
    "integer-array",
    (
        "The values are stored in an array of integers, which cuts off their decimals.",
        "Les valeurs sont rangées dans un tableau d’entiers, qui tronque leurs décimales.",
    ),
    ("Print the `dtype` of your arrays.", "Affichez le `dtype` de vos tableaux."),
)
CONSTANT = _slip(
    "constant",
    (
        "A constant differs from the statement’s; with the right one, the result is right.",
        "Une constante diffère de celle de l’énoncé ; avec la bonne, le résultat est juste.",
    ),
    ("Read your constants again, with their units.", "Relisez vos constantes, avec leurs unités."),
    0.25,
)
TYPED = _slip(
    "typed-in",
    (
        "The value is typed in, and not computed by the program.",
        "La valeur est écrite à la main, et non calculée par le programme.",
    ),
    ("Would it follow if the data changed?", "Suivrait-elle si les données changeaient ?"),
    0.75,
)
NOT_DRAWN = _slip(
    "not-drawn",
    ("The curve is computed, but it is not drawn.", "La courbe est calculée, mais elle n’est pas tracée."),
    ("The question asks for a figure.", "La question demande une figure."),
)
LEFT_OUT = _slip(
    "left-out",
    ("A result that is asked for is not in the copy.", "Un résultat demandé ne figure pas dans la copie."),
    ("Read the question again, and print each result.", "Relisez la question, et affichez chaque résultat."),
)
FORBIDDEN = _slip(
    "forbidden",
    (
        "The answer uses a function that the question does not allow.",
        "La réponse utilise une fonction que la question n’autorise pas.",
    ),
    ("Write this part yourself.", "Écrivez cette partie vous-même."),
    1.0,
)
ALL = (
    POWER,
    UNIT,
    SIGN,
    TWO_PI,
    DEGREES,
    INVERSE,
    LOGARITHM,
    SQUARE,
    FACTOR,
    INTEGERS,
    CONSTANT,
    TYPED,
    NOT_DRAWN,
    LEFT_OUT,
)
PARTLY = replace(common.UNKNOWN, cost=0.5)  # beside a right result

_FACTORS = [(10.0**n, POWER) for n in range(1, 31)] + [(one, UNIT) for one in (60, 3600, 3.6, 86400)]
_FACTORS += [(math.tau, TWO_PI), (math.tau**2, TWO_PI), (180 / math.pi, DEGREES), (math.log(10), LOGARITHM)]
_FACTORS += [(one, FACTOR) for one in (2, 4, math.sqrt(2), math.sqrt(3), math.pi)]
MOST_SLACK = 0.08  # relative; with more, one factor or another always fits


def of_factor(ratio: float, slack: float) -> Mistake | None:
    """The slip that multiplies a result by `ratio`, known to within a relative `slack`."""
    if not ratio or not math.isfinite(ratio):
        return None
    slack = min(slack, MOST_SLACK)
    if ratio < 0:
        return SIGN if abs(ratio + 1) <= slack else None
    off, mistake = min(((abs(abs(math.log(ratio)) - math.log(by)), one) for by, one in _FACTORS), key=lambda p: p[0])
    return mistake if off <= (min(slack, 0.03) if mistake == FACTOR else slack) else None  # these lie close together


def of_number(got: float, wanted: float, slack: float) -> Mistake | None:
    """The slip that turns `wanted` into `got`, to within an absolute `slack`."""
    if not (got and wanted) or max(abs(got), abs(wanted)) > 1e150:
        return None
    relative = min(slack / abs(wanted), MOST_SLACK)
    if abs(got * wanted - 1) <= relative:
        return INVERSE
    if abs(got / wanted**2 - 1) <= 2 * relative or abs(got**2 / wanted - 1) <= relative:
        return SQUARE
    return of_factor(got / wanted, relative)


def is_power_of(ratio: float, earlier: float, slack: float) -> bool:
    """Whether `ratio` is the `earlier` factor, its inverse, its square or its root: that mistake, carried on."""
    powers = (1, -1, 2, -2) if earlier < 0 else (1, -1, 2, -2, 0.5, -0.5)
    return 1e-99 < abs(earlier) < 1e99 and any(abs(ratio / earlier**n - 1) <= min(slack, 0.2) for n in powers)
