"""A piece of the student's program, as a check sees it: called by the question's own keywords, confined."""

from __future__ import annotations

import ast
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

import numpy as np

from grader.marking import standins
from grader.marking.bindings import Binding
from grader.marking.crash import Crash, crash_of
from grader.marking.notes import Notes
from grader.marking.scene import CALL_SHARE
from grader.marking.session import OURS, Reply, Step, numbers
from grader.marking.sizes import own_shape
from grader.model.drawing import Drawing
from grader.model.parts import Habit, Returns, Source, Spy
from grader.model.question import CodeQuestion
from grader.program.analysis.functions import Function
from grader.program.analysis.traits import Traits

if TYPE_CHECKING:
    from grader.marking.context import Context

_RESULT = "_tp_result"


@dataclass(frozen=True)
class Outcome:
    """What one call gave. `outcome["T"]` is the array given as `T`, after the call."""

    returned: Any
    arrays: dict[str, np.ndarray]
    given: dict[str, Any]
    drawings: list[Drawing]
    calls: int = 0  # to the spy
    cut_short: bool = False  # the spy was called more often than its limit

    def __getitem__(self, key: str) -> np.ndarray:
        return self.arrays[key]

    def changed(self, key: str) -> bool:
        return not np.array_equal(self.arrays[key], self.given[key])

    def returned_like(self, key: str) -> np.ndarray | None:
        """The array that was returned, alone or in a tuple, if it has the shape of this input."""
        parts = self.returned if isinstance(self.returned, tuple) else [self.returned]
        return next((a for part in parts if (a := numbers(part)) is not None and a.shape == self[key].shape), None)

    def result(self, key: str) -> np.ndarray:
        """The new array, whether it was written in place or returned."""
        returned = None if self.changed(key) else self.returned_like(key)
        return self[key] if returned is None else returned


class Answer(Notes):
    def __init__(self, context: Context, question: CodeQuestion, binding: Binding) -> None:
        super().__init__(context)
        self.question, self.binding = question, binding
        self.memo: dict[str, Any] = {}  # for checks that share a finding about this answer
        self.outcomes: list[Outcome] = []
        self.reshaped = False  # a check had to give up the shape that it wanted
        self.habit: Habit | None = None
        self._scene, self._piece = binding.scene, binding.piece
        self._field = next((slot for slot, one in binding.held.items() if one.kind == "array"), None)
        self._fatal: Crash | None = None
        self._holders = {one.key: slot.code for slot, one in reversed(binding.held.items())}
        self._masks = [one.key for one in question.inputs if one.kind == "mask"]

    def __call__(self, **inputs: Any) -> Outcome:
        """Runs the piece on these inputs. Raises Crash when it does not come back."""
        given, arrays = self._given(inputs)
        read = {"": self.binding.output or _RESULT} | {key: self._holder(key) for key in arrays}
        reply = self._run(given, arrays, self._call, CALL_SHARE, read=read)
        after = {key: self._back(key, reply.values, given) for key in arrays}
        calls = sum(reply.calls.get(_variable(key), 0) for key, value in given.items() if isinstance(value, Spy))
        outcome = Outcome(reply.values.get(""), after, given, reply.drawings, calls, bool(reply.error))
        self.outcomes.append(outcome)
        self.habit = self.habit or self._habit(outcome)
        return outcome

    def repeat(self, key: str, times: int, **inputs: Any) -> np.ndarray:
        """The array `key` at the start, then after each of so many calls."""
        given, arrays = self._given(inputs)
        fed_back = bool(self.habit and not self.habit.in_place and self.habit.returns == "array")
        code = self._call + f"\n{self._holder(key)} = {_RESULT}" * fed_back
        trace = self._run(given, arrays, code, 3 * CALL_SHARE, times=times, trace=self._holder(key)).trace
        shape = (times, *np.shape(given[key]))
        return np.concatenate(
            [[given[key]], trace if trace is not None and trace.shape == shape else np.full(shape, np.nan)]
        )

    def shape(self, *wanted: int) -> tuple[int, ...]:
        """This shape, or the nearest that the student's own convention allows."""
        sizing = self.binding.sizing
        shape = sizing.shape or ((max(wanted),) * len(wanted) if sizing.square else wanted)
        self.reshaped |= shape != wanted
        return shape

    def takes(self, key: str) -> bool:
        """Whether our value of this input reaches the piece."""
        return key not in self.binding.kept and any(one.key == key for one in self.binding.held.values())

    def habit_of(self, question: str) -> Habit | None:
        """How the answer to an earlier question hands over its result."""
        found = self._context.found.get(question)
        return found.habit if found else None

    def runs_as_written(self) -> bool:
        """Whether the student's own call, with its loops cut short, comes back without an error."""
        if not self._scene.is_captured:
            return False
        session = self._scene.session
        session.owner = None
        with suppress(Crash):
            self._scene.enter()
            self._scene.user = self
            own = f"_tp.skimming = True\n{self._lines()}\n_tp.skimming = False"
            error = session.run((OURS, own), session.limits.cpu_seconds * CALL_SHARE, play=False).error
            session.owner = None
            return error is None
        return False

    @property
    def is_inline(self) -> bool:
        """It is a run of statements, and no function of its own."""
        return self._piece.is_inline

    @property
    def copy_traits(self) -> Traits:
        """Of the whole copy."""
        survey = self._scene.survey
        return survey.traits_with_calls(list(range(len(survey.flow))))

    def leans_on(self, question: str) -> bool:
        """Whether it runs, as it is, a wrong answer to this earlier question."""
        found = self._context.found.get(question)
        return bool(found and found.labels and found.piece and not found.piece.nodes.isdisjoint(self._piece.nodes))

    @property
    def title(self) -> str:
        return self._piece.title

    @property
    def wiring(self) -> Any:
        """Assignments written for release 1.0 read the title as `answer.wiring.callee.title`."""
        return SimpleNamespace(callee=self._piece)

    @property
    def traits(self) -> Traits:
        return self._piece.traits(self._scene.survey)

    @cached_property
    def own_shape(self) -> tuple[int, ...] | None:
        """The shape of the student's own arrays, when the copy tells it."""
        return own_shape(self._scene, self.binding.held[self._field].rank) or None if self._field else None

    @cached_property
    def pins(self) -> dict[str, str]:
        """The code of what each slot is given."""
        binding = self.binding
        pins = {slot.code: "None" for slot in self._scene.slots if slot.is_parameter and slot.seen.kind == "none"}
        pins |= {slot.code: _variable(one.key) for slot, one in binding.held.items() if one.key not in binding.kept}
        pins |= {slot.code: f"_tp_shape[{axis}] - {less}" for slot, axis, less in binding.sizing.slots}
        for slot, value in binding.fills:
            assert self._field
            field = _variable(binding.held[self._field].key)
            pins[slot.code] = f"_tp.copy({field})" if value is None else f"_tp.filled({field}, {value!r})"
        return pins | {slot.code: repr(value) for slot, value in binding.constants}

    @cached_property
    def _preparation(self) -> dict[str, list[Step]]:
        lines = self._scene.derived(self.pins) if self.binding.derive else []
        pins = [(OURS, "\n".join(f"{code} = {value}" for code, value in self.pins.items()))]
        once, each = ([line.step for line in lines if line.is_each_turn == kind] for kind in (False, True))
        state = [(OURS, code) for code in self._scene.first_values()]
        return {"before": [*state, *pins, *once, *(pins if once else [])], "each": each}

    def _lines(self) -> str:
        piece, function = self._piece, self._piece.function
        if piece.form == "value":
            return f"{_RESULT} = {ast.unparse(piece.body[-1].value)}"  # type: ignore[attr-defined]
        if piece.is_inline:
            return "\n".join(ast.unparse(ast.fix_missing_locations(node)) for node in piece.body[1:])
        name = f"{function.this or 'self'}.{function.name}" if function.owner else function.name
        return f"{_RESULT} = {name}{''.join(f'({_arguments(one)})' for one in self._scene.called)}"

    @cached_property
    def _call(self) -> str:
        piece, lines = self._piece, [self._lines()]
        twins = [slot.code for slot, value in self.binding.fills if value is None]
        if twins and self._field and piece.form not in ("turn", "loop") and not self.question.returns:
            # Of two arrays that hold the field, the caller keeps the one that was written.
            field, old = self._field.code, [f"{code} = _tp.copy({self._field.code})" for code in ("_tp_old", *twins)]
            lines = [*old, *lines, f"{field} = _tp.newer(_tp_old, {field}, {', '.join(twins)})"]
        return "\n".join([f"{_RESULT} = None", *lines])

    def _holder(self, key: str) -> str:
        """Where an input is to be read after the call: a piece may rebind the global that holds it."""
        return self._holders.get(key) or _variable(key)

    def _given(self, inputs: dict[str, Any]) -> tuple[dict[str, Any], list[str]]:
        """Every input's value, and the keys of the arrays."""
        if unknown := inputs.keys() - {wanted.key for wanted in self.question.inputs}:
            raise TypeError(f"{sorted(unknown)} are not inputs of {self.question.id!r}")
        given = {wanted.key: inputs.get(wanted.key, wanted.default) for wanted in self.question.inputs}
        arrays = [
            one.key
            for one in self.question.inputs
            if one.is_array or isinstance(given[one.key], np.ndarray) * (one.kind == "value")
        ]
        return given, [key for key in arrays if given[key] is not None]

    def _run(self, given: dict[str, Any], arrays: list[str], code: str, share: float, **request: Any) -> Reply:
        """The reply holds no error, unless a spy was called too often."""
        if self._fatal:  # it would take as long again
            raise self._fatal
        session, values, lent = self._scene.session, {"_tp_shape": np.shape(given[arrays[0]]) if arrays else ()}, {}
        masks = tuple(map(_variable, self._masks))
        for key, value in given.items():
            if callable(value) or isinstance(value, (Spy, Source)):
                lent[_variable(key)] = standins.given(value, self._holder(arrays[0]) if arrays else "", masks)
            else:
                values[_variable(key)] = self._handed(key, value)
        try:
            self._scene.enter()
            if self._scene.user not in (self, None):
                session.run((OURS, "_tp.restore()"), 1, play=False)
            self._scene.user = self
            cpu = session.limits.cpu_seconds * share * self._scene.slowness
            request |= self._preparation | {"inputs": values, "afresh": True, "typed": []}
            reply = session.run((OURS, code), cpu, lent, **request)
        except Crash as crash:
            self._fatal = crash
            raise
        spied = any(isinstance(value, Spy) for value in given.values())
        if reply.error and not (spied and reply.error.kind == "Enough"):
            error = crash_of(reply.error, session.survey.flow, [*self._scene.failures, *reply.failures])
            error.unsure |= error.kind == "AttributeError" and self._scene.is_blank
            self._fatal = error if reply.error.kind in ("Overtime", "Enough") else None
            raise error
        return reply

    def _is_inverted(self, key: str) -> bool:
        return self.binding.mask == "inverted" and key in self._masks

    def _handed(self, key: str, value: Any) -> Any:
        if not isinstance(value, np.ndarray):
            return value
        if self._is_inverted(key):
            value = value == 0
        elif key in self._masks and value.max() <= 1:
            value = value.astype(self.binding.mask)
        return value.tolist() if self.binding.lists else value

    def _back(self, key: str, read: dict[str, Any], given: dict[str, Any]) -> np.ndarray:
        found, shape = numbers(read.get(key), complex if np.iscomplexobj(given[key]) else float), np.shape(given[key])
        if found is None or found.shape != shape:
            return np.full(shape, np.nan)
        return 1 - found if self._is_inverted(key) else found

    def _habit(self, outcome: Outcome) -> Habit | None:
        keys = [one.key for one in self.question.inputs if one.kind == "array" and one.key in outcome.arrays]
        if not keys:
            return None
        is_array, is_number = outcome.returned_like(keys[0]) is not None, isinstance(outcome.returned, int | float)
        returns: Returns = "array" if is_array else "number" if is_number else "nothing"
        if is_array and isinstance(outcome.returned, tuple) and len(outcome.returned) == 2:
            returns = "number, array" if isinstance(outcome.returned[0], int | float) else "array, number"
        return Habit(outcome.changed(keys[0]) or not is_array, returns)


def _variable(key: str) -> str:
    return f"_tp_in_{key}"


def _arguments(function: Function) -> str:
    """By position as far as possible, since a decorator may not pass keywords on."""
    by_name = {arg.arg for arg in function.node.args.kwonlyargs} if function.node else set()
    names = function.parameters
    return ", ".join(f"{name}=_tp_arg_{name}" if name in by_name else f"_tp_arg_{name}" for name in names)
