"""Python's errors in plain words."""

from __future__ import annotations

import re

from grader.model.text import Text

# The first entry whose type and pattern fit is used; {0} is the pattern's group.
_EXPLANATIONS: tuple[tuple[str, str, str, str], ...] = (
    (
        "NameError",
        r"'(\w+)'",
        "The name `{0}` is not defined there: a typo, or a line that was never run?",
        "Le nom `{0}` n’est pas défini à cet endroit : faute de frappe, ou ligne jamais exécutée ?",
    ),
    (
        "UnboundLocalError",
        r"'(\w+)'",
        "`{0}` is read before it has a value in this function. A variable that a function assigns is local to it.",
        "`{0}` est lue avant d’avoir reçu une valeur dans la fonction. Une variable affectée dans une fonction lui "
        "est locale.",
    ),
    (
        "IndexError",
        "too many indices",
        "The array is given more indices than it has dimensions.",
        "Le tableau reçoit plus d’indices qu’il n’a de dimensions.",
    ),
    (
        "IndexError",
        "only integers",
        "An index must be an integer: `/` always gives a float, `//` an integer.",
        "Un indice doit être un entier : `/` donne toujours un flottant, `//` un entier.",
    ),
    (
        "IndexError",
        "",
        "An index goes past the end of the array. With n values, indices run from 0 to n − 1.",
        "Un indice sort du tableau. Pour n valeurs, les indices vont de 0 à n − 1.",
    ),
    (
        "TypeError",
        r"not callable",
        "Something that is no function is followed by parentheses: is a `*` missing, or has a variable taken a "
        "function's name?",
        "Des parenthèses suivent un objet qui n’est pas une fonction : manque-t-il un `*`, ou une "
        "variable a-t-elle pris le nom d’une fonction ?",
    ),
    (
        "TypeError",
        "NoneType",
        "A value is `None`: it comes from a function that returns nothing.",
        "Une valeur vaut `None` : elle vient d’une fonction qui ne renvoie rien.",
    ),
    (
        "TypeError",
        "list indices must be",
        "A list takes one whole index at a time: `L[i][j]`. `L[i, j]` is for NumPy arrays.",
        "Une liste prend un seul indice entier à la fois : `L[i][j]`. L’écriture `L[i, j]` est réservée aux "
        "tableaux NumPy.",
    ),
    (
        "TypeError",
        "not subscriptable",
        "Brackets follow something that is no array: are parentheses missing, as in `T.copy()`?",
        "Des crochets suivent un objet qui n’est pas un tableau : manque-t-il des parenthèses, comme dans `T.copy()` ?",
    ),
    (
        "TypeError",
        "cannot be interpreted as an integer",
        "An integer is needed here: `1e4` and `a/b` are floats.",
        "Il faut ici un entier : `1e4` et `a/b` sont des flottants.",
    ),
    (
        "TypeError",
        r"(\w+)\(\) (?:missing|takes|got)",
        "`{0}` is not called with the arguments that it takes.",
        "`{0}` n’est pas appelée avec les arguments qu’elle attend.",
    ),
    (
        "TypeError",
        "converted to Python scalars",
        "A function of `math` is given a whole array: NumPy's takes arrays.",
        "Une fonction de `math` reçoit un tableau entier : c’est celle de NumPy qui accepte les tableaux.",
    ),
    ("TypeError", "", "This operation does not suit these values.", "Cette opération ne convient pas à ces valeurs."),
    (
        "ValueError",
        "broadcast",
        "Two arrays, or two slices, do not have the same shape.",
        "Deux tableaux, ou deux tranches, n’ont pas la même forme.",
    ),
    (
        "ValueError",
        "truth value",
        "A whole array is used as a condition, where one number is needed.",
        "Un tableau entier sert de condition, là où il faut un seul nombre.",
    ),
    (
        "ValueError",
        "unpack",
        "There are not as many names on the left of `=` as values on the right.",
        "Il n’y a pas autant de noms à gauche de `=` que de valeurs à droite.",
    ),
    (
        "AttributeError",
        r"module .* attribute '(\w+)'",
        "This module has no `{0}`: a typo?",
        "Ce module n’a pas de `{0}` : faute de frappe ?",
    ),
    (
        "AttributeError",
        r"attribute '(\w+)'",
        "This object has no `{0}`: a typo, or a list where an array is expected?",
        "Cet objet n’a pas de `{0}` : faute de frappe, ou liste à la place d’un tableau ?",
    ),
    ("ZeroDivisionError", "", "A number is divided by zero.", "Un nombre est divisé par zéro."),
    ("OverflowError", "", "The values grow without bound.", "Les valeurs grandissent sans limite."),
    ("RecursionError", "", "A function calls itself without end.", "Une fonction s’appelle elle-même sans fin."),
    ("SystemExit", "", "The code asks Python to quit.", "Le code demande à Python de s’arrêter."),
    ("AssertionError", "", "One of its own `assert` fails.", "L’un de ses propres `assert` échoue."),
    ("EOFError", "", "It waits for something to be typed.", "Il attend une saisie au clavier."),
    (
        "ModuleNotFoundError",
        r"'([\w.]+)'",
        "It needs the module `{0}`, which is not installed here.",
        "Il a besoin du module `{0}`, qui n’est pas installé ici.",
    ),
    (
        "FileNotFoundError",
        "",
        "It opens a file that was not handed in.",
        "Il ouvre un fichier qui n’a pas été rendu.",
    ),
    (
        "PermissionError",
        "",
        "It tries something that is not allowed during marking, such as opening a file outside its own folder.",
        "Il tente une action interdite pendant la correction, comme ouvrir un fichier hors de son dossier.",
    ),
)


def explain(kind: str, message: str) -> Text:
    """The meaning, then Python's own words, by which the student will know the error again."""
    said = f"(`{kind}: {message.replace('`', chr(39))[:200]}`)" if message else f"(`{kind}`)"
    for known, pattern, en, fr in _EXPLANATIONS:
        if kind == known and (found := re.search(pattern, message)):
            return Text(en.format(*found.groups()), fr.format(*found.groups())) + Text(said, said)
    return Text(said, said)
