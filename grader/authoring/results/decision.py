"""What is decided of one wanted result in one copy, and the sentences that go with it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from grader.authoring.results.matching import Comparison
from grader.marking.crash import Crash
from grader.model.parts import Mistake
from grader.model.text import NOTHING, Text

CARRIED = Text(
    "{name} is off only because of an earlier mistake, which is not counted again.",
    "{name} n’est faux qu’à cause d’une erreur précédente, qui n’est pas comptée une seconde fois.",
)
MAY_CARRY = Text(
    "{name} is not the expected one, but it is built on an earlier mistake, which may be the only cause.",
    "{name} n’est pas le résultat attendu, mais il repose sur une erreur précédente, qui en est peut-être la seule "
    "cause.",
)
IMPLIED = Text(
    "{name} was not seen as such, but what is computed from it is right.",
    "{name} n’a pas été vu tel quel, mais ce qui s’en déduit est juste.",
)
STEP = Text(
    "{name} is a little off: the method is right, and a finer step brings it in line.",
    "{name} s’écarte un peu : la méthode est juste, et un pas plus fin le ramène à la valeur attendue.",
)
CLOSE = Text("{name} is just outside the tolerance.", "{name} est juste en dehors de la tolérance.")
WHICH_UNIT = Text(
    "{name} would be right in another unit, but none is written.",
    "{name} serait juste dans une autre unité, mais aucune n’est écrite.",
)
NO_UNIT = Text(
    "{name} is drawn in another unit than the solution’s: write it on the axes.",
    "{name} est tracé dans une autre unité que celle du corrigé : indiquez-la sur les axes.",
)
MAYBE = Text(
    "{name} was not found, but the copy shows something else that may be meant for it.",
    "{name} n’a pas été trouvé, mais la copie montre autre chose, qui en tient peut-être lieu.",
)
LUCKY = Text(
    "{name} has the right value, but it does not follow when a constant is changed.",
    "{name} a la bonne valeur, mais ne suit pas quand on change une constante.",
)
AFTER_CRASH = Text(
    "{name} could not be seen, because the program stops on an error before it.",
    "{name} n’a pas pu être observé, car le programme s’arrête sur une erreur avant.",
)
UNSEEN = Text("{name} could not be told apart in this copy.", "{name} n’a pas pu être repéré dans cette copie.")


@dataclass(frozen=True)
class Decision:
    """The outcome for one result. One that is not in the copy is `absent` if it is required, and else `skipped`."""

    state: Literal["right", "wrong", "unsure", "absent", "skipped"]
    compared: Comparison | None = None  # what the copy gives for it
    mistake: Mistake | None = None
    said: Text = NOTHING  # a remark, or why the teacher must look; `{name}` is the result
    crash: Crash | None = None
    lines: tuple[tuple[int, int], ...] = ()  # to point at, by statement and line
