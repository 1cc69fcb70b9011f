"""What a change may be made of: the student's names, and the expressions that right answers use."""

from __future__ import annotations

import ast
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import chain, pairwise
from typing import TYPE_CHECKING

from grader.marking.fixes.borrowing import Borrower
from grader.marking.fixes.dialect import Dialect
from grader.marking.fixes.rows import BUILT_IN, Draft, Row, end_of, parents, parsed, shifted

if TYPE_CHECKING:
    from grader.marking.fixes.moves import Move

_WORD = re.compile(r"[\d.]+[eE]-\d+|[\w.]+|[<>=!*]+|[^\s()]")
_LONGEST_EXPRESSION = 70  # characters of a borrowed expression
_LONGEST_BLOCK = 4  # rows


class Stock:
    """The expressions, blocks, headers, numbers and calls of the student's rows and the lent ones, commonest first."""

    def __init__(self, student: Borrower, lent: Sequence[Draft], given: Iterable[str]) -> None:
        """`given` are the copy's globals."""
        self.student, self.dialect = student, student.dialect
        self.given = frozenset(given)
        expressions: dict[str, Counter[str]] = defaultdict(Counter)
        blocks = Counter[Draft]()
        headers, numbers, callees, keywords = (Counter[str]() for _ in range(4))
        for rows in (*lent, student.rows):
            for at, one in enumerate(rows):
                row = parsed(one.text)
                if one.word in ("if", "elif", "while", "for") and one.opens:
                    headers[one.text.removeprefix("el")] += 1
                if (
                    one.word not in ("def", "else", "elif", "import", "from", "pass")
                    and end_of(rows, at) - at <= _LONGEST_BLOCK
                ):
                    block = shifted(rows[at : end_of(rows, at)], -one.depth)
                    blocks[tuple(part._replace(origin=-1) for part in block)] += 1
                for node, parent in row.family:
                    if isinstance(node, ast.keyword):
                        keywords[f"{node.arg}={row.text(node.value)}"] += 1
                    if not isinstance(node, ast.expr) or isinstance(getattr(node, "ctx", None), ast.Store):
                        continue
                    text = row.text(node)
                    if isinstance(parent, ast.Call) and node is parent.func:
                        callees[
                            f".{node.attr}"
                            if isinstance(node, ast.Attribute) and not self.is_module(node.value)
                            else text
                        ] += 1
                    elif len(text) <= _LONGEST_EXPRESSION and "\n" not in text and not self.is_module(node):
                        expressions[place_of(node, parent)][text] += 1
                    if isinstance(node, ast.Constant) and type(node.value) in (int, float):
                        numbers[text] += 1
        # How many right answers have each pair of words once, twice, and so on.
        self._pairs = Counter(
            (pair, n) for rows in lent for pair, count in _pairs(rows).items() for n in range(1, count + 1)
        )
        self.functions = {
            parsed(row.text).binds[0] for row in student.rows if row.word == "def" and parsed(row.text).binds
        }
        # Factors and roots are only worth trying in code that computes with them.
        labels = {label for rows in (*lent[:3], student.rows) for row in rows for label in parsed(row.text).labels}
        self.is_numeric = bool(labels & {"<Div>", "<Pow>", "<Mult>"})
        self._lenders = max(1, len(lent))
        # Only the commonest of each kind are kept, since each is tried in every place that it fits.
        self.expressions = defaultdict(list, {place: _ranked(found, 24) for place, found in expressions.items()})
        self.blocks = [block for block, _ in blocks.most_common(60)]
        for rows in lent:  # what its constants come to
            nodes = filter(None, (parsed(row.text).node for row in rows if not row.depth))
            numbers.update(f"{value:.6g}" for value in Dialect(nodes, "").values.values())
        had = _pairs(student.rows)
        self.numbers = sorted(_ranked(numbers, 40), key=lambda number: _plain(number) in had)[:16]  # the missing first
        self.headers = _ranked(headers, 20)
        self.callees, self.keywords = _ranked(callees, 12), _ranked(keywords, 5)

    def pricing(self, draft: Draft) -> Callable[[Move], float]:
        """A move's price, lowered if it takes out what right answers lack and brings what they have."""
        counts = _pairs(draft)

        def share(pairs: list[tuple[str, int]]) -> float:
            shares = [min(1, 2 * self._pairs[pair] / self._lenders) ** 0.5 for pair in pairs]
            return sum(shares) / len(shares) if shares else 0.5

        def price(move: Move) -> float:
            old = draft[move.start : move.end]
            change = _pairs(row for row in move.rows if row not in old)
            change.subtract(_pairs(row for row in old if row not in move.rows))
            out = [(pair, counts[pair] - n) for pair, more in change.items() if more < 0 for n in range(-more)]
            into = [(pair, counts[pair] + n + 1) for pair, more in change.items() if more > 0 for n in range(more)]
            return move.price + 1.5 * (share(out) - share(into))

        return price

    def is_module(self, node: ast.expr) -> bool:
        return (
            isinstance(node, ast.Name)
            and node.id not in self.student.bound
            and node.id in ("np", "plt", "math", *self.dialect.imported)
        )

    def is_known(self, name: str) -> bool:
        """Whether a name means something outside the rows that are being changed."""
        return name in BUILT_IN or name in self.given or bool(self.dialect.meaning(name))

    def scopes(self, rows: Draft) -> list[tuple[str, ...]]:
        """For each row, the variables that it may read: those of its function, then the global numbers."""
        owner: list[int] = []
        names: dict[int, dict[str, None]] = defaultdict(dict)
        for at, up in enumerate(parents(rows)):
            is_def = rows[at].word == "def"
            owner.append(at if is_def and (up < 0 or owner[up] < 0) else owner[up] if up >= 0 else -1)
            if rows[at].word not in ("import", "from"):
                names[owner[at]].update(dict.fromkeys(parsed(rows[at].text).binds[is_def:]))
        outside = names[-1] | dict.fromkeys(self.dialect.values)
        found = {one: tuple(names[one] | outside) for one in dict.fromkeys(owner)}
        return [found[one] for one in owner]


def place_of(node: ast.expr, parent: ast.AST | None) -> str:
    """The kind of place where an expression stands: it is only lent to a place of the same kind."""
    match parent:
        case ast.If(test) | ast.While(test) | ast.IfExp(test) if node is test:
            return "test"
        case ast.BoolOp() | ast.UnaryOp(ast.Not()):
            return "test"
        case ast.Subscript(held):
            return "held" if node is held else "index"
        case ast.Call(ast.Name("range")) | ast.Slice():
            return "bound"
        case ast.Assign([ast.Name(name)]) | ast.AugAssign(ast.Name(name)):
            return f"{name}="
    return type(parent).__name__


def _pairs(rows: Iterable[Row]) -> Counter[str]:
    return Counter(chain.from_iterable(_pairs_of(row.text) for row in rows))


@lru_cache(maxsize=1024)
def _pairs_of(text: str) -> tuple[str, ...]:
    """A row's words and signs, alone and each with the next. It is not parsed, as thousands are ranked."""
    words = [_plain(word) for word in _WORD.findall(text)]
    return *words, *(f"{one} {two}" for one, two in pairwise(["", *words, ""]))


def _plain(word: str) -> str:
    """One spelling for a word or a number: `0.10` is `1e-1`, and `np.log` is `log`."""
    try:
        return repr(float(word))
    except ValueError:
        return word.rpartition(".")[2]


def _ranked(counts: Counter[str], most: int) -> list[str]:
    return [text for text, _ in counts.most_common(most)]
