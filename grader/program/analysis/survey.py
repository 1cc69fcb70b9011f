"""All that is known of a program before any of it runs."""

from __future__ import annotations

import ast
import re
from functools import cached_property

from grader.model.program import Program
from grader.program.analysis import loops
from grader.program.analysis.calls import Calls
from grader.program.analysis.flow import Flow
from grader.program.analysis.functions import Function
from grader.program.analysis.names import LOOPS
from grader.program.analysis.shapes import Shape, shapes_of
from grader.program.analysis.traits import Traits, salvage, traits_of
from grader.program.analysis.usage import Usages


class Survey:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.flow = Flow(program)
        self.calls = Calls(self.flow)
        self.usage = Usages(self.calls)
        self._traits: dict[Function | int | frozenset[int], Traits] = {}
        self._repeating: dict[int, list[loops.Loop]] = {}
        self._helpers: dict[Function, list[Function]] = {}

    @cached_property
    def functions(self) -> list[Function]:
        """Without stubs, and without a first try that was redefined before any use."""
        written = [function for function in self.calls.functions if not function.is_stub]
        return [
            function
            for function in written
            if self.is_used(function)
            or not any(other.title == function.title and other.at > function.at and other.node for other in written)
        ]

    @cached_property
    def shapes(self) -> list[tuple[int, Shape]]:
        return shapes_of(self.flow)

    @cached_property
    def imports(self) -> set[str]:
        nodes = [node for at in range(len(self.flow)) for node in self.flow.nodes(at)]
        plain = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
        parts = [node for node in nodes if isinstance(node, ast.ImportFrom) and node.module]
        return plain | {name for node in parts for name in (str(node.module), f"{node.module}.{node.names[0].name}")}

    @cached_property
    def callables(self) -> set[str]:
        return {function.name for function in self.calls.functions}

    def repeating(self, at: int) -> list[loops.Loop]:
        """The loops of this statement that repeat a step."""
        if at not in self._repeating:
            nodes = self.flow.nodes(at)
            known = self.callables | {node.arg for node in nodes if isinstance(node, ast.arg)}
            self._repeating[at] = [node for node in nodes if isinstance(node, LOOPS) and loops.repeats(node, known)]
        return self._repeating[at]

    def is_used(self, function: Function) -> bool:
        return bool(self.flow.uses(function.at))

    def is_mentioned(self, function: Function) -> bool:
        """Whether any code may call it, even code that never runs. A method is taken to be."""
        return bool(function.owner) or any(function.name in one.reads | one.reads_later for one in self.flow.names)

    def moments(self, function: Function) -> list[int]:
        """Where the student used it; for a function never called, where it is written."""
        return self.flow.uses(function.at) or [function.at + 1]

    def helpers(self, function: Function) -> list[Function]:
        """The function itself, then those that it calls by name."""
        if function not in self._helpers:
            is_script = not self.flow.defines_code(function.at) and not function.name
            found, at = [function], function.at if is_script else self.moments(function)[0]
            for one in found:
                names = one.mentioned - one.locals
                attributes = {getattr(node, "attr", "") for node in one.nodes}
                found += [
                    other
                    for other in self.calls.functions
                    if other not in found
                    and (other.name in attributes if other.owner else other.name in names)
                    and (other.owner or self.flow.binder(other.name, at) == other.at)
                ]
            self._helpers[function] = found
        return self._helpers[function]

    def traits(self, function: Function) -> Traits:
        if function not in self._traits:
            nodes = [node for one in self.helpers(function) for node in self._nodes(one)]
            if isinstance(function.node, ast.Lambda):
                nodes.append(ast.Return(function.node.body))
            self._traits[function] = traits_of(nodes, function.parameters if function.node else self._header(function))
        return self._traits[function]

    def own_traits(self, at: int) -> Traits:
        """Of a statement alone, without the functions that it calls."""
        if at not in self._traits:
            nodes = self.flow.nodes(at) or salvage(self.flow.statements[at].code)
            self._traits[at] = traits_of(nodes, [node.arg for node in nodes if isinstance(node, ast.arg)])
        return self._traits[at]

    def traits_with_calls(self, places: list[int]) -> Traits:
        everything = frozenset(places).union(*map(self.flow.runs, places))
        if everything not in self._traits:
            self._traits[everything] = traits_of([node for at in sorted(everything) for node in self.flow.nodes(at)])
        return self._traits[everything]

    def _header(self, broken: Function) -> list[str]:
        return re.findall(r"\w+", self.flow.statements[broken.at].code.split("\n")[0])[2:]

    def _nodes(self, function: Function) -> list[ast.AST]:
        return function.nodes if function.node else salvage(self.flow.statements[function.at].code)
