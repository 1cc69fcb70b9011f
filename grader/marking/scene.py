"""A piece's surroundings, set up in the confined process as they stood when the student ran it, and looked at."""

from __future__ import annotations

import ast
import builtins
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from grader.marking.crash import Raised
from grader.marking.pieces import STEP, Piece
from grader.marking.session import OURS, Session, Step
from grader.marking.standins import Loan
from grader.program.analysis import loops
from grader.program.analysis.functions import Function
from grader.program.analysis.names import LOOPS, called_name, names_of
from grader.program.analysis.traits import DRAWING
from grader.program.analysis.tree import walk
from grader.program.analysis.usage import slot_name

CALL_SHARE = 0.15  # of the CPU limit, for one call or one statement of a set-up: checks take a few milliseconds
_TYPED = ["12"] * 20  # what `input` gets while setting up: a small grid, and a valid count
_ARGUMENT = "_tp_arg_"
_SHOWING = {*DRAWING, "print", "round", "title", "clabel"}  # a number given to these is no size


@dataclass(frozen=True)
class Seen:
    """What a slot holds in the student's own program."""

    kind: str = "none"  # or "int", "float", "array", "function", "other"
    value: float = 0.0  # of an array, the median
    shape: tuple[int, ...] = ()
    corner: float = 0.0
    listed: bool = False
    boolean: bool = False
    flags: bool = False  # it holds nothing but 0, 1 and 2
    contents: int = 0
    identity: int = 0

    @classmethod
    def parse(cls, raw: Any) -> Seen:
        try:
            fields = {key: type(getattr(cls, key))(value) for key, value in raw.items()}
            fields["shape"] = tuple(map(int, fields.get("shape", ())))
            return cls(**fields)
        except (TypeError, ValueError, AttributeError, OverflowError):
            return cls("other")


@dataclass(frozen=True, eq=False)
class Slot:
    """Where a piece can receive something: an argument, a global, or a part of either."""

    name: str  # what the student calls it
    code: str  # the expression that reaches it
    tags: frozenset[str]  # how it is used; see `analysis.usage`
    seen: Seen
    is_parameter: bool = False
    is_direct: bool = True  # used by the piece itself, and not only by its helpers or by what prepares it
    is_certain: bool = True  # `seen` is its own value, and not that of a global of the same name
    is_unused: bool = False

    @property
    def is_passed(self) -> bool:
        """An argument, or a part of an object: it is there to be given, whatever its name."""
        return self.is_parameter or self.code != self.name or "." in self.name or self.name.startswith("_tp")


@dataclass(frozen=True)
class Line:
    """A statement that prepares the piece, and that can be run again on our values."""

    step: Step
    reads: frozenset[str]
    writes: frozenset[str]
    is_each_turn: bool = False


class Scene:
    def __init__(self, session: Session, piece: Piece, moment: int, lent: Mapping[str, Loan], faithful: bool) -> None:
        """A `faithful` scene has no loop cut short or left out, and the real Matplotlib if the piece draws."""
        self.session, self.survey, self.piece, self.moment = session, session.survey, piece, moment
        self.failures: list[Raised] = []
        self.user: object = None  # who last set its variables
        self._real = faithful and piece.traits(self.survey).draws
        self.slowness = 4 if self._real else 1  # a real figure takes up to a third of a second
        self._lent, self._faithful = lent, faithful
        self._seen: dict[str, Seen] | None = None
        flow, home = self.survey.flow, piece.home
        names = {name for node in (*piece.body, *piece.before) for name in _reads(node)} if piece.is_inline else set()
        if home:
            names |= {home.owner.name if home.owner else home.name}
        self.places = sorted({*flow.slice(names, moment, lent, slow=faithful), *([home.at] if home else [])})

    def enter(self) -> None:
        """Sets it up in the process, unless it is there already."""
        if self.session.owner is self:
            return
        cpu = self.session.limits.cpu_seconds * CALL_SHARE * self.slowness
        look = {"": f"_tp.look({sorted(self._roots)!r})"}
        steps = list(self._steps())
        reply = self.session.load(self, steps, cpu, self._real, lent=self._lent, typed=_TYPED, read=look)
        seen = reply.values.get("")
        self.failures, self.user = reply.failures, None
        self._seen = self._seen or {code: Seen.parse(raw) for code, raw in (seen if type(seen) is dict else {}).items()}

    @property
    def is_captured(self) -> bool:
        """Its arguments are those of a call that the student makes."""
        return (self._seen or {}).get("_tp_captured", Seen()).value > 0

    @property
    def is_blank(self) -> bool:
        """It is a method of a class that the student never uses: we had to make the object ourselves."""
        return (self._seen or {}).get("_tp_blank", Seen()).value > 0

    @cached_property
    def slots(self) -> list[Slot]:
        self.enter()
        assert self._seen is not None
        piece, found = self.piece, list[Slot]()
        for function in self.called:
            for name in function.parameters:
                code, tags = _ARGUMENT + name, frozenset(self.survey.usage.of(function)[name])
                is_unused = name not in function.mentioned
                is_certain = self.is_captured or name in function.defaults
                found.append(Slot(name, code, tags, self._seen.get(code, Seen()), True, True, is_certain, is_unused))
        own = self.survey.usage.of(piece.function).keys() - piece.function.parameters
        for name in sorted({*self._outer, *self._upstream} - {slot.code for slot in found}):
            seen = self._seen.get(name, Seen())
            if self._is_theirs(name, seen):
                tags = frozenset(["called"] if name == STEP else self._outer.get(name, ()))
                found.append(Slot(name, name, tags, seen, is_direct=name in own))
        attributes = piece.traits(self.survey).names
        for code, seen in self._seen.items():
            whole, dot, part = code.replace("[", ".").partition(".")
            if dot and whole != piece.function.this and code not in self._outer and seen.kind not in ("other", "none"):
                if "[" in code or part in attributes:
                    found.append(Slot(part.strip("']"), code, frozenset(), seen))
        return found

    def is_undefined(self, slot: Slot) -> bool:
        """Whether it is a global that nothing in the copy sets."""
        flow, home = self.survey.flow, self.piece.home
        is_set = slot.name in flow.binders or any(slot.name in names.writes_later for names in flow.names)
        return slot.seen.kind == "none" and not (slot.is_passed or is_set or (home and slot.name in home.locals))

    def first_values(self) -> list[str]:
        """Lines that give the numbers which the piece carries from one run to the next their first value again."""
        flow, helpers = self.survey.flow, self.survey.helpers(self.piece.function)
        state = self._state.union(*(flow.names[one.at].writes_later for one in helpers))
        carried = [slot for slot in self.slots if slot.code in state and slot.seen.kind in ("int", "float")]
        return [f"{slot.code} = {slot.seen.kind}(float('{slot.seen.value}'))" for slot in carried]

    def derived(self, pinned: Collection[str]) -> list[Line]:
        """The set-up lines to run again, so that what the copy computes from the `pinned` slots follows our values."""
        dirty, chosen = set(pinned) | self._state, set()
        for _ in range(2):  # the second pass takes in what builds a derived name before we come in
            for place, line in enumerate(self._lines):
                if line.writes.isdisjoint(pinned) and (line.reads | line.writes) & dirty:
                    chosen.add(place)
                    dirty |= line.writes
        return [self._lines[place] for place in sorted(chosen)]

    def figures(self, pinned: Collection[str]) -> set[int]:
        """The whole numbers that may be a size, in the piece and in what sets the other numbers that it reads."""
        flow, names = self.survey.flow, {slot.code for slot in self.slots if slot.seen.kind != "array"} - set(pinned)
        setters = [at for at in self.places if flow.names[at].binds & names & {*self._outer}]
        nodes = {*self.piece.traits(self.survey).nodes, *(node for at in setters for node in flow.nodes(at))}
        nodes -= self._no_sizes
        whole = {node.value for node in nodes if isinstance(node, ast.Constant) and type(node.value) is int}
        return {value for value in whole if value > 4}  # the smaller ones belong to formulas

    @cached_property
    def _no_sizes(self) -> set[ast.AST]:
        """What is given to a figure, or says how many times a loop repeats."""
        nodes = self.piece.traits(self.survey).nodes
        shows = [node for node in nodes if isinstance(node, ast.Call) and called_name(node) in _SHOWING]
        functions = {*self.survey.callables, *(self.piece.home.parameters if self.piece.home else ())}
        repeating = [node for node in nodes if isinstance(node, LOOPS) and loops.repeats(node, functions)]
        heads = [loop.iter if isinstance(loop, ast.For) else loop.test for loop in repeating]
        given = {part for call in shows for part in (*call.args, *(one.value for one in call.keywords))}
        return given | {part for head in heads for part in walk(head)}

    @cached_property
    def written(self) -> set[str]:
        """What the piece sets, if it is a run of statements."""
        return {name for node in self.piece.body for name in _writes(node)} if self.piece.is_inline else set()

    def rests_on_skimmed(self, pinned: Collection[str]) -> bool:
        """Whether a value that the piece reads may come from a loop that was cut short, or left out."""
        flow, free = self.survey.flow, {slot.code for slot in self.slots if slot.seen.kind != "function"} - set(pinned)
        sources = {*self.places, *flow.slice(free, self.moment, self._lent, slow=True)}
        cut = [at for at in sources if flow.is_slow(at) or any(map(self.survey.repeating, (at, *flow.runs(at))))]
        written = {name for at in cut if not flow.defines_code(at) for name in flow.names[at].binds | flow.changes(at)}
        written |= {name for node in self._before if self._repeating(node) for name in _writes(node)}
        return not self._faithful and bool(written & free & {*self._outer})

    @property
    def called(self) -> list[Function]:
        """The functions that we call ourselves: the piece, after the factory that makes it."""
        function = self.piece.function
        makers = [one for one in self.survey.calls.functions if function.factory and one.node is function.factory]
        return [] if self.piece.is_inline else [*makers, function]

    @cached_property
    def _before(self) -> list[ast.stmt]:
        """What runs before it, apart from top-level statements. A method comes after its `__init__`."""
        home = self.piece.home
        makers = [one for one in self.survey.calls.functions if home and home.owner and one.owner is home.owner]
        bodies = [getattr(one.node, "body", []) for one in makers if one.name in ("__init__", "__post_init__")]
        return loops.alone([*(node for body in bodies for node in body), *self.piece.before])

    @cached_property
    def _outer(self) -> dict[str, set[str]]:
        """The globals and attributes that the piece or its helpers use, and how."""
        found: dict[str, set[str]] = defaultdict(set)
        for helper in self.survey.helpers(self.piece.function):
            for name, tags in self.survey.usage.of(helper).items():
                if name not in helper.locals:
                    found[name] |= tags
        return found

    @cached_property
    def _upstream(self) -> set[str]:
        """The names from which those are computed."""
        names = set(self._outer) | (self.survey.flow.names[self.piece.at].reads if self.called else set())
        for line in reversed(self._lines):
            if line.writes & names and not (line.step[0] != OURS and self.survey.flow.runs(line.step[0])):
                names |= line.reads
        return names - set(self._outer)

    @cached_property
    def _roots(self) -> set[str]:
        names = {name.partition(".")[0] for name in (*self._outer, *self._upstream)} - {"_tp"}
        return {
            *names,
            "_tp_captured",
            "_tp_blank",
            *(_ARGUMENT + name for one in self.called for name in one.parameters),
        }

    @cached_property
    def _state(self) -> set[str]:
        """What statements leave changed for their next run, such as a counter: it is set again before each call."""
        return self.written and loops.exposed(self.piece.body) & self.written

    @cached_property
    def _lines(self) -> list[Line]:
        flow, piece, found = self.survey.flow, self.piece, []
        in_loop = piece.in_turn < len(piece.before) or not piece.is_inline or piece.form in ("turn", "loop")
        for at in self.places:
            names, node = flow.names[at], flow.statements[at].node
            if node and not isinstance(node, ast.Import | ast.ImportFrom) and not names.binds & {*self._lent}:
                if flow.defines_code(at) or not (flow.is_slow(at) or self.survey.repeating(at)):
                    writes = set() if flow.defines_code(at) else names.binds | flow.changes(at)
                    found.append(Line(self.session.step(at), frozenset(flow.reads(at)), frozenset(writes), not in_loop))
        for back, node in zip(range(len(self._before), 0, -1), self._before, strict=True):
            if not self._repeating(node) and not isinstance(node, ast.FunctionDef):
                found.append(Line((OURS, _code(node)), _reads(node), _writes(node), back <= piece.in_turn))
        return found

    def _steps(self) -> Iterator[Step]:
        survey, flow, piece, home = self.survey, self.survey.flow, self.piece, self.piece.home
        yield OURS, f"_tp.skimming = {not self._faithful}"
        taken = [*([home.this] if home and home.this else []), *(home.parameters if home else [])]
        is_called = bool(home and taken and self.moment in flow.uses(home.at))
        wanted = flow.names[self.moment].reads | flow.names[self.moment].reads_later if is_called else taken
        for at in sorted(
            {*self.places, *flow.slice(wanted, self.moment, self._lent)} - {self.moment if is_called else -1}
        ):
            if isinstance(node := flow.statements[at].node, ast.FunctionDef):  # a default without a value is no matter
                yield from ((OURS, f"{name} = None") for name in _lacking(node))
            if node:
                yield self.session.step(at, loops.skimmed(flow.statements[at].code, survey.repeating(at)))
            if home and at == home.at and is_called:
                only = {piece.switch.name: piece.switch.position} if piece.switch and piece.switch.name in taken else {}
                given = self.called[0].parameters if home.factory and self.called else taken
                yield OURS, f"_tp.intercept({home.owner and home.owner.name}, {home.name!r}, {given!r}, {only!r})"
        if is_called:
            yield self.session.step(
                self.moment, loops.skimmed(flow.statements[self.moment].code, survey.repeating(self.moment))
            )
        yield from ((OURS, code) for code in self._arguments(home))
        made = len(self._before) - len(piece.before)  # by `__init__`, on an object that we had to make ourselves
        for place, node in enumerate(self._before):
            code = _code(node)
            code = loops.skimmed(code, self._repeating(ast.parse(code))) if self._repeating(node) else code
            yield OURS, code if place >= made else "if _tp_blank:\n " + code.replace("\n", "\n ")

    def _arguments(self, home: Function | None) -> Iterator[str]:
        """Each argument as the student passed it, else its default, else the global of the same name."""
        yield "_tp_captured = bool(_tp.arguments)"
        if home and home.owner:
            this = home.this or "self"
            yield f"{this} = _tp.arguments.get({this!r}) or _tp.instance({home.owner.name})"
            yield f"_tp_blank = not vars({this})"
        for function in self.called or ([home] if home else []):
            for name in function.parameters:
                otherwise = ast.unparse(function.defaults[name]) if name in function.defaults else name
                held = _ARGUMENT + name if self.called else name
                yield f"{held} = _tp.arguments[{name!r}] if {name!r} in _tp.arguments else ({otherwise})"

    def _repeating(self, node: ast.AST) -> list[loops.Loop]:
        return [one for one in walk(node) if isinstance(one, LOOPS) and loops.repeats(one, self.survey.callables)]

    def _is_theirs(self, name: str, seen: Seen) -> bool:
        """A variable or a function of the copy, defined or not, rather than something from a library."""
        flow = self.survey.flow
        local = {
            *(self.piece.home.parameters if self.piece.home else ()),
            *(n for node in self._before for n in _writes(node)),
        }
        if name in local or "." in name or any(name in one.writes_later for one in flow.names):
            return seen.kind != "other"
        if places := flow.binders.get(name):
            imported = all(isinstance(flow.statements[at].node, ast.Import | ast.ImportFrom) for at in places)
            return not imported and seen.kind != "other"
        return name in self._lent or (seen.kind == "none" and name != "_tp" and not hasattr(builtins, name))


def _lacking(node: ast.FunctionDef) -> Iterable[str]:
    """Placeholders, set only where the name has no value yet."""
    names = {name for default in node.args.defaults for name in names_of(default).reads}
    return (f"if {name!r} not in globals(): {name}" for name in sorted(names) if not hasattr(builtins, name))


def _code(node: ast.stmt) -> str:
    return ast.unparse(ast.fix_missing_locations(node))


def _reads(node: ast.AST) -> frozenset[str]:
    loaded = [part for part in walk(node) if not isinstance(getattr(part, "ctx", None), ast.Store)]
    return frozenset({slot_name(part, "") for part in loaded} - {""})


def _writes(node: ast.AST) -> frozenset[str]:
    found = names_of(node)
    stored = [part for part in walk(node) if isinstance(getattr(part, "ctx", None), ast.Store)]
    for part in list(stored):
        while isinstance(part, ast.Subscript):
            stored.append(part := part.value)
    return frozenset({*found.binds, *found.changes, *(slot_name(part, "") for part in stored)} - {"", "self"})
