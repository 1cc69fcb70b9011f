"""Tokens to trees. Nothing is ever evaluated as Python, and length and depth are bounded."""

from __future__ import annotations

from collections.abc import Sequence

from grader.program.answers.expressions import Node
from grader.program.answers.tokens import Token

MOST_TOKENS = 300
DEEPEST = 24
_MOST_CHOICES = 5  # ambiguous divisions that are read both ways: each doubles the readings
_END = Token("stop", "")


class _Unreadable(Exception):
    pass


def readings(tokens: Sequence[Token]) -> tuple[Node, ...]:
    """Each way to read an expression, the likeliest first; none if it is not one.

    `a/2h` is a/(2h) or (a/2)h, and `i x h` may be a product of two: both are kept.
    """
    if len(tokens) > MOST_TOKENS:
        return ()
    crossed = [
        Token("sign", "*")
        if token.text in ("x", "X") and token.spaced and after.spaced and _starts_factor(after)
        else token
        for token, after in zip(tokens, [*tokens[1:], _END], strict=False)
    ]
    found: dict[Node, None] = {}
    for variant in [list(tokens)] + ([crossed] if crossed != list(tokens) else []):
        flips, count = 0, 1
        while flips < count:
            parser = _Parser(variant, flips)
            try:
                found[parser.whole()] = None
            except _Unreadable:
                break
            flips, count = flips + 1, max(count, 2 ** min(parser.choices, _MOST_CHOICES))
    return tuple(found)


def _starts_factor(token: Token) -> bool:
    return (token.kind in ("symbol", "number", "function", "remainder") and token.text != "…") or token.text == "("


def _joined(signs: str, factors: list[Node]) -> Node:
    return factors[0] if len(factors) == 1 else Node("product", signs, tuple(factors))


class _Parser:
    """Reads one expression. Each bit of `flips` gives one ambiguous division its less likely reading."""

    def __init__(self, tokens: list[Token], flips: int) -> None:
        self.tokens, self.flips = [*tokens, _END], flips
        self.at = self.depth = self.choices = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def take(self, signs: str) -> str:
        if self.next.kind != "sign" or self.next.text not in signs:
            return ""
        self.at += 1
        return self.tokens[self.at - 1].text

    def whole(self) -> Node:
        node = self.sum()
        if self.next is not _END:
            raise _Unreadable
        return node

    def sum(self) -> Node:
        signs, terms = self.take("+-") or "+", [self.product()]
        while sign := self.take("+-"):
            signs += sign
            terms.append(self.product())
        return terms[0] if signs == "+" else Node("sum", signs, tuple(terms))

    def product(self) -> Node:
        factors = self.juxtaposed()[0]
        signs = "*" * len(factors)
        while sign := self.take("*/"):
            run, tight = self.juxtaposed()
            if sign == "/" and len(run) > 1:
                if tight != bool(self.flips >> self.choices & 1):
                    run = [_joined("*" * len(run), run)]
                self.choices += 1
            signs += sign + "*" * (len(run) - 1)
            factors += run
        return _joined(signs, factors)

    def juxtaposed(self) -> tuple[list[Node], bool]:
        """Factors with no sign between them, and whether they look like one block, as `2h` does."""
        run = [self.power()]
        tight = not self.next.spaced and self.next.text != "(" and "(" not in self.next.shown
        while _starts_factor(self.next):
            if self.next.kind == "number" == self.tokens[self.at - 1].kind and self.next.text != "π":
                raise _Unreadable
            run.append(self.power())
        return run, tight

    def power(self) -> Node:
        self.depth += 1
        if self.depth > DEEPEST:
            raise _Unreadable
        node = Node("sum", "-", (self.power(),)) if self.take("-") else self.primary()
        if self.take("!"):
            node = Node("function", "factorial", (node,))
        if self.take("^"):
            self.take("+")
            node = Node("power", "", (node, self.power()))
        elif node.kind == "symbol" and self.next.text in ("2", "3", "4") and not self.next.spaced:
            node = Node("power", "", (node, self.primary()))  # dx2: the superscript was lost
        self.depth -= 1
        return node

    def primary(self) -> Node:
        token = self.next
        if self.take("("):
            node = self.sum()
            if not self.take(")"):
                raise _Unreadable
            return node
        if token.kind not in ("number", "symbol", "function", "remainder"):
            raise _Unreadable
        self.at += 1
        if token.kind in ("number", "symbol") or token.text == "…":
            return Node(token.kind, token.text, shown=token.shown)
        argument = self.primary() if self.next.text == "(" else self.power()
        return Node(token.kind, token.text, (argument,))
