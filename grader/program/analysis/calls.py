"""Who calls whom with what, and where each argument comes from."""

from __future__ import annotations

import ast
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from grader.program.analysis.effort import MOST_FUNCTIONS, TooMuchWork
from grader.program.analysis.flow import Flow
from grader.program.analysis.functions import Function, functions_of
from grader.program.analysis.names import called_name, names_of, root

_DEPTH = 6  # how far a value is followed back


@dataclass(frozen=True)
class Value:
    """An expression, and where it is written."""

    node: ast.expr
    at: int
    scope: Function | None


@dataclass(frozen=True)
class CallSite:
    call: ast.Call
    at: int
    scope: Function | None


class Calls:
    def __init__(self, flow: Flow) -> None:
        self.flow = flow
        self.functions = functions_of(flow)
        if len(self.functions) > MOST_FUNCTIONS:
            raise TooMuchWork
        self._by_name: dict[str, list[CallSite]] = defaultdict(list)
        self._sites: dict[Function, list[CallSite]] = {}
        places = [(function.nodes, function.at, function) for function in self.functions if not function.factory]
        scripts = [(flow.nodes(at), at, None) for at in range(len(flow)) if not flow.defines_code(at)]
        for nodes, at, scope in (*places, *scripts):
            for node in nodes:
                if isinstance(node, ast.Call):
                    self._by_name[called_name(node)].append(CallSite(node, at, scope))

    def callee(self, call: ast.Call, at: int) -> Function | None:
        """The student's function that this call names, if any."""
        name, is_method = called_name(call), isinstance(call.func, ast.Attribute)
        place = self.flow.binder(name, at)
        for function in self.functions:
            if is_method and function.owner and function.name == name:
                return function
            if not is_method and function.at == place and (not function.owner or function.name == "__init__"):
                return function
        return None

    def sites(self, function: Function) -> list[CallSite]:
        """Where it is called: by name, through `partial`, or by a function that receives it."""
        if function not in self._sites:
            self._sites[function] = [*self._direct(function), *self._indirect(function)]
        return self._sites[function]

    def arguments(self, function: Function, parameter: str) -> list[Value]:
        passed = [(argument(site.call, function, parameter), site) for site in self.sites(function)]
        return [Value(node, site.at, site.scope) for node, site in passed if node is not None]

    def origins(self, value: Value, depth: int = _DEPTH) -> Iterator[Value]:
        """The value, then what it was assigned from, passed as, copied from or returned by."""
        yield value
        if depth:
            for earlier in self._one_back(value)[:4]:
                yield from self.origins(earlier, depth - 1)

    def constants(self, function: Function, name: str) -> list[object]:
        """The figures and texts that the copy puts in this parameter or global of the function."""
        origins = self.origins(Value(ast.Name(name, ast.Load()), function.at, function))
        return list(dict.fromkeys(origin.node.value for origin in origins if isinstance(origin.node, ast.Constant)))

    def is_open(self, function: Function, name: str) -> bool:
        """Whether the copy settles on no value for it: it is typed in, or a loop tries several."""
        for origin in self.origins(Value(ast.Name(name, ast.Load()), function.at, function)):
            place = self.flow.binder(getattr(origin.node, "id", ""), self.when(origin))
            nodes = origin.scope.nodes if origin.scope else []
            nodes = [*nodes, *(self.flow.nodes(place) if place is not None else ())]
            scans = [node.target for node in nodes if isinstance(node, ast.For | ast.comprehension)]
            if "input" in names_of(origin.node).reads or getattr(origin.node, "id", "?") in map(root, scans):
                return True
        return False

    def when(self, value: Value) -> int:
        """The statement during which the value is computed."""
        return next(iter(self.flow.uses(value.at)), value.at) if value.scope else value.at

    def _direct(self, function: Function) -> list[CallSite]:
        name = function.owner.name if function.owner and function.name == "__init__" else function.name
        named = [] if function.factory else self._by_name.get(name, [])
        return [site for site in named if self.callee(site.call, self.when(_at(site))) is function]

    def _indirect(self, function: Function) -> Iterator[CallSite]:
        for site in self._by_name.get("partial", []):
            if site.call.args and getattr(site.call.args[0], "id", "") == function.name:
                yield CallSite(ast.Call(site.call.args[0], site.call.args[1:], site.call.keywords), site.at, site.scope)
        for other in self.functions:
            for parameter in other.parameters:
                inner = [site for site in self._by_name.get(parameter, []) if site.scope is other]
                passed = [argument(site.call, other, parameter) for site in self._direct(other)] if inner else []
                if any(getattr(node, "id", "") == function.name for node in passed):
                    yield from inner

    def _one_back(self, value: Value) -> list[Value]:
        node, scope = value.node, value.scope
        if isinstance(node, ast.Call):
            if called_name(node) in ("copy", "deepcopy"):
                return [Value((node.args or [getattr(node.func, "value", node.func)])[0], value.at, scope)]
            callee = self.callee(node, value.at)
            returns = [part.value for part in callee.nodes if isinstance(part, ast.Return)] if callee else []
            return [Value(part, callee.at, callee) for part in returns if part and callee]
        if not isinstance(node, ast.Name):
            return []
        if scope and node.id in scope.parameters:
            default = [Value(scope.defaults[node.id], scope.at, None)] if node.id in scope.defaults else []
            return self.arguments(scope, node.id) + default
        if scope and node.id in scope.locals:
            return [Value(found, scope.at, scope) for found in assigned(node.id, scope.nodes)]
        place = self.flow.binder(node.id, self.when(value))
        earlier = self.flow.binder(node.id, place) if place is not None else None  # `T = step(T)` tells nothing
        places = [] if place is None else [place, *([earlier] if earlier and self.flow.is_slow(place) else [])]
        return [Value(found, at, None) for at in places for found in assigned(node.id, self.flow.nodes(at))]


def argument(call: ast.Call, function: Function, parameter: str) -> ast.expr | None:
    place = function.parameters.index(parameter)
    if place < len(call.args):
        return None if any(isinstance(arg, ast.Starred) for arg in call.args) else call.args[place]
    return next((keyword.value for keyword in call.keywords if keyword.arg == parameter), None)


def assigned(name: str, nodes: list[ast.AST]) -> Iterator[ast.expr]:
    for node in nodes:
        if not isinstance(node, ast.Assign | ast.AnnAssign) or node.value is None:
            continue
        for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
            targets, values = getattr(target, "elts", [target]), getattr(node.value, "elts", [])
            if not isinstance(target, ast.Tuple) or len(values) != len(targets):
                values = [node.value] * len(targets)
            yield from (value for one, value in zip(targets, values, strict=True) if getattr(one, "id", "") == name)


def _at(site: CallSite) -> Value:
    return Value(site.call, site.at, site.scope)
