"""An author's answers, right or wrong, turned into copies that a student could have typed."""

from __future__ import annotations

import ast
import inspect
from collections.abc import Callable, Collection, Sequence
from typing import Any

from grader.model.assignment import Assignment
from grader.model.blanks import Blank, Value
from grader.model.errors import UserError
from grader.model.question import CodeQuestion, Question, source_of
from grader.model.text import Text

_NO_DEF = Text(
    "question “{id}”: write its reference and its wrong versions with `def`, in the assignment's file.",
    "question « {id} » : écrivez sa référence et ses versions fausses avec `def`, dans le fichier du sujet.",
)
_UNREADABLE = Text(
    "question “{id}”: Python cannot read line {line} of its model answer.",
    "question « {id} » : Python ne peut pas lire la ligne {line} de son corrigé.",
)


def signature(question: Question) -> str:
    """The model answer's `def` line, without annotations, which the preamble may not import."""
    model = _model_function(question)
    return f"def {model.name}({ast.unparse(model.args)}):"


class Copies:
    """The model copy, and the same with one answer changed."""

    def __init__(self, assignment: Assignment) -> None:
        self._questions = assignment.questions
        trees = [_model_tree(question) for question in self._questions]
        self.model = assignment.model_code()
        # A reference may use the imports, the constants and the helpers of its file.
        bound = {name for node in _parsed(self.model) for name in _binds(node)}
        needed = [
            node
            for one, tree in zip(self._questions, trees, strict=True)
            if _reference(one) and not one.model
            for node in _borrowed(_reference(one), tree, bound)
        ]
        self.model = "".join(dict.fromkeys(f"{ast.unparse(node)}\n" for node in needed)) + self.model

    def with_answer(self, question: Question, code: str) -> str:
        """The model copy, with this code as its answer to the question."""
        start = end = 0
        for one in self._questions[: self._questions.index(question) + 1]:  # two answers may read the same
            answer = one.model_code.strip("\n")
            start = self.model.index(answer, end)
            end = start + len(answer)
        return self.model[:start] + code + self.model[end:]

    def with_version(self, question: Question, wrong: Callable[..., Any]) -> str:
        """The model copy, with a wrong version as its answer.

        What that version borrows goes inside it: at the top level, the reference that it calls would be a right answer.
        """
        function = _function(question, wrong)
        needed = _borrowed(wrong, [function], ())
        imports = [node for node in needed if isinstance(node, ast.Import | ast.ImportFrom)]
        function.body[:0] = [node for node in needed if node not in imports]
        function.name = _model_function(question).name
        return self.with_answer(question, "\n".join(map(ast.unparse, [*imports, function])))

    def with_value(self, question: Question, blank: Blank, value: Value) -> str:
        """The model copy, with this value in one blank."""
        before, marker, after = self.model.partition(f"[{question.id}] :")
        return before + marker + after.replace(f"# {blank.written()}\n", f"# {blank.written(value)}\n", 1)


def _reference(question: Question) -> Callable[..., Any] | None:
    return question.reference if isinstance(question, CodeQuestion) else None


def _model_tree(question: Question) -> list[ast.stmt]:
    if _reference(question) and not question.model:
        return [_function(question, _reference(question))]
    try:
        return ast.parse(question.model).body
    except SyntaxError as error:
        raise UserError(_UNREADABLE.format(id=question.id, line=error.lineno)) from error


def _model_function(question: Question) -> ast.FunctionDef:
    """The model answer's last function, as the others are its helpers; the reference, if that answer is a script."""
    functions = [node for node in _model_tree(question) if isinstance(node, ast.FunctionDef)]
    return _bare(functions[-1]) if functions else _function(question, _reference(question))


def _function(question: Question, function: Any) -> ast.FunctionDef:
    has_source = inspect.isfunction(function) and function.__name__ != "<lambda>"
    match _parsed(source_of(function)) if has_source else []:
        case [ast.FunctionDef() as node]:
            return _bare(node)
    raise UserError(_NO_DEF.format(id=question.id))


def _parsed(code: str) -> list[ast.stmt]:
    try:
        return ast.parse(code).body
    except SyntaxError:
        return []


def _bare(function: ast.FunctionDef) -> ast.FunctionDef:
    """The function, stripped of its annotations and decorators."""
    function.returns, function.decorator_list = None, []
    for node in ast.walk(function.args):
        if isinstance(node, ast.arg):
            node.annotation = None
    return function


def _borrowed(function: Any, users: Sequence[ast.stmt], bound: Collection[str]) -> list[ast.stmt]:
    """The statements of the function's file that these need, but for the names that are `bound` already."""
    file = _parsed("".join(inspect.findsource(function)[0]))
    file = [_bare(node) if isinstance(node, ast.FunctionDef) else node for node in file]
    wanted = {name for node in users for name in _reads(node)} - {*bound, function.__name__} | {"*"}
    while True:
        needed = [node for node in file if _binds(node) & wanted]
        if not (more := {name for node in needed for name in _reads(node)} - wanted):
            return needed
        wanted |= more


def _binds(node: ast.stmt) -> set[str]:
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return {node.name}
    if isinstance(node, ast.Import | ast.ImportFrom):
        return {(alias.asname or alias.name).partition(".")[0] for alias in node.names}
    return _names(node, ast.Store) if isinstance(node, ast.Assign | ast.AnnAssign | ast.AugAssign) else set()


def _reads(node: ast.stmt) -> set[str]:
    if not isinstance(node, ast.FunctionDef):
        return _names(node, ast.Load)
    own = _names(node, ast.Store) | {one.arg for one in ast.walk(node) if isinstance(one, ast.arg)}
    return (_names(node, ast.Load) - own) | _names(node.args, ast.Load)


def _names(node: ast.AST, use: type) -> set[str]:
    return {one.id for one in ast.walk(node) if isinstance(one, ast.Name) and isinstance(one.ctx, use)}
