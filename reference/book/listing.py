"""Cuts functions out of the library's own source, with what they need, so that the code shown is the code that runs.

Only the `@guarded` input checks are left behind. The sparse solvers are imported rather than copied.
"""

from __future__ import annotations

import ast
import functools
import re
import sys
from collections.abc import Iterator, Sequence
from importlib.resources import files

_COPIED = {"reference.laplace", "reference.fields"}


def script(names: Sequence[str], example: str = "") -> str:
    """`names` are as in "laplace.sor"."""
    imports: set[str] = set()
    pieces: dict[tuple[str, int], str] = {}

    def take(module: str, name: str) -> None:
        node = _definitions(module)[name]
        if isinstance(node, ast.Import):
            imports.add(ast.unparse(node))
        elif isinstance(node, ast.ImportFrom):
            if node.module in _COPIED and not _imports_solver(_definitions(node.module)[name]):
                take(node.module, name)
            else:
                imports.add(f"from {node.module} import {name}")
        elif (module, node.lineno) not in pieces:
            for needed in _globals_used(node):
                if needed != name and needed in _definitions(module):
                    take(module, needed)
            # `lineno` is the line of `def`, below the decorators.
            pieces[module, node.lineno] = "\n".join(_source(module).splitlines()[node.lineno - 1 : node.end_lineno])

    for dotted in names:
        module, _, name = dotted.rpartition(".")
        take(f"reference.{module}", name)
    lines = example.strip().splitlines()
    imports.update(line for line in lines if line.startswith(("import ", "from ")))
    usage = "\n".join(line for line in lines if line not in imports).strip()
    # A constant that calls something stays after it.
    functions = [piece for piece in pieces.values() if re.search(r"\w\(", piece) or "\n" in piece]
    constants = [pieces[key] for key in sorted(pieces) if pieces[key] not in functions]
    head = "\n\n".join(filter(None, ["\n".join(sorted(imports, key=_import_order)), "\n".join(constants)]))
    return "\n\n\n".join(filter(None, [head, *functions, usage]))


def _import_order(line: str) -> tuple[int, str]:
    package = line.split()[1].split(".")[0]
    return 2 if package == "reference" else package not in sys.stdlib_module_names, line


@functools.cache
def _source(module: str) -> str:
    return files("reference").joinpath("/".join(module.split(".")[1:]) + ".py").read_text(encoding="utf-8")


@functools.cache
def _definitions(module: str) -> dict[str, ast.stmt]:
    found: dict[str, ast.stmt] = {}
    for node in ast.parse(_source(module)).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            node.decorator_list = []
            found[node.name] = node
        elif isinstance(node, ast.Import | ast.ImportFrom):
            found.update((alias.asname or alias.name, node) for alias in node.names)
        elif isinstance(node, ast.Assign):
            found.update((name.id, node) for name in ast.walk(node.targets[0]) if isinstance(name, ast.Name))
    return found


def _globals_used(node: ast.stmt) -> Iterator[str]:
    names = [child for child in ast.walk(node) if isinstance(child, ast.Name)]
    local = {name.id for name in names if isinstance(name.ctx, ast.Store)}
    local |= {child.arg for child in ast.walk(node) if isinstance(child, ast.arg)}
    return (name.id for name in names if name.id not in local)


def _imports_solver(node: ast.stmt) -> bool:
    return any(isinstance(child, ast.ImportFrom) for child in ast.walk(node))
