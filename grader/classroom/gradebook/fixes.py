"""The fixes that were found, and what the teacher has said of those that several copies share."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from grader.classroom.gradebook.records import Kind
from grader.model.fix import Fix, Named
from grader.model.result import CopyResult, QuestionResult

if TYPE_CHECKING:
    from grader.classroom.gradebook.book import Gradebook

Fixes = dict[str, dict[str, Fix]]  # by copy, then by question


@dataclass(frozen=True)
class Searched:
    """The fixes of one copy."""

    basis: str  # that of the result for which the search was made: with another, these fixes are void
    fixes: dict[str, Fix]  # by question


SEARCHED: Kind[Searched] = Kind("fixes", Searched, undoable=False)
# Those that still hold for a result other than the last one searched. By (copy, basis), so that a result which is
# brought back, by `undo` or with an earlier version, finds its own.
_KEPT: Kind[Searched] = Kind("fixes-kept", Searched, undoable=False)
NAMED: Kind[Named] = Kind("fix-group", Named)  # by group


def current_fixes(book: Gradebook, key: str | None = None, kind: Kind[Searched] = SEARCHED) -> Fixes:
    """The fixes found for the present result of one copy, or of all. A copy that is yet to be searched is left out."""
    if not (records := book.records(kind, key)):
        return {}
    bases, named = book.bases(key), book.records(NAMED, "")
    return {
        key: {id: replace(fix, named=named.get(("", fix.group), Named())) for id, fix in found.fixes.items()}
        for (key, _), found in records.items()
        if found.basis == bases.get(key)
    }


def shown_fixes(book: Gradebook, key: str | None = None) -> Fixes:
    """The fixes that pages show: those of the search or, until there is one, those kept for this result."""
    return current_fixes(book, key, _KEPT) | current_fixes(book, key)


def keep_fixes(book: Gradebook, key: str, new: CopyResult, basis: str) -> None:
    """Before a copy gets a new result for the same files, keep the fixes of the answers that fail just as they did."""
    if fixes := shown_fixes(book, key).get(key):
        before = {one.id: _failure(one) for one in book.result(key).questions}
        kept = {one.id: fixes[one.id] for one in new.questions if one.id in fixes and _failure(one) == before[one.id]}
        book.set_record(_KEPT, Searched(basis, kept), key, basis)


def shelve_fixes(book: Gradebook, key: str) -> None:
    """Before a copy gives way to another version, keep its fixes in case it is brought back."""
    if fixes := shown_fixes(book, key).get(key):
        basis = book.bases(key)[key]
        book.set_record(_KEPT, Searched(basis, fixes), key, basis)


def _failure(result: QuestionResult) -> object:
    return result.status, result.function, result.findings, result.trials
