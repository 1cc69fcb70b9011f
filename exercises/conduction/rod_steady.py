"""Checks and diagnosis of the rod's long run."""

from __future__ import annotations

import ast
from collections.abc import Iterator

import numpy as np

from exercises.conduction import given
from exercises.conduction.questions import ROD_STEADY
from exercises.shared import mistakes
from grader.authoring import Mistake, Run, Text, Unsure

TOO_SHORT = Mistake(
    "too-short",
    Text(
        "The rod is not run long enough to reach its steady state, which takes a few τ.",
        "La barre n’évolue pas assez longtemps pour atteindre le régime stationnaire, qui demande quelques τ.",
    ),
    1 / 2,
    Text("How much time do your steps add up to?", "À quelle durée correspond votre nombre de pas ?"),
)
WRONG_START = Mistake(
    "wrong-start",
    Text(
        "The rod does not start with its end at {T_hot:g} K and the rest at {T_ext:g} K.",
        "La barre ne part pas de {T_hot:g} K à son extrémité et de {T_ext:g} K ailleurs.",
    ).format(T_hot=given.T_hot, T_ext=given.T_ext),
    1 / 2,
    Text("Print the array before the first step.", "Affichez le tableau avant le premier pas."),
)
NO_COMPARISON = Mistake(
    "no-comparison",
    Text(
        "The profile is not compared with the theoretical exponential.",
        "Le profil n’est pas comparé à l’exponentielle théorique.",
    ),
    1 / 2,
    Text("Draw both on one figure.", "Tracez les deux sur une même figure."),
)
_STEPS = Text("{n} steps make t = {t} τ.", "{n} pas correspondent à t = {t} τ.")
_ENDLESS = Text(
    "The loop was still running after {n} steps, and may never end.",
    "La boucle tournait encore après {n} pas, et ne se termine peut-être jamais.",
)
_NO_PROFILE = Text("No computed profile was found.", "Aucun profil calculé n’a été trouvé.")
_MISFIT = Text(
    "A curve's abscissas do not fit its values.", "Les abscisses d’une courbe ne correspondent pas à ses valeurs."
)
_OTHER_CURVE = Text(
    "An exponential is drawn, but no computed curve of the figure lies on it.",
    "Une exponentielle est tracée, mais aucune courbe calculée de la figure ne s’y superpose.",
)
_OTHER_LAW = Text(
    "The profile is drawn beside a curve that is not the exponential.",
    "Le profil est tracé à côté d’une courbe qui n’est pas l’exponentielle.",
)
_OTHER_END = Text(
    "The hot end is at {got}, where the statement has {asked:g} K.",
    "L’extrémité chaude est à {got}, au lieu des {asked:g} K de l’énoncé.",
)
_TYPED = Text(
    "The profile is right after too few steps ({n}): it seems to start from the theory.",
    "Le profil est juste après trop peu de pas ({n}) : il semble partir de la théorie.",
)
_LONG_ENOUGH = 2.2  # τ: about when the rod comes within 1 K of its steady state
_TOO_SOON = 0.1  # τ: the heat has hardly left the hot end
_ON_THE_CURVE = 0.04  # of its height: a judgement of what the eye forgives on a figure


def _is_exponential(y: np.ndarray) -> bool:
    """Exactly so, at evenly spaced points: a formula, and not the outcome of the scheme."""
    changes = np.diff(y)
    return len(y) > 4 and bool(np.all(changes != 0)) and bool(np.ptp(changes[1:] / changes[:-1]) < 1e-6)


def _theory(profile: np.ndarray) -> np.ndarray:
    """The exponential that fits the student's own hot end, air and spacing, so that a slip there costs once."""
    points = np.arange(len(profile))
    length = given.points * given.h_x
    spacings, airs = (given.h_x, length / len(profile), length / (len(profile) - 1)), (given.T_ext, profile[-1])
    fits = [air + (profile[0] - air) * np.exp(-h_x * points) for air in airs for h_x in spacings]
    return next((fit for fit in fits if np.abs(fit - profile).max() <= abs(profile[0] - fit[-1]) / 100), fits[0])


def _final_profile(run: Run) -> np.ndarray | None:
    arrays = [array for array in run.results if array.size]
    rows = [row for array in arrays for row in ([array] if array.ndim == 1 else [array[-1], array[..., -1]])]
    rows = [row for row in rows if row.ndim == 1 and 20 <= len(row) <= 1000 and (run.calls or not _is_exponential(row))]
    if not rows and not run.calls:  # held by an object, perhaps: what is drawn tells
        curves = [one.y for one in run.drawings if one.y is not None and one.y.ndim == 1 and len(one.y) >= 20]
        rows = [y for y in curves if not _is_exponential(y)]
    return min(reversed(rows), key=_distance, default=None)


def _distance(profile: np.ndarray) -> float:
    is_heated = np.isfinite(profile).all() and abs(profile[0] - profile[-1]) > 10
    return float(np.abs(profile - _theory(profile)).max() / abs(profile[0] - profile[-1])) if is_heated else np.inf


@ROD_STEADY.check(
    Text("The final profile is within 1 K of the exponential", "Le profil final est à moins de 1 K de l’exponentielle")
)
def reaches_steady_state(run: Run, rng: np.random.Generator) -> None:
    profile = _final_profile(run)
    if profile is None and not run.interrupted:
        raise Unsure(_NO_PROFILE)
    assert profile is not None, _NO_PROFILE
    x = given.h_x * np.arange(len(profile))
    theory = _theory(profile) if np.isfinite(_distance(profile)) else given.steady(x)
    run.curves(
        Text("Your final profile", "Votre profil final"),
        (Text("Your rod", "Votre barre"), x, profile, "points"),
        (Text("Exponential", "Exponentielle"), x, theory),
        x="x / δ",
        y="T (K)",
    )
    run.expect(profile, theory, abs(theory[0] - theory[-1]) / 100, name="T")
    if abs(profile[0] - given.T_hot) > 1:  # the physics is the same, in degrees Celsius for instance
        run.remark(_OTHER_END, got=float(profile[0]), asked=given.T_hot)
    if 0 < run.calls * given.h_tau < _TOO_SOON:
        raise Unsure(_TYPED.format(n=run.calls))
    if run.cut_short and run.traits.waits:
        raise Unsure(_ENDLESS.format(n=run.calls - 1))


@ROD_STEADY.check(Text("It is compared with the exponential", "Il est comparé à l’exponentielle"))
def compares(run: Run, rng: np.random.Generator) -> None:
    curves = [(d.x, d.y) for d in run.drawings if d.y is not None and d.y.ndim == 1 and len(d.y) > 4]
    theories = [curve for curve in curves if _is_exponential(curve[1])]
    is_drawn = any(np.ptp(np.diff(y)) > 1e-9 * np.ptp(y) for _, y in theories)  # and is no straight line
    assert is_drawn or _shows_theory(run), NO_COMPARISON
    profile = _final_profile(run)
    if profile is None or _distance(profile) > 0.01:
        return
    computed = [curve for curve in curves if not _is_exponential(curve[1])]
    failed = [crash for crash in run.crashes if not crash.unsure]
    if failed and not theories and not run.output.strip():
        raise AssertionError(NO_COMPARISON.seen(Text("{why}", "{why}"), why=failed[0].text))
    if any(x is not None and (x.shape != y.shape or not np.isfinite(x).all()) for x, y in curves):
        raise Unsure(_MISFIT)
    if theories and not any(_overlap(*theory, *other) for theory in theories for other in computed):
        raise Unsure(_OTHER_CURVE)
    if not theories and not run.output.strip() and _is_apart(computed, profile):
        raise Unsure(_OTHER_LAW)


def _is_apart(curves: list[tuple[np.ndarray | None, np.ndarray]], profile: np.ndarray) -> bool:
    """Whether just two curves start from the hot end, as a profile and its theory would, and they part."""
    rods = [curve for curve in curves if abs(curve[1][0] - profile[0]) < 1]
    return len(rods) == 2 and not _overlap(*rods[0], *rods[1])


def _shows_theory(run: Run) -> bool:
    """Whether an exponential or a logarithm of something that varies is drawn, printed, or taken from something."""
    nodes = run.traits.nodes
    parents = {child: node for node in nodes for child in ast.iter_child_nodes(node)}
    carriers, seen = [node for node in nodes if _is_law(node)], set[str]()
    for node in carriers:  # up to its statement, then on to the uses of the name that this sets
        while node in parents and not isinstance(node, ast.stmt):
            node = parents[node]
            if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Sub):
                return True
        if isinstance(node, ast.Expr | ast.Assert) and _name(node) != "append":
            return True
        names = _set_by(node, parents) - seen
        seen |= names
        carriers += [one for one in nodes if _name(one) in names and isinstance(getattr(one, "ctx", 0), ast.Load)]
    return run.traits.mentions("semilogy", "yscale", "set_yscale")


def _set_by(node: ast.AST, parents: dict[ast.AST, ast.AST]) -> set[str]:
    if isinstance(node, ast.Return):
        while node in parents and not isinstance(node, ast.FunctionDef):
            node = parents[node]
        return {getattr(node, "name", "")}
    is_append = isinstance(node, ast.Expr) and isinstance(node.value, ast.Call)
    targets = [node.value.func] if is_append else getattr(node, "targets", [getattr(node, "target", node)])  # type: ignore[attr-defined]
    return {_name(getattr(part, "value", part)) for one in targets for part in getattr(one, "elts", [one])} - {""}


def _name(node: ast.AST) -> str:
    if isinstance(node, ast.Expr):
        return _name(getattr(node.value, "func", node.value))
    return str(getattr(node, "id", "") or getattr(node, "attr", ""))


def _is_law(node: ast.AST) -> bool:
    if isinstance(node, ast.Call) and _name(node.func) in ("exp", "expm1", "log", "log10", "cosh", "sinh"):
        varying: list[ast.expr] = node.args
    else:
        is_power = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow) and _name(node.left) == "e"
        varying = [node.right] if is_power else []  # type: ignore[attr-defined]
    return any(isinstance(part, ast.Name) for one in varying for part in ast.walk(one))


def _overlap(x: np.ndarray | None, y: np.ndarray, other_x: np.ndarray | None, other_y: np.ndarray) -> bool:
    """Along their abscissas, or point for point; the far end is left out, where a logarithm magnifies the gap."""
    readings = [np.interp(np.linspace(0, 1, len(other_y)), np.linspace(0, 1, len(y)), y)]
    if x is not None and other_x is not None and (x.shape, other_x.shape) == (y.shape, other_y.shape):
        readings.append(np.interp(other_x, x, y))
    half = len(other_y) // 2
    return any(np.abs(reading - other_y)[:half].max() <= _ON_THE_CURVE * np.ptp(y) for reading in readings)


@ROD_STEADY.diagnosis(TOO_SHORT, WRONG_START, NO_COMPARISON, mistakes.INTEGER_ARRAY)
def diagnose(run: Run, rng: np.random.Generator) -> Iterator[Mistake]:
    profile = _final_profile(run)
    if run.interrupted and (profile is None or _distance(profile) > 0.01):
        yield run.crashes[0].mistake
    if run.interrupted or profile is None or _distance(profile) <= 0.01:
        return
    rods = [array for array in run.results if array.shape == profile.shape and array[0] == profile[0]]
    if not np.isfinite(rods).all():  # it blew up, after a sound first try
        return
    if run.integers:
        yield mistakes.INTEGER_ARRAY
    is_started = abs(profile[0] - given.T_hot) < 1 and abs(profile[-1] - given.T_ext) < 5
    if not is_started and not run.integers:
        yield WRONG_START
    elif 0 < run.calls * given.h_tau < _LONG_ENOUGH:
        yield TOO_SHORT.seen(_STEPS, n=run.calls, t=run.calls * given.h_tau)
    elif not run.integers and np.all(profile <= _theory(profile) + 1):
        yield TOO_SHORT
