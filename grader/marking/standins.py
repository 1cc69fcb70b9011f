"""Our side of the functions that we lend to the student's code."""

from __future__ import annotations

import copy
import inspect
import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from grader.marking.session import numbers
from grader.model.parts import Habit, Input, Source, Spy
from grader.model.question import CodeQuestion, source_of
from grader.program.analysis.survey import Survey
from grader.program.analysis.words import is_called

if TYPE_CHECKING:
    from grader.marking.context import Found

LARGEST_AFFINE = 400  # points: the matrix is dense
_LARGEST_REMOTE = 250_000  # points: the reference runs in our process
_MOST_CALLS = 300_000
_MOST_ROUND_TRIPS = 20_000


@dataclass(frozen=True)
class Loan:
    """What the confined process needs to make a stand-in.

    Its `body` is the student's `own` function, only watched; a `plain` function of its arguments; the `reference` of a
    question, with the inputs taken where the student's function takes them; or the `matrix` of an affine step.
    """

    body: Literal["own", "plain", "reference", "matrix"]
    answer: Callable[[Any], Any] = repr  # computes on our side, unless there is `code` to run in the confined process
    code: str = ""
    habit: Habit = field(default_factory=Habit)
    limit: float = _MOST_CALLS
    parameters: tuple[str, ...] = ()
    arguments: Mapping[str, str] = field(default_factory=dict)  # the parameter that holds each input
    globals: Mapping[str, str] = field(default_factory=dict)
    written: str = ""  # the input that a step changes
    array: str = ""  # where that array is, when it is not passed
    masks: tuple[str, ...] = ()  # the globals that are never that array
    keeps: bool = False  # every array that goes through it is kept, and not only the last

    def spec(self, name: str) -> dict[str, Any]:
        fields = {key: value for key, value in vars(self).items() if key not in ("answer", "habit")}
        return fields | vars(self.habit) | {"id": name, "name": "step" if name.startswith("_tp") else name}


def given(value: Spy | Source | Callable[..., Any], array: str, masks: tuple[str, ...]) -> Loan:
    """A function that a check passes as an input."""
    if isinstance(value, Spy):
        habit = Habit(value.in_place, value.returns)
        return Loan("matrix", partial(_matrix, value.step), "", habit, value.limit, array=array, masks=masks)
    if isinstance(value, Source):
        return Loan("plain", code=f"function = {value.code}")
    return Loan("plain", lambda inputs: {"returned": value(*map(_number, inputs))}, limit=_MOST_ROUND_TRIPS)


def replaced(lent: Mapping[str, Loan]) -> set[str]:
    """The names under which a function of ours runs, and not the student's own."""
    return {name for name, loan in lent.items() if loan.body != "own"}


def watched(found: Found) -> Loan:
    return Loan("own", array=_holder(found))


def reference(survey: Survey, found: Found, habit: Habit, known: Mapping[str, str] | None = None) -> Loan:
    """The reference, called as the student calls their own function. `known` globals hold inputs that it lacks."""
    question, binding = found.question, found.binding
    assert question.reference
    if question.affine:
        return Loan("matrix", partial(_matrix, question.reference), habit=habit, array=_holder(found))
    taken = inspect.signature(question.reference).parameters
    arguments = binding.names(parameters=True) if binding else {one.key: one.key for one in question.inputs}
    outer = dict(known or {})
    if question.portable:  # it runs thousands of times in a script, whose data it must follow
        outer |= {one.key: name for one in question.inputs if not one.is_array and (name := global_for(survey, one))}
    outer |= binding.names(parameters=False) if binding else {}
    arrays = [one.key for one in question.inputs if one.kind == "array"]
    return Loan(
        "reference",
        partial(_answer, question),
        f"from __future__ import annotations\n{source_of(question.reference)}" if question.portable else "",
        habit,
        _MOST_CALLS if question.portable else _MOST_ROUND_TRIPS,
        tuple(binding.piece.function.parameters if binding else arguments),
        {key: name for key, name in arguments.items() if key in taken},
        {key: name for key, name in outer.items() if key in taken},
        arrays[0] if arrays and not question.returns else "",
    )


def global_for(survey: Survey, wanted: Input, among: Collection[str] | None = None) -> str:
    """The copy's own name for an input, if it has one."""
    flow = survey.flow
    plain = [name for name, places in flow.binders.items() if not all(map(flow.defines_code, places))]
    names = [name for name in plain if is_called(name, (wanted.key, *wanted.names)) and name in (among or plain)]
    return wanted.key if wanted.key in names else next(iter(names), "")


def _holder(found: Found) -> str:
    keys = [wanted.key for wanted in found.question.inputs if wanted.kind == "array"]
    return found.binding.names(parameters=False).get(keys[0], "") if found.binding and keys else ""


def _number(value: Any) -> Any:
    """Lists of numbers as arrays, which is what our functions expect."""
    array = numbers(value) if isinstance(value, list | np.ndarray) else None
    return value if array is None else array


def _matrix(step: Callable[..., object], shape: Any) -> dict[str, Any]:
    if not (
        0 < len(shape) <= 2 and all(type(n) is int and n > 2 for n in shape) and math.prod(shape) <= LARGEST_AFFINE
    ):
        raise ValueError(shape)
    return {"returned": _probed(step, tuple(shape))}


@lru_cache(maxsize=16)
def _probed(step: Callable[..., object], shape: tuple[int, ...]) -> tuple[np.ndarray, np.ndarray]:
    size = math.prod(shape)
    images = np.vstack([np.zeros(size), 1024 * np.eye(size)])  # a large probe keeps the offset's rounding out
    for image in images:
        step(image.reshape(shape))
    return np.ascontiguousarray((images[1:] - images[0]).T / 1024), images[0]


def _answer(question: CodeQuestion, passed: Any) -> dict[str, Any]:
    assert question.reference
    inputs = {
        one.key: passed[one.key] if one.kind == "value" else _number(passed[one.key])
        for one in question.inputs
        if passed.get(one.key) is not None
    }
    before = {key: copy.deepcopy(value) for key, value in inputs.items() if isinstance(value, np.ndarray | list)}
    if any(getattr(value, "size", 0) > _LARGEST_REMOTE for value in before.values()):
        return {"refused": "too large"}
    returned = question.reference(**inputs)
    changed = {key: inputs[key] for key, old in before.items() if np.any(old != inputs[key])}
    return {"changed": changed, "returned": returned}
