"""Numbers as a teacher types them."""

from __future__ import annotations

import re

from grader.model.errors import UserError
from grader.model.text import Text

NUMBER = r"[-−–+]? ?(?:[0-9]{1,9}[.,]?[0-9]{0,9}|[.,][0-9]{1,9})"

_NOT_POINTS = Text(
    "“{typed}” is not a number of points. Type for instance 1.5.",
    "« {typed} » n’est pas un nombre de points. Tapez par exemple 1,5.",
)
_OUT_OF_RANGE = Text(
    "The points must be between {least} and {most}.", "Les points doivent être compris entre {least} et {most}."
)
_NOT_WITHIN = Text(
    "{what}: type a number from {least} to {most}, and not “{typed}”.",
    "{what} : tapez un nombre de {least} à {most}, et non « {typed} ».",
)


def read_number(typed: str, least: float, most: float, what: Text | None = None) -> float | None:
    """The number typed in a box; None if it is empty. `what` names the box, on a page that has several."""
    typed = typed.strip()
    if not typed:
        return None
    is_number = re.fullmatch(NUMBER, typed)
    value = float(re.sub("[−–]", "-", typed).replace(",", ".").replace(" ", "")) + 0.0 if is_number else None
    if value is None or not least <= value <= most:
        said = _NOT_WITHIN if what else _OUT_OF_RANGE if is_number else _NOT_POINTS
        raise UserError(said.format(what=what, typed=typed[:20], least=float(least), most=float(most)))
    return value
