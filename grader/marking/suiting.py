"""How well a slot suits an input. These scores order the bindings, and `bindings` leaves out the least likely.

A name is worth 3, and so is a use that fits one kind of input only; a value that fits is worth 2. `UNFIT` outweighs all
of them together: such a binding is tried only when there is no other.
"""

from __future__ import annotations

import re

from grader.marking.scene import Seen, Slot
from grader.model.parts import Input
from grader.program.analysis.words import is_called, words

UNFIT = -9.0
_SIZE = re.compile(r"[nmp] ?[xyijlc12]?|size|taille|dim.*|.*(lig|col|row|point).*|l ?[xy]|largeur|hauteur|width|height")


def is_named(slot: Slot, wanted: Input) -> bool:
    return is_called(slot.name, (wanted.key, *wanted.names))


def is_size(slot: Slot) -> bool:
    """Whether it is used, or named, as the length of an array."""
    is_whole = slot.seen.kind in ("int", "none") or not slot.is_certain
    by_name = "number" in slot.tags and _SIZE.fullmatch(words(slot.name.removeprefix("self.")))
    return is_whole and "array" not in slot.tags and bool("size" in slot.tags or by_name)


def suits(slot: Slot, wanted: Input) -> float:
    by_name = 3.0 * is_named(slot, wanted) + (slot.name.removeprefix("self.") == wanted.key)
    if wanted.kind == "value":
        return by_name + UNFIT * (slot.seen.kind == "function" and not slot.is_parameter)
    by_value = _by_value(slot.seen, wanted)
    return by_name + _by_use(slot.tags, wanted) + (by_value if slot.is_certain else max(0.0, by_value) / 2)


def _by_value(seen: Seen, wanted: Input) -> float:
    if seen.kind == "none":
        return 0.0
    if wanted.kind == "function" or seen.kind in ("function", "other"):
        return 3.0 if seen.kind == wanted.kind else UNFIT
    if wanted.is_array:
        if seen.kind != "array" or wanted.rank not in (0, len(seen.shape)):
            return UNFIT
        if wanted.kind == "mask":
            return 2.0 if seen.flags else -3.0
        return -3.0 if seen.boolean else 1.0 if seen.flags else 2.0
    if seen.kind == "array":  # a number may come as one value per point of an edge
        return 0.0 if wanted.kind == "number" and len(seen.shape) == 1 else UNFIT
    is_small = seen.kind == "float" and seen.value < 1
    return {"tolerance": 2.0 if is_small else -3.0, "count": -3.0 * is_small}.get(wanted.kind, 0.0)


def _by_use(tags: frozenset[str], wanted: Input) -> float:
    if wanted.kind == "function":
        return UNFIT if tags & {"array", "number", "threshold", "size"} else 3.0 * ("called" in tags)
    if (
        tags & {"called", "object"}
        or any(tag.startswith("=") for tag in tags)
        or ("unpacked" in tags and wanted.rank == 2)
    ):
        return UNFIT
    if not wanted.is_array:
        use = {"tolerance": "threshold", "count": "count"}.get(wanted.kind, "number")
        fitting = (1.0 if use == "number" else 2.0) * (use in tags) - ("array" in tags)
        return UNFIT if tags & {"rank1", "rank2", "written"} else fitting
    if (tags & {"size", "count", "flag"} and not tags & {"array", "tested"}) or (wanted.rank == 1 and "rank2" in tags):
        return UNFIT
    written, tested, compared = "written" in tags, "tested" in tags, 3.0 * ("threshold" in tags)
    if wanted.kind == "mask":
        return 2.0 * tested + ("array" in tags) / 2 - 3.0 * (written or ("shifted" in tags and not tested)) - compared
    if wanted.optional:  # data, beside the field
        return ("array" in tags) - written - 2.0 * ("shifted" in tags or tested) - compared
    return (2.5 if "shifted" in tags else 2.0 * written) + ("array" in tags) - 2.0 * tested - compared
