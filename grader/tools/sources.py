"""An author's functions, turned into what a student could have typed."""

from __future__ import annotations

import ast
import inspect
from collections.abc import Callable, Iterator
from types import FunctionType, ModuleType
from typing import Any

from grader.spec.assignment import Assignment
from grader.spec.question import Question, source_of


def signature(question: Question) -> str:
    """The model answer's `def` line, without annotations, which the preamble may not import."""
    model = _model_function(question)
    return f"def {model.name}({ast.unparse(_bare(model).args)}):"


def with_answer(assignment: Assignment, question: Question, code: str) -> str:
    """The model copy, with another answer to this question."""
    before, _, after = assignment.model_code().rpartition(question.model_code.strip("\n"))
    return before + code.strip("\n") + after


def as_answer(question: Question, wrong: Callable[..., Any]) -> str:
    """A wrong version under the model's name. It carries what it takes from its file, the reference included."""
    function = _standalone(wrong, ())
    function.name = _model_function(question).name
    return ast.unparse(function)


def _model_function(question: Question) -> ast.FunctionDef:
    """The last one, as those before it are its helpers; the reference, when the model answer is a script."""
    functions = [node for node in ast.parse(question.model_code).body if isinstance(node, ast.FunctionDef)]
    if functions:
        return functions[-1]
    assert question.reference
    return _standalone(question.reference, ())


def _bare(function: ast.FunctionDef) -> ast.FunctionDef:
    function.returns = None
    for node in ast.walk(function.args):
        if isinstance(node, ast.arg):
            node.annotation = None
    return function


def _standalone(function: Callable[..., Any], within: tuple[Callable[..., Any], ...]) -> ast.FunctionDef:
    node = next(one for one in ast.parse(source_of(function)).body if isinstance(one, ast.FunctionDef))
    node.body[:0] = _borrowed(function, _bare(node), (*within, function))
    return node


def _borrowed(
    function: Callable[..., Any], node: ast.FunctionDef, within: tuple[Callable[..., Any], ...]
) -> Iterator[ast.stmt]:
    outside = function.__globals__ | dict(inspect.getclosurevars(function).nonlocals)
    read = {one.id for one in ast.walk(node) if isinstance(one, ast.Name)}
    for name in sorted(read & outside.keys() - {*function.__code__.co_varnames, *function.__code__.co_cellvars}):
        value = outside[name]
        if isinstance(value, ModuleType):
            yield from ast.parse(f"import {value.__name__} as {name}").body
        elif type(value) in (bool, int, float):
            yield from ast.parse(f"{name} = {value!r}").body
        elif isinstance(value, FunctionType) and value.__globals__ is function.__globals__ and value not in within:
            if value.__name__ == name:
                yield _standalone(value, within)
