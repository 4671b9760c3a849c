"""Rosters in and out, who is who, and the course's gradebook."""

import csv
import re

import pytest

from tests.course.classroom import (
    AGREE,
    answer,
    enter,
    gradebook,
    hand_in,
    imported,
    mark,
)

pytestmark = pytest.mark.usefixtures("runs")
CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (7),TOY (8),toy Final Score\n"
    "    Points Possible,,,,,5.00,10.00,(read only)\n"
    '"Ng, Zoë",101,007,zng,A,3.00,{},60\n'
    '"Li, Bo",102,008,bli,A,,,\n'
    '"Student, Test",103,,x1,A,,,\n'
)
# The file handed in; the roster, with a place for the mark; its encoding; the mark.
ROSTERS = {
    "Canvas": ("ngz_101_9_a.ipynb", CANVAS, "utf-8-sig", "9.5"),
    "Canvas, out of 100": (
        "ngz_101_9_a.ipynb",
        CANVAS.replace("10.00", "100"),
        "utf-8",
        "95",
    ),
    "Canvas, from a spreadsheet": (
        "ngz_101_9_a.ipynb",
        CANVAS.replace("101", "101.0"),
        "utf-8",
        "9.5",
    ),
    "Canvas, for GitHub": ("toy-zng/toy.ipynb", CANVAS, "utf-8", "9.5"),
    "Moodle's worksheet": (
        "Zoë Ng_201_assignsubmission_file/a.ipynb",
        "Identifier,Full name,Email address,Status,Grade,Maximum Grade\n"
        "Participant 201,Zoë Ng,z@example.org,Submitted - 2 hours late,{},10.00\n"
        "Participant 202,Bo Li,b@example.org,No submission,,10.00\n",
        "utf-8-sig",
        "9.5",
    ),
    "Moodle's gradebook": (
        "Zoë Ng_201_assignsubmission_file/a.ipynb",
        "First name;Last name;Email address;Task: toy (Real);Course total (Real)\n"
        "Zoë;Ng;z@example.org;{};-\nBo;Li;b@example.org;-;-\n",
        "utf-8",
        "9,5",
    ),
    "Blackboard": (
        "toy_zng_attempt_2026-10-01-09-00-00_a.ipynb",
        '"Last Name"\t"First Name"\t"Username"\t"toy [Total Pts: 20 Score] |55"\r\n'
        '"Ng"\t"Zoë"\t"zng"\t"{}"\r\n"Li"\t"Bo"\t"bli"\t""\r\n',
        "utf-16",
        "19",
    ),
    "Brightspace": (
        "3-5 - Zoë Ng - Oct 1, 2026 900 AM/a.ipynb",
        "OrgDefinedId,Last Name,First Name,"
        "Toy Points Grade <Numeric MaxPoints:10 Weight:5>,End-of-Line Indicator\r\n"
        "#007,Ng,Zoë,{},#\r\n#008,Li,Bo,,#\r\n",
        "utf-8",
        "9.5",
    ),
    "GitHub Classroom": (
        "toy-zed/toy.ipynb",
        '"identifier","github_username","github_id","name","toy"\n'
        '"Zoë Ng","zed","1","","{}"\n"Bo Li","","","",""\n',
        "utf-8",
        "9.5",
    ),
    "a list": ("ngzoe_101_9_a.ipynb", "Name,toy\nZoë Ng,{}\nBo Li,\n", "utf-8", "9.5"),
}


@pytest.mark.parametrize("case", ROSTERS)
def test_an_import_holds_who_is_who_and_the_final_totals(course, run, case):
    file, text, encoding, mark = ROSTERS[case]
    roster = text.format("").encode(encoding)
    rows = run(file, roster=roster)
    (zoe,) = (name for name in rows if "Zoë" in name)
    (bo,) = set(rows) - {zoe}
    assert rows[zoe]["status"] == ("late" if "late" in text else "ok")
    assert (rows[bo]["status"], rows[bo]["total"]) == ("nothing handed in", "")
    enter(course, {AGREE: "4.5"}, zoe)
    run(file, roster=roster)
    written = (course / "marks" / "toy-import.csv").read_bytes().decode(encoding)
    delimiter = max(",;\t", key=text.split("\n")[0].count)
    wanted, found = (
        list(csv.DictReader(table.splitlines(), delimiter=delimiter))
        for table in (text.format(mark), written)
    )
    is_ours = re.compile("Quiz|Final|total \\(|Status|Maximum|github_id").search
    assert list(found[0]) == [column for column in wanted[0] if not is_ours(column)]
    wanted = [{column: row[column] for column in found[0]} for row in wanted]
    if case not in ("a list", "GitHub Classroom"):
        wanted = [row for row in wanted if re.search("Zoë|Points Poss", str(row))]
    assert found == wanted


@pytest.mark.parametrize(
    ("roster", "heading"),
    [
        ("Name;Surname\nSøren;van Dyke\n", "Name;Surname;toy"),
        ("Name,Last name\nSøren van Dyke,van Dyke\n", "Name,Last name,toy"),
        ("Surname,Forename(s)\nvan Dyke,Søren\n", "Surname,Forename(s),toy"),
        ("Student,ID,Section\nSøren van Dyke,55512,A\n", "Student,ID,toy"),
        ("Students\nSøren van Dyke\n", "Students,toy"),
        ("Søren van Dyke,\n,\n", "student,toy"),
    ],
)
def test_a_list_of_ones_own_is_read_as_meant(course, run, roster, heading):
    rows = run("vandykesoren_101_9_a.ipynb", roster=roster)
    assert {name: row["status"] for name, row in rows.items()} == {
        "Søren van Dyke": "ok"
    }
    assert imported(course).startswith(f"{heading}\n")


def test_renumbering_a_list_gives_nobody_anothers_marks(course, run):
    run("Ada.ipynb", roster="ID,Name\n1,Ada\n2,Bo\n")
    enter(course, {AGREE: "4"})
    run("Bo.ipynb", roster="ID,Name\n1,Bo\n", name="two")
    totals = {name: row["toy (10)"] for name, row in gradebook(course).items()}
    assert totals == {"Ada": "9", "Bo": ""}


def test_namesakes_whom_a_worksheet_told_apart_stay_so(course, run, tmp_path):
    worksheet = "Identifier,Full name,Email address,Status,Grade\n"
    worksheet += "Participant 1,Wei Li,a@x,,\nParticipant 2,Wei Li,b@x,,\n"
    run("Wei Li_2_assignsubmission_file/a.ipynb", roster=worksheet)
    export = hand_in(tmp_path / "all.csv", b"Name,Email\nWei Li,a@x\nWei Li,b@x\n")
    mark(course, {"Wei Li_2_": 4})
    gradebook(course, "--roster", export)
    assert imported(course, "gradebook").endswith("a@x,\nWei Li,b@x,9\n")


@pytest.mark.parametrize("file", ["Ada_solutions.ipynb", "Ada 2026-10-08.ipynb"])
def test_a_word_or_date_added_to_a_name_is_asked_about(run, file):
    run("Ada.ipynb")
    (row,) = run(file, name="two").values()
    assert row["status"] == "whose work"


def test_moodles_word_on_lateness_stands_until_it_says_otherwise(run):
    file, text, encoding, _ = ROSTERS["Moodle's worksheet"]
    late, extended = text.format(""), text.format("").replace(" - 2 hours late", "")
    for roster, status in [(late, "late"), ("Zoë Ng\nBo Li", "late"), (extended, "ok")]:
        assert run(file, roster=roster.encode(encoding))["Zoë Ng"]["status"] == status


@pytest.mark.parametrize("case", ROSTERS)
def test_an_id_lasts_with_and_without_a_roster(run, case):
    file, text, encoding, _ = ROSTERS[case]
    (id_,) = (row["id"] for row in run(file).values())
    again = file.replace("toy", "two").replace("3-5", "3-6")
    for name, handed_in in ("two", again), ("toy", file):
        roster = re.sub("(?i)toy", name, text.format(""))
        rows = run(handed_in, roster=roster.encode(encoding), name=name)
        assert [row["id"] for row in rows.values() if row["file"]] == [id_]
        assert len(rows) == 2


def test_moodles_numbers_change_but_ids_do_not(run):
    file = "{}_{}_assignsubmission_file/a.ipynb".format
    first = run(file("Ada", 1), file("Bo", 2))
    second = run(file("Ada", 2), file("Bo", 3), name="two")
    assert all(first[name]["id"] == second[name]["id"] for name in first)


@pytest.mark.parametrize(
    "file",
    [
        "Wei Li_{}_assignsubmission_file/a.ipynb",
        "{}-5 - Wei Li - Oct 1, 2026 900 AM/a.ipynb",
    ],
)
@pytest.mark.parametrize("roster", ["Wei Li\n", "Name,Email\nWei Li,a@x\nWei Li,b@x\n"])
def test_namesakes_are_kept_apart_and_asked_about(course, run, capsys, file, roster):
    run(file.format(1), file.format(2), roster=roster)
    sheet = (course / "marks" / "toy.csv").read_text("utf-8")
    assert sheet.count('"whose work","","1"') == 2
    assert len(re.findall(r"Who is Wei Li .*Perhaps", capsys.readouterr().out)) == 2


@pytest.mark.parametrize("text", ["yes", "ada lovelace", "AL@example.org"])
def test_a_doubtful_match_waits_for_its_answer(course, run, text):
    roster = "Name,Email\nAda Lovelace,al@example.org\n"
    run("Ada.ipynb", roster=roster)
    enter(course, {AGREE: "4"})
    row = run("Ada.ipynb", roster=roster)["Ada"]
    assert row["status"] == "whose work" and "9" not in imported(course)
    answer(course, "Ada", text)
    for _ in range(2):
        (row,) = run("Ada.ipynb", roster=roster).values()
        assert (row["student"], row["status"]) == ("Ada Lovelace", "ok")
        assert imported(course).endswith("al@example.org,9\n")
    assert run("Ada.ipynb", name="two")["Ada Lovelace"]["id"] == row["id"]


def test_an_answer_that_fits_nobody_is_named(course, run, capsys):
    run("Ada.ipynb")
    answer(course, "Ada", "Eve")
    run("Ada.ipynb", code=1)
    assert "'Eve', which fits nobody" in capsys.readouterr().err


@pytest.mark.parametrize(("text", "count"), [("yes", 2), ("no", 3)])
def test_names_that_are_alike_are_asked_about(course, run, text, count):
    files = "Zoë Ng.ipynb", "ng_zoe_final.ipynb", "Ada Ng.ipynb"
    statuses = [row["status"] for row in run(*files).values()]
    assert statuses == ["ok", "whose work", "whose work"]
    answer(course, "ng_zoe_final", text)
    for _ in range(2):
        assert [row["status"] for row in run(*files).values()] == ["ok"] * count


def test_a_column_is_never_guessed(course, run, capsys):
    roster = CANVAS.format("").replace("TOY", "Problem set 1")
    run("ngz_101_9_a.ipynb", roster=roster, code=1)
    assert "Problem set 1 (8)" in capsys.readouterr().err
    run("ngz_101_9_a.ipynb")
    enter(course, {AGREE: "4"}, "ngz")
    run("ngz_101_9_a.ipynb", roster=roster, options=["--column", "Problem set 1"])
    assert ",A,9" in imported(course)


@pytest.mark.parametrize(
    ("title", "old", "code"),
    [("Toy quiz", "3", 1), ("Toy quiz", "", 1), ("Toy: Doubling", "3", 0)],
)
def test_a_title_that_is_only_alike_is_asked_about(
    course, run, capsys, title, old, code
):
    run("ngz_101_9_a.ipynb")
    enter(course, {AGREE: "4"}, "ngz")
    run("ngz_101_9_a.ipynb", roster=CANVAS.format(old).replace("TOY", title), code=code)
    said = "".join(capsys.readouterr())
    assert f"{title} (8)" in said
    assert ("Ng, Zoë has 3 there, and will have 9" in said) == (bool(old) and not code)


def test_a_mark_for_an_earlier_file_is_not_imported(course, run):
    run("Ada.ipynb")
    enter(course, {AGREE: "4", "recheck": "yes"})
    run("Ada.ipynb", roster="Ada\n=Bo\n")
    assert imported(course) == "student,toy\nAda,\n'=Bo,\n"


def test_the_gradebook_adds_up_only_what_is_final(course, run, tmp_path):
    run("Ada.ipynb", "Bo.ipynb", "Cy.ipynb")
    for name in "Ada", "Bo":
        enter(course, {AGREE: "4"}, name)
    run("ada.ipynb", name="two")
    roster = hand_in(tmp_path / "all.txt", b"Ada\nBo\nCy\nDi\n")
    rows = gradebook(course, "--roster", str(roster))
    cells = {
        n: [r[c] for c in ("toy (10)", "two (10)", "total (20)")]
        for n, r in rows.items()
    }
    assert cells == {
        "Ada": ["9", "", ""],
        "Bo": ["9", "", "9"],
        "Cy": ["", "", ""],
        "Di": ["", "", "0"],
    }
    assert rows["Ada"]["details"] == "two: not final"
    assert imported(course, "gradebook").startswith("student,toy,two\nAda,9,\nBo,9,\n")


def test_the_gradebook_gives_no_zero_to_half_a_person(course, run):
    run("Ada King.ipynb")
    enter(course, {AGREE: "4"}, "Ada King")
    run("king_ada_v2.ipynb", name="two")
    assert gradebook(course)["Ada King"]["total (20)"] == ""
    answer(course, "king_ada_v2", "yes")
    assert list(gradebook(course)) == ["Ada King"]


@pytest.mark.parametrize("listed", [None, "Name,Email\nZoë Ng,z@example.org\n"])
def test_a_whole_name_joins_a_person_across_systems(course, run, listed):
    run("ngzoe_101_9_a.ipynb", roster=CANVAS.format(""))
    enter(course, {AGREE: "4"}, "Ng, Zoë")
    run("Zoë Ng_201_assignsubmission_file/a.ipynb", name="two", roster=listed)
    (zoe,) = (row for name, row in gradebook(course).items() if name != "Li, Bo")
    assert (zoe["toy (10)"], zoe["details"]) == ("9", "two: not final")


def test_the_gradebook_remembers_a_doubt_without_the_roster(course, run):
    run("Ada King.ipynb", roster="Ada King\n")
    enter(course, {AGREE: "4"}, "Ada King")
    run("Ada.ipynb", roster="Ada King\n", name="two")
    assert gradebook(course)["Ada King"]["total (20)"] == ""
