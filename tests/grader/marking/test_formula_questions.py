import pytest

from grader.authoring import Assignment, Blank, Mistake

HALF = Mistake("no-half", "A factor is missing.", 0.25)
FALL = Assignment("fall", "Free fall")
FALL.formula(
    "height",
    4,
    "The height",
    Blank("z", "g t^2/2", wrong={HALF: "g t^2"}),
    Blank("z_2", 19.6, unit="m", wrong={HALF: 39.2}, weight=3, margin=1.5),
    symbols=["g", "t"],
)
FALL.formula("why", 1, "Why", Blank("a", "g"), symbols=["g", "m"], argued=True, statement="Show that a = g.")


def answer(marked, text, **settings):
    return marked(FALL, "# Answer [height]:\n" + "".join(f"# {line}\n" for line in text.split(";")), **settings)[
        "height"
    ]


@pytest.mark.parametrize(
    ("text", "status", "share"),
    [
        ("z = 0,5 g t²;z_2 = 1960 cm", "correct", 1),
        ("z = g t²/2", "partial", 0.25),
        ("z = g t²/2;z_2 = 3 m", "partial", 0.25),
        ("z = g t;z_2 = 19,6 m", "partial", 0.75),
        ("z = g t²;z_2 = 39,2 m", "partial", 0.75),  # one mistake, in both blanks
        ("z = g t;z_2 = 3 m", "manual", None),  # the value may follow from the formula
        ("z = g t²/2;z_2 = 25 m", "manual", None),
        ("z = g t²/(2;z_2 = 19,6 m", "manual", None),
        ("z = 9^9^9^9 g t;z_2 = 19,6 m", "manual", None),
        ("z = …;z_2 = …", "missing", 0),
    ],
)
def test_each_blank_earns_its_share(marked, text, status, share):
    result = answer(marked, text)
    assert (result.status, result.share()) == (status, share)


def test_the_page_shows_how_it_was_read_and_a_self_check_hides_what_was_expected(marked):
    graded, checked = (answer(marked, "z = g*t**2;z_2 = 3 m", public_only=public) for public in (False, True))
    assert "g·t²" in checked.trials[0].detail.en
    assert [trial.expected.fr for trial in graded.trials] == ["z = g·t²/2", "z_2 = 19,6 m"]
    assert not any(secret in repr(checked) for secret in ("t^2/2", "t²/2", "19.6", "19,6"))


def test_a_written_part_is_never_marked(marked):
    result = marked(FALL, "# Answer [why]: m a = m g, so\n# a = g\n")["why"]
    assert (result.status, result.trials[0].passed) == ("manual", True)
    assert marked(FALL, "# Show that a = g.\n# Answer [why]:\n# a = …\n")["why"].status == "missing"


def test_the_rubric_knows_every_mistake_and_the_starter_every_blank():
    costs = {known.label: known.cost for known in FALL.outline().questions[0].mistakes}
    assert costs == {"no-half": 0.25, "wrong-1": 0.25, "missing-1": 0.25, "wrong-2": 0.75, "missing-2": 0.75}
    assert FALL.question("height").starter == "z = …\nz_2 = …"
