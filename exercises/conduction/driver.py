"""Checks and diagnosis of the function that iterates until convergence."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from exercises.conduction import driver_mistakes as named
from exercises.conduction.driver_bench import Drive, drive, slow_course, usual_course
from exercises.conduction.questions import DRIVER
from exercises.shared import mistakes
from grader.authoring import Answer, Crash, Mistake, Text, Unsure

_LONG_RUN = 600  # sweeps: what Jacobi needs on a 16 × 16 plate. A cap above it is taken as a safeguard
_MAPS = {"contour", "contourf", "imshow", "pcolor", "pcolormesh", "matshow"}
_MADE = Text("sweeps: {n}", "balayages : {n}")
_STOPPED = Text("Sweeps made: {n}, of the {needed} needed.", "Balayages effectués : {n}, sur les {needed} nécessaires.")
_AS_ITS_STEPS = Text(
    "The result is returned rather than written in place, as with the copy's sweeps: that is not counted again.",
    "Le résultat est renvoyé au lieu d’être écrit sur place, comme pour les balayages : ce n’est pas compté à nouveau.",
)
_OTHER_WORK = Text(
    "The function does more to the array than apply the sweep that it is given.",
    "La fonction fait subir au tableau autre chose que le balayage qu’elle reçoit.",
)
_NOT_CONTOURS = Text(
    "The map is drawn as an image, where contour lines were asked for.",
    "La carte est tracée comme une image, alors qu’on demandait des lignes de niveau.",
)


def _expect_right(answer: Answer, done: Drive) -> None:
    """A wrong gap that is written in the loop makes it stop early, and has been charged already."""
    made = Text("no end", "pas d’arrêt") if done.outcome.cut_short else _MADE.format(n=done.outcome.calls)
    answer.observed(made, _MADE.format(n=done.needed))
    assert done.is_right or (
        done.is_early and done.outcome.calls > 2 and answer.leans_on("ecart") and answer.takes("eps")
    )
    if not done.outcome.changed("T"):
        assert not done.in_place, mistakes.NOT_IN_PLACE
        answer.remark(_AS_ITS_STEPS)


@DRIVER.check(
    Text("It stops once the gap is below the precision", "Elle s’arrête quand l’écart passe sous la précision")
)
def stops(answer: Answer, rng: np.random.Generator) -> None:
    done = drive(answer, usual_course(answer), 1e-2)
    _show(answer, done)
    _expect_right(answer, done)


@DRIVER.check(Text("A finer precision takes more sweeps", "Une précision plus fine demande plus de balayages"))
def follows_precision(answer: Answer, rng: np.random.Generator) -> None:
    coarse, fine = (drive(answer, usual_course(answer), precision) for precision in (3e-2, 1e-7))
    _expect_right(answer, fine)
    assert fine.outcome.calls > coarse.outcome.calls or _tests_now_and_then(answer, fine)


def _tests_now_and_then(answer: Answer, fine: Drive) -> bool:
    """A loop that tests every hundredth sweep stops at the same one for both; a slower step tells."""
    slow = slow_course(answer)
    sooner, later = (drive(answer, slow, slow.precision_for(n)).outcome.calls for n in (100, _LONG_RUN))
    return bool(fine.outcome.calls <= sooner < later)


@DRIVER.check(Text("It draws the map of the final temperatures", "Elle trace la carte des températures finales"))
def draws(answer: Answer, rng: np.random.Generator) -> None:
    outcome = drive(answer, usual_course(answer), 1e-2).outcome
    if outcome.cut_short:  # we stopped it before it could draw
        assert answer.traits.draws, named.NO_PLOT
        return
    final = outcome.result("T")
    inner = final[1:-1, 1:-1]
    views = [view for one in (final, final.T, inner, inner.T) for view in (one, one[::-1], one[:, ::-1])]
    maps = [d for d in outcome.drawings if d.z is not None and any(_is_picture_of(d.z, view) for view in views)]
    if not maps and answer.is_inline and answer.copy_traits.calls & _MAPS:  # by the caller, or on a part of the grid
        return
    assert maps or (
        not outcome.changed("T")
        and any(d.z is not None for d in outcome.drawings[-1:])
        and outcome.returned_like("T") is None
    ), named.NO_PLOT
    if maps and not any("contour" in drawing.kind for drawing in maps):
        answer.remark(_NOT_CONTOURS)


def _is_picture_of(z: np.ndarray, T: np.ndarray) -> bool:
    """In kelvins or in degrees Celsius, and perhaps a few sweeps before the last."""
    return z.shape == T.shape and bool(np.ptp(z - T) < 0.5)


@DRIVER.check(Text("It sees a slow convergence through", "Elle mène à son terme une convergence lente"), hidden=True)
def long_run(answer: Answer, rng: np.random.Generator) -> None:
    slow = slow_course(answer, float(rng.integers(60, 100)))
    _expect_right(answer, drive(answer, usual_course(answer), 1e-2))
    done = drive(answer, slow, slow.precision_for(_LONG_RUN))
    if not done.is_right:
        _show(answer, done)
    _expect_right(answer, done)


@DRIVER.diagnosis(*named.ALL, mistakes.NOT_IN_PLACE, mistakes.RESULT_LOST, mistakes.EARLY_RETURN)
def diagnose(answer: Answer, rng: np.random.Generator) -> Iterator[Mistake]:
    faint, usual = usual_course(answer, 0.25), usual_course(answer)
    asked = [(faint, faint.precision_for(4)), (usual, 1e-2), (usual, 1e-7)]
    brief, coarse, fine = drives = [drive(answer, on, precision) for on, precision in asked]
    if coarse.outcome.calls == 0 and not np.array_equal(coarse.outcome.result("T"), usual.states[0]):
        yield named.IGNORES_FUNCTION
        if np.array_equal(coarse.outcome.result("T"), fine.outcome.result("T")):
            is_blind = np.array_equal(brief.outcome.result("T"), drive(answer, faint, 1e-9).outcome.result("T"))
            yield named.IGNORES_PRECISION if is_blind else named.ITERATION_CAP
    elif all(done.outcome.calls <= 2 for done in drives):
        yield _stops_at_once(answer, coarse)
    elif coarse.outcome.cut_short:
        yield _runs_on(answer, coarse)
    elif coarse.sweeps == 0:
        yield mistakes.RESULT_LOST
    elif coarse.sweeps is None:
        raise Unsure(_OTHER_WORK)
    else:
        slow = slow_course(answer)
        drives.append(drive(answer, slow, slow.precision_for(_LONG_RUN)))
        if not all(done.is_right for done in drives) or coarse.outcome.calls == fine.outcome.calls:
            yield from _stops_elsewhere(answer, drives)


def _runs_on(answer: Answer, done: Drive) -> Mistake:
    if drive(answer, done.course, -1.0).outcome.calls <= 2:
        return named.CONDITION_REVERSED
    if not answer.traits.waits:
        return named.IGNORES_PRECISION
    if drive(answer, done.course, 1e9).outcome.cut_short:
        with suppress(Crash):  # it may only be counting to a large number
            if not drive(answer, replace(done.course, length=1200), 1e-2).outcome.cut_short:
                return named.IGNORES_PRECISION
    return named.NEVER_STOPS


def _stops_at_once(answer: Answer, done: Drive) -> Mistake:
    """A negative precision keeps a sound test going for ever, and a huge one a reversed test."""
    if answer.traits.returns_in_loop:
        return mistakes.EARLY_RETURN
    if not answer.traits.waits and done.outcome.calls:
        return named.NO_LOOP
    if drive(answer, done.course, -1.0).outcome.calls > 2:
        return named.ALIAS if done.outcome.calls else named.NEVER_STARTS
    if not done.outcome.calls or drive(answer, done.course, 1e9).outcome.calls > 2:
        return named.CONDITION_REVERSED
    return named.ALIAS


def _stops_elsewhere(answer: Answer, drives: list[Drive]) -> Iterator[Mistake]:
    brief, coarse, fine, long = drives
    finer = drive(answer, brief.course, 1e-9)
    endless = drive(answer, long.course, -1.0)
    follows_precision = brief.outcome.calls != finer.outcome.calls
    if not follows_precision:
        yield (
            named.IGNORES_PRECISION.seen(_STOPPED, n=fine.outcome.calls, needed=fine.needed)
            if fine.is_early
            else named.IGNORES_PRECISION
        )
    elif long.is_early and endless.outcome.calls == long.outcome.calls:
        yield named.ITERATION_CAP.seen(_STOPPED, n=long.outcome.calls, needed=long.needed)
    elif early := [done for done in (coarse, fine, long) if done.is_early]:
        yield named.STOPS_EARLY.seen(_STOPPED, n=early[0].outcome.calls, needed=early[0].needed)
    elif not all(done.is_right for done in drives):
        yield named.NEVER_STOPS


def _show(answer: Answer, done: Drive) -> None:
    made = min(done.outcome.calls, 3 * done.needed, done.course.length)
    last = min(max(made, done.needed + done.needed // 4), done.course.length)
    gaps = [done.course.gap(sweep) for sweep in range(1, last + 1)]
    answer.curves(
        Text("Where your loop stops", "Où votre boucle s’arrête"),
        (Text("Gap", "Écart"), range(1, last + 1), gaps, "dashed"),
        (Text("Your sweeps", "Vos balayages"), range(1, made + 1), gaps[:made], "points"),
        (Text("Precision asked for", "Précision demandée"), [1, last], [done.precision] * 2),
        x=Text("sweeps", "balayages"),
        y=Text("gap (K)", "écart (K)"),
        log="y",
    )
