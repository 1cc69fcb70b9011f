"""Writes a right answer in the student's own names."""

from __future__ import annotations

import ast
import difflib
import itertools
import keyword
import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from grader.marking.fixes.dialect import Dialect
from grader.marking.fixes.lending import Pattern, is_plain
from grader.marking.fixes.rows import BUILT_IN, Draft, parsed
from grader.marking.fixes.writing import put
from grader.model.text import fold

_MARK = re.compile(r"\b_[vm]\d+_\b")
_LEAST_ALIKE = 0.25  # below, two variables have hardly a use in common
_COMMON = 3  # answers that use a name, for it to be nobody's in particular
Uses = dict[str, Counter[str]]


@dataclass(frozen=True, eq=False)
class Borrower:
    """The student's answer, in whose names right answers are written."""

    rows: Draft
    dialect: Dialect
    functions: Mapping[str, str]  # by question
    question: str

    @cached_property
    def uses(self) -> Uses:
        found = {
            name: uses for name, uses in _uses(self.rows).items() if name in self.bound or not self._is_given(name)
        }
        return {name: Counter() for name in self.dialect.values} | found

    @cached_property
    def bound(self) -> dict[str, None]:
        return dict.fromkeys(name for row in self.rows for name in parsed(row.text).binds)

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        return _parameters(self.rows, self.functions.get(self.question, ""))

    def _is_given(self, name: str) -> bool:
        return name in BUILT_IN or bool(self.dialect.meaning(name))


def borrowed(patterns: Sequence[Pattern], student: Borrower, most: int) -> list[Draft]:
    """The model answer and the right answers most like the student's, in the student's names, the nearest first."""
    shape = _shape(student.rows)
    nearest = sorted(patterns, key=lambda one: (not one.is_model, -_cosine(shape, _shape(one.rows))))
    used = Counter(name for one in patterns for name in one.names.values())
    public = {
        name
        for one in patterns
        for name in one.names.values()
        if one.is_model or used[name] >= _COMMON or len(name) == 1
    }
    found: dict[Draft, None] = {}
    for one in nearest[: 2 * most]:
        if len(found) < most:
            found.update(dict.fromkeys(_versions(one, student, public)))
    links = _links(student.rows)
    return sorted(filter(None, found), key=lambda rows: -_cosine(links, _links(rows)))


def _versions(pattern: Pattern, student: Borrower, public: set[str]) -> Iterator[Draft]:
    """A pattern in the student's names: as it is, then without the variables for which they have no name."""
    names = _matched(pattern, student)
    bound = {name for row in pattern.rows for name in (*parsed(row.text).binds, *parsed(row.text).inner)}
    spare = (
        name for name in _spare_names() if name not in student.dialect.words and name not in pattern.names.values()
    )
    words, own = {mark: student.dialect.spell(path) for mark, path in pattern.paths.items()} | names, []
    for mark, name in pattern.names.items():
        if mark in names:
            continue
        if mark not in bound and mark in pattern.values and is_plain(value := pattern.values[mark]):
            words[mark] = f"({value:.12g})" if value < 0 else f"{value:.12g}"
        elif mark in bound:
            is_free = name in public and name not in student.dialect.words and name not in BUILT_IN
            words[mark] = name if is_free else next(spare)
            own.append(words[mark])
    usable = (row for row in pattern.rows if all(words.get(mark) for mark in _MARK.findall(row.text)))
    rows = tuple(row.saying(_MARK.sub(lambda mark: words[mark[0]], row.text)) for row in usable)
    if student.dialect.chains_indices:
        rows = tuple(row.saying(re.sub(r"(\w\[[^\[\]():,]+), ([^\[\]():,]+\])", r"\1][\2", row.text)) for row in rows)
    yield rows
    for name in own:
        rows = _inlined(rows, name)
    yield rows


def _spare_names() -> Iterator[str]:
    return (
        name
        for name in itertools.chain("kmnpqruvw", (f"v{rank}" for rank in itertools.count(1)))
        if not keyword.iskeyword(name)
    )


def _inlined(rows: Draft, name: str) -> Draft:
    """The rows without this variable, if it only names a formula whose terms do not change before it is read."""
    setting = [at for at, row in enumerate(rows) if name in parsed(row.text).binds]
    row = parsed(rows[setting[0]].text) if len(setting) == 1 else None
    if not (row and isinstance(row.node, ast.Assign) and isinstance(row.node.targets[0], ast.Name)):
        return rows
    reading = [at for at, one in enumerate(rows) if name in parsed(one.text).reads]
    between = rows[setting[0] + 1 : max(reading, default=0)]
    is_formula = isinstance(row.node.value, ast.BinOp | ast.Constant | ast.UnaryOp) or re.search(
        r"= (len|[\w.]*sqrt)\(", rows[setting[0]].text
    )
    if not is_formula or any({*parsed(one.text).binds} & {*row.reads} for one in between):
        return rows
    if any(re.search(rf"\b{name}[.\[]", rows[at].text) for at in reading):
        return rows

    def written(text: str) -> str:
        one = parsed(text)
        places = ((node, up) for node, up in one.family if isinstance(node, ast.Name) and node.id == name)
        return one.spliced(put(one, node, up, value) for node, up in places)

    value = row.text(row.node.value)
    return tuple(one.saying(written(one.text)) for at, one in enumerate(rows) if at != setting[0])


def _matched(pattern: Pattern, student: Borrower) -> dict[str, str]:
    """Which of the student's variables plays the part of each of the lender's."""
    names = {mark: student.functions[id] for mark, id in pattern.answers.items() if id in student.functions}
    main = next((mark for mark, id in pattern.answers.items() if id == student.question), "")
    theirs = _parameters(pattern.rows, main)
    defined = {name for row in student.rows if row.word == "def" for name in parsed(row.text).binds[:1]}
    names = {mark: name for mark, name in pattern.names.items() if name in defined - {*names.values()}} | names
    for function, name in sorted(names.items(), key=lambda pair: pair[0] == main):  # the answer's have the last word
        marks, ours = _parameters(pattern.rows, function), _parameters(student.rows, name)
        if len(marks) == len(ours):
            same = sorted(pattern.names[mark] for mark in marks) == sorted(ours)
            names |= {mark: pattern.names[mark] if same else one for mark, one in zip(marks, ours, strict=True)}
    uses, values = _uses(pattern.rows), student.dialect.values
    assigned = {name for row in pattern.rows for name in parsed(row.text).binds} - {*theirs}
    # Likeness of use, from 0 to 1, decides most pairs. A constant's value counts as much, and spelling half at most.
    pairs = []
    for mark, own in uses.items():
        for name, other in student.uses.items() if mark in pattern.names else ():
            if mark in assigned and name in values and name not in student.bound:
                continue
            alike = _cosine(own, other) + _spelt_alike(pattern.names[mark], name)
            if mark in pattern.values and name in values:
                alike += 1.0 if math.isclose(pattern.values[mark], values[name]) else -0.4
            elif mark in pattern.values or (name in values and not other):
                alike -= 0.4
            alike += 0.5 * (mark in theirs and name in student.parameters)
            pairs.append((alike, mark, name))
    taken = {*names.values(), *student.functions.values()}
    for alike, mark, name in sorted(pairs, key=lambda pair: -pair[0]):
        if alike >= _LEAST_ALIKE and mark not in names and name not in taken:
            names[mark] = name
            taken.add(name)
    return names


@lru_cache(maxsize=8192)
def _spelt_alike(a: str, b: str) -> float:
    a, b = (fold(name).replace("_", "") for name in (a, b))
    ratio = difflib.SequenceMatcher(None, a, b).ratio()
    return (0.15 if len(a) == 1 else 0.5) * ratio if ratio > 0.6 else 0.0  # one letter is often the same by chance


def _parameters(rows: Draft, function: str) -> tuple[str, ...]:
    headers = (parsed(row.text).binds for row in rows if row.word == "def")
    return next((names[1:] for names in headers if names[:1] == (function,)), ())


@lru_cache(maxsize=512)
def _uses(rows: Draft) -> Uses:
    """For each name, the places where it stands, and what it is set to."""
    found: Uses = {}
    for row in (parsed(one.text) for one in rows):
        above = {id(node): parent for node, parent in row.family}
        for node, parent in row.family:
            if isinstance(node, ast.Name):
                place = f"{type(parent).__name__}{getattr(parent, 'attr', '')}{type(node.ctx).__name__}"
                first = next(ast.iter_child_nodes(parent or node)) is node
                uses = found.setdefault(node.id, Counter())
                uses.update(
                    [
                        f"{place}{first}",
                        f"{place}{type(above.get(id(parent))).__name__}",
                        f"in {row.word if keyword.iskeyword(row.word) else ''}",
                    ]
                )
        for rank, name in enumerate(row.binds):
            kinds = (
                [kind for kind in row.labels if not kind.isidentifier() or kind in BUILT_IN]
                if row.word != "def"
                else [f"def{rank}"]
            )
            found.setdefault(name, Counter()).update(f"={kind}" for kind in kinds[:8])
    return found


@lru_cache(maxsize=512)
def _shape(rows: Draft) -> Counter[str]:
    """What the code is made of, its variables apart."""
    links = (link for row in rows for link in parsed(row.text).links.elements())
    return Counter(f"{role}{name if not name.isidentifier() or name in BUILT_IN else ''}" for role, name in links)


def _links(rows: Draft) -> Counter[str]:
    return Counter("".join(link) for row in rows for link in parsed(row.text).links.elements())


def _cosine(a: Counter[str], b: Counter[str]) -> float:
    """The likeness of two counts, from 0 to 1. Their square roots are taken, so that no feature decides alone."""
    shared = sum(math.sqrt(count * b[key]) for key, count in a.items() if key in b)
    return shared and shared / math.sqrt(a.total() * b.total())
