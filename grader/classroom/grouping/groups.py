"""Which answers to one question belong together."""

from __future__ import annotations

import ast
import builtins
import hashlib
import textwrap
import warnings
from collections.abc import Mapping
from dataclasses import dataclass

from grader.classroom.grouping import wording
from grader.model.result import QuestionResult


@dataclass(frozen=True)
class Gist:
    """What the grouping compares of one answer."""

    kind: str  # only answers of one kind can be grouped; empty for one that is always seen alone
    prose: str = ""
    look: str = ""  # the same for the members of a group that need only be shown once

    @classmethod
    def of(cls, found: QuestionResult) -> Gist:
        prose = "\n".join(piece.text for piece in found.excerpts if piece.kind == "prose")
        code = [_shape(piece.text) for piece in found.excerpts if piece.kind == "code"]
        pictures = _digest(found.pictures) if found.pictures else ""
        labels = [finding.label for finding in found.findings]
        outcomes = [(one.name, one.passed, "" if one.passed or one.hidden else one.got.en) for one in found.trials]
        # The same failure says that two programs behave alike only if it shows what came out, or was given a name.
        observed = found.status in ("correct", "partial") or any(got for _, _, got in outcomes)
        if found.status in ("fault", "missing") or not (prose or code or pictures):
            return cls("", prose)
        evidence = () if prose or (observed and outcomes) else pictures or code
        kind = _digest((found.status, labels, outcomes, bool(prose), wording.negations(prose), evidence))
        return cls(kind, prose, _digest((wording.words(prose), pictures if prose or pictures == evidence else code)))


def groups(answers: Mapping[str, Gist], model: str = "") -> list[tuple[str, ...]]:
    """The keys, group by group, with like groups next to each other. The commonest wording comes first in each."""
    same: dict[object, list[str]] = {}
    for key, answer in answers.items():
        same.setdefault((answer.kind, wording.words(answer.prose)) if answer.kind else key, []).append(key)
    gathered: list[list[str]] = []
    leaders: dict[str, list[tuple[tuple[str, ...], list[str]]]] = {}
    for keys in sorted(same.values(), key=len, reverse=True):
        answer = answers[keys[0]]
        words, rivals = wording.words(answer.prose), leaders.setdefault(answer.kind, []) if answer.kind else []
        # Each is compared with a group's first alone: a chain of small changes would lead anywhere.
        if home := next((group for first, group in rivals if wording.nearly_same(first, words)), None):
            home += keys
        else:
            gathered.append(keys)
            rivals.append((words, keys))
    written = [group for group in gathered if answers[group[0]].prose]
    order = wording.in_order([answers[group[0]].prose for group in written], model)
    return [*(tuple(written[at]) for at in order), *(tuple(one) for one in gathered if not answers[one[0]].prose)]


def _shape(code: str) -> str:
    """Code without its comments and layout, and with each of the student's names replaced by its rank."""
    ranks: dict[str, str] = {}
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about the student's code
            tree = ast.parse(textwrap.dedent(code))
        own = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
        own |= {node.arg for node in ast.walk(tree) if isinstance(node, ast.arg)}
        for node in ast.walk(tree):
            for field in ("id", "arg", "name"):
                name = getattr(node, field, None)
                if (name in own or (name and field == "name")) and not hasattr(builtins, str(name)):
                    setattr(node, field, ranks.setdefault(str(name), str(len(ranks))))
        return ast.dump(tree)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return " ".join(code.split())


def _digest(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:20]
