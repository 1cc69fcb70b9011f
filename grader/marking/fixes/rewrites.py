"""The changes that are tried within one row.

Each has a price, which orders the tries: about the number of symbols that it changes, and more if students seldom
need it. Prices are judgements, not measurements: none makes a fix right or wrong.
"""

from __future__ import annotations

import ast
import difflib
import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from grader.marking.fixes.rows import BUILT_IN, Parsed, parsed
from grader.marking.fixes.slips import Splice
from grader.marking.fixes.stock import Stock, place_of
from grader.marking.fixes.writing import ATOM, POWER, PRODUCT, SIGNS, SUM, TEST, operand, precedence, put

Offers = Iterator[tuple[float, str]]  # a price, and what to write in the node's place

# Families of functions that students take for one another.
_CONFUSED = (
    "min max", "append extend", "remove pop index count", "sum mean max", "sin cos tan", "log log10 exp", "sqrt abs",
    "int float round", "list tuple set sorted", "any all", "range enumerate", "sort reverse", "zeros ones",
    "radians degrees", "std var", "arange linspace", "sorted reversed", "len sum", "floor ceil",
)  # fmt: skip
_TESTS = ("<", "<=", ">", ">=", "==", "!=")
_WORDS = {"if": ("elif", "while"), "elif": ("if",), "while": ("if",)}
_JUMPS = ("break", "continue", "pass", "return")


class Rewrite(NamedTuple):
    """One change within a row, with its price."""

    price: float
    splice: Splice
    twin: str = ""  # the same slip is often made in several places: those that share this are also mended together


class RowRewriter:
    """Iterates over the rewrites of one row. `names` are the variables that the row may read."""

    def __init__(self, text: str, names: tuple[str, ...], stock: Stock) -> None:
        self._row, self._text, self._names, self._stock = (
            parsed(text),
            text,
            (*sorted(parsed(text).inner), *names),
            stock,
        )
        self._numbers = [name for name in names if name in stock.dialect.values or name in stock.student.parameters]

    def __iter__(self) -> Iterator[Rewrite]:
        row = self._row
        if row.is_broken:
            yield from (
                Rewrite(1, splice) for splice in _mended(self._text) if not Parsed(row.spliced([splice])).is_broken
            )
            return
        yield from self._statement()
        if row.node is None:
            return
        yield from (Rewrite(1.2, splice) for splice in row.slips(row.node))
        for node, parent in row.family:
            yield from self._signs(node)
            if not isinstance(node, ast.expr) or self._stock.is_module(node):
                continue
            old = row.text(node)
            is_text = old[0] in "'\"" and not isinstance(parent, ast.Compare | ast.Return)
            rarer = 1.0 * is_text + 0.6 * isinstance(parent, ast.keyword)
            for price, text in self._offers(node, parent, old):
                if text != old:
                    same = (
                        f"{old}→{text}"
                        if isinstance(node, ast.Name | ast.Constant)
                        else f"{type(node).__name__}{price}{_pattern(old, text)}"
                    )
                    yield Rewrite(price + rarer, put(row, node, parent, text), same)

    def _statement(self) -> Iterator[Rewrite]:
        row, text, everything = self._row, self._text, (0, len(self._row.data))
        for word in _WORDS.get(row.word, ()) + _JUMPS * (text in _JUMPS):
            yield Rewrite(1.5, (0, len(row.word), word))
        for comma in re.finditer(rb"(?<![\w.\]])\d+(,)\d+\b", row.data):  # a decimal comma
            yield Rewrite(1.5, (*comma.span(1), "."), "comma")
        for price, other in self._statements():
            yield Rewrite(price, (*everything, other))
        if isinstance(row.node, ast.FunctionDef):
            unknown = [
                name for one in self._stock.student.rows for name in parsed(one.text).reads if self._is_unknown(name)
            ]
            for argument in row.node.args.args:
                yield from (Rewrite(1.4, (*row.span(argument), name)) for name in dict.fromkeys(unknown))

    def _statements(self) -> Offers:
        """Other statements to put in the place of the whole row."""
        row, stock = self._row, self._stock
        returned = [*self._names[:8], *stock.expressions["Return"][:8]]
        match row.node:
            case ast.If() if row.word == "elif":
                yield 3, "else:"
            case None if self._text == "else:":
                yield from ((4, f"el{header}") for header in stock.headers[:8] if header.startswith("if"))
            case ast.Return(None) | ast.Break() | ast.Continue() | ast.Pass():
                yield from ((1.5 + _weight(one), f"return {one}") for one in returned)
            case ast.Return(value) if value:
                yield from ((2.5, word) for word in ("break", "continue"))
                yield from ((2.5, f"{name}[:] = {row.text(value)}") for name in stock.student.parameters[:2])
                yield 2, row.text(value)
            case ast.Expr(ast.Call(ast.Name("print"), [*_, last])):
                yield 1.5, f"return {row.text(last)}"
            case ast.Expr(ast.Compare(left, [ast.Eq()], [right])):
                yield 1, f"{row.text(left)} = {row.text(right)}"
            case ast.Expr(value):
                yield 1.5, f"return {self._text}"
                yield from ((2, f"{name} = {self._text}") for name in row.reads if name in self._names)
                if isinstance(value, ast.Attribute):
                    yield 1, f"{self._text}()"
            case ast.Assign([target], value):
                held, given = row.text(target), row.text(value)
                yield from ((2, f"{held} {sign}= {given}") for sign in "+-")
                yield 1.5 if isinstance(value, ast.Call) else 5, given
                yield 2.5, f"return {given}"
                if isinstance(target, ast.Name):
                    yield 1.5 if target.id in stock.student.parameters else 3.5, f"{held}[:] = {given}"
                if isinstance(value, ast.Name | ast.Subscript):
                    yield 2.5, f"{given} = {held}"
            case ast.Assign([*targets], value):  # `a = b = np.zeros(…)` makes one array
                yield 3, f"{', '.join(map(row.text, targets))} = {', '.join([row.text(value)] * len(targets))}"
            case ast.AugAssign(target, _, value):
                yield 1.5, f"{row.text(target)} = {row.text(value)}"
            case ast.For(ast.Name(name), over):
                yield 3, f"for {name} in range(len({row.text(over)})):"
        for block in stock.blocks:  # a whole row of a right answer
            if len(block) == 1 and not self._text.endswith(":") and self._can_read(block[0].text):
                if (shared := (row.labels & parsed(block[0].text).labels).total()) >= 2:
                    yield 2 + 0.8 * (max(row.size, parsed(block[0].text).size) - shared), block[0].text

    def _signs(self, node: ast.AST) -> Iterator[Rewrite]:
        signs: tuple[str, ...]
        op: ast.AST
        match node:
            case ast.Compare(left, [op, *_], [right, *_]):
                is_order = SIGNS[type(op)] in _TESTS
                signs = (*_TESTS, "in", "not in") if is_order else ("in", "not in", "==", "!=")
            case ast.BinOp(left, ast.BitXor() as op, right):
                signs = ("**",)
            case ast.BinOp(left, op, right) | ast.AugAssign(left, op, right):
                signs = ("+", "-", "*", "/", "//", "**")
            case _:
                return
        for sign in signs:
            is_near = (
                (sign[0] == SIGNS[type(op)][0] and not (sign == "//" and self._stock.dialect.values))
                or isinstance(op, ast.BitXor)
                or (isinstance(node, ast.Compare) and sign in _TESTS)
            )
            yield Rewrite(1 if is_near else 2.2, (*self._row.between(left, right), sign), f"{SIGNS[type(op)]}→{sign}")

    def _offers(self, node: ast.expr, parent: ast.AST | None, old: str) -> Offers:
        """Other expressions to put in the place of this node, whose text is `old`."""
        if isinstance(parent, ast.Call) and node is parent.func:
            yield from self._callees(node, old)
            return
        if isinstance(node, ast.Name):
            yield from self._renamings(node)
        if not isinstance(getattr(node, "ctx", None), ast.Store):
            yield from self._own(node, parent, old)
            if not isinstance(parent, ast.Expr) and not isinstance(node, ast.Slice | ast.Starred):
                yield from self._borrowed(node, parent, old)
                yield from self._wrapped(node, parent, old)
        elif isinstance(node, ast.Subscript):
            yield 3, self._row.text(node.value)

    def _renamings(self, node: ast.Name) -> Offers:
        is_unknown = self._is_unknown(node.id)
        close = (
            difflib.get_close_matches(node.id, [*self._names, *sorted(self._stock.given), *sorted(BUILT_IN)], 2)
            if is_unknown
            else []
        )
        yield from ((0.5, name) for name in close)
        price = 0.9 if is_unknown else 2.4 if isinstance(node.ctx, ast.Store) else 1.6
        yield from ((price, name) for name in self._names[:24])
        if is_unknown and (spelt := self._stock.dialect.spell(f"numpy.{node.id}")):
            yield 1, spelt

    def _callees(self, node: ast.expr, old: str) -> Offers:
        before, dot, name = old.rpartition(".")
        for family in (one.split() for one in _CONFUSED):
            if name in family or (name, family[0]) == ("ln", "log"):
                yield from (
                    (1.3, before + dot + other)
                    for other in family
                    if dot or other in BUILT_IN or self._stock.is_known(other)
                )
        is_method = isinstance(node, ast.Attribute) and not self._stock.is_module(node.value)
        for other in self._stock.callees:
            if other.startswith(".") == is_method:
                yield 2.4, before + other if is_method else other
        if isinstance(node, ast.Name) and self._is_unknown(name):
            yield from self._renamings(node)
            yield from ((1.2, other) for other in self._stock.student.functions.values())

    def _own(self, node: ast.expr, parent: ast.AST | None, old: str) -> Offers:
        """The offers that are particular to this kind of node."""
        row, stock = self._row, self._stock
        match node:
            case ast.Constant(bool() | None):
                yield from ((1.3, value) for value in ("True", "False", "0", "[]"))
            case ast.Constant(int() | float() as value) if abs(value) < 1e100:
                counts = isinstance(value, int) and abs(value) < 1000
                yield from ((1.3, str(other)) for other in (value - 1, value + 1, 0, 1, -1) if counts)
                yield from ((1.8, other) for other in stock.numbers)
                yield from ((2, name) for name in self._names[:24])
                yield from (
                    (2.5 if counts and abs(value) < 5 else 1.7, f"{value * k:.10g}")
                    for k in (10, 100, 0.1, 1e-3, 1e3, 0.5, -1)
                    if value
                )
                if isinstance(value, int) and place_of(node, parent) not in ("index", "bound"):
                    yield 2.5 if abs(value) < 5 else 1.5, f"{value}.0"
            case ast.Constant(str() as value) if value in ("True", "False", "None") or value.isdigit():
                yield 1, value
            case ast.BinOp(left, op, right):
                yield from self._regrouped(node, left, SIGNS[type(op)], right)
            case ast.BoolOp(_, values):
                yield from ((3, row.text(value)) for value in values)
            case ast.Compare(left, [op], [right]):
                sides = operand(row, left), operand(row, right)
                yield 2, f"{sides[1]} {SIGNS[type(op)]} {sides[0]}"
                for index in stock.expressions["index"][:4]:
                    yield 4, f"{sides[0]}[{index}] {SIGNS[type(op)]} {sides[1]}[{index}]"
            case ast.UnaryOp(_, inner) | ast.Attribute(inner) | ast.List([inner]) | ast.Tuple([inner]):
                yield 2, row.text(inner)
            case ast.Subscript(held, index):
                yield 2, row.text(held)
                yield 2.5, row.text(index)
                yield (
                    1.5 if row.text(held) in BUILT_IN or isinstance(held, ast.Attribute) else 4,
                    f"{row.text(held)}({row.text(index)})",
                )
            case ast.Slice(lower, upper, None):
                low, high = (row.text(one) if one else "" for one in (lower, upper))
                others = f"{low}:", f":{high}", f"1:{high}", f"{low}:-1", "1:-1", ":", f"{high}:{low}", low or high
                yield from ((2, other) for other in others if other)
            case ast.Call():
                yield from self._calls(node, old)
        if isinstance(node, ast.List | ast.Tuple) and not isinstance(parent, ast.Subscript):
            inside = ", ".join(map(row.text, node.elts))
            yield 1.5, f"[{inside}]" if isinstance(node, ast.Tuple) else f"({inside}{',' * (len(node.elts) == 1)})"
            if len(node.elts) == 2:
                yield 2, old.replace(inside, ", ".join(map(row.text, node.elts[::-1])))

    def _regrouped(self, node: ast.BinOp, left: ast.expr, sign: str, right: ast.expr) -> Offers:
        row, level = self._row, precedence(node)
        yield from ((2.2, row.text(side)) for side in (left, right))
        if sign not in "+*":
            yield 2, f"{operand(row, right, level + 1)} {sign} {operand(row, left, level + 1)}"
        if isinstance(left, ast.BinOp):  # a / b * c, meant as a / (b * c); (a + b) / c, meant as a + b / c
            inner = f"{operand(row, left.right, level)} {sign} {operand(row, right, level + 1)}"
            yield 1.6, f"{operand(row, left.left, precedence(left))} {SIGNS[type(left.op)]} ({inner})"
        if isinstance(right, ast.BinOp):  # a + b / c, meant as (a + b) / c
            inner = f"{operand(row, left, level)} {sign} {operand(row, right.left, level + 1)}"
            yield 1.6, f"({inner}) {SIGNS[type(right.op)]} {operand(row, right.right, precedence(right) + 1)}"

    def _calls(self, node: ast.Call, old: str) -> Offers:
        row, callee = self._row, self._row.text(node.func)
        arguments = [row.text(one) for one in node.args]
        keywords = [f"{one.arg}={row.text(one.value)}" for one in node.keywords if one.arg]

        def call(*parts: str) -> str:
            return f"{callee}({', '.join(parts)})"

        for at, argument in enumerate(arguments):
            yield 2, argument
            yield 2.5, call(*arguments[:at], *arguments[at + 1 :], *keywords)
            if at:
                yield 2, call(*arguments[: at - 1], argument, arguments[at - 1], *arguments[at + 1 :], *keywords)
        yield from ((2.5, call(*arguments, *keywords[:at], *keywords[at + 1 :])) for at in range(len(keywords)))
        name = callee.rpartition(".")[2]
        usual = ["reverse=True"] * name.startswith("sort") + ["dtype=float"] * (
            name in ("array", "full", "zeros", "ones", "zeros_like", "arange")
        )
        yield from (
            (1.5 if one in usual else 3.5, call(*arguments, *keywords, one))
            for one in (*usual, *self._stock.keywords)
            if callee not in ("len", "range")
        )
        if callee == "range" and len(arguments) == 1:
            yield 1.6, call("1", *arguments)
            yield 3, call("1", f"{operand(row, node.args[0], SUM)} - 1")
        elif callee not in BUILT_IN:
            yield from ((3, call(*arguments, one, *keywords)) for one in self._names[:6])
        if len(arguments) == 1:
            yield 1.5 if callee in self._names else 4, f"{callee}[{arguments[0]}]"
        if isinstance(node.func, ast.Attribute):
            held = row.text(node.func.value)
            yield 2.5, held
            yield 2, f"{'sorted' if name == 'sort' else name}({', '.join([held, *arguments, *keywords])})"
            if name == "append" and arguments:
                yield 2.5, f"{held} + [{arguments[0]}]"

    def _borrowed(self, node: ast.expr, parent: ast.AST | None, old: str) -> Offers:
        """Expressions that right answers have in the same kind of place."""
        place, own = place_of(node, parent), _labels(old)
        for rank, expression in enumerate(self._stock.expressions[place]):
            if self._can_read(expression):
                other = _labels(expression)
                yield 1.2 + 0.04 * rank + 0.8 * (max(own.total(), other.total()) - (own & other).total()), expression
                if place == "test" and rank < 10 and isinstance(parent, ast.If | ast.While):
                    yield 3 + _weight(expression), f"{expression} and {operand(self._row, node, TEST - 1)}"
                    yield 3 + _weight(expression), f"{expression} or {old}"
        if not isinstance(node, ast.Name | ast.Constant) and place != "test":
            yield from ((1.5 + _weight(old), name) for name in self._names[:8])

    def _wrapped(self, node: ast.expr, parent: ast.AST | None, old: str) -> Offers:
        """The node, with something around it."""
        row, stock, place = self._row, self._stock, place_of(node, parent)
        atom, term = operand(row, node, ATOM), operand(row, node, SUM)
        if place == "test":
            yield 1.8, f"not {operand(row, node, TEST)}"
            for name in stock.student.parameters:  # the empty case
                yield 3.5, f"not {name} or {old}"
                yield 3.5, f"{name} and {operand(row, node, TEST - 1)}"
        if isinstance(node, ast.Compare | ast.BoolOp | ast.Lambda | ast.Constant | ast.JoinedStr) or (
            isinstance(node, ast.Tuple) and place == "index"
        ):
            if place == "Return" and not isinstance(node, ast.Constant):
                yield 2, f"not {operand(row, node, TEST)}"
            return
        is_whole = isinstance(parent, ast.Assign | ast.AugAssign | ast.Return)
        counts = place in ("index", "bound") or (isinstance(parent, ast.Tuple) and isinstance(node, ast.Name))
        if counts or is_whole or place == "Compare":
            yield from ((2 if counts else 3, f"{term} {sign} 1") for sign in "+-")
        if isinstance(node, ast.Name | ast.Subscript | ast.Call) and place != "held":
            yield from (
                (2.6, f"{atom}[{index}]") for index in dict.fromkeys(["0", "1", *stock.expressions["index"][:4]])
            )
            yield 2.2 if counts else 3.2, f"len({old})"
        if counts:
            yield 3, f"int({old})"
            return
        if is_whole or place in ("For", "Call"):
            is_alias = isinstance(node, ast.Name | ast.Subscript) and isinstance(parent, ast.Assign | ast.For)
            yield 1.2 if is_alias else 3.5, f"{atom}.copy()"
            yield from ((3, f"{name}({old})") for name in ("list", "tuple", "sorted"))
            yield from (
                (3, f"{atom}[{cut}]")
                for cut in ("::-1", "1:", ":-1", *(one for one in stock.expressions["index"][:8] if ":" in one))
            )
            yield 2.5, f"range({old})" if place == "For" else f"[{old}]"
        if is_whole or place == "BinOp":
            yield 2 if isinstance(parent, ast.AugAssign) else 3.5, f"[{old}]"
            yield 2.5 if isinstance(parent, ast.AugAssign) else 4, f"({old},)"
        if place != "held" and stock.is_numeric:
            yield from self._scaled(node, old, 0.0 if is_whole or place in ("Compare", "Call") else 0.8)

    def _scaled(self, node: ast.expr, old: str, rarer: float) -> Offers:
        """A factor, a term or a function that a formula lacks."""
        row, dialect = self._row, self._stock.dialect
        factor, term = operand(row, node, PRODUCT), operand(row, node, SUM)
        for function in (
            "abs",
            *(dialect.spell(f"numpy.{name}") for name in ("sqrt", "radians")),
            *(one for one in self._stock.callees[:8] if one[0] != "." and one not in ("range", "len", "print")),
        ):
            yield 2.2 + rarer, f"{function}({old})"
        yield 2.2 + rarer / 2, f"{operand(row, node, ATOM)}**2"
        yield 2.4 + rarer, f"-{operand(row, node, POWER)}"
        yield 2.4 + rarer, f"{factor} / 2"
        yield 2.4 + rarer, f"2 * {factor}" if "/" not in factor else f"{factor} * 2"
        yield 3.4 + rarer, f"1 / {operand(row, node, POWER)}"
        for other in dict.fromkeys(
            [*self._numbers[:10], *self._stock.expressions["BinOp"][:10], *self._stock.numbers[:5]]
        ):
            if self._can_read(other):
                price, other = (
                    2.6 + rarer + _weight(other),
                    other if re.fullmatch(r"[\w.]+(\[[^][]*\]|\([^()]*\))?", other) else f"({other})",
                )
                yield from ((price, f"{factor} {sign} {other}") for sign in "*/")
                yield from ((price + 0.2, f"{term} {sign} {other}") for sign in "+-")

    def _is_unknown(self, name: str) -> bool:
        return name not in self._names and name not in self._stock.functions and not self._stock.is_known(name)

    def _can_read(self, text: str) -> bool:
        return not any(map(self._is_unknown, parsed(text).reads))


def _labels(expression: str) -> Counter[str]:
    return parsed(f"_[{expression}]").labels


def _weight(expression: str) -> float:
    """What an expression adds to a price for its size. It is parsed within `_[…]`, as it may be a slice."""
    return 0.5 * max(0, parsed(f"_[{expression}]").size - 3)


@lru_cache(maxsize=1024)
def _pattern(old: str, new: str) -> str:
    """What a rewrite does, whatever it is applied to: `□ + 1`."""
    return new.replace(old, "□") if old in new else re.sub(r"[\w.\[\]:, ]+", "", new)[-3:]


def _mended(text: str) -> Iterator[Splice]:
    """Splices that may mend a syntax error: one sign put in, taken out or doubled."""
    data = text.encode()
    yield len(data), len(data), ":"
    for token in reversed([*re.finditer(rb"[\w.\x80-\xff]+|\S", data[:300])]):
        start, end = token.span()
        yield from ((end, end, sign) for sign in (")", "]", "*", ",", "=" * (token[0] == b"=")) if sign)
        if not token[0][:1].isalnum():
            yield start, end, ""
        yield start, start, "("
