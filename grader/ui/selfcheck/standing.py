"""Whether a file runs as it stands. The marking repairs, supplies and leaves out a great deal; Python does not."""

from __future__ import annotations

import ast
import builtins
import difflib
import itertools
import re
import textwrap
import warnings
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from grader.model.copy import Copy, File
from grader.model.marks import Flaw, Standing
from grader.model.program import Program, Statement
from grader.model.result import Excerpt
from grader.model.settings import Limits
from grader.model.text import NOTHING, Text
from grader.program.analysis.names import names_of
from grader.program.python_errors import explain
from grader.program.reading import syntax_errors
from grader.reports.wording import place
from grader.sandbox import Child, Runner, SandboxError, Stopped

SECONDS = 1.0  # a slip shows at once; a student should not wait for their whole simulation at each check
_MOST_FLAWS = 3  # the later ones are often the first one's doing
_MAGIC = re.compile(r"^\s*(?:[\w, ]+=\s*)?[%!?]|\?\s*$", re.M)
_LIBRARIES = ("numpy", "scipy", "matplotlib", "pandas", "sympy", "sklearn", "PIL", "cv2", "serial", "uncertainties")

_FORGIVEN = Text(
    "The marking reads past this, but Python does not.", "La correction passe outre, mais Python, lui, s’y arrête."
)
_MARGIN = Text("This line is indented for no reason.", "Cette ligne est indentée sans raison.")
_UNDEFINED = Text(
    "`{name}` is used here but defined nowhere: an `import` or a constant is missing, or it is a typo.",
    "`{name}` est utilisé ici sans être défini nulle part : il manque un `import` ou une constante, ou c’est une "
    "faute de frappe.",
)
_MISSPELT = Text(
    "There is no module `{name}`: did you mean `{near}`?",
    "Le module `{name}` n’existe pas : vouliez-vous dire `{near}` ?",
)
_NOT_BEYOND = Text(
    "whether your file runs to its end ({place}).", "l’exécution de votre fichier jusqu’au bout ({place})."
)
_NO_LIBRARY = Text(
    "The library `{name}` is not available here, which is not your mistake: what needs it was not checked.",
    "La bibliothèque `{name}` n’est pas disponible ici, et vous n’y êtes pour rien : ce qui en a besoin n’a pas été "
    "vérifié.",
)
_OR_YOURS = Text(
    "If it is a file of yours, give it with the rest.", "Si c’est un fichier à vous, donnez-le avec les autres."
)
_LONG = Text(
    "It was still computing there when we stopped waiting: a long computation, or a loop that never ends.",
    "Il y calculait encore quand l’essai a été arrêté : un long calcul, ou une boucle sans fin.",
)
# What may go otherwise on the student's computer.
_ELSEWHERE = {"EOFError", "FileNotFoundError", "PermissionError", "OSError", "ImportError", "Refused", "MemoryError"}


def is_empty(program: Program) -> bool:
    return not (program.statements or program.passages or program.problem or program.gaps)


def as_it_stands(copy: Copy, program: Program, runner: Runner, data: Sequence[File] = ()) -> Standing:
    """Runs the copy once from top to bottom. `data` are the assignment's files."""
    with begun(copy, program, runner, data) as found:
        return found()


def begun(
    copy: Copy, program: Program, runner: Runner, data: Sequence[File] = ()
) -> AbstractContextManager[Callable[[], Standing]]:
    """A block during which `as_it_stands` goes on: it often takes longer than the rest of a self-check."""
    flaws = [Flaw(program.gaps)] if program.gaps else []
    flaws += [*_syntax(program), *_stray_margins(copy, program)]
    if flaws:
        return nullcontext(lambda: Standing(tuple(flaws[:_MOST_FLAWS])))
    return runner.meanwhile(lambda: _in_a_child(program, runner, [*program.data, *data]))


def _in_a_child(program: Program, runner: Runner, files: Sequence[File]) -> Standing:
    try:
        with runner.start(Limits(), files, list(imports(program))) as child:
            child.ask({"op": "reset"})
            found = _run(program.statements, child)
            return (
                found
                if found.flaws
                else Standing(_undefined(program, _is_in(child), whole=not found.unchecked), found.unchecked)
            )
    except SandboxError:
        return Standing(unchecked=(Text("whether your file runs.", "l’exécution de votre fichier."),))


def in_a_session(program: Program, defined: Collection[str]) -> Standing:
    """What was typed has already run, failed attempts included: only the live functions are looked into."""
    last = {statement.name: statement for statement in program.statements if statement.name in defined}
    live = Program(tuple(last.values()))
    return Standing(_undefined(live, lambda name: name in defined or hasattr(builtins, name)))


def imports(program: Program) -> Iterator[str]:
    for statement in program.statements:
        for node in ast.walk(statement.node) if statement.node and "import" in statement.code else ():
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module:
                yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))


def _syntax(program: Program) -> Iterator[Flaw]:
    for statement in program.statements:
        if statement.node is None:
            yield Flaw(statement.error, _at(statement, statement.error_line))
        elif program.notes and statement.code != (written := textwrap.dedent(statement.text)):  # we repaired it
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore")
                    ast.parse(written)
            except (SyntaxError, ValueError) as error:
                words, line = syntax_errors.explain(
                    error if isinstance(error, SyntaxError) else SyntaxError(""), written
                )
                if not _MAGIC.search(written) and not str(error).startswith("f-string"):  # right from Python 3.12 on
                    yield Flaw(words + _FORGIVEN, _at(statement, line))


def _stray_margins(copy: Copy, program: Program) -> Iterator[Flaw]:
    """Under `if __name__ == "__main__":` a top-level statement is rightly indented, and so is a whole cell."""
    plain = {file.name for file in copy.files if b"__main__" not in file.data}
    for (file, cell), group in itertools.groupby(program.statements, lambda one: (one.file, one.cell)):
        statements = list(group)
        indented = [statement for statement in statements if statement.node and statement.text[:1] in (" ", "\t")]
        if file in plain and indented and not (cell is not None and indented[0] is statements[0]):
            yield Flaw(_MARGIN + _FORGIVEN, _at(indented[0], 1))


def _run(statements: Sequence[Statement], child: Child) -> Standing:
    end = child.spent() + SECONDS
    for number, statement in enumerate(statements):
        try:
            reply = child.ask({"op": "exec", "id": number, "code": statement.code}, max(end - child.spent(), 0.1))
            if reply["error"]:
                return _ended(statements, statement, reply["error"])
        except Stopped as stopped:
            return _not_beyond(_at(statement, 1), _LONG if stopped.reason == "cpu" else stopped.text)
        except (TypeError, ValueError, LookupError):  # the copy has tampered with the reply
            return _not_beyond(_at(statement, 1), NOTHING)
    return Standing()


def _ended(statements: Sequence[Statement], statement: Statement, error: dict[str, Any]) -> Standing:
    kind, message, name = (str(error[key])[:400] for key in ("type", "message", "name"))
    frames = [_at(statements[at], int(line)) for at, line in error["frames"]] or [_at(statement, 1)]
    if kind == "SystemExit":
        return Standing()
    if kind == "Overtime":
        return _not_beyond(frames[0], _LONG)
    if kind == "ModuleNotFoundError":
        name = name.partition(".")[0] if re.fullmatch(r"[\w.]+", name) else "?"
        near = difflib.get_close_matches(name, _LIBRARIES, 1, 0.8)
        if near and near != [name]:
            return Standing((Flaw(_MISSPELT.format(name=name, near=near[0]), frames[-1]),))
        return _not_beyond(frames[-1], _NO_LIBRARY.format(name=name) + (NOTHING if near else _OR_YOURS))
    if kind in _ELSEWHERE:
        return _not_beyond(frames[-1], explain(kind, message))
    return Standing((Flaw(explain(kind, message), frames[-1]),))


def _not_beyond(where: Excerpt, why: Text) -> Standing:
    return Standing(unchecked=(_NOT_BEYOND.format(place=place(where, where.marked[0])) + why,))


def _is_in(child: Child) -> Callable[[str], bool]:
    def is_defined(name: str) -> bool:
        try:
            reply = child.ask({"op": "exec", "code": name})
        except Stopped:
            return True
        return not (isinstance(reply, dict) and reply.get("error"))

    return is_defined


def _undefined(program: Program, is_defined: Callable[[str], bool], whole: bool = True) -> tuple[Flaw, ...]:
    """The names that functions use and nothing sets: a file that never calls them runs all the same.

    After a run that was not `whole`, those that the other statements use too, unless an `import *` may set them.
    """
    read = [(statement, names_of(statement.node)) for statement in program.statements if statement.node]
    known = {name for _, names in read for name in (*names.binds, *names.writes_later)}
    if not whole and any(names.star for _, names in read):
        return ()
    flaws: list[Flaw] = []
    for statement, names in read:
        used = names.reads_later if whole else names.reads_later | names.reads
        uses = [node for node in ast.walk(statement.node) if isinstance(node, ast.Name)] if statement.node else []
        for node in sorted(uses, key=lambda node: (node.lineno, node.col_offset)):
            if node.id in used and node.id not in known and len(flaws) < _MOST_FLAWS:
                known.add(node.id)
                if not is_defined(node.id):
                    flaws.append(Flaw(_UNDEFINED.format(name=node.id), _at(statement, node.lineno)))
    return tuple(flaws)


def _at(statement: Statement, line: int) -> Excerpt:
    """That line of a statement, counted from 1, between its neighbours."""
    lines = statement.text.split("\n")
    line = min(max(line, 1), len(lines))
    first = max(line - 3, 0)
    text, marked = "\n".join(lines[first : line + 1]), (statement.line + line - 1,)
    return Excerpt(statement.file, statement.cell, statement.line + first, text, marked=marked, ran=statement.ran)
