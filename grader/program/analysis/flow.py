"""Which statements a piece of a program needs, with each global as it stood where the student used it."""

from __future__ import annotations

import ast
from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cached_property, lru_cache

from grader.model.program import Program, Statement
from grader.program.analysis.effort import Effort
from grader.program.analysis.names import LOOPS, Names
from grader.program.analysis.order import running_order
from grader.program.analysis.tree import walk

_CERTAIN = (ast.Assign, ast.AugAssign, ast.AnnAssign, ast.FunctionDef, ast.ClassDef, ast.ImportFrom)


class Flow:
    """Statements are known by their position in running order."""

    def __init__(self, program: Program) -> None:
        lines = running_order(program.statements)
        self.program, self.effort = program, Effort()
        self.statements: list[Statement] = [statement for statement, _ in lines]
        self.names: list[Names] = [names for _, names in lines]
        self.binders: dict[str, list[int]] = defaultdict(list)
        for at, names in enumerate(self.names):
            for name in sorted(names.binds):
                self.binders[name].append(at)
        self._nodes: dict[int, list[ast.AST]] = {}
        self._runs: dict[int, frozenset[int]] = {}
        self._uses: dict[int, list[int]] = {}
        self._code = {at for at, statement in enumerate(self.statements) if _defines_code(statement)}
        # Each slice asks again for the sources of the same few names.
        self._sources = lru_cache(4096)(self._find_sources)

    def __len__(self) -> int:
        return len(self.statements)

    def nodes(self, at: int) -> list[ast.AST]:
        self.effort.step()
        if at not in self._nodes:
            node = self.statements[at].node
            self._nodes[at] = list(walk(node)) if node else []
        return self._nodes[at]

    def defines_code(self, at: int) -> bool:
        return at in self._code

    def computes(self, at: int) -> bool:
        """Whether it is neither a definition nor an import."""
        return at not in self._code and not isinstance(self.statements[at].node, ast.Import | ast.ImportFrom)

    def binder(self, name: str, at: int, file: str = "") -> int | None:
        """The last statement before `at` that binds the name, else the first one after. A file's own comes first."""
        self.effort.step()
        places = self.binders.get(name, [])
        if len(places) == 1:
            return places[0]
        places = [place for place in places if self.statements[place].file == file] or places
        return next((place for place in reversed(places) if place < at), places[0] if places else None)

    def reach(self, names: Iterable[str], at: int) -> frozenset[int]:
        """The definitions that may run when these names are used at `at`."""
        found: set[int] = set()
        waiting = [(name, "") for name in names]
        while waiting:
            name, file = waiting.pop()
            place = self.binder(name, at, file)
            if place is None or place in found:
                continue
            here, file = self.names[place], self.statements[place].file
            if self.defines_code(place):
                found.add(place)
                waiting += [(name, file) for name in here.reads_later | here.reads]
            elif self._holds_code(place):
                found.add(place)
                waiting += [(name, file) for name in here.reads_later | self._code_names(here.reads, place)]
        return frozenset(found)

    def runs(self, at: int) -> frozenset[int]:
        """The definitions that running this statement may run."""
        if at not in self._runs:
            names = self.names[at]
            self._runs[at] = frozenset() if self.defines_code(at) else self.reach(names.reads | names.reads_later, at)
        return self._runs[at]

    def uses(self, definition: int) -> list[int]:
        if definition not in self._uses:
            self._uses[definition] = [at for at in range(len(self)) if definition in self.runs(at)]
        return self._uses[definition]

    def reads(self, at: int) -> set[str]:
        """What this statement reads, itself or through what it calls."""
        return self.names[at].reads.union(*(self.names[place].reads_later for place in self.runs(at)))

    def changes(self, at: int) -> set[str]:
        """What running this statement may change without binding it."""
        names, called = self.names[at], self.runs(at)
        later = {name for place in called for name in self.names[place].writes_later}
        return (names.changes | later | (names.passes - self._modules if called else set())) - {""}

    def is_slow(self, at: int) -> bool:
        """A simulation rather than a set-up: it loops on the student's functions, or until something happens."""
        called = self.runs(at)
        waits = not self._waiting.isdisjoint((at, *called))
        return not self.defines_code(at) and (waits or (bool(called) and isinstance(self.statements[at].node, LOOPS)))

    def slice(self, names: Iterable[str], at: int, given: Collection[str] = (), slow: bool = False) -> list[int]:
        """The statements that give these names their values at `at`, apart from the names that we give ourselves."""
        chosen: set[int] = set()
        seen: set[tuple[str, int, str]] = set()
        waiting = [(name, at, "") for name in names]
        while waiting:
            wanted = name, when, file = waiting.pop()
            if wanted in seen or name in given:
                continue
            self.effort.step()
            seen.add(wanted)
            for place in self._sources(name, when, file, slow):
                chosen.add(place)
                here, file = self.names[place], self.statements[place].file
                waiting += [(read, place, file) for read in here.reads]
                waiting += [(read, when, file) for read in here.reads_later]
                if not self.defines_code(place):
                    waiting += [(read, place, file) for read in here.reads_later]
        stars = [place for place, here in enumerate(self.names) if here.star]
        return sorted(chosen.union([place for place in stars if place < at] or stars))

    def _find_sources(self, name: str, at: int, file: str, slow: bool) -> list[int]:
        first = self.binder(name, at, file)
        if first is None:  # perhaps a function sets it, with `global`
            setters = [place for place in range(len(self)) if name in self._changes[place]]
            setters = [
                place for place in setters if name in self._set_by_functions and (slow or not self.is_slow(place))
            ]
            return [place for place in setters if place < at] or setters[:1]
        if self.statements[first].name:
            return [first]
        places = [first]
        while not isinstance(self.statements[places[-1]].node, _CERTAIN):  # an `if` or a loop may not bind it
            earlier = self.binder(name, places[-1], file)
            if earlier is None or earlier >= places[-1]:
                break
            places.append(earlier)
        end = at if first < at else next((place for place in self.binders[name] if place > first), len(self))
        places += [place for place in range(min(places) + 1, end) if name in self._changes[place]]
        return [place for place in places if slow or not self.is_slow(place)] or [first]

    def _holds_code(self, at: int) -> bool:
        """`steps = [f, g]`, `plate = Plate(20)`, `step = partial(f, w=1.8)`: using the name may run code."""
        node, names = self.statements[at].node, self.names[at]
        if not isinstance(node, ast.Assign):
            return bool(names.reads_later)
        called = {getattr(part.func, "id", "") for part in self.nodes(at) if isinstance(part, ast.Call)}
        code = self._code_names(names.reads, at)
        return bool(names.reads_later or code - called) or any(self._makes_code(name, at) for name in code)

    def _makes_code(self, name: str, at: int) -> bool:
        place = self.binder(name, at)
        inner = self.nodes(place)[1:] if place is not None else []
        return any(isinstance(node, ast.FunctionDef | ast.Lambda) for node in inner)

    def _code_names(self, names: Iterable[str], at: int) -> set[str]:
        return {name for name in names if (place := self.binder(name, at)) is not None and self.defines_code(place)}

    @cached_property
    def _changes(self) -> list[set[str]]:
        return [self.changes(at) for at in range(len(self))]

    @cached_property
    def _waiting(self) -> set[int]:
        return {at for at in range(len(self)) if any(isinstance(node, ast.While) for node in self.nodes(at))}

    @cached_property
    def _set_by_functions(self) -> set[str]:
        return {name for names in self.names for name in names.writes_later}

    @cached_property
    def _modules(self) -> set[str]:
        imports = [
            at for at, found in enumerate(self.statements) if isinstance(found.node, ast.Import | ast.ImportFrom)
        ]
        return {name for at in imports for name in self.names[at].binds}


def _defines_code(statement: Statement) -> bool:
    is_lambda = isinstance(statement.node, ast.Assign) and isinstance(statement.node.value, ast.Lambda)
    return bool(statement.name) or is_lambda
