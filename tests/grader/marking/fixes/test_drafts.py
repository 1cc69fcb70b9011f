"""The parts of the search that run no code."""

import ast
import json
from types import SimpleNamespace

import pytest

from grader.marking.fixes import measure
from grader.marking.fixes.borrowing import Borrower, borrowed
from grader.marking.fixes.comparing import splices
from grader.marking.fixes.dialect import Dialect
from grader.marking.fixes.inputs import more_inputs
from grader.marking.fixes.lending import pattern
from grader.marking.fixes.merging import Merge
from grader.marking.fixes.moves import Mover
from grader.marking.fixes.patch import Layout, Patch
from grader.marking.fixes.rows import Row, parsed
from grader.marking.fixes.search import Budget, DraftSearch
from grader.marking.fixes.stock import Stock
from grader.model.copy import Copy, File
from grader.model.fix import Lent
from grader.program.reading import read

OWN = '''from math import *
h = 0.1
def moyenne(mesures, pas):
  """Des mesures."""
  total = 0  # en °C
  # on additionne
  for k in range(len(mesures)):
      if mesures[k] > 0: total += mesures[k]*h
      else:
          total = (total -
                   1)
  return total/pas
'''


def code_of(rows):
    return "".join(f"{'    ' * row.depth}{row.text}\n" for row in rows)


def layout_of(code):
    copy = Copy("copy", "copy", (File("tp.py", code.encode()),))
    return Layout(Patch.of(copy), [one for one in read(copy).statements if one.name])


def student(code=OWN):
    return Borrower(layout_of(code).rows, Dialect(ast.parse(code).body, code), {"q": "moyenne"}, "q")


def lent_to(student, code, context=""):
    return borrowed([pattern(Lent(code, context, (("q", "f"),)), "")], student, 5)


def test_every_move_gives_a_file_that_says_what_the_draft_says_and_keeps_the_comments():
    own, layout = student(), layout_of(OWN)
    lent = lent_to(own, "def f(v, n):\n    if not v:\n        return 0\n    return sum(v) / n")
    moves = Mover(Stock(own, lent, ["h"])).moves(own.rows, [0] * len(own.rows))
    assert len(moves) > 500
    valid = 0
    for move in moves[::7]:
        draft = move.made(own.rows)
        try:
            wanted = ast.parse(code_of(draft)).body
        except SyntaxError:
            continue
        code = layout.patched(draft).copy().files[0].data.decode()
        assert all(kept in code for kept in ("# en °C", "# on additionne", '"""Des mesures."""'))
        found = ast.parse(code.replace('  """Des mesures."""\n', "")).body[2:]
        assert [ast.dump(one) for one in found] == [ast.dump(one) for one in wanted]
        valid += 1
    assert valid > 0.9 * len(moves[::7])


def test_borrowed_code_takes_the_students_names_constants_and_imports():
    code = "def f(v, n):\n    s = 0\n    for i in range(len(v)):\n        s += v[i] * dx\n    return np.sqrt(s / n)"
    (rows,) = lent_to(student(), code, "import numpy as np\ndx = 1 / 10")
    assert [row.text for row in rows] == [
        "def moyenne(mesures, pas):",
        "total = 0",
        "for k in range(len(mesures)):",
        "total += mesures[k] * h",
        "return sqrt(total / pas)",
    ]


def test_nothing_that_could_name_the_lender_is_lent():
    code = (
        'def f(v, n):\n    """Dupont"""\n    dupont = [x_dupont for x_dupont in v]  # Dupont\n    print("Dupont", n)\n'
        "    a = 'Dupont'\n    b = 20071403\n    c = v.dupont\n    d = sorted(v, dupont=1)\n    e = f'Dupont{n}'\n"
        "    g = tp_dupont.aide(v)\n    m = open(v)\n    return len(dupont) + NUMERO"
    )
    versions = lent_to(student(), code, "import tp_dupont\nNUMERO = 20071403")
    text = "".join(map(code_of, versions)).lower()
    assert " for " in text and not any(word in text for word in ("dupont", "2007", "numero", "open"))


@pytest.mark.parametrize(
    ("own", "other", "mended"),
    [
        ("x = b + a - c", "x = a + b + c", "x = b + a + c"),
        ("if 0 < x:", "if x >= 0:", "if 0 <= x:"),
        ("y = a*b", "y = a * (b + 1) / 2", "y = a*(b+1) / 2"),
        ("y = f(a, b) ** 2", "y = f(a, c) ** 2", "y = f(a, c) ** 2"),
    ],
)
def test_only_what_differs_is_taken_from_a_row(own, other, mended):
    assert parsed(own).spliced(splices(own, other)) == mended


def test_a_merge_goes_from_the_students_rows_to_the_lenders():
    own = student()
    rows = lent_to(own, "def f(v, n):\n    s = 0\n    if n:\n        for x in v:\n            s += x\n    return s")[0]
    merge = Merge(own.rows, rows, "moyenne")
    assert merge.draft(()) == own.rows
    assert ast.dump(ast.parse(code_of(merge.draft(merge.changes)))) == ast.dump(ast.parse(code_of(rows)))


def test_code_that_a_change_bypasses_is_not_counted_as_kept():
    rows = student().rows
    for draft in ((rows[0], Row(1, "return sum(mesures)"), *rows[1:]), (*rows[:-1], rows[-1].saying("return pas"))):
        assert len(tidied := measure.tidied(rows, draft)) == 2
        assert measure.kept(rows, tidied) <= 2


def test_fresh_inputs_keep_what_all_the_known_ones_have():
    fresh = more_inputs([([1, 4, 6, 9], 2), ([2, 3], 0), ([], 0)], 30)
    assert len(fresh) > 10
    assert all(values == sorted(set(values)) and 0 <= count <= len(values) for values, count in fresh)


def offered(own, draft, passes, is_proved=True, **limits):
    """What the search makes of this one draft, before a judge that takes the code of which `passes` is true."""
    judge = SimpleNamespace(
        budget=Budget(tries=0, first=0, each=0, merges=0, batch=1, enough=0, **limits),
        spent=0,
        rate=lambda drafts: [float(passes(code_of(one))) for one in drafts],
        doubts=lambda draft: [0] * len(draft),
        proves=lambda draft: is_proved,
    )
    return DraftSearch(judge, Stock(own, [], ["h"]), []).run(None, [draft])


def test_a_needless_part_of_a_changed_row_is_given_back():
    own = student()
    draft = (*own.rows[:-1], own.rows[-1].saying("return h/(pas + 1)"))
    assert offered(own, draft, lambda code: code.endswith("1)\n"))[-1].text == "return total/(pas+1)"


def test_a_draft_that_seems_right_is_no_fix_until_it_is_proved():
    own = student()
    draft = (*own.rows[:-1], own.rows[-1].saying("return total*pas"))
    assert offered(own, draft, code_of(draft).__eq__) == draft
    assert offered(own, draft, code_of(draft).__eq__, is_proved=False) is None


def test_a_script_may_lose_only_so_many_symbols():
    own = student()
    draft = (*own.rows[:-3], own.rows[-1])  # without its `else`
    assert offered(own, draft, code_of(draft).__eq__) == draft
    assert offered(own, draft, code_of(draft).__eq__, most_lost=3) is None


def test_new_rows_that_pass_without_the_students_are_no_fix():
    own, new = student(), (Row(1, "if mesures:"), Row(2, "return sum(mesures)"))
    draft = (own.rows[0], *new, *own.rows[1:])
    assert offered(own, draft, code_of(draft).__eq__) == draft
    assert offered(own, draft, lambda code: "return sum(mesures)" in code and "if mesures:" in code) is None


def test_a_cell_whose_only_line_is_taken_out_stays_empty():
    cells = [{"cell_type": "code", "source": source} for source in ("g = 9.81", "g = 1")]
    copy = Copy("copy", "copy", (File("tp.ipynb", json.dumps({"cells": cells, "nbformat": 4}).encode()),))
    layout = Layout(Patch.of(copy), read(copy).statements)
    assert [one.text for one in read(layout.patched(layout.rows[:1]).copy()).statements] == ["g = 9.81"]
    replaced = layout.patched((layout.rows[0], Row(0, "h = 2")))
    assert [one.text for one in read(replaced.copy()).statements] == ["g = 9.81", "h = 2"]
