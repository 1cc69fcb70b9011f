"""The pieces of a copy that may be an answer: functions, methods, turns of loops and runs of statements.

Each is described as a function. One that the student did not write as a function takes all its inputs from globals.
"""

from __future__ import annotations

import ast
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from grader.program.analysis import loops
from grader.program.analysis.functions import Function
from grader.program.analysis.names import LOOPS, called_name, names_of, root
from grader.program.analysis.survey import Survey
from grader.program.analysis.switches import Switch, switches
from grader.program.analysis.traits import Traits, traits_of
from grader.program.analysis.tree import walk

STEP, THRESHOLD = "_tp_step", "_tp_threshold"  # the variables that `_opened` puts in a loop
_MOST_INLINE = 200
_MOST_FOLLOWING = 20  # statements after a loop, which may draw its result


@dataclass(frozen=True, eq=False)
class Piece:
    function: Function
    title: str
    form: Literal["function", "turn", "loop", "statement", "value"] = "function"
    switch: Switch | None = None  # one branch of a function that has a `method=` switch
    home: Function | None = None  # the function that it is, or lies in
    before: tuple[ast.stmt, ...] = ()  # what runs before it, within its own top-level statement
    in_turn: int = 0  # how many of those are in the same turn of a loop as itself
    source: tuple[ast.stmt, ...] = ()  # its statements, as written

    @property
    def at(self) -> int:
        return self.function.at

    @property
    def is_inline(self) -> bool:
        return self.form != "function"

    @property
    def body(self) -> list[ast.stmt]:
        return self.function.node.body if isinstance(self.function.node, ast.FunctionDef) else []

    @cached_property
    def nodes(self) -> frozenset[ast.AST]:
        """The student's own statements that make it up."""
        nodes = [part for node in self.source for part in walk(node)] or self.function.nodes
        skipped = self.switch.skipped if self.switch else ()
        return frozenset(node for node in nodes if isinstance(node, ast.stmt | ast.Call) and node not in skipped)

    @cached_property
    def writes_arrays(self) -> bool:
        """By its own arithmetic, and not only through what it calls."""
        stores = [node for node in self.function.nodes if isinstance(node, ast.Assign | ast.AugAssign)]
        return any(isinstance(node, ast.AugAssign) or _is_part(node.targets[0]) for node in stores)

    def is_like(self, other: Piece) -> bool:
        """Whether it may be the same piece, in another version of the copy."""
        one, two = ((it.form, it.home and it.home.title, it.switch and it.title) for it in (self, other))
        return one == two

    def traits(self, survey: Survey) -> Traits:
        if not (self.switch and self.switch.skipped):
            found = survey.traits(self.function)
            return replace(found, calls_argument=True) if STEP in found.names else found
        own = [node for node in self.function.nodes if node not in self.switch.skipped]
        names = {getattr(node, "id", "") for node in own}
        helpers = [two for one in survey.helpers(self.function)[1:] if one.name in names for two in survey.helpers(one)]
        return traits_of(own + [node for helper in helpers for node in helper.nodes], self.function.parameters)

    def moments(self, survey: Survey) -> list[int]:
        """The top-level statements during which the student runs it."""
        if not self.home:
            return [self.at]
        uses = survey.moments(self.home)
        if not self.home.owner:
            return uses
        within = [at for at in uses if at < len(survey.flow)]
        return [at for at in within if self.home.name in survey.traits_with_calls([at]).names] or uses[-1:]


def functions(survey: Survey) -> list[Piece]:
    found = []
    for function in survey.functions:
        for switch in (*switches(survey, function), None) if function.name != "__init__" else ():
            title = f"{function.title}({switch.name}={switch.position!r})" if switch else function.title
            found.append(Piece(function, title, switch=switch, home=function))
    return found


def inline(survey: Survey) -> list[Piece]:
    """Outer pieces come before those that they hold."""
    flow, found = survey.flow, list[Piece]()
    for at, statement in enumerate(flow.statements):
        for home in survey.functions:
            if home.at == at and isinstance(home.node, ast.FunctionDef) and not home.factory:
                found += _Walk(survey, at, home).pieces(home.node.body, (), 0, ())
        if statement.node and not flow.defines_code(at):
            walk, later = _Walk(survey, at, None), range(at + 1, len(flow))
            following = [node for one in later if (node := flow.statements[one].node) and not flow.defines_code(one)]
            found += walk.pieces([statement.node], (), 0, following)
            if flow.is_slow(at) and not isinstance(statement.node, LOOPS):  # an animation, or a call that does it all
                found.append(walk.piece("loop", statement.node, loops.alone([statement.node]), (), 0))
        if len(found) > _MOST_INLINE:
            break
    return found


class _Walk:
    """Goes through the statements of one function, or of one top-level statement."""

    def __init__(self, survey: Survey, at: int, home: Function | None) -> None:
        self._survey, self._at, self._home = survey, at, home
        self._functions = survey.callables | set(home.parameters if home else ())

    def pieces(
        self, body: Sequence[ast.stmt], before: Sequence[ast.stmt], in_turn: int, following: Sequence[ast.stmt]
    ) -> Iterator[Piece]:
        """`in_turn` is 0 outside a loop that repeats; inside, one more than the statements that precede in the turn."""
        for place, node in enumerate(body):
            prefix, inside = [*before, *body[:place]], in_turn and in_turn + place
            near = inside - 1 if inside else len(prefix)
            if isinstance(node, LOOPS) and loops.repeats(node, self._functions):
                yield from self._of_loop(node, prefix, [*body[place + 1 :], *following])
                yield from self.pieces(node.body, [*prefix, *_first_turn(node)], 1, ())
                continue
            if _written(node) and (isinstance(node, ast.Assign | ast.AugAssign) or _goes_over_arrays(node)):
                if _read_beside(node):
                    yield self.piece("statement", node, loops.alone([node]), prefix, near)
                continue
            if value := _value(node):
                if not (isinstance(value, ast.Call) and called_name(value) in self._functions):
                    yield self.piece("value", node, [ast.Return(value)], prefix, near)
            if isinstance(node, ast.If | ast.With | ast.Try | ast.For):
                for inner in (node.body, getattr(node, "orelse", [])):
                    yield from self.pieces(inner, [*prefix, *_first_turn(node)], inside, ())

    def piece(self, form: str, node: ast.stmt, body: list[ast.stmt], before: Sequence[ast.stmt], in_turn: int) -> Piece:
        statement = self._survey.flow.statements[self._at]
        made = ast.parse("def piece(): pass").body[0]
        assert isinstance(made, ast.FunctionDef)
        made.body = [ast.Global(sorted(loops.exposed(body) | {"_tp"})), *body]
        where = self._home.title if self._home else statement.file
        title = f"{where}{f' [{statement.cell}]' if statement.cell else ''}:{statement.line + node.lineno - 1}"
        function = Function("", self._at, made)
        return Piece(function, title, form, None, self._home, tuple(before), in_turn, (node,))  # type: ignore[arg-type]

    def _of_loop(self, loop: loops.Loop, before: list[ast.stmt], following: Sequence[ast.stmt]) -> Iterator[Piece]:
        lean = _with_body(loop, [node for node in loop.body if not self._is_aside(node)])
        opening, turn = loops.one_layer(lean) if loops.history(lean) else ([], loops.alone(lean.body))
        yield self.piece("turn", loop, turn, [*before, *_first_turn(loop), *opening], 0)
        rest: list[ast.stmt] = []
        for node in following[:_MOST_FOLLOWING]:
            if loops.repeats(node, self._functions) or names_of(node).binds & _written(loop):
                break
            rest.append(node)
        # An error in what follows costs the figure, and not the loop.
        tolerant = [
            ast.Try([node], [ast.ExceptHandler(ast.Name("Exception", ast.Load()), None, [ast.Pass()])], [], [])
            for node in rest
        ]
        opened, defaults = _opened(loops.alone([lean])[0])
        yield self.piece("loop", loop, [opened, *loops.alone(tolerant)], [*before, *defaults], 0)

    def _is_aside(self, node: ast.stmt) -> bool:
        """Within a loop, it shows something or imposes a value again: that is no part of the step."""
        if isinstance(node, ast.If):
            return all(map(self._is_aside, (*node.body, *node.orelse)))
        if isinstance(node, ast.Expr):
            calls = {called_name(part) for part in walk(node) if isinstance(part, ast.Call)}
            return not calls & {*self._functions, "append", "copyto"}
        if not isinstance(node, ast.Assign) or not all(map(_is_part, node.targets)):
            return False
        indices = [index for target in node.targets for index in walk(target.slice)]  # type: ignore[attr-defined]
        on_an_edge = not any(isinstance(index, ast.Slice) and index.lower for index in indices[:2])
        has_row = any(isinstance(index, ast.Constant) for index in indices)
        is_plain = isinstance(node.value, ast.Name | ast.Attribute | ast.UnaryOp)
        return isinstance(node.value, ast.Constant) or (is_plain and has_row and on_an_edge)


def _value(node: ast.stmt) -> ast.expr | None:
    """What it computes in order to assign it, return it, append it, or compare it with something."""
    value = node.test if isinstance(node, ast.If) else getattr(node, "value", None)
    if isinstance(node, ast.Expr):
        value = value.args[0] if isinstance(value, ast.Call) and called_name(value) == "append" and value.args else None
    elif isinstance(node, ast.If | ast.AugAssign):
        value = value.left if isinstance(value, ast.Compare) and isinstance(value.left, ast.Call) else None
    return value if isinstance(value, ast.BinOp | ast.Call) else None


def _with_body(loop: loops.Loop, body: list[ast.stmt]) -> loops.Loop:
    return type(loop)(**{**vars(loop), "body": body or [ast.Pass()]})


def _opened(loop: ast.stmt) -> tuple[ast.stmt, list[ast.stmt]]:
    """The loop with variables for what a function would take: its threshold, and the step written out in it."""
    assert isinstance(loop, LOOPS)
    defaults: list[ast.stmt] = []
    tests = [getattr(node, "test", None) for node in (loop, *loop.body)]
    for test in [node for one in tests if one for node in ast.walk(one) if isinstance(node, ast.Compare)]:
        last = test.comparators[-1]
        is_small = isinstance(last, ast.Constant) and isinstance(last.value, float) and last.value < 1
        if not defaults and (is_small or ast.unparse(last).startswith("10 ** ")):
            defaults = ast.parse(f"{THRESHOLD} = {ast.unparse(last)}").body
            test.comparators[-1] = ast.Name(THRESHOLD, ast.Load())
    steps = [node for node in loop.body if traits_of(list(ast.walk(node))).neighbours]
    if len(steps) == 1:
        rest = [node for node in (*loop.body, *filter(None, tests)) if node is not steps[0]]
        if code := _through(steps[0], set().union(*(names_of(node).reads for node in rest))):
            loop.body[loop.body.index(steps[0])] = ast.parse(code).body[0]
    return loop, defaults


def _through(step: ast.stmt, read_after: set[str]) -> str:
    """What takes the place of a step that is written out; empty if it leaves more than an array and a gap."""
    if isinstance(step, ast.Assign) and isinstance(step.targets[0], ast.Name):
        rolled = [node.args[0] for node in walk(step) if isinstance(node, ast.Call) and called_name(node) == "roll"]
        read = _read_beside(step) or (rolled and ast.unparse(rolled[0]))
        return f"{step.targets[0].id} = _tp.stepped({STEP}, {read}, {ast.unparse(step.value)})" if read else ""
    nodes, written = list(walk(step)), _written(step)
    indices = {name for node in nodes if isinstance(node, ast.For) for name in names_of(node.target).binds}
    left = names_of(step).binds & read_after - indices
    if len(written) != 1 or len(left) > 1 or not _read_beside(step):
        return ""
    sums = [node for node in nodes if isinstance(node, ast.AugAssign) and root(node.target) in left]
    is_squared = any(isinstance(getattr(part, "op", 0), ast.Pow | ast.Mult) for one in sums for part in walk(one))
    power = 2 if is_squared else 1 if sums else None
    return f"{written.pop()}[:], {next(iter(left), '_')} = _tp.through({STEP}, {_read_beside(step)}[:], {power})"


def _first_turn(node: ast.stmt) -> list[ast.stmt]:
    if not isinstance(node, ast.For):
        return []
    return ast.parse(f"({ast.unparse(node.target)}) = next(iter(({ast.unparse(node.iter)})))").body


def _is_part(node: ast.expr) -> bool:
    return isinstance(node, ast.Subscript) and ast.unparse(node.slice).strip("():, .") != ""


def _array(node: ast.expr) -> str:
    return _array(node.value) if isinstance(node, ast.Subscript) else ast.unparse(node)


def _written(node: ast.AST) -> set[str]:
    """The arrays of which it sets a part."""
    stores = [part for part in walk(node) if isinstance(getattr(part, "ctx", None), ast.Store)]
    return {_array(part) for part in stores if isinstance(part, ast.Subscript) and root(part) and _is_part(part)}


def _read_beside(node: ast.AST) -> str:
    """The array that it reads most often at other places than the one that it sets."""
    parts = [part for part in walk(node) if isinstance(part, ast.Subscript) and root(part)]
    places = {ast.unparse(part.slice) for part in parts if isinstance(part.ctx, ast.Store)}
    inner = {part.value for part in parts}
    read = [_array(part) for part in parts if part not in inner and ast.unparse(part.slice) not in places]
    return max(read, key=read.count, default="")


def _goes_over_arrays(node: ast.stmt) -> bool:
    if isinstance(node, ast.If):
        return False
    inner = [part for part in walk(node) if isinstance(part, LOOPS)]
    return bool(inner) and not any(loops.repeats(part, ()) for part in inner)
