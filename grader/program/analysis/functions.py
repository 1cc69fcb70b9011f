"""The things that can be called in a copy: functions, lambdas, methods, and what a factory returns."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from grader.program.analysis.flow import Flow
from grader.program.analysis.names import FunctionNode, body_of, parameters
from grader.program.analysis.tree import walk


@dataclass(frozen=True, eq=False)
class Function:
    name: str
    at: int  # the statement that defines it
    node: FunctionNode | None  # None after a syntax error
    owner: ast.ClassDef | None = None
    factory: FunctionNode | None = None  # the function that makes and returns it

    @property
    def title(self) -> str:
        return f"{self.owner.name}.{self.name}" if self.owner else self.name

    @cached_property
    def nodes(self) -> list[ast.AST]:
        return [node for part in body_of(self.node) for node in walk(part)] if self.node else []

    @cached_property
    def this(self) -> str:
        """What a method calls its instance."""
        static = any(getattr(found, "id", "") == "staticmethod" for found in getattr(self.node, "decorator_list", ()))
        listed = parameters(self.node) if self.node else []
        return listed[0].arg if self.owner and listed and not static else ""

    @cached_property
    def parameters(self) -> list[str]:
        return [arg.arg for arg in parameters(self.node) if arg.arg != self.this] if self.node else []

    @cached_property
    def defaults(self) -> dict[str, ast.expr]:
        if self.node is None:
            return {}
        args = self.node.args
        pairs = [
            *zip(reversed(args.posonlyargs + args.args), reversed(args.defaults), strict=False),
            *zip(args.kwonlyargs, args.kw_defaults, strict=True),
        ]
        return {arg.arg: value for arg, value in pairs if value is not None}

    @cached_property
    def locals(self) -> set[str]:
        stored = {node.id for node in self.nodes if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load)}
        inner = {node.arg for node in self.nodes if isinstance(node, ast.arg)}
        inner |= {node.name for node in self.nodes if isinstance(node, ast.FunctionDef)}
        outer = {arg.arg for arg in parameters(self.factory)} if self.factory else set()
        declared = {name for node in self.nodes if isinstance(node, ast.Global) for name in node.names}
        return (stored | inner | outer | {*self.parameters, self.this}) - declared

    @cached_property
    def mentioned(self) -> set[str]:
        return {node.id for node in self.nodes if isinstance(node, ast.Name)}

    @cached_property
    def is_generator(self) -> bool:
        return ast.Yield in map(type, self.nodes)

    @cached_property
    def docstring(self) -> str:
        return (ast.get_docstring(self.node) or "") if isinstance(self.node, ast.FunctionDef) else ""

    @property
    def is_stub(self) -> bool:
        """Only `pass`, `...`, a docstring, a `return` that computes nothing or a `raise`."""
        return isinstance(self.node, ast.FunctionDef) and all(
            isinstance(part, ast.Pass | ast.Raise)
            or (isinstance(part, ast.Expr | ast.Return) and isinstance(part.value, ast.Constant | ast.Name | None))
            for part in self.node.body
        )


def functions_of(flow: Flow) -> list[Function]:
    return [function for at in range(len(flow)) for function in _defined_by(flow, at)]


def _defined_by(flow: Flow, at: int) -> Iterator[Function]:
    statement = flow.statements[at]
    node = statement.node
    if node is None and statement.name:
        yield Function(statement.name, at, None)
    elif isinstance(node, ast.FunctionDef):
        yield Function(node.name, at, node)
        if made := _returned_function(node):
            yield Function(node.name, at, made, factory=node)
    elif isinstance(node, ast.ClassDef):
        yield from (Function(part.name, at, part, node) for part in node.body if isinstance(part, ast.FunctionDef))
    elif isinstance(node, ast.Assign) and isinstance(node.value, ast.Lambda) and isinstance(node.targets[0], ast.Name):
        yield Function(node.targets[0].id, at, node.value)
    elif isinstance(node, ast.If | ast.Try):
        yield from (Function(part.name, at, part) for part in node.body if isinstance(part, ast.FunctionDef))


def _returned_function(node: ast.FunctionDef) -> FunctionNode | None:
    last = node.body[-1]
    if not isinstance(last, ast.Return):
        return None
    if isinstance(last.value, ast.Lambda):
        return last.value
    wanted = getattr(last.value, "id", None)
    return next((part for part in node.body if isinstance(part, ast.FunctionDef) and part.name == wanted), None)
