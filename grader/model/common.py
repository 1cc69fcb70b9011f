"""The mistakes that any program can make, whatever the subject."""

from grader.model.parts import Mistake
from grader.model.text import Text

_RUN_IT = Text(
    "Restart Python, and run your file from the top on a small case.",
    "Relancez Python, puis exécutez votre fichier depuis le début sur un petit cas.",
)
CRASH = Mistake("crash", Text("The code stops on an error.", "Le code s’arrête sur une erreur."), 1.0, _RUN_IT)
SYNTAX = Mistake(
    "syntax", Text("The code has a syntax error.", "Le code contient une erreur de syntaxe."), 1.0, _RUN_IT
)
TIMEOUT = Mistake(
    "timeout",
    Text("The code does not end in the time allowed.", "Le code ne se termine pas dans le temps imparti."),
    1.0,
    Text("What makes each of your loops stop?", "Qu’est-ce qui arrête chacune de vos boucles ?"),
)
MEMORY = Mistake(
    "memory",
    Text("The code asks for more memory than is allowed.", "Le code demande plus de mémoire que permis."),
    1.0,
    Text("Print the size of your arrays and lists.", "Affichez la taille de vos tableaux et de vos listes."),
)
CARET = Mistake(
    "caret-power",
    Text(
        "In Python `^` is not a power but an operation on bits: `10^(-4)` is −10, and `0.1^2` is an error.",
        "En Python, `^` n’est pas une puissance mais une opération sur les bits : `10^(-4)` vaut −10, et `0.1^2` "
        "provoque une erreur.",
    ),
    1 / 3,
    Text("A power is written `**`.", "Une puissance s’écrit `**`."),
    once="caret-power",
)
COMMA = Mistake(
    "decimal-comma",
    Text(
        "A comma is used as a decimal point: for Python, `0,1` is the pair of numbers 0 and 1.",
        "Une virgule sert de séparateur décimal : pour Python, `0,1` est le couple formé de 0 et de 1.",
    ),
    1 / 4,
    Text("A decimal number is written with a point.", "Un nombre décimal s’écrit avec un point."),
    once="decimal-comma",
)
NOT_A_FUNCTION = Mistake(
    "not-a-function",
    Text(
        "The computation is there, but not as the function that was asked for, so it cannot be used on its own.",
        "Le calcul est bien là, mais pas sous la forme de la fonction demandée : on ne peut pas l’utiliser à part.",
    ),
    1 / 4,
    Text("Move these lines into a function of their own.", "Placez ces lignes dans une fonction à part."),
    once="form",
)
FIXED_SIZE = Mistake(
    "fixed-size",
    Text(
        "The code works for one size of array only, which is written into it.",
        "Le code ne fonctionne que pour une seule taille de tableau, écrite en dur.",
    ),
    1 / 4,
    Text("`len` and `shape` give the size of an array.", "`len` et `shape` donnent la taille d’un tableau."),
    once="form",
)
WIRED_IN = Mistake(
    "wired-in",
    Text(
        "The code always calls the same function, whereas it was to receive that function as an argument.",
        "Le code appelle toujours la même fonction, alors qu’il devait la recevoir en argument.",
    ),
    1 / 4,
    Text(
        "A function can be passed like any other value.", "Une fonction se passe en argument comme toute autre valeur."
    ),
    once="form",
)
UNKNOWN = Mistake(
    "wrong-result",
    Text("The result is not the expected one.", "Le résultat n’est pas celui attendu."),
    0.75,
    Text("Work through the failing example by hand.", "Refaites à la main l’exemple qui échoue."),
)
GENERIC = (CRASH, SYNTAX, TIMEOUT, MEMORY, UNKNOWN)  # these do not show that we understood the code
FORMS = (NOT_A_FUNCTION, FIXED_SIZE, WIRED_IN)  # right physics, in a form that was not asked for
ALL = (CRASH, SYNTAX, TIMEOUT, MEMORY, CARET, COMMA, UNKNOWN)
