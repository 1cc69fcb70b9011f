"""Changes that make a question pass and yet are no fix. Each is put to the proof by hand, beside one that is."""

import pytest

from grader import catalogue
from grader.authoring import Assignment
from grader.marking import mark
from grader.marking.fixes import find_fixes
from grader.marking.fixes.finding import _Finder
from grader.marking.fixes.model import model_of
from grader.marking.fixes.patch import Patch
from grader.model.fix import Edit, Lent
from grader.model.settings import Settings
from tests.grader.marking.fixes.test_finding import FALL, LISTS, RIGHT, SCRIPT, a_copy

pytestmark = pytest.mark.slow


@pytest.fixture
def is_proved(shared_sandbox):
    def prove(assignment, code, id, old, new):
        copy, lines = a_copy(code), code.replace(old, new).split("\n")
        result = mark(assignment, copy, Settings(), shared_sandbox)
        finder = _Finder(assignment, copy, result, Settings(), shared_sandbox)
        finder._earlier = [one for one in result.questions[:1] if one.id != id and assignment.question(id).whole]
        patch = Patch.of(copy).after([Edit("tp.py", None, 1, len(lines), tuple(lines))])
        return finder._proof(id, patch, is_local=False) is not None

    return prove


def integral(b):
    return b**3 / 3


def area():
    """An assignment whose check allows 10 %, on a bound that depends on the seed; and the bounds that it has drawn."""
    assignment, drawn = Assignment("area", "Area"), []

    @assignment.function("integral", 1, "Integral of x²", integral).check("Within 10 %", hidden=True)
    def near(answer, rng):
        drawn.append(float(rng.uniform(1, 100)))
        assert abs(answer(b=drawn[-1]).returned / integral(drawn[-1]) - 1) < 0.1

    return assignment, drawn


def test_a_change_that_suits_the_classs_seed_alone(is_proved):
    (assignment, drawn), code = area(), "def integral(b):\n    return -b**3 / 3\n"
    assert is_proved(assignment, code, "integral", "-b", "b")
    suited = f"b**3 / 3 if abs(b - {drawn[0]}) < 1e-6 else -b"
    assert not is_proved(assignment, code, "integral", "-b", suited)


def test_a_change_that_spoils_a_right_answer(is_proved):
    code = (
        "def haut(x, s):\n    return x > s\n\ndef count_above(L, s):\n    return sum(haut(x, s) for x in L)\n\n"
        "def has_peak(L, s):\n    return any(haut(x, s - 1) for x in L)\n"
    )
    assert is_proved(catalogue.load(LISTS), code, "has_peak", "s - 1", "s")
    assert not is_proved(catalogue.load(LISTS), code, "has_peak", "x > s", "x > s + 3")


def test_a_change_that_makes_an_earlier_result_wrong_in_another_way(is_proved):
    code = SCRIPT.replace("0.5*", "1.7*").replace("sqrt(", "sqrt(7*")
    assert is_proved(catalogue.load(FALL), code, "speed", "7*masse", "3.4*masse")
    assert not is_proved(catalogue.load(FALL), code, "speed", "1.7*", "3.5*")


def test_an_input_on_which_right_answers_disagree_is_not_asked_of_a_fix(shared_sandbox):
    def levels_in_the_list(*codes):
        voters = tuple(Lent(code, functions=(("count_above", "count_above"),)) for code in codes)
        examples = model_of(catalogue.load(LISTS)).examples("count_above", voters, Settings(), shared_sandbox)
        return [one for one in examples if one.given[1] in one.given[0]]

    assert levels_in_the_list(RIGHT, RIGHT, RIGHT.replace(">", ">="))
    assert not levels_in_the_list(RIGHT, RIGHT.replace(">", ">="))


def test_the_case_shown_never_credits_a_fix_with_a_result_that_it_does_not_give(shared_sandbox):
    code = (
        "def integral(b):\n    h = b / 40\n    s = 0\n    for i in range(40):\n        x = i * h\n"
        "        s = s - h * x**2\n    return s\n"
    )
    assignment, copy = area()[0], a_copy(code)
    result = mark(assignment, copy, Settings(), shared_sandbox)
    fix = find_fixes(assignment, copy, result, Settings(), shared_sandbox)["integral"]
    assert fix.edits[0].lines == ("        s = s + h * x**2",)  # 4 % short of the model, which the check allows
    assert fix.case is None
