"""The wall of a freezer, by finite differences. After questions 40 to 45 of the CCS2 MPI 2023 paper."""

from exercises.freezer import cond_lim, iterate, repair
from exercises.freezer.questions import assignment

__all__ = ["assignment", "cond_lim", "iterate", "repair"]
