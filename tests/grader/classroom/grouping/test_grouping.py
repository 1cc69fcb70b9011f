from itertools import pairwise
from pathlib import Path

import pytest

from grader import catalogue
from grader.classroom.grouping import Gist, groups
from grader.classroom.grouping.wording import key_terms, stem
from grader.model.result import Excerpt, Finding, QuestionResult, Trial
from grader.model.text import NOTHING, as_text

LONG = "On remplace la dérivée en temps par une différence avant, et le schéma est stable pour un petit pas"


def written(text):
    return Gist.of(QuestionResult("why", "manual", excerpts=(Excerpt("tp.py", None, 1, text, "prose"),)))


def code(text, status="manual", got="", label="wrong-result"):
    judged = {"findings": (Finding(label, NOTHING, 1.0),), "trials": (Trial("one", NOTHING, False, got=as_text(got)),)}
    shown = (Excerpt("tp.py", None, 1, text),)
    return Gist.of(QuestionResult("step", status, excerpts=shown, **({} if status == "manual" else judged)))


def together(first, second):
    return len(groups({"a": first, "b": second})) == 1


@pytest.mark.parametrize(
    ("other", "same"),
    [
        (LONG.upper().replace(",", "\n") + " !", True),
        (LONG.replace("dérivée", "derivee").replace("remplace", "approche"), True),
        (LONG.replace("est stable", "n’est pas stable"), False),
        ("On remplace la dérivée en temps par une différence avant", False),
    ],
)
def test_written_answers_are_grouped_when_nearly_the_same(other, same):
    assert together(written(LONG), written(other)) is same


def test_a_chain_of_small_changes_is_not_one_group():
    words = [f"mot{n}" for n in range(40)]
    answers = {str(start): written(" ".join(words[start : start + 20])) for start in range(0, 20, 3)}
    assert all(not {"0", "9"} <= set(group) for group in groups(answers))


def test_code_is_grouped_by_what_it_does_and_else_by_its_shape():
    loop, sliced = "def f(T):\n    for i in range(3):\n        T[i] = 0", "def g(U):\n    U[:3] = 0"
    assert together(code(loop, "wrong", "[0 0 0]"), code(sliced, "wrong", "[0 0 0]"))
    assert not together(code(loop, "wrong", "[0 0 0]"), code(loop, "wrong", "[0 0 1]"))
    assert not together(code(loop, "wrong", label="crash"), code(sliced, "wrong", label="crash"))
    assert together(code(sliced), code("def pas(champ):  # à finir\n\n  champ[:3]=0"))
    assert not together(code(sliced), code(sliced.replace("3", "4")))
    assert not together(code("def f(x): return sin(x)"), code("def f(x): return cos(x)"))


def test_answers_of_which_nothing_was_read_are_never_grouped():
    assert not together(*[Gist.of(QuestionResult("why", "manual"))] * 2)


def test_key_terms_meet_their_other_forms_and_leave_out_small_words():
    terms = key_terms("Les dérivées viennent de développements de Taylor, et h_τ est le pas.")
    assert all(stem(word) in terms for word in ("derivee", "Développement", "taylor", "h_tau"))
    assert not any(stem(word) in terms for word in ("les", "est", "h_x", "diffusion"))


@pytest.mark.slow
def test_in_a_class_that_never_repeats_itself_like_answers_are_neighbours():
    lines = (Path(__file__).parent / "data/answers.txt").read_text(encoding="utf-8").splitlines()
    answers = {line: written(line[2:]) for line in lines if not line.startswith("#")}
    found = groups(answers, catalogue.load("conduction").question("rod_scheme").model_text.fr)
    assert [len(group) for group in found] == [1] * 48
    kinds = [line[0] for (line,) in found]
    alike = sum(first == second for first, second in pairwise(kinds))
    assert alike >= 30  # of 47 pairs; 11 by chance, 44 at best


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("vaut 2", "vaut -2", False),
        ("vaut k x", "vaut -k x", False),
        ("a = b", "a ≠ b", False),
        ("a = b", "a != b", False),
        ("vaut −2", "vaut -2", True),
        ("au dessus", "\n- au-dessus", True),
    ],
)
def test_answers_that_differ_by_a_sign_are_never_shown_as_one(one, other, same):
    assert (written(f"{LONG} {one}").look == written(f"{LONG} {other}").look) is same


def test_an_inequality_is_a_negation():
    assert not together(written(f"{LONG} a = b"), written(f"{LONG} a ≠ b"))
