"""The solution as she wrote it: which statements are handed out, and their text."""

from __future__ import annotations

import ast
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from grader.authoring.results.source import ProgramSource, assignments, is_written_out, literal_value
from grader.model.program import Passage, Statement
from grader.solution.sections import Section


@dataclass
class SolutionDocument:
    """Her file, cut into sections. The first section is what comes before any question."""

    path: Path
    source: ProgramSource  # with the modules that it imports
    passages: Sequence[Passage]
    sections: list[Section]

    def prose(self) -> str:
        """The words in which she may give the students a number."""
        texts = [one.statement for one in self.sections] + [one.heading for one in self.sections]
        return "\n".join(texts + [one.text for one in self.passages if one.inside and not one.trailing])

    def is_given(self, at: int) -> bool:
        """Whether this statement is handed out: an import, a constant, or a statement of another file."""
        statement = self.source.statements[at]
        if statement.file != self.path.name or isinstance(statement.node, ast.Import | ast.ImportFrom):
            return True
        values = [value for _, value in assignments(statement.node)] if statement.node else []
        is_constant = bool(values) and all(is_written_out(one) and literal_value(one) != 0 for one in values)
        return is_constant and not self._starts_a_loop(at)

    def _starts_a_loop(self, at: int) -> bool:
        """Whether a later loop changes what this statement sets."""
        names, statements = self.source.names, self.source.statements
        loops = (n for n in range(at + 1, len(statements)) if isinstance(statements[n].node, ast.For | ast.While))
        return any(names[at].binds & (names[n].binds | names[n].changes) for n in loops)

    def starter(self, section: Section, given: Sequence[int], functions: Collection[str]) -> str:
        """A section with its answers taken out: what is given, and the first line of the `functions` to write."""
        lines = [self.text(given)] if given else []
        for at in section.places:
            node = self.source.statements[at].node
            if self.is_given(at):
                lines.append(self.source.statements[at].text)
            elif isinstance(node, ast.FunctionDef) and node.name in functions:
                doc = None if section.is_function else ast.get_docstring(node)
                body = '    """' + doc.replace("\n", "\n    ") + '"""\n' if doc else ""
                lines.append(f"def {node.name}({ast.unparse(node.args)}):\n{body}    ...\n")
        return "\n".join(lines).strip("\n")

    def text(self, places: Sequence[int]) -> str:
        """These statements, with her blank lines. Those of a module stand as its import."""
        parts: list[str] = []
        last: Statement | None = None
        for one in (self.source.statements[at] for at in places):
            if one.file == self.path.name:
                is_apart = last and (last.cell != one.cell or one.line > last.line + last.text.count("\n") + 1)
                parts.append("\n" + one.code if is_apart else one.code)
            elif not last or last.file != one.file:
                parts.append(f"from {Path(one.file).stem} import *")
            last = one
        return "\n".join(parts)
