"""Which slots hold the size of the student's arrays, so that they can be set to the size of ours."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from grader.marking.scene import Scene, Slot
from grader.marking.suiting import is_size
from grader.program.analysis.shapes import Shape
from grader.program.analysis.words import words

_SMALLEST_OWN, _LARGEST_OWN = 7, 100_000  # a side on which checks have room; points, beyond which they take too long
_LARGEST_SIDE = 300  # a larger number in the code is more likely a temperature
_NEAR = (0, 1, 2)  # a size is the number of points, of intervals, or of inner points


@dataclass(frozen=True)
class Sizing:
    slots: tuple[tuple[Slot, int, int], ...] = ()  # each holds the length of an axis, less so many points
    square: bool = False  # one size serves both axes
    shape: tuple[int, ...] = ()  # the student's own, which is then the only one tried
    guessed: bool = False
    is_written: bool = False  # that shape stands in the code in figures


def sizings(scene: Scene, free: Sequence[Slot], rank: int, own: tuple[int, ...]) -> list[Sizing]:
    """Our sizes in the `free` slots, in each way that they may go; then the student's `own` shape, left as it is."""
    told, found = _told(scene, rank), list[Sizing]()
    sizes = [slot for slot in free if is_size(slot) or (slot.name in told and slot.seen.kind in ("int", "none"))]
    alike = [slot for slot in free if slot.seen.kind == "int" and not slot.tags & {"count", "threshold"}]
    alike = [slot for slot in alike if slot not in sizes and slot.seen.value in own and slot.seen.value > 4]
    for slots in [sizes, sizes + alike] if alike else [sizes]:
        found += _on_axes(scene, slots, told, rank, own, slots is not sizes)
    found += [Sizing(guessed=True)] if found[0].guessed else []
    figures = scene.figures([slot.code for slot, _, _ in found[0].slots])
    largest = max((figure for figure in figures if figure < _LARGEST_SIDE), default=0)
    for shape in [own] if own else [(largest + less,) * rank for less in _NEAR[:2] if rank == 2]:
        is_written = bool(figures & {math.prod(shape), *(side - less for side in shape for less in _NEAR)})
        if min(shape) >= _SMALLEST_OWN and math.prod(shape) <= _LARGEST_OWN:
            found.append(Sizing(shape=shape, guessed=not own, is_written=is_written and bool(own)))
        elif own and is_written and min(shape) > 4:  # a failure on our grid would prove nothing
            found = [Sizing(one.slots, one.square, guessed=True, is_written=True) for one in found]
    return found


def own_shape(scene: Scene, rank: int) -> tuple[int, ...]:
    """That of the arrays around the piece, else of those that the copy builds nearest to it."""
    seen = [slot.seen.shape for slot in scene.slots if slot.is_certain]
    built = [tuple(axis.length or 0 for axis in shape) for shape in _shapes(scene, rank)]
    return next((shape for shape in (*seen, *built) if len(shape) == rank and min(shape) > 2), ())


def _shapes(scene: Scene, rank: int) -> list[Shape]:
    shapes = sorted(scene.survey.shapes, key=lambda found: (found[0] > scene.moment, abs(found[0] - scene.moment)))
    return [shape for _, shape in shapes if len(shape) == rank]


def _told(scene: Scene, rank: int) -> dict[str, tuple[list[int], int]]:
    """The axes that each name gives its length to where the copy builds an array, and how many points are added."""
    told: dict[str, tuple[list[int], int]] = {}
    for shape in _shapes(scene, rank):
        for length in shape:
            axes = [axis for axis, other in enumerate(shape) if other.name == length.name]
            for name in (length.name, f"self.{length.name}"):
                told.setdefault(name, (axes, length.extra))
    return told


def _on_axes(
    scene: Scene,
    slots: Sequence[Slot],
    told: dict[str, tuple[list[int], int]],
    rank: int,
    own: tuple[int, ...],
    guessed: bool,
) -> list[Sizing]:
    placed, unplaced, square = [], [], False
    for slot in slots:
        axes, less = told.get(slot.name, ([], 0))
        if own and slot.seen.kind == "int" and slot.is_certain:
            gaps = [side - int(slot.seen.value) for side in own]
            if not (axes and gaps[axes[0]] in _NEAR):
                axes = []
                if not (near := [gap for gap in gaps if gap in _NEAR and slot.seen.value > 2]):
                    continue
                axes = [gaps.index(min(near))] if gaps.count(min(near)) == 1 else []
            less = gaps[axes[0]] if axes else min(near)
        elif not axes:
            others = [other.code for other in slots if other is not slot]
            if any(slot.code in line.writes for line in scene.derived(others)):
                continue
            guessed |= not re.fullmatch(r"[nmp] ?\w?", words(slot.name.removeprefix("self.")))
        if axes or rank == 1:
            placed.append((slot, axes[0] if axes else 0, less))
            square |= len(axes) > 1
        else:
            unplaced.append((slot, less))
    unplaced.sort(key=lambda one: (bool(re.search("col|larg|width|^m$", words(one[0].name))), one[0].name))
    orders = list(itertools.permutations(range(rank))) if len(unplaced) == rank else []
    found = [
        Sizing(
            (*placed, *((slot, axis, less) for (slot, less), axis in zip(unplaced, order, strict=True))),
            square,
            (),
            guessed,
        )
        for order in orders
    ]
    every = (*placed, *((slot, 0, less) for slot, less in unplaced))
    return found or [Sizing(every, square or bool(unplaced), (), guessed)]
