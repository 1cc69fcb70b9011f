"""What is read in a solution's words, before anything runs."""

from pathlib import Path

import pytest

from grader.authoring.results import units
from grader.model.errors import UserError
from grader.solution import adjustments, wording


@pytest.mark.parametrize(
    ("statement", "numbers", "curves"),
    [
        ("Calculer k, puis la vitesse limite.", 2, 0),
        ("Quelle est la plus grande portée, et pour quel angle ?", 2, 0),
        ("Régression de T² en fonction de m ; en déduire k", 1, 0),
        ("Calculer les composantes du champ en M (2 cm, 6 cm), puis sa norme.", 3, 0),
        ("Calculer f0, Q et w_c.", 3, 0),
        ("Tracer la trajectoire, avec axes et légende, et donner la portée.", 1, 1),
        ("Tracer les pourcentages des trois espèces.", 0, 3),
        ("Tracer l'histogramme, et calculer l'écart-type.", 1, 1),
        ("Tracer x² en fonction de t et en déduire D.", 1, 1),
        ("Compute the period and plot the angle.", 1, 1),
    ],
)
def test_how_much_a_statement_asks_for(statement, numbers, curves):
    assert (wording.how_many(statement, False), wording.how_many(statement, True)) == (numbers, curves)


@pytest.mark.parametrize(
    ("title", "shown"),
    [
        ("TP : le tir (corrigé fictif)", "TP : le tir"),
        ("TP filtrage - corrigé", "TP filtrage"),
        ("Corrigé du TP 4", "TP 4"),
        ("Une synthèse. Éléments de correction.", "Une synthèse"),
        ("Correction de dérive d'une solution", "Correction de dérive d'une solution"),
    ],
)
def test_a_title_does_not_say_that_it_is_the_solution(title, shown):
    assert wording.for_students(title) == shown


@pytest.mark.parametrize(
    ("theirs", "ours", "factor"),
    [
        ("ms", "s", 1e-3),
        ("km/h", "m/s", 1 / 3.6),
        ("L.mol^-1.min^-1", "L/mol/s", 1 / 60),
        ("kg", "m", None),
        ("tr/min", "Hz", 1 / 60),
        ("Hz", "rad/s", 6.283185),
        ("tr/s", "rad/s", 6.283185),
    ],
)
def test_units(theirs, ours, factor):
    assert units.conversion(theirs, ours) == (factor and pytest.approx(factor))


@pytest.mark.parametrize(
    ("statement", "names"),
    [
        ("Sans utiliser `np.polyfit`, calculer la pente max.", ("np.polyfit",)),
        ("Trier la liste sans sorted ni sort.", ("sorted", "sort")),
        ("Sans utiliser les fonctions max, min et sum, écrire etendue(L).", ("max", "min", "sum")),
        ("Without a loop or `sum`, compute the mean.", ("sum",)),
        ("Sans frottement, calculer la hauteur max.", ()),
        ("Sans frottement la bille sort du tube en 2 min.", ()),
        ("Without friction, compute the mean speed; you may use odeint.", ()),
        ("Sans frottement, on pourra utiliser odeint.", ()),
    ],
)
def test_what_a_statement_forbids(statement, names):
    assert wording.forbidden(statement) == names


def test_the_size_of_a_grid_is_not_the_points_of_the_question():
    assert wording.points("(1,5 pt) Tracer u(t) (500 points).") == (1.5, "Tracer u(t) (500 points).")


@pytest.mark.parametrize("said", ["tolerance 2", "tolerance 0 %"])
def test_a_tolerance_that_cannot_be_meant(said):
    with pytest.raises(UserError, match="tolerance 2 %"):
        adjustments.of_comments([(said, "3")], Path("c.py"))


def test_her_comments():
    said = [("3 points, tolérance 2,5 %, interdit np.polyfit, sorted", "4"), ("à la main", "5")]
    expected = adjustments.Adjustment(0.025, True, ("np.polyfit", "sorted"), points=3)
    assert adjustments.of_comments(said, Path("c.py")) == expected
    with pytest.raises(UserError, match=r"c\.py, line 7: cannot understand “be kind”"):
        adjustments.of_comments([("be kind", "7")], Path("c.py"))
