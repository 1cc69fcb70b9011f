"""What an attempt at each question looks like, from 0 (no attempt) to 1 (surely one). It earns nothing.

From 0.5, unnamed code that fails may be marked as wrong. The other sweep gets 0.4, so that it is only tried.
"""

from grader.authoring import Traits


def rod_step(code: Traits) -> float:
    if 2 in code.neighbours or not code.neighbours or code.calls_argument:
        return 0
    return 0.5 if code.waits or code.draws or 1 not in code.neighbours else 1


def rod_run(code: Traits) -> float:
    return float(code.loops and 1 in code.neighbours and 2 not in code.neighbours)


def _sweep(code: Traits) -> float:
    if not code.neighbours & {0, 2} or code.calls_argument:
        return 0
    return 0.5 if code.waits or code.draws else 1


def jacobi(code: Traits) -> float:
    return _sweep(code) * (0.4 if code.blends else 1)


def sor(code: Traits) -> float:
    return _sweep(code) * (1 if code.blends else 0.4)


def ecart(code: Traits) -> float:
    measures = code.mentions("sqrt", "norm", "mean", "sum", "max", "amax", "abs", "fabs", "std")
    if not code.differences and not code.mentions("subtract"):
        is_alone = 2 in code.neighbours or not (code.neighbours or code.loops)
        return 0.5 * (measures and is_alone and ((code.returns and not code.draws) or code.waits))
    if code.neighbours & {1, 2} or code.calls_argument or code.waits or code.draws or not code.returns:
        # Computed on the way, by a step or a loop.
        return 0.5 * (measures and (2 in code.neighbours or 1 not in code.neighbours))
    return 1 if measures or code.powers else 0.5


def driver(code: Traits) -> float:
    if code.calls_argument:
        return 1 if code.waits or (code.loops and 1 not in code.neighbours) or code.draws else 0.5
    if 2 in code.neighbours or code.neighbours == {0}:
        return 1 if code.waits else 0.5 * (code.loops and code.draws)
    return 0.3 * (code.waits and code.draws and not code.neighbours)
