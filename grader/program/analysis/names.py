"""The global names that a statement binds, changes and reads."""

from __future__ import annotations

import ast
from dataclasses import dataclass, field

from grader.program.analysis.tree import children, walk

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)
LOOPS = (ast.For, ast.While)
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_ARITHMETIC = {ast.BinOp, ast.UnaryOp, ast.Constant, ast.Tuple, ast.Slice, ast.Compare}  # the bulk of any copy
_CHANGING_METHODS = {"append", "extend", "insert", "pop", "fill", "update", "sort", "reverse", "add", "clear"}

FunctionNode = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda


@dataclass
class Names:
    binds: set[str] = field(default_factory=set)
    changes: set[str] = field(default_factory=set)  # `T[0] = 1`, `L.append(1)`
    passes: set[str] = field(default_factory=set)  # handed to a call, which may change them
    reads: set[str] = field(default_factory=set)  # when the statement runs
    reads_later: set[str] = field(default_factory=set)  # when a function that it defines is called
    writes_later: set[str] = field(default_factory=set)
    declared: set[str] = field(default_factory=set)  # `global`
    views: set[tuple[str, str]] = field(default_factory=set)  # `T = L[0]`, `for T in L`: to change T is to change L
    star: bool = False


def names_of(node: ast.AST) -> Names:
    found = Names()
    _visit(node, found)
    for touched in (found.changes, found.passes):
        touched |= {whole for part, whole in found.views if part in touched} - {""}
    return found


def parameters(node: FunctionNode) -> list[ast.arg]:
    return [*node.args.posonlyargs, *node.args.args, *node.args.kwonlyargs]


def body_of(node: FunctionNode) -> list[ast.AST]:
    return [node.body] if isinstance(node, ast.Lambda) else list(node.body)


def root(node: ast.AST) -> str:
    """`T` for `T[i][j]` or `T.flat`; empty when there is no name at the root."""
    while isinstance(node, ast.Subscript | ast.Attribute):
        node = node.value
    return node.id if isinstance(node, ast.Name) else ""


def called_name(call: ast.Call) -> str:
    """`zeros` for `np.zeros(...)` and for `zeros(...)`."""
    return call.func.attr if isinstance(call.func, ast.Attribute) else getattr(call.func, "id", "")


def _visit(node: ast.AST, found: Names) -> None:
    if type(node) is ast.Name:
        (found.reads if type(node.ctx) is ast.Load else found.binds).add(node.id)
    elif type(node) in _ARITHMETIC:
        for child in children(node):
            _visit(child, found)
    elif isinstance(node, FUNCTIONS):
        _visit_function(node, found)
    elif isinstance(node, (ast.ClassDef, *_COMPREHENSIONS)):
        _visit_scope(node, found)
    elif isinstance(node, ast.Import | ast.ImportFrom):
        bound = {(alias.asname or alias.name).split(".")[0] for alias in node.names}
        found.star |= "*" in bound
        found.binds |= bound - {"*"}
    elif isinstance(node, ast.Global):
        found.declared.update(node.names)
    else:
        _note_changes(node, found)
        for child in children(node):
            _visit(child, found)


def _note_changes(node: ast.AST, found: Names) -> None:
    if isinstance(node, ast.Subscript | ast.Attribute) and not isinstance(node.ctx, ast.Load):
        found.changes.add(root(node))
    elif isinstance(node, ast.AugAssign):
        found.reads.add(root(node.target))
    elif isinstance(node, ast.Assign) and isinstance(node.value, ast.Subscript):
        found.views |= {(target.id, root(node.value)) for target in node.targets if isinstance(target, ast.Name)}
    elif isinstance(node, ast.For):
        is_built = isinstance(node.iter, ast.Call) and called_name(node.iter) in ("zip", "enumerate")
        wholes = getattr(node.iter, "args" if is_built else "elts", [node.iter])
        found.views |= {(root(part), root(whole)) for part in walk(node.target) for whole in wholes if root(part)}
    elif isinstance(node, ast.Call):
        found.passes.update(map(root, [*node.args, *(keyword.value for keyword in node.keywords)]))
        if isinstance(node.func, ast.Attribute):
            (found.changes if node.func.attr in _CHANGING_METHODS else found.passes).add(root(node.func))


def _visit_function(node: FunctionNode, found: Names) -> None:
    for part in [*node.args.defaults, *node.args.kw_defaults, *getattr(node, "decorator_list", ())]:
        if part is not None:
            _visit(part, found)
    for annotation in [getattr(node, "returns", None), *(arg.annotation for arg in parameters(node))]:
        if annotation is not None:
            _visit(annotation, found)
    inner = Names()
    for part in body_of(node):
        _visit(part, inner)
    own = {arg.arg for arg in (*parameters(node), node.args.vararg, node.args.kwarg) if arg}
    own |= inner.binds - inner.declared
    found.reads_later |= (inner.reads | inner.reads_later) - own
    found.writes_later |= (inner.binds | inner.changes | inner.writes_later) - own
    if not isinstance(node, ast.Lambda):
        found.binds.add(node.name)


def _visit_scope(node: ast.AST, found: Names) -> None:
    inner = Names()
    for child in children(node):
        _visit(child, inner)
    is_class = isinstance(node, ast.ClassDef)
    found.reads |= inner.reads if is_class else inner.reads - inner.binds
    found.passes |= inner.passes - inner.binds
    found.reads_later |= inner.reads_later
    found.writes_later |= inner.writes_later
    if isinstance(node, ast.ClassDef):
        found.binds.add(node.name)
