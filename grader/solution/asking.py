"""Which sections of the solution are code questions, and the results that each asks for."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from dataclasses import replace

from grader.authoring.results.watching import Observation, WatchedRun
from grader.model.text import Text
from grader.solution import wording
from grader.solution.cases import CaseMaker
from grader.solution.document import SolutionDocument
from grader.solution.sections import PART, Section
from grader.solution.shown import LocatedResult, ShownResults

_UNCALLED = Text(
    "No call could be found on which `{name}` returns numbers: call it once in the solution, to have it checked.",
    "Aucun appel où `{name}` renvoie des nombres n’a été trouvé : appelez-la une fois dans le corrigé pour qu’elle "
    "soit vérifiée.",
)


class AskedResults:
    """Reads her sections against her run. `notes` gathers what she should know of it."""

    def __init__(self, document: SolutionDocument, base: WatchedRun, shown: ShownResults) -> None:
        self._document, self._base, self._shown = document, base, shown
        self.notes: list[Text] = []

    def by_section(self) -> dict[int, list[LocatedResult]]:
        """The results of each section that is a code question, by its rank; none if nothing can be compared."""
        sections = self._document.sections
        found: dict[int, list[LocatedResult]] = {}
        for rank in range(len(sections) - 1, 0, -1):  # from the end: a silent section is known by what it leads to
            section = sections[rank]
            places = [at for at in section.places if not self._document.is_given(at)]
            asked = f"{section.heading}\n{section.statement}"
            if not places or (wording.is_given(asked) and not wording.asks(asked)):
                continue
            results = self._shown.of(places, asked)
            is_split = any(one.part is section for one in sections)  # then its own lines are its data
            is_task = section.depth != PART or (bool(section.number) and not is_split) or wording.wants_code(asked)
            if is_task or not is_split:
                results = [*self._functions(rank, asked, bool(results)), *results]
            if not results and is_task:
                later = [one for after in sorted(found) for one in found[after]]
                results = list(self._shown.left(places, asked, later))
            if results or is_task:
                found[rank] = results
        return dict(sorted(found.items()))

    def _functions(self, rank: int, asked: str, shows: bool) -> Iterator[LocatedResult]:
        """The functions that a section asks for. `shows` says whether it prints or draws a result too."""
        document, section = self._document, self._document.sections[rank]
        statements = document.source.statements
        nodes = {at: node for at in section.places if isinstance(node := statements[at].node, ast.FunctionDef)}
        is_alone = section.is_function and (not shows or any(map(ast.get_docstring, nodes.values())))
        is_asked = wording.wants_function(asked) or is_alone
        is_quoted = not section.is_function and any(re.search(rf"`{one.name}\b", asked) for one in nodes.values())
        # Where a statement asks for a number or a figure, `x(t)` is the quantity and not her function.
        named = [at for at, node in nodes.items() if _names(asked, node.name) and (is_asked or is_quoted or not shows)]
        earlier = "\n".join(one.statement for one in document.sections[:rank])
        for at in named or self._outer(section, nodes, is_asked):
            node = nodes[at]
            if self._base.functions.get(node.name, (None,))[0] != at:  # defined again further on
                continue
            tests = "\n".join(one.text for one in document.passages if f"{node.name}(" in one.text)
            own_words = f"{asked}\n{ast.get_docstring(node) or ''}\n{tests}"
            if function := CaseMaker(self._base, node, own_words, earlier).function():
                required = is_asked or bool(named)
                function = replace(function, required=required, tacit=not required, group="any")
                yield LocatedResult(function, Observation(f"def {node.name}", at, node.name), {node.name})
            elif not shows:
                self.notes.append(_UNCALLED.format(name=node.name))

    def _outer(self, section: Section, nodes: dict[int, ast.FunctionDef], is_asked: bool) -> list[int]:
        """The functions that no other of the section calls, if it asks for a function or holds nothing else."""
        if not (is_asked or all(at in nodes or self._document.is_given(at) for at in section.places)):
            return []
        names = self._document.source.names
        helpers = {name for at, node in nodes.items() for name in names[at].reads_later if name != node.name}
        return [at for at, node in nodes.items() if node.name not in helpers]


def _names(statement: str, name: str) -> bool:
    """Whether the statement speaks of this function. A bare name counts only if it cannot be an ordinary word."""
    forms = [rf"`{name}\b", rf"(?:onction|unction) {name}\b", rf"(?<![\w.]){name}\("]
    forms += [rf"\b{name}\b"] if len(name) > 6 and "_" in name else []
    return any(re.search(form, statement) for form in forms)
