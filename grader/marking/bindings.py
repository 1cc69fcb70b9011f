"""The ways in which a piece may be meant to get its inputs and give its outputs, likeliest first."""

from __future__ import annotations

import ast
import heapq
import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from grader.marking.pieces import STEP, Piece
from grader.marking.scene import Scene, Slot
from grader.marking.sizes import Sizing, own_shape, sizings
from grader.marking.standins import LARGEST_AFFINE
from grader.marking.suiting import UNFIT, is_named, is_size, suits
from grader.model.parts import Input
from grader.model.question import CodeQuestion
from grader.program.analysis.shapes import builds_lists
from grader.program.analysis.tree import walk
from grader.program.analysis.words import is_called

_MOST = 12  # bindings at our size, for one piece
_MOST_AT_OWN_SIZE = 4
_MARGIN = 2.5  # a placement this far below the best is not tried: that is less than one name, or one telling use
# What `suiting.suits` must reach for a slot to be tried. Each lies just under a sum of its weights, so as to admit it.
_ONE_SIGN_AGAINST = -1.2  # for an argument that has to be given something
_FAINT = 0.3  # anything at all speaks for it: enough for what is there to be given
_ONE_SIGN = 0.8  # for a global: one fitting use
_FOR_AN_OPTION = 1.3  # for a global that the piece can do without: more than that
_MORE_THAN_A_NAME = 3.1  # for what is used as a size
_FREE = ("libre*", "free*", "interieur*", "interior*", "inside", "inner", "domain*", "dedans", "actif*", "active")

Held = dict[Slot, Input]
Choice = list[tuple[float, dict[str, Any]]]  # alternatives, each with how much less likely it is and what it sets


@dataclass(frozen=True, eq=False)
class Binding:
    scene: Scene
    held: Held  # the input that each slot stands for
    sizing: Sizing
    kept: frozenset[str] = frozenset()  # the inputs for which the student's own value is left
    constants: tuple[tuple[Slot, object], ...] = ()
    fills: tuple[tuple[Slot, float | None], ...] = ()  # other arrays: uniform, or else a copy of our first one
    output: str = ""  # the variable that statements leave their result in
    lists: bool = False
    mask: str = "int"  # or "bool", or "inverted"
    derive: bool = True  # what the copy computes from the slots that we set is computed again
    last_resort: bool = False  # against the student's own habit: tried only if that stops on an error
    is_plain: bool = False  # it has the name and the arguments that were asked for, and is called so
    is_guessed: bool = False  # if it fails, the fault may be in our guess

    @property
    def piece(self) -> Piece:
        return self.scene.piece

    @property
    def has_unnamed_slot(self) -> bool:
        return _has_unnamed_slot(self.held)

    @property
    def is_wired(self) -> bool:
        """A function that was to be an argument is found under a fixed name."""
        return any(
            one.kind == "function" and not slot.is_parameter and slot.seen.kind != "none" and self._is_code(slot)
            for slot, one in self.held.items()
        )

    def names(self, parameters: bool) -> dict[str, str]:
        """The parameter, or else the global, that holds each input."""
        slots = [(slot, one) for slot, one in reversed(self.held.items()) if slot.is_parameter == parameters]
        passed = self.names(True) if not parameters else {}
        return {one.key: slot.name if parameters else slot.code for slot, one in slots if one.key not in passed}

    def _is_code(self, slot: Slot) -> bool:
        return slot.name.removeprefix("self.") in self.scene.survey.callables


def bindings(scene: Scene, question: CodeQuestion, is_asked: bool) -> Iterator[Binding]:
    """`is_asked`: the piece bears the name that was asked for, and is first called just as it stands."""
    placements = _placements(scene, question.inputs, not question.returns)
    if is_asked and (plain := _as_it_stands(scene, question.inputs, placements)):
        others = [(score, held) for score, held in placements if held != plain and not _mends(held, plain)]
        asked = [(slot, one) for slot, one in plain.items() if slot.is_parameter and slot.name == one.key]
        others = [(score, held) for score, held in others if all(held.get(slot) is one for slot, one in asked)]
        placements = [(0.0, plain), *((min(score, -0.1), held) for score, held in others)]
    else:
        plain = None
    ways: list[tuple[Any, ...]] = []
    for rank, (score, held) in enumerate(placements):
        sized, doubt = _sized(scene, question, held), held is not plain and _has_unnamed_slot(held)
        for place, (sizing, choices) in enumerate(sized):
            for chosen in itertools.islice(itertools.product(*choices), 4 * _MOST):
                cost = place - score + sum(one[0] for one in chosen)
                ways.append((cost, rank, len(ways), held, sizing, doubt, chosen))
    for most, is_own in ((_MOST, False), (_MOST_AT_OWN_SIZE, True)):
        for *_, held, sizing, doubt, chosen in heapq.nsmallest(most, (w for w in ways if bool(w[4].shape) == is_own)):
            fields = {key: value for _, change in chosen for key, value in change.items()}
            yield Binding(
                scene,
                _with_aliases(scene, held),
                sizing,
                is_guessed=doubt or sizing.guessed,
                is_plain=held is plain,
                **fields,
            )


def _placements(scene: Scene, inputs: Sequence[Input], is_step: bool) -> list[tuple[float, Held]]:
    """The best ways to give each input a slot; the first scores 0."""
    switch = scene.piece.switch
    slots = [slot for slot in scene.slots if not (switch and slot.name == switch.name)]
    passed = [slot for slot in slots if slot.is_parameter]
    partial: list[tuple[float, Held]] = [(0.0, {})]
    for order, wanted in enumerate(inputs):
        fit = [slot for slot in slots if _may_hold(scene, slot, wanted, is_step and order == 0)]
        options = [(gain, slot) for slot in fit if (gain := _gain(slot, wanted, passed, order)) is not None]
        grown = [
            (score + more, held | {slot: wanted})
            for score, held in partial
            for more, slot in options
            if slot not in held
        ]
        partial = heapq.nlargest(30, grown + (partial if wanted.optional else []), key=lambda placement: placement[0])
    needed = {slot for slot in slots if _left_alone(slot) is None}
    whole = [(score, held) for score, held in partial if needed <= held.keys() and (held or not inputs)]
    return [(score - whole[0][0], held) for score, held in whole[:6] if score >= whole[0][0] - _MARGIN]


def _may_hold(scene: Scene, slot: Slot, wanted: Input, is_result: bool) -> bool:
    """Whether this slot may receive this input: not a tolerance that the piece sets, nor a field that it ignores."""
    if scene.is_undefined(slot):  # unless it is the statement's own name, left to us, it is a slip of the pen
        if not is_named(slot, wanted) or any(other.is_parameter and is_named(other, wanted) for other in scene.slots):
            return False
    if wanted.kind == "function" and not slot.is_parameter:  # an argument that is ignored is a mistake
        if any(other.is_unused and other.seen.kind in ("function", "none") for other in scene.slots):
            return False
    if not scene.piece.is_inline:
        return not (is_result and slot.is_unused)
    if is_result and wanted.kind == "array" and slot.is_direct and "array" in slot.tags:
        return slot.code in scene.written or bool(slot.tags & {"written", "shifted"}) or not slot.tags & {"rank2"}
    return wanted.kind != "tolerance" or slot.code not in scene.written


def _gain(slot: Slot, wanted: Input, passed: Sequence[Slot], order: int) -> float | None:
    """What giving it this input adds to leaving it alone; None if nothing speaks for it and it can be done without."""
    score, alone = suits(slot, wanted) - order / 100, _left_alone(slot)  # a tie goes to the input declared first
    if slot.is_parameter:
        if wanted.kind == "array" and wanted.optional and passed.index(slot) == order and not slot.tags - {"number"}:
            score = max(score, 0.5)  # it stands where that array was asked for, and nothing in its use says otherwise
        if wanted.optional and score < (_ONE_SIGN_AGAINST if slot.is_unused or alone is None else _FAINT):
            return None
        if wanted.kind == "mask" and slot.is_unused and slot.seen.kind != "array" and not is_named(slot, wanted):
            return None
        unused = slot.is_unused * (-2 if wanted.kind == "array" else 1.1)  # the student meant it for something
        return score + 0.4 + unused + (passed.index(slot) == order) / 4 - (UNFIT if alone is None else alone)
    is_plain = wanted.kind in ("number", "count", "value") or (wanted.kind == "function" and wanted.optional)
    needs_name = is_plain and not slot.is_passed
    if not is_named(slot, wanted) and (needs_name or not (slot.tags or slot.is_passed)):
        return None
    least = _FAINT if slot.is_passed else _FOR_AN_OPTION if wanted.optional else _ONE_SIGN
    is_told = score >= least and (score > _MORE_THAN_A_NAME or not is_size(slot))
    return score / 2 - UNFIT * (alone is None) if is_told else None


def _left_alone(slot: Slot) -> float | None:
    """How likely it is to hold none of our inputs; None if it cannot do without a value."""
    if not slot.is_parameter:
        return None if slot.code == STEP else 0.0
    if is_size(slot):
        return 3.0
    if slot.seen.kind != "none" or slot.is_certain:
        return 1.5 if slot.seen.kind != "array" and slot.is_certain else 0.5
    return 0.0 if slot.is_unused else -1.0 if "rank2" in slot.tags else None


def _as_it_stands(scene: Scene, inputs: Sequence[Input], placements: Sequence[tuple[float, Held]]) -> Held | None:
    """Each argument gets the input whose name it bears, and the others follow in order."""
    passed = [slot for slot in scene.slots if slot.is_parameter and slot.name not in scene.piece.function.defaults]
    passed = (
        passed if len(passed) >= sum(not one.optional for one in inputs) else [s for s in scene.slots if s.is_parameter]
    )
    asked = list(inputs[: len(passed)])
    if len(asked) != len(passed) or not all(one.optional for one in inputs[len(passed) :]) or scene.piece.switch:
        return None
    held = {slot: one for slot in passed for one in asked if slot.name == one.key}
    held |= zip(
        [slot for slot in passed if slot not in held], [one for one in asked if one not in held.values()], strict=True
    )
    if any(slot.is_unused and one.kind == "array" and not one.optional for slot, one in held.items()):
        return None
    best = placements[0][1] if placements else {}
    best = {} if _mends(best, held) else best
    if any(
        one in asked and held.get(slot) != one and (is_named(slot, one) or one.is_array)
        for slot, one in best.items()
        if slot.is_parameter
    ):
        return None  # the student has chosen another order
    if any(
        slot in best and best[slot] != one and one.kind != "number" for slot, one in held.items() if one.kind != "value"
    ):
        return None
    unnamed = [(slot, one) for slot, one in held.items() if slot.name != one.key]
    is_plausible = all(
        suits(slot, one) > UNFIT / 2 and (one.kind == "value" or not is_size(slot)) for slot, one in unnamed
    )
    return (
        held | {slot: one for slot, one in best.items() if slot not in held and one not in asked}
        if is_plausible or not placements
        else None
    )


def _mends(held: Held, plain: Held) -> bool:
    """It gives an argument's value to a name that the copy never defines, which would hide that mistake."""
    passed = [one for slot, one in plain.items() if slot.is_parameter]
    return any(not slot.is_parameter and slot.seen.kind == "none" and one in passed for slot, one in held.items())


def _has_unnamed_slot(held: Held) -> bool:
    """Several numbers, of which one has no telling name; or a slot that does not suit."""
    numbers = [is_named(slot, one) for slot, one in held.items() if one.kind in ("number", "value") and not one.own]
    return (len(numbers) > 1 and not all(numbers)) or any(suits(slot, one) < UNFIT / 2 for slot, one in held.items())


def _with_aliases(scene: Scene, held: Held) -> Held:
    """Other slots that hold the same thing: a helper's global, or `dy` beside `dx`."""
    found = dict(held)
    for slot, wanted in held.items():
        for other in [other for other in scene.slots if other not in found]:
            if wanted.is_array:
                is_same = other.seen.identity == slot.seen.identity != 0 or other.name == slot.name
                is_mask = (
                    wanted.kind == "mask" and is_named(other, wanted) and other.seen.contents == slot.seen.contents
                )
                is_alias = (
                    not other.is_parameter and (is_same or is_mask) and (wanted.kind == "mask" or not other.is_direct)
                )
            else:
                is_pair = other.is_parameter == slot.is_parameter and (slot.is_parameter or other.seen == slot.seen)
                is_equal = (
                    slot.is_parameter and slot.is_certain and slot.seen.kind == "float" and other.seen == slot.seen
                )
                is_alike = is_equal or (is_named(other, wanted) and is_named(slot, wanted))
                is_alias = wanted.kind == "number" and is_pair and is_alike
            found |= {other: wanted} if is_alias else {}
    return found


def _sized(scene: Scene, question: CodeQuestion, held: Held) -> list[tuple[Sizing, list[Choice]]]:
    """Each way to size the arrays, with the choices that are left."""
    aliased = _with_aliases(scene, held)
    free = [slot for slot in scene.slots if slot not in aliased]
    common = [*_own_values(scene, held, free), _outputs(scene.piece, question)]
    field = next((slot for slot, one in held.items() if one.kind == "array"), None)
    if not field:
        return [(Sizing(), common)]
    rank = held[field].rank or len(field.seen.shape) or (2 if "rank2" in field.tags else 1)
    own = field.seen.shape if len(field.seen.shape) == rank and field.is_certain else own_shape(scene, rank)
    found: list[tuple[Sizing, list[Choice]]] = []
    for sizing in sizings(scene, free, rank, own):
        if math.prod(sizing.shape) > LARGEST_AFFINE and any(one.kind == "function" for one in held.values()):
            found = [
                (Sizing(one.slots, one.square, (), True, True) if sizing.is_written else one, rest)
                for one, rest in found
            ]
            continue
        pinned = [slot.code for slot in (*aliased, *(slot for slot, _, _ in sizing.slots))]
        derived = {name for line in scene.derived(pinned) for name in line.writes}
        numbers = any(slot.code in derived and slot.seen.kind == "float" for slot in free)
        choices = [_fills(field, own, [slot for slot in free if slot.tags or slot.is_parameter], derived)]
        choices += [_containers(scene, field, rank), _masks(held), [(0, {}), (0.7, {"derive": False})][: 1 + numbers]]
        found.append((sizing, [*common, *choices]))
    return found


def _own_values(scene: Scene, held: Held, free: Sequence[Slot]) -> list[Choice]:
    """Where the student chooses a value, theirs is left; the others that the copy tries come next."""
    calls, home, switch = scene.survey.calls, scene.piece.home or scene.piece.function, scene.piece.switch
    fixed = tuple((slot, switch.position) for slot in free if switch and slot.name == switch.name)
    own = {slot: one for slot, one in held.items() if one.own}
    is_open = {slot: calls.is_open(home, slot.name) for slot in own}
    is_used = scene.survey.is_used(home) or not scene.piece.home
    bound = {slot for slot in own if slot.name in scene.survey.flow.binders or is_used} - {
        s for s in own if s.is_parameter
    }
    kept = frozenset(
        one.key for slot, one in own.items() if (slot.seen.kind != "none" or slot in bound) and not is_open[slot]
    )
    ways: Choice = [(0, {"kept": kept, "constants": fixed})]
    for slot in [slot for slot in own if slot.is_parameter and own[slot].key in kept]:
        others = [value for value in calls.constants(home, slot.name) if type(value) in (int, float)]
        others = [value for value in others if value != slot.seen.value][:2]
        ways += [(0.5, {"kept": kept, "constants": (*fixed, (slot, value))}) for value in others]
    for slot, one in own.items():
        ways += [
            (0.5, {"kept": kept, "constants": (*fixed, (slot, value))}) for value in one.others * (one.key not in kept)
        ]
    steps = [slot for slot in free if slot.is_parameter and slot.seen.kind == "float"]
    if len({slot.seen.value for slot in steps}) > 1:  # two spacings, which our grid has equal
        ways.append((1, {"kept": kept, "constants": (*fixed, *((slot, steps[0].seen.value) for slot in steps))}))
    return [ways]


def _outputs(piece: Piece, question: CodeQuestion) -> Choice:
    """Statements return nothing: any variable that they set may be the result, the last one first."""
    if not question.returns or piece.form in ("function", "value"):
        return [(0, {})]
    assigned = [node for part in piece.body for node in walk(part) if isinstance(node, ast.Assign | ast.AugAssign)]
    targets = [
        node.target if isinstance(node, ast.AugAssign) else node.targets[0]
        for node in assigned
        if not isinstance(node.value, ast.Constant)
    ]
    targets.sort(key=lambda node: -getattr(node, "lineno", 0))
    names = dict.fromkeys(ast.unparse(node) for node in targets if isinstance(node, ast.Name | ast.Tuple))
    return [(place / 4, {"output": name}) for place, name in enumerate(list(names)[:3])]


def _fills(field: Slot, own: tuple[int, ...], free: Sequence[Slot], derived: set[str]) -> Choice:
    """What goes in its other arrays: our field in a second buffer; elsewhere their median, zero or our field."""
    others = [
        slot
        for slot in free
        if (slot.seen.shape == own != ()) or (slot.seen.kind == "none" and slot.is_parameter and "rank2" in slot.tags)
    ]
    twins = [
        slot
        for slot in others
        if slot.seen.contents == field.seen.contents or (slot.tags >= {"written"} and slot.code not in derived)
    ]
    twins = [slot for slot in twins if not (slot.code in derived and slot.seen.flags)]
    data = [slot for slot in others if slot not in twins and slot.code not in derived]
    ways = [
        [(slot, None) for slot in twins] + [(slot, value(slot)) for slot in data]
        for value in (lambda slot: slot.seen.value, lambda slot: 0.0, lambda slot: None)
    ]
    if unsure := [slot for slot in twins if "written" not in slot.tags and slot.seen.value == 0]:  # zeros equal zeros
        ways.append([(slot, 0.0 if slot in unsure else value) for slot, value in ways[1]])
    return [(place / 2, {"fills": way}) for place, way in enumerate(dict.fromkeys(map(tuple, ways)))]


def _containers(scene: Scene, field: Slot, rank: int) -> Choice:
    nodes = scene.piece.traits(scene.survey).nodes
    if any(isinstance(node, ast.Subscript) and isinstance(node.slice, ast.Tuple) for node in nodes):
        return [(0, {})]
    listed = field.seen.listed if len(field.seen.shape) == rank else builds_lists(scene.survey.shapes, rank)
    if listed:
        return [(0, {"lists": True}), (0.6, {"last_resort": True})]
    # In one dimension `T[:]` copies a list and not an array, so lists are tried only if the student uses them.
    return [(0, {}), (0.6, {"lists": True})] if listed is None and rank == 2 else [(0, {})]


def _masks(held: Held) -> Choice:
    slot = next((slot for slot, one in held.items() if one.kind == "mask"), None)
    if not slot:
        return [(0, {})]
    seen, is_known = slot.seen, slot.seen.kind == "array"
    is_inverted = not seen.corner and seen.value == 1 if is_known else is_called(slot.name, _FREE)
    types = ["bool" if seen.boolean else "int"] if is_known else ["int", "bool"]
    return [(place / 3, {"mask": kind}) for place, kind in enumerate(["inverted"] * is_inverted + types)]
