"""Fixes in the gradebook: what a new marking leaves of them, and whom a group's mark reaches."""

from dataclasses import replace

import pytest

from grader.classroom import fixes
from grader.classroom.gradebook import pack
from grader.classroom.gradebook.additions import ITEM, TICKS, Item, Ticks
from grader.classroom.gradebook.fixes import SEARCHED, Searched, current_fixes
from grader.model.fix import Edit, Fix
from grader.model.result import Finding, QuestionResult
from grader.model.text import NOTHING
from tests.grader.classroom.gradebook.samples import copy, graded, result

FIXES = {id: Fix((Edit("tp.py", None, 1, 1, (id,)),), group=id) for id in ("step", "gap")}


def both_wrong(step="step"):
    names = {"step": step, "gap": "gap"}
    findings = (Finding("wrong-result", NOTHING, 1.0),)
    wrong = (QuestionResult(id, "wrong", function=name, findings=findings) for id, name in names.items())
    return replace(result(), questions=(*wrong, result().questions[2]))


def fixed(book, key):
    return [mark.id for mark in book.marked(key).marks if mark.fix]


@pytest.fixture
def book(tmp_path):
    with graded(tmp_path) as book:
        for key in "ab":
            book.save(key, pack(both_wrong(), "first"))
            book.set_record(SEARCHED, Searched("first", FIXES), key)
        yield book


def test_marking_again_keeps_the_fixes_of_the_answers_that_have_not_changed(book):
    book.point("a", "step", "other", pack(both_wrong(step="other"), "pointed"))
    assert fixed(book, "a") == ["gap"] and book.report("a").details("gap").fix
    assert list(current_fixes(book)) == ["b"]  # so the next run searches `a` again
    book.point("a", "step", "third", pack(both_wrong(step="third"), "pointed again"))
    assert fixed(book, "a") == ["gap"]
    book.undo()
    book.undo()
    assert fixed(book, "a") == ["step", "gap"]


def test_kept_fixes_give_way_to_a_new_search_and_to_a_new_version(book):
    for key in "ab":
        book.point(key, "step", "other", pack(both_wrong(step="other"), "pointed"))
    book.set_record(SEARCHED, Searched("pointed", {"step": FIXES["step"]}), "a")
    book.add([copy("b", "new")])
    book.save("b", pack(both_wrong(step="other"), "new"))
    assert (fixed(book, "a"), fixed(book, "b")) == (["step"], [])


@pytest.mark.parametrize("item", [Item("step", "Nearly", 0.75), Item("step", "Good start", 0.75, relative=True)])
def test_a_groups_mark_leaves_alone_an_answer_marked_with_an_item(book, item):
    book.set_record(ITEM, item, name="id")
    book.set_record(TICKS, Ticks(("id",), book.digests()["a"]), "a", "step")
    assert fixes.settle(book, "step", "A sign", 0.25) == ["b"]
    assert [book.marked(key).marks[0].points for key in "ab"] == [9, 3]


def test_an_earlier_version_comes_back_with_its_fixes(book):
    book.add([copy("a", "new")])
    book.save("a", pack(both_wrong(), "new"))
    book.set_record(SEARCHED, Searched("new", {}), "a")
    book.go_back("a", 1)
    assert fixed(book, "a") == ["step", "gap"]
