"""What an attempt at each question looks like, from 0 (no attempt) to 1 (surely one). It earns nothing."""

from grader.authoring import Traits

_TEMPERATURES = ("tin", "tout", "text")


def cond_lim(code: Traits) -> float:
    if code.waits or code.draws:
        return 0
    temperatures = {name for name in code.names if name.lower().replace("_", "").startswith(_TEMPERATURES)}
    if temperatures and code.names - temperatures:
        return 0.4 if code.neighbours else 1
    return 0 if code.neighbours or code.differences else 0.4


def iterate(code: Traits) -> float:
    if not code.neighbours:
        return 0
    return 0.5 if code.waits or code.draws else 1


def relaxation(code: Traits) -> float:
    return float(code.loops and bool(code.neighbours) and code.waits)
