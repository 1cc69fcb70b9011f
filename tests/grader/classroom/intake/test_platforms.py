import pytest

from grader.classroom.intake import collect
from tests.grader.classroom.intake.downloads import files_of, filled, said, script, write, zipped


@pytest.mark.parametrize(("joint", "folder"), [("/", ""), ("_/", "_"), ("_", "")])
def test_the_three_layouts_of_moodle(take, joint, folder):
    names = [f"Élève A_900110_assignsubmission_file{joint}{name}" for name in ("tp.py", "mes_mesures.csv", "cr.pdf")]
    intake = take([*names, f"Élève_B_7_900111_assignsubmission_file{joint}tp.ipynb"])
    assert files_of(intake) == {"Élève A": ["tp.py", "mes_mesures.csv"], "Élève B 7": ["tp.ipynb"]}
    first = intake.copies[0]
    assert (first.key, first.participant, first.attachments) == ("moodle-900110", "900110", ("cr.pdf",))
    assert first.folder == "Élève A_900110_assignsubmission_file" + folder
    assert "Moodle" in said(intake)


def test_moodle_namesakes_online_text_teams_and_zips(take):
    intake = take(
        {
            "Élève A_1_assignsubmission_file/tp.py": script("a"),
            "Élève A_1_assignsubmission_onlinetext/onlinetext.html": b"<p>",
            "Élève A_2_assignsubmission_file_tp.zip": zipped(["TP/tp.py", "__MACOSX/TP/._tp.py"]),
            "Groupe par défaut_assignsubmission_file/tp.py": script("c"),
        }
    )
    assert files_of(intake) == {"Élève A (1)": ["tp.py"], "Élève A (2)": ["tp.py"], "Groupe par défaut": ["tp.py"]}
    assert intake.copies[0].attachments == ("onlinetext.html",)
    assert "Same name" in said(intake)


def test_one_moodle_student_alone_is_no_wrapping_folder(take):
    folder = "Élève A_1_assignsubmission_file"
    assert files_of(take([f"{folder}/barre.py", f"{folder}/plaque.py"])) == {"Élève A": ["barre.py", "plaque.py"]}


def test_a_download_beside_late_attachments(take):
    intake = take({"TP-123.zip": zipped(["Élève A_1_assignsubmission_file/tp.py"]), "Élève_B.py": script("b")})
    assert files_of(intake) == {"Élève A": ["tp.py"], "Élève B": ["Élève_B.py"]}


def test_the_last_download_of_a_participant_is_marked(tmp_path):
    name = "Élève A_1_assignsubmission_file/tp.py"
    old, new = write(tmp_path / "z", {name: script("old")}), write(tmp_path / "a", {name: script("new")})
    (copy,) = collect([old, new]).copies
    assert copy.files[0].data == script("new")
    assert "several downloads" in said(copy)


def test_canvas(take):
    intake = take(
        {
            "nomaprenom_101_5001_tp.py": script("old"),
            "nomaprenom_101_5002_tp-1.py": script("new"),
            "nombprénom_LATE_102_5003_tp_2_3_x.py": b"import outils\n",
            "nombprénom_LATE_102_5004_outils-2.py": script(),
            "nomcprenom_103_text.html": b"<p>",
            "anon_aB3dE_5005_tp.py": script("e"),
        }
    )
    copies = {copy.key: copy for copy in intake.copies}
    assert sorted(copies) == ["canvas-101", "canvas-102", "canvas-103", "canvas-anon_aB3dE"]
    assert [file.data for file in copies["canvas-101"].files] == [script("new")]
    assert sorted(files_of(intake)["nombprénom"]) == ["outils.py", "tp_2_3_x.py"]
    assert "late" in said(copies["canvas-102"])
    assert copies["canvas-103"].attachments == ("text.html",)


@pytest.mark.parametrize("names", [["tp_2025_12_noma.py", "tp_2025_13_nomb.py"], ["a_2025_12_x.py", "b_2025_13_x.py"]])
def test_dates_in_names_are_not_canvas(take, names):
    intake = take(names)
    assert len(intake.copies) == 2
    assert "Canvas" not in said(intake)


@pytest.mark.parametrize("colon", ["", ": "])
@pytest.mark.parametrize("tail", [".py", "/main.py"])
def test_capytale(take, colon, tail):
    students = ["D'ÉLÈVE Prénom-Composé", "NOM Prénom", "NOM Prénom", "Prénom AUTRE", "ABSENT Prénom"]
    lines = [f"{n}/6 {colon}{name} (MP) : corrigé (12 (bien))" for n, name in enumerate(students, 1)]
    files = filled([stem + tail for stem in ("deleve_prenom-compose", "nom_prenom", "nom_prenom(1)", "autre_prenom")])
    files["autre_prenom" + tail] += b"from aide import *\n"
    files |= filled(["aide.py", "depart.py", "consignes.pdf"])
    files["rapport.txt"] = "\r\n".join(["Archive créée le 01/12/2025", "", *lines, "6/6 (Erreur)"]).encode()
    intake = take(files)
    assert list(files_of(intake)) == ["D'ÉLÈVE Prénom-Composé", "NOM Prénom", "NOM Prénom (2)", "Prénom AUTRE"]
    assert [len(copy.files) for copy in intake.copies] == [1, 1, 1, 2]
    for words in ("Capytale download", "`ABSENT Prénom`", "failed to export (1)", "`depart.py`", "Same name"):
        assert words in said(intake)


def test_capytale_namesakes_stay_apart_even_with_the_same_code(take):
    report = "1/2 : NOM Prenom (MP) : rendu\n2/2\xa0: NOM Prenom (PC)\xa0: rendu".encode()
    intake = take({"nom_prenom.py": script(), "nom_prenom(1).py": script(), "rapport.txt": report})
    assert [copy.key for copy in intake.copies] == ["nom-prenom", "nom-prenom-2"]
    assert [copy.student for copy in intake.copies] == ["NOM Prenom", "NOM Prenom (2)"]


def test_two_capytale_exports_of_one_class_and_of_two(tmp_path):
    def export(folder, form):
        report = f"1/1 : NOM Prenom ({form}) : rendu".encode()
        return write(tmp_path / folder, {"nom_prenom.py": script(folder), "rapport.txt": report})

    (copy,) = collect([export("old", "MP"), export("new", "MP")]).copies
    assert copy.files[0].data == script("new")
    assert len(collect([export("old", "MP"), export("other", "PC")]).copies) == 2


def test_a_moodle_name_of_underscores_alone(take):
    assert list(files_of(take(["__1_assignsubmission_file/tp.py"]))) == ["?"]


def test_colour_codes_are_no_part_of_a_name(take):
    report = "\x1b[32m1/2 : NOM Prénom (MP) : rendu\x1b[0m\n2/2 : \x1b[1;31mAUTRE\x1b[0m Prénom (MP) : rendu".encode()
    files = filled(["nom_prenom.py", "autre_prenom.py", "\x1b[1mTARD Prénom\x1b[0m.py"])
    assert list(files_of(take({**files, "rapport.txt": report}))) == ["AUTRE Prénom", "NOM Prénom", "TARD Prénom"]
