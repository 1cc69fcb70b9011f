"""Next year's assignment: an installed one with other constants, statements, definitions or questions."""

from __future__ import annotations

import ast
import copy
import importlib
import inspect
import re
import sys
from collections.abc import Callable, Iterator, Mapping
from importlib.metadata import entry_points
from importlib.util import find_spec, module_from_spec
from types import ModuleType
from typing import Any

import numpy as np

from grader.model.assignment import Assignment
from grader.model.errors import UserError
from grader.model.parts import Mistake
from grader.model.question import Check, CodeQuestion
from grader.model.text import Text, as_text

_UNKNOWN = Text("“{name}” is unknown: choose among {known}.", "« {name} » est inconnu : choisissez parmi {known}.")
_NOT_A_NUMBER = Text(
    "`{name}` must be a number above 0, like {old}.", "`{name}` doit être un nombre positif, comme {old}."
)
_NOT_A_FUNCTION = Text(
    "“{id}” does not ask for a function of arrays and numbers: drop it, and add a question with checks of your own.",
    "« {id} » ne demande pas une fonction de tableaux et de nombres : retirez cette question, et ajoutez-en une "
    "avec vos propres vérifications.",
)
_SIGNATURE = Text("Write this function as `{signature}`.", "Écrivez cette fonction sous la forme `{signature}`.")
_CASE = Text("Case {n}", "Cas {n}")
_OTHER_DEFINITION = Mistake(
    "other-definition",
    Text(
        "This follows another definition than the statement’s.",
        "Ce calcul suit une autre définition que celle de l’énoncé.",
    ),
    0.5,
    Text("Read the statement again, word for word.", "Relisez l’énoncé, mot à mot."),
)


class Variation(Assignment):
    """An installed assignment, loaded afresh so that it can be changed."""

    def __init__(self, original: str, name: str, title: Text | str = "", **constants: float) -> None:
        """`constants` are those of the original's module `given`, which its statements and its checks read."""
        source, self._given = _loaded(original, constants)
        vars(self).update(vars(source))
        self._models = {**source._models, "": _with(source._models.get("", source.preamble), constants)}
        self.name, self.title, self.preamble = name, as_text(title) or self.title, _with(self.preamble, constants)
        self.origin, self.folder = source.folder, None
        for question in self.questions:
            question.entry = ""  # the book holds the original's answers

    def change(self, id: str, points: float | None = None, title: Text | str = "", statement: Text | str = "") -> None:
        """Changes the points or the words of a question."""
        question = self._asked(id)
        question.points = question.points if points is None else points
        question.title, question.statement = as_text(title) or question.title, as_text(statement) or question.statement

    def drop(self, id: str) -> None:
        """Takes a question out. If others use its answer, that stays in the model copy."""
        question = self._asked(id)
        self.questions.remove(question)
        if users := [one for one in self.questions if id in one.uses]:
            self._models[""] += f"\n\n\n{question.model_code}"
        for user in users:
            user.uses = tuple(one for one in user.uses if one != id)

    def define(self, id: str, reference: Callable[..., Any], statement: Text | str) -> None:
        """Makes the question ask for this function, which has the name and the arguments of the model answer."""
        question = self._asked(id)
        _require_signature(question, reference, same_name=True)
        old = copy.copy(question)
        question.reference, question.statement, question.model = reference, as_text(statement), ""
        question.affine = question.portable = question.or_script = False
        vars(question).pop("returns", None)
        question.declare(_OTHER_DEFINITION)
        if id not in getattr(self._given, "FOLLOWING", ()):
            _compare(question, old)

    def add(
        self, id: str, points: float, title: Text | str, reference: Callable[..., Any], like: str, **more: Any
    ) -> CodeQuestion:
        """Adds a function that takes the same arguments as that of question `like`, and is tried on the same cases."""
        other = self._asked(like)
        _require_signature(other, reference, same_name=False)
        question = self.function(id, points, title, reference, inputs=other.inputs, resembles=other.resembles, **more)
        self.questions.insert(self.questions.index(other) + 1, self.questions.pop())
        _compare(question, other)
        return question

    def _asked(self, id: str) -> Any:
        _require_known(id, [one.id for one in self.questions])
        return self.question(id)


def constants_of(original: str) -> dict[str, tuple[float, Text]]:
    """What a variation may change, each with its value and its meaning."""
    given = _loaded(original, {})[1]
    return {name: (getattr(given, name), meaning) for name, meaning in getattr(given, "MEANINGS", {}).items()}


def _require_known(name: str, known: list[str]) -> None:
    if name not in known:
        raise UserError(_UNKNOWN.format(name=name, known=", ".join(known) or "—"))


def _loaded(original: str, constants: Mapping[str, float]) -> tuple[Assignment, ModuleType | None]:
    """The original's package, imported afresh with these constants: the installed one is left as it is."""
    points = {one.name: one for one in entry_points(group="tpgrader.assignments")}
    _require_known(original, list(points))
    package, given = points[original].module, None
    is_package = hasattr(installed := importlib.import_module(package), "__path__")
    kept = {name: module for name, module in sys.modules.items() if f"{name}.".startswith(f"{package}.")}
    if is_package and (spec := find_spec(f"{package}.given")) and spec.loader:
        spec.loader.exec_module(given := module_from_spec(spec))
    for name, value in constants.items():
        _require_known(name, list(getattr(given, "MEANINGS", ())))
        old = getattr(given, name)
        if type(value) not in (int, type(old)) or not 0 < value < np.inf:
            raise UserError(_NOT_A_NUMBER.format(name=name, old=repr(old)))
        setattr(given, name, type(old)(value))
    try:
        for name in kept:
            del sys.modules[name]
        sys.modules.update({given.__name__: given} if given else {})
        return points[original].load(), given
    finally:
        sys.modules.update(kept)
        parent, _, last = package.rpartition(".")
        if parent:
            setattr(sys.modules[parent], last, installed)


def _with(code: str, constants: Mapping[str, float]) -> str:
    """The code, with these constants given their new values."""

    def assigned(old: re.Match[str]) -> str:
        value = constants.get(old[1])
        return old[0] if value is None else f"{old[1]} = {float(value) if old[2] else value!r}"

    return re.sub(r"^(\w+) = \d+(\.?).*$", assigned, code, flags=re.M)


def _require_signature(question: CodeQuestion, function: Callable[..., Any], same_name: bool) -> None:
    models = [node for node in ast.parse(question.model_code).body if isinstance(node, ast.FunctionDef)]
    if question.kind != "function" or not models or any(one.kind == "function" for one in question.inputs):
        raise UserError(_NOT_A_FUNCTION.format(id=question.id))
    name, keys = models[-1].name if same_name else function.__name__, [one.key for one in question.inputs]
    if function.__name__ != name or not set(inspect.signature(function).parameters) <= set(keys):
        needed = [one.key for one in question.inputs if not one.optional or one.is_array][: len(models[-1].args.args)]
        raise UserError(_SIGNATURE.format(signature=f"{name}({', '.join(needed)})"))


class _Asked(Exception):
    """Carries the inputs that a check was about to give."""


class _Listener:
    """Stands for an answer, up to the first call that a check makes."""

    def __init__(self, answer: Any) -> None:
        self._answer = answer

    def __getattr__(self, name: str) -> Any:
        return getattr(self._answer, name)

    def __call__(self, **inputs: Any) -> None:
        raise _Asked(inputs)

    def repeat(self, key: str, times: int, **inputs: Any) -> None:
        raise _Asked(inputs)


def _compare(question: CodeQuestion, other: CodeQuestion) -> None:
    """Gives `question` checks that compare an answer with its reference, on the inputs that those of `other` draw."""

    def on_inputs_of(check: Check) -> Callable[..., None]:
        def run(answer: Any, rng: np.random.Generator) -> None:
            try:
                check.run(_Listener(answer), rng)
            except _Asked as asked:
                _expect(answer, answer(**asked.args[0]), question)

        return run

    def diagnose(answer: Any, rng: np.random.Generator) -> Iterator[Mistake]:
        for outcome in answer.outcomes:
            _expect(answer, outcome, other)
        answer.is_absent = other.id != question.id and answer.title not in question.names  # it answers the other
        yield _OTHER_DEFINITION

    cases = enumerate(other.checks, 1)
    question.checks = [Check(f"case_{n}", _CASE.format(n=n), one.hidden, on_inputs_of(one)) for n, one in cases]
    question.mistakes, question.wrong_versions, question.diagnoses = [_OTHER_DEFINITION], [], [diagnose]


def _expect(answer: Any, outcome: Any, question: CodeQuestion) -> None:
    """Asserts that a call did what the question's reference does, returned or in place."""
    assert question.reference
    taken = inspect.signature(question.reference).parameters
    ours = {key: copy.copy(value) for key, value in outcome.given.items() if key in taken and value is not None}
    if (returned := question.reference(**ours)) is not None:
        answer.expect(outcome.returned, returned)
    for key in outcome.arrays.keys() & ours.keys():
        answer.expect(outcome[key], ours[key], name=key)
