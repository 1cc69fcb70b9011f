"""Conditions on the flux, then the insulated bar. After the handout (2.2.5) and M. Melzani's article (1.5 and 2.4)."""

from exercises.neumann import bar, edges
from exercises.neumann.questions import assignment

__all__ = ["assignment", "bar", "edges"]
