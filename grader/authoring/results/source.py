"""What reading tells of a program's numbers: its literals, its steps, and what each statement is computed from."""

from __future__ import annotations

import ast
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from grader.model.program import Statement
from grader.program.analysis.names import Names, called_name, names_of

Edits = dict[str, tuple[str, float]]  # by a literal's site: its kind of node, and its new value

_STEP = re.compile(r"(?:d|delta_?|Δ)(?:[txyzrv]|theta|tau)\d?(?:_\w+)?|h|pas\w*|\w*step\w*|te", re.I)
_PRECISION = re.compile(r"eps\w*|tol\w*|\w*tol|pr[eé]c\w*|seuil|ε", re.I)
_GRIDS = ("linspace", "logspace", "geomspace")
_LEAST_COUNT = 20  # a smaller integer is more likely an order, an index or a number of measurements


@dataclass(frozen=True)
class NumberLiteral:
    """A number written in the program."""

    site: str  # statement:line:column
    node: str  # its kind, since `10**-3` counts as one literal
    value: float
    name: str  # the variable or the parameter that it is given to
    role: str  # "step", "count", "precision", or "" for a constant of the problem
    at: int
    line: int

    def edit(self, value: float) -> Edits:
        """The edit that writes this value in its place. An integer stays one where it can."""
        stays_whole = isinstance(self.value, int) and (self.role == "count" or float(value).is_integer())
        return {self.site: (self.node, round(value) if stays_whole else value)}

    def coarser(self, factor: float) -> Edits:
        """The edit that makes the step so many times longer, or the count so many times smaller."""
        if self.role != "count":
            return self.edit(self.value * factor)
        extra = self.value % 10 == 1  # 1001 points are 1000 intervals
        return self.edit((self.value - extra) / factor + extra)


def digits(value: float) -> int:
    """How many significant digits write it."""
    return len(f"{abs(value):.10e}".partition("e")[0].replace(".", "").rstrip("0"))


def same_digits(one: float, other: float) -> bool:
    """Whether two values have the same digits, so that only a power of ten or a sign tells them apart."""
    if not (one and other and math.isfinite(one / other) and one / other):
        return False
    power = math.log10(abs(one / other))
    return abs(power - round(power)) < 1e-9


def literal_value(node: ast.AST) -> float | None:
    """The number written as `3`, `-2.5`, `10**-3` or `8.2 * 10**4`."""
    match node:
        case ast.Constant(value) if type(value) in (int, float) and abs(value) < 1e300:  # type: ignore[arg-type]
            return value  # type: ignore[return-value]
        case ast.UnaryOp(ast.USub(), operand) if (value := literal_value(operand)) is not None:
            return -value
        case ast.BinOp(ast.Constant(10), ast.Pow(), right) if (power := literal_value(right)) in range(-98, 99):
            return 10 ** int(power or 0)
        case ast.BinOp(left, ast.Mult(), ast.BinOp(ast.Constant(10), ast.Pow()) as right):
            first, second = literal_value(left), literal_value(right)
            return None if first is None or second is None else first * second
    return None


def is_written_out(node: ast.AST) -> bool:
    """Whether this is a number, or a list of numbers, typed as it is."""
    if isinstance(node, ast.Call) and called_name(node) == "array" and node.args:
        return is_written_out(node.args[0])
    if isinstance(node, ast.List | ast.Tuple):
        return bool(node.elts) and all(map(is_written_out, node.elts))
    return literal_value(node) is not None


def assignments(node: ast.AST) -> Iterator[tuple[str, ast.expr]]:
    """Names and what they are given, in an assignment, a default value or a keyword."""
    match node:
        case ast.Assign([ast.Tuple(targets)], ast.Tuple(values)) if len(targets) == len(values):
            yield from ((ast.unparse(target), value) for target, value in zip(targets, values, strict=True))
        case ast.Assign(targets, value):
            yield from ((target.id, value) for target in targets if isinstance(target, ast.Name))
        case ast.AnnAssign(ast.Name(name), _, ast.expr() as value) | ast.keyword(str(name), value):
            yield name, value
        case ast.arguments(_, parameters, defaults=defaults):
            yield from zip((one.arg for one in reversed(parameters)), reversed(defaults), strict=False)


def role_of(name: str) -> str:
    """“step” or “precision” if the name suggests one, else nothing."""
    return "precision" if _PRECISION.fullmatch(name) else "step" if _STEP.fullmatch(name) else ""


class ProgramSource:
    """A program's top-level statements. A *place*, or `at`, is the rank of one of them."""

    def __init__(self, statements: Sequence[Statement]) -> None:
        self.statements, self.last = statements, len(statements) - 1
        self.names = [names_of(one.node) if one.node else Names(binds={one.name}) for one in statements]
        self.nodes = [(at, node) for at, one in enumerate(statements) if one.node for node in ast.walk(one.node)]

    @cached_property
    def literals(self) -> list[NumberLiteral]:
        """Every number written in it, with its role, but for the options of its figures."""
        named = {id(value): name for _, node in self.nodes for name, value in assignments(node)} | self._arguments()
        roles, found, inside = self._roles(), [], set[int]()
        for at, node in self.nodes:
            if isinstance(node, ast.Call) and _is_cosmetic(node):
                inside |= {id(part) for one in node.keywords for part in ast.walk(one)}
            if isinstance(node, ast.expr) and id(node) not in inside and (value := literal_value(node)) is not None:
                inside |= {id(part) for part in ast.walk(node)}
                name = named.get(id(node), "")
                role = roles.get(id(node), roles.get(name, "precision" if role_of(name) == "precision" else ""))
                is_physical = role != "count" and (digits(value) > 2 or (name == "h" and not 1e-12 < value < 0.3))
                if (
                    value <= 0
                    or is_physical
                    or (role == "count" and (not isinstance(value, int) or value < _LEAST_COUNT))
                ):
                    role = ""
                site = f"{at}:{node.lineno}:{node.col_offset}"
                found.append(NumberLiteral(site, type(node).__name__, value, name, role, at, node.lineno))
        return found

    def _arguments(self) -> dict[int, str]:
        """The parameter that each argument of the program's own functions goes to."""
        own = {node.name: node.args.args for _, node in self.nodes if isinstance(node, ast.FunctionDef)}
        calls = (node for _, node in self.nodes if isinstance(node, ast.Call) and isinstance(node.func, ast.Name))
        return {
            id(argument): parameter.arg
            for call in calls
            for argument, parameter in zip(call.args, own.get(called_name(call), ()), strict=False)
        }

    def _roles(self) -> dict[object, str]:
        """The role of each literal (by its id) and of each variable (by its name), from how the program uses it.

        `h` is a step only if something is multiplied or divided by it, or if a grid is made of it.
        """
        roles: dict[object, str] = {}
        tests = (node for _, node in self.nodes if isinstance(node, ast.Compare))
        compared = {one.id for test in tests for one in ast.walk(test) if isinstance(one, ast.Name)}

        def mark(node: ast.AST, role: str) -> None:
            while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
                node = node.left
            roles[node.id if isinstance(node, ast.Name) else id(node)] = role

        for _, node in self.nodes:
            if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div):
                for side in (node.left, node.right):
                    if isinstance(side, ast.Name) and role_of(side.id) == "step":
                        mark(side, "step")
                    elif isinstance(side, ast.Name) and role_of(side.id) and side.id not in compared:
                        mark(side, "")  # a permittivity or an absorptivity, and no precision
            elif isinstance(node, ast.Call):
                name, arguments = called_name(node), [*node.args, *(k.value for k in node.keywords if k.arg == "num")]
                if name in (*_GRIDS, "arange") and len(arguments) > 2:
                    mark(arguments[2], "step" if name == "arange" else "count")
                elif name == "range" and arguments and (len(arguments) == 1 or literal_value(arguments[0]) in (0, 1)):
                    mark(arguments[min(1, len(arguments) - 1)], "count")
        return roles

    def binder(self, name: str, before: int) -> int | None:
        """The last statement that sets this name, up to `before` included."""
        return next(
            (at for at in range(min(before, len(self.names) - 1), -1, -1) if name in self.names[at].binds), None
        )

    def is_typed(self, expression: str, at: int) -> bool:
        """Whether this is a variable that was given a number as it is, and never changed since."""
        name = re.sub(r"\[\d+\]$", "", expression)
        binder = self.binder(name, at)
        if binder is None:  # a function's own variable
            given = [value for _, node in self.nodes for one, value in assignments(node) if one == name]
            stores = sum(
                isinstance(n, ast.Name) and n.id == name and isinstance(n.ctx, ast.Store) for _, n in self.nodes
            )
            return len(given) == stores > 0 and all(map(is_written_out, given))
        if any(name in one.changes for one in self.names[binder : at + 1]):
            return False
        if any(name in one.writes_later for one in self.names):
            return False
        node = self.statements[binder].node
        return node is not None and any(one == name and is_written_out(value) for one, value in assignments(node))

    def feeding(self, names: Iterable[str], at: int) -> set[tuple[str, int]]:
        """Each variable or function that these names are computed from at statement `at`, with where it is set."""
        found: set[tuple[str, int]] = set()
        waiting = [(name, at, at) for name in names]
        seen = set(waiting)
        while waiting:
            name, before, moment = waiting.pop()
            binder = self.binder(name, before)
            if binder is None:
                continue
            changers = [n for n in range(binder + 1, before + 1) if self._changes(n, name)]
            for place in (binder, *changers):
                found.add((name, place))
                used = self.names[place]
                is_definition = bool(used.reads_later) and bool(self.statements[place].name)
                now = moment if is_definition else place
                more = {(one, place - 1, now) for one in used.reads} | {(one, now, now) for one in used.reads_later}
                waiting += more - seen
                seen |= more
        return found

    def _changes(self, at: int, name: str) -> bool:
        """Whether this statement changes the variable in place, itself or through a function of the program's."""
        node, used = self.statements[at].node, self.names[at]
        if name in used.changes:
            return True
        calls_own = [binder for one in used.reads if (binder := self.binder(one, at)) is not None]
        if any(name in self.names[binder].writes_later for binder in calls_own):
            return True
        own = {self.statements[binder].name for binder in calls_own} - {""}
        bare = (one.value for one in ast.walk(node) if isinstance(one, ast.Expr)) if node else ()
        return name in used.passes and any(isinstance(one, ast.Call) and called_name(one) in own for one in bare)

    def places(self, names: Iterable[str], at: int) -> set[int]:
        """Statement `at`, and those that these names are computed from there."""
        return {at, *(place for _, place in self.feeding(names, at))}


def _is_cosmetic(call: ast.Call) -> bool:
    return isinstance(call.func, ast.Attribute) and bool(re.match(r"(plt|pl|ax|fig)", ast.unparse(call.func)))


def names_in(expression: str) -> set[str]:
    """The variables in the text of an expression."""
    return set(re.findall(r"(?<![\w.])[^\W\d]\w*", expression))
