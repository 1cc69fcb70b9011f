import openpyxl
import pytest

from grader.classroom.intake.matching import match_roster
from grader.classroom.intake.roster import read_class_list
from grader.classroom.intake.tables import read_sheets
from grader.model.copy import Copy
from grader.model.errors import UserError

NAMES = ("ZÈDE Prénom-Un", "d'ÉLÈVE Noël", "AUTRE Prénom-Composé")
ROWS = [name.split() for name in NAMES]


def roster(tmp_path, text, encoding="utf-8"):
    (tmp_path / "classe.csv").write_bytes(text.encode(encoding))
    return read_class_list(tmp_path / "classe.csv").names


def lines(pattern):
    return "".join(pattern.format(last, first, n=number) + "\n" for number, (last, first) in enumerate(ROWS, 1))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "mac_roman", "cp850"])
@pytest.mark.parametrize(("delimiter", "newline"), [(";", "\r\n"), (",", "\n"), ("\t", "\r")])
def test_encodings_and_dialects(tmp_path, encoding, delimiter, newline):
    text = ("Nom;Prénom\n" + lines("{};{}")).replace(";", delimiter).replace("\n", newline)
    assert roster(tmp_path, text, encoding) == NAMES
    (table,) = read_sheets(tmp_path / "classe.csv")
    assert text.encode(table.encoding) == text.encode(encoding)


@pytest.mark.parametrize(
    "text",
    [
        lines("{} {}"),
        lines("{};{}"),
        lines("{n};{} {};MP;12,5"),
        "Classe de MP\n\n" + lines("{};{};MP"),
        "Liste de la classe\n\n" + lines("{} {}"),
        "sep=;\nNOM;PRENOM\n" + lines(" {}\u00a0; {}"),
        "Élèves\n;;\nN°;Prénom;Nom de l'élève\n" + lines("{n};{1};{0}") + ";;\n;Moyenne;\n3 élèves\n",
        "Dernière modif.,Élève,Classe,État\n" + lines('01/12/2025,"{} {}",MP,rendu'),
        "Identifiant,Nom complet,Note\n" + lines('Participant{n},{} {},"1,5"'),
        "First name,Last name,Email address\n" + lines("{1},{0},{n}@example.org"),
        "Élève\n" + lines("{}, {}"),
        "Nom, Prénom\n" + lines("{}, {}"),
        "Élève;Note\n" + lines("{} {};12,5") + "Moyenne de la classe;12,5\nÉlève;Note\n",
    ],
)
def test_layouts(tmp_path, text):
    assert roster(tmp_path, text) == NAMES


def test_a_student_whose_name_begins_like_a_footer(tmp_path):
    assert roster(tmp_path, "Élève\nMOYENNE Prénom\nSOURCE Prénom\nTotal\n") == ("MOYENNE Prénom", "SOURCE Prénom")


@pytest.mark.parametrize(
    "label",
    [
        *(
            "Groupe A",
            "GROUPE 2",
            "Gr. B",
            "Demi-groupe 1",
            "Équipe Rouge",
            "TP 2",
            "Série A",
            "MP2 2025-2026",
            "Rouge",
        ),
        *("Note la plus haute", "Note la plus basse", "Moy. classe", "Nombre d'élèves", "Écart-type", "Max", "Absents"),
        *("Professeur : M. Untel", "À rendre avant les vacances", "Édité le 05/10/2026", "Moyenne du groupe"),
    ],
)
@pytest.mark.parametrize("place", [1, 3])
def test_a_label_among_the_names_is_no_student_and_is_shown(tmp_path, label, place):
    assert roster(tmp_path, "\n".join(["Élève", *NAMES[:place], label, *NAMES[place:]])) == NAMES
    read = read_class_list(tmp_path / "classe.csv")
    assert [(row.line, row.text) for row in read.rows if not row.student] == [(1, "Élève"), (place + 2, label)]
    assert label in read.cautions[0].fr


@pytest.mark.parametrize(
    ("name", "doubt"),
    [
        *((name, False) for name in ("SALLE Max", "PAGE Léa", "NOM Note", "van der NOM Un", "NOM Un (redoublant)")),
        *((name, True) for name in ("Prénom Ajouté", "AJOUTÉ prénom", "AJOUTÉ", "Les Pingouins", "NOM Prénom 5/2")),
        ("学生甲", True),
    ],
)
def test_an_unusual_name_is_kept_and_a_doubt_is_shown(tmp_path, name, doubt):
    assert roster(tmp_path, "\n".join(["Élève", *NAMES, name])) == (*NAMES, name)
    assert [name in caution.fr for caution in read_class_list(tmp_path / "classe.csv").cautions] == [True] * doubt


def test_the_parents_beside_the_students_are_no_second_group(tmp_path):
    assert roster(tmp_path, "Élève;;Responsable 1;\nNom;Prénom;Nom;Prénom\n" + lines("{0};{1};{0};Parent")) == NAMES


def test_a_row_that_looks_like_a_namesakes_number_stays_distinct(tmp_path):
    assert len(set(roster(tmp_path, "Élève\nÉlève A\nÉlève A (2)\nÉlève A\n"))) == 3


def test_namesakes_stay_two_lines(tmp_path):
    assert roster(tmp_path, "Élève\nÉlève A\nÉlève A\n") == ("Élève A", "Élève A (2)")


def test_a_workbook_with_a_cover_sheet_and_a_hidden_one(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes du trimestre"])
    hidden, sheet = book.create_sheet(), book.create_sheet()
    hidden.sheet_state = "hidden"
    for row in (["Nom"], ["ANCIEN"]):
        hidden.append(row)
    for row in [["MP"], [], ["Nom", "Prénom"], *ROWS]:
        sheet.append([None, *row])
    book.save(tmp_path / "classe.xlsx")
    assert read_class_list(tmp_path / "classe.xlsx").names == NAMES


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "No students"),
        ("Nom;Prénom\n", "No students"),
        ("1;2\n3;4\n", "No students"),
        ('Nom\nA a\n"B b\nC c\n', "line 3: a quotation mark"),
        ("PK\x03\x04 cut short", "save it as CSV or XLSX"),
        ("%PDF-1.4", "save it as CSV or XLSX"),
    ],
)
def test_unusable_lists(tmp_path, text, words):
    with pytest.raises(UserError, match=words) as error:
        roster(tmp_path, text)
    assert "classe.csv" in str(error.value)


def test_a_missing_list(tmp_path):
    with pytest.raises(UserError, match="does not exist"):
        read_class_list(tmp_path / "classe.csv")


def match(names, students, **choices):
    """For each name: its copy, or the list of candidates."""
    copies = [Copy(name, name, (), members=tuple(name.split(" & ")) if "&" in name else ()) for name in students]
    return [line.copy or list(line.candidates) for line in match_roster(names, copies, **choices)]


CLASS = ["ALPHA Prénom", "BÊTA Prénom-Composé", "D'GAMMA Autre"]


@pytest.mark.parametrize("student", ["Prenom Compose Beta", "betaprénomcomposé", "ondes BETA prenom compose", "Beta"])
def test_spellings_of_one_name(student):
    assert match(CLASS, [student]) == [[], student, []]


@pytest.mark.parametrize(
    "pair", ["Alpha Beta", "Alpha & Beta", "ALPHA Prénom BÊTA Prénom-Composé", "Alpha Prénom Beta"]
)
def test_a_pair_is_the_copy_of_both(pair):
    assert match(CLASS, [pair, "Dgamma Autre"]) == [pair, pair, "Dgamma Autre"]


@pytest.mark.parametrize(
    ("names", "students", "expected"),
    [
        (["NOM Un", "NOM Deux"], ["Nom"], [["Nom"], ["Nom"]]),
        (["NOM Un", "NOM Deux"], ["Nom", "Nom Un"], ["Nom Un", ["Nom"]]),
        (["NOM Un", "NOM Un (2)"], ["Nom Un", "Nom Un (2)"], [["Nom Un", "Nom Un (2)"]] * 2),
        (["NOM Un"], ["Nom Un", "Nom Un (2)"], [["Nom Un", "Nom Un (2)"]]),
        (["UN Deux", "DEUX Un"], ["Un Deux"], [["Un Deux"]] * 2),
        (["ALPHA Un"], ["Alhpa Un"], [["Alhpa Un"]]),
        (["ALPHA Un"], ["Alpha Deux"], [["Alpha Deux"]]),
        (["ALPHA Un", "BETA Deux"], ["Deux Alpha"], [["Deux Alpha"]] * 2),
        (["NOM Un", "NOM Un-Deux"], ["Nom Un Deux", "Nom Un"], ["Nom Un", "Nom Un Deux"]),
        (["ALPHA Un", "BETA Deux"], ["Alpha Un", "Inconnu"], ["Alpha Un", []]),
        (["copie-01", "copie-02"], ["copie-02", "copie-03"], [[], "copie-02"]),
        (["Élève A", "Élève B", "Élève C"], ["Eleve B", "Élève A"], ["Élève A", "Eleve B", []]),
    ],
)
def test_a_doubt_is_asked_about(names, students, expected):
    assert match(names, students) == expected


def test_the_teacher_has_the_last_word():
    names = ["NOM Un", "NOM Deux", "ALPHA Un"]
    assert match(names, ["Nom", "Alpha"], choices={"NOM Deux": "Nom", "ALPHA Un": None}) == [[], "Nom", []]
    assert match(names, ["Alpha"], choices={"ALPHA Un": "a copy since removed"}) == [[], [], "Alpha"]


def test_a_partner_can_be_added_to_a_copy():
    assert match(["NOM Un", "AUTRE Deux"], ["Nom Un"], choices={"AUTRE Deux": "Nom Un"}) == ["Nom Un", "Nom Un"]


def test_a_misspelt_partner_is_still_asked_about():
    names, pair = ["ALPHA Un", "GAMMA Deux"], "Alpha Gama"
    assert match(names, [pair], choices={"ALPHA Un": pair}) == [pair, [pair]]
    assert match(names, ["Alpha Un Gama"]) == ["Alpha Un Gama", ["Alpha Un Gama"]]


@pytest.mark.parametrize("pattern", ["\x1b[1;31m{};{}\x1b[0m", "\x1b[32m{}\x1b[m;{}\x1b[K"])
def test_a_list_copied_from_a_terminal_keeps_its_coloured_rows(tmp_path, pattern):
    first, *others = lines("{};{}").splitlines()
    assert roster(tmp_path, "\n".join(["Nom;Prénom", pattern.format(*first.split(";")), *others])) == NAMES
